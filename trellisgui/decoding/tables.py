"""This module defines the arrays in which compiled decoders and simulations read a trellis, and makes an encoder's.

A trellis is a sequence of steps, which repeats with some period. A step's phase is its position in that period.
Decoders compare the branches that enter a state, so the tables are indexed by [row, branch]. Each state that a step
enters has a row, and `branch` runs over the branches into it. Their number, the fan, is the same for all states. A path
is an array with one flat index, row·fan + branch, for each step. A label is the number of a word of output symbols.

An encoder's trellis has the period 1, so a state's row is just its number. Its step is one tick of the encoder before
puncturing, which takes k input symbols and gives one symbol for each output, and its fan is qᵏ. A state's number has
the symbols of the register cells as its digits in base q, with the first cell lowest. A block code's minimal trellis
has a longer period (see `block_trellis.py`).
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from trellisgui.algebra import linear
from trellisgui.algebra.field import Matrix
from trellisgui.codes.code import Code
from trellisgui.codes.trellis import entry_cells, step_trellis
from trellisgui.computing.work import Cost
from trellisgui.counting.steps import branches_a_step

Indices = NDArray[np.uint32]  # unsigned, which spares compiled loops the test for a negative index

# The three flags say whether a path may start in any state, whether it may end in any state, and whether it must end
# in the state where it started (tail-biting). An end that no flag frees is the zero state. For tail-biting the first
# and the third flag are set.
Ends = tuple[bool, bool, bool]

SECONDS_PER_BRANCH = 1.5e-9  # the modelled time of the Viterbi algorithm for one branch of one step
_SECONDS_TO_TABULATE_A_BRANCH = 4e-7
LARGEST_ESTIMATE = 10**100  # counts are capped at this in estimates of cost, so that their products fit a float


class BranchTables(NamedTuple):
    """These tables describe the branches into each state in one period. The first four are indexed [row, branch].

    One period is one tick of the encoder, whose input symbols are the sum of the input words of the period's branches.
    """

    sources: Indices  # the state that the branch leaves
    inputs: Indices  # the number of its input word, which is below the fan
    labels: Indices  # the row of `output_words` that holds its output symbols
    is_emptying: NDArray[np.bool_]  # whether it shifts zeros into every register, as the branches of a zero tail do
    input_words: Matrix  # [phase·fan + number, input]: the input words
    output_words: Matrix  # [label, output]: the words of output symbols
    phases: Indices  # [phase]: where the step's rows begin and how many there are, and the same for its labels
    states: int  # the most states that any step enters


class CrcTables(NamedTuple):
    """This describes an outer CRC to a compiled decoder. A path passes if the XOR of its steps' syndromes is zero."""

    syndromes: NDArray[np.int64]  # [step, number of an input word]: what that input adds to the CRC's remainder
    tail_from: int  # the first step of the zero tail, or the number of steps if there is no tail


class BlockTables(NamedTuple):
    """This describes a terminated code to the compiled trials of a simulation."""

    tables: BranchTables
    q: int  # the order of the field
    sums: Matrix  # the field's table of addition
    ends: Ends
    places: NDArray[np.int64]  # step·outputs + output for each symbol that is sent, that is, not punctured
    message_steps: NDArray[np.int64]  # for each input, the number of leading periods in which it has a message


def state_count(code: Code) -> float:
    """Return the number of the encoder's states, as a capped float for estimates of cost."""
    return float(min(code.entered_states, LARGEST_ESTIMATE))


def branch_count(code: Code) -> float:
    """Return the number of branches in one step, as a capped float for estimates of cost."""
    return float(min(branches_a_step(code), LARGEST_ESTIMATE))


def tables_cost(code: Code) -> Cost:
    """Estimate the time and memory that `tables_of` needs."""
    bytes_per_branch = 60 + 9 * sum(code.row_degrees) + 4 * code.outputs  # for its indices, state digits and outputs
    return Cost(_SECONDS_TO_TABULATE_A_BRANCH * branch_count(code), bytes_per_branch * branch_count(code))


@lru_cache(maxsize=4)
def tables_of(code: Code) -> BranchTables:
    """Return the branch tables of the encoder as the user entered it, without reducing it to a minimal one.

    The branches into a state are sorted by their source state, and then by their input.
    """
    trellis = step_trellis(code)
    branches = linear.span(code.field, trellis.system)  # a row (outputs | next state) for each state and input
    inputs, sources = np.divmod(np.arange(len(branches)), trellis.states)
    next_states = branches[:, trellis.n :]
    targets = next_states @ code.q ** np.arange(trellis.memory, dtype=np.int64)
    input_words = linear.span(code.field, linear.identity(trellis.k))
    output_words, labels = linear.distinct_rows(code.field, branches[:, : trellis.n])

    entering_symbols = []  # for each input, the symbol that each branch shifts into the first cell of its register
    for i, cell in enumerate(entry_cells(code)):
        if cell >= 0:
            entering_symbols.append(next_states[:, cell])
        else:  # an input without a register must itself be zero in a tail
            entering_symbols.append(input_words[inputs, i])

    order = np.lexsort((inputs, sources, targets)).reshape(trellis.states, trellis.fan)
    return BranchTables(
        sources[order].astype(np.uint32),
        inputs[order].astype(np.uint32),
        labels[order].astype(np.uint32),
        ~np.any(entering_symbols, axis=0)[order],
        input_words,
        output_words,
        np.array([[0, trellis.states, 0, len(output_words)]], np.uint32),
        trellis.states,
    )


def decisions_for(tables: BranchTables, steps: int) -> NDArray[np.uint8]:
    """Return an array [step, state] in which the Viterbi algorithm can note the surviving branch into each state."""
    fan = tables.sources.shape[1]
    return np.zeros((steps, tables.states), np.min_scalar_type(fan - 1))
