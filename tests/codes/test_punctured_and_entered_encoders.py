"""Facts about encoders that are punctured, not minimal, of several inputs or at a limit, against their definitions."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

from tests import oracle
from trellisgui import CodeError, parse_code
from trellisgui.algebra import linear
from trellisgui.algebra.fractions import Ratio
from trellisgui.algebra.null_space import null_space
from trellisgui.algebra.polynomial_matrix import is_row_reduced, left_factor, row_degree
from trellisgui.codes.block import BlockCode
from trellisgui.codes.butterflies import branches_of, butterflies, kinds_of
from trellisgui.codes.circuits import delay_contents, minimal_trellis_keeps_inputs
from trellisgui.codes.code import from_parity_checks, validated
from trellisgui.codes.crc import Crc
from trellisgui.codes.expurgation import path_basis
from trellisgui.codes.minimal import dual_trellis, reduction
from trellisgui.codes.mother import in_steps, mother, section_through
from trellisgui.codes.paths import silent_loop
from trellisgui.codes.termination import PROJECTION, SUBCODE, TERMINATIONS
from trellisgui.codes.trellis import entered_trellis

CATASTROPHIC = parse_code("[1+D, 1+D^2]")
PUNCTURED = parse_code("(13, 17)\npuncture: 11;10")
TWO_INPUTS = "[1+D, D, 1; D, 1+D^2, 1+D+D^2]"
GF2 = CATASTROPHIC.field
GF5 = parse_code("[1, 2] over GF(5)").field


def matrix(field, *rows):
    return [[field.polynomial(taps) for taps in row] for row in rows]


@pytest.mark.parametrize(("as_entered", "memory"), [(False, 1), (True, 2)])
def test_the_nominal_dimension_loses_or_gains_a_state_of_the_chosen_trellis(as_entered, memory):
    blocks = [BlockCode(CATASTROPHIC, 8, termination, as_entered) for termination in (SUBCODE, PROJECTION)]
    assert [block.nominal_dimension() for block in blocks] == [8 - memory, 8 + memory]


def test_the_dimension_of_the_paths_is_right_below_and_above_the_memory():
    trellis = entered_trellis(parse_code("(13, 17)"))
    for sections in range(1, 6):
        paths = oracle.paths(trellis, sections)
        for termination in TERMINATIONS.values():
            count = sum(termination.allows(path[0].source, path[-1].target) for path in paths)
            assert 2 ** trellis.space().path_dimension(sections, termination) == count


def test_joining_the_ends_of_sections_hides_the_paths_from_zero_to_zero():
    ends, _ = entered_trellis(parse_code("(7, 5)")).space().ends()
    assert [ends.power(sections)[1] for sections in range(2, 14)] == list(range(12))


@pytest.mark.parametrize(
    "trellis",
    [
        entered_trellis(PUNCTURED),
        dual_trellis(parse_code("(13, 17)")),
        dual_trellis(parse_code("(23, 35)")),
        dual_trellis(parse_code("(25, 33, 37)")),
    ],
)
def test_butterflies_follow_the_order_of_the_drawing(trellis):
    place = trellis.matlab_number
    found = butterflies(trellis, place)
    assert list(found[0].sources) == sorted(found[0].sources, key=place)
    assert list(found[0].targets) == sorted(found[0].targets, key=place)
    for butterfly in found:
        assert butterfly.targets[0] == min(butterfly.targets, key=place)
        pairs = [(branch.source, branch.target) for branch in branches_of(trellis, butterfly)]
        assert pairs == list(itertools.product(butterfly.sources, butterfly.targets))


def test_a_kind_of_butterfly_is_named_by_the_least_of_its_parallel_branches():
    trellis = entered_trellis(parse_code("[1, 1, 0; 0, 1+D, D]"))
    assert list(kinds_of(trellis, butterflies(trellis, int))) == [((0, 0), (0, 0, 0))]


def test_the_delays_of_a_circuit_hold_the_same_with_and_without_puncturing():
    def contents(code):
        return [delay_contents(code, entered_trellis(code), state, True, is_observer=True) for state in range(8)]

    assert contents(PUNCTURED) == contents(mother(PUNCTURED))
    assert len(set(contents(PUNCTURED))) == 8


def test_a_branch_of_a_punctured_code_is_never_one_step_of_its_circuit():
    code = parse_code("(7, 5)\npuncture: 11;10")
    assert reduction(code).keeps_inputs
    assert [minimal_trellis_keeps_inputs(each) for each in (code, mother(code))] == [False, True]


def test_a_pattern_that_hides_the_memory_keeps_the_inputs():
    """The period sends u₀, u₁ and u₀ + u₁, which need no state."""
    reduced = reduction(parse_code("[1, 1+D]\npuncture: 11;01"))
    assert (reduced.trellis.memory, reduced.is_minimal, reduced.keeps_inputs) == (0, False, True)


def test_a_section_through_a_step_has_all_the_inputs_of_each_step():
    code = parse_code(TWO_INPUTS + "\npuncture: 110;111;111")
    preferred = entered_trellis(code).step(5, (1, 0, 0, 1, 1, 1))
    expected = [(1, 1, 0, 0, 0, 0), (1, 0, 1, 1, 0, 0), (1, 0, 0, 1, 1, 1)]
    for step, branch in enumerate(in_steps(code, preferred)):
        assert section_through(code, step, branch.source, (1, 1), preferred) == (5, expected[step])


def test_a_silent_loop_without_input_is_not_catastrophic():
    assert silent_loop(entered_trellis(CATASTROPHIC), 9) == [(3, (1,), (0, 0), 3)]
    assert silent_loop(entered_trellis(replace(CATASTROPHIC, feedback=((1, 1),))), 9) is None


def test_renaming_the_states_keeps_the_registers():
    assert entered_trellis(parse_code(TWO_INPUTS)).renamed(linear.identity(3)).registers == (1, 2)


def test_each_row_of_a_basis_with_a_crc_has_one_message_bit():
    frame = BlockCode(parse_code(TWO_INPUTS), 5, crc=Crc(0xB)).frame()
    paths, _ = path_basis(frame)
    assert np.array_equal(paths[:, 3:10], np.identity(7))  # after the three bits of the start state


def test_parity_checks_may_give_a_generator_of_degree_63():
    def generated(degree):
        first, second = (1, *[0] * (degree - 1), 1), (1, 1, *[0] * (degree - 2), 1)
        one = GF2.polynomial([1])
        code = from_parity_checks(GF2, [[Ratio(GF2.polynomial(taps), one) for taps in (first, second)]])
        return code.generator == ((second, first),)

    assert generated(63)
    with pytest.raises(CodeError, match="past the limit"):
        generated(64)


def test_the_limits_on_outputs_count_the_columns_before_puncturing():
    def repetition(outputs):
        pattern = ((1,),) * 2 + ((0,),) * (outputs - 2)
        return replace(CATASTROPHIC, outputs=outputs, generator=(((1,),) * outputs,), puncture=pattern)

    assert validated(repetition(64)).n == 2
    with pytest.raises(CodeError, match="65 outputs"):
        validated(repetition(65))
    assert validated(replace(repetition(3), inverted=(2,))).inverted == (2,)
    with pytest.raises(CodeError, match="can be inverted"):
        validated(replace(PUNCTURED, inverted=(2,)))


@pytest.mark.parametrize(("tap", "check"), [(1, 4), (2, 2), (3, 3), (4, 1)])
def test_the_first_symbol_of_a_dual_is_one(tap, check):
    """Over GF(5), 1 + tap·check = 0."""
    assert parse_code(f"[1, {tap}] over GF(5)").dual().generator == (((1,), (check,)),)


@pytest.mark.parametrize("max_degree", [1, 2, 3, 4])
def test_a_null_space_is_exact_unless_its_degree_shows_that_it_stopped_early(max_degree):
    (row,) = null_space(GF2, matrix(GF2, [(1, 0, 1, 1), (1, 1, 1, 1)]), 2, max_degree)
    if max_degree < 3:
        assert row_degree(row) > max_degree
    else:
        assert [GF2.taps(entry) for entry in row] == [(1, 1, 1, 1), (1, 0, 1, 1)]


def test_a_dependent_check_changes_no_null_space():
    (row,) = null_space(GF2, matrix(GF2, [(1, 1), (1,)], [(0, 1, 1), (0, 1)]), 2)
    assert [GF2.taps(entry) for entry in row] == [(1,), (1, 1)]


@pytest.mark.parametrize(("last", "is_reduced"), [(1, True), (4, False)])
def test_row_reduction_looks_at_the_values_of_the_leading_coefficients(last, is_reduced):
    assert is_row_reduced(GF5, matrix(GF5, [(1, 1), (0, 2)], [(0, 2), (1, last)])) == is_reduced


def test_a_left_factor_is_monic_and_a_common_factor_begins_with_one():
    """Each minor is ±(1 + 2D), which is 2·(3 + D) over GF(5)."""
    code = parse_code("[1, 0, 1; 1, 1+2D, 2+2D] over GF(5)")
    assert GF5.taps(left_factor(GF5, code.numerators())[0]) == (3, 1)
    assert reduction(code).common_factor == (1, 2)
