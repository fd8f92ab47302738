"""The example that the views of decoding show if they are given no word."""

from dataclasses import replace

import pytest

from tests.views.documents import sheet
from trellisgui import figure
from trellisgui.cli.main import main
from trellisgui.codes.termination import SUBCODE, TAIL_BITING, TRUNCATED
from trellisgui.decoding.transmission import Transmission
from trellisgui.document.document import new_document
from trellisgui.document.format import from_json, to_json
from trellisgui.graphics.text.rich import as_text
from trellisgui.notation.reader import read_code
from trellisgui.views.catalogue import KINDS, ignored_options
from trellisgui.views.common.example_termination import (
    as_decoded,
    with_example_terminated,
    with_textbook_example,
    with_word_like_example,
)
from trellisgui.views.export.caption import caption_for
from trellisgui.views.export.command import command_for


def entered(text):
    return new_document(read_code(text), text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        *((text, SUBCODE) for text in ("7, 5", "forney-1", "best-1/2-m3", "gf3", "gsm")),
        *((text, TAIL_BITING) for text in ("lte", "wimax", "golay")),
    ],
)
def test_only_a_source_that_is_tail_biting_keeps_the_example_so_even_after_saving(text, expected):
    made = with_textbook_example(entered(text))
    reopened = from_json(to_json(made)).document
    assert as_decoded(made).termination == as_decoded(reopened).termination == expected
    assert not ignored_options(reopened)


def test_a_choice_or_a_word_of_the_user_goes_before_the_textbook():
    made = with_textbook_example(entered("7, 5"))
    assert as_decoded(made.with_block(termination=TRUNCATED)).termination == TRUNCATED
    assert as_decoded(replace(made, transmission=Transmission("101"))).termination == TAIL_BITING
    assert as_decoded(with_example_terminated(made, None)).termination == TAIL_BITING
    assert as_decoded(with_example_terminated(entered("lte"), SUBCODE)).termination == SUBCODE


def test_a_word_typed_over_the_example_is_saved_with_its_zero_tail_and_a_flag_overrides_that(tmp_path, capsys):
    made = with_word_like_example(replace(with_textbook_example(entered("7, 5")), transmission=Transmission("101")))
    assert not ignored_options(from_json(to_json(made)).document)
    saved = tmp_path / "a.trellis"
    saved.write_text(to_json(made), encoding="utf-8")
    assert "zero-tail" in figure("viterbi", saved).caption
    assert "tail-biting" in figure("viterbi", saved, termination="tail-biting").caption
    flags = ["--termination", "tail-biting", "--caption", "--dpi", "30", "-o", str(tmp_path / "a.png")]
    assert main(["figure", "viterbi", str(saved), *flags]) == 0 and "tail-biting" in capsys.readouterr().out


def test_the_caption_and_the_command_name_the_termination_that_is_drawn():
    made = with_textbook_example(entered("7, 5"))
    assert (sheet("viterbi", made).run, sheet("viterbi", entered("7, 5")).run) == (2 * 7, 2 * 5)
    assert "zero-tail" in as_text(caption_for(made, KINDS["viterbi"]))
    assert "--termination subcode" in command_for(made, KINDS["viterbi"], "a.pdf", False, "a.trellis")
    assert "tail-biting" in as_text(caption_for(made, KINDS["unrolled"]))


def test_the_figure_is_zero_tail_unless_a_termination_is_chosen(tmp_path, capsys):
    assert "zero-tail" in figure("viterbi", "7, 5").caption
    assert "tail-biting" in figure("viterbi", "7, 5", termination="tail-biting").caption
    assert "tail-biting" in figure("viterbi", "7, 5", message="10110").caption
    assert main(["figure", "viterbi", "gsm", "--caption", "--dpi", "30", "-o", str(tmp_path / "a.png")]) == 0
    printed = capsys.readouterr()
    assert "zero-tail" in printed.out and "takes tail-biting" not in printed.err


def test_a_table_keeps_the_example_without_errors():
    """The tail-biting codeword of 10110 starts with 0 and 1 in the register."""
    rows = figure("coding", "7, 5").table.rows
    assert [row[2] for row in rows] == [row[3] for row in rows] == ["00", "10", "00", "01", "01"]
