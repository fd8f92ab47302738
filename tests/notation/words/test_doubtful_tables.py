"""Tables of received values in which a column or a gap is in doubt."""

import pytest

from trellisgui import CodeError
from trellisgui.notation.words.cells import read_cells


def test_two_columns_of_received_values_are_both_read():
    cells = read_cells("llr1,llr2\n0.5,-1.5\n2.5,-0.5\n1.0", 2)
    assert (cells.values, cells.doubts) == (["0.5", "-1.5", "2.5", "-0.5", "1.0"], ())


@pytest.mark.parametrize("delimiter", ",;|")
def test_the_first_empty_cell_is_named(delimiter):
    with pytest.raises(CodeError, match="Cell 2 is empty"):
        read_cells(delimiter.join(["0.5", "", "1.5", "", "2.5"]), 2)


def test_digits_outside_the_field_put_a_comma_in_doubt():
    assert read_cells("1,2\n2,1", 3).doubts == ()
    assert "is read as two values" in read_cells("1,2\n2,1", 2).doubts[0]


@pytest.mark.parametrize(
    ("short", "is_doubted"), [((3,), True), ((3, 8), True), ((3, 8, 13), False), ((3, 8, 14), True)]
)
def test_only_three_or_more_evenly_spaced_short_rows_are_a_pattern(short, is_doubted):
    text = "\n".join("0.5" if row in short else "0.5 -1.5" for row in range(20))
    assert bool(read_cells(text, 2).doubts) == is_doubted
