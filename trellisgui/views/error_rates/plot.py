"""Build the view "Error rates", and decide which of its curves are drawn and over which ranges.

The plot puts together each code's bounds and estimates (`bounds.py`), the reference curves (`reference_curves.py`),
and the simulated and measured points. Heights are log₁₀ of an error rate. If a bound would take long to count and there
are points to look at, those are shown at once, with the free spectrum's estimate, if any, in the bound's place.

The document holds the user's codes and options, and `OPTION.of(document)` reads one option.
A ShownCode is one of the codes in the plot, or its dual. The result is a Sheet, which holds a plot, a table and notes.
`work` limits how long a computation may be expected to take, and a longer one raises LongWorkError with its estimate.
The user's floor is the lowest error rate that the options ask for, and the foot is where the y axis really ends.
"""

import contextlib
import math
from collections.abc import Sequence
from typing import NamedTuple

from trellisgui.codes.trellis import MAX_SECTION
from trellisgui.computing.work import LongWorkError, Work
from trellisgui.document.document import Document
from trellisgui.graphics.charts.chart import Axis, Chart, Series
from trellisgui.graphics.page import Page
from trellisgui.graphics.sheet import Note, Sheet, omission
from trellisgui.graphics.text.rich import Rich, plain, rich
from trellisgui.views.common.enumerators import affordable_enumerator
from trellisgui.views.common.long_periods import is_very_long
from trellisgui.views.common.options import ONE_SIDE, Option, switch
from trellisgui.views.common.shown_codes import ShownCode, main_code, shown_codes
from trellisgui.views.error_rates.bounds import (
    TANGENTIAL,
    TEXTBOOK,
    Curve,
    curves_of,
    estimates_of,
    exported_estimates_of,
    shows_convolutional_code,
)
from trellisgui.views.error_rates.channel_options import DOWN_TO, abscissas, channel_of, is_gaussian
from trellisgui.views.error_rates.code_names import code_names
from trellisgui.views.error_rates.lines import lines_of
from trellisgui.views.error_rates.measured_points import measured_series
from trellisgui.views.error_rates.notes import bound_notes, option_warnings
from trellisgui.views.error_rates.reference_curves import has_lower_bound, references
from trellisgui.views.error_rates.simulated_points import (
    SIMULATE,
    simulated,
    simulated_series,
    simulation_notes,
    simulation_remarks,
)
from trellisgui.views.error_rates.table import rates_table, without_useless_values
from trellisgui.views.error_rates.wording import Contents, caption_remarks, coincidence_remarks, rate_name, title_of

ESTIMATES = Option(
    "estimates",
    "Estimates",
    "Whether to draw N times the free spectrum's sum beside each bound; the table always has it",
    {"single": "For a single bound", "all": "For every code", "none": "None"},
    "single",
    matters=shows_convolutional_code,
)
UNION = switch("union", "Union bound", "From the numbers of codewords of each weight", default="show")
CURVES = (UNION, TANGENTIAL, ESTIMATES, TEXTBOOK)

_X_LABELS = {"awgn": "$E_b/N_0$ (dB)", "symmetric": "error probability $p$", "erasure": "erasure probability $ε$"}

_HIGHEST_FOOT = -2  # the plot spans at least two decades, unless the user asks for fewer
_FOOT_MARGIN = 0.1  # decades below the lowest point
_END_MARGIN = 0.25  # decibels after the last point that is in view


class _Computed(NamedTuple):
    """This holds the curves that could be computed without a long wait."""

    codes: list[ShownCode]  # whose bounds are counted
    curves: list[Curve]  # of those codes
    pending_seconds: float  # that the other codes' bounds would take


