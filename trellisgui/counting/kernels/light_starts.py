"""Finds the start states that lie on a closed walk of low weight, by Viterbi's recursion from 64 starts at a time.

Each node has one vector of bytes. Lane i holds the least weight of a walk to the node from start i of the group.
"""

import numpy as np
from numpy.typing import NDArray

from trellisgui.computing.arrays import Flag, Integers
from trellisgui.computing.compiling import inlined, kernel
from trellisgui.computing.lanes import BYTE_LANES, relax
from trellisgui.counting.kernels.arguments import Edges
from trellisgui.counting.kernels.indexing import at

HEAVY = 255  # sums stop here, so the limit must lie below


@kernel
def light_starts(edges: Edges, starts: Integers, steps: int, limit: int, stop: Flag) -> Integers:
    """Of the ascending starts, those that are the lowest state of a closed walk of this length within the limit."""
    half = edges.stages[-1] * BYTE_LANES
    least = np.empty(2 * half + BYTE_LANES, np.uint8)  # before a step, after it, and one vector that stays HEAVY
    is_light = np.zeros(len(starts), np.bool_)
    for offset in range(0, len(starts), BYTE_LANES):
        group = starts[offset : offset + BYTE_LANES]
        least[:] = HEAVY
        for lane in range(len(group)):
            least[group[lane] * BYTE_LANES + lane] = 0
        old = 0
        new = half
        for _step in range(steps):
            if stop[0]:
                return starts[:0]
            _advance(edges, group, least, old, new)
            old, new = new, old
        for lane in range(len(group)):
            is_light[offset + lane] = least[old + group[lane] * BYTE_LANES + lane] <= limit
    return starts[is_light]


@inlined
def _advance(edges: Edges, group: Integers, least: NDArray[np.uint8], old: int, new: int) -> None:
    """Extend the walks by one edge, from the vectors that begin at `old` to those at `new`."""
    unreached = len(least) - BYTE_LANES
    allowed = 0  # the lanes whose start is not above the node; the others may not pass it
    for node in range(group[0], edges.stages[-1]):
        target = new + node * BYTE_LANES
        relax(least, target, unreached, unreached, 0)
        best = unreached
        for edge in range(at(edges.first, node), at(edges.first, node + 1)):
            source = old + at(edges.source, edge) * BYTE_LANES
            relax(least, target, best, source, min(at(edges.weight, edge), HEAVY))
            best = target
        while allowed < len(group) and at(group, allowed) <= node:
            allowed += 1
        for lane in range(allowed, len(group)):
            least[np.uint64(target + lane)] = HEAVY
