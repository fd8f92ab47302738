"""This module finds the codewords of a given weight from the i-th on, without listing those before it.

The method is that of enumerative coding. A table holds, for each state and number of sections left, how many ways there
are to finish with each weight. Path number i is then built branch by branch: if the first branch out of the current
state leads to more than i completions, take it; otherwise subtract its completions from i and try the next. The window
uses this to let the user step through the words of a weight, however many there are.

States are numbered, and so are the `trellis.fan` inputs of a branch, with their symbols as digits in base q. A
termination's `start` and `end` are "zero" or "any" state, or for tail-biting the `end` is the "same" as the start.
"""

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
from trellisgui.counting.stages import MAX_EDGES


def branch_table(trellis: Trellis) -> tuple[Integers, Integers]:
    """Return the next state and the output weight of every branch, each as an array [input, state]."""
    shape = trellis.fan, trellis.states
    # (state | input)·system = (output | next state), so the span of the rows of `system` lists every branch.
    targets = state_numbers(trellis.field, trellis.system[:, trellis.n :])
    weights = np.count_nonzero(linear.span(trellis.field, trellis.system[:, : trellis.n]), axis=1)
    return targets.reshape(shape), weights.reshape(shape)


class PathFinder:
    """A PathFinder numbers the paths of one weight through so many sections of a trellis, and builds any of them.

    Counts by weight are packed into one integer, with the count for weight w in its w-th group of `_bits` bits.
    """

    def __init__(self, trellis: Trellis, sections: int, weight: int, work: Work) -> None:
        self._trellis = trellis
        self._sections = sections
        self._weight = weight
        self._work = work
        # A count is bounded by the number of input sequences, and by the ways to place so many nonzero symbols.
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

    def _completions(self, ends: Sequence[int] | Integers) -> list[Counts]:
        """Return the table [sections left][state] of the packed counts, by weight, of the paths to one of the ends.

        The recursion is table[t + 1][s] = Σ x^weight·table[t][s′] over the branches s → s′. Multiplying by x is a shift
        by `_bits` bits, and the mask drops the weights above the wanted one.
        """
        shifts = (self._weights * self._bits).astype(object)
        mask = (1 << self._bits * (self._weight + 1)) - 1
        table = [np.zeros(self._trellis.states, object)]
        table[0][list(ends)] = 1
        for left in range(self._sections):
            self._work.check(left / self._sections)
            by_input = [table[-1][targets] << shift for targets, shift in zip(self._targets, shifts, strict=True)]
            table.append(np.sum(by_input, axis=0) & mask)
        return table

    def _count(self, packed: int, weight: int) -> int:
        """Return the count for one weight out of a packed integer."""
        if weight < 0:
            return 0
        return (packed >> (self._bits * weight)) & ((1 << self._bits) - 1)

    def paths(self, routes: Sequence[tuple[Sequence[int], Sequence[int]]], first: int) -> Iterator[list[Branch]]:
        """Yield the paths from number `first` on, counted from 0.

        Each route is a pair (start states, end states), and the routes are taken in turn. The paths from one start are
        in descending lexicographic order of the numbers of their inputs.
        """
        for starts, ends in routes:
            table = self._completions(ends)
            for start in starts:
                available = self._count(table[-1][start], self._weight)
                for index in range(first, available):
                    self._work.check()
                    yield self._follow(table, start, index)
                first = max(0, first - available)

    def _follow(self, table: list[Counts], start: int, index: int) -> list[Branch]:
        """Build the path that has this index among those from the start."""
        trellis = self._trellis
        state = start
        weight = self._weight  # that the rest of the path must have
        inputs = []
        for completions in table[-2::-1]:
            for number in reversed(range(trellis.fan)):
                target = int(self._targets[number, state])
                weight_left = weight - int(self._weights[number, state])
                available = self._count(completions[target], weight_left)
                if index < available:
                    break
                index -= available
            inputs.append(to_digits(number, trellis.field.order, trellis.k))
            state = target
            weight = weight_left
        return trellis.walk(start, inputs)


def codewords_from(
    trellis: Trellis, sections: int, termination: Termination, weight: int, first: int, work: Work
) -> Iterator[list[Branch]]:
    """Yield one path for each codeword of this weight in the terminated code, from number `first` on."""
    finder = PathFinder(trellis, sections, weight, work)
    starts, ends = _representative_ends(trellis, sections, termination)
    if termination.end == "same":
        return finder.paths([([start], [start]) for start in starts], first)
    if termination.start == "zero":
        starts = [0]
    if termination.end == "zero":
        ends = [0]
    return finder.paths([(starts, ends)], first)


def _representative_ends(trellis: Trellis, sections: int, termination: Termination) -> tuple[list[int], list[int]]:
    """Return the start states and end states to allow, so that each codeword has exactly one path.

    Two paths with the same word differ by a path of weight zero, which its two end states determine. Those pairs of
    states form a linear space. So of all the paths of one word, exactly one has a pair (start | end) that is zero at
    the pivots of that space's echelon form.
    """
    # Each row of this space is (start state | end state) of a path of weight zero.
    weightless = trellis.space().silent().power(sections)[0].terminated(termination)
    _, pivots = linear.echelon(trellis.field, weightless.basis)
    memory = trellis.memory
    start_pivots = [pivot for pivot in pivots if pivot < memory]
    end_pivots = [pivot - memory for pivot in pivots if pivot >= memory]
    digits = linear.span(trellis.field, linear.identity(memory))  # [state, digit]
    starts = np.flatnonzero(~digits[:, start_pivots].any(axis=1)).tolist()
    ends = np.flatnonzero(~digits[:, end_pivots].any(axis=1)).tolist()
    return starts, ends
