"""Lay out the picture of the Viterbi algorithm: which steps are shown, and where each time and state lies.

The picture is an unrolled trellis with rows of symbols above and below it. `viterbi_scene.py` says what it holds, and
`viterbi_sizes.py` measures its parts. A word is kept whole if it can be. To that end the nodes may be bare metrics in
place of circles, and on paper the trellis may be broken into several strips, like lines of text. Of a longer word only
an excerpt is shown, which turns like the pages of a book. Nothing else depends on how far the algorithm has come, so
nothing jumps between steps. Lengths are in points, from the first state's node at the first time of a strip.

The page is the room for the figure, on paper or in a pane of the window. A link, or line, is a pair of states that some
branch joins. The sums are the texts that compare the candidates of the newest step; they stand after its nodes. The
scene has metrics only for few states. Its `now` is the time up to which the metrics are known, `traced` counts the
steps that the traceback has covered, and its `rows` say where each state lies.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import ROUNDING_SLACK, Drawing, Point, Shape, moved
from trellisgui.views.decoding.viterbi_scene import ViterbiScene
from trellisgui.views.decoding.viterbi_sizes import FEW_LINES, Sizes, text_width

DOTS_WIDTH = 9.0  # for the dots that stand for steps which are not shown
SUM_GAP = 3.0  # between a node and its sums
LEGEND_COLUMN = 80.0  # the width of a legend that stands beside the trellis

_NAME_GAP = {"circle": 3.0, "bare": 6.0, "pencil": 3.0}  # between the names and the first nodes, by their form
_ROW_NAME_GAP = 4.0  # between the names of the rows and the number of the first time
_STRIP_GAP = 7.0
_EDGE = 1.0  # of blank paper around the picture
# The ratio of width to height from which the legend stands beside the trellis, by whether the pane has _AMPLE_HEIGHT.
_LOW_PANE = {False: 2.0, True: 3.0}
_AMPLE_HEIGHT = 180.0  # holds four states, the rows of symbols and a legend under them
_WIDE_PAGE = 300.0  # from this width on, room is kept for the sums after the last time
_WIDEST_STEP = {"circle": 60.0, "bare": 60.0, "pencil": 72.0}  # by the form of the nodes
_EASY_STEP = 40.0  # a trellis of few lines is easy to follow at this width of a step
_NODE_CLEARANCE = 1.5  # between a branch and a node that it passes
_FARTHEST_STATES = {False: 27.0, True: 36.0}  # by whether the branches carry labels
_PENCIL_SPREAD = 1.3  # the factor by which states may lie further apart if their nodes are to be written in
_STEEPEST = 1.5  # the slope to which the branches of a dense trellis are held, since steeper ones run together
_CLOSEST_FOR_CROSSES = 7.5  # between states; any closer, and a cross would seem to strike the branch beside its own
_MOST_CLOSE_STATES = 8  # that keep their discarded branches when they lie too close for crosses
_LOWEST_TRELLIS = 50.0  # of many states
_TALLEST_TRELLIS = {False: 150.0, True: 400.0}  # of many states, by whether the page is the screen


def has_legend_beside(page: Page) -> bool:
    """Tell whether the page is a low pane of the window, which has width to spare but no height."""
    width, height = page.room
    return page.is_screen and width > _LOW_PANE[height >= _AMPLE_HEIGHT] * height


@dataclass(frozen=True, eq=False)
class Strip:
    """A Strip places the nodes of a run of steps."""

    sizes: Sizes
    steps: range
    step_width: float
    state_spacing: float = 0.0
    is_excerpt: bool = False  # the steps before and after it are not drawn anywhere
    sums_room: float = 0.0  # the width that is kept for the sums after the last time

    @property
    def scene(self) -> ViterbiScene:
        return self.sizes.scene

    @property
    def bottom(self) -> float:
        """Return the y of the last state's nodes."""
        return self.state_spacing * (self.scene.rows.count - 1)

    @property
    def has_crosses(self) -> bool:
        """Tell whether the discarded branches are crossed out, or are told by their grey alone."""
        return self.state_spacing >= _CLOSEST_FOR_CROSSES

    @property
    def has_discarded(self) -> bool:
        """Tell whether the discarded branches are drawn. Among many close states they would hide the survivors."""
        return self.scene.has_discarded and (self.has_crosses or self.scene.rows.count <= _MOST_CLOSE_STATES)

    @property
    def names_right(self) -> float:
        """Return the x at which the names of the states end."""
        right = -self.sizes.box_width / 2 - _NAME_GAP[self.sizes.form]
        return right - DOTS_WIDTH if self.is_excerpt else right

    @property
    def row_names_right(self) -> float:
        """Return the x at which the names of the rows end, clear of the number of any first time."""
        return -_ROW_NAME_GAP - text_width(str(self.scene.steps)) / 2

    @property
    def left(self) -> float:
        """Return the x of the picture's left edge."""
        names = ("decoded message",) if self.scene.trellis.is_minimal else ("received", "decoded", "message")
        row_names = self.row_names_right - max(map(text_width, names))
        return min(row_names, self.names_right - self.sizes.name_width - self.sizes.margin_width) - _EDGE

    @property
    def right(self) -> float:
        """Return the x of the picture's right edge."""
        after_nodes = max(self.sums_room, DOTS_WIDTH + 1 if self.is_excerpt else 0)
        overhang = max(self.sizes.box_width / 2 + after_nodes, text_width(str(self.scene.steps)) / 2)
        return self.x(self.steps.stop) + overhang + _EDGE

    @property
    def height(self) -> float:
        """Return the height with the rows of text. An excerpt keeps room for the brackets of a CRC and a tail."""
        frame = self.scene.run.frame
        last = frame.steps if self.is_excerpt else self.steps.stop
        has_bracket = self.scene.trellis.is_minimal or last * frame.inputs > frame.message_length
        below = self.sizes.height_below(self.step_width, has_bracket)
        return self.sizes.height_above(self.step_width) + self.bottom + below

    @cached_property
    def sums(self) -> dict[int, str]:
        """These are the newest step's sums by state, if that step is here: in full, or in brief if only that fits."""
        scene = self.scene
        if scene.now - 1 not in self.steps:
            return {}
        room = self.right - self.x(scene.now) - self.sizes.box_width / 2 - SUM_GAP
        forms = (scene.sums(is_brief=False), scene.sums(is_brief=True))
        return next((texts for texts in forms if all(text_width(text) <= room for text in texts.values())), {})

    @property
    def has_outputs_in_sums(self) -> bool:
        """Tell whether sums are drawn in full, with the output of each branch."""
        return bool(self.sums) and self.sums == self.scene.sums(is_brief=False)

    def x(self, time: float) -> float:
        return (time - self.steps.start) * self.step_width

    def at(self, time: int, state: int) -> Point:
        """Return the centre of a node."""
        return self.x(time), self.scene.rows.row(time, state) * self.state_spacing

    @cached_property
    def inset(self) -> float:
        """Return how far from a node's centre its branches end, so that the steepest passes clear of the next node."""
        if not self.scene.has_metrics or self.sizes.form == "bare":
            return self.sizes.box_width / 2
        rise = self.scene.rows.greatest_rise * self.state_spacing
        radius = self.sizes.box_height / 2
        straight_part = self.sizes.box_width / 2 - radius
        for inset in np.linspace(0, self.sizes.box_width / 2, 8).tolist():
            angle = math.atan2(rise, self.step_width - 2 * inset)
            # This is the distance from the branch to the centre of the round end of the neighbouring state's box.
            distance = self.state_spacing * math.cos(angle) + (inset - straight_part) * math.sin(angle)
            if distance >= radius + _NODE_CLEARANCE:
                break
        return float(inset)

    def ends(self, step: int, source: int, target: int) -> tuple[Point, Point]:
        """Return the two ends of a branch."""
        x0, y0 = self.at(step, source)
        x1, y1 = self.at(step + 1, target)
        return (x0 + self.inset, y0), (x1 - self.inset, y1)


