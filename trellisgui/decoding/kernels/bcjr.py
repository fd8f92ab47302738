"""The BCJR algorithm, in logarithms throughout so that no soft value can overflow it."""

import math

import numpy as np

from trellisgui.computing.arrays import Reals
from trellisgui.computing.compiling import inlined, kernel
from trellisgui.decoding.kernels.viterbi import label_costs
from trellisgui.decoding.tables import Tables


@inlined
def _log_sum(a: float, b: float) -> float:
    high, low = max(a, b), min(a, b)
    return high + math.log1p(math.exp(low - high)) if low > high - 40 else high


@kernel
def add_likelihoods(tables: Tables, costs: Reals, tail_from: int, start: int, ends_anywhere: bool, sums: Reals) -> None:
    """To sums[step, input, bit], the paths from this state that have that bit there."""
    steps, (states, fan) = len(costs), tables.sources.shape
    forward = np.full((steps + 1, states), -np.inf)
    forward[0, start] = 0
    cost = np.empty(len(tables.output_words))
    for step in range(steps):
        label_costs(tables.output_words, costs, step, cost)
        for state in range(states):
            for branch in range(fan):
                if step < tail_from or tables.is_emptying[state, branch]:
                    arriving = forward[step, tables.sources[state, branch]] - cost[tables.labels[state, branch]]
                    forward[step + 1, state] = _log_sum(forward[step + 1, state], arriving)
    later = np.full(states, 0.0 if ends_anywhere else -np.inf)
    later[start] = 0
    for step in range(steps - 1, -1, -1):
        label_costs(tables.output_words, costs, step, cost)
        earlier = np.full(states, -np.inf)
        for state in range(states):
            for branch in range(fan):
                if step < tail_from or tables.is_emptying[state, branch]:
                    source, rest = tables.sources[state, branch], later[state] - cost[tables.labels[state, branch]]
                    earlier[source] = _log_sum(earlier[source], rest)
                    for i in range(sums.shape[1]):
                        bit = tables.input_words[tables.inputs[state, branch], i]
                        sums[step, i, bit] = _log_sum(sums[step, i, bit], forward[step, source] + rest)
        later = earlier
