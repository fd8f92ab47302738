"""A canvas and a plot, each on its own, show the right place and report the right thing under the pointer."""

from dataclasses import replace
from unittest.mock import Mock

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QWidget

from tests.graphics.charts.small_charts import chart, line, marks
from tests.gui.driver import LEFT, PLAIN, Driver, wait_until
from trellisgui.graphics.charts.as_shapes import ChartShapes
from trellisgui.graphics.shapes.drawing import Drawing, Node, Tag
from trellisgui.graphics.sheet import Sheet
from trellisgui.gui.app import application
from trellisgui.gui.panes.sheet_builder import indexed
from trellisgui.gui.rendering.canvas import EASY_ZOOM, Canvas
from trellisgui.gui.rendering.minimap import paint_minimap
from trellisgui.gui.rendering.overlays import paint_glows_and_enlargements, paint_lens
from trellisgui.gui.rendering.plot import Plot
from trellisgui.gui.widgets.theme import Theme

Key = Qt.Key
TAGS = [Tag("state", "", source=i) for i in range(3)]
NODES = tuple(Node(20 + 80 * i, 10 + 30 * i, 10, 10, fill="blue", tag=tag) for i, tag in enumerate(TAGS))


def picture(width=200):
    return indexed(Sheet(Drawing(width, 100, NODES))).picture


def pixel(canvas, x, y):
    return canvas.view.map(QPointF(x, y)).toTuple()


def move(widget, point, buttons=Qt.MouseButton.NoButton):
    Driver.move(None, widget, point, buttons)


def press(widget, *keys):
    for key in keys:
        QTest.keyClick(widget, key)


@pytest.fixture
def theme(qtbot):
    application()
    window = QWidget()
    yield Theme(window)
    window.deleteLater()


@pytest.fixture
def canvas(qtbot, theme):
    """Give a canvas that draws at 2 pixels to a point, with the drawing's origin at the pixel (8, 50)."""
    canvas = Canvas(theme, "Diagram")
    qtbot.addWidget(canvas)
    canvas.resize(416, 300)
    canvas.show()
    canvas.show_picture(picture())
    wait_until(lambda: not canvas.is_painting)
    return canvas


@pytest.fixture
def plot(theme):
    plot = Plot(theme)
    plot.resize(500, 300)
    plot.show()
    counts = marks("a", [12, 20, 28], [0, 1, 3], link="link", has_stems=True)
    plot.show_chart(chart(counts, marks("empty", [], []), line("b", [11, 19, 22], [3, 2, 2], ink="pink")))
    yield plot
    plot.hide()  # pyqtgraph's own `close` destroys its items while Qt still sends events
    plot.deleteLater()
    wait_until(lambda: True)


def test_a_canvas_centres_its_drawing_and_paints_each_shape_in_its_place(canvas, theme):
    assert (pixel(canvas, 0, 0), pixel(canvas, 200, 100), canvas.minimap) == ((8, 50), (408, 250), None)
    image = canvas.grab().toImage()
    colours = [image.pixelColor(x, y).name() for x, y in [(48, 70), (368, 190), (48, 190)]]
    assert colours == [theme.palette.colour("blue")] * 2 + [theme.palette.paper]


def test_a_canvas_zooms_about_a_pixel_within_limits_and_keeps_the_zoom_for_a_like_picture(canvas):
    canvas.zoom(2, QPointF(48, 70))
    canvas.show_picture(picture(210))
    assert (pixel(canvas, 20, 10), canvas.view.m11()) == ((48, 70), 4)
    for factor, zoom in [(100, 12), (1e-9, 0.01)]:
        canvas.zoom(factor)
        assert canvas.view.m11() == pytest.approx(zoom)
    canvas.show_picture(picture(400))
    assert canvas.view.m11() == 1


def test_the_keys_step_through_the_tags_click_pan_and_zoom(canvas):
    clicked = []
    canvas.clicked.connect(clicked.append)
    for key in (Key.Key_Right, Key.Key_Down, Key.Key_Right, Key.Key_Right, Key.Key_Left, Key.Key_Up):
        press(canvas, key, Key.Key_Space)
    assert [tag.source for tag in clicked] == [0, 1, 2, 0, 2, 1]
    for key in (Key.Key_Left, Key.Key_Down):
        QTest.keyClick(canvas, key, Qt.KeyboardModifier.ShiftModifier)
    assert pixel(canvas, 0, 0) == (48, 10)
    press(canvas, Key.Key_0, Key.Key_Equal, Key.Key_Plus, Key.Key_Minus)
    assert (canvas.view.m11(), *pixel(canvas, 100, 50)) == pytest.approx((2.5, 208, 150))


def test_a_drag_pans_and_is_no_click_and_a_double_click_on_nothing_fits(canvas):
    clicked = []
    canvas.clicked.connect(clicked.append)
    QTest.mousePress(canvas, LEFT, PLAIN, QPoint(48, 70))
    for point in (QPoint(60, 75), QPoint(78, 80)):
        move(canvas, point, LEFT)
    QTest.mouseRelease(canvas, LEFT, PLAIN, QPoint(78, 80))
    assert (pixel(canvas, 20, 10), clicked) == ((78, 80), [])
    QTest.mouseClick(canvas, LEFT, PLAIN, QPoint(78, 80))
    QTest.mouseDClick(canvas, LEFT, PLAIN, QPoint(200, 20))
    assert (pixel(canvas, 20, 10), clicked) == ((48, 70), TAGS[:1])


