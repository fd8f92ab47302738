"""What a canvas, a plot and a table keep in sight, and what they forget when their content changes."""

from unittest.mock import Mock

import pytest
from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, QPoint, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.graphics.charts.small_charts import chart, marks
from tests.gui.bench import Bench, heard
from tests.gui.driver import LEFT, Driver, wait_until
from trellisgui.graphics.shapes.drawing import Drawing, Node, Tag
from trellisgui.graphics.sheet import Sheet
from trellisgui.graphics.table import Column, Table
from trellisgui.graphics.text.rich import plain
from trellisgui.gui.panes.sheet_builder import indexed
from trellisgui.gui.rendering.canvas import Canvas
from trellisgui.gui.rendering.plot import Plot
from trellisgui.gui.rendering.plot_frame import _start_beside
from trellisgui.gui.rendering.table import TableView

STATE = Tag("state", "", source=1)


def picture(width, height, *shapes):
    return indexed(Sheet(Drawing(width, height, shapes or (Node(20, 10, 10, 10, fill="blue", tag=STATE),)))).picture


@pytest.fixture
def bench(qtbot):
    return Bench(qtbot)


@pytest.fixture
def canvas(bench):
    """Give a canvas that has 400 × 300 pixels inside its margins."""
    bench.window.resize(416, 308)
    return bench.show(Canvas(bench.theme, "Diagram"))


def test_a_drawing_is_fitted_by_its_tighter_side_unless_the_user_zoomed_one_of_like_width(canvas):
    for size, zoom in (((200, 100), 2), ((200, 200), 1.5), ((30, 20), 3.4), ((400, 100), 1)):
        canvas.show_picture(picture(*size))
        assert canvas.view.m11() == zoom
    canvas.wheelEvent(Mock(angleDelta=lambda: QPoint(0, 120), position=QPointF))
    canvas.show_picture(picture(370, 100))
    assert canvas.view.m11() == pytest.approx(1.0018**120)
    canvas.show_picture(picture(200, 100))
    assert canvas.view.m11() == 2


def test_shapes_that_pass_the_edges_are_painted_and_later_ones_lie_on_top(canvas, bench):
    canvas.show_picture(picture(200, 100, Node(100, 50, 200, 100, fill="blue"), Node(100, 50, 10, 10, fill="green")))
    canvas.zoom(4)
    wait_until(lambda: not canvas.is_painting)
    image = canvas.grab().toImage()
    colours = [image.pixelColor(*pixel).name() for pixel in ((5, 5), (208, 154))]
    assert colours == [bench.theme.palette.colour(ink) for ink in ("blue", "green")]


def test_the_pointer_reaches_six_pixels_and_a_glow_ends_with_its_picture(canvas):
    canvas.show_picture(picture(200, 100))
    hovered = heard(canvas.hovered)
    edge = canvas.view.map(QPointF(25, 10))
    for pixels, tags in ((9, []), (5, [STATE])):
        Driver.move(None, canvas, edge + QPointF(pixels, 0))
        assert hovered == tags
    QApplication.sendEvent(canvas, QEvent(QEvent.Type.Leave))
    assert hovered == [STATE, None]
    canvas.light(STATE)
    assert canvas.lit == [0]
    canvas.show_picture(picture(200, 100))
    assert canvas.lit == []


def test_a_plot_finds_the_point_that_is_nearest_in_pixels_even_on_its_frame(bench):
    plot = Plot(bench.theme)
    plot.resize(500, 300)
    plot.show()
    plot.show_chart(chart(marks("a", [10, 20, 21], [0, 1, 2], link="link")))
    followed = heard(plot.link_clicked)

    def pixel(x, y):
        return plot.box.mapViewToScene(QPointF(x, y)).toPoint()

    QTest.mouseClick(plot.viewport(), LEFT, pos=pixel(10.2, 0))
    QTest.mousePress(plot.viewport(), LEFT, pos=pixel(25, 1))
    QTest.mouseRelease(plot.viewport(), LEFT, pos=pixel(20, 1))  # a drag that ends on a point is no click
    assert [x for _, x in followed] == [10]
    Driver.move(None, plot.viewport(), pixel(20.1, 1.7))
    assert plot.point == (0, 2)
    plot.show_chart(chart(marks("a", [15], [2])))
    assert plot.point is None
    for hollow, brush in ((True, Qt.BrushStyle.NoBrush), (False, Qt.BrushStyle.SolidPattern)):
        assert plot._marks(marks("a", hollow=hollow))["brush"].style() == brush
    plot.hide()  # pyqtgraph's own `close` destroys its items while Qt still sends events
    plot.deleteLater()
    wait_until(lambda: True)


@pytest.mark.parametrize(("position", "start"), [(10, 15), (64, 69), (66, 31)])
def test_the_crosshairs_card_changes_sides_before_it_would_leave_the_frame(position, start):
    assert _start_beside(position, gap=5, length=30, limit=100) == start


def test_a_sorted_table_scrolls_to_the_chosen_row_gives_whole_blocks_and_can_be_unsorted(bench):
    view = bench.show(TableView(bench.theme))
    columns = tuple(Column(plain(title)) for title in "abc")
    rows = [(i, -i, 2 * i) for i in range(200)]
    view.show_table(Table(columns, rows))
    view.sortByColumn(1, Qt.SortOrder.AscendingOrder)
    view.show_table(Table(columns, rows, chosen=frozenset({3})))
    assert view.viewport().rect().contains(view.visualRect(view.rows.index(196, 0)))
    block = QItemSelection(view.rows.index(0, 1), view.rows.index(199, 2))
    view.selectionModel().select(block, QItemSelectionModel.SelectionFlag.Select)
    part, is_all = view.selected()
    assert (part.rows, is_all) == ([row[1:] for row in reversed(rows)], False)
    view.rows.sort(-1)
    assert view.rows.order == list(range(200))
