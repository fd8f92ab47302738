"""Builds the view "Code tree": the input sequences from one state, up to some depth, with labels on the branches.

The root is on the left. It is the start of the selected path, or else a clicked state, or else the zero state. The tree
shows the unterminated encoder, so a typed input starts in the zero state and has no tail, whatever the termination is.

Each level is one *step*: a trellis section, or one time unit of a punctured code's section. A node's branches are in
the order of their inputs from the top, and the *fan* is their number. If they do not all fit, only the first are drawn.

A *side* is the trellis of the code or of its dual. A highlighted path has a broad pale *band* under its branches. A
*part* is the name by which an author's edits refer to some shapes, and the *key* is the legend. Lengths are in points.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from trellisgui.codes.trellis import Branch
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import SMALL, TINY, Drawing, Label, Line, Point, Shape, framed, stacked
from trellisgui.graphics.shapes.small_shapes import plate
from trellisgui.graphics.sheet import Note, Sheet, hint, omission, remark
from trellisgui.graphics.text.metrics import width_of
from trellisgui.graphics.text.rich import plain
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.common.options import Option
from trellisgui.views.common.selected_path import kept_paths, selected
from trellisgui.views.common.shown_trellis import ShownTrellis, one_side
from trellisgui.views.paths.highlighted_paths import HighlightedPath, distance_notes, selected_paths
from trellisgui.views.paths.path_bands import bands_for
from trellisgui.views.paths.strip_key import LABEL_NOUNS, key_lines
from trellisgui.views.trellises.notation_remarks import field_remarks
from trellisgui.views.trellises.side_picture import MAIN_SHARE, aside_for

DEPTH = Option(
    "depth", "Depth", "How many steps the tree has; 0 takes as many as fit", range(11), 0, zero_means="automatic"
)

MAX_LEAVES = 1024

_DEEPEST_BY_DEFAULT = 8
_LEAST_PITCH = 9.4  # between two leaves
_LARGEST_PITCH = 15
_BOX_HEIGHT = 8
_AROUND_LABEL = 14  # the least length of line that a branch shows beside its label
_LABELS_MEASURED = 64  # this many of the root's branches are measured to find the widest label
_MOST_INPUTS_LISTED = 4  # with more inputs, the key names only the first and the last
_LABEL_GAP = 1.5  # between a label and the line on either side of it
_KEY_HEIGHT = 14  # kept for the key's first line
_ENTRY_HEIGHT = 10  # kept for each path in the key


class _Layout(NamedTuple):
    """This holds the dimensions of a tree."""

    fan: int  # how many of a node's branches are drawn
    depth: int
    level_width: float
    box_width: float  # of a state
    height: float


class _Node(NamedTuple):
    """This holds a node of the tree, and the range of heights that it and its descendants fill."""

    state: int
    level: int
    top: float
    height: float
    paths: Sequence[HighlightedPath]  # those that pass through it
    part: str  # the name by which an author's edits refer to it, made of the inputs that lead to it

    @property
    def y(self) -> float:
        return self.top + self.height / 2


class _Tree:
    """A _Tree collects the shapes of a tree whose root lies at the time `root_time`, counted in steps."""

    def __init__(self, side: ShownTrellis, layout: _Layout, root_time: int, is_screen: bool) -> None:
        self._side = side
        self._is_screen = is_screen
        self._layout = layout
        self._root_time = root_time
        self.shapes: list[Shape] = []
        self.routes: dict[str, list[list[Point]]] = {}  # for each path's part, the pieces of its band between labels

    def add_subtree(self, node: _Node) -> None:
        """Draw a node and all its descendants."""
        step = self._side.steps[node.level % len(self._side.steps)]
        time = self._root_time + node.level
        if node.level < self._layout.depth:
            branches = sorted(step.branches([node.state]), key=lambda branch: branch.input)[: self._layout.fan]
            share = node.height / len(branches)
            for i, branch in enumerate(branches):
                paths = [path for path in node.paths if path.branches.get(time) == branch]
                part = f"{node.part}/{step.trellis.spell(branch.input)}"
                child = _Node(branch.target, node.level + 1, node.top + i * share, share, paths, part)
                self._add_branch(step, branch, node, child)
                self.add_subtree(child)
        x = node.level * self._layout.level_width
        name = plain(step.name(node.state))
        tag = step.state_tag(node.state, time)
        self.shapes.append(plate(x, node.y, self._layout.box_width, _BOX_HEIGHT, name, tag, node.part))

    def _add_branch(self, step: ShownTrellis, branch: Branch, parent: _Node, child: _Node) -> None:
        """Draw a branch up or down from its parent, and then level through its label, and extend the paths on it."""
        text = step.label([branch])
        tag = step.branch_tag([branch], self._root_time + parent.level)
        x = parent.level * self._layout.level_width
        end = x + self._layout.level_width - self._layout.box_width / 2
        middle = (x + self._layout.box_width / 2 + end) / 2
        half = width_of(text, SMALL) / 2 + _LABEL_GAP if text else 0
        for path in child.paths:
            stretches = self.routes.setdefault(path.part, [[(x, parent.y)]])
            stretches[-1] += [(x, child.y), (middle - half, child.y)]
            stretches.append([(middle + half, child.y), (x + self._layout.level_width, child.y)])
        line = Line((), step.ink, tag=tag, part=f"{child.part}/branch")
        if self._is_screen and any(path.is_current for path in child.paths):  # as in the window's other diagrams
            line = replace(line, ink="accent")
        self.shapes.append(replace(line, points=((x, parent.y), (x, child.y), (middle - half, child.y))))
        self.shapes.append(replace(line, points=((middle + half, child.y), (end, child.y))))
        self.shapes.append(Label(middle, child.y, text, size=SMALL, tag=tag, part=f"{child.part}/label"))


def _layout(side: ShownTrellis, root: int, asked_depth: int, width: float, height: float) -> _Layout:
    """Size the tree for this room. An `asked_depth` of 0 takes as many levels as fit, from 1 to 8.

    Any other depth is kept even if the tree overflows. Raise CodeError if it has more than MAX_LEAVES leaves.
    """
    step = side.steps[0]
    fan = min(step.trellis.fan, max(2, int(height // _LEAST_PITCH)))  # no more branches than fit one under another
    box_width = width_of(side.longest_name, TINY) + 4
    widest_label = max(width_of(step.label([branch]), SMALL) for branch in step.branches([root])[:_LABELS_MEASURED])
    least_width = box_width + widest_label + _AROUND_LABEL
    room = width - box_width - 3  # for the levels, after the last box and the frame
    depths = range(1, _DEEPEST_BY_DEFAULT + 1)
    fitting = [depth for depth in depths if fan**depth * _LEAST_PITCH <= height and depth * least_width <= room]
    depth = asked_depth or max(fitting, default=1)
    leaves = fan**depth
    if leaves > MAX_LEAVES:
        raise CodeError(f"A tree of depth {depth} has {leaves:,} leaves; up to {MAX_LEAVES} can be drawn.")
    # The levels stretch to fill the room, but to little more than twice the width that they need.
    level_width = max(least_width, min(room / depth, 2 * least_width + 20))
    pitch = max(_LEAST_PITCH, min(height / leaves, _LARGEST_PITCH))
    return _Layout(fan, depth, level_width, box_width, leaves * pitch)


def _key(step: ShownTrellis, root: int, fan: int, width: float) -> list[Drawing]:
    """Draw the key entries that say which input goes up and which down, and that × is a punctured symbol."""
    inputs = sorted(branch.input for branch in step.branches([root]))[:fan]
    names = [step.trellis.spell(symbols) or "none" for symbols in inputs]
    text = f"input {names[0]} up, {names[-1]} down"
    if len(names) > _MOST_INPUTS_LISTED:
        text = f"inputs {names[0]} to {names[-1]} from the top down"
    elif len(names) > 2:
        text = f"inputs {', '.join(names)} from the top down"
    order = Label(0, 0, plain(text), ink="muted", size=SMALL, part="key/input")
    return [framed([order]), *step.key([], width)]


def _reading_note(labels: str) -> Note:
    """Say what the boxes and the labels hold."""
    if labels == "none":
        return remark("The boxes give the states.")
    return remark(f"The boxes give the states, and the labels the {LABEL_NOUNS[labels]} of the branches.")


def _root_notes(side: ShownTrellis, chosen: Selected, root_state: int, is_clicked: bool) -> list[Note]:
    """Name the root if it is not the zero state, which a reader would expect, and say if a path starts there."""
    if root_state == 0:
        return []
    text = f"The root is the state {side.name_in_markup(root_state)}"
    is_whole_block = len(chosen.path) == side.block.sections and not (chosen.is_unterminated or is_clicked)
    if is_whole_block and side.block.termination.end == "same" and chosen.path[-1].target == root_state:
        text += f", where this tail-biting path of $N = {side.block.sections}$ sections starts and ends"
    elif chosen.path:
        text += ", where the path starts"
    return [remark(f"{text}.")]


def _omissions(step: ShownTrellis, fan: int, root: _Node, root_time: int) -> list[Note]:
    """Say if some branches of each node, or some highlighted paths, are missing."""
    notes = []
    if fan < step.trellis.fan:
        notes.append(omission(f"Only {fan} of the {step.trellis.fan:,} branches from a state are drawn."))
    firsts = [path.branches.get(root_time) for path in root.paths if path.branches]
    if any(branch is None or branch.source != root.state for branch in firsts):
        notes.append(omission("A path that does not start at this root is left out."))
    return notes


def tree_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """Build the view "Code tree". A running encoder's path is highlighted only as far as it has come."""
    side = one_side(document)
    chosen = selected(document, side, work, unterminated=True)
    kept = kept_paths(document, side, work, unterminated=True)
    paths = selected_paths(side, chosen, kept, document.selection)
    notes = [*chosen.notes, *distance_notes(paths), hint("Click branches in turn, or type an input, to follow a path.")]
    if not page.is_screen:
        notes += [_reading_note(side.labels), *field_remarks(side.trellis.field, page)]
    if kept or (paths and (document.selection.name or document.selection.kind != "input")):
        notes.append(remark("Weights and distances are those of the whole paths."))
    if (now := chosen.steps_run(side)) is not None:
        paths[-1] = replace(paths[-1], branches={t: branch for t, branch in paths[-1].branches.items() if t < now})
    bands = bands_for(paths, side.ink)
    root_time = 0
    root_state = chosen.state or 0
    if chosen.path:
        root_time = chosen.time * len(side.steps)
        root_state = chosen.path[0].source
    notes += _root_notes(side, chosen, root_state, is_clicked=document.selection.kind == "path")

    aside = aside_for(side, chosen, page)  # a second picture, which the screen may show beside the tree
    width, height = page.size
    if aside:
        width *= MAIN_SHARE
    layout = _layout(side, root_state, DEPTH.of(document), width, height - _KEY_HEIGHT - _ENTRY_HEIGHT * len(bands))
    root = _Node(root_state, level=0, top=0, height=layout.height, paths=paths, part="tree")
    tree = _Tree(side, layout, root_time, page.is_screen)
    tree.add_subtree(root)
    # A running encoder's path is in the key even before it has a branch, so that the figure keeps its size.
    bands = [band._replace(letter="") for band in bands if band.path.part in tree.routes or not band.path.branches]
    shapes = sorted(tree.shapes, key=lambda shape: not isinstance(shape, Line))  # boxes hide the lines' ends
    band_lines = [band.along(stretch) for band in bands for stretch in tree.routes.get(band.path.part, ())]
    drawing = framed([*band_lines, *shapes])
    entries = [band.key_entry() for band in bands]
    key = key_lines(_key(side.steps[0], root_state, layout.fan, width), entries, width)
    figure = page.arranged([(stacked([drawing, *key], gap=2), side.lone_caption)])
    notes += _omissions(side.steps[0], layout.fan, root, root_time)
    input_steps = len(chosen.path) * len(side.steps)
    if document.selection.kind == "input" and input_steps > layout.depth:
        notes.append(remark(f"The tree ends after {layout.depth} of the input's {input_steps} steps."))
    title = plain("Code tree of the dual" if side.dual else "Code tree")
    return Sheet(figure, notes=tuple(notes), aside=aside, steps=chosen.steps, run=chosen.run, title=title)
