"""Sections, tables and circuits keep the chosen order of states, and change their form exactly at their limits."""

import pytest

from tests.views.documents import document, said, sheet
from trellisgui import CodeError
from trellisgui.codes.butterflies import butterflies
from trellisgui.codes.crc import Crc
from trellisgui.document.view import Selection
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Label
from trellisgui.views.circuits import encoder
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.common.shown_trellis import side_of
from trellisgui.views.trellises import transitions
from trellisgui.views.trellises.butterfly_names import ButterflyNames
from trellisgui.views.trellises.one_state import neighbours
from trellisgui.views.trellises.section_parts import Room, steps_from
from trellisgui.views.trellises.section_with_hwam import _matrix_forms
from trellisgui.views.trellises.section_with_margin import MarginLayout, _rows_of_margin, with_margin
from trellisgui.views.trellises.side_picture import aside_for

PUNCTURED = "(7, 5)\npuncture: 11;10"
NOTHING = Selected()


def side(text, dual=False, **view):
    return side_of(document(text, **view), dual)


@pytest.mark.parametrize(("order", "uses_digits"), [(7, True), (11, False)])
def test_butterflies_are_named_by_digits_only_if_each_is_one_character(order, uses_digits):
    shown = side(f"[1+D^2, D] over GF({order})")
    assert ButterflyNames(shown, butterflies(shown.trellis, shown.place))._uses_digits == uses_digits


@pytest.mark.parametrize(("states", "form"), [(16, "polynomials"), (17, "map")])
def test_the_matrix_is_written_out_up_to_sixteen_states(states, form):
    assert _matrix_forms(Page(500), states, 1, 1)[0][0] == form


def test_the_columns_of_a_margin_follow_matlabs_order_within_one_register():
    shown = side("(13, 15, 17, 11)", dual=True, state_order="matlab")
    (step,) = steps_from(shown, NOTHING, [0])
    places = [shown.place(bundle[0].target) for bundle in _rows_of_margin(step)[0]]
    assert len(places) > 2 and places == sorted(places)


def test_a_part_of_a_section_names_its_targets_however_narrow_it_is():
    sources = [4, 5, 6, 7]
    layout = MarginLayout(steps_from(side("gsm"), NOTHING, sources), NOTHING, sources, 10)
    drawing, _ = with_margin(layout, Room(40, 600, is_screen=False))
    named = {s.tag.source for s in drawing.shapes if isinstance(s, Label) and s.tag and s.tag.kind == "state"}
    assert named == set(range(4, 16))


@pytest.mark.parametrize("state", [0, 1])
def test_a_clicked_state_of_a_large_trellis_shows_its_neighbours(state):
    assert aside_for(side("ccsds"), Selected(state=state), Page(None)) == neighbours(side("ccsds"), state)


def test_transitions_are_listed_in_matlabs_order():
    rows = sheet("transitions", document("(7, 5)", state_order="matlab", state_names="numbers")).table.rows
    assert ["".join(row) for row in rows] == ["00000", "01112", "10110", "11002", "20101", "21013", "30011", "31103"]


@pytest.mark.parametrize(("most", "rows"), [(8, 8), (7, 6)])
def test_the_rows_of_a_punctured_code_are_limited_by_the_branches_of_one_step(most, rows, monkeypatch):
    monkeypatch.setattr(transitions, "MAX_ROWS", most)
    assert len(sheet("transitions", document(PUNCTURED)).table.rows) == rows


@pytest.mark.parametrize(("polynomial", "has_switch"), [(0x7, True), (0x6, False)])
def test_only_a_crc_with_the_term_one_is_drawn_as_a_register(polynomial, has_switch):
    caption = said(sheet("encoder", document(PUNCTURED).with_block(crc=Crc(polynomial)), 500))
    assert ("2 check bits" in caption) == has_switch
    assert "inputs in turn" not in caption  # a period takes two bits, but the circuit has one input


@pytest.mark.parametrize(("is_observer", "states"), [(False, 16), (True, 4)])
def test_an_input_runs_on_the_minimal_trellis_only_in_the_observer_form(is_observer, states):
    made = document("[1, 0, 1/(1+D+D^2); 0, 1, D/(1+D+D^2)]", selection=Selection("input", inputs=((1, 0),)))
    assert encoder._side_to_run_on(made, False, is_observer).trellis.states == states


@pytest.mark.parametrize(("order", "explains_alpha"), [(3, False), (4, True)])
def test_alpha_is_explained_only_in_an_extension_field(order, explains_alpha):
    made = document(f"[1+D, 1+{'a*' if explains_alpha else 2}D] over GF({order})")
    assert ("α" in said(sheet("encoder", made, 500))) == explains_alpha


def test_a_circuit_is_drawn_up_to_the_limit_on_its_taps(monkeypatch):
    monkeypatch.setattr(encoder, "MAX_TAPS", 6)
    assert sheet("encoder", document("(7, 5)"), 500).figure
    with pytest.raises(CodeError, match="8 places"):
        sheet("encoder", document("(13, 17)"), 500)
