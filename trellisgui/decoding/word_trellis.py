"""This module gives the trellis on which the records of the Viterbi and BCJR algorithms follow one word.

Step t leads from the time t to the time t + 1, and `tables.py` says how the branches of a step are listed. For a
convolutional code, a step is one tick of the encoder, and every step has the same branches.

The encoder of a block code takes a whole block in one tick, which would leave nothing to follow. So its trellis is the
minimal one (see `analysis/minimal_trellis.py`), with a step for each code symbol, and the number of states changes from
step to step. No message symbol belongs to such a step, so a branch's input is taken to be its code symbol. A state's
number has the coefficients of the active rows as its digits in base q, with the first row lowest. In a word of several
blocks, the trellises of the blocks follow one another. The compiled decoders use coarser steps (`block_trellis.py`),
which are quicker but could not be shown symbol by symbol.

A Frame (see `codes/frame.py`) says how a message, its CRC and its tail lie on the ticks of the encoder.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from trellisgui.algebra import linear
from trellisgui.algebra.field import Matrix
from trellisgui.algebra.spans import least_span_rows
from trellisgui.analysis.minimal_trellis import MinimalTrellis
from trellisgui.codes.code import Code
from trellisgui.codes.frame import Frame
from trellisgui.codes.trellis import step_trellis
from trellisgui.computing.arrays import Reals
from trellisgui.decoding.encoder import as_inverted
from trellisgui.decoding.received import step_costs
from trellisgui.decoding.tables import BranchTables, tables_of


def block_generator(code: Code) -> Matrix:
    """Return the constant generator matrix of a block code as it was entered, before any puncturing."""
    return step_trellis(code).system


@lru_cache(maxsize=4)
def trellis_of_one_block(code: Code) -> MinimalTrellis:
    """Return the minimal trellis of one block of a block code, before any puncturing."""
    return MinimalTrellis(code.field, least_span_rows(code.field, block_generator(code)))


def most_states(code: Code) -> int:
    """Return the most states that a word's trellis has at one time, without listing them."""
    if code.is_block:
        return int(code.q ** max(trellis_of_one_block(code).state_dimensions))
    return code.entered_states


def most_branches(code: Code) -> int:
    """Return the most branches that a word's trellis has in one step, without listing them."""
    if code.is_block:
        return int(code.q ** max(trellis_of_one_block(code).branch_dimensions))
    return int(code.entered_states * code.q ** len(code.generator))


def _symbol_tables(code: Code, place: int) -> BranchTables:
    """List the branches of the symbol at this place of a block. Those into a state are sorted by their source."""
    section = trellis_of_one_block(code).section(place, place + 1)

    def numbered(basis: Matrix) -> NDArray[np.uint32]:
        return (linear.span(code.field, basis) @ code.q ** np.arange(basis.shape[1])).astype(np.uint32)

    sources = numbered(section.sources)
    symbols = numbered(section.outputs)
    if place in code.inverted:
        symbols ^= 1
    # The sort is stable, so parallel branches stay in the order of their row's coefficient.
    order = np.lexsort((sources, numbered(section.targets))).reshape(code.q ** section.targets.shape[1], -1)
    alphabet = np.arange(code.q, dtype=np.uint8)[:, None]
    return BranchTables(
        sources=sources[order],
        inputs=symbols[order],
        labels=symbols[order],
        is_emptying=np.zeros(order.shape, bool),  # a block code has no tail
        input_words=alphabet,
        output_words=alphabet,
        phases=np.array([[0, len(order), 0, code.q]], np.uint32),  # these tables hold just this one step
        states=len(order),
    )


