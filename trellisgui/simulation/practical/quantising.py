"""This module gives the distribution of the integers that a practical decoder receives when 0 is sent.

On the Gaussian channel, 0 is sent as +1, and a uniform quantiser with a threshold at zero numbers its levels by the odd
integers …, −3, −1, 1, 3, …. These are proportional to the middles of the levels, and serve as the decoder's metrics.

With b soft bits there are 2ᵇ levels, and their step maximises the cutoff rate R₀ = 1 − log₂(1 + Z). Here
Z = Σ √(P(y | 0)·P(y | 1)), summed over the levels y, is the Bhattacharyya parameter of the quantised channel.
"""

import math

import numpy as np

from trellisgui.computing.arrays import Integers, Reals
from trellisgui.simulation.experiment import Experiment
from trellisgui.simulation.plain_counting import Quantiser, quantiser_of
from trellisgui.simulation.practical.kernels.received import ERASED

# Without soft bits the values are still rounded, but so finely that it costs under 0.002 dB.
_FINE_LEVELS_PER_DEVIATION = 16
_CLIPPING_DEVIATIONS = 5.5  # the outermost threshold lies at most this many standard deviations beyond ±1
# The best step is sought on a grid, which is then narrowed round its best point. Each round gains a factor of 10.
_GRID_POINTS = 21
_GRID_ROUNDS = 4


def _cumulative(levels: int, step: float, deviation: float) -> Reals:
    """Return the probability that a sent +1 is received below each threshold of a quantiser."""
    thresholds = step * np.arange(1 - levels // 2, levels // 2)
    return np.array([math.erfc((1 - threshold) / deviation / math.sqrt(2)) / 2 for threshold in thresholds])


def _bhattacharyya_parameter(levels: int, step: float, deviation: float) -> float:
    """Return Z for a quantiser. By symmetry, the levels' probabilities for a sent 1 are those for 0 in reverse."""
    chances = np.diff(_cumulative(levels, step, deviation), prepend=0, append=1).clip(min=0)
    return float(np.sqrt(chances * chances[::-1]).sum())


def best_step(levels: int, deviation: float) -> float:
    """Return the step that gives a uniform quantiser the greatest cutoff rate, in noise of this standard deviation."""
    low = 0.0
    high = (1 + _CLIPPING_DEVIATIONS * deviation) / (levels // 2)
    for _ in range(_GRID_ROUNDS):
        steps = np.linspace(low, high, _GRID_POINTS)
        best = int(np.argmin([_bhattacharyya_parameter(levels, step, deviation) for step in steps]))
        low = steps[max(best - 1, 0)]
        high = steps[min(best + 1, _GRID_POINTS - 1)]
    return float(low + high) / 2


def _gaussian_values(soft_bits: int | None, deviation: float) -> tuple[Integers, Reals]:
    """Return the quantiser's levels, and P(received ≤ level) for each but the last."""
    if soft_bits:
        levels = 2**soft_bits
        step = best_step(levels, deviation)
    else:
        step = deviation / _FINE_LEVELS_PER_DEVIATION
        levels = 2 * math.ceil((1 + _CLIPPING_DEVIATIONS * deviation) / step)
    return np.arange(1 - levels, levels, 2), _cumulative(levels, step, deviation)


def practical_quantiser(experiment: Experiment) -> Quantiser:
    """Return the tables that turn random bits into received values, whose meaning `kernels/received.py` gives."""
    _, level = experiment.noise  # the standard deviation, or the probability of an error or an erasure
    q = experiment.block.q
    if experiment.channel.name == "awgn":
        return quantiser_of(*_gaussian_values(experiment.decoder.soft_bits, level))
    if experiment.channel.name == "erasure":
        values = [0, 1] if q == 2 else [ERASED, 0]
        return quantiser_of(np.array(values), np.array([level]))
    if q == 2:
        return quantiser_of(np.array([-1, 1]), np.array([level]))
    return quantiser_of(np.arange(q), 1 - level + level * np.arange(q - 1) / (q - 1))
