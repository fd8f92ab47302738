"""The warnings about titles and captions that are skipped."""

import pytest

from trellisgui.notation.reader import read_code


def skipped(*lines):
    return tuple(f"“{line}” is skipped, though it may bear on the code." for line in lines)


@pytest.mark.parametrize("count", [0, 1, 3, 4, 5, 40])
def test_every_doubtful_title_is_quoted_or_counted(count):
    titles = [f"Table {number}" for number in range(1, count + 1)]
    expected = skipped(*titles)
    if count > 4:
        expected = (*expected[:3], f"{count - 3} more lines that may bear on the code are skipped, from “Table 4” on.")
    assert read_code("\n".join(["Our usual choice", *titles, "171, 133"])).doubts == expected


def test_other_doubts_do_not_hide_a_title_or_a_caption():
    text = "The bits are reversed\ng1 = 101 (7 octal), g2 = 111 (5 octal), g3 = 110 (7 octal)"
    assert read_code(text).doubts[3:] == skipped("The bits are reversed")
    titles = ["Table 1", "Revision 2", "Page 3"]
    assert read_code("\n".join([*titles, "Reversed bits: 171, 133"])).doubts == skipped(*titles, "Reversed bits")
