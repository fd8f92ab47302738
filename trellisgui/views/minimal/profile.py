"""Builds the plot of a minimal trellis's state profile, which needs no state to be listed and so suits any size.

The profile gives, at each depth j from 0 to n, the dimension sⱼ of the state space after j symbols. Over GF(q) that
means q^sⱼ states. No sⱼ exceeds min(k, n − k) (Wolf, "Efficient maximum likelihood decoding of linear block codes using
a trellis", 1978), and a code and its dual have the same profile.

The plot compares all the codes that are shown in the user's list. `arrangement.py` says in which order their symbols
stand, and which depths bound sections.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from trellisgui.analysis.minimal_trellis import MinimalTrellis, minimal_trellis_of
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.graphics.charts.chart import Axis, Chart, Rule, Series
from trellisgui.graphics.page import Page
from trellisgui.graphics.sheet import Note, Sheet, remark
from trellisgui.graphics.table import Cell, Column, Table
from trellisgui.graphics.text.rich import Rich, joined, math_text, plain, rich
from trellisgui.views.common.legend_names import plotted_codes
from trellisgui.views.common.options import AUTO_SIDE
from trellisgui.views.common.shown_codes import ShownCode, shown_codes
from trellisgui.views.minimal.arrangement import Arrangement, arrangement_of, order_notes
from trellisgui.views.minimal.ring_size import ring_remark, smaller_ring

_MOST_MARKS = 130  # more would merge into a line
_UNLIKE_LENGTHS = 8  # beside a code that is more than this many times as long, a code would vanish in the corner
_FARTHEST_GUIDE = 3  # times the highest point; a guide line that is higher would flatten the profiles
_LEAST_GUIDE_GAP = 0.07  # the share of the plot's height that the label of a guide line needs
_MOST_STATES_IN_FULL = 10**6  # a larger number is written as a power


@dataclass(frozen=True)
class _Profile:
    """A _Profile is the minimal trellis of one plotted code or dual, with its symbols in the chosen order."""

    shown: ShownCode
    trellis: MinimalTrellis
    arrangement: Arrangement

    @property
    def depths(self) -> Sequence[int]:
        """Return the depths at which the trellis has states: the bounds of its sections, or else all."""
        return self.arrangement.cuts or range(self.trellis.length + 1)

    @property
    def dimensions(self) -> list[int]:
        return [self.trellis.state_dimensions[depth] for depth in self.depths]

    @property
    def wolf_bound(self) -> int:
        k = len(self.trellis.rows)
        return min(k, self.trellis.length - k)


def states_markup(trellis: MinimalTrellis, dimension: int) -> str:
    """Write the number of states for this dimension, in full or as a power between dollar signs."""
    q = trellis.field.order
    if q**dimension <= _MOST_STATES_IN_FULL:
        return f"{q**dimension:,}"
    return f"${q}^{{{dimension}}}$"


@dataclass(frozen=True)
class _Scales:
    """This says how unlike codes are put on common axes."""

    is_relative: bool  # depths are divided by each code's length
    is_in_bits: bool  # the fields differ, so the height is log₂ of the number of states

    def height(self, profile: _Profile, dimension: int) -> float:
        return dimension * math.log2(profile.trellis.field.order) if self.is_in_bits else dimension

    def axes(self) -> tuple[Axis, Axis]:
        x_label = "relative depth $j/n$" if self.is_relative else "depth $j$ in code symbols"
        y_label = "log$_2$ of the number of states" if self.is_in_bits else "state dimension $s_j$"
        x_axis = Axis(rich(x_label), whole=not self.is_relative, has_full_grid=True)
        return x_axis, Axis(rich(y_label), whole=True, has_full_grid=True)


def profile_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """Plot and tabulate the state profiles of the listed codes. The duals are added only if the user asks for them."""
    side = AUTO_SIDE.of(document).replace("auto", "code")
    profiles = []
    for shown in _named_codes(document, page, side):
        trellis = minimal_trellis_of(shown.block, work)
        arrangement = arrangement_of(document, trellis)
        profiles.append(_Profile(shown, arrangement.applied_to(trellis), arrangement))
    lengths = [profile.trellis.length for profile in profiles]
    fields = {profile.trellis.field.order for profile in profiles}
    scales = _Scales(max(lengths) > _UNLIKE_LENGTHS * min(lengths), len(fields) > 1)
    # A dual has its code's profile and Wolf bound, so the guide lines and the notes need only one of the two.
    distinct = [profile for profile in profiles if not (side == "both" and profile.shown.dual)]
    series = tuple(_series(profile, scales, side) for profile in profiles)
    chart = Chart(*scales.axes(), series, _wolf_rules(distinct, scales))
    title = "State profiles" if len(distinct) > 1 else "State profile"
    title += {"code": "", "dual": " of the dual", "both": " of the code and its dual"}[side]
    return Sheet(chart, _table(profiles), _notes(distinct, page, side), title=plain(title))


def _named_codes(document: Document, page: Page, side: str) -> list[ShownCode]:
    """Return the codes to plot. A block code goes by its title, since it has no short generator, N or termination."""
    if not any(listed.code.is_block for listed in document.codes):
        return plotted_codes(document, page, side=side)
    titles = [listed.title for listed in document.codes]
    named = []
    for shown in shown_codes(document, side=side):
        title = titles[shown.index]
        if shown.is_compared and shown.code.is_block and shown.block.sections == 1 and titles.count(title) == 1:
            shown = replace(shown, name=shown.short_name, legend_name=shown.short_name)
        named.append(shown)
    return named


def _series(profile: _Profile, scales: _Scales, side: str) -> Series:
    """Return a mark for each depth, or a line through them if they are too many.

    A line joins the marks, unless it would pass over depths inside a section, whose states are not plotted.
    """
    x: list[float] = list(profile.depths)
    if scales.is_relative:
        x = [depth / profile.trellis.length for depth in x]
    y = [scales.height(profile, dimension) for dimension in profile.dimensions]
    curve = profile.shown.curve(x, y)
    if len(x) > _MOST_MARKS:
        return curve
    marks = profile.shown.marks(x, y)
    if len(x) <= profile.trellis.length:
        return replace(marks, has_stems=not profile.shown.is_compared)
    is_beside_code = profile.shown.dual and side == "both"  # its marks then circle those on the code's line
    return marks if is_beside_code else replace(marks, dash=0)


def _wolf_rules(profiles: Sequence[_Profile], scales: _Scales) -> tuple[Rule, ...]:
    """Return a guide line at each code's Wolf bound, or none at all if they are far too high or too close to label."""
    owners: dict[float, list[_Profile]] = {}
    for profile in profiles:
        owners.setdefault(scales.height(profile, profile.wolf_bound), []).append(profile)
    heights = sorted(owners)
    highest_point = max(scales.height(profile, max(profile.dimensions)) for profile in profiles)
    is_crowded = any(upper - lower < _LEAST_GUIDE_GAP * heights[-1] for lower, upper in pairwise(heights))
    if is_crowded or heights[-1] > _FARTHEST_GUIDE * highest_point:
        return ()
    rules = []
    for height, (first, *others) in owners.items():
        ink = first.shown.ink if first.shown.is_compared and not others else "muted"
        rules.append(Rule(f"wolf/{first.shown.key}", height, plain("Wolf"), vertical=False, ink=ink))
    return tuple(rules)


