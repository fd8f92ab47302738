"""The code in the three octal conventions, each named by what it makes of NASA's code."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QGridLayout, QRadioButton, QWidget

from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.gui.context import Context
from trellisgui.gui.editor.grid import MAX_CELLS
from trellisgui.gui.widgets import described, label
from trellisgui.notation.numerals import NASA_IN_OCTAL, OCTALS, Octal
from trellisgui.notation.writers import write_octal

_WHO = {
    "matlab": "MATLAB, Octave, IT++ and most standards",
    "lsb": "komm, and Lin and Costello",
    "left": "left-justified tables",
}


class OctalChoice(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._store, self._asker = context.store, context.jobs.asker()
        self.buttons = {
            octal: described(
                QRadioButton(f"as in {NASA_IN_OCTAL[octal]}"),
                f"Octal convention {octal}",
                f"Read octal like {_WHO[octal]}: NASA's code is {NASA_IN_OCTAL[octal]}",
            )
            for octal in OCTALS
        }
        self.values = {octal: label(wraps=True) for octal in OCTALS}
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setVerticalSpacing(2)
        layout.setHorizontalSpacing(18)
        layout.setColumnStretch(1, 1)
        layout.addWidget(label("Octal convention", "muted"), 0, 0)
        layout.addWidget(label("This code", "muted"), 0, 1)
        for line, octal in enumerate(OCTALS, 1):
            layout.addWidget(self.buttons[octal], line, 0)
            layout.addWidget(self.values[octal], line, 1)
            self.buttons[octal].clicked.connect(partial(self._choose, octal))
        self._store.changed.connect(self._show)

    def _choose(self, octal: Octal, _checked: bool = True) -> None:
        document = self._store.document

        def accept(changed: Document) -> None:
            self._store.edit(lambda now: replace(now.with_code(changed.code, changed.text), octal=octal))

        self._asker.submit(lambda _: document.with_octal(octal), accept, self._refuse)

    def _refuse(self, error: Exception) -> None:
        self._show(self._store.document)
        if isinstance(error, CodeError):
            self._store.said.emit(f"The text cannot be read in that convention. {error}")

    def _show(self, document: Document) -> None:
        code = document.code
        self.setVisible(code.field.order == 2)
        self.buttons[document.octal].setChecked(True)
        for octal in OCTALS if code.field.order == 2 else ():
            self.values[octal].setText(
                write_octal(code, octal) if len(code.generator) * code.outputs <= MAX_CELLS else "…"
            )
