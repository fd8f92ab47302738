"""Texts and tables that lie just on either side of one of the reader's rules."""

import pickle

import pytest

from tests.notation.tools.test_other_tools import BY_ROWS, OTHER, octave_trellis
from trellisgui import CodeError, parse_code
from trellisgui.notation import recognition
from trellisgui.notation.codes.candidates import Candidate, Facts, choose_reading
from trellisgui.notation.codes.other_forms import from_names
from trellisgui.notation.library import library_code, search_library
from trellisgui.notation.measurements import table_finding
from trellisgui.notation.measurements.rate_tables import read_rate_table
from trellisgui.notation.measurements.rate_units import RatePlot
from trellisgui.notation.reader import read_code
from trellisgui.notation.reading import AmbiguousError, Options

PLOT = RatePlot("awgn", "block", lambda: (1, 10))


def curves_in(text):
    return read_rate_table(text, PLOT)[0]


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("G0 = 1 1 1\nG1 = 0 1 1\nG2 = 0 0 1", "[1+D+D^2, D+D^2, D^2]"),
        ("G0 = 1 1\nG1 = 0 1\nG2 = 1 1", "[1+D^2, 1+D+D^2]"),
        ("0b1011, 15", "[1+D+D^3, 1+D^2+D^3]"),
    ],
)
def test_a_text_means_the_plain_matrix(text, plain):
    assert read_code(text).code == parse_code(plain)


@pytest.mark.parametrize(
    ("name", "generators"),
    [
        ("r12_6", "073, 061"),
        ("r12_7", "0161, 0127"),
        ("r12_8", "0225, 0373"),
        ("r12_9", "0767, 0545"),
        ("r13_6", "053, 075, 047"),
        ("r13_7", "0137, 0153, 0121"),
        ("r13_8", "0333, 0257, 0351"),
        ("r13_9", "0417, 0627, 0675"),
    ],
)
def test_the_arrays_of_libcorrect_are_those_of_its_header(name, generators):
    call = f"correct_convolutional_create({name[2]}, {name[4]}, correct_conv_{name}_polynomial);"
    assert read_code(call).code == parse_code(generators, octal="lsb")


def test_the_first_unlikely_reading_that_fits_is_taken():
    candidates = [Candidate(read_code(text), text, is_likely=False) for text in ("5, 7", "13, 17")]
    assert choose_reading(candidates, Facts(), None).code == parse_code("5, 7")


def test_the_error_is_that_of_the_usual_reading():
    candidates = [Candidate(read_code(text), text) for text in ("5, 7", "5, 7, 7")]
    errors = []
    for offered in (candidates, candidates[:1], candidates[1:]):
        with pytest.raises(CodeError) as refusal:
            choose_reading(offered, Facts(), "11;10;11;10;11")
        errors.append(str(refusal.value))
    assert errors[0] == errors[1] != errors[2]


def test_a_definition_that_the_matrix_does_not_use_is_not_dropped():
    assert from_names("[1, g1] where g1 = 1+D") is not None
    assert from_names("[1, g1] where g1 = 1+D, g2 = 1+D^2") is None


def test_a_row_of_a_table_is_offered_with_a_pattern_that_suits_only_its_generators():
    with pytest.raises(AmbiguousError) as refusal:
        read_code("7 171 133 10", Options(puncture="11;10"))
    assert parse_code("171, 133", puncture="11;10") in map(parse_code, refusal.value.readings.values())


def test_a_library_code_overrules_its_group_and_is_found_by_its_source():
    assert library_code("cassini").sections == 32
    assert "gsm" in [entry.name for entry in search_library("05.03 annex")]


def test_an_ambiguity_keeps_its_cause_between_processes():
    error = AmbiguousError({"taps": "taps: 101"}, "A cause.")
    assert str(pickle.loads(pickle.dumps(error))) == str(error)


