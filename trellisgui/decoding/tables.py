"""One step of an encoder, before puncturing, as tables of the branches into each state."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from trellisgui.algebra import linear
from trellisgui.algebra.field import Matrix
from trellisgui.codes.code import Code
from trellisgui.codes.frame import Frame
from trellisgui.codes.trellis import entry_cells, step_trellis
from trellisgui.computing.work import Cost
from trellisgui.counting.steps import branches_a_step

Indices = NDArray[np.uint32]  # unsigned, which spares compiled loops the test for a negative index

SECONDS_PER_BRANCH = 1.5e-9


class Tables(NamedTuple):
    sources: Indices  # [target, branch]
    inputs: Indices  # [target, branch], a row of input_words
    labels: Indices  # [target, branch], a row of output_words
    is_emptying: NDArray[np.bool_]  # [target, branch]: it shifts zeros into every register, as a tail does
    input_words: Matrix
    output_words: Matrix


class Check(NamedTuple):
    """A CRC, as compiled decoders take it."""

    syndromes: NDArray[np.int64]  # [step, row of input_words]
    tail_from: int


class Block(NamedTuple):
    """A terminated code, as compiled trials take it."""

    tables: Tables
    q: int
    ends: tuple[bool, bool, bool]  # any start; any end; the end is the start
    places: NDArray[np.int64]  # step·n + output of each symbol that is sent
    message_steps: NDArray[np.int64]  # for each input, the steps before its tail


def check_of(frame: Frame) -> Check:
    return Check(frame.step_syndromes(), frame.tail_from)


def branch_count(code: Code) -> float:
    """In a step, as a float for estimates."""
    return float(min(branches_a_step(code), 10**100))


def tables_cost(code: Code) -> Cost:
    return Cost(4e-7 * branch_count(code), (60 + 9 * sum(code.row_degrees) + 4 * code.outputs) * branch_count(code))


@lru_cache(maxsize=4)
def tables_of(code: Code) -> Tables:
    trellis = step_trellis(code)
    rows = linear.span(code.field, trellis.system)
    inputs, sources = np.divmod(np.arange(len(rows)), trellis.states)
    outputs, next_states = rows[:, : trellis.n], rows[:, trellis.n :]
    input_words = linear.span(code.field, linear.identity(trellis.k))
    output_words, labels = np.unique(outputs, axis=0, return_inverse=True)
    entering = [
        next_states[:, cell] if cell >= 0 else input_words[inputs, i] for i, cell in enumerate(entry_cells(code))
    ]
    targets = next_states @ code.q ** np.arange(trellis.memory, dtype=np.int64)
    order = np.lexsort((inputs, sources, targets)).reshape(trellis.states, trellis.fan)
    return Tables(
        sources[order].astype(np.uint32),
        inputs[order].astype(np.uint32),
        labels.ravel()[order].astype(np.uint32),
        ~np.any(entering, axis=0)[order],
        input_words,
        output_words,
    )


def decisions_for(tables: Tables, steps: int) -> NDArray[np.uint8]:
    """Room for the branch that survives at each step and state."""
    states, fan = tables.sources.shape
    return np.zeros((steps, states), np.min_scalar_type(fan - 1))
