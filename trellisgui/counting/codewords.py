"""The paths of a given weight from the i-th on, found without listing those before it."""

from collections.abc import Iterator, Sequence

import numpy as np

from trellisgui.algebra import linear
from trellisgui.algebra.integers import to_digits
from trellisgui.codes.termination import Termination
from trellisgui.codes.trellis import Branch, Trellis
from trellisgui.computing.arrays import Counts, Integers
from trellisgui.computing.work import IMPOSSIBLE, Work
from trellisgui.counting import costs
from trellisgui.counting.graph import state_numbers
from trellisgui.counting.walks import MAX_EDGES


def branch_table(trellis: Trellis) -> tuple[Integers, Integers]:
    """The next state and the weight of every branch, each as [input, state]."""
    shape = trellis.fan, trellis.states
    targets = state_numbers(trellis.field, trellis.system[:, trellis.n :])
    weights = np.count_nonzero(linear.span(trellis.field, trellis.system[:, : trellis.n]), axis=1)
    return targets.reshape(shape), weights.reshape(shape)


class PathFinder:
    """Counts the ways to finish from every state and time; the counts then steer one path."""

    def __init__(self, trellis: Trellis, sections: int, weight: int, work: Work) -> None:
        self._trellis, self._sections, self._weight, self._work = trellis, sections, weight, work
        symbol_bits = trellis.field.order.bit_length()
        by_inputs = trellis.k * sections * symbol_bits
        by_places = weight * ((trellis.n * sections).bit_length() + symbol_bits)
        self._bits = min(by_inputs, by_places) + trellis.memory * symbol_bits + 1
        edges = trellis.states * trellis.fan
        cost = IMPOSSIBLE
        if edges < MAX_EDGES:
            cost = costs.path_finder_cost(sections, trellis.states, edges, self._bits * (weight + 1))
        work.admit(cost, "Stepping through these paths", "Choose a smaller N, a lower weight or fewer states.")
        self._targets, self._weights = branch_table(trellis)

    def _finishes(self, ends: Sequence[int] | Integers) -> list[Counts]:
        """[sections left][state]: the weights of the ways to an end, as a polynomial packed into an integer."""
        shifts, mask = (self._weights * self._bits).astype(object), (1 << self._bits * (self._weight + 1)) - 1
        table = [np.zeros(self._trellis.states, object)]
        table[0][list(ends)] = 1
        for left in range(self._sections):
            self._work.check(left / self._sections)
            ways = [table[-1][to] << by for to, by in zip(self._targets, shifts, strict=True)]
            table.append(np.sum(ways, axis=0) & mask)
        return table

    def _count(self, packed: int, weight: int) -> int:
        if weight < 0:
            return 0
        return (packed >> (self._bits * weight)) & ((1 << self._bits) - 1)

    def paths(self, routes: Sequence[tuple[Sequence[int], Sequence[int]]], first: int) -> Iterator[list[Branch]]:
        """The paths along each (starts, ends) in turn; those that leave the zero input soonest come first."""
        for starts, ends in routes:
            table = self._finishes(ends)
            for start in starts:
                here = self._count(table[-1][start], self._weight)
                for index in range(first, here):
                    self._work.check()
                    yield self._follow(table, start, index)
                first = max(0, first - here)

    def _follow(self, table: list[Counts], start: int, index: int) -> list[Branch]:
        trellis, state, weight, inputs = self._trellis, start, self._weight, []
        for ways in table[-2::-1]:
            for symbol in reversed(range(trellis.fan)):
                target, left = int(self._targets[symbol, state]), weight - int(self._weights[symbol, state])
                if index < (here := self._count(ways[target], left)):
                    break
                index -= here
            inputs.append(to_digits(symbol, trellis.field.order, trellis.k))
            state, weight = target, left
        return trellis.walk(start, inputs)


def codewords_from(
    trellis: Trellis, sections: int, termination: Termination, weight: int, first: int, work: Work
) -> Iterator[list[Branch]]:
    """One path for each codeword of the weight, even where several paths spell it."""
    finder = PathFinder(trellis, sections, weight, work)
    # Twin paths differ by one of weight zero, which its end states determine. Just one twin is zero at their pivots.
    twins = trellis.space().silent().power(sections)[0].terminated(termination)
    _, pivots = linear.echelon(trellis.field, twins.basis)
    m, digits = trellis.memory, linear.span(trellis.field, linear.identity(trellis.memory))
    starts = np.flatnonzero(~digits[:, [p for p in pivots if p < m]].any(axis=1)).tolist()
    ends = np.flatnonzero(~digits[:, [p - m for p in pivots if p >= m]].any(axis=1)).tolist()
    if termination.end == "same":
        return finder.paths([([start], [start]) for start in starts], first)
    route = [0] if termination.start == "zero" else starts, [0] if termination.end == "zero" else ends
    return finder.paths([route], first)
