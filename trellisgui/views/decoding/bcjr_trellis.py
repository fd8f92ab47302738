"""Draw the trellis in the picture of the BCJR algorithm, with the rows of text above and below it.

A node holds α and β as far as they are known, or among many states is shaded by them. The current step has a pale
background and strong branches. Once a step's posteriors are known, a gold band under each branch is as wide as the
branch is probable. The layout (`bcjr_layout.py`) gives all places, in points, and its scene says which position of the
algorithm is shown. A shape's `part` is the name by which the legend and an author's edits refer to it. A tint is the
strength of a colour, from 0 to 1.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from trellisgui.graphics.palette import Ink
from trellisgui.graphics.shapes.drawing import TINY, Drawing, Label, Line, Node, Point, Shape, Tag
from trellisgui.graphics.shapes.small_shapes import dot, plate
from trellisgui.graphics.text.metrics import width_of
from trellisgui.graphics.text.rich import math_text, plain, rich
from trellisgui.views.decoding.bcjr_layout import DOTS_WIDTH, NAME_GAP, SHADED, STACKED_ROW, WORD_ROW, Layout, NodeForm
from trellisgui.views.decoding.bcjr_rows import Entry, Row
from trellisgui.views.decoding.bcjr_scene import BcjrScene, Branch, probability_text
from trellisgui.views.decoding.bcjr_tips import branch_tag, state_tag
from trellisgui.views.decoding.bcjr_worksheet import BETA_INK
from trellisgui.views.decoding.trellis_rows import dash_of

BAND_WIDTH = 4.6  # of a branch that is certain
BAND_TINT = 0.36
BRANCH_WIDTH = 0.8  # in the current step
PALEST_SHADE = 1e-4  # a smaller α or β leaves its cell blank

_OTHER_BRANCH_WIDTH = 0.5
_OTHER_BRANCH_TINT = 0.65
_LEAST_BAND = 0.05  # a less probable branch gets no band
_BACKGROUND_TINT = 0.3
_NEWEST_TINT = 0.16  # of the nodes whose α or β has just been computed
_VALUE_SIZE = 6.5
_VALUE_OFFSET = 0.23  # from the centre of a node to its α or β, as a share of its height or width
_LEAST_CELL_HEIGHT = 1.2
_UNREACHED_DOT = 1.8
_NAME_SPACING = 14.0  # at least, between the names of two out of many states
_UNDERLINE_DROP = 3.4
_BRACKET_TICK = 2.5
_BRACKET_GAP = 1.5  # between a bracket and its name, or the end of its steps


def trellis_drawing(layout: Layout) -> Drawing:
    """Draw the trellis and its rows, at a size that is the same for every position."""
    lines = [line for step in layout.steps for line in _branch_lines(layout, step)]
    shapes = [
        *_background(layout),
        *sorted(lines, key=lambda line: line.part != "bands"),
        *(_shaded_nodes(layout) if layout.form is SHADED else _nodes(layout)),
        *_state_names(layout),
        *_continuation_dots(layout),
        *_rows(layout, layout.above, 0),
        *_unknown_label(layout),
        *_times(layout),
        *_rows(layout, layout.below, layout.times_top + WORD_ROW),
        *_tail_bracket(layout),
    ]
    return Drawing(layout.trellis_width, layout.trellis_height, tuple(shapes))


def _background(layout: Layout) -> Iterator[Node]:
    """Shade the step that the worksheet is about, from the top row to the bottom one."""
    if not layout.scene.is_starting_pass:
        x = layout.x(layout.scene.current_step + 0.5)
        height = layout.trellis_height
        yield Node(
            x, height / 2, layout.step_width, height, outline=None, fill="faint", tint=_BACKGROUND_TINT, part="current"
        )


def _branch_lines(layout: Layout, step: int) -> Iterator[Line]:
    """Draw a step's bands and branches. Parallel branches share one line, with the dashes of the likeliest."""
    scene = layout.scene
    has_bands = scene.position >= scene.posterior_position(min(step, scene.trellis.tail_from), 0)
    is_current = step == scene.current_step and not scene.is_starting_pass
    if layout.form is SHADED and not has_bands:
        return
    by_ends: dict[tuple[int, int], list[Branch]] = defaultdict(list)
    for branch in scene.branches(step):
        by_ends[branch.source, branch.target].append(branch)
    total = scene.record.total(step)
    for (source, target), parallel in by_ends.items():
        ends = _ends(layout, step, source, target)
        probability = sum(math.exp(branch.term - total) for branch in parallel)
        if has_bands and probability >= _LEAST_BAND:
            tag = branch_tag(scene, parallel)
            yield Line(ends, "gold", BAND_WIDTH * probability, tag=tag, part="bands", tint=BAND_TINT)
        if layout.form is not SHADED:
            dash = dash_of(max(parallel, key=lambda branch: branch.gamma).inputs, scene.q)
            line = Line(ends, "blue", BRANCH_WIDTH, dash, tag=branch_tag(scene, parallel), part=f"input-{dash}")
            yield line if is_current else replace(line, width=_OTHER_BRANCH_WIDTH, tint=_OTHER_BRANCH_TINT)


