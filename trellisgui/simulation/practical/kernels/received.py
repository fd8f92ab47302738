"""These kernels draw the values that a practical decoder receives when 0 is sent, and turn them into costs.

For a binary code, a value is an integer that is positive if it speaks for 0, and zero for an erasure. The symbol 1
costs that value, and the symbol 0 nothing. Over a larger field, a value is the received symbol or ERASED, and a symbol
costs 1 if it contradicts the value. The likeliest path has the least total cost.
"""

import numpy as np
from numpy.typing import NDArray

from trellisgui.computing import lanes
from trellisgui.computing.arrays import Integers, Reals
from trellisgui.computing.compiling import inlined, kernel
from trellisgui.simulation.kernels.vector_viterbi import LANE_COUNT, UNDECIDED, Shorts

ERASED = -1


@inlined
def _uniform_from(key: int, index: int) -> float:
    """Return the number at this index of a random sequence in [0, 1), by the generator SplitMix64 with this key."""
    mixed = np.uint64(key) + np.uint64(index) * np.uint64(0x9E3779B97F4A7C15)
    mixed = (mixed ^ (mixed >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    mixed ^= mixed >> np.uint64(31)
    return float(mixed >> np.uint64(11)) / 2**53


@kernel
def quantise(
    bits: NDArray[np.uint16],
    key: int,
    table: Shorts,
    lowest: Shorts,
    values: Shorts,
    cumulative: Reals,
    received: Shorts,
) -> None:
    """Fill `received`, whose length is a multiple of 32, by inverting the distribution function at uniform numbers.

    `bits` holds the leading 16 bits of each number, and the four tables are a `Quantiser` of `plain_counting.py`. In
    the few cases that need further bits, these depend only on `key` and the index. So every quantiser sees the same
    noise, although each needs further bits at other places.
    """
    for i in range(len(received)):
        received[i] = table[bits[i]]
    for first in range(0, len(received), LANE_COUNT):
        undecided = lanes.equal(received, first, UNDECIDED)  # one bit for each of 32 values
        while undecided:
            i = first + lanes.popcount((undecided & -undecided) - 1)  # the lowest bit that is set
            undecided &= undecided - 1
            uniform = (bits[i] + _uniform_from(key, i)) / 2**16
            index = np.int64(lowest[bits[i]])
            while index < len(cumulative) and cumulative[index] <= uniform:
                index += 1
            received[i] = values[index]


@inlined
def write_costs(word: Shorts, places: Integers, costs: Reals) -> None:
    """Write `costs[place, symbol]` for a received word, whose values belong to the `places` that are not punctured."""
    q = costs.shape[1]
    for i in range(len(places)):
        for symbol in range(q):
            if q == 2:
                costs[places[i], symbol] = symbol * word[i]
            else:
                costs[places[i], symbol] = word[i] != ERASED and word[i] != symbol
