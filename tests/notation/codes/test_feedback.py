"""Lists of polynomials of which the text says that one is the feedback."""

import pytest

from trellisgui import CodeError, parse_code
from trellisgui.notation.reader import read_code


@pytest.mark.parametrize(
    ("text", "fractions"),
    [
        ("feedback = 2+D, forward = 1+D^2 over GF(3)", "[1, (1+D^2)/(2+D)] over GF(3)"),
        ("forward = 1+D^2, feedback = 3+D over GF(7)", "[1, (1+D^2)/(3+D)] over GF(7)"),
        ("feedback = a+D, forward = 1+D^2 over GF(4)", "[1, (1+D^2)/(a+D)] over GF(4)"),
        ("RSC [2+D, 1+D^2] over GF(3)", "[1, (1+D^2)/(2+D)] over GF(3)"),
        ("RSC [1+D^2, 2+D], feedback last over GF(3)", "[1, (1+D^2)/(2+D)] over GF(3)"),
    ],
)
def test_any_nonzero_constant_term_will_do(text, fractions):
    assert read_code(text).code == parse_code(fractions)


@pytest.mark.parametrize(
    ("place", "fractions"),
    [("first", "1, 15/13, 17/13"), ("second", "1, 13/15, 17/15"), ("last", "1, 13/17, 15/17")],
)
def test_a_stated_place_is_the_only_one_tried(place, fractions):
    reading = read_code(f"RSC (13, 15, 17), feedback {place}")
    assert (reading.code, reading.warnings) == (parse_code(fractions), ())


def test_two_stated_places_settle_nothing():
    reading = read_code("RSC (13, 15), feedback first, feedback last")
    assert [other.code for other in reading.others] == [parse_code("1, 13/15")]


@pytest.mark.parametrize("text", ["feedback = D, forward = 1+D over GF(3)", "feedback = 13, fb = 15, forward = 17"])
def test_one_causal_feedback_is_needed(text):
    with pytest.raises(CodeError, match="Give one feedback polynomial, with a constant term"):
        read_code(text)


def test_a_matrix_of_several_rows_is_not_made_recursive():
    reading = read_code("recursive [1+D, D, 1; D, 1, 1+D]")
    assert reading.code == parse_code("[1+D, D, 1; D, 1, 1+D]")
    assert reading.doubts == ("The text speaks of a recursive encoder, but the one that was read has no feedback.",)
