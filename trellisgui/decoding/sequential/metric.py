"""This module turns a received word into the Fano metric, by which a sequential decoder compares paths of any length.

The word arrives as costs, which are the negative log-likelihoods of the symbols at an unknown scale. An erased or
punctured place has only zeros. If P(x) is the probability of the symbol x at a place, given what was received there,
then a path with K message symbols from GF(q) has the metric

    Σ over its places of ln(q·P(x)) − K·ln q.

The right path tends to rise, and wrong ones fall. See Massey, "Variable-length codes and the Fano metric", IEEE Trans.
Inf. Theory 18, 1972.

P(x) needs the scale, which hard symbols lack and soft values seldom have right. So the scale is chosen at which the
channel would be about the worst that sequential decoding can bear: its cutoff rate

    R₀ = −log_q of the mean over the places of (Σ over x of √P(x))² / q

would equal the code's rate. A better channel needs no exact metric, since the search is then short anyway.

The metric of a whole codeword is also the evidence that it was sent. If the word is noise, in which all symbols are
equally likely, then e^metric summed over all codewords has the mean 1. By Markov's inequality, the chance that any
codeword reaches the metric m is then at most e⁻ᵐ. This holds at any scale, so the best one may be taken, as in
Chernoff's bound. A Frame says how the message, its CRC and its zero tail lie on the encoder's steps.
"""

import numpy as np

from trellisgui.algebra.field import Matrix
from trellisgui.codes.frame import Frame
from trellisgui.computing.arrays import Reals
from trellisgui.decoding.received import step_costs

# A scaled cost is cut to this, since the search needs about e^cost nodes to get past a value that is sure but wrong.
_MOST_COST = 8.0
_LEAST_COST = 1e-3  # a scaled cost below this is as good as an erasure
_HIGHEST_RATE = 0.95  # a cutoff rate of 1 would need an infinite scale
_LEAST_KNOWN = 1000.0  # a smaller cost never marks a known bit
_FEWEST_ORDINARY = 10  # the scale is not estimated from fewer values than this, if there are more
_HALVINGS = 24  # of the range of ln(scale), which is at most 1,500 wide
_MOST_PLACES = 4096  # from which the scale is estimated
_EVIDENCE_FACTORS = (1.0, 0.75, 0.55, 0.4, 1.4, 2.0, 4.0)  # multiples of the scale at which the evidence is weighed


def _times(costs: Reals, log_scale: float) -> Reals:
    """Return the costs times e^log_scale, but at most _MOST_COST. In logarithms, no size can overflow."""
    with np.errstate(divide="ignore"):  # a cost of 0 stays 0
        return np.asarray(np.exp(np.minimum(np.log(costs) + log_scale, np.log(_MOST_COST))))


def _log_ratios(scaled: Reals) -> Reals:
    """Return ln(q·P(x)) for each symbol x along the last axis of these scaled costs."""
    return np.asarray(-scaled - np.log(np.exp(-scaled).mean(axis=-1, keepdims=True)))


def _cutoff_rate(scaled: Reals) -> float:
    """Return R₀, in symbols for each place, of the channel that the scaled costs [place, symbol] describe."""
    mean_roots = np.exp(_log_ratios(scaled) / 2).mean(axis=1)
    return float(-np.log((mean_roots**2).mean()) / np.log(scaled.shape[1]))


def _log_scale(costs: Reals, rate: float) -> float:
    """Find by bisection the logarithm of the scale at which the costs [place, symbol] have this cutoff rate."""
    if len(costs) > _MOST_PLACES:  # a sample in the order of size does not depend on which symbols were received
        costs = costs[np.argsort(costs.max(axis=1))[np.linspace(0, len(costs) - 1, _MOST_PLACES, dtype=int)]]
    positive = costs[costs > 0]
    low = np.log(_LEAST_COST) - np.log(positive.max())
    high = np.log(_MOST_COST) - np.log(positive.min())
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        if _cutoff_rate(_times(costs, middle)) < rate:
            low = middle
        else:
            high = middle
    return float(high)


def _least_known_size(sizes: Reals) -> float:
    """Return the size from which values mark known bits, since one outweighs all smaller ones together, or infinity."""
    rising = np.sort(sizes)
    is_jump = (rising[1:] >= _LEAST_KNOWN) & (rising[1:] > np.cumsum(rising)[:-1])
    is_jump[: _FEWEST_ORDINARY - 1] = False
    return float(rising[1:][is_jump].min(initial=np.inf))


def scaled_costs(frame: Frame, costs: Reals) -> Reals:
    """Return the costs [place, symbol] at the scale that suits the search.

    The rate counts only the places that are not erased. A tail lets a short word bear more noise, so half of its steps
    are counted as carrying no message. Huge costs mark known bits, and say nothing about the channel.
    """
    sizes = costs.max(axis=1)
    is_received = sizes > 0
    if not is_received.any():
        return costs
    rate = min(frame.inputs * (frame.steps - frame.tail / 2) / is_received.sum(), _HIGHEST_RATE)
    is_ordinary = is_received & (sizes < _least_known_size(sizes[is_received]))
    return _times(costs, _log_scale(costs[is_ordinary], rate))


def fano_gains(frame: Frame, scaled: Reals) -> Reals:
    """Return what each [step, output, symbol] adds to the metric. A step's message symbols are charged to output 0."""
    gains = _log_ratios(step_costs(frame, scaled))
    gains[: frame.tail_from, 0] -= frame.inputs * np.log(frame.code.q)
    return gains


def evidence(frame: Frame, scaled: Reals, codeword: Matrix) -> float:
    """Return an m such that noise fits some codeword as well as this word fits its own with a chance of at most e⁻ᵐ."""
    places = np.arange(len(codeword))
    fit = max(_log_ratios(factor * scaled)[places, codeword].sum() for factor in _EVIDENCE_FACTORS)
    return float(fit - frame.message_length * np.log(frame.code.q))
