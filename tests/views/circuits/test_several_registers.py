"""A circuit with several registers numbers its delays, and wires its systematic outputs, input by input."""

import pytest

from tests.views.circuits.test_encoder import assert_the_circuit_encodes, parts, running_symbols
from tests.views.documents import document, sheet
from trellisgui.document.view import Selection

UNEQUAL = "[1+D, 0, 0, 1; 0, 1+D^2, 0, D; 0, 0, 1+D, 1]"


@pytest.mark.parametrize(("form", "delays"), [("controller", 1 + 2 + 1), ("observer", 1 + 2 + 1 + 1)])
def test_delays_are_numbered_through_registers_of_unequal_length(form, delays):
    names = sorted(cell.part for cell in parts(UNEQUAL, "delay", encoder_form=form))
    assert names == [f"delay/{number}" for number in range(1, delays + 1)]


def test_inputs_that_enter_from_above_show_their_own_symbols():
    made = document(UNEQUAL, 6, "subcode", Selection("input", inputs=((0, 1, 1),), step=1), encoder_form="controller")
    assert running_symbols(made) == ["0", "1", "1", "0", "1", "1", "1"]


def test_systematic_outputs_may_come_last_and_in_any_order():
    assert_the_circuit_encodes("[D/(1+D^3), 0, 1; D^2/(1+D^3), 1, 0]", "controller")


@pytest.mark.parametrize("side", ["code", "dual"])
def test_only_the_codes_own_taps_can_be_clicked(side):
    shapes = sheet("encoder", document("(7, 5)", path_side=side, encoder_form="controller")).figure.shapes
    assert any(shape.tag for shape in shapes) == (side == "code")
