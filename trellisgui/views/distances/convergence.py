"""Build the view "Convergence": how the counts of a terminated code approach the free spectrum as N grows.

Let the code have N_d error events of weight d, and let its block of N sections have A_d words of that weight. Below
twice the free distance a word of a long tail-biting or zero-tail block holds a single event, which can begin in about N
places. So A_d/N tends to N_d, and for tail-biting it is exactly N_d from some N on. The other terminations also have
words with a part of an event at an open end, so above the free distance their limit can be higher.

The plot follows one weight d through all N. When several codes are compared, each has its own d, at the same offset
from its own free distance. The table has A_d/N at the user's N, for the weights from the free distance of the main code
(the one being edited) upwards. A single code gets a curve for each termination, and compared codes get one each.

The builder is given the user's codes and settings as a `Document`, and returns a `Sheet`: a plot, a table and notes. A
code has spare states if it is counted on a trellis that is not minimal, whose counts the free spectrum does not govern.
"""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from trellisgui.analysis.convergence import codewords_by_length, exact_from
from trellisgui.analysis.spectrum import FreeSpectrum
from trellisgui.codes.termination import TAIL_BITING
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.graphics.charts.chart import Axis, Chart, Rule, log10
from trellisgui.graphics.page import Page
from trellisgui.graphics.sheet import Note, Sheet, remark, warning
from trellisgui.graphics.table import Cell, Column, Table, brief_markup
from trellisgui.graphics.text.rich import math_text, rich
from trellisgui.views.common.enumerators import enumerator_of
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
)

WEIGHT_OFFSET = Option(
    "weight_offset",
    "d = free distance +",
    "How far above the free distance the weight lies whose count is followed",
    range(201),
    0,
    is_counted=True,
)

_SECTIONS_PAST_EXACT = 6  # the plot goes on for this many sections, to show that the tail-biting curve stays level
_HIGHEST_LINEAR = 8  # a higher peak of A_d/N would flatten the other curves, so the axis becomes logarithmic


class _Limit(NamedTuple):
    """This holds the free spectrum with which one code's A_d/N is compared."""

    weight: int  # the d that the plot follows
    spectrum: FreeSpectrum  # counted up to the weight 2·d_free + 1, or up to `weight` if that is greater
    exact_from: dict[int, int]  # for each d < 2·d_free, the N from which tail-biting has A_d = N·N_d

    @property
    def events(self) -> int:
        """Return N_d at the weight that is followed."""
        return self.spectrum.events[self.weight - self.spectrum.free_distance]

    @property
    def first_exact(self) -> int | None:
        """Return the N from which tail-biting has A_d = N·N_d, or None for d ≥ 2·d_free or with spare states."""
        return self.exact_from.get(self.weight)


class _Curve(NamedTuple):
    """This holds one curve of the plot: a code under one termination, its limit, and its values."""

    swept: SweptCode
    limit: _Limit
    values: list[Fraction]  # A_d/N for N = 1, 2, 3 …


def convergence_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """Follow each termination, or each compared code, as N grows, and compare its counts with the free spectrum."""
    shown = codes_at_one_length(document, page)
    main = main_code(shown)
    offset = WEIGHT_OFFSET.of(document)
    limits = {shown_code.index: _limit(shown_code, offset, work) for shown_code in shown}
    longest = sweep_length(document, max(limit.first_exact or 0 for limit in limits.values()) + _SECTIONS_PAST_EXACT)
    main_limit = limits[main.index]
    spectrum = main_limit.spectrum
    weights = range(spectrum.free_distance, spectrum.free_distance + len(spectrum.events))

    columns = [
        Column(math_text("d")),
        Column(math_text("N_d"), "Events of this weight", main.events),
        Column(rich("exact from $N$"), "From this N on, tail-biting has A_d = N·N_d"),
    ]
    cells: list[list[Cell]] = [list(weights), list(spectrum.events), [main_limit.exact_from.get(d) for d in weights]]
    curves = []
    for swept in swept_codes(shown, longest):
        block = swept.shown_code.block
        limit = limits[swept.shown_code.index]
        heaviest = max(weights[-1], limit.weight)
        by_length = cached(codewords_by_length, replace(block, sections=longest), heaviest, work=work)
        values = [Fraction(count, sections) for sections, count in enumerate(by_length[:, limit.weight], 1)]
        curves.append(_Curve(swept, limit, values))
        if block.sections <= longest:
            counts = by_length[block.sections - 1]
        else:
            counts = enumerator_of(block, weights[-1], work).counts
        columns.append(swept.column(f"A_d/N at N = {block.sections}"))
        cells.append([Fraction(counts[d], block.sections) for d in weights])

    # `boundary` draws a line above a row. The rows begin at d_free, so the row numbered d_free is that of 2·d_free.
    table = Table(tuple(columns), list(zip(*cells, strict=True)), boundary=spectrum.free_distance)
    notes = [_verdict(main, main_limit), Note(rich(f"The table has $A_d/N$ at $N = {document.sections}$."))]
    if main.is_compared:
        above = f" + {offset}" if offset else ""
        subject = f"Codewords of weight $d = d_{{free}}{above}$ per section"
        notes.append(remark("Dotted lines mark each code's number $N_d$ of error events of that weight."))
    else:
        subject = f"Codewords of weight {main_limit.weight} per section for five terminations"
    notes += short_sweep_notes(document, longest, "The plot stops")
    if _is_logarithmic(curves) and not all(all(curve.values) for curve in curves):
        notes.append(remark("Zero counts are not drawn."))
    return Sheet(_chart(curves, main.is_compared), table, tuple(notes), title=plot_title(subject, shown))


