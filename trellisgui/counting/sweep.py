"""A sweep pushes walks through a graph, section by section, and notes their weights at certain lengths."""

from collections.abc import Sequence
from dataclasses import dataclass

from trellisgui.counting.graph import Graph
from trellisgui.counting.routes import Routes


@dataclass(frozen=True)
class Sweep:
    """All that a method needs in order to count. It is plain data, which can be sent to another machine."""

    graph: Graph
    routes: Routes
    lengths: Sequence[int]  # in sections, ascending
    limit: int  # the greatest weight that is counted
    bits: int  # no count reaches 2^bits

    @property
    def shape(self) -> tuple[int, int, int]:
        """Of the counts: [length, slot, weight]."""
        return len(self.lengths), self.routes.slots, self.limit + 1

    @property
    def states(self) -> int:
        """Of the trellis; a marked graph holds each twice."""
        return self.graph.states // 2 if self.routes.marked else self.graph.states

    @property
    def steps(self) -> int:
        """Edges on the longest walk."""
        return self.lengths[-1] * self.graph.period
