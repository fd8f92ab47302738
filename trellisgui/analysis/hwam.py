"""The Hamming weight adjacency matrix Λ(x) and its powers.

Entry (s, s′) of Λᴺ has the term xʷ once for each path of N sections and weight w from state s to state s′.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from trellisgui.algebra.field import trimmed
from trellisgui.analysis.enumerator import largest
from trellisgui.codes.branch_space import BranchSpace
from trellisgui.codes.code import Code
from trellisgui.codes.minimal import branch_space, trellis_of
from trellisgui.computing.arrays import Counts, Integers
from trellisgui.computing.work import IMPOSSIBLE, Cost, Work
from trellisgui.counting.graph import BYTES_AN_EDGE, section_of
from trellisgui.counting.routes import Routes
from trellisgui.counting.walks import MAX_EDGES, Walks, cheapest

NO_PATH = 1 << 40


@dataclass(frozen=True)
class Hwam:
    """entries[i][j] is the polynomial from states[i] to states[j]: lowest coefficient first, no trailing zeros."""

    states: tuple[str, ...]
    entries: tuple[tuple[tuple[int, ...], ...], ...] = field(repr=False)


def hwam_block(
    space: BranchSpace, rows: Sequence[int], columns: Sequence[int], power: int, max_weight: int | None, work: Work
) -> Counts:
    """Some rows and columns of Λᴺ, as [row, column, weight]."""
    limit = space.width * power if max_weight is None else min(max_weight, space.width * power)
    section, routes = section_of(space), Routes(None, rows, columns)

    def remedy() -> str:
        def fits(weight: int) -> bool:
            return cheapest(Walks(space, section, routes, [power], weight).plans(), work).cost.memory <= work.budget

        weight = largest(fits, limit)
        return f"A maximum weight up to {weight} would fit." if weight else "Only a code with fewer states would fit."

    counts = Walks(space, section, routes, [power], limit).count(work, "This HWAM", remedy)
    return counts.reshape(len(rows), len(columns), limit + 1)


def hwam_power(code: Code, power: int, max_weight: int | None, as_entered: bool, dual: bool, work: Work) -> Hwam:
    trellis = trellis_of(code, as_entered)
    fitting = int((work.budget / 200) ** 0.5)
    cost = Cost(0, 200 * trellis.states**2) if trellis.states < MAX_EDGES else IMPOSSIBLE
    work.admit(cost, "This HWAM", f"A code with up to about {fitting} states would fit.")
    states = range(trellis.states)
    counts = hwam_block(branch_space(code, as_entered, dual), states, states, power, max_weight, work)
    return Hwam(tuple(map(trellis.state_name, states)), tuple(tuple(map(trimmed, row.tolist())) for row in counts))


def least_weights(space: BranchSpace, rows: Sequence[int], columns: Sequence[int], power: int, work: Work) -> Integers:
    """The lowest exponent in some entries of Λᴺ; NO_PATH for a zero entry."""
    section = section_of(space)
    size = section.edges * len(rows)
    steps = min(power, 50 * (space.memory + 1))
    cost = Cost(size * steps * 4e-9, size * 24 + section.edges * BYTES_AN_EDGE) if size < MAX_EDGES else IMPOSSIBLE
    work.admit(cost, "This map of least weights", "Choose a code with fewer states.")
    graph = section.graph()
    least = np.full((len(rows), graph.nodes), NO_PATH)
    least[np.arange(len(rows)), list(rows)] = 0
    entered, seen, length = np.flatnonzero(np.diff(graph.first)), dict[int, int](), 0
    while length < power:
        for _ in range(graph.period):
            work.check(min(length / steps, 1))
            arriving = np.minimum.reduceat(least[:, graph.source] + graph.weight, graph.first[entered], axis=1)
            least = np.full_like(least, NO_PATH)
            least[:, entered] = np.minimum(arriving, NO_PATH)
        length += 1
        # Paths soon wait on a cycle of weight zero, and from then on the map repeats.
        key = hash(least.tobytes())
        if key in seen:
            length = power - (power - length) % (length - seen[key])
            seen.clear()
        seen[key] = length
    return least[:, list(columns)]
