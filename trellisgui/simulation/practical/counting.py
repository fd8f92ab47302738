"""This module counts the errors of a practical decoder (see `simulation/decoder.py`) on random messages.

The code is linear and the channel symmetric, so a trial can be seen relative to its sent path. Subtracting that path
from all others makes it the zero path, and changes neither the differences between metrics nor, if they are random, the
outcomes of ties. Only one thing still depends on the message: the decoder's state zero becomes the negative of the sent
state. So a trial draws a random message for its states, and the noise as if the zero word were sent. A traceback "from
state zero" then starts in those states, and gains nothing from the zero word.

Noise, messages and ties have a random stream each, and the size of a batch does not depend on the decoder. So for one
seed, every practical decoder gets the same messages and the same noise in every trial.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from trellisgui.computing.arrays import Flag, Integers
from trellisgui.decoding.decoder import list_exhausted_error
from trellisgui.decoding.tables import decisions_for
from trellisgui.simulation.experiment import Experiment
from trellisgui.simulation.kernels.crc_trials import GAVE_UP
from trellisgui.simulation.kernels.vector_viterbi import LANE_COUNT, UNREACHED, Shorts
from trellisgui.simulation.plain_counting import CountingEstimator
from trellisgui.simulation.practical.kernels.in_lanes import MOST_STATES, SPAN, Workspace, count_in_lanes
from trellisgui.simulation.practical.kernels.one_by_one import count_whole_blocks, count_with_crc, count_with_traceback
from trellisgui.simulation.practical.kernels.received import quantise
from trellisgui.simulation.practical.kernels.schedule import Schedule
from trellisgui.simulation.practical.kernels.vectors import STATE_CELLS
from trellisgui.simulation.practical.quantising import practical_quantiser

_NOISE_STREAM, _MESSAGE_STREAM, _TIE_STREAM = range(10, 13)  # see `Experiment.random`
_VALUES_PER_CALL = 2**18  # received values are drawn and decoded in portions of about this many
_MOST_START_STATES = 64  # of a tail-biting code that is decoded in the lanes with a pass for each
_CACHE_LINE_BYTES = 64

# These model the time of one step of one block.
_LANE_SECONDS_PER_STATE = 1e-10
_LANE_SECONDS_PER_STEP = 5e-9
_TRACEBACK_SECONDS_PER_BRANCH = 6e-9
_TRACEBACK_SECONDS_PER_STEP = 2e-7

_BATCH_SECONDS = 0.02
_TYPICAL_TAIL_BITING_PASSES = 8  # between the one pass of a traceback, and one for each start state without it
_MOST_TRIALS_PER_BATCH = 2**16


def _schedule(experiment: Experiment) -> Schedule:
    """Return the steps that the experiment's decoder runs through, and when it decides."""
    decoder = experiment.decoder
    steps = experiment.steps
    is_from_zero = decoder.traceback_from == "zero"
    if depth := decoder.lead_in(experiment.is_tail_biting):
        return Schedule(steps, depth, depth + steps + depth - 1, depth, is_from_zero)
    return Schedule(steps, 0, steps, min(steps, decoder.traceback or steps), is_from_zero)


def _has_one_binary_register(experiment: Experiment) -> bool:
    """Tell whether the trellis is that of one binary shift register, of a size that the lanes take, without a CRC."""
    code = experiment.trellis.code
    is_one_register = code.q == 2 and len(code.generator) == 1
    return is_one_register and 1 < experiment.states <= MOST_STATES and not experiment.crc_frame


def _lane_seconds(experiment: Experiment, steps: int) -> float:
    """Return the modelled time of one block's pass through so many steps in the lanes."""
    return steps * (_LANE_SECONDS_PER_STEP + _LANE_SECONDS_PER_STATE * experiment.states)


