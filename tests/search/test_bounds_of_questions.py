"""A search takes its arguments up to their limits, and counts its candidates as the definitions do."""

import math

import pytest

from trellisgui import CodeError, parse_code, search_codes, search_puncturing
from trellisgui.codes.termination import SUBCODE, TAIL_BITING
from trellisgui.search.question import NO_CUTOFF, BestCodes, BestCrcs, BestPatterns, Neighbours, Search
from trellisgui.search.ranking import rank_by_terms
from trellisgui.search.running import _part_at, finished, methods_for, whole_space

CODE = parse_code("(5, 7)")
PUNCTURED = parse_code("(5, 7)", puncture="11;10")


@pytest.mark.parametrize(
    ("question", "size", "terms", "methods"),
    [
        (BestCodes(2, 2, 1, 2), math.comb(5, 2) - math.comb(3, 2), 6, 3),  # 4 columns, of which 2 lack D²
        (BestCodes(2, 2, 1, 2, 8), math.comb(5, 2), 4, 3),
        (BestCrcs(CODE, 20, TAIL_BITING, 5), 16, 3, 2),
        (BestPatterns(CODE, 3, 4), math.comb(6, 4), 6, 3),
        (BestPatterns(PUNCTURED, 4, 7), 2, 6, 3),
        (BestPatterns(PUNCTURED, 4, 5), 6, 6, 3),
        (Neighbours(CODE, 8), 1 + 6 + math.comb(6, 2), 4, 1),
    ],
)
def test_the_size_of_a_space(question, size, terms, methods):
    assert (whole_space(question).size, question.terms, len(methods_for(question))) == (size, terms, methods)


@pytest.mark.parametrize(
    ("question", "cause"),
    [
        (BestCodes(2, 2, 2, 2), "fewer inputs"),
        (BestCodes(2, 2, 1, 64), "from 0 to 63"),
        (BestCodes(2, 2, 1, 2, 2, SUBCODE), "from 3 to 4,096"),
        (BestCodes(2, 2, 1, 2, 4097), "from 1 to 4,096"),
        (BestPatterns(CODE, 3, 2), "from 3 to 6 symbols, not 2"),
        (BestPatterns(CODE, 3, 7), "from 3 to 6 symbols, not 7"),
        (BestPatterns(PUNCTURED, 3, 4), "multiple of 2"),
    ],
)
def test_a_question_just_out_of_range_is_refused(question, cause):
    with pytest.raises(CodeError, match=cause):
        whole_space(question)


def test_the_public_functions_ignore_an_old_pattern_and_need_n_for_a_termination():
    assert search_puncturing(PUNCTURED, 3, 4) == search_puncturing(CODE, 3, 4)
    with pytest.raises(CodeError, match="Give N"):
        search_codes(2, 2, termination="subcode")


@pytest.mark.parametrize("seed", range(5))
def test_a_random_search_visits_every_part_once(seed):
    search = Search(BestCodes(2, 2, 1, 2), "random", seed)
    assert sorted(_part_at(search, position, 12) for position in range(12)) == list(range(12))


def test_a_rank_is_filled_with_zeros_past_the_length():
    assert rank_by_terms(lambda weight, _most: [1, 0, 0, 1][weight], 3, 4, NO_CUTOFF) == (-3, 1, 0, 0, 0)
    assert rank_by_terms(lambda _weight, _most: 0, 3, 4, NO_CUTOFF) is None


def test_a_finished_search_is_returned_as_it_is(work):
    search = finished(Search(Neighbours(CODE)), work)
    assert search.is_finished and finished(search, work) == search
