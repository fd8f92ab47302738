import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QLineEdit,
    QPlainTextEdit,
    QSlider,
    QSpinBox,
    QTabBar,
    QTableView,
    QToolButton,
)

from trellisgui import parse_code
from trellisgui.gui.dialogs.library import LibraryDialog
from trellisgui.notation.writers import WRITERS


def cells(user):
    return [cell.text.text() for cell in user.window.editor.grid.cells.values()]


def click_tap(user, taps, index):
    user.click(taps, taps.cell(index).center().toPoint())


def test_it_opens_on_example_1(user):
    assert user.rows()[:3] == [["0", "1", "", "1"], ["5", "16", "1", "16"], ["6", "32", "2", "32"]]
    assert "MacWilliams identity holds" in user.notes()
    assert cells(user) == ["1+D²", "1+D+D²"]
    assert user.window.editor.facts.distance.text() == "Free distance 5 ↗"


def test_typing_nasas_code_shows_its_enumerator(user):
    user.enter("(1+D^2+D^3+D^5+D^6, 1+D+D^2+D^3+D^6)").type(user.window.editor.block.sections, "128")
    assert user.rows()[1] == ["10", "1408", "11", "1408"]
    user.choose(user.window.editor.block.termination, "subcode")
    assert user.window.editor.block.facts.text() == "256 bits, 122 information, 6 tail, rate\u00a00.4766"


def test_a_fault_is_marked_in_place_and_the_last_result_stays(user):
    before, entry = user.rows(), user.window.editor.entry
    user.enter("[1+D^2, 1+D+]")
    assert entry.fault.isVisible() and "A term is missing" in entry.fault.text()
    assert [selection.cursor.selectionStart() for selection in entry.box.extraSelections()] == [11]
    assert user.rows() == before
    user.type(user.window.editor.block.sections, "9")
    assert entry.box.toPlainText() == "[1+D^2, 1+D+]"
    user.command("Undo")
    assert (entry.box.toPlainText(), entry.fault.isVisible(), user.document.sections) == ("[1+D^2, 1+D+D^2]", False, 9)


@pytest.mark.parametrize("text", ["802.11-3/4", "1+D+D^3, 1+D^2+D^3", "23, 35, 37"])
def test_slow_typing_through_faulty_and_valid_text_keeps_its_order(user, text):
    box = user.enter("[").window.editor.entry.box
    box.selectAll()
    for key in text:
        QTest.keyClicks(box, key)
        user.rest()
    assert (box.toPlainText(), user.document.code) == (text, parse_code(text))


def test_ambiguous_bits_offer_their_readings(user):
    user.enter("110, 111")
    assert cells(user) == ["1+D²", "1+D+D²"]
    user.click(next(b for b in user.window.editor.entry.findChildren(QToolButton) if "D⁰ last" in b.text()))
    assert cells(user) == ["D+D²", "1+D+D²"]


def test_the_octal_convention_is_named_by_its_tools(user):
    octal = user.window.editor.octal
    user.enter("(13, 17)")
    user.window.editor.entry.verdict.linkActivated.emit("octal")
    assert octal.values.text() == "MATLAB, IT++: 13, 17\nkomm, CommPy: 15, 17\nleft-aligned tables: 54, 74"
    user.choose(octal.convention, "lsb")
    assert cells(user) == ["1+D+D³", "1+D+D²+D³"]


def test_taps_cells_and_shape_edit_the_code(user):
    grid = user.window.editor.grid
    click_tap(user, grid.cells[0, 1].taps, 1)
    assert user.window.editor.entry.box.toPlainText() == "[1+D^2, 1+D^2]"
    user.type(grid.cells[0, 1].text, "(1+D)/(1+D+D^2)")
    assert user.document.code == parse_code("[1+D^2, (1+D)/(1+D+D^2)]")
    for box in (grid.inputs, grid.outputs):
        QTest.keyClick(box, Qt.Key.Key_Up)
    assert (user.rest().document.code.k, user.document.code.n) == (2, 4)


def test_taps_cycle_in_a_larger_field(user):
    grid = user.window.editor.grid
    user.more().choose(grid.field, "3")
    for expected in ("2+D²", "D²", "1+D²"):
        click_tap(user, grid.cells[0, 0].taps, 0)
        assert cells(user)[0] == expected


def test_the_grid_may_pass_through_a_matrix_that_is_no_code(user):
    grid = user.window.editor.grid
    user.enter("[1, 1; 0, 1]")
    click_tap(user, grid.cells[1, 0].taps, 0)
    assert "Row 2 is a multiple" in grid.fault.text() and user.document.code == parse_code("[1, 1; 0, 1]")
    click_tap(user, grid.cells[1, 1].taps, 0)
    assert user.document.code == parse_code("[1, 1; 1, 0]") and not grid.fault.isVisible()


def test_puncturing_by_mouse(user):
    puncturing = user.enter("133, 171").more().window.editor.puncturing
    puncturing.period.setValue(3)
    click_tap(user.rest(), puncturing.rows[0], 2)
    click_tap(user, puncturing.rows[1], 1)
    assert user.document.code == parse_code("802.11-3/4")
    assert user.document.listed.text == "133, 171\npuncture: 110;101"
    assert user.tab("Distances").rows()[0][:3] == ["5", "8", "42"]


