"""The notes, tables and copied words of one decoding. Under (5, 7) the message 101 has the codeword 11 01 00 01 11."""

from dataclasses import replace

import numpy as np
import pytest

from tests import oracle
from tests.views.documents import document, said, sheet
from trellisgui.codes.crc import Crc
from trellisgui.computing.work import Work
from trellisgui.decoding.transmission import Transmission
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.decoding import word_tables
from trellisgui.views.decoding.document_word import with_noise_drawn, with_zero_tail, word_as_text
from trellisgui.views.decoding.wording import brief_word, count_text, metric_text

PUNCTURED = "(5, 7)\npuncture: 11;10"
TIE = "Another path is just as likely; a tie goes to the state that comes first."


def sending(text="(5, 7)", termination="subcode", **given):
    return replace(document(text, termination=termination), transmission=Transmission(**given))


def notes_of(made):
    return [(as_text(note.text), note.tone) for note in sheet("coding", made).notes]


def test_numbers_and_words_in_brief():
    assert [metric_text(value) for value in (3.0, -1.23456789, 1e29)] == ["3", "−1.23457", "∞"]
    assert [count_text(count, "step") for count in (0, 1, 1200)] == ["0 steps", "1 step", "1,200 steps"]
    assert [brief_word([1] * count, 2, False) for count in (40, 41)] == ["1" * 40, "1" * 40 + "…"]
    assert [brief_word([1] * count, 2, True) for count in (160, 161)] == ["0x" + "F" * 40, "0x" + "F" * 40 + "…"]


def test_the_notes_of_a_word_that_is_corrected():
    assert notes_of(sending(message="101", received="11 11 00 01 11")) == [
        ("Decoded 101, at distance 1: the message that was sent.", "good"),
        ("Codeword 1101000111.", "plain"),
        ("The tail takes the last 2 steps.", "plain"),
    ]


@pytest.mark.parametrize(("count", "ending"), [(3, "."), (4, "; and more.")])
def test_the_first_three_error_events_are_described(count, ending):
    made = sending(message="0" * (4 * count - 2), received="11 01 11 00 " * count)
    events = "weight 5 from time 0 to 3; weight 5 from time 4 to 7; weight 5 from time 8 to 11"
    (result, _), (codeword, _), _ = notes_of(made)
    assert result == (
        f"Decoded {('1000' * count)[:-2]}, at distance 0, with {count} wrong message symbols. "
        f"{count} error events: {events}{ending}"
    )
    assert codeword == f"Codeword {'0' * 8 * count}."


@pytest.mark.parametrize(
    ("termination", "given", "tones"),
    [
        ("subcode", {"received": "?? ?? ?? 00 00"}, ["warning"]),
        ("subcode", {"received": "?? ?? ?? 00 00", "message": "000"}, ["plain"]),
        ("truncated", {"received": "00 00 01"}, ["warning"]),
        ("truncated", {"received": "00 00 11"}, []),
    ],
)
def test_a_tie_is_a_warning_unless_the_message_is_known(termination, given, tones):
    assert [tone for text, tone in notes_of(sending(termination=termination, **given)) if text == TIE] == tones


def test_tail_biting_names_a_start_that_is_not_zero():
    assert "over the message's 5 steps starts in state 10." in said(
        sheet("coding", sending("5, 7", "tail-biting", message="10001"))
    )
    assert "starts in" not in said(sheet("coding", sending("5, 7", "tail-biting", message="10100")))


def test_a_path_that_fails_the_crc_is_a_warning_in_the_picture_only():
    made = sending(received="11 01 11 00 00 00").with_block(crc=Crc(0xB))  # the inputs 1000, where 1011 would pass
    first, second, *_ = sheet("viterbi", made).notes
    assert as_text(first.text) == "Decoded 1, at distance 0."
    assert as_text(second.text).startswith("This path fails the CRC 0xB.") and second.tone == "warning"
    assert "It passes the CRC" in said(sheet("coding", made)) and "fails" not in said(sheet("coding", made))


def test_posteriors_stand_in_the_rows_of_their_inputs():
    """Without memory, an input's LLR is the sum of the values of its copies."""
    table = sheet("coding", sending("[1, 1, 0; 0, 0, 1]", received="1.5 -0.25 -2 -1 -3 0.5")).table
    assert [as_text(column.title) for column in table.columns] == [
        *("step", "received", "decoded", "decoded input", "posterior LLR")
    ]
    assert list(table.rows) == [
        (1, "1.5 -0.25 -2.0", "001", "01", "1.25 -2"),
        (2, "-1.0 -3.0 0.5", "110", "10", "-4 0.5"),
    ]


