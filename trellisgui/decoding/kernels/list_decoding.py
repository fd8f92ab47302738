"""These kernels find the likeliest path that passes a CRC, which is maximum-likelihood decoding of the whole code.

All paths whose metric is below a threshold are listed and checked, and the threshold is raised until one passes. The
listing runs depth first, backwards from a path's end. A forward Viterbi pass has given the least metric M(t, s) from
the start to each state. So a partial path back to (t, s) can be completed below the threshold exactly if its own cost
plus M(t, s) is below it, and no time is lost on dead ends.

`costs[step, output, symbol]` is a symbol's negative log-likelihood, up to a scale and an offset, and a path's metric is
the sum of its symbols' costs. A CRC is linear, so each step's input adds a known syndrome, by XOR, to its remainder. A
path passes if its syndromes add up to zero.

The tables come from `decoding/tables.py`. They are indexed [row, branch], with a row for each state that a step
enters, and `branch` numbers the `fan` branches into that state. A branch's label is the number of its word of output
symbols. A path holds row·fan + branch for each step. From the step `crc.tail_from` on, a path may take only the
branches of a zero tail, which `is_emptying` marks.
"""

from typing import NamedTuple

import numpy as np

from trellisgui.computing.arrays import Flag, Integers, Reals
from trellisgui.computing.compiling import kernel
from trellisgui.decoding.kernels.viterbi import ANY_STATE, all_metrics, label_costs, rows_of
from trellisgui.decoding.tables import BranchTables, CrcTables

MOST_LISTED = 2 * 10**8  # the search gives up after visiting about this many branches

_BRANCHES_PER_VISIT = 4  # a Viterbi pass handles about this many branches in the time that the listing visits one
_ROUNDING_MARGIN = 1e-9  # relative to a metric; it allows for adding the same costs in another order


class ListingResult(NamedTuple):
    """This is the outcome of listing the paths that end in one state and lie below one threshold."""

    best_metric: float  # of the best path that passes the CRC, or infinity if none did
    least_untried: float  # a lower bound on the metrics of the paths that were not listed
    visited: int  # the number of branches that were visited


@kernel
def _list_paths(
    tables: BranchTables,
    crc: CrcTables,
    by_label: Reals,
    end: int,
    metrics: Reals,
    threshold: float,
    allowance: int,
    best_path: Integers,
) -> ListingResult:
    """List the paths from `end` to `end` below the threshold, and write the best that passes into `best_path`.

    `by_label[step, label]` is the cost of a branch, and `metrics[time, state]` is M or a lower bound on it. The listing
    stops early once it has visited `allowance` branches. Here `end` is the state in which the paths start and end.
    After an early stop, the result covers only the paths that were reached, and its `least_untried` is no bound.
    """
    steps = len(by_label)
    fan = tables.sources.shape[1]
    # These four arrays are the stack of the depth-first search. Each is indexed by time.
    state = np.full(steps + 1, end)
    tried = np.zeros(steps + 1, np.int64)  # how many branches into the state have been tried
    spent = np.zeros(steps + 1)  # the cost from this time to the end
    syndrome = np.zeros(steps + 1, np.int64)  # of the inputs from this time to the end
    best_metric = least_untried = np.inf
    visited = 0
    time = steps
    while time <= steps and visited < allowance:
        if time == 0 and syndrome[0] == 0 and state[0] == end:
            best_metric = threshold = spent[0]  # from now on, only better paths are of interest
            for step in range(steps):
                best_path[step] = (rows_of(tables, step)[0] + state[step + 1]) * fan + tried[step + 1] - 1
        if time == 0 or tried[time] == fan:  # nothing is left to try here, so backtrack
            time += 1
            continue
        step = time - 1
        row = rows_of(tables, step)[0] + state[time]
        branch = tried[time]
        tried[time] += 1
        visited += 1
        if step >= crc.tail_from and not tables.is_emptying[row, branch]:
            continue
        source = tables.sources[row, branch]
        cost = spent[time] + by_label[step, tables.labels[row, branch]]
        if cost + metrics[step, source] >= threshold:
            least_untried = min(least_untried, cost + metrics[step, source])
            continue
        syndrome[step] = syndrome[time] ^ crc.syndromes[step, tables.inputs[row, branch]]
        state[step] = source
        spent[step] = cost
        tried[step] = 0
        time = step
    return ListingResult(best_metric, least_untried, visited)


@kernel
def _threshold_rise(costs: Reals, ceiling: float) -> float:
    """Return the least rise of the threshold in a round: a third of the mean size of a nonzero cost, and never zero.

    A finite `ceiling`, above which the threshold never goes, keeps it from overshooting far. The rise is then three
    times as large, which saves rounds.
    """
    rise = np.abs(costs).sum() / max(1, np.count_nonzero(costs)) / 3 + 1e-300  # positive even if every cost is 0
    if ceiling < np.inf:
        rise *= 3
    return rise  # type: ignore[no-any-return]


@kernel
def best_passing(
    tables: BranchTables, crc: CrcTables, costs: Reals, is_closed: bool, ceiling: float, path: Integers, stop: Flag
) -> float:
    """Write the best path that passes the CRC into `path`, and return its metric.

    Only metrics below `ceiling` are considered. The result is infinite if no such path passes, and NaN if the search
    gave up or was stopped. Paths are tail-biting if `is_closed`, and otherwise run from the zero state to itself.

    For tail-biting, all end states at first share the metrics of one pass from all start states. Those are only lower
    bounds, so the listing can meet dead ends. When the listing for one end state has taken as long as a Viterbi pass
    would, that state gets a pass of its own, whose metrics are exact. Another thread can set `stop[0]` to cancel the
    search.
    """
    steps = len(costs)
    states = tables.states
    by_label = np.empty((steps, len(tables.output_words)))
    for step in range(steps):
        label_costs(tables, costs, step, by_label[step])
    shared_metrics = np.empty((steps + 1, states))
    own_metrics = np.empty((steps + 1 if is_closed else 0, states))
    all_metrics(tables, costs, crc.tail_from, ANY_STATE if is_closed else 0, shared_metrics)
    untried = shared_metrics[-1, : states if is_closed else 1].copy()  # by end state, a bound on the unlisted paths
    needs_own_pass = np.zeros(states, np.bool_)
    visits_per_pass = steps * tables.sources.size // _BRANCHES_PER_VISIT
    rise = _threshold_rise(costs, ceiling)
    threshold = untried.min()
    best = np.inf
    allowance = MOST_LISTED
    while best == np.inf and untried.min() < ceiling:
        threshold = min(ceiling, max(threshold + rise, untried.min() + _ROUNDING_MARGIN * abs(untried.min())))
        for end in np.argsort(untried, kind="mergesort"):
            if untried[end] >= min(best, threshold):
                break
            if not needs_own_pass[end]:
                visits = visits_per_pass if is_closed else allowance
                listing = _list_paths(tables, crc, by_label, end, shared_metrics, min(best, threshold), visits, path)
                best = min(best, listing.best_metric)
                needs_own_pass[end] = is_closed and listing.visited >= visits
            if needs_own_pass[end]:
                all_metrics(tables, costs, crc.tail_from, end, own_metrics)
                listing = _list_paths(tables, crc, by_label, end, own_metrics, min(best, threshold), allowance, path)
            best = min(best, listing.best_metric)
            untried[end] = listing.least_untried
            allowance -= listing.visited
            if allowance <= 0 or stop[0]:
                return np.nan
        if threshold >= ceiling:
            break
    return best
