"""Counting walks through a trellis: what each method would cost, and the cheapest of them."""

import math
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from trellisgui.codes.branch_space import BranchSpace
from trellisgui.computing.arrays import Counts
from trellisgui.computing.work import CORES, IMPOSSIBLE, Cost, Work
from trellisgui.counting.compiled import count_compiled
from trellisgui.counting.extrapolation import extrapolated, passes_zero, sample_lengths
from trellisgui.counting.graph import BYTES_AN_EDGE, Graph, Section
from trellisgui.counting.plain import count_plainly
from trellisgui.counting.routes import Routes

MAX_EDGES = 1 << 40


class Plan(NamedTuple):
    method: str
    cost: Cost
    run: Callable[[Work], Counts]
    is_transformed: bool = False


class _Size(NamedTuple):
    edges: float
    cells: float  # coefficients held for one stage
    results: int
    width: float  # of a polynomial, on average over the steps
    reach: float  # the limit, as a part of the heaviest walk


def cheapest(plans: Sequence[Plan], work: Work) -> Plan:
    """The fastest plan within the memory budget, or else the smallest."""
    return min(plans, key=lambda plan: (max(plan.cost.memory, work.budget), plan.cost.seconds))


def start_up(kernel: str) -> float:
    """The seconds that a method must save to be worth waiting for its kernel, unless that is compiled already."""
    module = sys.modules.get("trellisgui.counting.kernels.walks")
    compiled = {name for name in ("push", kernel) if getattr(getattr(module, name, None), "signatures", None)}
    return 0.0 if kernel in compiled else 0.003 if compiled else 0.2  # most of the wait is for numba and `push`


@dataclass(frozen=True)
class Walks:
    """A question: how many walks of each weight up to `limit` follow the routes, at each length."""

    space: BranchSpace
    section: Section
    routes: Routes
    lengths: Sequence[int]
    limit: int
    dimension: int | None = None  # there are q^dimension walks, if that is known
    spread: int = 1  # above 1, an edge weighs spread·(output weight) + (input weight)

    @property
    def bits(self) -> int:
        """No count reaches 2^bits."""
        space, length, q = self.space, self.lengths[-1], self.space.field.order
        fan = len(space.basis) - space.memory
        dimension = 2 * space.memory + max(fan, 0) * length if self.dimension is None else self.dimension
        # A word of low weight is fixed by its nonzero places, and its path by the word and the two end states.
        weight, symbols = self.limit // self.spread, space.width * length
        sparse = weight * math.log2(math.e * (symbols + weight) / max(weight, 1) * q) + 2 * space.memory * math.log2(q)
        bits = dimension * (q - 1).bit_length() if q & (q - 1) == 0 else math.ceil(dimension * math.log2(q)) + 1
        return max(1, min(bits, math.ceil(sparse) + 1)) + (symbols.bit_length() if self.routes.marked else 0)

    def graph(self) -> Graph:
        graph = self.section.graph()
        if self.spread > 1:
            return replace(graph, weight=graph.weight * self.spread + graph.input_weight)
        return graph.marked() if self.routes.marked else graph

    def plans(self) -> list[Plan]:
        """Each gives the counts as [length, slot, weight]. The constants are seconds, measured on one machine."""
        if self.section.edges > MAX_EDGES:
            return [Plan("plain", IMPOSSIBLE, self._plain)]
        size = self._size()
        an_edge = 1.2e-7 + size.width * self.bits * 1.3e-10
        seconds = self.routes.passes(self.space.states) * self.lengths[-1] * (size.edges * an_edge + 2e-6)
        plans = [
            Plan("plain", self._with_set_up(size, seconds, size.cells * self.bits / 3), self._plain),
            self._residues(size, 0),
        ]
        if self.routes.is_trace and not self.routes.marked:
            is_light = self.spread == 1 and passes_zero(self.space, self.lengths[0], self.limit)
            plans.append(self._residues(size, 1 if is_light else self.space.states))
        return plans + self._extrapolating()

    def _size(self) -> _Size:
        copies, heaviest = 2.5 if self.routes.marked else 1, self.space.width * self.spread * self.lengths[-1]
        reach = min(1, self.limit / heaviest)
        return _Size(
            edges=self.section.edges * copies,
            cells=self.section.widest * copies * (self.limit + 1),
            results=len(self.lengths) * self.routes.slots * (self.limit + 1),
            width=(self.limit + 1) * (1 - reach / 2),
            reach=reach,
        )

    def _with_set_up(self, size: _Size, seconds: float, memory: float) -> Cost:
        """Every method builds the graph, and returns Python's integers."""
        return Cost(
            seconds + (size.edges + size.results) * 1e-7,
            memory + size.edges * BYTES_AN_EDGE + size.results * (48 + self.bits / 7),
        )

    def _residues(self, size: _Size, removed: int) -> Plan:
        space, moduli = self.space, 1 + max(0, math.ceil((self.bits - 64) / 56))
        layers, passes = 2 if removed else 1, float(removed or self.routes.passes(space.states))
        an_edge = 4e-9 + size.width * layers * (1.1e-10 if size.cells < 1e6 else 3e-10)
        if removed > 1:
            # A start's component shrinks with the length of the registers.
            passes = max(1, passes * min(1, 0.85 * max(1, len(space.basis) - space.memory) / space.memory))
            if len(self.lengths) == 1 and size.reach < 0.2:  # few walks are light enough to be followed at all
                an_edge = 2e-10 + 1.6e-8 * (5 * size.reach) ** 14
        threads = min(CORES, moduli * passes)
        counting = moduli * passes * self.lengths[-1] * size.edges * an_edge / threads
        rebuilding = size.results * moduli * (moduli + 20) * 3e-9 * (moduli > 1)
        waiting = 5e-4 + start_up("push_closed" if removed else "push")
        memory = threads * (20 * layers * size.cells + 40 * size.edges + 4e7) + size.results * 16 * (moduli + CORES)
        cost = self._with_set_up(size, counting + rebuilding + waiting, memory)
        return Plan(
            "residues, states removed" if removed else "residues", cost, partial(self._compiled, removed, counting)
        )

    def _plain(self, work: Work) -> Counts:
        return count_plainly(self.graph(), self.routes, self.lengths, self.limit, self.bits, work)

    def _compiled(self, removed: int, seconds: float, work: Work) -> Counts:
        return count_compiled(self.graph(), self.routes, self.lengths, self.limit, self.bits, work, removed, seconds)

    def _extrapolating(self) -> list[Plan]:
        if len(self.lengths) > 1 or self.spread > 1 or self.routes.marked:
            return []
        if (lengths := sample_lengths(self.space, self.lengths[0], self.limit)) is None:
            return []
        numbers = self.routes.slots * (self.limit + 1)

        def run(sampling: Plan, work: Work) -> Counts:
            return extrapolated(sampling.run(work), lengths, self.lengths[0], work)[None]

        seconds, memory = numbers * len(lengths) * (1e-7 + self.bits**2 * 2e-13), numbers * self.bits / 3
        return [
            Plan(f"{p.method}, extrapolated", Cost(p.cost.seconds + seconds, p.cost.memory + memory), partial(run, p))
            for p in replace(self, lengths=lengths, dimension=None).plans()
            if "extrapolated" not in p.method
        ]

    def count(self, work: Work, subject: str, remedy: Callable[[], str] | str) -> Counts:
        plan = cheapest(self.plans(), work)
        work.admit(plan.cost, subject, remedy)
        return plan.run(work)
