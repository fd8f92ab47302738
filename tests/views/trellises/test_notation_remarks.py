"""What a printed caption says of labels, states and field symbols, and the aids that keep crowded branches apart."""

from itertools import combinations

import pytest

from tests.views.documents import document, said, sheet
from tests.views.test_rules import of_type
from trellisgui.algebra.field import finite_field
from trellisgui.graphics.shapes.drawing import Line

REGISTER = "state is the register's contents, newest symbol first."


@pytest.mark.parametrize("kind", ["trellis", "states"])
@pytest.mark.parametrize(
    ("text", "view", "remark"),
    [
        ("(7, 5)", {}, f"Labels are outputs, and a {REGISTER}"),
        ("(7, 5)", {"labels": "none"}, f"A {REGISTER}"),
        ("(7, 5)", {"labels": "weight", "state_names": "numbers"}, "Labels are output weights."),
        (
            "(7, 5)",
            {"side": "dual", "path_side": "dual"},
            "Labels are outputs. The dual's state variables are the duals of the code's.",
        ),
        (
            "best-2/3-m3",
            {"labels": "none"},
            "A state lists the registers in turn (1 + 2 symbols), each newest symbol first.",
        ),
    ],
)
def test_the_caption_explains_labels_and_states(kind, text, view, remark):
    assert said(sheet(kind, document(text, **{"side": "code", **view}), 252)) == remark


def test_only_the_states_of_the_entered_encoder_are_called_its_contents():
    notes = [said(sheet("states", document("(6, 5)", as_entered=as_entered), 252)) for as_entered in (False, True)]
    assert [REGISTER in text for text in notes] == [False, True]


@pytest.mark.parametrize("kind", ["trellis", "states", "transfer", "viterbi", "hwam", "generator"])
def test_the_elements_of_gf4_are_defined_on_paper(kind):
    assert finite_field(4).products[2, 2] == 3
    assert "In GF(4), 2 and 3 denote α and α²." in said(sheet(kind, document("gf4"), 252))
    assert "α" not in said(sheet(kind, document("gf4"))) + said(sheet(kind, document("gf3"), 252))


def test_a_larger_field_is_defined_by_its_modulus():
    field = finite_field(8)
    assert field.products[field.products[2, 2], 2] == 2 ^ 1
    assert "so 2 = α, where α³ + α + 1 = 0." in said(sheet("trellis", document("[1+D, 1+2D] over GF(8)"), 252))


@pytest.mark.parametrize("kind", ["trellis", "states"])
def test_each_of_four_inputs_has_one_colour_in_the_branches_and_the_key(kind):
    lines = of_type(sheet(kind, document("best-2/3-m3", side="code"), 252).figure, Line)
    looks = {(line.dash, line.ink) for line in lines}
    assert len(looks) == len({ink for _, ink in looks}) == len({dash for dash, _ in looks}) == 4


@pytest.mark.parametrize("order", ["paper", "matlab"])
def test_the_bold_butterfly_of_256_states_has_four_distinct_corners(order):
    lines = of_type(sheet("trellis", document("umts", state_order=order), 252).figure, Line)
    bold = [line for line in lines if line.tag and line.width > 1]
    corners = {complex(*point) for line in bold for point in line.points}
    assert len(bold) == len(corners) == 4 and min(abs(a - b) for a, b in combinations(corners, 2)) > 8


def test_the_arrowheads_of_a_dense_state_diagram_stay_apart():
    lines = of_type(sheet("states", document("best-2/3-m3"), 252).figure, Line)
    tips = [complex(*line.points[-1]) for line in lines if line.arrow]
    assert len(tips) == 32 and min(abs(a - b) for a, b in combinations(tips, 2)) > 3.5
