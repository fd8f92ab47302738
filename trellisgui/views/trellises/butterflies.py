"""Draws a large trellis section by its butterflies, without losing any branch.

A butterfly is a set of sources and targets in which every source is joined to every target. All butterflies of a
section have one shape, and those with equal labels are of one *kind* (see codes/butterflies.py). There are two forms:

- *By kinds*, each kind is drawn once, above a list of its members.
- *By offsets*, only the butterfly through the zero state is drawn. Each kind is listed with the symbols that it adds
  to that butterfly's labels, which is enough because the section is linear.

section_forms.py uses them when the user asks. Lengths are in points.

A side is the trellis of the code or of its dual, with the user's names and order of states. The fan is the number of
branches that leave a state, qᵏ. A step is one time unit of the encoder before puncturing, so a section of a punctured
code has several. `chosen` is what the user has selected: a state, or a path along which the encoder may be running. The
zero butterfly is the one through the zero state. A general name, such as w0, holds for a state of every member of a
kind (see butterfly_names.py). A stroke is a line with its label, and a cell is the drawing of one kind. A shape's tag
tells a click what the shape stands for, and its part is the name by which an author's edits refer to it.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from math import ceil

from trellisgui.codes.butterflies import Butterfly, branches_of, butterflies, kinds_of
from trellisgui.codes.trellis import Branch, Symbols
from trellisgui.graphics.shapes.drawing import (
    SMALL,
    TINY,
    Drawing,
    Label,
    Shape,
    beside,
    framed,
    in_grid,
    paragraph,
    run_on,
    stacked,
)
from trellisgui.graphics.shapes.small_shapes import dot
from trellisgui.graphics.text.metrics import width_of
from trellisgui.graphics.text.rich import Rich, as_text, plain
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.common.shown_trellis import LABELS_WITH_SYMBOLS, ShownTrellis
from trellisgui.views.trellises.branch_labels import (
    MOST_ON_LINES,
    Stroke,
    on_lines,
    on_stubs,
    slot_height,
    straight_lines,
)
from trellisgui.views.trellises.butterfly_names import ButterflyNames
from trellisgui.views.trellises.puncturing_steps import alike_steps, steps_title
from trellisgui.views.trellises.section_parts import DrawnSection, highlighted_strokes, key_entries

MAX_STATES = 1024
MAX_BRANCHES = 8192

_MAX_LINES = 16  # of one butterfly
_MAX_KINDS = 16
_STATE_PITCH = 27.0  # from one state of a butterfly to the next below it
_NAME_SHIFT = 4  # sideways, from a state's dot to the end of its name
_LINE_HEIGHT = 8.2  # of a list of butterflies, and of a name above or below a state
_ENTRY_GAP = 4  # between the columns of such a list
_LEAST_CELL_GAP = 7  # between two kinds
_MOST_CELL_GAP = 18
_WIDEST_CELL = 1.6  # times the width of a butterfly; a list under it may spread so far
_TABLE_GAP = 8  # between the zero butterfly and the table of offsets
_OFFSET_WIDTH = 30  # kept for an offset in front of its list
_OFFSETS_IN_COLUMN = 8  # that the table should hold before another column is begun


def _placed_branches(
    side: ShownTrellis, butterfly: Butterfly, strokes: Sequence[Stroke]
) -> tuple[list[Shape], float, float]:
    """Draw a butterfly's branches. Also return the distance between its rows, and that between its two columns."""
    widest_label = max(width_of(stroke.label.text, SMALL) for stroke in strokes)
    slot = slot_height(side.labels)
    if len(strokes) > MOST_ON_LINES and widest_label:  # the labels will stand one under another beside each source
        pitch = len(butterfly.sources) * slot + 1
        gap = widest_label + 62
    else:
        pitch = _STATE_PITCH
        gap = max(40, 2.2 * widest_label + 22)
    ends = [
        ((0.0, butterfly.sources.index(branch.source) * pitch), (gap, butterfly.targets.index(branch.target) * pitch))
        for branch in (stroke.branch for stroke in strokes)
    ]
    if not widest_label:
        return straight_lines(strokes, ends), pitch, gap
    if len(strokes) <= MOST_ON_LINES and (shapes := on_lines(strokes, ends)):
        return shapes, pitch, gap
    return on_stubs(strokes, ends, slot), pitch, gap


