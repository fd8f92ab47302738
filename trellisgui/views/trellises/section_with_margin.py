"""Draws a trellis section whose labels stand in the margin, in a row beside the state that their branches leave.

This is how Ungerboeck printed his trellises ("Channel coding with multilevel/phase signals", 1982). The branches stay
straight and bare. If the inputs have a line style each, each input has a column of the margin, headed by its style.
Otherwise a row lists its state's branches from the top down. A punctured code has a set of columns for each Step
(section_parts.py), which holds the branches of the time units that delete the same outputs. Lengths are in points, with
the sources at x = 0.

A side is the trellis of the code or of its dual, with the user's names and order of states. A bundle is a list of
parallel branches that is drawn as one line; often it has only one. `chosen` is what the user has selected: a state, or
a path along which the encoder may be running. The room is the width and height that the drawing may take. A shape's tag
tells the pointer what it stands for, and its part is the name by which an author's edits refer to it. The pitch is the
distance from one state to the next, and the gap is that between the two columns of states. A cell is one label in the
margin.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from math import sqrt

from trellisgui.codes.trellis import Branch
from trellisgui.graphics.shapes.drawing import SMALL, TINY, Drawing, Label, Node, Shape, framed, moved, part_of
from trellisgui.graphics.shapes.small_shapes import dot
from trellisgui.graphics.sheet import Note, remark
from trellisgui.graphics.text.metrics import WIDER_IN_TEX, width_of
from trellisgui.graphics.text.rich import Rich, plain
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.trellises.branch_labels import Ends
from trellisgui.views.trellises.section_parts import (
    BAND_TINT,
    DOT,
    Room,
    Step,
    line_of,
    node_name,
    selected_tags,
    spread,
    state_dot,
    targets_of,
    with_bands,
)

HEADINGS = {"output": "output", "input/output": "input/output", "weight": "weight", "monomial": "weight"}

_LEAST_PITCH = 8.3  # from one state to the next
_LEAST_GAP = 44  # between the columns of states
_LEAST_PITCH_FOR_SMALL = 9.6  # at a smaller pitch, the text has the size TINY rather than SMALL
_ROOMY_PITCH = 60  # divided by the square root of the number of states, this is the pitch where there is room
_ROOMY_HEIGHT = 120  # of the columns of a few states
_HEADINGS_AND_KEY = 42  # the height that they take together
_USUAL_GAP = 110  # between the columns of states, unless they are tall or the room is narrow
_FLATTEST = 0.9  # the greatest ratio of that gap to the height of tall columns
_FLATTEST_ON_SCREEN = 1.3
_LEAST_GAP_ON_SCREEN = 80
_KEY_BESIDE = 55  # the width that is left on the screen for a key beside the section
_FRAME = 6  # the width of the margins around the drawing, and of half a dot
_CRAMPED_GAP = 65  # rather than leave less between the columns, the targets go without their names
_NAME_GAP = 5  # from the centre of a state's dot to its name
_CELL_GAP = 4.5  # between two columns of the margin
_GROUP_GAP = 7  # between the columns of two steps, and between the margin and the names of the states
_LEAST_SAMPLE = 11  # the length of line that shows a style
_SAMPLE_RISE = 9  # from the middle of the first row to the samples of the styles
_HEADING_RISE = 16  # from the middle of the first row to the headings
_PLAIN_HEADING_RISE = 11  # the same, where there are no samples
_PARALLEL_PITCH = 2.4  # between parallel branches that are drawn side by side
_ELLIPSIS = (8, 11, 14)  # the distances from a column's end to the dots that stand for further states


def _rows_of_margin(step: Step) -> dict[int, list[Sequence[Branch]]]:
    """Return the bundles that leave each source, in the order of the margin's columns."""
    if step.has_styles:
        ordered = sorted(step.bundles, key=step.side.dash)
    else:
        ordered = sorted(step.bundles, key=lambda bundle: step.side.place(bundle[0].target))
    rows: dict[int, list[Sequence[Branch]]] = defaultdict(list)
    for bundle in ordered:
        rows[bundle[0].source].append(bundle)
    return rows


def reading_notes(step: Step) -> tuple[Note, ...]:
    """Say in which order the margin lists the branches, unless its columns are headed by their styles."""
    if step.has_styles or step.side.labels == "none":
        return ()
    return (remark("The labels beside a state are those of its branches, from the top one down."),)


