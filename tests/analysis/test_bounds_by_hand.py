"""The bounds have their values for several inputs, unequal registers, several checks and larger fields.

At rate 1/2 over GF(2), the numbers k, n − k and q − 1 are all 1, and the degree is the memory, so that a formula which
confuses them is still right.
"""

import itertools
import math
from fractions import Fraction

import numpy as np
import pytest

from trellisgui import parse_code
from trellisgui.analysis.bounds import awgn_pairwise, symmetric_pairwise
from trellisgui.analysis.distance_bounds import Parameters
from trellisgui.analysis.gaussian_bounds import normal_approximation, sphere_packing, tangential_sphere
from trellisgui.analysis.macwilliams import macwilliams_transform
from trellisgui.analysis.perron import random_growth_rate
from trellisgui.analysis.profile import column_distances, parameters_of
from trellisgui.analysis.profile_bounds import (
    burst_lower_bound,
    has_maximum_distance_profile,
    sections_for_free_distance,
)
from trellisgui.analysis.spectrum import FreeSpectrum
from trellisgui.analysis.uncoded import log_uncoded_symbol_rate
from trellisgui.analysis.union_sums import ChannelPoints, spectrum_estimate, textbook_curve
from trellisgui.analysis.weight_growth import growth_points
from trellisgui.codes.block import BlockCode
from trellisgui.codes.termination import SUBCODE

DOUBLE = np.array([10 * math.log10(2)])  # Eb/N₀ = 2, in decibels


def tail(x):
    return math.erfc(x / math.sqrt(2)) / 2


@pytest.mark.parametrize(
    ("parameters", "singleton", "columns", "depth"),
    [
        (Parameters(q=2, n=3, k=2, degree=3, memory=2), 1 * 2 + 4, [2, 3, 4], 1 + 3),
        (Parameters(q=3, n=5, k=2, degree=7, memory=4), 3 * 4 + 8, [4, 7, 10], 3 + 2),
        (Parameters(q=4, n=5, k=3, degree=5, memory=2), 2 * 2 + 6, [3, 5, 7], 1 + 2),
        (Parameters(q=5, n=7, k=3, degree=9, memory=4), 4 * 4 + 10, [5, 9, 13], 3 + 2),
        (Parameters(q=7, n=6, k=2, degree=0, memory=0), 4 * 1 + 1, [5, 9, 13], 0),
        (Parameters(q=3, n=2, k=2, degree=0, memory=0), 1, [1, 1, 1], None),
    ],
)
def test_the_singleton_bound_the_column_bounds_and_their_last_depth(parameters, singleton, columns, depth):
    assert parameters.singleton() == singleton
    assert [parameters.column_bound(j) for j in range(3)] == columns
    assert parameters.profile_depth() == depth


@pytest.mark.parametrize(
    ("parameters", "heller", "griesmer"),
    [
        (Parameters(q=3, n=4, k=2, degree=1, memory=1), 4, 4),  # the (4, 1) code decides both
        (Parameters(q=3, n=5, k=2, degree=3, memory=2), 10, 9),  # (10, 1), and in (15, 3) 10 + 4 + 2 is too much
        (Parameters(q=2, n=5, k=2, degree=4, memory=3), 10, 10),  # (15, 2) has the mean weight 15·2/3
        (Parameters(q=4, n=5, k=3, degree=4, memory=2), 8, 8),  # (10, 2) has the mean weight 10·12/15
    ],
)
def test_the_bounds_of_heller_and_griesmer(parameters, heller, griesmer):
    assert (parameters.heller(), parameters.griesmer()) == (heller, griesmer)


@pytest.mark.parametrize("first_row", ["1+D, D, 1, 2, 1", "D+D^2, D^2, D, 2D, D"])
def test_the_parameters_are_those_of_a_minimal_encoder(first_row):
    code = parse_code(f"[{first_row}; D^2, 1, 1+D+D^2, D, 2D^2] over GF(3)")
    assert parameters_of(code) == Parameters(q=3, n=5, k=2, degree=3, memory=2)


