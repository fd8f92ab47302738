"""Test matrices and names as a lecturer pastes and types them."""

import pytest

from trellisgui.notation.library import best_match
from trellisgui.notation.reader import read_code

SYSTEMATIC = [[1, 0, 0, 0, 1, 1, 0], [0, 1, 0, 0, 1, 0, 1], [0, 0, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]]


def test_systematic_checks_give_the_systematic_generator():
    assert read_code("H = [1101100; 1011010; 0111001]").code.constants.tolist() == SYSTEMATIC


@pytest.mark.parametrize("size", ["", "_{4,7}", r"_{4\times 7}"])
def test_latex_from_a_web_page_is_a_generator(size):
    rows = r"\\".join("&".join(map(str, row)) for row in SYSTEMATIC)
    reading = read_code(r"{\displaystyle \mathbf {G} :={\begin{pmatrix}" + rows + r"\end{pmatrix}}" + size + "}")
    assert (reading.code.constants.tolist(), reading.notation) == (SYSTEMATIC, "a block code's generator matrix")


@pytest.mark.parametrize(("digit", "orders"), [(2, [3]), (3, [4, 5]), (4, [5])])
def test_small_digits_are_offered_as_a_block_code(digit, orders):
    others = read_code(f"1 0 1 1 2\n0 1 1 {digit} 1").others
    offered = [(other.code.q, other.code.constants.tolist()) for other in others if other.code.q > 2]
    assert offered == [(order, [[1, 0, 1, 1, 2], [0, 1, 1, digit, 1]]) for order in orders]


@pytest.mark.parametrize("query", ["reed", "reed-muller", "Reed–Muller"])
def test_the_library_finds_reed_muller(query):
    assert best_match(query).name.startswith("rm-")
