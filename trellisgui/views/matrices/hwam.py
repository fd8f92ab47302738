"""Make the panel and the table that show the Hamming weight adjacency matrix (HWAM) Λ(x), or its Nth power.

Entry (s, s′) of Λᴺ has a term xʷ for each path of weight w that leads from the state s to the state s′ in N sections. A
termination adds up some of these entries, such as the diagonal for tail-biting. The panel of a power shades those, and
writes their sum below the matrix. A `side` is the code's trellis or the dual's, with the user's names and order of
states. `views/trellises/section_with_hwam.py` chooses the panels' form, and arranges them.

A view is one way to look at a code. It is built from the document, which holds the user's codes and settings, and is
returned as a Sheet: a figure or a table with its notes. A panel is the drawing of one side's matrix. A polynomial is
given by its counts, which are its coefficients from x⁰ up. Its terms above the user's maximum weight are dropped. It is
cut if the counting stopped before that weight, and then ends in dots.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from trellisgui.algebra.field import trimmed
from trellisgui.analysis.hwam import NO_PATH, hwam_block, least_weights
from trellisgui.codes.block import BlockCode
from trellisgui.computing.arrays import Counts, Integers
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Work
from trellisgui.counting.graph import section_of
from trellisgui.counting.routes import Routes
from trellisgui.counting.walks import Walks
from trellisgui.document.document import Document
from trellisgui.graphics.formula import terms, wrapped
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Drawing, Label, framed, stacked
from trellisgui.graphics.sheet import Note, Sheet, omission
from trellisgui.graphics.table import Cell, Column, PolynomialInX, Table
from trellisgui.graphics.text.rich import Rich, as_text, math_text, plain, rich
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.common.options import POWER
from trellisgui.views.common.selected_path import entry_polynomial, selection_on
from trellisgui.views.common.shown_trellis import ShownTrellis, shown_sides
from trellisgui.views.matrices.heat_map import MAP_WIDTH, MAX_MAP, heat_map, map_omissions, map_states
from trellisgui.views.matrices.state_matrix import Highlights, Pair, typeset_matrix

MAX_TYPESET = 16  # states for which Λ is written out in polynomials
MAX_TYPESET_POWER = 8  # the same for Λᴺ, whose entries are longer

MatrixForm = Literal["polynomials", "lowest terms", "map"]

_MAX_SUMMED = 1024  # states for which the termination's sum is written
_MOST_TERMS = 12  # of a polynomial below the matrix
_SPARE_WEIGHTS = 16  # counted past the weight at which the entries begin, for their further terms

# These lengths are in points.
_WIDEST_MAP = 340
_POLYNOMIAL_WIDTH = 200  # that a polynomial may take below a narrower matrix
_INDENT = 13  # of its second line
_LINE_HEIGHT = 12
_GAP = 5  # between the matrix and each polynomial


class MatrixPanel(NamedTuple):
    """A MatrixPanel is one side's matrix as it is drawn, with its name and the notes on what it leaves out."""

    drawing: Drawing
    caption: Rich
    omissions: tuple[Note, ...]


class _Matrix(NamedTuple):
    """This says which power of which side's Λ is shown, and up to which weight."""

    side: ShownTrellis
    block: BlockCode  # its number of sections is the power
    max_weight: int  # the user's, or else the block's length

    @property
    def counted_weight(self) -> int:
        """Return the weight up to which to count, since only an entry's first terms are written.

        With m delays, a path can reach the zero state in m sections, wait there, and reach any state in m more. So an
        entry's lowest term has a weight of at most 2mn, where n is the number of symbols in a section.
        """
        first_terms = self.block.code.n * (2 * self.side.trellis.memory + 2) + _SPARE_WEIGHTS
        return min(self.max_weight, first_terms)

    @property
    def is_cut(self) -> bool:
        return self.counted_weight < self.max_weight


def entries_of(block: BlockCode, states: tuple[int, ...], limit: int | None, work: Work) -> Counts:
    """Return the entries of Λᴺ among these states, as counts [source, target, weight] up to the limit."""
    return hwam_block(block.space, states, states, block.sections, limit, work)


