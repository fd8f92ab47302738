"""These kernels run the Viterbi algorithm on 32 windows of a stream at once, for an encoder with one binary input.

A window is a run of `kept` steps whose decisions are wanted, with `overlap` further steps on either side. Each window
takes one lane of the processor's vectors of 16-bit integers. A branch costs the sum of the soft values at the
places where it sends a 1, and a label is the number of its word of output bits. The likeliest path has the least sum.

All vectors lie in one array, `cells`, and `computing/lanes.py` addresses them by their offsets in it. In order, it has
zeros, each label's cost, the values of the next few steps, and each state's old and new metric. Unlike the array of the
simulations' decoder, it is small enough to stay in the processor's nearest cache.

The soft values must be rounded for it. Each window is first multiplied by a power of two of its own, so the stream may
have any scale, and small integers stay exact. A window is called coarse if one scale cannot serve all its values, as
where a weak burst follows loud noise. The caller must decode such a window again without rounding.
"""

import math

import numpy as np
from numpy.typing import NDArray

from trellisgui.algebra.field import Matrix
from trellisgui.computing import lanes
from trellisgui.computing.arrays import Integers, Singles, Words
from trellisgui.computing.compiling import inlined, kernel
from trellisgui.decoding.tables import BranchTables, Indices

Shorts = NDArray[np.int16]

LANE_COUNT = 32
RENORMALISING_STEPS = 8
_ZERO = 0  # the offset in `cells` of a vector of zeros
_COSTS = LANE_COUNT  # and that of the first label's cost
_RUN = 64  # values; the rounding is judged in runs of this length
_FEWEST_UNITS = 8  # a run is rounded too coarsely if most of its nonzero values come out smaller than this
_SIZE_BITS = 0x7FFFFFFF  # all the bits of a float32 but its sign
_MOST_GAIN = 1e38  # a larger factor is no float32
_CACHE_LINE_BYTES = 64


@kernel
def _round_window(values: Singles, limit: int, rounded: Shorts) -> bool:
    """Scale and round a window's values to integers of a size up to `limit`, and tell whether that is too coarse."""
    # The bits of floats, without the sign, are ordered as their sizes are. Unlike floats, they are compared in vectors.
    bits = values.view(np.int32)
    largest_bits = np.int32(0)
    for i in range(len(bits)):
        largest_bits = max(largest_bits, np.int32(bits[i] & _SIZE_BITS))
    largest = np.float64(np.int32(largest_bits).view(np.float32))
    if not limit / _MOST_GAIN < largest < np.inf:  # all zero, or too small to scale, or with an infinity or a NaN
        rounded[:] = 0
        return bool(largest != 0)
    gain = np.float32(2.0 ** math.floor(math.log2(limit / largest)))
    for i in range(len(values)):
        rounded[i] = np.int32(np.rint(values[i] * gain))
    faint = np.float32(_FEWEST_UNITS / gain)
    for first in range(0, len(values) - _RUN + 1, _RUN):
        run = values[first:]
        excess = np.int32(0)  # of the faint values over the clear ones
        for i in range(_RUN):
            excess = np.int32(excess + np.int32(run[i] != 0) - 2 * np.int32(abs(run[i]) >= faint))
        if excess > 0:
            return True
    return False


