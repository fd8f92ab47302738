"""Error rates from the terminated code's enumerator, and from N times the free spectrum."""

import math as numbers
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from trellisgui.analysis import bounds
from trellisgui.analysis.input_weights import total_input_weights
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Cost, Work
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.figures.chart import Axis, Chart, Series
from trellisgui.figures.options import CHANNEL, ERROR, ONE_SIDE, TERMS
from trellisgui.figures.results.enumerator import enumerator_of
from trellisgui.figures.results.subjects import Subject, notes_on_inputs, spectrum_of, subjects
from trellisgui.figures.sheet import Note, Page, Sheet, omission, warning
from trellisgui.figures.table import Column, PowerOfTen, Table
from trellisgui.figures.text import Rich, plain, rich

_DECIBELS = np.linspace(0, 10, 41)
_EXPONENTS = np.linspace(-3.5, -0.5, 37)  # of the channel's probability


def _log10_rates(
    channel: str, subject: Subject, rate: float, counts: Sequence[int], scale: float, work: Work
) -> list[float]:
    heaviest = len(counts) - 1
    work.admit(Cost(heaviest**1.5 * 1e-6, heaviest * 2000), "This bound", "Set a maximum weight.")
    if channel == "awgn":
        pairwise = bounds.awgn_pairwise(_DECIBELS, rate, heaviest)
    elif channel == "erasure":
        pairwise = bounds.erasure_pairwise(10**_EXPONENTS, heaviest)
    else:
        pairwise = bounds.symmetric_pairwise(10**_EXPONENTS, subject.code.field.order, heaviest, work)
    return [float(value) for value in bounds.union_bound(counts, pairwise, scale) / numbers.log(10)]


def _curves(document: Document, subject: Subject, channel: str, work: Work) -> list[tuple[Rich, list[float], bool]]:
    """(name, log₁₀ of the error rate, is it from the spectrum). Both use the block code's true rate."""
    block, is_bit = subject.block, ERROR.of(document) == "bit"
    found = enumerator_of(block, document.max_weight, work)
    if not found.dimension:
        raise CodeError("This terminated code holds only the zero word, so it has no error rate. Choose a larger N.")
    rate, scale = found.dimension / found.length, 1 / found.dimension if is_bit else 1
    counts = cached(total_input_weights, block, len(found.counts) - 1, work=work) if is_bit else found.counts
    spectrum = spectrum_of(subject, TERMS.of(document), work)
    events = (0,) * spectrum.free_distance + (spectrum.input_weights if is_bit else spectrum.events)
    lead = subject.name + plain(", ") if subject.is_compared or subject.dual else ()
    name = "union bound" if found.is_whole else f"estimate, $w ≤ {len(counts) - 1}$"
    spectral = "$N$ × spectrum, estimate"
    if subject.is_compared:  # shorter, for a legend with two entries a code
        name, spectral = "bound" if found.is_whole else name, "estimate"
    curves = (
        [(lead + rich(name), _log10_rates(channel, subject, rate, counts, scale, work), False)]
        if any(counts[1:])
        else []
    )
    estimate = _log10_rates(channel, subject, rate, events, scale * block.sections, work)
    return [*curves, (lead + rich(spectral), estimate, True)]


def _as_estimate(curve: Series, subject: Subject) -> Series:
    """Dotted, since it mostly lies on the bound. Alone it also takes another ink, and so shows on top of that."""
    dash = 6 if curve.dash == 2 else 2
    return replace(curve, key=f"{curve.key}/estimate", dash=dash, ink=curve.ink if subject.is_compared else "text")


def bounds_sheet(document: Document, _page: Page, work: Work) -> Sheet:
    shown, channel = subjects(document, side=ONE_SIDE.of(document)), CHANNEL.of(document)
    notes = []
    if channel == "awgn" and any(subject.code.field.order > 2 for subject in shown):
        channel = "symmetric"
        notes.append(
            Note(rich("The Gaussian channel needs a binary code, so this is the symmetric channel."), "warning")
        )
    is_gaussian, is_bit = channel == "awgn", ERROR.of(document) == "bit"
    x = (_DECIBELS if is_gaussian else _EXPONENTS).tolist()
    label = rich(
        {"awgn": "$E_b/N_0$ (dB)", "symmetric": "error probability $p$", "erasure": "erasure probability $ε$"}[channel]
    )
    series, columns, values = [], [Column(label)], []
    for subject in shown:
        for name, rates, is_estimate in _curves(document, subject, channel, work):
            exact = [PowerOfTen(value) for value in rates]
            curve = replace(subject.curve(x, rates, exact), name=name)
            series.append(_as_estimate(curve, subject) if is_estimate else curve)
            columns.append(Column(name))
            values.append(exact)
    rows = [(x[i] if is_gaussian else PowerOfTen(x[i]), *(column[i] for column in values)) for i in range(0, len(x), 2)]
    found = (enumerator_of(subject.block, document.max_weight, work) for subject in shown)
    true_rates = ", ".join(f"{each.dimension}/{each.length}" for each in found)
    text = f"Maximum-likelihood decoding at the true {'rates' if len(shown) > 1 else 'rate'} {true_rates}. "
    notes.append(
        Note(
            rich(
                text + f"The spectrum is cut after {TERMS.of(document)} terms, so its sum is an estimate, not a bound."
            )
        )
    )
    if is_bit:
        notes += notes_on_inputs(shown)
    if not all(enumerator_of(subject.block, document.max_weight, work).is_whole for subject in shown):
        notes.append(omission(f"Weights above {document.max_weight} are left out."))
    if any(subject.has_spare_states for subject in shown):
        notes.append(
            warning("The spectrum is that of a minimal trellis, so its estimate is not of the entered encoder.")
        )
    unit = "block" if not is_bit else "bit" if document.code.field.order == 2 else "symbol"
    lowest = min(min(s.y) for s in series)
    y = Axis(plain(f"{unit} error rate"), logarithmic=True, low=min(max(lowest - 0.3, -14), -2), high=0)
    chart = Chart(Axis(label, logarithmic=not is_gaussian, low=x[0], high=x[-1]), y, tuple(series))
    return Sheet(chart, Table(tuple(columns), rows), tuple(notes))
