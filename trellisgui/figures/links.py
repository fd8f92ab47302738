"""How the views answer the pointer: what a hover lights, and what a click selects."""

import re
from dataclasses import dataclass, replace

from trellisgui.codes import edits
from trellisgui.codes.code import checked
from trellisgui.codes.minimal import dual_trellis, trellis_of
from trellisgui.codes.termination import Termination
from trellisgui.document.comparing import with_current
from trellisgui.document.document import Document
from trellisgui.document.view import Selection
from trellisgui.errors import CodeError, excerpt
from trellisgui.figures.drawing import Tag
from trellisgui.figures.options import ONE_SIDE

MAX_PATH = 2000  # sections that a typed or clicked path may have


def lights(hovered: Tag, other: Tag) -> bool:
    if hovered == other:
        return True
    if hovered.dual != other.dual or {hovered.kind, other.kind} & {"tap", "row"}:
        return False
    if hovered.kind == "state":
        leaves = other.source == hovered.source and hovered.time in (None, other.time)
        arrives = other.target == hovered.source and (other.time is None or hovered.time == other.time + 1)
        return leaves if other.kind == "state" else other.kind == "branch" and (leaves or arrives)
    is_pair = {hovered.kind, other.kind} == {"branch", "entry"} and hovered.power == other.power
    return is_pair and (hovered.source, hovered.target) == (other.source, other.target)


def _selected(document: Document, selection: Selection) -> Document:
    return ONE_SIDE.set(document.with_selection(selection), "dual" if selection.dual else "code")


def _shown_as_path(document: Document, selection: Selection) -> Document:
    return _selected(document, selection).with_view(diagram="unrolled")


def clicked(document: Document, tag: Tag) -> Document:
    match tag.kind:
        case "tap":
            return document.with_code(
                checked(edits.with_tap_cycled(document.code, tag.source, tag.target, tag.time or 0))
            )
        case "branch":
            return _selected(document, _extended(document, tag))
        case "row":
            return _shown_as_path(document, Selection("row", tag.dual, source=tag.source, time=tag.time or 0))
    chosen = Selection(tag.kind, tag.dual, source=tag.source, target=tag.target)
    return _selected(document, Selection(dual=tag.dual) if document.selection == chosen else chosen)


def _extended(document: Document, tag: Tag) -> Selection:
    """The path so far with this branch added where it fits, or else a new path."""
    old = document.selection
    if old.kind == "path" and old.dual == tag.dual:
        trellis = dual_trellis(document.code) if tag.dual else trellis_of(document.code, document.as_entered)
        states = [old.source, *(branch.target for branch in trellis.walk(old.source, old.inputs))]
        kept = len(old.inputs) if tag.time is None else tag.time - old.time
        if 0 <= kept < min(len(states), MAX_PATH) and states[kept] == tag.source:
            return replace(old, inputs=(*old.inputs[:kept], tag.input), step=None)
    return Selection("path", tag.dual, source=tag.source, time=tag.time or 0, inputs=(tag.input,))


@dataclass(frozen=True)
class WordsOfWeight:
    """Shows the codewords of the clicked weight, of the code at this place in the list."""

    index: int
    dual: bool

    def follow(self, document: Document, value: float) -> Document:
        return _shown_as_path(with_current(document, self.index), Selection("weight", self.dual, round(value)))


@dataclass(frozen=True)
class EventsOfWeight:
    index: int
    dual: bool

    def follow(self, document: Document, value: float) -> Document:
        return _shown_as_path(with_current(document, self.index), Selection("event", self.dual, round(value)))


@dataclass(frozen=True)
class Behind:
    """For a curve whose x is no weight: each x with the weight whose paths matter most there."""

    link: WordsOfWeight | EventsOfWeight
    weights: tuple[tuple[float, int], ...]

    def follow(self, document: Document, value: float) -> Document:
        _, weight = min(self.weights, key=lambda pair: abs(pair[0] - value))
        return self.link.follow(document, weight)


@dataclass(frozen=True)
class TypicalWords:
    """For a curve of the limit of long codes: each x with the weight for each section that is typical there."""

    words: WordsOfWeight
    weights: tuple[tuple[float, float], ...]

    def follow(self, document: Document, value: float) -> Document:
        _, weight = min(self.weights, key=lambda pair: abs(pair[0] - value))
        return self.words.follow(document, weight * document.codes[self.words.index].block.sections)


@dataclass(frozen=True)
class OtherBlock:
    """For points that belong to another N or termination: goes there, and then follows the link."""

    index: int
    termination: Termination
    link: Behind
    sections: int | None = None  # None takes the clicked value

    def follow(self, document: Document, value: float) -> Document:
        sections = self.sections or round(value)
        moved = with_current(document, self.index).with_block(sections=sections, termination=self.termination)
        return self.link.follow(moved, value)


@dataclass(frozen=True)
class NumberedPath:
    """For a list of paths: shows the one whose number, from 1, was clicked."""

    selection: Selection

    def follow(self, document: Document, value: float) -> Document:
        return _shown_as_path(document, replace(self.selection, index=str(round(value) - 1)))


def with_loop_selected(document: Document) -> Document:
    return _selected(document, Selection("loop")).with_view(diagram="states")


def with_paths_listed(document: Document) -> Document:
    """Turns to the view that lists what the selection steps through."""
    return document.with_view(result="events" if document.selection.kind == "event" else "words")


def typed_input(document: Document) -> str:
    selection = document.selection
    symbols = [symbol for section in selection.inputs for symbol in section] if selection.kind == "input" else []
    return (" " if document.code.field.order > 10 else "").join(map(str, symbols))


def with_input_typed(document: Document, text: str) -> Document:
    """Symbols in order of time, k to a section; past GF(10) they need blanks or commas between them.

    The encoder has then run as far as the input goes.
    """
    dual, q = ONE_SIDE.of(document) == "dual", document.code.field.order
    k = document.code.n - document.code.k if dual else document.code.k
    if wrong := re.search(r"[^0-9\s,]", text):
        raise CodeError(f"{excerpt(wrong[0])} is no input symbol. Type digits from 0 to {q - 1}.")
    symbols = [int(word) for word in re.findall("[0-9]{1,9}" if q > 10 else "[0-9]", text)]
    if max(symbols, default=0) >= q:
        raise CodeError(f"{max(symbols)} is not in GF({q}). Type symbols from 0 to {q - 1}.")
    if not symbols or not k:
        return document.with_selection(Selection())
    if len(symbols) > MAX_PATH * k:
        raise CodeError(f"This input has {len(symbols)} symbols. A drawn path takes up to {MAX_PATH * k}.")
    symbols += [0] * (-len(symbols) % k)
    inputs = tuple(tuple(symbols[i : i + k]) for i in range(0, len(symbols), k))
    return _selected(document, Selection("input", dual, inputs=inputs, step=len(inputs)))
