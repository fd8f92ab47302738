"""This module measures how well a received word fits a code, without knowing how noisy the channel was.

The model has one unknown, a scale s ≥ 0. At each place the received symbol is wrong with odds that fall as exp(−s·c),
where c is the size of the soft value, or 1 for a hard symbol. That covers every symmetric channel with hard decisions,
and Gaussian noise of any variance with soft values in any unit. The scale 0 is pure noise. Against pure noise, a
codeword whose metric is M (the sum of c over the places where it differs from the word) has the log-likelihood ratio

    G(s) − s·M,   with the gain G(s) = Σ ln(q / (1 + (q − 1)·exp(−s·c))) over all places.

A code's likelihood P(y | code, s) is the mean over its codewords. The evidence for a change a of weight wₐ is

    E = wₐ·Σₛ πₛ·P(y | changed code, s) / maxₛ P(y | given code, s),

where π is a fixed prior on a grid of scales. The numerators of all changes add up to at most a probability distribution
of y. So if a random message was sent in the given code, at whatever scale, the sum of all E has a mean of at most 1,
and by Markov's inequality some E exceeds 1/α with a probability of at most α. For soft values the maximum also runs
over the model that ignores their sizes, so that a few confident errors prove nothing. Logarithms here are natural.
"""

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from trellisgui.codes.frame import Frame
from trellisgui.computing.arrays import Integers, Reals
from trellisgui.computing.work import Work
from trellisgui.decoding.tables import decisions_for
from trellisgui.decoding.trellises import DecodingTrellis

# The scales are in units of the median size. The last stands for a word without errors, and has half of the prior.
SCALES = np.append(np.geomspace(0.25, 32, 22), 1000)
_LOG_PRIOR = np.log(np.append(np.full(len(SCALES) - 1, 0.5 / (len(SCALES) - 1)), 0.5))

_LARGEST_SIZE = 8  # in medians; Gaussian values stay below it, and the infinite ones of known bits are cut to it
_SCALE_RANGE = (0.02, 40.0)  # the maximum over s is sought here, and at 0
_GRID_POINTS = 7  # in each round of that search
_GRID_ROUNDS = 4  # each narrows the range to a third, so the scale is found to within 3 %
_MOST_BRANCHES = 3e6  # a sum over tail-biting paths takes every start state only if it then visits no more than this
_ANY = -1  # in place of a state


