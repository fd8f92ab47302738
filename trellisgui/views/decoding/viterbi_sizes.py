"""Measure the nodes, labels and rows of text in the picture of the Viterbi algorithm. Lengths are in points.

The measures depend on the word, but not on how far the algorithm has come, so that nothing moves from step to step.
`viterbi_scene.py` says what the picture holds, and `viterbi_layout.py` uses these measures to place it.

A node is drawn in one of three forms. A "circle" holds a printed metric. A "bare" node is just the metric, which leaves
more room for the branches. A "pencil" node is large enough to write in. A link, or line, is a pair of states that some
branch joins, and the fan is the number of inputs, qᵏ. The scene has metrics, and so nodes, only for few states.
"""

from typing import Literal

import numpy as np

from trellisgui.graphics.shapes.drawing import SMALL, TINY
from trellisgui.graphics.text.metrics import FONT_SIZE, width_of
from trellisgui.graphics.text.rich import plain
from trellisgui.views.decoding.trellis_rows import MOST_INPUT_STYLES
from trellisgui.views.decoding.viterbi_scene import ViterbiScene

NodeForm = Literal["circle", "bare", "pencil"]

LEAST_SIZE = 6.5  # of the text in a crowded picture
WORD_ROW = 9.0  # the height of a row of symbols
STACKED_ROW = 7.6  # from one symbol of a step to the next below it
MARGIN_GAP = 5.0  # between the labels in the margin and the states' names
FEW_LINES = 8  # in one step; up to here each line has room for a label of several digits, and for a cross anywhere

_FEW_STATES = 4  # up to here the nodes and the text are larger
_MOST_LABELLED_LINES = 16  # in one step; so many lines have room for one digit each, and more for none
_LABEL_WIDTHS_PER_STEP = {False: 3.0, True: 8.0}  # by whether a step has more than a few lines

_CIRCLE_RIM = {False: 0.9, True: 3.0}  # by which a circle is taller than its text, by whether the states are few
_BARE_HEIGHT = 5.7  # a digit of the least size, with a little paper around it
_PENCIL_HEIGHT = 17.0  # 6 mm
_PENCIL_SOFT_WIDTH = 26.0  # for three handwritten digits and a point
_PADDING = {"circle": 3.0, "bare": 1.8, "pencil": 3.0}  # by which a node is wider than its text
_NODE_GAP = {"circle": 1.5, "bare": 0.05, "pencil": 4.0}  # at least, between the nodes of two states
_MINIMAL_WORD_GAP = 2.0  # added to _WORD_GAP for a minimal trellis
_WORD_GAP = {"circle": 6.5, "bare": 5.5, "pencil": 7.5}  # from the edge of a node to the middle of the nearest row

_SOFT_VALUE_GAP = 2.6  # between two values of one step, and likewise between symbols of several digits
_STEP_GAP = {False: 3.5, True: 8.0}  # between the symbols of two steps, by whether those of one step stand apart
_STACK_GAP = 0.5  # between the stacked symbols of two steps
_HALF_ROW = 3.8  # from the middle of a row of text to its edge

# For up to so many lines in a step, these are the widths between the nodes of two times at which the branches are
# easy to follow, and at which they can just be followed.
_BRANCH_ROOMS = ((8, 12.0, 12.0), (16, 24.0, 15.0), (32, 28.0, 17.0), (64, 36.0, 28.0))
_ROOM_WITH_LABELS = 17.0
_TIGHT_ROOM_OF_A_SYMBOL = 7.5  # in a minimal trellis, whose block means little unless it is seen whole


def text_width(text: str, size: float = TINY) -> float:
    return width_of(plain(text), size)


