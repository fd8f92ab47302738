"""What is given beside a code: its field, its pattern and its inverted outputs."""

import pickle

import pytest

from trellisgui import CodeError
from trellisgui.notation.reader import read_code
from trellisgui.notation.reading import AmbiguousError, Options


@pytest.mark.parametrize("text", ["171, 133", "ccsds", "poly2trellis(7, [171 133])"])
def test_a_chosen_pattern_replaces_the_texts(text):
    text += "\npuncture: 110;101"
    assert read_code(text).code.puncture == ((1, 1, 0), (1, 0, 1))
    assert read_code(text, Options(puncture="10;11")).code.puncture == ((1, 0), (1, 1))


def test_other_readings_get_the_pattern_too():
    (other,) = read_code('--enc-poly "{013,015}"', Options(puncture="11;10")).others
    assert other.code.puncture == ((1, 1), (1, 0))


def test_other_readings_get_the_inverted_outputs_too_if_they_have_them():
    assert [other.code.inverted for other in read_code("23, 35 # commpy\ninverted: 2").others] == [(1,), (1,)]
    rows = "1 1 0 1\n1 0 1 1\n"  # four outputs, or else the taps of two
    assert [other.code.inverted for other in read_code(f"{rows}inverted: 2").others] == [(1,)]
    assert read_code(f"{rows}inverted: 3").others == ()


def test_the_choices_for_an_ambiguous_text_keep_its_inverted_outputs():
    with pytest.raises(AmbiguousError) as caught:
        read_code("1101 1011\ninverted: 2")
    assert {read_code(text).code.inverted for text in caught.value.readings.values()} == {(1,)}


def test_inverted_outputs_are_counted_from_one():
    assert read_code("5, 7, 7 inverted: 3, 1").code.inverted == (0, 2)
    with pytest.raises(CodeError, match="counted from 1"):
        read_code("5, 7 inverted: 0")


def test_a_library_code_with_another_inverted_output_is_no_longer_that_entry():
    assert read_code("lte").entry.name == "lte"
    assert read_code("lte inverted: 1").entry is None


@pytest.mark.parametrize(("field", "order"), [("GF(8)", 8), ("GF(2^3)", 8), ("GF(3²)", 9), (r"\mathbb{F}_{5}", 5)])
def test_a_stated_field(field, order):
    assert read_code(f"[1, 1+D] over {field}").code.field.order == order


def test_a_stated_field_overrides_the_chosen_one_only_where_that_is_allowed():
    assert read_code("[1, 1+D] over GF(5)", Options(field=3, text_may_change_field=True)).code.field.order == 5
    with pytest.raises(CodeError, match=r"over GF\(5\), not GF\(3\)"):
        read_code("[1, 1+D] over GF(5)", Options(field=3))


@pytest.mark.parametrize(
    ("text", "subjects"),
    [
        ("5, 7 # G2 is inverted", ["an inverted output"]),
        ("5, 7 # punctured later", ["puncturing"]),
        ("5, -7 # G2 is inverted", []),
        ("5, 7 # not punctured", []),
    ],
)
def test_a_comment_is_doubted_only_if_the_code_lacks_what_it_says(text, subjects):
    doubts = tuple(f"A comment speaks of {subject}, and comments are not read." for subject in subjects)
    assert read_code(text).doubts == doubts


def test_an_ambiguous_text_keeps_its_readings_between_processes():
    with pytest.raises(AmbiguousError) as raised:
        read_code("101, 111")
    assert pickle.loads(pickle.dumps(raised.value)).readings == {
        "taps with D⁰ first": "taps: 101, 111",
        "taps with D⁰ last": "0b101, 0b111",
        "octal": "octal: 101, 111",
        "an impulse response": "impulse: 101, 111",
        "the rows of a block code's generator": "matrix: 101; 111",
    }
