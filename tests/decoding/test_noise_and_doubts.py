"""Drawn noise has the stated level, examples can be corrected, and no doubt about a received word is lost."""

import numpy as np
import pytest

from trellisgui import parse_code
from trellisgui.codes.crc import Crc
from trellisgui.codes.frame import Frame
from trellisgui.codes.termination import SUBCODE
from trellisgui.computing.work import Work
from trellisgui.decoding import transmission
from trellisgui.decoding.decoder import Received, with_contradictions_resolved
from trellisgui.decoding.soft_values import made_finite, with_huge_costs_lowered
from trellisgui.decoding.tables import decisions_for, tables_of
from trellisgui.decoding.transmission import Transmission, encode_text, run_decoder

FRAME = Frame(parse_code("(5, 7)"), SUBCODE)


def run(sent, frame=FRAME, ebn0_db=0):
    return run_decoder(frame, sent, 0, ebn0_db, False, Work())


def test_infinity_outweighs_the_largest_finite_value():
    plus, minus, erased, finite = made_finite(np.array([np.inf, -np.inf, np.nan, -1e40]))
    assert plus == -minus > 1e45 and (erased, finite) == (0, -1e40)


def test_the_difference_of_two_huge_costs_still_outweighs_the_ordinary_ones():
    lowered = with_huge_costs_lowered(np.array([[0, 1e20], [0, 1.01e20], [0, 500], [0, 700]]))[:, 1]
    assert lowered[1] - lowered[0] > 1200 and lowered[2:].tolist() == [500, 700] and lowered[1] < 1e12


def test_a_contradiction_is_added_to_the_earlier_doubts(work):
    """The only codewords are 00 00 00 and 11 01 11, so the first two bits cannot differ."""
    received = Received(np.array([[0, 1e20], [1e20, 0], *[[0, 1]] * 4]), ("An earlier doubt.",))
    earlier, added = with_contradictions_resolved(FRAME.for_received(6), received, work).doubts
    assert earlier == "An earlier doubt." and "contradicts 1." in added


def test_a_decision_can_name_any_of_more_than_256_branches():
    tables = tables_of(parse_code("[1, 0, 1; 0, 1, 1] over GF(17)"))
    assert np.iinfo(decisions_for(tables, 1).dtype).max >= 17**2 - 1


def test_a_soft_value_of_zero_counts_as_the_bit_zero():
    result = run(Transmission("0", "0.0 -0.5 1.5 2.5 1.5 2.5"))
    assert [place for place in range(6) if result.is_wrong(place)] == [1]


def test_gaussian_noise_charges_the_tail_to_the_message():
    """One message bit takes 6 symbols, so at 40 dB the soft values lie near 4R·Eb/N₀ = 40,000/6."""
    result = run(Transmission("0", noise="gaussian"), ebn0_db=40)
    assert result.received == pytest.approx([40_000 / 6] * 6, rel=0.1)


def test_positive_soft_values_are_doubted_only_if_they_were_pasted():
    drawn = run(Transmission("0" * 20, noise="gaussian"), ebn0_db=12)
    assert min(drawn.received) > 0 and not drawn.doubts
    assert run(Transmission(received=" ".join(map(str, drawn.received)))).doubts


def test_a_doubt_about_the_text_of_a_pasted_word_is_passed_on():
    assert any("dots" in doubt for doubt in run(Transmission(received="11 01 11 ...")).doubts)


def test_zero_tail_is_not_recommended_where_it_is_in_use():
    assert run(Transmission("1", "11 01 11 00 00")).doubts == (
        "The message makes 6 symbols, not 10, so it is not compared.",
    )


@pytest.mark.parametrize("crc", [None, Crc(0b1011)])
def test_an_example_has_no_error_that_only_luck_or_the_crc_would_correct(crc, work):
    """In the code that sends each bit twice, any single error leaves a tie."""
    frame, sent = encode_text(Frame(parse_code("[1, 1]"), SUBCODE, crc), "", work)
    assert transmission.correctable_places(frame, sent, work) == []
