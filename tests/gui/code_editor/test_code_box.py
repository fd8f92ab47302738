"""The code box alone: its height, its pastes, its keys and its focus."""

import pytest
from PySide6.QtCore import QEvent, QMimeData, Qt, QUrl
from PySide6.QtGui import QFocusEvent, QTextCursor
from PySide6.QtTest import QTest

from tests.gui.bench import heard
from trellisgui.gui.code_editor.code_box import CodeBox, is_in_open_bracket


@pytest.fixture
def box(qtbot):
    made = CodeBox()
    qtbot.addWidget(made)
    return made


@pytest.mark.parametrize("pair", ["()", "[]", "{}"])
def test_each_kind_of_bracket_opens_and_closes(pair):
    assert is_in_open_bracket(pair[0], "") and not is_in_open_bracket(pair, "")
    assert is_in_open_bracket(pair[0], pair[0])


def test_the_box_grows_to_five_lines(box):
    for lines, shown in ((2, 2), (5, 5), (6, 5), (1, 1)):
        box.setPlainText("\n".join("1" * lines))
        assert box.height() == box.height_for(shown)


@pytest.mark.parametrize(("kept", "text", "is_over"), [(0, "13, 17", True), (1, "513, 17", False)])
def test_only_a_paste_over_everything_is_announced(box, kept, text, is_over):
    pasted = heard(box.pasted_over)
    box.setPlainText("5, 7")
    cursor = box.textCursor()
    cursor.setPosition(kept)
    cursor.movePosition(QTextCursor.MoveOperation.End, QTextCursor.MoveMode.KeepAnchor)
    box.setTextCursor(cursor)
    data = QMimeData()
    data.setText("13, 17")
    assert box.canInsertFromMimeData(data)
    box.insertFromMimeData(data)
    assert (box.toPlainText(), bool(pasted)) == (text, is_over)
    data.setUrls([QUrl.fromLocalFile("code.txt")])
    assert not box.canInsertFromMimeData(data)


def test_the_enter_of_the_keypad_accepts_too(box):
    accepted = heard(box.accepted)
    QTest.keyClick(box, Qt.Key.Key_Enter, Qt.KeyboardModifier.KeypadModifier)
    assert (len(accepted), box.toPlainText()) == (1, "")


@pytest.mark.parametrize(
    ("reason", "has_left"), [("Tab", True), ("Mouse", True), ("Popup", False), ("ActiveWindow", False)]
)
def test_a_menu_or_another_window_does_not_end_the_typing(box, reason, has_left):
    left = heard(box.left)
    box.focusOutEvent(QFocusEvent(QEvent.Type.FocusOut, Qt.FocusReason[f"{reason}FocusReason"]))
    assert bool(left) == has_left
