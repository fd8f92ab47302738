"""Words over each field, the notes about what is skipped, and the limits of each guess about a table."""

import pytest

from trellisgui import CodeError
from trellisgui.notation.words.cells import read_cells
from trellisgui.notation.words.hexadecimal import in_hexadecimal, is_hexadecimal
from trellisgui.notation.words.symbols import (
    read_message,
    read_received,
    read_symbols,
    write_symbols,
)


@pytest.mark.parametrize(
    ("text", "q", "symbols"),
    [
        ("80 18", 9, [8, 0, 1, 8]),
        ("10 1 ?", 11, [10, 1, None]),
        ("255,0", 256, [255, 0]),
        ("0X1c 0xD 2", 2, [0, 0, 0, 1, 1, 1, 0, 0, 1, 1, 0, 1, 0, 0, 1, 0]),
        ("2.0 0e0", 3, [2, 0]),
        ("1|0_1;0'1\"1", 2, [1, 0, 1, 0, 1, 1]),
        ("uint8([1 0]) // 1\n```\n{1} % one\x1a", 2, [1, 0, 1]),
        ("numpy.array([1,\u200b0], dtype=np.int8)", 2, [1, 0]),
    ],
)
def test_symbols_are_read(text, q, symbols):
    assert read_symbols(text, q) == symbols


@pytest.mark.parametrize(
    ("text", "q", "message"),
    [
        ("10 12", 2, "Symbol 4 is “2”, but GF(2) has the symbols 0 to 1. Hexadecimal begins with 0x."),
        ("1z", 2, "Symbol 2 is “z”, but GF(2) has the symbols 0 to 1."),
        ("203", 3, "Symbol 3 is “3”, but GF(3) has the symbols 0 to 2."),
        ("15 16", 16, "Symbol 2 is “16”, but GF(16) has the symbols 0 to 15."),
        ("0x1", 4, "Hexadecimal stands for bits, but this code is over GF(4). Write one number for each symbol."),
        ("0x1 0xg", 2, "“0xg” is not hexadecimal."),
    ],
)
def test_a_bad_symbol_is_named_with_the_range_of_good_ones(text, q, message):
    with pytest.raises(CodeError) as raised:
        read_message(text, q)
    assert str(raised.value) == message


def test_what_makes_a_word_soft():
    assert read_received("1 0 ?", 2, is_soft=True)[:2] == ([1.0, 0.0, None], True)
    assert read_received("+1 0", 2)[:2] == ([1.0, 0.0], True)
    assert read_received("2.0 1", 2)[:2] == ([2.0, 1.0], True)
    assert read_received("-Inf .5 infinity", 2).values == [float("-inf"), 0.5, float("inf")]
    assert read_received("−1 –2 ‐3 ‑4", 2).values == [-1, -2, -3, -4]
    with pytest.raises(CodeError, match=r"^Value 3 is “7”, which is neither"):
        read_received("10 ? 7", 2)
    for text, q in (("107", 2), ("1 0 7", 3)):
        with pytest.raises(CodeError, match=r"^Symbol 3 is “7”"):
            read_received(text, q)


def test_symbols_are_written():
    assert write_symbols([8, None, 0, 1, 2, 3], 9, [1, 0, 3]) == "8 ?01 23"
    assert write_symbols([10, None, 3], 11, [2, 1]) == "10,? 3"
    bits = [1, 1, 0, 1, 0, 0, 0, 1]
    assert [in_hexadecimal(bits[:count]) for count in (3, 4, 5, 8)] == ["110", "0xD", "0xD and the bit 0", "0xD1"]
    assert [is_hexadecimal(text) for text in (" 0XA", "10")] == [True, False]


