"""The forms of a puncturing pattern, and its faults."""

import pytest

from trellisgui import CodeError
from trellisgui.notation.codes.puncturing import read_pattern


@pytest.mark.parametrize("text", ["110;101", "110 101", "111001", "[1;1;1;0;0;1]", "[[1, 1, 0], [1, 0, 1]]"])
def test_each_form_gives_a_row_for_each_output(text):
    assert read_pattern(text, 2) == ((1, 1, 0), (1, 0, 1))


def test_only_a_single_step_that_sends_everything_is_no_pattern():
    assert read_pattern("1;1", 2) is None
    assert read_pattern("11;11", 2) == ((1, 1), (1, 1))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("11 01", "outputs or steps"),
        ("11;10;01", "3 rows for 2 outputs"),
        ("110;10", "differ in length"),
        ("00;00", "sends nothing"),
        ("12;11", "holds “2”"),
        ("1110 for 100001 steps", "200,002 symbols"),
        ("1110 for 0 steps", "sends nothing"),
        ("3, 4", "or list places"),
        ("3, 4 of 6 from 0", "“delete” or “keep”"),
        ("delete 3 keep 4 of 6 from 0", "“delete” or “keep”"),
        ("delete 3, 4 from 0", "how many symbols"),
        ("delete 3, 4 of 6", "add “from 0”"),
        ("delete 3, 6 of 6 from 0", "no place 6"),
        ("delete 0, 3 of 6 from 1", "no place 0"),
        ("delete 3 of 6 from 2", "from 0 or from 1"),
        ("delete 3, 3 of 6 from 0", "3 is listed twice"),
        ("delete 1, 4, ..., 9 of 12 from 0", "do not lead to 9"),
        ("delete 1, ..., 9 of 12 from 0", "two rising places"),
        ("delete 1-5 except 7 of 12 from 0", "7 stands after"),
        ("delete 1, x of 12 from 0", "holds “x”"),
        ("delete 1 of 12 of 14 from 0", "both “of 12” and “of 14”"),
    ],
)
def test_a_faulty_pattern_is_refused(text, cause):
    with pytest.raises(CodeError, match=cause):
        read_pattern(text, 2)


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("11100", "11010;10110"),
        ("{1, 1, 1,\n 0, 0, 1}", "110;101"),
        ("1110 for 3 steps", "111;101"),
        ("delete 3, 4 of 6 from 0", "110;101"),
        ("Delete C(4) and C(5) of every 6 bits, counted from 1", "110;101"),
        ("keep 0-2, 5 of 6", "110;101"),
        ("keep 1, 2, 3, 6 of 6", "110;101"),
        ("int puncture[] = { 3,\n 4, -1, }; of 6", "110;101"),
        ("delete 1, 3, ..., 11 except 5:4:9 of 12 from 0", "111111;001010"),
        ("delete 1 of 3 from 0 for 4 steps", "1101;0110"),
    ],
)
def test_a_flat_pattern_or_a_list_of_places_gives_these_rows(text, rows):
    assert read_pattern(text, 2) == tuple(tuple(map(int, row)) for row in rows.split(";"))
