"""Draws link 2 of the view `duality`: the identity Λ⊥(x) = c·F Λ(y) F* for one trellis section.

`analysis/duality.py` defines its symbols. The picture is that equation between matrices, in which Λ⊥ is read from the
dual trellis. Under it stands the working, which multiplies out one entry of the right side. `link.py` explains links,
forms and workings. Markup is a formula in the notation of `graphics/text/rich.py`. Lengths are in points.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Literal

import numpy as np

from trellisgui.analysis.duality import Summand, entry_sum
from trellisgui.computing.work import Work
from trellisgui.graphics.formula import terms
from trellisgui.graphics.shapes.drawing import ROUNDING_SLACK, Drawing, Node, Shape, Tag, bounds_of, stacked
from trellisgui.graphics.sheet import Note, remark
from trellisgui.graphics.text.rich import joined, math_text, plain, rich
from trellisgui.views.common.shown_trellis import ShownTrellis
from trellisgui.views.duality.block_identity import substitution_markup
from trellisgui.views.duality.chain import matrices
from trellisgui.views.duality.chain.argument import Argument
from trellisgui.views.duality.chain.branches import example_pair
from trellisgui.views.duality.chain.link import MAP_LOSS, Form, Link, Room, centred_in, checked
from trellisgui.views.duality.chain.matrices import Detail
from trellisgui.views.duality.chain.typesetting import (
    LINE,
    Margins,
    Term,
    in_line,
    matrix,
    smaller,
    text_line,
    titled,
    words,
)

_Names = Literal["all", "rows", "none"]  # which rows and columns have the names of their states beside them
_NAMES_LOSS: dict[_Names, float] = {"all": 0, "rows": 0.75, "none": 1.25}

_MOST_SUMMANDS = 32  # that are written out before dots
_MOST_TERMS = 8  # of a collected sum
_LARGEST_MAP = 130
_SMALLEST_MAP = 36
_MAP_SHRINKING = 0.8  # from one form to the next


def map_heights(room: Room, maps: int, lines: float) -> Iterator[float]:
    """Yield ever smaller heights for so many maps in a row, with so many lines of text above and below them."""
    height = min(_LARGEST_MAP, room.width / (maps + 0.7), room.height - lines * LINE * room.size)
    while height > _SMALLEST_MAP:
        yield height
        height *= _MAP_SHRINKING
    yield _SMALLEST_MAP


def power_thumbnails(argument: Argument, side: ShownTrellis, power: int, room: Room, part: str) -> Iterator[Form]:
    """Yield small pictures of a power of this side's Λ: written out with one line to an entry, and then as a map."""
    part = f"{part}/{side.owner}"
    for detail in [*matrices.brief_details(argument, power), None]:
        if detail:
            term = matrix(matrices.entry_cells(argument, side, power, detail), room.size, part)
        else:
            term = matrices.weight_map(argument, side, power, thumbnail_height(room), part)
        drawing = titled(
            term, [matrices.matrix_title(argument, side, power, detail)], room.size, part, side.ink
        ).drawing
        yield Form(drawing, matrices.matrix_notes(argument, power, detail), detail.loss if detail else MAP_LOSS)


def thumbnail_height(room: Room) -> float:
    """Return the height of the largest square map that fits the room together with its title."""
    return min(room.width, room.height - LINE * room.size - 1)


def _signed_sum(summands: Sequence[Summand], p: int, most: int) -> str:
    """Write the first terms of a sum of branches·ω^exponent·y^weight as markup. For p = 2, ω is a minus sign."""
    markup = ""
    for exponent, branches, weight in summands[:most]:
        factors = [str(branches), matrices.root_markup(exponent, p), {0: "1", 1: "y"}.get(weight, f"y^{{{weight}}}")]
        markup += " - " if "-1" in factors else " + "
        markup += "".join(factor for factor in factors if factor not in ("1", "-1")) or "1"
    if len(summands) > most:
        markup += " + ⋯"
    return markup.removeprefix(" + ").strip() or "0"


