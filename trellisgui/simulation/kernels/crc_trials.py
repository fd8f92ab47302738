"""These kernels run trials of a binary code with an outer CRC, on the list decoder.

Every trial sends the zero word and has one row of `outcomes`, which must start as zeros. If the trial finds an error,
the row gets the weight of the wrong codeword and the number of wrong message bits. A word's cost is its negative
log-likelihood, up to a scale and an offset. A competitor is a nonzero codeword, which might be decoded in place of the
zero word, and it beats the zero word if it costs less.

A trial always knows one word that passes the CRC: the zero word, or the competitor that it tries. So the list decoder,
which goes through the likeliest paths for one that passes, need only try those that cost less than that word. This is
much quicker than decoding in full. `best_passing` returns the cost of the best such path, or infinity if there is none,
or NaN if it gave up or was stopped.

`channel` and `level` are the kind and the strength of the noise (see `noise.py`). A path holds one branch's index for
each step (see `decoding/tables.py`). Another thread can set `stop[0]` to end the trials early.
"""

import numpy as np
from numpy.random import Generator

from trellisgui.computing.arrays import Flag, Integers, Reals
from trellisgui.computing.compiling import inlined, kernel
from trellisgui.decoding.kernels.list_decoding import best_passing
from trellisgui.decoding.tables import BlockTables, CrcTables
from trellisgui.simulation.kernels.noise import draw_noise, favour_competitor, log_factorials
from trellisgui.simulation.kernels.random_paths import draw_path, path_sums
from trellisgui.simulation.kernels.trials import WEIGHT, WRONG_SYMBOLS, write_codeword

GAVE_UP = -1  # in place of a weight, this says that the list decoder gave up or was stopped; no further trial is run

_MARGIN = 1e-9  # this keeps a path from beating itself when its costs are added in another order


@kernel
def count_errors_with_crc(
    block: BlockTables, crc: CrcTables, channel: int, level: float, outcomes: Integers, random: Generator, stop: Flag
) -> None:
    """Run trials of plain counting. Each finds an error if a word that passes the CRC costs less than the zero word."""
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
        draw_noise(channel, level, block.places, costs.reshape(steps * n, 2), random)
        zero_word_cost = costs[:, :, 0].sum()
        metric = best_passing(block.tables, crc, costs, is_closed, zero_word_cost - _MARGIN, path, stop)
        if np.isnan(metric):
            outcomes[trial, WEIGHT] = GAVE_UP
            return
        if metric < np.inf:
            outcomes[trial, WEIGHT], outcomes[trial, WRONG_SYMBOLS] = write_codeword(block, path, word, support)


@kernel
def try_competitors_with_crc(
    block: BlockTables,
    crc: CrcTables,
    channel: int,
    level: float,
    competitors: Integers,
    outcomes: Integers,
    random: Generator,
    stop: Flag,
) -> None:
    """Try each of the paths `competitors[trial, step]`, which are nonzero and pass the CRC.

    A trial draws noise under which its competitor beats the zero word. It finds an error if no other word that passes
    the CRC costs less than the competitor.
    """
    steps = len(crc.syndromes)
    n = block.tables.output_words.shape[1]
    _, _, is_closed = block.ends
    costs = np.zeros((steps, n, 2))
    costs_by_place = costs.reshape(steps * n, 2)
    path = np.zeros(steps, np.int64)
    word = np.zeros(steps * n, np.uint8)
    support = np.zeros(steps * n, np.int64)
    log_factorial = log_factorials(steps * n)
    for trial in range(len(competitors)):
        if stop[0]:
            return
        weight, message_weight = write_codeword(block, competitors[trial], word, support)
        draw_noise(channel, level, block.places, costs_by_place, random)
        favour_competitor(channel, level, support[:weight], word, log_factorial, costs_by_place, random)
        competitor_cost = 0.0
        for place in block.places:
            competitor_cost += costs_by_place[place, word[place]]
        metric = best_passing(block.tables, crc, costs, is_closed, competitor_cost - _MARGIN, path, stop)
        if np.isnan(metric):
            outcomes[trial, WEIGHT] = GAVE_UP
            return
        if metric == np.inf:
            outcomes[trial, WEIGHT] = weight
            outcomes[trial, WRONG_SYMBOLS] = message_weight


@inlined
def _passes(block: BlockTables, crc: CrcTables, path: Integers) -> bool:
    """Tell whether a path has a proper zero tail, where one is needed, and inputs that pass the CRC."""
    fan = block.tables.sources.shape[1]
    syndrome = 0
    for step in range(len(path)):
        row, branch = divmod(np.uint32(path[step]), np.uint32(fan))
        if step >= crc.tail_from and not block.tables.is_emptying[row, branch]:
            return False
        syndrome ^= crc.syndromes[step, block.tables.inputs[row, branch]]
    return syndrome == 0


@kernel
def draw_heavy_competitors(
    block: BlockTables,
    crc: CrcTables,
    gains: Reals,
    last_states: Integers,
    draws: int,
    listed_weight: int,
    random: Generator,
    stop: Flag,
) -> Integers:
    """Draw paths without regard to the CRC, and return those that pass it and weigh more than `listed_weight`.

    The lighter competitors are left out because `simulation/union_with_crc.py` has them in a list. The trial i draws
    `draws` paths that start and end in `last_states[i]`, which is the zero state unless the code is tail-biting. The
    states should be sorted, since equal neighbours share their path sums. A path of weight w is drawn in proportion to
    xʷ, and `gains` holds each branch's factor of that power (see `random_paths.py`). A row of the result holds the
    number of the trial, and then the path.
    """
    steps = len(crc.syndromes)
    n = block.tables.output_words.shape[1]
    path = np.zeros(steps, np.int64)
    sums = np.empty((steps + 1, block.tables.states, 2))
    word = np.zeros(steps * n, np.uint8)
    support = np.zeros(steps * n, np.int64)
    rows = np.empty((len(last_states), steps + 1), np.int64)
    count = 0
    for trial, last in enumerate(last_states):
        if stop[0]:
            break
        if trial == 0 or last != last_states[trial - 1]:
            path_sums(block.tables, gains, last, sums)
        for _ in range(draws):
            draw_path(block.tables, gains, sums, last, path, random)
            if _passes(block, crc, path) and write_codeword(block, path, word, support)[0] > listed_weight:
                if count == len(rows):  # double the room
                    rows = np.concatenate((rows, rows))
                rows[count, 0] = trial
                rows[count, 1:] = path
                count += 1
    return rows[:count]
