"""Where the walks that are counted begin and end."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from trellisgui.codes.termination import Termination
from trellisgui.computing.arrays import Integers
from trellisgui.counting.graph import Graph


class Route(NamedTuple):
    """Walks from any of the starts are added up, those that stop in ends[i] in the total slots[i]."""

    starts: Integers
    ends: Integers
    slots: Integers


@dataclass(frozen=True)
class Routes:
    """The entries of Λᴺ that are wanted: a termination's sum, or else a block of rows and columns."""

    termination: Termination | None = None
    rows: Sequence[int] = ()
    columns: Sequence[int] = ()
    marked: bool = False  # the walks run in `Graph.marked`, from the first copy to the second

    @property
    def slots(self) -> int:
        return 1 if self.termination else len(self.rows) * len(self.columns)

    @property
    def is_trace(self) -> bool:
        return bool(self.termination and self.termination.end == "same")

    def states(self, graph: Graph) -> int:
        """Of the trellis; a marked graph holds each twice."""
        return graph.states // 2 if self.marked else graph.states

    def passes(self, states: int) -> int:
        return states if self.is_trace else 1 if self.termination else len(self.rows)

    def route(self, index: int, states: int) -> Route:
        if self.termination is None:
            ends = np.array(self.columns, np.int64)
            return Route(np.array([self.rows[index]]), ends, index * len(ends) + np.arange(len(ends)))
        if self.is_trace:
            starts = ends = np.array([index])
        else:
            starts = np.arange(states if self.termination.start == "any" else 1)
            ends = np.arange(states if self.termination.end == "any" else 1)
        slots = np.zeros(len(ends), np.int64)
        return Route(2 * starts, 2 * ends + 1, slots) if self.marked else Route(starts, ends, slots)