class SectionLink(Link):
    """This link shows the identity of the two weight adjacency matrices, and the terms that make one entry."""

    number = 2
    title = "One section"
    narration = "Entry $(s, s′)$ of $Λ(x)$ has a term $x^w$ for each branch of weight $w$ from $s$ to $s′$."
    hint = "Point at an entry of the matrix on the left to see the terms that make it."

    def sentence(self) -> str:
        return "So the Fourier matrix $F$ turns the weight matrix $Λ$ into the dual's."

    def rung(self) -> str:
        return "$Λ^⊥(x) = c F Λ(y) F^*$"

    def verdict(self) -> Note:
        """Compare the transform of Λ with the matrix that is read from the dual trellis."""
        if not self.argument.can_check(1):
            return Note(plain("The matrices are too large to compare in every entry here; “Direct check” does that."))
        entries = self.argument.size**2
        finding = f"All {entries:,} entries agree" if entries > 1 else "The entry agrees"
        return checked(self.argument.identity_holds(1), f"{finding} with the dual trellis.")

    def thumbnails(self, side: ShownTrellis, room: Room) -> Iterator[Form]:
        return power_thumbnails(self.argument, side, 1, room, self.part)

    def _definitions(self, room: Room) -> Drawing:
        """Say what c, y and F are, on one line if they fit."""
        argument = self.argument
        field = argument.trellis.field
        constants = f"$c = {argument.constant(1)}$,  ${substitution_markup(field.order)[1]}$"
        exponent = "t·s" if field.degree == 1 else "Tr(t·s)"
        table = f"$F(t, s) = (-1)^{{{exponent}}}$"
        if field.characteristic > 2:
            table = f"$F(t, s) = ω^{{{exponent}}}$,  $ω = e^{{2πi/{field.characteristic}}}$"
        part = f"{self.part}/definitions"
        line = words(f"{constants},  {table}", room.size, part).drawing
        if line.width <= room.width:
            return line
        return stacked([words(text, room.size, part).drawing for text in (constants, table)], gap=0)

    def _equation(self, table: Term, own: Term, conjugate: Term | None, dual: Term, room: Room) -> Drawing:
        """Set the equation above its definitions and the frame for the working. F* may be given by its name alone."""
        argument = self.argument
        size = room.size
        relation = "≠" if argument.can_check(1) and not argument.identity_holds(1) else "="
        factors = [
            titled(dual, ["$Λ^⊥(x)$"], size, f"{self.part}/dual", argument.dual.ink),
            words(f"${relation}$", size, f"{self.part}/relation"),
            words("$c$", size, f"{self.part}/constant"),
            titled(table, ["$F$"], size, f"{self.part}/table"),
            titled(own, ["$Λ(y)$"], size, f"{self.part}/code", argument.code.ink),
            words("$F^*$", size, f"{self.part}/conjugate"),
        ]
        if conjugate:
            factors[-1] = titled(conjugate, ["$F^*$"], size, f"{self.part}/conjugate")
        lines = 1 if room.is_shared else 2
        frame = self.working_frame(room.width, lines * LINE * size, size)
        return stacked([in_line(factors, size).drawing, self._definitions(room), frame], gap=lines * size / 4)

    def _typeset(self, detail: Detail, names: _Names, is_whole: bool, room: Room) -> Form:
        """Write out the equation. Unless it `is_whole`, F has only its signs, and F* only its name.

        The rows are named once, at the far left, since names inside the product would read as another factor.
        """
        argument = self.argument
        size = room.size
        sides = []
        for side, variable in zip(argument.sides, "yx", strict=True):
            states = matrices.state_names(argument, side)
            margins = Margins(states if side.dual and names != "none" else (), states if names == "all" else ())
            cells = matrices.entry_cells(argument, side, 1, detail, variable)
            sides.append(matrix(cells, size, f"{self.part}/{side.owner}", margins))
        table = matrix(matrices.character_cells(argument, as_signs=not is_whole), size, f"{self.part}/table")
        conjugate = None
        if is_whole:
            conjugate = matrix(matrices.character_cells(argument, is_conjugate=True), size, f"{self.part}/conjugate")
        notes = matrices.matrix_notes(argument, 1, detail)
        if names != "all":
            notes += matrices.order_notes(argument)
        if not is_whole and argument.characteristic == 2:
            notes += (remark("In $F$, + and − stand for 1 and −1."),)
        loss = 2 * detail.loss + _NAMES_LOSS[names] + (not is_whole)
        return Form(self._equation(table, sides[0], conjugate, sides[1], room), notes, loss)

    def forms(self, room: Room) -> Iterator[Form]:
        """Yield the equation written out in ever less detail, and then with ever smaller maps."""
        argument = self.argument
        details = [detail for detail in matrices.details(argument, 1) if detail.has_dots]  # or the equation is false
        for detail, names, is_whole in product(details, _NAMES_LOSS, (True, False)):
            yield self._typeset(detail, names, is_whole, room)
        notes = (*matrices.matrix_notes(argument, 1, None), matrices.character_map_note(argument))
        notes += matrices.order_notes(argument)
        for loss, height in enumerate(map_heights(room, maps=3 if room.is_shared else 4, lines=6), MAP_LOSS):
            table = matrices.character_map(argument, height, f"{self.part}/table")
            own, dual = (matrices.weight_map(argument, s, 1, height, f"{self.part}/{s.owner}") for s in argument.sides)
            conjugate = None
            if not room.is_shared:
                conjugate = matrices.character_map(argument, height, f"{self.part}/conjugate", is_conjugate=True)
            yield Form(self._equation(table, own, conjugate, dual, room), notes, loss)

    def _example(self, drawing: Drawing) -> tuple[int, int]:
        """Return the row and the column of the entry of Λ⊥ that is multiplied out.

        If the drawing has link 1 too, this is the entry of the branch that is marked there. Otherwise it is one whose
        sum has signs and does not vanish, if there is one.
        """
        states = self.argument.drawn_states
        if any(shape.tag and shape.tag.kind == "factor" for shape in drawing.shapes):
            _, branch = example_pair(self.argument, drawing)
            if branch.source in states and branch.target in states:
                return states.index(branch.source), states.index(branch.target)
        drawn = len(states)
        entries = self.argument.entries(self.argument.dual, 1)[:drawn, :drawn]
        row, column, _ = max(np.argwhere(entries != 0).tolist(), key=lambda term: sum(map(bool, term)))
        return row, column

    def working(self, drawing: Drawing, pointed_at: Sequence[Tag]) -> list[Shape]:
        """Multiply out an entry, and outline it together with the row of F and the column of F* that make it."""
        frame = self.frame_in(drawing)
        if frame is None:
            return []
        argument = self.argument
        row, column = self._example(drawing)
        for tag in pointed_at:
            if tag.kind == "cell" and tag.dual:
                row, column = argument.states.index(tag.source), argument.states.index(tag.target)
        marks = [
            self._outline(drawing, "table", row, None),
            self._outline(drawing, "conjugate", None, column),
            self._outline(drawing, "dual", row, column),
        ]
        return [*filter(None, marks), *centred_in(frame, self._sum(row, column, frame))]

    def _sum(self, row: int, column: int, frame: Node) -> Drawing:
        """Write an entry as the sum of its terms, then collected, and then in x, with as many terms as fit."""
        argument = self.argument
        worked = entry_sum(
            argument.trellis, argument.exponents, argument.entries(argument.code, 1), row, column, Work()
        )
        collected = [Summand(int(value < 0), abs(value), weight) for weight, value in enumerate(worked.in_y) if value]
        names = ", ".join(argument.dual.name(argument.states[i]) for i in (row, column))
        lead = math_text("Λ^⊥") + plain(f"({names})")
        for most in range(_MOST_SUMMANDS, 0, -1):
            text = lead + math_text(f" = c({_signed_sum(worked.summands, argument.characteristic, most)})")
            text += math_text(f" = c({_signed_sum(collected, 2, min(most, _MOST_TERMS))}) = ")
            text += joined(terms(worked.in_x, min(most, _MOST_TERMS)), math_text(" + "))
            line = text_line(text, frame.size, f"{self.part}/sum", "accent")
            if line.width <= frame.width:
                break
        if frame.height <= line.height + ROUNDING_SLACK:
            return line
        advice = (
            "Each term of $Λ(y)$ takes one factor from the marked row of $F$, and one from the marked column of $F^*$."
        )
        return stacked([line, text_line(rich(advice), smaller(frame.size), f"{self.part}/advice", "muted")], gap=0)

    def _outline(self, drawing: Drawing, name: str, row: int | None, column: int | None) -> Node | None:
        """Outline a row, a column or an entry of the named matrix, if it is drawn. None stands for all."""
        prefix = f"{self.part}/{name}/"
        count = len(self.argument.drawn_states)
        if frames := [shape for shape in drawing.shapes if shape.part == f"{prefix}frame"]:
            left, top, right, bottom = frames[0].bounds
            cell = (right - left) / count
            if row is not None:
                top, bottom = top + row * cell - 1, top + (row + 1) * cell + 1
            if column is not None:
                left, right = left + column * cell - 1, left + (column + 1) * cell + 1
        else:
            rows = range(count) if row is None else [row]
            columns = range(count) if column is None else [column]
            parts = {f"{prefix}{i}/{j}" for i, j in product(rows, columns)}
            boxes = [shape for shape in drawing.shapes if shape.part in parts]
            if not boxes:
                return None
            left, top, right, bottom = bounds_of(boxes)
        centre = ((left + right) / 2, (top + bottom) / 2)
        return Node(*centre, right - left, bottom - top, outline="accent", part=f"{self.part}/mark/{name}")
