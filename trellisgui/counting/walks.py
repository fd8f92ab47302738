"""This module counts the walks of each weight through a trellis, by the cheapest of several methods.

A walk is a path of whole sections. The walks of N sections from state s to state t are counted by entry (s, t) of
Λ(x)ᴺ, where Λ is the weight adjacency matrix. Nearly every count in `analysis` is a sum of such entries, and is put
here as a `Walks`. Each way to answer it is a `Plan`, with a cost from `walk_costs.py`:

- `plain.py` multiplies by Λ in Python's integers.
- `compiled.py` does the same in machine words, with compiled loops called kernels. It counts residues modulo several
  numbers.
- For a trace, it can also remove the states one by one, so that each closed walk is counted only at the lowest state
  that it visits (see `kernels.closed_walks`).
- For low weights at a large N, `extrapolation.py` continues the counts that one of these finds at short lengths.

The routes say which entries are wanted, and a slot is one of the results: one entry, or one sum of entries. A pass is
one run through the trellis from one set of start states. Marked routes count each walk once for each of its nonzero
inputs, on a doubled graph, which gives total input weights. `space.memory` is the number of symbols in a state.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from trellisgui.codes.branch_space import BranchSpace
from trellisgui.computing.arrays import Counts
from trellisgui.computing.work import IMPOSSIBLE, Cost, Work
from trellisgui.counting import walk_costs
from trellisgui.counting.compiled import count_compiled, loading_seconds
from trellisgui.counting.extrapolation import extrapolated, passes_zero, sample_lengths
from trellisgui.counting.graph import Graph, Section
from trellisgui.counting.plain import count_plainly
from trellisgui.counting.plans import Method, Plan, cheapest
from trellisgui.counting.residues import likely_moduli
from trellisgui.counting.routes import Routes
from trellisgui.counting.stages import MAX_EDGES
from trellisgui.counting.sweep import Sweep

_MARKED_COPIES = 2.5  # a marked graph has two copies of each edge, and a third of about half of them


@dataclass(frozen=True)
class Walks:
    """This is a question: how many walks of each weight up to `limit` follow the routes, at each of the lengths?

    `space` is the trellis section, and `section` is the same section prepared for building its graph. A `spread` above
    1 counts by output and input weight at once: an edge then weighs spread·(output weight) + (input weight), so the
    spread must exceed every input weight.
    """

    space: BranchSpace
    section: Section
    routes: Routes
    lengths: Sequence[int]  # in sections, ascending
    limit: int
    dimension: int | None = None  # there are q^dimension walks, if that is known
    spread: int = 1

    def count(self, work: Work, subject: str, remedy: Callable[[], str] | str) -> Counts:
        """Return the counts as [length, slot, weight], by the cheapest plan. A slot is one result of the routes.

        If that plan needs too much memory, the error begins with `subject` and ends with the advice `remedy`.
        """
        plan = cheapest(self.plans(), work)
        work.admit(plan.cost, subject, remedy)
        return plan.run(work)

    def plans(self) -> list[Plan]:
        """Return the plans that apply, the plain one first. Too large a graph gets one plan, of IMPOSSIBLE cost."""
        if self.section.edges > MAX_EDGES:
            return [Plan(Method.PLAIN, IMPOSSIBLE, self._count_plainly)]
        return self._sweeping_plans() + self._extrapolating_plans()

    def _sweeping_plans(self) -> list[Plan]:
        """Return the plans that go through all N sections, without extrapolating."""
        size = self._size()
        plans = [self._plain_plan(size), self._residue_plan(size)]
        if self.routes.is_trace and not self.routes.marked:
            plans.append(self._removing_plan(size))
        return plans

    def _plain_plan(self, size: walk_costs.WalkSize) -> Plan:
        cost = walk_costs.plain_cost(size).plus(walk_costs.graph_and_results_cost(size))
        return Plan(Method.PLAIN, cost, self._count_plainly)

    def _residue_plan(self, size: walk_costs.WalkSize) -> Plan:
        # A layer is one polynomial for each node. This method keeps one, and removing states keeps two.
        edge_seconds = walk_costs.seconds_an_edge(size, layers=1)
        kernels = walk_costs.kernel_cost(size, likely_moduli(size.bits), layers=1, edge_seconds=edge_seconds)
        return self._compiled_plan(Method.RESIDUES, size, kernels, removed=0)

    def _removing_plan(self, size: walk_costs.WalkSize) -> Plan:
        """Return the plan that takes a trace by removing states.

        If every walk within the limit is sure to meet the zero state, only that one state needs a pass.
        """
        space = self.space
        edge_seconds = walk_costs.seconds_an_edge(size, layers=2)
        all_pass_zero = self.spread == 1 and passes_zero(space, self.lengths[0], self.limit)
        if all_pass_zero or space.states == 1:
            removed = 1
            size = size._replace(passes=1)
        else:
            removed = space.states
            size = size._replace(passes=walk_costs.passes_with_states_removed(removed, space.k, space.memory))
            if len(self.lengths) == 1 and self._limit_fraction < walk_costs.LIGHT_FRACTION:
                edge_seconds = walk_costs.light_seconds_an_edge(self._limit_fraction)
        kernels = walk_costs.kernel_cost(size, likely_moduli(size.bits), layers=2, edge_seconds=edge_seconds)
        return self._compiled_plan(Method.STATES_REMOVED, size, kernels, removed)

    def _compiled_plan(self, method: Method, size: walk_costs.WalkSize, kernels: Cost, removed: int) -> Plan:
        """Return a plan that runs `count_compiled`. `kernels` is the cost of its jobs, to which the rest is added."""

        def run(work: Work) -> Counts:
            return count_compiled(self._sweep(), work, removed, kernels.seconds)

        waiting = loading_seconds(method) + walk_costs.JOBS_SECONDS
        combining = walk_costs.remainder_seconds(size.results, likely_moduli(size.bits))
        cost = kernels.plus(Cost(waiting + combining, 0)).plus(walk_costs.graph_and_results_cost(size))
        return Plan(method, cost, run)

    def _extrapolating_plans(self) -> list[Plan]:
        """Return the plans that count at a few short lengths, and continue the counts as polynomials in N."""
        if len(self.lengths) > 1 or self.spread > 1 or self.routes.marked:
            return []
        sections = self.lengths[0]
        samples = sample_lengths(self.space, sections, self.limit)
        if samples is None:
            return []

        def run(sampling: Plan, work: Work) -> Counts:
            return extrapolated(sampling.run(work), samples, sections, work)[None]

        extra = walk_costs.extrapolation_cost(self.routes.slots * (self.limit + 1), len(samples), self._bits)
        return [
            Plan(sampling.method, sampling.cost.plus(extra), partial(run, sampling), is_extrapolated=True)
            for sampling in replace(self, lengths=samples, dimension=None)._sweeping_plans()
        ]

    def _count_plainly(self, work: Work) -> Counts:
        return count_plainly(self._sweep(), work)

    def _sweep(self) -> Sweep:
        return Sweep(self._graph(), self.routes, self.lengths, self.limit, self._bits)

    def _graph(self) -> Graph:
        """Return the graph, with the weights or the marked copy that the question needs."""
        graph = self.section.graph()
        if self.spread > 1:
            return replace(graph, weight=graph.weight * self.spread + graph.input_weight)
        return graph.marked() if self.routes.marked else graph

    def _size(self) -> walk_costs.WalkSize:
        """Return the measures that the cost of every plan depends on."""
        copies = _MARKED_COPIES if self.routes.marked else 1
        terms = self.limit + 1
        return walk_costs.WalkSize(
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
        """Return the number of symbols on the longest walk."""
        return self.space.width * self.lengths[-1]

    @property
    def _limit_fraction(self) -> float:
        """Return the limit as a fraction of the weight of the heaviest walk that there could be."""
        return min(1, self.limit / (self._symbols * self.spread))

    @property
    def _bits(self) -> int:
        """Return a number of bits that is enough for every count: the lesser of two bounds."""
        bits = max(1, min(self._bits_of_all_walks(), self._bits_of_light_walks()))
        if self.routes.marked:  # a walk counts once for each of its nonzero inputs
            bits += self._symbols.bit_length()
        return bits

    def _bits_of_all_walks(self) -> int:
        """Return the bits that the number of all walks, of any weight, needs."""
        q = self.space.field.order
        dimension = self.dimension
        if dimension is None:  # a bound that allows any two end states, and any input in each section
            dimension = 2 * self.space.memory + max(self.space.k, 0) * self.lengths[-1]
        if self.space.field.characteristic == 2:
            return dimension * self.space.field.degree
        return math.ceil(dimension * math.log2(q)) + 1

    def _bits_of_light_walks(self) -> int:
        """Return the bits that the number of walks within the limit needs at most.

        A word is fixed by the places and values of its nonzero symbols, and its walk by the word and the two end
        states.
        """
        q = self.space.field.order
        weight = self.limit // self.spread
        # There are at most (e·(L + w)/w)ʷ ways to choose up to w of L places.
        bits_a_symbol = math.log2(math.e * (self._symbols + weight) / max(weight, 1) * q)
        end_state_bits = 2 * self.space.memory * math.log2(q)
        return math.ceil(weight * bits_a_symbol + end_state_bits) + 1
