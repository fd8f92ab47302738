"""The path that the document's selection stands for."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from trellisgui.algebra.integers import from_decimal
from trellisgui.analysis.enumerator import count_codewords
from trellisgui.analysis.hwam import hwam_block
from trellisgui.codes.block import BlockCode
from trellisgui.codes.paths import encode
from trellisgui.codes.trellis import Branch
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Work
from trellisgui.counting.codewords import PathFinder, nth_codeword
from trellisgui.document.document import Document, Selection
from trellisgui.errors import CodeError
from trellisgui.figures.diagrams.sides import ShownTrellis
from trellisgui.figures.links import MAX_PATH
from trellisgui.figures.sheet import Note, omission
from trellisgui.figures.table import brief_markup
from trellisgui.figures.text import plain, rich


@dataclass(frozen=True)
class Selected:
    path: tuple[Branch, ...] = ()
    time: int = 0  # of the path's first branch
    state: int | None = None
    steps: int | None = None
    notes: tuple[Note, ...] = ()

    def includes(self, bundle: Sequence[Branch]) -> bool:
        """In a picture with no time axis: whether these parallel branches are on the path or at the state."""
        return self.state in (bundle[0].source, bundle[0].target) or not self._branches.isdisjoint(bundle)

    @cached_property
    def _branches(self) -> frozenset[Branch]:
        return frozenset(self.path)


def entry_polynomial(block: BlockCode, source: int, target: int, limit: int | None, work: Work) -> tuple[int, ...]:
    return tuple(hwam_block(block.space, [source], [target], block.sections, limit, work).ravel().tolist())


def selection_on(document: Document, side: ShownTrellis) -> Selection:
    """The selection, if it belongs to this trellis. One from an edited file may fit none."""
    selection, trellis = document.selection, side.trellis
    inputs_fit = all(len(u) == trellis.k and max(u, default=0) < trellis.field.order for u in selection.inputs)
    fits = inputs_fit and max(selection.source, selection.target) < trellis.states
    return selection if selection.dual == side.dual and fits else Selection()


def selected(document: Document, side: ShownTrellis, work: Work, one_section: bool = False) -> Selected:
    """`one_section` takes an entry to be one of Λ, whose branches are then the selection."""
    selection = selection_on(document, side)
    try:
        match selection.kind:
            case "state":
                return Selected(state=selection.source)
            case "entry" if one_section:
                return Selected(tuple(b for b in side.branches([selection.source]) if b.target == selection.target))
            case "entry":
                return _entry_path(document, side, work)
            case "weight":
                return _codeword(selection, side, work)
            case "path":
                return _clicked_path(selection, side)
            case "input" if selection.inputs:
                return _typed_input(selection, side)
    except CodeError as error:
        return Selected(notes=(Note(plain(str(error)), "warning"),))
    return Selected()


def _clicked_path(selection: Selection, side: ShownTrellis) -> Selected:
    path = side.trellis.walk(selection.source, selection.inputs)
    inputs, outputs = (
        " ".join(side.trellis.spell(part) for part in parts)
        for parts in ([b.input for b in path[-12:]], [b.output for b in path[-12:]])
    )
    dots = "… " if len(path) > 12 else ""
    text = f"Path with input {dots}{inputs}, output {dots}{outputs}, weight {sum(b.weight for b in path)}."
    return Selected(tuple(path), selection.time, notes=(Note(rich(text)),))


def _typed_input(selection: Selection, side: ShownTrellis) -> Selected:
    block, trellis = side.block, side.trellis
    path, tail, is_codeword = encode(trellis, selection.inputs, min(block.sections, MAX_PATH), block.termination)
    notes = [Note(rich(f"This input gives weight {sum(b.weight for b in path)}."))]
    if len(selection.inputs) > block.sections:
        notes.append(Note(rich(f"Only its first $N = {block.sections}$ sections are used."), "warning"))
    if block.sections > MAX_PATH:
        notes.append(omission(f"Only the first {MAX_PATH} sections are followed."))
    elif not is_codeword:
        cause = (
            "the feedback lets no start state close it"
            if block.termination.end == "same"
            else "it leaves no room for its tail"
        )
        notes.append(Note(rich(f"It is no codeword: {cause}."), "warning"))
    elif tail:
        inputs = " ".join(trellis.spell(b.input) for b in path[len(selection.inputs) :][:tail])
        notes.append(Note(rich(f"Its tail is {inputs}.")))
    return Selected(tuple(path), notes=tuple(notes))


def _codeword(selection: Selection, side: ShownTrellis, work: Work) -> Selected:
    block, weight = side.block, selection.weight
    count = cached(count_codewords, block, weight, work=work).counts[-1] if weight <= block.length else 0
    if not count:
        return Selected(notes=(Note(rich(f"No codeword has weight {weight} at this $N$.")),))
    index = from_decimal(selection.index) % count
    path = nth_codeword(side.trellis, block.sections, block.termination, weight, index, work) or []
    text = f"Codeword ${brief_markup(index + 1)}$ of ${brief_markup(count)}$ with weight {weight}."
    return Selected(tuple(path), steps=count, notes=(Note(rich(text)),))


def _entry_path(document: Document, side: ShownTrellis, work: Work) -> Selected:
    """The entry's paths, lightest first."""
    block, selection = side.block, document.selection
    counts = cached(entry_polynomial, block, selection.source, selection.target, document.max_weight, work=work)
    ends = f"from {side.name(selection.source)} to {side.name(selection.target)}"
    if not (total := sum(counts)):
        return Selected(notes=(Note(rich(f"No path that was counted leads {ends} in {block.sections} sections.")),))
    left = index = from_decimal(selection.index) % total
    weight = 0
    while left >= counts[weight]:
        left, weight = left - counts[weight], weight + 1
    path = PathFinder(side.trellis, block.sections, weight, work).path([([selection.source], [selection.target])], left)
    text = f"Path ${brief_markup(index + 1)}$ of ${brief_markup(total)}$ {ends}, with weight {weight}."
    return Selected(tuple(path or ()), steps=total, notes=(Note(rich(text)),))
