"""These kernels run a practical decoder on 32 blocks at once, for an encoder with one binary input.

Each block has a lane of 16 bits in every vector (see `vectors.py`), and the right path is the zero path (see
`practical/counting.py`). A branch costs the sum of the received values at the places where it has a 1.

A traceback after every step would cost far more than the forward pass, so it is made in leaps. The states 2j and 2j + 1
of a shift register both come from j and j + states/2, so a decision is the bit that has just left the register. A
state's history holds the last 16 decisions of its survivor. So history·states + state holds the last bits that entered
the register, and shifting that number right by i gives the survivor's state i steps earlier. The run is cut into spans
of 16 steps, and the histories are saved at the end of each span. A traceback leaps from span to span, and stops as soon
as it has merged with the previous traceback in every lane.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from trellisgui.computing import lanes
from trellisgui.computing.arrays import Flag, Integers
from trellisgui.computing.compiling import inlined, kernel
from trellisgui.decoding.kernels.viterbi import ANY_STATE
from trellisgui.decoding.tables import BlockTables
from trellisgui.simulation.kernels.trials import WEIGHT, WRONG_SYMBOLS
from trellisgui.simulation.kernels.vector_viterbi import LANE_COUNT, UNREACHED, Shorts
from trellisgui.simulation.practical.kernels.schedule import Schedule
from trellisgui.simulation.practical.kernels.vectors import STATE_CELLS, exchange, find_best

SPAN = 16  # steps, one for each bit of a history
MOST_STATES = 2**15  # a state's number must fit a signed lane


class Workspace(NamedTuple):
    """A Workspace holds the arrays of the decoder, and the tables that it reads at each step.

    `cells` holds a vector for each received symbol, for each step's random bits, and for each label's branch cost. Then
    come the old states, the new states, and one vector for the states from which a traceback starts.
    """

    cells: Shorts
    ties: int  # this and the next three are the indices in `cells` at which those parts begin
    costs: int
    states: int
    origins: int
    memory: int  # the number of bits in a state
    first_symbols: Integers  # [step]: the first received symbol of the step, and then the number of symbols
    label_offsets: NDArray[np.uint32]  # [2·state + decision]: the index in `cells` of the branch's cost
    inputs: NDArray[np.uint32]  # [decision·states + state]: the branch's input
    histories: Shorts  # [span, state·32 + lane], at the end of the span
    trails: Integers  # [span, lane]: history·states + state at the end of the span, on the last traceback's path
    wrong_bits: Integers  # [lane]: the wrong message bits so far
    first_states: Integers  # [lane]: the decided state before the block's first step
    metrics: Integers  # [lane]: the final metric of a tail-biting pass


@inlined
def _advance(block: BlockTables, space: Workspace, step: int, old: int, new: int) -> None:
    """Compute the states at `new` from those at `old`, for this step of the block.

    The zero state's old metric is subtracted from every branch cost, so that no metric overflows.
    """
    cells = space.cells
    words = block.tables.output_words
    for label in range(len(words)):
        cost = space.costs + label * LANE_COUNT
        lanes.subtract(cells, cost, old, old)
        lanes.subtract(cells, cost, cost, old)
        for symbol in range(space.first_symbols[step], space.first_symbols[step + 1]):
            if words[label, block.places[symbol] - step * words.shape[1]]:
                lanes.add(cells, cost, cost, symbol * LANE_COUNT)
    offsets = space.label_offsets
    pairs = block.tables.states // 2
    for pair in range(pairs):
        exchange(
            cells,
            new + 2 * pair * STATE_CELLS,
            old + pair * STATE_CELLS,
            old + (pair + pairs) * STATE_CELLS,
            offsets[4 * pair],
            offsets[4 * pair + 1],
            offsets[4 * pair + 2],
            offsets[4 * pair + 3],
            space.ties + step * LANE_COUNT,
        )


@inlined
def _trace_back(space: Workspace, current: int, newest: int, oldest: int) -> None:
    """Update the trails from the step `newest`, whose states lie at `current`, back to the step `oldest`."""
    mask = (1 << space.memory) - 1
    last_span = newest // SPAN
    trails = space.trails[last_span]
    for lane in range(LANE_COUNT):
        state = space.cells[np.uint64(space.origins + lane)]
        history = space.cells[np.uint64(current + state * STATE_CELLS + LANE_COUNT + lane)]
        trails[lane] = np.int64(history) << space.memory | state
    leap = newest % SPAN + 1
    for span in range(last_span - 1, oldest // SPAN - 1, -1):
        later_trails = trails
        trails = space.trails[span]
        histories = space.histories[span]
        changes = 0
        for lane in range(LANE_COUNT):
            state = later_trails[lane] >> leap & mask
            trail = np.int64(histories[np.uint64(state * LANE_COUNT + lane)]) << space.memory | state
            changes |= trail ^ trails[lane]
            trails[lane] = trail
        if not changes:
            return
        leap = SPAN


@inlined
def _decide(block: BlockTables, schedule: Schedule, space: Workspace, newest: int, step: int) -> None:
    """Read the input of the run's `step` from the trails of a traceback from the step `newest`, and count errors."""
    span = step // SPAN
    age = min(newest, span * SPAN + SPAN - 1) - step
    trails = space.trails[span]
    if step - schedule.lead_in < block.message_steps[0]:
        for lane in range(LANE_COUNT):
            space.wrong_bits[lane] += space.inputs[np.uint64(trails[lane] >> age & len(space.inputs) - 1)]
    if step == 0:
        for lane in range(LANE_COUNT):
            space.first_states[lane] = trails[lane] >> age + 1 & block.tables.states - 1


