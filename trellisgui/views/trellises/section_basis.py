"""Draws a basis of a section's branches, which is the form of last resort for a section of any size.

The branches of a section form a linear space. One basis has a branch for each single 1 in the input or in the state, so
with k inputs and m state digits over GF(q), k + m branches describe all q^(k + m). Lengths are in points.

A side is the trellis of the code or of its dual, with the user's names and order of states. `chosen` is what the user
has selected: a state, or a path along which the encoder may be running. A stroke is a branch's line and label before
they are given a place. The key is the legend.
"""

from dataclasses import replace
from math import ceil

from trellisgui.codes.butterflies import basic_branches
from trellisgui.codes.trellis import Branch
from trellisgui.graphics.shapes.drawing import SMALL, TINY, Drawing, Label, Shape, beside, framed, stacked
from trellisgui.graphics.shapes.small_shapes import dot
from trellisgui.graphics.sheet import omission
from trellisgui.graphics.text.metrics import width_of
from trellisgui.graphics.text.rich import plain
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.common.shown_trellis import ShownTrellis
from trellisgui.views.trellises.branch_labels import LABEL_GAP
from trellisgui.views.trellises.section_parts import DrawnSection, above_key, highlighted_strokes, key_entries

_AROUND_LABEL = 28  # by which a branch is longer than the widest label
_NAME_GAP = 3.5  # from the centre of a state's dot to its name
_DOT = 3  # the diameter of a state
_COLUMN_GAP = 12
_LEAST_ROWS = 4  # that a column should hold before another is begun


def _lone_branch(side: ShownTrellis, branch: Branch, length: float, chosen: Selected) -> Drawing:
    """Draw one branch as a level line with its label in the middle, between its two named states."""
    (stroke,) = highlighted_strokes(side, [[branch]], chosen)
    middle = length / 2
    half = width_of(stroke.label.text, SMALL) / 2 + LABEL_GAP
    stretches: list[tuple[float, float]] = [(0, length)]
    if stroke.label.text:
        stretches = [(0, middle - half), (middle + half, length)]
    source_tag = side.state_tag(branch.source)
    target_tag = side.state_tag(branch.target)
    shapes: list[Shape] = [replace(stroke.line, points=((start, 0), (end, 0))) for start, end in stretches]
    shapes += [
        replace(stroke.label, x=middle),
        dot(0, 0, _DOT, "text", source_tag),
        Label(-_NAME_GAP, 0, plain(side.name(branch.source)), "right", size=TINY, tag=source_tag),
        dot(length, 0, _DOT, "text", target_tag),
        Label(length + _NAME_GAP, 0, plain(side.name(branch.target)), "left", size=TINY, tag=target_tag),
    ]
    return framed(shapes, margin=0.8)


def basis_form(side: ShownTrellis, chosen: Selected, width: float) -> DrawnSection:
    """Draw the basic branches in as many columns as the width allows. A punctured code's branch spans a period."""
    side = replace(side, is_in_steps=False)
    branches = basic_branches(side.trellis)
    notes = [omission(f"Only a basis of the {side.size_of_section} branches is drawn.")]
    if side.labels in ("weight", "monomial"):
        notes.append(omission("Their weights do not follow from these."))
    length = max((width_of(side.label([branch]), SMALL) for branch in branches), default=0) + _AROUND_LABEL
    drawn = branches or [side.trellis.step(0, ())]  # the zero code has an empty basis, and shows its one branch
    cells = [_lone_branch(side, branch, length, chosen) for branch in drawn]
    most_columns = int((width + _COLUMN_GAP) // (max(cell.width for cell in cells) + _COLUMN_GAP))
    columns = max(1, min(ceil(len(cells) / _LEAST_ROWS), most_columns))
    rows = ceil(len(cells) / columns)
    grid = beside([stacked(cells[i : i + rows], gap=1.5) for i in range(0, len(cells), rows)], _COLUMN_GAP)
    key = key_entries(side, [[branch] for branch in branches], width)
    return DrawnSection(above_key(grid, key, width), tuple(notes))
