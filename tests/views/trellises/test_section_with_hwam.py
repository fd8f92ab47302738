"""The HWAM takes a form that fits, and marks the right entries."""

import re

import pytest

from tests.views.documents import beside, document, said, sheet
from tests.views.test_rules import of_type, texts
from trellisgui.computing.work import Work
from trellisgui.document.view import Selection
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Label, Node
from trellisgui.graphics.table import in_full
from trellisgui.views.catalogue import KINDS


@pytest.mark.parametrize(
    ("termination", "count", "total"),
    [("subcode", 1, "entry (0, 0) = 1 + 2x⁵ + x⁶"), ("tail-biting", 4, "trace = 1 + 2x² + 4x³ + x⁴ + 4x⁵ + 4x⁶")],
)
def test_the_hwam_shades_what_the_termination_adds(termination, count, total):
    drawing = sheet("hwam", document("forney-1", 4, termination, power="N", side="code")).figure
    assert sum(bool(node.fill) for node in of_type(drawing, Node)) == count
    assert total in texts(drawing)


@pytest.mark.parametrize("room", [(660, 190), (480, 150), (660, 440)])
@pytest.mark.parametrize(
    ("text", "sections", "power"), [("13, 17", 16, "N"), ("13, 17", 200, "N"), ("gsm", 8, "one"), ("ccsds", 16, "N")]
)
def test_the_hwam_takes_a_form_that_fits_the_pane(text, sections, power, room):
    page = Page(room=room)
    figure = KINDS["hwam"].sheet(document(text, sections, power=power), page, Work()).figure
    leeway = 1.2 if text == "ccsds" and room[1] < 190 else 1  # a map of 64 states has a least size
    assert figure.width <= page.size[0] and figure.height <= leeway * page.size[1]


def test_a_power_that_is_too_wide_shows_the_lowest_term_of_each_entry():
    made = document("13, 17", 16, power="N", side="code")
    built, rows = sheet("hwam", made, 252), KINDS["hwam"].sheet(made, Page(252), Work(), for_table=True).table.rows
    lowest = [in_full(cell).split(" + ")[0].replace("^", "") for row in rows for cell in row[1:]]
    labels = [label for label in of_type(built.figure, Label) if label.tag and label.tag.kind == "entry"]
    assert ["".join(run.text for run in label.text) for label in labels] == lowest
    assert "lowest term only" in said(built) and "lowest term only" not in said(sheet("hwam", made, 515))


def test_a_click_on_an_entry_does_not_change_the_form():
    made, page = document("13, 17", 16, power="N"), Page(room=(660, 155))
    for each in (made, made.with_selection(Selection("entry", source=1, target=2))):
        assert "lowest term only" in said(KINDS["hwam"].sheet(each, page, Work()))


def test_a_large_hwam_gives_an_entry_on_demand():
    made = document("ccsds", 6, selection=Selection("entry", source=0, target=1), power="N", side="code")
    assert "entry (000000, 100000) = x²" in texts(sheet("hwam", made).figure)


def test_each_weight_has_its_own_colour_in_the_map_and_in_its_key():
    nodes = of_type(sheet("hwam", document("lte", 8, side="code", power="N"), 252).figure, Node)
    cells = {(re.search(r"weight (\d+)", node.tag.tip)[1], node.fill, node.tint) for node in nodes if node.tag}
    assert cells == {(node.part[7:], node.fill, node.tint) for node in nodes if node.part.startswith("weight/")}
    assert len({cell[1:] for cell in cells}) == len(cells) > 5


@pytest.mark.parametrize(("form", "labels"), [("auto", 4), ("whole", 32)])
def test_codes_that_stand_side_by_side_have_every_label_if_that_is_asked_for(form, labels):
    """Eight states have four branches each. In half a column, the default form labels those from one state."""
    made = beside(document("best-2/3-m3", side="code", section_form=form), document("[1, 0, 1+D^2; 0, 1+D, 1]"))
    figure = sheet("trellis", made, 252).figure
    written = [shape for shape in of_type(figure, Label) + of_type(figure, Node) if shape.text]
    assert sum(shape.tag is not None and shape.tag.kind == "branch" for shape in written) == labels
    assert len(texts(figure, "caption/")) == 2 and figure.width <= 252
