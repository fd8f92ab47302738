"""A trellis section as arrays of weighted edges: the sparse form of its HWAM.

States and branches belong to the trellis. Nodes and edges belong to the graph, where a section may be cut into
stages, and one edge stands for all the parallel branches that have its weights.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from trellisgui.algebra import linear
from trellisgui.algebra.field import Field, Matrix
from trellisgui.codes.branch_space import BranchSpace
from trellisgui.computing.arrays import Integers
from trellisgui.counting.kernels.arguments import Steps
from trellisgui.counting.stages import Stage, cheapest_stages, whole_section

_MAX_KEPT_EDGES = 1 << 13  # a graph this small stays with its section, ready for the next N


@dataclass(frozen=True, eq=False)
class Graph:
    """Edges lead from each stage of nodes to the next, and from the last to the first, which holds the states.

    They are sorted by target: those into node v are first[v]:first[v+1].
    """

    stages: Integers  # the first node of each stage, then the number of nodes
    first: Integers
    source: Integers
    weight: Integers
    input_weight: Integers
    multiplicity: Integers  # the number of parallel branches with these weights
    in_degree: int  # the most branches into one node

    @property
    def states(self) -> int:
        return int(self.stages[1])

    @property
    def nodes(self) -> int:
        return int(self.stages[-1])

    @property
    def period(self) -> int:
        """Stages in a section."""
        return len(self.stages) - 1

    @property
    def target(self) -> Integers:
        return np.repeat(np.arange(self.nodes), np.diff(self.first))

    def halved(self) -> "Graph | None":
        """If every closed walk has even weight, a graph in which each has half its weight."""
        target = self.target
        parity = np.full(self.nodes, -1)  # of the weight of some walk from node 0, once one is found
        parity[0] = 0
        while (is_new := (parity[self.source] >= 0) & (parity[target] < 0)).any():
            parity[target[is_new]] = (parity[self.source[is_new]] + self.weight[is_new]) % 2
        # Round a closed walk these corrections cancel.
        corrected = self.weight + parity[self.source] - parity[target]
        if parity.min() < 0 or (corrected % 2).any():
            return None
        return replace(self, weight=corrected // 2)

    def marked(self) -> "Graph":
        """Two copies, node v as 2v and 2v + 1. A walk crosses between them on one of its nonzero inputs."""
        no_inputs = np.zeros_like(self.weight)
        first_copy = _EdgeList(2 * self.source, 2 * self.target, self.weight, no_inputs, self.multiplicity)
        second_copy = first_copy._replace(source=first_copy.source + 1, target=first_copy.target + 1)
        crossing = first_copy._replace(target=second_copy.target, multiplicity=self.multiplicity * self.input_weight)
        crossing = crossing.chosen(np.flatnonzero(self.input_weight))
        return _graph_of(2 * self.stages, _joined([first_copy, second_copy, crossing]))


@dataclass(frozen=True, eq=False)
class Section:
    """A section cut into stages. It tells the size of its graph before anything large is built."""

    field: Field
    stages: tuple[Stage, ...]

    @property
    def edges(self) -> int:
        return sum(self.field.order ** len(stage.sources) for stage in self.stages)

    @property
    def widest(self) -> int:
        """The most nodes in a stage."""
        return int(self.field.order ** max(stage.sources.shape[1] for stage in self.stages))

    def graph(self) -> Graph:
        return self._kept_graph if self.edges <= _MAX_KEPT_EDGES else self._new_graph()

    @cached_property
    def _kept_graph(self) -> Graph:
        return self._new_graph()

    def _new_graph(self) -> Graph:
        firsts = np.cumsum([0] + [self.field.order ** stage.sources.shape[1] for stage in self.stages])
        parts = (
            _edges_of(self.field, stage, firsts[i], firsts[(i + 1) % len(self.stages)])
            for i, stage in enumerate(self.stages)
        )
        return _graph_of(firsts, _joined(parts))


@lru_cache(maxsize=32)
def section_of(space: BranchSpace, inputs: int = 0, split: bool = True) -> Section:
    """The section, cut between symbols where that leaves fewer edges. Its first `inputs` symbols are inputs."""
    if split and space.k > 1:
        return Section(space.field, cheapest_stages(space, inputs))
    return Section(space.field, (whole_section(space, inputs),))


def graph_of_steps(steps: Steps, input_weights: Integers) -> Graph:
    """One stage for each phase. `input_weights` is by the number of an input."""
    phases, states, _ = steps.weights.shape
    phase, state, word = (indices.ravel() for indices in np.indices(steps.weights.shape))
    edges = _EdgeList(
        source=phase * states + state,
        target=(phase + 1) % phases * states + steps.targets[state, word],
        weight=steps.weights.ravel().astype(np.int64),
        input_weight=input_weights[word],
        multiplicity=np.ones_like(word),
    )
    return _graph_of(np.arange(phases + 1) * states, edges)


def state_numbers(field: Field, basis: Matrix) -> Integers:
    """The state number of each word of `linear.span`."""
    places = field.order ** np.arange(basis.shape[1], dtype=np.int64)
    if field.characteristic == 2:  # states add as their numbers do, bit by bit
        numbers = np.zeros(1, np.int64)
        for number in linear.over_prime_field(field, basis) @ places:
            numbers = np.concatenate([numbers, numbers ^ number])
        return numbers
    numbers = np.zeros(field.order ** len(basis), np.int64)
    for column, place in zip(basis.T, places, strict=True):
        numbers += linear.span(field, column[:, None])[:, 0] * place
    return numbers


class _EdgeList(NamedTuple):
    """Edges in any order."""

    source: Integers
    target: Integers
    weight: Integers
    input_weight: Integers
    multiplicity: Integers

    def chosen(self, indices: Integers) -> "_EdgeList":
        return _EdgeList(*(column[indices] for column in self))


def _edges_of(field: Field, stage: Stage, first_source: int, first_target: int) -> _EdgeList:
    source = state_numbers(field, stage.sources) + first_source
    target = state_numbers(field, stage.targets) + first_target
    weight = np.count_nonzero(linear.span(field, stage.outputs), axis=1)
    input_weight = np.count_nonzero(linear.span(field, stage.inputs), axis=1)
    edges = _EdgeList(source, target, weight, input_weight, np.ones_like(source))
    has_parallel_branches = linear.rank(field, np.hstack([stage.sources, stage.targets])) < len(stage.sources)
    if not has_parallel_branches:
        return edges
    keys = np.ravel_multi_index(edges, [column.max() + 1 for column in edges])
    _, kept, multiplicity = np.unique(keys, return_index=True, return_counts=True)
    return edges.chosen(kept)._replace(multiplicity=multiplicity)


def _joined(parts: Iterable[_EdgeList]) -> _EdgeList:
    return _EdgeList(*(np.concatenate(columns) for columns in zip(*parts, strict=True)))


def _graph_of(stages: Integers, edges: _EdgeList) -> Graph:
    edges = edges.chosen(np.argsort(edges.target, kind="stable"))
    first = np.concatenate([[0], np.cumsum(np.bincount(edges.target, minlength=stages[-1]))])
    branches_before = np.concatenate([[0], np.cumsum(edges.multiplicity)])
    in_degree = int(np.diff(branches_before[first]).max())
    return Graph(stages, first, edges.source, edges.weight, edges.input_weight, edges.multiplicity, in_degree)
