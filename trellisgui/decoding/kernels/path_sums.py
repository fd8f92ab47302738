"""This kernel, a loop that numba compiles, adds up the likelihoods of all paths through a trellis.

It is the forward pass of the BCJR algorithm. `misfit_evidence.py` uses it to find how likely a received word is under a
code as a whole. `costs[step, output, symbol]` and the tables are those of `viterbi.py`. A path whose costs add up to
the metric M has the likelihood exp(−M), up to a factor that all paths share.
"""

import numpy as np

from trellisgui.computing.arrays import Reals
from trellisgui.computing.compiling import kernel
from trellisgui.decoding.kernels.phases import FIRST_LABEL, LABELS
from trellisgui.decoding.kernels.viterbi import label_costs, phase_of, rows_of
from trellisgui.decoding.tables import BranchTables


@kernel
def log_path_sum(tables: BranchTables, costs: Reals, tail_from: int, start: int, end: int) -> float:
    """Return ln Σ exp(−M) over the paths from the state `start` to the state `end`. A negative state stands for any.

    From the step `tail_from` on, a path may take only the branches of a zero tail.
    """
    old = np.full(tables.states, 1.0 if start < 0 else 0.0)
    old[max(start, 0)] = 1
    new = np.zeros(tables.states)
    by_label = np.zeros(len(tables.output_words))
    logarithm = 0.0
    for step in range(len(costs)):
        label_costs(tables, costs, step, by_label)
        first, states = rows_of(tables, step)
        phase = tables.phases[phase_of(tables, step)]
        for label in range(phase[FIRST_LABEL], phase[FIRST_LABEL] + phase[LABELS]):
            by_label[label] = np.exp(-by_label[label])
        total = 0.0
        for state in range(states):
            row = first + state
            arriving = 0.0
            for branch in range(tables.sources.shape[1]):
                if step < tail_from or tables.is_emptying[row, branch]:
                    arriving += old[tables.sources[row, branch]] * by_label[tables.labels[row, branch]]
            new[state] = arriving
            total += arriving
        if total == 0:
            return -np.inf
        for state in range(states):  # the sums are scaled to 1 at every step, so that they do not underflow
            old[state] = new[state] / total
        logarithm += np.log(total)
    return logarithm if end < 0 else logarithm + np.log(old[end])
