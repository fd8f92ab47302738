"""The views and commands that encode and decode one word."""

import io
import shlex
from dataclasses import replace

import pytest

from tests.views.documents import document, said, sheet
from trellisgui.cli.main import main
from trellisgui.computing.work import Work
from trellisgui.decoding.transmission import Transmission
from trellisgui.graphics.shapes.drawing import Line
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.decoding.document_word import decoding_run


def sending(text="(5, 7)", termination="subcode", **given):
    return replace(document(text, termination=termination), transmission=Transmission(**given))


def test_the_metrics_and_sums_are_those_worked_by_hand():
    made = sending(message="10110", received="11 01 10 10 10 11 01", step=4)
    shown = {s.part: as_text(s.text) for s in sheet("viterbi", made).figure.shapes if not isinstance(s, Line)}
    assert [shown[f"metric/{state}/at-4"] for state in range(4)] == ["2", "2", "3", "1"]
    assert [shown[f"comparison/{state}"] for state in (2, 3)] == ["1+2 (01) = 3+0 (10)", "1+0 (10) < 3+2 (01)"]
    assert (4, "11", "10", "1", "10", 1, 0, 1, "survives") in sheet("comparisons", made).table.rows


def test_three_errors_make_the_event_of_weight_five():
    made = sending(message="00000")
    for place in (0, 1, 3):
        made = made.with_symbol_changed(place)
    assert "Decoded 10000" in said(sheet("viterbi", made)) and "weight 5 from time 0 to 3" in said(
        sheet("coding", made)
    )
    erased = made.with_symbol_changed(0)
    assert decoding_run(erased, Work()).received[:4] == [None, 1, 0, 1] and "just as likely" in said(
        sheet("viterbi", erased)
    )
    assert decoding_run(erased.with_symbol_changed(0), Work()).received[0] == 0


@pytest.mark.parametrize("noise", ["errors", "erasures", "gaussian"])
@pytest.mark.parametrize(
    ("text", "termination"), [("lte", "tail-biting"), ("802.11-3/4", "subcode"), ("(13, 17)", "truncated")]
)
def test_every_step_draws_and_fits_a_column(text, termination, noise):
    made = sending(text, termination, noise=noise, seed=1)
    for step in range(0, sheet("viterbi", made).run + 1, 5):
        stepped = replace(made, transmission=replace(made.transmission, step=step))
        assert sheet("viterbi", stepped, 251).figure.width <= 251.1


def test_a_code_too_large_to_decode_is_still_encoded():
    built = sheet("coding", sending("wspr", "tail-biting", message="1" * 32))
    assert len(built.table.rows) == 32 and "not decoded" in said(built)


@pytest.mark.parametrize(("termination", "message"), [("projection", "0110100"), ("reverse-truncated", "01101")])
def test_the_views_follow_a_stretch_from_every_state(termination, message):
    word = "01 00 10 10 00 01 11"  # (5, 7) sends this for 0110100, after an earlier 1
    made = sending(termination=termination, received=word, step=0)
    assert "every state starts with metric 0" in said(sheet("viterbi", made))
    assert "may start anywhere" in said(sheet("bcjr", made))
    for kind in ("viterbi", "bcjr", "comparisons", "coding"):
        assert f"Decoded {message}," in said(sheet(kind, sending(termination=termination, received=word)))


@pytest.mark.parametrize("noise", ["none", "gaussian"])
def test_words_says_that_a_large_code_is_decoded_sequentially(noise):
    built = sheet("coding", sending("wspr", message="1101" * 10, noise=noise))
    assert f"Decoded {'1101' * 10}, " in said(built) and "sequential decoder" in as_text(built.notes[0].text)
    assert ("no posteriors" in said(built)) == (noise == "gaussian")
    assert not any(note.is_warning for note in built.notes)


@pytest.mark.parametrize(
    ("line", "printed"),
    [
        ("encode 5,7 '1, 0 1'", "1101000111"),
        ("encode 5,7 0xA --termination truncated", "11010001"),
        ("encode 5,7 -", "1101000111"),
        ("decode 5,7 '11 0? 01 01 11'", "101"),
        ("decode 5,7 -2,-1,1,-1,0.1,1,1,-1,-1,-1", "101"),
        ("decode 5,7 '1. 1. 0. 1. 0. 0. 0. 1. 1. 1.'", "101"),
        ("decode [1,1] '2 1' --soft --posteriors", "3"),
        ("encode '[1, 1+D] over GF(16)' '12 3' --termination truncated", "12,12,3,15"),
    ],
)
def test_words_on_the_command_line(line, printed, capsys, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO("1 0 1\r\n".encode("utf-16"))))
    assert main(shlex.split(line)) == 0
    output = capsys.readouterr()
    assert output.out == printed + "\n"
    assert ("Zero-tail" in output.err) == ("--termination" not in line and "[1,1]" not in line)  # that has no tail


@pytest.mark.parametrize(("word", "is_tied"), [("11 01 00 01 10", False), ("?? ?? ?? 00 00", True)])
def test_the_command_says_when_it_had_to_guess(word, is_tied, capsys):
    assert main(["decode", "5,7", word]) == 0 and ("just as likely" in capsys.readouterr().err) == is_tied
