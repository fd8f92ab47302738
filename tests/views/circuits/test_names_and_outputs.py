"""The names of the cells, the puncturer, the commutator and the notes are read back from the drawn circuit."""

import pytest

from tests.views.circuits.drawn_circuit import DrawnCircuit
from tests.views.documents import document, said, sheet
from trellisgui.document.view import Selection
from trellisgui.errors import CodeError
from trellisgui.graphics.shapes.drawing import Label, Line, Node
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.catalogue import KINDS
from trellisgui.views.circuits.parts import element_text
from trellisgui.views.export.caption import caption_for

UNGERBOECK = "[1, 0, D/(1+D^3); 0, 1, D^2/(1+D^3)]"
UNEQUAL = "[1+D, D, 1; D^2, 1, 1+D]"


def shapes(built, part, kind=(Node, Label)):
    return [shape for shape in built.figure.shapes if shape.part.startswith(part) and isinstance(shape, kind)]


def texts(built, part, kind=(Node, Label)):
    return [as_text(shape.text) for shape in shapes(built, part, kind)]


def drawn(text, **view):
    return sheet("encoder", document(text, **view), 252)


@pytest.mark.parametrize(
    ("text", "cells", "names", "inputs"),
    [
        ("(7, 5)", "delay", ["D", "D"], ["u"]),
        ("(7, 5)", "input", ["u_t−1", "u_t−2"], ["u_t"]),
        (UNEQUAL, "state", ["s_1", "s_2", "s_3"], ["u_1", "u_2"]),
        (UNEQUAL, "input", ["u_1,t−1", "u_2,t−1", "u_2,t−2"], ["u_1,t", "u_2,t"]),
        ("[1, D, 0; 0, 1, 1/(1+D)]", "input", ["u_1,t−1", "w_2,t−1"], ["u_1,t", "u_2,t"]),
        (UNGERBOECK, "state", ["s_3", "s_2", "s_1"], ["u_1", "u_2"]),  # the observer form counts from the output
    ],
)
def test_cells_are_named_in_the_order_in_which_the_signal_passes_them(text, cells, names, inputs):
    built = drawn(text, cells=cells)
    assert (texts(built, "delay"), texts(built, "input")) == (names, inputs)


def test_the_signal_after_the_feedback_is_named_only_if_the_cells_use_its_name():
    assert texts(drawn("lte-turbo", cells="input"), "register-input") == ["w_t"]
    assert texts(drawn("lte-turbo", cells="state"), "register-input") == []


def test_past_inputs_need_the_controller_form():
    assert len(texts(drawn(UNGERBOECK, cells="input"), "delay")) == 6
    with pytest.raises(CodeError, match="hold partial sums"):
        drawn(UNGERBOECK, cells="input", encoder_form="observer")


def test_a_running_encoder_keeps_the_names_above_the_symbols():
    typed = Selection("input", inputs=((1,), (0,)), step=2)
    built = drawn("(7, 5)", cells="state", termination="subcode", selection=typed)
    assert (texts(built, "delay", Node), texts(built, "delay", Label)) == (["1", "0"], ["s_1", "s_2"])
    assert said(built).endswith("The numbers show what the encoder holds, takes and sends in section 2.")


def test_the_caption_claims_no_highlighted_path():
    made = document("(7, 5)", 8, "subcode", Selection("input", inputs=((1,), (0,))))
    assert "highlighted" not in as_text(caption_for(made, KINDS["encoder"], sheet("encoder", made, 252)))


def test_a_path_on_a_trellis_with_other_inputs_gives_a_warning_and_no_symbols():
    built = drawn("[1+D^2, 1+D^3]", selection=Selection("event", weight=5, step=1))  # the factor 1+D is divided out
    assert not texts(built, "running") and "this circuit has no values for it" in said(built)


def test_each_output_meets_its_row_of_the_pattern():
    made = document("(13, 15, 17)\npuncture: 110;001;100")
    built = sheet("encoder", made, 252)
    circuit = DrawnCircuit(built.figure, made.code.field)
    rows = []
    for output in (1, 2, 3):
        net = circuit.nearest(circuit.labels[f"output/{output}"], -1)
        (y,) = (line.points[-1][1] for i, line in enumerate(circuit.lines) if line.arrow and circuit.net[i] == net)
        entries = sorted((node for node in shapes(built, "puncturing/", Node) if node.y == y), key=lambda node: node.x)
        rows.append("".join(as_text(node.text) for node in entries))
    assert rows == ["110", "001", "100"]
    assert texts(built, "key") == ["1", "sent", "0", "deleted"]
    assert {(as_text(node.text), bool(node.fill)) for node in shapes(built, "puncturing/", Node)} == {
        ("1", False),
        ("0", True),
    }


