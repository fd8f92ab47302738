"""The plot of error rates: bounds from the enumerator, estimates from the free spectrum, and points."""

import contextlib
import math as numbers
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import Literal, NamedTuple

import numpy as np

from trellisgui.analysis import bounds, limits
from trellisgui.analysis.input_weights import total_input_weights
from trellisgui.codes.block import BlockCode
from trellisgui.computing.arrays import Reals
from trellisgui.computing.cache import cached
from trellisgui.computing.work import LongWorkError, Work
from trellisgui.counting.costs import union_bound_cost
from trellisgui.document.document import Document
from trellisgui.figures.chart import Axis, Chart, Series
from trellisgui.figures.links import Behind
from trellisgui.figures.options import CHANNEL, ERROR, ONE_SIDE, TERMS, Option, switch
from trellisgui.figures.results import rate_points
from trellisgui.figures.results.enumerator import affordable_enumerator, enumerator_of
from trellisgui.figures.results.rate_points import DOWN_TO, SIMULATE, abscissas, channel_of, is_gaussian
from trellisgui.figures.results.rate_references import REFERENCES, references
from trellisgui.figures.results.subjects import Subject, notes_on_inputs, spectrum_of, subjects
from trellisgui.figures.sheet import Note, Page, Sheet, omission, warning
from trellisgui.figures.table import Cell, Column, Owner, PowerOfTen, Table
from trellisgui.figures.text import Rich, plain, rich
from trellisgui.simulation.experiment import dimension_with_errors

ESTIMATES = Option(
    "estimates",
    "Estimates",
    "Whether to draw N times the free spectrum's sum beside each bound; the table always has it",
    {"single": "For a single bound", "all": "For every code", "none": "None"},
    "single",
)

UNION = switch("union", "Union bound", "From the terminated code's enumerator", default="show")
TANGENTIAL = switch("tangential", "Tangential-sphere bound", "Stays useful where the union bound passes 1", is_gaussian)
TEXTBOOK = switch(
    "textbook",
    "Textbook curve",
    "The bit errors of the unterminated code at the rate k/n, from its free spectrum",
    lambda document: ERROR.of(document) == "bit",
)
CURVES = (UNION, TANGENTIAL, ESTIMATES, TEXTBOOK)

_DASHES = {"tangential": 1, "textbook": 3}
_WIDTHS = {"tangential": 1.9, "textbook": 0.55}
_LABELS = {"awgn": "$E_b/N_0$ (dB)", "symmetric": "error probability $p$", "erasure": "erasure probability $ε$"}


class _Sum(NamedTuple):
    """At each point of the channel."""

    log10_rates: list[float]
    largest_terms: list[int]  # the weight that adds most


class _Curve(NamedTuple):
    subject: Subject
    what: Rich
    values: _Sum
    kind: Literal["union", "estimate", "tangential", "textbook"]

    @property
    def is_spectral(self) -> bool:
        return self.kind in ("estimate", "textbook")


def _pairwise(channel: str, x: tuple[float, ...], q: int, rate: float, heaviest: int, work: Work) -> Reals:
    work.admit(union_bound_cost(heaviest), "This bound", "Set a maximum weight.")
    if channel == "awgn":
        return bounds.awgn_pairwise(np.array(x), rate, heaviest)
    if channel == "erasure":
        return bounds.erasure_pairwise(10 ** np.array(x), heaviest)
    return bounds.symmetric_pairwise(10 ** np.array(x), q, heaviest, work)


def _tangential(
    counts: Sequence[int], scale: float, n: int, rate: float, x: tuple[float, ...], work: Work
) -> list[float]:
    return list((limits.tangential_sphere(counts, scale, n, rate, np.array(x), work) / numbers.log(10)).tolist())


def _sum(counts: Sequence[int], pairwise: Reals, scale: float) -> _Sum:
    logs = np.array([numbers.log(count) if weight and count else -np.inf for weight, count in enumerate(counts)])
    rates = bounds.union_bound(counts, pairwise, scale) / numbers.log(10)
    return _Sum(rates.tolist(), (logs[:, None] + pairwise).argmax(axis=0).tolist())


