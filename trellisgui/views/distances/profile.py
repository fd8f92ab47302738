"""Build the view "Distance profile": how fast a code's paths gain weight with the depth j.

The column distance d_j is the least weight in sections 0 to j of a codeword that begins in section 0. The active burst
distance a_j is the least weight of a path that goes from the zero state back to it in j + 1 sections, and never takes
the zero loop, which is the branch of weight 0 from that state to itself. The slope is the least mean weight per section
of any other cycle. `analysis/profile.py` counts these. The command `trellisgui profile` prints the same `Profile`.

The Heller, Griesmer and generalised Singleton bounds are upper bounds on the free distance. A code is MDS (maximum
distance separable) if it meets the last of them. It has a maximum distance profile (MDP) if its column distances meet
the bound d_j ≤ (n − k)(j + 1) + 1 for as long as the Singleton bound allows (see `analysis/profile_bounds.py`).

The builder is given the user's codes and settings as a `Document`, and returns a `Sheet`: a plot, a table and notes.
Codes are said to be compared when several are shown, and the main code is then the one being edited.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from trellisgui.analysis.decision_depth import decision_depth
from trellisgui.analysis.profile import MAX_DEPTH, burst_distances, column_distances, parameters_of, slope_of
from trellisgui.analysis.profile_bounds import (
    burst_lower_bound,
    has_maximum_distance_profile,
    meets_singleton_bound,
    sections_for_free_distance,
)
from trellisgui.codes.code import Code
from trellisgui.codes.edits import time_reversed
from trellisgui.codes.minimal import reduction
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.graphics.charts.chart import Axis, Chart, Rule, Series
from trellisgui.graphics.page import Page
from trellisgui.graphics.palette import Marker
from trellisgui.graphics.sheet import Note, Sheet, remark
from trellisgui.graphics.table import Cell, Column, Table
from trellisgui.graphics.text.rich import math_text, plain, rich
from trellisgui.views.common.legend_names import plotted_codes
from trellisgui.views.common.links import DominantWords
from trellisgui.views.common.options import Option
from trellisgui.views.common.shown_codes import ShownCode, main_code
from trellisgui.views.common.summary import free_distance_if_quick

PROFILE_DEPTH = Option(
    "profile_depth", "Depth", "The last section j of the distance profile", range(MAX_DEPTH + 1), 30, is_counted=True
)

_DISTANCE_SECONDS = 5  # the longest wait for the free distance, without which the profile is still of use
_MARK_SIZE = 0.85  # times the usual size, since the marks stand close together
_SLOPE_LINE_SIZE = 0.7  # times the usual width

_MDS_WORDING = {True: "The code is MDS", False: "The code is not MDS", None: "Whether the code is MDS is open"}
_MDP_WORDING = {True: ", and has a maximum distance profile", False: ", and has no maximum distance profile", None: ""}
_SERIES_REMARKS = {  # for a caption, by the key of the series that each explains
    "reverse": "Reverse distances are those of the time-reversed code.",
    "bursts": "A burst goes from the zero state back to it in $j + 1$ sections, and never takes the zero loop.",
    "slope": "The slope is the least mean weight per section of any other cycle.",
}
_COLUMN_TIPS = {
    "d_j": "Column distance: the least weight in sections 0 to j of a word that begins in section 0",
    "d_j^{rev}": "The same for the code with time reversed",
    "a_j": "Active burst distance: from the zero state and back in j + 1 sections, without a rest",
}


class Profile(NamedTuple):
    """A Profile holds a code's distances by depth, and upper bounds on its free distance."""

    columns: tuple[int, ...]  # the column distances
    reverse: tuple[int, ...]  # those of the code with time reversed
    bursts: tuple[int | None, ...] | None  # None if a section is too large; a_j is None if no burst has that length
    slope: Fraction | None  # None if a section is too large
    free_distance: int | None  # None if it would take long
    bounds: dict[str, int]  # on the free distance, under "heller", "griesmer" and "singleton"
    is_mdp: bool | None  # None for k = n
    decision_depth: int | None = None  # in steps of the encoder; None if there is none, or the code is too large

    @property
    def is_mds(self) -> bool | None:
        """Tell whether the free distance meets the generalised Singleton bound, or return None if unknown."""
        return meets_singleton_bound(self.free_distance, self.bounds["griesmer"], self.bounds["singleton"])

    def sentences(self) -> list[str]:
        """State the bounds, the slope, and whether the code is MDS and MDP. Formulas stand between dollar signs."""
        distance = "The free distance is out of reach"
        if self.free_distance:
            distance = f"Free distance {self.free_distance}"
        bounds = "Heller {heller}, Griesmer {griesmer}, generalised Singleton {singleton}".format(**self.bounds)
        optimality = f"{_MDS_WORDING[self.is_mds]}{_MDP_WORDING[self.is_mdp]}."
        return [f"{distance}; bounds: {bounds}.", self._slope_sentence(), optimality]

    def _slope_sentence(self) -> str:
        """State the slope, and what it promises for tail-biting."""
        if self.slope is None:
            return "A section has too many branches for the slope and the burst distances."
        if not self.free_distance:
            return f"Slope {self.slope}."
        sections = sections_for_free_distance(self.free_distance, self.slope)
        return (
            f"Slope {self.slope}: every cycle but the zero loop gains at least that weight a section, so from "
            f"$N = {sections}$ on no tail-biting word is lighter than the free distance."
        )


