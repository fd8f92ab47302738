"""This module lays out a series of drawings as slides or handouts, on which nothing jumps from one to the next.

A slide has a heading, a drawing, a narration that says what the drawing shows, and small print at its foot. A handout
is a slide for a sheet of paper. All slides of a series have one size and one scale, and each of these parts keeps its
place. The result is a Print for each slide (see printing.py), which `matplotlib_pages.py` writes as a PDF or a GIF.

Lengths are in points on the slide, with y downwards. A Drawing has its own points, which a zoom takes to the slide's.
Rich text is prose with formulas in it.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from trellisgui.graphics.formats.printing import Print
from trellisgui.graphics.page import Page
from trellisgui.graphics.palette import Ink
from trellisgui.graphics.settings import FigureSettings
from trellisgui.graphics.shapes.drawing import Drawing, Label, moved
from trellisgui.graphics.text.metrics import FONT_SIZE, LEADING, broken_into_lines
from trellisgui.graphics.text.rich import Rich

_MARGIN = 36.0  # at the left and the right
_GAP = 12.0  # above and below the drawing
_TALLEST_TEXT = 110.0  # a longer text is set in smaller type, so that it leaves room for the drawing
_SHRINKING = 0.9  # the factor by which its type is made smaller, again and again
_OVERVIEW_RATIO = 1.3  # an overview is more than this many times as tall as the drawings that follow it


class Medium(NamedTuple):
    """A Medium gives the sizes that suit a projector or a printer."""

    width: float
    height: float
    edge: float  # above the heading and below the foot
    font_sizes: tuple[float, float, float, float]  # of the heading, the subheading, the narration and the small print
    drawing_height: float  # what those texts usually leave
    zooms: tuple[float, ...]  # to try for a drawing, from the one that is easiest to read
    most_zoom: float  # a drawing that is smaller than its room is enlarged no further
    least_font: float  # smaller text in a drawing cannot be read

    @property
    def text_width(self) -> float:
        return self.width - 2 * _MARGIN

    def page_at(self, zoom: float) -> Page:
        """Return the room for a drawing that fills a slide when it is enlarged by this factor."""
        return Page(self.text_width / zoom, height=self.drawing_height / zoom, is_slide=True)


PROJECTOR = Medium(
    width=960,  # 13⅓ in by 7½ in, the usual slide of 16 to 9
    height=540,
    edge=20,
    font_sizes=(26, 15, 21, 12),
    drawing_height=360,
    zooms=(2.0, 1.6, 1.3, 1.05),
    most_zoom=4,
    least_font=9,
)
HANDOUT = Medium(
    width=842,  # A4 on its side, which a printer also fits on US letter
    height=595,
    edge=36,
    font_sizes=(18, 11, 12, 10),
    drawing_height=400,
    zooms=(1.4, 1.2, 1.0, 0.85),
    most_zoom=1.8,
    least_font=6.5,
)


class Slide(NamedTuple):
    """This holds what one slide says and shows."""

    heading: Rich
    subheading: Rich
    drawing: Drawing
    narration: Rich
    small_print: Rich = ()


class _Text(NamedTuple):
    """This holds one part of the text of all slides, such as their narrations, broken into lines of one size."""

    lines: list[list[Rich]]  # for each slide
    size: float

    @property
    def height(self) -> float:
        """Return the height that every slide keeps for this part, which is that of the longest and at least a line."""
        return LEADING * self.size * max(1, *map(len, self.lines))

    def labels(self, slide: int, top: float, ink: Ink, part: str) -> list[Label]:
        """Return one slide's lines, flush left from the height `top` downwards."""
        return [
            Label(_MARGIN, top + LEADING * self.size * (i + 0.5), line, "left", ink, self.size, part=f"slide/{part}")
            for i, line in enumerate(self.lines[slide])
        ]


def _set_in_lines(texts: Sequence[Rich], size: float, width: float) -> _Text:
    """Break each slide's text into lines, at this font size or at a smaller one if some text is very long."""
    while True:
        in_lines = _Text([broken_into_lines(text, width, size) for text in texts], size)
        if in_lines.height <= _TALLEST_TEXT:
            return in_lines
        size *= _SHRINKING


def _places(drawings: Sequence[Drawing], medium: Medium, room_height: float) -> list[tuple[float, float]]:
    """Return each drawing's zoom, and its distance from the top of the room. All get the same, with one exception.

    A first drawing that is much taller than all the others is an overview of them, and no step of one picture. It is
    fitted by itself, since it would make all the others small.
    """

    def shared(group: Sequence[Drawing]) -> list[tuple[float, float]]:
        tallest = max(drawing.height for drawing in group)
        widest = max(drawing.width for drawing in group)
        zoom = min(medium.most_zoom, medium.text_width / widest, room_height / tallest)
        return [(zoom, (room_height - zoom * tallest) / 2)] * len(group)

    first, *others = drawings
    if others and all(first.height > _OVERVIEW_RATIO * drawing.height for drawing in others):
        return shared([first]) + shared(others)
    return shared(drawings)


def laid_out(slides: Sequence[Slide], medium: Medium, settings: FigureSettings) -> list[Print]:
    """Return the slides ready to be written. Of the settings, only the style of the colours matters.

    Each text gets the room that it needs on the slide where it is longest. The drawings get what is left.
    """
    heading_size, subheading_size, narration_size, foot_size = medium.font_sizes
    headings = _set_in_lines([slide.heading for slide in slides], heading_size, medium.text_width)
    subheadings = _set_in_lines([slide.subheading for slide in slides], subheading_size, medium.text_width)
    narrations = _set_in_lines([slide.narration for slide in slides], narration_size, medium.text_width)
    feet = _set_in_lines([slide.small_print for slide in slides], foot_size, medium.text_width)
    foot_top = medium.height - medium.edge - feet.height
    narration_top = foot_top - _GAP / 2 - narrations.height
    room_top = medium.edge + headings.height + subheadings.height + _GAP
    room_height = narration_top - _GAP - room_top

    places = _places([slide.drawing for slide in slides], medium, room_height)
    least_font = FONT_SIZE * min(zoom for zoom, _ in places)
    warnings: tuple[str, ...] = ()
    if least_font < medium.least_font:
        warnings = (f"The figure is too large for these pages: its text shrinks to {least_font:.1f} pt.",)

    prints = []
    for index, slide in enumerate(slides):
        zoom, drop = places[index]
        labels = [
            *headings.labels(index, medium.edge, "text", "heading"),
            *subheadings.labels(index, medium.edge + headings.height, "muted", "subheading"),
            *narrations.labels(index, narration_top, "text", "narration"),
            *feet.labels(index, foot_top, "muted", "foot"),
        ]
        # The slide is drawn in the drawing's own points, so that the widths of its lines and dashes grow with it.
        texts = [replace(label, x=label.x / zoom, y=label.y / zoom, size=label.size / zoom) for label in labels]
        shapes = moved(slide.drawing.shapes, (medium.width / zoom - slide.drawing.width) / 2, (room_top + drop) / zoom)
        whole = Drawing(medium.width / zoom, medium.height / zoom, (*texts, *shapes))
        prints.append(Print(whole, settings, medium.width, medium.height, zoom, warnings))
    return prints
