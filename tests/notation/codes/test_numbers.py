"""Numbers as generators: their base, their bit order, and the rows of tables that hold them."""

import pytest

from trellisgui import CodeError, ReadingWarning, parse_code
from trellisgui.notation.codes.bit_order import is_well_known, order_of_octal_literals
from trellisgui.notation.codes.crcs import read_crc
from trellisgui.notation.codes.puncturing import read_pattern
from trellisgui.notation.codes.table_rows import table_rows
from trellisgui.notation.reader import read_code
from trellisgui.notation.reading import AmbiguousError


def test_the_standards_generators_are_known_in_any_order():
    for numbers in ["171 133", "133 171 165", "133 171 145 133", "753 561", "557 711 663"]:
        assert is_well_known([int(number, 8) for number in numbers.split()])
    assert not is_well_known([0o117, 0o155])


@pytest.mark.parametrize(
    ("values", "guesses"),
    [
        # Each guess is (D⁰ is lowest, in doubt), for no clue, a mask's name, C, and both.
        ([0o117, 0o155], [(True, True), (True, False), (True, False), (True, False)]),
        ([0o171, 0o133], [(False, False), (False, True), (False, False), (False, True)]),
        ([0o23, 0o35], [(False, False), (True, True), (False, True), (True, True)]),
    ],
)
def test_the_guess_at_the_bit_order(values, guesses):
    assert [order_of_octal_literals(values, is_c, is_named) for is_c in (0, 1) for is_named in (0, 1)] == guesses


@pytest.mark.parametrize(
    ("text", "notation", "codes"),
    [
        ("polys = [19, 29]", "decimal masks", ["[1+D+D^4, 1+D^2+D^3+D^4]"]),
        ("generator_polynomials = [23, 35]", "octal", ["23, 35"]),
        ("masks = [23, 35]", "octal", ["23, 35"]),
        ("23, -35", "octal", ["octal: 23, -35", "0x17, -0x23"]),
        ("0x13, 0x1d", "hexadecimal", ["31, 27"]),
        ("0x13, 0x1d // 023, 035", "hexadecimal", ["31, 27", "23, 35"]),
        ("0b1011, 0b1111", "binary numbers", ["15, 17"]),
        ("023, 035 # as in komm", "octal", ["23, 35", "31, 27"]),
        ("ivec polys = {023, 035}", "octal", ["23, 35"]),
        ("K = 4, (5, 7)", "octal", ["[D+D^3, D+D^2+D^3]"]),
        ("(1, 7)", "octal", ["[D^2, 1+D+D^2]"]),
        ("(1, 10)  (octal)", "octal", ["[D^3, 1]"]),
        ("[1 0; 1 1]", "a block code's generator matrix", ["matrix: 1 0; 1 1"]),
        ("G0 = [1 1 1], G1 = [0 1 1]", "taps", ["[1+D+D^2, D+D^2]", "[1, 1+D, 1+D]"]),
        ("g1 = (110), g2 = (111)", "taps", ["[1+D, 1+D+D^2]", "octal: 110, 111"]),
        ("g1 = 11001, g2 = 10111", "taps", ["31, 27"]),
        ("gen_poly = ('1101', '1111')", "taps", ["15, 17"]),
        ("impulse: 110 011; 001 100", "impulse response", ["[1, 1+D, D; D, 0, 1]"]),
        ("H = [5, 7]", "parity checks in octal", ["7, 5"]),
        ("RSC, feedback first: 13, 15", "octal, with the feedback first", ["1, 15/13"]),
        ("RSC 13, 15, 17", "octal, with the feedback first", ["1, 15/13, 17/13", "1, 13/17, 15/17"]),
    ],
)
def test_the_reading_and_its_offers(text, notation, codes):
    reading = read_code(text)
    assert (reading.notation, reading.doubts) == (notation, ())
    assert [reading.code, *(other.code for other in reading.others)] == [read_code(code).code for code in codes]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("RSC, first feedforward second feedback: 15, 13", "1, 15/13"),
        ("RSC, the first one is the feedback: 13, 15", "1, 15/13"),
        ("RSC, feedback second: 15, 13, 17", "1, 15/13, 17/13"),
    ],
)
def test_the_feedback_is_taken_from_the_stated_place(text, code):
    reading = read_code(text)
    assert (reading.code, reading.doubts) == (read_code(code).code, ())


@pytest.mark.parametrize("words", ["first forward then feedback", "first feedback second forward"])
def test_a_place_of_the_feedback_that_is_not_understood_leaves_a_doubt(words):
    with pytest.warns(ReadingWarning, match="with the feedback first"):
        parse_code(f"RSC, {words}: 15, 13")


def test_each_tool_that_has_the_lowest_bit_first_prompts_that_offer():
    for tool in ["libcorrect", "libfec", "srsRAN", "srsLTE", "GNU Radio", "gr-satellites", "komm", "CommPy"]:
        assert read_code(f"23, 35 # {tool}").others[0].code == parse_code("31, 27"), tool


