"""Column distances of a trellis with too many states to visit: how deep the paths of each weight reach."""

import numpy as np

from trellisgui.computing.arrays import Flag
from trellisgui.computing.compiling import kernel
from trellisgui.counting.kernels.packed import PackedTrellis, branch_weights, with_input, zero_input_branch


@kernel
def deepest(trellis: PackedTrellis, limit: int, sections: int, stop: Flag) -> int:
    """The most sections, up to so many, that a path with a nonzero first input covers within the weight."""
    state, weight = np.zeros(sections + 1, np.uint64), np.zeros(sections + 1, np.int64)
    tried, time, most = np.ones(sections + 1, np.int64), 0, 0
    while time >= 0 and most < sections and not stop[0]:
        if tried[time] == len(trellis.by_input):
            time -= 1
            continue
        branch = with_input(trellis, zero_input_branch(trellis, state[time]), tried[time])
        tried[time] += 1
        total = weight[time] + branch_weights(branch, trellis.packing)[0]
        if total <= limit:
            time += 1
            state[time], weight[time], tried[time], most = branch.target, total, 0, max(most, time)
    return most