def listed_column_distances(q, now, delayed, depth):
    """Encode every input whose first section is not zero with G(D) = now + delayed·D, over a prime field."""
    inputs = np.array(list(itertools.product(range(q), repeat=2 * (depth + 1)))).reshape(-1, depth + 1, 2)
    inputs = inputs[inputs[:, 0].any(axis=1)]
    words = inputs @ now
    words[:, 1:] += inputs[:, :-1] @ delayed
    return tuple(np.count_nonzero(words % q, axis=2).cumsum(axis=1).min(axis=0))


@pytest.mark.parametrize(
    ("q", "now", "delayed", "last_depth", "last_bound"),
    [
        (3, [[1, 1, 1], [1, 0, 2]], [[0, 0, 0], [1, 1, 2]], 1, 3),
        (5, [[1, 1, 1], [0, 1, 2]], [[0, 0, 0], [1, 0, 0]], 1, 3),
        (3, [[1, 0, 1], [0, 1, 1]], [[1, 2, 0], [1, 0, 2]], 3, 5),
        (5, [[1, 0, 1, 1], [0, 1, 1, 2]], [[0, 0, 0, 0], [1, 2, 0, 1]], 0, 3),
        (5, [[1, 0, 1, 1], [0, 1, 1, 2]], [[1, 3, 0, 2], [1, 2, 4, 1]], 2, 7),
    ],
)
def test_a_maximum_distance_profile_with_two_inputs(q, now, delayed, last_depth, last_bound, work):
    rows = [", ".join(f"{a}+{b}D" for a, b in zip(*pair, strict=True)) for pair in zip(now, delayed, strict=True)]
    code = parse_code(f"[{'; '.join(rows)}] over GF({q})")
    distances = listed_column_distances(q, now, delayed, last_depth)
    assert parameters_of(code).profile_depth() == last_depth
    assert column_distances(code, last_depth, work) == distances
    for known in ((), distances):
        assert has_maximum_distance_profile(code, known, work) == (distances[-1] == last_bound)


def test_the_bounds_from_a_slope_that_is_no_unit_fraction():
    assert [sections_for_free_distance(distance, Fraction(3, 2)) for distance in (6, 7, 8)] == [4, 5, 6]
    # The line touches a_3 = 5, where a_j − 2j/3 is least.
    line = burst_lower_bound([None, 4, None, 5, 7], Fraction(2, 3))
    assert line == {1: Fraction(11, 3), 2: Fraction(13, 3), 3: 5, 4: Fraction(17, 3)}


def test_pairwise_errors(work):
    """Over GF(4) at p = 0.3, a symbol stays with the chance 0.7, favours the wrong word with 0.1, and ties with 0.2."""
    two_places = (0.1**2 + 2 * 0.1 * 0.2) + (0.2**2 + 2 * 0.1 * 0.7) / 2
    assert np.exp(symmetric_pairwise(np.array([0.3]), 4, 2, work)[:, 0]) == pytest.approx([0.5, 0.2, two_places])
    assert np.exp(awgn_pairwise(DOUBLE, 2 / 5, 10)[[0, 5, 10], 0]) == pytest.approx([0.5, tail(8**0.5), tail(4)])
    assert np.exp(log_uncoded_symbol_rate("erasure", np.array([-1.0]), 5)) == pytest.approx([0.08])


def test_estimates_at_rate_two_fifths_with_a_tail(work):
    """Ten sections of five bits carry 17 bits of information, so 2R·Eb/N₀ is 1.36, and without the tail 1.6."""
    block = BlockCode(parse_code("[1+D, D, 1, 1, 0; D^2, 1, 1+D+D^2, D, 1]"), 10, SUBCODE)
    spectrum = FreeSpectrum(free_distance=6, events=(2, 0, 5), input_weights=(3, 0, 11))
    channel = ChannelPoints("awgn", 2, tuple(DOUBLE))
    sums = [spectrum_estimate(block, 17, spectrum, is_bit, channel, work) for is_bit in (False, True)]
    sums.append(textbook_curve(2, 5, spectrum, channel, work))
    assert [10 ** each.log10_rates[0] for each in sums] == pytest.approx(
        [
            10 * (2 * tail(8.16**0.5) + 5 * tail(10.88**0.5)),
            10 / 17 * (3 * tail(8.16**0.5) + 11 * tail(10.88**0.5)),
            1 / 2 * (3 * tail(9.6**0.5) + 11 * tail(12.8**0.5)),
        ]
    )


