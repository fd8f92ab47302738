"""An HWAM that was cut at a maximum weight shows that terms may be missing."""

import pytest
import sympy

from trellisgui import hwam, parse_code

CODE = parse_code("[1, 1+D]")  # Λ has the rows (1, x²) and (x, x)


@pytest.mark.parametrize(
    ("max_weight", "row", "latex"),
    [(1, "0 1 + … …", r"0 & 1 + \cdots & \cdots \\"), (2, "0 1 x^2", r"0 & 1 & x^{2} \\")],
)
def test_dots_stand_for_the_terms_that_were_not_counted(max_weight, row, latex):
    matrix = hwam(CODE, max_weight=max_weight)
    assert repr(matrix).splitlines()[1].split() == row.split()
    assert latex in matrix._repr_latex_()


def test_a_cut_at_weight_zero_is_shown_too():
    matrix = hwam(CODE, max_weight=0)
    assert repr(matrix).count("…") == 4
    assert sympy.sympify(matrix)[0, 0] == 1 + sympy.Order(sympy.Symbol("x"))
