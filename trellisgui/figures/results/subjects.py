"""What a table or plot is about: the code, its dual, and the pinned codes, each with its own look."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from trellisgui.analysis.spectrum import FreeSpectrum, count_events
from trellisgui.codes.block import BlockCode
from trellisgui.codes.code import Code
from trellisgui.codes.minimal import has_spare_states, trellis_of
from trellisgui.codes.paths import closes_every_input
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Work
from trellisgui.document.document import Document, Pin
from trellisgui.errors import CodeError
from trellisgui.figures.chart import MARKERS, Rule, Series
from trellisgui.figures.options import SIDE
from trellisgui.figures.palette import SERIES, Ink
from trellisgui.figures.sheet import Note
from trellisgui.figures.summary import free_distance_if_quick
from trellisgui.figures.table import Cell, brief_markup
from trellisgui.figures.text import Rich, math, plain, rich
from trellisgui.notation.writers import with_superscripts, write_matrix, write_octal

_REMARK_SECONDS = 0.4


def short_name(code: Code, name: str = "") -> str:
    """The user's name for a code, or else one made from its generator."""
    if not name:
        name = with_superscripts(write_matrix(code))
        if len(name) > 22 and code.field.order == 2:
            name = f"({write_octal(code, 'matlab')})"
        name += f" punctured to {code.k}/{code.n}" if code.puncture else ""
    return name if len(name) <= 36 else name[:35] + "…"


@dataclass(frozen=True)
class Subject:
    name: Rich
    block: BlockCode
    number: int  # 0 for the document's own code, then the pins
    is_compared: bool

    @property
    def code(self) -> Code:
        return self.block.code

    @property
    def dual(self) -> bool:
        return self.block.dual

    @property
    def ink(self) -> Ink:
        """The code and its dual keep their colours; a pin shares one with its dual, whose markers are hollow."""
        if self.number == 0:
            return "dual" if self.dual else "code"
        return (*SERIES[2:], "muted")[self.number - 1]

    @property
    def key(self) -> str:
        return f"code-{self.number}/dual" if self.dual else f"code-{self.number}"

    def marks(self, x: Sequence[float], y: Sequence[float], exact: Sequence[Cell] = ()) -> Series:
        """For counts. No line joins them, since it would suggest words at the weights between."""
        return Series(self.key, self.name, x, y, self.ink, None, MARKERS[self.number], self.dual, exact)

    def curve(self, x: Sequence[float], y: Sequence[float], exact: Sequence[Cell] = ()) -> Series:
        """For formulas."""
        return Series(self.key, self.name, x, y, self.ink, self.number or int(self.dual), exact=exact)

    @property
    def has_spare_states(self) -> bool:
        """Then the free spectrum, which belongs to a minimal trellis, says nothing exact about its counts."""
        return has_spare_states(self.code, self.block.as_entered)

    @property
    def lead(self) -> Rich:
        """What stands before a title to say whose it is; nothing unless codes are compared."""
        return self.name + plain(": ") if self.is_compared else ()

    def heading(self, symbol: str) -> Rich:
        """A column's title: the symbol with ⊥ for the dual, and the name if codes are compared."""
        return self.lead + math(symbol) if self.is_compared else math(symbol + "^⊥" * self.dual)


def entries(document: Document, terminated: bool = True) -> list[Pin]:
    """The document's code and then the pins, without repeats. Unless `terminated`, only their codes count."""
    kept: dict[object, Pin] = {}
    for pin in (Pin(document.code, document.name, document.termination, document.as_entered), *document.pins):
        kept.setdefault((pin.code, pin.termination, pin.as_entered) if terminated else pin.code, pin)
    return [replace(pin, name=short_name(pin.code, pin.name)) for pin in kept.values()]


def subjects(document: Document, terminated: bool = True, side: str | None = None) -> list[Subject]:
    pins, found = entries(document, terminated), []
    terminations_differ = terminated and len({pin.termination for pin in pins}) > 1
    for dual in {"code": (False,), "dual": (True,), "both": (False, True)}[side or SIDE.of(document)]:
        for number, pin in enumerate(pins):
            block = BlockCode(pin.code, document.sections, pin.termination, pin.as_entered and terminated)
            block = block.orthogonal() if dual else block
            name = math("C^⊥" if dual else "C")
            if len(pins) > 1:
                remarks = [block.termination.name] * terminations_differ + ["as entered"] * block.as_entered
                name = plain(", ".join(["dual of " * dual + pin.name, *remarks]))
            if terminated or not (dual and pin.code.k == pin.code.n):  # the zero code has block codes, but no events
                found.append(Subject(name, block, number, len(pins) > 1))
    if not found:
        raise CodeError("The dual of a code with k = n is the zero code, which has no events. Show the code itself.")
    return found


def spectrum_of(subject: Subject, terms: int, work: Work) -> FreeSpectrum:
    return cached(count_events, subject.code, terms, subject.dual, work=work)


def free_distance_of(subject: Subject, work: Work) -> int | None:
    """Where it is only a side remark: None if it does not exist or is out of reach."""
    with work.time_limit(_REMARK_SECONDS):
        return free_distance_if_quick(subject.code, work, subject.dual)


def twice_free_distance(distance: int) -> Rule:
    return Rule("twice-free-distance", 2 * distance, math("2d_{free}"))


def compared(
    shown: Sequence[Subject], values: Sequence[dict[int, Cell]], what: str
) -> tuple[set[tuple[int, int]], tuple[Note, ...]]:
    """Each subject against the first of its side: the (weight, subject) pairs that differ, and a sentence or two."""
    differing, notes = set(), []
    for i, (subject, own) in enumerate(zip(shown, values, strict=True)):
        first = next(j for j, other in enumerate(shown) if other.dual == subject.dual)
        if first == i:
            continue
        weights = [w for w in sorted(own.keys() & values[first].keys()) if own[w] != values[first][w]]
        differing |= {(w, i) for w in weights}
        names = shown[first].name + plain(" and ") + subject.name
        if weights:
            pair = [f"${brief_markup(v)}$" for v in (values[first][weights[0]], own[weights[0]]) if isinstance(v, int)]
            numbers = f": {' against '.join(pair)}" if len(pair) == 2 else ""
            notes.append(Note(names + rich(f" first differ at weight {weights[0]}{numbers}.")))
        else:
            notes.append(Note(names + rich(f" have equal {what} at every weight shown."), "good"))
    if len(notes) > 2:
        equal = sum(note.tone == "good" for note in notes)
        return differing, (
            Note(
                rich(
                    f"{equal} of {len(notes)} pinned columns agree with the current code; "
                    f"≠ marks differences. See Compare."
                )
            ),
        )
    return differing, tuple(notes)


def feedback_notes(block: BlockCode) -> tuple[Note, ...]:
    """Wherever inputs are shown, say if they are not one to one with the tail-biting paths."""
    if block.dual or block.termination.end != "same":  # the dual's generator has no feedback
        return ()
    if closes_every_input(trellis_of(block.code, block.as_entered), block.sections):
        return ()
    text = (
        f"At $N = {block.sections}$ the feedback cannot close every input: "
        f"some inputs have no codeword, and others have several."
    )
    return (Note(rich(text), "warning"),)


def notes_on_inputs(shown: Sequence[Subject]) -> tuple[Note, ...]:
    return tuple(note._replace(text=s.lead + note.text) for s in shown for note in feedback_notes(s.block))
