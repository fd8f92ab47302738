"""The free distance spectrum, which counts a convolutional code's error events by weight.

An error event is a path that leaves the zero state and ends at its first return. There are two ways to count them.
`counting.events` pushes counts through the graph of a whole trellis section, and so visits every state. The BEAST
algorithm in `counting.beast` grows one tree forwards and one backwards from the zero state and matches their ends, and
so visits only the states that low-weight paths reach. `count_events` chooses between them.
"""

from dataclasses import dataclass, field
from itertools import dropwhile, islice

import numpy as np

from trellisgui.analysis.polynomial_text import brief_polynomial
from trellisgui.codes.code import Code
from trellisgui.codes.faults import encoder_fault
from trellisgui.codes.minimal import dual_code, has_spare_states, trellis_of
from trellisgui.codes.trellis import Trellis
from trellisgui.computing.arrays import Integers
from trellisgui.computing.work import IMPOSSIBLE, Cost, Work
from trellisgui.counting.beast import Trees
from trellisgui.counting.costs import events_cost
from trellisgui.counting.events import events_by_weight
from trellisgui.counting.graph import Graph, Section, section_of
from trellisgui.counting.packing import can_pack
from trellisgui.counting.stages import MAX_EDGES
from trellisgui.errors import CodeError

MAX_TERMS = 10_000
_FEW_EDGES = 1 << 12  # so small a graph is counted sooner than the trees' kernels are loaded
_FEW_BRANCHES = 16  # out of a state; the trees try every one at each node, so with more the graph usually wins
_LONG_WAIT = 10  # seconds on the graph, past which the trees are tried even with more branches


@dataclass(frozen=True)
class FreeSpectrum:
    """A FreeSpectrum holds the first terms of a code's distance spectrum, as `free_spectrum` returns them.

    An error event is a path of the minimal trellis that leaves the zero state at time 0 and ends at its first return.
    If N_d events have the weight d, the transfer function is T(x) = Σ N_d·xᵈ. Over a larger field than GF(2), each
    scalar multiple of an event counts.

    Attributes
    ----------
    free_distance : int
        The least weight of an event, in symbols.
    events : tuple of int
        `events[i]` is N_d for d = `free_distance` + i.
    input_weights : tuple of int
        `input_weights[i]` is B_d, the number of nonzero input symbols in all those events together. It is not divided
        by k. The inputs are the entered encoder's if that is minimal, and otherwise those of a minimal encoder.

    Examples
    --------
    >>> from trellisgui import free_spectrum, parse_code
    >>> spectrum = free_spectrum(parse_code("(5, 7)"), terms=4)
    >>> spectrum.free_distance, spectrum.events, spectrum.input_weights
    (5, (1, 2, 4, 8), (1, 4, 12, 32))
    """

    free_distance: int
    events: tuple[int, ...] = field(repr=False)
    input_weights: tuple[int, ...] = field(repr=False)

    def __repr__(self) -> str:
        events = brief_polynomial(self.events, first=self.free_distance, is_cut=True)
        return f"<free distance {self.free_distance}: T(x) = {events}>"

    def _repr_latex_(self) -> str:
        """Return the formulas that a notebook shows."""
        events = brief_polynomial(self.events, is_latex=True, first=self.free_distance, is_cut=True)
        inputs = brief_polynomial(self.input_weights, is_latex=True, first=self.free_distance, is_cut=True)
        return rf"$d_\mathrm{{free}} = {self.free_distance}$, $\sum N_d x^d = {events}$, $\sum B_d x^d = {inputs}$"

    def events_at(self, weight: int) -> int | None:
        """Return the number of events of this weight, or None if the weight lies past the last term."""
        place = weight - self.free_distance
        if place < 0:
            return 0
        return self.events[place] if place < len(self.events) else None


def _graph_cost(trellis: Trellis, section: Section, terms: int) -> Cost:
    """Estimate the cost of counting so many terms on the section's graph."""
    if section.edges > MAX_EDGES:
        return IMPOSSIBLE
    return events_cost(section.edges, trellis.field.order, trellis.k, trellis.n, trellis.memory, terms)


def spectrum_of_graph(graph: Graph, terms: int, work: Work) -> FreeSpectrum:
    """Count so many terms of the spectrum on the graph of a minimal trellis, which must carry the input weights."""
    from_free_distance = dropwhile(lambda term: term.events == 0, events_by_weight(graph, work))
    weights, events, input_weights = zip(*islice(from_free_distance, terms), strict=True)
    return FreeSpectrum(weights[0], events, input_weights)


def _first_events(trees: Trees, n: int, work: Work) -> Integers:
    """Search to ever greater weights until an event is found, and return rows (events, input weight) by weight.

    The first search goes up to the weight n, the number of outputs. The cost grows exponentially with the weight, so
    the fruitless searches add little.
    """
    limit = n
    while not (events := trees.events(limit, work)).any():
        limit += max(1, n // 2)
    return events


def spectrum_of_trees(trellis: Trellis, terms: int, work: Work, graph_cost: Cost = IMPOSSIBLE) -> FreeSpectrum | None:
    """Count so many terms of the spectrum with BEAST's two trees.

    The cost of the trees can be estimated only once the free distance is known. If a further search is then needed, but
    counting on the graph at `graph_cost` would be quicker and fit the memory budget, the result is None.
    """
    trees = Trees(trellis)
    events = _first_events(trees, trellis.n, work)
    distance = int(np.flatnonzero(events[:, 0])[0])
    limit = distance + terms - 1
    if len(events) <= limit:
        if trees.cost(limit).seconds > graph_cost.seconds and graph_cost.memory <= work.budget:
            return None
        events = trees.events(limit, work)
    counts, input_weights = events[distance : distance + terms].T.tolist()
    return FreeSpectrum(distance, tuple(counts), tuple(input_weights))


def count_events(code: Code, terms: int, dual: bool, work: Work) -> FreeSpectrum:
    """Return so many terms of the spectrum of the code or of its dual, by the method that is likely to be cheaper."""
    trellis = trellis_of(dual_code(code) if dual else code)
    if has_spare_states(code, as_entered=False):
        raise CodeError(f"{encoder_fault(code)} Error events are defined only on a minimal trellis.")
    if not trellis.k:
        raise CodeError("This is the zero code, which has no events. The dual of a code with k = n is the zero code.")
    section = section_of(trellis.space(with_inputs=True), trellis.k)
    cost = _graph_cost(trellis, section, terms)
    may_be_quicker = section.edges > _FEW_EDGES and (trellis.fan <= _FEW_BRANCHES or cost.seconds > _LONG_WAIT)
    if may_be_quicker and can_pack(trellis):
        spectrum = spectrum_of_trees(trellis, terms, work, cost)
        if spectrum is not None:
            return spectrum
    work.admit(cost, "This spectrum", "Ask for fewer terms, or choose a code with fewer states.")
    return spectrum_of_graph(section.graph(), terms, work)