def _limit(shown_code: ShownCode, offset: int, work: Work) -> _Limit:
    """Count a code's spectrum, for following the weight that lies `offset` above its free distance."""
    distance = spectrum_of(shown_code, 1, work).free_distance
    spectrum = spectrum_of(shown_code, max(distance + 2, offset + 1), work)
    first_exact: dict[int, int] = {}
    if not shown_code.has_spare_states:
        first_exact = cached(exact_from, shown_code.code, shown_code.dual, spectrum, work=work)
    return _Limit(distance + offset, spectrum, first_exact)


def _limit_markup(limit: _Limit) -> str:
    return f"N_{{{limit.weight}}} = {brief_markup(limit.events)}"


def _is_logarithmic(curves: list[_Curve]) -> bool:
    """Tell whether the axis of A_d/N is logarithmic. Such an axis has no place for a limit N_d = 0."""
    has_events = all(curve.limit.events for curve in curves)
    return has_events and max(max(curve.values) for curve in curves) > _HIGHEST_LINEAR


def _chart(curves: list[_Curve], is_compared: bool) -> Chart:
    """Plot A_d/N against N, with a line at each code's N_d.

    If tail-biting is known to be exact from some N on, a single code has a vertical line at that N. A compared
    tail-biting code has that N in the legend.
    """
    is_logarithmic = _is_logarithmic(curves)
    series = []
    heights = {}
    for swept, limit, values in curves:
        line = swept.series(values, swept.link([limit.weight]), is_logarithmic)
        heights[swept.shown_code] = log10(limit.events) if is_logarithmic else limit.events
        if is_compared:
            text = f": ${_limit_markup(limit)}$"
            if limit.first_exact and swept.shown_code.block.termination == TAIL_BITING:
                text += f", reached from $N = {limit.first_exact}$"
            line = replace(line, name=line.name + rich(text))
        series.append(line)

    if is_compared:
        y_label = "A_d/N"
        rules = level_rules("events", heights)
    else:
        swept, limit, _ = curves[0]  # that of tail-biting
        y_label = f"A_{{{limit.weight}}}/N"
        rules = [Rule("events", heights[swept.shown_code], math_text(_limit_markup(limit)), vertical=False)]
        if limit.first_exact:
            label = rich(f"tail-biting: $A_{{{limit.weight}}}/N = N_{{{limit.weight}}}$ from $N = {limit.first_exact}$")
            rules.insert(0, Rule("exact", limit.first_exact, label, ink=swept.style.ink))
    x_axis = Axis(rich("sections $N$"), whole=True)
    return Chart(x_axis, Axis(math_text(y_label), is_logarithmic), merged(series), tuple(rules))


def _verdict(main: ShownCode, limit: _Limit) -> Note:
    """Say from which N on tail-biting is exact at the weight that is followed, or why A_d/N need not approach N_d."""
    if main.has_spare_states:
        return warning("$N_d$ belongs to a minimal trellis; counted as entered, $A_d/N$ need not approach it.")
    if limit.first_exact is None:
        return warning(
            f"$d = {limit.weight}$ is not below $2d_{{free}} = {2 * limit.spectrum.free_distance}$: "
            f"a word can hold two events, so $A_d/N$ need not settle."
        )
    equation = f"$A_d/N = N_d = {brief_markup(limit.events)}$"
    text = f"At $d = {limit.weight}$ tail-biting has {equation} exactly from $N = {limit.first_exact}$ on"
    if main.is_compared:
        return Note(main.prefix + rich(f"{text}."))
    return remark(f"{text}, where $N_d$ counts the error events.")
