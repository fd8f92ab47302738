"""Draws the *enlargement*, a piece of a large section at a size at which its labels can be read.

The piece is the butterfly that leaves a given state: a set of sources and targets in which every source is joined to
every target. If that has too many states or is too wide, the piece is the branches from that one state.
section_texture.py sets it beside or under the whole section. Lengths are in points.

A side is the trellis of the code or of its dual, with the user's names and order of states. A bundle is a list of
parallel branches that is drawn as one line; often it has only one. A Step (section_parts.py) holds the bundles of one
time unit of the encoder; only a punctured code has several. `chosen` is what the user has selected: a state, or a path
along which the encoder may be running. A shape's tag tells the pointer what it stands for, and its part is the name by
which an author's edits refer to it.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from trellisgui.codes.butterflies import branches_into
from trellisgui.graphics.shapes.drawing import (
    SMALL,
    TINY,
    Drawing,
    Label,
    Node,
    Shape,
    beside,
    framed,
    part_of,
    stacked,
)
from trellisgui.graphics.shapes.small_shapes import dot
from trellisgui.graphics.text.metrics import WIDER_IN_TEX, width_of
from trellisgui.graphics.text.rich import Rich, as_text, plain
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.common.shown_trellis import ShownTrellis
from trellisgui.views.trellises.branch_labels import on_lines, straight_lines
from trellisgui.views.trellises.section_parts import (
    Step,
    line_of,
    selected_tags,
    state_dot,
    steps_from,
    strokes_of,
    targets_of,
    with_bands,
)
from trellisgui.views.trellises.section_with_margin import HEADINGS, MarginLayout

_MOST_TARGETS = 4  # of a butterfly that is enlarged whole
_WING_HEIGHT = 44.0  # from the upper to the lower states of a butterfly with two sources
_LEAST_WING_SPAN = 51  # from its sources to its targets; three butterflies then fit a column side by side
_NAME_RISE = 8.5  # from a state's dot to its name above or below
_MARGIN_PITCH = 15  # between the states of a larger butterfly
_MARGIN_GAP = 60
_MOST_ROWS = 16  # branches from one state that are listed
_LEAST_ROWS = 4  # of them, however low the room
_ROW_PITCH = 9.5  # at least
_FAN_WIDTH = 30  # from that state to its targets
_COLUMN_GAP = 5
_STEP_GAP = 7  # between the butterflies of a punctured code's steps


class Enlargement(NamedTuple):
    """This holds an enlargement, and the branches in it."""

    drawing: Drawing
    step: Step  # the first of its steps
    is_butterfly: bool  # otherwise it has the branches from one state
    has_margin: bool = False  # its labels stand in the margin
    unlisted: int = 0  # branches from that state which have no row


def _title(text: Rich, part: str) -> Drawing:
    return framed([Label(0, 0, text, ink="muted", size=SMALL, part=part)], margin=0.5)


def _two_by_two(step: Step, sources: Sequence[int]) -> Drawing | None:
    """Draw a butterfly of two sources with labels on its lines. Return None if they find no clear places."""
    side = step.side
    targets = targets_of(step)
    strokes = strokes_of(side, step.bundles)
    widest_label = max(width_of(stroke.label.text, SMALL) for stroke in strokes)
    span = max(_LEAST_WING_SPAN, 2.2 * widest_label + 26, 1.5 * width_of(side.longest_name, SMALL))
    ends = [
        ((0.0, sources.index(branch.source) * _WING_HEIGHT), (span, targets.index(branch.target) * _WING_HEIGHT))
        for branch, *_ in step.bundles
    ]
    lines = on_lines(strokes, ends) if widest_label else straight_lines(strokes, ends)
    if lines is None:
        return None
    shapes = with_bands(lines, selected_tags([step]), is_screen=False)
    for is_target, x, states in ((False, 0.0, sources), (True, span, targets)):
        for state, y, name_y in zip(states, (0, _WING_HEIGHT), (-_NAME_RISE, _WING_HEIGHT + _NAME_RISE), strict=True):
            node = state_dot(side, step.chosen, state, is_target, x, y)
            shapes += [node, Label(x, name_y, plain(side.name(state)), size=SMALL, tag=node.tag)]
    return framed(shapes, margin=1)


def _in_a_block(steps: Sequence[Step], drawings: Sequence[Drawing], height: float) -> Drawing:
    """Give each step's drawing its title, and stack them if they are then within this height, or else make a row.

    A section that is not drawn in steps has one drawing, which gets no title.
    """
    if not steps[0].title:
        return drawings[0]
    titled = [stacked([_title(s.title, s.part), drawing], gap=1) for s, drawing in zip(steps, drawings, strict=True)]
    column = stacked(titled, _STEP_GAP)
    if column.height <= height:
        return column
    return beside(titled, _STEP_GAP)


def _butterfly(side: ShownTrellis, chosen: Selected, source: int, width: float, height: float) -> Enlargement | None:
    """Draw the butterfly that leaves this state, at each step.

    Return None if it has too many targets, or if it is wider than `width` even with its labels in the margin. A lone
    butterfly with labels on its lines is drawn at any width.
    """
    first = side.steps[0]
    targets = {branch.target for branch in first.branches([source])}
    if len(targets) > _MOST_TARGETS:
        return None
    sources = sorted({branch.source for branch in branches_into(first.trellis, min(targets))}, key=side.place)
    steps = steps_from(side, chosen, sources)
    if len(sources) == len(targets) == 2 and len(steps[0].bundles) == 4:
        drawings = [drawing for step in steps if (drawing := _two_by_two(step, sources))]
        if len(drawings) == len(steps):
            block = _in_a_block(steps, drawings, height)
            if block.width <= max(width, *(drawing.width for drawing in drawings)):
                return Enlargement(block, steps[0], is_butterfly=True)
    shapes = MarginLayout(steps, chosen, sources, _MARGIN_PITCH).shapes(_MARGIN_GAP, is_screen=False)
    # A node's name identifies it in exported TikZ. The whole section already uses these names, so they are removed.
    drawing = framed([replace(shape, name="") if isinstance(shape, Node) else shape for shape in shapes])
    if drawing.width > width:
        return None
    return Enlargement(drawing, steps[0], is_butterfly=True, has_margin=True)


def _column(x: float, heading: Rich, part: str, cells: Sequence[Node], pitch: float) -> tuple[list[Shape], float]:
    """Set cells under a heading, with the column's left edge at x. Also return where the next column begins.

    A heading such as "steps 2, 3" is broken after its first word, to keep the column narrow.
    """
    lines = [plain(line) for line in as_text(heading).split(" ", 1)]
    width = WIDER_IN_TEX * max(width_of(text, TINY) for text in (*lines, *(cell.text for cell in cells)))
    shapes: list[Shape] = [
        Label(
            x + width / 2,
            -_ROW_PITCH - 1 - i * (TINY + 1),
            line,
            ink="muted",
            size=TINY,
            part=f"{part}/{i}" if i else part,
        )
        for i, line in enumerate(reversed(lines))
    ]
    shapes += [replace(cell, x=x + width / 2, y=row * pitch, width=width) for row, cell in enumerate(cells)]
    return shapes, x + width + _COLUMN_GAP


def _from_one_state(side: ShownTrellis, chosen: Selected, source: int, most_rows: int) -> Enlargement:
    """Draw up to `most_rows` branches from one state, each with its target and its labels in a row of a table."""
    steps = steps_from(side, chosen, [source])
    steps = [step._replace(bundles=sorted(step.bundles, key=lambda b: side.place(b[0].target))) for step in steps]
    first = steps[0]
    bundles = first.bundles[:most_rows]
    pitch = max(_ROW_PITCH, _WING_HEIGHT / max(len(bundles) - 1, 2))
    middle = (len(bundles) - 1) * pitch / 2
    shapes: list[Shape] = []
    for row, bundle in enumerate(bundles):
        shapes.append(replace(line_of(first.side, bundle), points=((0, middle), (_FAN_WIDTH, row * pitch))))
        shapes.append(state_dot(side, chosen, bundle[0].target, is_target=True, x=_FAN_WIDTH, y=row * pitch))
    shapes.append(state_dot(side, chosen, source, is_target=False, x=0, y=middle))
    cell = Node(0, 0, 0, TINY + 1, outline=None, size=TINY)
    names = [replace(cell, text=plain(side.name(b[0].target)), tag=side.state_tag(b[0].target)) for b in bundles]
    column, x = _column(_FAN_WIDTH + _COLUMN_GAP, plain("to"), "heading/target", names, pitch)
    shapes += column
    for step in steps if side.labels != "none" else ():
        labels = [stroke.label for stroke in strokes_of(step.side, step.bundles[:most_rows])]
        cells = [replace(cell, text=label.text, tag=label.tag, part=part_of(label)) for label in labels]
        column, x = _column(x, step.title or plain(HEADINGS[side.labels]), f"heading/{step.part}", cells, pitch)
        shapes += column
    if len(first.bundles) > most_rows:
        shapes += [dot(_FAN_WIDTH, most_rows * _ROW_PITCH + down, 1.1, "text", part="more") for down in (-3, 0, 3)]
    return Enlargement(framed(shapes), first, is_butterfly=False, unlisted=len(first.bundles) - len(bundles))


def enlargement(
    side: ShownTrellis, chosen: Selected, source: int, width: float, height: float, can_zoom: bool = True
) -> Enlargement:
    """Draw the enlargement for the branches that leave this state, with its title, if possible within this size.

    Unless the reader `can_zoom`, a list of branches is cut to the height.
    """
    most_rows = _MOST_ROWS
    if not can_zoom:
        most_rows = min(_MOST_ROWS, max(_LEAST_ROWS, int(height // _ROW_PITCH) - 1))  # one row holds the headings
    piece = _butterfly(side, chosen, source, width, height)
    if piece:
        count = side.trellis.states // len({bundle[0].source for bundle in piece.step.bundles})
        title = f"one of the {count} butterflies" if count > 1 else "the butterfly"
    else:
        piece = _from_one_state(side, chosen, source, most_rows)
        title = f"from state {side.name(source)}"
    return piece._replace(drawing=stacked([_title(plain(title), f"{side.owner}/enlarged"), piece.drawing], gap=3))
