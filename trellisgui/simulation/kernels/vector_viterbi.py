"""These kernels count decoding errors in 32 blocks at once, for an encoder with one binary input.

A vector is 32 integers of 16 bits, which the processor adds or compares in one operation (see `computing/lanes.py`).
Each position in a vector is a lane, and each lane runs the Viterbi algorithm on a block of its own. The bit 0 is sent
as +1, and the received values are scaled and rounded to integers. A branch costs the sum of the received values at the
places where it has a 1, and a path's metric is the sum of its branches' costs. The likeliest path has the least metric.

Every block is the zero word, so a fixed rule for ties would favour or harm it. Each step and lane therefore has a
random bit, its coin, that settles ties. The effect is that of sending a random codeword.

All vectors lie in one array, `cells`, and are addressed by their offsets in it. In order, it holds a vector for each
received symbol, for each step's coins, for each label's branch cost, and for each state's old and new metric. (A label
is the number of a branch's word of output bits, and `cells` has nothing to do with the encoder's registers.) An
operation such as `lanes.add(cells, a, b, c)` writes into the vector at the offset a the sum of those at b and c.
"""

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from trellisgui.computing import lanes
from trellisgui.computing.arrays import Integers, Reals
from trellisgui.computing.compiling import inlined, kernel
from trellisgui.decoding.kernels.viterbi import ANY_STATE
from trellisgui.decoding.tables import BlockTables, Indices
from trellisgui.simulation.kernels.trials import WEIGHT, WRONG_SYMBOLS

Shorts = NDArray[np.int16]

LANE_COUNT = 32
UNREACHED = 16_000  # the metric of a state that no path reaches; those of reached states differ by under half of it
RENORMALISING_STEPS = 8  # the zero state's metric is subtracted from all metrics this often, so that none overflows
UNDECIDED = -(2**15)  # marks the entries of the quantiser's table for which 16 random bits do not decide the value
_CACHE_LINE_BYTES = 64


@kernel
def _draw_received(
    bits: NDArray[np.uint16],
    table: Shorts,
    lowest: Shorts,
    values: Shorts,
    cumulative: Reals,
    received: Shorts,
    random: Generator,
) -> None:
    """Fill `received` with random values, each looked up from 16 random bits.

    The bits are the leading ones of a uniform number from 0 to 1, at which the distribution function is inverted.
    `table[bits]` is the value, or UNDECIDED if it depends on further bits. Those are then drawn, so that even the
    rarest values have their exact probabilities. `values` lists the possible values in increasing order,
    `cumulative[i]` is P(received ≤ values[i]), and `lowest[bits]` is the least such i that the bits allow.
    """
    for i in range(len(received)):
        received[i] = table[bits[i]]
    for first in range(0, len(received), LANE_COUNT):
        undecided = lanes.equal(received, first, UNDECIDED)  # one bit for each lane
        while undecided:
            i = first + lanes.popcount((undecided & -undecided) - 1)  # the lane of the lowest bit that is set
            undecided &= undecided - 1
            index = np.int64(lowest[bits[i]])
            uniform = (bits[i] + random.random()) / 2**16
            while index < len(cumulative) and cumulative[index] <= uniform:
                index += 1
            received[i] = values[index]


