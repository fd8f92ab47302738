"""The paths below a threshold, depth first from their end. Exact metrics to the start leave no dead ends."""

import numpy as np

from trellisgui.computing.arrays import Integers, Reals
from trellisgui.computing.compiling import kernel
from trellisgui.decoding.tables import Tables


@kernel
def best_passing(
    tables: Tables,
    costs: Reals,
    tail_from: int,
    end: int,
    metrics: Reals,
    syndromes: Integers,
    threshold: float,
    allowance: int,
    best: Integers,
) -> tuple[float, float, int]:
    """The metric of the best path that passes the CRC, that of the best one not tried, and the branches visited."""
    steps, fan = len(costs), tables.sources.shape[1]
    state, tried = np.full(steps + 1, end), np.zeros(steps + 1, np.int64)
    spent, syndrome = np.zeros(steps + 1), np.zeros(steps + 1, np.int64)
    found, untried, visited, time = np.inf, np.inf, 0, steps
    while time <= steps and visited < allowance:
        if time == 0 and syndrome[0] == 0:
            found = threshold = spent[0]
            for step in range(steps):
                best[step] = state[step + 1] * fan + tried[step + 1] - 1
        if time == 0 or tried[time] == fan:
            time += 1
            continue
        target, branch, step = state[time], tried[time], time - 1
        tried[time] += 1
        visited += 1
        if step >= tail_from and not tables.is_emptying[target, branch]:
            continue
        source, cost = tables.sources[target, branch], spent[time]
        for j in range(costs.shape[1]):
            cost += costs[step, j, tables.output_words[tables.labels[target, branch], j]]
        if cost + metrics[step, source] >= threshold:
            untried = min(untried, cost + metrics[step, source])
            continue
        syndrome[step] = syndrome[time] ^ syndromes[step, tables.inputs[target, branch]]
        state[step], spent[step], tried[step], time = source, cost, 0, step
    return found, untried, visited
