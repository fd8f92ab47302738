"""Draws link 1 of the view `duality`: every branch of the code is orthogonal to every branch of the dual.

A branch of the code leads from the state s to s′ with the output a, and one of the dual from t to t′ with the output b.
They satisfy s·t + a·b − s′·t′ = 0. The picture has the two trellis sections, or for larger codes a basis of each one's
branches. Between them stands the working, which is this sum for one branch of each side. `link.py` explains links,
forms and workings. Lengths are in points.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, product

from trellisgui.analysis.duality import are_orthogonal, basis_branches, pairing
from trellisgui.codes.trellis import Branch
from trellisgui.graphics.palette import Ink
from trellisgui.graphics.shapes.drawing import ROUNDING_SLACK, Drawing, Label, Line, Node, Shape, Tag
from trellisgui.graphics.sheet import Note, remark
from trellisgui.graphics.text.metrics import WIDER_IN_TEX, width_of
from trellisgui.graphics.text.rich import Rich, math_text, plain
from trellisgui.views.common.shown_trellis import ShownTrellis
from trellisgui.views.duality.chain.argument import Argument
from trellisgui.views.duality.chain.link import END_TERMS, MAP_LOSS, Form, Link, Room, centred_in, checked
from trellisgui.views.duality.chain.typesetting import LINE, Term, centred, smaller, spread, titled

_MOST_FAN = 9  # branches from a state, for which the trellis section is drawn
_MOST_LISTED = 12  # branches of a basis
_MOST_EXPANDED = 4  # symbols in an inner product that is written out term by term
_BASIS_LOSS = 4  # what a reader misses if bases stand for the sections
_MARK_WIDTH = 1.8  # of the two branches that the working is about

# These lengths are multiples of the font size.
_STATE_BOX = 1.1  # its height
_TIGHT_PITCH = 1.3  # from one state to the next
_OPEN_PITCH = 2.6
_NARROW_SPAN = 2.4  # the width that the branches cross
_MEDIUM_SPAN = 4.2
_WIDE_SPAN = 7.0
_PADDING = 0.4

_BASIS_NOTE = "A basis lists branches as source | output | target; all others are linear combinations of them."
_MARGIN_NOTE = "Beside each state stand the outputs of its branches, from the top one down."


def _symbol(side: ShownTrellis) -> str:
    """Name the code or its dual in prose."""
    return "$C^⊥$" if side.dual else "$C$"


def _parts(side: ShownTrellis, branch: Branch) -> list[str]:
    """Write the symbols of a branch's source, output and target."""
    trellis = side.trellis
    return [trellis.state_name(branch.source), trellis.spell(branch.output), trellis.state_name(branch.target)]


def _tag(side: ShownTrellis, branch: Branch) -> Tag:
    """Return the tag by which a branch is pointed at."""
    source, output, target = _parts(side, branch)
    tip = f"The branch from {source} to {target} with the output {output}."
    return Tag("factor", tip, side.dual, branch.source, branch.target, branch.input)


def _listed(side: ShownTrellis) -> list[Branch]:
    """Return a basis of this side's branches, or the zero branch if there is no other."""
    return basis_branches(side.trellis) or side.branches([0])


def example_pair(argument: Argument, drawing: Drawing) -> Sequence[Branch]:
    """Choose a branch of the code and one of its dual whose sum has the most terms that are not zero.

    They are chosen among the branches in the drawing, or from a basis if it has none.
    """
    tags = dict.fromkeys(shape.tag for shape in drawing.shapes if shape.tag and shape.tag.kind == "factor")
    candidates = []
    for side in argument.sides:
        drawn = [side.trellis.step(tag.source, tag.input) for tag in tags if tag.dual == side.dual]
        candidates.append(drawn or _listed(side))
    return max(product(*candidates), key=lambda pair: sum(map(bool, pairing(argument.trellis, *pair))))


def _box_width(text: Rich, size: float) -> float:
    return WIDER_IN_TEX * width_of(text, size) + _PADDING * size


