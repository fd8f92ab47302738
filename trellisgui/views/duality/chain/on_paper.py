"""Lays out the view `duality` for print: all five links one under the other, or a single link.

A link is one step of the paper's argument, with a sentence and a picture that comes in several forms (see `link.py`).
Lengths and font sizes are in points.
"""

from collections.abc import Sequence
from itertools import product

from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Drawing, Label, Node, Shape, stacked
from trellisgui.graphics.text.metrics import FONT_SIZE, LEADING, WIDER_IN_TEX, broken_into_lines
from trellisgui.graphics.text.rich import plain, rich
from trellisgui.views.duality.chain.link import Form, Link, Room
from trellisgui.views.duality.chain.typesetting import LEAST_SIZE

_WIDE_PAGE = 400  # from this width on, the type is larger
_WIDE_SIZE = 7.5
_NUMBER_DIAMETER = 1.3  # of the circle around a link's number, times the font size
_SENTENCE_GAP = 2.0  # between a sentence and its picture
_LEAST_LINK_GAP = 3.0
_MOST_LINK_GAP = 9.0
_TALLEST_LINK = 0.3  # the share of the page's height that one of the five pictures may take


def _heading(link: Link, width: float, size: float) -> Drawing:
    """Set a link's sentence beside its number."""
    diameter = _NUMBER_DIAMETER * size
    indent = diameter + size / 2
    lines = broken_into_lines(rich(link.sentence()), (width - indent) / WIDER_IN_TEX, size)
    number = plain(str(link.number))
    middle = diameter / 2 + 0.3
    circle = Node(
        middle, middle, diameter, diameter, number, True, line_width=0.5, part=f"{link.part}/number", size=size
    )
    shapes: list[Shape] = [circle]
    for i, line in enumerate(lines):
        shapes.append(Label(indent, middle + i * LEADING * size, line, "left", size=size, part=f"{link.part}/sentence"))
    return Drawing(width, 2 * middle + (len(lines) - 1) * LEADING * size, tuple(shapes))


def _ever_flatter(link: Link, room: Room) -> list[Form]:
    """Return, by rising loss, the forms that fit the width and are flatter than all better ones.

    If none fits, return the narrowest.
    """
    forms = sorted(link.forms(room), key=lambda form: form.loss)
    kept: list[Form] = []
    for form in forms:
        if form.drawing.width <= room.width and (not kept or form.drawing.height < kept[-1].drawing.height):
            kept.append(form)
    return kept or [min(forms, key=lambda form: form.drawing.width)]


def _best_fit(choices: Sequence[Sequence[Form]], height: float) -> Sequence[Form]:
    """Pick a form of each link, so that together they fit the height with the least loss, or else are flattest."""

    def badness(forms: Sequence[Form]) -> tuple[float, float]:
        return max(0, sum(form.drawing.height for form in forms) - height), sum(form.loss for form in forms)

    return min(product(*choices), key=badness)


def whole_chain(links: Sequence[Link], page: Page) -> Form:
    """Set the links one under the other, each in the fullest form for which the page has room."""
    width, height = page.size
    size = _WIDE_SIZE if width >= _WIDE_PAGE else LEAST_SIZE
    headings = [_heading(link, width, size + 0.5) for link in links]
    room = Room(width, _TALLEST_LINK * height, size, is_shared=True)
    height -= sum(heading.height + _SENTENCE_GAP for heading in headings)
    gaps = len(links) - 1
    forms = _best_fit([_ever_flatter(link, room) for link in links], height - gaps * _LEAST_LINK_GAP)
    spare = height - sum(form.drawing.height for form in forms)
    rows = [stacked([heading, form.drawing], _SENTENCE_GAP) for heading, form in zip(headings, forms, strict=True)]
    drawing = stacked(rows, min(_MOST_LINK_GAP, max(_LEAST_LINK_GAP, spare / gaps)))
    return Form(drawing, tuple(note for form in forms for note in form.notes))


def single_link(link: Link, page: Page) -> Form:
    """Set one link in the fullest form that fits the page."""
    width, height = page.size
    is_wide = width >= _WIDE_PAGE
    size = FONT_SIZE if is_wide else LEAST_SIZE
    heading = _heading(link, width, size + 1)
    room = Room(width, height - heading.height - size, size, is_shared=not is_wide)
    forms = _ever_flatter(link, room)
    form = next((form for form in forms if room.holds(form.drawing)), forms[-1])
    return form._replace(drawing=stacked([heading, form.drawing], gap=size))