@pytest.mark.parametrize("text", ["(7, 5)", "lte", "golay", "[(1+D)/(1+D+D^2), 1]", "[1+D]"])
def test_the_commutator_starts_at_the_first_output_and_turns_towards_the_last(text):
    made = document(text, commutator="show")
    built = sheet("encoder", made, 252)
    circuit = DrawnCircuit(built.figure, made.code.field)
    contacts = sorted(shapes(built, "commutator/", Node), key=lambda node: node.part)
    assert len(contacts) == made.code.outputs
    for number, contact in enumerate(contacts[1:], 2):  # the first has the arm on it too
        assert circuit.nearest(contact, -1) == circuit.nearest(circuit.labels[f"output/{number}"], -1)
    (arm,) = shapes(built, "commutator/arm", Line)
    assert arm.points[-1] == pytest.approx((contacts[0].x, contacts[0].y), abs=1.6)
    turns = [sweep.points[-1][1] > sweep.points[0][1] for sweep in shapes(built, "commutator/sweep", Line)]
    assert turns == ([contacts[-1].y > contacts[0].y] if len(contacts) > 1 else [])


def test_outputs_that_lie_out_of_order_get_no_arrow():
    built = drawn(UNGERBOECK, commutator="show", encoder_form="controller")
    assert len(shapes(built, "commutator/", Node)) == 3 and not shapes(built, "commutator/sweep", Line)


@pytest.mark.parametrize(
    ("text", "view"),
    [
        ("(7, 5)", {"cells": "input"}),
        ("(53, 75)", {"commutator": "show"}),
        ("802.11-3/4", {"commutator": "show"}),
        ("802.11-5/6", {}),
        ("umts", {}),
        ("best-2/3-m6", {}),
        ("golay", {}),
    ],
)
def test_the_circuit_fits_a_column(text, view):
    assert drawn(text, **view).figure.width <= 252


@pytest.mark.parametrize(
    ("text", "view", "title", "notes"),
    [
        ("(7, 5)", {}, "Encoder circuit", "The encoder as entered, in controller form."),
        (UNGERBOECK, {}, "Observer-form encoder circuit", "The encoder as entered, in observer form."),
        (
            "(7, 5)",
            {"path_side": "dual"},
            "Encoder circuit of the dual",
            "The dual's minimal encoder, in controller form. The dual has rate 1/2, with G(D) = [1+D², 1+D+D²].",
        ),
        (
            "gf4",
            {},
            "Encoder circuit",
            "The encoder as entered, in controller form. Circled coefficients multiply, and sums are in GF(4). "
            "The element α, written 2 as a digit, has 1 + α + α² = 0.",
        ),
        (
            "802.11-3/4",
            {"commutator": "show"},
            "Encoder circuit",
            "The encoder as entered, in controller form. "
            "The commutator takes the outputs in the order of their numbers, and skips the deleted symbols.",
        ),
    ],
)
def test_what_is_said(text, view, title, notes):
    built = drawn(text, **view)
    assert (as_text(built.title), said(built)) == (title, notes)


def test_only_the_inverted_output_has_an_inverter_and_its_symbol_is_inverted():
    typed = Selection("input", inputs=((1,),), step=1)
    built = drawn("(7, 5)\ninverted: 2", termination="subcode", selection=typed)
    (ring,) = shapes(built, "inverters", Node)
    assert ring.y == shapes(built, "output/2")[0].y and texts(built, "running") == ["1", "1", "0"]
    assert "before they are inverted" in said(built)


def test_circuits_that_cannot_be_drawn_are_refused():
    with pytest.raises(CodeError, match="zero code"):
        drawn("[1+D]", path_side="dual")
    with pytest.raises(CodeError, match="has 1536 places for taps; up to 1500"):
        drawn("[" + ", ".join(["1+D^63"] * 23 + ["1"]) + "]", encoder_form="controller")


def test_with_two_registers_every_place_for_a_tap_can_be_clicked():
    rings = [shape for shape in sheet("encoder", document(UNEQUAL)).figure.shapes if isinstance(shape, Node)]
    rings = [ring for ring in rings if ring.tag and not ring.part]
    taps = {(ring.tag.source, ring.tag.target, ring.tag.time) for ring in rings if ring.outline != "faint"}
    assert taps == {(0, 0, 0), (0, 0, 1), (0, 1, 1), (0, 2, 0), (1, 0, 2), (1, 1, 0), (1, 2, 0), (1, 2, 1)}
    assert len({(ring.x, ring.y) for ring in rings}) == 3 * (2 + 3)


def test_an_element_that_is_no_power_of_alpha_is_a_polynomial_in_it():
    """With α² = −1 over GF(3), the powers of α are only α, 2, 2α and 1."""
    field = document("[1, a+D] over GF(9)\nmodulus: x^2+1").code.field
    assert [as_text(element_text(field, e)) for e in range(3, 9)] == ["α", "α+1", "α+2", "α³", "2α+1", "2α+2"]
