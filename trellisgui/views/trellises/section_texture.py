"""Draws a large trellis section whole, as a texture of fine lines, with one piece of it in bold and enlarged.

enlargement.py draws that piece, which is usually a butterfly. On the screen it follows the pointer: its shapes form a
group of their own, and `enlarged_at` draws others for the canvas to paint in their place, so that the section need not
be built again. Lengths are in points.

A side is the trellis of the code or of its dual, with the user's names and order of states. A bundle is a list of
parallel branches that is drawn as one line; often it has only one. A Step (section_parts.py) holds the bundles of one
time unit of the encoder; only a punctured code has several. `chosen` is what the user has selected: a state, or a path
along which the encoder may be running. The room is the width and height that the drawing may take. A shape's tag tells
the pointer what it stands for, and its part is the name by which an author's edits refer to it. A butterfly is a set of
sources and targets in which every source is joined to every target. The inset is the enlargement with its key, or
legend. The pitch is the distance from one state to the next.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from trellisgui.codes.butterflies import branches_into
from trellisgui.codes.trellis import Branch
from trellisgui.document.document import Document
from trellisgui.graphics.shapes.drawing import (
    TINY,
    Drawing,
    Label,
    Line,
    Node,
    Point,
    Shape,
    Tag,
    framed,
    moved,
    stacked,
)
from trellisgui.graphics.shapes.legend_entries import sample
from trellisgui.graphics.shapes.small_shapes import dot
from trellisgui.graphics.sheet import Note, remark
from trellisgui.graphics.text.metrics import width_of
from trellisgui.graphics.text.rich import plain
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.common.shown_trellis import ShownTrellis
from trellisgui.views.trellises.enlargement import Enlargement, enlargement
from trellisgui.views.trellises.notation_remarks import order_remarks
from trellisgui.views.trellises.one_state import side_under_pointer
from trellisgui.views.trellises.section_parts import (
    DOT,
    DrawnSection,
    Room,
    Step,
    above_key,
    key_of,
    line_of,
    node_name,
    room_for_present_dot,
    selected_tags,
    side_by_side,
    state_dot,
    steps_from,
    with_bands,
)
from trellisgui.views.trellises.section_with_margin import reading_notes

ENLARGED = "enlarged/"  # followed by "code" or "dual", this names the group of shapes that follow the pointer

_BOLD_WIDTH = 1.1  # of the enlarged branches, where they lie in the texture
_FINE_WIDTH = 0.3  # of the other branches, while there are few
_BAND_WIDTH = 2.6  # under a selected branch
_FINEST_WIDTH = 0.15
_OPEN_DENSITY = 0.45  # lines to a point of height; a denser texture is drawn finer and paler, to stay as light
_FINE_TINT = 0.75
_PALEST_TINT = 0.3
_DOT_SHARE = 0.55  # of the pitch, that a dot may take
_MOST_PITCH = 15  # from one state to the next
_LEAST_HEIGHT = 90  # of the columns of states
_LEAST_GAP = 60  # between them
_LEAST_GAP_BESIDE = 85  # if the enlargement leaves less than this, it goes under the texture
_LEAST_HEIGHT_FOR_INSET_BELOW = 230  # of the room
_FLATTEST = 0.8  # the greatest ratio of that gap to the height
_FLATTEST_ON_SCREEN = 1.2
_NAMES_IN_EVERY_ROW = 8  # the pitch from which every state is named
_NAME_PITCH = 21  # otherwise, the least distance between two named states
_NAME_GAP = 6  # from the centre of a state's dot to its name
_TICK = (-4.5, -2)  # the ends of the stroke that leads from a name to its state
_INSET_GAP = 10  # between the texture and the enlargement
_KEY_WIDTH = 100  # at least
_FRAME = 10  # the height and width that margins and overhanging names add to the texture
_CAPTION_HEIGHT = 16  # left on the screen for the name of the side
_TITLE_AND_KEY = 55  # the height that they add to an enlargement
_LEEWAY = 1.2  # by which the labels of another butterfly may make it wider than its frame
# A lens spreads out the states at the ends of the bold branches, on paper only.
_LEAST_PITCH_WITHOUT_LENS = 3  # at less, the bold branches into neighbouring states would look like one
_LENS_SHARE = 0.05  # of a column, by which a lens parts two neighbours
# Where there is no lens, only the bold branches are drawn apart.
_MERGING_PITCH = 2  # at less, two of their ends would look like one dot
_PARTED_PITCH = 6
_MOST_PARTED = 4  # ends in one column
_USUAL_PLACE = 5 / 32  # how far down the enlarged source lies, so that its branches cross the others


def _enlarged_source(side: ShownTrellis, chosen: Selected) -> int:
    """Return the state whose branches are enlarged.

    For a selected path that is its last state, or the source of the branch that a running encoder has just taken.
    With nothing selected, it is the first state that the user chose to show, or else one at _USUAL_PLACE.
    """
    if chosen.state is not None:
        return chosen.state
    if chosen.last:
        return chosen.last.source
    if chosen.present is not None:
        return chosen.present
    if chosen.path:
        return chosen.path[-1].target
    if chosen.parallel:
        return min(chosen.parallel).source
    if side.first_state:
        return side.window(1)[0]
    return side.place(int(_USUAL_PLACE * side.trellis.states))


def _names(side: ShownTrellis, rows: dict[int, float], pitch: float) -> list[Shape]:
    """Name the sources. If they are crowded, name only evenly spaced ones and the last, each with a tick."""
    states = list(rows)
    is_crowded = pitch < _NAMES_IN_EVERY_ROW
    if is_crowded:
        stride = 1
        while stride * pitch < _NAME_PITCH and stride < len(states):
            stride *= side.trellis.field.characteristic
        states = [*states[::stride], states[-1]]
    shapes: list[Shape] = []
    for state in states:
        y = rows[state]
        shapes.append(Label(-_NAME_GAP, y, plain(side.name(state)), "right", size=TINY, tag=side.state_tag(state)))
        if is_crowded:
            shapes.append(Line(((_TICK[0], y), (_TICK[1], y)), "muted", _FINE_WIDTH, part="ticks"))
    return shapes


def _rows(states: Sequence[int], height: float, parted: set[int]) -> dict[int, float]:
    """Return the y of each state in a column of this height.

    The states are evenly spaced, except that neighbours in `parted` are drawn apart, as if under a lens.
    """
    gaps = np.ones(len(states) - 1)
    places = np.arange(len(gaps))
    for place, pair in enumerate(pairwise(states)):
        if parted.issuperset(pair):
            gaps += _LENS_SHARE * len(gaps) / (1 + np.abs(places - place)) ** 2
    ys = np.concatenate([[0], np.cumsum(gaps)]) * height / gaps.sum()
    return dict(zip(states, ys.tolist(), strict=True))


def _texture(
    side: ShownTrellis, chosen: Selected, height: float, gap: float, is_screen: bool, parted: Sequence[Branch]
) -> list[Shape]:
    """Draw columns of states of this height, `gap` apart, and a fine grey line for each branch that is not selected.

    The ends of the `parted` branches get room between them, in the column where they are neighbours.
    """
    states = side.window(side.trellis.states)
    steps = steps_from(side, chosen, states)
    sources = _rows(states, height, {branch.source for branch in parted})
    targets = _rows(states, height, {branch.target for branch in parted})
    pitch = height / (len(states) - 1)
    first = steps[0]
    ends = [((0.0, sources[branch.source]), (gap, targets[branch.target])) for branch, *_ in first.bundles]
    # This is 1 for an open texture, and falls as lines crowd. The roots share the fading between width and tint.
    lightness = min(1, _OPEN_DENSITY * height / len(ends)) ** (1 / 3)
    width = max(_FINEST_WIDTH, _FINE_WIDTH * lightness)
    tint = _FINE_TINT * lightness**0.5
    if is_screen:  # there no line is finer than a pixel, so paleness alone must keep the texture light
        tint = _FINE_TINT * lightness
    tint = max(_PALEST_TINT, tint)
    selected = selected_tags(steps)
    lines = []
    for bundle, points in zip(first.bundles, ends, strict=True):
        line = replace(line_of(first.side, bundle), points=points)
        if line.tag not in selected:
            line = replace(line, ink="muted", width=width, dash=0, tint=tint)
        lines.append(line)
    shapes = with_bands(lines, selected, is_screen, _BAND_WIDTH)
    diameter = min(DOT, _DOT_SHARE * pitch)
    for is_target, x, rows in ((False, 0.0, sources), (True, gap, targets)):
        for state, y in rows.items():
            node = state_dot(side, chosen, state, is_target, x, y)
            if node.fill != "accent":
                node = replace(node, width=diameter, height=diameter)
            shapes.append(replace(node, name=node_name(side, state, is_target)))
    return shapes + _names(side, sources, pitch) + room_for_present_dot(chosen, [(0, 0), (gap, height)])


def _apart(ys: Sequence[float], top: float, bottom: float) -> dict[float, float]:
    """Map the sorted ys of the bold ends in one column to where they are drawn, which is between `top` and `bottom`.

    A few ends that would merge are spread about their middle. Any others stay where they are.
    """
    if not 1 < len(ys) <= _MOST_PARTED or ys[-1] - ys[0] >= _MERGING_PITCH * (len(ys) - 1):
        return {y: y for y in ys}
    span = _PARTED_PITCH * (len(ys) - 1)
    first = max(top, min((ys[0] + ys[-1] - span) / 2, bottom - span))
    return {y: first + place * _PARTED_PITCH for place, y in enumerate(ys)}


def _in_bold(texture: Sequence[Shape], step: Step) -> list[Shape]:
    """Draw a step's branches in bold and in their own styles, on top of their fine lines in the texture."""
    styles = {line.tag: line for line in (line_of(step.side, bundle) for bundle in step.bundles)}
    fine_lines = [s for s in texture if isinstance(s, Line) and s.tag in styles and not s.group.startswith(ENLARGED)]
    width = _BOLD_WIDTH if len(styles) <= 4 else 0.7 * _BOLD_WIDTH
    dots = [s.y for s in texture if isinstance(s, Node) and s.name and s.tag and s.tag.dual == step.side.dual]
    left, right = (
        _apart(sorted({line.points[end][1] for line in fine_lines}), min(dots), max(dots)) for end in (0, -1)
    )
    shapes: list[Shape] = []
    ends: dict[Point, None] = {}
    for line in fine_lines:
        (x0, y0), (x1, y1) = line.points
        points = (x0, left[y0]), (x1, right[y1])
        shapes.append(replace(styles[line.tag], points=points, width=width))
        ends |= dict.fromkeys(points)
    return shapes + [dot(x, y, 0.8 * DOT, "text", part="enlarged-states") for x, y in ends]


