"""The views of decoding on codes with two inputs or puncturing, and on words that do not end in the zero state."""

from tests.views.decoding.test_viterbi_as_read import COLUMN, TWO_INPUTS, picture, sending, written
from tests.views.documents import said, sheet
from trellisgui.computing.work import Work
from trellisgui.graphics.shapes.drawing import Label
from trellisgui.views.decoding.document_word import other_length, word_as_text


def test_the_distance_is_that_of_the_state_in_which_the_path_ends():
    """Under (5, 7) the truncated codeword of 001 is 00 00 11, which ends in the state 10."""
    built = picture(termination="truncated", message="000", received="00 00 11", width=COLUMN)
    assert "Decoded 001, at distance 0" in said(built)
    assert "the sent path is at distance 2, and the decoded one at 0." in said(built)


def test_failure_is_not_announced_before_the_traceback_ends():
    assert "fails" not in said(picture(message="0", received="11 01 00", step=5, width=COLUMN))


def test_no_symbol_of_a_clean_word_with_two_inputs_is_marked_as_wrong():
    shapes = picture(TWO_INPUTS, message="01 10 01").figure.shapes
    assert {shape.ink for shape in shapes if isinstance(shape, Label) and shape.part.startswith("decoded/0")} == {
        "text"
    }


def test_a_state_is_named_by_all_its_registers():
    assert written(picture(TWO_INPUTS), "state/") == ["00", "10", "01", "11"]


def test_a_punctured_block_holds_a_period_of_steps_in_each_section():
    made = [sending("(5, 7)\npuncture: 11;10", "tail-biting", message="1" * steps) for steps in (8, 16)]
    assert [bool(other_length(each.with_block(sections=8))) for each in made] == [True, False]


def test_a_codeword_that_fills_no_whole_hexadecimal_digits_is_copied_in_bits():
    """The message 1000 has the codeword 111 011 111 under (5, 7, 7), and three more steps of zeros."""
    assert word_as_text(sending("(5, 7, 7)", message="0x8"), "codeword", Work()) == "111011111" + "0" * 9


def test_only_the_best_sums_of_a_node_are_called_a_tie():
    rows = sheet("comparisons", sending(TWO_INPUTS, received="110 011 101 100 010 111")).table.rows
    tied = [row for row in rows if "tie" in row[-1]]
    assert tied
    for step, state, *_, total, _ in tied:
        assert total == min(row[-2] for row in rows if row[:2] == (step, state))
