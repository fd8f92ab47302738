"""Draws an outer CRC above the encoder that it feeds, as its division register or else as a labelled block.

For the CRC polynomial g(x) of degree m, the check bits are the remainder of xᵐ·(message) divided by g(x), highest power
first (see codes/crc.py). The register's cells hold that remainder, with x⁰ on the left. In each step they shift to the
right, and the sum of the last cell and the bit u that is sent is added in before cell i wherever g(x) has the term xⁱ.

A switch chooses u. In position 1 it is the message bit. In position 2 it is the last cell itself, so the sum is zero
and the remainder shifts out unchanged. A preset is written into the cells, in place of the letter D. A final mask is
added after u has branched off to the feedback, since it must not enter the division.

Lengths are in points, with y downwards, and the cells lie along y = 0. A Circuit collects the shapes. A shape's `part`
is the name by which an author's saved edits find it.
"""

from dataclasses import replace

from trellisgui.codes.crc import Crc
from trellisgui.graphics.shapes.drawing import SMALL, TINY, Label, Node, Point, bounds_of, moved
from trellisgui.graphics.text.metrics import width_of
from trellisgui.graphics.text.rich import math_text, plain
from trellisgui.views.circuits.parts import ADDER_RADIUS, CONTACT_RADIUS, DELAY_SIZE, Circuit

_LEAST_CELL_WIDTH = 8.0  # cells narrow from a square to this, to fit the page
_LINK = 6.5  # the length of wire between a cell and an adder
_FEEDBACK_Y = -16.0
_POWERS_Y = -22.0  # of the names of the terms of g(x)
_CHECK_Y = 15.0  # of the switch's contact for the check bits
_MESSAGE_Y = 27.0  # of its contact for the message
_TO_FORK = 4  # from the last cell to where the check bits leave
_TO_CONTACTS = 10  # from the last cell to the switch's contacts
_TO_PIVOT = 23  # from the last cell to the pivot of the switch
_TO_LAST_ADDER = 30  # from the last cell to the adder that makes the feedback
_TO_MASK = 20  # from the adder that makes the feedback to the one that adds the mask
_MASK_ROOM = 26  # the width that the mask's adder and its name add to the register
_LEAD = 14  # the length of the arrows into and out of the block, and of the arrow that ends in the name u
_BLOCK_HEIGHT = 18
_GAP = 9  # from the encoder up to the wire that leads back to its input; the CRC clears it by half of this
_MARGINS = 4  # kept for the frame around the drawing


def _inner_terms(crc: Crc) -> list[int]:
    """Return each i with 0 < i < m for which g(x) has the term xⁱ. The register has an adder for each."""
    return [power for power in range(1, crc.degree) if crc.polynomial >> power & 1]


def _cell_width(crc: Crc, width: float) -> float:
    """Return the width of the cells with which the register fills this width, but no more than a square's."""
    adders = len(_inner_terms(crc)) * 2 * (_LINK + ADDER_RADIUS)
    if crc.xorout:
        width -= _MASK_ROOM
    return min(DELAY_SIZE, (width - _LINK - adders - _TO_LAST_ADDER - ADDER_RADIUS) / crc.degree)


def _add_term(circuit: Circuit, power: int, x: float) -> None:
    """Draw the tap for the term of g(x) with this power, from the feedback down to the cells, and name it."""
    circuit.tap([(x, _FEEDBACK_Y), (x, 0)], 1, ends_in_adder=power > 0, tag=None, part=f"crc/tap/{power}")
    _name_term(circuit, power, x)


def _name_term(circuit: Circuit, power: int, x: float) -> None:
    """Write the term of g(x) with this power above the feedback wire, centred on the coordinate x."""
    name = {0: "1", 1: "x"}.get(power, f"x^{{{power}}}")
    circuit.shapes.append(Label(x, _POWERS_Y, math_text(name), size=SMALL, part=f"crc/term/{power}"))


def _add_cells(circuit: Circuit, crc: Crc, cell_width: float) -> float:
    """Draw the cells from x = 0, with the taps and adders between them. Return the right side of the last cell."""
    _add_term(circuit, 0, 0)
    circuit.wire((0, 0), (_LINK, 0), arrow=True)
    end = _LINK
    terms = _inner_terms(crc)
    for power in range(crc.degree):
        if power in terms:
            x = end + _LINK + ADDER_RADIUS
            circuit.wire((end, 0), (x - ADDER_RADIUS, 0), arrow=True)
            circuit.adder(x, 0)
            _add_term(circuit, power, x)
            circuit.junction(x, _FEEDBACK_Y)
            end = x + ADDER_RADIUS + _LINK
            circuit.wire((x + ADDER_RADIUS, 0), (end, 0), arrow=True)
        text = plain(str(crc.init >> power & 1)) if crc.init else math_text("D")
        cell = Node(end + cell_width / 2, 0, cell_width, DELAY_SIZE, text, fill=circuit.ink, tint=0.1)
        circuit.shapes.append(replace(cell, size=SMALL, part=f"crc/cell/{power + 1}"))
        end += cell_width
    return end