def _placed_name(name: Label, is_target: bool, rows: int) -> Label:
    """Move a name off its state's dot. With two rows it goes above or below, which keeps the butterfly narrow."""
    is_beside = rows != 2
    x = name.x + (_NAME_SHIFT if is_target else -_NAME_SHIFT)
    # A name beside its dot runs away from the butterfly. One above or below its dot runs towards the middle.
    name = replace(name, x=x, align="left" if is_target == is_beside else "right")
    if is_beside:
        return name
    return replace(name, y=name.y + (_LINE_HEIGHT if name.y else -_LINE_HEIGHT))


def _butterfly_drawing(
    side: ShownTrellis, butterfly: Butterfly, names: Sequence[Sequence[Rich]], chosen: Selected
) -> Drawing:
    """Draw one butterfly. `names` holds the names of its sources, and then those of its targets."""
    strokes = highlighted_strokes(side, side.bundles(branches_of(side.trellis, butterfly), most_apart=0), chosen)
    shapes, pitch, gap = _placed_branches(side, butterfly, strokes)
    columns = ((False, 0, butterfly.sources, names[0]), (True, gap, butterfly.targets, names[1]))
    for is_target, x, states, texts in columns:
        for row, (state, text) in enumerate(zip(states, texts, strict=True)):
            y = row * pitch
            tag = side.state_tag(state)
            if state == chosen.present and is_target == bool(chosen.done):
                shapes.append(dot(x, y, 6, "accent", tag))
            else:
                shapes.append(dot(x, y, 3.2, "text", tag))
            name = Label(x, y, text, size=SMALL, tag=tag)
            if text != plain(side.name(state)):  # an edit of a general name must not rename this one state
                name = replace(name, part=f"{side.owner}/butterfly/{as_text(text)}")
            shapes.append(_placed_name(name, is_target, len(states)))
    return framed(shapes, margin=0.5)


def _is_highlighted(butterfly: Butterfly, selections: Sequence[Selected]) -> bool:
    """Tell whether a clicked state, or the source of a highlighted branch, is among the butterfly's sources."""
    for chosen in selections:
        if chosen.state in butterfly.sources or any(b.source in butterfly.sources for b in chosen.highlighted):
            return True
    return False


