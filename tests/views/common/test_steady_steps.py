"""While the encoder runs, a figure keeps its size, and whatever does not belong to the step keeps its place."""

import pytest

from tests.views.documents import document
from trellisgui.computing.work import Work
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Label, Line, part_of
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.catalogue import KINDS
from trellisgui.views.common.gestures import with_input_typed

SLIDE = Page(440, height=180, is_slide=True)
TWO_INPUTS = "[1+D, D, 1+D; D, 1, 1]"
RECURSIVE = "[1, (1+D^2)/(1+D+D^2)]"
TERNARY = "[1+D, 1+2D] over GF(3)"
PUNCTURED = "13, 15 puncture 11;10"


def sheets_of(name, text, typed, page=SLIDE):
    kind = KINDS[name]
    made = with_input_typed(document(text, 6, "subcode"), typed)
    return [kind.sheet(kind.steps.at(made, step), page, Work()) for step in range(4)]


def places(drawing):
    """Return where each shape is, without the marks of the present step, whose parts are named here."""
    found = set()
    for shape in drawing.shapes:
        points = shape.points if isinstance(shape, Line) else [(shape.x, shape.y)]
        if shape.part not in ("running", "selected") and not shape.part.startswith("path"):
            found.add((part_of(shape), *(round(value, 4) for point in points for value in point)))
    return found


@pytest.mark.parametrize(
    ("name", "text", "typed"),
    [
        ("encoder", RECURSIVE, "11"),
        ("encoder", PUNCTURED, "1011"),
        ("encoder", "[1+D, 1+5D] over GF(13)", "1 12"),
        ("trellis", TWO_INPUTS, "1101"),
        ("trellis", TERNARY, "21"),
        ("unrolled", TWO_INPUTS, "1101"),
        ("unrolled", PUNCTURED, "1011"),
        ("ring", TERNARY, "21"),
        ("tree", TWO_INPUTS, "110110"),
        ("states", RECURSIVE, "11"),
    ],
)
def test_a_step_only_adds_to_the_picture_before_it(name, text, typed):
    sheets = sheets_of(name, text, typed)
    first = sheets[0].figure
    for sheet in sheets[1:]:
        assert (sheet.figure.width, sheet.figure.height) == pytest.approx((first.width, first.height))
        assert places(first) - places(sheet.figure) == set()
    assert [as_text(sheet.notes[0].text)[:6] for sheet in sheets] == ["Start ", "Step 1", "Step 2", "Step 3"]


@pytest.mark.parametrize("page", [SLIDE, Page(252)])
def test_the_states_of_a_large_section_stay_while_its_enlargement_follows_the_encoder(page):
    columns = [
        {
            shape.name: (round(shape.x, 4), round(shape.y, 4))
            for shape in sheet.figure.shapes
            if getattr(shape, "name", "")
        }
        for sheet in sheets_of("trellis", "171, 133", "101", page)
    ]
    assert len(columns[0]) == 128 and columns == [columns[0]] * 4


def test_the_rows_under_the_trellis_grow_by_one_symbol_a_step():
    def inputs(sheet):
        labels = [shape for shape in sheet.figure.shapes if isinstance(shape, Label)]
        return [as_text(label.text) for label in labels if label.part.startswith("row/0/at-")]

    assert [inputs(sheet) for sheet in sheets_of("unrolled", TERNARY, "21")] == [[], ["2"], ["2", "1"], ["2", "1", "0"]]