def _least_weights(block: BlockCode, rows: tuple[int, ...], columns: tuple[int, ...], work: Work) -> Integers:
    return least_weights(block.space, rows, columns, block.sections, work)


def _path_sum(block: BlockCode, limit: int, work: Work) -> tuple[int, ...]:
    """Return the sum of the entries of Λᴺ that the termination allows, as counts by weight up to the limit."""
    walks = Walks(block.space, section_of(block.space), Routes(block.termination), [block.sections], limit)
    return tuple(walks.count(work, "This sum", "Set a lower maximum weight.").ravel().tolist())


def is_sum_an_enumerator(side: ShownTrellis, work: Work) -> bool:
    """Tell whether each codeword is known to have one path, so that the termination's sum counts words."""
    return side.trellis.states <= _MAX_SUMMED and cached(_path_sum, side.block, 0, work=work)[0] == 1


def matrix_name(dual: bool, power: int) -> Rich:
    """Write the symbol of this power of Λ(x), or of the dual's."""
    if power == 1:
        return math_text("Λ^⊥(x)" if dual else "Λ(x)")
    base = "(Λ^⊥)" if dual else "Λ"
    return math_text(f"{base}^{{{power}}}(x)")


def marked_entry(document: Document, side: ShownTrellis, selected: Selected) -> Pair | None:
    """Return the entry to outline, if any.

    While the encoder runs along a path, it is the entry of the branch just taken, or in Λᴺ that of the path so far.
    Otherwise it is the entry that the user has selected.
    """
    if selected.last:
        first = selected.path[0] if POWER.of(document) == "N" else selected.last
        return first.source, selected.last.target
    selection = selection_on(document, side)
    if selection.kind == "entry":
        return selection.source, selection.target
    return None


def hwam_panel(
    document: Document, side: ShownTrellis, form: MatrixForm, width: float | None, marked: Pair | None, work: Work
) -> MatrixPanel:
    """Draw one side's matrix in this form.

    Below it come the termination's sum, for a power with at most _MAX_SUMMED states, and the polynomial of the marked
    entry, for a power or a map.
    """
    is_power = POWER.of(document) == "N"
    block, max_weight = _power_shown(document, side)
    if max_weight is None or max_weight > block.length:
        max_weight = block.length
    matrix = _Matrix(side, block, max_weight)
    highlights = Highlights(block.termination.allows if is_power else None, marked)
    drawing, notes = _matrix_drawing(matrix, form, width, highlights, work)

    parts = [drawing]
    line_width = max(drawing.width, min(width or _POLYNOMIAL_WIDTH, _POLYNOMIAL_WIDTH))
    if is_power and side.trellis.states <= _MAX_SUMMED:
        parts += _sum_drawings(matrix, line_width, work)
    elif is_power:
        notes.append(omission(f"The {block.termination.entries} is left out."))
    if marked and (form == "map" or is_power):
        counts = cached(entry_polynomial, block, *marked, matrix.counted_weight, work=work)
        left_side = plain(f"entry ({side.name(marked[0])}, {side.name(marked[1])})") + math_text(" = ")
        parts.append(_equation(left_side, counts, matrix.is_cut, line_width))
    whole = stacked(parts, _GAP)
    caption = matrix_name(side.dual, block.sections)
    if max_weight < block.length:
        caption += plain(" modulo ") + math_text(f"x^{{{max_weight + 1}}}")
    return MatrixPanel(whole, caption, (*notes, *cut_term_notes(whole)))


def _power_shown(document: Document, side: ShownTrellis) -> tuple[BlockCode, int | None]:
    """Return the block whose N is the power to show, and the maximum weight, which does not apply to Λ itself."""
    if POWER.of(document) == "N":
        return side.block, document.max_weight
    return replace(side.block, sections=1), None


