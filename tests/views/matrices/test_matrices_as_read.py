"""What a reader takes from the generator matrix and the HWAM: their rows, entries, marks, captions and notes."""

import numpy as np
import pytest

from tests import oracle
from tests.views.documents import document, said, sheet
from tests.views.test_rules import of_type, texts
from trellisgui.codes.crc import Crc
from trellisgui.computing.work import Work
from trellisgui.document.view import Selection
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Label, Node
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.catalogue import KINDS
from trellisgui.views.common.selected_path import selected
from trellisgui.views.common.shown_trellis import side_of
from trellisgui.views.matrices.generator_excerpt import excerpt_of
from trellisgui.views.matrices.heat_map import map_omissions, map_states
from trellisgui.views.matrices.hwam import hwam_panel, marked_entry, matrix_name
from trellisgui.views.matrices.sides import matrix_title

UNEQUAL_ROWS = "[1, 1, 1; 0, 1+D^2, 1+D+D^2]"


def panel(made, form="polynomials", marked=None, width=600):
    return hwam_panel(made, side_of(made, False), form, width, marked, Work())


def entries(drawing):
    labels = [label for label in of_type(drawing, Label) if label.tag and label.tag.kind == "entry"]
    return {(label.tag.source, label.tag.target): as_text(label.text) for label in labels}


def test_titles_and_names():
    assert [as_text(matrix_title("Generator", sides)) for sides in ([False], [True], [False, True])] == [
        *("Generator matrix", "Generator matrix of the dual", "Generator matrices of the code and its dual")
    ]
    names = [as_text(matrix_name(dual, power)) for dual in (False, True) for power in (1, 3)]
    assert names == ["Λ(x)", "Λ³(x)", "Λ⊥(x)", "(Λ⊥)³(x)"]
    built = sheet("hwam", document(sections=3, power="N", side="code"), 400)
    assert as_text(built.title) == "Weight adjacency matrix Λ³(x)"
    assert "add up to the weight enumerator of the tail-biting code" in said(built)


def test_both_generators_have_their_parameters_and_say_what_is_left_out():
    built = sheet("generator", document(sections=100, termination="subcode"))
    assert texts(built.figure, "caption/") == ["C, zero-tail: (200, 98)", "C⊥, projected: (200, 102)"]
    assert said(built) == (
        "The dots stand for 92 more shifts and 90 sections. In the dual the dots stand for 92 more shifts and 90 "
        "sections. Each row is a shift of one row of the generator. Every row of the one matrix is orthogonal to every "
        "row of the other."
    )


@pytest.mark.parametrize("termination", ["subcode", "truncated", "tail-biting"])
def test_the_rows_of_an_excerpt_are_the_shifts_that_they_claim_to_be(termination):
    excerpt = excerpt_of(side_of(document(UNEQUAL_ROWS, 30, termination), False), 8, Work())
    generator = [[(1, 1, 1)], [(0, 1, 1), (0, 0, 1), (0, 1, 1)]]
    kept = [0, 1, 2, 3, 26, 27, 28, 29]
    expected = {}
    for encoder_input, taps in enumerate(generator):
        for start in range(30 - (len(taps) - 1) * (termination == "subcode")):
            row = {start + delay: tap for delay, tap in enumerate(taps)}
            row = {time % 30: tap for time, tap in row.items() if time < 30 or termination == "tail-biting"}
            if set(row) <= set(kept):
                expected[encoder_input, start] = [list(row.get(time, (0, 0, 0))) for time in kept]
    assert dict(zip(excerpt.shifts, excerpt.rows.tolist(), strict=True)) == expected


def test_squares_stand_at_the_nonzero_symbols():
    made = document("[1+D, 2D, 1] over GF(3)", 3, "subcode", side="code", generator_form="dots")
    built = sheet("generator", made, 400)
    squares = np.array([(s.y, s.x) for s in built.figure.shapes if s.part == "symbols"])
    places = ((squares - squares.min(axis=0)) / 5).round().tolist()  # a symbol has 5 points where there is room
    assert places == [[0, 0], [0, 2], [0, 3], [0, 4], [1, 3], [1, 5], [1, 6], [1, 7]]
    assert texts(built.figure, "size") == ["2 × 9"] and "Each square is a nonzero symbol." in said(built)


def test_a_row_is_black_in_its_span_and_its_tag_names_it():
    figure = sheet("generator", document(UNEQUAL_ROWS, 3, "subcode", side="code"), 400).figure
    rows = {}
    for box in (node for node in of_type(figure, Node) if node.tag):
        black = [as_text(s.text) for s in of_type(figure, Label) if s.y == box.y and s.ink == "text"]
        rows[box.tag.tip.split(";")[0]] = (box.tag.source, box.tag.time, black)
    assert rows == {
        **{f"row 1 of the generator, from section {t} on": (0, t, ["111"]) for t in range(3)},
        "row 2 of the generator, from section 0 on": (1, 2, ["011", "001", "011"]),
    }


