import pytest
from PySide6.QtCore import QPoint, QPointF, QRect, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QAbstractSpinBox, QApplication, QComboBox, QDialog, QTabBar, QToolTip

from tests.gui.driver import wait_until
from tests.views.documents import document
from trellisgui.cli.main import main
from trellisgui.document.comparing import with_library_codes
from trellisgui.graphics.sheet import Sheet
from trellisgui.graphics.table import Column, Table
from trellisgui.graphics.text.rich import plain
from trellisgui.gui.widgets.focus import Ring
from trellisgui.views import catalogue as kinds
from trellisgui.views.common.declaration import Kind
from trellisgui.views.common.inputs import Input
from trellisgui.views.common.links import WordsOfWeight
from trellisgui.views.common.options import Option

SIX = with_library_codes(document(), ["forney-1", "best-1/2-m3", "gsm", "802.11-3/4", "lte", "lte-turbo"], True)


def assert_nothing_is_clipped(top):
    for kind in (QAbstractButton, QComboBox, QAbstractSpinBox, QTabBar):
        for control in top.findChildren(kind):
            if control.isVisible() and control.window() is top:
                left = control.mapTo(top, QPoint()).x()
                assert control.parentWidget().rect().contains(control.geometry()), control.accessibleName()
                assert 0 <= left <= top.width() - control.width(), control.accessibleName()
                least = control.sizeHint().width() if kind in (QAbstractButton, QTabBar) else 40
                assert control.width() >= min(least, control.maximumWidth()), control.accessibleName()


def test_figures_and_tables_get_two_thirds_of_the_window(user):
    assert sum(pane.body.width() * pane.body.height() for pane in user.window.panes) >= 2 / 3 * 1280 * 720


def test_six_codes_fit_a_small_window(start):
    user = start(SIX, size=(1024, 640))
    for name, kind in kinds.KINDS.items():
        user.view(name)
        assert user.window.size().toTuple() == (1024, 640)
        assert_nothing_is_clipped(user.window)
        if name == "capture":  # it takes the room of both panes, which the next view gives back
            assert user.window.results.isHidden()
            user.view("trellis")
            continue
        assert all(pane.header.tabs.isVisible() for pane in user.window.panes), name
        if name in ("enumerator", "spectrum", "bounds"):
            frame = user.result.plot.box.geometry()
            assert frame.width() >= 400 and frame.height() >= 200, name
        elif kind.figure == "chart":
            assert user.result.plot.width() >= 400 and user.result.plot.height() >= 200, name
    assert_nothing_is_clipped(user.more().command("Panes side by side").window)
    for command in ("Library", "Export", "Manual"):
        (dialog,) = [each for each in user.command(command).window.findChildren(QDialog) if each.isVisible()]
        assert QRect(0, 0, 1024, 620).contains(dialog.rect()), command
        assert_nothing_is_clipped(dialog)
        dialog.close()


@pytest.mark.parametrize("text", ["forney-1", "lte"])
def test_an_enlarged_unrolled_trellis_fills_its_pane(start, text):
    user = start(document(text, 40, diagram="unrolled"))
    canvas = user.click(user.window.diagrams.header.enlarge).diagram.canvas
    drawn = canvas.view.mapRect(QRect(0, 0, int(canvas.picture.drawing.width), int(canvas.picture.drawing.height)))
    assert drawn.width() > 0.9 * canvas.width() and drawn.height() > (0.85 if text == "lte" else 0.5) * canvas.height()


def test_the_arrangement_is_remembered(start):
    first = start().command("Panes side by side").command("Sidebar").command("Show the table")
    first.window.close()
    second = start()
    window = second.window
    assert window.results.x() > window.diagrams.x() and not window.sidebar.isVisible()
    assert second.result.plot.isVisible() and not second.result.table.isVisible()
    assert second.command("Show the plot").result.table.isVisible() and not second.result.plot.isVisible()
    assert second.command("Type a code").window.editor.entry.box.isVisible()