def _matrix_drawing(
    matrix: _Matrix, form: MatrixForm, width: float | None, highlights: Highlights, work: Work
) -> tuple[Drawing, list[Note]]:
    """Draw the matrix alone, and say what this form leaves out."""
    side, block, max_weight = matrix
    if form == "map":
        rows, columns = map_states(side, block.sections)
        least = cached(_least_weights, block, tuple(rows), tuple(columns), work=work)
        least = np.where(least > max_weight, NO_PATH, least)
        map_width = min(width or MAP_WIDTH, _WIDEST_MAP)
        drawing = heat_map(side, rows, columns, least, block.sections, map_width, highlights)
        return drawing, map_omissions(side, rows, columns, block.sections)
    entries = cached(entries_of, block, tuple(side.window(side.trellis.states)), matrix.counted_weight, work=work)
    is_lowest_only = form == "lowest terms"
    drawing = typeset_matrix(side, entries, block.sections, width, highlights, matrix.is_cut, is_lowest_only)
    if is_lowest_only:
        return drawing, [omission("Each entry is shown by its lowest term only.")]
    return drawing, []


def _sum_drawings(matrix: _Matrix, width: float, work: Work) -> list[Drawing]:
    """Write the sum of the shaded entries, and say so if it counts each codeword more than once."""
    counts = cached(_path_sum, matrix.block, matrix.counted_weight, work=work)
    drawings = [_equation(rich(f"{matrix.block.termination.entries}$ = $"), counts, matrix.is_cut, width)]
    paths_per_word = counts[0]  # by linearity, every word has as many paths as the zero word
    if paths_per_word > 1:
        text = plain(f"Each codeword is spelled by {paths_per_word} of these paths.")
        drawings.append(framed([Label(0, 0, text, ink="muted")]))
    return drawings


def _equation(left_side: Rich, counts: tuple[int, ...], is_cut: bool, width: float) -> Drawing:
    """Write the left side, followed by as many terms of a polynomial as fit into two lines."""
    for most in range(_MOST_TERMS, 0, -1):
        lines = wrapped(terms(counts, most, is_cut), width - _INDENT, left_side)
        if len(lines) <= 2:
            break
    return framed([Label(_INDENT if i else 0, _LINE_HEIGHT * i, line, "left") for i, line in enumerate(lines)])


def cut_term_notes(drawing: Drawing) -> list[Note]:
    """Explain the dots, if any polynomial in this drawing ends in them."""
    if any(isinstance(shape, Label) and "⋯" in as_text(shape.text) for shape in drawing.shapes):
        return [omission("Dots stand for further terms.")]
    return []


def hwam_table_sheet(document: Document, _page: Page, work: Work) -> Sheet:
    """Tabulate the entries among at most MAX_MAP states of one side, for copying and export.

    Each entry has all its terms, except those of Λᴺ above the user's maximum weight.
    """
    sides, notes = shown_sides(document)
    side = sides[0]
    states = side.window(MAX_MAP)
    block, max_weight = _power_shown(document, side)
    notes += (Note(plain("The matrix is ") + matrix_name(side.dual, block.sections) + plain(".")),)
    if len(sides) > 1:
        notes += (Note(rich("The dual's matrix is left out.")),)
    if len(states) < side.trellis.states:
        notes += (omission(f"Only {len(states)} of the {side.size} states are listed; “trellisgui hwam” lists all."),)
    entries = cached(entries_of, block, tuple(states), max_weight, work=work)
    polynomials = [[trimmed(entry) for entry in row.tolist()] for row in entries]
    return Sheet(table=matrix_table([side.name(state) for state in states], polynomials), notes=notes)


def matrix_table(names: Sequence[str], entries: Sequence[Sequence[tuple[int, ...]]]) -> Table:
    """Return a square table of polynomials, each given by its coefficients, headed by the states' names."""
    columns = (Column(math_text("s/s′")), *(Column(plain(name)) for name in names))
    rows: list[tuple[Cell, ...]] = [(name, *map(PolynomialInX, row)) for name, row in zip(names, entries, strict=True)]
    return Table(columns, rows, is_matrix=True)
