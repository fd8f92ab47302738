"""This editor shows the puncturing pattern as cells to click, with a row for each output and a column for each step.

A step is one shift of the encoder. The pattern has a 1 where an output is sent and a 0 where it is deleted, and repeats
after `period` steps. One period is one trellis section, so a new period may also change the number N of sections in a
block.
A long pattern, of more than 64 steps or sent symbols, is shown as a thin strip in place of the cells.
A change goes into the document, the record of all that the user has entered.
"""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from trellisgui.codes import edits
from trellisgui.codes.code import Code, validated
from trellisgui.codes.patterns import MAX_PATTERN
from trellisgui.document.comparing import with_punctured
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.graphics.palette import HUES, Ink
from trellisgui.gui.code_editor.pattern_strip import PatternStrip
from trellisgui.gui.code_editor.taps import TapRow
from trellisgui.gui.state.context import Context
from trellisgui.gui.widgets.basic import clear, column, described, label, row, show_value, spin

_BOX_WIDTH = 44  # pixels, for a period of up to two digits
_DIGIT_WIDTH = 8  # pixels more for each further digit


class PuncturingEditor(QWidget):
    """The editor has a box for the period and the rows of the pattern. A period of 1 reads "off"."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._store = context.store
        self._theme = context.theme
        self._shown: tuple[Code, int] | None = None  # the code and its `style` (an index into HUES), as last shown
        tip = (
            "Puncturing deletes outputs in a pattern that repeats "
            "after so many steps. One period is one trellis section. To paste a pattern, use “+ Puncturing”."
        )
        self.period = spin("Puncturing period", tip, range(1, MAX_PATTERN + 1), self._set_period, width=_BOX_WIDTH)
        self.period.setSpecialValueText("off")
        self.period.setKeyboardTracking(False)
        self.rows: list[TapRow] = []
        self._rows = column(spacing=0)
        tip = "One band for each output, with the steps from left to right: coloured is sent, blank is deleted"
        self.strip = described(PatternStrip(self._theme), "Long puncturing pattern", tip)
        self.strip.clicked.connect(self._toggle_symbol)
        self.share = label(tone="muted", wraps=True)
        self.fault = label(tone="fault", wraps=True)
        line = row(column(row(label("Puncturing"), self.period, None, spacing=4), None), self._rows, spacing=6)
        line.setStretch(1, 1)
        self.setLayout(column(line, self.strip, self.share, self.fault, spacing=2))
        self._store.changed.connect(self._show)

    def _change(self, change: Callable[[Code], Code]) -> None:
        """Apply a change of the pattern to the document, or say why the result would be no code."""
        document = self._store.document
        try:
            self._store.set(with_punctured(document, validated(change(document.code))))
        except CodeError as error:
            show_value(self.period, document.code.period)
            self.fault.setText(str(error))
            self.fault.show()

    def _set_period(self, period: int) -> None:
        self._change(lambda code: edits.with_period(code, period))

    def _toggle_symbol(self, output: int, step: int) -> None:
        self._change(lambda code: edits.with_symbol_toggled(code, output, step))

    def _show_strip(self, code: Code, ink: Ink) -> None:
        """Show a long pattern as a strip, with how much it sends and the rate that results, or else hide both."""
        self.strip.setVisible(code.has_long_period)
        self.share.setVisible(code.has_long_period)
        if code.has_long_period:
            self.strip.show_pattern(code.sent_mask, ink)
            symbols = code.period * code.outputs
            self.share.setText(f"Sends {code.n:,} of {symbols:,}: rate {code.k / code.n:.3f}")

    def _show(self, document: Document) -> None:
        """Show the current code's pattern in that code's colour, with new rows if their number has changed."""
        if (document.code, document.listed.style) == self._shown:
            return
        self._shown = (document.code, document.listed.style)
        code = document.code
        self._show_strip(code, HUES[document.listed.style])
        pattern = () if code.has_long_period else code.puncture or ()
        self.fault.hide()
        self.period.setFixedWidth(_BOX_WIDTH + _DIGIT_WIDTH * max(0, len(str(code.period)) - 2))
        show_value(self.period, code.period)
        if len(pattern) != len(self.rows):
            clear(self._rows)
            tip = "One cell for each step: filled is sent, empty is deleted"
            self.rows = [
                described(TapRow(self._theme), f"Puncturing of output {j + 1}", tip) for j in range(len(pattern))
            ]
            for j, pattern_row in enumerate(self.rows):
                pattern_row.clicked.connect(partial(self._toggle_symbol, j))
                self._rows.addWidget(pattern_row)
        for pattern_row, sent in zip(self.rows, pattern, strict=True):
            pattern_row.show_values(sent, shows_numbers=False, ink=HUES[document.listed.style])