@dataclass(frozen=True, eq=False)
class WordTrellis:
    """A WordTrellis is the trellis of all the words that fit a frame, unrolled from the first step to the last."""

    frame: Frame

    @property
    def is_minimal(self) -> bool:
        """Tell whether this is the minimal trellis of a block code, and not the trellis of an encoder."""
        return self.frame.code.is_block

    @property
    def period(self) -> int:
        """Return the number of steps after which the branches repeat: the length of a block, or else 1."""
        return self.frame.code.outputs if self.is_minimal else 1

    @property
    def steps(self) -> int:
        return self.frame.steps * self.period

    @property
    def tail_from(self) -> int:
        """Return the first step of the zero tail, which is `steps` if there is no tail."""
        return self.frame.tail_from * self.period

    @property
    def has_free_start(self) -> bool:
        """Tell whether paths start in all states at once, as in a stretch of a stream."""
        return self.frame.has_free_start and not self.is_minimal

    @property
    def end(self) -> str:
        """Say where a path ends: in the "zero" state, in "any" state, or in the "same" state in which it began."""
        return "zero" if self.is_minimal else self.frame.termination.end

    @cached_property
    def sent(self) -> NDArray[np.bool_]:
        """This is the mask [step, output] of the symbols that are sent, and not punctured."""
        return self.frame.sent.reshape(self.steps, -1)

    @cached_property
    def starts(self) -> list[int]:
        """These are the places in the word at which the steps begin, followed by the length of the word."""
        return [0, *np.cumsum(self.sent.sum(axis=1)).tolist()]

    @cached_property
    def _tables(self) -> list[BranchTables]:
        if self.is_minimal:
            return [_symbol_tables(self.frame.code, place) for place in range(self.period)]
        return [tables_of(self.frame.code)]

    def tables(self, step: int) -> BranchTables:
        """Return the branches of this step."""
        return self._tables[step % self.period]

    def state_count(self, time: int) -> int:
        """Return the number of states at this time, whether or not a path reaches them."""
        return len(self.tables(time - 1).sources)

    @cached_property
    def most_states(self) -> int:
        """This is the most states at one time. An array [time, state] has so many columns."""
        return most_states(self.frame.code)

    @cached_property
    def most_branches(self) -> int:
        """This is the most branches in one step."""
        return most_branches(self.frame.code)

    @property
    def input_words(self) -> Matrix:
        """Return the words [row, input] to which the `inputs` of every step's tables refer."""
        return self.tables(0).input_words

    @property
    def inputs(self) -> int:
        """Return the number of input symbols in one step."""
        return int(self.input_words.shape[1])

    @property
    def outputs(self) -> int:
        """Return the number of code symbols in one step, before puncturing."""
        return self.frame.code.outputs // self.period

    @cached_property
    def sent_words(self) -> Matrix:
        """These are the words [label, output] to which the `labels` of every step's tables refer, as they are sent."""
        words = self.tables(0).output_words
        return words if self.is_minimal else as_inverted(self.frame.code, words)

    def step_costs(self, costs: Reals) -> Reals:
        """Lay the costs [place, symbol] of a word out as [step, output, symbol], for the tables' `output_words`."""
        if not self.is_minimal:
            return step_costs(self.frame, costs)
        placed = np.zeros((self.steps, 1, self.frame.code.q))
        placed[self.sent] = costs
        return placed

    def step_inputs(self, encoder_inputs: Matrix) -> Matrix:
        """Return the inputs [step, input] along the path that these inputs [tick, input] of the encoder make."""
        if not self.is_minimal:
            return encoder_inputs
        code = self.frame.code
        return as_inverted(code, linear.product(code.field, encoder_inputs, block_generator(code))).reshape(-1, 1)

    def encoder_inputs(self, symbols: Matrix) -> Matrix | None:
        """Return the inputs [block, input] from which a block code makes these symbols, or None if there are none."""
        code = self.frame.code
        blocks = as_inverted(code, symbols.reshape(-1, self.period))
        solutions = [linear.solve(code.field, block_generator(code), block) for block in blocks]
        return None if any(solution is None for solution in solutions) else np.array(solutions, np.uint8)

    def path_of(self, start: int, encoder_inputs: Matrix) -> list[int]:
        """Return the path that the encoder's inputs make from a start state, as flat indices into the steps' tables."""
        leaving = np.full((self.period, self.most_states, len(self.input_words)), -1)  # [step, source, input]
        for step, tables in enumerate(self._tables):
            leaving[step, tables.sources.ravel(), tables.inputs.ravel()] = np.arange(tables.sources.size)
        input_numbers = self.step_inputs(encoder_inputs) @ self.frame.code.q ** np.arange(self.inputs)
        path = []
        state = start
        for step, input_number in enumerate(input_numbers.tolist()):
            path.append(int(leaving[step % self.period, state, input_number]))
            state, _ = self.target_and_branch(step, path[-1])
        return path

    def target_and_branch(self, step: int, index: int) -> tuple[int, int]:
        """Split a flat index into the state that a branch enters, and the branch's number among those into it."""
        return divmod(index, int(self.tables(step).sources.shape[1]))

    def states_of(self, path: list[int]) -> list[int]:
        """Return the states of a path, at each time from the start to the end."""
        start = int(self.tables(0).sources.ravel()[path[0]])
        return [start, *(self.target_and_branch(step, index)[0] for step, index in enumerate(path))]