def _ends(layout: Layout, step: int, source: int, target: int) -> tuple[Point, Point]:
    """Return the ends of a branch, which are on the sides of its nodes, so that it passes behind no other node."""
    x0, y0 = layout.at(step, source)
    x1, y1 = layout.at(step + 1, target)
    return (x0 + layout.form.width / 2, y0), (x1 - layout.form.width / 2, y1)


def _known_values(scene: BcjrScene, time: int, state: int) -> dict[str, float]:
    """Return the logarithms of a node's "alpha" and "beta", as far as the algorithm has computed them."""
    values = {}
    if scene.position >= time:
        values["alpha"] = float(scene.record.alphas[time, state])
    if scene.position >= scene.beta_position(time):
        values["beta"] = float(scene.record.betas[time, state])
    return values


def node_shapes(form: NodeForm, centre: Point, texts: dict[str, str], tag: Tag | None, part: str) -> list[Shape]:
    """Draw a box with the markup of its "alpha" and "beta", either of which may be missing."""
    x, y = centre
    shapes: list[Shape] = [replace(plate(x, y, form.width, form.height, (), tag, f"node/{part}"), outline="text")]
    for key, text in texts.items():
        side = -1 if key == "alpha" else 1
        offset = side * _VALUE_OFFSET
        place = (x, y + offset * form.height) if form.is_stacked else (x + offset * form.width, y)
        ink: Ink = "text" if key == "alpha" else BETA_INK
        shapes.append(Label(*place, rich(text), ink=ink, size=_VALUE_SIZE, tag=tag, part=f"{key}/{part}"))
    return shapes


def _nodes(layout: Layout) -> Iterator[Shape]:
    """Draw a box for each node that some path passes, and a dot for every other."""
    scene = layout.scene
    for time in range(layout.steps.start, layout.steps.stop + 1):
        for state, alpha in enumerate(scene.record.alphas[time, : scene.trellis.state_count(time)].tolist()):
            centre = layout.at(time, state)
            if alpha == -math.inf:
                yield dot(*centre, _UNREACHED_DOT, "faint", part="unreached")
                continue
            values = _known_values(scene, time, state)
            texts = {key: _value_text(value, layout.form) for key, value in values.items()}
            tag = state_tag(scene, time, state)
            box, *labels = node_shapes(layout.form, centre, texts, tag, f"{state}/at-{time}")
            if isinstance(box, Node) and scene.position in (time, scene.beta_position(time)):
                box = replace(box, fill="blue" if scene.phase == "forward" else BETA_INK, tint=_NEWEST_TINT)
            yield from (box, *labels)


def _value_text(logarithm: float, form: NodeForm) -> str:
    """Write α or β for a node. A narrow node has room for only two digits."""
    text = probability_text(logarithm)
    if form.has_leading_zero:
        return text
    return text.replace("0.", ".").replace("1.00", "1.0")


def cell(centre: Point, height: float, key: str, logarithm: float, part: str) -> Node:
    """Return the left half of a node, for "alpha", or its right half, shaded on a logarithmic scale."""
    x, y = centre
    width = SHADED.width / 2
    x += -width / 2 if key == "alpha" else width / 2
    ink: Ink = "blue" if key == "alpha" else BETA_INK
    tint = round(1 - logarithm / math.log(PALEST_SHADE), 2)
    return Node(x, y, width, height, outline=None, fill=ink, tint=tint, part=part)


def _shaded_nodes(layout: Layout) -> Iterator[Node]:
    """Draw a frame for each time, and in it the cells that are not blank. The darkest lie on top where they overlap."""
    scene = layout.scene
    height = max(layout.node_height, _LEAST_CELL_HEIGHT)
    middle = layout.nodes_top + layout.nodes_height / 2
    for time in range(layout.steps.start, layout.steps.stop + 1):
        _, top = layout.at(time, scene.rows.states(time)[0])
        column = 2 * (middle - top) + layout.node_height
        yield Node(layout.x(time), middle, SHADED.width, column, outline="faint", line_width=0.4)
        cells = []
        for state in np.flatnonzero(np.isfinite(scene.record.alphas[time])).tolist():
            for key, value in _known_values(scene, time, state).items():
                if value > math.log(PALEST_SHADE):
                    shaded = cell(layout.at(time, state), height, key, value, f"{key}/{state}/at-{time}")
                    cells.append(replace(shaded, tag=state_tag(scene, time, state)))
        yield from sorted(cells, key=lambda shaded: shaded.tint)


