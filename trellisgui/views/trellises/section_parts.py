"""Holds what the forms of a trellis section share: the room for it, its branches as lines, and its key.

section.py lists the forms. A Stroke (branch_labels.py) is a line and its label before they are given a place. Lengths
are in points.

A side is the trellis of the code or of its dual, with the user's names and order of states. A bundle is a list of
parallel branches that is drawn as one line; often it has only one. The fan is the number of branches that leave a
state, qᵏ. A step is one time unit of the encoder before puncturing, so a section of a punctured code has several.
`chosen` is what the user has selected: a state, or a path along which the encoder may be running. A shape's tag tells
the pointer what it stands for, and its part is the name by which an author's edits refer to it. The key is the legend.
In it, P is the space of the parallel branches from the zero state to itself, of which every bundle is a coset.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from trellisgui.codes.trellis import Branch
from trellisgui.graphics.palette import Ink
from trellisgui.graphics.shapes.drawing import (
    SMALL,
    Drawing,
    Label,
    Line,
    Node,
    Point,
    Shape,
    Tag,
    framed,
    moved,
    paragraph,
    run_on,
    stacked,
)
from trellisgui.graphics.shapes.legend_entries import one_under_another, sample, words
from trellisgui.graphics.shapes.small_shapes import dot
from trellisgui.graphics.sheet import Note
from trellisgui.graphics.text.rich import Rich, math_text, plain
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.common.shown_trellis import DELETED, LABELS_WITH_SYMBOLS, ShownTrellis
from trellisgui.views.trellises.branch_labels import Stroke
from trellisgui.views.trellises.puncturing_steps import alike_steps, steps_title

MOST_STYLES = 4  # inputs that can each have a line style of their own
BRANCH_WIDTH = 0.7
BAND_TINT = 0.35  # of the gold that marks a selection
DOT = 3.4  # the diameter of a state

_BUNDLE_WIDTH = 1.1  # of a line that stands for several parallel branches
_HIGHLIGHT_WIDTH = 1.9  # of a selected line that has no band
_BAND_WIDTH = 3.6  # of the pale band under a selected branch
_MOST_STATES_WITH_DOUBLE_LINES = 8  # in a larger section, parallel branches share one line
_MOST_BRANCHES_IN_ONE_COLOUR = 16  # of a section with three or four inputs; among more, dashes alone tangle
_INPUT_INKS: tuple[Ink, ...] = ("blue", "orange", "green", "pink")
_KEY_GAP = 5  # between a section and its key, and between the entries of the key
_KEY_TEXT_MARGIN = 1.4  # puts a paragraph level with the entries beside it
_PRESENT_DOT = 6  # the diameter of the state that a running encoder is in


@dataclass(frozen=True)
class Room:
    """A Room is the space for one section with its key. The screen can zoom, so there it sets only proportions."""

    width: float
    height: float
    is_screen: bool

    def width_at(self, height: float) -> float:
        """Return the width that a drawing of this height may take. The screen shrinks a tall one, and so has more."""
        if self.is_screen:
            return self.width * max(1, height / self.height)
        return self.width


class DrawnSection(NamedTuple):
    """This holds a section in any of its forms, and the notes on how to read it and on what it leaves out."""

    drawing: Drawing
    notes: tuple[Note, ...] = ()
    is_labelled: bool = False  # every branch of the section is drawn, with the label that the user chose
    is_whole: bool = False  # every branch is drawn, with or without its label
    gap: float = 0  # between its columns of states, less the width of any label that stands on a branch


class Step(NamedTuple):
    """A Step holds the bundles that leave some states, at the steps of a puncturing period that look alike.

    A section that is not drawn in steps has one Step, with no title. The bundles of two Steps differ only in outputs.
    """

    title: Rich
    part: str  # of the title
    side: ShownTrellis
    chosen: Selected
    bundles: list[list[Branch]]

    @property
    def has_styles(self) -> bool:
        """Tell whether each line is one branch, whose style shows its input."""
        return self.side.trellis.fan <= MOST_STYLES and len(self.bundles[0]) == 1


def bundles_from(side: ShownTrellis, sources: Sequence[int]) -> list[list[Branch]]:
    """Return the branches that leave these states, with one bundle for each line that is to be drawn."""
    most_apart = MOST_STYLES if side.trellis.states <= _MOST_STATES_WITH_DOUBLE_LINES else 0
    return side.bundles(side.branches(sources), most_apart)


def steps_from(
    side: ShownTrellis, chosen: Selected, sources: Sequence[int], groups: Sequence[Sequence[int]] = ()
) -> list[Step]:
    """Return a Step for each group of steps. By default, the steps that delete the same outputs form a group."""
    steps = []
    for group in groups or alike_steps(side):
        step_side = side.steps[group[0]]
        title = steps_title(group) if side.is_in_steps else ()
        bundles = bundles_from(step_side, sources)
        steps.append(Step(title, f"steps/{group[0]}", step_side, chosen.at_steps(side, group), bundles))
    return steps


def targets_of(step: Step) -> list[int]:
    """Return the states that a step's bundles enter, from the top down."""
    return sorted({bundle[0].target for bundle in step.bundles}, key=step.side.place)


