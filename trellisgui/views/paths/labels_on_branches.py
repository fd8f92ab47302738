"""Labels the branches of a small unrolled trellis, in as few steps as a reader needs.

The trellis is a `Strip` (see strip.py). A *step* is one column of its branches, and a *bundle* is a set of parallel
branches that is drawn as one line. The trellis repeats, so a step is labelled only if it has a bundle that no earlier
step has. No step after the first section that has every branch needs labels. The labelled steps are widened, and
label_places.py finds the labels' places in them: beside their lines, or in gaps that are cut into the lines. Lengths
are in points.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from trellisgui.graphics.shapes.drawing import TINY, Label, Line, Node, Shape
from trellisgui.graphics.shapes.geometry import clipped
from trellisgui.graphics.text.metrics import width_of
from trellisgui.views.paths.label_places import Branchline, label_places
from trellisgui.views.paths.strip import Bundle, Strip

MOST_ROWS = 4  # a trellis with more rows of states has no labels on its branches

_MOST_LINES = 9  # a step with more lines is too crowded to label
_MOST_LINES_WITH_LONG_LABELS = 4
_WIDEST_SHORT = 20  # a wider label is long
_WIDTHS = range(18, 100, 3)  # these widths are tried in turn for a labelled step
_WIDEST_BESIDE = 8  # a wider label cannot stand beside a sloping branch
_GAP_MARGIN = 0.7  # between a label and the ends of its broken branch


class LabelledSteps(NamedTuple):
    """This holds the least width of each labelled step, by its time, and whether labels stand in gaps of the lines."""

    widths: dict[int, float]
    uses_gaps: bool


def _to_label(strip: Strip, time: int) -> set[Bundle]:
    """Return the bundles of one step that are highlighted, or that are drawn dark because they lie on a codeword."""
    stresses_paths = strip.content.stresses_paths
    return {each.bundle for each in strip.drawn(time) if each.is_highlighted or (each.is_used and not stresses_paths)}


def _lines(strip: Strip, time: int) -> tuple[Branchline, ...]:
    """Describe the lines of one step, in the order in which the strip lists them."""
    labelled = _to_label(strip, time)
    lines = []
    for bundle, _, _ in strip.drawn(time):
        width = width_of(strip.content.at(time).label(bundle), TINY) if bundle in labelled else 0
        lines.append(Branchline(strip.y[bundle[0].source], strip.y[bundle[0].target], width))
    return tuple(lines)


def _steps_with_new_bundles(strip: Strip, times: Sequence[int]) -> list[int]:
    """Go through the steps at these times in order, and return the times of those that have a bundle not yet seen."""
    seen: set[tuple[int | None, Bundle]] = set()  # each bundle with its place in the puncturing period
    new_steps = []
    for time in times:
        bundles = {(strip.content.at(time).step, bundle) for bundle in _to_label(strip, time)}
        if not bundles <= seen:
            new_steps.append(time)
        seen |= bundles
    return new_steps


def _least_widths(strip: Strip, times: Sequence[int], uses_gaps: bool) -> dict[int, float] | None:
    """Return for each step the least of _WIDTHS at which its labels are placed, or None if some step has none."""
    widths: dict[int, float] = {}
    for time in times:
        lines = _lines(strip, time)
        width = next((width for width in _WIDTHS if label_places(lines, width, uses_gaps) is not None), None)
        if width is None:
            return None
        widths[time] = width
    return widths


def labelled_steps(strip: Strip, plain_width: float, spare: float) -> LabelledSteps | None:
    """Choose the steps to label, or return None if the labels do not fit on the branches.

    An unlabelled step needs `plain_width`, and the labelled steps may add `spare` to that in total. If this is too
    little to label every step up to the first one that has all branches, only the last of those steps is labelled,
    with any earlier one that has a bundle which the later ones lack. A punctured code is labelled by whole periods. A
    trellis of more than MOST_ROWS rows, or one that is only a backdrop to highlighted paths, gets None.
    """
    content = strip.content
    if len(content.rows) > MOST_ROWS or content.stresses_paths:
        return None
    first_times = range(min(content.steps, MOST_ROWS + len(content.side.steps)))
    lines = max(len(strip.drawn(time)) for time in first_times)
    widest = max(line.label_width for line in _lines(strip, 0))
    if lines > _MOST_LINES or (lines > _MOST_LINES_WITH_LONG_LABELS and widest > _WIDEST_SHORT):
        return None
    # Level text beside a sloping branch touches it only at a corner, so a long label would seem to float.
    gap_choices = (False, True) if widest <= _WIDEST_BESIDE else (True,)
    period = len(content.side.steps)
    if period > 1:  # a cross for a deleted symbol is too slight to tie a label to the branch beside it
        gap_choices = gap_choices[::-1]
    opening = _steps_with_new_bundles(strip, first_times)
    whole_periods = list(range((opening[-1] // period + 1) * period))
    # Taken backwards, the fullest step comes first, and the steps before it add nothing new.
    for times in (whole_periods, _steps_with_new_bundles(strip, whole_periods[::-1])):
        for uses_gaps in gap_choices:
            widths = _least_widths(strip, times, uses_gaps)
            if widths and sum(max(0, width - plain_width) for width in widths.values()) <= spare:
                return LabelledSteps(widths, uses_gaps)
    return None


def fitting_width(strip: Strip, labelled: LabelledSteps, time: int, wanted: float) -> float:
    """Return the width `wanted` for a step, or else its least width if its labels would not fit in that."""
    if time not in labelled.widths or label_places(_lines(strip, time), wanted, labelled.uses_gaps) is not None:
        return wanted
    return labelled.widths[time]


def broken_around(line: Line, label: Label) -> list[Line]:
    """Return the two pieces of a line that lie on either side of its label."""
    left, top, right, bottom = label.bounds
    start, end = line.points
    gap = clipped(start, end, (left - _GAP_MARGIN, top - _GAP_MARGIN, right + _GAP_MARGIN, bottom + _GAP_MARGIN))
    assert gap
    return [replace(line, points=(start, gap[0])), replace(line, points=(gap[1], end))]


def _cover(label: Label) -> Node:
    """Return a patch in the colour of the paper, to lie under a label."""
    left, top, right, bottom = label.bounds
    return Node(label.x, label.y, right - left + 1, bottom - top + 1, outline=None, fill="faint", tint=0, part="cover")


def with_labels(strip: Strip, labelled: LabelledSteps, shapes: Sequence[Shape]) -> list[Shape]:
    """Add the labels to the shapes of a strip whose steps are placed, and break the lines in which labels stand."""
    labels = []
    in_gaps = {}
    highlighted = set()
    for time in sorted(labelled.widths.keys() & set(strip.times)):
        step = strip.content.at(time)
        places = label_places(_lines(strip, time), strip.widths[time], labelled.uses_gaps)
        assert places is not None
        for index, ((x, y), is_in_gap) in sorted(places.items()):
            bundle, _, is_highlighted = strip.drawn(time)[index]
            label = Label(strip.x[time] + x, y, step.label(bundle), size=TINY, tag=step.branch_tag(bundle, time))
            labels.append(label)
            if is_highlighted:
                highlighted.add(label.tag)
            if is_in_gap:
                in_gaps[label.tag] = label
    # A highlighted path has a broad pale band under its lines. A patch hides the band where it would cross a label.
    covers = [_cover(label) for label in in_gaps.values() if label.tag in highlighted]
    result: list[Shape] = []
    for shape in shapes:
        if isinstance(shape, Line) and shape.tag in in_gaps:
            result += broken_around(shape, in_gaps[shape.tag])
        else:
            result.append(shape)
    return [*result, *covers, *labels]