def _following_pointer(shapes: Sequence[Shape], side: ShownTrellis) -> list[Shape]:
    """Put the shapes into the group that the canvas replaces when the pointer moves."""
    return [replace(shape, group=ENLARGED + side.owner) for shape in shapes]


def _with_frame(drawing: Drawing, side: ShownTrellis) -> Drawing:
    """Make an enlargement follow the pointer, and add an invisible frame that records where it stands."""
    frame = Node(drawing.width / 2, drawing.height / 2, drawing.width, drawing.height, outline=None, part=ENLARGED)
    return replace(drawing, shapes=tuple(_following_pointer([frame, *drawing.shapes], side)))


def _notes(piece: Enlargement, is_beside: bool, is_parted: bool) -> tuple[Note, ...]:
    """Say what the bold lines are, and how to read their enlargement."""
    if not piece.is_butterfly:
        listed = f"the top {len(piece.step.bundles) - piece.unlisted} are listed" if piece.unlisted else "listed"
        where = "at the right" if is_beside else "below"
        notes: tuple[Note, ...] = (remark(f"The branches from one state are drawn in bold, and {listed} {where}."),)
    else:
        notes = (remark("One butterfly is drawn in bold, and enlarged."),)
    if is_parted:
        notes += (
            remark("A column is stretched where two bold states lie close, and the names refer to the left column."),
        )
    if piece.is_butterfly and piece.has_margin:
        notes += reading_notes(piece.step)
    return notes


