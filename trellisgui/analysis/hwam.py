"""The Hamming weight adjacency matrix (HWAM) Λ(x) of a trellis, and its powers.

Entry (s, s′) of Λᴺ has the term xʷ once for each path of N sections and weight w from state s to state s′. The Python
interface gets the whole matrix from `hwam_power`. The window can show only a part of a large one, so it asks
`hwam_block` for some rows and columns, or `least_weights` for the lowest exponent of each entry.

A BranchSpace is one trellis section, whose branches have `space.width` symbols. Rows and columns are given as the
numbers of their states.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from trellisgui.algebra import symbolic
from trellisgui.algebra.field import trimmed
from trellisgui.analysis.polynomial_text import brief_polynomial
from trellisgui.codes.branch_space import BranchSpace
from trellisgui.codes.code import Code
from trellisgui.codes.minimal import branch_space, trellis_of
from trellisgui.computing.arrays import Counts, Integers
from trellisgui.computing.work import IMPOSSIBLE, Cost, Work
from trellisgui.counting import costs
from trellisgui.counting.graph import Graph, section_of
from trellisgui.counting.plans import cheapest, largest_fitting
from trellisgui.counting.routes import Routes
from trellisgui.counting.stages import MAX_EDGES
from trellisgui.counting.walks import Walks

NO_PATH = 1 << 40  # the least weight between two states that no path joins; heavier than any real path

_MOST_SHOWN = 16  # states; a larger matrix is not printed in a terminal or a notebook
_SHOWN_TERMS = 3  # of each entry that is printed


@dataclass(frozen=True)
class Hwam:
    """An Hwam is a power Λ(x)ᴺ of a Hamming weight adjacency matrix, as `hwam` returns it.

    Its entry (s, s′) is Σ x^weight over all paths of N trellis sections from the state s to the state s′.

    Attributes
    ----------
    states : tuple of str
        The names of the states, in the order of the rows and columns. A name lists the register contents, newest
        symbol first, and the first symbol changes fastest: 00, 10, 01, 11.
    entries : tuple
        `entries[i][j][w]` is the exact number of paths of weight w from `states[i]` to `states[j]`. An entry has no
        trailing zeros, so it is the empty tuple where no path was counted.

    Notes
    -----
    `sympy.sympify(matrix)` gives a Matrix of polynomials in `sympy.Symbol("x")`. If `max_weight` was less than n·N,
    so that terms may be missing, every entry ends in an Order term, and is printed with dots.

    Examples
    --------
    >>> from trellisgui import hwam, parse_code
    >>> matrix = hwam(parse_code("[1, 1+D]"))
    >>> matrix.states
    ('0', '1')
    >>> matrix.entries
    (((1,), (0, 0, 1)), ((0, 1), (0, 1)))
    >>> import sympy
    >>> sympy.sympify(matrix).tolist()
    [[1, x**2], [x, x]]
    """

    states: tuple[str, ...]
    entries: tuple[tuple[tuple[int, ...], ...], ...] = field(repr=False)
    known_up_to: int | None = field(default=None, compare=False, repr=False)  # the weight at which it was cut, if any

    def _table(self, is_latex: bool) -> list[list[str]]:
        """Return the entries as short texts, with the states' names as the first row and the first column."""
        rows = [["", *self.states]]
        is_cut = self.known_up_to is not None
        for state, entries in zip(self.states, self.entries, strict=True):
            texts = [brief_polynomial(entry, is_latex=is_latex, is_cut=is_cut, most=_SHOWN_TERMS) for entry in entries]
            rows.append([state, *texts])
        return rows

    def __repr__(self) -> str:
        if len(self.states) > _MOST_SHOWN:
            return f"<HWAM of {len(self.states)} states; see its entries>"
        rows = self._table(is_latex=False)
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        return "\n".join("  ".join(map(str.rjust, row, widths)) for row in rows)

    def _repr_latex_(self) -> str | None:
        """Return the table that a notebook shows, or None if it would be too large."""
        if len(self.states) > _MOST_SHOWN:
            return None
        head, *rows = (" & ".join(row) for row in self._table(is_latex=True))
        body = r" \\ ".join(rows)
        return rf"$\begin{{array}}{{c|{'c' * len(self.states)}}}{head} \\ \hline {body}\end{{array}}$"

    def _sympy_(self) -> Any:
        """Return the matrix in x, for `sympy.sympify`."""
        distinct = {entry for row in self.entries for entry in row}  # most entries repeat, and sympy is slow
        expressions = {entry: symbolic.polynomial_in_x(entry, self.known_up_to) for entry in distinct}
        return symbolic.matrix_of([[expressions[entry] for entry in row] for row in self.entries], len(self.states))


