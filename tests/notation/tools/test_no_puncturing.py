"""A script may name puncturing only to turn it off."""

import pytest

from trellisgui import CodeError, parse_code

RADIO = "enc = fec.cc_encoder_make(2048, 7, 2, [79, 109])\n"
MATLAB = "t = poly2trellis(7, [171 133]);\n"


@pytest.mark.parametrize(
    ("code", "rest"),
    [
        (RADIO, "fec.extended_encoder(enc, threading=None, puncpat=None)"),
        (RADIO, "puncpat = None\nfec.extended_encoder(enc, puncpat=puncpat)"),
        (RADIO, "self.puncpat = puncpat = None\nfec.extended_encoder(enc, puncpat=self.puncpat)"),
        (MATLAB, "puncpat = [];\ny = convenc(x, t, puncpat);"),
        (MATLAB, "e = comm.ConvolutionalEncoder(t, 'PuncturePatternSource', 'None');"),
    ],
)
def test_a_pattern_of_none_leaves_the_code_whole(code, rest):
    assert parse_code(code + rest) == parse_code(code)


@pytest.mark.parametrize(
    "rest",
    [
        "fec.extended_encoder(enc, puncpat=None)\ny = my_puncturer(x)",
        "fec.extended_encoder(enc, puncpat=None)\nfec.extended_decoder(dec, puncpat=chosen)",
        "puncpat = load()\nfec.extended_encoder(enc, puncpat=None)",
    ],
)
def test_any_other_sign_of_puncturing_is_still_refused(rest):
    with pytest.raises(CodeError, match="seems to puncture"):
        parse_code(RADIO + rest)
