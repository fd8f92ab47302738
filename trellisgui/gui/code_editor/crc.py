"""This editor sets the outer CRC, whose check bits are appended to the message before the convolutional encoder.

The CRC may be typed in hexadecimal, as a polynomial, by name or by its parameters. The polynomial, preset and mask that
were understood are written out under the field, with a warning (a *doubt*) if the text may have meant others. The CRC
goes into the document, the record of all that the user has entered, which the store holds (`state/store.py`). Text
that is not yet in force is reported to the store as *unapplied*, which dims the figures.
"""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QCompleter, QLineEdit, QWidget

from trellisgui.codes.crc import Crc
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.gui.state.store import Store
from trellisgui.gui.widgets.basic import (
    WindowKeys,
    breakable_at_plus,
    button,
    column,
    described,
    label,
    row,
    set_flag,
    toned,
)
from trellisgui.gui.widgets.warning_box import WarningBox
from trellisgui.notation.codes.crc_names import crc_names
from trellisgui.notation.codes.crcs import doubts_about_crc, notes_on_crc, read_optional_crc
from trellisgui.typography import with_superscripts
from trellisgui.views.common.crc_room import with_crc_fitted


def _description(crc: Crc, text: str) -> str:
    """Write lines on the CRC that was typed as `text`: its polynomial, its preset and mask, and any notes."""
    polynomial = f"Degree {crc.degree}: {breakable_at_plus(with_superscripts(crc.terms))}"
    additions = crc.additions or "no preset or mask"
    return "\n".join([polynomial, additions[0].upper() + additions[1:], *notes_on_crc(crc, text)])


class CrcEditor(QWidget):
    """The editor applies its text on Enter, on losing the focus, or when a suggested name is chosen.

    It does not apply each keystroke, since a half-typed CRC is often another valid CRC. While there is no CRC and no
    fault, the editor is hidden behind the link `opener`, which the parent widget lays out.
    """

    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store = store
        self._crc = store.document.block.crc
        tip = (
            "An outer CRC: a polynomial with its leading term (0x11021 or x^16+x^12+x^5+1), a name (CRC-16/IBM-3740), "
            "or parameters (width=16 poly=0x1021 init=0xffff xorout=0). Enter applies it."
        )
        self.field = described(QLineEdit(), "CRC", tip)
        self.field.setPlaceholderText("none")
        self.field.setMaxLength(400)
        completer = QCompleter(crc_names(), self.field)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        completer.setMaxVisibleItems(12)
        completer.activated.connect(lambda _: self._apply())
        self.field.setCompleter(completer)
        self.field.editingFinished.connect(self._apply)
        self.field.textEdited.connect(self._await_enter)
        WindowKeys(self.field)
        self.opener = toned(button("+ CRC", "Add an outer CRC to the message", self._open, "Add a CRC"), "link")
        self.reading = label(tone="muted", wraps=True)
        self.fault = label(tone="fault", wraps=True)
        self.doubts = WarningBox("Doubts about the CRC")
        self.setLayout(column(row(label("CRC"), self.field), self.reading, self.doubts, self.fault, spacing=2))
        self._show_stored_crc()
        store.changed.connect(self._show)
        store.drafts_dropped.connect(self._show_stored_crc)  # after Undo, Redo or Open

    def _open(self) -> None:
        self.show()
        self.opener.hide()
        self.field.setFocus()

    def _await_enter(self) -> None:
        """Say that the typed text is not yet in force, and dim the figures meanwhile."""
        self.reading.setText("Enter applies it.")
        self.reading.show()
        self._store.set_unapplied(self, is_unapplied=True)

    def _apply(self) -> None:
        """Put the typed CRC into the document, or say why it cannot be read."""
        try:
            crc = read_optional_crc(self.field.text())
        except CodeError as error:
            self._show_reading(f"{error} The CRC is unchanged.")
            return
        self._crc = crc
        before = self._store.document
        if crc != before.block.crc:
            self._store.set(with_crc_fitted(before, crc))
        if (sections := self._store.document.sections) != before.sections:
            self._store.said.emit(f"N is now {sections:,}, to make room for the check bits.")
        self._show_reading("")

    def _show(self, document: Document) -> None:
        """Follow a CRC that was changed elsewhere. Otherwise the text stays as the user typed it."""
        if document.block.crc != self._crc:
            self._show_stored_crc()
        elif not self.field.hasFocus():
            self._fold_if_unused()

    def _show_stored_crc(self) -> None:
        """Replace the field's text by the document's CRC."""
        self._crc = self._store.document.block.crc
        with QSignalBlocker(self.field):
            self.field.setText(self._crc.written if self._crc else "")
            self.field.setCursorPosition(0)
        self._show_reading("")

    def _show_reading(self, fault: str) -> None:
        """Write the CRC's polynomial and any doubts about it under the field, or the `fault` if there is one."""
        crc = self._crc
        self.reading.clear()
        if crc:
            self.reading.setText(_description(crc, self.field.text()))
        is_read = crc is not None and not fault
        self.doubts.warn(doubts_about_crc(self.field.text()) if is_read else [])
        self.reading.setVisible(is_read)
        set_flag(self.field, "faulty", bool(fault))
        self.fault.setText(fault)
        self.fault.setVisible(bool(fault))
        self._store.set_unapplied(self, bool(fault))
        if self.parent():  # a widget that is shown before it has a parent becomes a window of its own
            self._fold_if_unused()

    def _fold_if_unused(self) -> None:
        """Show the editor if there is a CRC or a fault to show, and otherwise only the link that opens it."""
        is_used = self._crc is not None or bool(self.fault.text())
        self.setVisible(is_used)
        self.opener.setVisible(not is_used)
