"""A search admits exactly the candidates that its question allows, and loses none that ties with the cutoff."""

import itertools
import math

import numpy as np
import pytest

from tests import oracle
from trellisgui import CodeError, free_spectrum, parse_code
from trellisgui.algebra.field import trimmed
from trellisgui.codes.code import Code
from trellisgui.codes.minimal import reduction
from trellisgui.codes.termination import TAIL_BITING, termination_named
from trellisgui.computing.work import Work
from trellisgui.search import encoders
from trellisgui.search.local import LocalSearch
from trellisgui.search.neighbours import single_changes
from trellisgui.search.question import NO_CUTOFF, BestCodes, BestCrcs, BestPatterns, Neighbours
from trellisgui.search.ranking import is_encoder
from trellisgui.search.running import whole_space
from trellisgui.search.space import Shortlist

CODE = parse_code("(5, 7)")
PUNCTURED = parse_code("(5, 7)", puncture="10;11")
UNEQUAL_REGISTERS = parse_code("[1, 1, 1; 0, 1+D, D]")


def results_in(space, cutoff=NO_CUTOFF, parts=None):
    shortlist = Shortlist(cutoff, 1000, math.inf)
    for part in range(parts or space.parts):
        space.examine(part, shortlist, Work())
    return shortlist.results


def encoders_with_one_cell():
    """List the binary encoders of rate 2/3 whose second input may use one cell, in one order of the outputs."""
    columns = list(itertools.product((0, 1), repeat=3))[1:]
    for chosen in itertools.combinations_with_replacement(columns, 3):
        rows = tuple(trimmed(taps[:1]) for taps in chosen), tuple(trimmed(taps[1:]) for taps in chosen)
        if is_encoder(code := Code(CODE.field, 3, rows, ((1,), (1,)))):
            yield code


def test_the_free_ranks_of_two_inputs_are_those_of_the_minimal_encoders():
    minimal = [code for code in encoders_with_one_cell() if code.memory and reduction(code).is_minimal]
    spectra = [free_spectrum(code, 6) for code in minimal]
    found = results_in(whole_space(BestCodes(2, 3, 2, 1)))
    assert {result.rank for result in found} == {(-each.free_distance, *each.input_weights) for each in spectra}
    assert all(reduction(result.code).is_minimal for result in found)


def test_the_tail_biting_ranks_of_two_inputs_are_those_of_the_listed_words():
    expected = set()
    for code in encoders_with_one_cell():
        counts = oracle.distribution(oracle.codewords(code, 2, "tail-biting"), 9)
        if sum(counts) == 16:
            distance = next(weight for weight in range(1, 7) if counts[weight])
            expected.add((-distance, *counts[distance : distance + 4]))
    found = results_in(whole_space(BestCodes(2, 3, 2, 1, 2)))
    assert {result.rank for result in found} == expected


@pytest.mark.parametrize(
    ("termination", "forms"),
    [("tail-biting", 1), ("subcode", 1), ("projection", 1), ("truncated", 2), ("reverse-truncated", 2)],
)
def test_a_code_and_its_reverse_are_one_result_only_if_both_ends_are_alike(termination, forms):
    question = BestCodes(2, 2, 1, 3, 8, termination_named(termination))
    assert len({encoders.in_standard_form(parse_code(text), question) for text in ("13, 17", "17, 15")}) == forms


def test_the_search_of_the_code_tree_keeps_a_tie(monkeypatch):
    monkeypatch.setattr(encoders, "_TREE_MEMORY", 0)
    space = whole_space(BestCodes(2, 2, 1, 3))
    best = results_in(space)[0]
    assert best.rank[:2] == (-6, 2)  # of the code (15, 17)
    assert best in results_in(space, best.rank)


def test_a_crc_that_passes_an_input_with_the_zero_word_is_left_out():
    """The input of seven ones gives the zero word, and it is (x³ + x + 1)(x³ + x² + 1)."""
    found = results_in(whole_space(BestCrcs(parse_code("[1+D, 1+D^2]"), 7, TAIL_BITING, 3)))
    assert {result.crc.polynomial for result in found} == {0b1001, 0b1111}


@pytest.mark.parametrize("text", ["(5, 7)", "[1, (1+D+D^2)/(1+D)]"])
def test_a_pattern_is_found_when_its_own_rank_is_the_cutoff(text):
    space = whole_space(BestPatterns(parse_code(text), 3, 4))
    results = results_in(space)
    assert results and all(result in results_in(space, result.rank) for result in results)


def test_every_rotation_of_a_pattern_leads_to_the_best_one(work):
    space = whole_space(BestPatterns(CODE, 4, 5))
    for chosen in map(np.array, itertools.combinations(range(8), 5)):
        if best := space.evaluate(chosen, NO_CUTOFF, work):
            assert space.evaluate(chosen, best.rank, work) == best


def test_a_pattern_sends_at_least_as_many_symbols_as_there_are_inputs():
    with pytest.raises(CodeError, match="from 4 to 6 symbols, not 3"):
        whole_space(BestPatterns(UNEQUAL_REGISTERS, 2, 3))


def test_the_only_compatible_pattern_of_the_same_rate_is_the_present_one():
    assert [result.code for result in results_in(whole_space(BestPatterns(PUNCTURED, 2, 3)))] == [PUNCTURED]


def test_random_compatible_patterns_add_to_the_present_one():
    found = results_in(LocalSearch(BestPatterns(PUNCTURED, 4, 7), 2, seed=0, climbs=False), parts=1)
    assert {result.code.puncture for result in found} == {((1, 1, 1, 0), (1, 1, 1, 1)), ((1, 0, 1, 1), (1, 1, 1, 1))}


def test_a_climb_reports_each_code_in_one_form_and_with_the_whole_memory():
    found = results_in(LocalSearch(BestCodes(2, 2, 1, 2), 1, seed=0, climbs=True), parts=1)
    assert {result.code.memory for result in found} == {2}
    assert [result.code for result in found if result.rank[0] == -5] == [CODE]


def test_a_draw_that_leaves_a_register_short_is_not_reported():
    found = results_in(LocalSearch(BestCodes(2, 3, 2, 2), 1, seed=0, climbs=False), parts=5)
    assert {result.code.row_degrees for result in found} == {(1, 1)}


def test_neighbours_keep_the_length_of_each_register():
    taps = [(0, j, 0) for j in range(3)] + [(1, j, delay) for j in range(3) for delay in (0, 1)]
    assert [change.tap for change in single_changes(UNEQUAL_REGISTERS)] == taps
    found = results_in(whole_space(Neighbours(parse_code("[1, 1+D]"))))
    assert {result.code.memory for result in found} == {1}
