"""A section's forms stay true for punctured codes, duals, several inputs and other orders, and at their size limits."""

from dataclasses import replace

import pytest

from tests.views.documents import beside, document, sheet
from tests.views.test_rules import of_type, texts
from trellisgui.document.view import Selection
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Label, Line, Node, Tag
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.common.shown_trellis import side_of
from trellisgui.views.trellises.branch_labels import on_stubs
from trellisgui.views.trellises.butterflies import butterfly_forms
from trellisgui.views.trellises.enlargement import enlargement
from trellisgui.views.trellises.notation_remarks import notation_remarks
from trellisgui.views.trellises.one_state import neighbours, neighbours_at, side_under_pointer
from trellisgui.views.trellises.puncturing_steps import alike_steps
from trellisgui.views.trellises.section import fitted_section, labelled_section
from trellisgui.views.trellises.section_basis import basis_form
from trellisgui.views.trellises.section_on_lines import section_on_lines
from trellisgui.views.trellises.section_parts import Room, steps_from, strokes_of
from trellisgui.views.trellises.section_texture import frame_for, section_as_texture
from trellisgui.views.trellises.section_with_hwam import _comparable_codes
from trellisgui.views.trellises.section_with_margin import MarginLayout

PUNCTURED = "(7, 5)\npuncture: 10;11"
PAPER = Room(500, 600, is_screen=False)
NOTHING = Selected()


def side(text, dual=False, **view):
    return side_of(document(text, as_entered=True, **view), dual)


def walked(shown, source, *inputs, done=None):
    return Selected(tuple(shown.trellis.walk(source, inputs)), done=done)


def of_branches(shapes, kind=Label | Node):
    return [shape for shape in shapes if isinstance(shape, kind) and shape.tag and shape.tag.kind == "branch"]


def lit(drawing):
    """Return (step, source, target) for each line in the accent colour."""
    lines = of_branches(drawing.shapes, Line)
    return {(line.tag.step, line.tag.source, line.tag.target) for line in lines if line.ink == "accent"}


def by_kinds(shown, chosen=NOTHING):
    return butterfly_forms(shown, chosen)[0](500).drawing


def test_stubs_are_stacked_by_their_targets_and_parallel_branches_arrive_apart():
    shown = side("[1, 1, 0; 0, 1+D, D]")
    strokes = strokes_of(shown, [[branch] for branch in shown.branches([0])])
    ends = [((0, 0), (90, 50 - 100 * stroke.branch.target)) for stroke in strokes]
    shapes = on_stubs(strokes, ends, slot=10)
    assert [label.tag.target for label in sorted(of_branches(shapes), key=lambda label: label.y)] == [1, 1, 0, 0]
    assert len({line.points[-1] for line in of_branches(shapes, Line) if line.points[-1][0] == 90}) == 4


@pytest.mark.parametrize(("done", "state", "is_on_right"), [(0, 0, False), (1, 1, True)])
def test_a_running_encoder_starts_on_the_left_of_a_butterfly_and_arrives_on_its_right(done, state, is_on_right):
    shown = side("[1+D, 1]")
    nodes = [node for node in of_type(by_kinds(shown, walked(shown, 0, (1,), done=done)), Node) if node.tag]
    rightmost = max(node.x for node in nodes)
    assert [(node.tag.source, node.x == rightmost) for node in nodes if node.fill == "accent"] == [(state, is_on_right)]


def test_the_drawn_member_of_a_kind_is_the_one_that_continues_the_path():
    """Of 32 butterflies only four are drawn, and a click must be able to extend any path."""
    shown = side("ccsds")
    for source in range(0, 64, 5):
        chosen = walked(shown, source, (1,), (0,), (1,))
        sources = {line.tag.source for line in of_branches(by_kinds(shown, chosen).shapes, Line)}
        assert chosen.path[-1].target in sources


def test_an_edit_of_a_general_name_does_not_rename_one_state():
    general, own = ([s for s in of_type(by_kinds(side(text)), Label) if s.tag] for text in ("ccsds", "(7, 5)"))
    assert {s.part for s in general if "w" in as_text(s.text)} == {
        f"code/butterfly/{name}" for name in ("w0", "w1", "0w", "1w")
    }
    assert not any("butterfly" in label.part for label in own)


def test_each_row_of_a_punctured_codes_butterflies_has_its_own_outputs_and_selection():
    """The second output of (7, 5) is the same in both butterflies, so only the second row tells them apart."""
    shown = side("(7, 5)\npuncture: 01;11")
    drawing = by_kinds(shown, walked(shown, 0, (1, 0)))
    labels = {(s.tag.step, s.tag.source, s.tag.target): as_text(s.text) for s in of_branches(drawing.shapes)}
    assert [labels[step, source, 2 * source + 1] for step in (0, 1) for source in (0, 1)] == ["×1", "×1", "11", "01"]
    assert lit(drawing) == {(0, 0, 1), (1, 1, 2)}