def hwam_block(
    space: BranchSpace, rows: Sequence[int], columns: Sequence[int], power: int, max_weight: int | None, work: Work
) -> Counts:
    """Return these rows and columns of Λ to the given power, as counts of paths [row, column, weight].

    If the work would exceed the memory budget, the error says which maximum weight would fit, if any would.
    """
    limit = space.width * power if max_weight is None else min(max_weight, space.width * power)
    section = section_of(space)
    routes = Routes(None, rows, columns)

    def remedy() -> str:
        def fits(weight: int) -> bool:
            return cheapest(Walks(space, section, routes, [power], weight).plans(), work).cost.memory <= work.budget

        weight = largest_fitting(fits, limit)
        return f"A maximum weight up to {weight} would fit." if weight else "Only a code with fewer states would fit."

    counts = Walks(space, section, routes, [power], limit).count(work, "This HWAM", remedy)
    return counts.reshape(len(rows), len(columns), limit + 1)


def hwam_power(code: Code, power: int, max_weight: int | None, as_entered: bool, dual: bool, work: Work) -> Hwam:
    """Return the whole of Λ to the given power, for the code's trellis or its dual, up to `max_weight` if given."""
    trellis = trellis_of(code, as_entered)
    fitting = int((work.budget / costs.HWAM_BYTES_AN_ENTRY) ** 0.5)
    cost = Cost(0, costs.HWAM_BYTES_AN_ENTRY * trellis.states**2) if trellis.states < MAX_EDGES else IMPOSSIBLE
    work.admit(cost, "This HWAM", f"A code with up to about {fitting} states would fit.")
    states = range(trellis.states)
    counts = hwam_block(branch_space(code, as_entered, dual), states, states, power, max_weight, work)
    entries = tuple(tuple(map(trimmed, row.tolist())) for row in counts)
    is_cut = max_weight is not None and max_weight < code.n * power
    return Hwam(tuple(map(trellis.state_name, states)), entries, max_weight if is_cut else None)


def least_weights(space: BranchSpace, rows: Sequence[int], columns: Sequence[int], power: int, work: Work) -> Integers:
    """Return the least weight of a path of `power` sections, as [row, column], or NO_PATH where there is none.

    That is the lowest exponent in each of these entries of the power of Λ.
    """
    section = section_of(space)
    likely_sections = costs.sections_until_repeat(power, space.memory)
    cost = IMPOSSIBLE
    if section.edges * len(rows) < MAX_EDGES:
        cost = costs.least_weights_cost(section.edges, len(rows), likely_sections)
    work.admit(cost, "This map of least weights", "Choose a code with fewer states.")
    graph = section.graph()
    least = np.full((len(rows), graph.nodes), NO_PATH)
    least[np.arange(len(rows)), list(rows)] = 0

    # A lightest long path spends its spare sections on a cycle of weight zero, so in the end the least weights
    # repeat. If that cycle is the loop at state 0, they stop changing.
    # A longer period is found by Brent's method, which compares with a checkpoint that moves at doubling lengths.
    checkpoint = least
    checkpoint_length = 0
    length = 0
    while length < power:
        work.check(min(length / likely_sections, 1))
        previous = least
        least = _one_section_later(graph, least, work)
        length += 1
        if np.array_equal(least, previous):
            break
        if np.array_equal(least, checkpoint):
            period = length - checkpoint_length
            length += (power - length) // period * period
        if length >= 2 * checkpoint_length:
            checkpoint = least
            checkpoint_length = length
    return least[:, list(columns)]


def _one_section_later(graph: Graph, least: Integers, work: Work) -> Integers:
    """Extend the least weights [start, node] by one section, with Viterbi's add-compare-select.

    A graph may cut a section into several stages (see `counting.graph`), and each stage takes one step.
    """
    entered = np.flatnonzero(np.diff(graph.first))
    for _ in range(graph.period):
        work.check()
        arriving = np.minimum.reduceat(least[:, graph.source] + graph.weight, graph.first[entered], axis=1)
        least = np.full_like(least, NO_PATH)
        least[:, entered] = np.minimum(arriving, NO_PATH)
    return least
