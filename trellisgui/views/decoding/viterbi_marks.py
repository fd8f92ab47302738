"""Find clear places on the branches of the Viterbi algorithm's picture for their labels and crosses.

Steps that have the same lines share their places, which are found once. A place is a fraction of the
way from a branch's start to its end. A link is the pair of a source and a target state. Lengths are in points.

A strip is a run of steps that is drawn in one row. A mark is a label or a cross, and its clearance is its distance to
the nearest thing that it should not touch. A cross marks a discarded branch. Among many lines it stands at the very
end, just before the node that has discarded the branch. Among few, or if a node discards several branches, it takes the
best place on its branch. The labels are all left out if one of them finds no clear place.
"""

import cmath
import math
from typing import NamedTuple

import numpy as np

from trellisgui.computing.arrays import Reals
from trellisgui.graphics.shapes.drawing import Line, Point
from trellisgui.graphics.shapes.geometry import boxes_to_boxes, boxes_to_segments
from trellisgui.views.decoding.trellis_rows import Link
from trellisgui.views.decoding.viterbi_layout import Strip
from trellisgui.views.decoding.viterbi_sizes import FEW_LINES, text_width

_DIGIT_HEIGHT = 0.77  # as a share of the font size
_LABEL_GAP = 0.9  # between a label and the ends of the line that it breaks
_FRACTIONS = np.linspace(0.08, 0.92, 57)  # a mark is tried at each
_LABEL_FRACTION = 0.3  # labels gather near the start of their branches, and crosses near the end
_CROSS_FRACTION = 0.8
_LEAST_CLEARANCE = 0.8  # between a label and anything else
# More clearance than this makes a place no better. It depends on the form of the nodes: an exercise is worked from its
# labels, so they keep as far from the crossings as they can.
_AMPLE_CLEARANCE = {"circle": 2.0, "bare": 2.0, "pencil": 12.0}
_STRAYING_COST = 2.5  # the penalty, in points of clearance, for lying a whole line's length from the preferred place
_FAR = 99  # the clearance where there is no obstacle, and also a prohibitive penalty
_CROSS_GAP = 0.5  # between a node and a cross at the end of a branch
_LEAST_ARM_ANGLE = math.radians(25)  # between a cross's arm and its line


class Places(NamedTuple):
    """This gives the places of the labels and of the crosses. It has no labels if one of them found no room."""

    labels: dict[Link, float]
    crosses: dict[Link, float]


def along(ends: tuple[Point, Point], fraction: float) -> Point:
    """Return the point at this fraction of the way from the first end to the second."""
    (x0, y0), (x1, y1) = ends
    return x0 + fraction * (x1 - x0), y0 + fraction * (y1 - y0)


def cross(centre: Point, slope_angle: float, arm: float) -> list[Line]:
    """Draw a cross on a line of this direction. It is turned a little where an arm would lie along the line."""
    off_diagonal = slope_angle % (math.pi / 2) - math.pi / 4
    turn = 0.0
    if abs(off_diagonal) < _LEAST_ARM_ANGLE:
        turn = off_diagonal - math.copysign(_LEAST_ARM_ANGLE, off_diagonal)
    x, y = centre
    tips = [cmath.rect(arm, turn + diagonal) for diagonal in (math.pi / 4, -math.pi / 4)]
    return [
        Line(((x - tip.real, y - tip.imag), (x + tip.real, y + tip.imag)), "text", 0.5, part="crosses", tint=0.8)
        for tip in tips
    ]


def around_label(ends: tuple[Point, Point], fraction: float, text: str, size: float) -> list[tuple[Point, Point]]:
    """Return the two pieces of a line that is broken for a label with this text and font size."""
    (x0, y0), (x1, y1) = ends
    to_side = (text_width(text, size) / 2 + _LABEL_GAP) / (x1 - x0)
    to_top = (_DIGIT_HEIGHT * size / 2 + _LABEL_GAP) / max(abs(y1 - y0), 1e-9)
    hidden = min(to_side, to_top)
    return [(ends[0], along(ends, fraction - hidden)), (along(ends, fraction + hidden), ends[1])]


