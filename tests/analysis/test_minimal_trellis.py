"""Minimal trellises against the rank formulas, and against codewords that are listed one by one."""

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from tests import oracle
from trellisgui import CodeError, minimal_trellis, parse_code
from trellisgui.algebra import linear
from trellisgui.analysis.minimal_trellis import minimal_trellis_of
from trellisgui.codes.block import BlockCode
from trellisgui.codes.crc import Crc
from trellisgui.codes.termination import SUBCODE, TAIL_BITING
from trellisgui.computing.work import Work

REED_MULLER = "[1,1,1,1,1,1,1,1; 0,1,0,1,0,1,0,1; 0,0,1,1,0,0,1,1; 0,0,0,0,1,1,1,1]"


def dimensions_by_ranks(field, rows):
    n = rows.shape[1]
    k = linear.rank(field, rows)
    past = [linear.rank(field, rows[:, :i]) for i in range(n + 1)]
    future = [linear.rank(field, rows[:, i:]) for i in range(n + 1)]
    return tuple(past[i] + future[i] - k for i in range(n + 1)), tuple(past[i + 1] + future[i] - k for i in range(n))


@given(oracle.codes(), st.integers(1, 5), oracle.terminations)
def test_the_generator_spans_the_code_and_the_dimensions_follow_the_ranks(code, sections, termination):
    assume(code.q ** (code.k * sections + sum(code.row_degrees)) <= 3000)
    trellis = minimal_trellis_of(BlockCode(code, sections, termination, as_entered=True), Work())
    words = oracle.codewords(code, sections, termination.name)
    if termination.name in ("tail-biting", "truncated", "projection"):  # the others may hold more than whole shifts
        assert oracle.span(code.field, trellis.rows, trellis.length) == words
    assert code.q ** len(trellis.rows) >= len(words)
    assert (trellis.state_dimensions, trellis.branch_dimensions) == dimensions_by_ranks(code.field, trellis.rows)


@given(oracle.codes(recursive=True, punctured=True), st.integers(1, 6), oracle.terminations)
def test_the_dual_is_orthogonal_and_has_the_same_states(code, sections, termination):
    block = BlockCode(code, sections, termination)
    trellis = minimal_trellis_of(block, Work())
    dual = minimal_trellis_of(block.orthogonal(), Work())
    assert not linear.product(code.field, trellis.rows, dual.rows.T).any()
    assert (len(trellis.rows), len(dual.rows)) == (block.dimension(), block.length - block.dimension())
    assert trellis.state_dimensions == dual.state_dimensions


@pytest.mark.parametrize("termination", [SUBCODE, TAIL_BITING])
def test_a_code_with_a_crc_and_its_dual_have_the_same_states(termination):
    block = BlockCode(parse_code("(13, 17)"), 14, termination, crc=Crc(0x13))
    trellis = minimal_trellis_of(block, Work())
    assert len(trellis.rows) == block.dimension()
    assert minimal_trellis_of(block.orthogonal(), Work()).state_dimensions == trellis.state_dimensions


def test_the_paths_through_the_sections_spell_each_codeword_once():
    code = parse_code("[1,0,0,1,2,1; 0,1,0,2,2,0; 1,1,1,0,1,2]", field=3)
    trellis = minimal_trellis(code)
    paths = [((), ())]
    for first, last in ((0, 1), (1, 4), (4, 6)):
        section = trellis.section(first, last)
        parts = [linear.span(code.field, part).tolist() for part in (section.sources, section.outputs, section.targets)]
        branches = [tuple(map(tuple, branch)) for branch in zip(*parts, strict=True)]
        paths = [(word + symbols, to) for word, state in paths for source, symbols, to in branches if source == state]
    assert sorted(word for word, _ in paths) == sorted(oracle.codewords(code, 1, "truncated"))
    for word, _ in paths:
        coefficients = trellis.coefficients(np.array(word, np.uint8))
        assert tuple(linear.product(code.field, coefficients[None], trellis.rows)[0]) == word


def test_the_order_of_the_symbols_changes_the_states():
    trellis = minimal_trellis(parse_code(REED_MULLER))
    assert trellis.state_dimensions == (0, 1, 2, 3, 2, 3, 2, 1, 0)
    assert trellis.reordered([0, 1, 2, 4, 3, 5, 6, 7]).state_dimensions == (0, 1, 2, 3, 4, 3, 2, 1, 0)


def test_a_matrix_past_the_budget_is_refused():
    with pytest.raises(CodeError, match="Choose a smaller N"):
        minimal_trellis(parse_code("(7, 5)"), 10**9)
