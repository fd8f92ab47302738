"""These kernels draw a random path of positive weight w, with a probability proportional to xʷ, where 0 < x < 1.

A simulation that samples the terms of the union bound (see `simulation/union.py`) draws its codewords in this way. A
forward pass sums xʷ over the paths to each state. The path is then drawn backwards, and each branch is chosen in
proportion to the sum over the paths that lead through it. Paths of weight 0 are summed apart from the others, since
subtracting them afterwards would lose all precision when x is small.

`gains[phase, label]` is x to the power of a branch's weight, where the phase is the step's position in the puncturing
period.

The tables come from `decoding/tables.py`. They are indexed [row, branch], with a row for each state that a step
enters, and `branch` numbers the `fan` branches into that state. A branch's label is the number of its word of output
symbols. A path holds row·fan + branch for each step.
"""

import numpy as np
from numpy.random import Generator

from trellisgui.computing.arrays import Integers, Reals
from trellisgui.computing.compiling import kernel
from trellisgui.decoding.kernels.viterbi import ANY_STATE, rows_of
from trellisgui.decoding.tables import BranchTables

WEIGHTLESS, WEIGHTED = range(2)  # the last index of `sums`: the paths of weight 0, and those of positive weight


@kernel
def path_sums(tables: BranchTables, gains: Reals, start: int, sums: Reals) -> None:
    """Write into `sums[time, state, WEIGHTLESS or WEIGHTED]` the sum of xʷ over the paths from `start` to that state.

    `start` may be ANY_STATE, which lets paths start in every state. Each sum is Σ gain·(the source state's sum) over
    the branches into the state. A weightless path becomes a weighted one at its first branch whose gain is below 1.
    """
    fan = tables.sources.shape[1]
    sums[0] = 0
    for state in range(tables.states):
        sums[0, state, WEIGHTLESS] = start in (ANY_STATE, state)
    for step in range(len(sums) - 1):
        gain_by_label = gains[step % len(gains)]
        first, states = rows_of(tables, step)
        for state in range(states):
            row = first + state
            weightless = weighted = 0.0
            for branch in range(fan):
                source = tables.sources[row, branch]
                gain = gain_by_label[tables.labels[row, branch]]
                weighted += gain * sums[step, source, WEIGHTED]
                if gain == 1:  # the branch has no weight
                    weightless += sums[step, source, WEIGHTLESS]
                else:
                    weighted += gain * sums[step, source, WEIGHTLESS]
            sums[step + 1, state, WEIGHTLESS] = weightless
            sums[step + 1, state, WEIGHTED] = weighted


@kernel
def draw_path(tables: BranchTables, gains: Reals, sums: Reals, state: int, path: Integers, random: Generator) -> None:
    """Draw a path of positive weight that ends in `state`, and write it into `path`. `sums` comes from `path_sums`."""
    fan = tables.sources.shape[1]
    has_weight = False  # whether the later part of the path, which is already drawn, has any weight
    cumulative = np.empty(fan)
    for step in range(len(path) - 1, -1, -1):
        gain_by_label = gains[step % len(gains)]
        row = rows_of(tables, step)[0] + state
        total = 0.0
        for branch in range(fan):
            source = tables.sources[row, branch]
            gain = gain_by_label[tables.labels[row, branch]]
            # The earlier part may be weightless only if the path gets its weight from this branch or a later one.
            weightless = sums[step, source, WEIGHTLESS] if has_weight or gain < 1 else 0.0
            total += gain * (sums[step, source, WEIGHTED] + weightless)
            cumulative[branch] = total
        pick = random.random() * total
        branch = 0
        while branch < fan - 1 and cumulative[branch] <= pick:
            branch += 1
        has_weight = has_weight or gain_by_label[tables.labels[row, branch]] < 1
        path[step] = row * fan + branch
        state = np.int64(tables.sources[row, branch])  # type: ignore[assignment]