@pytest.mark.parametrize(
    ("text", "order"), [("[1+D, D, 1, 0; 1, 1, 0, 1]", (3, 0, 1, 2)), ("[0, 1+D, D, 1; D, 1, 1, 0]", None)]
)
def test_four_outputs_are_matched_in_any_order_but_every_row_must_fit(text, order):
    known = parse_code("[D, 1, 0, 1+D; 1, 0, 1, 1]")
    found = recognition._order_between(parse_code(text), known)
    assert found == order


def test_an_inversion_moves_with_its_output():
    code, known = parse_code("7, 5 inverted: 1"), parse_code("5, 7 inverted: 2")
    assert recognition._relation(code, known).differently_inverted == ()


@pytest.mark.parametrize(("titles", "names"), [("ABC", "A, B, C"), ("ABCD", "A, B, C and others")])
def test_others_are_mentioned_only_if_there_are_any(titles, names):
    code = parse_code("5, 7")
    assert recognition._sentence(list(titles), recognition._relation(code, code)) == f"Exactly the code of {names}."


def test_a_single_row_after_a_gap_begins_no_new_curve():
    assert len(curves_in("EbN0,FER\n1,0.1\n3,0.001\n\n2,0.01")) == 1


def test_a_table_may_have_the_most_lines_and_no_more(monkeypatch):
    monkeypatch.setattr(table_finding, "MAX_ROWS", 3)
    text = "EbN0,FER\n1,0.1\n2,0.01"
    assert len(curves_in(text)[0].points) == 2
    with pytest.raises(CodeError, match="has 4 lines"):
        curves_in(text + "\n3,0.001")


@pytest.mark.parametrize(
    ("text", "points"),
    [
        ("0.3,0.2,0.1\n0.4,0.25,0.15", ((0.3, 0.2), (0.4, 0.25))),
        ("0.1,0.2,0.3,0.4\n0.4,0.25,0.15,0.1", ((0.1, 0.4), (0.2, 0.25), (0.3, 0.15), (0.4, 0.1))),
    ],
)
def test_a_first_row_of_fractions_is_a_sweep_only_if_it_is_wider_than_usual(text, points):
    assert curves_in(text)[0].points == points


def test_of_two_equally_good_lines_the_nearer_holds_the_titles():
    assert [curve.errors for curve in curves_in("EbN0 BER\nEbN0 FER\n1 0.1\n2 0.01")] == ["block"]


def test_an_array_of_octave_trellises_is_not_read_as_its_last():
    fields = octave_trellis("t", OTHER).partition("# length: 5\n")[2]
    with pytest.raises(CodeError, match="the trellises"):
        parse_code(octave_trellis("t", BY_ROWS) + fields)


def test_a_pattern_may_suit_all_the_numbers_of_a_row_that_could_be_a_tables():
    assert read_code("7 171 133 10", Options(puncture="110;111;101;011")).code.n == 9


def test_repeated_terms_cancel_in_the_quick_reading_of_long_texts(monkeypatch):
    monkeypatch.setattr("trellisgui.notation.codes.tokens.LONG_TEXT", 0)
    assert parse_code("[1+D+D+D^2+D^3, 1+D]", field=4).generator == (((1, 0, 1, 1), (1, 1)),)


def test_round_brackets_after_a_number_are_no_matrix_with_a_factor():
    with pytest.raises(AmbiguousError) as refusal:
        read_code("2 (5 7)")
    assert list(map(parse_code, refusal.value.readings.values())) == [parse_code("5, 7")]
    with pytest.raises(CodeError, match="A list stands where one entry should"):
        read_code("D (1, 1+D)")


def test_a_tool_is_noticed_in_a_comment_after_a_long_text():
    assert read_code("23," + " " * 6000 + "35 # commpy").warnings == read_code("23, 35 # commpy").warnings != ()


def test_none_is_no_second_pattern():
    script = "c = FECConv(('101', '111'))\nc.puncture(x, ('10', '11'))\nc.depuncture(y, puncture_pattern=None)"
    assert read_code(script).code == parse_code("5, 7", puncture="10;11")