def test_a_word_of_a_very_large_code_has_its_steps():
    rows = sheet("coding", sending("[1+D^40, 1+D+D^40]\npuncture: 11;10", message="10")).table.rows
    assert [row[:3] for row in rows[:3]] == [(1, "1", "11"), (2, "0", "0"), (3, "0", "00")] and len(rows) == 42


def test_the_comparisons_of_a_punctured_word():
    built = sheet("comparisons", sending(PUNCTURED, message="1011", step=2).with_view(state_order="matlab"))
    assert built.table.rows == [
        (1, "00", "00", "0", "00", 0, 2, 2, "survives"),
        (1, "10", "00", "1", "11", 0, 0, 0, "survives"),
        (2, "00", "00", "0", "0", 2, 0, 2, "survives"),
        (2, "01", "10", "0", "0", 0, 0, 0, "survives"),
        (2, "10", "00", "1", "1", 2, 1, 3, "survives"),
        (2, "11", "10", "1", "1", 0, 1, 1, "survives"),
    ]
    assert said(built).startswith("Step 2 of 6: 0 is received.") and built.run == 12


def test_the_verdicts_of_a_step_with_a_tie():
    rows = sheet("comparisons", sending(received="11 01 10 10 10 11 01", step=4)).table.rows
    assert [row[-2:] for row in rows if row[0] == 4 and row[1] in ("01", "11")] == [
        *((3, "survives, tie"), (3, "dropped, tie"), (1, "survives"), (5, "dropped"))
    ]


def test_only_the_latest_comparisons_are_listed(monkeypatch):
    monkeypatch.setattr(word_tables, "_MOST_ROWS", 17)
    built = sheet("comparisons", sending(message="101"))
    assert {row[0] for row in built.table.rows} == {4, 5}
    assert said(built) == "Decoded 101, at distance 0: the message that was sent. The steps before 4 are left out."


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"message": "101", "received": "11 1? 00 01 11"}, ["1101000111", "111?000111", "101"]),
        ({"message": "000", "received": "11 01 00 01 11"}, ["0000000000", "1101000111", "101"]),
        ({"received": "11 11 00 01 11"}, ["1101000111", "1111000111", "101"]),
        ({"message": "0xA"}, ["0xD1C", "110100011100", "0xA"]),
        ({"received": "0xD1C"}, ["0xD1C", "110100011100", "0xA"]),
    ],
)
def test_the_words_that_are_copied(given, words):
    assert [word_as_text(sending(**given), which, Work()) for which in ("codeword", "received", "decoded")] == words


@pytest.mark.parametrize(("message", "sections"), [("1011", 3), ("10110", 4), ("", 8), ("12", 8)])
def test_a_zero_tail_takes_whole_puncturing_periods(message, sections):
    made = with_zero_tail(sending(PUNCTURED, "tail-biting", message=message))
    assert (made.termination.name, made.sections) == ("subcode", sections)


@pytest.mark.parametrize(
    ("noise", "kept", "unused"), [("none", "gaussian", "in per cent"), ("errors", "errors", "in dB")]
)
def test_of_two_strengths_the_unused_one_is_named(noise, kept, unused):
    made, doubts = with_noise_drawn(sending(noise=noise), ["noise_db", "noise_percent"])
    assert made.transmission.noise == kept
    assert doubts == [f"Only one kind of noise can be drawn, so the noise {unused} has no effect."]


@pytest.mark.parametrize("kind", ["coding", "comparisons", "viterbi"])
@pytest.mark.parametrize(("ending", "is_tied"), [("?? ?? ??", True), ("?? ?? 0?", False)])
def test_a_tie_is_found_at_the_end_of_a_long_word(kind, ending, is_tied, monkeypatch):
    monkeypatch.setattr(word_tables, "_MOST_ROWS", 8)
    assert (TIE in said(sheet(kind, sending(received="00 " * 2001 + ending)))) == is_tied


@pytest.mark.parametrize("termination", ["tail-biting", "subcode", "truncated"])
def test_a_tie_is_reported_if_two_codewords_are_nearest(termination):
    """Under tail-biting the two may start in different states, and so never be compared at one node."""
    words = np.array(list(oracle.codewords(sending().code, 5, termination)), int)
    for received in np.random.default_rng(1).integers(0, 2, (12, 10)):
        distances = (words != received).sum(axis=1)
        made = sending(termination=termination, received="".join(map(str, received)))
        assert (TIE in said(sheet("coding", made))) == ((distances == distances.min()).sum() > 1), received