def within_cone(length, cosine):
    """Return the chance that a signal of this length in three dimensions is received within a cone around it."""
    return tail(-length) - cosine * math.exp(-(length**2) * (1 - cosine**2) / 2) * tail(-length * cosine)


@pytest.mark.parametrize(("k", "cosine"), [(1, 0), (2, 1 / 2), (3, 3 / 4)])
def test_sphere_packing_in_three_dimensions(k, cosine, work):
    """A cap takes the share (1 − cos θ)/2 of the sphere, and a signal's squared length is 2k·Eb/N₀."""
    expected = 1 - within_cone(math.sqrt(4 * k), cosine)
    # The sum over the received word's length is coarse in so few dimensions.
    assert np.exp(sphere_packing(3, k, DOUBLE, work)) == pytest.approx([expected], rel=0.01)


@pytest.mark.parametrize(("counts", "scale"), [((1, 0, 3, 0), 1), ((1, 0, 12, 0), 1 / 4)])
def test_the_tangential_sphere_bound_of_the_even_words_of_length_three(counts, scale, work):
    """At the angle θ the directions form a circle. Each of three words wins on an arc of half-angle acos(√2/tan θ)."""
    length = math.sqrt(8)
    expected = 1 - within_cone(length, 0)
    for low, high in itertools.pairwise(np.linspace(math.atan(math.sqrt(2)), math.pi / 2, 400)):
        share = min(1, 3 * math.acos(math.sqrt(2) / math.tan((low + high) / 2)) / math.pi)
        expected += share * (within_cone(length, math.cos(high)) - within_cone(length, math.cos(low)))
    assert np.exp(tangential_sphere(counts, scale, 3, 2 / 3, DOUBLE, work)) == pytest.approx([expected], rel=2e-3)


@pytest.mark.parametrize(("n", "k"), [(50, 10), (50, 35)])
def test_the_normal_approximation_away_from_rate_one_half(n, k, work):
    """The information density is taken in bits here, and its moments by Gauss–Hermite quadrature."""
    noise, weights = np.polynomial.hermite_e.hermegauss(80)
    amplitude = math.sqrt(4 * k / n)
    density = 1 - np.log2(1 + np.exp(-2 * amplitude * (amplitude + noise)))
    capacity = np.average(density, weights=weights)
    dispersion = np.average(density**2, weights=weights) - capacity**2
    expected = tail((n * capacity - k + math.log2(n) / 2) / math.sqrt(n * dispersion))
    assert np.exp(normal_approximation(n, k, DOUBLE, work)) == pytest.approx([expected], rel=1e-3)


def test_growth_rates_over_larger_fields():
    weights, relative, rates = growth_points((1, 0, 9, 0, 27), 5, 3)
    assert (weights, relative, rates) == ([0, 2, 4], [0, 0.4, 0.8], pytest.approx([0, 0.4, 0.6]))
    # A random code has (H_q(δ) − (1 − R))·ln q nats, and the entropy is 1 at δ = 1 − 1/q.
    at_half = math.log(3, 4) / 2 + 1 / 2 - 3 / 5
    assert random_growth_rate(np.array([1 / 2, 3 / 4]), 4, 2 / 5) / math.log(4) == pytest.approx([at_half, 2 / 5])


@pytest.mark.parametrize(
    ("q", "counts", "dual"),
    [
        (3, (1, 0, 0, 0, 2), (1, 0, 12, 8, 6)),  # a repetition code, and the words whose sum is 0
        (4, (1, 0, 0, 0, 15, 0), (1, 0, 0, 30, 15, 18)),  # the (5, 2) simplex code, and the (5, 3) Hamming code
    ],
)
def test_the_macwilliams_transform_in_both_directions(q, counts, dual, work):
    assert (macwilliams_transform(counts, q, work), macwilliams_transform(dual, q, work)) == (dual, counts)
