"""A trellis section as a linear space of branches: all that counting needs, at any number of states."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from trellisgui.algebra import linear
from trellisgui.algebra.field import Field, Matrix
from trellisgui.codes.termination import Termination


@dataclass(frozen=True, eq=False)
class BranchSpace:
    """The span of independent rows (s | a | s′): a state, the symbols of the branch, the next state."""

    field: Field
    memory: int  # symbols in a state
    basis: Matrix

    def __eq__(self, other: object) -> bool:
        """Whether the bases are the same, so that what was derived from one serves the other."""
        if not isinstance(other, BranchSpace):
            return NotImplemented
        return (self.field, self.memory) == (other.field, other.memory) and np.array_equal(self.basis, other.basis)

    def __hash__(self) -> int:
        return hash((self.field, self.memory, self.basis.tobytes()))

    @property
    def k(self) -> int:
        """The dimension that a section adds to the paths: the number of inputs, if an encoder drives it."""
        return len(self.basis) - self.memory

    @property
    def width(self) -> int:
        return int(self.basis.shape[1]) - 2 * self.memory

    @property
    def states(self) -> int:
        return int(self.field.order**self.memory)

    @property
    def sources(self) -> Matrix:
        return self.basis[:, : self.memory]

    @property
    def symbols(self) -> Matrix:
        return self.basis[:, self.memory : self.memory + self.width]

    @property
    def targets(self) -> Matrix:
        return self.basis[:, self.memory + self.width :]

    def orthogonal(self) -> "BranchSpace":
        """The dual trellis: the branches with ŝ·s + â·a − ŝ′·s′ = 0."""
        signed = np.hstack([self.sources, self.symbols, self.field.negatives[self.targets]])
        return BranchSpace(self.field, self.memory, linear.orthogonal(self.field, signed))

    def silent(self) -> "BranchSpace":
        """The branches of weight zero, without their symbols."""
        ends = linear.vanishing(self.field, np.hstack([self.sources, self.targets]), self.symbols)
        return BranchSpace(self.field, self.memory, ends)

    def then(self, following: "BranchSpace") -> tuple["BranchSpace", int]:
        """Two sections as one, and the dimension of the paths that differ only in the state between them."""
        m = self.memory
        width = self.width + following.width
        rows = linear.zeros(len(self.basis) + len(following.basis), 3 * m + width)
        first, second = rows[: len(self.basis)], rows[len(self.basis) :]
        first[:, : 2 * m + self.width] = np.hstack([self.targets, self.sources, self.symbols])
        second[:, :m] = self.field.negatives[following.sources]
        second[:, 2 * m + self.width :] = following.basis[:, m:]
        reduced, pivots = linear.echelon(self.field, rows)
        joined = reduced[sum(pivot < m for pivot in pivots) :, m:]
        return BranchSpace(self.field, m, joined), len(rows) - len(pivots)

    def power(self, sections: int) -> tuple["BranchSpace", int]:
        """N ≥ 1 sections as one, and the dimension of the paths that differ only in their inner states."""
        result = self
        hidden = 0
        for bit in f"{sections:b}"[1:]:
            result, lost = result.then(result)
            hidden = 2 * hidden + lost
            if bit == "1":
                result, lost = result.then(self)
                hidden += lost
        return result, hidden

    def terminated(self, termination: Termination) -> "BranchSpace":
        """The branches whose two states the termination allows."""
        conditions = [self.sources] if termination.start == "zero" else [self.sources[:, :0]]
        if termination.end == "zero":
            conditions.append(self.targets)
        elif termination.end == "same":
            conditions.append(linear.difference(self.field, self.sources, self.targets))
        return BranchSpace(self.field, self.memory, linear.vanishing(self.field, self.basis, np.hstack(conditions)))

    def path_dimension(self, sections: int, termination: Termination) -> int:
        """There are q to this power paths through the terminated trellis."""
        if sections > self.memory and _joins_all_states(self):
            # Each condition on an end then takes a whole state's dimensions from the paths that start anywhere.
            dimension = self.memory + self.k * sections
            for boundary in (termination.start, termination.end):
                if boundary != "any":
                    dimension -= self.memory
            return dimension
        step, parallel = self.ends()
        whole, hidden = step.power(sections)
        return len(whole.terminated(termination).basis) + hidden + parallel * sections

    def dimension(self, sections: int, termination: Termination) -> int:
        """Of the terminated block code: paths that differ by one of weight zero spell the same word."""
        return self.path_dimension(sections, termination) - self.silent().path_dimension(sections, termination)

    def dimensions(self, longest: int, termination: Termination) -> list[int]:
        """The dimension at each N from 1 on, each from the one before."""
        paths, twins = (space._path_dimensions(longest, termination) for space in (self, self.silent()))
        return [a - b for a, b in zip(paths, twins, strict=True)]

    def _path_dimensions(self, longest: int, termination: Termination) -> list[int]:
        step, parallel = self.ends()
        whole = step
        hidden = parallel
        dimensions = list[int]()
        while len(dimensions) < longest:
            dimensions.append(len(whole.terminated(termination).basis) + hidden)
            longer, lost = whole.then(step)
            if np.array_equal(longer.basis, whole.basis):  # from here on every section adds the same
                dimensions += [dimensions[-1] + i * (lost + parallel) for i in range(1, longest)]
            whole = longer
            hidden = hidden + lost + parallel
        return dimensions[:longest]

    def ends(self) -> tuple["BranchSpace", int]:
        """The branches without their symbols, and the dimension of the parallel ones."""
        ends, _ = linear.echelon(self.field, np.hstack([self.sources, self.targets]))
        return BranchSpace(self.field, self.memory, ends), len(self.basis) - len(ends)

    def block_generator(self, sections: int, termination: Termination) -> Matrix:
        """A generator matrix of the terminated block code."""
        return linear.echelon(self.field, self.power(sections)[0].terminated(termination).symbols)[0]


@lru_cache(maxsize=64)
def _joins_all_states(space: BranchSpace) -> bool:
    """Whether `memory` + 1 sections lead from every state to every state, as they do in a minimal trellis."""
    step, _ = space.ends()
    if linear.rank(space.field, step.sources) < space.memory:  # some state leads nowhere
        return False
    joined, _ = step.power(space.memory + 1)
    return len(joined.basis) == 2 * space.memory
