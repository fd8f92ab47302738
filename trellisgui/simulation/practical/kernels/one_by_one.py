"""These kernels run a practical decoder on one block at a time, for the codes that `in_lanes.py` does not take.

The right path is the zero path (see `practical/counting.py`). `received[trial]` holds a block's values (see
`received.py`). A trial's row of `outcomes` starts as zeros. It gets a positive WEIGHT if the block is wrong, and the
number of wrong message symbols. Another thread can set `stop[0]` to end the trials early.
"""

import numpy as np
from numpy.random import Generator

from trellisgui.algebra.field import Matrix
from trellisgui.computing.arrays import Flag, Integers, Reals
from trellisgui.computing.compiling import inlined, kernel
from trellisgui.decoding.kernels.list_decoding import best_passing
from trellisgui.decoding.kernels.viterbi import best_path
from trellisgui.decoding.tables import BlockTables, BranchTables, CrcTables
from trellisgui.simulation.kernels.crc_trials import GAVE_UP
from trellisgui.simulation.kernels.trials import WEIGHT, WRONG_SYMBOLS, write_codeword
from trellisgui.simulation.kernels.vector_viterbi import Shorts
from trellisgui.simulation.practical.kernels.received import write_costs
from trellisgui.simulation.practical.kernels.schedule import Schedule

_TOTAL_DITHER = 0.4  # the dither of a whole word stays below this, so it decides only between equal costs
_MARGIN = 1e-9  # this keeps the zero word from beating itself through rounding


@kernel
def _write_dithered_costs(word: Shorts, places: Integers, costs: Reals, random: Generator) -> None:
    """Write the costs of a binary word, with a small random addition of either sign that breaks ties fairly."""
    write_costs(word, places, costs)
    for place in places:
        costs[place, 1] += (2 * random.random() - 1) * _TOTAL_DITHER / len(places)


@kernel
def count_whole_blocks(
    block: BlockTables, received: Shorts, decisions: Matrix, outcomes: Integers, random: Generator, stop: Flag
) -> None:
    """Decode each quantised binary word to its likeliest codeword. `decisions[step, state]` is working space."""
    steps = len(decisions)
    n = block.tables.output_words.shape[1]
    costs = np.zeros((steps, n, 2))
    path = np.zeros(steps, np.int64)
    word = np.zeros(steps * n, np.uint8)
    support = np.zeros(steps * n, np.int64)
    for trial in range(len(outcomes)):
        if stop[0]:
            return
        _write_dithered_costs(received[trial], block.places, costs.reshape(steps * n, 2), random)
        best_path(block.tables, costs, steps, block.ends, decisions, path, stop)
        weight, message_weight = write_codeword(block, path, word, support)
        if weight:
            outcomes[trial, WEIGHT] = weight
            outcomes[trial, WRONG_SYMBOLS] = message_weight


@kernel
def count_with_crc(
    block: BlockTables, crc: CrcTables, received: Shorts, outcomes: Integers, random: Generator, stop: Flag
) -> None:
    """Decode each quantised word to the likeliest codeword that passes the CRC. WEIGHT is GAVE_UP if that fails."""
    steps = len(crc.syndromes)
    n = block.tables.output_words.shape[1]
    _, _, is_closed = block.ends
    costs = np.zeros((steps, n, 2))
    path = np.zeros(steps, np.int64)
    word = np.zeros(steps * n, np.uint8)
    support = np.zeros(steps * n, np.int64)
    for trial in range(len(outcomes)):
        if stop[0]:
            return
        _write_dithered_costs(received[trial], block.places, costs.reshape(steps * n, 2), random)
        # The zero word costs nothing, so only a word of negative cost can be decoded in its place.
        metric = best_passing(block.tables, crc, costs, is_closed, -_MARGIN, path, stop)
        if np.isnan(metric):
            outcomes[trial, WEIGHT] = GAVE_UP
            return
        if metric < np.inf:
            outcomes[trial, WEIGHT], outcomes[trial, WRONG_SYMBOLS] = write_codeword(block, path, word, support)


