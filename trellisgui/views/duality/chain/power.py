"""Draws link 3 of the view `duality`: in the Nth power of c·F Λ(y) F*, the inner factors F*F cancel.

`analysis/duality.py` defines the symbols. The picture writes out the product with those factors shaded, multiplies out
F*F, and states the identity of the powers. It shows the two powers themselves too, unless the next link stands on the
same page and does so. `link.py` explains links and forms. Lengths are in points.
"""

from collections.abc import Iterator
from dataclasses import replace

from trellisgui.analysis.duality import gram_matrix
from trellisgui.graphics.shapes.drawing import Drawing, Node, stacked
from trellisgui.graphics.sheet import Note
from trellisgui.graphics.text.rich import rich
from trellisgui.views.common.shown_trellis import ShownTrellis
from trellisgui.views.duality.chain import matrices
from trellisgui.views.duality.chain.argument import power_markup
from trellisgui.views.duality.chain.link import MAP_LOSS, Form, Link, Room, checked
from trellisgui.views.duality.chain.matrices import Detail
from trellisgui.views.duality.chain.section import map_heights, power_thumbnails
from trellisgui.views.duality.chain.typesetting import (
    SHADE,
    Term,
    arrow,
    centred,
    in_line,
    matrix,
    spread,
    titled,
    words,
)

_MOST_FACTORS = 4  # of the product that are all written out