def _completed(document: Document, block: BlockCode, work: Work) -> tuple[int, ...] | None:
    """Light words alone would lie far below the true rate. Of the heavy ones, a CRC of degree m keeps about 2⁻ᵐ."""
    found = affordable_enumerator(block, document.max_weight, work)
    if not block.crc or found.is_whole or document.max_weight is not None:
        return None
    inner = enumerator_of(block.inner, None, work)
    return (*found.counts, *(count >> inner.dimension - found.dimension for count in inner.counts[len(found.counts) :]))


def _curves(document: Document, subject: Subject, channel: str, work: Work) -> list[_Curve]:
    """Bounds and estimates both use the block code's true rate."""
    block, is_bit, q = subject.block, ERROR.of(document) == "bit", subject.code.field.order
    found = affordable_enumerator(block, document.max_weight, work)
    dimension_with_errors(block)
    if is_bit and block.crc:
        return []
    rate, scale = found.dimension / found.length, 1 / found.dimension if is_bit else 1
    counts = cached(total_input_weights, block, len(found.counts) - 1, work=work) if is_bit else found.counts
    counts = (completed := _completed(document, block, work)) or counts
    # Compared codes have shorter names, for a legend with two entries a code.
    bound = "bound" if subject.is_compared and TANGENTIAL.of(document) == "hide" else "union bound"
    curves, x = [], tuple(abscissas(document))
    if any(counts[1:]):
        union = _sum(counts, cached(_pairwise, channel, x, q, rate, len(counts) - 1, work=work), scale)
        cut = "estimate" if completed else f"estimate, $w ≤ {len(counts) - 1}$"
        curves.append(
            _Curve(subject, rich(bound if found.is_whole else f"union {cut}" if completed else cut), union, "union")
        )
        if TANGENTIAL.of(document) == "show" and channel == "awgn" and found.length > 2:
            rates = cached(_tangential, tuple(counts), scale, found.length, rate, x, work=work)
            what = rich(f"tangential-sphere {'bound' if found.is_whole else cut}")
            curves.append(_Curve(subject, what, union._replace(log10_rates=rates), "tangential"))
    return curves + _estimates(document, subject, channel, work)


def _estimates(document: Document, subject: Subject, channel: str, work: Work) -> list[_Curve]:
    """From the free spectrum, which knows no CRC."""
    block, is_bit = subject.block, ERROR.of(document) == "bit"
    if block.crc:
        return []
    dimension, spectrum = dimension_with_errors(block), spectrum_of(subject, TERMS.of(document), work)
    events = (0,) * spectrum.free_distance + (spectrum.input_weights if is_bit else spectrum.events)
    x, q = tuple(abscissas(document)), subject.code.q

    def summed(rate: float, factor: float) -> _Sum:
        return _sum(events, cached(_pairwise, channel, x, q, rate, len(events) - 1, work=work), factor)

    what = rich("estimate" if subject.is_compared else "$N$ × spectrum, estimate")
    factor = block.sections / dimension if is_bit else block.sections
    curves = [_Curve(subject, what, summed(dimension / block.length, factor), "estimate")]
    if is_bit and TEXTBOOK.of(document) == "show":
        k, n = block.code.n - block.code.k if block.dual else block.code.k, block.code.n
        curves.append(_Curve(subject, rich("unterminated, estimate"), summed(k / n, 1 / k), "textbook"))
    return curves


def _named(curve: _Curve, name: Rich) -> Rich:
    return name + plain(", ") + curve.what if curve.subject.is_compared or curve.subject.dual else curve.what


def _series(curve: _Curve, x: Sequence[float], is_alone: bool) -> Series:
    """`is_alone` says that the code's name is enough."""
    subject, rates = curve.subject, curve.values.log10_rates
    link = Behind(
        subject.events if curve.is_spectral else subject.words, tuple(zip(x, curve.values.largest_terms, strict=True))
    )
    series = subject.curve(x, rates, [PowerOfTen(value) for value in rates], link)
    series = replace(series, family=subject.key if curve.kind != "estimate" else "")
    if not is_alone:
        series = replace(series, name=_named(curve, subject.brief), short_name=_named(curve, subject.short))
    if curve.kind == "union":
        return series
    if curve.kind in _DASHES:
        series = replace(series, key=f"{series.key}/{curve.kind}")
        # Among several codes the dashes tell the codes apart, and so the width must tell the curves.
        return (
            replace(series, size=_WIDTHS[curve.kind])
            if subject.is_compared
            else replace(series, dash=_DASHES[curve.kind] + subject.dual)
        )
    # Dotted, since it mostly lies on the bound. For a single code it takes another ink, and so shows on top of that.
    ink = series.ink if subject.is_compared else "text"
    return replace(series, key=f"{series.key}/estimate", dash=8 if series.dash == 2 else 2, ink=ink)