def input_ink(side: ShownTrellis, dash: int) -> Ink:
    """Return the colour of the lines with this style.

    It is the side's own colour, except in a section with three or four inputs and many branches, where dashes alone
    would be hard to follow. There each input has a colour.
    """
    trellis = side.trellis
    if not 2 < trellis.fan <= MOST_STYLES or trellis.states * trellis.fan <= _MOST_BRANCHES_IN_ONE_COLOUR:
        return side.ink
    inks = [side.ink, *(ink for ink in _INPUT_INKS if ink != side.ink)]
    return inks[dash]


def line_of(side: ShownTrellis, bundle: Sequence[Branch]) -> Line:
    """Return a bundle's line, without its points. If there are more inputs than styles, every line is solid."""
    dash = side.dash(bundle) if side.trellis.fan <= MOST_STYLES else 0
    width = _BUNDLE_WIDTH if len(bundle) > 1 else BRANCH_WIDTH
    return Line((), input_ink(side, dash), width, dash, tag=side.branch_tag(bundle))


def strokes_of(side: ShownTrellis, bundles: Sequence[Sequence[Branch]]) -> list[Stroke]:
    """Give each bundle its line and its label."""
    strokes = []
    for bundle in bundles:
        line = line_of(side, bundle)
        strokes.append(Stroke(bundle[0], line, Label(0, 0, side.label(bundle), size=SMALL, tag=line.tag)))
    return strokes


def highlighted_strokes(side: ShownTrellis, bundles: Sequence[Sequence[Branch]], chosen: Selected) -> list[Stroke]:
    """Give each bundle its line and its label, with the selected lines heavy and coloured.

    This is for the forms that have no room to mark a selected line by a band, a broad pale line under it.
    """
    strokes = strokes_of(side, bundles)
    for i, bundle in enumerate(bundles):
        if chosen.includes(bundle):
            strokes[i] = replace(strokes[i], line=replace(strokes[i].line, ink="accent", width=_HIGHLIGHT_WIDTH))
    return strokes


def selected_tags(steps: Sequence[Step]) -> set[Tag]:
    """Return the tags of the first step's lines whose bundles are selected, in that step or in another."""
    first = steps[0]
    tags = set()
    for step in steps:
        for drawn, bundle in zip(first.bundles, step.bundles, strict=True):
            if step.chosen.includes(bundle):
                tags.add(first.side.branch_tag(drawn))
    return tags


def with_bands(shapes: Sequence[Shape], tags: set[Tag], is_screen: bool, width: float = _BAND_WIDTH) -> list[Shape]:
    """Lay a pale band of this width under each line that has one of these tags.

    The lines keep their dashes. On the screen they also take the window's colour for a selection.
    """
    others = [shape for shape in shapes if not (isinstance(shape, Line) and shape.tag in tags)]
    selected = [shape for shape in shapes if isinstance(shape, Line) and shape.tag in tags]
    bands = [Line(line.points, "gold", width, part="selected", tint=BAND_TINT) for line in selected]
    if is_screen:
        selected = [replace(line, ink="accent") for line in selected]
    return [*bands, *others, *selected]


