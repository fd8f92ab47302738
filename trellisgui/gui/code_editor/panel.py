"""This module puts the editor of the current code together from the other modules of its package.

The sidebar shows it under the current code's row. Settings that are seldom needed fold away under the link More.

The controls whose size does not depend on the code come first, and the matrix and the remarks on the encoder come last.
So nothing is pushed about when typing changes the code. `steady_room.py` does the same for the messages under the box.

The editors share one document, the record of all that the user has entered. The store (`state/store.py`) holds it, and
lists in `drafts` the editors whose entry is faulty and so is not in it. A Veil dims a widget that is out of date.
"""

from PySide6.QtWidgets import QWidget

from trellisgui.document.document import Document
from trellisgui.gui.code_editor.block import BlockEditor
from trellisgui.gui.code_editor.block_summary import BlockSummary
from trellisgui.gui.code_editor.code_box import MatrixPastes
from trellisgui.gui.code_editor.encoder_input import InputEditor
from trellisgui.gui.code_editor.matrix_grid import MatrixEditor
from trellisgui.gui.code_editor.octal import OctalChoice
from trellisgui.gui.code_editor.puncturing import PuncturingEditor
from trellisgui.gui.code_editor.steady_room import SteadyRoom
from trellisgui.gui.code_editor.summary import CodeSummary
from trellisgui.gui.code_editor.text_entry import CodeEntry
from trellisgui.gui.state.context import Context
from trellisgui.gui.widgets.basic import button, column, label, row, show_value, spin, toned, widget_of
from trellisgui.gui.widgets.veil import Veil


class CodeEditor(QWidget):
    """The CodeEditor stacks the text box, the summary, the block's settings, the input, the matrix and puncturing."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._store = context.store
        self._preferences = context.preferences
        self.entry = CodeEntry(context)
        self.puncturing = PuncturingEditor(context)
        self.block = BlockEditor(context)
        self.facts = CodeSummary(context)
        self.block_facts = BlockSummary(context)
        self.input = InputEditor(context.store)
        self.more = toned(
            button("", "The field, the shape, puncturing, octal and a maximum weight", self._toggle_more, "More"),
            "link",
        )
        self.octal = OctalChoice(context)
        self.grid = MatrixEditor(context, self.octal.convention)
        tip = "Count only codewords up to this weight, which reaches far longer codes. 0 counts all."
        self.max_weight = spin("Maximum weight", tip, range(10**9), self._set_max_weight, width=66)
        self.max_weight.setSpecialValueText("all")
        self._weight_row = widget_of(row(label("Count up to weight"), None, self.max_weight))
        self._folded = widget_of(column(self.grid.shape, self.octal, spacing=8))
        self._grid_heading = label("Generator polynomials")
        heading = row(self._grid_heading, None, self.more)
        steady = self.facts, self.block_facts, self.block, self.input, heading, self._folded, self._weight_row
        changing = self.grid, self.puncturing, self.facts.remarks, self.facts.details
        self.room = SteadyRoom(self.entry, column(*steady, *changing, spacing=6))
        self.setLayout(column(self.room, margins=(9, 0, 7, 8)))
        for field in (self.block.sections, self.input.field, self.max_weight):
            MatrixPastes(field)
        self.entry.octal_asked.connect(self._ask_for_octal)
        self._store.changed.connect(self._show)
        descriptions: list[QWidget] = [self.facts, self.facts.remarks, self.facts.details]
        descriptions += [self.block_facts, self.block.facts, self.octal.values]
        self._veils = [Veil(description) for description in descriptions]
        self._grid_veil = Veil(self.grid)
        self._store.lag_changed.connect(self._dim)

    def _dim(self) -> None:
        """Dim what describes the last valid code, while the text box or the matrix grid holds a faulty entry.

        The grid itself is dimmed only if the fault is in the text box alone.
        """
        self._grid_veil.set_stale(self.entry in self._store.drafts and self.grid not in self._store.drafts)
        for veil in self._veils:
            veil.set_stale(bool(self._store.drafts))

    @property
    def is_unfolded(self) -> bool:
        return self._preferences.flag("more")

    def _toggle_more(self) -> None:
        self._preferences.set_flag("more", not self.is_unfolded)
        self._show(self._store.document)

    def _ask_for_octal(self) -> None:
        """Unfold the settings and put the focus on the octal convention."""
        if not self.is_unfolded:
            self._toggle_more()
        self.octal.convention.setFocus()

    def _set_max_weight(self, weight: int) -> None:
        self._store.set(self._store.document.with_max_weight(weight or None), run="weight")

    def _show(self, document: Document) -> None:
        """Fold or unfold the settings under More. Puncturing and a maximum weight stay in sight while in use.

        A block code has no N, termination, CRC, taps or octal form, so it gets none of their controls.
        """
        is_unfolded = self.is_unfolded
        is_convolutional = not document.block.is_one_word
        for widget in (self.facts, self.facts.remarks, self.block, self._grid_heading, self.grid, self.octal):
            widget.setVisible(is_convolutional)
        self.block_facts.setVisible(not is_convolutional)
        show_value(self.max_weight, document.max_weight or 0)
        self.more.setText("Less ▴" if is_unfolded else "More ▾")
        self._folded.setVisible(is_unfolded)
        self.facts.details.setVisible(is_unfolded and is_convolutional)
        self.puncturing.setVisible((is_unfolded and is_convolutional) or document.code.puncture is not None)
        self._weight_row.setVisible(is_unfolded or document.max_weight is not None or self.max_weight.hasFocus())
