"""The encoder's shift registers, step by step."""

import numpy as np

from trellisgui.algebra.field import Matrix
from trellisgui.computing.arrays import Integers
from trellisgui.computing.compiling import kernel


@kernel
def run_registers(
    system: Matrix,
    entry_cells: Integers,
    arithmetic: tuple[Matrix, Matrix, Matrix],
    tail_from: int,
    state: Matrix,
    inputs: Matrix,
    outputs: Matrix,
) -> None:
    """Fills the outputs and the tail's inputs, and leaves the last state in `state`."""
    sums, products, negatives = arithmetic
    memory, n = len(state), outputs.shape[1]
    row = np.zeros(n + memory, np.uint8)
    for step in range(len(inputs)):
        row[:] = 0
        for place in range(len(system)):
            i = place - memory
            if i >= 0 and step >= tail_from and entry_cells[i] >= 0:
                inputs[step, i] = negatives[row[n + entry_cells[i]]]  # cancels the feedback
            symbol = inputs[step, i] if i >= 0 else state[place]
            if symbol:
                for column in range(n + memory):
                    row[column] = sums[row[column], products[symbol, system[place, column]]]
        for j in range(n):
            outputs[step, j] = row[j]
        for cell in range(memory):
            state[cell] = row[n + cell]