class PowerLink(Link):
    """This link shows that N sections obey the same identity as one."""

    number = 3
    title = "$N$ sections"
    narration = "Entry $(s, s′)$ of the $N$th power counts the paths of $N$ sections from $s$ to $s′$, by weight."
    hint = "Point at an entry to read its terms in the line below."

    def sentence(self) -> str:
        """Say that the inner factors cancel, or for N = 1 that there are none."""
        gram = self.argument.gram_markup
        if self.argument.sections == 1:
            return f"For $N = 1$ this is the same; in a higher power, $F^*F = {gram}$ would cancel."
        return f"In the $N$th power each inner $F^*F = {gram}$ cancels, so the identity stays."

    def rung(self) -> str:
        return f"the same, as $F^*F = {self.argument.gram_markup}$"

    def verdict(self) -> Note:
        """Compare the transform of Λᴺ with the dual's power, if that is quick."""
        argument = self.argument
        if not argument.can_check(argument.sections):
            return Note(rich("The powers are too large to compare entry by entry; link 5 compares their sums."))
        finding = "The transformed power and the dual's agree in every entry."
        return checked(argument.identity_holds(argument.sections), finding)

    def thumbnails(self, side: ShownTrellis, room: Room) -> Iterator[Form]:
        return power_thumbnails(self.argument, side, self.argument.sections, room, self.part)

    def _product(self, most: int, size: float) -> Term:
        """Write the power as a product of at most so many factors, with each inner F*F shaded."""
        sections = self.argument.sections
        part = f"{self.part}/product"
        inner = words("$F^*F$", size, part).drawing
        box = Node(inner.width / 2, inner.height / 2, inner.width, inner.height, outline=None, part=f"{part}/shade")
        cancelled = centred(replace(inner, shapes=(replace(box, fill="gold", tint=SHADE), *inner.shapes)))
        factor = words("$Λ(y)$", size, part, self.argument.code.ink)
        middle = [factor, cancelled] * (min(sections, most) - 1)
        if sections > most:
            middle.append(words("$⋯$", size, part))
        constant = "c" if sections == 1 else f"c^{{{sections}}}"
        first = words(f"${power_markup(True, sections)} = {constant} F$", size, part, align="right")
        return in_line([first, *middle, factor, words("$F^*$", size, part)], size, gaps=0.3)

    def _formulas(self, room: Room) -> Drawing:
        """Equate the product to the transform of Λᴺ, on one line or on two."""
        argument = self.argument
        sections = argument.sections
        transform = f"F {power_markup(False, sections, 'y')} F^*"
        divisor = argument.trellis.k * sections + argument.trellis.memory
        result = words(
            f"$= {argument.scaled(transform, sections, divisor)}$", room.size, f"{self.part}/result", align="left"
        )
        for most in range(_MOST_FACTORS, 1, -1):
            line = in_line([self._product(most, room.size), result], room.size).drawing
            if line.width <= room.width:
                return line
        return stacked([self._product(_MOST_FACTORS - 1, room.size).drawing, result.drawing], gap=1)

    def _gram_forms(self, size: float) -> list[Term]:
        """List the ways to show F*F multiplied out: with both factors, and as the product alone."""
        argument = self.argument
        if not argument.is_typeset:
            return []
        gram = gram_matrix(argument.exponents, argument.characteristic)
        numbers = matrices.number_matrix(gram, "gold", size, f"{self.part}/gram")
        factors = []
        for name, title in (("conjugate", "$F^*$"), ("table", "$F$")):
            cells = matrices.character_cells(argument, is_conjugate=name == "conjugate")
            factors.append(titled(matrix(cells, size, f"{self.part}/{name}"), [title], size, f"{self.part}/{name}"))
        equals = words("$=$", size, f"{self.part}/equals")
        return [
            in_line(
                [*factors, equals, titled(numbers, [f"${argument.gram_markup}$"], size, f"{self.part}/gram")], size
            ),
            titled(numbers, [f"$F^*F = {argument.gram_markup}$"], size, f"{self.part}/gram"),
        ]

    def _powers(self, detail: Detail | None, height: float, size: float) -> list[Term]:
        """Draw the Nth power of each side's Λ in this detail, or if that is None as a map of this height."""
        argument = self.argument
        powers = []
        for side in argument.sides:
            part = f"{self.part}/{side.owner}"
            if detail:
                cells = matrices.entry_cells(argument, side, argument.sections, detail)
                term = matrix(cells, size, part, matrices.named_margins(argument, side))
            else:
                term = matrices.weight_map(argument, side, argument.sections, height, part)
            title = matrices.matrix_title(argument, side, argument.sections, detail)
            powers.append(titled(term, [title], size, part, side.ink))
        return powers

    def forms(self, room: Room) -> Iterator[Form]:
        """Yield the formulas with the powers and F*F in ever less detail, and last the formulas alone."""
        argument = self.argument
        size = room.size
        formulas = self._formulas(room)
        grams = self._gram_forms(size)
        if room.is_shared and grams:
            narrow = centred(self._formulas(room._replace(width=room.width / 2)))
            for rank, gram in enumerate(grams):
                yield Form(spread([narrow, gram], room.width, size), loss=rank / 2)
            yield Form(formulas, loss=1)
            return
        bridges = [*grams, arrow(f"$F^*F = {argument.gram_markup}$", size, f"{self.part}/gram")]
        choices: list[tuple[Detail | None, float, float]] = [
            (detail, 0, detail.loss) for detail in matrices.promising_details(argument, room.width, room.height, size)
        ]
        # Maps of these full matrices are slow to draw, so they are offered in one size only.
        map_loss = 0 if room.is_shared else MAP_LOSS  # beside the other links they are a mere extra
        choices.append((None, next(map_heights(room, maps=3, lines=7 if room.is_shared else 5)), map_loss))
        for detail, height, loss in choices:
            own, dual = self._powers(detail, height, size)
            notes = matrices.matrix_notes(argument, argument.sections, detail)
            for rank, bridge in enumerate(bridges):
                if room.can_hold_row([term.drawing.width for term in (own, bridge, dual)]):
                    row = spread([own, bridge, dual], room.width, size)
                    yield Form(stacked([formulas, row], gap=size / 2), notes, loss + 2 * rank)
        yield Form(formulas, loss=map_loss + 2 * len(bridges) - 1)
