"""A trellis section as arrays of weighted edges: the sparse form of its HWAM."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from trellisgui.algebra import linear
from trellisgui.algebra.field import Field, Matrix
from trellisgui.codes.branch_space import BranchSpace
from trellisgui.computing.arrays import Integers

BYTES_AN_EDGE = 130  # at the peak, while the arrays are built and sorted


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
    count: Integers  # of parallel branches with these weights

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

    @property
    def growth(self) -> int:
        """The most branches into one node."""
        return int(np.diff(np.concatenate([[0], np.cumsum(self.count)])[self.first]).max())

    def halved(self) -> "Graph | None":
        """If every closed walk has even weight, a graph in which each has half its weight."""
        parity, target = np.full(self.nodes, -1), self.target
        parity[0] = 0
        while (fresh := (parity[self.source] >= 0) & (parity[target] < 0)).any():
            parity[target[fresh]] = (parity[self.source[fresh]] + self.weight[fresh]) % 2
        levelled = self.weight + parity[self.source] - parity[target]
        return None if parity.min() < 0 or (levelled % 2).any() else replace(self, weight=levelled // 2)

    def marked(self) -> "Graph":
        """Two copies, node v as 2v and 2v + 1. A walk crosses between them on one of its nonzero inputs."""
        source, target, crossing = 2 * self.source, 2 * self.target, self.input_weight > 0
        return _from_edges(
            2 * self.stages,
            np.concatenate([source, source + 1, source[crossing]]),
            np.concatenate([target, target + 1, target[crossing] + 1]),
            np.concatenate([self.weight, self.weight, self.weight[crossing]]),
            np.zeros(2 * len(source) + int(crossing.sum()), np.int64),
            np.concatenate([self.count, self.count, (self.count * self.input_weight)[crossing]]),
        )


@dataclass(frozen=True, eq=False)
class Stage:
    """One step of a section, as bases for the parts of its edges."""

    sources: Matrix
    outputs: Matrix
    inputs: Matrix
    targets: Matrix


@dataclass(frozen=True, eq=False)
class Section:
    """A section cut into stages. It tells its size before anything large is built."""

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
        field = self.field
        offsets = np.cumsum([0] + [field.order ** stage.sources.shape[1] for stage in self.stages])
        parts = []
        for i, stage in enumerate(self.stages):
            edges = np.stack([
                state_numbers(field, stage.sources) + offsets[i],
                state_numbers(field, stage.targets) + offsets[(i + 1) % len(self.stages)],
                np.count_nonzero(linear.span(field, stage.outputs), axis=1),
                np.count_nonzero(linear.span(field, stage.inputs), axis=1),
            ])  # fmt: skip
            if linear.rank(field, np.hstack([stage.sources, stage.targets])) < len(stage.sources):
                keys = np.ravel_multi_index(tuple(edges), edges.max(axis=1) + 1)
                _, kept, counts = np.unique(keys, return_index=True, return_counts=True)
                parts.append(np.vstack([edges[:, kept], counts]))
            else:
                parts.append(np.vstack([edges, np.ones(edges.shape[1], np.int64)]))
        return _from_edges(offsets, *np.hstack(parts))


def _from_edges(stages: Integers, source: Integers, target: Integers, *values: Integers) -> Graph:
    order = np.argsort(target, kind="stable")
    first = np.concatenate([[0], np.cumsum(np.bincount(target, minlength=stages[-1]))])
    return Graph(stages, first, source[order], *(column[order] for column in values))


def state_numbers(field: Field, basis: Matrix) -> Integers:
    """The state number of each word of `linear.span`."""
    places = field.order ** np.arange(basis.shape[1], dtype=np.int64)
    numbers = np.zeros(1, np.int64)
    if field.characteristic == 2:
        for number in linear.over_prime_field(field, basis) @ places:
            numbers = np.concatenate([numbers, numbers ^ number])
        return numbers
    for column, place in zip(basis.T, places, strict=True):
        numbers = numbers + linear.span(field, column[:, None])[:, 0] * place
    return numbers if basis.shape[1] else np.zeros(field.order ** len(basis), np.int64)


def section_of(space: BranchSpace, inputs: int = 0, split: bool = True) -> Section:
    """The section, cut between symbols where that leaves fewer edges. Its first `inputs` symbols are inputs."""
    field, width, n = space.field, space.width, space.width - inputs
    whole = Stage(space.sources, space.symbols[:, inputs:], space.symbols[:, :inputs], space.targets)
    if not split or len(space.basis) - space.memory < 2:
        return Section(field, (whole,))
    # Each input goes before the outputs of about its own time, which suits a punctured code.
    order = sorted(range(width), key=lambda j: j * n / inputs - 0.5 if j < inputs else j - inputs)
    symbols, is_input = space.symbols[:, order], np.array(order) < inputs
    # Between two symbols, the state is the syndrome of what came before.
    before = np.hstack([space.sources, symbols])
    checks = linear.orthogonal(field, np.hstack([before, space.targets]))
    states = [space.sources]
    for cut in range(space.memory + 1, space.memory + width):
        syndromes = linear.product(field, before[:, :cut], checks[:, :cut].T)
        states.append(syndromes[:, linear.echelon(field, syndromes)[1]])
    states.append(space.targets)

    def stage(first: int, last: int) -> Stage:
        part, marks = symbols[:, first:last], is_input[first:last]
        blocks = [states[first], part[:, ~marks], part[:, marks], states[last]]
        rows, _ = linear.echelon(field, np.hstack(blocks))
        return Stage(*np.split(rows, np.cumsum([block.shape[1] for block in blocks[:-1]]), axis=1))

    def cost(first: int, last: int) -> int:
        return int(field.order ** len(stage(first, last).sources) + field.order ** states[last].shape[1])

    # Of the ways to cut, take the cheapest whose stages have at most four symbols, or the whole section.
    best: list[tuple[int, list[int]]] = [(0, [0])]
    for last in range(1, width + 1):
        firsts = {*range(max(0, last - 4), last), *([0] if last == width else [])}
        best.append(min((best[first][0] + cost(first, last), [*best[first][1], last]) for first in firsts))
    return Section(field, tuple(stage(first, last) for first, last in pairwise(best[-1][1])))
