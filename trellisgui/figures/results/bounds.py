"""Error rates from the terminated code's enumerator, and from N times the free spectrum."""

import math as numbers
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from trellisgui.analysis import bounds
from trellisgui.analysis.input_weights import total_input_weights
from trellisgui.computing.arrays import Reals
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Work
from trellisgui.counting.costs import union_bound_cost
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.figures.chart import Axis, Chart, Series
from trellisgui.figures.links import Behind
from trellisgui.figures.options import CHANNEL, ERROR, ONE_SIDE, TERMS, Option
from trellisgui.figures.results.enumerator import enumerator_of
from trellisgui.figures.results.subjects import Subject, notes_on_inputs, spectrum_of, subjects
from trellisgui.figures.sheet import Note, Page, Sheet, omission, warning
from trellisgui.figures.table import Column, Owner, PowerOfTen, Table
from trellisgui.figures.text import Rich, plain, rich

ESTIMATES = Option(
    "estimates",
    "Estimates",
    "Whether to draw N times the free spectrum's sum beside each bound; the table always has it",
    {"single": "For a single code", "all": "For every code", "none": "None"},
    "single",
)

_DECIBELS = np.linspace(0, 10, 41)
_EXPONENTS = np.linspace(-3.5, -0.5, 37)  # of the channel's probability
_LABELS = {"awgn": "$E_b/N_0$ (dB)", "symmetric": "error probability $p$", "erasure": "erasure probability $ε$"}


class _Sum(NamedTuple):
    """At each point of the channel."""

    log10_rates: list[float]
    largest_terms: list[int]  # the weight that adds most


class _Curve(NamedTuple):
    subject: Subject
    what: Rich
    values: _Sum
    is_spectral: bool


def _pairwise(channel: str, q: int, rate: float, heaviest: int, work: Work) -> Reals:
    work.admit(union_bound_cost(heaviest), "This bound", "Set a maximum weight.")
    if channel == "awgn":
        return bounds.awgn_pairwise(_DECIBELS, rate, heaviest)
    if channel == "erasure":
        return bounds.erasure_pairwise(10**_EXPONENTS, heaviest)
    return bounds.symmetric_pairwise(10**_EXPONENTS, q, heaviest, work)


def _sum(counts: Sequence[int], pairwise: Reals, scale: float) -> _Sum:
    logs = np.array([numbers.log(count) if weight and count else -np.inf for weight, count in enumerate(counts)])
    rates = bounds.union_bound(counts, pairwise, scale) / numbers.log(10)
    return _Sum(rates.tolist(), (logs[:, None] + pairwise).argmax(axis=0).tolist())


def _curves(document: Document, subject: Subject, channel: str, work: Work) -> list[_Curve]:
    """Both use the block code's true rate."""
    block, is_bit, q = subject.block, ERROR.of(document) == "bit", subject.code.field.order
    found = enumerator_of(block, document.max_weight, work)
    if not found.dimension:
        raise CodeError("This terminated code holds only the zero word, so it has no error rate. Choose a larger N.")
    rate, scale = found.dimension / found.length, 1 / found.dimension if is_bit else 1
    counts = cached(total_input_weights, block, len(found.counts) - 1, work=work) if is_bit else found.counts
    spectrum = spectrum_of(subject, TERMS.of(document), work)
    events = (0,) * spectrum.free_distance + (spectrum.input_weights if is_bit else spectrum.events)
    # Compared codes have shorter names, for a legend with two entries a code.
    bound, spectral = ("bound", "estimate") if subject.is_compared else ("union bound", "$N$ × spectrum, estimate")
    curves = []
    if any(counts[1:]):
        what = rich(bound if found.is_whole else f"estimate, $w ≤ {len(counts) - 1}$")
        curves.append(
            _Curve(subject, what, _sum(counts, _pairwise(channel, q, rate, len(counts) - 1, work), scale), False)
        )
    estimate = _sum(events, _pairwise(channel, q, rate, len(events) - 1, work), scale * block.sections)
    return [*curves, _Curve(subject, rich(spectral), estimate, True)]


def _named(curve: _Curve, name: Rich) -> Rich:
    return name + plain(", ") + curve.what if curve.subject.is_compared or curve.subject.dual else curve.what


