"""Cases that a binary code with one input cannot tell apart, and the other names of the terminations."""

import numpy as np
import pytest

from trellisgui import CodeError, parse_code
from trellisgui.algebra import linear
from trellisgui.algebra.field import finite_field
from trellisgui.codes import circuits, edits
from trellisgui.codes.minimal import reduction
from trellisgui.codes.paths import differences
from trellisgui.codes.termination import termination_named
from trellisgui.codes.trellis import Branch


def test_a_termination_has_synonyms():
    names = ["Zero_Termination", "zero terminated", "direct-truncation", "tailbiting"]
    assert [termination_named(name).name for name in names] == ["subcode", "subcode", "truncated", "tail-biting"]


def test_a_modulus_is_made_monic_and_must_have_the_fields_degree():
    assert finite_field(9, (2, 0, 2)).modulus == (1, 0, 1)
    with pytest.raises(CodeError, match="must have degree 2"):
        finite_field(4, (1, 1, 0, 1))


@pytest.mark.parametrize(("q", "element", "square"), [(251, 250, 1), (4, 2, 3)])
def test_a_large_product_is_taken_in_the_field(q, element, square):
    left, right = np.full((1, 1), element, np.uint8), np.full((1, 10_001), element, np.uint8)
    assert (linear.product(finite_field(q), left, right) == square).all()


def test_gf9_is_spanned_by_one_and_a():
    assert linear.over_prime_field(finite_field(9), linear.identity(1)).tolist() == [[1], [3]]


def test_two_different_nonzero_symbols_are_at_distance_one():
    assert differences({0: Branch(0, (1,), (1, 2, 1), 0)}, {0: Branch(0, (2,), (2, 2, 0), 0)}) == {0: 2}


def test_the_common_factor_is_the_product_of_those_of_all_rows():
    assert reduction(parse_code("[1+D, 0, 1+D; 0, D, D^2]")).common_factor == (0, 1, 1)


def test_edits_reach_the_feedback():
    code = parse_code("[1, 1/(1+2D+D^2)] over GF(3)")
    assert edits.with_memory(code, 1).feedback == ((1, 2),)
    assert edits.with_field(code, finite_field(2)).feedback == ((1, 1, 1),)


def test_a_circuit_shows_a_multiplier_in_the_feedback_and_single_steps_of_a_punctured_code():
    assert circuits.has_multipliers(parse_code("[1/(1+aD), D/(1+aD)] over GF(4)"))
    assert not circuits.minimal_trellis_keeps_inputs(parse_code("(5, 7)", puncture="11;10"))
