"""What a reader takes from a state diagram or a transfer function, and the small steps that lay them out."""

import numpy as np
import pytest

from tests.views.documents import document, said, sheet
from tests.views.test_rules import of_type, texts
from trellisgui.codes.trellis import Branch
from trellisgui.document.view import Selection
from trellisgui.graphics.shapes.drawing import Label, Line, Node
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.common.shown_trellis import side_of
from trellisgui.views.state_diagrams.catastrophic_loops import catastrophic_branches
from trellisgui.views.state_diagrams.edge_layout import curves_between
from trellisgui.views.state_diagrams.state_layout import END, crossings, free_places
from trellisgui.views.state_diagrams.state_patterns import is_shift_register
from trellisgui.views.state_diagrams.transfer_notation import notation_of
from trellisgui.views.state_diagrams.weight_levels import least_weights

REGISTER = "state is the register's contents, newest symbol first."
USUAL = f"Labels are outputs, and a {REGISTER}"
SHADED = "The zero state is shaded, and stands once as their start and once as their end."


def edges(drawing, ink=None):
    return {(s.tag.source, s.tag.target) for s in of_type(drawing, Line) if s.tag and ink in (None, s.ink)}


def test_only_silent_loops_with_an_input_are_catastrophic():
    driven = [Branch(1, (1,), (0,), 2), Branch(2, (0,), (0,), 3), Branch(3, (0,), (0,), 1)]
    others = [Branch(0, (0,), (0,), 0), Branch(0, (1,), (0,), 1), Branch(3, (1,), (0,), 4), Branch(4, (0,), (0,), 4)]
    assert catastrophic_branches([*others, *driven, Branch(2, (1,), (1,), 1)]) == set(driven)


def test_least_weights_take_the_lighter_way_whatever_the_order_of_the_edges():
    assert least_weights([(2, END), (1, 2), (0, 2), (0, 1)], [1, 1, 5, 2]) == {0: 0, 1: 2, 2: 3, END: 4}


def test_each_crossing_counts_twice_and_a_shared_end_is_none():
    square = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
    assert [crossings(square, pairs) for pairs in ([(0, 2), (1, 3)], [(0, 1), (1, 2), (0, 2), (2, 3)])] == [2, 0]


def test_a_free_ring_is_untangled_and_stays_in_its_frame():
    ring = [(0, 4), (4, 2), (2, 7), (7, 3), (3, 0)]
    places = free_places(ring, (200, 120), (20, 20), 10, 1)[0]
    points = np.array([(places[state].real, places[state].imag) for state, _ in ring])
    assert crossings(points, [(i, (i + 1) % 5) for i in range(5)]) == 0
    assert (points >= 0).all() and (points <= (180, 100)).all()
    assert min(abs(places[a] - places[b]) for a in places for b in places if a != b) > 35


def test_an_edge_bends_round_a_state_and_away_from_its_reverse():
    def middles(pairs, places):
        curves, is_clear = curves_between(pairs, places, 10 + 10j)
        assert is_clear
        return [((a + 3 * b + 3 * c + d) / 8).imag for a, b, c, d in curves]

    assert middles([(0, 1)], {0: 0j, 1: 100 + 0j}) == [0]
    assert abs(middles([(0, 1)], {0: 0j, 1: 100 + 0j, 2: 50 + 0j})[0]) > 7
    for pairs in ([(0, 1), (1, 0)], [(0, 1), (0, 1)]):
        one, other = middles(pairs, {0: 0j, 1: 100 + 0j})
        assert one == pytest.approx(-other) and abs(one) > 3


@pytest.mark.parametrize(("text", "expected"), [("3, 1", True), ("lte-turbo", True), ("53, 75", False), ("gf3", False)])
def test_short_binary_registers_have_a_pattern(text, expected):
    assert is_shift_register(side_of(document(text), False)) == expected


@pytest.mark.parametrize(
    ("text", "view", "notes"),
    [
        ("(7, 5)", {}, USUAL),
        (
            "(7, 5)",
            {"up_to": 6},
            f"{USUAL} Only the branches of the 3 error events of weights 5 to 6 are drawn. {SHADED}",
        ),
        (
            "(7, 5)",
            {"up_to": 4},
            f"{USUAL} Only the branches of the one error event of weight 5 are drawn. {SHADED} "
            "No event has weight 4 or less.",
        ),
        ("(7, 5)", {"up_to": 5}, f"{USUAL} Only the branches of the one error event of weight 5 are drawn. {SHADED}"),
        ("(7, 5)", {"up_to": 6, "states_form": "whole"}, f"{USUAL} This form draws every path, whatever its weight."),
        (
            "(3, 1)\npuncture: 11;10",
            {},
            "Labels are outputs, and a state is the symbol in the register. "
            "An edge is a period of 2 steps, without its deleted symbols.",
        ),
        (
            "(3, 1)\npuncture: 11;10",
            {"path_side": "dual"},
            "Labels are outputs. The dual's state variables are the duals of the code's.",
        ),
        ("53, 75", {"states_form": "whole"}, f"A {REGISTER} There are too many edges to label."),
    ],
)
def test_the_notes_of_a_state_diagram(text, view, notes):
    built = sheet("states", document(text, **view), 252)
    assert said(built) == notes
    assert as_text(built.title) == ("Part of the state diagram" if "Only" in notes else "State diagram")


