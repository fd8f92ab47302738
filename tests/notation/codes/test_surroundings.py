"""What stands around a matrix: comments, settings, facts, titles, labels and the words of a sentence."""

from fractions import Fraction

import pytest

from trellisgui import CodeError, parse_code
from trellisgui.notation.codes import wording
from trellisgui.notation.codes.labels import take_labels
from trellisgui.notation.codes.source import Source
from trellisgui.notation.codes.stated_facts import take_facts
from trellisgui.notation.codes.titles import take_titles
from trellisgui.notation.reader import read_code


def left_of(source):
    return " ".join(source.text.split())


def test_comments_are_blanked_in_place():
    comments = ["% 1", "# 1", "// 1", "/* 1\n2 */", '"""1\n2"""', "%{\n1\n%}", "sep=;", "```python", "`"]
    for comment in comments:
        source = Source(f"5.00\n{comment}\n[7].")
        assert (left_of(source), source.text.index("[")) == ("5 [7]", len(comment) + 6)


def test_a_spreadsheets_error_is_no_comment():
    for error in ["#N/A", "#DIV/0!", "#REF!", "#VALUE!", "#NUM!", "#NULL!", "#WERT!", "#BEZUG!", "#NAME?", "#NV"]:
        with pytest.raises(CodeError) as raised:
            Source(f"5\n7, {error}")
        assert str(raised.value) == f"Line 2, column 4: The cell holds the error {error}. Give it a value."


@pytest.mark.parametrize(
    ("name", "value", "texts"),
    [
        ("field", "4", ["over GF(4)", "field: 4", "Field = GF(4)", r"\mathbb{F}_4", "#! over GF(4)"]),
        ("modulus", "a^2+1", ["modulus: a^2+1", "%! modulus = a^2+1"]),
        ("puncture", "11;10", ["puncturing vector = '11;10'", "punctured using the pattern 11;10"]),
        ("inverted", "1,3, 2", ["inverted output: 1\n//! inverted outputs: 3, 2"]),
        ("octal", "left", ["octal (left):", "Octal (LEFT): (in octal)"]),
        ("digits", "impulse", ["impulse:", "Impulse response:"]),
        ("digits", "matrix", ["matrix:"]),
    ],
)
def test_each_form_of_a_setting(name, value, texts):
    for text in texts:
        source = Source(text)
        source.take_settings(name)
        assert (source.settings[name], left_of(source)) == (value, ""), text


def test_each_mark_of_octal():
    marks = [" in octal", " octal form", " octal notation", " oct", " (oct)", " (octal)", "_8", "_{8}", "₈", "_oct"]
    for mark in [*marks, "_o", r"_{\text{oct}}", "8", " 8"]:
        for numbers in ("(5, 7)", "[5, 7]"):
            source = Source(numbers + mark)
            source.take_settings("octal")
            assert (source.settings["octal"], left_of(source)) == ("", numbers), mark


def test_two_values_of_a_setting_are_refused():
    with pytest.raises(CodeError, match="sets “field” in two different ways"):
        parse_code("[1, 1+D] over GF(3) over GF(5)")


def test_a_long_text_keeps_its_code_but_names_no_false_place():
    prose = "some words of prose\n" * 1500
    assert read_code(f"{prose}[1+D, D]").code == parse_code("[1+D, D]")
    with pytest.raises(CodeError, match=r"^A term is missing"):
        read_code(f"{prose}[1+D, D+]")


NAMES = {
    "length": ["K=", "K", "constraint length of ", "Constraint_len: ", "constraint length, L = "],
    "memory": ["m=", "mem=", "memory ", "memory order is ", "memory_length=", "memory size: ", "memory, M = "],
    "either": ["L=", "v=", "ν=", r"\nu=", "M=", "len=", "length=", "order=", "CL="],
    "small k": ["k="],
    "outputs": ["n="],
    "distance": ["d=", "dfree=", "d_{min}=", "d_f=", r"d_{\text{free}}=", "free distance of "],
    "states": ["states=", "numStates: ", "num_states="],
    "other": ["N="],
}


@pytest.mark.parametrize("kind", NAMES)
def test_each_name_of_a_stated_number(kind):
    for name in NAMES[kind]:
        source = Source(f"{name}12, 5 7")
        assert (take_facts(source).numbers, left_of(source)) == ([(kind, 12)], "5 7"), name


