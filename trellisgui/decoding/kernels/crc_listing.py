"""The likeliest path that passes a CRC. All the paths below a threshold are tried, and it rises until one passes.

They are listed depth first from their end. Exact metrics back to the start leave no dead ends.
"""

from typing import NamedTuple

import numpy as np

from trellisgui.computing.arrays import Flag, Integers, Reals
from trellisgui.computing.compiling import kernel
from trellisgui.decoding.kernels.viterbi import all_metrics, label_costs
from trellisgui.decoding.tables import Check, Tables

MOST_LISTED = 2 * 10**8  # branches, after which the search gives up


class Listed(NamedTuple):
    found: float  # the metric of the best path that passes; infinite if none did
    untried: float  # a lower bound for the paths that were not tried
    visited: int  # branches


@kernel
def _list_paths(
    tables: Tables,
    check: Check,
    costs: Reals,
    end: int,
    metrics: Reals,
    threshold: float,
    allowance: int,
    best: Integers,
) -> Listed:
    """`costs` is by step and label. A path must start in the state where it ends."""
    steps, fan = len(costs), tables.sources.shape[1]
    state, tried = np.full(steps + 1, end), np.zeros(steps + 1, np.int64)
    spent, syndrome = np.zeros(steps + 1), np.zeros(steps + 1, np.int64)
    found, untried, visited, time = np.inf, np.inf, 0, steps
    while time <= steps and visited < allowance:
        if time == 0 and syndrome[0] == 0 and state[0] == end:
            found = threshold = spent[0]
            for step in range(steps):
                best[step] = state[step + 1] * fan + tried[step + 1] - 1
        if time == 0 or tried[time] == fan:
            time += 1
            continue
        target, branch, step = state[time], tried[time], time - 1
        tried[time] += 1
        visited += 1
        if step >= check.tail_from and not tables.is_emptying[target, branch]:
            continue
        source, cost = tables.sources[target, branch], spent[time] + costs[step, tables.labels[target, branch]]
        if cost + metrics[step, source] >= threshold:
            untried = min(untried, cost + metrics[step, source])
            continue
        syndrome[step] = syndrome[time] ^ check.syndromes[step, tables.inputs[target, branch]]
        state[step], spent[step], tried[step], time = source, cost, 0, step
    return Listed(found, untried, visited)


@kernel
def best_passing(
    tables: Tables, check: Check, costs: Reals, is_closed: bool, ceiling: float, path: Integers, stop: Flag
) -> float:
    """The metric of the path that it writes. Infinite if none below the ceiling passes; NaN if it gave up.

    A tail-biting end first shares the metrics from all starts, and gets its own once that has cost as much.
    """
    steps, states = len(costs), len(tables.sources)
    by_label = np.empty((steps, len(tables.output_words)))
    for step in range(steps):
        label_costs(tables.output_words, costs, step, by_label[step])
    shared, own = np.empty((steps + 1, states)), np.empty((steps + 1 if is_closed else 0, states))
    all_metrics(tables, costs, check.tail_from, -1 if is_closed else 0, shared)
    lightest = shared[-1, : states if is_closed else 1].copy()  # of the paths not yet tried, by their end
    needs_own, a_pass = np.zeros(states, np.bool_), steps * tables.sources.size // 4
    rise = np.abs(costs).sum() / max(1, np.count_nonzero(costs)) / 3 + 1e-300
    rise *= 3 if ceiling < np.inf else 1  # it cannot overshoot far then, and each round repeats the passes
    threshold, best, allowance = lightest.min(), np.inf, MOST_LISTED
    while best == np.inf and lightest.min() < ceiling:
        threshold = min(ceiling, max(threshold + rise, lightest.min() + 1e-9 * abs(lightest.min())))
        for end in np.argsort(lightest, kind="mergesort"):
            if lightest[end] >= min(best, threshold):
                break
            if not needs_own[end]:
                most = a_pass if is_closed else allowance
                listed = _list_paths(tables, check, by_label, end, shared, min(best, threshold), most, path)
                best, needs_own[end] = min(best, listed.found), is_closed and listed.visited >= most
            if needs_own[end]:
                all_metrics(tables, costs, check.tail_from, end, own)
                listed = _list_paths(tables, check, by_label, end, own, min(best, threshold), allowance, path)
            best, lightest[end], allowance = min(best, listed.found), listed.untried, allowance - listed.visited
            if allowance <= 0 or stop[0]:
                return np.nan
        if threshold >= ceiling:
            break
    return best
