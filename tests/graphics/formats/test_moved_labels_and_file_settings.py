"""Moved labels stay in the picture and with their own curve, and a file gets its settings and notes."""

import io

import pytest
from PIL import Image

from tests.graphics.charts.small_charts import chart, line
from trellisgui import CodeError
from trellisgui.graphics.charts.as_shapes import ChartShapes
from trellisgui.graphics.edits.edit import Edit
from trellisgui.graphics.edits.on_drawings import edited_drawing
from trellisgui.graphics.formats.matplotlib_figure import render
from trellisgui.graphics.formats.printing import prepared
from trellisgui.graphics.settings import FigureSettings
from trellisgui.graphics.shapes.drawing import Drawing, Label, Node
from trellisgui.graphics.text.rich import plain

SQUARE = Drawing(100, 100, (Node(50, 50, 10, 10),))


@pytest.mark.parametrize(("dx", "dy"), [(-80, 0), (0, -80), (80, 80)])
def test_a_drawing_grows_towards_a_moved_label(dx, dy):
    drawing = Drawing(100, 100, (Label(50, 50, plain("a"), part="name"),))
    grown = edited_drawing(drawing, [Edit("view", "name", dx=dx, dy=dy)])
    (label,) = grown.shapes
    assert 0 < label.x < grown.width and 0 < label.y < grown.height


def test_a_name_whose_point_is_gone_stays_with_its_own_curve():
    plot = chart(line("a"), edits=[Edit("view", "series/a/label", anchor="series/a@99")])
    points = [Node(x, x, 1, 1, part=f"series/{key}@{x}") for key, x in [("a", 10), ("ab", 20), ("ab", 30)]]
    shapes = ChartShapes(plot, prepared(plot, FigureSettings()).layout)
    name = shapes._curve_name(Label(0, 0, plain("a"), part="series/a/label"), points)
    assert (name.x, name.y) == (10, 10)


@pytest.mark.parametrize(("transparent", "alpha"), [(True, 0), (False, 255)])
def test_a_png_has_its_background_and_its_notes(transparent, alpha, work):
    job = prepared(SQUARE, FigureSettings(transparent=transparent, dpi=30))
    with Image.open(io.BytesIO(render(job, "png", None, "A note.", work))) as picture:
        assert (picture.convert("RGBA").getpixel((0, 0))[3], picture.info["Description"]) == (alpha, "A note.")


def test_only_a_png_is_limited_in_pixels(work):
    job = prepared(SQUARE, FigureSettings(width=50, dpi=2400))
    assert b"<svg" in render(job, "svg", None, "", work)
    with pytest.raises(CodeError, match="megapixels"):
        render(job, "png", None, "", work)
