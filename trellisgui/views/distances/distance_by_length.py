"""Build the view "Distance and rate by N": what each termination costs as the number of sections N grows.

The zero-tail subcode keeps the free distance but loses rate. Truncation keeps the rate k/n but loses distance.
Tail-biting keeps both, once N is large enough. The view follows either the minimum distance or the rate.
A single code gets a curve for each termination, and several codes get one each (see `length_sweep.py`). The notes are
about the main code, the one being edited. A note of the tone "remark" also goes into the figure's caption.

The builder is given the user's codes and settings as a `Document`, and returns a `Sheet`: a plot, a table and notes.
Codes are said to be compared when several are shown.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from trellisgui.analysis.convergence import keeps_distance_from, parameters_by_length
from trellisgui.codes.termination import TAIL_BITING
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.graphics.charts.chart import Axis, Chart, Rule, Series
from trellisgui.graphics.page import Page
from trellisgui.graphics.sheet import Note, Sheet, remark, warning
from trellisgui.graphics.table import Cell, Column, Table, differing
from trellisgui.graphics.text.rich import math_text, plain, rich
from trellisgui.views.common.options import Option
from trellisgui.views.common.shown_codes import ShownCode, main_code, spectrum_of
from trellisgui.views.common.weight_charts import plot_title
from trellisgui.views.distances.length_sweep import (
    SweptCode,
    codes_at_one_length,
    level_rules,
    merged,
    short_sweep_notes,
    sweep_length,
    swept_codes,
    with_shared_ends_once,
)

MEASURE = Option(
    "measure",
    "Follow",
    "What to follow as N grows",
    {"distance": "Minimum distance", "rate": "Rate"},
    "distance",
    is_prominent=True,
)

_SECTIONS_PAST_SETTLING = 4  # the plot goes on for this many sections after tail-biting has reached the free distance


class _Limit(NamedTuple):
    """This holds a code's free distance, and the N from which tail-biting has no lighter word."""

    free_distance: int
    kept_from: int  # 0 if the code is counted on a trellis that is not minimal, where there may be no such N


def distance_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """Plot and tabulate the minimum distance or the rate at each N, for each termination or each compared code."""
    shown = codes_at_one_length(document, page)
    main = main_code(shown)
    is_rate = MEASURE.of(document) == "rate"
    limits = {shown_code: _limit(shown_code, work) for shown_code in shown}
    tabulated = sweep_length(document, limits[main].kept_from + _SECTIONS_PAST_SETTLING)
    plotted = sweep_length(document, max(limit.kept_from for limit in limits.values()) + _SECTIONS_PAST_SETTLING)

    columns = [Column(math_text("N"))]
    cells: list[Sequence[Cell]] = [range(1, tabulated + 1)]
    series = []
    for swept in swept_codes(shown, plotted):
        distances, rates = _distances_and_rates(swept, plotted, limits[main].free_distance, work)
        values: Sequence[Fraction | int | None] = rates if is_rate else distances
        link = swept.link(distances)
        series.append(swept.series(values, link))
        columns.append(swept.column("Click a value to see the lightest words at that N.", link))
        cells.append(values[:tabulated])
    rows = list(zip(*cells, strict=True))
    # Column 1 is the first code's. A compared code's cells are shaded where they differ from it.
    marked = differing(rows, [(column, 1) for column in range(2, len(columns)) if main.is_compared])

    verdict = _verdict(main, limits[main])
    remarks = []
    if is_rate:
        measure = "rate"
        chart = _rate_chart(series, shown)
    else:
        measure = "minimum distance"
        chart = _distance_chart(series, limits)
        if main.is_compared:
            remarks.append(remark("Dotted lines mark the free distances."))
        elif not verdict.is_warning:
            verdict = verdict._replace(tone="remark")  # the caption then explains the vertical guide
    if not main.is_compared and not page.is_screen:  # on the screen, every point can be read and clicked
        curves, joins = with_shared_ends_once(chart.series)
        chart = replace(chart, series=curves)
        remarks += joins
    notes = (
        verdict,
        *remarks,
        Note(rich(f"The table has the {measure} at each $N$.")),
        *short_sweep_notes(document, plotted, "The values stop"),
    )
    subject = f"{measure.capitalize()} against the number of sections $N$"
    title = plot_title(f"{subject} for five terminations", shown)
    if main.is_compared:
        title = plot_title(subject, shown)
    return Sheet(chart, Table(tuple(columns), rows, marked), notes, title=title)


