"""Texts whose meaning depends on two clues at once, or on a clue and an option."""

import pytest

from trellisgui import CodeError, parse_code
from trellisgui.notation.codes.crcs import read_crc
from trellisgui.notation.reader import read_code
from trellisgui.notation.reading import Options


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("g12 = D, g11 = 1+D, g13 = 1, g23 = 1, g22 = 1+D, g21 = D", "[1+D, D, 1; D, 1+D, 1]"),
        ("octal (left): 0o64, 0o74", "[1+D+D^3, 1+D+D^2+D^3]"),
        ("0xb, 1", "[1+D+D^3, 1]"),
        ("impulse: 12 01 21 over GF(3)", "[1+2D^2, 2+D+D^2] over GF(3)"),
        ("h = [1+D+D^2, 1+D^2]", "[1+D^2, 1+D+D^2]"),
        ("[-2 D, 1] over GF(5)", "[3D, 1] over GF(5)"),
        ("K = 4, {05, 07}", "[D+D^3, D+D^2+D^3]"),
        ("RSC\nint polys[] = {013, 015};", "[1, (1+D+D^3)/(1+D^2+D^3)]"),
        ("c1[n] = u[n] + u[n-2]\nc2[n] = u[n] + u[n-1]\npuncture: 11;10", "[1+D^2, 1+D] puncture: 11;10"),
    ],
)
def test_a_text_means_the_plain_matrix(text, plain):
    assert read_code(text).code == parse_code(plain)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Matrix(R, 1, 2, [1, D, 1+D])", "needs 2 entries, not 3"),
        ("Parity matrix: [1+D, D]", "speaks of parity"),
        ("impulse: 110 011; 10 01", "has 2 symbols, but the first has 3"),
        ("g0 = 5, g1 = 7, with g2 inverted", "not clear which output"),
    ],
)
def test_clues_that_do_not_fit_are_refused(text, message):
    with pytest.raises(CodeError, match=message):
        read_code(text)


def test_the_chosen_octal_convention_holds_in_every_reading():
    lowest_first = parse_code("[1+D+D^3, 1+D^2+D^3]")
    reading = read_code("013, 015", Options(octal="lsb"))
    assert (reading.code, reading.octal) == (lowest_first, "lsb")
    assert [other.code for other in read_code("13/15", Options(octal="lsb")).others] == [lowest_first]
    assert read_code("H = [13, 15]", Options(octal="lsb")).octal == "lsb"


@pytest.mark.parametrize("text", ["171, 133", "ccsds"])
def test_an_empty_pattern_removes_the_texts(text):
    assert read_code(text + "\npuncture: 110;101", Options(puncture="")).code.puncture is None


def test_a_modulus_in_the_text_wins_and_a_chosen_one_fills_in():
    options = Options(field=8, modulus="a^3+a^2+1")
    assert read_code("[1, a^3] over GF(8)", options).code.generator == (((1,), (0b101,)),)
    assert read_code("[1, a^3]\nmodulus: a^3+a+1", options).code.generator == (((1,), (0b011,)),)


def test_inversions_add_up_and_reach_the_offers():
    assert read_code("-133, 171, 165\ninverted: 3").code.inverted == (0, 2)
    assert [other.code.inverted for other in read_code("0x79, -0x5b").others] == [(1,)]


def test_titles_are_reported_in_order_beside_equations():
    reading = read_code("Table 2\nc1[n] = u[n] + u[n-2]\nc2[n] = u[n] + u[n-1]\nFirst note\nSecond note")
    assert reading.skipped == ("Table 2", "First note", "Second note")
    assert reading.doubts == ("“Table 2” is skipped, though it may bear on the code.",)


def test_an_offer_does_not_hide_a_doubt():
    doubt, offer = read_code("Table 2\n171/133").warnings
    assert doubt.startswith("“Table 2” is skipped") and "a pair of generators" in offer


@pytest.mark.parametrize(
    "text",
    [
        "% punctured\n171, 133 puncture: 110;101",
        "rate 1/2, R = 1/2, (171, 133)",
        "(4, 3) code (171, 133) puncture: 110;101",
        "1, 7",
        "0xb, 0xd // 013",
    ],
)
def test_clues_that_agree_give_no_warning(text):
    assert read_code(text).warnings == ()


@pytest.mark.parametrize(
    ("text", "offered"),
    [("[1 0 1; 1 1 1]", "[1+D^2, 1+D+D^2]"), ("2 1 6 64 171 133", "171, 133")],
)
def test_the_other_likely_code_is_offered(text, offered):
    assert parse_code(offered) in [other.code for other in read_code(text).others]


def test_a_crc_may_have_the_highest_degree_and_no_more():
    assert read_crc("x^63+x+1").degree == 63
    with pytest.raises(CodeError, match="degree up to 63"):
        read_crc("x^64+x+1")


def test_a_stated_rate_rescues_the_only_valid_reading():
    assert read_code("rate 1/3, [1 0; 1 1; 0 1]").code == parse_code("[1, 1+D, D]")


def test_a_false_fact_brings_out_no_unlikely_reading():
    assert read_code("K = 9, 0xb, 0xd").others == ()


def test_a_column_of_numbers_keeps_its_minus_sign():
    assert read_code("171\n-133").code == parse_code("171, 133 inverted: 2")


def test_ten_numbered_outputs_are_in_order():
    assert read_code(", ".join(f"g{j} = 1+D^{j}" for j in range(1, 11))).doubts == ()
