"""The limit of long codes, which is governed by λ(x), the Perron root of the weight adjacency matrix Λ(x).

For x > 0 the matrix Λ(x) has no negative entries, and its Perron root is its largest eigenvalue. The tail-biting code
of N sections has the enumerator Tr Λᴺ, and log(Tr Λᴺ)/N → log λ(x). So the number of words of weight δ·nN grows as
exp(nN·r(δ)), with the growth rate

    r(δ) = min over x > 0 of (log λ(x) − nδ·log x)/n.

The minimum lies where nδ is the derivative of log λ by log x. Forney's paper suggests this analysis. All logarithms are
natural, and the argument `dual` chooses the dual code in place of the code.
"""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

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
from trellisgui.counting.stages import MAX_EDGES

_Complexes = NDArray[np.complex128]

_COMPLEX_STEP = 1e-20  # h in f′(t) ≈ Im f(t + ih)/h, a derivative that loses no digits to cancellation
_MAX_ROUNDS = 4000  # of the power iteration
_RELAXATION = 0.8  # the share of each round's change that is applied
_TOLERANCE = 1e-11  # the relative change in the eigenvector at which it has settled
_DERIVATIVE_TOLERANCE_FACTOR = 100  # the tolerance for the eigenvector's derivative is this many times greater
_LEAST_COMPONENT = 1e-280  # avoids dividing by a component of the eigenvector that has underflowed

_FIRST_POINTS = 26  # values of x on a growth curve, before it is refined
_EXPECTED_POINTS = 60  # after it is refined, for the estimate of its cost
_REFINEMENTS = 4  # how often a gap between two points may be halved
_WIDEST_GAP = 0.012  # in relative weight, between two points of a curve that looks smooth


@dataclass(frozen=True)
class GrowthCurve:
    """A GrowthCurve traces r(δ) with x as its parameter. Its arrays have one entry for each x."""

    x: Reals
    log_root: Reals  # log λ(x)
    relative_weight: Reals  # the δ for which this x attains the minimum
    growth_rate: Reals  # r(δ), in nats per symbol


def _admitted_graph(code: Code, dual: bool, points: int, work: Work) -> Graph:
    """Return one section of the minimal trellis as a graph, if the budget allows for so many values of x."""
    section = section_of(branch_space(code, dual=dual))
    cost = perron_cost(section.edges, points) if section.edges * points < MAX_EDGES else IMPOSSIBLE
    work.admit(cost, "The Perron root", "Choose a code with fewer states.")
    return section.graph()


def _times_hwam(graph: Graph, terms: _Complexes, vectors: _Complexes) -> _Complexes:
    """Multiply row vectors [state, point] by Λ, given each edge's term of Λ as [edge, point].

    A graph may cut a section into several stages (see `counting.graph`), which are passed one after another.
    """
    for stage in (*range(1, graph.period), 0):
        # The edges are sorted by their target, and graph.first[v] is the first one into node v.
        firsts = graph.first[graph.stages[stage] : graph.stages[stage + 1] + 1]
        edges = slice(firsts[0], firsts[-1])
        sources = graph.source[edges] - graph.stages[(stage - 1) % graph.period]
        vectors = np.add.reduceat(vectors[sources] * terms[edges], firsts[:-1] - firsts[0])
    return vectors


def _power_iteration(graph: Graph, x: Reals, work: Work) -> tuple[Reals, Reals]:
    """Return log λ and its derivative by log x at each x, or NaN where the iteration does not settle.

    A vector that is multiplied by Λ(x) again and again turns towards the eigenvector of λ. All x are iterated together,
    and each is dropped once it has settled. A tiny imaginary part h is added to log x. The imaginary part of each value
    is then h times its derivative by log x.
    """
    terms = graph.multiplicity[:, None] * np.exp(np.outer(graph.weight, np.log(x) + 1j * _COMPLEX_STEP))
    vectors = np.ones((graph.states, len(x)), complex)
    roots = np.full(len(x), np.nan + 0j)
    active = np.arange(len(x))
    for _ in range(_MAX_ROUNDS):
        work.check(1 - len(active) / len(x))
        image = _times_hwam(graph, terms, vectors)
        root = image.sum(axis=0) / vectors.sum(axis=0)
        change = image / root - vectors
        # Mixing in the old vector damps the eigenvalues that are as large as λ but not real.
        vectors = vectors + _RELAXATION * change
        error = np.abs(change.real) + np.abs(change.imag) / _COMPLEX_STEP / _DERIVATIVE_TOLERANCE_FACTOR
        settled = (error / np.maximum(vectors.real, _LEAST_COMPONENT)).max(axis=0) < _TOLERANCE
        if settled.any():
            roots[active[settled]] = root[settled]
            active = active[~settled]
            vectors = vectors[:, ~settled]
            terms = terms[:, ~settled]
        if not len(active):
            break
    return np.log(roots.real), roots.imag / roots.real / _COMPLEX_STEP


