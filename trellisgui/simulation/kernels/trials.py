"""These kernels run trials of a code without a CRC, one word at a time, on the floating-point Viterbi decoder.

Every trial sends the zero word, and fills one row of `outcomes`, which must start as zeros. If the trial finds an
error, the row gets the weight of the wrongly decoded codeword and the number of wrong message symbols. `channel` is the
kind of channel, and `level` is the standard deviation of its noise or its probability of an error or erasure (see
`noise.py`). `decisions` is the decoder's working space, of shape [step, state].

A kernel is a loop that numba compiles. `block` describes the terminated code, and a path holds one branch's index for
each step (see `decoding/tables.py`). A place is a position step·outputs + output in the word before puncturing. The
third argument of `best_path` is the step at which a zero tail begins. It is given as `steps`, so no tail is imposed,
and only `block.ends` restricts the paths. Its three flags say whether a path may start anywhere, may end anywhere, and
must be closed (tail-biting). Another thread can set `stop[0]` to end the trials early.
"""

import numpy as np
from numpy.random import Generator

from trellisgui.algebra.field import Matrix
from trellisgui.computing.arrays import Flag, Integers, Reals
from trellisgui.computing.compiling import kernel
from trellisgui.decoding.kernels.viterbi import ANY_STATE, best_path
from trellisgui.decoding.tables import BlockTables
from trellisgui.simulation.kernels.noise import draw_noise, favour_competitor, log_factorials
from trellisgui.simulation.kernels.random_paths import draw_path, path_sums

WEIGHT, WRONG_SYMBOLS = range(2)  # the columns of `outcomes`


@kernel
def write_codeword(block: BlockTables, path: Integers, word: Matrix, support: Integers) -> tuple[int, int]:
    """Write a path's codeword into `word`, and the places of its nonzero symbols into the start of `support`.

    Return the weight of the codeword and the weight of its message. A place is step·outputs + output.
    """
    tables = block.tables
    n = tables.output_words.shape[1]
    labels = tables.labels.ravel()
    inputs = tables.inputs.ravel()
    weight = message_weight = 0
    for place in block.places:
        word[place] = tables.output_words[labels[path[place // n]], place % n]
        if word[place]:
            support[weight] = place
            weight += 1
    period = len(tables.phases)
    fan = tables.sources.shape[1]
    for i, periods in enumerate(block.message_steps):
        for tick in range(periods):  # the encoder's input at one tick is the sum of a period's input words
            symbol = tables.input_words[inputs[path[tick * period]], i]
            for phase in range(1, period):
                symbol = block.sums[symbol, tables.input_words[phase * fan + inputs[path[tick * period + phase]], i]]
            message_weight += symbol != 0
    return weight, message_weight


@kernel
def count_errors(
    block: BlockTables,
    channel: int,
    level: float,
    decisions: Matrix,
    outcomes: Integers,
    random: Generator,
    stop: Flag,
) -> None:
    """Run trials of plain counting. Each draws noise and decodes, and finds an error if the result is not zero."""
    steps = len(decisions)
    n = block.tables.output_words.shape[1]
    costs = np.zeros((steps, n, block.q))
    costs_by_place = costs.reshape(steps * n, block.q)
    path = np.zeros(steps, np.int64)
    word = np.zeros(steps * n, np.uint8)
    support = np.zeros(steps * n, np.int64)
    for trial in range(len(outcomes)):
        if stop[0]:
            return
        draw_noise(channel, level, block.places, costs_by_place, random)
        best_path(block.tables, costs, steps, block.ends, decisions, path, stop)
        weight, message_weight = write_codeword(block, path, word, support)
        if weight:
            outcomes[trial, WEIGHT] = weight
            outcomes[trial, WRONG_SYMBOLS] = message_weight


@kernel
def try_competitors(
    block: BlockTables,
    channel: int,
    level: float,
    gains: Reals,
    last_states: Integers,
    decisions: Matrix,
    outcomes: Integers,
    random: Generator,
    stop: Flag,
) -> None:
    """Run one trial of the union estimator (see `simulation/union.py`) for each of the `last_states`.

    A trial draws a competitor, which is a nonzero codeword whose path ends in that state, with a probability
    proportional to xʷ for its weight w. `gains` holds each branch's factor of that power (see `random_paths.py`). The
    trial then draws noise under which the competitor is likelier than the zero word, and finds an error if the decoder
    chooses this very competitor. The states should be sorted, since for a tail-biting code the sums of xʷ are computed
    anew whenever the state changes.
    """
    steps, states = decisions.shape
    n = block.tables.output_words.shape[1]
    costs = np.zeros((steps, n, block.q))
    costs_by_place = costs.reshape(steps * n, block.q)
    path = np.zeros(steps, np.int64)
    sums = np.empty((steps + 1, states, 2))
    competitor = np.zeros(steps * n, np.uint8)
    decoded = np.zeros(steps * n, np.uint8)
    support = np.zeros(steps * n, np.int64)
    log_factorial = log_factorials(steps * n)
    starts_anywhere, _, is_closed = block.ends
    open_start = ANY_STATE if starts_anywhere else 0  # where paths start unless they are tail-biting
    for trial, last in enumerate(last_states):
        if stop[0]:
            return
        if trial == 0 or (is_closed and last != last_states[trial - 1]):
            path_sums(block.tables, gains, last if is_closed else open_start, sums)
        draw_path(block.tables, gains, sums, last, path, random)
        weight, message_weight = write_codeword(block, path, competitor, support)
        draw_noise(channel, level, block.places, costs_by_place, random)
        favour_competitor(channel, level, support[:weight], competitor, log_factorial, costs_by_place, random)
        best_path(block.tables, costs, steps, block.ends, decisions, path, stop)
        write_codeword(block, path, decoded, support)
        has_won = True
        for place in block.places:
            has_won &= decoded[place] == competitor[place]
        if has_won:
            outcomes[trial, WEIGHT] = weight
            outcomes[trial, WRONG_SYMBOLS] = message_weight
