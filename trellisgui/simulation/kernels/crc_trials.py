"""This kernel counts the errors of a binary code with an outer CRC, on the list decoder.

Every trial sends the zero word and has one row of `outcomes`, which must start as zeros. If the trial finds an error,
the row gets the weight of the wrong codeword and the number of wrong message bits. A word's cost is its negative
log-likelihood, up to a scale and an offset.

The zero word passes the CRC. So the list decoder, which goes through the likeliest paths for one that passes, need only
try those that cost less than the zero word. This is much quicker than decoding in full. `best_passing` returns the cost
of the best such path, or infinity if there is none, or NaN if it gave up or was stopped.

`channel` and `level` are the kind and the strength of the noise (see `noise.py`). A path holds one branch's index for
each step (see `decoding/tables.py`). Another thread can set `stop[0]` to end the trials early.
"""

import numpy as np
from numpy.random import Generator

from trellisgui.computing.arrays import Flag, Integers
from trellisgui.computing.compiling import kernel
from trellisgui.decoding.kernels.list_decoding import best_passing
from trellisgui.decoding.tables import BlockTables, CrcTables
from trellisgui.simulation.kernels.noise import draw_noise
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
