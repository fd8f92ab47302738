"""Draws link 4 of the view `duality`: F turns the entries that a termination picks into those of its partner.

A termination says in which states a path may start and end. Write these as vectors u and v of zeros and ones. Then its
paths are counted by u*Λᴺv, the sum of the shaded entries. On the dual side the same sum has Fu and Fv in their place
(see `analysis/duality.py`). The picture has the two shaded powers, and between them the bridge, in which F is
multiplied by the code's vectors. Tail-biting takes the trace, and Tr(F Λ F*) = |S|·Tr Λ for |S| states. Only that sum
carries over: the single entries of the two diagonals differ.

The reasoning above the picture reaches the same partner without F. The partner's paths make the end terms of link 1
vanish, so its words are orthogonal to the code's. As the two dimensions add up to the length, it has all such words.

`link.py` explains links and forms. A side is the trellis of the code or that of its dual. Lengths are in points.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from trellisgui.analysis.duality import divisor_exponent, gram_matrix, indicator, transformed_indicator
from trellisgui.codes.termination import SUBCODE, TERMINATIONS, Boundary
from trellisgui.computing.arrays import Integers
from trellisgui.graphics.palette import Ink
from trellisgui.graphics.shapes.drawing import ROUNDING_SLACK, Drawing, Node, Tag, paragraph, run_on, stacked
from trellisgui.graphics.sheet import Note
from trellisgui.graphics.text.rich import rich
from trellisgui.views.common.shown_trellis import ShownTrellis
from trellisgui.views.duality.chain import matrices
from trellisgui.views.duality.chain.argument import power_markup
from trellisgui.views.duality.chain.link import END_TERMS, MAP_LOSS, Form, Link, Room, checked
from trellisgui.views.duality.chain.matrices import Detail
from trellisgui.views.duality.chain.section import map_heights, thumbnail_height
from trellisgui.views.duality.chain.typesetting import (
    LINE,
    Term,
    arrow,
    framed,
    in_line,
    matrix,
    smaller,
    spread,
    square_map,
    titled,
    words,
)

_SENTENCES = {
    "subcode": "The subcode starts and ends in state 0; $F$ turns “only 0” into “any state”, "
    "so its dual is the projection.",
    "projection": "The projection starts and ends anywhere; $F$ turns “any state” into “only 0”, "
    "so its dual is the subcode.",
    "truncated": "Truncated paths go from 0 to any state; $F$ swaps “only 0” and “any state”, "
    "so the dual is reverse-truncated.",
    "reverse-truncated": "Reverse-truncated paths go from any state to 0; $F$ swaps “only 0” and “any state”, "
    "so the dual is truncated.",
    "tail-biting": "Tail-biting sums the diagonal; $F$ keeps that sum, the trace, up to a factor, "
    "so the dual is tail-biting.",
}
_WHY_END_TERMS_VANISH = {
    "subcode": "Here $s_0 = s_N = 0$, so that is 0 wherever the dual path starts and ends: the whole projection is "
    "orthogonal.",
    "projection": "Here $s_0$ and $s_N$ are free, so the dual path makes that 0 with $t_0 = t_N = 0$: the subcode is "
    "orthogonal.",
    "truncated": "Here $s_0 = 0$ and $s_N$ is free, so that is 0, and the words are orthogonal, if the dual path "
    "starts anywhere and ends in 0.",
    "reverse-truncated": "Here $s_0$ is free and $s_N = 0$, so that is 0, and the words are orthogonal, if the dual "
    "path starts in 0 and ends anywhere.",
    "tail-biting": "Here $s_N = s_0$, so that is 0, and the words are orthogonal, if the dual path is closed "
    "too, with $t_N = t_0$.",
}
_STATES_ALLOWED = {"zero": "only 0", "any": "any state"}
_REASONS = {"zero": "column 0 of $F$ is all ones", "any": "each row of $F$ but the first sums to 0"}

_ICON_STATES = 4  # rows of the small pictures from which a termination is chosen
_ICON_HEIGHT = 1.3  # times the font size
_OVERHANG = 1.25  # a title may be this many times wider than its matrix
_LEAN_BRIDGE_LOSS = 6  # what a reader misses if the bridge does not show F
_TEXT_LINES = 2  # at least, of titles and equations under the matrices
_OWN_LINE_LOSS = 1  # if the bridge stands under the two sides, and not between them
_NO_MARGINS_LOSS = 3
_NO_CHOOSER_LOSS = 6  # high, so that the choices do not vanish when one of them is clicked
_STRIPE_WIDTH = 5.0  # of a vector that is drawn as a map


class TerminationLink(Link):
    """This link shows why a termination pairs with its partner."""

    number = 4
    title = "Termination"
    narration = "An end that is tied to state 0 on one side is free on the other, and a closed path stays closed."
    hint = "Click a termination, or choose one in the sidebar, and watch the shading move on both sides."
    reasons_first = True

    def sentence(self) -> str:
        return _SENTENCES[self.argument.block.termination.name]

    def reasoning(self) -> list[str]:
        """Say why the partner's words are orthogonal to the code's, and why there are no others."""
        block, partner = (side.block for side in self.argument.sides)
        own, dual = block.dimension(), partner.dimension()
        lines = [
            f"By link 1, a path from $s_0$ to $s_N$ and a dual path from $t_0$ to $t_N$ give {END_TERMS}.",
            _WHY_END_TERMS_VANISH[block.termination.name],
            f"The dimensions add up to the length, ${own} + {dual} = {block.length}$, so no word is missing.",
        ]
        if block.termination == SUBCODE:
            fewer = replace(partner, termination=SUBCODE).dimension()
            if fewer < dual:
                lines[-1] += f" The dual's subcode is orthogonal too, but too small: dimension {fewer}, not {dual}."
            else:
                lines[-1] += " Here the dual's subcode is the same as its projection."
        return lines

    @property
    def _boundaries(self) -> list[Boundary]:
        """The code's different conditions on the start and the end. Tail-biting, which has no vectors, gives none."""
        termination = self.argument.block.termination
        if termination.end == "same":
            return []
        return list(dict.fromkeys((termination.start, termination.end)))

    def rung(self) -> str:
        """Say what F does to the code's conditions on the ends."""
        if not self._boundaries:
            return "$F$ keeps the trace"
        if len(self._boundaries) == 2:
            return "$F$ swaps “only 0” and “any”"
        return "$F$: only 0 → any state" if self._boundaries == ["zero"] else "$F$: any state → only 0"

    def _transformed(self, boundary: Boundary) -> Integers:
        """Return F times the vector of the states that this boundary allows."""
        argument = self.argument
        return transformed_indicator(argument.exponents, argument.characteristic, indicator(boundary, argument.size))

    def verdict(self) -> Note:
        """Compare the shading that F gives with that of the termination which is drawn on the dual side.

        The check also fails unless the dimensions of the two block codes add up to their length.
        """
        argument = self.argument
        termination = argument.block.termination
        if self._boundaries:
            image = np.outer(self._transformed(termination.start), self._transformed(termination.end))
        else:
            image = gram_matrix(argument.exponents, argument.characteristic)
        allows = argument.dual.block.termination.allows
        shading = np.array([[allows(first, last) for last in argument.states] for first in argument.states])
        is_complete = sum(side.block.dimension() for side in argument.sides) == argument.block.length
        holds = is_complete and np.array_equal(image, image[0, 0] * shading)
        return checked(holds, "$F$ gives exactly the dual's shading.")

    def thumbnails(self, side: ShownTrellis, room: Room) -> Iterator[Form]:
        """Yield the side's shaded power with its first terms, and then the shading alone."""
        argument = self.argument
        part = f"{self.part}/{side.owner}"
        name = side.block.termination.name
        for detail in matrices.brief_details(argument, argument.sections):
            if detail.has_dots:  # the title has no room to say that only the first terms are shown
                term = matrix(matrices.shaded_cells(argument, side, detail), room.size, part)
                yield Form(titled(term, [name], room.size, part, side.ink).drawing)
        shading = self._shading(side, thumbnail_height(room))
        yield Form(titled(shading, [name], room.size, part, side.ink).drawing, loss=1)

    def _shading(self, side: ShownTrellis, height: float) -> Term:
        """Draw a side's shading alone, without the entries."""
        states = len(self.argument.drawn_states)
        return matrices.shading_map(side.block.termination, states, side.ink, height, f"{self.part}/{side.owner}")

    def _titled(self, pair: Sequence[Term], names: Sequence[str], room: Room) -> list[Term]:
        """Write under each side's matrix its termination, its name and, if the link has the page, the paths' ends."""
        sides = self.argument.sides
        titles = [[f"{side.block.termination.name}: {name}"] for side, name in zip(sides, names, strict=True)]
        widest = max(room.width / 3, *(_OVERHANG * term.drawing.width for term in pair))
        if room.is_shared and any(words(title, room.size, "").drawing.width > widest for (title,) in titles):
            titles = [title.split(": ") for (title,) in titles]
        terms = []
        for side, term, lines in zip(sides, pair, titles, strict=True):
            if not room.is_shared and self._boundaries:
                ends = side.block.termination
                lines.append(f"start (row): {_STATES_ALLOWED[ends.start]}; end (column): {_STATES_ALLOWED[ends.end]}")
            terms.append(titled(term, lines, room.size, f"{self.part}/{side.owner}", side.ink))
        return terms

    def _typeset_sides(self, detail: Detail, has_margins: bool, room: Room) -> list[Term]:
        """Write out both powers in this detail, with their shading and titles."""
        argument = self.argument
        pair = []
        for side in argument.sides:
            margins = matrices.named_margins(argument, side) if has_margins else None
            cells = matrices.shaded_cells(argument, side, detail)
            pair.append(matrix(cells, room.size, f"{self.part}/{side.owner}", margins))
        names = [matrices.matrix_title(argument, side, argument.sections, detail) for side in argument.sides]
        return self._titled(pair, names, room)

    def _vectors(self, vectors: list[Integers], ink: Ink, height: float | None, size: float, part: str) -> Term:
        """Set vectors as the columns of a matrix, or draw them as a map if a height is given."""
        columns = np.column_stack(vectors)
        if height is None:
            return matrices.number_matrix(columns, ink, size, part)
        drawn = columns[: len(self.argument.drawn_states)].tolist()
        squares = [[matrices.shaded_square(ink, len(drawn)) if number else None for number in row] for row in drawn]
        return square_map(squares, height, part, width=_STRIPE_WIDTH * len(vectors))

    def _table(self, height: float | None, size: float, as_signs: bool) -> Term:
        """Write out F, with column 0 shaded if the indicator of state 0 picks it. With a height, draw it as a map."""
        part = f"{self.part}/table"
        if height is not None:
            return matrices.character_map(self.argument, height, part)
        cells = matrices.character_cells(self.argument, as_signs=as_signs)
        if "zero" in self._boundaries:
            cells = [[row[0]._replace(shade="gold"), *row[1:]] for row in cells]
        return matrix(cells, size, part)

    def _bridge(self, table: Term | None, height: float | None, room: Room) -> Term:
        """Set in a box what F does to the code's ends. Tail-biting has only an arrow, unless F is written out."""
        part = f"{self.part}/bridge"
        if self._boundaries:
            return framed(self._vector_bridge(table, height, room), f"{part}/box")
        if table is None or height is not None:
            return arrow("$F$", room.size, part)
        return framed(self._diagonal_bridge(room.size), f"{part}/box")

    def _vector_bridge(self, table: Term | None, height: float | None, room: Room) -> Term:
        """Multiply F by the code's vectors, and give the reason for the result. Without a table, F is only named."""
        argument = self.argument
        size = room.size
        part = f"{self.part}/bridge"
        given = [indicator(boundary, argument.size) for boundary in self._boundaries]
        own = self._vectors(given, argument.code.ink, height, size, f"{part}/code")
        images = [self._transformed(boundary) for boundary in self._boundaries]
        dual = self._vectors(images, argument.dual.ink, height, size, f"{part}/dual")
        if table is None:
            return in_line([own, arrow("$F$", size, part), dual], size, gaps=0.5)
        titles = ["start, end"] * 2
        if len(self._boundaries) == 1:
            partner = argument.dual.block.termination
            titles = [_STATES_ALLOWED[self._boundaries[0]], _STATES_ALLOWED[partner.start]]
        own = titled(own, titles[:1], size, f"{part}/code", argument.code.ink)
        dual = titled(dual, titles[1:], size, f"{part}/dual", argument.dual.ink)
        table = titled(table, ["$F$"], size, f"{self.part}/table")
        equation = in_line([table, own, words("$=$", size, f"{part}/equals"), dual], size, gaps=0.3)
        if room.is_shared:
            return equation
        return titled(equation, [_REASONS[boundary] for boundary in self._boundaries], size, part, "muted")

    def _diagonal_bridge(self, size: float) -> Term:
        """Show that F I F* is a multiple of the identity matrix I, whose ones are the entries of tail-biting."""
        argument = self.argument
        part = f"{self.part}/bridge"
        own = matrices.number_matrix(np.identity(argument.size, np.int64), argument.code.ink, size, f"{part}/code")
        gram = gram_matrix(argument.exponents, argument.characteristic)
        dual = matrices.number_matrix(gram, argument.dual.ink, size, f"{part}/dual")
        terms = [words("$F$", size, f"{part}/table"), own, words("$F^* = $", size, f"{part}/equals"), dual]
        return titled(in_line(terms, size, gaps=0.3), ["the rows of $F$ are orthogonal"], size, part, "muted")

    def _conclusion(self, room: Room) -> Drawing:
        """Equate the two sums of shaded entries. If the link has the page, say first how link 3 leads there."""
        argument = self.argument
        sections = argument.sections
        own, dual = power_markup(False, sections, "y"), power_markup(True, sections)
        factor = argument.scaled("", sections, divisor_exponent(argument.trellis, argument.block))
        part = f"{self.part}/conclusion"
        equation = f"shaded sum of ${dual} = {factor}$ × shaded sum of ${own}$"
        if not self._boundaries:
            equation = f"$F^*F = {argument.gram_markup}$, so {equation}"
        line = paragraph(rich(equation), room.width, part, "text", room.size)
        if room.is_shared or not self._boundaries:
            return line
        reason = "Let $u$ and $v$ mark the start and the end. "
        reason += f"By link 3, $u^*{own}v$ is a multiple of $(Fu)^*{dual}(Fv)$, so"
        return stacked([words(reason, smaller(room.size), f"{part}/reason", "muted").drawing, line], gap=0)

    def _chooser(self, room: Room) -> Drawing:
        """Draw the shading of all five terminations beside their partners'. A click on one chooses it."""
        argument = self.argument
        size = smaller(room.size)
        choices = []
        for number, termination in enumerate(TERMINATIONS.values()):
            part = f"{self.part}/choice/{termination.name}"
            pair = zip((termination, termination.orthogonal), argument.sides, strict=True)
            own, dual = (matrices.shading_map(t, _ICON_STATES, side.ink, _ICON_HEIGHT * size, part) for t, side in pair)
            row = in_line([words(termination.name, size, part), own, words("→", size, part), dual], size, 0.4).drawing
            tip = f"Choose {termination.name}, whose dual is {termination.orthogonal_name}"
            outline: Ink = "accent" if termination == argument.block.termination else "faint"
            box = Node(row.width / 2, row.height / 2, row.width + 4, row.height + 4, outline=outline, part=part)
            choices.append(replace(row, shapes=(*row.shapes, replace(box, tag=Tag("termination", tip, source=number)))))
        return run_on(choices, room.width, gap=9, line_gap=6)

    def _rows(self, room: Room) -> Iterator[Form]:
        """Yield the two sides with the bridge between them, or on a shared page also under them."""
        argument = self.argument
        size = room.size
        entries_height = room.height if room.is_shared else room.height - _TEXT_LINES * LINE * size
        details = matrices.promising_details(argument, room.width, entries_height, size)
        bridges: list[tuple[float, Term]] = []
        if details:
            bridges = [(loss / 2, self._bridge(self._table(None, size, loss > 0), None, room)) for loss in (0, 1)]
            bridges.append((_LEAN_BRIDGE_LOSS, self._bridge(None, None, room)))
        for detail, has_margins in product(details, (True, False)):
            own, dual = self._typeset_sides(detail, has_margins, room)
            notes = matrices.matrix_notes(argument, argument.sections, detail)
            if not has_margins:
                notes += matrices.order_notes(argument)
            for loss, bridge in bridges:
                widths = [term.drawing.width for term in (own, bridge, dual)]
                row_loss = loss + detail.loss + _NO_MARGINS_LOSS * (not has_margins)
                if own.drawing.height >= room.height:
                    continue
                shows_table = loss < _LEAN_BRIDGE_LOSS
                is_cramped = shows_table and sum(widths) + 2 * size > room.width  # F would read as a factor of Λᴺ
                if room.can_hold_row(widths) and not is_cramped:
                    yield Form(spread([own, bridge, dual], room.width, size), notes, row_loss)
                elif room.is_shared and shows_table:
                    row = spread([own, arrow("$F$", size, f"{self.part}/arrow"), dual], room.width, size)
                    yield Form(stacked([row, bridge.drawing], gap=size / 3), notes, row_loss + _OWN_LINE_LOSS)
        names = [f"${power_markup(side.dual, argument.sections)}$" for side in argument.sides]
        for rank, height in enumerate(map_heights(room, maps=4, lines=5 if room.is_shared else 8)):
            own, dual = self._titled([self._shading(side, height) for side in argument.sides], names, room)
            bridge = self._bridge(self._table(height, size, as_signs=False), height, room)
            notes = (matrices.character_map_note(argument),) if self._boundaries else ()
            yield Form(spread([own, bridge, dual], room.width, size), notes, MAP_LOSS + rank / 4)

    def forms(self, room: Room) -> Iterator[Form]:
        """Yield each row of pictures above the conclusion, in the window also with the choice of terminations."""
        conclusion = self._conclusion(room)
        chooser = self._chooser(room) if room.is_live else None
        for row, notes, loss in self._rows(room):
            drawing = stacked([row, conclusion], gap=room.size / 3)
            if chooser and drawing.height + chooser.height < room.height:
                # The choices keep to the foot of the room, so that they stay under the pointer when one is clicked.
                gap = max(room.size, room.height - drawing.height - chooser.height - ROUNDING_SLACK)
                yield Form(stacked([drawing, chooser], gap=gap), notes, loss)
            yield Form(drawing, notes, loss + _NO_CHOOSER_LOSS)