def bounds_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """Plot and tabulate the error rates of the shown codes, after simulating them if the options ask for that."""
    shown = shown_codes(document, side=ONE_SIDE.of(document))
    if SIMULATE.of(document) == "all":
        document = document.with_simulated(simulated(document, work))
    computed = _quick_curves(document, shown, work)
    names = code_names(document, shown)
    simulated_marks = [series for each in shown for series in simulated_series(document, each, names.short[each])]
    measured_marks = measured_series(document)
    points = simulated_marks + measured_marks
    if computed.pending_seconds and not points:
        raise LongWorkError(computed.pending_seconds)

    stand_ins = _stand_ins(document, [each for each in _countable(shown) if each not in computed.codes], work)
    drawn = _chosen_curves(document, computed.curves, len(shown), bool(simulated_marks)) + stand_ins
    enumerators = {each: affordable_enumerator(each.block, document.max_weight, work) for each in computed.codes}

    lines = lines_of(drawn, abscissas(document), names.short, bool(points))
    main = main_code(shown)  # the reference curves are for this code's length and dimension
    reference_lines, reference_notes = references(
        document, main.block, _best_first(main, lines + simulated_marks), work
    )
    contents = Contents(
        shown, _in_view(document, drawn), bool(simulated_marks), bool(measured_marks), has_lower_bound(reference_lines)
    )
    series = lines + reference_lines + points
    x_label = rich(_X_LABELS[channel_of(document)])
    y_label = _y_label(document, contents, bool(reference_lines))
    chart = Chart(_x_axis(document, x_label, series), _y_axis(document, y_label, series), tuple(series))

    curves = computed.curves + stand_ins
    # The window shows only the first notes at once, so results come before the caption's routine sentences.
    # A note that `is_printed` goes into the caption.
    results = [note for note in reference_notes if not note.is_printed] + simulation_notes(document, shown)
    notes = (
        option_warnings(document)
        + _uncountable_notes(shown)
        + results
        + names.notes
        + caption_remarks(document, contents)
    )
    notes += simulation_remarks(document, shown) + coincidence_remarks(contents.curves, names.short)
    notes += bound_notes(document, enumerators, page.is_screen) + [note for note in reference_notes if note.is_printed]
    if not page.is_screen and any(max(curve.values.log10_rates) > 0 for curve in curves):
        notes.append(Note(plain("A value above 1 says nothing about the error rate.")))
    if computed.pending_seconds:
        notes.append(omission("Some bounds are not counted yet."))
    if not page.is_screen:
        curves += [curve for each in _countable(shown) for curve in exported_estimates_of(document, each, work)]
        curves.sort(key=lambda curve: shown.index(curve.shown_code))
    table = rates_table(document, x_label, shown, curves, reference_lines)
    if page.is_screen:
        table = without_useless_values(table)
    return Sheet(
        chart, table, tuple(notes), pending=computed.pending_seconds or None, title=title_of(document, contents)
    )


def _countable(shown: Sequence[ShownCode]) -> list[ShownCode]:
    """Return the codes that can have bounds. One with a very long puncturing period can only be simulated."""
    return [shown_code for shown_code in shown if not is_very_long(shown_code.code)]


def _uncountable_notes(shown: Sequence[ShownCode]) -> list[Note]:
    """Say why a code has no bounds, if its puncturing period is the cause."""
    if len(_countable(shown)) == len(shown):
        return []
    return [omission(f"A puncturing period of more than {MAX_SECTION:,} symbols has no bounds. It can be simulated.")]


def _quick_curves(document: Document, shown: Sequence[ShownCode], work: Work) -> _Computed:
    """Compute the curves of each code for which that takes no longer than the work allows."""
    codes = []
    curves = []
    pending_seconds = 0.0
    for shown_code in _countable(shown):
        try:
            curves += curves_of(document, shown_code, work)
            codes.append(shown_code)
        except LongWorkError as error:
            pending_seconds += error.seconds
    return _Computed(codes, curves, pending_seconds)


def _stand_ins(document: Document, waiting: Sequence[ShownCode], work: Work) -> list[Curve]:
    """Return the estimates of the codes whose bounds are not counted yet, as far as those are quick."""
    curves = []
    for shown_code in waiting:
        with contextlib.suppress(LongWorkError):
            curves += estimates_of(document, shown_code, work)
    return curves


