"""Draws the shift registers, taps and adders of an encoder in controller form, once their places have been chosen.

In controller form, input u with the feedback polynomial 1 + f₁D + f₂D² + ... fills a shift register with the past
values of w(t) = u(t) − f₁·w(t−1) − f₂·w(t−2) − .... Each output is a sum of multiples of w(t), w(t−1), ... from all
the registers. A *tap* carries one term of such a sum to a *rail*, a level wire with adders on it.

controller_form.py and two_registers.py choose the places. Lengths are in points, with y downwards. A Circuit collects
the shapes. If it is *editable*, the user can click a tap, or the ring that marks a missing one, to change it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from trellisgui.codes.edits import FEEDBACK
from trellisgui.graphics.palette import Ink
from trellisgui.graphics.shapes.drawing import Node, Point, Tag
from trellisgui.views.circuits.parts import ADDER_RADIUS, Circuit

AROUND_DELAY = 11.5  # the least length of wire that goes with each delay
MOST_STRETCH = 16  # the most by which that length may grow to fill the page
INPUT_LEAD = 9  # from the start of an input's level wire to its first tap
FEEDBACK_LEAD = 34  # the same with a feedback adder between
SYSTEMATIC_PITCH = 15  # between the wires that lead inputs straight to outputs

_FEEDBACK_ADDER = 20  # from the start of an input's wire to that adder
_SYSTEMATIC_FORK = 7  # from that start to where a systematic output leaves, which is before the adder
_ARROW_ROOM = 1.5  # by which a delay stands right of the middle between its taps, to leave room for its arrowhead
_ZERO_WIRE = 12  # the length of the wire of an output that is always zero
_RING_DIAMETER = 6  # of the ring on which the user clicks to change a tap

_RIGHTWARDS = 1
_LEFTWARDS = -1


@dataclass(frozen=True)
class Tap:
    """A Tap is the place of one coefficient of the generator or the feedback. A zero coefficient gets no wire."""

    row: int  # the input
    column: int  # the output, or FEEDBACK
    delay: int  # the power of D
    source: Point  # where it leaves the register
    x: float  # where it meets its rail; if this is not the source's x, the tap branches off a shared vertical wire
    bend: float = 0.0  # the y at which it then branches off
    ring_offset: float = 0.0  # how far below the rail the user clicks to change it


class Wiring:
    """A Wiring adds registers and rails to a Circuit. Call `finish` last, to join the taps to the registers."""

    def __init__(self, circuit: Circuit, is_editable: bool) -> None:
        self.circuit = circuit
        self.code = circuit.code
        self.is_editable = is_editable
        # For each register, the point where the wire after its last delay starts.
        self.last_wires: dict[int, Point] = {}
        # For each register, the points where taps leave it, each with whether the tap goes up.
        self.departures: dict[int, set[tuple[Point, bool]]] = {}
        # For each shared vertical wire, named like a departure, the y at which each of its taps branches off.
        self.bends: dict[tuple[Point, bool], list[float]] = {}

    def coefficient(self, row: int, column: int, delay: int) -> int:
        """Return what a tap multiplies by. Feedback is subtracted, so its coefficients are negated."""
        polynomial = self.code.feedback[row] if column == FEEDBACK else self.code.generator[row][column]
        if delay >= len(polynomial):
            return 0
        if column == FEEDBACK:
            return int(self.code.field.negatives[polynomial[delay]])
        return polynomial[delay]

    def _factor(self, tap: Tap) -> int:
        return self.coefficient(tap.row, tap.column, tap.delay)

    def _tag(self, tap: Tap) -> Tag | None:
        """Return the tag by which the window knows a tap that is clicked, or None if the circuit cannot be edited."""
        if not self.is_editable:
            return None
        destination = "the feedback" if tap.column == FEEDBACK else f"output {tap.column + 1}"
        action = "switch" if self.code.field.order == 2 else "step"
        tip = f"tap from input {tap.row + 1}, delay {tap.delay}, to {destination}; click to {action} it"
        return Tag("tap", tip, source=tap.row, target=tap.column, time=tap.delay)

    def _add_ring(self, tap: Tap, rail_y: float) -> None:
        """In an editable circuit, put a ring to click under the other shapes.

        Only a missing tap's ring is visible. While the encoder runs none is, since it could be taken for a gate.
        """
        if tag := self._tag(tap):
            outline: Ink | None = None if self._factor(tap) or self.circuit.values else "faint"
            y = rail_y + tap.ring_offset
            ring = Node(tap.x, y, _RING_DIAMETER, _RING_DIAMETER, round=True, outline=outline, line_width=0.6, tag=tag)
            self.circuit.shapes.insert(0, ring)

    def _add_tap(self, tap: Tap, rail_y: float, ends_in_adder: bool) -> None:
        """Draw a nonzero tap as far as its rail, and note where it leaves the register."""
        source_x, source_y = tap.source
        departure = tap.source, rail_y < source_y
        self.departures.setdefault(tap.row, set()).add(departure)
        if tap.x == source_x:
            route = [tap.source]
        elif ends_in_adder or self._factor(tap) != 1:
            route = [(source_x, tap.bend), (tap.x, tap.bend)]
        else:  # there is no adder or multiplier to enter vertically, so the rail starts on the shared wire itself
            route = [(source_x, rail_y)]
        if tap.x != source_x:
            self.bends.setdefault(departure, []).append(route[0][1])
        part = f"tap/{tap.row + 1}/{tap.column + 1}/{tap.delay}"
        self.circuit.tap([*route, (tap.x, rail_y)], self._factor(tap), ends_in_adder, self._tag(tap), part)

    def _add_rail(self, taps: Sequence[Tap], y: float, direction: int) -> Point | None:
        """Draw the taps and the adders that sum them in this direction. Taps with the same x share an adder.

        Return the point where the sum is ready, or None if every coefficient is zero.
        """
        for tap in taps:
            self._add_ring(tap, y)
        nonzero = sorted(filter(self._factor, taps), key=lambda tap: direction * tap.x)
        total = None
        for x, group in groupby(nonzero, key=lambda tap: tap.x):
            meeting = list(group)
            needs_adder = total is not None or len(meeting) > 1
            for tap in meeting:
                self._add_tap(tap, y, needs_adder)
            if total:
                self.circuit.wire(total, (x - direction * ADDER_RADIUS, y), arrow=True)
            total = x, y
            if needs_adder:
                self.circuit.adder(x, y, self._tag(meeting[0]) if len(meeting) == 1 else None)
                total = x + direction * ADDER_RADIUS, y
        return total

    def add_output(self, output: int, taps: Sequence[Tap], y: float, right: float) -> Point:
        """Sum an output on the rail at y, and return where the sum is ready. Without taps it is a 0 left of `right`."""
        if total := self._add_rail(taps, y, _RIGHTWARDS):
            return total
        self.circuit.constant_zero(output, right - _ZERO_WIRE, y)
        return right - _ZERO_WIRE, y

    def add_systematic_output(self, start: Point, y: float) -> Point:
        """Lead the input whose wire has this start up or down to y. Return the point where it arrives."""
        x = start[0] + _SYSTEMATIC_FORK
        self.circuit.wire((x, start[1]), (x, y))
        self.circuit.junction(x, start[1])
        return x, y

    def _add_feedback(self, row: int, start: Point, tap_xs: Sequence[float], rail_y: float) -> float:
        """Sum the feedback leftwards along `rail_y`, and add it to the input. Return the x at which w(t) is ready."""
        circuit = self.circuit
        left, y = start
        taps = [Tap(row, FEEDBACK, delay, (x, y), x) for delay, x in enumerate(tap_xs) if delay]
        total = self._add_rail(taps, rail_y, _LEFTWARDS)
        assert total
        x = left + _FEEDBACK_ADDER
        circuit.wire(start, (x - ADDER_RADIUS, y), arrow=True)
        circuit.adder(x, y)
        rim = y + ADDER_RADIUS if rail_y > y else y - ADDER_RADIUS
        circuit.wire(total, (x, rail_y), (x, rim), arrow=True)
        circuit.feedback_sum_name(row, x + ADDER_RADIUS, y, is_below=rail_y > y)
        return x + ADDER_RADIUS

    def add_register(self, row: int, start: Point, spans: Sequence[tuple[float, float]], feedback_y: float) -> None:
        """Draw an input's delays in a line from `start`, and its feedback, if it has any, along `feedback_y`.

        The taps of w(t−d) leave the register between the two x of `spans[d]`, so a delay stands between two spans.
        """
        circuit = self.circuit
        end, y = start
        if len(self.code.feedback[row]) > 1:
            end = self._add_feedback(row, start, [first for first, _ in spans], feedback_y)
        earlier_delays = sum(self.code.row_degrees[:row])
        for delay in range(len(spans) - 1):
            x = (spans[delay][1] + spans[delay + 1][0]) / 2 + _ARROW_ROOM
            circuit.wire((end, y), (x - circuit.delay_width / 2, y), arrow=True)
            circuit.delay(x, y, earlier_delays + delay)
            end = x + circuit.delay_width / 2
        self.last_wires[row] = end, y

    def finish(self) -> None:
        """Draw each register's last wire, the shared vertical wires, and a dot wherever a wire forks."""
        circuit = self.circuit
        for (source, _), bends in self.bends.items():
            x, y = source
            *nearer, farthest = sorted(bends, reverse=bends[0] < y)
            circuit.shared_tap(source, (x, farthest))
            for bend in nearer:
                circuit.junction(x, bend)
        for row, start in self.last_wires.items():
            *sources, last = sorted(source for source, _ in self.departures[row])
            if last != start:
                circuit.wire(start, last)
            # The last point is a corner and needs no dot. But if taps leave it both up and down, it is in `sources`.
            for x, y in dict.fromkeys(sources):
                circuit.junction(x, y)
