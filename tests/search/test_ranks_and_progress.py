"""Ranks agree with listings of the words, and a search accounts for its seed, its progress and its results."""

import math
import time
from dataclasses import replace

import numpy as np
import pytest

from tests import oracle
from tests.tools import eventually
from trellisgui import CodeError, parse_code
from trellisgui.codes.block import BlockCode
from trellisgui.codes.code import MAX_OUTPUTS
from trellisgui.codes.crc import Crc
from trellisgui.codes.termination import SUBCODE, TAIL_BITING, TERMINATIONS, termination_named
from trellisgui.computing.work import Work
from trellisgui.counting.steps import steps_of
from trellisgui.search import running
from trellisgui.search.question import NO_CUTOFF, BestCodes, BestCrcs, BestPatterns, Neighbours, RankedCode, Search
from trellisgui.search.ranking import free_rank, rank_for_question, terminated_rank
from trellisgui.search.running import search_rounds, whole_space

CODE = parse_code("(5, 7)")
CATASTROPHIC = parse_code("[1+D, 1+D^2]")
CRC = Crc(0b1011)
TRUNCATED = termination_named("truncated")


def rank_of_words(words, terms):
    counts = oracle.distribution(words, 30)
    distance = next(weight for weight in range(1, 30) if counts[weight])
    return -distance, *counts[distance : distance + terms]


@pytest.mark.parametrize("termination", TERMINATIONS.values(), ids=TERMINATIONS)
def test_both_ways_to_rank_a_block_agree_with_its_words(termination, work):
    code = parse_code("[1+D+D^2, 1+D]")
    expected = rank_of_words(oracle.codewords(code, 5, termination.name), 4)
    assert terminated_rank(steps_of(code), 5, termination, 10, NO_CUTOFF, work) == expected
    assert rank_for_question(Neighbours(code, 5, termination), code, None, NO_CUTOFF, work) == expected


@pytest.mark.parametrize("termination", [SUBCODE, TAIL_BITING])
def test_a_catastrophic_encoder_is_ranked_as_it_is_unless_its_block_loses_dimension(termination, work):
    """With tail-biting, the input of all ones gives the zero word."""
    expected = rank_of_words(oracle.codewords(CATASTROPHIC, 5, "subcode"), 4) if termination == SUBCODE else None
    question = Neighbours(CATASTROPHIC, 5, termination)
    assert terminated_rank(steps_of(CATASTROPHIC), 5, termination, 10, NO_CUTOFF, work) == expected
    assert rank_for_question(question, CATASTROPHIC, None, NO_CUTOFF, work) == expected


def test_a_rank_with_a_crc_counts_the_words_that_pass(work):
    """Four steps before the tail leave one message bit, and its input 1011 gives 11 01 00 10 10 11."""
    question = Neighbours(CODE, 6, SUBCODE, CRC)
    assert rank_for_question(question, CODE, CRC, NO_CUTOFF, work) == (-7, 1, 0, 0)
    assert question.terms == 3


def test_a_free_rank_may_equal_the_cutoff_and_needs_a_minimal_encoder(work):
    rank = (-5, *((j + 1) * 2**j for j in range(6)))
    assert free_rank(CODE, rank, work) == rank
    assert free_rank(CODE, (*rank[:-1], rank[-1] - 1), work) is None
    assert free_rank(CATASTROPHIC, NO_CUTOFF, work) is None


@pytest.mark.parametrize(
    "ordered",
    [
        [(CODE, CRC), (CODE, Crc(0b1101))],
        [(CODE,), (parse_code("(7, 5)"),)],
        [(parse_code("(5, 7)", puncture="11;10"),), (parse_code("(5, 7)", puncture="11;01"),)],
    ],
)
def test_ties_fall_the_same_way_whichever_arrives_first(ordered):
    results = [RankedCode((-5, 1), *candidate) for candidate in ordered]
    search = Search(Neighbours(CODE))
    assert search.with_results(results).best == search.with_results(results[::-1]).best == tuple(results)


