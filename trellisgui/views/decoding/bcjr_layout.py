"""Lay out the picture of the BCJR algorithm: the form of its nodes, the steps that are shown, and where all of it lies.

The picture is an unrolled trellis with rows of text above and below it (`bcjr_rows.py`), a legend, and a worksheet with
the current sums (`bcjr_worksheet.py`), which stands beside the trellis or under it. Several arrangements are measured,
and the one that fits and shows the most steps is taken. No measure depends on the position that the scene
(`bcjr_scene.py`) has reached, so nothing jumps; only the excerpt of a long word moves on, a whole width at a time.

The page is the room for the figure, on paper or in a pane of the window. Lengths are in points, from the top left
corner of the trellis's part of the picture.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import TINY, Drawing, Point
from trellisgui.graphics.text.metrics import WIDER_IN_TEX, width_of
from trellisgui.graphics.text.rich import plain, rich
from trellisgui.views.decoding.bcjr_rows import Row, rows_above, rows_below
from trellisgui.views.decoding.bcjr_scene import BcjrScene
from trellisgui.views.decoding.bcjr_worksheet import HEIGHT_WITHOUT_ROWS, ROW_HEIGHT, Worksheet


class NodeForm(NamedTuple):
    """This says how a node shows α and β."""

    width: float
    height: float
    is_stacked: bool = False  # α stands above β, and not to its left
    has_leading_zero: bool = True


TALL = NodeForm(14.6, 14.6, is_stacked=True)
NARROW = NodeForm(11.0, 14.6, is_stacked=True, has_leading_zero=False)
FLAT = NodeForm(22.0, 7.6, has_leading_zero=False)
SHADED = NodeForm(9.0, 0.0)  # for many states: two cells, which are as high as the states are apart

WORD_ROW = 9.0  # the height of a row of text
STACKED_ROW = 7.6  # from one entry of a step to the next below it
NAME_GAP = 3.0  # between the names on the left and the first nodes
DOTS_WIDTH = 9.0  # for the dots that stand for steps which are not shown
PART_GAP = 5.0  # above and below the legend
SIDE_GAP = 12.0  # between the trellis and a worksheet beside it

_MOST_STATES_WITH_NUMBERS = 16
_MOST_LINES_WITH_NUMBERS = 81  # in one step
_FEW_LINES = 16  # in one step; more need longer branches
_SHORTEST_BRANCH = {True: 9.4, False: 20.0}  # between the nodes of two times, by whether the lines are few
_WIDEST_STEP = 60.0
_FEWEST_STEPS = 2  # in an excerpt
_TRELLIS_GAP = 2.5  # above and below the nodes
_MARGIN = 1.5
_NODE_GAPS = (1.5, 6.0, 14.0)  # between the nodes of two states: the least, a comfortable one, and the most
_SHADED_HEIGHTS = (60.0, 110.0, 200.0)  # the same three for all the rows of many states together
_FEWEST_TERMS = 6  # for which the worksheet has room, if the step has so many
_MOST_TERMS = 18


@dataclass(frozen=True, eq=False)
class Layout:
    """A Layout is one arrangement of the picture on a page. All its measures follow from these fields."""

    scene: BcjrScene
    page: Page
    above: list[Row]
    below: list[Row]
    worksheet: Worksheet
    draw_legend: Callable[[NodeForm, float], Drawing]  # given the form of the nodes and the width to keep within
    form: NodeForm
    is_beside: bool  # the worksheet stands beside the trellis
    may_stack: bool  # the entries of one step may stand one under another, so that steps can be narrower

    @cached_property
    def _names_width(self) -> float:
        """This is the room left of the first nodes for the names of the states and the rows."""
        of_states = width_of(plain(self.scene.rows.longest_name), TINY) if self.scene.rows.margin_states else 0
        of_rows = WIDER_IN_TEX * max(width_of(rich(row.name), TINY) for row in (*self.above, *self.below))
        return _MARGIN + max(of_states, of_rows - self.form.width / 2 + NAME_GAP) + NAME_GAP

    @cached_property
    def _narrowest_step(self) -> float:
        is_few = self.form is SHADED or self.scene.rows.most_links <= _FEW_LINES
        entries = max(row.pitch if self.may_stack else row.width for row in (*self.above, *self.below))
        return max(self.form.width + _SHORTEST_BRANCH[is_few], entries)

    def _room_for_steps(self, page_width: float) -> float:
        """Return the width that is left from the first time to the last, if no dots are needed."""
        beside = self.worksheet.width + SIDE_GAP if self.is_beside else 0
        return page_width - beside - self._names_width - self.form.width - _MARGIN

    @cached_property
    def steps(self) -> range:
        """These are the steps that are shown: the whole word, or the part of it that holds the current step."""
        total = self.scene.trellis.steps
        room = self._room_for_steps(self.page.size[0])
        if total * self._narrowest_step <= room or total <= _FEWEST_STEPS:
            return range(total)
        count = max(_FEWEST_STEPS, int((room - 2 * DOTS_WIDTH) // self._narrowest_step))
        current = self.scene.current_step
        if self.scene.phase == "finished":  # it shows as many posteriors as it can, around the one that is worked out
            first = max(0, min(current - count // 2, self.scene.trellis.tail_from - count))
        else:
            first = min(current // count * count, total - count)
        return range(first, first + count)

    @property
    def is_excerpt(self) -> bool:
        return len(self.steps) < self.scene.trellis.steps

    @property
    def _dots_width(self) -> float:
        return DOTS_WIDTH if self.is_excerpt else 0

    @property
    def _target(self) -> tuple[float, float]:
        """Return the size to fill. On the screen it is the pane's, since a larger picture would have to be shrunk."""
        return self.page.room if self.page.is_screen else self.page.size

    @cached_property
    def step_width(self) -> float:
        room = self._room_for_steps(self._target[0]) - 2 * self._dots_width
        return max(self._narrowest_step, min(room / len(self.steps), _WIDEST_STEP))

    @property
    def names_right(self) -> float:
        """Return the x at which the names of the states end."""
        return self._names_width - NAME_GAP

    def x(self, time: float) -> float:
        return self._names_width + self._dots_width + self.form.width / 2 + (time - self.steps.start) * self.step_width

    @property
    def trellis_width(self) -> float:
        return self.x(self.steps.stop) + self.form.width / 2 + self._dots_width + _MARGIN

    def lines_of(self, row: Row) -> int:
        """Return the number of lines in a row, which is more than one if the entries of a step are stacked."""
        return 1 if row.width <= self.step_width else row.per_step

    def row_height(self, row: Row) -> float:
        return WORD_ROW + (self.lines_of(row) - 1) * STACKED_ROW

    @cached_property
    def nodes_top(self) -> float:
        """This is the y of the upper edge of the first state's nodes."""
        return sum(map(self.row_height, self.above)) + _TRELLIS_GAP

    @cached_property
    def legend(self) -> Drawing:
        """This is the legend, which stands under the worksheet if that is beside the trellis, and else between them."""
        width = self.worksheet.width if self.is_beside else max(self.trellis_width, self.worksheet.width)
        return self.draw_legend(self.form, width)

    @cached_property
    def _height_of_texts(self) -> float:
        """This is the height of the trellis's part without the nodes. One row numbers the times."""
        return self.nodes_top + _TRELLIS_GAP + WORD_ROW + sum(map(self.row_height, self.below))

    def _nodes_heights(self) -> list[float]:
        """Return the least, a comfortable and the greatest height of all the nodes of one time."""
        if self.form is SHADED:
            return list(_SHADED_HEIGHTS)
        states = self.scene.rows.count
        return [states * self.form.height + (states - 1) * gap for gap in _NODE_GAPS]

    @cached_property
    def term_rows(self) -> int:
        """This is the number of terms for which the worksheet has room."""
        needed = self.scene.trellis.most_branches + (self.scene.q if self.scene.is_tail_biting else 0)
        room = self._target[1] - HEIGHT_WITHOUT_ROWS - PART_GAP - self.legend.height
        if not self.is_beside:
            room -= self._height_of_texts + self._nodes_heights()[1] + PART_GAP
        return min(needed, _MOST_TERMS, max(_FEWEST_TERMS, int(room // ROW_HEIGHT)))

    @property
    def _worksheet_and_legend_height(self) -> float:
        return HEIGHT_WITHOUT_ROWS + self.term_rows * ROW_HEIGHT + PART_GAP + self.legend.height

    @cached_property
    def nodes_height(self) -> float:
        """This is the height of all the nodes of one time, which fills the page as far as that looks well."""
        room = self._target[1] - self._height_of_texts
        if not self.is_beside:
            room -= self._worksheet_and_legend_height + PART_GAP
        least, _, most = self._nodes_heights()
        return max(least, min(room, most))

    @property
    def node_height(self) -> float:
        return self.form.height or self.nodes_height / self.scene.rows.count

    def at(self, time: int, state: int) -> Point:
        """Return the centre of a node."""
        spacing = (self.nodes_height - self.node_height) / max(1, self.scene.rows.count - 1)
        return self.x(time), self.nodes_top + self.node_height / 2 + self.scene.rows.row(time, state) * spacing

    @property
    def times_top(self) -> float:
        """Return the y at which the row of times begins, under the nodes."""
        return self.nodes_top + self.nodes_height + _TRELLIS_GAP

    @property
    def trellis_height(self) -> float:
        return self._height_of_texts + self.nodes_height

    @property
    def size(self) -> tuple[float, float]:
        """Return the width and the height of the whole picture."""
        width = max(self.worksheet.width, self.legend.width)
        height = self._worksheet_and_legend_height
        if self.is_beside:
            return self.trellis_width + SIDE_GAP + width, max(self.trellis_height, height)
        return max(self.trellis_width, width), self.trellis_height + PART_GAP + height


def _merit(layout: Layout) -> tuple[float, int, float]:
    """Rank a layout by how nearly it fits, then by the steps that it shows, and on the screen then by its zoom."""
    page = layout.page
    width, height = layout.size
    fit = min(1, page.size[0] / width, page.size[1] / height)
    zoom = min(1, page.zoom(width, height)) if page.is_screen else 1
    return round(fit, 3), len(layout.steps), round(zoom, 1)


def best_layout(scene: BcjrScene, page: Page, draw_legend: Callable[[NodeForm, float], Drawing]) -> Layout:
    """Return the best arrangement. Of equally good ones the first wins, so each choice lists the preferred first."""
    forms = [TALL, NARROW, FLAT]
    if scene.rows.count > _MOST_STATES_WITH_NUMBERS or scene.rows.most_links > _MOST_LINES_WITH_NUMBERS:
        forms = [SHADED]
    above = rows_above(scene)
    below = rows_below(scene)
    worksheet = Worksheet.fitted(scene, page.size[0])
    worksheets = {True: worksheet, False: worksheet.widened(page.size[0])}  # by whether it is beside the trellis
    layouts = [
        Layout(scene, page, above, below, worksheets[is_beside], draw_legend, form, is_beside, may_stack)
        for form, is_beside, may_stack in product(forms, (True, False), (False, True))
    ]
    return max(layouts, key=_merit)