def places_in(strip: Strip, arm: float) -> dict[int, Places]:
    """Return the places in each step of a strip, where the arms of the crosses have this length."""
    period = strip.scene.trellis.period
    distinct = [_places_in_step(strip, step, arm) for step in strip.steps[:period]]
    if not all(places.labels for places in distinct):
        distinct = [places._replace(labels={}) for places in distinct]
    return {step: distinct[i % period] for i, step in enumerate(strip.steps)}


def _places_in_step(strip: Strip, step: int, arm: float) -> Places:
    """Place the labels one by one, if the branches carry any, and then the crosses, whose arms have this length."""
    links = strip.scene.rows.links(step)
    lines = np.array([np.ravel(strip.ends(step, *link)) for link in links])
    nodes = _node_boxes(strip, step)
    obstacles = nodes
    ample = _AMPLE_CLEARANCE[strip.sizes.form]
    labels = {}
    if strip.sizes.label_width:
        half_size = (strip.sizes.label_width / 2, _DIGIT_HEIGHT * strip.sizes.label_size / 2)
        for i, link in enumerate(links):
            labels[link], box, clearance = _best_place(lines, i, half_size, obstacles, _LABEL_FRACTION, ample)
            if clearance < _LEAST_CLEARANCE:
                labels = {}
                obstacles = nodes
                break
            obstacles = np.vstack([obstacles, box])
    if len(links) > FEW_LINES and strip.scene.fan == 2:
        return Places(labels, {link: _place_at_end(strip, step, link, arm) for link in links})
    half_size = (0.7 * arm, 0.7 * arm)  # the arms are diagonal, and cos 45° is about 0.7
    crosses = {
        link: _best_place(lines, i, half_size, obstacles, _CROSS_FRACTION, ample)[0] for i, link in enumerate(links)
    }
    return Places(labels, crosses)


def _place_at_end(strip: Strip, step: int, link: Link, arm: float) -> float:
    """Return the last place on a line at which a cross keeps clear of the node that the line enters."""
    ends = strip.ends(step, *link)
    x, y = strip.at(step + 1, link[1])
    radius = strip.sizes.box_height / 2
    straight_part = strip.sizes.box_width / 2 - radius
    for fraction in np.linspace(1, 0.5, 100).tolist():
        cross_x, cross_y = along(ends, fraction)
        if math.hypot(max(0, x - straight_part - cross_x), y - cross_y) >= radius + arm + _CROSS_GAP:
            break
    return float(fraction)


def _node_boxes(strip: Strip, step: int) -> Reals:
    """Return the rectangles of the nodes before and after a step."""
    times = (step, step + 1)
    centres = np.array([strip.at(time, state) for time in times for state in strip.scene.rows.states(time)])
    half_size = np.array([strip.sizes.box_width, strip.sizes.box_height]) / 2
    return np.hstack([centres - half_size, centres + half_size])


def _best_place(
    lines: Reals, own: int, half_size: tuple[float, float], obstacles: Reals, preferred: float, ample: float
) -> tuple[float, Reals, float]:
    """Return the best place for a mark on the line numbered `own`, its rectangle there, and its clearance.

    Each row of `lines` is (x0, y0, x1, y1), and each of `obstacles` is (left, top, right, bottom). A place scores by
    its clearance, up to `ample`, less a cost for its distance from the `preferred` fraction. A place that is not clear
    loses more, and one that touches an obstacle far more.
    """
    centres = lines[own, :2] + _FRACTIONS[:, None] * (lines[own, 2:] - lines[own, :2])
    boxes = np.hstack([centres - half_size, centres + half_size])
    to_lines = boxes_to_segments(boxes, np.delete(lines, own, axis=0)).min(axis=1, initial=_FAR)
    to_obstacles = boxes_to_boxes(boxes, obstacles).min(axis=1)
    clearances = np.minimum(to_lines, to_obstacles)
    scores = np.minimum(clearances, ample) - _STRAYING_COST * np.abs(_FRACTIONS - preferred)
    scores[clearances < _LEAST_CLEARANCE] -= ample
    scores[to_obstacles == 0] -= _FAR  # a node would hide the mark
    best = int(scores.argmax())
    return float(_FRACTIONS[best]), boxes[best], float(clearances[best])
