"""Lays out the view `duality` for the window or a slide: a strip of tabs above the overview or one open link.

A link is one step of the paper's argument, with a sentence and a picture that comes in several forms (see `link.py`).
The overview is a ladder. Its upper row follows the code through the five links and its lower row the dual, and each
rung between them says what ties the two together. A side is the code or the dual. A tag says what a click on a shape
does.

The window zooms a drawing to fill the pane. So a drawing that needs more room is laid out at a larger scale, in a frame
of the pane's proportions, and its strip grows with it. The strip thus stays still from link to link. Lengths are in
points at the scale 1.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Drawing, Label, Line, Node, Shape, Tag, moved, paragraph, stacked
from trellisgui.graphics.sheet import Note
from trellisgui.graphics.text.metrics import FONT_SIZE, WIDER_IN_TEX, width_of
from trellisgui.graphics.text.rich import rich
from trellisgui.views.duality.chain.link import MAP_LOSS, Form, Link, Room
from trellisgui.views.duality.chain.typesetting import LINE

_LEAST_ROOM = (480, 150)  # a smaller pane shows the same drawing at a smaller zoom
# These are the scales at which a link is tried, each with the loss (see `link.Form`) that its smaller type is worth.
_SCALES = ((0.78, 0), (1, 0.4), (1.2, 2), (1.35, 5), (1.55, 9))
_LARGEST_TEXT_SCALE = 1.1  # beyond it, the sentence and the hint give up room to the picture
_OVERVIEW_SCALES = (1, 1.25)
_STRIP_HEIGHT = 15
_HOME_WIDTH = 42  # of the tab that leads to the overview, and of the rows' names under it
_TAB_GAP = 3
_TAB_FILL = 0.92  # the share of a tab's width that its title may take
_GAP = 5  # under the strip, and around a sentence
_OPEN_TINT = 0.16  # of the open tab
_SENTENCE_SIZE = 10.5
_REASONING_SIZE = 9.5
_OVERVIEW_SIZES = (9, 7.5)  # that are tried for the entries of its matrices
_OVERVIEW_TEXT = 8.5
_RUNG_HEIGHT = 17
_LOW_FRAME = 200  # a frame of this height leaves too little room for maps under the sentences
_TALLEST_THUMBNAIL = 105
_INVITATION = "Click any of the five links to open it. Choose the termination in the sidebar."


class _Frame(NamedTuple):
    """A Frame is the rectangle in which a drawing is laid out. It has the pane's proportions."""

    scale: float
    width: float
    height: float
    is_live: bool  # it is in the window, where it can be pointed at, and not on a slide


def _frame(page: Page, scale: float) -> _Frame:
    width, height = page.room if page.is_screen else page.size
    scale *= max(1, _LEAST_ROOM[0] / width, _LEAST_ROOM[1] / height)
    return _Frame(scale, scale * width, scale * height, page.is_screen)


def _column(number: int, width: float, scale: float) -> tuple[float, float]:
    """Return the middle and the width of the tab of a link, or of the overview if the number is 0."""
    home = scale * _HOME_WIDTH
    if number == 0:
        return home / 2, home - scale
    pitch = (width - home) / 5
    return home + (number - 0.5) * pitch + scale * _TAB_GAP / 2, pitch - scale * (_TAB_GAP + 1)


def _link_tag(link: Link) -> Tag:
    """Return the tag of a shape that opens this link when it is clicked."""
    return Tag("link", f"Click to open link {link.number}.", source=link.number)


