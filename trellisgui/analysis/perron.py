"""The limit of long codes: λ(x), the Perron root of Λ(x), with log(Tr Λᴺ)/N → log λ."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from trellisgui.analysis.enumerator import count_codewords
from trellisgui.codes.block import BlockCode
from trellisgui.codes.code import Code
from trellisgui.codes.minimal import branch_space
from trellisgui.codes.termination import TAIL_BITING
from trellisgui.computing.arrays import Reals
from trellisgui.computing.work import IMPOSSIBLE, Work
from trellisgui.counting.costs import perron_cost
from trellisgui.counting.extrapolation import settled_length
from trellisgui.counting.graph import Graph, section_of
from trellisgui.counting.walks import MAX_EDGES

_NUDGE = 1e-20  # an imaginary step in log x, which gives the derivative with no cancellation
_MAX_ROUNDS = 4000


@dataclass(frozen=True)
class Perron:
    """At each x: log λ, and the relative weight δ at which x attains the minimum in the growth rate r(δ)."""

    x: Reals
    log_root: Reals
    relative_weight: Reals
    growth_rate: Reals  # in natural units for each symbol


def _graph(code: Code, dual: bool, points: int, work: Work) -> Graph:
    section = section_of(branch_space(code, dual=dual))
    cost = perron_cost(section.edges, points) if section.edges * points < MAX_EDGES else IMPOSSIBLE
    work.admit(cost, "The Perron root", "Choose a code with fewer states.")
    return section.graph()


def _power_iteration(graph: Graph, x: Reals, work: Work) -> tuple[Reals, Reals]:
    """log λ and its derivative by log x; NaN where the iteration does not settle."""
    terms = graph.multiplicity[:, None] * np.exp(np.outer(graph.weight, np.log(x) + 1j * _NUDGE))
    vectors = np.ones((graph.states, len(x)), complex)
    roots = np.full(len(x), np.nan + 0j)
    active = np.arange(len(x))
    for _ in range(_MAX_ROUNDS):
        work.check(1 - len(active) / len(x))
        image = vectors
        for stage in (*range(1, graph.period), 0):
            firsts = graph.first[graph.stages[stage] : graph.stages[stage + 1] + 1]
            edges = slice(firsts[0], firsts[-1])
            sources = graph.source[edges] - graph.stages[(stage - 1) % graph.period]
            image = np.add.reduceat(image[sources] * terms[edges], firsts[:-1] - firsts[0])
        root = image.sum(axis=0) / vectors.sum(axis=0)
        change = image / root - vectors
        # Mixing in the old vector damps the eigenvalues that are as large as λ but not real.
        vectors = vectors + 0.8 * change
        error = (np.abs(change.real) + np.abs(change.imag) / _NUDGE / 100) / np.maximum(vectors.real, 1e-280)
        settled = error.max(axis=0) < 1e-11
        if settled.any():
            roots[active[settled]] = root[settled]
            active = active[~settled]
            vectors = vectors[:, ~settled]
            terms = terms[:, ~settled]
        if not len(active):
            break
    return np.log(roots.real), roots.imag / roots.real / _NUDGE


def log_perron_root(code: Code, dual: bool, x: tuple[float, ...], work: Work) -> Reals:
    """For x ≥ 0. At x = 0 only the zero loop of a minimal trellis is left, and λ = 1."""
    points = np.array(x)
    result = np.zeros(len(x))
    result[points > 0] = _power_iteration(_graph(code, dual, len(x), work), points[points > 0], work)[0]
    return result


def transformed_log_root(code: Code, dual: bool, x: tuple[float, ...], work: Work) -> Reals:
    """What the MacWilliams identity makes of this side's root, (1 + (q−1)x)ⁿ·λ(y)/qᵏ, for 0 ≤ x ≤ 1."""
    q = code.field.order
    k = code.n - code.k if dual else code.k
    scale = 1 + (q - 1) * np.array(x)
    at_y = log_perron_root(code, dual, tuple((1 - np.array(x)) / scale), work)
    return np.asarray(code.n * np.log(scale) + at_y - k * math.log(q))


def growth_curve(code: Code, dual: bool, work: Work) -> Perron:
    """r(δ) = min over x of (log λ(x) − nδ·log x)/n, traced by x and refined where δ moves fast."""
    graph = _graph(code, dual, 60, work)
    x = np.exp(np.linspace(-3 - math.log(code.field.order), 3.5, 26))
    x = np.union1d(x, [1.0])
    log_root, slope = _power_iteration(graph, x, work)
    for _ in range(4):
        gaps = np.flatnonzero(np.diff(slope) > code.n * 0.012)
        if len(gaps):
            between = np.sqrt(x[gaps] * x[gaps + 1])
            new = (between, *_power_iteration(graph, between, work))
            x, log_root, slope = (np.insert(a, gaps + 1, b) for a, b in zip((x, log_root, slope), new, strict=True))
    x, log_root, slope = (values[~np.isnan(log_root)] for values in (x, log_root, slope))
    return Perron(x, log_root, slope / code.n, (log_root - slope * np.log(x)) / code.n)


def random_growth_rate(relative_weight: Reals, q: int, rate: float) -> Reals:
    """The mean over random linear codes, in natural units, for 0 < δ < 1."""
    d = relative_weight
    return np.asarray(d * math.log(q - 1) - d * np.log(d) - (1 - d) * np.log1p(-d) - (1 - rate) * math.log(q))


def log_root_series(code: Code, dual: bool, limit: int, work: Work) -> tuple[Fraction, ...]:
    """The coefficients of log λ up to x^limit. For long N the other eigenvalues add nothing to Tr Λᴺ that low."""
    length = settled_length(branch_space(code), limit)
    trace = count_codewords(BlockCode(code, length, TAIL_BITING, dual=dual), limit, work).counts
    derivative = [0]  # of x·(log Tr)′, from Tr·(log Tr)′ = Tr′
    for w in range(1, limit + 1):
        derivative.append(w * trace[w] - sum(derivative[j] * trace[w - j] for j in range(1, w)))
    return tuple(Fraction(value, max(w, 1) * length) for w, value in enumerate(derivative))