def _batch_size(experiment: Experiment) -> int:
    """Return the number of trials in a batch, which is a multiple of 32 and the same for every practical decoder."""
    seconds = experiment.seconds_per_word
    if _has_one_binary_register(experiment):
        seconds = _lane_seconds(experiment, experiment.steps)
        if experiment.is_tail_biting:
            seconds *= _TYPICAL_TAIL_BITING_PASSES
    trials = min(int(_BATCH_SECONDS / seconds), _MOST_TRIALS_PER_BATCH)
    return max(1, trials // LANE_COUNT) * LANE_COUNT


def sent_states(experiment: Experiment, groups: int, random: np.random.Generator) -> NDArray[Any]:
    """Return the states [group, step, lane] after each step, for groups of 32 random messages.

    For a random message, the symbols that enter a register are independent and uniform, with or without feedback,
    except where the termination fixes them. The negatives of the states have the same distribution.
    """
    code = experiment.trellis.code
    steps = experiment.steps
    starts_anywhere, ends_anywhere, is_closed = experiment.block.ends
    states = np.zeros((groups, steps, LANE_COUNT), np.min_scalar_type(experiment.states))
    place_value = 1  # of the next cell's digit in a state's number
    for degree in code.row_degrees:
        # The first `degree` symbols are those that the register holds at the start.
        symbols = random.integers(code.q, size=(groups, degree + steps, LANE_COUNT), dtype=np.uint8)
        symbols = symbols.astype(states.dtype)
        if is_closed:
            symbols[:, :degree] = symbols[:, degree + np.arange(-degree, 0) % steps]
        if not starts_anywhere:
            symbols[:, :degree] = 0
        if not (ends_anywhere or is_closed):
            symbols[:, steps:] = 0
        for age in range(degree):
            states += symbols[:, degree - age : degree - age + steps] * place_value
            place_value *= code.q
    return states


def _workspace(experiment: Experiment, schedule: Schedule) -> Workspace:
    """Return new arrays for the decoder in the lanes."""
    block = experiment.block
    tables = block.tables
    ties = len(block.places) * LANE_COUNT
    costs = ties + schedule.steps * LANE_COUNT
    states = costs + len(tables.output_words) * LANE_COUNT
    origins = states + 2 * tables.states * STATE_CELLS
    # One spare vector lets the array begin on a cache line. A vector that straddles two lines takes twice as long.
    cells = np.zeros(origins + 2 * LANE_COUNT, np.int16)
    bytes_to_skip = -cells.ctypes.data % _CACHE_LINE_BYTES
    spans = -(-schedule.length // SPAN)
    return Workspace(
        cells[bytes_to_skip // cells.itemsize :],
        ties,
        costs,
        states,
        origins,
        memory=tables.states.bit_length() - 1,
        first_symbols=np.searchsorted(block.places, np.arange(schedule.steps + 1) * tables.output_words.shape[1]),
        label_offsets=(costs + tables.labels.ravel() * LANE_COUNT).astype(np.uint32),
        inputs=tables.inputs.T.flatten(),
        histories=np.zeros((spans, tables.states * LANE_COUNT), np.int16),
        trails=np.zeros((spans, LANE_COUNT), np.int64),
        wrong_bits=np.zeros(LANE_COUNT, np.int64),
        first_states=np.zeros(LANE_COUNT, np.int64),
        metrics=np.zeros(LANE_COUNT, np.int64),
    )


def _random_shorts(random: np.random.Generator, groups: int, vectors: int) -> Shorts:
    """Return random integers of 16 bits, with a row of so many vectors for each group."""
    return random.bit_generator.random_raw((groups, vectors * LANE_COUNT // 4)).view(np.int16)


def _by_trial(by_lane: NDArray[Any]) -> NDArray[Any]:
    """Turn an array [group, place, lane] into a new one [trial, place]."""
    return np.ascontiguousarray(by_lane.transpose(0, 2, 1)).reshape(-1, by_lane.shape[1])


class PracticalEstimator(CountingEstimator):
    """A PracticalEstimator runs batches of plain counting on the experiment's practical decoder."""

    def __init__(self, experiment: Experiment, may_use_lanes: bool = True) -> None:
        """Choose the kernel. Without `may_use_lanes`, every block is decoded by itself."""
        super().__init__(experiment, may_use_lanes=False)
        self.batch_size = _batch_size(experiment)
        self._levels = practical_quantiser(experiment)
        self._schedule = _schedule(experiment)
        self.uses_lanes = may_use_lanes and self._suits_lanes()
        if self.uses_lanes:
            self.seconds_per_trial = self._passes() * _lane_seconds(experiment, self._schedule.length)
        elif experiment.decoder.traceback:
            seconds_per_step = _TRACEBACK_SECONDS_PER_STEP + _TRACEBACK_SECONDS_PER_BRANCH * experiment.trellis.branches
            self.seconds_per_trial = self._schedule.length * seconds_per_step

    def _passes(self) -> int:
        """Return how many passes the decoder in the lanes makes through a block."""
        if self._experiment.is_tail_biting and not self._schedule.lead_in:
            return self._experiment.states
        return 1

    def _suits_lanes(self) -> bool:
        """Tell whether the decoder in the lanes takes this code, and 16 bits hold its metrics."""
        experiment = self._experiment
        if not _has_one_binary_register(experiment) or self._passes() > _MOST_START_STATES:
            return False
        if experiment.paths_per_word > 1 and not experiment.decoder.traceback:  # a wrong path may be the right word
            return False
        # Two paths drift apart by at most outputs·largest in a step. Any state reaches any other in `memory` steps,
        # and two more steps allow for the sums that are compared.
        memory = experiment.states.bit_length() - 1
        largest = int(self._levels.values.max())
        return (memory + 2) * experiment.trellis.width * largest < UNREACHED

    def _received(self, groups: int, random: np.random.Generator) -> Shorts:
        """Return the received values [group, symbol·32 + lane] of so many groups of 32 trials."""
        key = int(random.integers(2**63))
        bits = _random_shorts(random, groups, len(self._experiment.block.places))
        received = np.empty_like(bits)
        quantise(bits.ravel().view(np.uint16), key, *self._levels, received.ravel())
        return received

    def _decode_one_by_one(
        self, received: Shorts, zero_states: NDArray[Any], outcomes: Integers, ties: np.random.Generator, stop: Flag
    ) -> None:
        """Fill the rows of `outcomes`, or raise a CodeError if the list decoder of a CRC gives up on a word."""
        experiment = self._experiment
        block = experiment.block
        words = _by_trial(received.reshape(len(received), -1, LANE_COUNT))
        if experiment.crc_frame:
            count_with_crc(block, experiment.crc_tables, words, outcomes, ties, stop)
            if (outcomes == GAVE_UP).any() and not stop[0]:
                raise list_exhausted_error(experiment.crc_frame.crc)
            return
        decisions = decisions_for(block.tables, self._schedule.length)
        if experiment.decoder.traceback:
            origins = _by_trial(zero_states).astype(np.int64)
            count_with_traceback(block, self._schedule, words, origins, decisions, outcomes, ties, stop)
        else:
            count_whole_blocks(block, words, decisions, outcomes, ties, stop)

    def _outcomes(self, batch: int, trials: int, stop: Flag) -> Integers:
        """Return a row for each trial: a number that is positive if the block was wrong, and its wrong symbols."""
        experiment = self._experiment
        noise = experiment.random(_NOISE_STREAM, batch)
        messages = experiment.random(_MESSAGE_STREAM, batch)
        ties = experiment.random(_TIE_STREAM, batch)
        all_groups = -(-trials // LANE_COUNT)
        groups_per_call = max(1, _VALUES_PER_CALL // (len(experiment.block.places) * LANE_COUNT))
        outcomes = np.zeros((all_groups * LANE_COUNT, 2), np.int64)
        space = _workspace(experiment, self._schedule) if self.uses_lanes else None
        for first in range(0, all_groups, groups_per_call):
            if stop[0]:
                break
            groups = min(groups_per_call, all_groups - first)
            received = self._received(groups, noise)
            zero_states = np.zeros((groups, 1, LANE_COUNT), np.int16)  # not read by a traceback from the best state
            if self._schedule.is_from_zero:
                zero_states = sent_states(experiment, groups, messages)
            rows = outcomes[first * LANE_COUNT : (first + groups) * LANE_COUNT]
            if space:
                tie_bits = _random_shorts(ties, groups, experiment.steps)
                origins = zero_states.astype(np.int16)
                count_in_lanes(experiment.block, self._schedule, space, received, tie_bits, origins, rows, stop)
            else:
                self._decode_one_by_one(received, zero_states, rows[: trials - first * LANE_COUNT], ties, stop)
        return outcomes[:trials]
