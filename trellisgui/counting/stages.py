"""This module cuts a trellis section into stages, so that its graph has fewer edges.

A section with k inputs has qᵏ branches out of each state. A stage is a part of the section: some of its symbols, with
the states before and after them. The branches form a linear code, and the states at a cut are those of that code's
syndrome trellis. For a code of high rate, such as a punctured one, the stages have far fewer edges in all than the
section has branches. Everything here is linear algebra on a basis, and `graph.py` then lists the edges.

The section is given as a BranchSpace, whose basis rows are (state | symbols | next state). A state has `space.memory`
symbols and a branch has `space.width`. Where inputs are to be counted, they are the first of those symbols. A stage
with d basis rows has qᵈ edges, and a cut whose states have d symbols has qᵈ nodes.

A block code's section has no state at either end, and may have a thousand symbols. Its stages are read off a basis of
least spans, which gives them as sections of the code's minimal trellis. So are those of a long puncturing period.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from trellisgui.algebra import linear
from trellisgui.algebra.field import Matrix
from trellisgui.algebra.spans import least_span_rows, spans_of
from trellisgui.codes.branch_space import BranchSpace

MAX_EDGES = 1 << 40  # no machine holds such a graph, and estimates for one might overflow
_MAX_SYMBOLS = 4  # the most symbols in a stage that is tried, apart from the whole section as one stage
_WIDE_SECTION = 128  # symbols, with the inputs; only a long puncturing period has more


@dataclass(frozen=True, eq=False)
class Stage:
    """A Stage is a linear space of edges. Row i of the four matrices, side by side, is the i-th edge of a basis."""

    sources: Matrix
    outputs: Matrix
    inputs: Matrix
    targets: Matrix


class _Cutting(NamedTuple):
    """This is one way to cut the first symbols of a section into stages. Cut i lies after i symbols."""

    size: int  # the number of edges and nodes in all its stages
    cuts: list[int]


def whole_section(space: BranchSpace, inputs: int) -> Stage:
    """Return the uncut section as one stage. The first `inputs` symbols of the space are inputs."""
    return Stage(space.sources, space.symbols[:, inputs:], space.symbols[:, :inputs], space.targets)


def cheapest_stages(space: BranchSpace, inputs: int) -> tuple[Stage, ...]:
    """Return the stages with the fewest edges and nodes in all.

    Only one order of the symbols is tried, and only stages of up to _MAX_SYMBOLS symbols or the whole section.
    """
    symbols: _BlockSymbols | _WideSymbols | _Symbols
    if not space.memory:
        symbols = _BlockSymbols(space, inputs)
    elif space.width > _WIDE_SECTION:
        symbols = _WideSymbols(space, inputs)
    else:
        symbols = _Symbols(space, inputs)
    cutting = _cheapest_cutting(space, symbols.dimensions)
    if not space.memory and cutting.size > 2 * MAX_EDGES:  # it will be refused, and even its bases would be large
        return (whole_section(space, inputs),)
    return tuple(symbols.stage(first, last) for first, last in pairwise(cutting.cuts))


def _cheapest_cutting(space: BranchSpace, dimensions: Callable[[int, int], tuple[int, int]]) -> _Cutting:
    """Choose the cuts by dynamic programming over the last one.

    `dimensions` gives for two cuts the dimensions of the edges between them, and of the nodes at the second.
    """
    q = space.field.order
    best = [_Cutting(0, [0])]  # [i]: the best cutting of the first i symbols
    for last in range(1, space.width + 1):
        firsts = set(range(max(0, last - _MAX_SYMBOLS), last))
        if last == space.width:
            firsts.add(0)
        candidates = []
        for first in firsts:
            edges, nodes = dimensions(first, last)
            candidates.append(_Cutting(best[first].size + q**edges + q**nodes, [*best[first].cuts, last]))
        best.append(min(candidates))
    return best[-1]


class _BlockSymbols:
    """This does for a section without states what `_Symbols` does for any, from a basis of least spans.

    The state at a cut is the coefficients of the rows that start before it and end after it.
    """

    def __init__(self, space: BranchSpace, inputs: int) -> None:
        order = _beside_their_outputs(space.symbols, inputs)
        self._is_input = np.array(order) < inputs
        self._rows = least_span_rows(space.field, space.symbols[:, order])
        self._starts, self._ends = spans_of(self._rows)
        cuts = np.arange(space.width + 1)
        self._started: list[int] = np.searchsorted(self._starts, cuts).tolist()  # [cut]: the rows that start before it
        self._ended: list[int] = np.searchsorted(np.sort(self._ends), cuts).tolist()

    def dimensions(self, first: int, last: int) -> tuple[int, int]:
        """Return the dimensions of the edges between two cuts, and of the nodes at the second."""
        return self._started[last] - self._ended[first], self._started[last] - self._ended[last]

    def stage(self, first: int, last: int) -> Stage:
        """Return the stage between two cuts. It has a basis edge for each row whose span meets its symbols."""
        meeting = np.flatnonzero((self._starts < last) & (self._ends >= first))
        units = linear.identity(len(meeting))
        symbols = self._rows[meeting, first:last]
        is_input = self._is_input[first:last]
        sources = units[:, self._starts[meeting] < first]
        targets = units[:, self._ends[meeting] >= last]
        return Stage(sources, symbols[:, ~is_input], symbols[:, is_input], targets)


def _beside_their_outputs(symbols: Matrix, inputs: int) -> list[int]:
    """Return an order of a block code's symbols, given as (I | G), in which the inputs add few states.

    An input goes just before an output that depends on it alone, or else before the first output that depends on it.
    """
    is_nonzero = symbols[:, inputs:] != 0
    is_copy = is_nonzero & (is_nonzero.sum(axis=0) == 1)
    places = np.where(is_copy.any(axis=1), is_copy.argmax(axis=1), is_nonzero.argmax(axis=1))
    times = [*(places[:inputs] - 0.5), *range(is_nonzero.shape[1])]
    return sorted(range(len(times)), key=times.__getitem__)


class _WideSymbols:
    """This does what `_Symbols` does, but quickly enough for a long puncturing period, from a basis of least spans.

    The spans are taken over whole branches (state | symbols | next state). The state at an inner cut is the
    coefficients of the rows that start before it and end after it.
    """

    def __init__(self, space: BranchSpace, inputs: int) -> None:
        order = _before_their_first_outputs(space, inputs)
        self._is_input = np.array(order) < inputs
        rows = least_span_rows(space.field, np.hstack([space.sources, space.symbols[:, order], space.targets]))
        self._space = BranchSpace(space.field, space.memory, rows)
        # A row that lies wholly in one of the two states is given to the nearest symbol.
        self._starts, self._ends = (np.clip(places - space.memory, 0, space.width - 1) for places in spans_of(rows))

    def dimensions(self, first: int, last: int) -> tuple[int, int]:
        """Return the dimensions of the edges between two cuts, and of the nodes at the second."""
        has_started = self._starts < last
        edges = int(np.count_nonzero(has_started & (self._ends >= first)))
        if last == self._space.width:
            return edges, self._space.memory
        return edges, int(np.count_nonzero(has_started & (self._ends >= last)))

    def stage(self, first: int, last: int) -> Stage:
        """Return the stage between two cuts. At the section's two ends, the states are the trellis's own."""
        space = self._space
        meeting = np.flatnonzero((self._starts < last) & (self._ends >= first))
        units = linear.identity(len(meeting))
        symbols = space.symbols[meeting, first:last]
        is_input = self._is_input[first:last]
        sources = space.sources[meeting] if first == 0 else units[:, self._starts[meeting] < first]
        targets = space.targets[meeting] if last == space.width else units[:, self._ends[meeting] >= last]
        parts = [sources, symbols[:, ~is_input], symbols[:, is_input], targets]
        basis, _ = linear.echelon(space.field, np.hstack(parts))
        return Stage(*np.split(basis, np.cumsum([part.shape[1] for part in parts[:-1]]), axis=1))


def _before_their_first_outputs(space: BranchSpace, inputs: int) -> list[int]:
    """Return an order of a section's symbols in which each input goes just before the first output that it changes.

    An even spread would not do, since a long pattern may delete far more in one part of its period than in another.
    """
    outputs = space.width - inputs
    responses = space.symbols[space.memory : space.memory + inputs, inputs:] != 0  # the rows of the unit inputs
    places = np.where(responses.any(axis=1), responses.argmax(axis=1), outputs)
    times = [*(places - 0.5), *range(outputs)]
    return sorted(range(len(times)), key=times.__getitem__)


class _Symbols:
    """This holds the symbols of a section in the order in which stages take them, and the states at each cut."""

    def __init__(self, space: BranchSpace, inputs: int) -> None:
        self._field = space.field
        order = _in_order_of_time(inputs, space.width - inputs)
        self._symbols = space.symbols[:, order]
        self._is_input = np.array(order) < inputs
        self._states = _states_at_cuts(space, self._symbols)

    def dimensions(self, first: int, last: int) -> tuple[int, int]:
        """Return the dimensions of the edges between two cuts, and of the nodes at the second."""
        stage = self.stage(first, last)
        return len(stage.sources), stage.targets.shape[1]

    def stage(self, first: int, last: int) -> Stage:
        """Return the stage between two cuts."""
        symbols = self._symbols[:, first:last]
        is_input = self._is_input[first:last]
        parts = [self._states[first], symbols[:, ~is_input], symbols[:, is_input], self._states[last]]
        basis, _ = linear.echelon(self._field, np.hstack(parts))
        boundaries = np.cumsum([part.shape[1] for part in parts[:-1]])
        return Stage(*np.split(basis, boundaries, axis=1))


def _in_order_of_time(inputs: int, outputs: int) -> list[int]:
    """Return an order of the symbols, which are numbered with the inputs first, that spreads the inputs evenly.

    Each input goes just before the outputs of about its own time, which suits a punctured code.
    """
    input_times = [i * outputs / inputs - 0.5 for i in range(inputs)]  # output j has the time j
    times = [*input_times, *range(outputs)]
    return sorted(range(len(times)), key=times.__getitem__)


def _states_at_cuts(space: BranchSpace, symbols: Matrix) -> list[Matrix]:
    """Return, for each cut, a matrix whose row i is the state in which the i-th basis branch crosses that cut.

    Between two symbols, the state is the partial syndrome: the parity checks of the branch space, applied to the start
    state and the symbols so far. Only independent checks are kept. At the two ends of the section, the states are the
    trellis's own.
    """
    field = space.field
    branches = np.hstack([space.sources, symbols, space.targets])
    checks = linear.orthogonal(field, branches)
    states = [space.sources]
    for cut in range(1, space.width):
        before = slice(space.memory + cut)
        syndromes = linear.product(field, branches[:, before], checks[:, before].T)
        _, independent = linear.echelon(field, syndromes)
        states.append(syndromes[:, independent])
    return [*states, space.targets]
