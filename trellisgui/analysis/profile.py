"""Measure how fast a code's paths gain weight: column distances, active burst distances and the slope.

The free distance says how far apart whole codewords are. These quantities say how soon they move apart, which matters
for sequential decoding, for the depth of a traceback, and for short tail-biting codes. All are taken on a minimal
trellis. The zero loop is the branch of weight zero from state 0 to itself. The searches themselves are in
`counting.least_weights` and `counting.beast`.

A sweep is one pass of Viterbi's recursion over all the edges of a section's graph. To save edges, that graph may cut
the section between its symbols into stages. `trellis.fan` is the number of branches out of a state.
"""

from dataclasses import dataclass
from fractions import Fraction

from trellisgui.analysis.decision_depth import decision_depth
from trellisgui.analysis.distance_bounds import Parameters
from trellisgui.codes.code import Code
from trellisgui.codes.minimal import reduction, trellis_of
from trellisgui.computing.work import IMPOSSIBLE, Work
from trellisgui.counting import costs
from trellisgui.counting.beast import Trees
from trellisgui.counting.graph import Graph, section_of
from trellisgui.counting.least_weights import least_bursts, least_by_depth, least_cycle_mean
from trellisgui.counting.packing import can_pack
from trellisgui.counting.stages import MAX_EDGES
from trellisgui.errors import CodeError

MAX_DEPTH = 10_000
MAX_CYCLE_BRANCHES = 1 << 20  # in a section, for the slope and the burst distances

_MAX_SWEPT_EDGES = 1 << 18  # in a section; with more, searching the code tree is quicker than visiting every state
_SLOPE_SWEEPS_A_SYMBOL = 30  # passes over the section for each symbol of the state, to estimate the cost of the slope
_REMEDY = "Choose less depth, or a code with fewer states."


@dataclass(frozen=True)
class DistanceProfile:
    """A DistanceProfile says how fast a code's paths gain weight, as `distance_profile` returns it.

    Attributes
    ----------
    column_distances : tuple of int
        `column_distances[j]` is the least weight in sections 0 to j of a codeword that starts in section 0 and is not
        zero there, for j from 0 to the depth. These never fall, and they reach the free distance in the end.
    slope : fractions.Fraction or None
        The least mean weight per section of any cycle in the minimal trellis, other than the zero branch from state 0
        to itself. It is the rate at which the lightest long error events gain weight. It is None if a section has more
        than 2²⁰ branches.
    decision_depth : int or None
        The least number of the encoder's steps after which every path that has left the zero path, and not returned,
        weighs more than the free distance. It is a guide to the depth of a traceback. It is None for a block code, for
        a catastrophic punctured encoder, and if the steps of one puncturing period have more than 2¹⁷ branches.

    Examples
    --------
    >>> from trellisgui import distance_profile, parse_code
    >>> profile = distance_profile(parse_code("(5, 7)"), depth=6)
    >>> profile.column_distances
    (2, 3, 3, 4, 4, 5, 5)
    >>> profile.slope
    Fraction(1, 2)
    >>> profile.decision_depth
    8
    """

    column_distances: tuple[int, ...]
    slope: Fraction | None
    decision_depth: int | None = None


def parameters_of(code: Code) -> Parameters:
    """Return the parameters of the code's minimal encoder, from which the bounds on its distances follow."""
    minimal = reduction(code).minimal
    return Parameters(code.q, code.n, code.k, sum(minimal.row_degrees), minimal.memory)


def column_distances(code: Code, depth: int, work: Work) -> tuple[int, ...]:
    """Return for j = 0 to `depth` the least weight in sections 0 to j of a codeword whose section 0 is not zero."""
    if not code.k:
        raise CodeError("This is the zero code, which has no distances.")
    trellis = trellis_of(code)
    section = section_of(trellis.space())
    # A tree search tries every branch out of each node that it visits, so it pays only if those are few. It also
    # needs states that can be packed into one machine word.
    if section.edges > _MAX_SWEPT_EDGES and can_pack(trellis) and trellis.fan**2 < section.edges:
        return Trees(trellis).column_distances(depth, work)
    sweeps = costs.sections_until_repeat(depth + 1, trellis.memory) * len(section.stages)
    cost = IMPOSSIBLE
    if section.edges < MAX_EDGES:
        cost = costs.least_weights_cost(section.edges, rows=1, sections=sweeps)
    work.admit(cost, "This distance profile", _REMEDY)
    return tuple(least_by_depth(section.graph(), depth, work))


def _whole_graph(code: Code, sweeps: int, work: Work) -> Graph | None:
    """Return one section as a graph that is not cut into stages, or None if it has too many branches.

    `sweeps` is the expected number of passes over the graph, for the estimate of the cost.
    """
    trellis = trellis_of(code)
    edges = trellis.states * trellis.fan
    if edges > MAX_CYCLE_BRANCHES:
        return None
    work.admit(costs.least_weights_cost(edges, rows=1, sections=sweeps), "This distance profile", _REMEDY)
    return section_of(trellis.space(), split=False).graph()


def burst_distances(code: Code, depth: int, work: Work) -> tuple[int | None, ...] | None:
    """Return for j = 0 to `depth` the least weight of a burst of j + 1 sections, with None where there is no burst.

    A burst is a path from state 0 to state 0 that never takes the zero loop. The whole result is None if a section has
    more than MAX_CYCLE_BRANCHES branches.
    """
    graph = _whole_graph(code, depth + 1, work)
    return tuple(least_bursts(graph, depth, work)) if graph else None


def slope_of(code: Code, work: Work) -> Fraction | None:
    """Return the least mean weight per section of any cycle but the zero loop, or None for too large a section."""
    graph = _whole_graph(code, _SLOPE_SWEEPS_A_SYMBOL * trellis_of(code).memory, work)
    return least_cycle_mean(graph, work) if graph else None


def profile_of(code: Code, depth: int, work: Work) -> DistanceProfile:
    """Return the column distances up to this depth, together with the slope and the decision depth."""
    return DistanceProfile(column_distances(code, depth, work), slope_of(code, work), decision_depth(code, work))
