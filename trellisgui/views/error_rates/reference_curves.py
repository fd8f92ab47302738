"""Make the reference curves with which the plot of error rates compares a code.

One is the error rate without coding, from `analysis/uncoded.py`. The others, called limits, bound or estimate what
the best block code of the same length n and dimension k could do on the Gaussian channel. They come from
`analysis/gaussian_bounds.py` and `analysis/random_coding.py`. A code's gap to a limit is the further Eb/N₀ that it
needs for the same error rate.

The document holds the user's codes and options, and `OPTION.of(document)` reads one option.
Here n and k are those of the terminated block code, not of one trellis section. RCU stands for random-coding union.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from trellisgui.analysis import gaussian_bounds
from trellisgui.analysis.random_coding import random_coding_union
from trellisgui.analysis.uncoded import log_uncoded_block_rate, log_uncoded_symbol_rate
from trellisgui.codes.block import BlockCode
from trellisgui.computing.arrays import Reals
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.graphics.charts.chart import Naming, Series
from trellisgui.graphics.sheet import Note, omission, remark
from trellisgui.graphics.table import PowerOfTen
from trellisgui.graphics.text.rich import plain, rich
from trellisgui.views.common.options import Option, switch
from trellisgui.views.error_rates.channel_options import DOWN_TO, ERROR, abscissas, channel_of, is_gaussian

_LogRates = Callable[[int, int, Reals, Work], Reals]  # natural logarithms, from n, k and the values of Eb/N₀

_GAP_POWER = -5  # the gap is measured at a block error rate of 10⁻⁵, or at the lowest shown rate if higher
_SHORTEST_BLOCK = 3  # symbols; the limits are not computed for a shorter block
_UNCODED_DASH = 11  # the number of a pattern in palette.DASHES
_WIDTH = 0.8  # times the usual width of a line, so that a reference is thinner than a code's curve


class _Limit(NamedTuple):
    """A _Limit is a curve that depends only on n and k, with the option that shows it."""

    option: Option[str]
    name: str
    compute: _LogRates
    dash: int  # the number of a pattern in palette.DASHES


def _limits_apply(document: Document) -> bool:
    return is_gaussian(document) and ERROR.of(document) == "block"


UNCODED = switch("uncoded", "Uncoded", "The same message, sent as it is")
_SPHERE_PACKING = switch(
    "sphere_packing", "Sphere-packing bound", "No code of this length and rate does better", _limits_apply
)
_RANDOM_CODING = switch(
    "random_coding", "Random-coding union bound", "Some code of this length and rate does as well", _limits_apply
)
_NORMAL = switch(
    "normal", "Normal approximation", "An estimate of the best code of this length and rate", _limits_apply
)
REFERENCES = (UNCODED, _SPHERE_PACKING, _RANDOM_CODING, _NORMAL)

_LIMITS = (
    _Limit(_SPHERE_PACKING, "sphere-packing bound", gaussian_bounds.sphere_packing, dash=3),
    _Limit(_RANDOM_CODING, "RCU bound", random_coding_union, dash=9),
    _Limit(_NORMAL, "normal approximation", gaussian_bounds.normal_approximation, dash=8),
)


def references(
    document: Document, block: BlockCode, code_curves: Sequence[Series], work: Work
) -> tuple[list[Series], list[Note]]:
    """Return the chosen reference curves for this block code, and notes on them and on the code's gaps to the limits.

    The gap is measured from the first of the `code_curves` that falls to the error rate at which gaps are taken.
    """
    n = block.length
    k = block.dimension()
    series = []
    notes = []
    if UNCODED.of(document) == "show":
        series.append(_uncoded_series(document, block.code.q, k))
        notes.append(remark("The uncoded curve is the exact error rate on the same channel without coding."))
    wanted = [limit for limit in _LIMITS if limit.option.of(document) == "show"]
    if wanted and (not _limits_apply(document) or n < _SHORTEST_BLOCK):
        text = "The limits are left out: they are for block errors on the Gaussian channel, and $n ≥ 3$."
        return series, [omission(text), *notes]
    x = abscissas(document)
    power = max(_GAP_POWER, -DOWN_TO.of(document))
    for limit in wanted:
        log_rates = cached(_limit_at, limit.compute, n, k, tuple(x), work=work)
        limit_curve = _series(limit.option.key, f"({n}, {k}) {limit.name}", limit.name, x, log_rates, limit.dash)
        series.append(limit_curve)
        notes += _gap_notes(code_curves, limit_curve, limit.name, power)
    if wanted:
        notes.append(_limits_remark(wanted, f"block codes of length {n} and dimension {k}"))
    if _RANDOM_CODING.of(document) == "show":
        notes.append(remark("The random-coding union (RCU) bound is estimated to within 10 %."))
    return series, notes


def has_lower_bound(series: Sequence[Series]) -> bool:
    """Tell whether the sphere-packing bound, the only lower bound, is among these reference curves."""
    return any(each.key == _SPHERE_PACKING.key for each in series)


def _limits_remark(limits: Sequence[_Limit], codes: str) -> Note:
    """Say which `codes` these limits are for, and which of the limits is a lower bound."""
    names = [limit.name for limit in limits]
    is_first_lower = limits[0].option is _SPHERE_PACKING
    if len(limits) == 1:
        role = "a lower bound for all" if is_first_lower else "for"
        return remark(f"The {names[0]} is {role} {codes}.")
    ending = "; the first is a lower bound" if is_first_lower else ""
    return remark(f"The {', the '.join(names[:-1])} and the {names[-1]} are for {codes}{ending}.")


def _series(key: str, name: str, short_name: str, x: Sequence[float], log_rates: Reals, dash: int) -> Series:
    """Return a thin grey line for error rates that are given as natural logarithms.

    `short_name` is written on the curve if there is room, and otherwise a legend shows `name`.
    """
    y = (log_rates / math.log(10)).tolist()
    line = Series(key, plain(name), x, y, "muted", dash, exact=[PowerOfTen(value) for value in y], size=_WIDTH)
    naming = Naming(plain(short_name), dash=dash, size=_WIDTH, is_reference=True)
    return replace(line, family="limits", naming=naming)


def _uncoded_series(document: Document, q: int, message_length: int) -> Series:
    """Return the error rate of one uncoded symbol, or for block errors that of the whole uncoded message."""
    x = abscissas(document)
    log_rates = log_uncoded_symbol_rate(channel_of(document), np.array(x), q)
    name = "uncoded"
    if ERROR.of(document) == "block" and message_length > 1:
        log_rates = log_uncoded_block_rate(log_rates, message_length)
        name = f"uncoded, {message_length} {'bits' if q == 2 else 'symbols'}"
    line = _series("uncoded", name, name, x, log_rates, _UNCODED_DASH)
    return replace(line, ink="text")  # one of many codes may be grey


def _limit_at(compute: _LogRates, n: int, k: int, decibels: tuple[float, ...], work: Work) -> Reals:
    """Compute one limit, from arguments that the cache can hash."""
    return compute(n, k, np.array(decibels), work)


def _gap_notes(code_curves: Sequence[Series], limit_curve: Series, limit_name: str, power: int) -> list[Note]:
    """State the gap at the error rate 10 to this power, if the limit and one of the code's curves both reach it."""
    limit_decibels = gaussian_bounds.crossing(limit_curve.x, limit_curve.y, power)
    if limit_decibels is None:
        return []
    for curve in code_curves:
        code_decibels = gaussian_bounds.crossing(curve.x, curve.y, power)
        if code_decibels is not None:
            gap = code_decibels - limit_decibels
            text = f" the code needs {abs(gap):.2f} dB {'more' if gap > 0 else 'less'} than the {limit_name} ("
            return [Note(rich(f"At $10^{{{power}}}$") + plain(text) + curve.name + plain(")."), "good")]
    return []
