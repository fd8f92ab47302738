"""This module estimates error rates by plain counting: send a word, add noise, decode, and count the errors.

At a block error rate P it needs about 1/P trials for each error, so `runs.py` chooses it where errors are common. It
picks one of three decoders: the list decoder if there is a CRC; the vector decoder, which decodes 32 blocks at once in
16-bit integers, where that applies; and otherwise the floating-point Viterbi decoder.

An Experiment holds the code's tables, the channel and the seed. A trial sends the zero word once, and a Tally holds the
sums over a batch of trials, of the wrong blocks and of the share of wrong message symbols in each. The list decoder
finds the likeliest path that passes the CRC. Each of the vector decoder's 32 blocks is called a lane (see
`kernels/vector_viterbi.py`).
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from trellisgui.computing.arrays import Flag, Integers, Reals
from trellisgui.decoding.decoder import list_exhausted_error
from trellisgui.decoding.tables import decisions_for
from trellisgui.simulation.experiment import Experiment
from trellisgui.simulation.kernels.crc_trials import GAVE_UP, count_errors_with_crc
from trellisgui.simulation.kernels.trials import count_errors
from trellisgui.simulation.kernels.vector_viterbi import (
    LANE_COUNT,
    RENORMALISING_STEPS,
    UNDECIDED,
    UNREACHED,
    count_errors_in_lanes,
)
from trellisgui.simulation.tally import Tally

_COUNTING_STREAM = 0  # the number of this estimator's random stream; see `Experiment.random`
_CLIPPING_DEVIATIONS = 5.5  # received values are clipped this many standard deviations beyond ±1
_FEWEST_VALUES_PER_DEVIATION = 16  # with this many integers to a standard deviation, rounding costs under 0.002 dB
# The vector decoder makes a pass for every start state of a tail-biting code, and the floating-point one only a few.
_MOST_START_STATES = 64
_USUAL_TAIL_BITING_PASSES = 4
_VECTOR_SPEEDUP = 40  # how many times quicker the vector decoder is, for one pass of one block
_RANDOM_BYTES_PER_CALL = 2**21  # large, because each call of the kernel holds Python's interpreter lock for a moment


class Quantiser(NamedTuple):
    """These tables turn random bits into the received value of a sent 0, rounded to an integer.

    They invert the distribution function: 16 random bits are the leading bits of a uniform number from 0 to 1.
    """

    table: NDArray[np.int16]  # [16 bits]: the value, or UNDECIDED if it depends on further bits
    lowest: NDArray[np.int16]  # [16 bits]: the index in `values` of the least value that these bits allow
    values: NDArray[np.int16]  # the possible values, in increasing order
    cumulative: Reals  # P(received ≤ value) for each value but the last


def _quantiser(experiment: Experiment) -> Quantiser | None:
    """Return the quantiser for the experiment's channel, or None if 16-bit metrics would make it too coarse.

    `level` is the standard deviation of Gaussian noise, or else the probability of an error or an erasure. `largest` is
    the greatest size of a rounded value, and UNREACHED is the metric that marks a state which no path reaches.
    """
    _, level = experiment.noise
    if experiment.channel.name == "awgn":
        # A step changes a path's metric by at most outputs·largest. Two states' metrics drift apart for about
        # log₂(states) steps, and all grow for RENORMALISING_STEPS steps before a common amount is subtracted. Together
        # that must stay below UNREACHED/2.
        outputs = experiment.block.tables.output_words.shape[1]
        largest = UNREACHED // (2 * outputs * (experiment.states.bit_length() + RENORMALISING_STEPS))
        scale = largest / (1 + _CLIPPING_DEVIATIONS * level)  # the integer that stands for +1
        if scale * level < _FEWEST_VALUES_PER_DEVIATION:
            return None
        values = np.arange(-largest, largest + 1)
        upper_edges = (values[:-1] + 0.5) / scale
        cumulative = np.array([math.erfc((1 - edge) / level / math.sqrt(2)) / 2 for edge in upper_edges])
    else:  # a correct bit is received as +1, a wrong one as −1, and an erased one as 0
        values = np.array([-1 if experiment.channel.name == "symmetric" else 0, 1])
        cumulative = np.array([level])
    return quantiser_of(values, cumulative)


def quantiser_of(values: Integers, cumulative: Reals) -> Quantiser:
    """Return the tables that draw these increasing values, given P(received ≤ value) for each but the last."""
    # 16 bits give an interval of uniform numbers, and decide the value if both of its ends lead to the same one.
    lowest = np.searchsorted(cumulative, np.arange(2**16 + 1) / 2**16, side="right")
    table = np.where(lowest[:-1] == lowest[1:], values[lowest[:-1]], UNDECIDED)
    return Quantiser(table.astype(np.int16), lowest.astype(np.int16), values.astype(np.int16), cumulative)


def _suits_vector_decoder(experiment: Experiment) -> bool:
    """Tell whether the code has one binary input, some memory, one path for each word, and no CRC."""
    code = experiment.trellis.code
    is_one_register = code.q == 2 and len(code.generator) == 1 and code.memory > 0
    return is_one_register and experiment.paths_per_word == 1 and not experiment.crc_frame


class CountingEstimator:
    """A CountingEstimator runs batches of trials of plain counting. `seconds_per_trial` is their modelled time."""

    def __init__(self, experiment: Experiment, may_use_lanes: bool = True) -> None:
        """Choose the decoder. Without `may_use_lanes`, the vector decoder is ruled out."""
        self._experiment = experiment
        self._quantiser = None
        self.seconds_per_trial = experiment.seconds_per_word
        passes = experiment.states if experiment.is_tail_biting else 1
        if may_use_lanes and _suits_vector_decoder(experiment) and passes <= _MOST_START_STATES:
            self._quantiser = _quantiser(experiment)
        if self._quantiser:
            self.seconds_per_trial *= max(1, passes / _USUAL_TAIL_BITING_PASSES) / _VECTOR_SPEEDUP

    def _vector_outcomes(self, quantiser: Quantiser, trials: int, random: np.random.Generator, stop: Flag) -> Integers:
        """Run the trials on the vector decoder, in groups of 32, and return their outcomes."""
        block = self._experiment.block
        steps = self._experiment.steps
        groups = -(-trials // LANE_COUNT)
        # A random word of 64 bits serves four received symbols, or the tie-breaking bits of two steps.
        words_per_group = len(block.places) * LANE_COUNT // 4 + (steps + 1) // 2
        groups_per_call = max(1, _RANDOM_BYTES_PER_CALL // (8 * words_per_group))
        outcomes = np.zeros((groups * LANE_COUNT, 2), np.int64)
        decisions = np.zeros((steps, self._experiment.states), np.uint32)
        for first in range(0, groups, groups_per_call):
            if stop[0]:
                break
            shape = (min(groups_per_call, groups - first), words_per_group)
            bits = random.bit_generator.random_raw(shape).view(np.uint16)
            count_errors_in_lanes(block, bits, *quantiser, decisions, outcomes[first * LANE_COUNT :], random)
        return outcomes[:trials]

    def _outcomes(self, batch: int, trials: int, stop: Flag) -> Integers:
        """Return a row for each trial: a number that is positive if the block was wrong, and its wrong symbols.

        The second entry counts message symbols only. Raise a CodeError if the list decoder gives up on a word.
        """
        random = self._experiment.random(_COUNTING_STREAM, batch)
        if self._quantiser:
            return self._vector_outcomes(self._quantiser, trials, random, stop)
        experiment = self._experiment
        outcomes = np.zeros((trials, 2), np.int64)
        if experiment.crc_frame:
            count_errors_with_crc(experiment.block, experiment.crc_tables, *experiment.noise, outcomes, random, stop)
            if (outcomes == GAVE_UP).any() and not stop[0]:
                raise list_exhausted_error(experiment.crc_frame.crc)
        else:
            decisions = decisions_for(experiment.block.tables, experiment.steps)
            count_errors(experiment.block, *experiment.noise, decisions, outcomes, random, stop)
        return outcomes

    def run(self, batch: int, trials: int, stop: Flag, _done: Reals) -> Tally:
        """Run the batch of this number, and return its tally. `Work.run` supplies the last two arguments.

        Another thread can set `stop[0]` to cancel the batch, whose tally is then of no use. `_done` is for reports of
        progress, and is not used.
        """
        weights, wrong_symbols = self._outcomes(batch, trials, stop).T
        wrong_blocks = float(np.count_nonzero(weights > 0))
        length = self._experiment.message_length
        return Tally(
            "counting",
            batches=1,
            trials=trials,
            block=wrong_blocks,
            block_squares=wrong_blocks,
            bit=int(wrong_symbols.sum()) / length,
            bit_squares=int(wrong_symbols @ wrong_symbols) / length**2,
        )