def strips_drawn(strips: Sequence[Strip], draw: Callable[[Strip], Iterable[Shape]]) -> Drawing:
    """Draw the strips one under another, in a frame that depends on the layout and not on what is drawn in it."""
    shapes: list[Shape] = []
    top = _EDGE
    for strip in strips:
        shapes += moved(draw(strip), -strip.left, top + strip.sizes.height_above(strip.step_width))
        top += strip.height + _STRIP_GAP
    return Drawing(strips[0].right - strips[0].left, _height_of(strips), tuple(shapes))


def _height_of(strips: Sequence[Strip]) -> float:
    return sum(strip.height + _STRIP_GAP for strip in strips) - _STRIP_GAP + 2 * _EDGE


def strips_of(scene: ViterbiScene, page: Page, legend_height: float) -> list[Strip]:
    """Return the strips of the whole word in the roomiest form that fits the page, or else one strip of an excerpt."""
    circles = Sizes(scene)
    attempts = [(circles, False)]
    if scene.has_metrics and scene.trellis.is_minimal:
        attempts.append((circles, True))
    if scene.has_metrics and (scene.rows.most_links > FEW_LINES or scene.trellis.is_minimal):
        bare = Sizes(scene, "bare")
        attempts += [(bare, False), (bare, True)]
    broken_blocks = []  # the layouts that fit only by breaking a block of a block code into several strips
    for sizes, is_tight in attempts:
        strips = whole_word(sizes, page, legend_height, is_tight)
        if strips and strips[0].steps.stop % scene.trellis.period == 0:
            return strips
        if strips:
            broken_blocks.append(strips)
    if broken_blocks:
        return broken_blocks[0]
    count, width = _fitted_steps(circles, page, is_tight=False, is_excerpt=True)
    first = _first_time(scene, count)
    excerpt = Strip(circles, range(first, first + count), _step_width(circles, page, width / count), is_excerpt=True)
    return _spread([excerpt], page, legend_height)


