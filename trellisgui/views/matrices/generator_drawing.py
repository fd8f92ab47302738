"""Draw an excerpt of a generator matrix (see `generator_excerpt.py`), either in digits or in small squares.

The sections that a row covers are shaded, so that the staircase shows. A row takes the accent colour if it is selected,
or if it is one of those that add up to the selected path. Each row carries a tag, by which a click selects it. Lengths
are in points, from the upper left corner of the matrix.

A side is the trellis of the code or of its dual, with the user's names and order of states. A row of the matrix is a
shift of one row of the encoder, and is identified by that row's input and the section in which it begins. The user can
run the encoder along the selected path, one section at a time. A row's span is the sections that it covers. With a CRC
the rows are not shifts, and each is identified by its number.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from trellisgui.codes.minimal import reduction
from trellisgui.codes.staircase import reaches
from trellisgui.document.view import Selection
from trellisgui.graphics.palette import Ink
from trellisgui.graphics.shapes.drawing import TINY, Drawing, Label, Node, Shape, Tag, framed
from trellisgui.graphics.shapes.small_shapes import brackets
from trellisgui.graphics.text.rich import math_text, plain
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.common.shown_trellis import ShownTrellis
from trellisgui.views.matrices.generator_excerpt import Excerpt

ROW_HEIGHT = 11.0  # of a row of digits
GAP = 13.0  # for the dots that stand for the sections and rows that are left out

_BRACKET_GAP = 3.0  # beside the matrix
_BRACKET_OVERHANG = 1.5  # above and below it
_SPAN_TINT = 0.15
_SELECTED_SPAN_TINT = 0.3
_LARGEST_SYMBOL = 5  # the room for one symbol among squares
_SQUARE_SHARE = 0.8  # of that room, which a square fills
_SIDE_MARGINS = 12  # around a matrix of squares
_TOP_AND_BOTTOM_MARGINS = 17  # with the line that gives its size
_SIZE_DROP = 7  # from the matrix down to that line


class _Grid(NamedTuple):
    """A _Grid places the sections and rows of an excerpt, with a gap where some are left out."""

    excerpt: Excerpt
    section_width: float
    row_height: float

    @property
    def gap(self) -> float:
        return _gap(self.excerpt)

    @property
    def width(self) -> float:
        return self.excerpt.sections * self.section_width + self.gap

    @property
    def height(self) -> float:
        return len(self.excerpt.rows) * self.row_height + self.gap

    @property
    def gap_centre(self) -> tuple[float, float]:
        x = self.excerpt.sections_before_gap * self.section_width + self.gap / 2
        return x, self.excerpt.rows_before_gap * self.row_height + self.gap / 2

    def x(self, section: int) -> float:
        """Return the middle of one of the excerpt's sections."""
        x = (section + 0.5) * self.section_width
        if section >= self.excerpt.sections_before_gap:
            x += self.gap
        return x

    def y(self, row: int) -> float:
        """Return the middle of one of the excerpt's rows."""
        y = (row + 0.5) * self.row_height
        if row >= self.excerpt.rows_before_gap:
            y += self.gap
        return y


def _gap(excerpt: Excerpt) -> float:
    return GAP if excerpt.has_gap else 0.0


def _brackets(width: float, height: float) -> list[Shape]:
    return brackets(-_BRACKET_GAP, -_BRACKET_OVERHANG, width + _BRACKET_GAP, height + _BRACKET_OVERHANG)


