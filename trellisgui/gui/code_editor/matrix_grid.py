"""This editor shows the k × n generator matrix as a grid of polynomials, with controls for its field and shape.

A *cell* of the grid shows one polynomial, as text and as a row of taps (its coefficients, with that of D⁰ first). Each
row of the matrix may also have a feedback polynomial, by which the whole row is divided. The *memory* is the highest
power of D for which a tap is shown. Lowering it drops the taps beyond it, and raising it adds a tap at the new power.

The way from one encoder to the next may lead through a matrix that is no encoder, such as one with two equal rows. The
editor therefore works on a copy of its own, the *draft*. Only a valid draft goes into the document, which is the record
from which the rest of the window is drawn (see `state/store.py`). The store is told while the draft is faulty, so that
the figures are dimmed. The functions of `edits` each return a changed copy of a code, and `validated` raises CodeError
for one that is no encoder.
"""

from collections.abc import Callable
from functools import partial
from itertools import pairwise

from PySide6.QtCore import QEvent, QSignalBlocker, Qt, QTimer
from PySide6.QtWidgets import QGridLayout, QLineEdit, QScrollArea, QWidget

from trellisgui.algebra.field import finite_field, prime_powers
from trellisgui.codes import edits
from trellisgui.codes.code import MAX_DEGREE, MAX_OUTPUTS, Code, validated
from trellisgui.codes.writing import write_field_modulus, write_polynomial
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.graphics.palette import HUES
from trellisgui.gui.code_editor.polynomial_cell import PolynomialCell
from trellisgui.gui.state.context import Context
from trellisgui.gui.widgets.basic import (
    WindowKeys,
    column,
    combo,
    described,
    label,
    row,
    set_flag,
    show_value,
    spin,
    toned,
    widget_of,
)
from trellisgui.gui.widgets.guard import guarded
from trellisgui.notation.codes.polynomials import read_entry, read_field
from trellisgui.typography import with_superscripts

MAX_CELLS = 72  # a matrix with more entries is edited only as text

_SPIN_WIDTH = 42  # pixels

# The polynomials of a code with one input usually stand two to a line. Each pair of limits below gives the characters
# of the longest polynomial, and the memory.
_MOST_FOR_THREE_IN_LINE = 6, 3  # within both limits they stand three to a line, if n is a multiple of three
_MOST_FOR_TWO_IN_LINE = 11, 5  # beyond either limit, each polynomial has a line to itself
_MOST_MEMORY_BESIDE_TEXT = 6  # up to this memory, a polynomial that is alone in its line has its taps beside its text

Place = tuple[int, int]  # the row and the column of an entry; the column may be edits.FEEDBACK


