"""A walk is a path of whole sections through a trellis. Nearly every count asks how many there are of each weight."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from trellisgui.codes.branch_space import BranchSpace
from trellisgui.computing.arrays import Counts
from trellisgui.computing.work import IMPOSSIBLE, Cost, Work
from trellisgui.counting import costs
from trellisgui.counting.compiled import count_compiled, loading_seconds
from trellisgui.counting.extrapolation import extrapolated, passes_zero, sample_lengths
from trellisgui.counting.graph import Graph, Section
from trellisgui.counting.plain import count_plainly
from trellisgui.counting.plans import Method, Plan, cheapest
from trellisgui.counting.residues import likely_moduli
from trellisgui.counting.routes import Routes
from trellisgui.counting.sweep import Sweep

MAX_EDGES = 1 << 40  # no machine holds such a graph, and estimates for one might overflow
_MARKED_COPIES = 2.5  # a marked graph has two copies of each edge, and a third of about half of them


@dataclass(frozen=True)
class Walks:
    """A question: how many walks of each weight up to `limit` follow the routes, at each length."""

    space: BranchSpace
    section: Section
    routes: Routes
    lengths: Sequence[int]  # in sections, ascending
    limit: int
    dimension: int | None = None  # there are q^dimension walks, if that is known
    spread: int = 1  # above 1, an edge weighs spread·(output weight) + (input weight)

    def count(self, work: Work, subject: str, remedy: Callable[[], str] | str) -> Counts:
        """The answer as [length, slot, weight], by the cheapest plan."""
        plan = cheapest(self.plans(), work)
        work.admit(plan.cost, subject, remedy)
        return plan.run(work)

    def plans(self) -> list[Plan]:
        """Every way to answer, the plain one first."""
        if self.section.edges > MAX_EDGES:
            return [Plan(Method.PLAIN, IMPOSSIBLE, self._count_plainly)]
        return self._sweeping_plans() + self._extrapolating_plans()

    def _sweeping_plans(self) -> list[Plan]:
        """Those that go through every section."""
        size = self._size()
        plans = [self._plain_plan(size), self._residue_plan(size)]
        if self.routes.is_trace and not self.routes.marked:
            plans.append(self._removing_plan(size))
        return plans

    def _plain_plan(self, size: costs.WalkSize) -> Plan:
        cost = costs.plain_cost(size).plus(costs.graph_and_results_cost(size))
        return Plan(Method.PLAIN, cost, self._count_plainly)

    def _residue_plan(self, size: costs.WalkSize) -> Plan:
        kernels = costs.kernel_cost(size, likely_moduli(size.bits), 1, costs.seconds_an_edge(size, layers=1))
        return self._compiled_plan(Method.RESIDUES, size, kernels, removed=0)

    def _removing_plan(self, size: costs.WalkSize) -> Plan:
        space = self.space
        an_edge = costs.seconds_an_edge(size, layers=2)
        all_pass_zero = self.spread == 1 and passes_zero(space, self.lengths[0], self.limit)
        if all_pass_zero or space.states == 1:
            removed = 1
            size = size._replace(passes=1)
        else:
            removed = space.states
            size = size._replace(passes=costs.passes_with_states_removed(removed, space.k, space.memory))
            if len(self.lengths) == 1 and self._limit_fraction < costs.LIGHT_FRACTION:
                an_edge = costs.light_seconds_an_edge(self._limit_fraction)
        kernels = costs.kernel_cost(size, likely_moduli(size.bits), 2, an_edge)
        return self._compiled_plan(Method.STATES_REMOVED, size, kernels, removed)

    def _compiled_plan(self, method: Method, size: costs.WalkSize, kernels: Cost, removed: int) -> Plan:
        def run(work: Work) -> Counts:
            return count_compiled(self._sweep(), work, removed, kernels.seconds)

        waiting = loading_seconds(method) + costs.JOBS_SECONDS
        combining = costs.remainder_seconds(size.results, likely_moduli(size.bits))
        cost = kernels.plus(Cost(waiting + combining, 0)).plus(costs.graph_and_results_cost(size))
        return Plan(method, cost, run)

    def _extrapolating_plans(self) -> list[Plan]:
        """Those that sweep a few short lengths, and continue the counts as polynomials in N."""
        if len(self.lengths) > 1 or self.spread > 1 or self.routes.marked:
            return []
        sections = self.lengths[0]
        samples = sample_lengths(self.space, sections, self.limit)
        if samples is None:
            return []

        def run(sampling: Plan, work: Work) -> Counts:
            return extrapolated(sampling.run(work), samples, sections, work)[None]

        extra = costs.extrapolation_cost(self.routes.slots * (self.limit + 1), len(samples), self._bits)
        return [
            Plan(sampling.method, sampling.cost.plus(extra), partial(run, sampling), is_extrapolated=True)
            for sampling in replace(self, lengths=samples, dimension=None)._sweeping_plans()
        ]

    def _count_plainly(self, work: Work) -> Counts:
        return count_plainly(self._sweep(), work)

    def _sweep(self) -> Sweep:
        return Sweep(self._graph(), self.routes, self.lengths, self.limit, self._bits)

    def _graph(self) -> Graph:
        graph = self.section.graph()
        if self.spread > 1:
            return replace(graph, weight=graph.weight * self.spread + graph.input_weight)
        return graph.marked() if self.routes.marked else graph

    def _size(self) -> costs.WalkSize:
        copies = _MARKED_COPIES if self.routes.marked else 1
        terms = self.limit + 1
        return costs.WalkSize(
            edges=self.section.edges * copies,
            sections=self.lengths[-1],
            passes=self.routes.passes(self.space.states),
            cells=self.section.widest * copies * terms,
            mean_terms=terms * (1 - self._limit_fraction / 2),  # a polynomial grows until it meets the limit
            bits=self._bits,
            results=len(self.lengths) * self.routes.slots * terms,
        )

    @property
    def _symbols(self) -> int:
        """On the longest walk."""
        return self.space.width * self.lengths[-1]

    @property
    def _limit_fraction(self) -> float:
        """The limit, as a part of the weight of the heaviest walk there could be."""
        return min(1, self.limit / (self._symbols * self.spread))

    @property
    def _bits(self) -> int:
        """No count reaches 2^bits."""
        bits = max(1, min(self._bits_of_all_walks(), self._bits_of_light_walks()))
        if self.routes.marked:  # a walk counts once for each of its nonzero inputs
            bits += self._symbols.bit_length()
        return bits

    def _bits_of_all_walks(self) -> int:
        q = self.space.field.order
        dimension = self.dimension
        if dimension is None:
            dimension = 2 * self.space.memory + max(self.space.k, 0) * self.lengths[-1]
        if self.space.field.characteristic == 2:
            return dimension * self.space.field.degree
        return math.ceil(dimension * math.log2(q)) + 1

    def _bits_of_light_walks(self) -> int:
        """A word of low weight is fixed by its nonzero symbols, and its walk by the word and the two end states."""
        q = self.space.field.order
        weight = self.limit // self.spread
        # There are at most (e·(L + w)/w)ʷ ways to choose up to w of L places.
        a_symbol = math.log2(math.e * (self._symbols + weight) / max(weight, 1) * q)
        end_states = 2 * self.space.memory * math.log2(q)
        return math.ceil(weight * a_symbol + end_states) + 1
