"""This module prepares a block code and a channel for simulation.

`experiment_for` checks that the simulation is possible and within the budget, and builds the tables that the compiled
trials read. A trial sends one noisy block, and an estimator runs trials in numbered batches. The estimator (see
`runs.py`) takes the code, the channel and the seed from the `Experiment`. A tick is one shift of the encoder before
puncturing, so a section of a punctured code has as many ticks as the puncturing period. A tick is one step of the
encoder's own trellis, or several steps of a constant generator's minimal trellis (see `decoding/trellises.py`).
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from trellisgui.codes.block import BlockCode
from trellisgui.codes.expurgation import dimensions
from trellisgui.codes.frame import Frame, sent_places
from trellisgui.codes.termination import Termination
from trellisgui.computing.work import CORES, Cost, Work
from trellisgui.decoding.encoder import closing_matrix
from trellisgui.decoding.tables import SECONDS_PER_BRANCH, BlockTables, CrcTables
from trellisgui.decoding.trellises import DecodingTrellis, decoding_trellis
from trellisgui.errors import CodeError
from trellisgui.simulation.channel import CHANNELS, Channel
from trellisgui.simulation.decoder import IDEAL, Decoder

MAX_SEED = 2**63 - 1

# These model the time of one trial. They set the size of a batch and the choice of estimator, so changing one can
# change the result for a given seed.
_TAIL_BITING_SLOWDOWN = 4
_LIST_DECODING_SLOWDOWN = 3
_NOISE_SECONDS_PER_STEP = 1e-7

# These model the bytes that one core needs for each step.
_BYTES_PER_STATE = 37  # for decisions, metrics and path sums
_BYTES_PER_OUTPUT = 200  # for words and received vectors, besides the costs


@dataclass(frozen=True, eq=False)
class Experiment:
    """An Experiment holds a block code's tables, a channel, a decoder and a seed, which fix all trials."""

    block: BlockTables
    trellis: DecodingTrellis
    steps: int  # of the trellis, in one block
    rate: float  # the block code's dimension divided by its length
    paths_per_word: int  # more than 1 if several trellis paths give the same codeword
    channel: Channel
    seed: int
    crc_frame: Frame | None = None  # where the message and its CRC lie on the steps, or None if there is no CRC
    decoder: Decoder = IDEAL

    @property
    def crc_tables(self) -> CrcTables:
        assert self.crc_frame
        return self.trellis.crc_tables(self.crc_frame)

    @property
    def pattern(self) -> NDArray[np.bool_]:
        """This marks the symbols [step, output] that count towards a weight, over one period of the puncturing."""
        code = self.trellis.code
        if not code.puncture:  # a short step of a minimal trellis is padded with zeros, which have no weight
            return np.ones((1, self.trellis.width), bool)
        return self.trellis.on_steps(sent_places(code, code.period))

    @property
    def states(self) -> int:
        return self.block.tables.states

    @property
    def is_tail_biting(self) -> bool:
        _, _, is_closed = self.block.ends
        return is_closed

    @property
    def noise(self) -> tuple[int, float]:
        """These are the kernels' arguments `channel` and `level`, which `kernels/noise.py` describes.

        `channel` numbers the kind of channel. `level` is the standard deviation of Gaussian noise, or else the
        probability of an error or an erasure.
        """
        return CHANNELS.index(self.channel.name), float(self.channel.level(self.rate))

    @property
    def message_length(self) -> int:
        """This is the number of message symbols in a block, but at least 1, since bit error rates are divided by it."""
        return max(1, int(self.block.message_steps.sum()))

    @property
    def seconds_per_word(self) -> float:
        """This estimates the time to decode one noisy word on the floating-point decoder.

        It comes from a fixed model, because a measured time would make a seeded run differ between machines.
        """
        passes = 1
        if self.is_tail_biting:
            passes *= _TAIL_BITING_SLOWDOWN
        if self.crc_frame:
            passes *= _LIST_DECODING_SLOWDOWN
        branches_per_step = self.trellis.branches / self.trellis.period
        return self.steps * (passes * SECONDS_PER_BRANCH * branches_per_step + _NOISE_SECONDS_PER_STEP)

    def random(self, stream: int, batch: int) -> np.random.Generator:
        """Return the random generator for one batch of trials. Each kind of trial has its own number `stream`.

        Plain counting, sampling the union bound, and the pilot run that chooses between them are three such kinds, and
        practical decoders have streams of their own. Every batch and every level of noise gets an independent
        generator, so results do not depend on which core runs which batch.
        """
        point_bits = int(np.float64(self.channel.point + 0).view(np.uint64))  # adding 0 turns −0.0 into 0.0
        seeds = np.random.SeedSequence(self.seed, spawn_key=(point_bits, stream, batch))
        return np.random.Generator(np.random.SFC64(seeds))


