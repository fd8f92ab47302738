"""Lays out the view `duality` for a pane of the window: a strip of tabs above the overview or one open link.

A link is one step of the paper's argument, with a sentence and a picture that comes in several forms (see `link.py`).
The overview is a ladder. Its upper row follows the code through the five links and its lower row the dual, and each
rung between them says what ties the two together. A side is the code or the dual. A tag says what a click on a shape
does.

The window zooms a drawing to fill the pane. So a drawing that needs more room is laid out at a larger scale, in a frame
of the pane's proportions, and its strip grows with it. The strip thus stays still from link to link. Lengths are in
points at the scale 1.
"""

from collections.abc import Sequence
from dataclasses import replace

from trellisgui.graphics.page import Page
from trellisgui.graphics.palette import Ink
from trellisgui.graphics.shapes.drawing import Drawing, Label, Line, Node, Shape, Tag, moved, paragraph
from trellisgui.graphics.text.metrics import FONT_SIZE, WIDER_IN_TEX, width_of
from trellisgui.graphics.text.rich import as_text, rich
from trellisgui.views.duality.chain.link import Form, Link, Room

_LEAST_ROOM = (480, 150)  # a smaller pane shows the same drawing at a smaller zoom
_STRIP_HEIGHT = 15
_HOME_WIDTH = 42  # of the tab that leads to the overview, and of the rows' names under it
_TAB_GAP = 3
_GAP = 5  # under the strip, and around a sentence
_OPEN_TINT = 0.16  # of the open tab
_OVERVIEW_SIZE = 7.5  # of the entries of its matrices
_OVERVIEW_TEXT = 8.5
_RUNG_HEIGHT = 17
_TALLEST_THUMBNAIL = 105


def _frames(page: Page) -> list[tuple[float, float, float]]:
    """Return the scale, width and height of two frames: one that is comfortable to read, and the largest readable."""
    least = max(1, _LEAST_ROOM[0] / page.room[0], _LEAST_ROOM[1] / page.room[1])
    scales = (least, least * page.size[0] / page.room[0])
    return [(scale, scale * page.room[0], scale * page.room[1]) for scale in scales]


def _column(number: int, width: float, scale: float) -> tuple[float, float]:
    """Return the middle and the width of the tab of a link, or of the overview if the number is 0."""
    home = scale * _HOME_WIDTH
    if number == 0:
        return home / 2, home - 1
    pitch = (width - home) / 5
    return home + (number - 0.5) * pitch + scale * _TAB_GAP / 2, pitch - scale * _TAB_GAP - 1


def _link_tag(link: Link) -> Tag:
    return Tag("link", f"Click to open link {link.number}. {as_text(rich(link.hint))}".strip(), source=link.number)


def _strip(links: Sequence[Link], opened: int, width: float, scale: float) -> list[Shape]:
    """Draw a tab for the overview and one for each link, with the open one shaded."""
    titles = ["Overview", *(f"{link.number}. {link.title}" for link in links)]
    tags = [Tag("link", "Click to see the whole chain."), *map(_link_tag, links)]
    height = scale * _STRIP_HEIGHT
    shapes: list[Shape] = []
    for number, (title, tag) in enumerate(zip(titles, tags, strict=True)):
        x, tab_width = _column(number, width, scale)
        tab = Node(
            x, height / 2 + 1, tab_width, height - 1, rich(title), outline="faint", tag=tag, part=f"tab/{number}"
        )
        if number == opened:
            tab = replace(tab, outline="accent", fill="accent", tint=_OPEN_TINT)
        shapes.append(replace(tab, size=scale * _OVERVIEW_TEXT))
    return shapes


def _placed(drawing: Drawing, x: float, y: float) -> list[Shape]:
    """Return the drawing's shapes with its centre moved to (x, y)."""
    return moved(drawing.shapes, x - drawing.width / 2, y - drawing.height / 2)


def _sentence(link: Link, width: float, size: float) -> Drawing:
    """Break a link's sentence into lines. The screen needs no room for TeX's wider typeface."""
    return paragraph(rich(link.sentence()), WIDER_IN_TEX * width, f"{link.part}/sentence", "text", size)


