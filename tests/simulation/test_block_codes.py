"""The simulated error rates of block codes on their minimal trellises agree with exact values."""

import itertools
import math

import numpy as np
import pytest

from tests.decoding.test_block_codes import all_words, cyclic_code, random_code
from trellisgui import CodeError, encode, error_rate, parse_code
from trellisgui.codes.block import BlockCode
from trellisgui.codes.crc import Crc
from trellisgui.computing.work import Work
from trellisgui.simulation.channel import Channel
from trellisgui.simulation.experiment import experiment_for
from trellisgui.simulation.runs import tallies
from trellisgui.simulation.union import UnionEstimator
from trellisgui.simulation.union_with_crc import light_competitors


def simulated(block, channel, method, precision):
    *_, tally = tallies(experiment_for(block, channel, 0, Work()), Work(), precision, method=method)
    return tally.rate()


def exact_rates(messages, words, q, channel):
    """Return the block and symbol error rates, from every received word and every nearest codeword to it."""
    n = words.shape[1]
    p = channel.point
    is_erasure = channel.name == "erasure"
    patterns = np.array(list(itertools.product(range(2 if is_erasure else q), repeat=n)), np.uint8)
    hits = np.count_nonzero(patterns, axis=1)
    chances = (p if is_erasure else p / (q - 1)) ** hits * (1 - p) ** (n - hits)
    distances = np.zeros((len(patterns), len(words)), np.uint8)
    for j in range(n):
        if is_erasure:
            distances += (patterns[:, j, None] == 0) & (words[:, j] != 0)
        else:
            distances += patterns[:, j, None] != words[:, j]
    is_nearest = distances == distances.min(axis=1, keepdims=True)
    decoded = chances / is_nearest.sum(axis=1) @ is_nearest
    return decoded @ messages.any(axis=1), decoded @ (messages != 0).mean(axis=1)


@pytest.mark.parametrize("method", ["counting", "union"])
@pytest.mark.parametrize(
    ("n", "k", "q", "channel"),
    [
        pytest.param(13, 9, 2, Channel("symmetric", 0.03), marks=pytest.mark.slow),
        (9, 6, 3, Channel("erasure", 0.15)),
        pytest.param(7, 5, 4, Channel("symmetric", 0.05), marks=pytest.mark.slow),
        pytest.param(9, 9, 2, Channel("erasure", 0.02), marks=pytest.mark.slow),
    ],
)
def test_both_estimators_give_the_exact_rates_of_two_blocks(n, k, q, channel, method):
    code, matrix = random_code(n, k, q)
    block, symbol = exact_rates(*all_words(code, matrix), q, channel)
    rate = simulated(BlockCode(code, 2), channel, method, 0.025)
    assert (rate.block, rate.bit) == pytest.approx((1 - (1 - block) ** 2, symbol), rel=0.05)


@pytest.mark.parametrize("p", [pytest.param(0.1, marks=pytest.mark.slow), 1e-9])
@pytest.mark.parametrize(("n", "octal", "radius"), [(15, "23", 1), (23, "5343", 3)])
def test_a_perfect_code_fails_exactly_beyond_its_radius(n, octal, radius, p):
    exact = sum(math.comb(n, w) * p**w * (1 - p) ** (n - w) for w in range(radius + 1, n + 1))
    assert error_rate(cyclic_code(n, octal), 1, crossover=p).block == pytest.approx(exact, rel=0.08, abs=0)


def test_the_golay_code_meets_its_union_bound_in_weak_gaussian_noise():
    """At the rate 1/2, a word of weight 8 wins with the probability Q(√(8·Eb/N₀))."""
    expected = 759 * math.erfc(math.sqrt(4 * 10**1.2)) / 2
    assert error_rate(parse_code("golay-24-12"), 1, ebn0=12).block == pytest.approx(expected, rel=0.02, abs=0)


def test_punctured_symbols_have_no_weight():
    code, _ = random_code(14, 9, extra="\npuncture: 11;11;01;10;" + "11;" * 9 + "10")
    generator = np.array([encode(code, message) for message in np.eye(18, dtype=int)])
    halves = [np.array(list(itertools.product((0, 1), repeat=9))) @ rows % 2 for rows in np.split(generator, 2)]
    expected = math.prod((0.3 ** words.sum(axis=1)).sum() for words in halves) - 1
    experiment = experiment_for(BlockCode(code, 1), Channel("erasure", 0.3), 0, Work())
    assert UnionEstimator(experiment, Work()).bhattacharyya_bound == pytest.approx(expected)


def test_the_light_words_that_pass_a_crc_are_listed_as_paths():
    code, _ = random_code(14, 9)
    block = BlockCode(code, 2, crc=Crc(0xC0D))
    light = light_competitors(block.frame(), Work())
    trellis = experiment_for(block, Channel("erasure", 0.3), 0, Work()).trellis
    words = [encode(code, message, crc="0xC0D") for message in itertools.product((0, 1), repeat=7)]
    expected = sorted(word for word in words if 0 < sum(word) <= light.listed_weight)
    assert len(expected) > 20
    assert sorted(tuple(trellis.symbols_of(path)[1].ravel()) for path in light.paths) == expected


@pytest.mark.slow
@pytest.mark.parametrize("method", ["counting", "union"])
@pytest.mark.parametrize("is_listed", [True, False])
def test_both_estimators_give_the_exact_rates_with_a_crc(method, is_listed, monkeypatch):
    if not is_listed:
        monkeypatch.setattr("trellisgui.simulation.union_with_crc.listing_limit", lambda *_: 0)
    code, _ = random_code(15, 10, seed=int(is_listed))
    messages = np.array(list(itertools.product((0, 1), repeat=7)))
    words = np.array([encode(code, message, crc="0xB") for message in messages])
    channel = Channel("symmetric", 0.04)
    rate = simulated(BlockCode(code, 1, crc=Crc(0xB)), channel, method, 0.02)
    assert (rate.block, rate.bit) == pytest.approx(exact_rates(messages, words, 2, channel), rel=0.05)


def test_a_trellis_past_the_budget_is_refused_with_its_number_of_states():
    with pytest.raises(CodeError, match=r"Simulating this code on a minimal trellis of up to 2\^30 states"):
        error_rate(cyclic_code(63, "157464165547"), 1, ebn0=3)
