"""This is the text box in which a code is typed. It decides what Enter does, and says so in a hint.

Most codes take one line, so Enter accepts the text. A matrix may be typed row by row, and a puncturing pattern takes a
further line, so Shift+Enter adds a line, and so does Enter after a bracket that is not yet closed. `text_entry.py` has
the text read, and shows the result.
"""

import re

from PySide6.QtCore import QEvent, QMimeData, QObject, Qt, Signal
from PySide6.QtGui import QFocusEvent, QGuiApplication, QKeyEvent, QKeySequence, QTextCursor
from PySide6.QtWidgets import QPlainTextEdit, QSizePolicy, QWidget

from trellisgui.gui.widgets.basic import WindowKeys, described, label
from trellisgui.gui.widgets.guard import guarded

_MOST_LINES = 5  # a longer text scrolls
_SAMPLE = 50_000  # characters of a pasted text that are searched for rows
_PADDING = 13  # pixels of the box's height that are not for text
_TIP = (
    "Polynomials, octal, taps, equations, a script for MATLAB, Python or C, or a name such as ccsds. "
    "For a block code: rows of digits, with H = before parity checks, or cyclic(7, 1+x+x^3). "
    "Enter accepts it. Shift+Enter adds a line, for another row or for a pattern such as “puncture: 11;10”."
)
_LONGEST_LINE = 30_000  # characters; in a longer paste, each long row of a matrix is put on a line of its own


def holds_rows(text: str) -> bool:
    """Tell whether a pasted text has three rows or more of single digits, and so is a block code's whole matrix."""
    rows = re.findall(r"(?:[01][ \t,&|]{0,8}){5}[^\n;\]]*", text[:_SAMPLE])
    return len(rows) >= 3 and "punc" not in text.lower()


def is_in_open_bracket(before: str, after: str) -> bool:
    """Tell whether a bracket opens in the text `before` the cursor, and is closed neither there nor `after` it."""
    open_places = []
    for place, character in enumerate(before + after):
        if character in "([{":
            open_places.append(place)
        elif character in ")]}" and open_places:
            open_places.pop()
    return bool(open_places) and open_places[0] < len(before)


@guarded
class MatrixPastes(QObject):
    """This event filter makes a field of one line leave Ctrl+V to the window while the clipboard holds a matrix."""

    def __init__(self, field: QWidget) -> None:
        super().__init__(field)
        field.installEventFilter(self)

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        """Withhold the event by which the field would claim the key."""
        if event.type() != QEvent.Type.ShortcutOverride or not isinstance(event, QKeyEvent):
            return False
        return event.matches(QKeySequence.StandardKey.Paste) and holds_rows(QGuiApplication.clipboard().text())


@guarded  # reports exceptions in the methods that Qt calls, where raising them could crash Qt
class CodeBox(QPlainTextEdit):
    """A CodeBox is as tall as its text, up to a few lines. Its parent lays out the label `hint`."""

    accepted = Signal()  # the user has pressed Enter to say that the text is complete
    pasted_over = Signal()  # a paste has replaced the whole text
    left = Signal()  # the keyboard's focus has gone to another control of the window

    def __init__(self) -> None:
        super().__init__()
        described(self, "Code in any notation", _TIP)
        self.hint = label(tone="muted")
        self.hint.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.hint.setFixedHeight(self.fontMetrics().height())  # also while it is empty
        self.setPlaceholderText("171 133, or [1, 1+D], or lte")
        self.setTabChangesFocus(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setUndoRedoEnabled(False)
        self.setAcceptDrops(False)  # the window takes them, as a whole code
        self.document().setDocumentMargin(3)
        self.document().documentLayout().documentSizeChanged.connect(self._fit_height)
        self.verticalScrollBar().rangeChanged.connect(self._fit_height)  # the only sign that a line has wrapped
        self.textChanged.connect(self.show_hint)
        self.cursorPositionChanged.connect(self.show_hint)
        self._fit_height()
        WindowKeys(self)

    def height_for(self, lines: int) -> int:
        """Return the box's height in pixels when it shows this many lines."""
        return self.fontMetrics().lineSpacing() * lines + _PADDING

    def _fit_height(self) -> None:
        lines = min(max(int(self.document().size().height()), 1), _MOST_LINES)
        self.setFixedHeight(self.height_for(lines))

    def _is_in_open_bracket(self) -> bool:
        before = self.textCursor()
        after = self.textCursor()
        before.movePosition(QTextCursor.MoveOperation.Start, QTextCursor.MoveMode.KeepAnchor)
        after.movePosition(QTextCursor.MoveOperation.End, QTextCursor.MoveMode.KeepAnchor)
        return is_in_open_bracket(before.selectedText(), after.selectedText())

    def show_hint(self, is_accepted: bool = False) -> None:
        """Say how to add a line at the cursor, while the box has the focus."""
        if not self.hasFocus():
            self.hint.clear()
        elif is_accepted:
            self.hint.setText("✓ Accepted. Shift+Enter: new line.")
        elif self._is_in_open_bracket():
            self.hint.setText("In a bracket, Enter adds a line.")
        else:
            self.hint.setText("Enter: accept. Shift+Enter: new line.")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Add a line or accept the text on Enter, and leave every other key to Qt."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif event.modifiers() & Qt.KeyboardModifier.ShiftModifier or self._is_in_open_bracket():
            self.insertPlainText("\n")
            self.ensureCursorVisible()
        else:
            self.accepted.emit()

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.show_hint()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.show_hint()
        if event.reason() not in (Qt.FocusReason.ActiveWindowFocusReason, Qt.FocusReason.PopupFocusReason):
            self.left.emit()

    def canInsertFromMimeData(self, source: QMimeData) -> bool:
        """Refuse data that holds URLs, such as a copied file."""
        return source.hasText() and not source.hasUrls()

    def insertFromMimeData(self, source: QMimeData) -> None:
        """Paste, and emit `pasted_over` if the whole text was selected.

        A matrix of several rows replaces a text that the user has not begun to edit, wherever the cursor is.
        """
        if holds_rows(source.text()) and not self.document().isModified():
            self.selectAll()
        cursor = self.textCursor()
        # Qt's count of characters includes a mark for the end of the text.
        is_whole = cursor.selectionEnd() - cursor.selectionStart() == self.document().characterCount() - 1
        if len(source.text()) > _LONGEST_LINE:  # Qt takes seconds to lay out a large matrix that is all on one line
            self.insertPlainText(re.sub(r"; ?(?=\d[\d, ]{128})", ";\n", source.text()))
        else:
            super().insertFromMimeData(source)
        if is_whole:
            self.pasted_over.emit()