class Sizes:
    """This holds the measures of one word's picture. With `has_margin_labels`, no label stands on a branch."""

    def __init__(self, scene: ViterbiScene, form: NodeForm = "circle", has_margin_labels: bool = False) -> None:
        self.scene = scene
        self.form = form
        run = scene.run
        is_large = scene.rows.count <= _FEW_STATES or form == "pencil"
        self.text_size = SMALL if is_large and not run.is_soft else TINY
        self.metric_size = TINY if is_large else LEAST_SIZE
        self.name_size = LEAST_SIZE if form == "bare" else TINY
        self.label_size = LEAST_SIZE
        if form == "pencil":  # a student reads every one of these
            self.metric_size = FONT_SIZE
            self.label_size = SMALL
        circle_height = self.metric_size + _CIRCLE_RIM[is_large]
        self.box_height = {"circle": circle_height, "bare": _BARE_HEIGHT, "pencil": _PENCIL_HEIGHT}[form]
        self.box_width = self._box_width()
        self.word_gap = _WORD_GAP[form] + self.box_height / 2  # from the outer states to the nearest rows
        if scene.trellis.is_minimal:  # its nodes stand between the symbols, where they look closer
            self.word_gap += _MINIMAL_WORD_GAP

        q = scene.document.code.q
        self.digit_width = text_width(str(q - 1), self.text_size) + (_SOFT_VALUE_GAP if q > 10 else 0.2)
        self.value_width = self.digit_width
        if run.is_soft:
            widest = max(text_width(scene.symbol_text(value), self.text_size) for value in set(run.received))
            self.value_width = widest + _SOFT_VALUE_GAP

        self.label_width = 0.0 if has_margin_labels else self._label_width()
        self.margin_width = self._margin_width()
        self.name_width = text_width(scene.rows.longest_name) if scene.rows.margin_states else 0

    def _box_width(self) -> float:
        """Return the width of a node that holds the largest metric, or 0 if no metrics are written."""
        if not self.scene.has_metrics:
            return 0
        least = self.box_height
        if self.form == "pencil" and self.scene.run.is_soft:
            least = _PENCIL_SOFT_WIDTH
        return max(least, text_width(self.scene.largest_metric, self.metric_size) + _PADDING[self.form])

    def _label_width(self) -> float:
        """Return the width of a label on a branch, or 0 if the branches carry none."""
        scene = self.scene
        if scene.labels == "none" or not scene.has_metrics:
            return 0
        if scene.labels == "metric" and scene.rows.most_links <= _MOST_LABELLED_LINES:
            text = scene.largest_branch_metric
            if len(text) == 1 or scene.rows.most_links <= FEW_LINES:
                return text_width(text, self.label_size)
        elif scene.trellis.is_minimal and scene.rows.most_links <= _MOST_LABELLED_LINES:
            return text_width(str(scene.rows.q - 1), self.label_size)
        elif scene.rows.most_links <= FEW_LINES:
            places = np.ndindex(scene.rows.count, scene.fan)
            return max(text_width(scene.label(*place), self.label_size) for place in places)
        return 0

    def _margin_width(self) -> float:
        """Return the width of the labels that stand beside the states, or 0 if none do."""
        scene = self.scene
        if scene.labels in ("none", "metric") or self.label_width:
            return 0
        if not scene.has_metrics or not scene.rows.margin_states or scene.fan > MOST_INPUT_STYLES:
            return 0
        return MARGIN_GAP + max(text_width(scene.labels_from(state)) for state in scene.rows.margin_states)

    @property
    def symbols_width(self) -> float:
        """Return the width of a step whose received symbols stand side by side."""
        are_apart = self.scene.run.is_soft or self.scene.document.code.q > 10
        return self.scene.trellis.outputs * self.value_width + _STEP_GAP[are_apart]

    @property
    def stack_width(self) -> float:
        """Return the width of a step whose received symbols stand one under another."""
        return self.value_width + (0 if self.scene.run.is_soft else _STACK_GAP)

    @property
    def closest_states(self) -> float:
        """Return the least distance from one state's nodes to the next one's."""
        closest = self.box_height + _NODE_GAP[self.form]
        return closest + LEAST_SIZE if self.label_width else closest

    def narrowest_step(self, is_screen: bool, is_tight: bool) -> float:
        """Return the least width of a step that is easy to read, or with `is_tight` of one that can just be read.

        Only on paper does this count on stacked symbols, since a pane of the window is low.
        """
        if not self.scene.has_metrics:
            return self.symbols_width if is_screen else self.digit_width + _STACK_GAP
        lines = self.scene.rows.most_links
        _, ample, tight = next((rooms for rooms in _BRANCH_ROOMS if lines <= rooms[0]), _BRANCH_ROOMS[-1])
        if self.scene.trellis.is_minimal and self.form == "bare":
            tight = _TIGHT_ROOM_OF_A_SYMBOL
        room = tight if is_tight else ample
        if self.label_width:
            room = max(_ROOM_WITH_LABELS, self.label_width * _LABEL_WIDTHS_PER_STEP[lines > FEW_LINES])
        return max(self.symbols_width if is_screen else self.stack_width, self.box_width + room)

    def lines_for(self, count: int, step_width: float) -> int:
        """Return the lines that so many symbols of one step take: one if they fit side by side, or else one each."""
        return count if count * self.digit_width + _STEP_GAP[False] > step_width else 1

    def height_above(self, step_width: float) -> float:
        """Return the height from the first state to the top of the rows above it."""
        run = self.scene.run
        outputs = run.trellis.outputs
        if step_width < self.stack_width:  # there is only a row of dots for the errors
            return self.word_gap + _HALF_ROW
        lines = [outputs if step_width < self.symbols_width else 1]  # of the received word
        if run.sent:
            lines += [self.lines_for(outputs, step_width), self.lines_for(run.trellis.inputs, step_width)]
        return self.word_gap + (len(lines) - 1) * WORD_ROW + (sum(lines) - len(lines)) * STACKED_ROW + _HALF_ROW

    def decoded_drop(self) -> float:
        """Return the distance from the row of times to that of the decoded symbols, which may be written by hand."""
        return _PENCIL_HEIGHT if self.form == "pencil" else WORD_ROW

    def bracket_drop(self) -> float:
        """Return the distance from the last line of the decoded symbols to the brackets under them."""
        if self.scene.trellis.is_minimal:  # they hold the decoded message, which may be written by hand too
            return self.decoded_drop()
        return WORD_ROW + _HALF_ROW if self.form == "pencil" else WORD_ROW

    def height_below(self, step_width: float, has_bracket: bool) -> float:
        """Return the height from the last state to the foot of the times, the decoded symbols and any bracket."""
        stacked = (self.lines_for(self.scene.run.trellis.inputs, step_width) - 1) * STACKED_ROW
        height = self.word_gap + self.decoded_drop() + stacked + _HALF_ROW
        if self.scene.trellis.is_minimal and self.form == "pencil":
            height += _HALF_ROW  # for the line on which to write the message
        if has_bracket:
            return height + self.bracket_drop()
        return height + self.bracket_drop() - WORD_ROW  # for the lines on which to write
