"""Tests the sequential decoder against the Viterbi algorithm on small codes, and on WSPR against what was sent."""

import math

import numpy as np
import pytest

from trellisgui import CodeError, decode, encode, parse_code
from trellisgui.cli.main import main
from trellisgui.codes.frame import Frame
from trellisgui.codes.termination import SUBCODE, TAIL_BITING, termination_named
from trellisgui.computing.work import CancelledError, Work
from trellisgui.decoding.decoder import decode_frame, has_tie, is_decoded_sequentially
from trellisgui.decoding.received import received_costs
from trellisgui.decoding.sequential import decoder
from trellisgui.decoding.sequential.decoder import GaveUpError, decode_sequentially
from trellisgui.decoding.sequential.metric import evidence, fano_gains, scaled_costs

MESSAGE = tuple(np.random.default_rng(0).integers(0, 2, 50).tolist())


@pytest.fixture
def wspr(monkeypatch):
    """Return WSPR's code, and let the decoder give up early, so that the tests are quick."""
    monkeypatch.setattr(decoder, "SPARE_NODES", 2**15)
    return parse_code("wspr")


def prepared(code, word, termination="subcode", soft=False):
    frame = Frame(code, termination_named(termination)).for_received(len(word))
    return frame, received_costs(word, code.q, soft, Work()).costs


def through_noise(codeword, deviation, seed):
    return 1 - 2.0 * np.array(codeword) + np.random.default_rng(seed).normal(0, deviation, len(codeword))


@pytest.mark.parametrize("termination", ["subcode", "truncated"])
@pytest.mark.parametrize(
    "text",
    [
        "(171, -133)",
        "[1, (1+D+D^3+D^4)/(1+D^3+D^4)]",
        "[1+D, D, 1; D^2, 1, 1+D+D^2]",
        "[1, 0, (1+D^2)/(1+D+D^3), D; 0, 1, (1+D)/(1+D+D^2), 1]",
        "(171, 133) punctured [1 0; 1 1]",
        "[1, (1+2*D+D^3)/(1+D+2*D^2), 2+D] over GF(3)",
        "[1+D+2*D^2, 1+3*D+D^2] over GF(4)",
    ],
)
def test_a_word_with_few_errors_is_decoded_as_viterbi_decodes_it(text, termination):
    code = parse_code(text)
    random = np.random.default_rng(3)
    for _ in range(3):
        word = list(encode(code, random.integers(0, code.q, 120), termination))
        for place in (11, 70, 131):
            word[place] = (word[place] + 1) % code.q
        word[40] = word[101] = None
        frame, costs = prepared(code, word, termination)
        likeliest = decode_frame(frame, costs, Work())
        found = decode_sequentially(frame, costs, Work())
        assert tuple(found.inputs.ravel()[:120]) == likeliest.message
        assert tuple(found.codeword) == likeliest.codeword


@pytest.mark.parametrize("scale", [1e-200, 1, 127, 1e200])
def test_soft_values_decode_at_any_scale_where_their_signs_alone_fail(wspr, scale):
    values = through_noise(encode(wspr, MESSAGE), 0.2, 1)
    values[1::5] *= -0.05  # a fifth of the signs are wrong, but weak
    assert decode(wspr, scale * values, soft=True).message == MESSAGE
    with pytest.raises(GaveUpError):
        decode(wspr, values < 0)


def test_known_bits_and_a_sure_but_wrong_value_do_not_mislead_it(wspr):
    codeword = encode(wspr, MESSAGE)
    values = through_noise(codeword, 0.6, 2)
    values[50:] = np.where(codeword[50:], -math.inf, math.inf)
    values[20] = 500 if codeword[20] else -500
    assert decode(wspr, values, soft=True).message == MESSAGE