def _key(piece: Enlargement, chosen: Selected, width: float) -> list[Drawing]:
    """Draw the entries of the key: those for the enlarged branches, and one for the fine lines."""
    step = piece.step
    entries = key_of(step, chosen, width)
    if not step.has_styles and len(step.bundles[0]) == 1:  # no other entry shows a bold line
        meaning = "one butterfly" if piece.is_butterfly else f"from state {step.side.name(step.bundles[0][0].source)}"
        entries.insert(0, sample(plain(meaning), step.side.ink, 0, "bold"))
    return [*entries, sample(plain("other branches"), "muted", 0, "texture", _FINE_WIDTH, tint=_FINE_TINT)]


def section_as_texture(side: ShownTrellis, chosen: Selected, room: Room) -> DrawnSection:
    """Draw the whole section, with the enlargement and the key beside it or, on narrow paper, under it."""
    widest = room.width
    is_low = room.height < _LEAST_HEIGHT_FOR_INSET_BELOW
    if room.is_screen or is_low:
        widest -= _LEAST_GAP_BESIDE + width_of(side.longest_name, TINY)
    piece = enlargement(
        side, chosen, _enlarged_source(side, chosen), widest, room.height - _TITLE_AND_KEY, room.is_screen
    )
    inset = _with_frame(piece.drawing, side) if room.is_screen else piece.drawing
    key_width = max(_KEY_WIDTH, inset.width)
    inset = above_key(inset, _key(piece, chosen, key_width), key_width)

    height = room.height - _FRAME
    if room.is_screen:
        height = max(height - _CAPTION_HEIGHT, inset.height - _FRAME)
    spare = room.width_at(height) - width_of(side.longest_name, TINY) - _NAME_GAP - _FRAME
    least_gap = _LEAST_GAP if is_low else _LEAST_GAP_BESIDE
    is_beside = room.is_screen or spare - inset.width - _INSET_GAP >= least_gap
    if is_beside:
        spare -= inset.width + _INSET_GAP
    else:
        height -= inset.height + _INSET_GAP
    height = max(_LEAST_HEIGHT, min(height, _MOST_PITCH * (side.trellis.states - 1)))
    flattest = _FLATTEST_ON_SCREEN if room.is_screen else _FLATTEST
    gap = max(_LEAST_GAP, min(spare, flattest * height))

    # The states must stay where they are if the butterfly follows the pointer or a running encoder.
    is_fixed = not room.is_screen and chosen.done is None
    has_lens = is_fixed and piece.is_butterfly and height < _LEAST_PITCH_WITHOUT_LENS * side.trellis.states
    parted = [bundle[0] for bundle in piece.step.bundles] if has_lens else []
    shapes = _texture(side, chosen, height, gap, room.is_screen, parted)
    bold = _in_bold(shapes, piece.step)
    if room.is_screen:
        bold = _following_pointer(bold, side)
    texture = framed(shapes + bold)
    drawing = side_by_side(texture, inset, _INSET_GAP) if is_beside else stacked([texture, inset], _INSET_GAP)
    is_merging = piece.is_butterfly and height < _MERGING_PITCH * (side.trellis.states - 1)
    notes = _notes(piece, is_beside, has_lens or is_merging)
    if not room.is_screen and height / (side.trellis.states - 1) < _NAMES_IN_EVERY_ROW:
        notes = (*order_remarks(side), *notes)
    return DrawnSection(drawing, notes, is_whole=True, gap=gap)


