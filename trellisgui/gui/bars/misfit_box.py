"""This box warns that a pasted word fits its code badly, and has a button for each remedy.

It stands in the bar of decoding. A worker looks for the cause, such as a wrong sign or swapped outputs, and returns a
Misfit with its Suggestions (see `decoding/misfit.py`). The store holds the document, which is the record of all that
the user has entered, and its `edit` makes a change that can be undone.
"""

from collections.abc import Hashable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QToolButton, QWidget

from trellisgui.decoding.misfit import Misfit, Suggestion
from trellisgui.document.document import Document
from trellisgui.gui.state.context import Context
from trellisgui.gui.widgets.basic import button, clear, column, label, toned
from trellisgui.views.decoding.word_misfit import misfit_inputs, misfit_of, with_suggestion

_PATIENCE = 6  # seconds; a word that would take longer to decode is not judged


class MisfitBox(QWidget):
    """The box is hidden unless a mistaken convention explains the word."""

    changed = Signal()  # it has been shown or hidden

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._store = context.store
        self._request = context.jobs.latest_request()
        self._inputs: Hashable = None  # of the word that was last judged
        self.message = label(wraps=True)
        self.message.setAccessibleName("Why the word fits badly")
        self.buttons: list[QToolButton] = []
        self._remedies = QGridLayout()
        self._remedies.setVerticalSpacing(2)
        self._remedies.setHorizontalSpacing(8)
        self._remedies.setColumnStretch(1, 1)
        self.setLayout(column(self.message, self._remedies, margins=(8, 3, 4, 3), spacing=2))
        toned(self, "warning").hide()

    def follow(self, document: Document | None) -> None:
        """Have the document's word judged, unless that has been done. None hides the box.

        A word that cannot be read gets no verdict here, since the view says what is wrong with it.
        """
        inputs = misfit_inputs(document) if document else None
        if inputs == self._inputs:
            return
        self._inputs = inputs
        self._request.drop()
        self._show(None)
        if document and inputs:
            self._request.submit(partial(misfit_of, document), self._show, lambda _: None, _PATIENCE)

    def _show(self, misfit: Misfit | None) -> None:
        clear(self._remedies)
        self.buttons = []
        if misfit:
            self.message.setText(f"⚠ Warning: {misfit.finding} {misfit.caveat}".strip())
            for line, suggestion in enumerate(misfit.suggestions):
                remedy = button(suggestion.title, "Apply this. Undo goes back.", partial(self._apply, suggestion))
                self.buttons.append(toned(remedy, "slim"))
                self._remedies.addWidget(remedy, line, 0, Qt.AlignmentFlag.AlignTop)
                self._remedies.addWidget(label(suggestion.sentence, wraps=True), line, 1)
        self.setVisible(misfit is not None)
        self.changed.emit()

    def _apply(self, suggestion: Suggestion) -> None:
        self._store.edit(partial(with_suggestion, suggestion=suggestion))