@pytest.mark.parametrize(("step", "starts", "section"), [(None, [0, 2], None), (2, [0], 1), (3, [0, 2], 2)])
def test_the_rows_of_a_typed_input_are_lit_as_far_as_the_encoder_has_run(step, starts, section):
    typed = Selection("input", inputs=((1,), (0,), (1,)), step=step)
    figure = sheet("generator", document("(7, 5)", 6, "subcode", typed, side="code"), 400).figure
    nodes = of_type(figure, Node)
    lit = {node.y for node in nodes if node.fill == "accent"}
    assert [node.tag.time - 2 for node in nodes if node.tag and node.y in lit] == starts
    columns = sorted({label.x for label in of_type(figure, Label)})
    assert [columns.index(node.x) for node in nodes if node.part == "running"] == [section] * (step is not None)


def test_with_a_crc_each_row_is_a_message_bit_and_the_dual_is_left_out():
    built = sheet("generator", document("(7, 5)", 7, "subcode").with_block(crc=Crc(0xB)))
    tips = [node.tag.tip.split(";")[0] for node in of_type(built.figure, Node) if node.tag]
    assert tips == ["the word of message bit 1", "the word of message bit 2"]
    assert said(built).startswith("With a CRC the dual has no staircase form, and is left out. Each row is the word")


@pytest.mark.parametrize(
    ("selection", "power", "expected"),
    [
        (Selection("input", inputs=((1,), (0,)), step=2), "one", (1, 2)),
        (Selection("input", inputs=((1,), (0,)), step=2), "N", (0, 2)),
        (Selection("entry", source=2, target=1), "one", (2, 1)),
        (Selection("state", source=2), "one", None),
    ],
)
def test_the_marked_entry(selection, power, expected):
    made = document("(7, 5)", 6, "subcode", selection, power=power)
    side = side_of(made, False)
    assert marked_entry(made, side, selected(made, side, Work(), one_section=True)) == expected


def test_a_maximum_weight_cuts_a_power_and_its_caption_says_so():
    """In two sections of (5, 7) one path joins each pair of states. From 00 they are 00 00, 00 11, 11 01 and 11 10."""
    made = document(sections=2, termination="truncated", power="N")
    assert [entries(panel(made).drawing)[0, target] for target in range(4)] == ["1", "x²", "x³", "x³"]
    assert "sum of row 0 = 1 + x² + 2x³" in texts(panel(made).drawing)
    cut = panel(made.with_max_weight(2), marked=(0, 1))
    assert [entries(cut.drawing)[0, target] for target in range(4)] == ["1", "x²", "0", "0"]
    assert "entry (00, 10) = x²" in texts(cut.drawing) and not cut.omissions
    assert [as_text(panel(made.with_max_weight(w)).caption) for w in (2, 4)] == ["Λ²(x) modulo x³", "Λ²(x)"]
    assert entries(panel(document().with_max_weight(1)).drawing)[0, 1] == "x²"


def test_a_sum_says_how_often_it_counts_each_word():
    """One section of (5, 7) has 8 branches and 4 words."""
    drawing = panel(document(sections=1, termination="projection", power="N")).drawing
    assert {"sum of all entries = 2 + 4x + 2x²", "Each codeword is spelled by 2 of these paths."} <= set(texts(drawing))
    assert not any("spelled" in text for text in texts(panel(document(sections=4, power="N")).drawing))


def test_long_entries_end_in_dots_that_are_explained():
    assert [as_text(note.text) for note in panel(document(sections=40, power="N")).omissions] == [
        "Dots stand for further terms."
    ]


def test_an_entry_stands_between_the_names_of_its_states():
    drawing = panel(document(state_order="matlab")).drawing
    names = [label for label in of_type(drawing, Label) if label.tag and label.tag.kind == "state"]
    read = {}
    for label in (label for label in of_type(drawing, Label) if label.tag and label.tag.kind == "entry"):
        source = as_text(min(names, key=lambda name: abs(name.y - label.y)).text)
        target = as_text(min(names, key=lambda name: abs(name.x - label.x)).text)
        assert label.tag.tip == f"entry {source} → {target}: {as_text(label.text)}"
        if label.ink == "text":
            read[f"{source} {target}"] = as_text(label.text)
    assert read == {
        **{"00 00": "1", "00 10": "x²", "01 00": "x²", "01 10": "1"},
        **{"10 01": "x", "10 11": "x", "11 01": "x", "11 11": "x"},
    }


