"""The encoder as a circuit: one shift register for each input, and one chain of adders for each output."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from trellisgui.algebra import linear
from trellisgui.algebra.integers import from_digits, to_digits
from trellisgui.codes.code import Code
from trellisgui.codes.edits import FEEDBACK
from trellisgui.codes.minimal import dual_code, reduction
from trellisgui.codes.trellis import Branch, entered_trellis
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.figures.diagrams.selected import Selected, selected
from trellisgui.figures.diagrams.sides import ShownTrellis, side_of
from trellisgui.figures.drawing import SMALL, Drawing, Label, Line, Node, Shape, Tag, framed
from trellisgui.figures.options import ONE_SIDE
from trellisgui.figures.palette import Ink
from trellisgui.figures.sheet import Note, Page, Sheet, hint, warning
from trellisgui.figures.text import math, plain, rich

MAX_TAPS = 1500

_MAX_TAPS_ASIDE = 60
_CELL = 13.0
_ADDER = 4.0  # its radius
_SLANT = 9.0  # a tap leaves its wire this far before its adder, so that no wire passes through one
_RAIL = 21.0


@dataclass(frozen=True)
class _Tap:
    x: float  # of the wire that it hangs on
    coefficient: int
    tag: Tag | None


def _adder(x: float, y: float, tag: Tag | None) -> list[Shape]:
    cross = [Line(((x - _ADDER, y), (x + _ADDER, y)), width=0.6), Line(((x, y - _ADDER), (x, y + _ADDER)), width=0.6)]
    return [Node(x, y, 2 * _ADDER, 2 * _ADDER, round=True, tag=tag), *cross]


def _junction(x: float, y: float) -> Node:
    return Node(x, y, 2.6, 2.6, round=True, outline=None, fill="text")


def _value(x: float, y: float, symbols: Sequence[int], align: Literal["left", "right"]) -> Label:
    return Label(x, y, plain(" ".join(map(str, symbols))), align, "accent", 10.5, part="running")


class _Circuit:
    def __init__(self, code: Code, ink: Ink, is_editable: bool, step: float, running: Branch | None = None) -> None:
        self.running = running  # the branch of the entered encoder whose values are shown
        self.code, self.ink, self.is_editable, self.step = code, ink, is_editable, step
        self.shapes: list[Shape] = []
        self.branchings: dict[tuple[float, bool], list[float]] = {}  # (wire, is it above) → where taps leave it

    def tag(self, row: int, column: int, delay: int) -> Tag | None:
        where = "the feedback" if column == FEEDBACK else f"output {column + 1}"
        action = "switch" if self.code.field.order == 2 else "step"
        tip = f"tap from input {row + 1}, delay {delay}, to {where}; click to {action} it"
        return Tag("tap", tip, source=row, target=column, time=delay) if self.is_editable else None

    def rail(self, taps: Sequence[_Tap], y: float, direction: int) -> float | None:
        """Add the taps up along a level wire. Returns where the sum leaves the last of them."""
        toward, end = (1 if y > 0 else -1), None
        for tap in taps[::direction]:
            x, turn = tap.x + direction * _SLANT, y - toward * _SLANT
            if not tap.coefficient:
                if tap.tag:
                    self.shapes.insert(0, Node(x, y, 6, 6, round=True, outline="faint", line_width=0.6, tag=tap.tag))
                continue
            self.branchings.setdefault((tap.x, y < 0), []).append(turn)
            if end is None:
                self.shapes.append(Line(((tap.x, turn), (x, y)), self.ink, 0.9, tag=tap.tag))
                if tap.tag:
                    self.shapes.append(Node(x, y, 6, 6, round=True, outline=None, tag=tap.tag))
                end = x
            else:
                rim = _ADDER * 0.707
                self.shapes.append(
                    Line(
                        ((tap.x, turn), (x - direction * rim, y - toward * rim)), self.ink, 0.9, arrow=True, tag=tap.tag
                    )
                )
                self.shapes += [Line(((end, y), (x - direction * _ADDER, y))), *_adder(x, y, tap.tag)]
                end = x + direction * _ADDER
            if tap.coefficient != 1:
                place, text = (tap.x + direction * 6, turn - toward * 1.5), plain(str(tap.coefficient))
                self.shapes.append(Label(*place, text, "left" if direction > 0 else "right", self.ink, SMALL, tap.tag))
        return end

    def _held(self, row: int) -> Sequence[int]:
        """What the row's register holds while the running branch is sent."""
        if self.running is None:
            return ()
        degrees = self.code.row_degrees
        first = sum(degrees[:row])
        return to_digits(self.running.source, self.code.field.order, sum(degrees))[first : first + degrees[row]]

    def register(self, row: int, left: float) -> list[float]:
        """Draw one input with its delays and feedback; returns the wire of each delay."""
        code, degree = self.code, self.code.row_degrees[row]
        has_feedback = len(code.feedback[row]) > 1
        name = math("u" if len(code.generator) == 1 else f"u_{{{row + 1}}}")
        held = self._held(row)
        if self.running:
            self.shapes.append(_value(left - 2, 10, self.running.input[row :: len(code.generator)], "right"))
        wires = [left + 20 + 20 * has_feedback + self.step * delay for delay in range(degree + 1)]
        self.shapes.append(Label(left, 0, name, "right"))
        start = left + 2
        if has_feedback:
            minus = [int(code.field.negatives[tap]) for tap in code.feedback[row]] + [0] * degree
            taps = [_Tap(wires[delay], minus[delay], self.tag(row, FEEDBACK, delay)) for delay in range(1, degree + 1)]
            end, x = self.rail(taps, -_RAIL - 4, -1) or 0, left + 20
            self.shapes += [Line(((start, 0), (x - _ADDER, 0)), arrow=True), *_adder(x, 0, None)]
            self.shapes.append(Line(((end, -_RAIL - 4), (x, -_RAIL - 4), (x, -_ADDER)), arrow=True))
            start = x + _ADDER
        for delay in range(degree):
            x = wires[delay] + self.step / 2 + 1
            self.shapes.append(Line(((start, 0), (x - _CELL / 2, 0)), arrow=True))
            cell = Node(x, 0, _CELL, _CELL, math("D"), fill=self.ink, tint=0.1, name=f"delay-{row + 1}-{delay + 1}")
            if held:
                cell = replace(cell, text=plain(str(held[delay])), fill="accent", tint=0.35 if held[delay] else 0.06)
            self.shapes.append(replace(cell, part=cell.name))
            start = x + _CELL / 2
        self.shapes.append(Line(((start, 0), (wires[-1], 0))))
        return wires

    def draw(self) -> list[Shape]:
        code, registers = self.code, list[list[float]]()
        for row in range(len(code.generator)):
            registers.append(self.register(row, registers[-1][-1] + 30 if registers else 0))
        above = 0 if code.is_recursive else code.outputs // 2
        right = registers[-1][-1] + _SLANT + 22
        for j in range(code.outputs):
            y = (j - above) * _RAIL - 4 if j < above else (j - above + 1) * _RAIL + 4
            taps = [
                _Tap(x, (*code.generator[i][j], *[0] * len(wires))[delay], self.tag(i, j, delay))
                for i, wires in enumerate(registers)
                for delay, x in enumerate(wires)
            ]
            if (end := self.rail(taps, y, 1)) is None:
                end = right - 13
                self.shapes.append(Label(end - 2, y, math("0"), "right"))
            sent = plain("   sent " + "".join(map(str, code.puncture[j]))) if code.puncture else ()
            self.shapes += [
                Line(((end, y), (right, y)), arrow=True),
                Label(right + 3, y, math(f"v_{{{j + 1}}}") + sent, "left"),
            ]
            if self.running and self.running.output:
                symbols = [s for s, (_, output) in zip(self.running.output, code.sent, strict=True) if output == j]
                self.shapes.append(_value(right - 3, y - 7, symbols, "right"))
        last_wires = {wires[-1] for wires in registers}
        for (x, is_above), turns in self.branchings.items():
            farthest = max(turns, key=abs)
            self.shapes += [Line(((x, 0), (x, farthest))), *(_junction(x, y) for y in turns if y != farthest)]
            if x not in last_wires or (x, not is_above) in self.branchings:
                self.shapes.append(_junction(x, 0))
        return self.shapes