class BranchLink(Link):
    """This link shows the branches of both sides, and the sum that vanishes for a pair of them."""

    number = 1
    has_maps = False
    title = "Branches"
    narration = "Two words are orthogonal if their end terms cancel. Link 4 pairs the terminations so that they do."
    hint = "Point at a branch on each side to see their sum. A click holds a branch."

    def sentence(self) -> str:
        return "Every branch of the code $C$ is orthogonal to every branch of its dual."

    def reasoning(self) -> list[str]:
        """Add up the sum along two paths, which leaves the terms of their first and last states."""
        return [
            "Add these sums along a path from $s_0$ to $s_N$ and a dual path from $t_0$ to $t_N$. "
            "Each $s′·t′$ cancels the next $s·t$.",
            f"Only the end terms are left: {END_TERMS}.",
        ]

    def _field_note(self) -> Note:
        """Say in which field the sum vanishes."""
        return remark(f"The inner products are taken in GF({self.argument.trellis.field.order}).")

    def rung(self) -> str:
        return "$s·t + a·b - s′·t′ = 0$"

    def verdict(self) -> Note:
        """Check the sum for every pair of branches."""
        code, dual = self.argument.sides
        holds = are_orthogonal(code.trellis, dual.trellis)
        return checked(holds, f"The sum is 0 for all {code.size_of_section} × {dual.size_of_section} pairs.")

    @property
    def _has_sections(self) -> bool:
        """Tell whether the trellis sections are small enough to draw."""
        return self.argument.is_typeset and all(side.trellis.fan <= _MOST_FAN for side in self.argument.sides)

    def forms(self, room: Room) -> Iterator[Form]:
        """Yield the working between the sections, then between the bases, and at last alone."""
        size = room.size
        example = [_listed(side)[0] for side in self.argument.sides]
        frames = []  # with the inner products written out, and at a loss of 1 without
        for is_expanded in (True, False):
            table = self._table(example, size, is_expanded)
            frames.append(centred(self.working_frame(table.width, table.height, size)))
        if self._has_sections:
            tight = _TIGHT_PITCH * size
            widest = max(tight, min(_OPEN_PITCH * size, (room.height - 2 * LINE * size) / self.argument.size))
            layouts = [(widest, _WIDE_SPAN), (tight, _WIDE_SPAN), (tight, _MEDIUM_SPAN), (tight, _NARROW_SPAN)]
            for (pitch, span), (loss, frame) in product(layouts, enumerate(frames)):
                code, dual = (self._section(side, pitch, span * size, size) for side in self.argument.sides)
                row = spread([code, frame, dual], room.width, size)
                yield Form(row, (self._field_note(), remark(_MARGIN_NOTE)), loss + 2 * (span == _NARROW_SPAN))
        longest = max(len(_listed(side)) for side in self.argument.sides)
        for rows, (loss, frame) in product(range(min(longest, _MOST_LISTED), 0, -1), enumerate(frames)):
            code, dual = (self._basis(side, rows, size) for side in self.argument.sides)
            loss += _BASIS_LOSS + (rows < longest) * (1 + (longest - rows) // 2)
            yield Form(spread([code, frame, dual], room.width, size), (self._field_note(), remark(_BASIS_NOTE)), loss)
        yield Form(frames[-1].drawing, (self._field_note(),), MAP_LOSS)

    def thumbnails(self, side: ShownTrellis, room: Room) -> Iterator[Form]:
        """Yield the side's trellis section, then ever fewer branches of its basis, and last only their number."""
        pitch = min(_OPEN_PITCH * room.size, (room.height - 1.1 * LINE * room.size) / self.argument.size)
        if self._has_sections and pitch >= _STATE_BOX * room.size:
            for span in (_MEDIUM_SPAN, _NARROW_SPAN):
                yield Form(self._section(side, pitch, span * room.size, room.size).drawing)
        for rows in range(_MOST_LISTED, 0, -1):
            yield Form(self._basis(side, rows, room.size).drawing, loss=_BASIS_LOSS)
        count = titled(centred(Drawing(0, 0, ())), [f"{side.size_of_section} branches"], room.size, self.part, side.ink)
        yield Form(count.drawing, loss=MAP_LOSS)

    def _section(self, side: ShownTrellis, pitch: float, span: float, size: float) -> Term:
        """Draw a trellis section, with the outputs of each state's branches to the left of that state."""
        size = smaller(size)
        trellis = side.trellis
        part = f"{self.part}/{side.owner}"
        names = {state: plain(trellis.state_name(state)) for state in self.argument.states}
        box_width = max(_box_width(name, size) for name in names.values())
        branches = sorted(side.branches(self.argument.states), key=lambda branch: side.place(branch.target))
        output_width = max(_box_width(plain(trellis.spell(branch.output)), size) for branch in branches)
        left = trellis.fan * output_width + 1 + box_width  # where the branches begin
        shapes: list[Shape] = []
        for state, name in names.items():
            y = (side.place(state) + 0.5) * pitch
            box = Node(
                0, y, box_width, _STATE_BOX * size, name, line_width=0.4, part=f"{part}/state/{state}", size=size
            )
            shapes += [replace(box, x=left - box_width / 2), replace(box, x=left + span + box_width / 2)]
            for i, branch in enumerate(branch for branch in branches if branch.source == state):
                tag = _tag(side, branch)
                x = (i + 0.5) * output_width
                ends = ((left, y), (left + span, (side.place(branch.target) + 0.5) * pitch))
                output = plain(trellis.spell(branch.output))
                shapes.append(Line(ends, side.ink, tag=tag, part=f"{part}/branch/{state}/{i}"))
                shapes.append(Node(x, y, output_width, box.height, outline=None, tag=tag, part=f"{part}/outputs"))
                shapes.append(Label(x, y, output, ink=side.ink, size=size, part=f"{part}/output/{state}/{i}"))
        section = Drawing(left + span + box_width, len(names) * pitch, tuple(shapes))
        return titled(centred(section), [f"branches of {_symbol(side)}"], size, part, side.ink)

    def _basis(self, side: ShownTrellis, most: int, size: float) -> Term:
        """List the first branches of a basis as source, output and target. The title says if some are left out."""
        size = smaller(size)
        part = f"{self.part}/{side.owner}"
        basis = _listed(side)
        listed = basis[:most]
        texts = [plain(" | ".join(_parts(side, branch))) for branch in listed]
        width = max(_box_width(text, size) for text in texts)
        height = _STATE_BOX * size
        shapes = [
            Node(width / 2, (i + 0.5) * height, width, height, text, outline=None, part=f"{part}/basis/{i}", size=size)
            for i, text in enumerate(texts)
        ]
        tagged = tuple(replace(shape, tag=_tag(side, branch)) for shape, branch in zip(shapes, listed, strict=True))
        titles = [f"branch basis of {_symbol(side)}"]
        if len(listed) < len(basis):
            titles.append(f"first {len(listed)} of {len(basis)}")
        return titled(centred(Drawing(width, len(listed) * height, tagged)), titles, size, part, side.ink)

    def _table(self, pair: Sequence[Branch], size: float, is_expanded: bool) -> Drawing:
        """Set two branches one above the other, and under them their three inner products and the sum."""
        argument = self.argument
        trellis = argument.trellis
        sums = pairing(trellis, *pair)
        rows: list[tuple[Ink, list[Rich]]] = []
        for side, branch, letters in zip(argument.sides, pair, (("s", "a", "s′"), ("t", "b", "t′")), strict=True):
            named = zip(letters, _parts(side, branch), strict=True)
            source, output, target = (math_text(f"{letter} = ") + plain(symbols) for letter, symbols in named)
            rows.append((side.ink, [source, (), output, (), target]))
        plus, minus = plain("+"), plain("−")
        rows.append(("text", [math_text("s·t"), plus, math_text("a·b"), minus, math_text("s′·t′")]))
        if is_expanded and max(trellis.memory, trellis.n) <= _MOST_EXPANDED:
            sources, outputs, targets = self._expanded(pair)
            rows.append(("text", [sources, plus, outputs, minus, targets]))
        numbers = [plain(str(number)) for number in sums]
        rows.append(("text", [numbers[0], plus, numbers[1], minus, numbers[2]]))
        return _aligned(rows, math_text("= ") + numbers[3], size, f"{self.part}/sum")

    def _expanded(self, pair: Sequence[Branch]) -> list[Rich]:
        """Write out the three inner products of two branches, as in (1·0 + 0·1)."""
        digits = self.argument.trellis.digits
        own, dual = ((digits(branch.source), branch.output, digits(branch.target)) for branch in pair)
        products = ("+".join(f"{a}·{b}" for a, b in zip(*two, strict=True)) for two in zip(own, dual, strict=True))
        return [plain(f"({text or 0})") for text in products]

    def working(self, drawing: Drawing, pointed_at: Sequence[Tag]) -> list[Shape]:
        """Write the sum for the last branch that was pointed at on each side, and mark those two branches."""
        frame = self.frame_in(drawing)
        if frame is None:
            return []
        pair = list(example_pair(self.argument, drawing))
        for tag in pointed_at:
            if tag.kind == "factor":
                pair[tag.dual] = self.argument.sides[tag.dual].trellis.step(tag.source, tag.input)
        table = self._table(pair, frame.size, is_expanded=True)
        if table.height > frame.height + ROUNDING_SLACK:
            table = self._table(pair, frame.size, is_expanded=False)
        tags = [_tag(side, branch) for side, branch in zip(self.argument.sides, pair, strict=True)]
        marks = [_mark(shape, f"{self.part}/mark") for shape in drawing.shapes if shape.tag in tags]
        return [*marks, *centred_in(frame, table)]


def _mark(shape: Shape, part: str) -> Shape:
    """Return a heavy copy of a branch's line, or an outline around its text."""
    if isinstance(shape, Line):
        return Line(shape.points, "accent", _MARK_WIDTH, part=part)
    left, top, right, bottom = shape.bounds
    return Node(shape.x, shape.y, right - left, bottom - top, outline="accent", part=part)


def _aligned(rows: Sequence[tuple[Ink, Sequence[Rich]]], ending: Rich, size: float, part: str) -> Drawing:
    """Set rows of texts in centred columns, with a rule under the first two rows and an ending after the last."""
    columns = zip(*(texts for _, texts in rows), strict=True)
    widths = [WIDER_IN_TEX * max(width_of(text, size) for text in column) for column in columns]
    height = LINE * size
    shapes: list[Shape] = [Line(((0, 2 * height), (sum(widths), 2 * height)), "muted", 0.4, part=f"{part}/rule")]
    for i, (ink, texts) in enumerate(rows):
        for j, (text, right) in enumerate(zip(texts, accumulate(widths), strict=True)):
            if text:
                x = right - widths[j] / 2
                shapes.append(Label(x, (i + 0.5) * height, text, ink=ink, size=size, part=f"{part}/{i}/{j}"))
    y = (len(rows) - 0.5) * height
    total = Label(sum(widths) - widths[-1] / 2 + size, y, ending, "left", "accent", size, part=f"{part}/total")
    return Drawing(max(sum(widths), total.bounds[2]), len(rows) * height, (*shapes, total))