def test_a_catastrophic_encoder_is_explained_and_mended(user):
    facts = user.enter("(11, 17)").type(user.window.editor.block.sections, "8").window.editor.facts
    assert "every entry has the factor 1+D" in facts.verdict.text() and "(16, 8, 4)" in user.notes()
    assert user.click(facts.loop).path() == [(7, 7)] and "(16, 8, 4)" in user.notes()
    user.click(facts.as_entered, facts.as_entered.rect().center() / 2)
    assert "(16, 7, 4)" in user.notes() and "identity holds" in user.notes()
    user.click(facts.take)
    assert cells(user) == ["1+D+D²", "1+D²"] and not facts.verdict.isVisible()


@pytest.mark.parametrize(
    ("command", "expected"),
    [("dual", "[1+D+D^2+D^3, 1+D+D^3]"), ("systematic form", "(1, 17/13)"), ("time reverse", "(15, 17)")],
)
def test_switching_and_undoing(user, command, expected):
    assert user.enter("(13, 17)").command(f"Switch to the {command}").document.code == parse_code(expected)
    assert user.command("Undo").window.editor.entry.box.toPlainText() == "(13, 17)"
    assert user.command("Redo").document.code == parse_code(expected)


def test_each_copy_pastes_back(user):
    code = user.enter("lte-turbo").document.code
    for notation in ("polynomials", "latex", "matlab", "komm", "commpy", "sionna", "fsm", "itpp", "aff3ct", "sage"):
        user.command(f"Copy code as {WRITERS[notation].title}").enter("(5, 7)").command("Paste a code")
        assert user.document.code == code, QApplication.clipboard().text()


def test_the_library_brings_termination_and_n(user):
    dialog = user.command("Library").window.findChild(LibraryDialog)
    user.type(dialog.search, "golay")
    QTest.keyClick(dialog.search, Qt.Key.Key_Return)
    assert "(24, 12, 8)" in user.rest().notes()


def test_every_control_has_an_accessible_name(user):
    user.add("802.11-3/4").more().click_cell("0", 1).command("Export")
    kinds = (QAbstractButton, QComboBox, QLineEdit, QSlider, QSpinBox, QTabBar, QTableView, QPlainTextEdit)
    controls = [widget for kind in kinds for widget in user.window.findChildren(kind) if widget.isVisible()]
    own = [widget for widget in controls if not widget.objectName().startswith("qt_")]
    assert len(own) > 30
    assert [w for w in own if not (w.accessibleName() or (isinstance(w, QAbstractButton) and w.text()))] == []


def test_a_double_click_opens_a_library_code(user):
    dialog = user.command("Library").window.findChild(LibraryDialog)
    user.type(dialog.search, "edge")
    assert "a length to start from" in dialog.about.text()
    place = dialog.tree.visualItemRect(dialog.tree.currentItem()).center()
    QTest.mouseClick(dialog.tree.viewport(), Qt.MouseButton.LeftButton, pos=place)
    QTest.mouseDClick(dialog.tree.viewport(), Qt.MouseButton.LeftButton, pos=place)
    assert user.rest().document.code == parse_code("edge")


def test_the_library_promises_the_n_that_a_comparison_keeps(user):
    dialog = user.add("13, 17").command("Library").window.findChild(LibraryDialog)
    user.type(dialog.search, "gsm")
    assert "N = 16" in dialog.about.text()
    user.type(dialog.search, "golay")  # it has four inputs
    assert "16 information symbols" in dialog.about.text()
    QTest.keyClick(dialog.search, Qt.Key.Key_Return)
    assert [listed.block.sections for listed in user.rest().document.codes] == [16, 4]


def test_a_wheel_that_passes_over_changes_nothing(user):
    before = user.add("13, 17").more().command("Export").document
    for kind in (QComboBox, QAbstractSpinBox, QSlider, QTabBar):
        for widget in [widget for widget in user.window.findChildren(kind) if widget.isVisible()]:
            for notch in (120, -120, -120):
                place, none = QPointF(widget.rect().center()), Qt.KeyboardModifier.NoModifier
                turn = QPoint(), QPoint(0, notch), Qt.MouseButton.NoButton, none, Qt.ScrollPhase.NoScrollPhase, False
                QApplication.sendEvent(widget, QWheelEvent(place, widget.mapToGlobal(place), *turn))
    assert user.rest().document == before


def test_the_heading_counts_the_states_that_are_drawn(user):
    facts = user.enter("[1+D^2, 1+D]").window.editor.facts
    assert "2 states" in facts.shape.text()
    user.click(facts.as_entered, facts.as_entered.rect().center() / 2)
    assert "4 states" in facts.shape.text() and "as entered" in facts.shape.text()


def test_a_pasted_pattern_punctures_the_code_and_a_crc_makes_its_own_room(user):
    block = user.enter("133, 171").window.editor.block
    user.type(block.sections, "16").click(block.crc.opener).type(block.crc.field, "0x11021")
    block.crc.field.editingFinished.emit()
    assert user.rest().document.sections == 32
    user.click(block.pattern.opener).type(block.pattern.field, "uint8_t p[] = {1, 1, 1, 0, 0, 1};")
    block.pattern.field.editingFinished.emit()
    assert user.rest().document.code == parse_code("802.11-3/4") and block.pattern.field.text() == "110;101"
    assert block.unit.text() == "Block length, in periods of 3 steps"
    user.type(block.pattern.field, "12")
    block.pattern.field.editingFinished.emit()
    assert block.pattern.fault.isVisible() and user.document.code == parse_code("802.11-3/4")