def _series(curve: _Curve, x: Sequence[float], is_alone: bool) -> Series:
    """`is_alone` says that the code has no other curve in the plot."""
    subject, rates = curve.subject, curve.values.log10_rates
    link = Behind(
        subject.events if curve.is_spectral else subject.words, tuple(zip(x, curve.values.largest_terms, strict=True))
    )
    series = subject.curve(x, rates, [PowerOfTen(value) for value in rates], link)
    if not (is_alone and subject.is_compared):
        series = replace(series, name=_named(curve, subject.brief), short_name=_named(curve, subject.short))
    if not curve.is_spectral:
        return series
    # Dotted, since it mostly lies on the bound. For a single code it takes another ink, and so shows on top of that.
    ink = series.ink if subject.is_compared else "text"
    return replace(series, key=f"{series.key}/estimate", dash=8 if series.dash == 2 else 2, ink=ink)


def _notes(document: Document, shown: Sequence[Subject], work: Work) -> list[Note]:
    found = [enumerator_of(subject.block, document.max_weight, work) for subject in shown]
    rates = ", ".join(f"{each.dimension}/{each.length}" for each in found)
    noun = "rates" if len(shown) > 1 else "rate"
    notes = [
        Note(rich(f"Union bounds for maximum-likelihood decoding, at the true {noun} {rates}.")),
        Note(rich(f"The spectrum is cut after {TERMS.of(document)} terms, so its sum is an estimate, not a bound.")),
    ]
    dimensions = [each.dimension for each in found]
    if ERROR.of(document) == "block" and max(dimensions) > 1.15 * min(dimensions):
        notes.append(
            warning(
                f"These blocks carry from {min(dimensions)} to {max(dimensions)} information symbols, and a shorter "
                "block fails less often. For a fair comparison, let the codes share their information."
            )
        )
    if ERROR.of(document) == "bit":
        notes += notes_on_inputs(shown)
    if not all(each.is_whole for each in found):
        notes.append(omission(f"Weights above {document.max_weight} are left out."))
    if any(subject.has_spare_states for subject in shown):
        notes.append(
            warning("The spectrum is that of a minimal trellis, so its estimate is not of the entered encoder.")
        )
    return notes


def bounds_sheet(document: Document, _page: Page, work: Work) -> Sheet:
    shown, channel, notes = subjects(document, side=ONE_SIDE.of(document)), CHANNEL.of(document), []
    if channel == "awgn" and any(subject.code.field.order > 2 for subject in shown):
        channel = "symmetric"
        notes.append(warning("The Gaussian channel needs a binary code, so this is the symmetric channel."))
    is_gaussian, label = channel == "awgn", rich(_LABELS[channel])
    x = (_DECIBELS if is_gaussian else _EXPONENTS).tolist()
    curves = [curve for subject in shown for curve in _curves(document, subject, channel, work)]
    has_estimates = ESTIMATES.of(document) == "all" or (ESTIMATES.of(document) == "single" and len(shown) == 1)
    drawn = [curve for curve in curves if has_estimates or not curve.is_spectral] or curves
    series = [
        _series(curve, x, not has_estimates and not curve.is_spectral and document.max_weight is None)
        for curve in drawn
    ]

    columns = [Column(label)]
    for curve in curves:
        owner = Owner(curve.subject.short, curve.what, curve.subject.ink) if curve.subject.is_compared else None
        columns.append(Column(_named(curve, curve.subject.name), owner=owner))
    rows = [
        (x[i] if is_gaussian else PowerOfTen(x[i]), *(PowerOfTen(curve.values.log10_rates[i]) for curve in curves))
        for i in range(0, len(x), 2)
    ]
    if ERROR.of(document) == "block":
        unit = "block"
    else:
        unit = "bit" if all(subject.code.field.order == 2 for subject in shown) else "symbol"
    lowest = min(min(each.y) for each in series)
    y = Axis(plain(f"{unit} error rate"), logarithmic=True, low=min(max(lowest - 0.3, -14), -2), high=0)
    chart = Chart(Axis(label, logarithmic=not is_gaussian, low=x[0], high=x[-1]), y, tuple(series))
    return Sheet(chart, Table(tuple(columns), rows), (*notes, *_notes(document, shown, work)))
