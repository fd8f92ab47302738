"""The body of a pane shows just the parts that its sheet has and the user wants."""

from dataclasses import replace
from unittest.mock import Mock

from tests.graphics.charts.small_charts import chart, marks
from trellisgui.graphics.shapes.drawing import Drawing, Node
from trellisgui.graphics.sheet import Note, Sheet
from trellisgui.graphics.table import Column, Table
from trellisgui.graphics.text.rich import plain
from trellisgui.gui.panes.body import Body
from trellisgui.gui.panes.sheet_builder import indexed
from trellisgui.views.catalogue import KINDS


def test_a_body_shows_arranges_and_zooms_the_parts_of_its_sheet(user, qtbot):
    body = Body(user.window.context, has_results=True)
    qtbot.addWidget(body)
    body.resize(900, 400)
    body.show()

    def parts(sheet=None):
        if sheet:
            body.show_sheet(indexed(sheet), KINDS["enumerator"])
        return [name for name in ("table", "canvas", "aside", "plot", "prose") if getattr(body, name).isVisible()]

    drawing = Drawing(100, 100, (Node(5, 5, 2, 2),))
    both = Sheet(chart(marks("a")), Table((Column(plain("w")),), [(1,)]))
    assert parts(Sheet(notes=(Note(plain("Nothing.")),))) == ["prose"] and body.prose.toPlainText() == "Nothing."
    assert parts(Sheet(table=both.table, notes=(Note(plain("Title"), "heading"),))) == ["table", "prose"]
    assert parts(Sheet(drawing, aside=drawing)) == ["canvas", "aside"]
    assert body.aside.x() >= body.canvas.width() > 2 * body.aside.width() > 500
    assert parts(both) == ["table", "plot"] and body.plot.x() > 0 and body.plot.width() >= 500
    body.zoom(2)
    assert body.plot.box.viewRange()[0] == [15, 25]
    body.zoom(None)
    assert body.plot.box.viewRange()[0] == [10, 30]
    body.resize(400, 600)
    assert body.plot.x() == 0 and abs(body.table.height() - 240) < 3

    table_switch, plot_switch = body.switches.table, body.switches.plot
    table_switch.setChecked(False)
    assert parts() == ["plot"]
    plot_switch.setChecked(False)
    assert parts() == ["table"] and table_switch.isChecked()
    assert parts(replace(both, table=None)) == ["plot"]
    plot_switch.setChecked(True)
    assert parts(both) == ["table", "plot"]

    link = Mock(follow=Mock(return_value=user.document))
    for body.is_current, x in [(False, 3), (True, 5)]:  # a click on a sheet that is out of date does nothing
        body.plot.link_clicked.emit((link, x))
    link.follow.assert_called_once_with(user.document, 5)


def test_the_plot_of_error_rates_has_all_the_room_until_its_table_is_asked_for(user):
    body = user.result
    unfold = body.switches.unfold
    assert (body.table.isVisible(), unfold.isVisible()) == (True, False)
    user.view("bounds")
    assert (body.table.isVisible(), unfold.isVisible(), body.plot.width()) == (False, True, body.width())
    unfold.click()
    assert body.table.isVisible() and user.rows()[0][:2] == ["0", "> 1"]
    unfold.click()
    assert user.view("enumerator").result.table.isVisible()