class MarginLayout:
    """A MarginLayout draws the branches of some Steps, from these sources, at a given pitch between the states.

    `chosen` is the selection in the whole section, and so knows the state of a running encoder.
    """

    def __init__(self, steps: Sequence[Step], chosen: Selected, sources: Sequence[int], pitch: float) -> None:
        self._steps = steps
        self._side = steps[0].side
        self._chosen = chosen
        self.size = SMALL if pitch >= _LEAST_PITCH_FOR_SMALL else TINY  # of the text
        targets = targets_of(steps[0])
        self.height = pitch * max(len(sources), len(targets))
        self._sources = spread(sources, self.height)
        self._targets = spread(targets, self.height)
        self._name_width = WIDER_IN_TEX * width_of(self._side.longest_name, self.size)
        self._top = min(self._sources[sources[0]], self._targets[targets[0]])
        self._pairs = [(bundle[0].source, bundle[0].target) for bundle in steps[0].bundles]
        self._parallel = self._pairs.count(self._pairs[0])  # the number of lines that join one pair of states

    def _heading(self, x: float, text: Rich, part: str) -> Label:
        """Write the heading of a column, above the samples of the line styles if there are any."""
        rise = _PLAIN_HEADING_RISE
        if self._steps[0].has_styles:
            rise = _HEADING_RISE
        return Label(x, self._top - rise, text, ink="muted", size=self.size, part=part)

    def _columns(self, step: Step) -> tuple[list[Shape], float]:
        """Draw one step's columns of labels with their heading, centred on x = 0. Also return their width."""
        rows = _rows_of_margin(step)
        widest = max(width_of(step.side.label(bundle), self.size) for bundle in step.bundles)
        cell_width = max(WIDER_IN_TEX * widest, _LEAST_SAMPLE)
        first_row = next(iter(rows.values()))
        xs = [(i - (len(first_row) - 1) / 2) * (cell_width + _CELL_GAP) for i in range(len(first_row))]
        shapes: list[Shape] = []
        for source, bundles in rows.items():
            for x, bundle in zip(xs, bundles, strict=True):
                shapes.append(self._cell(step, bundle, x, self._sources[source], cell_width))
        if step.has_styles:
            y = self._top - _SAMPLE_RISE
            sample = max(_LEAST_SAMPLE, cell_width - _CELL_GAP)
            for x, bundle in zip(xs, first_row, strict=True):
                line = line_of(step.side, bundle)
                points = (x - sample / 2, y), (x + sample / 2, y)
                shapes.append(replace(line, points=points, tag=None, part=f"input-{line.dash}"))
        heading = step.title or plain(HEADINGS[step.side.labels])
        shapes.append(self._heading(0, heading, step.part if step.title else "heading/labels"))
        return shapes, max(xs[-1] - xs[0] + cell_width, WIDER_IN_TEX * width_of(heading, self.size))

    def _cell(self, step: Step, bundle: Sequence[Branch], x: float, y: float, width: float) -> Node:
        """Write a bundle's label in the margin. It is a Node, so that it can be tinted, and shares its line's tag."""
        tag = step.side.branch_tag(bundle)
        text = step.side.label(bundle)
        part = part_of(Label(x, y, text, tag=tag))
        cell = Node(x, y, width + 2, self.size + 1, text, outline=None, tag=tag, part=part, size=self.size)
        if step.chosen.includes(bundle):
            return replace(cell, fill="gold", tint=BAND_TINT)
        return cell

    @cached_property
    def _margin(self) -> tuple[list[Shape], float]:
        """Draw the labels of all steps, left of the sources' names. Also return how far left they reach."""
        reach = _NAME_GAP + max(self._name_width, width_of(plain("state"), self.size))
        shapes: list[Shape] = []
        if self._side.labels == "none":
            return shapes, reach
        for step in reversed(self._steps):
            columns, width = self._columns(step)
            shapes = moved(columns, -reach - _GROUP_GAP - width / 2, 0) + shapes
            reach += _GROUP_GAP + width
        return shapes, reach

    @property
    def is_whole(self) -> bool:
        """Tell whether both columns have all the states, so that each target is level with the source of its name."""
        return len(self._sources) == len(self._targets) == self._side.trellis.states

    def width_without_gap(self, names_targets: bool) -> float:
        """Return the width of everything but the branches."""
        width = self._margin[1] + _FRAME
        if names_targets:
            width += _NAME_GAP + self._name_width
        return width

    def _ends(self, gap: float) -> list[Ends]:
        """Return where each line starts and ends. Parallel branches that have their own lines lie side by side."""
        drawn: dict[tuple[int, int], int] = defaultdict(int)
        ends = []
        for source, target in self._pairs:
            shift = (drawn[source, target] - (self._parallel - 1) / 2) * _PARALLEL_PITCH
            drawn[source, target] += 1
            ends.append(((0.0, self._sources[source] + shift), (gap, self._targets[target] + shift)))
        return ends

    def _states(self, x: float, is_target: bool, is_named: bool) -> list[Shape]:
        """Draw a column of states, with or without their names."""
        side = self._side
        name_x = x - _NAME_GAP - self._name_width / 2
        rows = self._sources
        if is_target:
            name_x = x + _NAME_GAP + self._name_width / 2
            rows = self._targets
        shapes: list[Shape] = []
        for state, y in rows.items():
            node = state_dot(side, self._chosen, state, is_target, x, y)
            height = max(node.height, DOT + (self._parallel - 1) * _PARALLEL_PITCH)  # it meets all parallel lines
            node = replace(node, height=height, name=node_name(side, state, is_target))
            shapes.append(node)
            if is_named:
                shapes.append(Label(name_x, y, plain(side.name(state)), size=self.size, tag=node.tag))
        if not is_target and side.labels != "none":
            heading = self._heading(name_x, plain("state"), "heading/state")
            shapes.append(replace(heading, x=min(name_x, -width_of(heading.text, self.size) / 2)))
        return shapes

    def ellipses(self, gap: float) -> list[Shape]:
        """Draw three dots at each end of a column where the trellis has further states."""
        last_state = self._side.place(self._side.trellis.states - 1)
        shapes: list[Shape] = []
        for x, rows in ((0.0, self._sources), (gap, self._targets)):
            if 0 not in rows:
                shapes += [dot(x, min(rows.values()) - up, 1.1, "text", part="more") for up in _ELLIPSIS]
            if last_state not in rows:
                shapes += [dot(x, max(rows.values()) + down, 1.1, "text", part="more") for down in _ELLIPSIS]
        return shapes

    def shapes(self, gap: float, is_screen: bool, names_targets: bool = True) -> list[Shape]:
        """Draw the section with its columns of states `gap` apart."""
        ends = self._ends(gap)
        first = self._steps[0]
        lines: list[Shape] = [
            replace(line_of(first.side, bundle), points=points)
            for bundle, points in zip(first.bundles, ends, strict=True)
        ]
        shapes = with_bands(lines, selected_tags(self._steps), is_screen) + self._margin[0]
        return (
            shapes
            + self._states(0, is_target=False, is_named=True)
            + self._states(gap, is_target=True, is_named=names_targets)
        )


