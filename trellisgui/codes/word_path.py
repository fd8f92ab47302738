"""Finds the path of an encoder's trellis that sends a given codeword of the terminated code.

A path's outputs and its last state are linear in its start state and its inputs. So those solve a system of linear
equations, whatever the number of states. A termination says where a path may start and end (see termination.py).
"""

import numpy as np

from trellisgui.algebra import linear
from trellisgui.algebra.field import Matrix
from trellisgui.algebra.integers import from_digits
from trellisgui.codes.termination import Termination
from trellisgui.codes.trellis import Branch, Trellis


def path_of_word(trellis: Trellis, termination: Termination, word: Matrix) -> list[Branch] | None:
    """Return a path that the termination allows and whose outputs are this word, or None if there is none."""
    field = trellis.field
    memory = trellis.memory
    sections = len(word) // trellis.n
    # Each row stands for one unknown: a symbol of the start state, or of an input.
    unknowns = linear.identity(memory + sections * trellis.k)
    start = state = unknowns[:, :memory]
    columns = []
    for inputs in np.hsplit(unknowns[:, memory:], sections):
        following = linear.product(field, np.hstack([state, inputs]), trellis.system)
        columns.append(following[:, : trellis.n])
        state = following[:, trellis.n :]
    if termination.start == "zero":
        columns.append(start)
    if termination.end == "zero":
        columns.append(state)
    elif termination.end == "same":
        columns.append(linear.difference(field, state, start))
    equations = np.hstack(columns)
    solution = linear.solve(field, equations, np.pad(word, (0, equations.shape[1] - len(word))))
    if solution is None:
        return None
    inputs_by_section = solution[memory:].reshape(sections, trellis.k).tolist()
    return trellis.walk(from_digits(solution[:memory].tolist(), field.order), map(tuple, inputs_by_section))
