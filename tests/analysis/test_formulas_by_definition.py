"""Closed forms, bounds and input weights agree with their definitions on duals, larger fields and entered encoders."""

import itertools
import math
from collections import Counter
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.integrate import quad

from tests import oracle
from trellisgui import CodeError, parse_code
from trellisgui.analysis import closed_forms, profile, random_coding
from trellisgui.analysis.convergence import keeps_distance_from
from trellisgui.analysis.distance_bounds import Parameters
from trellisgui.analysis.enumerator import _chosen_plan, count_codewords
from trellisgui.analysis.gaussian_bounds import _log_cap_share
from trellisgui.analysis.input_weights import input_output_enumerator
from trellisgui.analysis.perron import log_perron_root, transformed_log_root
from trellisgui.analysis.profile_bounds import has_maximum_distance_profile
from trellisgui.analysis.transfer import transfer_fraction
from trellisgui.analysis.union_sums import ChannelPoints, union_sum
from trellisgui.codes.block import BlockCode
from trellisgui.codes.minimal import Realization
from trellisgui.codes.termination import PROJECTION, TERMINATIONS, TRUNCATED
from trellisgui.computing.cache import RESULTS
from trellisgui.computing.work import Cost, Work
from trellisgui.counting.plans import Method, Plan

CODE = parse_code("(7, 5)")
CATASTROPHIC = parse_code("[1+D, 1+D^2]")
MEMORYLESS = parse_code("[1, 1]")
RATE_THIRD = parse_code("[1+D, 1+D^2, 1+D+D^2]")


def test_the_determinant_as_entered_has_the_silent_loop(work):
    """At x = 0 each loop of weight zero gives a factor 1 − z."""

    def at_x_zero(as_entered):
        rows = closed_forms.determinant(Realization(CATASTROPHIC, as_entered), work)
        return np.trim_zeros([sum(row[:1]) for row in rows])

    assert (at_x_zero(False), at_x_zero(True)) == ([1, -1], [1, -2, 1])


def test_closed_forms_and_cycles_are_offered_up_to_their_limits(monkeypatch, work):
    monkeypatch.setattr(closed_forms, "MAX_STATES", 4)
    monkeypatch.setattr(profile, "MAX_CYCLE_BRANCHES", 8)
    larger = parse_code("(13, 17)")
    assert closed_forms.determinant(Realization(CODE), work)[0] == (1,)
    with pytest.raises(CodeError, match="up to 4 states"):
        closed_forms.determinant(Realization(larger), work)
    assert (profile.slope_of(CODE, work), profile.slope_of(larger, work)) == (0.5, None)


@pytest.mark.parametrize("text", ["(7, 5)", "[1, 1+D^2]", "[1, 1+D] over GF(3)"])
def test_a_cancelled_denominator_begins_with_plus_one(text, work):
    code = parse_code(text)
    for termination in TERMINATIONS.values():
        _, (denominator, _) = closed_forms.generating_function(Realization(code), termination, work).factors
        assert denominator[0] == (1,)
    assert transfer_fraction(code, False, work)[1][0] == ((0, 0, 0), 1)


def test_a_squared_factor_keeps_the_sign_of_the_transfer_function(monkeypatch, work):
    """If the subcode's generating function is (1 − x + x²)/(−x), then T = x/(1 − x)²."""
    monkeypatch.setattr(closed_forms, "_fraction", lambda *_: (((1, -1, 1),), ((0, -1),)))
    assert closed_forms.transfer_function(Realization(CODE), work).factors == ((((0, 1),), 1), (((1, -1),), -2))


def test_a_dual_keeps_its_distance_from_the_same_length_as_its_own_encoder(work):
    dual = RATE_THIRD.dual()
    assert keeps_distance_from(RATE_THIRD, True, 3, work) == keeps_distance_from(dual, False, 3, work)


def test_the_transformed_root_of_either_side_is_the_root_of_the_other(work):
    for dual in (False, True):
        expected = log_perron_root(RATE_THIRD, not dual, (0.3, 0.8), work)
        assert transformed_log_root(RATE_THIRD, dual, (0.3, 0.8), work) == pytest.approx(expected)


def test_the_dual_as_entered_is_orthogonal_to_the_words_as_entered(work):
    words = np.array(list(oracle.codewords(CATASTROPHIC, 4, "tail-biting")))
    orthogonal = [word for word in itertools.product((0, 1), repeat=8) if not (words @ word % 2).any()]
    block = BlockCode(CATASTROPHIC, 4, as_entered=True, dual=True)
    assert count_codewords(block, None, work).counts == oracle.distribution(orthogonal, 8)


