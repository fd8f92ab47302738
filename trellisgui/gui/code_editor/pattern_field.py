"""This field takes a puncturing pattern as text, in any form that `notation/codes/puncturing.py` reads.

The pattern goes into the document, the record of all that the user has entered, which the store holds
(`state/store.py`). Text that is not yet in force is reported to the store as *unapplied*, which dims the figures.
`puncturing.py` shows the same pattern as cells to click.
"""

import re
from dataclasses import replace

from PySide6.QtWidgets import QLineEdit, QWidget

from trellisgui.codes.code import Code, validated
from trellisgui.codes.writing import write_pattern
from trellisgui.document.comparing import with_punctured
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.gui.state.store import Store
from trellisgui.gui.widgets.basic import WindowKeys, button, column, described, label, row, set_flag, toned
from trellisgui.notation.codes.puncturing import read_pattern

_MOST_CHARACTERS = 2**24  # Qt cuts a paste silently here, which is far beyond the longest pattern
_LEAD_IN = re.compile(r"\A[^=:{]{1,200}[=:]")  # such as "puncture:", or the declaration of an array in a program
_TIP = (
    "A puncturing pattern, with 1 for sent and 0 for deleted: a row for each output (110;101), a flat list in the "
    "order of transmission (1,1,1,0), or places (delete 3, 4 of 6 from 0). Enter applies it."
)


class PatternField(QWidget):
    """The field applies its text on Enter or on losing the focus. An empty text removes the puncturing.

    While there is no pattern and no fault, it is hidden behind the link `opener`, which the parent widget lays out.
    """

    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store = store
        self._code: Code | None = None  # whose pattern was last shown
        self.field = described(QLineEdit(), "Puncturing pattern", _TIP)
        self.field.setPlaceholderText("110;101, or 1,1,1,0")
        self.field.setMaxLength(_MOST_CHARACTERS)
        self.field.editingFinished.connect(self._apply)
        self.field.textEdited.connect(lambda _: store.set_unapplied(self, True))
        WindowKeys(self.field)
        self.opener = toned(button("+ Puncturing", "Type or paste a pattern", self._open, "Add puncturing"), "link")
        height = self.field.sizeHint().height()
        for widget in (self.field, self.opener):  # so that nothing moves when one takes the other's place
            widget.setFixedHeight(height)
        self.fault = label(tone="fault", wraps=True)
        self.setLayout(column(row(label("Puncturing"), self.field), self.fault, spacing=2))
        self.hide()
        store.changed.connect(self._show)
        store.drafts_dropped.connect(self._show_stored_pattern)  # after Undo, Redo or Open

    def _open(self) -> None:
        self.show()
        self.opener.hide()
        self.field.setFocus()

    def _apply(self) -> None:
        """Put the typed pattern into the document, or say why it cannot be used."""
        document = self._store.document
        if self.field.isModified():
            try:
                pattern = read_pattern(_LEAD_IN.sub("", self.field.text()), document.code.outputs)
                if pattern != document.code.puncture:
                    self._store.set(with_punctured(document, validated(replace(document.code, puncture=pattern))))
            except CodeError as error:
                self._show_fault(f"{error} The puncturing is unchanged.")
                return
        self._show_stored_pattern()

    def _show(self, document: Document) -> None:
        if document.code != self._code:
            self._show_stored_pattern()

    def _show_stored_pattern(self) -> None:
        """Replace the field's text by the document's pattern, or fold the field away if there is none."""
        self._code = self._store.document.code
        pattern = self._code.puncture
        self.field.setText(write_pattern(pattern) if pattern else "")
        self.field.setCursorPosition(0)
        self._show_fault("")
        self.setVisible(pattern is not None)
        self.opener.setVisible(pattern is None)

    def _show_fault(self, text: str) -> None:
        set_flag(self.field, "faulty", bool(text))
        self.fault.setText(text)
        self.fault.setVisible(bool(text))
        self._store.set_unapplied(self, bool(text))
