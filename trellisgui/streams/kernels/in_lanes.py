"""These kernels run the Viterbi algorithm on 32 windows of a stream at once, for an encoder with one binary input.

A window is a run of `kept` steps whose decisions are wanted, with `overlap` further steps on either side. Each window
takes one lane of the processor's vectors of 16-bit integers. The forward pass is that of the simulations (see
`simulation/kernels/vector_viterbi.py`, which also describes the array `cells`), with every tie settled the same way.

The soft values must be rounded for it. Each window is first multiplied by a power of two of its own, so the stream may
have any scale, and small integers stay exact. A window is called coarse if one scale cannot serve all its values, as
where a weak burst follows loud noise. The caller must decode such a window again without rounding.
"""

import math

import numpy as np
from numpy.typing import NDArray

from trellisgui.computing.arrays import Integers, Singles
from trellisgui.computing.compiling import inlined, kernel
from trellisgui.decoding.kernels.viterbi import ANY_STATE
from trellisgui.decoding.tables import BlockTables, Indices
from trellisgui.simulation.kernels.vector_viterbi import LANE_COUNT, Shorts, forward_pass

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
def _trace_back(decisions: Indices, states: Indices, overlap: int, paths: Integers) -> None:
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


@kernel
def decode_in_lanes(
    block: BlockTables, values: Singles, overlap: int, limit: int, paths: Integers, is_coarse: NDArray[np.bool_]
) -> None:
    """Write the likeliest path of each window, from any state to any state, into `paths[window, kept step]`.

    `values[step, output]` begins `overlap` steps before the first window's kept steps, and ends as many after the
    last one's. The windows are a multiple of 32. `block.places` must list every output of every step of one window,
    and `limit` is the greatest size of a rounded value. `is_coarse[window]` is set where the path is not to be trusted.
    """
    windows, kept = paths.shape
    steps = kept + 2 * overlap
    states = block.tables.states
    symbols = len(block.places)
    # One spare vector lets the array begin on a cache line. The vectors that settle ties stay zero.
    cells = np.zeros((symbols + steps + len(block.tables.output_words) + 2 * states + 1) * LANE_COUNT, np.int16)
    cells = cells[-np.int64(cells.ctypes.data) % _CACHE_LINE_BYTES // 2 :]
    rounded = np.empty((LANE_COUNT, symbols), np.int16)
    decisions = np.empty((steps, states), np.uint32)
    metrics = np.empty((states, LANE_COUNT), np.int64)
    last_states = np.empty(LANE_COUNT, np.uint32)
    flat = values.reshape(-1)
    for first in range(0, windows, LANE_COUNT):
        for lane in range(LANE_COUNT):
            start = (first + lane) * kept * values.shape[1]
            is_coarse[first + lane] = _round_window(flat[start : start + symbols], limit, rounded[lane])
        for symbol in range(symbols):
            for lane in range(LANE_COUNT):
                cells[np.uint64(symbol * LANE_COUNT + lane)] = rounded[lane, symbol]
        forward_pass(block, ANY_STATE, cells, decisions, metrics)
        for lane in range(LANE_COUNT):
            best = 0
            for state in range(states):
                if metrics[state, lane] < metrics[best, lane]:
                    best = state
            last_states[lane] = best
        _trace_back(decisions, last_states, overlap, paths[first:])