def test_only_the_first_start_offers_its_tasks(start):
    first = start()
    first.click(first.window.sidebar.welcome.buttons["Follow the paper"])
    assert "MacWilliams Identities for Terminated Convolutional Codes" in first.window.tour.source.text()
    first.window.close()
    second = start()
    assert not second.window.sidebar.welcome.isVisible()
    assert second.command("Where to start").window.sidebar.welcome.isVisible()


def test_a_term_explains_itself(user):
    notes = user.window.results.notes
    assert "href='term:tail-biting'" in notes.text()
    notes.linkHovered.emit("term:tail-biting")
    assert "must end in the same one" in QToolTip.text()


def test_tab_reaches_every_control_and_the_focus_shows(user):
    window = user.add("(13, 17)").more().click_cell("5", 1).window
    window.activateWindow()
    user.rest()
    reached = set()
    for _ in range(120):
        QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Tab)
        reached.add(focus := QApplication.focusWidget())
        assert window.findChild(Ring, "focus").target is focus
    controls = [
        w for kind in (QAbstractButton, QComboBox, QAbstractSpinBox, QTabBar) for w in window.findChildren(kind)
    ]
    wanted = {w for w in controls if w.isVisible() and w.isEnabled()} | {
        user.diagram.canvas,
        user.result.plot,
        user.result.table,
    }
    assert [w.accessibleName() for w in wanted - reached] == []


def test_a_view_declared_in_figures_gets_its_tab_control_link_and_flag(start, monkeypatch, tmp_path):
    last = Option("last_weight", "Up to", "The last row", range(1, 20), 3)

    def build(made, _page, _work):
        column = Column(plain("w"), link=WordsOfWeight(0, False))
        return Sheet(table=Table((column,), [(w,) for w in range(last.of(made) + 1)]))

    kind = Kind("weights", "result", "New", "Weights", "A list", build, Input.NONE, (last,), figure=None)
    monkeypatch.setitem(kinds.KINDS, "weights", kind)
    user = start().tab("New")
    user.option(user.window.results, "last_weight", 6).click_cell("6", 0)
    assert "Codeword 1 of 32 with weight 6" in user.notes(user.window.diagrams)
    assert main(["figure", "weights", "5,7", "--last-weight", "1", "-o", str(tmp_path / "a.csv")]) == 0
    assert (tmp_path / "a.csv").read_text() == "w\n0\n1\n"


def test_a_plot_paints_its_new_axes_and_a_chosen_cell_keeps_its_number(start):
    """pyqtgraph keeps a view's background, where the axes are, unless it is told not to."""
    moved, fresh = start(document("forney-1", 4)), start(document("forney-1", 8))
    moved.result.plot.grab()
    moved.window.editor.block.sections.setValue(8)
    assert moved.rest().result.plot.size() == fresh.result.plot.size()
    assert moved.result.plot.grab().toImage() == fresh.result.plot.grab().toImage()
    table = fresh.result.table
    table.selectAll()
    cell = table.viewport().grab(table.visualRect(table.rows.index(1, 1))).toImage()
    assert min(cell.pixelColor(x, y).lightness() for x in range(cell.width()) for y in range(cell.height())) < 100


def test_a_state_of_a_large_trellis_comes_forward_and_the_minimap_pans(start):
    user = start(document("ccsds", section_form="whole", side="code"))
    canvas = user.diagram.canvas
    user.hover(canvas, kind="state", source=9)
    wait_until(lambda: canvas.lens)
    assert {shape.tag.source for shape in canvas.lens.shapes if shape.tag and shape.tag.kind == "state"} == {
        9,
        4,
        36,
        18,
        19,
    }
    assert canvas.minimap is None
    canvas.zoom(6)
    before = canvas.view.dy()
    user.rest().click(canvas, (canvas.minimap.topLeft() + QPointF(1, 2)).toPoint())
    assert canvas.view.dy() > before + 100 and user.document.selection.kind == "none"


def test_a_kept_path_stays_beside_the_next(start):
    user = start(document("forney-1", 8, "subcode")).click_cell("5", 1).command("Keep this path").click_cell("6", 1)
    assert "path 1, weight 5" in user.labels() and "path 2, weight 6" in user.labels()