def test_each_form_of_a_rate():
    for text in ["rate-2/3", "code rate R = 2/3", "coding_rate: 2/3", "Rc = 2/3", "2/3 rate", "2/3 convolutional"]:
        assert take_facts(Source(text)).rate == Fraction(2, 3), text
    source = Source("R1/3, rate 3/4")
    assert take_facts(source).rate == Fraction(1, 3)
    assert source.doubts == ["The text gives several rates, and the first, 1/3, is taken."]


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("(5, 4, 2) code", [("outputs", 5), ("inputs", 4), ("either", 2)]),
        ("(3, 2) G =", [("outputs", 3), ("inputs", 2)]),
        *((text, []) for text in ("(7, 5) code", "(3, 3) code", "(3, 0) code", "(3, 1, 2)", "m = 1 + D")),
    ],
)
def test_numbers_in_brackets_are_facts_only_if_they_can_be_n_and_k(text, numbers):
    assert take_facts(Source(text)).numbers == numbers


def test_the_constraint_length_that_facts_imply():
    lengths = {"K=5 m=2": 5, "m=0": 1, "m=4": 5, "k=3 R=1/2": 3, "k=2 R=1/2": None, "k=3 R=3/4": None, "k=7": None}
    assert {text: take_facts(Source(text)).length for text in lengths} == lengths


def test_a_denied_feedback_is_none():
    for text in ["non-recursive", "nonrecursive", "non recursive", "not recursive", "no feedback", "without feedback"]:
        assert not take_facts(Source(text)).is_recursive, text
    assert take_facts(Source("RSC")).conflicts(parse_code("5, 7")) == [
        "The text speaks of a recursive encoder, but the one that was read has no feedback."
    ]


@pytest.mark.parametrize(
    ("code", "accepted"),
    [
        # The registers have 4 and 2 delays.
        ("[1+D^4, D, 1; 1, 1+D^2, D]", {"K": {4, 5, 6, 7, 8}, "m": {4, 6}, "k": {2, 5}, "n": {3}}),
        # One step has 1 input and 2 outputs, and a period has 3 and 4.
        ("133, 171 puncture: 110;101", {"K": {7}, "m": {6}, "L": {6, 7}, "k": {1, 3, 7}, "n": {2, 4}}),
    ],
)
def test_every_value_that_some_author_would_state_is_accepted(code, accepted):
    code = parse_code(code)
    for name, values in accepted.items():
        assert {value for value in range(10) if not take_facts(Source(f"{name}={value}")).conflicts(code)} == values


def titles_of(text):
    source = Source(text)
    take_titles(source)
    return source


def test_titles_are_skipped_in_their_order():
    source = titles_of("My code\n---\nK, g1, g2\n5 7\n(from a book)x\nThe end")
    assert source.skipped[:3] + source.skipped[-1:] == ["My code", "---", "K, g1, g2", "The end"]
    assert source.doubts == []


def test_a_row_with_a_slip_is_no_title():
    for row in ["oops 1+D", "oops D^2", "[oops", "5, oops", "oops D2", "oops;13;oops", "5 7 oops", "G =", "alpha aD"]:
        assert titles_of(f"{row}\n5 7").skipped == [], row


def test_a_title_that_may_matter_is_doubted():
    words = ["3", "f(u)", "punctured", "inverted", "reversed", "swapped", "systematic", "parity-check", "LSB", "MSB"]
    for word in [*words, "decimal", "hex"]:
        assert titles_of(f"Note {word}\n5 7").doubts == [f"“Note {word}” is skipped, though it may bear on the code."]


@pytest.mark.parametrize(
    ("text", "name", "digits"),
    [
        (r"\mathbf{H}(D) &=", "H", ""),
        ("g_{1,2}(x) :=", "g", "12"),
        ("g₂₀(z^-1) =", "g", "20"),
        ("g (1)(Z⁻¹):", "g", "1"),
        ("cfg.gen_poly[3] =", "cfg.gen_poly", "3"),
        ("V27POLYA =", "V27POLYA", ""),
    ],
)
def test_the_name_and_index_of_a_label(text, name, digits):
    assert take_labels(Source(f"{text} 5")) == [(name, digits, (0, len(text)))]