@pytest.mark.parametrize(
    ("text", "q", "values", "doubt_count"),
    [
        ("-0,8", 2, "-0.8", 0),
        ("3,05", 2, "3.05", 0),
        ("3,5e1", 2, "3.5e1", 0),
        ('"3,5"', 2, "3.5", 0),
        ("3,5", 2, "3 5", 0),
        ("3,5 4,0", 2, "3 5 4 0", 1),
        ("3,5 4,0", 7, "3 5 4 0", 0),
        ("12,10 3,15", 16, "12 10 3 15", 0),
        ("12,10 3,16", 16, "12 10 3 16", 1),
        ("0,5 " * 3, 2, "0 5 " * 3, 1),
        ("0,5 " * 4, 2, "0.5 " * 4, 0),
        ("-1,5 " * 7, 2, "-1 5 " * 7, 1),
        ("-1,5 " * 8, 2, "-1.5 " * 8, 0),
        ("1,0 " * 3, 2, "1 0 " * 3, 0),
        ("1,0 " * 4, 2, "1 0 " * 4, 1),
        ("0,0 " * 4, 2, "0 0 " * 4, 0),
        ('"1,0"', 2, "1.0", 0),
        ("10,00 11,00", 2, "10 00 11 00", 0),
        ("(2.5) 1e-1", 2, "-2.5 1e-1", 1),
        ("(2.5) -1", 2, "2.5 -1", 0),
        ("(2.5) (3)", 2, "2.5 3", 0),
        ("(10) 11", 2, "10 11", 0),
    ],
)
def test_commas_and_brackets(text, q, values, doubt_count):
    cells = read_cells(text, q)
    assert (cells.values, len(cells.doubts)) == (values.split(), doubt_count)


@pytest.mark.parametrize(
    ("firsts", "q", "is_skipped"),
    [
        (range(5), 2, True),
        (range(1, 6), 2, True),
        (range(4), 2, False),
        (range(2, 7), 2, False),
        (range(7), 7, False),
        (range(8), 7, True),
        (range(0, 16, 2), 2, True),
        (range(0, 14, 2), 2, False),
        ([0, 2, 4, 4, 6, 8, 10, 12], 2, False),
    ],
)
def test_a_first_column_is_skipped_only_if_it_surely_numbers_the_rows(firsts, q, is_skipped):
    cells = read_cells("".join(f"{first} 0 1\n" for first in firsts), q)
    if is_skipped:
        assert cells == (["0", "1"] * len(firsts), ("The first column only numbers the rows, and is skipped.",), ())
    else:
        assert cells == ([value for first in firsts for value in (str(first), "0", "1")], (), ())


@pytest.mark.parametrize("title", ["LLR", "llrs", "soft", "rx", "received"])
def test_a_title_picks_its_column(title):
    only = f"Only the column “{title}” is read."
    assert read_cells(f"t;{title}\n1;5\n0;6", 2) == (["5", "6"], (f"The heading “t;{title}” is skipped.", only), ())
    assert read_cells(f"{title} t\n1 5\n0 6", 2)[::2] == (["1", "0"], (only,))


def test_a_bad_first_value_is_no_heading():
    for value in ["?", "-.5", "+1", "inf", "-nan", "n/a", "NA", "null", "None", "true", "false", "ff"]:
        assert read_cells(f"{value}\n1", 2).values == [value.lower(), "1"]


def test_a_first_row_that_counts_is_a_heading_only_beyond_the_field():
    assert read_cells("0 1 2\n1 1 0", 2).values == ["1", "1", "0"]
    assert read_cells("0 1 2\n1 1 0", 3).values == ["0", "1", "2", "1", "1", "0"]


@pytest.mark.parametrize(
    ("lengths", "doubt"),
    [
        ([3, 3, 2, 3, 3, 3], "Line 3 has 2 of the usual 3 values. If one is missing there, write ? for it."),
        ([3, 3, 2, 3, 3], None),
        ([3, 3, 3, 3, 3, 2], None),
        ([3, 3, 4, 3, 3, 3], None),
        ([3, 3, 3, 3, 2] * 3 + [3], None),
        ([1, 1, 0, 1, 1, 1], "Line 3 is empty, and is skipped. If a value is missing there, write ? for it."),
        ([1, 0, 1, 1, 1], None),
        ([1, 1, 1, 0, 1, 1, 1], None),
        ([1, 1, 0, 1, 1, 0, 1], None),
    ],
)
def test_a_line_is_doubted_only_if_it_breaks_a_pattern(lengths, doubt):
    text = "\n".join("1 " * length for length in lengths)
    assert read_cells(text, 2).doubts == ((doubt,) if doubt else ())
    assert read_cells(f"[{text}]", 2).doubts == ()