@inlined
def _least(values: Reals, random: Generator) -> int:
    """Return the index of the least value. Each of several equal ones has the same chance."""
    best = 0
    ties = 1
    for i in range(1, len(values)):
        if values[i] < values[best]:
            best = i
            ties = 1
        elif values[i] == values[best]:
            ties += 1
            if random.random() * ties < 1:
                best = i
    return best


@kernel
def _advance(tables: BranchTables, costs: Reals, metrics: Reals, decisions: Matrix, random: Generator) -> Reals:
    """Return the metrics after a step with these `costs[output, symbol]`, and note each state's surviving branch."""
    label_costs = np.zeros(len(tables.output_words))
    for label in range(len(label_costs)):
        for output in range(len(costs)):
            label_costs[label] += costs[output, tables.output_words[label, output]]
    new_metrics = np.empty(len(metrics))
    sums = np.empty(tables.sources.shape[1])
    for state in range(len(metrics)):
        for branch in range(len(sums)):
            sums[branch] = metrics[tables.sources[state, branch]] + label_costs[tables.labels[state, branch]]
        survivor = _least(sums, random)
        decisions[state] = survivor
        new_metrics[state] = sums[survivor]
    return new_metrics


@inlined
def _trace_back(tables: BranchTables, decisions: Matrix, path: Integers, state: int, newest: int, oldest: int) -> None:
    """Write into `path[step]` the state after each step of a survivor, until it merges with the path that is there."""
    for step in range(newest, oldest - 1, -1):
        if path[step] == state:
            return
        path[step] = state
        state = tables.sources[state, decisions[step, state]]


@inlined
def _decide(block: BlockTables, step: int, state: int, branch: int, outcome: Integers) -> None:
    """Count the wrong message symbols on a branch into a state, which has been decided for this step of the block."""
    inputs = block.tables.input_words[block.tables.inputs[state, branch]]
    for i in range(len(inputs)):
        if inputs[i] and step < block.message_steps[i]:
            outcome[WEIGHT] = 1
            outcome[WRONG_SYMBOLS] += 1


@kernel
def count_with_traceback(
    block: BlockTables,
    schedule: Schedule,
    received: Shorts,
    zero_states: Integers,
    decisions: Matrix,
    outcomes: Integers,
    random: Generator,
    stop: Flag,
) -> None:
    """Decode each word with a traceback of limited depth, on any encoder's trellis.

    `zero_states[trial, step]` is the decoder's state zero after each step of the block, and `decisions[step, state]`
    is working space for the whole run.
    """
    tables = block.tables
    starts_anywhere, ends_anywhere, _ = block.ends
    n = tables.output_words.shape[1]
    costs = np.zeros((schedule.steps, n, block.q))
    for trial in range(len(outcomes)):
        write_costs(received[trial], block.places, costs.reshape(schedule.steps * n, block.q))
        path = np.full(schedule.length, -1)
        metrics = np.full(tables.states, 0.0 if starts_anywhere else np.inf)
        metrics[0] = 0
        for newest in range(schedule.length):
            if stop[0]:
                return
            step = (newest - schedule.lead_in) % schedule.steps
            metrics = _advance(tables, costs[step], metrics, decisions[newest], random)
            oldest = newest - schedule.depth + 1
            if oldest < schedule.lead_in:
                continue
            is_end = newest == schedule.length - 1 and not schedule.lead_in
            if is_end and not ends_anywhere:
                origin = 0
            elif schedule.is_from_zero and not is_end:
                origin = zero_states[trial, step]
            else:
                origin = _least(metrics, random)
            _trace_back(tables, decisions, path, origin, newest, oldest)
            for decided in range(oldest, newest + 1 if is_end else oldest + 1):
                state = path[decided]
                _decide(block, decided - schedule.lead_in, state, decisions[decided, state], outcomes[trial])
            if oldest == 0 and tables.sources[path[0], decisions[0, path[0]]]:  # a free start state is wrong
                outcomes[trial, WEIGHT] = 1
