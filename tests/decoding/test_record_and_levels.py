"""The record of a decoding holds the textbook metrics, and soft values are judged at the stated thresholds."""

import numpy as np
import pytest

from trellisgui import CodeError, decode, parse_code
from trellisgui.codes.frame import Frame
from trellisgui.codes.termination import SUBCODE
from trellisgui.decoding.received import received_costs
from trellisgui.decoding.soft_values import doubts_about_levels, huge_sizes, made_finite, with_huge_costs_lowered
from trellisgui.decoding.viterbi_record import Comparison, record_viterbi

INF = np.inf


def test_the_metrics_are_hamming_distances_and_the_tail_shifts_in_zeros(work):
    frame = Frame(parse_code("(5, 7)"), SUBCODE, None).for_received(8)
    costs = received_costs([1, 1, 0, 1, 1, 0, 0, 0], 2, is_soft=False, work=work).costs
    record = record_viterbi(frame, costs, must_pass_crc=False, work=work)
    assert record.metrics[:4].tolist() == [[0, INF, INF, INF], [2, 0, INF, INF], [3, 3, 0, 2], [1, INF, 2, INF]]
    assert record.states == [0, 1, 2, 0, 0]
    assert record.comparison(2).sums.tolist() == [[4, 1], [INF, INF], [5, 2], [INF, INF]]
    assert {time: states.tolist() for time, states in record.ancestors(3, 1).items()} == {3: [0, 2], 2: [2, 3], 1: [1]}


def test_a_tie_needs_equal_finite_sums():
    comparison = Comparison(np.array([[1, 2], [3, 1], [INF, INF]]), np.array([[1, 0], [0, 1], [0, 0]]))
    assert (comparison.ties.tolist(), comparison.survivors.tolist()) == ([1, 0, 0], [0, 1, 0])


@pytest.mark.parametrize(
    ("values", "middle"),
    [([0, 8, 0, 8, 8], "4"), ([2, 8, 2, 8, 8, INF], "5"), ([-0.1, 0.1, 5.9, 6.1] * 2, "3")],
)
def test_two_levels_are_doubted_with_their_middle(values, middle):
    (doubt,) = doubts_about_levels(np.array(values, float))
    assert f"about {middle}." in doubt


@pytest.mark.parametrize("values", [[0, 8, 0, 8], [3] * 9, [0, 8, 0, 8, 8, -INF], [-2, -2, 6, 6] * 2, [-0.1, 6] * 3])
def test_few_equal_or_clearly_negative_values_are_not_doubted(values):
    assert doubts_about_levels(np.array(values, float)) == []


def test_huge_costs_are_lowered_to_just_above_the_rest():
    assert made_finite(np.array([np.nan, -INF, 2, INF])).tolist() == [0, -1e30, 2, 1e30]
    assert huge_sizes(np.array([1, 2, 1e12, 1e12, 1e30])) == [1e12, 1e30]
    assert huge_sizes(np.array([1e12, 2e12])) == huge_sizes(np.array([1e-9, 1e8])) == []
    assert with_huge_costs_lowered(np.array([1, 2, 1e30, 1e30])) == pytest.approx([1, 2, 4012, 4012])


@pytest.mark.parametrize(
    ("word", "cause"),
    [
        ([0, 1, 2, 0, 0, 0], "2 in place 3.*0 to 1"),
        ([0, "1"], "entry 2"),
        (np.array(1), "single"),
        ([10**400], "large"),
    ],
)
def test_a_bad_entry_is_named_by_its_place(word, cause):
    with pytest.raises(CodeError, match=cause):
        decode(parse_code("(5, 7)"), word)