def test_the_note_counts_the_branches_near_the_first_state():
    built = sheet("states", document("[1+D^9, 1+D+D^9]", first_state=5), 515)
    assert {source for source, _ in edges(built.figure)} == {5, 10, 11, 20, 21, 22, 23}
    assert said(built) == (
        "Labels are outputs. Only 14 branches near state 5 are drawn. "
        "States are numbered, since their digits would not fit."
    )


@pytest.mark.parametrize(
    ("selection", "lit", "outlined", "filled"),
    [
        (Selection("path", source=0, inputs=((1,), (1,))), {(0, 1), (1, 3)}, [], []),
        (Selection("path", source=0, inputs=((1,), (1,)), step=1), {(0, 1)}, ["10"], ["10"]),
        (Selection("state", source=2), {(1, 2), (3, 2), (2, 0), (2, 1)}, ["01"], []),
    ],
)
def test_the_selection_is_marked(selection, lit, outlined, filled):
    drawing = sheet("states", document("(7, 5)", selection=selection), 252).figure
    nodes = of_type(drawing, Node)
    assert edges(drawing, "accent") == lit
    assert [as_text(node.text) for node in nodes if node.outline == "accent"] == outlined
    assert [as_text(node.text) for node in nodes if node.fill in ("accent", "text")] == filled
    assert all(line.dash == line.tag.input[0] for line in of_type(drawing, Line) if line.tag)


def test_the_zero_state_is_shaded_at_both_ends_of_a_split_diagram():
    nodes = of_type(sheet("transfer", document("(7, 5)"), 252).figure, Node)
    assert {node.name: as_text(node.text) for node in nodes if node.fill == "text"} == {"state-0": "00", "end": "00"}


@pytest.mark.parametrize(
    ("letters", "name", "term"),
    [
        ("xyz", "T(x, y, z)", "x^{5}y^{2}z"),
        ("XYZ", "T(X, Y, Z)", "X^{5}Y^{2}Z"),
        ("DNJ", "T(D, N, J)", "D^{5}N^{2}J"),
        ("DLI", "T(D, L, I)", "D^{5}LI^{2}"),
        ("WLI", "T(W, L, I)", "W^{5}LI^{2}"),
    ],
)
def test_each_convention_writes_weight_5_input_weight_2_and_length_1(letters, name, term):
    notation = notation_of(document(letters=letters))
    assert (notation.name, notation.signed_terms((((5, 2, 1), 1),))) == (name, [term])


def test_terms_are_collected_and_signed():
    notation = notation_of(document(variables=1))
    terms = notation.collected([((0, 0, 1), -1), ((1, 1, 1), 2), ((1, 2, 3), 1), ((2, 1, 1), 1), ((2, 0, 1), -1)])
    assert notation.signed_terms((*terms, ((4, 0, 0), -2))) == ["-1", " + 3x", " - 2x^{4}"]
    assert notation.meaning == "Powers of $x$ count output weight."
    assert notation_of(document()).meaning == "Powers of $x$, $y$ and $z$ count output weight, input weight and length."


def test_a_code_without_memory_has_a_polynomial_and_no_dots():
    built = sheet("transfer", document("[1, 1, 0; 0, 1, 1]"), 252)
    assert [text.replace(" ", "") for text in texts(built.figure, "formula/")] == ["T(x,y,z)=", "2x²yz+x²y²z"]
    assert as_text(built.title) == "Split state diagram and transfer function"


def test_many_parallel_branches_share_a_gain():
    """The four nonzero branches of [1, 1] over GF(5) all have the weight 2."""
    drawing = sheet("transfer", document("[1, 1] over GF(5)"), 252).figure
    assert [as_text(label.text) for label in of_type(drawing, Label) if label.tag] == ["4x²yz"]


def test_a_fraction_has_its_numerator_above_its_denominator_and_its_lines_in_order():
    labels = of_type(sheet("transfer", document("13, 17"), 160).figure, Label)
    formula = sorted((label for label in labels if label.part.startswith("formula/")), key=lambda label: label.y)
    parts = [label.part[8:] for label in formula if label.part[8:] in ("above", "below", "series")]
    assert list(dict.fromkeys(parts)) == ["above", "below", "series"] and parts.count("below") > 1
    assert as_text(formula[0].text).lstrip("−").startswith("x⁶")
    denominator = [as_text(label.text) for label in formula if label.part == "formula/below"]
    assert denominator[0].startswith("(1 −") and denominator[-1].endswith(")")


def test_a_series_that_is_cut_within_its_first_weight_says_so():
    built = sheet("transfer", document("ccsds"), 110)
    assert "The series is cut within weight 10." in said(built) and texts(built.figure, "formula/series")[-1][-1] == "⋯"
    assert as_text(built.title) == "Transfer function and part of the split state diagram"


def test_a_frame_that_is_too_small_gives_no_free_arrangement():
    assert free_places([(state, state + 1) for state in range(8)], (30, 30), (20, 20), 10, 3) == []
