"""The decoding views are told the truth over larger fields, at the ends of a word, and about pasted words."""

import numpy as np
import pytest

from trellisgui import parse_code
from trellisgui.codes.crc import Crc
from trellisgui.codes.frame import Frame
from trellisgui.codes.termination import termination_named
from trellisgui.computing.work import Work
from trellisgui.decoding.transmission import Transmission, encode_text, run_decoder
from trellisgui.decoding.viterbi_record import Comparison


def run(transmission, text="(5, 7)", termination="subcode", percent=0):
    frame = Frame(parse_code(text), termination_named(termination))
    return run_decoder(frame, transmission, percent, 0, False, Work())


def test_errors_and_changes_use_the_whole_field():
    code = "[1+D, 1+aD] over GF(4)"
    assert set(run(Transmission("0" * 50, noise="errors"), code, percent=50).received) == {0, 1, 2, 3}
    assert run(Transmission("1", changes=((0, 1), (1, 3))), code).received == [0, 2, 1, 2]  # from 1 1 1 a


@pytest.mark.parametrize(
    ("text", "message"), [("[1+D^2, 1+D+2D^2] over GF(3)", "01212"), ("[1+D, D, 1; D, 1, 2] over GF(3)", "01211222")]
)
def test_without_noise_the_sent_states_are_the_decoded_ones(text, message):
    result = run(Transmission(message), text, "tail-biting")
    assert result.sent_states == result.history.states


def test_an_event_may_be_cut_off_by_either_end_of_the_word():
    """A single 1 in the last step sends 11, and with tail-biting its 01 11 wraps round to the start."""
    assert run(Transmission("00000", "00 00 00 00 11"), termination="truncated").events() == [(4, 5, 2)]
    assert run(Transmission("00000", "01 11 00 00 11"), termination="tail-biting").events() == [(0, 2, 3), (4, 5, 2)]


def test_an_event_begins_when_one_of_several_inputs_differs():
    assert run(Transmission("00", "102"), "[1, 0, 2; 0, 1, 1+D] over GF(3)", "truncated").events() == [(0, 1, 2)]


def test_the_example_and_its_crc_fill_whole_steps():
    code = parse_code("[1+D, 0, 0, 1; 0, 1, 0, 1; 0, 0, 1, 1]")
    frame, _ = encode_text(Frame(code, termination_named("subcode"), Crc(0b10011)), "", Work())
    assert frame.message_length == 17  # five steps of three bits, and two more that complete the four check bits


@pytest.mark.parametrize(("received", "is_padded"), [("0xD1C", True), ("0xD1D", False), ("110100011100", False)])
def test_only_zeros_at_the_end_of_a_hexadecimal_word_are_padding(received, is_padded):
    result = run(Transmission("101", received))  # the codeword is 11 01 00 01 11
    assert (len(result.received), result.sent is not None) == ((10, True) if is_padded else (12, False))


def test_a_doubt_about_the_message_is_passed_on():
    assert any("dots" in doubt for doubt in run(Transmission("101...")).doubts)


def test_blanks_are_no_received_word():
    assert Transmission(" ", " \n").is_example


def test_sums_that_differ_only_by_rounding_are_tied():
    assert Comparison(np.array([[0.1, 0.3]]), np.array([[0.2, 0.0]])).ties.tolist() == [1]
