"""Draws link 5 of the view `duality`: the two sums of shaded entries are the weight enumerators A and A⊥.

They obey the MacWilliams identity A⊥(x) = (1 + (q−1)x)ᴸ·A(y)/|C| for a block of L symbols. The picture has three
polynomials: A as counted on the code's trellis, its transform, and A⊥ as counted on the dual trellis. For a short block
several paths may spell one word, and the sum is then divided by their number. `link.py` explains links and forms. A
side is the trellis of the code or that of its dual. Lengths are in points.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from trellisgui.analysis.duality import paths_per_word
from trellisgui.analysis.enumerator import WeightEnumerator
from trellisgui.computing.cache import cached
from trellisgui.computing.work import LongWorkError
from trellisgui.errors import CodeError
from trellisgui.graphics.formula import terms, wrapped
from trellisgui.graphics.palette import Ink
from trellisgui.graphics.shapes.drawing import Drawing, Label, Shape, moved, paragraph
from trellisgui.graphics.sheet import Note, remark
from trellisgui.graphics.text.metrics import FONT_SIZE, WIDER_IN_TEX, width_of
from trellisgui.graphics.text.rich import Rich, as_text, math_text, plain, rich
from trellisgui.views.common.enumerators import enumerator_of, macwilliams_note, parameters, transform_of
from trellisgui.views.common.shown_trellis import ShownTrellis
from trellisgui.views.duality.block_identity import substitution_markup
from trellisgui.views.duality.chain import matrices
from trellisgui.views.duality.chain.link import Form, Link, Room
from trellisgui.views.duality.chain.typesetting import LINE, centred, in_line, smaller, titled

_MOST_TERMS = 40  # of a polynomial
_MOST_LINES = 3  # for a polynomial
_ICON_STATES = 8  # at most, in the small picture of a side's shading
_ICON_HEIGHT = 1.3  # times the font size


class _Counts(NamedTuple):
    """This holds the enumerators of the code and of its dual, and the transform of the first."""

    enumerators: list[WeightEnumerator]
    transform: tuple[int, ...]
    verdict: Note


def _polynomial_lines(counts: Sequence[int], lead: Rich, width: float, lines: int, size: float) -> list[Rich]:
    """Write as many terms of a polynomial after the lead as fit on so many lines, and dots for the others."""
    width *= FONT_SIZE / size / WIDER_IN_TEX  # `wrapped` measures at the usual size
    for most in range(min(_MOST_TERMS, len(counts)), 0, -1):
        written = wrapped(terms(counts, most), width, lead)
        if len(written) <= lines:
            break
    return written


def _left_aligned(lines: Sequence[Rich], size: float, part: str, ink: Ink) -> Drawing:
    """Set lines of text one under the other, flush left."""
    height = LINE * size
    labels = [Label(0, (i + 0.5) * height, line, "left", ink, size, part=part) for i, line in enumerate(lines)]
    return Drawing(WIDER_IN_TEX * max(width_of(line, size) for line in lines), len(lines) * height, tuple(labels))


class EnumeratorLink(Link):
    """This link shows the weight enumerators, or says why they have not been counted."""

    number = 5
    has_maps = False
    title = "Enumerators"
    narration = "The coefficient of $x^w$ is the number of codewords of weight $w$."
    hint = ""
    pending: float | None = None  # the seconds that the counting would take, if it was put off

    @cached_property
    def _counts(self) -> _Counts | Note:
        """The counts, or a note on why there are none. The other links are worth showing without them."""
        argument = self.argument
        work = argument.work
        try:
            enumerators = [enumerator_of(side.block, None, work) for side in argument.sides]
            return _Counts(enumerators, transform_of(argument.block, work), macwilliams_note(argument.block, work))
        except LongWorkError as error:
            self.pending = error.seconds
            return Note(plain("The enumerators are not counted yet. A smaller N makes that quicker."))
        except CodeError:
            return Note(plain("The enumerators are left out, since the block is too long to count."), "omission")

    def sentence(self) -> str:
        """Call the shaded sums the enumerators only if each word is known to have one path."""
        if isinstance(self._counts, Note) or self._repeat_notes():
            return "Divided by their constant terms, the shaded sums are the weight enumerators."
        return "The shaded sums are the weight enumerators, so each gives the other."

    def _transform_markup(self) -> str:
        """Write the MacWilliams transform of A with this block's length and number of words."""
        argument = self.argument
        return argument.scaled("A(y)", argument.sections, argument.block.dimension())

    def rung(self) -> str:
        return f"${self._transform_markup()}$"

    def verdict(self) -> Note:
        return self._counts if isinstance(self._counts, Note) else self._counts.verdict

    def _repeats(self, side: ShownTrellis) -> int:
        """Return how many paths spell each word of this side's block code."""
        return cached(paths_per_word, side.block, work=self.argument.work)

    def _origin(self, side: ShownTrellis, enumerator: WeightEnumerator) -> str:
        """Say which block code a side's enumerator belongs to, and how it was found."""
        symbol = "$C^⊥$" if side.dual else "$C$"
        name = f"{symbol} {side.block.termination.name}, the {as_text(parameters(enumerator))} code"
        if enumerator.is_transformed:
            return f"{name}: too slow to count, so found by the identity"
        if (repeats := self._repeats(side)) > 1:
            return f"{name}: its shaded sum divided by {repeats}, as {repeats} paths spell each word"
        return f"{name}: its shaded sum, counted on its own trellis"

    def _repeat_notes(self) -> tuple[Note, ...]:
        """Name each side whose shaded sum counts a word more than once."""
        return tuple(
            remark(f"The {side.owner}'s shaded sum is divided by {repeats}, as each word has so many paths.")
            for side in self.argument.sides
            if (repeats := self._repeats(side)) > 1
        )

    def thumbnails(self, side: ShownTrellis, room: Room) -> Iterator[Form]:
        """Yield the first terms of the side's enumerator, above its length, dimension and minimum distance."""
        part = f"{self.part}/{side.owner}"
        if isinstance(self._counts, Note):
            yield Form(paragraph(plain("not counted"), room.width, part, size=room.size))
            return
        enumerator = self._counts.enumerators[side.dual]
        lead = math_text("A^⊥(x) = " if side.dual else "A(x) = ")
        most_lines = max(1, min(_MOST_LINES + 1, int(room.height / (LINE * room.size) - 1.1)))
        lines = _polynomial_lines(enumerator.counts, lead, room.width, most_lines, room.size)
        polynomial = centred(_left_aligned(lines, room.size, part, "text"))
        title = f"{as_text(parameters(enumerator))} code"
        yield Form(titled(polynomial, [title], room.size, part, side.ink).drawing, self._repeat_notes())

    def _equations(self, counts: _Counts, lines: int, room: Room) -> Drawing:
        """Set the three polynomials with their equals signs one above the other, on at most so many lines each."""
        size = room.size
        own, dual = counts.enumerators
        code_side, dual_side = self.argument.sides
        rows: list[tuple[str, str, Sequence[int], Ink]] = [
            ("code", "A(x)", own.counts, code_side.ink),
            ("transform", self._transform_markup(), counts.transform, "text"),
            ("dual", "A^⊥(x)", dual.counts, dual_side.ink),
        ]
        indent = WIDER_IN_TEX * width_of(math_text(self._transform_markup()), size) + size / 3
        shapes: list[Shape] = []
        y = width = 0.0
        for name, markup, coefficients, ink in rows:
            part = f"{self.part}/{name}"
            written = _polynomial_lines(coefficients, math_text("= "), room.width - indent, lines, size)
            polynomial = _left_aligned(written, size, part, ink)
            place = (indent - size / 3, y + LINE * size / 2)
            shapes.append(Label(*place, math_text(markup), "right", ink, size, part=f"{part}/name"))
            shapes += moved(polynomial.shapes, indent, y)
            y += polynomial.height
            width = max(width, indent + polynomial.width)
            if not room.is_shared:
                caption = self._caption(name, counts, size)
                shapes += moved(caption.shapes, indent, y)
                y += caption.height + size
                width = max(width, indent + caption.width)
        return Drawing(width, y, tuple(shapes))

    def _caption(self, name: str, counts: _Counts, size: float) -> Drawing:
        """Say under the named polynomial where it comes from. A side's caption has a small picture of its shading."""
        part = f"{self.part}/{name}/origin"
        if name == "transform":
            _, substitution = substitution_markup(self.argument.trellis.field.order)
            return _left_aligned(
                [rich(f"predicted from $A$ alone, with ${substitution}$")], smaller(size), part, "muted"
            )
        side = self.argument.sides[name == "dual"]
        text = _left_aligned([rich(self._origin(side, counts.enumerators[side.dual]))], smaller(size), part, "muted")
        states = min(self.argument.size, _ICON_STATES)
        icon = matrices.shading_map(side.block.termination, states, side.ink, _ICON_HEIGHT * size, part)
        return in_line([icon, centred(text)], size).drawing

    def forms(self, room: Room) -> Iterator[Form]:
        """Yield the three polynomials on ever fewer lines, first with their origins and then without."""
        counts = self._counts
        if isinstance(counts, Note):
            identity = rich(f"$A^⊥(x) = {self._transform_markup()}$")
            yield Form(_left_aligned([identity], room.size, f"{self.part}/transform", "text"))
            return
        for layout in (room, room._replace(is_shared=True)):
            for lines in range(_MOST_LINES - room.is_shared, 0, -1):
                drawing = self._equations(counts, lines, layout)
                is_cut = any("⋯" in as_text(shape.text) for shape in drawing.shapes if isinstance(shape, Label))
                cut_notes = (remark("The enumerators are cut after their first terms."),) if is_cut else ()
                loss = is_cut * (_MOST_LINES - lines) / 4 + 3 * (layout != room)
                yield Form(drawing, (*self._repeat_notes(), *cut_notes), loss)