def nonzero_dimension(block: BlockCode) -> int:
    """Return the block code's dimension, or raise a CodeError if it is 0, since no decoding error is possible then."""
    dimension = block.dimension()
    if not dimension:
        raise CodeError("This terminated code holds only the zero word, so it has no error rate. Choose a larger N.")
    return dimension


def _check_budget(trellis: DecodingTrellis, ticks: int, work: Work) -> None:
    """Raise an error if decoding one block on every core would take too much time or memory."""
    bytes_per_step = _BYTES_PER_STATE * trellis.states + trellis.width * (8 * trellis.code.q + _BYTES_PER_OUTPUT)
    cost = Cost(SECONDS_PER_BRANCH * ticks * trellis.branches, CORES * ticks * trellis.period * bytes_per_step)
    work.admit(cost.plus(trellis.tables_cost), f"Simulating {trellis.describe(ticks)}", trellis.remedy(ticks, "N"))


def _block_tables(trellis: DecodingTrellis, termination: Termination, ticks: int) -> BlockTables:
    """Return the tables of the terminated code, without regard to any CRC."""
    code = trellis.code
    message_steps = np.full(len(code.row_degrees), ticks, np.int64)
    if termination.end == "zero":  # the last ticks of each input are spent on emptying its register
        message_steps = np.maximum(0, ticks - np.array(code.row_degrees, np.int64))
    places = np.flatnonzero(trellis.on_steps(sent_places(code, ticks)))
    return BlockTables(trellis.tables, code.q, code.field.sums, trellis.ends(termination), places, message_steps)


def _with_crc(frame: Frame, tables: BlockTables) -> BlockTables:
    """Return the tables for a code with a CRC, or raise a CodeError unless messages and words match one to one."""
    if frame.termination.end == "same":
        closing_matrix(frame)  # this raises an error unless each message has one tail-biting path
    # Compare the dimension of the paths that pass the CRC, that of their words, and the length of a message.
    if not dimensions(frame).paths == dimensions(frame).words == frame.message_length:
        raise CodeError("At this N the encoder does not give each message a word of its own. Try another N.")
    # The message is dealt out to the k inputs in turn, so the input i gets ⌈(length − i)/k⌉ of its bits.
    message_steps = -(-(frame.message_length - np.arange(frame.inputs)) // frame.inputs)
    return tables._replace(message_steps=message_steps)


def experiment_for(block: BlockCode, channel: Channel, seed: int, work: Work, decoder: Decoder = IDEAL) -> Experiment:
    """Prepare the simulation of a block code on a channel, or raise an error that says why it cannot be done."""
    channel.check(block.code.q)
    decoder.check(block, channel)
    code = block.encoder
    trellis = decoding_trellis(code)
    ticks = block.sections * code.period
    extra_ticks = 2 * decoder.lead_in(block.termination.end == "same")  # before and after a tail-biting block
    _check_budget(trellis, ticks + extra_ticks, work)
    dimension = nonzero_dimension(block)
    rate = dimension / block.length
    tables = _block_tables(trellis, block.termination, ticks)
    steps = ticks * trellis.period
    if not block.keeps_every_path:  # a CRC keeps only the paths that pass it
        frame = block.frame()
        paths_per_word = 1
        tables = _with_crc(frame, tables)
        return Experiment(tables, trellis, steps, rate, paths_per_word, channel, seed, frame, decoder)
    # The map from paths to words is linear, so every word has equally many paths.
    paths_per_word = code.q ** (block.path_dimension() - dimension)
    return Experiment(tables, trellis, steps, rate, paths_per_word, channel, seed, decoder=decoder)
