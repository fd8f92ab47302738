"""A trellis as the diagrams show it: the code's or the dual's, with the chosen names and order of states."""

from collections.abc import Sequence
from dataclasses import dataclass

from trellisgui.codes.block import BlockCode
from trellisgui.codes.code import Code
from trellisgui.codes.minimal import dual_code, dual_trellis, has_spare_states, reduction, trellis_of
from trellisgui.codes.trellis import Branch, Trellis
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.figures.drawing import SMALL, Drawing, Label, Line, Shape, Tag, framed
from trellisgui.figures.formula import terms
from trellisgui.figures.metrics import width_of
from trellisgui.figures.options import FIRST_STATE, LABELS, ONE_SIDE, SIDE, STATE_NAMES, STATE_ORDER
from trellisgui.figures.palette import HUES, Hue, Ink, dual_hue
from trellisgui.figures.sheet import Note, omission
from trellisgui.figures.text import Rich, joined, math, plain

MAX_FAN = 4096


@dataclass(frozen=True)
class ShownTrellis:
    trellis: Trellis
    block: BlockCode
    hue: Hue  # of the code
    labels: str
    state_names: str
    state_order: str
    first_state: int

    @property
    def dual(self) -> bool:
        return self.block.dual

    @property
    def ink(self) -> Ink:
        return dual_hue(self.hue) if self.dual else self.hue

    @property
    def symbol(self) -> Rich:
        return math("C^⊥" if self.dual else "C")

    @property
    def generator(self) -> Code:
        """The encoder whose rows, shifted, span the terminated code."""
        code = self.block.code
        if self.dual:
            return dual_code(code)
        return code if self.block.as_entered else reduction(code).minimal

    @property
    def size(self) -> str:
        """The number of states, as markup."""
        trellis = self.trellis
        return f"{trellis.states:,}" if trellis.states < 10**6 else f"${trellis.field.order}^{{{trellis.memory}}}$"

    def place(self, state: int) -> int:
        """Where a state comes in the chosen order; and, being its own inverse, the state in a place."""
        return self.trellis.matlab_number(state) if self.state_order == "matlab" else state

    def name(self, state: int) -> str:
        return str(self.place(state)) if self.state_names == "numbers" else self.trellis.state_name(state)

    def window(self, size: int) -> list[int]:
        """All states in order if there are no more than `size`, else so many from the chosen first one."""
        first = max(0, min(self.first_state, self.trellis.states - size))
        return [self.place(i) for i in range(first, min(first + size, self.trellis.states))]

    def branches(self, states: Sequence[int]) -> list[Branch]:
        if self.trellis.fan > MAX_FAN:
            count = f"{self.trellis.field.order}^{self.trellis.k}"
            raise CodeError(
                f"{count} branches leave each state, too many to draw. The other views and all counts still work."
            )
        return self.trellis.branches(states)

    def bundles(self, branches: Sequence[Branch], most_apart: int) -> list[list[Branch]]:
        """Each branch alone, or parallel ones together if more than `most_apart` leave a state."""
        if self.trellis.fan <= most_apart:
            return [[branch] for branch in branches]
        grouped: dict[tuple[int, int], list[Branch]] = {}
        for branch in branches:
            grouped.setdefault((branch.source, branch.target), []).append(branch)
        return list(grouped.values())

    def label(self, bundle: Sequence[Branch]) -> Rich:
        branch, spell, style = bundle[0], self.trellis.spell, self.labels
        if style == "monomial":
            weights = [branch.weight for branch in bundle]
            return joined(terms([weights.count(w) for w in range(max(weights) + 1)], 3), math(" + "))
        if len(bundle) > 1:
            return math(f"×{len(bundle)}")
        output = spell(branch.output)
        return plain(
            {
                "output": output,
                "input/output": f"{spell(branch.input)}/{output}",
                "weight": str(branch.weight),
                "none": "",
            }[style]
        )

    def dash(self, bundle: Sequence[Branch]) -> int:
        """Each input has its own line style while there are few; past that, a nonzero input is dashed."""
        if len(bundle) > 1:
            return 0
        if self.trellis.fan > 4:
            return int(any(bundle[0].input))
        return sum(symbol * self.trellis.field.order**i for i, symbol in enumerate(reversed(bundle[0].input)))

    def branch_tag(self, bundle: Sequence[Branch], time: int | None = None) -> Tag:
        branch, spell = bundle[0], self.trellis.spell
        what = f"input {spell(branch.input) or 'none'}, output {spell(branch.output)}, weight {branch.weight}"
        if len(bundle) > 1:
            what = f"{len(bundle)} parallel branches, the lightest of weight {min(b.weight for b in bundle)}"
        tip = f"{self.name(branch.source)} → {self.name(branch.target)}: {what}"
        return Tag("branch", tip, self.dual, branch.source, branch.target, branch.input, time)

    def state_tag(self, state: int, time: int | None = None) -> Tag:
        tip = f"state {self.trellis.state_name(state)}, number {self.place(state)}"
        return Tag("state", tip if time is None else f"{tip}, at time {time}", self.dual, state, time=time)

    def key(self, bundles: Sequence[Sequence[Branch]], ink: Ink = "text") -> Drawing | None:
        """What the line styles mean."""
        meanings = {self.dash(bundle): self.trellis.spell(bundle[0].input) for bundle in bundles if len(bundle) == 1}
        if len(meanings) < 2:
            return None
        if self.trellis.fan > 4:
            meanings = {0: "zero", 1: "nonzero"}
        shapes: list[Shape] = [Label(0, 0, plain("input"), "right", "muted", SMALL)]
        x = 5.0
        for dash, meaning in sorted(meanings.items()):
            shapes += [
                Line(((x, 0), (x + 13.2, 0)), ink, dash=dash),
                Label(x + 15.5, 0, plain(meaning), "left", "muted", SMALL),
            ]
            x += 21 + width_of(plain(meaning), SMALL)
        return framed(shapes)


def side_of(document: Document, dual: bool) -> ShownTrellis:
    if dual and has_spare_states(document.code, document.as_entered):
        raise CodeError(
            "As entered, this encoder has states to spare, and only a minimal trellis has a dual to draw. "
            "Turn “as entered” off, or show the code itself."
        )
    trellis = dual_trellis(document.code) if dual else trellis_of(document.code, document.as_entered)
    block = document.block.orthogonal() if dual else document.block
    return ShownTrellis(
        trellis,
        block,
        HUES[document.listed.style],
        LABELS.of(document),
        STATE_NAMES.of(document),
        STATE_ORDER.of(document),
        FIRST_STATE.of(document),
    )


def one_side(document: Document) -> ShownTrellis:
    """For a view that has room for one trellis."""
    return side_of(document, ONE_SIDE.of(document) == "dual")


def shown_sides(document: Document) -> tuple[list[ShownTrellis], tuple[Note, ...]]:
    """The sides that the view asks for, and a note if one of the two cannot be drawn."""
    choice = SIDE.of(document)
    if choice != "both":
        return [side_of(document, choice == "dual")], ()
    if has_spare_states(document.code, document.as_entered):
        return [side_of(document, False)], (omission("The dual is left out: only a minimal trellis has one to draw."),)
    return [side_of(document, False), side_of(document, True)], ()
