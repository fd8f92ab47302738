"""The example that a presented encoder runs, and the step at which it stops."""

import pytest

from tests.views.documents import document, said, sheet
from trellisgui.document.view import Selection
from trellisgui.views.common.gestures import with_input_typed
from trellisgui.views.common.steps import ENCODER_STEPS

UNEQUAL_REGISTERS = "[1+D, D, 1; D^3, 1, 1+D]"


@pytest.mark.parametrize(
    ("text", "side", "ones", "registers"),
    [
        (UNEQUAL_REGISTERS, "code", "11", 3),
        (UNEQUAL_REGISTERS, "dual", "1", 4),  # the dual's one register holds all four cells
        ("(13, 17) punctured by 11;10", "code", "11", 2),  # three cells, and two shifts to a section
        ("(13, 17) punctured by 11;10", "dual", "1", 3),
        ("(5, 7, 7)", "dual", "11", 2),
    ],
)
def test_a_typed_input_runs_until_the_registers_are_empty(text, side, ones, registers):
    typed = with_input_typed(document(text, 12, path_side=side), ones)
    last = ENCODER_STEPS.last(typed, 12)
    assert (last, ENCODER_STEPS.last(typed, 2)) == (1 + registers, 2)
    step = said(sheet("transitions", ENCODER_STEPS.at(typed, last))).partition(" and state ")[2]
    assert set(step.partition(".")[0]) == {"0"}


@pytest.mark.parametrize(
    ("side", "inputs"), [("code", ((1, 0), (1, 1), (0, 0), (1, 1))), ("dual", ((1,), (0,), (1,), (1,)))]
)
def test_the_example_has_four_sections_of_the_shown_encoder(side, inputs):
    selection = ENCODER_STEPS.with_example(document(UNEQUAL_REGISTERS, path_side=side)).selection
    assert (selection.inputs, selection.dual) == (inputs, side == "dual")


def test_a_selected_word_needs_no_example_and_runs_to_its_end():
    word = document("(5, 7)", selection=Selection("weight", weight=5))
    assert (ENCODER_STEPS.with_example(word), ENCODER_STEPS.last(word, 8)) == (word, 8)


def test_a_selected_state_has_no_steps():
    state = document("(5, 7)", selection=Selection("state", source=2))
    assert ENCODER_STEPS.at(state, 3) == state
