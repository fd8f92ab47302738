"""This module lays out a block code's minimal trellis as the `BranchTables` that the decoders read (see `tables.py`).

The trellis comes from a generator of least spans (see `analysis/minimal_trellis.py`). A state holds the coefficients of
the rows that have started and not yet ended. Paths merge only where a row ends, and no two rows end at the same symbol.
So the block is cut after the end of each row, into k steps. Exactly q branches then enter every state, one for each
coefficient of the row that ends, just as for an encoder with one input. The steps differ in their numbers of states and
of symbols. A step with few symbols is padded with zeros that are not sent.

The message is that of the entered generator G. Each row of least span is u·G for some message u. So a branch's input
word is that message times the coefficient of the row that ends, and a block's message is the sum over its k branches.

Puncturing is left to the costs, as it is for an encoder. A Frame (see `codes/frame.py`) says how a message and its CRC
lie on the blocks, which it calls steps. The methods of `BlockTrellis` match those of `trellises.EncoderTrellis`.
"""

from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from trellisgui.algebra import linear
from trellisgui.algebra.field import Field, Matrix
from trellisgui.algebra.spans import least_span_rows
from trellisgui.analysis.minimal_trellis import MinimalTrellis
from trellisgui.codes.code import Code
from trellisgui.codes.frame import Frame
from trellisgui.codes.termination import Termination
from trellisgui.codes.trellis import step_trellis
from trellisgui.computing.arrays import Integers
from trellisgui.computing.work import Cost
from trellisgui.decoding.kernels.phases import FIRST_ROW
from trellisgui.decoding.tables import LARGEST_ESTIMATE, BranchTables, CrcTables, Ends, Indices

_SECONDS_TO_TABULATE_A_BRANCH = 4e-8
_BYTES_PER_BRANCH = 24  # for its entries in the tables, and their copies while the tables are made
_BYTES_PER_LABEL = 16  # for its cost and its gain; it also takes two bytes for each of its symbols
_NODES_AT_ONCE = 2**21  # independent blocks are decoded in groups that have about this many states in all their steps

_Array = TypeVar("_Array", bound=NDArray[Any])


class _Step(NamedTuple):
    """A _Step is a basis of one step's branches. Equal steps, as in the middle of a cyclic code, share their tables.

    Each row of least span that meets the step gives one basis branch. The row that ends comes first, so a branch whose
    coefficients are the digits of the number b enters the state ⌊b/q⌋.
    """

    sources: tuple[int, ...]  # the number of the state that each basis branch leaves
    outputs: tuple[tuple[int, ...], ...]  # the symbols of each basis branch

    @property
    def dimension(self) -> int:
        return len(self.sources)

    @property
    def width(self) -> int:
        return len(self.outputs[0])


def _source_states(q: int, step: _Step) -> Indices:
    """Return the state that each branch of the step leaves."""
    states = np.zeros(1, np.uint32)
    for source in step.sources:  # each basis branch sets a digit of its own or none, so the numbers just add up
        states = (np.arange(q, dtype=np.uint32)[:, None] * np.uint32(source) + states).ravel()
    return states


def _labelled_words(field: Field, step: _Step) -> tuple[Matrix, Integers]:
    """Return a list of words of the step's symbols, and the place in that list of each branch's word."""
    branch_words = linear.span(field, np.array(step.outputs, np.uint8))
    if step.width >= step.dimension:
        return branch_words, np.arange(len(branch_words))
    return linear.span(field, linear.identity(step.width)), branch_words @ field.order ** np.arange(step.width)


