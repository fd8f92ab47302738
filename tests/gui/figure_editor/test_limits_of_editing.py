"""What the figure editor refuses, forgets, and keeps apart."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.gui.bench import heard, type_over
from tests.gui.figure_editor.test_editing_alone import LABEL, editing
from trellisgui.views.catalogue import KINDS


def test_an_axis_is_neither_moved_nor_hidden_and_its_title_shows_its_range(qtbot):
    bench, editor = editing(qtbot, "spectrum", "axis/x")
    bench.store.changed.connect(lambda: editor.show_view(KINDS["spectrum"]))
    dragged = heard(editor.canvas.dragged)
    QTest.keyClick(editor.canvas, Qt.Key.Key_Right, Qt.KeyboardModifier.ShiftModifier)
    QTest.keyClick(editor.canvas, Qt.Key.Key_Delete)
    assert (dragged, bench.document.edits) == ([], ())

    field = editor.inspector.ends["high"]
    field.hasFocus = lambda: True
    type_over(field, "12")
    field.editingFinished.emit()
    editor.canvas.pick("axis/x/label")
    assert field.text() == "12"
    type_over(field, "3")
    editor.show_view(KINDS["spectrum"])
    assert field.text() == "3"  # half typed
    editor.canvas.pick("axis/y")
    assert field.text() == ""


def test_quick_changes_undo_together_only_for_one_setting_of_one_part(qtbot):
    bench, editor = editing(qtbot, "trellis", LABEL)
    editor.inspector.text.textEdited.emit("a")
    earlier = [bench.document]
    for percent in (120, 150):
        editor.inspector.percent.setValue(percent)
    earlier.append(bench.document)
    editor.canvas.pick("code/branch/1/0")
    editor.inspector.percent.setValue(80)
    for expected in reversed(earlier):
        bench.store.undo()
        assert bench.document == expected


def test_another_view_drops_the_old_figure_at_once_and_a_cancelled_one_is_tried_again(qtbot):
    bench, editor = editing(qtbot, "trellis", LABEL)
    editor.show_view(KINDS["states"])
    assert (editor.canvas.editable, editor.canvas.part) == (None, None)
    bench.jobs.cancel()
    editor.show_view(KINDS["states"])
    bench.rest()
    assert editor.canvas.editable is not None and editor.warning.text() == ""
