"""A new table keeps the reader's place, and dashes, dividing lines and enlargements are painted where they belong."""

from dataclasses import replace

from PySide6.QtCore import Qt

from tests.graphics.charts.small_charts import line
from tests.gui.bench import Bench
from tests.gui.driver import wait_until
from tests.gui.rendering.test_what_is_in_sight import picture
from trellisgui.graphics.shapes.drawing import Node
from trellisgui.graphics.table import Column, Table
from trellisgui.graphics.text.rich import plain
from trellisgui.gui.rendering.canvas import Canvas
from trellisgui.gui.rendering.plot import Plot
from trellisgui.gui.rendering.table import TableView
from trellisgui.views.trellises.section_texture import ENLARGED

TABLE = Table((Column(plain("w")),), [(i,) for i in range(200)])


def test_a_table_keeps_its_place_only_under_the_same_titles(qtbot):
    bench = Bench(qtbot)
    view = bench.show(TableView(bench.theme))
    view.show_table(TABLE)
    bench.rest()
    view.verticalScrollBar().setValue(50)
    for table, place in ((replace(TABLE, rows=TABLE.rows[1:]), 50), (replace(TABLE, columns=(Column(plain("N")),)), 0)):
        view.show_table(table)
        bench.rest()
        assert view.verticalScrollBar().value() == place


def test_the_dividing_line_goes_once_sorting_moves_its_row(qtbot):
    bench = Bench(qtbot)
    view = bench.show(TableView(bench.theme))

    def painted(boundary):
        view.show_table(replace(TABLE, rows=TABLE.rows[:4], boundary=boundary))
        return view.viewport().grab().toImage()

    assert painted(1) != painted(None)
    view.sortByColumn(0, Qt.SortOrder.DescendingOrder)
    assert painted(1) == painted(None)


def test_a_curve_has_its_dashes(qtbot):
    plot = Plot(Bench(qtbot).theme)
    assert [plot._pen(line("a", dash=dash)).style() == Qt.PenStyle.SolidLine for dash in (0, 1)] == [True, False]
    plot.deleteLater()
    wait_until(lambda: True)


def test_an_enlargement_that_comes_with_the_drawing_is_painted(qtbot):
    bench = Bench(qtbot)
    canvas = bench.show(Canvas(bench.theme, "Diagram"))
    canvas.show_picture(picture(200, 100, Node(100, 50, 20, 20, fill="green", group=ENLARGED)))
    wait_until(lambda: not canvas.is_painting)
    assert canvas.grab().toImage().pixelColor(canvas.rect().center()) == bench.theme.colour("green")
