"""Draw the nodes of the Viterbi algorithm's picture, with the names of the states and the sums of the newest step.

A strip (`viterbi_layout.py`) is a run of steps that is drawn in one row. Its scene says how far the algorithm has come:
`now` is the time that has been reached, and `traced` is the number of steps traced back. With more than 16 states the
scene has no metrics, and no nodes are drawn. A shape's `part` is the name by which an author's edits refer to it.
Lengths are in points.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from trellisgui.graphics.shapes.drawing import TINY, Label, Node, Shape
from trellisgui.graphics.shapes.small_shapes import dot, plate
from trellisgui.graphics.text.rich import math_text, plain
from trellisgui.views.decoding.viterbi_branches import has_branches_ahead
from trellisgui.views.decoding.viterbi_layout import DOTS_WIDTH, SUM_GAP, Strip
from trellisgui.views.decoding.viterbi_sizes import MARGIN_GAP, text_width

_UNREACHED_DOT = {"circle": 1.8, "bare": 1.2, "pencil": 1.8}  # the diameter of a node that has no metric
_DECODED_TINT = 0.2  # light enough for the digits to stand out, in black and white too
_SUM_REACH = 5.0  # above and below the middle of a sum, within which a dot would touch it
_NAME_SPACING = 16  # at least, between the names of two out of many states


def empty_node(strip: Strip, time: int, state: int) -> Node:
    """Return the node of a state that a path reaches at this time, without its metric."""
    sizes = strip.sizes
    box = plate(*strip.at(time, state), sizes.box_width, sizes.box_height, (), part=f"metric/{state}/at-{time}")
    return replace(box, round=True, outline=None if sizes.form == "bare" else "text", size=sizes.metric_size)


def unreached_node(strip: Strip, time: int, state: int) -> Node:
    return dot(*strip.at(time, state), _UNREACHED_DOT[strip.sizes.form], "faint", part="unreached")


def nodes(strip: Strip) -> Iterator[Shape]:
    """Draw a reached node with its path metric, in a square after a tie, and the other nodes as dots."""
    scene = strip.scene
    if not scene.has_metrics:
        return
    history = scene.run.history
    decoded_states = history.states
    for time in range(strip.steps.start, strip.steps.stop + 1):
        tied_states = []
        if 0 < time <= scene.now:
            tied_states = np.flatnonzero(history.comparison(time - 1).ties).tolist()
        for state, metric in enumerate(history.metrics[time, : scene.trellis.state_count(time)].tolist()):
            if time <= scene.now and metric < np.inf:
                node = replace(empty_node(strip, time, state), text=plain(scene.metric(metric)))
                if scene.traced and time >= scene.steps - scene.traced and state == decoded_states[time]:
                    node = replace(node, fill="gold", tint=_DECODED_TINT)
                yield replace(node, round=False, outline="text") if state in tied_states else node
            elif not _lies_under_sums(strip, time, state):
                yield unreached_node(strip, time, state)


def _lies_under_sums(strip: Strip, time: int, state: int) -> bool:
    """Tell whether the text of the newest sums would run over this node."""
    if time <= strip.scene.now:
        return False
    _, y = strip.at(time, state)
    level = [text for newest, text in strip.sums.items() if abs(strip.at(strip.scene.now, newest)[1] - y) < _SUM_REACH]
    distance = (time - strip.scene.now) * strip.step_width
    return any(distance < strip.sizes.box_width + 2 * SUM_GAP + text_width(text) for text in level)


def sum_labels(strip: Strip) -> Iterator[Shape]:
    """Write the newest sums after their nodes. Blank paper under them hides any branches of the steps to come."""
    size = strip.sizes.name_size
    for state, text in strip.sums.items():
        x, y = strip.at(strip.scene.now, state)
        left = x + strip.sizes.box_width / 2 + SUM_GAP
        if has_branches_ahead(strip.scene):
            width = text_width(text, size)
            paper = plate(left + width / 2, y, width + SUM_GAP, size, (), part=f"comparison/{state}")
            yield replace(paper, outline=None)
        yield Label(left, y, plain(text), "left", size=size, part=f"comparison/{state}")


def state_labels(strip: Strip) -> Iterator[Label]:
    """Write the states' names, with the labels of their branches if those go in the margin."""
    scene = strip.scene
    size = strip.sizes.name_size
    for state in _named_states(strip):
        _, y = strip.at(0, state)
        yield Label(strip.names_right, y, plain(scene.rows.name(0, state)), "right", size=size, part=f"state/{state}")
        if strip.sizes.margin_width:
            right = strip.names_right - strip.sizes.name_width - MARGIN_GAP
            yield Label(right, y, plain(scene.labels_from(state)), "right", "blue", size, part=f"label/{state}")


def _named_states(strip: Strip) -> list[int]:
    """Return the states that get a name: all if they are few, and otherwise evenly spaced ones and the last."""
    order = strip.scene.rows.margin_states
    if strip.scene.has_metrics or not order:
        return order
    stride = 1
    while stride * strip.state_spacing < _NAME_SPACING:
        stride *= strip.scene.document.code.field.characteristic
    return [*order[:-1:stride], order[-1]]


def continuation_dots(strip: Strip) -> Iterator[Label]:
    """Draw dots on each side of the trellis on which steps are left out."""
    if not strip.is_excerpt:
        return
    reach = (strip.sizes.box_width + DOTS_WIDTH) / 2 + 1
    y = strip.bottom / 2
    if strip.steps.start:
        yield Label(-reach, y, math_text("⋯"), size=TINY, part="earlier")
    after = strip.steps.stop + 1
    is_beside_sums = any(_lies_under_sums(strip, after, state) for state in strip.scene.rows.states(after))
    if strip.steps.stop < strip.scene.steps and not is_beside_sums:
        yield Label(strip.x(strip.steps.stop) + reach, y, math_text("⋯"), size=TINY, part="later")