def test_the_metric_of_hard_bits_is_fanos_at_the_cutoff_rate(wspr):
    """At the rate 1/2, R₀ = 1 − log₂(1 + 2√(p(1 − p))) gives the crossover probability p."""
    p = (1 - math.sqrt(1 - (math.sqrt(2) - 1) ** 2)) / 2
    frame, costs = prepared(wspr, [0, 1] * 3000, "truncated")
    scaled = scaled_costs(frame, costs)
    right = math.log(2 * (1 - p))
    wrong = math.log(2 * p)
    expected = np.array([[right - math.log(2), wrong - math.log(2)], [wrong, right]])
    assert fano_gains(frame, scaled)[7] == pytest.approx(expected, abs=1e-4)
    # Chernoff's bound for a share d of errors has the exponent ln 2 − H(d) for each bit.
    codeword = np.array([0, 1] * 2700 + [1, 0] * 300)
    exponent = math.log(2) + 0.1 * math.log(0.1) + 0.9 * math.log(0.9)
    assert evidence(frame, scaled, codeword) == pytest.approx(6000 * exponent - 3000 * math.log(2), abs=3)


@pytest.mark.parametrize(
    ("length", "termination", "reason"),
    [(2000, "subcode", "after trying"), (162, "subcode", "gave up"), (24, "truncated", "little better")],
)
def test_noise_gives_no_message(wspr, length, termination, reason):
    for values in np.random.default_rng(4).normal(size=(4, length)):
        with pytest.raises(GaveUpError, match=reason):
            decode(wspr, values, termination, soft=True)


def test_a_short_word_without_errors_is_accepted(wspr):
    assert decode(wspr, encode(wspr, [1, 1, 0], "truncated"), "truncated").message == (1, 1, 0)


def test_a_long_word_gets_more_nodes_than_the_spare_ones(wspr):
    message = tuple(np.random.default_rng(5).integers(0, 2, 20_000).tolist())
    assert decode(wspr, through_noise(encode(wspr, message), 0.55, 6), soft=True).message == message


def test_the_path_must_pass_the_crc(wspr):
    word = list(encode(wspr, MESSAGE, crc="CRC-16/IBM-3740"))
    word[9] ^= 1
    assert decode(wspr, word, crc="CRC-16/IBM-3740").message == MESSAGE
    with pytest.raises(CodeError, match="fails the CRC"):
        decode(wspr, word, crc="0x11021")


@pytest.mark.parametrize(("erased", "is_tied"), [(0, False), (20, False), (90, True)])
def test_erasures_that_leave_the_message_open_are_a_tie(wspr, erased, is_tied):
    word = list(encode(wspr, MESSAGE))
    word[162 - erased :] = [None] * erased
    frame, costs = prepared(wspr, word)
    assert has_tie(frame, costs, decode_frame(frame, costs, Work()), Work()) == is_tied


def test_only_a_large_code_past_the_budget_is_decoded_sequentially():
    large = parse_code("[1+D+D^16, 1+D^2+D^5+D^16]")
    small = parse_code("[1+D+D^15, 1+D^2+D^5+D^15]")
    assert not is_decoded_sequentially(Frame(large, SUBCODE, steps=100), Work())
    assert is_decoded_sequentially(Frame(large, SUBCODE, steps=10**5), Work())
    assert is_decoded_sequentially(Frame(large, SUBCODE, steps=10**7), Work(budget=math.inf))
    assert not is_decoded_sequentially(Frame(large, TAIL_BITING, steps=10**5), Work())
    assert not is_decoded_sequentially(Frame(small, SUBCODE, steps=10**7), Work())


def test_cancelling_during_the_search_is_not_taken_for_giving_up(wspr, monkeypatch):
    work = Work()
    monkeypatch.setattr(decoder, "fano_gains", lambda *arguments: work.cancel() or fano_gains(*arguments))
    with pytest.raises(CancelledError):
        decode_frame(*prepared(wspr, encode(wspr, MESSAGE)), work)


def test_the_command_names_the_decoder_in_a_routine_note(wspr, capsys):
    assert not main(["decode", "wspr", "".join(map(str, encode(wspr, MESSAGE)))])
    printed, notes = capsys.readouterr()
    assert printed.strip() == "".join(map(str, MESSAGE))
    assert "sequential decoder" in notes and "warning" not in notes


@pytest.mark.slow
def test_most_wspr_words_decode_at_2_db_and_none_wrongly():
    code = parse_code("wspr")
    deviation = math.sqrt(162 / 100 / 10**0.2)
    messages = []
    for seed in range(100):
        try:
            messages.append(decode(code, through_noise(encode(code, MESSAGE), deviation, seed), soft=True).message)
        except GaveUpError:
            continue
    assert len(messages) >= 75 and set(messages) == {MESSAGE}