def _chosen_curves(document: Document, curves: list[Curve], code_count: int, is_simulated: bool) -> list[Curve]:
    """Return the curves that the options leave in the plot, or all if none is left and nothing is simulated.

    By default the spectrum's estimate is drawn only for a single code that has no simulated points, no
    tangential-sphere bound and no textbook curve, which is nearly the same sum.
    """
    shows_estimates = ESTIMATES.of(document) == "all"
    if ESTIMATES.of(document) == "single":
        has_better = is_simulated or any(curve.kind in ("tangential", "textbook") for curve in curves)
        shows_estimates = code_count == 1 and not has_better
    is_hidden = {"estimate": not shows_estimates, "union": UNION.of(document) == "hide"}
    chosen = [curve for curve in curves if not is_hidden.get(curve.kind)]
    if chosen or is_simulated:
        return chosen
    return curves


def _in_view(document: Document, curves: Sequence[Curve]) -> list[Curve]:
    """Return the curves that have a point between the user's floor and 1, since a caption must name no others."""
    floor = -DOWN_TO.of(document)
    return [curve for curve in curves if any(floor <= rate <= 0 for rate in curve.values.log10_rates)]


def _best_first(shown_code: ShownCode, series: Sequence[Series]) -> list[Series]:
    """Return the code's simulated points, tangential-sphere bound and union bound, as far as they are drawn.

    They are in their usual order of closeness to the true error rate. The code's gap in decibels to a reference curve
    is measured from the first of them that falls to the error rate at which gaps are taken.
    """
    by_key = {each.key: each for each in series}
    keys = (f"{shown_code.key}/simulated", f"{shown_code.key}/tangential", shown_code.key)
    return [by_key[key] for key in keys if key in by_key]


def _y_label(document: Document, contents: Contents, has_references: bool) -> Rich:
    """Name the error rate, and also the kind of curve if the codes have only one kind, named after them."""
    label = plain(rate_name(document, contents.codes))
    wordings = {curve.wording for curve in contents.curves}
    has_points = contents.has_simulated_points or contents.has_measured_points
    if len(contents.codes) == 1 or len(wordings) != 1 or has_points:
        return label
    if has_references:  # those curves are of other kinds
        return label + plain(" (codes: ") + wordings.pop() + plain(")")
    return label + plain(", ") + wordings.pop()


def _y_axis(document: Document, label: Rich, series: Sequence[Series]) -> Axis:
    """Return an axis from 1 down to a power of ten a margin below the lowest point, but not below the user's floor."""
    floor = -DOWN_TO.of(document)
    lowest = min((min(each.y) for each in series), default=floor)
    foot = min(math.floor(lowest - _FOOT_MARGIN), _HIGHEST_FOOT)
    return Axis(label, logarithmic=True, low=max(foot, floor), high=0, has_full_grid=True)


def _x_axis(document: Document, label: Rich, series: Sequence[Series]) -> Axis:
    """Return an axis that spans the curves and the measured points.

    On the Gaussian channel it ends earlier if all the series drop below the user's floor: at a whole decibel soon
    after the last point that is not below it.
    """
    spanned = abscissas(document)
    spanned += [x for each in series if each.key.startswith("measured") for x in each.x]
    low = min(spanned)
    high = max(spanned)
    if not is_gaussian(document):
        return Axis(label, logarithmic=True, low=low, high=high, has_full_grid=True)
    floor = -DOWN_TO.of(document)
    in_view = [x for each in series for x, y in zip(each.x, each.y, strict=True) if y >= floor]
    last_in_view = max(in_view, default=abscissas(document)[-1])
    end = max(math.ceil(last_in_view + _END_MARGIN), low + 1)
    return Axis(label, low=low, high=min(high, end), has_full_grid=True)