@inlined
def _begin(space: Workspace, states: int, start: int) -> None:
    """Prepare a run from the state `start`, which may be ANY_STATE."""
    for state in range(states):
        metric = 0 if start in (ANY_STATE, state) else UNREACHED
        for lane in range(LANE_COUNT):
            space.cells[space.states + state * STATE_CELLS + lane] = metric
    for lane in range(LANE_COUNT):
        space.wrong_bits[lane] = 0
        space.first_states[lane] = 0
        space.metrics[lane] = 0


@inlined
def _save_histories(space: Workspace, states: int, current: int, span: int) -> None:
    """Copy the histories of the states at `current`, which end this span."""
    for state in range(states):
        saved = space.histories[span, state * LANE_COUNT :]
        histories = space.cells[current + state * STATE_CELLS + LANE_COUNT :]
        for lane in range(LANE_COUNT):
            saved[lane] = histories[lane]


@inlined
def _add_metrics(space: Workspace, at: int) -> None:
    """Add the vector at this index to the lanes' total metrics."""
    metrics = space.cells[at:]
    for lane in range(LANE_COUNT):
        space.metrics[lane] += metrics[lane]


@kernel
def _run(block: BlockTables, schedule: Schedule, space: Workspace, zero_states: Shorts, start: int, end: int) -> None:  # noqa: C901
    """Decode 32 blocks from the state `start` to the state `end`. Either may be ANY_STATE.

    The choice of the state to trace from stays in this loop, in which nearly all the time is spent.
    """
    states = block.tables.states
    old = space.states
    new = old + states * STATE_CELLS
    origins = space.cells[space.origins :]
    _begin(space, states, start)
    for newest in range(schedule.length):
        step = (newest - schedule.lead_in) % schedule.steps
        _add_metrics(space, old)  # this is what `_advance` subtracts
        _advance(block, space, step, old, new)
        old, new = new, old
        if newest % SPAN == SPAN - 1:
            _save_histories(space, states, old, newest // SPAN)
        oldest = newest - schedule.depth + 1
        if oldest < schedule.lead_in:
            continue
        is_end = newest == schedule.length - 1 and not schedule.lead_in
        if is_end and end != ANY_STATE:
            _add_metrics(space, old + end * STATE_CELLS)
            for lane in range(LANE_COUNT):
                origins[lane] = end
        elif schedule.is_from_zero and not is_end:
            for lane in range(LANE_COUNT):
                origins[lane] = zero_states[step, lane]
        else:
            find_best(space.cells, space.origins, old, states, space.ties + step * LANE_COUNT)
        if oldest == schedule.lead_in:  # the first traceback has no earlier one to merge with
            for span in range(len(space.trails)):
                space.trails[span, 0] = 1 << 62  # no trail has this value
        _trace_back(space, old, newest, oldest)
        for decided in range(oldest, newest + 1 if is_end else oldest + 1):
            _decide(block, schedule, space, newest, decided)


@kernel
def count_in_lanes(
    block: BlockTables,
    schedule: Schedule,
    space: Workspace,
    received: Shorts,
    ties: Shorts,
    zero_states: Shorts,
    outcomes: Integers,
    stop: Flag,
) -> None:
    """Decode groups of 32 blocks, and write for each block whether it is wrong, and its number of wrong message bits.

    The arrays are `received[group, symbol·32 + lane]`, the random bits `ties[group, step·32 + lane]`, and
    `zero_states[group, step, lane]`, the decoder's state zero after each step. Without a traceback, a tail-biting block
    takes one pass for each start state, and the pass with the least metric counts.
    """
    starts_anywhere, ends_anywhere, is_closed = block.ends
    states = block.tables.states
    tries_every_start = is_closed and not schedule.lead_in
    best_keys = np.empty(LANE_COUNT, np.int64)
    tie_cells = space.cells[space.ties :]
    for group in range(len(received)):
        for i in range(received.shape[1]):
            space.cells[i] = received[group, i]
        for i in range(ties.shape[1]):
            tie_cells[i] = ties[group, i]
        for state in range(states if tries_every_start else 1):
            if stop[0]:
                return
            start = ANY_STATE if starts_anywhere and not tries_every_start else state
            _run(block, schedule, space, zero_states[group], start, ANY_STATE if ends_anywhere else state)
            for lane in range(LANE_COUNT):
                key = space.metrics[lane] * states + (state ^ tie_cells[lane] & states - 1)
                if state == 0 or key < best_keys[lane]:
                    best_keys[lane] = key
                    trial = group * LANE_COUNT + lane
                    outcomes[trial, WEIGHT] = space.wrong_bits[lane] > 0 or space.first_states[lane] > 0
                    outcomes[trial, WRONG_SYMBOLS] = space.wrong_bits[lane]
