"""Finds the start states that lie on a closed walk of low weight, 64 of them at a time."""

import numpy as np
from numpy.typing import NDArray

from trellisgui.computing.arrays import Integers
from trellisgui.computing.compiling import kernel
from trellisgui.computing.lanes import BYTE_LANES, relax
from trellisgui.counting.kernels.walks import Edges

HEAVY = 255  # sums stop here, so the limit must lie below


@kernel
def light_starts(edges: Edges, starts: Integers, steps: int, limit: int, stop: NDArray[np.uint8]) -> Integers:
    """Of the ascending starts, those that are the lowest state of a closed walk of this length within the limit."""
    stages, first, source, weight, _ = edges
    size = stages[-1] * BYTE_LANES
    least, kept = np.empty(2 * size + BYTE_LANES, np.uint8), np.zeros(len(starts), np.bool_)
    for offset in range(0, len(starts), BYTE_LANES):
        group, old, new, none = starts[offset : offset + BYTE_LANES], 0, size, 2 * size
        least[:] = HEAVY
        for lane in range(len(group)):
            least[group[lane] * BYTE_LANES + lane] = 0
        for _step in range(steps):
            if stop[0]:
                return starts[:0]
            allowed = 0  # the lanes whose start is not above the node
            for node in range(np.uint64(group[0]), np.uint64(stages[-1])):
                to, held = new + np.int64(node) * BYTE_LANES, none
                relax(least, to, none, none, 0)
                for edge in range(np.uint64(first[node]), np.uint64(first[node + np.uint64(1)])):
                    relax(least, to, held, old + source[edge] * BYTE_LANES, min(weight[edge], HEAVY))
                    held = to
                while allowed < len(group) and group[allowed] <= np.int64(node):
                    allowed += 1
                for lane in range(allowed, len(group)):
                    least[np.uint64(to + lane)] = HEAVY
            old, new = new, old
        for lane in range(len(group)):
            kept[offset + lane] = least[old + group[lane] * BYTE_LANES + lane] <= limit
    return starts[kept]
