"""What the kernels that count walks are given, as named tuples, which numba can take."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from trellisgui.computing.arrays import Flag, Integers, Reals, Words


class Edges(NamedTuple):
    """The arrays of a `Graph`. The edges into node v are first[v]:first[v+1]."""

    stages: Integers
    first: Integers
    source: Integers
    weight: Integers
    multiplicity: Integers


class Successors(NamedTuple):
    """The same edges by their source: those out of node v lead to target[first[v]:first[v+1]]."""

    first: Integers
    target: Integers


class Route(NamedTuple):
    """Walks from any of the starts are added up, those that stop in ends[i] in the total slots[i]."""

    starts: Integers
    ends: Integers
    slots: Integers


class Modulus(NamedTuple):
    """2^bits − deficit. A value is reduced by folding its high bits down, and that only when it could overflow."""

    bits: int
    deficit: int

    @property
    def value(self) -> int:
        return (1 << self.bits) - self.deficit


class Tally(NamedTuple):
    """Which walks to count, and the totals that they are added to."""

    totals: Words  # [length, slot, weight]; the last weight is the limit
    lengths: Integers  # in sections, ascending
    modulus: Modulus
    fold_interval: int  # steps that a residue can take without overflow
    lookahead: int  # in so many last steps, walks that cannot finish within the limit are dropped
    layers: int  # 1, or 2 to count closed walks at every rotation: see `closed_walks`


class Signals(NamedTuple):
    """A job's link with the thread that watches it."""

    stop: Flag
    done: Reals  # one element: the fraction of the job


class Steps(NamedTuple):
    """An encoder's branches out of each state, with a puncturing pattern as phases."""

    targets: NDArray[np.uint32]  # [state, input]
    weights: NDArray[np.uint8]  # [phase, state, input]
    is_emptying: NDArray[np.bool_]  # [state, input]: it shifts zeros into every register, as a tail does
