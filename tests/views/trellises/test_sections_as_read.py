"""What a reader takes from a trellis section beside its branches: keys, titles, notes, names and marks."""

import pytest

from tests.views.documents import beside, document, said, sheet
from tests.views.test_rules import of_type, texts
from trellisgui.codes.butterflies import butterflies
from trellisgui.document.view import Selection
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Label, Line, Node
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.common.shown_trellis import side_of
from trellisgui.views.trellises.butterflies import butterfly_forms
from trellisgui.views.trellises.butterfly_names import ButterflyNames
from trellisgui.views.trellises.one_state import neighbours
from trellisgui.views.trellises.section_forms import SECTION_FORM
from trellisgui.views.trellises.section_parts import node_name
from trellisgui.views.trellises.side_picture import part_of_pane

PUNCTURED = "(7, 5)\npuncture: 111;101"
TWO_INPUTS = "[1+D, D, 1+D; D, 1, 1]"
ONE_CELL = "state is the symbol in the register."
PATH = Selection("path", source=0, inputs=((1,), (1,), (0,)))


def section(text, width=252, side="code", **view):
    return sheet("trellis", document(text, side=side, **view), width)


def of_branches(drawing, kind):
    return [shape for shape in of_type(drawing, kind) if shape.tag and shape.tag.kind == "branch"]


@pytest.mark.parametrize(
    ("text", "view", "key"),
    [
        ("(7, 5)", {}, ["input 0", "input 1"]),
        ("(7, 5)", {"selection": Selection("state", source=0)}, ["input 0", "input 1", "selected"]),
        (TWO_INPUTS, {}, ["input 00", "input 01", "input 10", "input 11"]),
        (PUNCTURED, {}, ["input 0", "input 1", "× not sent"]),
        (PUNCTURED, {"labels": "weight"}, ["input 0", "input 1"]),
        ("ccsds", {}, ["input 0", "input 1", "other branches"]),
        ("[1, 2] over GF(5)", {}, ["5 parallel branches", "P = span{12}"]),
    ],
)
def test_the_key_explains_just_what_is_drawn(text, view, key):
    assert texts(section(text, **view).figure, "key/") == key


@pytest.mark.parametrize(
    ("text", "view", "title", "notes"),
    [
        (
            "gf3",
            {"section_form": "basis", "labels": "weight"},
            "Basis of the trellis section",
            f"Labels are output weights, and a {ONE_CELL} Only a basis of the 9 branches is drawn. "
            "Their weights do not follow from these.",
        ),
        (
            "[1+D, D, 1]",
            {"section_form": "basis", "side": "both"},
            "Basis of the trellis sections of the code and its dual",
            "Labels are outputs, and a state of C is the symbol in the register. "
            "The dual's state variables are the duals of the code's. "
            "C: Only a basis of the 4 branches is drawn. C⊥: Only a basis of the 8 branches is drawn.",
        ),
        (
            "ccsds",
            {},
            "Trellis section",
            "Labels are outputs, and a state is the register's contents, newest symbol first. "
            "The states are in order, with the first symbol changing fastest. "
            "One butterfly is drawn in bold, and enlarged.",
        ),
        (
            "[1+D, 1+2D] over GF(16)",
            {},
            "Trellis section",
            f"Labels are outputs, and a {ONE_CELL} "
            "A symbol's base-2 digits are its coefficients in α, so 2 = α, where α⁴ + α + 1 = 0. "
            "The branches from one state are drawn in bold, and listed at the right.",
        ),
        (
            "[1+D, 1+2D] over GF(17)",
            {},
            "Trellis section",
            f"Labels are outputs, and a {ONE_CELL} "
            "The branches from one state are drawn in bold, and the top 16 are listed at the right.",
        ),
        (
            "[1+D, 1+2D] over GF(17)",
            {"section_form": "whole"},
            "Trellis section",
            f"A {ONE_CELL} The labels are left out.",
        ),
    ],
)
def test_titles_and_notes(text, view, title, notes):
    built = section(text, **view)
    assert (as_text(built.title), said(built)) == (title, notes)


