"""Places the parts of a picture of a minimal trellis: the generator at the top, and the trellis beneath it.

Symbol j has a *column*, which lies between the depths j and j + 1. So the branches of a symbol stand under its entries
in the generator, and the states at a depth stand under the spans that cross it. The states at each depth are spread
evenly over the trellis's height, so that each parallel subtrellis keeps to a strip of its own. A state's *place* is its
position from the top (see sections.py). Lengths are in points, x = 0 is depth 0, and y = 0 is the generator's top.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from trellisgui.graphics.shapes.drawing import SMALL, TINY
from trellisgui.graphics.text.metrics import width_of
from trellisgui.graphics.text.rich import plain
from trellisgui.views.minimal.default_cuts import MOST_CLEAR_STATES
from trellisgui.views.minimal.scene import Scene

LINE_HEIGHT = 10.0  # of a line of numbers above the generator or under the trellis
LEAST_SIZE = 6.5  # of any text

_WIDEST_COLUMN = 44.0
_ROW_HEIGHTS = (7.6, 10.5)  # the least and the greatest, for a row of the generator that shows its symbols
_TALLEST_BAR = 4.0  # for a row that shows only its span
_GENERATOR_SHARE = 0.36  # of the height, that the generator takes if it can
_GREATEST_GENERATOR_SHARE = 0.62  # beyond this, the rows show only their spans
_SYMBOL_GAP = 1.2  # the least between two symbols of a row
_TRELLIS_GAP = 5.0  # above the trellis
_PITCHES = (0.6, 17.0)  # the least and the greatest distance between states, at the depth that has the most
_LABELLED_PITCH = 28.0  # the greatest, if the states are few or the branches need room for labels
_LOWEST_TRELLIS = 30.0
_TALLEST_TRELLIS = 190.0
_SUBTRELLIS_GAP = 0.2  # the share of a subtrellis's strip that stays empty, if it has many states
_FEWEST_FOR_GAPS = 32  # states


@dataclass(frozen=True)
class Layout:
    """A Layout gives the position of every column, depth, row and state."""

    length: int  # the number of symbols
    column: float  # the width of a symbol's column
    rows: int
    row_height: float
    size: float | None  # of the generator's symbols, or None if there is room only for its spans
    word_size: float | None  # of the highlighted words' symbols, or None if there is no room for them
    trellis_top: float
    trellis_height: float
    strips: int  # the number of parallel subtrellises that are set apart by gaps

    def depth_x(self, depth: float) -> float:
        return depth * self.column

    def symbol_x(self, position: int) -> float:
        """Return the middle of a symbol's column."""
        return self.depth_x(position + 0.5)

    def row_y(self, row: int) -> float:
        """Return the middle of a row of the generator. The highlighted words follow as further rows."""
        return (row + 0.5) * self.row_height

    @property
    def width(self) -> float:
        return self.depth_x(self.length)

    @property
    def generator_bottom(self) -> float:
        return self.rows * self.row_height

    @property
    def trellis_bottom(self) -> float:
        return self.trellis_top + self.trellis_height

    def state_y(self, place: int, states: int) -> float:
        """Return the height of a state, at a depth that has this many."""
        share = (place + 0.5) / states
        if states > 1 and self.strips > 1:
            strip, within = divmod(share * self.strips, 1)
            share = (strip + 0.5 + (within - 0.5) * (1 - _SUBTRELLIS_GAP)) / self.strips
        return self.trellis_top + share * self.trellis_height

    def pitch(self, states: int) -> float:
        """Return the distance between neighbouring states, at a depth that has this many."""
        return self.trellis_height / states * (1 - _SUBTRELLIS_GAP if self.strips > 1 else 1)


def _largest_size(scene: Scene, width: float, height: float) -> float | None:
    """Return the largest font size at which any symbol fits this room, or None if none is small enough."""
    widest = plain(str(scene.trellis.field.order - 1))
    sizes = (SMALL, TINY, LEAST_SIZE)
    return next((size for size in sizes if size + 1 <= height and width_of(widest, size) + _SYMBOL_GAP <= width), None)


def _row_height_and_size(scene: Scene, column: float, height: float) -> tuple[float, float | None]:
    """Choose the height of the generator's rows, and the largest text that fits, or None if none does."""
    rows = max(1, len(scene.trellis.rows))
    least, greatest = _ROW_HEIGHTS
    row_height = min(greatest, max(least, _GENERATOR_SHARE * height / rows))
    size = _largest_size(scene, column, row_height)
    if scene.has_row_symbols and size and rows * least <= _GREATEST_GENERATOR_SHARE * height:
        return row_height, size
    return min(_TALLEST_BAR, _GENERATOR_SHARE * height / rows), None


def greatest_trellis_height(scene: Scene) -> float:
    """Return the most height that the trellis would take with any choice of sections."""
    return min(_LABELLED_PITCH * scene.most_states_at_any_depth, _TALLEST_TRELLIS)


def laid_out(scene: Scene, width: float, height: float, beside: Sequence[Scene] = ()) -> Layout:
    """Fit the generator, the highlighted words and the trellis into this room, which does not include the margins.

    The trellis will be level with those of the scenes `beside` it, if they are laid out in the same way.
    """
    sectioned = scene.sectioned
    length = scene.trellis.length
    rows = len(scene.trellis.rows)
    column = min(_WIDEST_COLUMN, width / length)
    tallest = max((scene, *beside), key=lambda other: len(other.trellis.rows))
    row_height, size = _row_height_and_size(tallest, column, height)
    word_size = size or _largest_size(scene, column, LINE_HEIGHT)
    words = max(len(other.words) for other in (scene, *beside))
    if scene.has_handles:  # the screen keeps room for one word, so that selecting it moves nothing
        words = max(words, 1)
    top = len(tallest.trellis.rows) * row_height + (LINE_HEIGHT * words if word_size else 0) + _TRELLIS_GAP
    states = min(sectioned.most_states, MOST_CLEAR_STATES)
    least, greatest = _PITCHES
    if states <= 4 or scene.has_handles or len(sectioned.cuts) <= length:
        greatest = _LABELLED_PITCH
    trellis_height = min(greatest * states, max(least * states, height - top, _LOWEST_TRELLIS), _TALLEST_TRELLIS)
    strips = sectioned.subtrellises if _FEWEST_FOR_GAPS <= sectioned.most_states > sectioned.subtrellises else 1
    return Layout(length, column, rows, row_height, size, word_size, top, trellis_height, strips)
