"""The butterflies of a trellis section: its parts in which every source is joined to every target.

They are the cosets of the one through the zero state, so all have one shape and differ only by what is added to their
inputs and outputs. Butterflies with equal labels are of one kind.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from trellisgui.algebra import linear
from trellisgui.algebra.field import Matrix
from trellisgui.algebra.integers import from_digits
from trellisgui.codes.trellis import Branch, Symbols, Trellis


@dataclass(frozen=True)
class Butterfly:
    """Its states are in the order of the zero butterfly's, shifted by its first source and its first target."""

    sources: tuple[int, ...]
    targets: tuple[int, ...]


def _numbers(trellis: Trellis, states: Matrix) -> list[int]:
    return [from_digits(digits, trellis.field.order) for digits in states.tolist()]


def branches_into(trellis: Trellis, state: int) -> list[Branch]:
    field, entry = trellis.field, trellis.system[:, trellis.n :]
    one = linear.solve(field, entry, np.array(trellis.digits(state), np.uint8))
    if one is None:
        return []
    given = field.add(linear.span(field, linear.orthogonal(field, entry.T)), one[None]).tolist()
    m = trellis.memory
    return [trellis.step(from_digits(row[:m], field.order), tuple(row[m:])) for row in given]


def butterflies(trellis: Trellis, place: Callable[[int], int]) -> list[Butterfly]:
    """All of them, the zero butterfly first. `place` orders the states."""
    field = trellis.field
    own_sources = sorted({branch.source for branch in branches_into(trellis, 0)}, key=place)
    own_targets = sorted({branch.target for branch in trellis.branches([0])}, key=place)
    sources, targets = (
        np.array([trellis.digits(state) for state in states], np.uint8).reshape(len(states), trellis.memory)
        for states in (own_sources, own_targets)
    )
    found, seen = [], set[int]()
    for first in map(place, range(trellis.states)):
        if first not in seen:
            target = min((branch.target for branch in trellis.branches([first])), key=place)
            left = _numbers(trellis, field.add(sources, np.array([trellis.digits(first)], np.uint8)))
            right = _numbers(trellis, field.add(targets, np.array([trellis.digits(target)], np.uint8)))
            found.append(Butterfly(tuple(left), tuple(right)))
            seen.update(left)
    return found


def branches_of(trellis: Trellis, butterfly: Butterfly) -> list[Branch]:
    """Source by source, and target by target."""
    order = {state: i for i, state in enumerate(butterfly.targets)}
    return [
        branch
        for source in butterfly.sources
        for branch in sorted(trellis.branches([source]), key=lambda branch: (order[branch.target], branch.input))
    ]


def kinds_of(trellis: Trellis, found: list[Butterfly]) -> dict[tuple[Symbols, Symbols], list[Butterfly]]:
    """The butterflies by what they add to the inputs and the outputs of the zero butterfly."""
    kinds: dict[tuple[Symbols, Symbols], list[Butterfly]] = {}
    for butterfly in found:
        firsts = [b for b in trellis.branches(butterfly.sources[:1]) if b.target == butterfly.targets[0]]
        kinds.setdefault(min((branch.input, branch.output) for branch in firsts), []).append(butterfly)
    return kinds


def basic_branches(trellis: Trellis) -> list[Branch]:
    """Every branch is one combination of these: a single 1 in the input, or in the state."""
    q, k = trellis.field.order, trellis.k
    from_inputs = [trellis.step(0, tuple(unit)) for unit in linear.identity(k).tolist()]
    return from_inputs + [trellis.step(q**digit, (0,) * k) for digit in range(trellis.memory)]


def parallel_basis(trellis: Trellis) -> list[Branch]:
    """Of the branches from the zero state to itself. Parallel branches differ by combinations of these."""
    inputs = linear.orthogonal(trellis.field, trellis.system[trellis.memory :, trellis.n :].T)
    return [trellis.step(0, tuple(symbols)) for symbols in inputs.tolist()]