def test_offsets_give_the_input_too_if_the_encoder_is_recursive():
    """The shared digits w₁w₂ of [1, (1+D+D³)/(1+D²+D³)] add w₂ to the input, and w₁ to the parity."""
    drawing = butterfly_forms(side("lte-turbo"), NOTHING)[1](500).drawing
    assert sorted(texts(drawing, "code/adds/")) == ["0/00:", "0/01:", "1/10:", "1/11:"]
    assert butterfly_forms(side("lte-turbo", labels="weight"), NOTHING)[1](500) is None


@pytest.mark.parametrize(
    ("text", "is_listed"),
    [("[1+D^10, 1]", True), ("[1+D^11, 1]", False), ("gf4", True), ("[1+D, 1+2D] over GF(5)", False)],
)
def test_butterflies_are_offered_up_to_1024_states_and_16_lines(text, is_listed):
    assert bool(butterfly_forms(side(text), NOTHING)) == is_listed


@pytest.mark.parametrize(
    ("text", "title"),
    [
        ("[1+D^3, 1+D+2D^3] over GF(3)", "one of the 9 butterflies"),
        ("[1+D^2, D, 1; D, 1+D^2, 1+D+D^2]", "one of the 4 butterflies"),
        ("gf4", "the butterfly"),
        ("[1+D, 1+2D] over GF(5)", "from state 1"),
    ],
)
def test_a_butterfly_of_up_to_four_states_is_enlarged_and_counted(text, title):
    assert texts(enlargement(side(text), NOTHING, 1, 500, 500).drawing, "code/enlarged") == [title]


def test_the_list_from_one_state_has_a_column_for_each_step():
    """From the state 1 the input u gives the outputs u + 1 and u + 2."""
    drawing = enlargement(side("[1+D, 1+2D] over GF(5)\npuncture: 10;11"), NOTHING, 1, 500, 500).drawing
    cells = [as_text(cell.text) for cell in sorted(of_branches(drawing.shapes), key=lambda cell: (cell.x, cell.y))]
    assert cells == ["12", "23", "34", "40", "01", "×2", "×3", "×4", "×0", "×1"]


@pytest.mark.parametrize(("order", "is_cut"), [(16, False), (17, True)])
def test_sixteen_branches_from_a_state_are_all_listed_and_labelled(order, is_cut):
    shown = side(f"[1+D, 1+2D] over GF({order})")
    drawing = enlargement(shown, NOTHING, 1, 500, 500).drawing
    assert any(shape.part == "more" for shape in drawing.shapes) == is_cut
    section = labelled_section(shown, NOTHING, PAPER)
    assert (section.is_whole, section.is_labelled) == (True, not is_cut)
    assert len(of_branches(section.drawing.shapes)) == (0 if is_cut else 256)


def test_states_that_the_author_has_renamed_are_not_called_the_registers_contents():
    shown = side("(7, 5)", labels="none")
    figure = fitted_section(shown, NOTHING, PAPER).drawing
    assert len(notation_remarks([shown], figure, Page(252))) == 1
    assert notation_remarks([replace(shown, author_names=((1, "b"),))], figure, Page(252)) == []


@pytest.mark.parametrize(("order", "notes"), [(8, []), (9, ["1 more"] * 2)])
def test_eight_neighbours_are_all_drawn(order, notes):
    assert [text for text in texts(neighbours(side(f"[1+D, 1+2D] over GF({order})"), 1)) if "more" in text] == notes


@pytest.mark.parametrize("as_entered", [False, True])
def test_the_pointer_finds_an_event_on_the_minimal_trellis_and_a_loop_on_the_entered_one(as_entered):
    made = [document("(6, 5)", as_entered=as_entered, selection=Selection(kind)) for kind in ("event", "loop", "none")]
    states = [side_under_pointer(each, Tag("state", "")).trellis.states for each in made]
    assert states == [2, 4, 4 if as_entered else 2]


def test_the_pointer_keeps_to_the_side_and_the_time_of_its_state():
    assert [side_under_pointer(document(), Tag("state", "", dual)).dual for dual in (False, True)] == [False, True]
    for time in (0, 1):
        labels = of_branches(
            neighbours_at(document(PUNCTURED, as_entered=True), Tag("state", "", source=1, time=time)).shapes
        )
        assert {label.tag.step for label in labels if label.tag.source == 1} == {time}


