"""Build the view "Input and output map": the input–output weight enumerator as a heat map.

A_{w,i} is the number of codewords of weight w whose input has i nonzero symbols. The weight w runs to the right and i
runs upwards, and a cell's tint grows with the logarithm of its count. Lengths are in points. The origin is the map's
lower left corner and y grows downwards, so the map lies at negative y. A shape's `part` is the name by which an
author's edits refer to it, and its tag says what pointing at it shows and what a click selects.

The builder is given the user's codes and settings as a `Document`, and returns a `Sheet`: here a drawing, with notes.
"""

import math
from typing import NamedTuple

import numpy as np

from trellisgui.computing.arrays import Counts
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.graphics.charts.chart import Axis, ticks
from trellisgui.graphics.page import Page
from trellisgui.graphics.palette import Ink
from trellisgui.graphics.shapes.drawing import SMALL, Label, Line, Node, Shape, Tag, framed
from trellisgui.graphics.sheet import Note, Sheet, hint, remark
from trellisgui.graphics.table import in_brief
from trellisgui.graphics.text.rich import math_text, plain, rich
from trellisgui.views.common.options import ONE_SIDE
from trellisgui.views.common.shown_codes import ShownCode, notes_on_inputs, shown_codes
from trellisgui.views.weights.input_output import input_output_counts

_MOST_COLUMNS = 96  # past these two limits, neighbouring weights share a cell
_MOST_ROWS = 64
_LIGHTEST_TINT = 0.14  # the share of colour for a count of 1, which must still stand out from a blank cell

_SIDE_MARGINS = 66  # for the numbers on the left and the colour bar on the right
_SCREEN_MARGINS = 30  # for the labels above and below
_LEAST_WIDTH = 60
_LEAST_HEIGHT = 50
_PAPER_ASPECT = 0.72  # height over width
_TALLEST_ON_PAPER = 230

_THIN_LINE = 0.5
_TICK_LENGTH = 2.5
_X_TICK_ROOM = 32  # along an axis, for each of its numbers
_Y_TICK_ROOM = 22
_BAR_TICK_ROOM = 24
_TITLE_RISE = 8  # of the two titles above the map
_BAR_GAP = 8  # between the map and the colour bar
_BAR_WIDTH = 6
_BAR_STEPS = 24


class _Scale(NamedTuple):
    """A _Scale divides one axis of the map, which shows the weights from 0 to `weights` − 1, into cells."""

    weights: int
    per_cell: int  # how many weights share a cell
    length: float

    @property
    def cell_size(self) -> float:
        return self.length / math.ceil(self.weights / self.per_cell)

    def covered(self, cell: int) -> range:
        """Return the weights that this cell covers."""
        first = cell * self.per_cell
        return range(first, min(first + self.per_cell, self.weights))

    def span(self, cell: int) -> str:
        """Write the weight, or the range of weights, that this cell covers."""
        first = self.covered(cell)[0]
        last = self.covered(cell)[-1]
        if first == last:
            return str(first)
        return f"{first} to {last}"

    def marks(self, room: float) -> list[tuple[int, float]]:
        """Return round weights, at least about `room` apart, each with its distance from the origin."""
        weights = _whole_ticks(max(self.weights - 1, 1), self.length, room)
        return [(weight, min((weight + 0.5) / self.per_cell * self.cell_size, self.length)) for weight in weights]


def input_output_map_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """Draw the map of the current code or of its dual, up to the greatest weights at which words were counted."""
    (shown_code,) = shown_codes(document, side=ONE_SIDE.of(document))
    counts = input_output_counts(shown_code.block, document.max_weight, work)
    weights, input_weights = (int(used.max()) + 1 for used in np.nonzero(counts))
    width, height = _map_size(page)
    across = _Scale(weights, math.ceil(weights / _MOST_COLUMNS), width)
    up = _Scale(input_weights, math.ceil(input_weights / _MOST_ROWS), height)
    cells = _binned(counts, across, up)
    top_power = max(math.log10(cells.max()), 1)
    shapes = [
        *_cells(shown_code, counts, cells, across, up, top_power),
        *_axes(across, up),
        *_colour_bar(width + _BAR_GAP, height, top_power, shown_code.ink),
    ]
    notes = [Note(rich("$A_{w,i}$ codewords have weight $w$ and $i$ nonzero inputs; a blank cell has none."))]
    if across.per_cell * up.per_cell > 1:
        notes.append(remark(f"A cell adds up {across.per_cell} × {up.per_cell} pairs of weights."))
    notes += notes_on_inputs([shown_code])
    notes.append(hint("Point at a cell for its count; click it to see words of its weight."))
    return Sheet(framed(shapes), notes=tuple(notes))