@dataclass(frozen=True, eq=False)
class GeneratorDrawing:
    """A GeneratorDrawing draws one side's excerpt: the code's or the dual's."""

    side: ShownTrellis
    excerpt: Excerpt
    selection: Selection  # what the user has clicked on this side
    selected: Selected  # the path that this stands for, and how far the encoder has run along it

    def in_digits(self, section_width: float) -> Drawing:
        """Write out every symbol. Those outside a row's span are grey."""
        grid = _Grid(self.excerpt, section_width, ROW_HEIGHT)
        shades: list[Shape] = []
        labels: list[Shape] = []
        for row in range(len(self.excerpt.rows)):
            shades += self._row_shades(grid, row)
            labels += self._row_digits(grid, row)
        if self.excerpt.has_gap:
            x, y = grid.gap_centre
            labels.append(Label(section_width / 2, y, math_text("⋮")))
            labels.append(Label(x, y, math_text("⋱")))
            labels.append(Label(grid.width - section_width / 2, y, math_text("⋮")))
        labels += self._running_frame(grid)
        height = grid.height
        if not len(self.excerpt.rows):
            height = ROW_HEIGHT
            labels.append(Label(grid.width / 2, height / 2, plain("no rows"), ink="muted"))
        return framed(shades + labels + _brackets(grid.width, height))

    def in_squares(self, width: float, height: float) -> Drawing:
        """Draw a square for each nonzero symbol, as large as this width and height allow, up to a fixed size."""
        row_count, sections, n = self.excerpt.rows.shape
        room_across = (width - _SIDE_MARGINS - _gap(self.excerpt)) / (sections * n)
        room_down = (height - _TOP_AND_BOTTOM_MARGINS - _gap(self.excerpt)) / max(row_count, 1)
        cell = min(_LARGEST_SYMBOL, room_across, room_down)  # the side of the room for one symbol
        square = _SQUARE_SHARE * cell
        grid = _Grid(self.excerpt, n * cell, cell)
        shades: list[Shape] = []
        marks: list[Shape] = []
        for row, symbols in enumerate(self.excerpt.rows):
            tag = self._row_tag(row)
            ink = self._row_ink(row)
            y = grid.y(row)
            for section in np.flatnonzero(self.excerpt.spans[row]).tolist():
                middle = grid.x(section)
                shades.append(Node(middle, y, n * cell, cell, outline=None, fill=ink, tint=_SPAN_TINT, tag=tag))
                for place in np.flatnonzero(symbols[section]).tolist():
                    x = middle + (place + 0.5 - n / 2) * cell
                    marks.append(Node(x, y, square, square, outline=None, fill=ink, part="symbols"))
        if self.excerpt.has_gap:
            marks.append(Label(*grid.gap_centre, math_text("⋱")))
        bottom = max(grid.height, ROW_HEIGHT)
        size = plain(f"{self.side.block.dimension():,} × {self.side.block.length:,}")  # squares are hard to count
        marks.append(Label(grid.width + _BRACKET_GAP, bottom + _SIZE_DROP, size, "right", size=TINY, part="size"))
        return framed(shades + marks + _brackets(grid.width, bottom))

    def _row_shades(self, grid: _Grid, row: int) -> list[Node]:
        """Return an unseen box that takes the clicks on a row of digits, and the shading of its span."""
        y = grid.y(row)
        height = ROW_HEIGHT - 1
        ink = self._row_ink(row)
        tint = _SPAN_TINT if ink == self.side.ink else _SELECTED_SPAN_TINT
        nodes = [Node(grid.width / 2, y, grid.width, height, outline=None, tag=self._row_tag(row))]
        for section in np.flatnonzero(self.excerpt.spans[row]).tolist():
            nodes.append(Node(grid.x(section), y, grid.section_width, height, outline=None, fill=ink, tint=tint))
        return nodes

    def _row_digits(self, grid: _Grid, row: int) -> list[Label]:
        """Return a label for each section of a row, and dots in the gap."""
        y = grid.y(row)
        labels = []
        for section, symbols in enumerate(self.excerpt.rows[row].tolist()):
            ink: Ink = "text" if self.excerpt.spans[row, section] else "muted"
            labels.append(Label(grid.x(section), y, plain(self.side.trellis.spell(symbols)), ink=ink))
        if self.excerpt.has_gap:
            labels.append(Label(grid.gap_centre[0], y, math_text("⋯"), ink="muted"))
        return labels

    def _running_frame(self, grid: _Grid) -> list[Node]:
        """Frame the section that a running encoder has just sent, unless that lies in the gap."""
        if not self.selected.done:
            return []
        section = self.selected.time + self.selected.done - 1
        if section >= self.excerpt.sections_before_gap:
            section -= self.side.block.sections - self.excerpt.sections
            if section < self.excerpt.sections_before_gap:
                return []
        x = grid.x(section)
        height = grid.height
        return [Node(x, height / 2, grid.section_width, height + 2, outline="accent", line_width=1.2, part="running")]

    def _row_tag(self, row: int) -> Tag:
        """Return a row's tag. Its time is the section in which the row ends, or with a CRC the row's number."""
        encoder_input, start = self.excerpt.shifts[row]
        if self.side.block.crc:
            return Tag("row", f"the word of message bit {start + 1}; click for its path", time=start)
        tip = f"row {encoder_input + 1} of the generator, from section {start} on; click for its path"
        end = start + reaches(self.side.generator)[encoder_input]
        return Tag("row", tip, self.side.dual, encoder_input, time=end)

    def _row_ink(self, row: int) -> Ink:
        """Return the accent colour for a row that is selected or is part of the selected path."""
        tag = self._row_tag(row)
        is_selected = (self.selection.kind, self.selection.source, self.selection.time) == ("row", tag.source, tag.time)
        if is_selected or self.excerpt.shifts[row] in self._shifts_in_path:
            return "accent"
        return self.side.ink

    @cached_property
    def _shifts_in_path(self) -> set[tuple[int, int]]:
        """Return the (input, section) of each nonzero input of the selected path so far, if those pick out rows.

        Without feedback, a codeword is the sum of the shifted rows, each times its input symbol. That fails with
        feedback or a CRC, and for a path that does not belong to the block, so then the set is empty. A recursive
        code's trellis has feedback if it is the encoder's own, or a minimal one that keeps the encoder's inputs.
        """
        block = self.side.block
        has_feedback = False
        if block.code.is_recursive and not self.side.dual:
            has_feedback = block.as_entered or reduction(block.code).keeps_inputs
        if has_feedback or block.crc or self.selected.is_unterminated:
            return set()
        shifts = set()
        for section, branch in enumerate(self.selected.taken, self.selected.time):
            shifts |= {(encoder_input, section) for encoder_input, symbol in enumerate(branch.input) if symbol}
        return shifts