def _state_names(layout: Layout) -> Iterator[Label]:
    """Name all states if they are few, and otherwise evenly spaced ones and the last."""
    scene = layout.scene
    stride = 1
    while layout.form is SHADED and stride * layout.node_height < _NAME_SPACING:
        stride *= scene.frame.code.field.characteristic
    for state in [*scene.rows.margin_states[:-1:stride], *scene.rows.margin_states[-1:]]:
        y = layout.at(0, state)[1]
        yield Label(layout.names_right, y, plain(scene.rows.name(0, state)), "right", size=TINY, part=f"state/{state}")


def _continuation_dots(layout: Layout) -> Iterator[Label]:
    """Draw dots on each side of the trellis on which steps are left out."""
    reach = (layout.form.width + DOTS_WIDTH) / 2 + 1
    y = layout.nodes_top + layout.nodes_height / 2
    if layout.steps.start:
        yield Label(layout.x(layout.steps.start) - reach, y, math_text("⋯"), size=TINY, part="earlier")
    if layout.steps.stop < layout.scene.trellis.steps:
        yield Label(layout.x(layout.steps.stop) + reach, y, math_text("⋯"), size=TINY, part="later")


def _row_name(layout: Layout, markup: str, y: float, part: str) -> Label:
    right = layout.names_right + layout.form.width / 2 - NAME_GAP
    return Label(right, y, rich(markup), "right", "muted", TINY, part=part)


def _unknown_label(layout: Layout) -> Iterator[Label]:
    """Say why the rows of the message and the sent word are empty, while they are, if there is room."""
    text = plain("unknown to the decoder")
    left = layout.x(layout.steps.start)
    right = layout.x(layout.steps.stop)
    if layout.scene.run.sent and not layout.scene.shows_sent and width_of(text, TINY) < right - left:
        y = sum(map(layout.row_height, layout.above[:-1])) / 2
        yield Label((left + right) / 2, y, text, ink="muted", size=TINY, part="unknown")


def _times(layout: Layout) -> Iterator[Label]:
    y = layout.times_top + WORD_ROW / 2
    yield _row_name(layout, layout.scene.rows.time_noun, y, "times")
    for time in range(layout.steps.start, layout.steps.stop + 1):
        yield Label(layout.x(time), y, plain(str(time)), ink="muted", size=TINY, part="times")


def _rows(layout: Layout, rows: Sequence[Row], top: float) -> Iterator[Shape]:
    """Draw rows from the height `top` down, each with its name, and the entries of a step in the middle of it."""
    for row in rows:
        height = layout.row_height(row)
        yield _row_name(layout, row.name, top + height / 2, f"{row.key}/name")
        for step in layout.steps:
            for index in range(row.per_step):
                x = layout.x(step + 0.5)
                y = top + WORD_ROW / 2
                if layout.lines_of(row) > 1:
                    y += index * STACKED_ROW
                else:
                    x += (index - (row.per_step - 1) / 2) * row.pitch
                if entry := row.entry(step, index):
                    yield from entry_shapes(entry, x, y, f"{row.key}/{step}/{index}")
        top += height


def entry_shapes(entry: Entry, x: float, y: float, part: str) -> list[Shape]:
    """Draw one entry of a row. A wrong one is orange, and underlined so that it shows in print without colour."""
    label = Label(x, y, plain(entry.text), size=TINY, tag=entry.tag, part=part)
    if not entry.is_wrong:
        return [label]
    half = width_of(label.text, TINY) / 2 - 0.2  # so that the lines under neighbours do not join
    below = y + _UNDERLINE_DROP
    return [Line(((x - half, below), (x + half, below)), "orange", part=part), replace(label, ink="orange")]


def _tail_bracket(layout: Layout) -> Iterator[Shape]:
    """Draw a named bracket under the steps of the tail, in the rows of the posteriors, which are blank there."""
    left = layout.x(max(layout.scene.trellis.tail_from, layout.steps.start)) + _BRACKET_GAP
    right = layout.x(layout.steps.stop) - _BRACKET_GAP
    if right <= left:
        return
    y = layout.times_top + 1.5 * WORD_ROW
    middle = (left + right) / 2
    yield Label(middle, y, plain("tail"), ink="muted", size=TINY, part="tail")
    half_name = width_of(plain("tail"), TINY) / 2 + _BRACKET_GAP
    for end, inner in ((left, middle - half_name), (right, middle + half_name)):
        yield Line(((end, y - _BRACKET_TICK), (end, y), (inner, y)), "muted", 0.4, part="tail/bracket")
