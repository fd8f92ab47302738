"""A trellis section as a linear space of branches.

A branch is a triple (s, a, s′) of a state, the symbols on the branch, and the next state. In a linear trellis the
branches form a vector space, which Forney calls the constraint code. If a state has `memory` symbols and a section has
k inputs, a basis has only memory + k rows, so the dual trellis and the dimension of a terminated code come from linear
algebra on small matrices, however many states there are. A branch or path is called silent if its weight is zero.

A termination says whether a codeword's path must start and end in the "zero" state, may do so in "any" state, or must
end in the "same" state in which it began.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from trellisgui.algebra import linear
from trellisgui.algebra.field import Field, Matrix
from trellisgui.codes.termination import Termination


@dataclass(frozen=True, eq=False)
class BranchSpace:
    """A BranchSpace is the span of independent rows (s | a | s′): a state, the branch's symbols, the next state."""

    field: Field
    memory: int  # symbols in a state
    basis: Matrix

    def __eq__(self, other: object) -> bool:
        """Tell whether the bases are identical, as a cache needs. Another basis of the same space is unequal."""
        if not isinstance(other, BranchSpace):
            return NotImplemented
        return (self.field, self.memory) == (other.field, other.memory) and np.array_equal(self.basis, other.basis)

    def __hash__(self) -> int:
        return hash((self.field, self.memory, self.basis.tobytes()))

    @property
    def k(self) -> int:
        """Return the dimension that a section adds to the paths: the number of inputs, if an encoder drives it."""
        return len(self.basis) - self.memory

    @property
    def width(self) -> int:
        """Return the number of symbols on a branch."""
        return int(self.basis.shape[1]) - 2 * self.memory

    @property
    def states(self) -> int:
        """Return the number of states."""
        return int(self.field.order**self.memory)

    @property
    def sources(self) -> Matrix:
        """Return the columns of the basis that hold the state s which a branch leaves."""
        return self.basis[:, : self.memory]

    @property
    def symbols(self) -> Matrix:
        """Return the columns of the basis that hold the branch's symbols a."""
        return self.basis[:, self.memory : self.memory + self.width]

    @property
    def targets(self) -> Matrix:
        """Return the columns of the basis that hold the state s′ which a branch enters."""
        return self.basis[:, self.memory + self.width :]

    def orthogonal(self) -> "BranchSpace":
        """Return the dual trellis: all (ŝ, â, ŝ′) with ŝ·s + â·a − ŝ′·s′ = 0 for every branch (s, a, s′)."""
        signed = np.hstack([self.sources, self.symbols, self.field.negatives[self.targets]])
        return BranchSpace(self.field, self.memory, linear.orthogonal(self.field, signed))

    def silent(self) -> "BranchSpace":
        """Return the subspace of the branches of weight zero, without their symbols."""
        ends = linear.vanishing(self.field, np.hstack([self.sources, self.targets]), self.symbols)
        return BranchSpace(self.field, self.memory, ends)

    def then(self, following: "BranchSpace") -> tuple["BranchSpace", int]:
        """Join this section and a following one into a single section.

        The second result is the dimension that joining hides: that of the paths which differ only in the state between
        the two sections, and so become one branch.
        """
        m = self.memory
        width = self.width + following.width
        rows = linear.zeros(len(self.basis) + len(following.basis), 3 * m + width)
        # The columns are (mismatch of the middle states | source | both sections' symbols | target). The rows of the
        # echelon form that have no pivot in the mismatch span the pairs of branches that meet.
        first = rows[: len(self.basis)]
        second = rows[len(self.basis) :]
        first[:, : 2 * m + self.width] = np.hstack([self.targets, self.sources, self.symbols])
        second[:, :m] = self.field.negatives[following.sources]
        second[:, 2 * m + self.width :] = following.basis[:, m:]
        reduced, pivots = linear.echelon(self.field, rows)
        joined = reduced[sum(pivot < m for pivot in pivots) :, m:]
        return BranchSpace(self.field, m, joined), len(rows) - len(pivots)

    def power(self, sections: int) -> tuple["BranchSpace", int]:
        """Join N ≥ 1 copies of this section by doubling, and return that section and the dimension that is hidden.

        The hidden dimension is that of the paths which become the zero branch, as in `then`.
        """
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
        """Return the subspace of the branches whose source and target the termination allows."""
        if not self.memory:
            return self
        conditions = [linear.zeros(len(self.basis), 0)]  # each column is a linear form that must be zero
        if termination.start == "zero":
            conditions.append(self.sources)
        if termination.end == "zero":
            conditions.append(self.targets)
        elif termination.end == "same":
            conditions.append(linear.difference(self.field, self.sources, self.targets))
        return BranchSpace(self.field, self.memory, linear.vanishing(self.field, self.basis, np.hstack(conditions)))

    def path_dimension(self, sections: int, termination: Termination) -> int:
        """Return the dimension of the space of paths through N sections that the termination allows."""
        if sections > self.memory and _joins_all_states(self):
            # Each condition on an end then takes a whole state's dimensions from the paths that start anywhere.
            dimension = self.memory + self.k * sections
            for boundary in (termination.start, termination.end):
                if boundary != "any":
                    dimension -= self.memory
            return dimension
        # A path is a choice of its two end states, of the states between them, and of one branch for each section.
        step, parallel = self.ends()
        whole, hidden = step.power(sections)
        return len(whole.terminated(termination).basis) + hidden + parallel * sections

    def dimension(self, sections: int, termination: Termination) -> int:
        """Return the dimension of the terminated block code. Paths that differ by a silent path give one word."""
        return self.path_dimension(sections, termination) - self.silent().path_dimension(sections, termination)

    def dimensions(self, longest: int, termination: Termination) -> list[int]:
        """Return the dimension of the terminated block code for each N from 1 to `longest`."""
        all_paths = self._path_dimensions(longest, termination)
        silent_paths = self.silent()._path_dimensions(longest, termination)
        return [total - silent for total, silent in zip(all_paths, silent_paths, strict=True)]

    def _path_dimensions(self, longest: int, termination: Termination) -> list[int]:
        """Return `path_dimension` for each N from 1 to `longest`, by joining one more section at a time."""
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
        """Return the space of the pairs (s, s′) that a branch joins, and the dimension of the parallel branches.

        Branches are parallel if they join the same two states.
        """
        ends, _ = linear.echelon(self.field, np.hstack([self.sources, self.targets]))
        return BranchSpace(self.field, self.memory, ends), len(self.basis) - len(ends)

    def block_generator(self, sections: int, termination: Termination) -> Matrix:
        """Return a generator matrix of the terminated block code, in reduced echelon form."""
        return linear.echelon(self.field, self.power(sections)[0].terminated(termination).symbols)[0]


@lru_cache(maxsize=64)
def _joins_all_states(space: BranchSpace) -> bool:
    """Tell whether `memory` + 1 sections lead from every state to every state, as they do in a minimal trellis."""
    step, _ = space.ends()
    if linear.rank(space.field, step.sources) < space.memory:  # some state leads nowhere
        return False
    joined, _ = step.power(space.memory + 1)
    return len(joined.basis) == 2 * space.memory
