"""How fast a code's paths gain weight: column distances, active burst distances and the slope."""

from dataclasses import dataclass
from fractions import Fraction

from trellisgui.analysis.distance_bounds import Parameters
from trellisgui.codes.code import Code
from trellisgui.codes.minimal import reduction, trellis_of
from trellisgui.computing.work import IMPOSSIBLE, Work
from trellisgui.counting import costs
from trellisgui.counting.beast import Trees
from trellisgui.counting.graph import Graph, section_of
from trellisgui.counting.least_cycles import least_bursts, least_by_depth, least_mean
from trellisgui.counting.packing import can_pack
from trellisgui.counting.walks import MAX_EDGES
from trellisgui.errors import CodeError

MAX_DEPTH = 10_000
MAX_CYCLE_BRANCHES = 1 << 20  # in a section, for the slope and the burst distances

_MAX_SWEPT_EDGES = 1 << 18  # with more, the tree is quicker
_REMEDY = "Choose less depth, or a code with fewer states."


@dataclass(frozen=True)
class DistanceProfile:
    """column_distances[j] is the least weight in sections 0 to j of a codeword whose section 0 is not zero.

    The slope is the least mean weight a section of any cycle but the zero loop; None past 2²⁰ branches a section.
    """

    column_distances: tuple[int, ...]
    slope: Fraction | None


def parameters_of(code: Code) -> Parameters:
    minimal = reduction(code).minimal
    return Parameters(code.q, code.n, code.k, sum(minimal.row_degrees), minimal.memory)


def column_distances(code: Code, depth: int, work: Work) -> tuple[int, ...]:
    if not code.k:
        raise CodeError("This is the zero code, which has no distances.")
    trellis = trellis_of(code)
    section = section_of(trellis.space())
    if section.edges > _MAX_SWEPT_EDGES and can_pack(trellis) and trellis.fan**2 < section.edges:
        return Trees(trellis).column_distances(depth, work)
    sweeps = costs.sections_until_repeat(depth + 1, trellis.memory) * len(section.stages)
    cost = costs.least_weights_cost(section.edges, 1, sweeps) if section.edges < MAX_EDGES else IMPOSSIBLE
    work.admit(cost, "This distance profile", _REMEDY)
    return tuple(least_by_depth(section.graph(), depth, work))


def _whole_graph(code: Code, sweeps: int, work: Work) -> Graph | None:
    trellis = trellis_of(code)
    if (edges := trellis.states * trellis.fan) > MAX_CYCLE_BRANCHES:
        return None
    work.admit(costs.least_weights_cost(edges, 1, sweeps), "This distance profile", _REMEDY)
    return section_of(trellis.space(), split=False).graph()


def burst_distances(code: Code, depth: int, work: Work) -> tuple[int | None, ...] | None:
    """None where a section has too many branches. An entry is None where no burst has that length."""
    graph = _whole_graph(code, depth + 1, work)
    return tuple(least_bursts(graph, depth, work)) if graph else None


def slope_of(code: Code, work: Work) -> Fraction | None:
    graph = _whole_graph(code, 30 * trellis_of(code).memory, work)
    return least_mean(graph, work) if graph else None


def profile_of(code: Code, depth: int, work: Work) -> DistanceProfile:
    return DistanceProfile(column_distances(code, depth, work), slope_of(code, work))
