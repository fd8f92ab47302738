"""Rarely taken branches of the algebra, against values worked by hand or by plain arithmetic."""

import pickle

import numpy as np
import pytest

from trellisgui import CodeError
from trellisgui.algebra import linear
from trellisgui.algebra.field import finite_field
from trellisgui.algebra.integers import exact_logarithm


@pytest.mark.parametrize(
    ("power", "base", "expected"),
    [(1, 2, 0), (243, 3, 5), (242, 3, None), (0, 2, None), (5**400, 5, 400)],
    ids=range(5),
)
def test_only_a_power_has_an_exact_logarithm(power, base, expected):
    assert exact_logarithm(power, base) == expected


def test_a_field_keeps_its_modulus_through_pickling():
    field = pickle.loads(pickle.dumps(finite_field(8, (1, 0, 1, 1))))
    assert (field.order, field.modulus, field.has_default_modulus) == (8, (1, 0, 1, 1), False)
    assert field.products[4, 2] == 5  # a²·a = a² + 1


def test_a_prime_field_takes_no_modulus_and_256_is_the_largest_order():
    with pytest.raises(CodeError, match=r"GF\(5\) is a prime field"):
        finite_field(5, (1, 1))
    assert finite_field(256).degree == 8
    with pytest.raises(CodeError, match="at most 256"):
        finite_field(257)


def test_a_large_binary_product_is_the_integer_product_modulo_two():
    random = np.random.default_rng(1)
    left = random.integers(2, size=(5, 110), dtype=np.uint8)
    right = random.integers(2, size=(110, 120), dtype=np.uint8)
    assert np.array_equal(linear.product(finite_field(2), left, right), left.astype(int) @ right % 2)


@pytest.mark.parametrize(("order", "columns"), [(2, 1), (2, 62), (2, 64), (3, 5), (256, 8), (251, 20)])
def test_distinct_rows_are_those_of_a_sorted_set(order, columns):
    chance = np.random.default_rng(order + columns)
    pool = chance.integers(order, size=(12, columns)).astype(np.uint8)
    pool[1, :-1] = pool[0, :-1]  # these may differ only at the end
    pool[2] = order - 1
    rows = pool[chance.integers(12, size=60)]
    distinct, indices = linear.distinct_rows(finite_field(order), rows)
    assert list(map(tuple, distinct)) == sorted(set(map(tuple, rows)))
    assert (distinct[indices] == rows).all()