def _map_size(page: Page) -> tuple[float, float]:
    """Return the width and the height of the map, without its labels."""
    width = max(_LEAST_WIDTH, (page.width or page.room[0]) - _SIDE_MARGINS)
    if page.is_screen:
        return width, max(_LEAST_HEIGHT, page.room[1] - _SCREEN_MARGINS)
    return width, min(_PAPER_ASPECT * width, _TALLEST_ON_PAPER)


def _binned(counts: Counts, across: _Scale, up: _Scale) -> Counts:
    """Add up the counts that share a cell, and return them as [column, row]."""
    used = counts[: across.weights, : up.weights]
    by_column = np.add.reduceat(used, np.arange(0, across.weights, across.per_cell), axis=0)
    return np.asarray(np.add.reduceat(by_column, np.arange(0, up.weights, up.per_cell), axis=1))


def _tint(level: float) -> float:
    """Return the strength of colour for a level from 0, for a count of 1, to 1, for the top of the colour bar."""
    return round(_LIGHTEST_TINT + (1 - _LIGHTEST_TINT) * level, 2)


def _whole_ticks(last: float, length: float, room: float) -> list[int]:
    """Return round integers from 0 to `last`, for an axis of this length on which each number needs `room`."""
    return [int(tick) for tick in ticks(Axis((), whole=True), 0, last, max(2, int(length / room)))]


def _cells(
    shown_code: ShownCode, counts: Counts, cells: Counts, across: _Scale, up: _Scale, top_power: float
) -> list[Shape]:
    """Draw each cell that has words. A count of 10 to the `top_power` gets the full colour."""
    width = across.cell_size
    height = up.cell_size
    shapes: list[Shape] = []
    for column, row in np.argwhere(cells).tolist():
        count = cells[column, row]
        tip = f"weight {across.span(column)}, input weight {up.span(row)}: {in_brief(count)} codewords"
        # Of the weights that share the cell, a click selects the least that has words in it.
        weight = next(w for w in across.covered(column) if any(counts[w, i] for i in up.covered(row)))
        tag = Tag("weight", tip, shown_code.dual, weight, row)
        tint = _tint(math.log10(count) / top_power)
        x = (column + 0.5) * width
        y = -(row + 0.5) * height
        shapes.append(Node(x, y, width, height, outline=None, fill=shown_code.ink, tint=tint, tag=tag, part="cells"))
    return shapes


def _axes(across: _Scale, up: _Scale) -> list[Shape]:
    """Draw the frame, the ticks with their numbers, and the titles of both axes."""
    width = across.length
    height = up.length
    shapes: list[Shape] = [Node(width / 2, -height / 2, width, height, line_width=_THIN_LINE, part="frame")]
    for weight, x in across.marks(_X_TICK_ROOM):
        shapes.append(Line(((x, 0), (x, _TICK_LENGTH)), width=_THIN_LINE))
        shapes.append(Label(x, y=8, text=plain(str(weight)), size=SMALL, part="x/ticks"))
    for weight, rise in up.marks(_Y_TICK_ROOM):
        shapes.append(Line(((0, -rise), (-_TICK_LENGTH, -rise)), width=_THIN_LINE))
        shapes.append(Label(-4, -rise, plain(str(weight)), "right", size=SMALL, part="y/ticks"))
    shapes.append(Label(width / 2, y=19, text=rich("weight $w$"), part="x/label"))
    shapes.append(Label(-14, -height - _TITLE_RISE, rich("input weight $i$"), "left", part="y/label"))
    return shapes


def _colour_bar(left: float, height: float, top_power: float, ink: Ink) -> list[Shape]:
    """Draw the key to the tints, marked in powers of ten."""
    shapes: list[Shape] = [Label(left - 1, -height - _TITLE_RISE, math_text("A_{w,i}"), "left", part="bar/label")]
    middle = left + _BAR_WIDTH / 2
    for step in range(_BAR_STEPS):
        y = -(step + 0.5) * height / _BAR_STEPS
        tint = _tint(step / (_BAR_STEPS - 1))
        shapes.append(Node(middle, y, _BAR_WIDTH, height / _BAR_STEPS, outline=None, fill=ink, tint=tint, part="bar"))
    for power in _whole_ticks(top_power, height, _BAR_TICK_ROOM):
        text = math_text({0: "1", 1: "10"}.get(power, f"10^{{{power}}}"))
        y = -power / top_power * height
        shapes.append(Label(middle + _BAR_WIDTH, y, text, "left", size=SMALL, part="bar/ticks"))
    return shapes