@pytest.mark.parametrize(
    ("question", "code", "crc", "expected"),
    [
        (BestPatterns(CODE, 2, 3), CODE, None, BlockCode(CODE, 11, TRUNCATED)),
        (BestCodes(2, 2, 1, 2), CODE, None, BlockCode(CODE, 11, TRUNCATED)),
        (BestCodes(2, 2, 1, 2, 9, SUBCODE), CODE, None, BlockCode(CODE, 9, SUBCODE)),
        (BestCodes(2, 2, 1, 2, 9, SUBCODE), CATASTROPHIC, None, BlockCode(CATASTROPHIC, 9, SUBCODE, as_entered=True)),
        (BestCrcs(CATASTROPHIC, 9, SUBCODE, 3), CATASTROPHIC, CRC, BlockCode(CATASTROPHIC, 9, SUBCODE, crc=CRC)),
    ],
)
def test_a_result_becomes_the_block_that_was_ranked(question, code, crc, expected):
    present = BlockCode(parse_code("(13, 17)"), 11, TRUNCATED)
    assert Search(question).block_of(RankedCode((-5, 1), code, crc), present) == expected


@pytest.mark.parametrize("wrong", [{"keep": 0}, {"keep": 1001}, {"seed": -1}, {"parts": -1}, {"tried": -1}])
def test_the_numbers_of_a_search_are_checked(wrong):
    largest = Search(Neighbours(CODE), keep=1000)
    with pytest.raises(CodeError, match="from 1 to 1,000 results"):
        replace(largest, **wrong)


@pytest.mark.parametrize(
    ("question", "size"),
    [
        (BestCodes(2, MAX_OUTPUTS, 1, 0), 1),
        (BestCodes(2, 2, 1, 2, 4096), 10),
        (BestCodes(2, 2, 1, 2, 1), 10),
        (BestCodes(2, 2, 1, 2, 3, SUBCODE), math.comb(8, 2) - math.comb(4, 2)),  # 7 columns, of which 3 lack D²
    ],
)
def test_a_question_at_the_end_of_its_range_is_accepted(question, size):
    assert whole_space(question).size == size


def test_joined_spaces_cost_their_sum_and_are_impossible_if_some_are_missing():
    spaces = [whole_space(BestCodes(2, 2, 1, memory)) for memory in (4, 5)]
    assert running._JoinedSpaces(spaces, True).cost().seconds == sum(space.cost().seconds for space in spaces)
    assert running._JoinedSpaces(spaces, False).cost().seconds == math.inf


@pytest.mark.parametrize(("memory", "is_offered"), [(1, True), (2, False)])
def test_too_many_ways_to_share_the_memory_rule_out_an_exhaustive_search(memory, is_offered, monkeypatch):
    monkeypatch.setattr(running, "_MOST_REGISTER_SHAPES", 1)
    assert math.isfinite(running._all_encoders(BestCodes(2, 3, 2, memory)).cost().seconds) == is_offered


def test_a_method_that_does_not_suit_the_question_is_refused(work):
    with pytest.raises(CodeError, match="exhaustive or random, but not local"):
        next(search_rounds(Search(BestCrcs(CODE, 9, SUBCODE, 3), "local"), work))


@pytest.mark.parametrize(("method", "climbs"), [("random", False), ("local", True)])
def test_the_seed_and_the_method_reach_the_draws(method, climbs, monkeypatch):
    monkeypatch.setattr(running, "_MOST_TABLE_BYTES", 0)
    monkeypatch.setattr("trellisgui.search.local.rank_for_question", lambda *_: (-1,))
    first, again, other = (
        next(search_rounds(Search(BestCodes(2, 2, 1, 9), method, seed), Work(), 60)) for seed in (1, 1, 2)
    )
    assert first.best == again.best != other.best
    assert (first.tried > 8) == climbs


def test_the_seed_shuffles_the_parts():
    searches = [Search(BestCodes(2, 2, 1, 2), "random", seed) for seed in range(3)]
    assert len({running._part_at(search, 0, 10**6) for search in searches}) == 3


def test_progress_is_the_share_of_the_parts(work):
    question = Neighbours(parse_code("[1, 1+D]"))  # has 1 + 4 + 6 candidates in two parts
    progress = [(search.tried, work.fraction, search.is_finished) for search in search_rounds(Search(question), work)]
    assert progress == [(8, 0.5, False), (11, 1, True)]


def test_only_the_remaining_parts_must_fit_the_patience(work, monkeypatch):
    costs = []
    monkeypatch.setattr(Work, "admit", lambda _work, cost, *_: costs.append(cost.seconds))
    question = Neighbours(parse_code("[1, 1+D]"))
    next(search_rounds(Search(question, parts=1, tried=8), work))
    assert costs[0] == whole_space(question).cost().seconds / 2


def test_a_search_with_a_time_limit_can_be_cancelled_before_it():
    stop = np.zeros(1, np.uint8)
    with running._stopping_at(time.time() + 1000, stop) as flag:
        assert not flag[0]
        stop[0] = 1
        eventually(lambda: flag[0], seconds=20)
