"""A block code on a channel, made ready for trials."""

from dataclasses import dataclass

import numpy as np

from trellisgui.codes.block import BlockCode
from trellisgui.codes.expurgation import dimensions
from trellisgui.codes.frame import Frame, sent_places
from trellisgui.computing.work import CORES, Cost, Work
from trellisgui.decoding.encoder import closing_matrix
from trellisgui.decoding.tables import SECONDS_PER_BRANCH, Block, Check, branch_count, check_of, tables_cost, tables_of
from trellisgui.errors import CodeError
from trellisgui.simulation.channel import CHANNELS, Channel

MAX_SEED = 2**63 - 1


@dataclass(frozen=True, eq=False)
class Experiment:
    block: Block
    period: int
    steps: int
    rate: float
    paths_a_word: int
    channel: Channel
    seed: int
    frame: Frame | None = None  # if there is a CRC

    @property
    def check(self) -> Check:
        assert self.frame
        return check_of(self.frame)

    @property
    def states(self) -> int:
        return len(self.block.tables.sources)

    @property
    def is_closed(self) -> bool:
        return self.block.ends[2]

    @property
    def noise(self) -> tuple[int, float]:
        """As the kernels take it."""
        return CHANNELS.index(self.channel.name), float(self.channel.level(self.rate))

    @property
    def message_length(self) -> int:
        return max(1, int(self.block.message_steps.sum()))

    @property
    def seconds_a_word(self) -> float:
        """On the exact decoder, by a fixed model: nothing that is measured may steer a seeded run."""
        passes = (4 if self.is_closed else 1) * (3 if self.frame else 1)
        return self.steps * (passes * SECONDS_PER_BRANCH * self.block.tables.sources.size + 1e-7)

    def random(self, stream: int, batch: int) -> np.random.Generator:
        """Each batch has its own, so the result does not depend on who runs which. Each point has its own, too."""
        point = int(np.float64(self.channel.point + 0).view(np.uint64))  # adding 0 turns −0.0 into 0.0
        return np.random.Generator(np.random.SFC64(np.random.SeedSequence(self.seed, spawn_key=(point, stream, batch))))


def dimension_with_errors(block: BlockCode) -> int:
    if not (dimension := block.dimension()):
        raise CodeError("This terminated code holds only the zero word, so it has no error rate. Choose a larger N.")
    return dimension


def _with_crc(frame: Frame, arrays: Block, rate: float, channel: Channel, seed: int) -> Experiment:
    if frame.termination.end == "same":
        closing_matrix(frame)
    if not dimensions(frame).paths == dimensions(frame).words == frame.message_length:
        raise CodeError("At this N the encoder does not give each message a word of its own. Try another N.")
    message_steps = -(-(frame.message_length - np.arange(frame.inputs)) // frame.inputs)
    arrays = arrays._replace(message_steps=message_steps)
    return Experiment(arrays, frame.code.period, frame.steps, rate, 1, channel, seed, frame)


def experiment_for(block: BlockCode, channel: Channel, seed: int, work: Work) -> Experiment:
    channel.check(block.code.q)
    code, termination = block.encoder, block.termination
    steps = block.sections * code.period
    memory = CORES * steps * (37 * float(min(code.entered_states, 10**100)) + code.outputs * (8 * code.q + 200))
    cost = Cost(SECONDS_PER_BRANCH * steps * branch_count(code), memory).plus(tables_cost(code))
    work.admit(cost, "Simulating this code", "Use a smaller N, or a code of less memory.")
    dimension = dimension_with_errors(block)
    tails = np.array(code.row_degrees, np.int64) * (termination.end == "zero")
    arrays = Block(
        tables_of(code),
        code.q,
        (termination.start == "any", termination.end == "any", termination.end == "same"),
        np.flatnonzero(sent_places(code, steps)),
        np.maximum(0, steps - tails),
    )
    if block.crc:
        return _with_crc(block.frame(), arrays, dimension / block.length, channel, seed)
    paths_a_word = code.q ** (block.space.path_dimension(block.sections, termination) - dimension)
    return Experiment(arrays, code.period, steps, dimension / block.length, paths_a_word, channel, seed)
