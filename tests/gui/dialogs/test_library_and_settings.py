"""Ticks in the library, and settings of a figure that act on more than their own field."""

from PySide6.QtCore import Qt

from tests.gui.bench import Bench, choose, heard
from tests.gui.dialogs.test_dialogs_alone import row_of
from tests.views.documents import document
from trellisgui import parse_code
from trellisgui.graphics.edits.edit import Edit
from trellisgui.gui.dialogs.figure_form import FigureForm
from trellisgui.gui.dialogs.library import LibraryDialog


def test_ticks_outlast_a_search_and_can_be_taken_back(qtbot):
    bench = Bench(qtbot, document("(13, 17)"))
    replaced = heard(bench.store.replacing)
    dialog = LibraryDialog(bench.window, bench.store)
    for name in ("lte", "gsm"):
        dialog.search.setText(name)
        row_of(dialog, name).setCheckState(0, Qt.CheckState.Checked)
    dialog.tree.itemDoubleClicked.emit(row_of(dialog, "gsm"), 0)
    assert not bench.store.can_undo
    dialog.search.setText("lte")
    assert row_of(dialog, "lte").checkState(0) == Qt.CheckState.Checked
    row_of(dialog, "lte").setCheckState(0, Qt.CheckState.Unchecked)
    dialog.accept()
    assert ([listed.code for listed in bench.document.codes], replaced) == ([parse_code("gsm")], [document("(13, 17)")])


def test_a_chosen_legend_or_height_overrides_the_one_set_before(qtbot):
    first = document(figure={"height": 3, "rows": "2-4"}).with_edit(Edit("spectrum", "legend", dx=5))
    bench = Bench(qtbot, first)
    form = bench.show(FigureForm(bench.store))
    form.show_settings("spectrum", {"height", "legend", "rows"})
    assert (form.table_ranges["rows"].text(), form.lengths["height"].value()) == ("2-4", 3)
    choose(form.combos["legend"], form.combos["legend"].itemData(2))
    form.lengths["height"].setValue(0)
    assert (bench.document.edits, bench.document.figure.height) == ((), None)
