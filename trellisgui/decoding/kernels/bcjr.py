"""These compiled kernels run the BCJR algorithm, which gives the posterior probability of each input bit.

`costs[step, output, symbol]` is a symbol's negative log-likelihood, and a branch costs the sum over its symbols. Give
the branch the likelihood γ = exp(−its cost). Let α(t, s) be the total likelihood of the paths from the start to the
state s at the time t, and β(t, s) that of the paths from there to the end. The paths through a branch s → s′ at the
step t then have the total likelihood α(t, s)·γ·β(t + 1, s′), where

    α(t + 1, s′) = Σ over the branches s → s′ of α(t, s)·γ,
    β(t, s) = Σ over the branches s → s′ of γ·β(t + 1, s′).

All likelihoods are held as logarithms, so that their products neither underflow nor overflow.

See Bahl, Cocke, Jelinek and Raviv, "Optimal decoding of linear codes for minimizing symbol error rate", IEEE Trans.
Inf. Theory 20, 1974.

The tables are those of an encoder, from `decoding/tables.py`. They are indexed [state, branch], where `branch` numbers
the `fan` = 2ᵏ branches into that state. A branch's label is the number of its word of output bits. `is_emptying` marks
the branches of a zero tail, which alone are allowed from the step `tail_from` on.
"""

import math

import numpy as np

from trellisgui.computing.arrays import Reals
from trellisgui.computing.compiling import inlined, kernel
from trellisgui.decoding.kernels.viterbi import label_costs
from trellisgui.decoding.tables import BranchTables

_NEGLIGIBLE_LOG_RATIO = 40  # a term that is e⁴⁰ times smaller than another is below the rounding error of their sum


@inlined
def _log_sum(a: float, b: float) -> float:
    """Return ln(eᵃ + eᵇ)."""
    high = max(a, b)
    low = min(a, b)
    if low > high - _NEGLIGIBLE_LOG_RATIO:
        return high + math.log1p(math.exp(low - high))
    return high


@kernel
def _log_alphas(tables: BranchTables, costs: Reals, tail_from: int, start: int) -> Reals:
    """Return ln α as an array [time, state], for the paths that begin in `start`."""
    states, fan = tables.sources.shape
    alpha = np.full((len(costs) + 1, states), -np.inf)
    alpha[0, start] = 0
    by_label = np.empty(len(tables.output_words))
    for step in range(len(costs)):
        label_costs(tables, costs, step, by_label)
        for state in range(states):
            for branch in range(fan):
                if step < tail_from or tables.is_emptying[state, branch]:
                    arriving = alpha[step, tables.sources[state, branch]] - by_label[tables.labels[state, branch]]
                    alpha[step + 1, state] = _log_sum(alpha[step + 1, state], arriving)
    return alpha


@kernel
def add_likelihoods(
    tables: BranchTables, costs: Reals, tail_from: int, start: int, ends_anywhere: bool, sums: Reals
) -> None:
    """Add to `sums[step, input, bit]` the likelihood of the paths that have this bit at this step and input.

    The sums are logarithms. The paths begin in `start`, and end there too unless `ends_anywhere` is true. From the step
    `tail_from` on, they take only the branches of a zero tail.
    """
    states, fan = tables.sources.shape
    alpha = _log_alphas(tables, costs, tail_from, start)
    beta = np.full(states, 0.0 if ends_anywhere else -np.inf)
    beta[start] = 0
    by_label = np.empty(len(tables.output_words))
    for step in range(len(costs) - 1, -1, -1):
        label_costs(tables, costs, step, by_label)
        earlier_beta = np.full(states, -np.inf)
        for state in range(states):
            for branch in range(fan):
                if step < tail_from or tables.is_emptying[state, branch]:
                    source = tables.sources[state, branch]
                    onward = beta[state] - by_label[tables.labels[state, branch]]  # ln(γβ)
                    earlier_beta[source] = _log_sum(earlier_beta[source], onward)
                    for i in range(sums.shape[1]):
                        bit = tables.input_words[tables.inputs[state, branch], i]
                        sums[step, i, bit] = _log_sum(sums[step, i, bit], alpha[step, source] + onward)
        beta = earlier_beta
