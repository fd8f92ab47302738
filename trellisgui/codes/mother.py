"""A punctured code on the trellis of its mother code, where one section is a period of single steps."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from trellisgui.algebra import linear
from trellisgui.algebra.integers import from_digits
from trellisgui.codes.code import Code
from trellisgui.codes.trellis import Branch, Symbols, Trellis, step_trellis


def mother(code: Code) -> Code:
    return replace(code, puncture=None)


def mask_at(code: Code, step: int) -> Symbols:
    """For each output, 1 if it is sent at this step of the period."""
    return tuple(row[step] for row in code.puncture) if code.puncture else (1,) * code.outputs


@lru_cache(maxsize=256)
def sending_trellis(code: Code, step: int) -> Trellis:
    """The mother's trellis with only the outputs that are sent. Its states are those of the entered encoder."""
    whole = step_trellis(code)
    is_kept = np.array([*mask_at(code, step), *[1] * whole.memory], bool)
    return Trellis(code.field, whole.registers, whole.system[:, is_kept])


def in_steps(code: Code, branch: Branch) -> list[Branch]:
    """A branch of the entered encoder's section, as one branch for each step."""
    inputs, steps = len(code.generator), list[Branch]()
    for step in range(code.period):
        state = steps[-1].target if steps else branch.source
        steps.append(sending_trellis(code, step).step(state, branch.input[step * inputs : (step + 1) * inputs]))
    return steps


def section_through(code: Code, step: int, state: int, symbols: Symbols, liked: Branch | None) -> tuple[int, Symbols]:
    """The source and input of a section that takes these symbols from this state at this step, and zeros after it.

    It begins as the `liked` section does, if that passes the state.
    """
    rest = symbols + (0,) * len(symbols) * (code.period - step - 1)
    if liked and in_steps(code, liked)[step].source == state:
        return liked.source, liked.input[: step * len(symbols)] + rest
    trellis = sending_trellis(code, 0)
    for _ in range(step):
        before = linear.solve(code.field, trellis.system[:, trellis.n :], np.array(trellis.digits(state), np.uint8))
        assert before is not None  # every state of a shift register can be reached
        state = from_digits(before[: trellis.memory].tolist(), code.field.order)
        rest = (*before[trellis.memory :].tolist(), *rest)
    return state, rest