def log_perron_root(code: Code, dual: bool, x: tuple[float, ...], work: Work) -> Reals:
    """Return log λ(x) at each x ≥ 0. It is NaN where the power iteration does not settle.

    At x = 0 the only cycle left in a minimal trellis is the loop of weight zero at state 0, so λ = 1.
    """
    points = np.array(x)
    result = np.zeros(len(x))
    result[points > 0] = _power_iteration(_admitted_graph(code, dual, len(x), work), points[points > 0], work)[0]
    return result


def transformed_log_root(code: Code, dual: bool, x: tuple[float, ...], work: Work) -> Reals:
    """Return log λ(x) of the orthogonal code at each x from 0 to 1, by the MacWilliams identity.

    The identity is λ⊥(x) = (1 + (q−1)x)ⁿ·λ(y)/qᵏ, with y = (1 − x)/(1 + (q−1)x). `dual` chooses the code whose λ is
    transformed.
    """
    q = code.field.order
    k = code.n - code.k if dual else code.k
    scale = 1 + (q - 1) * np.array(x)
    at_y = log_perron_root(code, dual, tuple((1 - np.array(x)) / scale), work)
    return np.asarray(code.n * np.log(scale) + at_y - k * math.log(q))


def growth_curve(code: Code, dual: bool, work: Work) -> GrowthCurve:
    """Trace the growth rate r(δ), with more points where δ changes fast. Points that did not settle are left out."""
    graph = _admitted_graph(code, dual, _EXPECTED_POINTS, work)
    # This range of log x takes δ from near 0 to near its greatest value. The peak of the curve is at x = 1.
    x = np.exp(np.linspace(-3 - math.log(code.field.order), 3.5, _FIRST_POINTS))
    x = np.union1d(x, [1.0])
    log_root, slope = _power_iteration(graph, x, work)  # the slope of log λ against log x is nδ
    for _ in range(_REFINEMENTS):
        gaps = np.flatnonzero(np.diff(slope) > code.n * _WIDEST_GAP)
        if not len(gaps):
            break
        new_x = np.sqrt(x[gaps] * x[gaps + 1])
        new_log_root, new_slope = _power_iteration(graph, new_x, work)
        x = np.insert(x, gaps + 1, new_x)
        log_root = np.insert(log_root, gaps + 1, new_log_root)
        slope = np.insert(slope, gaps + 1, new_slope)
    has_settled = ~np.isnan(log_root)
    x = x[has_settled]
    log_root = log_root[has_settled]
    slope = slope[has_settled]
    return GrowthCurve(x, log_root, slope / code.n, (log_root - slope * np.log(x)) / code.n)


def random_growth_rate(relative_weight: Reals, q: int, rate: float) -> Reals:
    """Return the growth rate of the mean enumerator of random linear codes, in nats per symbol, for 0 < δ < 1.

    It is δ·log(q − 1) − δ·log δ − (1 − δ)·log(1 − δ) − (1 − R)·log q.
    """
    d = relative_weight
    return np.asarray(d * math.log(q - 1) - d * np.log(d) - (1 - d) * np.log1p(-d) - (1 - rate) * math.log(q))


def log_root_series(code: Code, dual: bool, limit: int, work: Work) -> tuple[Fraction, ...]:
    """Return the exact coefficients of the power series of log λ(x), from x⁰ to x^limit.

    For long enough N the other eigenvalues add nothing to such low terms of Tr Λᴺ, so log λ = log(Tr Λᴺ)/N there.

    Past `settled_length` sections, N is long enough (see `counting.extrapolation`).
    """
    length = settled_length(branch_space(code), limit)
    trace = count_codewords(BlockCode(code, length, TAIL_BITING, dual=dual), limit, work).counts
    derivative = [0]  # the coefficients of x·(log Tr)′, which follow one by one from Tr·(log Tr)′ = Tr′
    for w in range(1, limit + 1):
        derivative.append(w * trace[w] - sum(derivative[j] * trace[w - j] for j in range(1, w)))
    return tuple(Fraction(value, max(w, 1) * length) for w, value in enumerate(derivative))