def _notes(profiles: Sequence[_Profile], page: Page, side: str) -> tuple[Note, ...]:
    """Name each code's greatest number of states and its Wolf bound, and say how its symbols are arranged."""
    reordered = [profile for profile in profiles if profile.arrangement.is_reordered]
    notes = []
    if reordered:
        whose = joined([profile.shown.legend_name for profile in reordered], plain(" and "))
        notes += order_notes(reordered[0].arrangement, whose if len(reordered) < len(profiles) else ())
    if page.is_screen:
        notes.append(Note(_sizes_sentence(profiles), "remark"))
        notes += _ring_remarks(profiles)
        notes.append(
            Note(rich("$s_j$ and $b_j$ are the dimensions of the states at depth $j$ and the branches into it."))
        )
    else:
        notes += [_definition(profiles), Note(_sizes_sentence(profiles), "remark"), *_ring_remarks(profiles)]
    if any(_looks_like_a_band(profile) for profile in profiles):
        notes.append(remark("A band is a profile that rises and falls too often for single depths to be seen."))
    if side == "both":
        notes.append(remark("A code and its dual have the same profile."))
    elif page.is_screen and side == "code":
        notes.append(Note(plain("The dual has the same profile.")))
    return tuple(notes)


def _definition(profiles: Sequence[_Profile]) -> Note:
    """Say what is plotted, and of which trellis, since a convolutional code has its encoder's trellis too."""
    first = profiles[0]
    whose = "the minimal trellis"
    if any(not profile.shown.block.is_one_word for profile in profiles):
        size = f"({first.trellis.length}, {len(first.trellis.rows)})"
        code = f"the {size} block code" if len(profiles) == 1 else "each block code"
        whose = f"the minimal conventional trellis of {code}"
    fields = {profile.trellis.field.order for profile in profiles}
    if len(fields) > 1:
        return remark(f"The states are those of {whose}, after $j$ code symbols.")
    q = first.trellis.field.order
    unit = "bits" if q == 2 else "symbols"
    return remark(f"$s_j$ is log$_{{{q}}}$ of the number of states after $j$ code {unit}, in {whose}.")