def _grid_positions(code: Code, cells_per_line: int) -> dict[Place, tuple[int, int, int]]:
    """Return the line, the first column and the number of columns that each cell takes in the grid.

    With several inputs, `cells_per_line` is n, so row i is line i and its feedback stands at its right. A matrix of one
    row may wrap onto several lines, and its feedback spans the line below them.
    """
    positions = {}
    for i in range(len(code.generator)):
        for j in range(code.outputs):
            positions[i, j] = (i + j // cells_per_line, j % cells_per_line, 1)
        if code.is_recursive and len(code.generator) > 1:
            positions[i, edits.FEEDBACK] = (i, cells_per_line, 1)
        elif code.is_recursive:
            line_below = (code.outputs - 1) // cells_per_line + 1
            positions[i, edits.FEEDBACK] = (line_below, 0, min(cells_per_line, code.outputs))
    return positions


@guarded  # reports exceptions in the methods that Qt calls, where raising them could crash Qt
class MatrixEditor(QWidget):
    """The MatrixEditor has one PolynomialCell for each entry, and one for each row's feedback if the code has any.

    The widget `shape` holds the controls for the field, k, n and the memory. The parent widget lays it out among the
    settings that fold away.
    """

    def __init__(self, context: Context, previous_widget: QWidget) -> None:
        """Make the editor. The Tab key leads from `previous_widget` to the first cell."""
        super().__init__()
        self._previous_widget = previous_widget
        self._theme = context.theme
        self._store = context.store
        self._code: Code | None = None  # the last valid code that was shown or made here
        self._draft = context.store.document.code
        self._arrangement: tuple[int, int, bool, bool] | None = None  # what the cells were last laid out for
        self._cells_per_line = 0
        self._colour_index = 0  # the code's colour among HUES, which the document calls its `style`
        self._memory = 0  # the highest power of D that has a tap to click; it stays when the last taps are cleared
        self.cells: dict[Place, PolynomialCell] = {}
        self.shape = self._make_shape_controls()
        self._layout = QGridLayout()
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(4)
        self._scroll = QScrollArea()
        self._scroll.setWidgetResizable(True)
        self._scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._scroll.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._scroll.setWidget(toned(widget_of(self._layout), "paper"))
        self._too_large = label("This matrix is too large for the grid. Edit it in the box above.", "muted", wraps=True)
        self.fault = label(tone="fault", wraps=True)
        self.key = label("Each square is a tap: 1, D, D², …", "muted", wraps=True)
        self.setLayout(column(self._scroll, self.key, self._too_large, self.fault, spacing=3))
        self._store.changed.connect(self._show)
        self._store.drafts_dropped.connect(self._drop_draft)

    def _make_shape_controls(self) -> QWidget:
        """Return the controls for the field, its modulus, k, n and the memory."""
        fields = {str(q): f"GF({q})" for q in prime_powers()}
        self.field = combo("Field", "The finite field of the symbols", fields, self._set_field)
        tip = "The polynomial in a that defines the field. An element is the number whose digits are its coefficients."
        self.modulus = described(QLineEdit(), "Modulus", tip)
        self.modulus.textEdited.connect(self._set_modulus)
        WindowKeys(self.modulus)
        self._modulus_row = widget_of(row(label("modulus"), self.modulus))
        counts = range(1, MAX_OUTPUTS + 1)
        tip = "k: the rows of the matrix, one for each input"
        self.inputs = spin("Inputs k", tip, counts, self._set_inputs, _SPIN_WIDTH)
        tip = "n: the columns, one for each output"
        self.outputs = spin("Outputs n", tip, counts, self._set_outputs, _SPIN_WIDTH)
        tip = "The highest power of D: one less than the constraint length"
        self.memory = spin("Memory", tip, range(MAX_DEGREE + 1), self._set_memory, _SPIN_WIDTH)
        for box in (self.inputs, self.outputs, self.memory):
            box.setKeyboardTracking(False)  # or the first digit of a typed 12 would cut the matrix down to 1
        sizes = row(
            label("k"), self.inputs, None, label("n"), self.outputs, None, label("memory"), self.memory, spacing=3
        )
        return widget_of(column(row(label("Field"), None, self.field), self._modulus_row, sizes))

    def _drop_draft(self) -> None:
        """After Undo, Redo or Open, make the next `_show` take the document's code even if that has not changed."""
        self._code = None

    def _show(self, document: Document) -> None:
        """Replace the draft by the document's current code, if that code or its colour was changed elsewhere."""
        if document.listed.style != self._colour_index or document.code != self._code:
            self._colour_index = document.listed.style
            self._code = self._draft = document.code
            self._memory = max(document.code.row_degrees)
            self._refresh(error=None, typed_in=None)

    def _set_field(self, order: str) -> None:
        self._change(lambda code: edits.with_field(code, finite_field(int(order))))

    def _set_modulus(self, text: str) -> None:
        self._change(lambda code: edits.with_field(code, read_field(code.field.order, text)), self.modulus)

    def _set_inputs(self, k: int) -> None:
        self._change(lambda code: edits.with_inputs(code, k))

    def _set_outputs(self, n: int) -> None:
        self._change(lambda code: edits.with_outputs(code, n))

    def _set_memory(self, memory: int) -> None:
        self._memory = memory
        self._change(lambda code: edits.with_memory(code, memory))

    def _typed(self, place: Place, text: str) -> None:
        def change(code: Code) -> Code:
            return edits.with_typed(code, *place, read_entry(text, code.field))

        self._change(change, self.cells[place].text)

    def _tap_clicked(self, place: Place, delay: int) -> None:
        self._change(lambda code: edits.with_tap_cycled(code, *place, delay))

    def _change(self, change: Callable[[Code], Code], typed_in: QLineEdit | None = None) -> None:
        """Change the draft, and the document too if the result is a valid code.

        `typed_in` is the text box in which the user is typing, if any. Its text is left as it is.
        """
        try:
            self._draft = change(self._draft)
            self._code = validated(self._draft)
        except CodeError as error:
            self._refresh(error, typed_in)
        else:
            document = self._store.document.with_code(self._draft)
            if self._draft.field != self._store.document.code.field:
                # A finite field that the user chose here stays when another code is typed.
                document = document.with_listed(document.listed.with_origin(is_field_chosen=True))
            self._store.set(document, run="cell" if typed_in else None)  # keystrokes in a run are undone together
            self._refresh(None, typed_in)

    def _refresh(self, error: CodeError | None, typed_in: QLineEdit | None) -> None:
        """Show the draft in every control except the text box `typed_in`, and show the `error` if there is one."""
        code = self._draft
        self._memory = min(max(self._memory, *code.row_degrees), MAX_DEGREE)
        show_value(self.field, str(code.field.order))
        # A long block code is edited only as text, so its shape is shown here but cannot be changed.
        is_long = code.outputs > MAX_OUTPUTS and code.is_block
        for box in (self.inputs, self.outputs):
            with QSignalBlocker(box):
                box.setMaximum(max(MAX_OUTPUTS, code.outputs))
        for box in (self.inputs, self.outputs, self.memory):
            box.setEnabled(not is_long)
        show_value(self.inputs, len(code.generator))
        show_value(self.outputs, code.outputs)
        show_value(self.memory, self._memory)
        self._modulus_row.setVisible(code.field.degree > 1)
        self._arrange_cells(code)
        texts = {self.modulus: with_superscripts(write_field_modulus(code.field))}
        for place, cell in self.cells.items():
            taps = edits.entry(code, *place)
            texts[cell.text] = with_superscripts(write_polynomial(taps))
            tap_count = self._memory + 1
            padded_taps = (taps + (0,) * tap_count)[:tap_count]
            cell.taps.show_values(padded_taps, shows_numbers=code.field.order > 2, ink=HUES[self._colour_index])
        for field, text in texts.items():
            set_flag(field, "faulty", error is not None and field is typed_in)
            if field is not typed_in:
                field.setText(text)
                field.setCursorPosition(0)
        self.fault.setText(str(error or ""))
        self.fault.setVisible(error is not None)
        self._fit_height()
        self._store.set_draft(self, is_faulty=error is not None)

    def _fit_height(self) -> None:
        """Make the grid as tall as its cells, so that it scrolls only sideways and the sidebar scrolls up and down."""
        self._layout.activate()
        height = self._layout.sizeHint().height()
        if self._layout.minimumSize().width() > self._scroll.width():
            height += self._scroll.horizontalScrollBar().sizeHint().height() + 2
        self._scroll.setFixedHeight(height)

    def event(self, event: QEvent) -> bool:
        """Fit the height again once a new size has reached the cells."""
        if event.type() in (QEvent.Type.Resize, QEvent.Type.Show):
            QTimer.singleShot(0, self, self._fit_height)
        return super().event(event)

    def _arrange_cells(self, code: Code) -> None:
        """Lay the cells out again if the code needs another arrangement."""
        inputs = len(code.generator)
        cells_per_line = self._cells_per_line_for(code)
        arrangement = (inputs, code.outputs, code.is_recursive, self._memory <= _MOST_MEMORY_BESIDE_TEXT)
        # A cell that is being edited must not move merely because its polynomial has grown.
        is_editing = any(cell.text.hasFocus() or cell.taps.underMouse() for cell in self.cells.values())
        if arrangement == self._arrangement and (is_editing or cells_per_line == self._cells_per_line):
            return
        self._arrangement = arrangement
        self._cells_per_line = cells_per_line
        is_too_large = inputs * code.outputs > MAX_CELLS
        self._too_large.setVisible(is_too_large)
        self.key.setVisible(not is_too_large)
        positions = {} if is_too_large else _grid_positions(code, cells_per_line)
        is_in_one_line = inputs == 1 and cells_per_line == 1 and self._memory <= _MOST_MEMORY_BESIDE_TEXT
        self._place_cells(positions, is_in_one_line)

    def _place_cells(self, positions: dict[Place, tuple[int, int, int]], is_in_one_line: bool) -> None:
        """Put a cell at each position. Cells are reused, so that typing in one survives a change of shape.

        With `is_in_one_line`, a cell has its taps beside its text and not under it.
        """
        old_cells = self.cells
        self.cells = {}
        while self._layout.takeAt(0):
            pass
        for place, (line, first_column, span) in positions.items():
            cell = old_cells.pop(place, None) or self._new_cell(place)
            self.cells[place] = cell
            self._layout.addWidget(cell, line, first_column, 1, span, Qt.AlignmentFlag.AlignTop)
            cell.set_in_one_line(is_in_one_line)
            cell.show()
        for cell in old_cells.values():
            cell.hide()
            cell.deleteLater()
        tab_order = [self._previous_widget]
        for cell in self.cells.values():
            tab_order += [cell.text, cell.taps]
        for before, after in pairwise(tab_order):
            self.setTabOrder(before, after)

    def _cells_per_line_for(self, code: Code) -> int:
        """Return the number of cells in a line. A matrix of one row wraps, so that each entry can be read whole."""
        if len(code.generator) > 1:
            return code.outputs
        longest = max(len(with_superscripts(write_polynomial(taps))) for taps in code.generator[0])

        def fits(characters: int, memory: int) -> bool:
            return longest <= characters and self._memory <= memory

        if code.outputs % 3 == 0 and fits(*_MOST_FOR_THREE_IN_LINE):
            return 3
        if fits(*_MOST_FOR_TWO_IN_LINE):
            return 2
        return 1

    def _new_cell(self, place: Place) -> PolynomialCell:
        cell = PolynomialCell(self._theme, *place)
        cell.text.textEdited.connect(partial(self._typed, place))
        cell.taps.clicked.connect(partial(self._tap_clicked, place))
        return cell