def open_link(links: Sequence[Link], link: Link, page: Page) -> Form:
    """Draw the strip above one link, in the fullest form that can be read, and at the larger zoom if that holds it."""
    layouts = []
    for scale, width, height in _frames(page):
        sentence = _sentence(link, width, scale * FONT_SIZE)
        top = scale * (_STRIP_HEIGHT + _GAP) + sentence.height + _GAP
        room = Room(width, height - top - _GAP, FONT_SIZE, is_screen=True)
        rank, form = _first_that_fits(link, room)
        layouts.append((rank, scale, width, height, sentence, top, form))
        if rank == 0:
            break
    _, scale, width, height, sentence, top, form = min(layouts, key=lambda layout: layout[:2])
    width = max(width, form.drawing.width)
    height = max(height, top + form.drawing.height)
    shapes = _strip(links, link.number, width, scale)
    shapes += _placed(sentence, width / 2, top - _GAP - sentence.height / 2)
    shapes += _placed(form.drawing, width / 2, (top + height) / 2)
    return form._replace(drawing=Drawing(width, height, tuple(shapes)))


def _first_that_fits(link: Link, room: Room) -> tuple[int, Form]:
    """Return the fullest form that the room holds, or else the leanest, with its place among the link's forms."""
    for numbered in enumerate(link.forms(room)):
        if room.holds(numbered[1].drawing):
            break
    return numbered


def _thumbnails(link: Link, room: Room) -> tuple[int, Sequence[Form]]:
    """Return the fullest pair of thumbnails that both fit the room, with its place among the link's pairs."""
    pairs = zip(*(link.thumbnails(side, room) for side in link.argument.sides), strict=True)
    for numbered in enumerate(pairs):
        if all(room.holds(form.drawing) for form in numbered[1]):
            break
    return numbered


def _rung(link: Link, x: float, y: float, width: float) -> list[Shape]:
    """Draw an arrow from the code's row down to the dual's, and beside it what the link does."""
    text = rich(link.rung())
    arrow_room = 8
    size = min(_OVERVIEW_TEXT, _OVERVIEW_TEXT * (width - arrow_room) / width_of(text, _OVERVIEW_TEXT))
    left = x - (width_of(text, size) + arrow_room) / 2
    reach = _RUNG_HEIGHT / 2 - 2
    return [
        Line(((left + 2, y - reach), (left + 2, y + reach)), "accent", arrow=True, part=f"{link.part}/rung"),
        Label(left + arrow_room, y, text, "left", "accent", size, part=f"{link.part}/rung/label"),
    ]


def _ladder(links: Sequence[Link], scale: float, width: float, height: float) -> tuple[int, Form]:
    """Draw the overview in one frame. The number that comes with it is larger the more it had to shorten."""
    column_width = _column(1, width, scale)[1]
    sentences = [_sentence(link, column_width - 2, _OVERVIEW_TEXT) for link in links]
    top = scale * _STRIP_HEIGHT + _GAP
    text_height = max(sentence.height for sentence in sentences) + _GAP
    row_height = min(_TALLEST_THUMBNAIL, (height - top - text_height - _RUNG_HEIGHT) / 2)
    middle = top + text_height + row_height + _RUNG_HEIGHT / 2
    row_ys = [middle + sign * (row_height + _RUNG_HEIGHT) / 2 for sign in (-1, 1)]
    bottom = row_ys[1] + row_height / 2
    shapes = _strip(links, 0, width, scale)
    for side, name, y in zip(links[0].argument.sides, ("code $C$", "dual $C^⊥$"), row_ys, strict=True):
        ink: Ink = side.ink
        shapes.append(Label(_column(0, width, scale)[0], y, rich(name), ink=ink, part=f"row/{side.owner}"))
    loss = 0
    notes = []
    for link, sentence in zip(links, sentences, strict=True):
        x = _column(link.number, width, scale)[0]
        rank, pair = _thumbnails(link, Room(column_width - 2, row_height, _OVERVIEW_SIZE, is_screen=True))
        loss += rank
        shapes += _placed(sentence, x, top + sentence.height / 2) + _rung(link, x, middle, column_width)
        for form, y in zip(pair, row_ys, strict=True):
            shapes += [replace(s, tag=None) if s.tag else s for s in _placed(form.drawing, x, y)]
            notes += form.notes
        card = Node(x, (top + bottom) / 2 - 1, column_width, bottom - top + 2, outline=None, tag=_link_tag(link))
        shapes.append(replace(card, part=f"{link.part}/card"))
    return loss, Form(Drawing(width, height, tuple(shapes)), tuple(notes))


def overview(links: Sequence[Link], page: Page) -> Form:
    """Draw the whole chain as a ladder, at the larger zoom unless the smaller one shows more."""
    frames = _frames(page)
    if not links[0].argument.is_typeset:  # maps fit any frame
        frames = frames[-1:]
    return min((_ladder(links, *frame) for frame in frames), key=lambda ladder: ladder[0])[1]
