"""Where the walks that are counted begin and end.

A pass is one push through the trellis, from one set of starts. A slot is one of the sums that are wanted.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from trellisgui.codes.termination import Termination
from trellisgui.counting.kernels.arguments import Route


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
        return self.termination is not None and self.termination.end == "same"

    @property
    def is_closed(self) -> bool:
        """Whether every walk ends in the node where it began."""
        return self.termination is not None and self.termination.is_closed and not self.marked

    def passes(self, states: int) -> int:
        if self.termination is None:
            return len(self.rows)
        return states if self.is_trace else 1

    def route(self, index: int, states: int) -> Route:
        """Of the pass with this index."""
        if self.termination is None:
            ends = np.array(self.columns, np.int64)
            return Route(np.array([self.rows[index]]), ends, index * len(ends) + np.arange(len(ends)))
        if self.is_trace:
            starts = ends = np.array([index])
        else:
            starts = np.arange(states if self.termination.start == "any" else 1)
            ends = np.arange(states if self.termination.end == "any" else 1)
        slots = np.zeros(len(ends), np.int64)
        if self.marked:
            return Route(2 * starts, 2 * ends + 1, slots)
        return Route(starts, ends, slots)