def _limit(shown_code: ShownCode, work: Work) -> _Limit:
    """Count a code's free distance, and find the N from which tail-biting keeps it."""
    free_distance = spectrum_of(shown_code, 1, work).free_distance
    if shown_code.has_spare_states:
        return _Limit(free_distance, kept_from=0)
    kept_from = cached(keeps_distance_from, shown_code.code, shown_code.dual, free_distance, work=work)
    return _Limit(free_distance, kept_from)


def _distances_and_rates(
    swept: SweptCode, longest: int, guess: int, work: Work
) -> tuple[list[int | None], list[Fraction]]:
    """Return the minimum distances and the rates for N = 1 to `longest`. A zero code has the distance None.

    Weights are first counted up to `guess`, and further only if that is too low. So it affects only the speed.
    """
    block = replace(swept.shown_code.block, sections=longest)
    by_length = cached(parameters_by_length, block, guess, work=work)
    rates = [Fraction(dimension, block.code.n * sections) for sections, (dimension, _) in enumerate(by_length, 1)]
    return [distance for _, distance in by_length], rates


def _rate_chart(series: list[Series], shown: list[ShownCode]) -> Chart:
    """Plot the rates, with a labelled line at the rate of each unterminated code."""
    rules: list[Rule] = []
    for rate in dict.fromkeys(Fraction(each.inputs_per_section, each.code.n) for each in shown):
        key = f"rate/{len(rules)}" if rules else "rate"
        rules.append(Rule(key, float(rate), math_text(str(rate)), vertical=False))
    return Chart(Axis(rich("sections $N$"), whole=True), Axis(plain("rate")), merged(series), tuple(rules))


def _distance_chart(series: list[Series], limits: dict[ShownCode, _Limit]) -> Chart:
    """Plot the minimum distances, with a line at each free distance.

    A single code also has a vertical line at the N from which tail-biting keeps the free distance, if that N is known.
    A compared tail-biting code has that N in the legend.
    """
    if len(limits) > 1:
        rules = level_rules("free-distance", {each: limit.free_distance for each, limit in limits.items()})
        series = [_with_limit(curve, *entry) for curve, entry in zip(series, limits.items(), strict=True)]
        # The codes often have equal distances, so all marks but the uppermost are hollow and show around the others.
        series = [replace(curve, hollow=curve is not series[-1]) for curve in series]
    else:
        ((free_distance, kept_from),) = limits.values()
        rules = [Rule("free-distance", free_distance, math_text(f"d_{{free}} = {free_distance}"), vertical=False)]
        if kept_from:  # the guide has the colour of the first curve, which is that of tail-biting
            label = rich(f"tail-biting: $d_{{free}}$ from $N = {kept_from}$")
            rules.append(Rule("keeps-distance", kept_from, label, ink=series[0].ink))
    y_axis = Axis(plain("minimum distance"), whole=True, low=0)
    return Chart(Axis(rich("sections $N$"), whole=True), y_axis, merged(series), tuple(rules))


def _with_limit(curve: Series, shown_code: ShownCode, limit: _Limit) -> Series:
    """Add to a compared code's name its free distance and, if it is tail-biting, the N from which it keeps that."""
    text = f": $d_{{free}} = {limit.free_distance}$"
    if limit.kept_from and shown_code.block.termination == TAIL_BITING:
        text += f", kept from $N = {limit.kept_from}$"
    return replace(curve, name=curve.name + rich(text))


def _verdict(main: ShownCode, limit: _Limit) -> Note:
    """Say from which N on tail-biting keeps the free distance, or why the curves need not reach it."""
    distance, kept_from = limit
    if not kept_from:
        return warning(f"The free distance {distance} belongs to a minimal trellis; the curves are as entered.")
    rate = f"{main.inputs_per_section}/{main.code.n}"
    text = f"Tail-biting keeps the free distance {distance} from $N = {kept_from}$ on, at the full rate {rate}."
    return Note(main.prefix + rich(text))
