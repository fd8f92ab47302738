"""The Viterbi algorithm for one word. A branch is named by its flat index, target·fan + number."""

import numpy as np

from trellisgui.algebra.field import Matrix
from trellisgui.computing.arrays import Flag, Integers, Reals
from trellisgui.computing.compiling import inlined, kernel
from trellisgui.decoding.tables import Tables

Ends = tuple[bool, bool, bool]  # any start; any end; the end is the start


@inlined
def label_costs(output_words: Matrix, costs: Reals, step: int, found: Reals) -> None:
    for label in range(len(output_words)):
        total = 0.0
        for j in range(output_words.shape[1]):
            total += costs[step, j, output_words[label, j]]
        found[label] = total


@kernel
def _pass(tables: Tables, costs: Reals, tail_from: int, start: int, decisions: Matrix) -> Reals:
    """The last metrics of the paths from one state, or with start = −1 from any."""
    sources, labels, is_emptying = tables.sources, tables.labels, tables.is_emptying
    states, fan = sources.shape
    old, new = np.full(states, np.inf if start >= 0 else 0.0), np.empty(states)
    old[max(start, 0)] = 0
    cost = np.empty(len(tables.output_words))
    for step in range(len(costs)):
        label_costs(tables.output_words, costs, step, cost)
        if fan == 2 and step < tail_from:  # the usual case, without a jump that could be mispredicted
            for state in range(states):
                upper = old[sources[state, 0]] + cost[labels[state, 0]]
                lower = old[sources[state, 1]] + cost[labels[state, 1]]
                new[state] = min(upper, lower)
                decisions[step, state] = lower < upper
        else:
            for state in range(states):
                least, survivor = np.inf, 0
                for branch in range(fan):
                    metric = old[sources[state, branch]] + cost[labels[state, branch]]
                    if metric < least and (step < tail_from or is_emptying[state, branch]):
                        least, survivor = metric, branch
                new[state] = least
                decisions[step, state] = survivor
        old, new = new, old
    return old


@kernel
def _trace_back(tables: Tables, decisions: Matrix, state: int, path: Integers) -> int:
    """Returns the state in which the path starts."""
    fan = tables.sources.shape[1]
    for step in range(len(path) - 1, -1, -1):
        branch = decisions[step, state]
        path[step] = state * fan + branch
        state = np.int64(tables.sources[state, branch])  # type: ignore[assignment]
    return state


@kernel
def best_path(
    tables: Tables, costs: Reals, tail_from: int, ends: Ends, decisions: Matrix, path: Integers, stop: Flag
) -> None:
    """Exact for tail-biting too: a pass from all states bounds each, and those that could win get their own."""
    starts_anywhere, ends_anywhere, is_closed = ends
    bounds = _pass(tables, costs, tail_from, -1 if starts_anywhere else 0, decisions)
    end = np.argmin(bounds) if ends_anywhere or is_closed else 0
    if _trace_back(tables, decisions, end, path) == end or not is_closed:  # type: ignore[arg-type]
        return
    least = np.inf
    while bounds[end] < least and not stop[0]:
        metric = _pass(tables, costs, tail_from, end, decisions)[end]  # type: ignore[arg-type]
        if metric < least:
            least = metric
            _trace_back(tables, decisions, end, path)  # type: ignore[arg-type]
        bounds[end] = np.inf
        end = np.argmin(bounds)


@kernel
def all_metrics(tables: Tables, costs: Reals, tail_from: int, start: int, metrics: Reals) -> None:
    """[time, state]: the least cost of a path there from one state, or with start = −1 from any."""
    states, fan = tables.sources.shape
    metrics[0] = np.inf if start >= 0 else 0.0
    metrics[0, max(start, 0)] = 0
    cost = np.empty(len(tables.output_words))
    for step in range(len(costs)):
        label_costs(tables.output_words, costs, step, cost)
        if fan == 2 and step < tail_from:  # as in `_pass`
            old, new, sources, labels = metrics[step], metrics[step + 1], tables.sources, tables.labels
            for state in range(states):
                upper = old[sources[state, 0]] + cost[labels[state, 0]]
                new[state] = min(upper, old[sources[state, 1]] + cost[labels[state, 1]])
            continue
        for state in range(states):
            least = np.inf
            for branch in range(fan):
                if step < tail_from or tables.is_emptying[state, branch]:
                    least = min(
                        least, metrics[step, tables.sources[state, branch]] + cost[tables.labels[state, branch]]
                    )
            metrics[step + 1, state] = least
