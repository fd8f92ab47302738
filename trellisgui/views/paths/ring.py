"""Builds the view "Tail-biting ring": N sections bent into a ring, on which every codeword is a closed path.

Time runs clockwise from the top, and each state lies on a circle, with the zero state outermost. The trellis is first
drawn straight, as a `Strip` (see strip.py), and then each shape is bent. unrolled_contents.py chooses what it shows.

A *step* is one column of branches: a section, or one time unit of a punctured code's section. A ring that is too long
has a *break*, where dots stand for the steps that are left out. The strip's *pitch* is the distance between two rows of
states, and so between two circles. The *key* is the legend. Lengths are in points.
"""

import cmath
import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, product

from trellisgui.codes.termination import TAIL_BITING
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import (
    SMALL,
    TINY,
    Drawing,
    Label,
    Line,
    Node,
    Point,
    Shape,
    beside,
    framed,
    stacked,
)
from trellisgui.graphics.shapes.legend_entries import one_under_another
from trellisgui.graphics.shapes.small_shapes import dot, plate
from trellisgui.graphics.sheet import Note, Sheet, remark, warning
from trellisgui.graphics.text.metrics import width_of
from trellisgui.graphics.text.rich import plain
from trellisgui.views.common.selected_path import with_typed_path_whole
from trellisgui.views.common.shown_trellis import DELETED, one_side
from trellisgui.views.paths.path_bands import band_letters
from trellisgui.views.paths.strip import Strip, StripContent, visible_steps
from trellisgui.views.paths.strip_key import key_height, key_lines, strip_notes, style_entries
from trellisgui.views.paths.strip_shapes import branches_and_states
from trellisgui.views.paths.unrolled_contents import choose_content
from trellisgui.views.trellises.notation_remarks import dual_state_remarks, field_remarks, is_first_symbol_fastest
from trellisgui.views.trellises.side_picture import aside_for

_MAX_STEPS = 48  # a ring with more steps gets a break
_STEPS_WITH_BREAK = 18  # such a ring has room for this many steps, unless its highlighted paths need more
_MOST_ROWS = 8  # a trellis with more states is by default only a faint backdrop for its highlighted paths
_STEP_WIDTH = 20.0  # in the strip before it is bent
_PIECES_IN_CIRCLE = 72  # a bent line is made of straight pieces, and a full turn takes this many
_LEAST_PIECES = 4  # of a branch that is not faint
_BREAK_DOTS = (-3.5, 0, 3.5)  # from the middle of a break, along the strip
_BREAK_DOT_SIZE = 1.1
_STEPS_AROUND_PATHS = 4  # room for the ends of the block and the break, beside the steps that the paths need
_FAINT_TINT = 0.8  # faint lines are made paler by this factor
_NAME_HEIGHT = 7.6  # of the box around a state's name
_INNER_NAME_DROP = 6  # from the innermost circle to its state's name, where that stands beside it
_OUTER_NAME_RISE = 8.5  # from the outermost circle to its state's name, where that stands beside it
_LEAST_RADIUS = 60
_LARGEST_SIZE = 330  # of the ring with the times around it
_TIMES_MARGIN = 20  # around the outermost circle
_TIMES_RISE = 11  # from that circle to the middle of a time's number
_KEY_HEIGHT = 26  # kept for the lines that explain the line styles
_LARGEST_PITCH = 24  # between two circles
_FILLED_SHARE = 0.62  # of the radius, which the circles may fill
_NAME_PITCH = 8  # the least distance between two states' names


