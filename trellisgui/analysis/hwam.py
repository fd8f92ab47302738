"""The Hamming weight adjacency matrix Λ(x) and its powers.

Entry (s, s′) of Λᴺ has the term xʷ once for each path of N sections and weight w from state s to state s′.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from trellisgui.algebra.field import trimmed
from trellisgui.analysis.display import polynomial
from trellisgui.codes.branch_space import BranchSpace
from trellisgui.codes.code import Code
from trellisgui.codes.minimal import branch_space, trellis_of
from trellisgui.computing.arrays import Counts, Integers
from trellisgui.computing.work import IMPOSSIBLE, Cost, Work
from trellisgui.counting import costs
from trellisgui.counting.graph import Graph, section_of
from trellisgui.counting.plans import cheapest, largest_fitting
from trellisgui.counting.routes import Routes
from trellisgui.counting.walks import MAX_EDGES, Walks

NO_PATH = 1 << 40

_MOST_SHOWN = 16  # states


@dataclass(frozen=True)
class Hwam:
    """entries[i][j] is the polynomial from states[i] to states[j]: lowest coefficient first, no trailing zeros."""

    states: tuple[str, ...]
    entries: tuple[tuple[tuple[int, ...], ...], ...] = field(repr=False)

    def __repr__(self) -> str:
        if len(self.states) > _MOST_SHOWN:
            return f"<HWAM of {len(self.states)} states; see its entries>"
        rows = [["", *self.states]]
        rows += [
            [s, *(polynomial(e, False, most=3) for e in row)] for s, row in zip(self.states, self.entries, strict=True)
        ]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        return "\n".join("  ".join(map(str.rjust, row, widths)) for row in rows)

    def _repr_latex_(self) -> str | None:
        if len(self.states) > _MOST_SHOWN:
            return None
        cells = ([polynomial(entry, True, most=3) for entry in row] for row in self.entries)
        rows = r" \\ ".join(" & ".join([state, *row]) for state, row in zip(self.states, cells, strict=True))
        head = " & ".join(["", *self.states])
        return rf"$\begin{{array}}{{c|{'c' * len(self.states)}}}{head} \\ \hline {rows}\end{{array}}$"


def hwam_block(
    space: BranchSpace, rows: Sequence[int], columns: Sequence[int], power: int, max_weight: int | None, work: Work
) -> Counts:
    """Some rows and columns of Λᴺ, as [row, column, weight]."""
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
    trellis = trellis_of(code, as_entered)
    fitting = int((work.budget / costs.HWAM_BYTES_AN_ENTRY) ** 0.5)
    cost = Cost(0, costs.HWAM_BYTES_AN_ENTRY * trellis.states**2) if trellis.states < MAX_EDGES else IMPOSSIBLE
    work.admit(cost, "This HWAM", f"A code with up to about {fitting} states would fit.")
    states = range(trellis.states)
    counts = hwam_block(branch_space(code, as_entered, dual), states, states, power, max_weight, work)
    return Hwam(tuple(map(trellis.state_name, states)), tuple(tuple(map(trimmed, row.tolist())) for row in counts))


def least_weights(space: BranchSpace, rows: Sequence[int], columns: Sequence[int], power: int, work: Work) -> Integers:
    """The lowest exponent in some entries of Λᴺ; NO_PATH for a zero entry."""
    section = section_of(space)
    likely_sections = costs.sections_until_repeat(power, space.memory)
    cost = IMPOSSIBLE
    if section.edges * len(rows) < MAX_EDGES:
        cost = costs.least_weights_cost(section.edges, len(rows), likely_sections)
    work.admit(cost, "This map of least weights", "Choose a code with fewer states.")
    graph = section.graph()
    least = np.full((len(rows), graph.nodes), NO_PATH)
    least[np.arange(len(rows)), list(rows)] = 0

    # Paths soon wait on a cycle of weight zero, and from then on the map repeats: at once, if that is the zero loop.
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
    """Viterbi's recursion on [start, node]."""
    entered = np.flatnonzero(np.diff(graph.first))
    for _ in range(graph.period):
        work.check()
        arriving = np.minimum.reduceat(least[:, graph.source] + graph.weight, graph.first[entered], axis=1)
        least = np.full_like(least, NO_PATH)
        least[:, entered] = np.minimum(arriving, NO_PATH)
    return least
