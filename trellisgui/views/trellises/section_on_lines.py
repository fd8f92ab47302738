"""Draws a small trellis section with a label on each straight branch, as in Figure 1 of Forney's paper.

The states are boxes, with the sources on the left and the targets on the right. A punctured code gets all the steps of
its period in a row. section.py decides when this form is used. Lengths are in points.

A side is the trellis of the code or of its dual, with the user's names and order of states. A bundle is a list of
parallel branches that is drawn as one line; often it has only one. A Step (section_parts.py) holds the bundles of one
time unit of the encoder; only a punctured code has several. `chosen` is what the user has selected: a state, or a path
along which the encoder may be running. The room is the width and height that the drawing may take. A band is a broad
pale line under a selected branch, and the key is the legend.
"""

from collections.abc import Sequence
from dataclasses import replace

from trellisgui.graphics.shapes.drawing import SMALL, Label, Node, Shape, framed
from trellisgui.graphics.text.metrics import width_of
from trellisgui.graphics.text.rich import plain
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.common.shown_trellis import ShownTrellis
from trellisgui.views.trellises.branch_labels import MOST_ON_LINES, Ends, on_lines, straight_lines
from trellisgui.views.trellises.section_parts import (
    DrawnSection,
    Room,
    Step,
    above_key,
    is_present,
    key_of,
    node_name,
    selected_tags,
    spread,
    steps_from,
    strokes_of,
    with_bands,
)

_BOX_HEIGHT = 12.0  # of a state
_BOX_PADDING = 6  # by which a state's box is wider than its name
_PITCHES = {1: 28, 2: 46}  # from one state to the next, by the number of states
_USUAL_PITCH = 33
_PARALLEL_PITCH = 13  # between the branches of a trellis with one state
_LABELS_ABREAST = 3  # the branches must be long enough for so many labels side by side
_AROUND_LABELS = 28  # and longer by this much
_USUAL_GAP = 110  # between two columns of states, unless they are tall or the room is narrow
_FLATTEST = 1.25  # the greatest ratio of that gap to the height of tall columns
_FRAME = 3  # the width of a drawing's two margins
_TITLE_RISE = 7  # from the top of the first state to the middle of a step's title


def _ends(step: Step, rows: dict[int, float], left: float, gap: float) -> list[Ends]:
    """Return where each line starts and ends. Those of a trellis with one state lie one under another."""
    ends = []
    for i, (branch, *_) in enumerate(step.bundles):
        shift = 0.0
        if len(rows) == 1:
            shift = (i - (len(step.bundles) - 1) / 2) * _PARALLEL_PITCH
        ends.append(((left, rows[branch.source] + shift), (left + gap, rows[branch.target] + shift)))
    return ends


def _column_of_boxes(side: ShownTrellis, chosen: Selected, rows: dict[int, float], box: Node, end: int) -> list[Shape]:
    """Draw a copy of `box` for each state: the sources if `end` is 0, and otherwise the targets of step `end`.

    A clicked state is outlined, and the one that a running encoder is in is filled too.
    """
    step_side = side.steps[max(end - 1, 0)]
    is_outer = end in (0, len(side.steps))
    boxes: list[Shape] = []
    for state, y in rows.items():
        name = node_name(step_side, state, end > 0)
        node = replace(box, y=y, text=plain(side.name(state)), name=name, tag=side.state_tag(state))
        if is_outer and is_present(chosen, state, end > 0):
            node = replace(node, outline="accent", line_width=1.6, fill="accent", tint=0.2)
        elif state == chosen.state:
            node = replace(node, outline="accent", line_width=1.6, tint=0.2)
        boxes.append(node)
    return boxes


def _branches(step: Step, ends: Sequence[Ends], is_screen: bool) -> list[Shape] | None:
    """Draw one step's lines with their labels and bands. Return None if some label finds no clear place."""
    strokes = strokes_of(step.side, step.bundles)
    lines = straight_lines(strokes, ends) if step.side.labels == "none" else on_lines(strokes, ends)
    if lines is None:
        return None
    return with_bands(lines, selected_tags([step]), is_screen)


def section_on_lines(side: ShownTrellis, chosen: Selected, room: Room) -> DrawnSection | None:
    """Draw the whole section with its key.

    Return None if there are too many states or lines, if parallel lines would hide each other, or if the labels find no
    clear places. On paper the room's width can be too small as well; on the screen the drawing may overflow it.
    """
    if side.trellis.states > MOST_ON_LINES // 2:
        return None
    states = side.window(side.trellis.states)
    steps = steps_from(side, chosen, states, [[number] for number in range(len(side.steps))])
    lines = len(steps[0].bundles)
    joined_pairs = len({(bundle[0].source, bundle[0].target) for bundle in steps[0].bundles})
    # Parallel lines would hide each other, except with one state, whose tall box lets them lie one under another.
    if lines > MOST_ON_LINES or (joined_pairs < lines and len(states) > 1):
        return None

    height = len(states) * _PITCHES.get(len(states), _USUAL_PITCH)
    rows = spread(states, height)
    box = Node(0, 0, max(_BOX_HEIGHT, width_of(side.longest_name) + _BOX_PADDING), _BOX_HEIGHT)
    if len(states) == 1:
        box = replace(box, height=_BOX_HEIGHT + (lines - 1) * _PARALLEL_PITCH)
    widest_label = max(width_of(steps[0].side.label(bundle), SMALL) for bundle in steps[0].bundles)
    least_gap = _AROUND_LABELS + min(len(states), _LABELS_ABREAST) * widest_label
    # The gap is the length of a level branch. It fills the room, within what the labels need and what looks well.
    gap = (room.width_at(height) - _FRAME - box.width) / len(steps) - box.width
    if room.is_screen:
        gap = max(gap, _USUAL_GAP, least_gap)
    gap = min(gap, max(_USUAL_GAP, _FLATTEST * height, 1.5 * least_gap))
    if gap < least_gap:
        return None

    shapes: list[Shape] = []
    pitch = gap + box.width
    for number, step in enumerate(steps):
        left = number * pitch + box.width / 2
        branches = _branches(step, _ends(step, rows, left, gap), room.is_screen)
        if branches is None:
            return None
        shapes += branches
        if step.title:
            top = rows[states[0]] - box.height / 2 - _TITLE_RISE
            shapes.append(Label(left + gap / 2, top, step.title, ink="muted", size=SMALL, part=step.part))
    for end in range(len(steps) + 1):
        shapes += _column_of_boxes(side, chosen, rows, replace(box, x=end * pitch), end)
    drawing = framed(shapes)
    drawing = above_key(drawing, key_of(steps[0], chosen, room.width), max(room.width, drawing.width))
    return DrawnSection(drawing, is_labelled=True, is_whole=True, gap=gap - widest_label)
