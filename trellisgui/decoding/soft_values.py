"""This module deals with soft values that could mislead the decoder: those that lack a sign, and huge ones.

A soft value is the log-likelihood ratio ln P(0)/P(1), so its sign is the likelier bit and its size the confidence. The
decoder works on `costs[place, bit]`, which is that size for the less likely bit and 0 for the other. A path's metric is
the sum of its costs. A doubt is a sentence that the user will get as a warning.
"""

import numpy as np

from trellisgui.computing.arrays import Reals

_FEWEST_TO_JUDGE = 5  # fewer values than this are often all positive by chance
_FEWEST_FOR_LEVELS = 8  # fewer values than this often form two clusters by chance
# Two clusters are clear if their means are more than this many standard deviations apart. Splitting one Gaussian
# cluster in half gives 2.7, and splitting a uniform one gives 3.5.
_CLEAR_LEVELS = 4.5
_LEAST_SHARE = 0.2  # each of two clusters must hold more than this share of the values
_NEAR_ZERO = 0.2  # the lower cluster lies at zero if the size of its mean is below this share of the higher mean

_CERTAIN = 1e30  # the least size that stands for infinity, so that differences of metrics stay numbers
_LARGEST = 1e280  # sums of such sizes, and of a billion times them, do not overflow
_HUGE = 1e9  # no demodulator is this confident; such a value marks a bit that is known
_GAP = 1e6  # a cost is a jump if it is this many times the sum of all smaller ones
_SURE = 1000.0  # a lowered cost stays above this, so it is still a certainty: exp(−1000) is zero in floating point


def doubts_about_levels(values: Reals) -> list[str]:
    """Return a doubt if the values seem to be levels such as 0 and 255, and not signed log-likelihood ratios.

    That is so if none is negative, or if they form two clear clusters of which the lower lies at zero. Very few values,
    or values that are all equal, raise no doubt.
    """
    if (values == -np.inf).any():
        return []
    values = values[np.isfinite(values)]
    if len(values) < _FEWEST_TO_JUDGE or values.min() == values.max():
        return []
    if values.min() >= 0:
        low, high, finding = values.min(), values.max(), "No soft value is negative"
    elif levels := _levels_from_zero(values):
        low, high, finding = *levels, "Hardly any soft value is clearly negative"
    else:
        return []
    return [
        f"{finding}, so they all favour the bit 0. A soft value is ln P(0)/P(1). If low values mean 0 and high "
        f"ones 1, subtract each from the middle of the two levels, which is about {low / 2 + high / 2:.3g}. "
        f"The commands do that with --levels {low:.3g}:{high:.3g}."
    ]


def _levels_from_zero(values: Reals) -> tuple[float, float] | None:
    """Return the means of two clear clusters if the lower lies at zero, as bits 0 and 1 with added noise do."""
    if len(values) < _FEWEST_FOR_LEVELS or np.abs(values).max() > _HUGE:
        return None
    is_high = values > np.quantile(values, [0.1, 0.9]).mean()  # a split midway, which a few outliers cannot move
    if not _LEAST_SHARE < is_high.mean() < 1 - _LEAST_SHARE:
        return None
    low, high = float(values[~is_high].mean()), float(values[is_high].mean())
    deviation = np.std(values - np.where(is_high, high, low))
    return (low, high) if abs(low) < _NEAR_ZERO * high and high - low > _CLEAR_LEVELS * deviation else None


def made_finite(values: Reals) -> Reals:
    """Return the values with 0 for an erasure (NaN), and with a size above all others in place of infinity.

    Finite sizes are capped at _LARGEST.
    """
    finite = np.clip(np.where(np.isfinite(values), values, 0), -_LARGEST, _LARGEST)
    is_infinite = np.isinf(values)
    if is_infinite.any():
        certain = max(_CERTAIN, _HUGE * float(np.abs(finite).max()))
        finite[is_infinite] = np.copysign(certain, values[is_infinite])
    return finite


def huge_sizes(costs: Reals) -> list[float]:
    """Return, in rising order, each size at which the costs jump far above the sum of all smaller ones.

    Such a size must be at least _HUGE, and some positive cost must be smaller, since a word may be given at any scale.
    But the size that stands for infinity counts even if it is the only one.
    """
    if costs.max(initial=0) < _HUGE:
        return []
    sizes = np.sort(costs[costs > 0])
    if sizes[0] == sizes[-1] == _CERTAIN:
        return [_CERTAIN]
    smaller = np.concatenate([[0], np.cumsum(sizes)[:-1]])
    is_jump = (sizes >= _HUGE) & (smaller > 0) & (sizes / _GAP > smaller)
    return list(sizes[is_jump].tolist())


def with_huge_costs_lowered(costs: Reals) -> Reals:
    """Scale each group of huge costs down to a moderate multiple of the sum of all smaller costs.

    A group runs from one of the `huge_sizes` to the next. If every codeword contradicts some huge value, then every
    path metric is huge, and adding an ordinary value to it changes nothing in floating point. After this scaling the
    huge values still decide first, and the ordinary ones choose among the codewords that remain.
    """
    lowered = costs.copy()
    jumps = huge_sizes(costs)
    for least, next_jump in zip(jumps, [*jumps[1:], np.inf], strict=True):
        is_in_group = (costs >= least) & (costs < next_jump)
        # Equal sizes need only outweigh the rest. Unequal ones get a wide margin, so that their differences usually
        # outweigh it too.
        margin = 4 if costs[is_in_group].max() == least else _GAP
        target = margin * (float(lowered[costs < least].sum()) + _SURE)
        lowered[is_in_group] = costs[is_in_group] * min(1.0, target / least)
    return lowered
