import itertools
import math

import mpmath
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from tests import oracle
from tests.oracle import codes, terminations
from trellisgui import CodeError, parse_code, weight_enumerator
from trellisgui.analysis import bounds
from trellisgui.analysis.input_weights import input_output_enumerator, total_input_weights
from trellisgui.codes.block import BlockCode
from trellisgui.codes.minimal import trellis_of
from trellisgui.codes.termination import PROJECTION, SUBCODE, TAIL_BITING, TRUNCATED
from trellisgui.computing.work import Work
from trellisgui.counting.codewords import codewords_from


def nth_codeword(*arguments):
    return next(codewords_from(*arguments), None)


@given(
    codes(recursive=True, punctured=True, states=9),
    st.integers(1, 5),
    st.sampled_from([SUBCODE, TRUNCATED, TAIL_BITING]),
)
def test_input_weights_match_a_listing(code, sections, termination):
    block = BlockCode(code, oracle.short(code, sections, 1000), termination)
    expected = np.zeros((block.length + 1, code.k * block.sections + 1), int)
    for path in oracle.paths(trellis_of(code), block.sections):
        if termination.allows(path[0].source, path[-1].target):
            expected[sum(b.weight for b in path), sum(bool(u) for b in path for u in b.input)] += 1
    assume(expected[0].sum() == 1)
    assert np.array_equal(input_output_enumerator(block, block.length, Work()), expected)
    assert list(total_input_weights(block, block.length, Work())) == (expected @ np.arange(expected.shape[1])).tolist()


@pytest.mark.parametrize(
    ("text", "termination", "cause"), [("5, 7", PROJECTION, "start state"), ("3, 5", TAIL_BITING, "Several")]
)
def test_words_without_an_input_weight_are_refused(text, termination, cause, work):
    with pytest.raises(CodeError, match=cause):
        total_input_weights(BlockCode(parse_code(text), 8, termination, as_entered=True), 16, work)


@given(codes(states=9), st.integers(1, 3), terminations, st.booleans(), st.integers(0, 3))
def test_stepping_meets_each_codeword_of_a_weight_once(code, sections, termination, as_entered, weight):
    trellis, sections = trellis_of(code, as_entered), oracle.short(code, sections, 200)
    allowed = (p for p in oracle.paths(trellis, sections) if termination.allows(p[0].source, p[-1].target))
    expected = sorted(word for word in set(map(oracle.word_of, allowed)) if sum(map(bool, word)) == weight)
    *found, past = (nth_codeword(trellis, sections, termination, weight, i, Work()) for i in range(len(expected) + 1))
    assert (sorted(map(oracle.word_of, found)), past) == (expected, None)


def test_stepping_reaches_the_last_of_a_huge_number(work):
    code = parse_code("forney-1")
    count = weight_enumerator(code, 128).counts[128]
    path = nth_codeword(trellis_of(code), 128, TAIL_BITING, 128, count - 1, work)
    assert count > 10**30
    assert (sum(branch.weight for branch in path), path[0].source) == (128, path[-1].target)


def test_the_q_function_far_into_its_tail():
    points = np.array([0, 1, 5, 29.9, 30.1, 500])
    expected = [float(mpmath.log(mpmath.erfc(p / mpmath.sqrt(2)) / 2)) for p in points]
    assert bounds.log_q_function(points) == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("q", [2, 3, 4])
def test_the_symmetric_channel_against_every_received_word(q, work):
    p, found = 0.07, bounds.symmetric_pairwise(np.array([0.07]), q, 5, work)
    for weight in range(1, 6):
        chance = 0
        for word in itertools.product(range(q), repeat=weight):
            share = 1 if word.count(1) > word.count(0) else 0.5 if word.count(1) == word.count(0) else 0
            chance += share * (1 - p) ** word.count(0) * (p / (q - 1)) ** (weight - word.count(0))
        assert math.exp(found[weight, 0]) == pytest.approx(chance)


def test_the_symmetric_channel_at_a_large_weight(work):
    exact = sum(math.comb(999, e) * 99 ** (999 - e) for e in range(500, 1000))
    found = bounds.symmetric_pairwise(np.array([0.01]), 2, 999, work)[999, 0]
    assert found == pytest.approx(math.log(exact) - 999 * math.log(100))


def test_union_bounds_by_hand():
    counts = (1, 0, 0, 7, 7, 0, 0, 1)  # the Hamming code
    erasure = bounds.union_bound(counts, bounds.erasure_pairwise(np.array([0.1]), 7))
    assert math.exp(erasure[0]) == pytest.approx(7e-3 + 7e-4 + 1e-7)
    gaussian = bounds.union_bound(counts, bounds.awgn_pairwise(np.array([10.0]), 4 / 7, 7))
    assert math.exp(gaussian[0]) == pytest.approx(
        sum(counts[w] * math.erfc(math.sqrt(w * 40 / 7)) / 2 for w in (3, 4, 7))
    )


def test_counts_past_the_range_of_a_float():
    found = bounds.union_bound((1, 0, 10**500), bounds.erasure_pairwise(np.array([1e-255]), 2))
    assert found[0] == pytest.approx(math.log(1e-10))