def node_name(side: ShownTrellis, state: int, is_target: bool) -> str:
    """Return a state's name in TikZ, such as "from-0". A prefix keeps several sections in one figure apart."""
    name = f"{'to' if is_target else 'from'}-{side.place(state)}"
    if side.step is not None:
        return f"step-{side.step + 1}-{name}"
    if side.dual:
        return f"dual-{name}"
    return name


def is_present(chosen: Selected, state: int, is_target: bool) -> bool:
    """Tell whether a running encoder is in this state: a source before its first step, and a target after each."""
    return state == chosen.present and is_target == bool(chosen.done)


def state_dot(side: ShownTrellis, chosen: Selected, state: int, is_target: bool, x: float, y: float) -> Node:
    """Draw a state as a dot, which is larger and coloured if it was clicked or a running encoder is in it."""
    tag = side.state_tag(state)
    if is_present(chosen, state, is_target) or state == chosen.state:
        return dot(x, y, _PRESENT_DOT, "accent", tag)
    return dot(x, y, DOT, "text", tag)


def room_for_present_dot(chosen: Selected, points: Sequence[Point]) -> list[Shape]:
    """Keep room at these outermost states for a running encoder's large dot, so that its arrival moves nothing."""
    if chosen.done is None:
        return []
    return [Node(x, y, _PRESENT_DOT, _PRESENT_DOT, outline=None, part="room") for x, y in points]


def key_entries(side: ShownTrellis, bundles: Sequence[Sequence[Branch]], width: float) -> list[Drawing]:
    """Draw the entries of a key that explains the line styles, punctured symbols and P, where the bundles use them."""
    inputs = {line_of(side, bundle).dash: side.trellis.spell(bundle[0].input) for bundle in bundles}
    entries = []
    if any(dash > 0 for dash in inputs):
        for dash in sorted(inputs):
            entries.append(sample(plain(f"input {inputs[dash]}"), input_ink(side, dash), dash, f"input-{dash}"))
    if side.step is not None and side.labels in LABELS_WITH_SYMBOLS:
        entries.append(words(f"{DELETED} not sent", "deleted"))
    if bundles and len(bundles[0]) > 1:
        entries.append(sample(plain(f"{len(bundles[0]):,} parallel branches"), side.ink, 0, "bundle", _BUNDLE_WIDTH))
        if basis := side.coset_basis(bundles[0]):
            span = paragraph(math_text("P") + plain(f" = span{{{basis}}}"), width, "key/parallel")
            entries.append(framed(span.shapes, _KEY_TEXT_MARGIN))
    return entries


def key_of(step: Step, chosen: Selected, width: float) -> list[Drawing]:
    """Draw the entries of the key to a drawing of this step, with one for the pale band if something is selected.

    A running encoder has that entry even before its first branch, so that the figure does not change its size then.
    """
    entries = key_entries(step.side, step.bundles, width)
    if chosen.path or chosen.parallel or chosen.state is not None:
        entries.append(sample(plain("selected"), "gold", 0, "band", _BAND_WIDTH, tint=BAND_TINT))
    return entries


def above_key(drawing: Drawing, entries: Sequence[Drawing], width: float) -> Drawing:
    """Set the entries of a key under a drawing, in lines of at most this width."""
    if not entries:
        return drawing
    return stacked([drawing, run_on(entries, width, _KEY_GAP)], _KEY_GAP)


def side_by_side(left: Drawing, right: Drawing, gap: float) -> Drawing:
    """Join two drawings in a row, with their middles level."""
    height = max(left.height, right.height)
    shapes = moved(left.shapes, 0, (height - left.height) / 2)
    shapes += moved(right.shapes, left.width + gap, (height - right.height) / 2)
    return Drawing(left.width + gap + right.width, height, tuple(shapes))


def left_of_key(drawing: Drawing, entries: Sequence[Drawing]) -> Drawing:
    """Set the entries of a key in a column beside a drawing, which suits a low pane."""
    if not entries:
        return drawing
    return side_by_side(drawing, one_under_another(entries), _KEY_GAP)


def spread(states: Sequence[int], height: float) -> dict[int, float]:
    """Return the y of each state in a column of this height, whose top is at 0."""
    return {state: (i + 0.5) * height / len(states) for i, state in enumerate(states)}