def _notes(document: Document, shown: Sequence[Subject], work: Work) -> list[Note]:
    found = [affordable_enumerator(subject.block, document.max_weight, work) for subject in shown]
    rates = ", ".join(f"{each.dimension}/{each.length}" for each in found)
    noun = "rates" if len(shown) > 1 else "rate"
    at = f"the true {noun} {rates}" if len(shown) <= 3 else "each code's true rate"
    notes = [Note(rich(f"Union bounds for maximum-likelihood decoding, at {at}."))]
    if not all(subject.block.crc for subject in shown):
        cut = f"The spectrum is cut after {TERMS.of(document)} terms, so its sum is an estimate, not a bound."
        notes.append(Note(rich(cut)))
    if ERROR.of(document) == "bit" and any(subject.block.crc for subject in shown):
        notes.insert(0, omission("With a CRC, bit errors have no bound here. They can be simulated."))
    dimensions = [each.dimension for each in found]
    if ERROR.of(document) == "block" and max(dimensions) > 1.15 * min(dimensions):
        notes.append(
            warning(
                f"These blocks carry from {min(dimensions)} to {max(dimensions)} information symbols, and a shorter "
                "block fails less often. For a fair comparison, let the codes share their information."
            )
        )
    if ERROR.of(document) == "bit" and max(dimensions) > 2 * min(dimensions):
        notes.append(warning(f"These blocks carry from {min(dimensions)} to {max(dimensions)} information symbols."))
    if ERROR.of(document) == "bit":
        notes += notes_on_inputs(shown)
    if cuts := " or ".join(map(str, sorted({len(each.counts) - 1 for each in found if not each.is_whole}))):
        fate = "are estimated from the inner code" if document.max_weight is None else "are left out"
        notes.append(omission(f"Weights above {cuts} {fate}."))
    if any(subject.has_spare_states and not subject.block.crc for subject in shown):
        notes.append(
            warning("The spectrum is that of a minimal trellis, so its estimate is not of the entered encoder.")
        )
    return notes


def _table(
    document: Document, label: Rich, curves: Sequence[_Curve], others: Sequence[Series], shown: Sequence[Subject]
) -> Table:
    x, columns = abscissas(document), [Column(label)]
    places = range(0, len(x), 2)
    cells: list[list[Cell]] = [[x[i] if is_gaussian(document) else PowerOfTen(x[i]) for i in places]]
    rates = {subject: rate_points.simulated_rates(document, subject) for subject in shown}

    def add_simulated(*parts: tuple[int, str]) -> None:
        for subject, (end, title) in product(filter(rates.get, shown), parts):
            owner = Owner(subject.short, plain(title), subject.ink) if subject.is_compared else None
            columns.append(Column(subject.lead + plain(title), "An estimate, and its 95 % interval", owner=owner))
            cells.append(
                [PowerOfTen(logs[end]) if (logs := rates[subject].get(round(x[i], 9))) else None for i in places]
            )

    add_simulated((1, "simulated"))
    for curve in curves:
        owner = Owner(curve.subject.short, curve.what, curve.subject.ink) if curve.subject.is_compared else None
        columns.append(Column(_named(curve, curve.subject.name), owner=owner))
        cells.append([PowerOfTen(curve.values.log10_rates[i]) for i in places])
    add_simulated((0, "95 % from"), (2, "95 % to"))
    columns += [Column(series.name) for series in others]
    cells += [[series.exact[i] for i in places] for series in others]
    return Table(tuple(columns), list(zip(*cells, strict=True)))


