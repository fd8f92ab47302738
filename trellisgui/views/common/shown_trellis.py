"""A trellis as the diagrams show it, with the names, order and labels that the user has chosen.

A diagram starts by turning the document, which holds the user's codes and settings, into one or two `ShownTrellis`
objects. The diagrams use these terms:

- A *side* is the trellis of the code C or that of its dual C⊥.
- A *section* is one time unit of the trellis. For a punctured code it covers a whole puncturing period.
- A *step* is one time unit of the unpunctured mother code. A punctured code can be drawn step by step, with its deleted
  symbols crossed out. Otherwise a step and a section are the same thing.
- A *bundle* is a list of parallel branches (same source, same target) that is drawn as one line. Often it has only one.
- The *fan* is the number of branches that leave a state, qᵏ.
- A *part* is the lasting name of some shapes of a figure, to which an author's edits refer.
- A *tag* tells the window which state or branch a shape stands for. The *key* is a figure's legend.
- *Markup* is text with mathematics between dollar signs, and `Rich` is such text once it has been parsed.
- An encoder *as entered* is the one that the user typed. It has *spare states* if a minimal encoder has fewer.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from trellisgui.codes.block import BlockCode
from trellisgui.codes.butterflies import parallel_basis
from trellisgui.codes.code import Code
from trellisgui.codes.minimal import dual_code, dual_trellis, has_spare_states, reduction, trellis_of
from trellisgui.codes.mother import in_steps, mask_at, sending_trellis
from trellisgui.codes.trellis import Branch, Symbols, Trellis
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.graphics.edits.edit import EVERY_VIEW
from trellisgui.graphics.edits.on_drawings import state_part
from trellisgui.graphics.formula import terms
from trellisgui.graphics.palette import HUES, Hue, Ink, contrasting_hue
from trellisgui.graphics.shapes.drawing import Drawing, Tag, paragraph, run_on
from trellisgui.graphics.shapes.legend_entries import sample, words
from trellisgui.graphics.sheet import Note, omission
from trellisgui.graphics.text.author_markup import from_markup
from trellisgui.graphics.text.metrics import width_of
from trellisgui.graphics.text.rich import Rich, as_text, joined, math_text, plain
from trellisgui.views.common.options import FIRST_STATE, LABELS, ONE_SIDE, PUNCTURED, SIDE, STATE_NAMES, STATE_ORDER

MAX_FAN = 4096  # a trellis with a larger fan is not drawn
DELETED = "×"  # stands for a symbol that puncturing deletes
LABELS_WITH_SYMBOLS = ("output", "input/output")  # the choices of label that spell out a branch's symbols

_LONGEST_SET = 9  # characters; a longer set of parallel branches is written as a coset
_MOST_INPUT_STYLES = 4  # inputs that can each have a line style of their own
_MOST_MONOMIALS = 3  # terms in the label of a bundle
_SMALLEST_AS_POWER = 10**6  # a count from here on is written as a power of q
_MOST_STATE_DIGITS = 98  # an edit whose state number has more digits is ignored, since int() refuses very long text


@dataclass(frozen=True)
class ShownTrellis:
    """A ShownTrellis is one side together with its look. It names states and labels branches for every diagram."""

    trellis: Trellis
    block: BlockCode
    hue: Hue  # the code's colour, from which the dual's is derived
    labels: str  # what is written on a branch: "output", "input/output", "weight", "monomial" or "none"
    state_names: str  # "numbers" names a state by its position, and any other choice by its digits
    state_order: str  # "matlab" numbers the states as MATLAB does, with each register's digits reversed
    first_state: int  # the position at which the drawn part of a large trellis begins
    author_names: tuple[tuple[int, str], ...] = ()  # (state, name) for each state that the author has renamed
    is_in_steps: bool = False  # this is a punctured code that is to be drawn on its mother trellis
    is_compared: bool = False  # it stands beside other codes, where a dual keeps its code's colour
    is_dual_grey: bool = False  # see `has_grey_duals`
    step: int | None = None  # if this is a single step of a mother trellis, its place in the period

    @cached_property
    def steps(self) -> list["ShownTrellis"]:
        """Return a trellis for each step of a section. Unless it is drawn in steps, that is this trellis alone."""
        if not self.is_in_steps:
            return [self]
        code = self.block.code
        return [replace(self, trellis=sending_trellis(code, i), is_in_steps=False, step=i) for i in range(code.period)]

    def in_steps(self, path: Iterable[Branch]) -> list[Branch]:
        """Turn a path with one branch for each section into the same path with one branch for each step."""
        if not self.is_in_steps:
            return list(path)
        return [step for branch in path for step in in_steps(self.block.code, branch)]

    @property
    def mask(self) -> Symbols:
        """Return, for each output symbol in a branch's label, 1 if it is sent and 0 if it is deleted."""
        if self.step is None:
            return (1,) * self.trellis.n
        return mask_at(self.block.code, self.step)

    def output_text(self, branch: Branch) -> str:
        """Write a branch's output, with a cross for each symbol that is deleted."""
        symbols = iter(branch.output)
        return self.trellis.spell(next(symbols) if is_sent else DELETED for is_sent in self.mask)

    @property
    def dual(self) -> bool:
        return self.block.dual

    @property
    def owner(self) -> str:
        """Return the first word in the names of this side's parts."""
        return "dual" if self.dual else "code"

    @property
    def ink(self) -> Ink:
        """Return the colour of the branches."""
        if self.dual and not self.is_compared:
            return "grey" if self.is_dual_grey else contrasting_hue(self.hue)
        return self.hue

    @property
    def symbol(self) -> Rich:
        return math_text("C^⊥" if self.dual else "C")

    @property
    def lone_caption(self) -> Rich:
        """Return the caption of a figure that shows only this side. The code itself needs none."""
        return self.symbol if self.dual else ()

    @property
    def generator(self) -> Code:
        """Return the encoder whose rows, shifted, span the terminated code."""
        code = self.block.code
        if self.dual:
            return dual_code(code)
        if self.block.as_entered:
            return code
        return reduction(code).minimal

    @property
    def size(self) -> str:
        """Write the number of states, as markup."""
        return _power_markup(self.trellis.field.order, self.trellis.memory)

    @property
    def size_of_section(self) -> str:
        """Write the number of branches in one section, as markup."""
        return _power_markup(self.trellis.field.order, self.trellis.memory + self.trellis.k)

    def place(self, state: int) -> int:
        """Return a state's position in the chosen order. The map is its own inverse, so it also finds a state."""
        if self.state_order == "matlab":
            return self.trellis.matlab_number(state)
        return state

    def name(self, state: int) -> str:
        """Return the author's name for a state, or else its number or digits, as chosen."""
        for renamed, name in self.author_names:
            if renamed == state and name:
                return name
        if self.state_names == "numbers":
            return str(self.place(state))
        return self.trellis.state_name(state)

    def name_in_markup(self, state: int) -> str:
        """Return a state's name for use in markup, where an author's dollar sign must not open mathematics."""
        return self.name(state).replace("$", "＄")

    @property
    def longest_name(self) -> Rich:
        """Return the widest among the last state's name and the author's names. A layout sizes its boxes by it."""
        names = [self.name(self.trellis.states - 1), *(name for _, name in self.author_names)]
        return max(map(plain, names), key=width_of)

    def window(self, size: int) -> list[int]:
        """Return `size` consecutive states from `first_state` on. If too few follow, return the last `size`, or all."""
        first = max(0, min(self.first_state, self.trellis.states - size))
        return [self.place(i) for i in range(first, min(first + size, self.trellis.states))]

    def branches(self, states: Sequence[int]) -> list[Branch]:
        """Return the branches that leave these states. Raise CodeError if the fan is above MAX_FAN."""
        if self.trellis.fan > MAX_FAN:
            count = f"{self.trellis.field.order}^{self.trellis.k}"
            raise CodeError(
                f"{count} branches leave each state, too many to draw. The other views and all counts still work."
            )
        return self.trellis.branches(states)

    def bundles(self, branches: Sequence[Branch], most_apart: int) -> list[list[Branch]]:
        """Group parallel branches into bundles. If the fan is at most `most_apart`, each branch stays alone."""
        if self.trellis.fan <= most_apart:
            return [[branch] for branch in branches]
        grouped: dict[tuple[int, int], list[Branch]] = {}
        for branch in branches:
            grouped.setdefault((branch.source, branch.target), []).append(branch)
        return list(grouped.values())

    def _symbols_text(self, branch: Branch) -> str:
        """Write a branch's output, after its input if the labels show both."""
        if self.labels == "input/output":
            return f"{self.trellis.spell(branch.input)}/{self.output_text(branch)}"
        return self.output_text(branch)

    def _is_written_as_coset(self, bundle: Sequence[Branch]) -> bool:
        """Tell whether a bundle's label would be too long as a set of symbols."""
        if self.labels not in LABELS_WITH_SYMBOLS or len(bundle) == 1:
            return False
        return len(bundle) * len(self._symbols_text(bundle[0])) > _LONGEST_SET

    def coset_basis(self, bundle: Sequence[Branch]) -> str:
        """Write the labels that span P, if this bundle's label is a coset of P (see `label`), and otherwise nothing."""
        if not self._is_written_as_coset(bundle):
            return ""
        return ", ".join(map(self._symbols_text, parallel_basis(self.trellis)))

    def label(self, bundle: Sequence[Branch]) -> Rich:
        """Write a bundle's label.

        A few parallel branches are written as a set. Many are written as a coset v + P, where v is the lightest of
        them and P is the space of branches from the zero state to itself. Weights are never written as a coset. The
        choice "monomial" gives Σ xʷ over the branches' weights w, shortened if it has many terms.
        """
        weights = [branch.weight for branch in bundle]
        if self.labels == "none":
            return ()
        if self.labels == "monomial":
            counts = [weights.count(weight) for weight in range(max(weights) + 1)]
            return joined(terms(counts, _MOST_MONOMIALS), math_text(" + "))
        if self._is_written_as_coset(bundle):
            leader = min(bundle, key=lambda branch: (branch.weight, branch.output, branch.input))
            if not leader.weight:
                return math_text("P")
            return plain(self._symbols_text(leader)) + math_text("+P")
        if self.labels == "weight":
            members = [str(weight) for weight in sorted(set(weights))]
        else:
            members = sorted(map(self._symbols_text, bundle))
        if len(bundle) == 1:
            return plain(members[0])
        return plain("{" + ", ".join(members) + "}")

    def dash(self, bundle: Sequence[Branch]) -> int:
        """Return the number of a bundle's line style, where 0 is solid.

        With few inputs, the style is the input read as a number in base q. With more, every nonzero input has style 1.
        A bundle of several branches is solid.
        """
        if len(bundle) > 1:
            return 0
        if self.trellis.fan > _MOST_INPUT_STYLES:
            return int(any(bundle[0].input))
        return sum(symbol * self.trellis.field.order**i for i, symbol in enumerate(reversed(bundle[0].input)))

    def branch_tag(self, bundle: Sequence[Branch], time: int | None = None) -> Tag:
        """Return the tag that tells the pointer which branch a shape stands for, with the text of its tooltip."""
        branch = bundle[0]
        if len(bundle) > 1:
            details = f"{len(bundle)} parallel branches, the lightest of weight {min(b.weight for b in bundle)}"
        else:
            symbols = self.trellis.spell(branch.input) or "none"
            details = f"input {symbols}, output {self.output_text(branch)}, weight {branch.weight}"
        tip = f"{self.name(branch.source)} → {self.name(branch.target)}: {details}"
        return Tag("branch", tip, self.dual, branch.source, branch.target, branch.input, time, step=self.step)

    def state_tag(self, state: int, time: int | None = None) -> Tag:
        """Return the tag that tells the pointer which state a shape stands for, with the text of its tooltip."""
        tip = f"state {self.trellis.state_name(state)}, number {self.place(state)}"
        if time is not None:
            tip += f", at time {time}"
        return Tag("state", tip, self.dual, state, time=time)

    def key(self, bundles: Sequence[Sequence[Branch]], width: float, has_dashes: bool = True) -> list[Drawing]:
        """Draw the lines of a key that explains the line styles, the crosses and P, as far as the bundles use them."""
        entries = self._dash_entries(bundles) if has_dashes else []
        if self.step is not None and self.labels in LABELS_WITH_SYMBOLS:
            entries.append(words(f"{DELETED} is not sent", "deleted"))
        lines = []
        if entries:
            lines.append(run_on(entries, width, gap=3))
        if bundles and self._is_written_as_coset(bundles[0]):
            basis = ", ".join(map(self._symbols_text, parallel_basis(self.trellis)))
            count = f"{len(bundles[0]):,} parallel branches"
            lines.append(paragraph(math_text("P") + plain(f", spanned by {basis}, is {count}"), width, "key/parallel"))
        return lines

    def _dash_entries(self, bundles: Sequence[Sequence[Branch]]) -> list[Drawing]:
        """Draw a sample of each line style with the input that it means, unless all lines are solid."""
        inputs = {self.dash(bundle): bundle[0].input for bundle in bundles if len(bundle) == 1}
        if not any(dash > 0 for dash in inputs):
            return []
        entries = []
        for dash, symbols in sorted(inputs.items()):
            text = f"input {self.trellis.spell(symbols)}"
            if self.trellis.fan > _MOST_INPUT_STYLES:
                text = "nonzero input" if dash else "zero input"
            entries.append(sample(plain(text), self.ink, dash, f"input-{dash}"))
        return entries


