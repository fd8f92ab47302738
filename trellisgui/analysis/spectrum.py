"""The free distance spectrum: the events, paths that leave the zero state, up to their first return."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count, dropwhile, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from trellisgui.codes.code import Code
from trellisgui.codes.minimal import dual_code, trellis_of
from trellisgui.codes.trellis import Trellis
from trellisgui.computing.work import IMPOSSIBLE, Cost, Work
from trellisgui.counting.beast import Trees, can_pack
from trellisgui.counting.graph import BYTES_AN_EDGE, Graph, Section, section_of
from trellisgui.counting.walks import MAX_EDGES
from trellisgui.errors import CodeError

MAX_TERMS = 10_000
_FEW_EDGES = 1 << 12


@dataclass(frozen=True)
class FreeSpectrum:
    """events[i] events have weight free_distance + i, and input_weights[i] nonzero inputs between them."""

    free_distance: int
    events: tuple[int, ...] = field(repr=False)
    input_weights: tuple[int, ...] = field(repr=False)

    def events_at(self, weight: int) -> int | None:
        """None past the last term."""
        place = weight - self.free_distance
        return 0 if place < 0 else self.events[place] if place < len(self.events) else None


def events_by_weight(graph: Graph, work: Work) -> Iterator[tuple[int, int, int]]:
    """(weight, events, their total input weight) for weights 1, 2, …, on a minimal trellis.

    Each node holds the number of unfinished events of one weight that end in it, and their input weight.
    """
    target, growth = graph.target, graph.growth * (2 + int(graph.input_weight.max()))
    classes = []
    for weight in range(int(graph.weight.max()) + 1):
        chosen = np.flatnonzero(graph.weight == weight)
        classes.append((chosen, *np.unique(target[chosen], return_index=True)))

    def advance(paths: NDArray[Any], weight: int, into: NDArray[Any]) -> None:
        chosen, targets, firsts = classes[weight]
        if len(chosen):
            arriving = paths[:, graph.source[chosen]] * graph.count[chosen]
            arriving[1] += arriving[0] * graph.input_weight[chosen]
            into[:, targets] += np.add.reduceat(arriving, firsts, axis=1)

    waiting: deque[NDArray[Any]] = deque(np.zeros((2, graph.nodes), np.int64) for _ in range(len(classes) + 1))
    waiting[0][0, 0] = 1
    for weight in count():
        front, settled = waiting.popleft(), np.zeros_like(waiting[0])
        events = input_weight = 0  # Python's own: numpy makes floats of a list with one number in [2⁶³, 2⁶⁴)
        for hops in count():  # along branches of weight zero, which form no cycle outside the zero state
            work.check()
            if weight or hops:
                events += int(front[0, 0])
                input_weight += int(front[1, 0])
                front[:, 0] = 0
            if not front.any():
                break
            settled = settled + front
            if settled.dtype != object and int(settled.max()) * growth >> 61:
                front, settled = front.astype(object), settled.astype(object)
                waiting = deque(paths.astype(object) for paths in waiting)
            front, before = np.zeros_like(settled), front
            advance(before, 0, front)
        waiting.append(np.zeros_like(settled))
        for step in range(1, len(classes)):
            advance(settled, step, waiting[step - 1])
        if weight:
            yield weight, events, input_weight


def _dense_cost(trellis: Trellis, section: Section, terms: int) -> Cost:
    if section.edges > MAX_EDGES:
        return IMPOSSIBLE
    weights = trellis.n * (trellis.memory / trellis.k + 1) / 2 + terms
    bits = 0 if terms < 30 else terms * trellis.field.order.bit_length()
    a_weight = (section.edges * (2e-8 if not bits else 3e-7 + bits * 3e-10) + 3e-5) * (1 + trellis.memory / 6)
    return Cost(weights * a_weight, section.edges * (BYTES_AN_EDGE + (trellis.n + 6) * (8 + (bits and 30 + bits / 7))))


def spectrum_of_graph(graph: Graph, terms: int, work: Work) -> FreeSpectrum:
    found = islice(dropwhile(lambda term: not term[1], events_by_weight(graph, work)), terms)
    weights, events, input_weights = zip(*found, strict=True)
    return FreeSpectrum(weights[0], events, input_weights)


def _first_events(trees: Trees, n: int, work: Work) -> NDArray[np.int64]:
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
    if len(events) < distance + terms:
        if trees.cost(distance + terms - 1).seconds > rival.seconds and rival.memory <= work.budget:
            return None
        events = trees.events(distance + terms - 1, work)
    counts, input_weights = events[distance : distance + terms].T.tolist()
    return FreeSpectrum(distance, tuple(counts), tuple(input_weights))


def count_events(code: Code, terms: int, dual: bool, work: Work) -> FreeSpectrum:
    trellis = trellis_of(dual_code(code) if dual else code)
    if not trellis.k:
        raise CodeError("This is the zero code, which has no events. The dual of a code with k = n is the zero code.")
    section = section_of(trellis.space(with_inputs=True), trellis.k)
    cost = _dense_cost(trellis, section, terms)
    suits_trees = section.edges > _FEW_EDGES and can_pack(trellis) and (trellis.fan <= 16 or cost.seconds > 1)
    if suits_trees and (found := spectrum_of_trees(trellis, terms, work, cost)):
        return found
    work.admit(cost, "This spectrum", "Ask for fewer terms, or choose a code with fewer states.")
    return spectrum_of_graph(section.graph(), terms, work)