def frame_for(drawing: Drawing, tag: Tag) -> Node | None:
    """Return the frame of the enlargement that follows the pointer to this tag, or None if none does."""
    group = ENLARGED + ("dual" if tag.dual else "code")
    frames = (shape for shape in drawing.shapes if shape.group == group and shape.part == ENLARGED)
    return next((frame for frame in frames if isinstance(frame, Node)), None)


def _is_at_target(drawing: Drawing, tag: Tag, x: float) -> bool:
    """Tell whether, of a state's two dots in the texture, the one among the targets is nearer to x."""
    dots = [shape.x for shape in drawing.shapes if isinstance(shape, Node) and shape.name and shape.tag == tag]
    return bool(dots) and x > (min(dots) + max(dots)) / 2


def enlarged_at(document: Document, drawing: Drawing, tag: Tag, x: float) -> list[Shape]:
    """Draw the enlargement, and its bold lines, for the state or branch that the pointer is on at the abscissa x.

    The shapes take the place of those of their group in `drawing`. There are none if the pointer is on the enlargement,
    which must stay as it is to be clicked.
    """
    frame = frame_for(drawing, tag)
    if frame is None or x >= frame.bounds[0]:
        return []
    side = side_under_pointer(document, tag)
    source = tag.source
    if tag.kind == "state" and _is_at_target(drawing, tag, x):
        source = min((branch.source for branch in branches_into(side.steps[0].trellis, source)), default=source)
    piece = enlargement(side, Selected(), source, _LEEWAY * frame.width, frame.height)
    inset = moved(piece.drawing.shapes, frame.x - piece.drawing.width / 2, frame.bounds[1])
    return _following_pointer([*_in_bold(drawing.shapes, piece.step), *inset], side)
