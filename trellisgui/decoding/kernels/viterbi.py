"""These kernels, which are loops that numba compiles, run the Viterbi algorithm on one received word.

`costs[step, output, symbol]` is the cost of supposing that this symbol was sent there: its negative log-likelihood, up
to a scale and an offset. A path's metric is the sum of its symbols' costs, so the likeliest path has the least metric.
The least metric of a path to the state s at the time t + 1 is

    M(t + 1, s) = min over the branches s′ → s of M(t, s′) + the cost of the branch.

The branch that attains the minimum is the survivor at s. See Forney, "The Viterbi algorithm", Proc. IEEE 61, 1973.

The tables come from `decoding/tables.py`. They are indexed [row, branch], with a row for each state that a step
enters, and `branch` numbers the `fan` branches into that state. A branch's label is the number of its word of output
symbols. A path holds row·fan + branch for each step. From the step `tail_from` on, a path may take only the branches of
a zero tail, which `is_emptying` marks. Paths may start or end in any state only if every step has the same states.
"""

import numpy as np

from trellisgui.algebra.field import Matrix
from trellisgui.computing.arrays import Flag, Integers, Reals
from trellisgui.computing.compiling import inlined, kernel
from trellisgui.decoding.kernels.phases import FIRST_LABEL, FIRST_ROW, LABELS, STATES
from trellisgui.decoding.tables import BranchTables, Ends

ANY_STATE = -1  # in place of a start state, this lets paths start in every state


@inlined
def phase_of(tables: BranchTables, step: int) -> int:
    """Return the step's position in the period of the trellis."""
    period = len(tables.phases)
    return step % period if period > 1 else 0  # an encoder's trellis is spared the slow division


@inlined
def rows_of(tables: BranchTables, step: int) -> tuple[int, int]:
    """Return the row of the zero state that this step enters, and the number of states, whose rows begin there."""
    phase = phase_of(tables, step)
    return tables.phases[phase, FIRST_ROW], tables.phases[phase, STATES]


@inlined
def label_costs(tables: BranchTables, costs: Reals, step: int, by_label: Reals) -> None:
    """Write into `by_label` the cost of each of this step's words of output symbols."""
    output_words = tables.output_words
    phase = phase_of(tables, step)
    first = tables.phases[phase, FIRST_LABEL]
    for label in range(first, first + tables.phases[phase, LABELS]):
        total = 0.0
        for j in range(output_words.shape[1]):
            total += costs[step, j, output_words[label, j]]
        by_label[label] = total


@kernel
def _forward_pass(tables: BranchTables, costs: Reals, tail_from: int, start: int, decisions: Matrix) -> Reals:
    """Return the final metric of each state for paths from `start`, which may be ANY_STATE.

    The number of each survivor is written into `decisions[step, state]`.
    """
    sources = tables.sources
    labels = tables.labels
    is_emptying = tables.is_emptying
    fan = sources.shape[1]
    old = np.full(tables.states, np.inf if start >= 0 else 0.0)
    old[max(start, 0)] = 0
    new = np.empty(tables.states)
    by_label = np.empty(len(tables.output_words))
    for step in range(len(costs)):
        label_costs(tables, costs, step, by_label)
        first, states = rows_of(tables, step)
        if fan == 2 and step < tail_from:  # the usual case gets a loop without a jump that could be mispredicted
            for state in range(states):
                upper = old[sources[first + state, 0]] + by_label[labels[first + state, 0]]
                lower = old[sources[first + state, 1]] + by_label[labels[first + state, 1]]
                new[state] = min(upper, lower)
                decisions[step, state] = lower < upper
        else:
            for state in range(states):
                row = first + state
                least = np.inf
                survivor = 0
                for branch in range(fan):
                    metric = old[sources[row, branch]] + by_label[labels[row, branch]]
                    if metric < least and (step < tail_from or is_emptying[row, branch]):
                        least = metric
                        survivor = branch
                new[state] = least
                decisions[step, state] = survivor
        old, new = new, old
    return old


@kernel
def _trace_back(tables: BranchTables, decisions: Matrix, state: int, path: Integers) -> int:
    """Write the surviving path that ends in `state` into `path`, and return the state in which it starts."""
    fan = tables.sources.shape[1]
    for step in range(len(path) - 1, -1, -1):
        branch = decisions[step, state]
        row = rows_of(tables, step)[0] + state
        path[step] = row * fan + branch
        state = np.int64(tables.sources[row, branch])  # type: ignore[assignment]
    return state


@kernel
def best_path(
    tables: BranchTables, costs: Reals, tail_from: int, ends: Ends, decisions: Matrix, path: Integers, stop: Flag
) -> None:
    """Write the path of least metric that `ends` allows into `path`. `decisions` is working space.

    `ends` says whether a path may start in any state, whether it may end in any, and whether it must be closed, that
    is, tail-biting. A start or end that is not free is the zero state.

    The result is exact for tail-biting too. One pass from all states at once gives, for each state, a lower bound on
    the metric of the closed paths that start and end there. If the best path of that pass is closed, it is the answer.
    Otherwise each start state gets a pass of its own, in the order of their bounds, until no bound is below the best
    closed path so far.

    Another thread can set `stop[0]` to cancel the work. The path is then of no use.
    """
    starts_anywhere, ends_anywhere, is_closed = ends
    bounds = _forward_pass(tables, costs, tail_from, ANY_STATE if starts_anywhere else 0, decisions)
    end = np.argmin(bounds) if ends_anywhere or is_closed else 0
    start = _trace_back(tables, decisions, end, path)  # type: ignore[arg-type]
    if start == end or not is_closed:
        return
    least = np.inf
    while bounds[end] < least and not stop[0]:
        metric = _forward_pass(tables, costs, tail_from, end, decisions)[end]  # type: ignore[arg-type]
        if metric < least:
            least = metric
            _trace_back(tables, decisions, end, path)  # type: ignore[arg-type]
        bounds[end] = np.inf
        end = np.argmin(bounds)


@kernel
def all_metrics(tables: BranchTables, costs: Reals, tail_from: int, start: int, metrics: Reals) -> None:
    """Write M(time, state) for paths from `start` into `metrics`, for every time from 0 to the number of steps."""
    sources = tables.sources
    labels = tables.labels
    fan = sources.shape[1]
    metrics[0] = np.inf if start >= 0 else 0.0
    metrics[0, max(start, 0)] = 0
    by_label = np.empty(len(tables.output_words))
    for step in range(len(costs)):
        label_costs(tables, costs, step, by_label)
        first, states = rows_of(tables, step)
        if fan == 2 and step < tail_from:  # the usual case has its own quick loop, as in `_forward_pass`
            old = metrics[step]
            new = metrics[step + 1]
            for state in range(states):
                upper = old[sources[first + state, 0]] + by_label[labels[first + state, 0]]
                lower = old[sources[first + state, 1]] + by_label[labels[first + state, 1]]
                new[state] = min(upper, lower)
            continue
        for state in range(states):
            row = first + state
            least = np.inf
            for branch in range(fan):
                if step < tail_from or tables.is_emptying[row, branch]:
                    least = min(least, metrics[step, sources[row, branch]] + by_label[labels[row, branch]])
            metrics[step + 1, state] = least
