"""Lists the states and branches of a minimal trellis in the order in which a picture shows them.

Depth j lies after the first j symbols. The *cuts* are the depths that bound the sections, from 0 to n. A row of the
generator of least spans is *active* at a depth if it starts before it and ends after it, and a state is the
coefficients of the active rows (see analysis/minimal_trellis.py).

A state's *place* is its position from the top: its coefficients, read as a number in base q. The row that is active at
the most cuts gives the highest digit. So states that agree in the long rows stand together, and the parallel
subtrellises that those rows select do not cross one another. Forney draws the Reed–Muller and Golay codes in this way
("Coset codes, Part II", 1988).

A row that lies wholly inside a section changes no state, and so makes parallel branches. A *bundle* is all the branches
between two states. It is listed once, by the branch in which those inner rows have the coefficient 0.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from trellisgui.algebra import linear
from trellisgui.algebra.field import Matrix
from trellisgui.algebra.spans import Places
from trellisgui.analysis.minimal_trellis import MinimalTrellis

_MOST_UNLIKE_ROWS = 5  # more rows than this with spans of one length are taken to repeat a pattern


@dataclass(frozen=True, eq=False)
class Section:
    """A Section lists the bundles between two depths. Each array but `inner_rows` has an entry or row for each."""

    first: int
    last: int
    sources: Places  # the place of the state at the depth `first`
    targets: Places
    coefficients: Matrix  # of all k rows; they are 0 for the inner rows, and for the rows that miss the section
    symbols: Matrix
    inner_rows: Places  # their numbers; any combination of them turns a branch into a parallel one


@dataclass(frozen=True, eq=False)
class SectionedTrellis:
    """A SectionedTrellis is a minimal trellis with chosen cuts. Its sizes can be had before anything is listed."""

    trellis: MinimalTrellis
    cuts: tuple[int, ...]

    @cached_property
    def _rows_by_rank(self) -> Places:
        """Return the numbers of the rows, from the one that gives the highest digit of a place to the lowest."""
        starts, ends = self.trellis.spans
        active_cuts = np.searchsorted(self.cuts, ends, "right") - np.searchsorted(self.cuts, starts, "right")
        # Among rows that are equally long, those near the middle go first, so that both ends fan out like trees.
        # Many such rows are shifts of one another. They stay in order, so that all their sections look alike.
        off_centre = abs(starts + ends + 1 - self.trellis.length)
        is_repeated = np.bincount(ends - starts)[ends - starts] > _MOST_UNLIKE_ROWS
        return np.lexsort((starts, np.where(is_repeated, 0, off_centre), starts - ends, -active_cuts))

    def state_rows(self, depth: int) -> Places:
        """Return the numbers of the rows that are active at a depth, with that of the highest digit first."""
        starts, ends = self.trellis.spans
        ranked = self._rows_by_rank
        return ranked[(starts[ranked] < depth) & (ends[ranked] >= depth)]

    def states(self, depth: int) -> int:
        """Return the number of states at a depth."""
        return int(self.trellis.field.order ** self.trellis.state_dimensions[depth])

    def places(self, coefficients: Matrix, depth: int) -> Places:
        """Return the place of a codeword's state at a depth, for each row of k coefficients."""
        rows = self.state_rows(depth)
        powers = self.trellis.field.order ** np.arange(len(rows))[::-1]
        return np.asarray(coefficients[..., rows] @ powers)

    def branches(self, first: int, last: int) -> int:
        """Return the number of branches between two depths, counting each of several parallel ones."""
        return int(self.trellis.field.order ** len(self.trellis.rows_meeting(first, last)))

    def parallel(self, first: int, last: int) -> int:
        """Return the number of branches in each bundle between two depths."""
        return int(self.trellis.field.order ** len(self._inner_rows(first, last)))

    @cached_property
    def most_states(self) -> int:
        """Return the greatest number of states at a cut."""
        return max(map(self.states, self.cuts))

    @cached_property
    def bundle_counts(self) -> list[int]:
        """Return the number of bundles in each section."""
        return [self.branches(*ends) // self.parallel(*ends) for ends in pairwise(self.cuts)]

    @cached_property
    def subtrellises(self) -> int:
        """Return the number of parallel subtrellises, which meet only at the first depth and the last."""
        if len(self.cuts) <= 3:  # with one inner cut, every state would count as a subtrellis
            return 1
        starts, ends = self.trellis.spans
        return int(self.trellis.field.order ** int(np.sum((starts < self.cuts[1]) & (ends >= self.cuts[-2]))))

    @cached_property
    def sections(self) -> list[Section]:
        """List the bundles of every section. The caller must first see that `bundle_counts` are small enough."""
        return [self._section(first, last) for first, last in pairwise(self.cuts)]

    def _inner_rows(self, first: int, last: int) -> Places:
        starts, ends = self.trellis.spans
        return np.flatnonzero((starts >= first) & (ends < last))

    def _section(self, first: int, last: int) -> Section:
        """List a bundle for each combination of the rows that are active at either end."""
        field = self.trellis.field
        outer_rows = np.union1d(self.state_rows(first), self.state_rows(last))
        coefficients = linear.span(field, linear.identity(len(self.trellis.rows))[outer_rows])
        symbols = linear.span(field, self.trellis.rows[outer_rows, first:last])
        sources = self.places(coefficients, first)
        targets = self.places(coefficients, last)
        return Section(first, last, sources, targets, coefficients, symbols, self._inner_rows(first, last))
