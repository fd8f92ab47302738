"""Find the facts about a code with a long puncturing period, one step of the encoder at a time.

A short period is taken as one k×n matrix of polynomials, from which the minimal encoder and the dual follow. That
algebra takes seconds once n is in the hundreds. A long period (see `patterns.py`) is therefore always taken on the
encoder's own registers, and the questions about it are put to its silent paths, which send only zeros:

- The sent symbols determine the input if no nonzero silent path leads from the zero state to the zero state.
- The encoder is catastrophic if an endless silent path has inputs that are not zero.
- Its trellis is minimal if there is no endless silent path but the zero one, and no silent section leads from the zero
  state to another, or from another to the zero state.
- A terminated code's dimension is that of its paths, less that of its silent paths.

The silent paths through one period are summed up by the pairs (first state, last state) that they join. These pairs
form a small linear space, a BranchSpace without symbols, whatever the length of the period.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from trellisgui.algebra import linear
from trellisgui.codes.branch_space import BranchSpace
from trellisgui.codes.generator_matrix import GeneratorMatrix
from trellisgui.codes.termination import SUBCODE, Termination
from trellisgui.codes.trellis import step_trellis


class _SilentPaths(NamedTuple):
    """These are the silent paths through one period."""

    ends: BranchSpace  # the pairs of states that they join
    hidden: int  # the dimension of those that lead from the zero state to the zero state


@lru_cache(maxsize=32)
def _silent_paths(code: GeneratorMatrix, without_input: bool = False) -> _SilentPaths:
    """Join the silent branches of all the steps of a period. `without_input` keeps only those whose input is zero."""
    step = step_trellis(code).space(with_inputs=True)  # its symbols are the inputs, and then the outputs
    memory = step.memory
    no_steps = BranchSpace(code.field, memory, np.hstack([linear.identity(memory)] * 2))
    # The same few spaces and masks keep coming back, so each of their combinations is worked out once.
    known: dict[tuple[BranchSpace, tuple[int, ...]], tuple[BranchSpace, int]] = {}
    ends = no_steps
    hidden = 0
    for mask in zip(*code.puncture or [(1,)] * code.outputs, strict=True):
        if (ends, mask) not in known:
            must_vanish = np.array([without_input] * len(code.generator) + list(mask), bool)
            basis = np.hstack([step.sources, step.symbols[:, must_vanish], step.targets])
            known[ends, mask] = ends.then(BranchSpace(code.field, memory, basis).silent())
        ends, lost = known[ends, mask]
        hidden += lost
    return _SilentPaths(ends, hidden)


def _silent_dimension(code: GeneratorMatrix, sections: int, termination: Termination) -> int:
    """Return the dimension of the silent paths through N periods that the termination allows."""
    ends, hidden = _silent_paths(code)
    return ends.path_dimension(sections, termination) + hidden * sections


def path_dimension(code: GeneratorMatrix, sections: int, termination: Termination) -> int:
    """Return the dimension of all paths through N periods that the termination allows. Puncturing plays no part."""
    return step_trellis(code).space().path_dimension(sections * code.period, termination)


def dimension(code: GeneratorMatrix, sections: int, termination: Termination) -> int:
    """Return the dimension of the terminated code of N periods."""
    return path_dimension(code, sections, termination) - _silent_dimension(code, sections, termination)


def determines_input(code: GeneratorMatrix) -> bool:
    """Tell whether different input sequences always send different symbols.

    The states that silent paths reach from the zero state form a subspace, which can grow in at most `memory` periods.
    So if two such paths ever meet, two of them meet within one period more.
    """
    return not _silent_dimension(code, sum(code.row_degrees) + 1, SUBCODE)


def _endless_dimension(ends: BranchSpace) -> int:
    """Return the dimension of the states that have both an endless past and an endless future among these sections."""
    field = ends.field
    far, _ = ends.power(ends.memory + 1)  # neither subspace can shrink any further
    either = linear.rank(field, np.vstack([far.sources, far.targets]))
    return linear.rank(field, far.sources) + linear.rank(field, far.targets) - either


def is_catastrophic(code: GeneratorMatrix) -> bool:
    """Tell whether an input of infinite weight can give an output of finite weight."""
    silent = _endless_dimension(_silent_paths(code).ends)
    return silent > 0 and silent > _endless_dimension(_silent_paths(code, without_input=True).ends)


def is_minimal(code: GeneratorMatrix) -> bool:
    """Tell whether no trellis of the code has fewer states between its periods than the encoder's registers have."""
    ends = _silent_paths(code).ends
    is_one_to_one = linear.rank(code.field, ends.sources) == linear.rank(code.field, ends.targets) == len(ends.basis)
    return is_one_to_one and not _endless_dimension(ends)
