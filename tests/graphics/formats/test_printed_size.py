"""The room on a page, and the size and warnings with which a figure is printed."""

import re

import pytest

from trellisgui import CodeError
from trellisgui.graphics.charts.chart import Axis, Chart, Series
from trellisgui.graphics.formats.lengths import inches
from trellisgui.graphics.formats.printing import page_for, prepared, within_ranges
from trellisgui.graphics.page import Page
from trellisgui.graphics.palette import LIGHT, MONO
from trellisgui.graphics.settings import FigureSettings
from trellisgui.graphics.shapes.drawing import Drawing, Label, Node
from trellisgui.graphics.text.rich import as_text, plain

CHART = Chart(Axis((), low=1, high=2), Axis((), low=3, high=4), (Series("a", plain("a"), [1, 2], [3, 4], "blue"),))


def box(width, height):
    return Drawing(width, height, (Node(width / 2, height / 2, width, height),))


@pytest.mark.parametrize(
    ("text", "length"),
    [(".5in", 0.5), ("50", 50), ("column", 252 / 72.27), ("page", 516 / 72.27), ("springer", 122 / 25.4)],
)
def test_lengths_and_presets(text, length):
    assert inches(text) == pytest.approx(length, abs=0.004)


@pytest.mark.parametrize("text", ["0.49", "50.1in", "1cm", "3ft", ""])
def test_a_length_out_of_range_is_refused(text):
    with pytest.raises(CodeError, match=re.escape("is no length from 0.5in to 50in")):
        inches(text)


@pytest.mark.parametrize(
    ("size", "settings", "scale", "words"),
    [
        ((290, 10), {}, 288 / 290, []),
        ((320, 10), {}, 0.9, ["At 4 in the figure is too large: its text shrinks to 8.1 pt.", "width of 4.5 in"]),
        ((400, 10), {}, 0.72, ["too dense to read: its text shrinks to 6.5 pt. It fits at 9 pt in a width of 5.6 in"]),
        ((10, 720), {}, 0.9, ["too large", "width of 7.7 in"]),
        ((10, 900), {"width": 10}, 1, []),
        ((10, 288), {"height": 2}, 0.5, ["At a height of 2 in the figure's text shrinks to 4.5 pt."]),
        ((320, 10), {"height": 2}, 0.9, ["At 4 in"]),
    ],
)
def test_a_drawing_shrinks_to_fit_and_the_warning_names_the_cause(size, settings, scale, words):
    job = prepared(box(*size), FigureSettings(**{"width": 4, **settings}))
    assert (job.scale, job.height, len(job.warnings)) == pytest.approx((scale, scale * size[1], int(bool(words))))
    assert [phrase for phrase in words if phrase not in job.warnings[0]] == []


def test_a_chart_takes_the_size_and_the_ends_that_are_set():
    chart = within_ranges(CHART, FigureSettings(x_min=0, y_max=0))
    assert (chart.x.low, chart.x.high, chart.y.low, chart.y.high) == (0, 2, 3, 0)
    job = prepared(CHART, FigureSettings(width=5, height=3, font_size=18, style="mono", y_min=2))
    assert (job.width, job.height, job.scale, job.palette, job.figure.y.low) == (360, pytest.approx(216), 2, MONO, 2)
    assert prepared(box(1, 1), FigureSettings()).palette == LIGHT
    with pytest.raises(CodeError, match="from 5 to 5 is empty"):
        within_ranges(CHART, FigureSettings(x_min=5, x_max=5))
    with pytest.raises(CodeError, match=re.escape("with 10 pt text needs a width of at least 1.6 in")):
        prepared(CHART, FigureSettings(width=1.5, font_size=10))


@pytest.mark.parametrize(
    ("page", "size"),
    [
        (Page(252), (252, 322)),
        (Page(500), (500, 403)),
        (Page(100), (100, 257.2)),
        (Page(252, height=90), (252, 90)),
        (Page(252, height=9), (252, 40)),
        (Page(room=(78, 156)), (100, 200)),
    ],
)
def test_a_drawing_fits_up_to_the_size_of_its_page(page, size):
    width, height = size
    assert page.size == pytest.approx(size)
    assert [page.fits(box(width + dx, height + dy)) for dx, dy in ((0, 0), (1, 0), (0, 1))] == [True, False, False]


@pytest.mark.parametrize(
    ("style", "texts"), [("names", ["C", "D"]), ("letters", ["(a)", "(b)"]), ("both", ["(a) C", "(b) D"]), ("none", [])]
)
def test_captions_in_a_row_are_level_and_below_the_tallest_panel(style, texts):
    drawing = Page(300, style).arranged([(box(50, 20), plain("C")), (box(50, 60), plain("D"))])
    labels = [shape for shape in drawing.shapes if isinstance(shape, Label)]
    assert [as_text(label.text) for label in labels] == texts
    assert len({label.y for label in labels}) <= 1
    assert all(60 < label.bounds[1] < label.bounds[3] < drawing.height for label in labels)


def test_the_screen_names_a_single_panel_and_arranges_several_to_suit_its_shape():
    assert [len(page.arranged([(box(50, 20), plain("C"))]).shapes) for page in (Page(), Page(300))] == [2, 1]
    panels = [(box(100, 50), ())] * 2
    assert [Page(room=room).arranged(panels).height > 100 for room in ((600, 200), (200, 600))] == [False, True]
    assert (Page(room=(600, 200)).zoom(100, 50), Page().share(2), Page(332).share(3)) == (4, None, 100)


def test_a_larger_font_leaves_a_smaller_page_both_ways():
    page = page_for(FigureSettings(width=5, height=3, font_size=18))
    assert (page.width, page.height) == (180, 108)
