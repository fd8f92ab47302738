"""This module chooses the trellis on which a code is decoded and simulated.

A convolutional code is decoded on its encoder's own trellis. A block code, whose generator is constant, has only one
state there, but a branch for each of its qᵏ words. So it is decoded on its minimal trellis (see `block_trellis.py`).
Both kinds have the same methods and fill the same `BranchTables`, so the same kernels run on both.

A tick is one shift of the encoder before puncturing, which a Frame (see `codes/frame.py`) calls a step. For a block
code it is one whole block. Here a step is one step of the trellis, and `period` steps make a tick.
"""

from functools import lru_cache
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from trellisgui.algebra.field import Matrix
from trellisgui.codes.code import Code
from trellisgui.codes.frame import Frame
from trellisgui.codes.termination import Termination
from trellisgui.computing.arrays import Integers
from trellisgui.counting.steps import steps_of
from trellisgui.decoding.block_trellis import BlockTrellis
from trellisgui.decoding.tables import (
    BranchTables,
    CrcTables,
    Ends,
    branch_count,
    state_count,
    tables_cost,
    tables_of,
)

# A block code with no more words than this is decoded in a single step, by comparing them all. That is quick enough,
# and of equally likely words it returns the one whose message, read from its last symbol, is the least.
FEW_WORDS = 256

_Array = TypeVar("_Array", bound=NDArray[Any])


class EncoderTrellis:
    """An EncoderTrellis is the trellis of the encoder's shift registers, which has one step for each tick.

    The sizes are known at once, so a caller can check its budget before it asks for the `tables`.
    """

    period = 1

    def __init__(self, code: Code) -> None:
        self.code = code
        self.width = code.outputs  # the number of symbols on a branch
        self.states = state_count(code)
        self.branches = branch_count(code)  # in one tick
        self.tables_cost = tables_cost(code)

    @property
    def tables(self) -> BranchTables:
        return tables_of(self.code)

    def describe(self, ticks: int) -> str:
        """Name the size of the work for a refusal, after a verb such as "Decoding"."""
        return f"{ticks:,} steps on {self.code.q}^{sum(self.code.row_degrees)} states"

    def remedy(self, _ticks: int, length: str = "word") -> str:
        """Say what to change after a refusal. `length` names what sets the number of ticks: "word" or "N"."""
        return f"Use a {'smaller' if length == 'N' else 'shorter'} {length}, or a code of less memory."

    def ends(self, termination: Termination) -> Ends:
        """Return whether a path may start in any state, whether it may end in any, and whether it is tail-biting."""
        return termination.start == "any", termination.end == "any", termination.end == "same"

    def on_steps(self, by_tick: _Array) -> _Array:
        """Return an array [tick, output, …] as [step, place on the branch, …], which here changes nothing."""
        return by_tick

    def crc_tables(self, frame: Frame) -> CrcTables:
        """Return the tables of the frame's CRC."""
        syndromes = frame.step_syndromes()
        syndromes[0] ^= frame.passing_remainder  # every path takes this step, so those that pass now add up to zero
        return CrcTables(syndromes, frame.tail_from)

    def symbols_of(self, path: Integers) -> tuple[Matrix, Matrix]:
        """Return the encoder's inputs [tick, input] and outputs [tick, output] along a path."""
        tables = self.tables
        return tables.input_words[tables.inputs.ravel()[path]], tables.output_words[tables.labels.ravel()[path]]

    def paths_of(self, starts: Integers, inputs: Integers) -> Integers:
        """Return the paths [word, step] that begin in the states `starts` and follow the input words [word, tick]."""
        tables = self.tables
        targets = steps_of(self.code).targets
        flat_index = np.empty(targets.shape, np.int64)  # [source state, input word]: the branch's index in `tables`
        flat_index[tables.sources, tables.inputs] = np.arange(targets.size).reshape(targets.shape)
        paths = np.empty_like(inputs)
        states = starts
        for step, input_words in enumerate(inputs.T):
            paths[:, step] = flat_index[states, input_words]
            states = targets[states, input_words]
        return paths


DecodingTrellis = EncoderTrellis | BlockTrellis


@lru_cache(maxsize=4)
def decoding_trellis(code: Code) -> DecodingTrellis:
    """Return the minimal trellis for a block code of many words, and otherwise the encoder's own trellis."""
    if code.is_block and code.q ** len(code.generator) > FEW_WORDS:
        return BlockTrellis(code)
    return EncoderTrellis(code)