def normalised(costs: Reals) -> Reals:
    """Return a word's costs [place, symbol] in units of their median size, with the very large ones cut down."""
    sizes = costs[costs > 0]
    if not len(sizes):
        return costs
    median = float(np.partition(sizes, len(sizes) // 2)[len(sizes) // 2])
    return np.asarray(np.minimum(costs, _LARGEST_SIZE * median) / median)


class Sizes:
    """This holds the sizes c of a word's places, from which the gain G(s) follows. An erasure has the size 0."""

    def __init__(self, costs: Reals) -> None:
        self.q = costs.shape[1]
        self.sizes = np.maximum(costs[:, 0], costs[:, 1])  # only one symbol costs less than the size
        self.known = int(np.count_nonzero(self.sizes))  # the places that are not erased
        self.is_hard = int(np.count_nonzero(self.sizes == 1)) == self.known

    def gain(self, scales: Reals) -> Reals:
        """Return G(s) for each of these scales."""
        if self.is_hard:
            return np.asarray(self.known * (math.log(self.q) - np.log1p((self.q - 1) * np.exp(-scales))))
        # Single precision is several times as fast, so long as no exponential comes near to underflow.
        exponents = np.maximum(np.multiply.outer(-scales, self.sizes, dtype=np.float32), -50)
        return np.asarray(len(self.sizes) * math.log(2) - np.log(1 + np.exp(exponents)).sum(axis=-1, dtype=float))

    @cached_property
    def gains(self) -> Reals:
        """This is G(s) for each of the SCALES."""
        return self.gain(SCALES)

    def best_ratio(self, metric: float) -> float:
        """Return the log-likelihood ratio of a codeword of this metric, at the best of the SCALES."""
        return float((self.gains - SCALES * metric).max())

    def mean_ratio(self, metric: float) -> float:
        """Return the log-likelihood ratio of a codeword of this metric, averaged over the prior on the SCALES."""
        return float(np.logaddexp.reduce(self.gains + _LOG_PRIOR - SCALES * metric))


def log_words(frame: Frame) -> float:
    """Return the logarithm of the number of paths that the frame's termination allows."""
    free_symbols = frame.tail_from * frame.inputs
    if frame.has_free_start:
        free_symbols += sum(frame.code.row_degrees)
    return free_symbols * math.log(frame.code.q)


class Fit(NamedTuple):
    """A Fit is a word that has been laid on a trellis, with its likeliest path. No CRC is taken into account."""

    frame: Frame
    trellis: DecodingTrellis
    costs: Reals  # [step of the trellis, place on the branch, symbol]
    start: int  # the state in which the likeliest path starts
    path_costs: Reals  # what each symbol of that path costs, as [step of the trellis, place on the branch]
    path: Integers

    @property
    def metric(self) -> float:
        return float(self.path_costs.sum())

    @property
    def errors(self) -> int:
        """Return the number of places at which the likeliest codeword contradicts the word."""
        return int(np.count_nonzero(self.path_costs))

    def log_sum(self, costs: Reals, has_all_starts: bool = True) -> float:
        """Return ln Σ exp(−M) over the frame's paths, for these costs in place of the Fit's own.

        Of tail-biting paths, only those through `start` are taken unless `has_all_starts`.
        """
        from trellisgui.decoding.kernels.path_sums import log_path_sum

        tables = self.trellis.tables
        tail_from = self.frame.tail_from * self.trellis.period
        starts_anywhere, ends_anywhere, is_closed = self.trellis.ends(self.frame.termination)
        if not is_closed:
            return log_path_sum(tables, costs, tail_from, _ANY if starts_anywhere else 0, _ANY if ends_anywhere else 0)
        starts = range(tables.states) if has_all_starts else [self.start]
        return float(np.logaddexp.reduce([log_path_sum(tables, costs, tail_from, state, state) for state in starts]))

    @property
    def can_take_all_starts(self) -> bool:
        """Tell whether a sum over all start states is quick enough."""
        return self.frame.starts == 1 or self.frame.starts * self.frame.steps * self.trellis.branches <= _MOST_BRANCHES


def fitted(frame: Frame, trellis: DecodingTrellis, costs: Reals, work: Work) -> Fit:
    """Run the Viterbi algorithm on the costs [step of the trellis, place on the branch, symbol], and return the Fit."""
    from trellisgui.decoding.kernels.viterbi import best_path

    tables = trellis.tables
    path = np.zeros(len(costs), np.int64)
    ends = trellis.ends(frame.termination)
    best_path(tables, costs, frame.tail_from * trellis.period, ends, decisions_for(tables, len(path)), path, work.stop)
    work.check()
    symbols = tables.output_words[tables.labels.ravel()[path]]
    path_costs = costs.reshape(symbols.size, -1)[np.arange(symbols.size), symbols.ravel()].reshape(symbols.shape)
    return Fit(frame, trellis, costs, int(tables.sources.ravel()[path[0]]), path_costs, path)


def greatest_ratio(fit: Fit, log_sum: Callable[[Reals], float]) -> float:
    """Return the maximum over s of G(s) + log_sum(s·costs), for the Fit's costs and also for their signs alone."""
    models = [fit.costs]
    if not Sizes(fit.costs.reshape(-1, fit.frame.code.q)).is_hard:
        models.append((fit.costs > 0).astype(float))
    greatest = -math.inf
    for costs in models:
        sizes = Sizes(costs.reshape(-1, fit.frame.code.q))
        low, high = _SCALE_RANGE
        for _ in range(_GRID_ROUNDS):
            scales = np.geomspace(low, high, _GRID_POINTS)
            ratios = sizes.gain(scales) + [log_sum(scale * costs) for scale in scales]
            best = int(ratios.argmax())
            greatest = max(greatest, float(ratios[best]))
            low, high = scales[max(best - 1, 0)], scales[min(best + 1, _GRID_POINTS - 1)]
    return greatest


def ratio_of_given_code(fit: Fit) -> float:
    """Return the logarithm of the denominator of E, against pure noise, or an upper bound on it."""
    from trellisgui.decoding.kernels.path_sums import log_path_sum

    def log_sum(costs: Reals) -> float:
        if fit.can_take_all_starts:
            return fit.log_sum(costs)
        return log_path_sum(fit.trellis.tables, costs, len(costs), _ANY, _ANY)  # these paths include the closed ones

    return max(0.0, greatest_ratio(fit, log_sum) - log_words(fit.frame))


def ratio_of_changed_code(fit: Fit, sizes: Sizes) -> float:
    """Return a lower bound on the logarithm of the numerator of E, against pure noise and without the weight.

    It takes only the scale that suits the likeliest codeword best.
    """
    best = int((sizes.gains - SCALES * fit.metric + _LOG_PRIOR).argmax())
    log_sum = fit.log_sum(SCALES[best] * fit.costs, has_all_starts=False)
    return float(sizes.gains[best] + _LOG_PRIOR[best]) + log_sum - log_words(fit.frame)