def test_a_single_number_stays_only_under_a_generators_name():
    def names(text):
        return [label.name for label in take_labels(Source(text))]

    for name in [
        *"ghvcypqxf",
        "gA",
        *["gen", "poly", "mask", "tap", "feed", "forward", "parity", "out", "coef", "conn", "fb", "ff"],
    ]:
        assert names(f"depth = 35, {name} = 5") == [name]
    assert names("A = 5, B = 7") == ["A", "B"]
    assert names("p = 3, g3 = 5, gfb = 7, G = [5 7]") == ["g", "gfb", "G"]


def test_a_number_in_two_bases_is_kept_once():
    for text in ["0x79 (171)", "1111001b = 171o", "171₈ = 1111001₂", "171 (binary 1111001)", "171 oct (0b1111001)"]:
        source = Source(text)
        assert (wording.take_second_bases(source), left_of(source), source.doubts) == (True, "171", []), text
    source = Source("171o (1011011)")
    assert wording.take_second_bases(source)
    assert source.doubts == ["“1011011” and octal 171 differ; the octal is taken."]
    assert not wording.take_second_bases(Source("171 (1011011)"))


def test_markup_is_blanked():
    types = "static const constexpr unsigned signed final let var extern short long char int auto uint8_t ivec bvec"
    others = [r"\tag{3}", r"\nonumber", r"\notag", r"\begin{displaymath}", r"\end{equation*}", ">>>", "import numpy\n"]
    for markup in [*types.split(), "parameter", "localparam", "constant", "std::vector<int>", "mask_t", *others]:
        source = Source(f"{markup} g")
        assert (wording.take_markup(source), left_of(source)) == (None, "g"), markup


def test_filler_words_are_blanked():
    words = "a an and the with has having given by are is of its whose consider binary convolutional encoder code"
    more = "generators non-recursive systematic RSC feedback last polynomials sequences vectors connection matrix"
    source = Source(f"{words} {more} 5, 7.")
    wording.take_filler_words(source)
    assert left_of(source) == "5, 7"


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        *((f"13 {word} 17", "13, 17") for word in ("and", "und", "et", r"\text{ and }")),
        ("13, 15, and 17", "13, 15, 17"),
        ("Matrix(R, 2, 3, [1, D, 0, 0, 1, D])", "[1, D, 0; 0, 1, D]"),
        ("g21 = 0, g11 = 1, g12 = D, g22 = 1, g23 = D, g13 = 0", "[1, D, 0; 0, 1, D]"),
        ("g1 = 1 0 1 1, g2 = 1 1 1 1", "13, 17"),
        ("G = [13 17]\nP = [1 1; 1 0]", "13, 17 puncture: 11;10"),
        ("[1+D 10, D 2]", "[1+D^10, D^2]"),
        ("13 (complemented), 15, 17 negated", "13, 15, 17 inverted: 1, 3"),
        ("g1 = 1 0 1 1\ng2 = 1 1 0 1 (inverted)\ng3 = 1 1 1 1", "13, 15, 17 inverted: 2"),
        ("13, 15, 17, neither output is inverted", "13, 15, 17"),
        ("13, 15, 17 with the first output inverted", "13, 15, 17 inverted: 1"),
        ("13, 15, 17, second branch is inverted", "13, 15, 17 inverted: 2"),
        ("13, 15, 17, 11, third symbol inverted", "13, 15, 17, 11 inverted: 3"),
        ("13, 15, 17, last path inverted", "13, 15, 17 inverted: 3"),
        ("g0 = 13, g1 = 15, g2 = 17, with g_1 inverted", "13, 15, 17 inverted: 2"),
        ("[1, -D]", "[1, D]"),
        ("matrix: [1, -1]", "[1, 1]"),
        ("[-3 1 3; 1 2 2] over GF(5)", "[2 1 3; 1 2 2] over GF(5)"),
        ("g1 = 15, g2 = 17, fb = 13", "[1, 15/13, 17/13]"),
    ],
)
def test_wording_that_bears_on_the_code(text, meant):
    reading = read_code(text)
    assert (reading.code, reading.doubts) == (parse_code(meant), ())


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Matrix(R, 2, 3, [1, D, 0, 1])", "A 2×3 matrix needs 6 entries, not 4"),
        ("13, 17 with g0 inverted", "not clear which output “g0” is"),
        ("feedback = 3, forward = 7", "with a constant term"),
        ("G = [5 7]\nH = [7 5]", "both a generator and a parity-check matrix"),
        ("qwrtp", "is neither a generator nor a name in the library. Try"),
    ],
)
def test_wording_that_cannot_be_followed(text, cause):
    with pytest.raises(CodeError, match=cause):
        read_code(text)
