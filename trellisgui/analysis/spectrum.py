"""The free distance spectrum: the events, paths that leave the zero state, up to their first return."""

from dataclasses import dataclass, field
from itertools import dropwhile, islice

import numpy as np

from trellisgui.analysis.display import polynomial
from trellisgui.codes.code import Code
from trellisgui.codes.minimal import dual_code, trellis_of
from trellisgui.codes.trellis import Trellis
from trellisgui.computing.arrays import Integers
from trellisgui.computing.work import IMPOSSIBLE, Cost, Work
from trellisgui.counting.beast import Trees
from trellisgui.counting.costs import events_cost
from trellisgui.counting.events import events_by_weight
from trellisgui.counting.graph import Graph, Section, section_of
from trellisgui.counting.packing import can_pack
from trellisgui.counting.walks import MAX_EDGES
from trellisgui.errors import CodeError

MAX_TERMS = 10_000
_FEW_EDGES = 1 << 12  # so small a graph is counted sooner than the trees' kernels are loaded
_FEW_BRANCHES = 16  # out of a state; the trees try them all at each node, where the graph has its stages
_LONG_WAIT = 10  # seconds on the graph, past which the trees are tried even with more branches


@dataclass(frozen=True)
class FreeSpectrum:
    """events[i] events have weight free_distance + i, and input_weights[i] nonzero inputs between them."""

    free_distance: int
    events: tuple[int, ...] = field(repr=False)
    input_weights: tuple[int, ...] = field(repr=False)

    def __repr__(self) -> str:
        return (
            f"<free distance {self.free_distance}: T(x) = {polynomial(self.events, False, self.free_distance, True)}>"
        )

    def _repr_latex_(self) -> str:
        events, inputs = (polynomial(c, True, self.free_distance, True) for c in (self.events, self.input_weights))
        return rf"$d_\mathrm{{free}} = {self.free_distance}$, $\sum N_d x^d = {events}$, $\sum B_d x^d = {inputs}$"

    def events_at(self, weight: int) -> int | None:
        """None past the last term."""
        place = weight - self.free_distance
        if place < 0:
            return 0
        return self.events[place] if place < len(self.events) else None


def _graph_cost(trellis: Trellis, section: Section, terms: int) -> Cost:
    if section.edges > MAX_EDGES:
        return IMPOSSIBLE
    return events_cost(section.edges, trellis.field.order, trellis.k, trellis.n, trellis.memory, terms)


def spectrum_of_graph(graph: Graph, terms: int, work: Work) -> FreeSpectrum:
    from_free_distance = dropwhile(lambda term: term.events == 0, events_by_weight(graph, work))
    weights, events, input_weights = zip(*islice(from_free_distance, terms), strict=True)
    return FreeSpectrum(weights[0], events, input_weights)


def _first_events(trees: Trees, n: int, work: Work) -> Integers:
    """Raise the limit until an event is found; each search costs about twice the one before."""
    limit = n
    while not (events := trees.events(limit, work)).any():
        limit += max(1, n // 2)
    return events


def spectrum_of_trees(trellis: Trellis, terms: int, work: Work, rival: Cost = IMPOSSIBLE) -> FreeSpectrum | None:
    """None if, once the free distance is known, the rival method is the cheaper one."""
    trees = Trees(trellis)
    events = _first_events(trees, trellis.n, work)
    distance = int(np.flatnonzero(events[:, 0])[0])
    limit = distance + terms - 1
    if len(events) <= limit:
        if trees.cost(limit).seconds > rival.seconds and rival.memory <= work.budget:
            return None
        events = trees.events(limit, work)
    counts, input_weights = events[distance : distance + terms].T.tolist()
    return FreeSpectrum(distance, tuple(counts), tuple(input_weights))


def count_events(code: Code, terms: int, dual: bool, work: Work) -> FreeSpectrum:
    trellis = trellis_of(dual_code(code) if dual else code)
    if not trellis.k:
        raise CodeError("This is the zero code, which has no events. The dual of a code with k = n is the zero code.")
    section = section_of(trellis.space(with_inputs=True), trellis.k)
    cost = _graph_cost(trellis, section, terms)
    may_be_quicker = section.edges > _FEW_EDGES and (trellis.fan <= _FEW_BRANCHES or cost.seconds > _LONG_WAIT)
    if may_be_quicker and can_pack(trellis) and (found := spectrum_of_trees(trellis, terms, work, cost)):
        return found
    work.admit(cost, "This spectrum", "Ask for fewer terms, or choose a code with fewer states.")
    return spectrum_of_graph(section.graph(), terms, work)
