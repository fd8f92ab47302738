"""The summary of the code, and what is wrong with its encoder."""

import html

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QWidget

from trellisgui.codes.code import Code
from trellisgui.document.document import Document
from trellisgui.figures.summary import Summary, free_distance_if_quick, states_in_words, summary_of
from trellisgui.gui.context import Context
from trellisgui.gui.widgets import button, column, described, label, row, widget_of
from trellisgui.notation.writers import with_superscripts

_PATIENCE = 3  # seconds for the free distance
_MAX_DUAL = 260  # characters


class Facts(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._store, self._asker = context.store, context.jobs.asker()
        self._shown: tuple[Code, bool] | None = None
        tip = "Memory is the longest register, and constraint length is one more. States are those that are counted on."
        self.shape = described(label(wraps=True, is_html=True), "Summary", tip)
        self.distance = described(
            label(is_html=True), "Free distance", "The least weight of a nonzero sequence of the code"
        )
        self.dual = described(
            label(wraps=True),
            "Dual",
            "A minimal generator of the orthogonal code: a parity-check matrix reversed in time",
        )
        self.verdict = label(wraps=True)
        self.take = button(
            "Use the minimal encoder",
            "Replace the entered encoder by a minimal one of the same code",
            self._take_minimal,
        )
        tip = (
            "Count on the entered encoder's own trellis. "
            "For CRC-aided and quasi-cyclic codes, whose common factor is meant."
        )
        self.as_entered = described(QCheckBox("Count as entered"), "Count as entered", tip)
        self.as_entered.toggled.connect(lambda on: self._store.edit(lambda d: d.with_block(as_entered=on)))
        self._remedies = widget_of(column(row(self.take, None), self.as_entered, spacing=3))
        self.setLayout(column(self.shape, self.distance, self.dual, self.verdict, self._remedies, spacing=4))
        self._remedies.hide()
        self._store.changed.connect(self._show)

    def _take_minimal(self) -> None:
        self._store.edit(Document.with_minimal)

    def _show(self, document: Document) -> None:
        with QSignalBlocker(self.as_entered):
            self.as_entered.setChecked(document.as_entered)
        if (document.code, document.as_entered) != self._shown:
            code, _ = self._shown = document.code, document.as_entered
            self.setEnabled(False)
            self._asker.submit(lambda _: summary_of(code), self._summarise, lambda _: None)

    def _summarise(self, summary: Summary) -> None:
        code, degrees = self._store.document.code, summary.row_degrees
        self.setEnabled(True)
        rows = f"<br>Row degrees {', '.join(map(str, degrees))}" if len(degrees) > 1 else ""
        is_as_entered = self._store.document.as_entered and summary.fault is not None
        states = with_superscripts(states_in_words(code.entered_states if is_as_entered else summary.states))
        states = html.escape(f"{states} as entered" if is_as_entered else states)
        self.shape.setText(
            f"<b>Rate {summary.rate} · {states}</b><br>Memory {summary.memory}, "
            f"constraint length {summary.memory + 1}{rows}"
        )
        dual = with_superscripts(summary.dual).replace("+", "+\u200b")  # lets a long polynomial wrap
        self.dual.setText(f"Dual {dual[:_MAX_DUAL]}{'…' * (len(dual) > _MAX_DUAL)}")
        remedy = "" if is_as_entered else " Results are for the minimal encoder unless you count as entered."
        self.verdict.setText("⚠ " + with_superscripts(summary.fault) + remedy if summary.fault else "✓ Minimal encoder")
        self._remedies.setVisible(summary.fault is not None)
        self.distance.setText("Free distance …")
        self._asker.submit(
            lambda work: free_distance_if_quick(code, work),
            self._show_distance,
            lambda _: self._show_distance(None),
            _PATIENCE,
        )

    def _show_distance(self, distance: int | None) -> None:
        self.distance.setText(f"Free distance <b>{distance}</b>" if distance else "Free distance: see Spectrum")