def _power_markup(base: int, exponent: int) -> str:
    """Write a power in digits, or as base and exponent if it is large."""
    if base**exponent < _SMALLEST_AS_POWER:
        return f"{base**exponent:,}"
    return f"${base}^{{{exponent}}}$"


def _author_names(document: Document, dual: bool) -> tuple[tuple[int, str], ...]:
    """Collect (state, name) from the edits with which the author has renamed a state in every view."""
    names = []
    for edit in document.edits:
        number = edit.part.rpartition("/")[2]
        is_number = number.isdecimal() and len(number) <= _MOST_STATE_DIGITS
        if edit.view == EVERY_VIEW and edit.text and is_number and edit.part == state_part(dual, int(number)):
            names.append((int(number), as_text(from_markup(edit.text))))
    return tuple(names)


def has_grey_duals(document: Document) -> bool:
    """Tell whether a dual is drawn in grey, because a contrasting colour could be taken for another listed code's.

    Many views are given only the current code. If that lacks the first colour, there is likely to be another.
    """
    return len(document.codes) > 1 or document.listed.style > 0


def side_of(document: Document, dual: bool) -> ShownTrellis:
    """Return the trellis of the document's current code, or of its dual, with the document's options."""
    if dual and has_spare_states(document.code, document.as_entered):
        raise CodeError(
            "As entered, this encoder has states to spare, and only a minimal trellis has a dual to draw. "
            "Turn “as entered” off, or show the code itself."
        )
    if dual:
        trellis = dual_trellis(document.code)
        block = document.block.orthogonal()
    else:
        trellis = trellis_of(document.code, document.as_entered)
        block = document.block
    # The mother trellis has the states of the entered encoder, so it can stand in only for that encoder's trellis.
    has_entered_states = not dual and (document.as_entered or reduction(document.code).is_minimal)
    return ShownTrellis(
        trellis,
        block,
        HUES[document.listed.style],
        LABELS.of(document),
        STATE_NAMES.of(document),
        STATE_ORDER.of(document),
        FIRST_STATE.of(document),
        _author_names(document, dual),
        is_in_steps=bool(document.code.puncture) and has_entered_states and PUNCTURED.of(document) == "steps",
        is_dual_grey=has_grey_duals(document),
    )


def one_side(document: Document) -> ShownTrellis:
    """Return the side that the user has chosen for a view that has room for only one."""
    dual = ONE_SIDE.of(document) == "dual"
    if dual and not document.block.has_dual_trellis:
        raise CodeError(
            "With a CRC the dual's words are no paths of the dual trellis. Show the code, or clear the CRC."
        )
    return side_of(document, dual)


def shown_sides(document: Document) -> tuple[list[ShownTrellis], tuple[Note, ...]]:
    """Return the sides chosen for a view that can show both, and a note if the dual had to be left out.

    An encoder with spare states has no dual trellis to draw, so asking for its dual alone raises CodeError.
    """
    choice = SIDE.of(document)
    if choice != "both":
        return [side_of(document, choice == "dual")], ()
    if has_spare_states(document.code, document.as_entered):
        note = omission("The dual is left out: only a minimal trellis has one to draw.")
        return [side_of(document, dual=False)], (note,)
    return [side_of(document, dual=False), side_of(document, dual=True)], ()