def _ring_remarks(profiles: Sequence[_Profile]) -> list[Note]:
    """Explain why tail-biting codes have more states here than their encoders."""
    rings = [
        smaller_ring(profile.shown.block, profile.trellis)
        for profile in profiles
        if not profile.arrangement.is_reordered and not profile.arrangement.cuts
    ]
    if not any(rings):
        return []
    if len(profiles) == 1 and rings[0]:
        return [ring_remark(rings[0])]
    return [remark("A tail-biting ring has fewer, but here a path must also remember the state in which it began.")]


def _sizes_sentence(profiles: Sequence[_Profile]) -> Rich:
    """State the greatest number of states of each profile, with its Wolf bound unless that is far higher."""
    sizes = []
    for profile in profiles:
        size = states_markup(profile.trellis, max(profile.dimensions))
        if profile.arrangement.cuts:
            size += " between sections"
        whose = plain(" for ") + profile.shown.legend_name if profile.shown.is_compared else ()
        bound = f" (Wolf bound {states_markup(profile.trellis, profile.wolf_bound)})"
        is_bound_near = profile.wolf_bound <= _FARTHEST_GUIDE * max(profile.dimensions)
        sizes.append(rich(size) + whose + (rich(bound) if is_bound_near else ()))
    return plain("The greatest number of states is ") + joined(sizes, plain("; ")) + plain(".")


def _looks_like_a_band(profile: _Profile) -> bool:
    """Tell whether the profile falls and rises again so often that the strokes of its line merge."""
    changes = [after - before for before, after in pairwise(profile.dimensions) if after != before]
    return sum(first < 0 < second for first, second in pairwise(changes)) > _MOST_MARKS


def _table(profiles: Sequence[_Profile]) -> Table:
    """Return a row for each depth, with each code's dimensions of the states there and of the branches before it."""
    depths = sorted({depth for profile in profiles for depth in profile.depths})
    columns = [Column(math_text("j"), "The depth: the number of symbols that have gone before")]
    cells: list[Sequence[Cell]] = [depths]
    for profile in profiles:
        trellis = profile.trellis
        states = dict(zip(profile.depths, profile.dimensions, strict=True))
        # A branch is fixed by its last state and by the rows that end within its section.
        ended = sorted(trellis.spans[1].tolist())
        branches = {
            last: states[last] + bisect_left(ended, last) - bisect_left(ended, first)
            for first, last in pairwise(profile.depths)
        }
        columns.append(profile.shown.column("s_j", "The dimension of the state space at this depth"))
        columns.append(profile.shown.column("b_j", "The dimension of the space of the branches that end at this depth"))
        cells += [[states.get(depth) for depth in depths], [branches.get(depth) for depth in depths]]
    return Table(tuple(columns), list(zip(*cells, strict=True)))
