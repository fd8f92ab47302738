"""The figure editor without a window: its keys, its drags, and the inspector's settings."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest

from tests.gui.bench import Bench, choose, type_over
from tests.gui.driver import LEFT, Driver
from trellisgui.graphics.edits.edit import Edit
from trellisgui.gui.figure_editor.editor import FigureEditor
from trellisgui.gui.figure_editor.inspector import Inspector
from trellisgui.views.catalogue import KINDS

LABEL = "code/branch/0/0/label"
Key = Qt.Key


def editing(qtbot, view, part):
    bench = Bench(qtbot)
    editor = bench.show(FigureEditor(bench.context, KINDS[view]))
    editor.show_view(KINDS[view])
    bench.rest()
    editor.canvas.pick(part)
    return bench, editor


def test_the_keys_walk_move_rewrite_and_hide(qtbot):
    bench, editor = editing(qtbot, "trellis", None)
    canvas = editor.canvas
    parts = canvas.editable.parts()
    for key, index in ((Key.Key_Left, 0), (Key.Key_Up, -1), (Key.Key_Right, 0), (Key.Key_Down, 1)):
        QTest.keyClick(canvas, key)
        assert canvas.part == parts[index]
    canvas.pick(LABEL)
    for key in (Key.Key_Right, Key.Key_Right, Key.Key_Up):
        QTest.keyClick(canvas, key, Qt.KeyboardModifier.ShiftModifier)
    for text, last_key in (("kept", Key.Key_Return), ("dropped", Key.Key_Escape)):
        QTest.keyClick(canvas, Key.Key_Return)
        assert canvas.box.text() == "00" and canvas.box.isVisible()
        type_over(canvas.box, text)
        QTest.keyClick(canvas.box, last_key)
    QTest.keyClick(canvas, Key.Key_Delete)
    assert bench.document.edits == (Edit("trellis", LABEL, "kept", hidden=True, dx=4, dy=-2),)
    canvas.pick(None)
    assert (editor.hidden.itemText(1), editor.inspector.isVisible()) == ("code branch 0 0 label", False)
    editor.reset.click()
    assert bench.document.edits == ()


@pytest.mark.parametrize(("pixels", "is_moved"), [(QPoint(30, -12), True), (QPoint(2, 1), False)])
def test_a_drag_is_measured_in_points_and_a_tremor_is_none(qtbot, pixels, is_moved):
    bench, editor = editing(qtbot, "trellis", None)
    canvas = editor.canvas
    (shape,) = canvas.editable.shapes_of(LABEL)
    left, top, right, bottom = shape.bounds
    start = canvas.view.map(QPointF(left + right, top + bottom) / 2).toPoint()
    QTest.mousePress(canvas, LEFT, pos=start)
    Driver.move(None, canvas, start + pixels, LEFT)
    QTest.mouseRelease(canvas, LEFT, pos=start + pixels)
    edit = bench.document.edit_of("trellis", LABEL)
    expected = (QPointF(pixels) / canvas.view.m11()).toTuple() if is_moved else (0, 0)
    assert canvas.part == LABEL and (edit.dx, edit.dy) == pytest.approx(expected, abs=0.1)


def test_the_inspector_stores_and_shows_the_settings_that_apply(qtbot):
    bench, editor = editing(qtbot, "trellis", "code/branch/1/0")
    inspector = editor.inspector
    controls = {"text": inspector.text, **inspector.choices, **inspector.boxes, "size": inspector.percent}
    assert {name for name, control in controls.items() if control.isVisible()} == {"colour", "dash", "hidden", "size"}
    choose(inspector.choices["colour"], "green")
    choose(inspector.choices["dash"], "0")
    inspector.percent.setValue(150)
    assert bench.document.edits == (Edit("trellis", "code/branch/1/0", colour="green", dash=0, size=1.5),)
    for part, shown in ((LABEL, ("As it is", 100, "00")), ("code/branch/1/0", ("Solid", 150, ""))):
        editor.canvas.pick(part)
        assert (inspector.choices["dash"].currentText(), inspector.percent.value(), inspector.text.text()) == shown
    inspector.reset.click()
    assert bench.document.edits == ()
    inspector.note.click()
    assert [(edit.is_note, edit.anchor.partition("#")[0]) for edit in bench.document.edits] == [
        (True, "code/branch/1/0")
    ]


@pytest.mark.parametrize(
    ("text", "changes"),
    [
        ("1e-6", [{"high": 1e-6}]),
        (" 2,5 ", [{"high": 2.5}]),
        ("0,001", [{"high": 0.001}]),
        ("−1,25", [{"high": -1.25}]),
        ("1,0005", [{"high": 1.0005}]),
        ("1000,125", [{"high": 1000.125}]),
        ("1.000", [{"high": 1}]),
        ("", [{"high": None}]),
        *((text, []) for text in ("x", "nan", "-1e301", "1,000", "−250,000", "1,000,000", "1,000.5")),
    ],
)
def test_the_end_of_an_axis_is_a_finite_number_or_automatic(qtbot, text, changes):
    bench = Bench(qtbot)
    inspector, reported = bench.show(Inspector(bench.theme)), []
    inspector.changed.connect(reported.append)
    field = inspector.ends["high"]
    field.setText(text)
    field.setModified(True)
    for _ in range(2):
        field.editingFinished.emit()
    assert (reported, bool(field.property("faulty"))) == (changes, not changes)
    assert inspector.fault.isVisible() == (not changes)
    assert ("thousands" in inspector.fault.text()) == (not changes and "," in text)


def test_the_editor_follows_the_page_and_drops_a_part_that_is_no_longer_drawn(qtbot):
    bench, editor = editing(qtbot, "trellis", LABEL)
    inspector = editor.inspector
    bench.store.changed.connect(lambda: editor.show_view(KINDS["trellis"]))
    first = editor.canvas.editable
    bench.set(replace(bench.document, figure=replace(bench.document.figure, width=5)))
    assert editor.canvas.editable is not first
    for colour, stored in (("green", "green"), ("", None), ("blue", "blue")):
        choose(inspector.choices["colour"], colour)
        assert bench.document.edit_of("trellis", LABEL).colour == stored
    assert not editor.hidden.isVisible()
    bench.store.set(bench.document.with_edit(Edit("trellis", LABEL, "", hidden=True)))
    assert (inspector.text.text(), inspector.boxes["hidden"].isChecked()) == ("", True)
    bench.rest()
    assert (editor.canvas.part, editor.hidden.isVisible()) == (None, True)


def test_a_cancelled_figure_says_so(qtbot):
    bench = Bench(qtbot)
    editor = bench.show(FigureEditor(bench.context, KINDS["trellis"]))
    editor.show_view(KINDS["trellis"])
    bench.jobs.cancel()
    assert editor.warning.text() == "Cancelled. Press Done and then Edit to draw the figure again."