class BlockTrellis:
    """A BlockTrellis is the minimal trellis of a constant generator, cut into one step for each row.

    The sizes are known at once, so a caller can check its budget before it asks for the `tables`.
    """

    def __init__(self, code: Code) -> None:
        self.code = code
        self._generator = step_trellis(code).system
        self.minimal = MinimalTrellis(code.field, least_span_rows(code.field, self._generator))
        _, ends = self.minimal.spans
        self.ending_rows = np.argsort(ends)  # [step]: the row of least span that ends in it
        # The steps lie between these depths. The last step also takes any symbols that are always zero.
        self.cuts: list[int] = [0, *(ends[self.ending_rows[:-1]] + 1).tolist(), code.outputs]
        self.period = len(ends)
        self._steps = [self._step(phase) for phase in range(self.period)]
        self.width = max(step.width for step in self._steps)
        self.states = self._count(max(step.dimension for step in self._steps) - 1)
        self.branches = sum(self._count(step.dimension) for step in self._steps)  # in one block

    def _count(self, dimension: int) -> float:
        """Return q to this power, as a capped float for estimates of cost."""
        return float(min(self.code.q**dimension, LARGEST_ESTIMATE))

    def active_rows(self, time: int) -> Integers:
        """Return the rows whose coefficients are the digits of the state after so many steps, lowest digit first."""
        return self.minimal.rows_meeting(self.cuts[time], self.cuts[time])

    def _branch_rows(self, phase: int) -> Integers:
        """Return the rows whose coefficients are the digits of a branch's number in this step, lowest digit first."""
        return np.append(self.ending_rows[phase], self.active_rows(phase + 1))

    def _step(self, phase: int) -> _Step:
        rows = self._branch_rows(phase)
        place_values = {row: self.code.q**digit for digit, row in enumerate(self.active_rows(phase).tolist())}
        outputs = self.minimal.rows[rows, self.cuts[phase] : self.cuts[phase + 1]]
        return _Step(tuple(place_values.get(row, 0) for row in rows.tolist()), tuple(map(tuple, outputs.tolist())))

    @cached_property
    def tables_cost(self) -> Cost:
        """This estimates the time and memory that making the `tables` takes."""
        steps = set(self._steps)
        branches = sum(self._count(step.dimension) for step in steps)
        labels = sum(self._count(min(step.dimension, step.width)) for step in steps)
        memory = _BYTES_PER_BRANCH * branches + (_BYTES_PER_LABEL + 2 * self.width) * labels
        return Cost(_SECONDS_TO_TABULATE_A_BRANCH * branches, memory)

    @cached_property
    def row_messages(self) -> Matrix:
        """This holds for each row of least span the message u with u·G = row, where G is the entered generator."""
        field = self.code.field
        # The echelon form of (G | I) is (A·G | A), and A·G is the identity matrix in the pivot columns.
        reduced, pivots = linear.echelon(field, np.hstack([self._generator, linear.identity(self.period)]))
        return linear.product(field, self.minimal.rows[:, pivots], reduced[:, self.code.outputs :])

    @cached_property
    def tables(self) -> BranchTables:
        field = self.code.field
        q = field.order
        sources = []
        labels = []
        words = []
        extents = {}  # each distinct step's row of `BranchTables.phases`
        first_row = first_label = 0
        for step in dict.fromkeys(self._steps):
            step_words, step_labels = _labelled_words(field, step)
            sources.append(_source_states(q, step).reshape(-1, q))
            labels.append((first_label + step_labels).astype(np.uint32).reshape(-1, q))
            words.append(np.pad(step_words, ((0, 0), (0, self.width - step.width))))
            extents[step] = (first_row, len(sources[-1]), first_label, len(step_words))
            first_row += len(sources[-1])
            first_label += len(step_words)
        multiples = field.products[np.arange(q)[:, None], self.row_messages[self.ending_rows, None]]
        return BranchTables(
            sources=np.concatenate(sources),
            inputs=np.tile(np.arange(q, dtype=np.uint32), (first_row, 1)),
            labels=np.concatenate(labels),
            is_emptying=np.zeros((first_row, q), bool),  # a block code has no tail
            input_words=np.ascontiguousarray(multiples.reshape(self.period * q, self.period)),
            output_words=np.ascontiguousarray(np.concatenate(words)),
            phases=np.array([extents[step] for step in self._steps], np.uint32),
            states=int(self.states),
        )

    @property
    def blocks_at_once(self) -> int:
        """This is how many independent blocks to decode together, so that a long word needs little memory."""
        return max(1, int(_NODES_AT_ONCE / (self.period * self.states)))

    def describe(self, blocks: int) -> str:
        """Name the size of the work for a refusal, after a verb such as "Decoding"."""
        subject = "this code" if blocks == 1 else f"{blocks:,} blocks"
        return f"{subject} on a minimal trellis of up to {self.code.q}^{max(self.minimal.state_dimensions)} states"

    def remedy(self, blocks: int, _length: str = "word") -> str:
        """Say what to change after a refusal."""
        advice = "Another order of the symbols may give a smaller trellis."
        return advice if blocks == 1 else f"Use fewer blocks. {advice}"

    def ends(self, _termination: Termination) -> Ends:
        """Return three false flags: under every termination, a block starts and ends in its one zero state."""
        return False, False, False

    @cached_property
    def _places(self) -> Integers:
        """This gives for each symbol of a block its place step·width + offset among the padded steps."""
        steps = enumerate(pairwise(self.cuts))
        return np.concatenate([phase * self.width + np.arange(last - first) for phase, (first, last) in steps])

    def on_steps(self, by_block: _Array) -> _Array:
        """Return an array [block, symbol, …] as [step, place on the branch, …], with zeros in the padding."""
        blocks, _, *rest = by_block.shape
        padded = np.zeros((blocks, self.period * self.width, *rest), by_block.dtype)
        padded[:, self._places] = by_block
        return padded.reshape(blocks * self.period, self.width, *rest)  # type: ignore[return-value]

    def crc_tables(self, frame: Frame) -> CrcTables:
        """Return the tables of the frame's CRC. A row's syndrome is the XOR of those of its message's bits."""
        bit_syndromes = frame.bit_syndromes()
        syndromes = np.zeros((frame.steps, self.period, 2), np.int64)
        for phase, message in enumerate(self.row_messages[self.ending_rows]):
            syndromes[:, phase, 1] = np.bitwise_xor.reduce(bit_syndromes[:, message > 0], axis=1)
        syndromes[0, 0] ^= frame.passing_remainder  # every path takes this step, so those that pass now add up to zero
        return CrcTables(syndromes.reshape(-1, 2), tail_from=frame.steps * self.period)

    def symbols_of(self, path: Integers) -> tuple[Matrix, Matrix]:
        """Return the messages [block, symbol] and the codewords [block, symbol] along a path."""
        tables = self.tables
        coefficients = tables.inputs.ravel()[path].astype(np.uint8).reshape(-1, self.period)
        messages = linear.product(self.code.field, coefficients, self.row_messages[self.ending_rows])
        padded = tables.output_words[tables.labels.ravel()[path]].reshape(len(messages), -1)
        return messages, padded[:, self._places]

    def paths_of(self, _starts: Integers, messages: Integers) -> Integers:
        """Return the paths [word, step] of a binary code's messages [word, block], each given as one number.

        The first bit of a message is the lowest bit of its number.
        """
        field = self.code.field
        bits = (messages.reshape(-1, 1) >> np.arange(self.period) & 1).astype(np.uint8)
        reduced, _ = linear.echelon(field, np.hstack([self.row_messages, linear.identity(self.period)]))
        coefficients = linear.product(field, bits, reduced[:, self.period :])  # by the inverse of `row_messages`
        paths = np.empty(bits.shape, np.int64)
        for phase, first_row in enumerate(self.tables.phases[:, FIRST_ROW].tolist()):
            rows = self._branch_rows(phase)
            paths[:, phase] = 2 * first_row + coefficients[:, rows] @ (1 << np.arange(len(rows)))
        return paths.reshape(len(messages), messages.shape[1] * self.period)