# The parts of this loop stay in one function, because nearly all of a simulation's time is spent in it.
@kernel
def _forward_pass(block: BlockTables, start: int, cells: Shorts, decisions: Indices, metrics: Integers) -> None:  # noqa: C901
    """Run the Viterbi algorithm from `start`, which may be ANY_STATE, and write the final `metrics[state, lane]`.

    `decisions[step, state]` gets one bit for each lane, which names the surviving branch.
    """
    steps, states = decisions.shape
    words = block.tables.output_words
    n = words.shape[1]
    label_offsets = block.tables.labels.ravel().astype(np.int64) * LANE_COUNT
    decision_pairs = decisions.view(np.uint64)  # [step, j]: the decisions of the states 2j and 2j + 1 together
    # These four are offsets into `cells`.
    coins = len(block.places) * LANE_COUNT
    costs = coins + steps * LANE_COUNT
    old = costs + len(words) * LANE_COUNT
    new = old + states * LANE_COUNT
    cells[old:new] = UNREACHED if start >= 0 else 0
    cells[old + max(start, 0) * LANE_COUNT :][:LANE_COUNT] = 0
    subtracted = np.zeros(LANE_COUNT, np.int64)  # what renormalising has taken from each lane's metrics
    symbol = 0  # the next received symbol; `block.places` gives its position step·n + output
    for step in range(steps):
        # Clear each label's cost, by subtracting a vector from itself. Then add the step's received values.
        for label in range(len(words)):
            lanes.subtract(cells, costs + label * LANE_COUNT, old, old)
        while symbol < len(block.places) and block.places[symbol] < (step + 1) * n:
            for label in range(len(words)):
                if words[label, block.places[symbol] - step * n]:
                    lanes.add(cells, costs + label * LANE_COUNT, costs + label * LANE_COUNT, symbol * LANE_COUNT)
            symbol += 1
        # Renormalise by subtracting the zero state's metric from every branch cost. That lowers all new metrics
        # equally, and there are usually fewer costs than states.
        if step % RENORMALISING_STEPS == 0:
            for lane in range(LANE_COUNT):
                subtracted[lane] += cells[old + lane]
            for label in range(len(words)):
                lanes.subtract(cells, costs + label * LANE_COUNT, costs + label * LANE_COUNT, old)
        # Add, compare and select. A shift register's states 2j and 2j + 1 both come from j and from j + states/2.
        # `butterfly` takes the offsets of the new pair, the two old metrics, the four branch costs and the coins.
        for pair in range(states // 2):
            both_decisions = lanes.butterfly(
                cells,
                new + 2 * pair * LANE_COUNT,
                old + pair * LANE_COUNT,
                old + (pair + states // 2) * LANE_COUNT,
                costs + label_offsets[4 * pair],
                costs + label_offsets[4 * pair + 1],
                costs + label_offsets[4 * pair + 2],
                costs + label_offsets[4 * pair + 3],
                coins + step * LANE_COUNT,
            )
            decision_pairs[step, pair] = both_decisions
        old, new = new, old
    for state in range(states):
        for lane in range(LANE_COUNT):
            metrics[state, lane] = cells[old + state * LANE_COUNT + lane] + subtracted[lane]


@kernel
def _trace_back(block: BlockTables, decisions: Indices, last_states: Integers, wanted: int, outcomes: Integers) -> None:
    """Trace back the lanes whose bits are set in `wanted`, each from its last state, and write their outcomes.

    The column WEIGHT gets 1 if the path is not the zero path, and WRONG_SYMBOLS the number of ones in its message.

    Each state's surviving branch is one bit of `decisions[step, state]` for each lane. The branch 0 into the zero state
    is the loop from that state to itself. A lane is skipped while its path stays in the zero state, as paths mostly do
    when errors are rare.
    """
    sources = block.tables.sources
    inputs = block.tables.inputs
    state = last_states.copy()
    away = 0  # one bit for each lane whose path is not in the zero state
    for lane in range(LANE_COUNT):
        if wanted >> lane & 1:
            outcomes[lane, WEIGHT] = state[lane] != 0
            outcomes[lane, WRONG_SYMBOLS] = 0
            away |= (state[lane] != 0) << lane
    for step in range(len(decisions) - 1, -1, -1):
        moving = away | (decisions[step, 0] & wanted)  # also those that enter the zero state from another
        away = 0
        while moving:
            lane = lanes.popcount((moving & -moving) - 1)  # the lowest bit that is set
            moving &= moving - 1
            branch = decisions[step, state[lane]] >> lane & 1
            outcomes[lane, WEIGHT] = 1
            if step < block.message_steps[0]:
                outcomes[lane, WRONG_SYMBOLS] += inputs[state[lane], branch]
            state[lane] = sources[state[lane], branch]
            away |= (state[lane] != 0) << lane


@inlined
def _keep_best_ends(
    metrics: Integers, first: int, stop: int, tie_breakers: Integers, best_keys: Integers, last_states: Integers
) -> int:
    """Update each lane's best last state with the states from `first` to before `stop`.

    A state's key is its metric, with a random order of the states to break ties. That order comes from an XOR with the
    lane's random number in `tie_breakers`. Return one bit for each lane that has found a lower key.
    """
    improved = 0
    for end in range(first, stop):
        for lane in range(LANE_COUNT):
            key = metrics[end, lane] * len(metrics) + (end ^ tie_breakers[lane])
            if key < best_keys[lane]:
                best_keys[lane] = key
                last_states[lane] = end
                improved |= 1 << lane
    return improved


@kernel
def count_errors_in_lanes(
    block: BlockTables,
    bits: NDArray[np.uint16],
    table: Shorts,
    lowest: Shorts,
    values: Shorts,
    cumulative: Reals,
    decisions: Indices,
    outcomes: Integers,
    random: Generator,
) -> None:
    """Send and decode 32 noisy blocks for each row of random `bits`.

    A row holds 16 bits for each received symbol of each lane, and then 32 bits for each step's coins. `outcomes` has a
    row for each trial, which must start as zeros. A wrongly decoded block gets 1 in the column WEIGHT, and its number
    of wrong message bits in WRONG_SYMBOLS. The four arrays from `table` on are those of `_draw_received`. A tail-biting
    block takes one pass for each start state.
    """
    steps, states = decisions.shape
    symbols = len(block.places) * LANE_COUNT
    starts_anywhere, ends_anywhere, is_closed = block.ends
    # One spare vector lets the array begin on a cache line. A vector that straddles two lines takes twice as long.
    cells = np.zeros(symbols + (steps + len(block.tables.output_words) + 2 * states + 1) * LANE_COUNT, np.int16)
    bytes_to_skip = -np.int64(cells.ctypes.data) % _CACHE_LINE_BYTES
    cells = cells[bytes_to_skip // 2 :]
    metrics = np.zeros((states, LANE_COUNT), np.int64)
    last_states = np.zeros(LANE_COUNT, np.int64)
    best_keys = np.zeros(LANE_COUNT, np.int64)
    tie_breakers = np.zeros(LANE_COUNT, np.int64)
    for group in range(len(bits)):
        _draw_received(bits[group], table, lowest, values, cumulative, cells[:symbols], random)
        for step in range(steps):
            coins = bits[group, symbols + 2 * step] | bits[group, symbols + 2 * step + 1] << 16
            lanes.spread_bits(cells, symbols + step * LANE_COUNT, coins)
        for lane in range(LANE_COUNT):
            best_keys[lane] = 2**62  # above every real key
            tie_breakers[lane] = int(random.random() * states)
        for start in range(states if is_closed else 1):
            _forward_pass(block, ANY_STATE if starts_anywhere and not is_closed else start, cells, decisions, metrics)
            stop = states if ends_anywhere else start + 1
            improved = _keep_best_ends(metrics, start, stop, tie_breakers, best_keys, last_states)
            if improved:
                _trace_back(block, decisions, last_states, improved, outcomes[group * LANE_COUNT :])
