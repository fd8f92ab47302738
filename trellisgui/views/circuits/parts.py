"""Draws the parts from which an encoder's circuit is made: wires, adders, delays, taps, switches and names.

The other files of this package decide where they go. A *tap* carries a signal, perhaps through a multiplier, to where
it is added. Wires fork only at dots. Each shape gets a `part`, the name by which an author's saved edits find it, and
a `tag` tells the window what a clickable shape stands for. A `row` is an input, that is, a row of the generator matrix.
The encoder *runs* when the user steps it along a path, and the circuit then shows the symbols that it carries.

Lengths are in points, with y downwards. Inputs, outputs and delays are numbered from 0 here, and from 1 in the picture.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from trellisgui.algebra.field import Field
from trellisgui.algebra.integers import to_digits
from trellisgui.codes.circuits import exponent_of_alpha
from trellisgui.codes.code import Code
from trellisgui.graphics.palette import Ink
from trellisgui.graphics.shapes.drawing import SMALL, TINY, Label, Line, Node, Point, Shape, Tag
from trellisgui.graphics.shapes.small_shapes import dot
from trellisgui.graphics.text.metrics import width_of
from trellisgui.graphics.text.rich import Rich, math_text, plain

DELAY_SIZE = 12.0  # the side of a delay's square
ADDER_RADIUS = 3.8
CONTACT_RADIUS = 1.5  # of the ring that marks a contact of a switch

_MULTIPLIER_RADIUS = 5.6
_AFTER_MULTIPLIER = 7  # the length of wire between a multiplier and its adder
_VALUE_SIZE = 10.5  # the font size of a running encoder's symbols
_NAME_HEIGHT = 8  # the room for a delay's name above it, while its symbol stands inside
_NAMED_DELAY_HEIGHT = 14.0  # of a delay with a subscript inside
_AROUND_NAME = 4  # by which a delay is wider than the name inside it
_TAP_WIDTH = 0.8  # of a tap's line


def element_text(field: Field, element: int) -> Rich:
    """Write a multiplier's coefficient.

    An element of the prime field is a number. Any other is a power of α, the root of the field's modulus, or a
    polynomial in α if it is no such power.
    """
    if element < field.characteristic:
        return plain(str(element))
    if exponent := exponent_of_alpha(field, element):
        return math_text(_power_markup(exponent))
    terms = []
    for power, coefficient in enumerate(to_digits(element, field.characteristic, field.degree)):
        if coefficient == 1 and power:
            terms.append(_power_markup(power))
        elif coefficient:
            terms.append(f"{coefficient}{_power_markup(power)}")
    return math_text("+".join(reversed(terms)))


def _power_markup(exponent: int) -> str:
    return {0: "", 1: "α"}.get(exponent, f"α^{{{exponent}}}")


@dataclass(frozen=True)
class RunningValues:
    """This holds what a running encoder stores, takes and sends in one trellis section.

    Each input and output has one symbol, or for a punctured code one for each step of the pattern's period.
    """

    delays: Sequence[int]  # at the start of the section
    inputs: Sequence[Sequence[int]]  # as [input][step]
    outputs: Sequence[Sequence[int]]  # likewise, but without the deleted symbols
    is_waiting: bool = False  # the encoder has not yet begun the section, so its inputs and outputs are not shown


@dataclass
class Circuit:
    """A Circuit collects the shapes of one encoder in `shapes`, and knows what its signals and delays are called."""

    code: Code
    ink: Ink  # the colour of the taps and delays
    values: RunningValues | None = None  # None unless the encoder runs
    cells: str = "delay"  # how the delays are named: "delay" for D, "state" for s₁, or "input" for u(t−1)
    has_commutator: bool = False
    shapes: list[Shape] = field(default_factory=list)
    input_starts: dict[int, Point] = field(default_factory=dict)  # where each input's wire starts, once it is named

    def _signal_text(self, letter: str, number: int | None, delay: int = 0) -> Rich:
        """Write a signal's name, with its number if it has one, and with its time if the delays are named by time."""
        indices = [] if number is None else [str(number + 1)]
        if self.cells == "input":
            indices.append(f"t-{delay}" if delay else "t")
        if not indices:
            return math_text(letter)
        return math_text(f"{letter}_{{{','.join(indices)}}}")

    def _register_text(self, letter: str, row: int, delay: int = 0) -> Rich:
        """Write the name of a signal that belongs to one input. It needs no number if that is the only input."""
        return self._signal_text(letter, row if len(self.code.generator) > 1 else None, delay)

    def output_text(self, output: int) -> Rich:
        return self._signal_text("v", output)

    def _delay_text(self, number: int) -> Rich:
        """Write the name of a delay: D, its digit of the state, or the past value that it holds.

        The last choice assumes the controller form, which has a shift register for each input. A register holds past
        values of the input u or, if it has feedback, of the sum w of the input and the feedback.
        """
        if self.cells == "delay":
            return math_text("D")
        if self.cells == "state":
            return math_text(f"s_{{{number + 1}}}")
        places = [(row, delay) for row, degree in enumerate(self.code.row_degrees) for delay in range(1, degree + 1)]
        row, delay = places[number]
        return self._register_text("w" if len(self.code.feedback[row]) > 1 else "u", row, delay)

    @cached_property
    def delay_width(self) -> float:
        """Return the width of every delay: that of the longest name if they are named by time, or else a square's."""
        if self.cells != "input":
            return DELAY_SIZE
        names = map(self._delay_text, range(sum(self.code.row_degrees)))
        return max((width_of(name, SMALL) + _AROUND_NAME for name in names), default=DELAY_SIZE)

    @property
    def name_height(self) -> float:
        """Return the room to keep above the delays, where their names stand while the encoder runs."""
        return _NAME_HEIGHT if self.values and self.cells != "delay" else 0

    @property
    def input_width(self) -> float:
        """Return the room that an input's name takes to the left of its wire."""
        return width_of(self._register_text("u", len(self.code.generator) - 1)) + 2

    def wire(self, *points: Point, arrow: bool = False) -> None:
        self.shapes.append(Line(points, arrow=arrow, part="wires"))

    def junction(self, x: float, y: float) -> None:
        self.shapes.append(dot(x, y, 2.6, "text", part="wires"))

    def adder(self, x: float, y: float, tag: Tag | None = None) -> None:
        """Draw a circle with a plus in it."""
        self.shapes.append(Node(x, y, 2 * ADDER_RADIUS, 2 * ADDER_RADIUS, round=True, tag=tag, part="adders"))
        for dx, dy in ((ADDER_RADIUS, 0), (0, ADDER_RADIUS)):
            self.shapes.append(Line(((x - dx, y - dy), (x + dx, y + dy)), width=0.6, part="adders"))

    def contact(self, x: float, y: float, part: str) -> None:
        self.shapes.append(Node(x, y, 2 * CONTACT_RADIUS, 2 * CONTACT_RADIUS, round=True, part=part))

    def switch_arm(self, pivot: Point, contact: Point, part: str) -> None:
        """Draw the arm of a switch, from a dot at its pivot to the rim of the contact that it rests on."""
        share = CONTACT_RADIUS / math.dist(pivot, contact)
        rim = contact[0] + share * (pivot[0] - contact[0]), contact[1] + share * (pivot[1] - contact[1])
        self.shapes.append(Line((pivot, rim), width=1.0, part=part))
        self.junction(*pivot)

    def delay(self, x: float, y: float, number: int) -> None:
        """Draw the delay that holds digit `number` of the state, with its name or, while running, its symbol."""
        name = self._delay_text(number)
        part = f"delay/{number + 1}"
        box = Node(x, y, self.delay_width, DELAY_SIZE, name, fill=self.ink, tint=0.1)
        box = replace(box, name=f"delay-{number + 1}", part=part)
        if self.values:
            symbol = self.values.delays[number]
            box = replace(box, text=plain(str(symbol)), fill="accent", tint=0.35 if symbol else 0.06)
        elif self.cells != "delay":
            box = replace(box, size=SMALL, height=_NAMED_DELAY_HEIGHT)
        self.shapes.append(box)
        if self.name_height:
            self.shapes.append(Label(x, y - DELAY_SIZE, name, size=SMALL, part=f"{part}/name"))

    def shared_tap(self, start: Point, end: Point) -> None:
        """Draw a wire off which several taps branch, in their colour."""
        self.shapes.append(Line((start, end), self.ink, _TAP_WIDTH, part="wires"))

    def tap(self, points: Sequence[Point], coefficient: int, ends_in_adder: bool, tag: Tag | None, part: str) -> None:
        """Draw a tap through these points, with a multiplier unless the coefficient is 1.

        If it has a multiplier or ends in an adder, the stretch between its last two points must be vertical.
        """
        *route, (x, y) = points
        direction = 1 if y > route[-1][1] else -1
        look = Line((), self.ink, _TAP_WIDTH, tag=tag, part=part)
        if coefficient != 1:
            middle = y - direction * (ADDER_RADIUS + _AFTER_MULTIPLIER + _MULTIPLIER_RADIUS)
            text = element_text(self.code.field, coefficient)
            width = max(2 * _MULTIPLIER_RADIUS, width_of(text, TINY) + 2.5)
            self.shapes.append(replace(look, points=(*route, (x, middle - direction * _MULTIPLIER_RADIUS)), arrow=True))
            multiplier = Node(x, middle, width, 2 * _MULTIPLIER_RADIUS, text, round=True, outline=self.ink, size=TINY)
            self.shapes.append(replace(multiplier, tag=tag, part=f"{part}/multiplier"))
            route = [(x, middle + direction * _MULTIPLIER_RADIUS)]
        if ends_in_adder:
            y -= direction * ADDER_RADIUS
        self.shapes.append(replace(look, points=(*route, (x, y)), arrow=ends_in_adder))

    def constant_zero(self, output: int, x: float, y: float) -> None:
        """Write a 0 left of the start of an output's wire, as the source of an output that has no taps."""
        self.shapes.append(Label(x - 2, y, math_text("0"), "right", part=f"zero/{output + 1}"))

    def running_symbols(self, x: float, y: float, symbols: Sequence[int], align: Literal["left", "right"]) -> None:
        """Write the symbols that an input or output of the running encoder carries.

        An invisible box keeps the room for the widest symbols, so that the circuit stays put from step to step.
        """
        label = Label(x, y, plain(" ".join(map(str, symbols))), align, "accent", _VALUE_SIZE, part="running")
        widest = plain(" ".join([str(self.code.field.order - 1)] * len(symbols)))
        left, top, right, bottom = replace(label, text=widest).bounds
        room = Node((left + right) / 2, (top + bottom) / 2, right - left, bottom - top, outline=None, part="room")
        self.shapes.append(room)
        if self.values and not self.values.is_waiting:
            self.shapes.append(label)

    def input_name(self, row: int, x: float, y: float, is_above: bool = False) -> None:
        """Write an input's name, and its symbols while the encoder runs, left of or above the start of its wire."""
        name = self._register_text("u", row)
        part = f"input/{row + 1}"
        self.input_starts[row] = x, y
        if is_above:
            self.shapes.append(Label(x, y - 6, name, part=part))
            if self.values:
                self.running_symbols(x + self.input_width / 2 + 1, y - 6, self.values.inputs[row], "left")
        else:
            self.shapes.append(Label(x - 2, y, name, "right", part=part))
            if self.values:
                self.running_symbols(x - self.input_width - 4, y, self.values.inputs[row], "right")

    def feedback_sum_name(self, row: int, x: float, y: float, is_below: bool) -> None:
        """Write w(t) below or above the wire that leaves a feedback adder at (x, y), if the delays use that name."""
        if self.cells == "input":
            name = self._register_text("w", row)
            label_y = y + 7 if is_below else y - 8
            self.shapes.append(Label(x + 1, label_y, name, "left", size=SMALL, part=f"register-input/{row + 1}"))