def _strip(links: Sequence[Link], opened: int, width: float, scale: float) -> list[Shape]:
    """Draw a tab for the overview and one for each link, with the open one shaded."""
    titles = ["Overview", *(f"{link.number}. {link.title}" for link in links)]
    tags = [Tag("link", "Click to see the whole chain."), *map(_link_tag, links)]
    height = scale * _STRIP_HEIGHT
    size = scale * _OVERVIEW_TEXT
    widest = max(width_of(rich(title), size) for title in titles)
    size *= min(1, _TAB_FILL * _column(1, width, scale)[1] / widest)  # a narrow pane has narrow tabs
    shapes: list[Shape] = []
    for number, (title, tag) in enumerate(zip(titles, tags, strict=True)):
        x, tab_width = _column(number, width, scale)
        tab = Node(
            x,
            height / 2 + scale,
            tab_width,
            height - scale,
            rich(title),
            outline="faint",
            tag=tag,
            part=f"tab/{number}",
        )
        if number == opened:
            tab = replace(tab, outline="accent", fill="accent", tint=_OPEN_TINT)
        shapes.append(replace(tab, size=size))
    return shapes


def _placed(drawing: Drawing, x: float, y: float) -> list[Shape]:
    """Return the drawing's shapes with its centre moved to (x, y)."""
    return moved(drawing.shapes, x - drawing.width / 2, y - drawing.height / 2)


def _sentence(link: Link, width: float, size: float) -> Drawing:
    """Break a link's sentence into lines. The screen needs no room for TeX's wider typeface."""
    return paragraph(rich(link.sentence()), WIDER_IN_TEX * width, f"{link.part}/sentence", "text", size)


def _reasoning(link: Link, width: float, size: float) -> Drawing:
    """Set the paragraphs of a link's reasoning one under the other. Without any, the drawing has no height."""
    part = f"{link.part}/reasoning"
    paragraphs = [paragraph(rich(text), WIDER_IN_TEX * width, part, "text", size) for text in link.reasoning()]
    return stacked(paragraphs, gap=size / 6) if paragraphs else Drawing(0, 0, ())


def _in_frame(links: Sequence[Link], link: Link, frame: _Frame) -> Form:
    """Draw the strip, the link's sentence, the best of its pictures that fits the frame, its reasoning and hint."""
    scale, width, height, is_live = frame
    text_scale = min(scale, _LARGEST_TEXT_SCALE)
    gap = min(scale, 1) * _GAP
    sentence = _sentence(link, width, text_scale * _SENTENCE_SIZE)
    top = scale * _STRIP_HEIGHT + gap + sentence.height + gap
    hint_height = text_scale * _OVERVIEW_TEXT * LINE if is_live else 0
    reasoning = _reasoning(link, width - 2 * gap, text_scale * _REASONING_SIZE)
    foot = gap + hint_height
    sentence_y = top - gap - sentence.height / 2
    if link.reasons_first:
        top += reasoning.height
    else:
        foot += reasoning.height
    room = Room(width, height - top - foot, FONT_SIZE, is_live)
    form = _best(link.forms(room), room)
    width = max(width, form.drawing.width)
    height += max(0, form.drawing.height - room.height)
    shapes = _strip(links, link.number, width, scale)
    shapes += _placed(sentence, width / 2, sentence_y)
    shapes += _placed(form.drawing, width / 2, (top + height - foot) / 2)
    reasoning_bottom = top - gap / 2 if link.reasons_first else height - hint_height
    shapes += _placed(reasoning, width / 2, reasoning_bottom - reasoning.height / 2)
    if link.hint and is_live and any(shape.tag for shape in form.drawing.shapes):
        place = (width / 2, height - hint_height / 2)
        shapes.append(Label(*place, rich(link.hint), ink="muted", size=text_scale * _OVERVIEW_TEXT, part="hint"))
    return form._replace(drawing=Drawing(width, height, tuple(shapes)))


def _best(forms: Iterable[Form], room: Room) -> Form:
    """Return the form of least loss that the room holds. If it holds none, return the last, with a great loss."""
    best = None
    for form in forms:
        if room.holds(form.drawing) and (best is None or form.loss < best.loss):
            best = form
        # Maps come last, from the largest down. So the first one that fits ends the search, as does a perfect form.
        if best and (best.loss == 0 or form.loss >= MAP_LOSS):
            break
    return best or form._replace(loss=form.loss + MAP_LOSS)