def _add_register(circuit: Circuit, crc: Crc, cell_width: float) -> Point:
    """Draw the division register with its switch. Return the point where the message and check bits leave."""
    end = _add_cells(circuit, crc, cell_width)
    fork = end + _TO_FORK
    contacts = end + _TO_CONTACTS
    adder = end + _TO_LAST_ADDER
    pivot = end + _TO_PIVOT, (_CHECK_Y + _MESSAGE_Y) / 2
    circuit.wire((end, 0), (adder - ADDER_RADIUS, 0), arrow=True)
    circuit.adder(adder, 0)
    circuit.wire((adder, -ADDER_RADIUS), (adder, _FEEDBACK_Y), (0, _FEEDBACK_Y))
    _name_term(circuit, crc.degree, adder - ADDER_RADIUS)
    circuit.junction(fork, 0)
    circuit.wire((fork, 0), (fork, _CHECK_Y), (contacts - CONTACT_RADIUS, _CHECK_Y))

    message = Label(0, _MESSAGE_Y, plain("message"), "left", size=SMALL, part="crc/message")
    message = replace(message, x=min(0, end - _LEAD - message.bounds[2]))  # it must end before a short register does
    circuit.shapes.append(message)
    circuit.wire((message.bounds[2] + 3, _MESSAGE_Y), (contacts - CONTACT_RADIUS, _MESSAGE_Y))
    for position, y, label_y in ((1, _MESSAGE_Y, _MESSAGE_Y + 6), (2, _CHECK_Y, _CHECK_Y - 6)):
        part = f"crc/switch/{position}"
        circuit.contact(contacts, y, part)
        circuit.shapes.append(Label(contacts + 1, label_y, plain(str(position)), size=TINY, part=part))
    circuit.switch_arm(pivot, (contacts, _MESSAGE_Y), "crc/switch/arm")
    circuit.wire(pivot, (adder, pivot[1]))
    circuit.junction(adder, pivot[1])
    circuit.wire((adder, pivot[1]), (adder, ADDER_RADIUS), arrow=True)
    name = plain(crc.short_title)
    x = min(end / 2, end - width_of(name, SMALL) / 2)
    circuit.shapes.append(Label(x, _CHECK_Y, name, size=SMALL, part="crc/label"))
    if crc.xorout:
        return _add_mask(circuit, adder, pivot[1])
    return adder, pivot[1]


def _add_mask(circuit: Circuit, start_x: float, y: float) -> Point:
    """Draw a wire from (start_x, y) to the adder of the final mask. Return the point where the masked bits leave."""
    x = start_x + _TO_MASK
    circuit.wire((start_x, y), (x - ADDER_RADIUS, y), arrow=True)
    circuit.adder(x, y)
    condition = Label(x, 0, plain("at 2"), size=SMALL, part="crc/mask/position")  # the message is not masked
    circuit.shapes += [Label(x, -SMALL, plain("mask"), size=SMALL, part="crc/mask/name"), condition]
    circuit.wire((x, condition.bounds[3] + 1), (x, y - ADDER_RADIUS), arrow=True)
    if len(circuit.code.generator) > 1:  # the wire goes on to the right, and not down to the encoder
        return x + ADDER_RADIUS, y
    return x, y + ADDER_RADIUS


def _add_block(circuit: Circuit, crc: Crc) -> Point:
    """Draw the CRC as a labelled block. Return the point where the message and check bits leave."""
    message = Label(0, 0, plain("message"), "left", size=SMALL, part="crc/message")
    left = message.bounds[2] + 3 + _LEAD
    name = plain(f"append {crc.short_title}")
    width = width_of(name, SMALL) + _LEAD
    block = Node(left + width / 2, 0, width, _BLOCK_HEIGHT, name, size=SMALL, part="crc/block")
    circuit.shapes += [message, block]
    circuit.wire((left - _LEAD, 0), (left, 0), arrow=True)
    circuit.wire((left + width, 0), (left + width + _LEAD, 0))
    return left + width + _LEAD, 0


def add_crc(circuit: Circuit, crc: Crc, width: float) -> bool:
    """Draw the CRC above a finished circuit. Return whether it was drawn as a register.

    It is a register if that fits in `width` and g(x) has the term 1, and otherwise a block of fixed size. A wire joins
    it to the encoder's only input. If there are several inputs, it ends in the name u instead.
    """
    left, top, _, _ = bounds_of(circuit.shapes)
    input_x, input_y = circuit.input_starts[0]
    has_one_input = len(circuit.code.generator) == 1
    room = width - _MARGINS - (input_x - left)
    if not has_one_input:
        room -= _LEAD + circuit.input_width
    cell_width = _cell_width(crc, room)
    # A polynomial without the term 1 gets a block too, since nothing would enter the first cell.
    is_register = cell_width >= _LEAST_CELL_WIDTH and crc.polynomial % 2 == 1
    outer = Circuit(circuit.code, circuit.ink)
    x, y = _add_register(outer, crc, cell_width) if is_register else _add_block(outer, crc)
    if not has_one_input:
        outer.wire((x, y), (x + _LEAD, y), arrow=True)
        outer.shapes.append(Label(x + _LEAD + 2.5, y, math_text("u"), "left", part="crc/output"))
    rise = top - 1.5 * _GAP - bounds_of(outer.shapes)[3]
    circuit.shapes += moved(outer.shapes, input_x, rise)
    if has_one_input:
        x += input_x
        circuit.wire((x, y + rise), (x, top - _GAP), (input_x, top - _GAP), (input_x, input_y))
    return is_register
