"""This module describes the room that a view has for its drawing, and arranges several panels in that room.

A view is one way to look at a code, such as its trellis. The function that builds it is given a Page, asks it what
fits, and chooses how much to draw accordingly. A Drawing is a list of shapes with a width and a height. A panel is one
of several drawings that stand together, such as those of a code and its dual. Each panel has a name, as Rich text
(prose with formulas), from which its caption is made. On the screen the room is a pane of the window, and the
comfortable zoom is the one at which text is easy to read. The author is the user who sets up the figure.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from string import ascii_lowercase

from trellisgui.graphics.shapes.drawing import ROUNDING_SLACK, Drawing, Label, beside, run_on, stacked
from trellisgui.graphics.text.metrics import FONT_SIZE, width_of
from trellisgui.graphics.text.rich import Rich, plain

# These lengths are in points.
PANEL_GAP = 16.0  # between panels in a row
_ROW_GAP = 9  # between rows of panels
_CAPTION_GAP = 4  # between a panel and its caption
_WIDEST_EXTRA_GAP = 30  # spare room widens the gaps by up to this much, or by more between tall panels
_COLUMN = 252.0  # the width of an IEEE column
_LEAST_HEIGHT = 40  # a smaller height from the author counts as this much
_SAFETY = 2.0  # keeps a drawing under the height limit despite rounding

_TALLEST = 4.5 / 3.5  # the greatest height divided by the width: 4.5 in for a journal's column of 3.5 in
_LEAST_ZOOM = 0.78  # the screen can still be read at this share of the comfortable zoom
_ROW_PREFERENCE = 1.15  # panels stand in a row unless, stacked, they could be shown this many times larger
_NOMINAL_WIDTHS = 0.8 * _COLUMN, 1.25 * _COLUMN  # between these widths, the greatest height follows the width
_CAPTION_GROWTH = 0.85  # on the screen, a caption makes up for this share of its drawing's shrinking
_CAPTION_HEIGHT = 1.5  # times its font size
_SCREEN_SPREAD = 1.1  # on the screen, a row may spread to this many times its least width


@dataclass(frozen=True)
class Page:
    """A Page is the room for a drawing, in points: a set width on paper, or a pane of the window, which can zoom."""

    width: float | None = None  # None means the screen
    captions: str = "names"  # what stands under each of several panels: "names", "letters", "both" or "none"
    room: tuple[float, float] = (660, 190)  # the pane's width and height, at a zoom that is comfortable to read
    height: float | None = None  # on paper, if the author has set it
    is_slide: bool = False  # the paper is one of a series that shows a process step by step

    @property
    def is_screen(self) -> bool:
        return self.width is None

    @property
    def size(self) -> tuple[float, float]:
        """Return the greatest width and height that a drawing can have and still be readable here."""
        if self.width is None:
            return self.room[0] / _LEAST_ZOOM, self.room[1] / _LEAST_ZOOM
        if self.height:
            return self.width, max(self.height, _LEAST_HEIGHT)
        # The height follows the width only near that of a column, so that a wide figure does not fill a page.
        narrowest, widest = _NOMINAL_WIDTHS
        nominal_width = min(max(self.width, narrowest), widest)
        return self.width, _TALLEST * nominal_width - _SAFETY

    def fits(self, drawing: Drawing) -> bool:
        width, height = self.size
        return drawing.width <= width + ROUNDING_SLACK and drawing.height <= height + ROUNDING_SLACK

    def share(self, panels: int) -> float | None:
        """Return the width for each panel when `panels` of them stand in a row on paper, or None on the screen."""
        if self.width is None:
            return None
        return (self.width - PANEL_GAP * (panels - 1)) / panels

    def zoom(self, width: float, height: float) -> float:
        """Return the zoom at which something of this size just fills the pane. The comfortable zoom is 1."""
        return min(self.room[0] / width, self.room[1] / height)

    def _suits_a_row(self, drawings: Sequence[Drawing]) -> bool:
        """Tell whether a row fits the paper, or on the screen can be shown nearly as large as a stack."""
        widths = [drawing.width + PANEL_GAP for drawing in drawings]
        heights = [drawing.height + PANEL_GAP for drawing in drawings]
        if self.width is not None:
            return sum(widths) - PANEL_GAP <= self.width + ROUNDING_SLACK
        return _ROW_PREFERENCE * self.zoom(sum(widths), max(heights)) >= self.zoom(max(widths), sum(heights))

    def _caption(self, number: int, name: Rich, panels: int) -> Rich:
        """Return the caption of the panel with this number, counted from 0, where there are `panels` in all."""
        if panels == 1:  # on paper the author's own caption says what a single panel is
            return name if self.is_screen else ()
        letter = plain(f"({ascii_lowercase[number]})")
        return {"names": name, "letters": letter, "both": letter + plain(" ") + name, "none": ()}[self.captions]

    def _captioned(self, panels: Sequence[tuple[Drawing, Rich]], tallest: float, in_row: bool) -> list[Drawing]:
        """Return each panel with its caption below it. In a row, the captions are level with the tallest panel's."""
        size = FONT_SIZE
        if self.is_screen:  # a tall drawing is zoomed out, so its caption is enlarged to stay readable
            size *= max(1, _CAPTION_GROWTH * tallest / self.room[1])
        captioned = []
        for number, (drawing, name) in enumerate(panels):
            caption = self._caption(number, name, len(panels))
            if any(run.text.strip() for run in caption):
                width = width_of(caption, size) + _CAPTION_GAP
                height = _CAPTION_HEIGHT * size
                label = Label(width / 2, height / 2, caption, size=size, part=f"caption/{number}")
                gap = _CAPTION_GAP + tallest - drawing.height if in_row else _CAPTION_GAP
                drawing = stacked([drawing, Drawing(width, height, (label,))], gap)
            captioned.append(drawing)
        return captioned

    def arranged(self, panels: Sequence[tuple[Drawing, Rich]]) -> Drawing:
        """Return one drawing of these named panels, in a row if that suits the room and otherwise in several rows."""
        drawings = [drawing for drawing, _ in panels]
        tallest = max(drawing.height for drawing in drawings)
        in_row = self._suits_a_row(drawings)
        captioned = self._captioned(panels, tallest, in_row)
        if not in_row:
            if self.width is None:
                return stacked(captioned, _ROW_GAP)
            return run_on(captioned, self.width, PANEL_GAP, _ROW_GAP)
        row_width = sum(drawing.width + PANEL_GAP for drawing in captioned) - PANEL_GAP
        available = self.width or _SCREEN_SPREAD * row_width
        spare = max(0, available - row_width)
        widest_extra_gap = max(_WIDEST_EXTRA_GAP, tallest / 5)  # tall panels bear a gap of a fifth of their height
        return beside(captioned, PANEL_GAP + min(spare / len(panels), widest_extra_gap))
