"""An encoder's steps as tables of the branches out of each state, with a puncturing pattern as phases."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from trellisgui.algebra import linear
from trellisgui.codes.code import Code
from trellisgui.codes.frame import sent_places
from trellisgui.codes.trellis import entry_cells, step_trellis
from trellisgui.counting.graph import state_numbers
from trellisgui.counting.kernels.arguments import Steps

MAX_BRANCHES = 1 << 23  # of all the phases


def branches_a_step(code: Code) -> int:
    return int(code.entered_states * code.q ** len(code.generator))


def has_tables(code: Code) -> bool:
    return code.k > 0 and branches_a_step(code) * code.period <= MAX_BRANCHES


def by_state(code: Code, values: NDArray[np.generic]) -> NDArray[np.generic]:
    """From the order of `linear.span`, in which the state changes fastest."""
    return np.ascontiguousarray(values.reshape(-1, code.entered_states).T)


def nonzero_outputs(code: Code) -> NDArray[np.uint8]:
    """[output, state, input]: 1 where that symbol is not zero."""
    trellis = step_trellis(code)
    columns = (linear.span(code.field, trellis.system[:, j : j + 1]) for j in range(trellis.n))
    return np.array([by_state(code, column > 0) for column in columns], np.uint8)


@lru_cache(maxsize=4)
def steps_of(code: Code) -> Steps:
    trellis = step_trellis(code)
    outputs = nonzero_outputs(code)
    weights = [outputs[is_sent].sum(axis=0) for is_sent in sent_places(code, code.period)]
    inputs = linear.identity(len(trellis.system))[:, trellis.memory :]
    entering = [
        trellis.system[:, trellis.n + cell] if cell >= 0 else inputs[:, i] for i, cell in enumerate(entry_cells(code))
    ]
    is_emptying = state_numbers(code.field, np.column_stack(entering)) == 0
    targets = state_numbers(code.field, trellis.system[:, trellis.n :])
    return Steps(
        by_state(code, targets).astype(np.uint32), np.array(weights, np.uint8), by_state(code, is_emptying).astype(bool)
    )
