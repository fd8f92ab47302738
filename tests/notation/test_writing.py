import json
import re

import komm
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from tests import oracle
from tests.oracle import codes
from trellisgui import CodeError, parse_code
from trellisgui.notation.numerals import NASA_IN_OCTAL, OCTALS
from trellisgui.notation.reader import read_code
from trellisgui.notation.writers import WRITERS, left_to_the_user, write_komm, write_octal, write_poly2trellis

binary = codes(fields=[2], recursive=True, punctured=True) | codes(fields=[2], punctured=True)
any_code = codes(recursive=True, punctured=True) | codes(punctured=True, dual=False)


def assert_same_encoder(left, right):
    inputs = np.random.default_rng(5).integers(left.field.order, size=(20, left.k)).tolist()
    assert left.field == right.field
    assert np.array_equal(oracle.encode(left, inputs), oracle.encode(right, inputs))


@pytest.mark.parametrize("tool", ["polynomials", "latex", "matlab", "komm", "commpy", "fsm"])
@settings(max_examples=25)
@given(data=st.data())
def test_a_copy_reads_back_as_the_same_encoder(tool, data):
    code = data.draw(binary if tool in ("matlab", "komm", "commpy") else any_code)
    back = read_code(WRITERS[tool].write(code)).code
    assert_same_encoder(back, code)
    assert tool == "fsm" or back == code


@pytest.mark.parametrize("tool", WRITERS)
def test_each_tool_takes_the_standards_that_it_can_and_names_what_it_leaves(tool):
    written = 0
    for name in ("lte", "lte-turbo", "802.11-3/4", "nasa-dsn", "best-2/3-m3", "gf3"):
        code = parse_code(name)
        try:
            text = WRITERS[tool].write(code)
        except CodeError:
            continue
        written += 1
        reading = read_code(text)
        assert_same_encoder(reading.code, code)
        assert not reading.warnings and reading.code.inverted == code.inverted
        assert bool(left_to_the_user(text)) == ("! " in text and tool != "latex")
    assert written


@pytest.mark.parametrize(("pattern", "places"), [("10;11", (1, 2)), ("11;01", (2,)), ("11;00", ())])
def test_a_punctured_machine_inverts_the_symbols_of_the_inverted_output(pattern, places):
    """The three periods send X1 Y1 Y2, X1 X2 Y2 and X1 X2, and Y is inverted."""
    text = WRITERS["fsm"].write(parse_code("5, -7", puncture=pattern))
    assert parse_code(text).inverted == places
    assert bool(left_to_the_user(text)) == bool(places)


@pytest.mark.parametrize("tool", ["polynomials", "latex", "fsm"])
def test_a_chosen_modulus_travels_with_the_copy(tool):
    assert_same_encoder(parse_code(WRITERS[tool].write(parse_code("gf8"))), parse_code("gf8"))


@given(codes(fields=[2], recursive=True) | codes(fields=[2]), st.sampled_from(OCTALS))
def test_octal_reads_back(code, octal):
    assume(all(any(taps[:1] == (1,) for taps in row) for row in code.generator))
    assert_same_encoder(parse_code(f"octal: {write_octal(code, octal)}", octal=octal), code)


def test_a_row_of_ones_keeps_its_feedback_in_octal():
    assert write_octal(parse_code("[0, (1+D)/(1+D)]"), "left") == "0, 6/6"


def test_the_examples_that_label_the_conventions():
    assert {octal: write_octal(parse_code("ccsds"), octal) for octal in OCTALS} == NASA_IN_OCTAL
    assert write_poly2trellis(parse_code("lte-turbo")) == "poly2trellis(4, [13 15], 13)"


@settings(max_examples=20)
@given(binary)
def test_komm_encodes_its_copy_as_we_do(code):
    """The copy's numbers are handed to komm as data."""
    assume(min(code.row_degrees))
    lists = [
        json.loads(re.sub(r"0o\d+", lambda m: str(int(m[0], 8)), text))
        for text in re.findall(r"\[\[.*?\]\]|\[.*?\]", write_komm(code))
    ]
    pattern = lists.pop() if code.puncture else None
    theirs = komm.TerminatedConvolutionalCode(
        komm.ConvolutionalCode(*lists), 6 * code.period, "direct-truncation", pattern
    )
    bits = np.random.default_rng(2).integers(2, size=(6, code.k))
    assert theirs.encode(bits.ravel()).tolist() == np.ravel(oracle.encode(code, bits.tolist())).tolist()