def test_the_whole_warning():
    assert read_code("5/7").warnings == (
        "Read as octal. If the text means a pair of generators, write “[1+D^2, 1+D+D^2]”.",
    )
    assert read_code("13").warnings == ("There is only one generator, so the code has rate 1. Is another missing?",)


def test_odd_decimal_numbers_are_offered_in_octal():
    with pytest.raises(AmbiguousError, match=r"^9 is not an octal digit, in “89”") as raised:
        read_code("13, 89")
    assert list(raised.value.readings.values()) == ["octal (lsb): 15, 131", "octal (matlab): 15, 131"]


@pytest.mark.parametrize(
    ("text", "q", "cause"),
    [
        ("13, 18", 2, "8 is not an octal digit, in “18”. Correct it"),
        ("0b12, 0b1", 2, "2 is not a binary digit"),
        ("g1 = 1101, g2 = 1111", 2, "several ways"),
        ("0x1, 0x1" + "0" * 16, 2, "Use degrees up to 63"),
        ("taps: 1, 1" + "0" * 64, 2, "Use degrees up to 63"),
        ("taps: 12, 11", 2, "digits from 0 to 1,"),
        ("taps: 13, 11", 3, "digits from 0 to 2,"),
        ("taps: D, 11", 16, "digits from 0 to 9,"),
        ("taps: 1, 11/01", 2, "divisor has no constant term"),
        ("1, 7/3", 2, "divisor has no constant term"),
        ("impulse: 11 011", 2, "has 3 symbols, but the first has 2"),
        ("octal: 1, 2", 3, r"over GF\(2\), not GF\(3\)"),
        ("[" + "D," * 65 + "]", 2, "The matrix is 1×65"),
    ],
)
def test_numbers_that_are_refused(text, q, cause):
    with pytest.raises(CodeError, match=cause):
        parse_code(text, field=q)


def test_the_largest_sizes_are_taken():
    assert parse_code("0x1, 0x8" + "0" * 15).memory == parse_code("taps: 1, " + "1" * 64).memory == 63
    assert parse_code("[" + "D," * 64 + "]").n == len(read_pattern("10" * 64, 2)[0]) == 64


@pytest.mark.parametrize(
    ("text", "roles"),
    [
        (
            "1/2 16 4 23 35 7",
            "1/2 is the rate and 16 is the number of states and 4 is the memory and 7 is the free distance",
        ),
        ("2 1 5 23 35", "5 is the constraint length"),
        ("5 23 35 9", "5 is the constraint length and 9 is no generator"),
        ("5 23 35 6", "5 is the constraint length and 6 is no generator"),
        ("23 35 7", "7 is the free distance"),
    ],
)
def test_what_the_other_numbers_of_a_row_are(text, roles):
    assert table_rows(text)[0].meaning == f"the generators 23, 35, where {roles}"


def test_rows_without_enough_evidence():
    for text in ["23 35", "2 1 23 35", "6 23 35", "23 35 6", "2 3 3", "19 29 7", "5 23 35 D", "3 5 7; 3 7 5"]:
        assert table_rows(text) == [], text


def test_the_base_and_length_of_a_row():
    assert [table_rows(text)[0][1:3] for text in ("4 46 72", "5 19 29", "3 101 111")] == [(8, 5), (10, 5), (2, 3)]


def test_each_named_crc_has_the_terms_of_its_standard():
    exponents = {
        "CRC-4-ITU": (4, 1),
        "CRC-5-USB": (5, 2),
        "CRC-7-MMC": (7, 3),
        "CRC-8-ATM": (8, 2, 1),
        "CRC-32": (32, 26, 23, 22, 16, 12, 11, 10, 8, 7, 5, 4, 2, 1),
        "CRC-32C": (32, 28, 27, 26, 25, 23, 22, 20, 19, 18, 14, 13, 11, 10, 9, 8, 6),
        "LTE-CRC8": (8, 7, 4, 3, 1),
        "LTE-CRC16": (16, 12, 5),
        "LTE-CRC24A": (24, 23, 18, 17, 14, 11, 10, 7, 6, 5, 4, 3, 1),
        "NR-CRC6": (6, 5),
        "NR-CRC16": (16, 12, 5),
        "NR-CRC24C": (24, 23, 21, 20, 17, 15, 13, 12, 8, 4, 2, 1),
    }
    for name, powers in exponents.items():
        assert read_crc(name).polynomial == 1 + sum(2**power for power in powers), name


@pytest.mark.parametrize(
    ("given", "cause"), [(True, "not as bool"), (1.0, "not as float"), (0, "nonzero"), ("x^200+1", "degree up to")]
)
def test_what_is_no_crc(given, cause):
    with pytest.raises(CodeError, match=cause):
        read_crc(given)


def test_patterns_for_three_outputs():
    for text in ["110011", "10/11/01", "(1 0), (1 1), (0 1)", "[1 1 0 0 1 1].'", '"10" "11" "01"']:
        assert read_pattern(text, 3) == ((1, 0), (1, 1), (0, 1)), text
    assert read_pattern("11 10", 2) == ((1, 1), (1, 0))  # its rows and columns are the same