@inlined
def _trace_back(decisions: Indices, states: Indices, overlap: int, paths: Indices) -> None:
    """Follow each lane's survivor back from its last state, and write its kept steps into `paths[lane, step]`.

    The branch b into the state s has the index 2s + b. In a shift register it comes from ⌊s/2⌋ + b·(states/2).
    """
    steps, state_count = decisions.shape
    half = np.uint32(state_count // 2)
    for step in range(steps - 1, overlap - 1, -1):
        survivors = decisions[step]
        is_kept = step < steps - overlap
        for lane in range(LANE_COUNT):
            state = states[lane]
            branch = survivors[state] >> lane & 1
            if is_kept:
                paths[lane, np.uint64(step - overlap)] = 2 * state + branch
            states[lane] = (state >> 1) + branch * half


@inlined
def _label_costs(words: Matrix, cells: Shorts, received: int, base: int) -> None:
    """Write the cost of each label: the received values at the places where it has a 1, less the vector `base`."""
    for label in range(len(words)):
        cost = _COSTS + label * LANE_COUNT
        lanes.subtract(cells, cost, _ZERO, base)
        for j in range(words.shape[1]):
            if words[label, j]:
                lanes.add(cells, cost, cost, received + j * LANE_COUNT)


@inlined
def _select(offsets: Integers, is_symmetric: bool, cells: Shorts, old: int, new: int, decisions: Words) -> None:
    """Add, compare and select for one step. The states 2j and 2j + 1 both come from j and from j + states/2.

    `offsets` has the place in `cells` of each branch's cost, and `decisions[j]` gets the survivors of both states.
    """
    half = len(decisions) * LANE_COUNT
    if is_symmetric:  # the butterfly has only two different costs, so fewer need to be loaded
        for j in range(len(decisions)):
            upper = old + j * LANE_COUNT
            a = offsets[4 * j]
            b = offsets[4 * j + 1]
            decisions[j] = lanes.butterfly(cells, new + 2 * j * LANE_COUNT, upper, upper + half, a, b, b, a, _ZERO)
        return
    for j in range(len(decisions)):
        upper = old + j * LANE_COUNT
        a, b, c, d = offsets[4 * j], offsets[4 * j + 1], offsets[4 * j + 2], offsets[4 * j + 3]
        decisions[j] = lanes.butterfly(cells, new + 2 * j * LANE_COUNT, upper, upper + half, a, b, c, d, _ZERO)


@kernel
def _forward_pass(tables: BranchTables, rounded: Shorts, cells: Shorts, decisions: Indices, best: Indices) -> None:
    """Run the Viterbi algorithm from all states on `rounded[lane, symbol]`, and write each lane's `best` last state.

    `decisions[step, state]` gets one bit for each lane, which names the surviving branch.
    """
    steps, states = decisions.shape
    words = tables.output_words
    n = words.shape[1]
    offsets = _COSTS + tables.labels.ravel().astype(np.int64) * LANE_COUNT
    is_symmetric = True
    for j in range(0, len(offsets), 4):
        is_symmetric &= offsets[j] == offsets[j + 3] and offsets[j + 1] == offsets[j + 2]
    decision_pairs = decisions.view(np.uint64)
    received = _COSTS + len(words) * LANE_COUNT
    old = received + RENORMALISING_STEPS * n * LANE_COUNT
    new = old + states * LANE_COUNT
    cells[:] = 0
    for first in range(0, steps, RENORMALISING_STEPS):
        count = min(RENORMALISING_STEPS, steps - first)
        for symbol in range(count * n):
            for lane in range(LANE_COUNT):
                cells[np.uint64(received + symbol * LANE_COUNT + lane)] = rounded[lane, np.uint64(first * n + symbol)]
        for step in range(count):
            # Subtracting the zero state's metric from all costs now and then keeps the metrics from overflowing.
            _label_costs(words, cells, received + step * n * LANE_COUNT, _ZERO if step else old)
            _select(offsets, is_symmetric, cells, old, new, decision_pairs[first + step])
            old, new = new, old
    for lane in range(LANE_COUNT):
        best[lane] = 0
        for state in range(states):
            if cells[old + state * LANE_COUNT + lane] < cells[old + best[lane] * LANE_COUNT + lane]:
                best[lane] = state


@kernel
def decode_in_lanes(
    tables: BranchTables, values: Singles, overlap: int, limit: int, paths: Indices, is_coarse: NDArray[np.bool_]
) -> None:
    """Write the likeliest path of each window, from any state to any state, into `paths[window, kept step]`.

    `values[step, output]` begins `overlap` steps before the first window's kept steps, and ends as many after the
    last one's. The windows are a multiple of 32, and `limit` is the greatest size of a rounded value.
    `is_coarse[window]` is set where the path is not to be trusted.
    """
    windows, kept = paths.shape
    steps = kept + 2 * overlap
    n = values.shape[1]
    vectors = 1 + len(tables.output_words) + RENORMALISING_STEPS * n + 2 * tables.states
    # One spare vector lets the array begin on a cache line. A vector that straddles two lines takes twice as long.
    cells = np.empty((vectors + 1) * LANE_COUNT, np.int16)
    cells = cells[-np.int64(cells.ctypes.data) % _CACHE_LINE_BYTES // 2 :]
    rounded = np.empty((LANE_COUNT, steps * n), np.int16)
    decisions = np.empty((steps, tables.states), np.uint32)
    last_states = np.empty(LANE_COUNT, np.uint32)
    flat = values.reshape(-1)
    for first in range(0, windows, LANE_COUNT):
        for lane in range(LANE_COUNT):
            start = (first + lane) * kept * n
            is_coarse[first + lane] = _round_window(flat[start : start + steps * n], limit, rounded[lane])
        _forward_pass(tables, rounded, cells, decisions, last_states)
        _trace_back(decisions, last_states, overlap, paths[first:])