def test_a_map_of_a_power_writes_least_weights_and_outlines_the_termination():
    made = document(sections=3, termination="truncated", power="N")
    drawn = panel(made, "map", (2, 1), 200)
    least = {}
    for path in oracle.paths(side_of(made, False).trellis, 3):
        ends = (path[0].source, path[-1].target)
        least[ends] = min(least.get(ends, 6), sum(branch.weight for branch in path))
    nodes = of_type(drawn.drawing, Node)
    cells = {(node.x, node.y): (node.tag.source, node.tag.target) for node in nodes if node.tag}
    assert {cells[node.x, node.y]: int(as_text(node.text)) for node in nodes if node.tag} == least
    outlined = {cells[node.x, node.y]: node.outline for node in nodes if node.outline and (node.x, node.y) in cells}
    assert outlined == {(2, 1): "accent", **{(0, target): "text" for target in range(4)}}
    assert texts(drawn.drawing, "key/weight-") == [str(weight) for weight in sorted(set(least.values()))]
    assert texts(drawn.drawing, "rows") + texts(drawn.drawing, "columns") == ["from state", "to state"]
    assert not texts(drawn.drawing, "key/zero")
    assert [as_text(note.text) for note in drawn.omissions] == ["Each entry is shown by its least weight only."]


def test_a_map_of_many_states_has_the_columns_that_its_rows_lead_to():
    side = side_of(document("umts", first_state=40), False)
    rows, columns = map_states(side, 1)
    assert (rows, columns) == (list(range(40, 72)), list(range(80, 144)))
    assert map_states(side, 2) == (list(range(40, 104)),) * 2
    assert [as_text(note.text) for note in map_omissions(side, rows, columns, 1)] == [
        "Only 32 rows and 64 columns of 256 are drawn."
    ]


@pytest.mark.parametrize(
    ("text", "side", "notes"),
    [
        ("forney-1", "both", "The matrix is Λ(x). The dual's matrix is left out."),
        ("forney-1", "dual", "The matrix is Λ⊥(x)."),
        ("umts", "code", "The matrix is Λ(x). Only 64 of the 256 states are listed; “trellisgui hwam” lists all."),
    ],
)
def test_the_table_says_which_matrix_it_lists(text, side, notes):
    assert said(KINDS["hwam"].sheet(document(text, side=side), Page(), Work(), for_table=True)) == notes


@pytest.mark.parametrize(("step", "columns"), [(5, [4]), (6, []), (95, []), (96, [6]), (100, [10])])
def test_the_running_frame_jumps_the_gap_of_an_excerpt(step, columns):
    """The excerpt has five sections at each end, and a column of dots between them."""
    typed = Selection("input", inputs=((1,),) * 98, step=step)
    figure = sheet("generator", document("(7, 5)", 100, "subcode", typed, side="code"), 400).figure
    xs = sorted({label.x for label in of_type(figure, Label) if as_text(label.text) != "⋮"})
    assert [xs.index(node.x) for node in of_type(figure, Node) if node.part == "running"] == columns


def test_the_inputs_of_an_encoder_with_feedback_light_no_rows():
    made = document("[1, (1+D^2)/(1+D+D^2)]", 6, "truncated", Selection("input", inputs=((1,), (1,))), side="code")
    assert not any(node.fill == "accent" for node in of_type(sheet("generator", made, 400).figure, Node))


def test_the_names_of_a_map_are_level_with_their_rows_and_columns():
    made = document("umts", first_state=40, state_names="numbers")
    drawing = panel(made, "map", width=250).drawing
    cells = [node for node in of_type(drawing, Node) if node.tag]
    names = [label for label in of_type(drawing, Label) if label.ink == "muted" and not label.part]
    rows = {round(cell.y, 3): cell.tag.source for cell in cells}
    columns = {round(cell.x, 3): cell.tag.target for cell in cells}
    read = [rows[round(s.y, 3)] if s.align == "right" else columns[round(s.x, 3)] for s in names]
    assert [int(as_text(name.text)) for name in names] == read and {40, 80} <= set(read)
    assert texts(drawing, "key/zero") == ["0"]


def test_a_printed_pair_of_generators_names_both_terminations():
    built = sheet("generator", document("(15, 17)", termination="subcode"), 252)
    assert texts(built.figure, "caption/") == ["C, zero-tail: (16, 5)", "C⊥, projected: (16, 11)"]


def test_a_sum_that_counts_a_word_twice_is_not_called_a_weight_enumerator():
    # One section of (7, 5) has 8 branches for its 4 words.
    notes = said(sheet("hwam", document("(7, 5)", 1, "projection", power="N", side="code"), 252))
    assert "counts the paths of the projected code" in notes and "enumerator" not in notes