def open_link(links: Sequence[Link], link: Link, page: Page) -> Form:
    """Draw the strip above one link, at the scale that best balances large type against a full picture."""
    if link.has_maps and not link.argument.is_typeset:
        return _in_frame(links, link, _frame(page, 1))
    forms: list[Form] = []
    for scale, loss in _SCALES:
        if any(form.loss <= loss for form in forms):
            break
        form = _in_frame(links, link, _frame(page, scale))
        forms.append(form._replace(loss=form.loss + loss))
    return min(forms, key=lambda form: form.loss)


def _thumbnails(link: Link, width: float, height: float) -> Sequence[Form]:
    """Return the best pair of thumbnails, one of each side, that both fit this width and height."""
    fitting = []
    for size in _OVERVIEW_SIZES:
        room = Room(width, height, size)
        for pair in zip(*(link.thumbnails(side, room) for side in link.argument.sides), strict=True):
            if all(room.holds(form.drawing) for form in pair):
                break
        fitting.append(pair)
        if link.has_maps and not link.argument.is_typeset:
            break
    return min(fitting, key=lambda pair: pair[0].loss)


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


def _ladder(links: Sequence[Link], frame: _Frame) -> Form:
    """Draw the overview in one frame."""
    scale, width, height, is_live = frame
    column_width = _column(1, width, scale)[1]
    sentences = [_sentence(link, column_width - 2, _OVERVIEW_TEXT) for link in links]
    top = scale * _STRIP_HEIGHT + _GAP
    text_height = max(sentence.height for sentence in sentences) + _GAP
    foot = LINE * _REASONING_SIZE + 2 if is_live else 0
    row_height = min(_TALLEST_THUMBNAIL, (height - top - text_height - _RUNG_HEIGHT - foot) / 2)
    middle = top + text_height + row_height + _RUNG_HEIGHT / 2
    row_ys = [middle + sign * (row_height + _RUNG_HEIGHT) / 2 for sign in (-1, 1)]
    bottom = row_ys[1] + row_height / 2
    shapes = _strip(links, 0, width, scale)
    for side, name, y in zip(links[0].argument.sides, ("code $C$", "dual $C^⊥$"), row_ys, strict=True):
        shapes.append(Label(_column(0, width, scale)[0], y, rich(name), ink=side.ink, part=f"row/{side.owner}"))
    if is_live:
        place = (width / 2, bottom + foot / 2 + 1)
        shapes.append(Label(*place, rich(_INVITATION), ink="accent", size=_REASONING_SIZE, part="hint"))
    loss = 0.0
    notes: list[Note] = []
    for link, sentence in zip(links, sentences, strict=True):
        x = _column(link.number, width, scale)[0]
        pair = _thumbnails(link, column_width - 2, row_height)
        loss += pair[0].loss
        shapes += _placed(sentence, x, top + sentence.height / 2) + _rung(link, x, middle, column_width)
        for form, y in zip(pair, row_ys, strict=True):
            shapes += [replace(s, tag=None) if s.tag else s for s in _placed(form.drawing, x, y)]
            notes += form.notes
        card = Node(x, (top + bottom) / 2 - 1, column_width, bottom - top + 2, outline=None, tag=_link_tag(link))
        shapes.append(replace(card, part=f"{link.part}/card"))
    return Form(Drawing(width, height, tuple(shapes)), tuple(notes), loss)


def overview(links: Sequence[Link], page: Page) -> Form:
    """Draw the whole chain as a ladder, in the larger type unless the smaller one spares a matrix from being a map."""
    larger, smaller = (_frame(page, scale) for scale in _OVERVIEW_SCALES)
    if not links[0].argument.is_typeset:
        return _ladder(links, larger if larger.height > _LOW_FRAME else smaller)
    ladder = _ladder(links, larger)
    return ladder if ladder.loss < MAP_LOSS else _ladder(links, smaller)
