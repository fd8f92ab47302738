"""The minimal trellis of a linear block code, held as a generator matrix of least spans.

A codeword is Σ uᵢ·gᵢ. Depth j lies before symbol j, so the depths run from 0 to n. Row gᵢ is active at depth j if it
starts before that depth and ends after it. The state of a codeword at a depth is the coefficients uᵢ of the active
rows, and its branch over some symbols is the coefficients of the rows whose spans meet them (Kschischang and Sorokine,
"On the trellis structure of block codes", 1995). No state or branch is listed here, so any size can be described.

The branches of a section form a `Stage`, the linear space of edges that also describes a part of a convolutional
code's section. Its inputs are the coefficients of the rows that start in the section.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from trellisgui.algebra import linear
from trellisgui.algebra.field import Field, Matrix
from trellisgui.algebra.spans import Places, least_span_rows, spans_of
from trellisgui.analysis.block_generator import spanning_words
from trellisgui.codes.block import BlockCode
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Cost, Work
from trellisgui.counting.stages import Stage

_BYTES_PER_ENTRY = 6  # of the generator matrix, with its copies
_SECONDS_PER_ENTRY = 3e-8
_SECONDS_PER_DENSE_OPERATION = 1e-10  # a CRC needs a full elimination, of about k²·n operations
_LARGEST_ESTIMATE = 10**50  # a cap on the length in the estimate of cost, so that it fits a float


@dataclass(frozen=True, eq=False, repr=False)
class MinimalTrellis:
    """A MinimalTrellis is the smallest trellis of an (n, k) linear block code, for its order of symbols.

    Get one from `minimal_trellis`. A dimension d stands for qᵈ states or branches.

    Attributes
    ----------
    state_dimensions : tuple of int
        The dimension of the state space before each symbol and after the last, n + 1 numbers in all.
    branch_dimensions : tuple of int
        The dimension of the space of branches for each of the n symbols.
    generator : tuple of tuple of int
        A generator matrix of least spans: no two of its k rows start at the same place, and no two end at the same
        place. The rows are in the order of their starts.

    Examples
    --------
    >>> from trellisgui import minimal_trellis, parse_code
    >>> trellis = minimal_trellis(parse_code("[1, 1, 0; 1, 0, 1]"))
    >>> trellis.state_dimensions, trellis.branch_dimensions
    ((0, 1, 1, 0), (1, 2, 1))
    >>> trellis.generator
    ((1, 1, 0), (0, 1, 1))
    """

    field: Field
    rows: Matrix  # the generator, as an array

    def __repr__(self) -> str:
        states = f"{self.field.order}^{max(self.state_dimensions)}"
        return f"<minimal trellis of a ({self.length}, {len(self.rows)}) code, with up to {states} states>"

    @property
    def length(self) -> int:
        """Return the number of symbols in a codeword."""
        return int(self.rows.shape[1])

    @cached_property
    def generator(self) -> tuple[tuple[int, ...], ...]:
        return tuple(map(tuple, self.rows.tolist()))

    @cached_property
    def spans(self) -> tuple[Places, Places]:
        """Return the places of each row's first and last nonzero symbol."""
        return spans_of(self.rows)

    @cached_property
    def state_dimensions(self) -> tuple[int, ...]:
        started, ended = self._rows_before()
        return tuple((started - ended).tolist())

    @cached_property
    def branch_dimensions(self) -> tuple[int, ...]:
        started, ended = self._rows_before()
        return tuple((started[1:] - ended[:-1]).tolist())

    def _rows_before(self) -> tuple[Places, Places]:
        """Return for each depth how many rows start before it, and how many end before it."""
        starts, ends = self.spans
        depths = np.arange(self.length + 1)
        return np.searchsorted(starts, depths), np.searchsorted(np.sort(ends), depths)

    def rows_meeting(self, first: int, last: int) -> Places:
        """Return the numbers of the rows whose spans meet the symbols between these two depths.

        If the depths are equal, these are the active rows, whose coefficients are the state there.
        """
        starts, ends = self.spans
        return np.flatnonzero((starts < last) & (ends >= first))

    def section(self, first: int, last: int) -> Stage:
        """Return a basis of the branches between two depths. There is one basis branch for each row that meets them."""
        meeting = self.rows_meeting(first, last)
        starts, ends = self.spans
        units = linear.identity(len(meeting))
        is_new = starts[meeting] >= first
        goes_on = ends[meeting] >= last
        return Stage(units[:, ~is_new], self.rows[meeting, first:last], units[:, is_new], units[:, goes_on])

    def coefficients(self, word: Matrix) -> Matrix:
        """Return the u with Σ uᵢ·gᵢ = word, which must be a codeword. They give the word's state at every depth."""
        rest = word
        coefficients = np.zeros(len(self.rows), np.uint8)
        for i, start in enumerate(self.spans[0]):  # each row begins with a 1, where all later rows are still 0
            coefficients[i] = rest[start]
            rest = linear.difference(self.field, rest, self.field.products[rest[start], self.rows[i]])
        return coefficients

    def reordered(self, order: Sequence[int]) -> "MinimalTrellis":
        """Return the minimal trellis of the code whose symbol j is this code's symbol order[j]."""
        return MinimalTrellis(self.field, least_span_rows(self.field, self.rows[:, list(order)]))


def minimal_trellis_of(block: BlockCode, work: Work) -> MinimalTrellis:
    """Return the minimal trellis of a block code, from the cache if it is there."""
    return cached(_minimal_trellis, block.linear, work=work)


def _minimal_trellis(block: BlockCode, work: Work) -> MinimalTrellis:
    length = float(min(block.length, _LARGEST_ESTIMATE))
    inputs = block.code.n - block.code.k if block.dual else block.code.k
    entries = length * length * max(inputs, 1) / block.code.n
    seconds = _SECONDS_PER_ENTRY * entries + (_SECONDS_PER_DENSE_OPERATION * entries * length if block.crc else 0)
    subject = f"The minimal trellis of {block.length:,} symbols"
    work.admit(Cost(seconds, _BYTES_PER_ENTRY * entries), subject, "Choose a smaller N.")
    field = block.code.field
    return MinimalTrellis(field, least_span_rows(field, spanning_words(block, work), work.check))