@pytest.mark.parametrize(("text", "expected"), [("(7, 5)", False), ("13, 17", True), (TWO_INPUTS, True)])
def test_the_choice_of_form_is_offered_unless_the_section_is_tiny(text, expected):
    assert SECTION_FORM.matters(document(text)) == expected
    assert SECTION_FORM.matters(document(text, section_form="basis"))


def test_nodes_have_distinct_names_in_tikz():
    made = document(PUNCTURED, state_order="matlab")
    code = side_of(made, False)
    assert [node_name(code, 1, False), node_name(code.steps[1], 2, True)] == ["from-2", "step-2-to-1"]
    assert node_name(side_of(document(), True), 1, True) == "dual-to-1"


def test_the_steps_of_a_period_stand_in_a_row_under_their_titles():
    drawing = section(PUNCTURED, 515).figure
    titles = [label for label in of_type(drawing, Label) if label.part.startswith("steps/")]
    leaving_zero = [label for label in of_branches(drawing, Label) if (label.tag.source, label.tag.target) == (0, 1)]
    read = {as_text(min(titles, key=lambda t: abs(t.x - label.x)).text): as_text(label.text) for label in leaving_zero}
    assert read == {"step 1": "11", "step 2": "1×", "step 3": "11"}


def test_a_path_is_marked_in_the_margin_and_on_its_lines():
    drawing = section("gsm", None, selection=PATH).figure
    for marked in (
        [cell for cell in of_branches(drawing, Node) if cell.fill == "gold"],
        [line for line in of_branches(drawing, Line) if line.ink == "accent"],
    ):
        assert {(shape.tag.source, shape.tag.target) for shape in marked} == {(0, 1), (1, 3), (3, 6)}
    assert texts(drawing, "heading/") == ["output", "state"]


@pytest.mark.parametrize(("step", "source", "dots"), [(None, 6, []), (0, 0, ["from-0"]), (2, 1, ["to-3"])])
def test_the_enlargement_follows_a_path(step, source, dots):
    path = Selection("path", source=0, inputs=PATH.inputs, step=step)
    drawing = section("ccsds", selection=path).figure
    assert {label.tag.source for label in of_branches(drawing, Label)} == {source, source + 32}
    assert [node.name for node in of_type(drawing, Node) if node.name and node.fill == "accent"] == dots


@pytest.mark.parametrize("form", ["basis", "butterflies"])
def test_a_selected_branch_is_lit_in_the_other_forms(form):
    drawing = section("(7, 5)", section_form=form, selection=Selection("path", source=1, inputs=((0,),))).figure
    assert {(s.tag.source, s.tag.target) for s in of_branches(drawing, Line) if s.ink == "accent"} == {(1, 2)}


def test_a_basic_branch_runs_from_its_source_to_its_target():
    labels = of_type(section("(7, 5)", section_form="basis").figure, Label)
    rows = {}
    for label in sorted((label for label in labels if label.tag), key=lambda label: label.x):
        rows.setdefault(round(label.y), []).append(as_text(label.text))
    assert sorted(rows.values()) == [["00", "11", "10"], ["01", "11", "00"], ["10", "10", "01"]]


@pytest.mark.parametrize(
    ("text", "view", "sources", "targets", "last", "meaning"),
    [
        ("13, 17", {}, ["w0", "w1"], ["0w", "1w"], "11", "w"),
        ("13, 17", {"state_names": "numbers"}, ["s", "s+σ"], ["t", "t+τ"], "3, 6", "s, t; σ = 4, τ = 1"),
        ("[1+D^2, 1+D+2D^2] over GF(3)", {}, ["w0", "w1", "w2"], ["0w", "1w", "2w"], "2", "w"),
        (
            "[1+D^2, D, 1; D, 1+D^2, 1+D+D^2]",
            {},
            ["a0b0", "a1b0", "a0b1", "a1b1"],
            ["0a0b", "1a0b", "0a1b", "1a1b"],
            "11",
            "ab",
        ),
    ],
)
def test_the_general_names_of_a_butterfly(text, view, sources, targets, last, meaning):
    side = side_of(document(text, **view), False)
    listed = butterflies(side.trellis, side.place)
    names = ButterflyNames(side, listed)
    assert [as_text(name).replace(" ", "") for name in names.sources() + names.targets()] == sources + targets
    assert (as_text(names.entry(listed[-1])), as_text(names.meaning())) == (last, meaning)