def test_a_hidden_state_is_revealed_and_the_minimap_pans_to_what_it_shows(canvas):
    canvas.zoom(4)
    canvas.reveal(1)
    assert pixel(canvas, 100, 50) == (208, 150)
    canvas.reveal(2)
    assert pixel(canvas, 180, 70) == (208, 150)
    minimap = canvas.minimap
    assert minimap.bottomRight().toTuple() == pytest.approx((408, 292))
    spot = minimap.topLeft() + QPointF(minimap.width() / 4, minimap.height() * 0.8)
    QTest.mouseClick(canvas, LEFT, PLAIN, spot.toPoint())
    assert pixel(canvas, 50, 80) == pytest.approx((208, 150), abs=8)


def test_the_enlargement_under_the_pointer_replaces_that_of_its_own_group():
    left, right, new = (Node(i, 0, 1, 1, group=group) for i, group in enumerate("aba"))
    painter = Mock()
    paint_glows_and_enlargements(painter, [left, right], [left, right], [new])
    assert [(name, *arguments) for name, arguments, _ in painter.mock_calls] == [
        ("light", right),
        ("paint", right),
        ("paint", new),
    ]


@pytest.mark.parametrize("state", [QRectF(20, 5, 10, 10), QRectF(370, 285, 10, 10)])
def test_the_lens_stays_in_the_canvas_and_beside_its_state(theme, state):
    painter = Mock()
    room = QRectF(0, 0, 400, 300)
    paint_lens(painter, theme, Drawing(60, 40, ()), state, room, 2)
    card = painter.drawRoundedRect.call_args.args[0]
    assert room.contains(card) and not card.intersects(state) and card.size().toTuple() == (134, 94)
    paint_minimap(painter, theme, room, QImage(4, 3, QImage.Format.Format_RGB32), QRectF(-10, 20, 50, 60))
    painter.drawRect.assert_called_once_with(QRectF(0, 20, 40, 60))


def test_a_plot_draws_its_data_where_its_axes_say_and_drops_those_of_the_last_chart(plot):
    def drawn():
        items = [item for item in plot.box.allChildren() if hasattr(item, "getData")]
        return [np.array(item.getData()).tolist() for item in sorted(items, key=lambda item: item.zValue())]

    stems = [[12, 12, 20, 20, 28, 28], [-2, 0, -2, 1, -2, 3]]
    assert drawn() == [stems, [[11, 19, 22], [3, 2, 2]], [[12, 20, 28], [0, 1, 3]]]
    plot.show_chart(chart(marks("a", [15], [2])))
    assert drawn() == [[[15], [2]]]
    x, y = ChartShapes(plot.chart, plot.arrangement).place(28, 3)
    assert plot.box.mapViewToScene(QPointF(28, 3)).toTuple() == pytest.approx((EASY_ZOOM * x, EASY_ZOOM * y), abs=1)


def test_the_arrows_walk_the_crosshair_past_empty_series_and_enter_follows_its_link(plot):
    followed = []
    plot.link_clicked.connect(followed.append)
    readings = []
    for key in (Key.Key_Right, Key.Key_Right, Key.Key_Down, Key.Key_Left, Key.Key_Up, Key.Key_Left):
        press(plot, key, Key.Key_Enter)
        readings.append(plot.accessibleDescription())
    points = [(12, "a", 0), (20, "a", 1), (19, "b", 2), (11, "b", 3), (12, "a", 0), (28, "a", 3)]
    assert readings == [f"time = {x}; {name}:  {y}" for x, name, y in points]
    assert [x for _, x in followed] == [12, 20, 12, 28]


def test_only_a_click_near_a_point_follows_its_link_and_the_crosshair_passes_through_it(plot, theme):
    followed = []
    plot.link_clicked.connect(followed.append)
    at = plot.box.mapViewToScene(QPointF(20, 1)).toPoint()
    for offset in (QPoint(30, 0), QPoint(8, 8)):
        QTest.mouseClick(plot.viewport(), LEFT, PLAIN, at + offset)
    assert followed == [("link", 20)]
    image = plot.grab().toImage()
    across = {image.pixelColor(at + QPoint(-30, shift)).name() for shift in (-1, 0, 1)}
    upwards = {image.pixelColor(at + QPoint(shift, -20)).name() for shift in (-1, 0, 1)}
    assert theme.palette.colour("accent", 0.55) in across & upwards


def test_a_plot_keeps_its_zoom_only_while_data_are_in_sight(plot):
    press(plot, Key.Key_Plus)
    plot.show_chart(plot.chart)
    assert np.ravel(plot.box.viewRange()) == pytest.approx([12, 28, -0.5, 3.5]) and plot.reset.isVisible()
    plot.show_chart(replace(plot.chart, series=(marks("a", [11], [0]),)))
    assert plot.box.viewRange() == [[10, 30], [-1, 4]] and not plot.reset.isVisible()
    press(plot, Key.Key_Minus)
    assert plot.box.viewRange()[0] == pytest.approx([7.5, 32.5])
    plot.zoom(1e9)
    assert plot.box.viewRange() == [[10, 30], [-1, 4]]