@pytest.mark.parametrize(("memory", "is_transformed"), [(1000, False), (1001, True)])
def test_a_direct_count_is_preferred_only_within_the_budget(memory, is_transformed):
    direct = Plan(Method.PLAIN, Cost(0.5, memory), print)
    transformed = Plan(Method.PLAIN, Cost(0.1, 10), print, is_transformed=True)
    planner = SimpleNamespace(direct=lambda *_: [direct], plans=lambda *_: [direct, transformed])
    assert _chosen_plan(planner, 4, 8, Work(budget=1000), prefer_direct=True).is_transformed == is_transformed


@pytest.mark.parametrize(
    ("block", "encoder"),
    [
        (BlockCode(MEMORYLESS, 3, PROJECTION), MEMORYLESS),
        (BlockCode(RATE_THIRD, 3, TRUNCATED, dual=True), RATE_THIRD.dual()),
        (BlockCode(CATASTROPHIC, 3, TRUNCATED, as_entered=True), CATASTROPHIC),
    ],
)
def test_input_weights_are_those_of_the_chosen_encoder(block, encoder, work):
    inputs = itertools.product(itertools.product((0, 1), repeat=encoder.k), repeat=3)
    expected = Counter((np.count_nonzero(oracle.encode(encoder, u)), np.count_nonzero(u)) for u in inputs)
    counts = input_output_enumerator(block, block.length, work)
    assert {place: count for place, count in np.ndenumerate(counts) if count} == expected


def test_heller_and_griesmer_take_the_best_of_all_zero_tail_codes():
    for q, n, k, memory in itertools.product((2, 3, 4), (4, 7), (1, 2, 3), (1, 2)):
        for degree in {memory, k * memory}:
            shapes = [(n * steps, k * steps - degree) for steps in range(memory, 12) if k * steps > degree]
            heller = min(length * (q**size - q ** (size - 1)) // (q**size - 1) for length, size in shapes)
            griesmer = max(
                distance
                for distance in range(1, heller + 1)
                if all(sum(math.ceil(distance / q**i) for i in range(size)) <= length for length, size in shapes)
            )
            parameters = Parameters(q, n, k, degree, memory)
            assert (parameters.heller(), parameters.griesmer()) == (heller, griesmer)


def test_column_distances_past_the_last_depth_do_not_spoil_a_maximum_profile(work):
    """Here L = 2, and the column distances 2, 3, 4 meet their bounds."""
    assert has_maximum_distance_profile(parse_code("[1+D, 1+2D] over GF(3)"), (2, 3, 4, 4, 4), work)


@pytest.mark.parametrize("cosine", [0.3, 0.6])
def test_a_cap_too_small_for_a_float_has_the_share_of_its_integral(cosine):
    """The share is ∫ sinⁿ⁻²θ dθ over the cap, divided by the same over the sphere."""
    n = 20_000
    angle = math.acos(cosine)
    scaled, _ = quad(lambda theta: (math.sin(theta) / math.sin(angle)) ** (n - 2), angle - 0.01, angle)
    log_sphere = math.log(math.pi) / 2 + math.lgamma((n - 1) / 2) - math.lgamma(n / 2)
    expected = math.log(scaled) + (n - 2) * math.log(math.sin(angle)) - log_sphere
    assert _log_cap_share(np.array([cosine]), n)[0] == pytest.approx(expected, abs=0.01)


def test_the_random_coding_bound_is_sampled_for_few_check_bits(monkeypatch, work):
    decibels = np.array([6.0])
    estimate = random_coding.random_coding_union(40, 36, decibels, work)
    monkeypatch.setattr(random_coding, "_FEW_BITS", 1000)
    assert estimate == random_coding.random_coding_union(40, 36, decibels, work)


@pytest.mark.parametrize("q", [2, 3, 5])
def test_a_union_sum_uses_the_size_of_the_alphabet(q, work):
    """At distance 1, one wrong symbol favours the other word, and the other q − 2 give a tie."""
    RESULTS.clear()
    (log10_rate,) = union_sum([1, 1], 1, 0.5, ChannelPoints("symmetric", q, (-1.0,)), work).log10_rates
    assert 10**log10_rate == pytest.approx(0.1 * (1 + (q - 2) / 2) / (q - 1))