def _in_columns(labels: Sequence[Label], width: float) -> Drawing:
    """Arrange the entries of a list in as many columns as fit, to be read downwards."""
    pitch = max(width_of(label.text, TINY) for label in labels) + _ENTRY_GAP
    rows = ceil(len(labels) / max(1, int((width + _ENTRY_GAP) // pitch)))
    placed = [replace(label, x=i // rows * pitch, y=i % rows * _LINE_HEIGHT) for i, label in enumerate(labels)]
    return framed(placed, margin=0.5)


class _ButterflySection:
    """This sorts a section's butterflies into kinds, and draws them in either form.

    A punctured code has one row of butterflies for each group of steps that delete the same outputs. Two butterflies
    are then of one kind only if their labels agree in every row.
    """

    def __init__(self, side: ShownTrellis, chosen: Selected) -> None:
        self.side = side
        self.step_groups = alike_steps(side)
        self.row_sides = [side.steps[group[0]] for group in self.step_groups]
        self.row_selections = [chosen.at_steps(side, group) for group in self.step_groups]
        self.butterflies = butterflies(self.row_sides[0].trellis, side.place)
        self.names = ButterflyNames(self.row_sides[0], self.butterflies)
        self.kinds = self._sorted_into_kinds()
        self.has_lists = len(self.butterflies) > len(self.kinds)  # otherwise each kind has just one member
        self.path_end = None  # the state from which a click would continue the selected path
        if chosen.path and chosen.done is None:
            self.path_end = chosen.path[-1].target

    def _sorted_into_kinds(self) -> dict[tuple[tuple[Symbols, Symbols], ...], list[Butterfly]]:
        """Group the butterflies by the (input, output) that they add to the zero butterfly's labels in each row."""
        offsets: dict[Butterfly, list[tuple[Symbols, Symbols]]] = {butterfly: [] for butterfly in self.butterflies}
        for side in self.row_sides:
            for offset, members in kinds_of(side.trellis, self.butterflies).items():
                for butterfly in members:
                    offsets[butterfly].append(offset)
        kinds: dict[tuple[tuple[Symbols, Symbols], ...], list[Butterfly]] = {}
        for butterfly in self.butterflies:
            kinds.setdefault(tuple(offsets[butterfly]), []).append(butterfly)
        return kinds

    def _representative(self, members: Sequence[Butterfly], row: int, has_general_names: bool) -> Drawing:
        """Draw one butterfly that stands for all these members, and highlight a branch if it is selected in any.

        Its shapes can be clicked, so it is the member that continues the selected path, or else a highlighted one, or
        else the first. While an encoder is running, only the drawn member's own branches are highlighted.
        """
        side = self.row_sides[row]
        chosen = self.row_selections[row]
        highlighted = [butterfly for butterfly in members if _is_highlighted(butterfly, [chosen])]
        continuing = [butterfly for butterfly in members if self.path_end in butterfly.sources]
        butterfly = [*continuing, *highlighted, *members][0]
        if has_general_names:
            names = [self.names.sources(), self.names.targets()]
        else:
            names = [[plain(side.name(s)) for s in states] for states in (butterfly.sources, butterfly.targets)]
        if chosen.done is None:  # no encoder is running
            drawn_branches = branches_of(side.trellis, butterfly)
            counterparts: set[Branch] = set()
            for member in highlighted:
                pairs = zip(drawn_branches, branches_of(side.trellis, member), strict=True)
                counterparts.update(drawn for drawn, branch in pairs if chosen.includes([branch]))
            chosen = Selected(parallel=frozenset(counterparts))
        return _butterfly_drawing(side, butterfly, names, chosen)

    def _list_entries(self, members: Sequence[Butterfly]) -> list[Label]:
        """Write a label for each member of a kind. A click on it selects the member's first source."""
        entries = []
        for butterfly in members:
            first = butterfly.sources[0]
            part = f"{self.side.owner}/butterfly/{first}"
            entry = Label(
                0, 0, self.names.entry(butterfly), ink="muted", size=TINY, tag=self.side.state_tag(first), part=part
            )
            if _is_highlighted(butterfly, self.row_selections):
                entry = replace(entry, ink="accent")
            entries.append(entry)
        return entries

    def _with_key(self, drawing: Drawing, explanation: Rich, width: float) -> DrawnSection:
        """Put the key, and the explanation of the lists if there is one, under a finished form."""
        side = self.row_sides[0]
        lines = key_entries(side, side.bundles(branches_of(side.trellis, self.butterflies[0]), most_apart=0), width)
        if explanation:
            lines.append(paragraph(explanation, width, f"{self.side.owner}/key/butterflies"))
        if lines:
            drawing = stacked([drawing, run_on(lines, width, gap=10)], gap=2)
        return DrawnSection(drawing)

    def _kind_cell(self, members: Sequence[Butterfly], width: float, is_titled: bool) -> Drawing:
        """Draw one kind: its butterfly in each row, and the list of its members."""
        pieces = []
        for row, group in enumerate(self.step_groups):
            if self.side.is_in_steps:
                title = Label(0, 5, steps_title(group), "left", "muted", SMALL, part=f"steps/{group[0]}")
                pieces.append(Drawing(width, 9, (title,) if is_titled else ()))
            pieces.append(self._representative(members, row, self.has_lists))
        if self.has_lists:
            pieces.append(_in_columns(self._list_entries(members), width))
        return stacked(pieces, gap=1.5)

    def by_kinds(self, width: float) -> DrawnSection | None:
        """Draw each kind once, in a grid. Return None if there are too many kinds, or one is wider than `width`."""
        samples = [self._representative(self.butterflies, row, self.has_lists) for row in range(len(self.step_groups))]
        entry_width = width_of(self.names.entry(self.butterflies[-1]), TINY) + 1
        least_width = max(entry_width, *(sample.width for sample in samples))
        most_columns = min(len(self.kinds), int((width + _LEAST_CELL_GAP) // (least_width + _LEAST_CELL_GAP)))
        if not most_columns or len(self.kinds) > _MAX_KINDS:
            return None
        rows = ceil(len(self.kinds) / most_columns)
        columns = ceil(len(self.kinds) / rows)
        cell_width = min((width + _LEAST_CELL_GAP) / columns - _LEAST_CELL_GAP, _WIDEST_CELL * least_width)
        cells = [
            self._kind_cell(members, cell_width, i % columns == 0) for i, members in enumerate(self.kinds.values())
        ]
        spare = width - columns * max(cell.width for cell in cells)
        grid = in_grid(cells, columns, min(_MOST_CELL_GAP, spare / max(columns - 1, 1)), row_gap=5)
        explanation: Rich = ()
        if self.has_lists:
            explanation = plain(f"{len(self.butterflies)} butterflies, listed by ") + self.names.meaning()
        return self._with_key(grid, explanation, width)

    def by_offsets(self, width: float) -> DrawnSection | None:
        """Draw the zero butterfly beside a table of what each kind adds to its labels.

        Return None if that does not fit, if there is only one kind, if the section is drawn in steps, or if the labels
        are not symbols. Weights would not do, since the weight of a sum is not the sum of the weights.
        """
        if self.side.is_in_steps or len(self.kinds) == 1 or self.side.labels not in LABELS_WITH_SYMBOLS:
            return None
        spell = self.side.trellis.spell
        adds_input = any(any(inputs) for ((inputs, _),) in self.kinds)
        zero_butterfly = self._representative(self.butterflies[:1], 0, has_general_names=True)
        room = width - zero_butterfly.width - _TABLE_GAP
        lines = []
        for ((inputs, outputs),), members in self.kinds.items():
            offset = f"{spell(inputs)}/{spell(outputs)}" if adds_input else spell(outputs)
            heading = Label(0, 0, plain(f"{offset}:"), size=TINY, part=f"{self.side.owner}/adds/{offset}")
            listing = _in_columns(self._list_entries(members), room - _OFFSET_WIDTH)
            lines.append(beside([framed([heading], margin=0.5), listing], gap=3))
        widest = max(line.width for line in lines)
        if widest > room:
            return None
        most_columns = int((room + _LEAST_CELL_GAP) // (widest + _LEAST_CELL_GAP))
        columns = max(1, min(ceil(len(lines) / _OFFSETS_IN_COLUMN), most_columns))
        table = in_grid(lines, columns, _LEAST_CELL_GAP, row_gap=2)
        label = "input/output" if adds_input else "output"
        explanation = plain(f"{len(self.butterflies)} butterflies, listed by what they add to each {label}: ")
        return self._with_key(beside([zero_butterfly, table], _TABLE_GAP), explanation + self.names.meaning(), width)


def butterfly_forms(side: ShownTrellis, chosen: Selected) -> list[Callable[[float], DrawnSection | None]]:
    """Return the functions that draw the section by kinds and by offsets, each for a given width.

    The list is empty if one butterfly is too large to draw, if there are too many to list, or if there is one state.
    """
    trellis = side.steps[0].trellis
    if not 1 < trellis.states <= MAX_STATES or trellis.states * trellis.fan > MAX_BRANCHES:
        return []
    # A butterfly has as many sources as targets, and a line for each pair.
    if len({branch.target for branch in trellis.branches([0])}) ** 2 > _MAX_LINES:
        return []
    sorted_section = cache(lambda: _ButterflySection(side, chosen))  # the sorting waits until a form is needed
    return [lambda width: sorted_section().by_kinds(width), lambda width: sorted_section().by_offsets(width)]
