"""The CRC's register is read back from its wires and parts, and run."""

import pytest

from tests.views.circuits.drawn_circuit import DrawnCircuit
from tests.views.documents import document, said, sheet
from trellisgui.codes.crc import Crc
from trellisgui.document.view import Selection
from trellisgui.graphics.shapes.drawing import Node
from trellisgui.graphics.shapes.geometry import box_to_boxes
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.catalogue import KINDS
from trellisgui.views.export.caption import caption_for


def with_crc(text, polynomial, **view):
    return document(text, 64, **view).with_block(crc=Crc(polynomial))


def texts(built, part):
    return [as_text(shape.text) for shape in built.figure.shapes if shape.part.startswith(part)]


def bits_sent(figure, field, message):
    """Return what reaches the encoder's input, with the switch at 1 for the message and then at 2."""
    circuit = DrawnCircuit(figure, field)
    cells = [part for part in circuit.parts if part.part.startswith("crc/cell")]
    contacts = {shape.part: shape for shape in figure.shapes if isinstance(shape, Node)}
    message_net = circuit.nearest(circuit.labels["crc/message"], 0)
    check_net = circuit.nearest(contacts["crc/switch/2"], -1)
    arm = next(line for line in circuit.lines if line.part == "crc/switch/arm")
    arm_net = circuit.net[circuit.lines.index(arm)]
    assert circuit.nearest(contacts["crc/switch/1"], -1) in (message_net, arm_net)
    assert box_to_boxes(contacts["crc/switch/1"].bounds, circuit.ends[-1])[circuit.net == message_net].min() < 0.01
    assert circuit.nearest(circuit.labels["input/1"], 0) == arm_net
    sources = {net: part for part in circuit.parts for net in circuit.leaving[part]}
    held, sent = dict.fromkeys(cells, 0), []

    def value(net):
        if net == arm_net:
            return message[len(sent)] if len(sent) < len(message) else value(check_net)
        part = sources[net]
        return held[part] if part in held else sum(map(value, circuit.entering[part])) % 2

    def next_content(cell):
        if circuit.entering[cell]:
            return value(circuit.entering[cell][0])
        return next(held[other] for other in cells if other.bounds[2] == pytest.approx(cell.bounds[0]))

    for _ in range(len(message) + len(cells)):
        bit = value(arm_net)
        held = {cell: next_content(cell) for cell in cells}
        sent.append(bit)
    circuit.assert_arrowheads_are_clear()
    return sent


def remainder(dividend, divisor):
    while dividend.bit_length() >= divisor.bit_length():
        dividend ^= divisor << (dividend.bit_length() - divisor.bit_length())
    return dividend


@pytest.mark.parametrize("form", ["controller", "observer"])
@pytest.mark.parametrize(("text", "polynomial"), [("(7, 5)", 0x3), ("lte-turbo", 0xB), ("(561, 753)", 0x1565)])
def test_the_register_sends_the_message_and_then_makes_it_a_multiple_of_the_polynomial(text, polynomial, form):
    made = with_crc(text, polynomial, encoder_form=form)
    figure = sheet("encoder", made, 252 if form == "controller" else 500).figure
    message = [1, 1, 0, 1, 0, 0, 0, 1, 1, 0, 1, 1, 1, 0, 0]
    sent = bits_sent(figure, made.code.field, message)
    assert sent[:15] == message and len(sent) == 15 + polynomial.bit_length() - 1
    assert remainder(int("".join(map(str, sent)), 2), polynomial) == 0


def test_the_terms_are_named_and_the_switch_is_explained():
    built = sheet("encoder", with_crc("(7, 5)", 0x13), 252)
    assert texts(built, "crc/term") == ["1", "x", "x⁴"] and texts(built, "crc/label") == ["CRC 0x13"]
    assert said(built).endswith("The CRC's switch is at 1 for the message, and then at 2 for the 4 check bits.")


@pytest.mark.parametrize(("width", "blocks", "cells"), [(252, ["append CRC 0x104C11DB7"], 0), (620, [], 32)])
def test_a_register_that_is_too_wide_becomes_a_block(width, blocks, cells):
    built = sheet("encoder", with_crc("(7, 5)", 0x104C11DB7), width)
    assert (texts(built, "crc/block"), len(texts(built, "crc/cell"))) == (blocks, cells)
    assert built.figure.width <= width and ("switch" in said(built)) == bool(cells)


def test_several_inputs_share_the_bits():
    built = sheet("encoder", with_crc("best-2/3-m4", 0x3), 252)
    assert texts(built, "crc/output") == ["u"]
    assert said(built).endswith("at 2 for the check bit. The bits u go to the 2 inputs in turn.")


def test_the_dual_is_that_of_the_inner_code_and_its_caption_says_so():
    made = with_crc("(7, 5)", 0xB, path_side="dual")
    built = sheet("encoder", made, 252)
    caption = as_text(caption_for(made, KINDS["encoder"], built))
    assert not texts(built, "crc") and caption.startswith("Encoder circuit of the dual of")
    assert caption.count("CRC") == 1 and " This is the inner code, without the CRC 0xB. " in caption


def test_a_selected_state_does_not_need_room_for_the_crc():
    made = with_crc("(7, 5)", 0x104C11DB7, selection=Selection("state", source=1))
    assert texts(sheet("encoder", made, 252), "crc/block") == ["append CRC 0x104C11DB7"]


def test_the_cells_hold_the_preset_and_the_mask_has_an_adder():
    built = sheet("encoder", document("(5, 7)", 64).with_block(crc=Crc(0x25, init=0b00110, xorout=0b01011)))
    assert texts(built, "crc/cell") == list("01100") and texts(built, "crc/mask") == ["mask", "at 2"]
    assert "preset 0x6, lowest bit on the left" in said(built) and "The mask 01011 is added" in said(built)
