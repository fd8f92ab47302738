"""The error events of a given weight from the i-th on: paths that leave the zero state, up to their first return."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from trellisgui.algebra.integers import to_digits
from trellisgui.codes.trellis import Branch, Trellis
from trellisgui.computing.arrays import Integers
from trellisgui.computing.work import IMPOSSIBLE, Work
from trellisgui.counting import costs
from trellisgui.counting.codewords import branch_table

_MAX_BRANCHES = 1 << 32


def _ways_home(
    trellis: Trellis, targets: Integers, weights: Integers, weight: int, most: int, work: Work
) -> NDArray[Any]:
    """[weight, state]: the paths from there up to their first visit to the zero state, counted only up to `most`."""
    kind = np.int64 if most * trellis.fan < 1 << 62 else object
    ways = np.zeros((weight + 2, trellis.states), kind)  # the last row stays zero, for branches that are too heavy
    ways[0, 0] = 1
    for total in range(weight + 1):
        left = np.where(weights <= total, total - weights, -1)
        for _ in range(trellis.memory + 1):  # a minimal trellis has no longer run of branches of weight zero
            work.check(total / (weight + 1))
            found = np.minimum(ways[left, targets].sum(axis=0), most)[1:]
            if np.array_equal(found, ways[total, 1:]):
                break
            ways[total, 1:] = found
    return ways


def events_from(trellis: Trellis, weight: int, first: int, count: int, work: Work) -> Iterator[list[Branch]]:
    """So many, or as many as there are; those that turn to the zero input soonest come first."""
    branches, cost = trellis.states * trellis.fan, IMPOSSIBLE
    if branches < _MAX_BRANCHES:
        cost = costs.event_finder_cost(trellis.states, branches, trellis.memory, weight)
    work.admit(cost, "Finding these events", "Choose a code with fewer states.")
    targets, weights = branch_table(trellis)
    ways = _ways_home(trellis, targets, weights, weight, first + count, work)

    def event(index: int) -> list[Branch] | None:
        state, left, inputs = 0, weight, list[int]()
        while state or not inputs:
            for symbol in range(0 if inputs else 1, trellis.fan):
                rest, target = left - int(weights[symbol, state]), int(targets[symbol, state])
                here = int(ways[rest, target]) if rest >= 0 else 0
                if index < here:
                    break
                index -= here
            else:
                return None
            state, left = target, rest
            inputs.append(symbol)
        return trellis.walk(0, [to_digits(symbol, trellis.field.order, trellis.k) for symbol in inputs])

    for index in range(first, first + count):
        work.check()
        if (found := event(index)) is None:
            return
        yield found
