"""The parts of the Export dialog, each alone."""

from PySide6.QtGui import QPixmap

from tests.gui.bench import Bench, heard
from trellisgui.gui.dialogs import export_preview
from trellisgui.gui.dialogs.export_formats import FormatChooser
from trellisgui.gui.dialogs.export_preview import Preview
from trellisgui.gui.dialogs.figure_form import FigureForm


def test_the_pager_stays_on_its_page_while_the_pages_are_as_many(qtbot, monkeypatch):
    drawn = []
    monkeypatch.setattr(export_preview, "_as_png", lambda page, _work: page)
    monkeypatch.setattr(export_preview, "_pixmap_of", lambda page: drawn.append(page) or QPixmap())
    bench = Bench(qtbot)
    preview = Preview(bench.jobs)
    bench.window.setCentralWidget(preview)
    pager = preview.pager

    def state():
        bench.rest()
        return drawn[-1], pager.back.isEnabled(), pager.forward.isEnabled(), pager.slider.isVisibleTo(pager)

    preview.show_pages("abc")
    pager.forward.click()
    assert state() == ("b", True, True, True)
    pager.slider.setValue(9)
    assert state() == ("c", True, False, True)
    preview.set_stale()
    assert not preview.isEnabled()
    for pages, expected in (("def", ("f", True, False, True)), ("ghij", ("g", False, True, True))):
        preview.show_pages(pages)
        assert state() == expected
    preview.show_pages("k")
    assert state() == ("k", False, False, False)
    preview.show_text("a table")
    assert preview.currentWidget() is preview.text
    preview.show_nothing()
    assert preview.currentWidget() is not preview.text and not preview.text.toPlainText()


def test_the_switch_shows_only_where_there_is_a_choice_and_only_the_user_chooses(qtbot):
    bench = Bench(qtbot)
    chooser = FormatChooser(bench.window)
    for control in (chooser.list, chooser.switch):
        control.setParent(bench.window)
    chosen = heard(chooser.chosen)
    chooser.offer(["pdf", "svg", "table.tex"], "Table")
    assert (chooser.key, chooser.switch.currentIndex(), chooser.switch.isHidden()) == ("table.tex", 1, False)
    chooser.switch.setCurrentIndex(0)
    assert (chooser.key, chooser.list.currentData()) == ("pdf", "pdf")
    chooser.offer(["table.tex", "table.csv"], "Table")
    assert (chooser.list.count(), chooser.switch.count(), chooser.switch.isHidden(), len(chosen)) == (2, 1, True, 1)


def test_the_fault_of_one_end_stays_while_another_is_put_right(qtbot):
    bench = Bench(qtbot)
    form = FigureForm(bench.store)
    bench.window.setCentralWidget(form)
    for name, text in (("x_min", "a"), ("y_max", "b"), ("y_max", "3")):
        form.limits[name].textEdited.emit(text)
    assert [name for name, field in form.limits.items() if field.property("faulty")] == ["x_min"]
    assert form.fault.text() and bench.document.figure.y_max == 3
    form.show_settings("spectrum", {"x_min"})
    assert not form.fault.text() and not form.limits["x_min"].property("faulty")
