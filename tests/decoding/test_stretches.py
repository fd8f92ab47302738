"""Tests the decoding of a stretch of a stream, which starts in an unknown state, against a list of all such words."""

import itertools

import numpy as np
import pytest

from trellisgui import CodeError, decode, encode, parse_code, posteriors
from trellisgui.codes.frame import Frame
from trellisgui.codes.termination import termination_named
from trellisgui.computing.work import Work
from trellisgui.decoding.bcjr_record import record_bcjr
from trellisgui.decoding.transmission import Transmission, run_decoder

BINARY = [
    "[1+D+D^3, 1+D+D^2+D^3] inverted: 2",
    "[1, (1+D^2)/(1+D+D^2)]",
    "[1+D, D, 1; D^2, 1, 1+D+D^2]",
    "(5, 7) punctured [1 1; 1 0]",
]
FREE_STARTS = ["projection", "reverse-truncated"]


def stretches(code, termination):
    """Return the messages and the words of all stretches, cut from codewords after a lead that fills the state."""
    lead = -(-code.memory // code.period) * code.period
    k = len(code.generator)
    steps = 4 // k
    messages = np.array(list(itertools.product(range(code.q), repeat=(lead + steps) * k)))
    whole = "truncated" if termination == "projection" else "subcode"
    words = np.array([encode(code, message, whole) for message in messages])
    return messages[:, lead * k :], words[:, lead // code.period * code.n :]


@pytest.mark.parametrize("termination", FREE_STARTS)
@pytest.mark.parametrize("text", BINARY)
def test_soft_decisions_and_posteriors_are_those_of_the_list(text, termination):
    code = parse_code(text)
    messages, words = stretches(code, termination)
    for values in np.random.default_rng(1).normal(0, 2, (4, words.shape[1])):
        metrics = words @ values
        decoded = decode(code, values, termination, soft=True)
        assert decoded.codeword == tuple(words[metrics.argmin()])
        assert decoded.message in {tuple(message) for message in messages[np.isclose(metrics, metrics.min())]}
        likelihoods = np.exp(-metrics)
        expected = np.log(likelihoods @ (1 - messages) / (likelihoods @ messages))
        assert posteriors(code, values, termination) == pytest.approx(expected, abs=1e-9)

    typed = Transmission(received=" ".join(f"{value:+.12f}" for value in values))
    run = run_decoder(Frame(code, termination_named(termination)), typed, 10, 3, False, Work())
    assert tuple(run.codeword) == decoded.codeword
    assert not run.history.metrics[0].any()
    record = record_bcjr(run, 0.1, Work())
    llrs = [record.llr(step, i) for step in range(run.frame.tail_from) for i in range(run.frame.inputs)]
    assert llrs == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("termination", FREE_STARTS)
def test_a_ternary_stretch_is_decoded_to_a_nearest_word(termination):
    code = parse_code("[1+D, 2+D] over GF(3)")
    messages, words = stretches(code, termination)
    pairs = set(zip(map(tuple, messages), map(tuple, words), strict=True))
    for received in np.random.default_rng(2).integers(0, 3, (8, words.shape[1])):
        decoded = decode(code, received, termination)
        assert (decoded.message, decoded.codeword) in pairs
        assert (received != decoded.codeword).sum() == (received != words).sum(axis=1).min()


@pytest.mark.parametrize(
    ("text", "length", "termination", "advice"),
    [
        ("(5, 7)", 21, "projection", "20 and 22. .* offset, within a step: .* otherwise the last 1 symbol."),
        ("(5, 7, 7)", 23, "projection", "otherwise the last 2 symbols"),
        ("(5, 7)", 21, "reverse-truncated", "offset, within a step: then leave out symbols at its start.$"),
        (BINARY[3], 22, "projection", "within a period of the puncturing"),
        ("(5, 7)", 21, "truncated", "20 and 22.$"),
        ("(5, 7)", 1, "projection", "shortest length that fits is 2.$"),
    ],
)
def test_spare_symbols_of_a_stretch_are_blamed_on_an_offset(text, length, termination, advice):
    with pytest.raises(CodeError, match=advice):
        decode(parse_code(text), [0] * length, termination)


def test_a_message_beside_a_stretch_is_not_compared():
    template = Frame(parse_code("(5, 7)"), termination_named("projection"))
    run = run_decoder(template, Transmission(message="011", received="010010"), 10, 3, False, Work())
    assert run.sent is None and run.message.tolist() == [0, 1, 1]
    assert "not compared" in run.notes[0]