def _entered_branch(code: Code, side: ShownTrellis, chosen: Selected) -> Branch | None:
    """The running branch on the circuit's own registers, if those are the trellis that the path runs on."""
    if chosen.done is None:
        return None
    last = chosen.last or side.trellis.step(chosen.path[0].source, (0,) * side.trellis.k)._replace(input=(), output=())
    if not side.dual:
        return last if side.block.as_entered or reduction(code).is_minimal else None
    # The dual trellis names its states otherwise; a state is known by the output that it gives under zero input.
    trellis, own = side.trellis, entered_trellis(code)
    wanted = linear.product(
        code.field, np.array([trellis.digits(last.source)], np.uint8), trellis.free_response(own.memory)
    )
    digits = linear.solve(code.field, own.free_response(own.memory), wanted[0])
    return None if digits is None else last._replace(source=from_digits(digits.tolist(), code.field.order))


def _places_for_taps(code: Code) -> int:
    return (sum(code.row_degrees) + len(code.generator)) * code.outputs


def running_circuit(side: ShownTrellis, chosen: Selected) -> Drawing | None:
    """The circuit with its values, to stand beside another diagram while the encoder runs."""
    code = dual_code(side.block.code) if side.dual else side.block.code
    if (
        chosen.done is None
        or _places_for_taps(code) > _MAX_TAPS_ASIDE
        or not (branch := _entered_branch(code, side, chosen))
    ):
        return None
    return framed(_Circuit(code, side.ink, False, 27, branch).draw())


def encoder_sheet(document: Document, page: Page, work: Work) -> Sheet:
    dual = ONE_SIDE.of(document) == "dual"
    code = dual_code(document.code) if dual else document.code
    if not code.k:
        raise CodeError("The dual is the zero code, which has no encoder.")
    if _places_for_taps(code) > MAX_TAPS:
        raise CodeError(f"This encoder has {_places_for_taps(code)} places for taps; up to {MAX_TAPS} can be drawn.")
    # A typed input runs on the circuit that is drawn, whichever trellis the other views show.
    as_entered = not dual and (document.as_entered or document.selection.kind == "input")
    side = side_of(document.with_row(0, block=replace(document.block, as_entered=as_entered)), dual)
    chosen = selected(document, side, work, one_section=True)
    running = _entered_branch(code, side, chosen)
    room = (page.width or page.room[0]) - 30 - 50 * len(code.generator)
    step = max(27, min(60 if page.is_screen else 38, room / max(sum(code.row_degrees), 1)))
    drawing = framed(_Circuit(code, side.ink, page.is_screen and not dual, step, running).draw())
    notes = [*chosen.notes, Note(rich("The dual's minimal encoder." if dual else "The encoder as entered."))]
    if chosen.done is not None and running is None:
        notes.append(warning("The path is on the minimal trellis, so this circuit has no values for it."))
    if not dual:
        notes.append(hint("Click a tap, or the faint ring where one could be, to change it."))
    figure = page.arranged([(drawing, math("C^⊥") if dual else ())])
    return Sheet(figure, notes=tuple(notes), steps=chosen.steps, run=len(chosen.path))
