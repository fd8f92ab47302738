"""This kernel runs the Viterbi algorithm on one window of a stream, for any binary encoder and without rounding.

It differs from the decoder of words in `decoding/kernels/viterbi.py` in two ways that streams need. Either end of the
path can be tied to any one state. And the least metric is subtracted every few steps, so that a stretch of large values
does not swamp the small ones that follow it. `decoding/tables.py` describes the tables and the form of a path.
"""

import numpy as np

from trellisgui.algebra.field import Matrix
from trellisgui.computing.arrays import Flag, Reals, Singles
from trellisgui.computing.compiling import inlined, kernel
from trellisgui.decoding.tables import BranchTables, Indices

_RENORMALISING_STEPS = 4
_CERTAIN = 1e60  # stands for an infinite soft value, and is far above every finite float32


@inlined
def _label_costs(words: Matrix, values: Singles, by_label: Reals) -> None:
    """Write the cost of each word of output bits: the sum of the sizes of the values that it contradicts.

    A NaN is an erasure, since it contradicts neither bit.
    """
    for label in range(len(words)):
        total = 0.0
        for j in range(len(values)):
            against = np.float64(values[j]) * (2.0 * words[label, j] - 1.0)
            total += min(against, _CERTAIN) if against > 0 else 0.0
        by_label[label] = total


@inlined
def _select(tables: BranchTables, is_tail: bool, by_label: Reals, old: Reals, new: Reals, survivors: Matrix) -> None:
    """Add, compare and select for one step."""
    sources = tables.sources
    labels = tables.labels
    fan = sources.shape[1]
    if fan == 2 and not is_tail:  # the usual case gets a loop without a jump that could be mispredicted
        for state in range(len(new)):
            upper = old[sources[state, 0]] + by_label[labels[state, 0]]
            lower = old[sources[state, 1]] + by_label[labels[state, 1]]
            new[state] = min(upper, lower)
            survivors[state] = lower < upper
        return
    for state in range(len(new)):
        best = np.inf
        survivor = 0
        for branch in range(fan):
            metric = old[sources[state, branch]] + by_label[labels[state, branch]]
            if is_tail and not tables.is_emptying[state, branch]:
                metric = np.inf
            survivor = branch if metric < best else survivor
            best = min(best, metric)
        new[state] = best
        survivors[state] = survivor


@inlined
def _subtract_least(metrics: Reals) -> None:
    least = np.inf
    for metric in metrics:
        least = min(least, metric)
    for state in range(len(metrics)):
        metrics[state] -= least


@kernel
def decode_unrounded(
    tables: BranchTables,
    values: Singles,
    start: int,
    end: int,
    tail: int,
    decisions: Matrix,
    path: Indices,
    stop: Flag,
) -> None:
    """Write the likeliest path for the soft `values[step, output]` into `path`. `decisions` is working space.

    The path leads from the state `start` to the state `end`, and a negative number frees that end. Its last `tail`
    steps are a zero tail. Another thread can set `stop[0]` to cancel the work, and the path is then of no use.
    """
    steps = len(values)
    fan = tables.sources.shape[1]
    old = np.full(tables.states, np.inf if start >= 0 else 0.0)
    old[max(start, 0)] = 0
    new = np.empty(tables.states)
    by_label = np.empty(len(tables.output_words))
    for step in range(steps):
        if stop[0]:
            return
        _label_costs(tables.output_words, values[step], by_label)
        _select(tables, step >= steps - tail, by_label, old, new, decisions[step])
        old, new = new, old
        if step % _RENORMALISING_STEPS == 0:
            _subtract_least(old)
    state = end if end >= 0 else int(np.argmin(old))
    for step in range(steps - 1, -1, -1):
        branch = decisions[step, state]
        path[step] = state * fan + branch
        state = np.int64(tables.sources[state, branch])  # type: ignore[assignment]