def _chart(document: Document, label: Rich, series: Sequence[Series], is_binary: bool) -> Chart:
    x, floor = abscissas(document), -DOWN_TO.of(document)
    unit = "block" if ERROR.of(document) == "block" else "bit" if is_binary else "symbol"
    lowest = min((min(each.y) for each in series), default=floor)
    y = Axis(plain(f"{unit} error rate"), logarithmic=True, low=max(min(lowest - 0.3, -2), floor), high=0)
    seen = [a for each in series for a, b in zip(each.x, each.y, strict=True) if b >= floor] or x
    own = [a for each in series if each.key.startswith("measured") for a in each.x]
    low, high = min(x[0], *own, x[0]), max(x[-1], *own, x[-1])
    if is_gaussian(document):  # it ends where the last curve has left it
        high = min(high, max(numbers.ceil(max(seen) + 0.25), low + 1))
    return Chart(Axis(label, logarithmic=not is_gaussian(document), low=low, high=high), y, tuple(series))


def _quick_curves(
    document: Document, shown: Sequence[Subject], channel: str, work: Work
) -> tuple[dict[Subject, list[_Curve]], float]:
    """Those that are within the work's patience, and the seconds that the others would take."""
    curves, seconds = {}, 0.0
    for subject in shown:
        try:
            curves[subject] = _curves(document, subject, channel, work)
        except LongWorkError as error:
            seconds += error.seconds
    return curves, seconds


def bounds_sheet(document: Document, _page: Page, work: Work) -> Sheet:
    shown, channel, notes = subjects(document, side=ONE_SIDE.of(document)), channel_of(document), []
    if channel != CHANNEL.of(document):
        notes.append(warning("The Gaussian channel needs a binary code, so this is the symmetric channel."))
    if SIMULATE.of(document) == "all":
        document = document.with_simulated(rate_points.simulated(document, work))
    label, x = rich(_LABELS[channel]), abscissas(document)
    bounded, seconds = _quick_curves(document, shown, channel, work)
    curves = [curve for own in bounded.values() for curve in own]
    points = [series for subject in shown for series in rate_points.simulated_series(document, subject)]
    measured = rate_points.measured_series(document)
    if seconds and not (points or measured):  # points are worth seeing while the bounds are counted
        raise LongWorkError(seconds)
    waiting = list[_Curve]()  # estimates stand in for the bounds that are not counted yet
    for subject in (subject for subject in shown if subject not in bounded):
        with contextlib.suppress(LongWorkError):
            waiting += _estimates(document, subject, channel, work)
    has_better = bool(points) or any(curve.kind == "tangential" for curve in curves)
    has_estimates = {"all": True, "single": len(shown) == 1 and not has_better, "none": False}[ESTIMATES.of(document)]
    hidden = {"estimate": not has_estimates, "union": UNION.of(document) == "hide"}
    drawn = [curve for curve in curves if not hidden.get(curve.kind)] or ([] if points else curves)
    drawn, curves = drawn + waiting, curves + waiting
    has_limits = any(option.of(document) == "show" for option in REFERENCES)
    # Where all lines are union bounds of compared codes, the axis says so in place of each name.
    is_alone = all(curve.kind == "union" for curve in drawn) and len(shown) > 1
    is_alone &= not (points or measured or has_limits)
    is_alone &= all(affordable_enumerator(s.block, document.max_weight, work).is_whole for s in bounded)
    series = [_series(curve, x, is_alone) for curve in drawn]

    current = next((subject for subject in shown if subject.is_current), shown[0])
    by_key = {each.key: each for each in (*series, *points)}
    own = [by_key[key] for end in ("/simulated", "/tangential", "") if (key := current.key + end) in by_key]
    others, gaps = references(document, current.code.q, current.block.length, current.block.dimension(), own, work)
    every = [*series, *others, *points, *measured]
    chart = _chart(document, label, every, all(subject.code.q == 2 for subject in shown))
    if is_alone:
        chart = replace(chart, y=replace(chart.y, label=chart.y.label + plain(", union bound")))
    notes += [*gaps, *rate_points.simulation_notes(document, shown)]
    notes += _notes(document, list(bounded), work) if bounded else []
    if any(max(curve.values.log10_rates) > 0 for curve in curves):
        notes.append(Note(plain("A value above 1 says nothing about the error rate.")))
    notes += [omission("Some bounds are not counted yet.")] if seconds else []
    return Sheet(chart, _table(document, label, curves, others, shown), tuple(notes), pending=seconds or None)