def test_offsets_list_what_the_shared_digits_add_to_each_output():
    """With the taps 1111001 and 1011011, the five shared digits meet the taps 11100 and 01101."""
    made = document("ccsds")
    _, by_offsets = butterfly_forms(side_of(made, False), Selected())
    drawing = by_offsets(400).drawing
    read = {}
    for label in of_type(drawing, Label):
        if "/adds/" in label.part:
            offset = as_text(label.text)
        elif label.part.rpartition("/butterfly/")[2].isdecimal():
            read[as_text(label.text)] = offset
    assert read == {f"{w:05b}": f"{(w & 0b11100).bit_count() % 2}{(w & 0b01101).bit_count() % 2}:" for w in range(32)}
    assert "32 butterflies, listed by what they add to each output: w" in " ".join(texts(drawing))


def test_a_clicked_state_lights_its_butterfly_in_the_list():
    drawing = section("ccsds", section_form="butterflies", selection=Selection("state", source=35)).figure
    assert [as_text(label.text) for label in of_type(drawing, Label) if label.ink == "accent"] == ["11000"]
    assert "32 butterflies, listed by w" in texts(drawing)


@pytest.mark.parametrize(
    ("time", "labels"), [(None, ["11", "00", "10", "01"]), (1, ["11", "00", "1×", "0×"]), (2, ["1×", "0×", "10", "01"])]
)
def test_the_neighbours_of_a_state_have_the_steps_before_and_after_its_time(time, labels):
    drawing = neighbours(side_of(document(PUNCTURED), False), 1, time)
    assert [as_text(s.text) for s in sorted(of_branches(drawing, Label), key=lambda s: (s.x, s.y))] == labels


def test_neighbours_that_are_left_out_are_counted():
    side = side_of(document("[1+D, 1+2D] over GF(11)", labels="none"), False)
    drawing = neighbours(side, 10)
    assert texts(drawing).count("3 more") == 2
    assert ["/" in as_text(label.text) for label in of_branches(drawing, Label)] == [True] * 16
    assert neighbours(side, 11) is None


def test_the_aside_is_the_hwam_of_few_states_and_the_neighbours_of_a_clicked_one_of_many():
    def kinds(built):
        return built.aside and {shape.tag.kind for shape in built.aside.shapes if shape.tag}

    clicked = Selection("state", source=1)
    assert kinds(section("13, 17", None, selection=clicked)) == {"entry", "state"}
    assert kinds(section("gsm", None, selection=clicked)) == {"branch", "state"}
    assert kinds(section("gsm", None)) is kinds(section("gsm", selection=clicked)) is None
    assert kinds(sheet("hwam", document())) == {"branch", "state"}
    assert sheet("hwam", document(power="N")).aside is None
    assert [part_of_pane(Page(room=room), 0.5).room for room in ((60, 20), (20, 60))] == [(30, 20), (20, 30)]


@pytest.mark.parametrize(
    ("other", "side", "captions"),
    [
        ("(7, 6)", "code", ["(7, 6)", "(7, 5)"]),
        ("(7, 6)", "dual", ["dual of (7, 6)", "dual of (7, 5)"]),
        ("13, 17", "code", []),
    ],
)
def test_codes_with_as_many_states_stand_side_by_side_and_only_the_current_one_takes_clicks(other, side, captions):
    drawing = sheet("trellis", beside(document("(7, 5)", side=side), document(other)), 252).figure
    assert texts(drawing, "caption/") == captions and len(of_branches(drawing, Label)) == 8


def test_the_table_of_transitions_says_what_it_leaves_out():
    built = sheet("transitions", document("cassini", first_state=3, state_names="numbers"))
    assert said(built) == "Only 2,048 of the 16,384 states are listed."
    assert (len(built.table.rows), built.table.rows[1][0], built.table.rows[1][3]) == (4096, "3", "7")
    assert said(sheet("transitions", document(PUNCTURED))) == "× is not sent."
