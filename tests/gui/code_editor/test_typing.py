"""What Enter does in the code box, and that the controls under it keep their places during typing."""

import pytest
from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

from tests.gui.bench import Bench, without_markup
from tests.gui.driver import wait_until
from tests.views.documents import document
from trellisgui import parse_code
from trellisgui.gui.code_editor import summary
from trellisgui.gui.code_editor.code_box import is_in_open_bracket
from trellisgui.gui.commands.files import first_document
from trellisgui.gui.sidebar.panel import Sidebar

ENTER = "\r"
SHIFT_ENTER = "\n"


class Typist:
    """A Typist has the sidebar alone, with the text of its box selected, and waits after each key."""

    def __init__(self, qtbot, first):
        self.bench = Bench(qtbot, first)
        self.bench.window.resize(250, 800)
        self.sidebar = self.bench.show(Sidebar(self.bench.context, [], lambda: None))
        self.editor = self.sidebar.editor
        self.entry = self.editor.entry
        self.box = self.entry.box
        self.bench.window.activateWindow()
        self.sidebar.focus_entry()
        wait_until(self.box.hasFocus)
        self.rest()

    def rest(self):
        self.bench.rest()
        for _ in range(6):  # each level of nested layouts takes a turn
            QApplication.processEvents()

    def type(self, keys):
        for key in keys:
            if key == ENTER:
                QTest.keyClick(self.box, Qt.Key.Key_Return)
            elif key == SHIFT_ENTER:
                QTest.keyClick(self.box, Qt.Key.Key_Return, Qt.KeyboardModifier.ShiftModifier)
            else:
                QTest.keyClicks(self.box, key)
            self.rest()
        return self.box.toPlainText()

    def place(self, widget):
        return QRect(widget.mapTo(self.sidebar, QPoint()), widget.size())

    def tops(self):
        editor = self.editor
        block = editor.block
        controls = self.box, editor.facts.distance, block.sections, block.termination, editor.input, editor.more
        return [self.place(control).top() for control in (*controls, editor.grid)]

    def is_covering(self):
        return self.place(self.entry).intersects(self.place(self.editor.facts))


@pytest.fixture
def typist(qtbot, monkeypatch):
    monkeypatch.setattr(summary, "free_distance_if_quick", lambda *_: 5)
    return Typist(qtbot, first_document())


@pytest.mark.parametrize(
    ("text", "states"),
    [
        ("171 133", {"valid"}),
        ("110, 111", {"ambiguous"}),
        ("(11, 17)", {"faulty", "valid"}),  # it is catastrophic
        ("802.11-3/4", {"faulty", "valid"}),
        ("1+D^2+D^3+D^5+D^6, 1+D+D^2+D^3+D^6", {"faulty", "valid"}),  # it wraps
        ("[1+D, D, 1\rD, 1, 2] over GF(3)", {"faulty", "valid"}),
        ("133, 171, 165\npuncture: 11;10;01", {"faulty", "valid"}),  # its title is too long for one line
    ],
)
def test_the_controls_move_only_to_make_way_for_further_lines(typist, text, states):
    before = typist.tops()
    seen = set()
    first_height = typist.box.height()
    growth = 0
    for key in text:
        typed = typist.type(key)
        growth = max(growth, typist.box.height() - first_height)
        assert typist.tops() == [before[0], *(top + growth for top in before[1:])], typed
        if not typist.entry.fault.isVisible():
            seen.add("valid")
        else:
            seen.add("ambiguous" if typist.entry.previews else "faulty")
    assert seen >= states


def test_long_messages_make_way_once_the_typing_is_over(typist):
    before = typist.tops()
    typist.type("110, 111")
    assert typist.is_covering()
    assert typist.type(ENTER) == "110, 111" and not typist.is_covering() and "Accepted" not in typist.box.hint.text()
    typist.box.selectAll()
    lowered = typist.tops()
    typist.type("5, 7")
    typist.editor.block.sections.setFocus()  # the next click may be on its way, so nothing moves up
    typist.rest()
    assert typist.tops() == lowered != before
    typist.sidebar.focus_entry()
    typist.type(ENTER)
    assert typist.tops() == before
    typist.type("110, 111")
    typist.editor.block.sections.setFocus()
    typist.rest()
    assert typist.tops() == lowered and not typist.is_covering()


def test_enter_reads_without_the_pause_and_ends_the_run_for_undo(typist):
    assert typist.type("13\r") == "13" and typist.bench.document.code.generator == (((1, 0, 1, 1),),)
    assert "Accepted" in typist.box.hint.text()
    typist.type(", 17\r, 15")
    texts = []
    for _ in range(3):
        typist.bench.store.undo()
        texts.append(typist.box.toPlainText())
    assert texts == ["13, 17", "13", "[1+D^2, 1+D+D^2]"]


def test_enter_keeps_a_length_that_was_changed_after_the_text_brought_one(qtbot):
    typist = Typist(qtbot, document("gsm", 20, "subcode"))
    before = typist.bench.document
    assert (typist.type(ENTER), typist.bench.document) == ("gsm", before)


@pytest.mark.parametrize(
    ("keys", "text", "code"),
    [
        ("[1, D, 0\r0, 1, D]\r", "[1, D, 0\n0, 1, D]", "[1, D, 0; 0, 1, D]"),
        ("1, D, 0\n0, 1, D\r", "1, D, 0\n0, 1, D", "[1, D, 0; 0, 1, D]"),
        ("133 171\r\npuncture: 11;10\r", "133 171\npuncture: 11;10", "802.11-2/3"),
    ],
)
def test_further_lines_can_be_typed(typist, keys, text, code):
    assert (typist.type(keys), typist.bench.document.code) == (text, parse_code(code))


def test_the_hint_says_which_key_adds_a_line(typist):
    hints = []
    for keys in ("[1, D", "]"):
        typist.type(keys)
        hints.append(typist.box.hint.text())
    assert hints == ["In a bracket, Enter adds a line.", "Enter: accept. Shift+Enter: new line."]


@pytest.mark.parametrize(
    ("text", "is_open"),
    [
        ("[1, D|", True),
        ("[1,| D]", False),
        ("|[1, D", False),
        ("f([5, 7]|", True),
        ("1) {5,|", True),
        ("(5)| (", False),
    ],
)
def test_only_a_bracket_that_is_never_closed_counts_as_open(text, is_open):
    assert is_in_open_bracket(*text.split("|")) == is_open


def test_the_first_screen_says_what_its_example_its_n_and_its_squares_are(typist):
    def words():
        return " ".join(without_markup(text.text()) for text in typist.editor.findChildren(QLabel) if text.isVisible())

    for phrase in ("From Forney's paper", "Block length, in trellis sections", "Each square is a tap"):
        assert phrase in words()
    typist.type("(11, 17)")
    assert "Forney" not in words() and typist.editor.facts.alarm.text() == "⚠ catastrophic"