def pitch_for(rows: int, room: Room) -> float:
    """Return the distance from one of so many states to the next: a roomy one, or less if the room is low.

    It is never less than _LEAST_PITCH, so the section may overflow the room.
    """
    roomy = max(_ROOMY_PITCH / sqrt(rows), _ROOMY_HEIGHT / max(rows, 2))
    return max(_LEAST_PITCH, min(roomy, (room.height - _HEADINGS_AND_KEY) / rows))


def with_margin(layout: MarginLayout, room: Room) -> tuple[Drawing, float]:
    """Draw a section as wide as suits the room, without its key. Also return the gap between its columns of states."""
    width = room.width_at(layout.height + _HEADINGS_AND_KEY / 2)
    is_cramped = not room.is_screen and width - layout.width_without_gap(names_targets=True) < _CRAMPED_GAP
    names_targets = not (is_cramped and layout.is_whole)
    spare = width - layout.width_without_gap(names_targets)
    if room.is_screen:
        gap = max(_LEAST_GAP_ON_SCREEN, min(spare - _KEY_BESIDE, _FLATTEST_ON_SCREEN * layout.height))
    else:
        gap = max(_LEAST_GAP, min(spare, max(_USUAL_GAP, _FLATTEST * layout.height)))
    return framed(layout.shapes(gap, room.is_screen, names_targets) + layout.ellipses(gap)), gap
