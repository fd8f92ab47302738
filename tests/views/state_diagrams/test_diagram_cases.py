"""State diagrams stay true for several inputs, for the dual and for a clicked zero state."""

import pytest

from tests.views.documents import document, said, sheet
from trellisgui.codes.trellis import Branch
from trellisgui.document.view import Selection
from trellisgui.views.state_diagrams.catastrophic_loops import catastrophic_branches
from trellisgui.views.state_diagrams.state_diagram import state_diagram_side


@pytest.mark.parametrize("inputs", [(0, 0), (0, 1), (1, 0), (1, 1)])
def test_one_nonzero_input_makes_a_silent_loop_catastrophic(inputs):
    assert bool(catastrophic_branches([Branch(1, inputs, (0, 0, 0), 1)])) == (inputs != (0, 0))


@pytest.mark.parametrize(("memory", "names"), [(8, "digits"), (9, "numbers")])
def test_states_of_up_to_eight_digits_keep_them(memory, names):
    assert state_diagram_side(document(f"[1+D^{memory}, 1]"))[0].state_names == names


def test_a_large_diagram_shows_the_surroundings_of_a_clicked_zero_state():
    assert "near state 000000" in said(sheet("states", document("ccsds", selection=Selection("state")), 252))