def test_steps_are_alike_only_if_they_delete_the_same_outputs():
    assert alike_steps(side("(7, 5)\npuncture: 1101;1010")) == [[0], [1, 3], [2]]


def test_the_basis_of_a_punctured_code_spans_a_period():
    """The mother sends 11 10 for the input 1 0, and 00 11 for 0 1. Its states send 10 11 and 11 00."""
    drawing = basis_form(side(PUNCTURED), NOTHING, 500).drawing
    assert [as_text(label.text) for label in of_branches(drawing.shapes)] == ["110", "001", "101", "110"]


@pytest.mark.parametrize(("labels", "notes"), [("output", 1), ("input/output", 1), ("weight", 2), ("monomial", 2)])
def test_a_basis_says_that_weights_do_not_add(labels, notes):
    assert len(basis_form(side("(7, 5)", labels=labels), NOTHING, 500).notes) == notes


def test_a_selection_on_the_dual_brings_the_dual_into_the_picture():
    def sides(drawing):
        return {shape.tag.dual for shape in drawing.shapes if shape.tag}

    clicked = Selection("state", dual=True, source=1)
    assert sides(sheet("trellis", document("lte"), 252).figure) == {False}
    assert sides(sheet("trellis", document("lte", selection=clicked), 252).figure) == {False, True}
    assert sides(sheet("hwam", document(selection=clicked)).aside) == {True}


def test_a_running_encoder_is_only_at_the_end_of_a_period():
    shown = side(PUNCTURED)
    drawing = section_on_lines(shown, walked(shown, 0, (1, 0), done=1), PAPER).drawing
    assert [node.name for node in of_type(drawing, Node) if node.fill == "accent"] == ["step-2-to-2"]
    assert lit(section_on_lines(shown, walked(shown, 0, (1, 0)), replace(PAPER, is_screen=True)).drawing) == {
        (0, 0, 1),
        (1, 1, 2),
    }


def test_the_one_set_of_lines_beside_a_margin_shows_the_selection_of_every_step():
    shown = side("gsm\npuncture: 10;11")
    drawing = labelled_section(shown, walked(shown, 0, (1, 0)), replace(PAPER, is_screen=True)).drawing
    assert lit(drawing) == {(0, 0, 1), (0, 1, 2)}


def test_the_branches_of_one_state_lie_one_under_another():
    drawing = section_on_lines(side("[1, 2] over GF(3)"), NOTHING, PAPER).drawing
    labels = sorted(of_branches(drawing.shapes), key=lambda label: label.y)
    assert [as_text(label.text) for label in labels] == ["00", "12", "21"]


def test_in_matlabs_order_the_targets_and_the_margin_follow_the_rows():
    shown = side("[1+D, D, 0, 1; 0, 1+D, D, 1; D, 0, 1, 1+D^2]", state_order="matlab", state_names="numbers")
    sources = shown.window(16)
    shapes = MarginLayout(steps_from(shown, NOTHING, sources), NOTHING, sources, 10).shapes(100, is_screen=False)
    targets = sorted((s for s in shapes if isinstance(s, Label) and s.x > 100), key=lambda label: label.y)
    assert [as_text(label.text) for label in targets] == [str(number) for number in range(16)]
    y = {label.tag.source: label.y for label in targets}
    cells = sorted(of_branches(shapes, Node), key=lambda cell: (cell.y, cell.x))
    assert len(cells) == 128 and cells == sorted(cells, key=lambda cell: (y[cell.tag.source], y[cell.tag.target]))


@pytest.mark.parametrize("dual", [False, True])
def test_a_texture_enlarges_a_clicked_zero_state_in_the_frame_of_its_own_side(dual):
    drawing = section_as_texture(side("ccsds", dual), Selected(state=0), replace(PAPER, is_screen=True)).drawing
    assert 0 in {label.tag.source for label in of_branches(drawing.shapes)}
    assert frame_for(drawing, Tag("state", "", dual)) and not frame_for(drawing, Tag("state", "", not dual))


@pytest.mark.parametrize(
    ("listed", "others"),
    [
        (["13, 17", "15, 17"], [1]),
        (["23, 35", "25, 37"], []),
        (["(7, 5)", "(7, 6)", "13, 17", "(7, 4)", "(5, 4)"], [1, 3, 4]),
        (["(7, 5)", "(7, 6)", "(7, 1)", "(7, 4)", "(5, 4)"], []),
        (["(7, 5)", PUNCTURED], []),
    ],
)
def test_up_to_four_unpunctured_codes_of_up_to_eight_states_stand_side_by_side(listed, others):
    made = document(listed[0], side="code")
    for text in listed[1:]:
        made = beside(made, document(text))
    assert _comparable_codes(made) == others
