"""Defaults, signs, frames and patterns in the scripts for other tools."""

import pytest

from trellisgui import CodeError, parse_code
from trellisgui.notation.reader import read_code
from trellisgui.notation.reading import Options
from trellisgui.notation.writers import WRITERS


def cc_encoder(size, mode):
    return f"fec.cc_encoder_make({size}, 7, 2, [79, 109], 0, fec.{mode})\n"


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("-C CONV", "171, 133"),
        ('-C CONV --enc-poly "{013,05}"', "[1+D^2+D^3, D+D^3]"),
        ("int polys[2] = {V29POLYA, V29POLYB};", "753, 561"),
        ("g = -109\nfec.cc_encoder_make(100, 7, 2, [79, -g])", "171, 133"),
        ("t = poly2trellis(3, [5,\n7])", "5, 7"),
        ("poly2trellis(64, [1 3])", "[D^63, D^62+D^63]"),
        ("numOutputSymbols = 8\nnextStates = [0 1; 0 1]\noutputs = [0 3; 1 2]", "[0, 1, 1+D]"),
    ],
)
def test_a_script_means_the_plain_matrix(text, plain):
    assert read_code(text).code == parse_code(plain)


@pytest.mark.parametrize("rate", [2, 4])
def test_the_rate_must_count_the_polynomials(rate):
    with pytest.raises(CodeError, match=f"The rate is 1/{rate}, but there are 3"):
        read_code(f"fec.cc_encoder_make(100, 7, {rate}, [79, 109, 87])")


@pytest.mark.parametrize(
    ("text", "termination", "frame_size"),
    [
        (cc_encoder(80, "CC_TRUNCATED"), "truncated", 80),
        (cc_encoder(80, "CC_TAILBITING") + cc_encoder(90, "CC_TAILBITING"), "tail-biting", None),
        (cc_encoder(80, "CC_TAILBITING") + cc_encoder(80, "CC_TERMINATED"), None, None),
        ("ConvolutionalCode(224, [(G0, 1), (G1, 1)])\nConvolutionalCode(14, [(G0, 1), (G1, 1)])", None, None),
    ],
)
def test_a_block_is_taken_only_as_far_as_the_script_is_unanimous(text, termination, frame_size):
    reading = read_code(text)
    assert (reading.termination, reading.frame_size) == (termination, frame_size)


@pytest.mark.parametrize(
    "text", ["g = 5\ng = 6\npoly2trellis(3, [g 7])", "int g = 05;\nint g = 06;\nint p[] = {g, 07};"]
)
def test_a_generator_that_is_set_twice_is_doubted(text):
    assert any(doubt.startswith("“g” is set more than once") for doubt in read_code(text).doubts)


def test_a_chosen_pattern_stands_in_for_one_that_the_script_computes():
    reading = read_code("t = poly2trellis(3, [5 7]);\nc = convenc(u, t, choose(rate));", Options(puncture="11;10"))
    assert reading.code.puncture == ((1, 1), (1, 0))


def test_aff3ct_gets_both_numbers_at_one_length():
    assert '"{013,014}"' in WRITERS["aff3ct"].write(parse_code("[1, (1+D)/(1+D^2+D^3)]"))


def test_libosmocore_takes_eight_outputs_and_no_more():
    write = WRITERS["libosmocore"].write
    assert write(parse_code("[" + "1+D, " * 7 + "1]")).endswith("G7 = poly(0)")
    with pytest.raises(CodeError, match="at most 8 outputs"):
        write(parse_code("[" + "1+D, " * 8 + "1]"))