def whole_profile(code: Code, depth: int, work: Work) -> Profile:
    """Compute a code's Profile for the depths from 0 to `depth`."""
    columns = cached(column_distances, code, depth, work=work)
    reverse = cached(column_distances, time_reversed(reduction(code).minimal), depth, work=work)
    with work.time_limit(_DISTANCE_SECONDS):
        free_distance = free_distance_if_quick(code, work)
    is_mdp = has_maximum_distance_profile(code, columns, work)
    parameters = parameters_of(code)
    bounds = {"heller": parameters.heller(), "griesmer": parameters.griesmer(), "singleton": parameters.singleton()}
    bursts = cached(burst_distances, code, depth, work=work)
    slope = cached(slope_of, code, work=work)
    return Profile(
        columns, reverse, bursts, slope, free_distance, bounds, is_mdp, cached(decision_depth, code, work=work)
    )


def profile_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """Tabulate each code's three distances. The plot has all three for one code, and only d_j for compared codes."""
    depth = PROFILE_DEPTH.of(document)
    shown = plotted_codes(document, page, terminated=False, side="code")
    profiles = {shown_code: whole_profile(shown_code.code, depth, work) for shown_code in shown}
    main = main_code(shown)
    rules = []
    if main.is_compared:
        series = [_series(shown_code, profile, profile.columns) for shown_code, profile in profiles.items()]
        y_label = "column distance $d_j$"
        title = "Column distances"
    else:
        series = _single_code_series(main, profiles[main])
        y_label = "distance"
        title = "Distance profile"
        if distance := profiles[main].free_distance:
            rules.append(Rule("free-distance", distance, math_text(f"d_{{free}} = {distance}"), vertical=False))
    x_axis = Axis(rich("depth $j$"), whole=True)
    y_axis = Axis(rich(y_label), whole=True, low=0)
    notes = tuple(Note(main.prefix + rich(sentence)) for sentence in profiles[main].sentences())
    if not page.is_screen:
        notes += tuple(remark(_SERIES_REMARKS[each.key]) for each in series if each.key in _SERIES_REMARKS)
    return Sheet(Chart(x_axis, y_axis, tuple(series), tuple(rules)), _table(profiles, depth), notes, title=plain(title))


def _table(profiles: dict[ShownCode, Profile], depth: int) -> Table:
    """Return a row for each depth, with three distances for each code."""
    columns = [Column(math_text("j"), "The depth: sections 0 to j")]
    cells: list[Sequence[Cell]] = [range(depth + 1)]
    for shown_code, profile in profiles.items():
        columns += [shown_code.column(symbol, tip) for symbol, tip in _COLUMN_TIPS.items()]
        cells += [profile.columns, profile.reverse, profile.bursts or [None] * (depth + 1)]
    return Table(tuple(columns), list(zip(*cells, strict=True)))


def _series(shown_code: ShownCode, profile: Profile, by_depth: Sequence[int | None]) -> Series:
    """Return marks for these distances, joined by a line.

    A click on a mark selects the error events whose weight is that distance, or the free distance if that is greater.
    """
    known = {depth: distance for depth, distance in enumerate(by_depth) if distance is not None}
    lightest = profile.free_distance or 0
    link = DominantWords(shown_code.events, tuple((j, max(distance, lightest)) for j, distance in known.items()))
    distances = tuple(known.values())
    marks = shown_code.marks(tuple(known), distances, distances, link)
    return replace(marks, dash=shown_code.style, is_discrete=True, size=_MARK_SIZE)


def _single_code_series(shown_code: ShownCode, profile: Profile) -> list[Series]:
    """Return the column distances in both directions of time, the burst distances, and a line below those.

    The line rises by the slope for each section, and no plotted burst distance lies under it. Equal column distances
    are drawn once. The burst distances and the line are left out if they are not known.
    """
    forward = _series(shown_code, profile, profile.columns)
    reverse = _series(shown_code, profile, profile.reverse)
    if profile.reverse == profile.columns:
        series = [replace(forward, name=plain("column distance, forward and reverse"), short_name=())]
    else:
        name = plain("reverse column distance")
        series = [
            replace(forward, name=plain("column distance"), short_name=()),
            replace(reverse, key="reverse", name=name, short_name=(), dash=None, hollow=True),
        ]
    if profile.bursts is None or not any(profile.bursts):
        return series
    bursts = _series(shown_code, profile, profile.bursts)
    name = plain("active burst distance")
    marker: Marker = "square" if forward.marker == "triangle" else "triangle"
    series.append(replace(bursts, key="bursts", name=name, short_name=(), ink="text", dash=None, marker=marker))
    if profile.slope:
        line = burst_lower_bound(profile.bursts, profile.slope)
        heights = [float(height) for height in line.values()]
        name = plain(f"its lower bound, of slope {profile.slope}")
        series.append(
            Series("slope", name, list(line), heights, "muted", dash=1, size=_SLOPE_LINE_SIZE, link=bursts.link)
        )
    return series