class _Ring:
    """A _Ring maps a strip onto circles: x becomes the angle, and y the distance inwards from the outermost circle."""

    def __init__(self, strip: Strip, radius: float) -> None:
        self._strip = strip
        self._radius = radius
        self._length = max(strip.x.values())

    def place(self, x: float, y: float) -> Point:
        """Return where a point of the strip lies on the ring, whose centre is the origin."""
        # With y downwards, -i points to the top and a growing angle turns clockwise.
        z = -1j * (self._radius - y) * cmath.exp(2j * math.pi * x / self._length)
        return z.real, z.imag

    def bent(self, shape: Shape) -> Shape:
        """Move a shape of the strip onto the ring. Each straight piece of a line becomes a piece of a spiral."""
        if not isinstance(shape, Line):
            x, y = self.place(shape.x, shape.y)
            if isinstance(shape, Node):  # a dot that was stretched downwards would now point the wrong way
                return replace(shape, x=x, y=y, height=shape.width)
            return replace(shape, x=x, y=y)
        points = [self.place(*shape.points[0])]
        for (x0, y0), (x1, y1) in pairwise(shape.points):
            pieces = math.ceil(_PIECES_IN_CIRCLE * (x1 - x0) / self._length)
            if shape.ink != "faint":
                pieces = max(pieces, _LEAST_PIECES)
            points += [
                self.place(x0 + (x1 - x0) * i / pieces, y0 + (y1 - y0) * i / pieces) for i in range(1, pieces + 1)
            ]
        if shape.ink == "faint":  # bent lines run closer together than straight ones
            shape = replace(shape, tint=_FAINT_TINT * shape.tint)
        return replace(shape, points=tuple(points))

    def time_axis(self) -> list[Shape]:
        """Draw as many of the sections' numbers as have room around the ring, and dots where steps are left out."""
        strip = self._strip
        side = strip.content.side
        period = len(side.steps)
        number_width = width_of(plain(str(side.block.sections)), SMALL) + 5
        least_apart = number_width * self._length / (2 * math.pi * self._radius)  # measured along the strip
        # Number every section, or every 2nd, 5th or 10th: the first that leaves 1.5 times the room needed, or else 10.
        every = next((every for every in (1, 2, 5) if every * period * _STEP_WIDTH >= 1.5 * least_apart), 10)
        last = -math.inf
        shapes: list[Shape] = []
        for time, x in strip.x.items():
            if time % (every * period) == 0 and last + least_apart <= x <= self._length - least_apart:
                is_over_name = time == 0 and strip.pitch < _NAME_PITCH
                rise = _TIMES_RISE + _OUTER_NAME_RISE if is_over_name else _TIMES_RISE
                shapes.append(Label(x, -rise, plain(str(time // period)), ink="muted", size=SMALL, part="times"))
                last = x
        for x, y, offset in product(strip.breaks, {0, strip.bottom / 2, strip.bottom}, _BREAK_DOTS):
            shapes.append(dot(x + offset, y, _BREAK_DOT_SIZE, "text", part="break"))
        return [self.bent(shape) for shape in shapes]

    def guide_circles(self) -> list[Shape]:
        """Draw a faint circle for each state, if only paths are drawn."""
        if self._strip.content.background != "none":
            return []
        diameters = [2 * (self._radius - y) for y in self._strip.y.values()]
        return [Node(0, 0, d, d, round=True, outline="faint", line_width=0.25, part="guides") for d in diameters]

    def names(self) -> list[Shape]:
        """Name the states on the spoke of time 0, which is also time N.

        If their circles are too close, only the outermost and the innermost are named, beside the ring.
        """
        strip = self._strip
        side = strip.content.side
        places = strip.y
        if strip.pitch < _NAME_PITCH:
            rows = strip.content.rows
            places = {rows[0]: -_OUTER_NAME_RISE, rows[-1]: strip.bottom + _INNER_NAME_DROP}
        shapes: list[Shape] = []
        for state, y in places.items():
            name = plain(side.name(state))
            width = width_of(name, TINY) + 4
            shapes.append(plate(*self.place(0, y), width, _NAME_HEIGHT, name, side.state_tag(state, time=0)))
        return shapes


def _radius(page: Page, entries: Sequence[Drawing]) -> float:
    """Choose the radius of the outermost circle. On paper the key's entries stand under the ring, and take height."""
    width, height = page.size
    height -= _KEY_HEIGHT
    if not page.is_screen:
        height -= key_height(entries, width)
    return max(_LEAST_RADIUS, min(width, height, _LARGEST_SIZE) / 2 - _TIMES_MARGIN)


def _closed(content: StripContent, sections: int, is_growing: bool) -> StripContent:
    """Put the content on a ring of N = `sections`, and close each path that can follow the zero path round it.

    If `is_growing`, the user is still extending the current path by clicks, so that path stays open. An error event
    that is longer than N gets a longer ring, and a catastrophic loop keeps a ring of its own length.
    """
    block = content.side.block
    if block.termination != TAIL_BITING:  # choose_content made the block as long as a selected error event
        block = replace(block, sections=max(sections, block.sections), termination=TAIL_BITING)
    paths = [path if path.is_current and is_growing else path.continued_by_zeros() for path in content.paths]
    return replace(content, side=replace(content.side, block=block), paths=paths)


def _turned_apart(content: StripContent) -> StripContent:
    """Shift the lightest paths round an unbroken ring, so that each has an arc of its own, if there is room for that.

    Each stands for all its shifts, which are codewords too unless a CRC rejects some.
    """
    paths = content.paths
    period = len(content.side.steps)
    spare = (content.steps - sum(len(path.branches) for path in paths)) // period  # in sections
    is_unbroken = content.steps <= min(_MAX_STEPS, Strip(content, pitch=1).most_steps)
    can_turn = all(path.is_light and path.name and path.is_zero_elsewhere for path in paths)
    if len(paths) < 2 or spare < 0 or not (is_unbroken and can_turn and content.side.block.keeps_every_path):
        return content
    turned = []
    start = 0
    for path in paths:
        branches = dict(enumerate(path.branches.values(), start))
        turned.append(replace(path, branches=branches, input_start=start // period))
        start += len(path.branches) + period * (spare // len(paths))
    return replace(content, paths=turned)


def _ring_strip(content: StripContent, radius: float) -> Strip:
    """Lay out the straight strip that is to be bent into a ring of this radius."""
    strip = Strip(content, min(_LARGEST_PITCH, _FILLED_SHARE * radius / max(len(content.rows) - 1, 1)))
    active = content.active_times()
    room = min(_MAX_STEPS, strip.most_steps)
    if content.steps > room:
        room = min(room, max(_STEPS_WITH_BREAK, len(active) + _STEPS_AROUND_PATHS))
    strip.spread(dict.fromkeys(visible_steps(content.steps, room, active), _STEP_WIDTH))
    return strip


def _reading_notes(strip: Strip) -> list[Note]:
    """Say how time runs, where the states lie if only two are named, and what each step of a punctured code sends."""
    side = strip.content.side
    text = "Time runs clockwise"
    if strip.pitch < _NAME_PITCH:
        outer, inner = (side.name_in_markup(strip.content.rows[row]) for row in (0, -1))
        text += f", and the states lie in order from {outer} on the outside to {inner} on the inside"
        if is_first_symbol_fastest(side):
            text += ", with the first symbol changing fastest"
    notes = [remark(text + ".")]
    if side.is_in_steps:
        masks = ["".join("1" if is_sent else DELETED for is_sent in step.mask) for step in side.steps]
        notes.append(
            remark(f"The steps of a section are punctured by {', '.join(masks)}, where {DELETED} is not sent.")
        )
    return notes


def _with_key(ring: Drawing, styles: Sequence[Drawing], entries: Sequence[Drawing], page: Page) -> Drawing:
    """Put the entries for the line styles and the paths beside the ring on the screen, and under it on paper."""
    if page.is_screen and (styles or entries):
        return beside([ring, one_under_another([*styles, *entries])], gap=14)
    return stacked([ring, *key_lines(styles, entries, page.size[0])], gap=2)


def ring_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """Build the view "Tail-biting ring". It warns if the document has another termination."""
    is_tail_biting = document.termination == TAIL_BITING
    document = with_typed_path_whole(document, page).with_block(termination=TAIL_BITING)
    side = replace(one_side(document), labels="none")
    content, chosen, notes = choose_content(document, side, "auto", work, _MOST_ROWS)
    content = _closed(content, side.block.sections, is_growing=document.selection.kind == "path")
    content = _turned_apart(content)
    entries = [band.key_entry() for band in content.bands]
    radius = _radius(page, entries)
    strip = _ring_strip(content, radius)
    ring = _Ring(strip, radius)
    shapes = [ring.bent(shape) for shape in branches_and_states(strip, page.is_screen)]
    shapes += ring.names()
    drawing = framed([*ring.guide_circles(), *shapes, *band_letters(content.bands, shapes), *ring.time_axis()])
    drawing = _with_key(drawing, style_entries(strip, shapes, "on no codeword"), entries, page)
    notes += _reading_notes(strip) + strip_notes(strip)
    if not page.is_screen:
        notes += dual_state_remarks([side], page) + field_remarks(side.trellis.field, page)
    if not is_tail_biting:
        notes.append(warning("A ring is the tail-biting trellis, whichever termination is chosen."))
    figure = page.arranged([(drawing, side.lone_caption)])
    aside = aside_for(side, chosen, page)
    subject = "Circular trellis" if is_tail_biting else "Circular tail-biting trellis"
    title = plain(f"{subject} of the dual" if side.dual else subject)
    return Sheet(figure, notes=tuple(notes), aside=aside, steps=chosen.steps, run=chosen.run, title=title)