def whole_word(sizes: Sizes, page: Page, legend_height: float, is_tight: bool = False) -> list[Strip]:
    """Return the fewest strips that hold the whole word, or none if they do not fit. Only paper takes several."""
    steps = range(sizes.scene.steps)
    count, width = _fitted_steps(sizes, page, is_tight, is_excerpt=False)
    period = sizes.scene.trellis.period
    unit = period if count >= period else 1  # a strip holds whole blocks of a block code, if one fits
    strip_count = math.ceil(len(steps) / (count - count % unit))
    may_be_broken = sizes.scene.has_metrics and not page.is_screen
    if strip_count > 1 and (not may_be_broken or strip_count * sizes.height_above(width) > page.size[1]):
        return []
    length = unit * math.ceil(len(steps) / unit / strip_count)
    share = width / length
    if page.is_screen and sizes.scene.rows.most_links <= FEW_LINES:  # narrower steps are better than a shrunken picture
        unshrunk = (width - (page.size[0] - page.room[0])) / length
        share = min(share, max(unshrunk, _EASY_STEP, sizes.narrowest_step(is_screen=True, is_tight=False)))
    step_width = _step_width(sizes, page, share)
    strips = [Strip(sizes, steps[first : first + length], step_width) for first in steps[::length]]
    strips = _spread(strips, page, legend_height)
    if strip_count > 1 and _height_of(strips) > _height_left(page, legend_height) + ROUNDING_SLACK:
        return []
    return strips


def _step_width(sizes: Sizes, page: Page, share: float) -> float:
    """Return a step's share of the width, within the limits at which it can be read and looks well."""
    narrowest = sizes.narrowest_step(page.is_screen, is_tight=True)
    return max(narrowest, min(share, _WIDEST_STEP[sizes.form]))


def _sums_room(sizes: Sizes, page: Page) -> float:
    """Return the width to keep for the sums after the last time. A column of print cannot spare any."""
    if not sizes.scene.has_metrics or sizes.form == "pencil" or (not page.is_screen and page.size[0] < _WIDE_PAGE):
        return 0
    return SUM_GAP + text_width(sizes.scene.longest_sum)


def _fitted_steps(sizes: Sizes, page: Page, is_tight: bool, is_excerpt: bool) -> tuple[int, float]:
    """Return how many steps fit into one strip, which is at least one, and the width that they can share."""
    empty = Strip(sizes, range(0), 0, is_excerpt=is_excerpt, sums_room=_sums_room(sizes, page))
    width = page.size[0] - (empty.right - empty.left)
    if has_legend_beside(page):
        width -= LEGEND_COLUMN
    count = int(width // sizes.narrowest_step(page.is_screen, is_tight))
    return max(1, min(sizes.scene.steps, count)), width


def _first_time(scene: ViterbiScene, count: int) -> int:
    """Choose where the `count` steps of an excerpt begin, so that they hold what is happening.

    While the algorithm runs, the word is cut into pages of that many steps, and the page is shown that holds the newest
    step or the front of the traceback. At the end the excerpt begins at the first error event. If there is none, it is
    the start, except for an encoder of many states: then it is the end, where the survivors have not merged yet.
    """
    if not scene.is_finished:
        newest = scene.steps - scene.traced if scene.traced else max(0, scene.now - 1)
        first = newest - newest % count
    elif events := scene.run.events():
        first = events[0].first - 1
    elif scene.has_metrics or scene.trellis.is_minimal:
        first = 0
    else:
        first = scene.steps - 1
    return max(0, min(first, scene.steps - count))


def _height_left(page: Page, legend_height: float) -> float:
    """Return the height for the strips. On the screen that is the pane's, since a taller picture would be shrunk."""
    if has_legend_beside(page):
        return page.room[1]
    return (page.room[1] if page.is_screen else page.size[1]) - legend_height


def _spread(strips: Sequence[Strip], page: Page, legend_height: float) -> list[Strip]:
    """Move the states of these flat strips apart, so that they fill the page's height as far as that looks well."""
    sizes = strips[0].sizes
    scene = sizes.scene
    room = (_height_left(page, legend_height) - _height_of(strips)) / len(strips)
    gaps = max(1, scene.rows.count - 1)
    if scene.has_metrics:
        farthest = _FARTHEST_STATES[sizes.label_width > 0]
        if sizes.form == "pencil":
            farthest *= _PENCIL_SPREAD
        if scene.rows.most_links > FEW_LINES and not sizes.label_width:
            farthest = min(farthest, _STEEPEST * strips[0].step_width / scene.rows.greatest_rise)
            farthest = max(farthest, sizes.closest_states + _NODE_CLEARANCE)
        spacing = max(sizes.closest_states, min(farthest, room / gaps))
    else:
        spacing = max(_LOWEST_TRELLIS, min(room, _TALLEST_TRELLIS[page.is_screen])) / gaps
    return [replace(strip, state_spacing=spacing, sums_room=_sums_room(sizes, page)) for strip in strips]
