"""The example that a presented encoder runs, and the step at which it stops."""

import pytest

from tests.views.documents import document, said, sheet
from trellisgui.document.view import Selection
from trellisgui.graphics.text.rich import as_text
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
    last = sheet("transitions", typed).run
    assert last == 1 + registers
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
    assert (ENCODER_STEPS.with_example(word), sheet("encoder", word).run) == (word, 8)


def test_a_selected_state_has_no_steps():
    state = document("(5, 7)", selection=Selection("state", source=2))
    assert ENCODER_STEPS.at(state, 3) == state


def at_step(text, typed, step, sections=16, termination="tail-biting"):
    return ENCODER_STEPS.at(with_input_typed(document(text, sections, termination), typed), step)


def row(built, letter):
    labels = [shape for shape in built.figure.shapes if shape.part.startswith(f"rows/{letter}/")]
    return " ".join(as_text(label.text) for label in sorted(labels, key=lambda label: label.x))


@pytest.mark.parametrize("name", ["encoder", "trellis", "unrolled", "ring", "states", "hwam", "generator"])
def test_the_steps_are_counted_as_they_are_shown_and_only_the_last_gives_the_weight(name):
    """(7, 5) sends 11 10 00 01 01 11 for the input 1011."""
    before, last = (sheet(name, at_step("(7, 5)", "1011", step, sections=8)) for step in (5, 6))
    assert (before.run, last.run) == (6, 6)
    assert "Step 5 of 6" in said(before) and "has weight" not in said(before)
    assert "Step 6 of 6" in said(last) and "The whole output sequence has weight 7." in said(last)


def test_a_step_within_the_padding_can_still_be_shown():
    assert said(sheet("encoder", at_step("(7, 5)", "1011", 9))).startswith("Step 9 of 16: in state 00")


def test_an_encoder_that_never_rests_stops_and_says_what_is_left():
    """The accumulator sends 11 and then 01 for ever."""
    built = sheet("encoder", at_step("[1, 1/(1+D)]", "1", 33, 40, "truncated"))
    assert built.run == 33 and "has weight 41. Of that, 7 comes from the later sections" in said(built)


@pytest.mark.parametrize(
    ("text", "typed", "step", "inputs", "outputs"),
    [
        ("(7, 5)", "1011", 0, "1 0 1 1 0 0", ""),
        ("(7, 5)", "1011", 4, "1 0 1 1 0 0", "11 10 00 01"),
        ("[1+D, 1+2D] over GF(3)", "21", 3, "2 1 0", "22 02 12"),
        ("[1+D, D, 1+D; D, 1, 1]", "1001", 2, "10 01 00", "101 100"),
        ("(7, 5) punctured by 11;10", "10", 2, "10 00", "111 110"),
        ("(7, 5)\ninverted: 2", "1", 2, "1 0 0", "10 11"),
        ("(7, 5)", "0" * 16 + "1", 18, "… 1 0 0", "… 11 10"),
    ],
)
def test_the_rows_under_the_circuit_hold_the_whole_input_and_the_output_so_far(text, typed, step, inputs, outputs):
    built = sheet("encoder", at_step(text, typed, step, 24, "subcode"))
    assert (row(built, "u"), row(built, "v")) == (inputs, outputs)


def test_the_rings_for_editing_are_hidden_while_the_encoder_runs():
    def rings(step):
        shapes = sheet("encoder", at_step("(7, 5)", "1", step)).figure.shapes
        return sum(getattr(shape, "outline", None) == "faint" for shape in shapes)

    assert (rings(None), rings(0), rings(1)) == (1, 0, 0)
