"""Everything that decides what the window shows. An edit makes a new Document."""

import contextlib
import re
from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal, get_args

from msgspec import Meta

from trellisgui.codes.block import BlockCode
from trellisgui.codes.code import Code, checked
from trellisgui.codes.minimal import reduction
from trellisgui.codes.termination import MAX_SECTIONS, TAIL_BITING, Termination, termination_named
from trellisgui.errors import CodeError
from trellisgui.notation.numerals import Octal
from trellisgui.notation.puncturing import write_pattern
from trellisgui.notation.reader import Options, Reading, read_code
from trellisgui.notation.writers import write_polynomials

MAX_PINS = 6
MAX_NAME = 200
_SHORT_TEXT = 1000  # characters that are read at once

OptionValue = str | int
LegendPlace = Literal["best", "upper left", "upper right", "lower left", "lower right", "below", "none"]
LEGEND_PLACES: tuple[str, ...] = get_args(LegendPlace)
Natural = Annotated[int, Meta(ge=0)]
Sections = Annotated[int, Meta(ge=1, le=MAX_SECTIONS)]
Name = Annotated[str, Meta(max_length=MAX_NAME)]
Limit = Annotated[float, Meta(ge=-1e12, le=1e12)] | None


@dataclass(frozen=True)
class View:
    """Which views are open, and the options that were set. Each view declares its own, with their defaults."""

    diagram: str = "trellis"
    result: str = "enumerator"
    options: tuple[tuple[str, OptionValue], ...] = ()  # sorted by key

    def updated(self, /, **changes: OptionValue | None) -> "View":
        """None returns an option to its default."""
        values = {"diagram": self.diagram, "result": self.result, **dict(self.options), **changes}
        diagram, result = str(values.pop("diagram")), str(values.pop("result"))
        return View(diagram, result, tuple(sorted((key, value) for key, value in values.items() if value is not None)))


@dataclass(frozen=True)
class Selection:
    """What the user has picked: the words of a weight, an entry of Λᴺ, a path, a typed input, or a state."""

    kind: Literal["none", "weight", "entry", "path", "input", "state"] = "none"
    dual: bool = False
    weight: Natural = 0
    index: Annotated[str, Meta(pattern="^[0-9]+$")] = "0"  # which of the words or paths; text, for it may be huge
    source: Natural = 0
    target: Natural = 0
    time: Natural = 0  # the section in which a clicked path begins
    inputs: tuple[tuple[Natural, ...], ...] = ()


@dataclass(frozen=True)
class FigureSettings:
    width: Annotated[float, Meta(ge=0.5, le=50)] = 3.5  # inches
    font_size: Annotated[float, Meta(ge=4, le=48)] = 9.0  # points
    style: Literal["colour", "mono"] = "colour"
    transparent: bool = False
    dpi: Annotated[int, Meta(ge=30, le=2400)] = 600
    legend: LegendPlace = "best"
    captions: Literal["names", "letters", "both", "none"] = "names"
    x_min: Limit = None
    x_max: Limit = None
    y_min: Limit = None  # on a logarithmic axis, the power of ten
    y_max: Limit = None
    standalone: bool = False
    embed: bool = True


@dataclass(frozen=True)
class Pin:
    """A code and termination kept for comparison; it shares the document's N."""

    code: Code
    name: str
    termination: Termination
    as_entered: bool = False


@dataclass(frozen=True)
class Document:
    code: Code
    text: str  # as the user wrote the code
    name: str = ""
    octal: Octal = "matlab"
    sections: int = 16
    termination: Termination = TAIL_BITING
    max_weight: int | None = None
    as_entered: bool = False
    pins: tuple[Pin, ...] = ()
    view: View = View()
    selection: Selection = Selection()
    figure: FigureSettings = FigureSettings()

    @property
    def block(self) -> BlockCode:
        return BlockCode(self.code, self.sections, self.termination, self.as_entered)

    def with_code(self, code: Code, text: str | None = None, name: str = "") -> "Document":
        """Another encoder. A selection belongs to the old trellis, so it goes."""
        text = write_polynomials(code) if text is None else text
        if code == self.code:
            return replace(self, text=text, name=name or self.name)
        view = self.view.updated(first_state=None)
        return replace(self, code=code, text=text, name=name[:MAX_NAME], selection=Selection(), view=view)

    def with_reading(self, reading: Reading, text: str) -> "Document":
        """A code from the library also brings its termination and N, unless that would upset a comparison."""
        changed = replace(self.with_code(reading.code, text), octal=reading.octal or self.octal)
        if (entry := reading.entry) is None:
            return changed
        named, termination = replace(changed, name=entry.title), termination_named(entry.termination)
        return named if self.pins else replace(named, termination=termination, sections=entry.sections)

    def with_octal(self, octal: Octal) -> "Document":
        """Another convention: a text in octal is read again, and so becomes another code."""
        try:
            is_octal = read_code(self.text, Options(octal=self.octal)).octal is not None
        except CodeError:
            is_octal = False
        if not is_octal or self.code.field.order > 2:
            return replace(self, octal=octal)
        text = re.sub(r"(?i)(octal ?\( ?)(matlab|lsb|left)", rf"\g<1>{octal}", self.text)
        return self.with_reading(read_code(text, Options(octal=octal)), text)

    def with_puncturing(self, code: Code) -> "Document":
        """The same encoder under another pattern, still written as the user wrote it where that reads back."""
        text = re.sub(r"\npuncture: [01;]+", "", self.text) + (
            f"\npuncture: {write_pattern(code.puncture)}" if code.puncture else ""
        )
        with contextlib.suppress(CodeError):
            if len(text) < _SHORT_TEXT and read_code(text, Options(octal=self.octal)).code == code:
                return self.with_code(code, text)
        return self.with_code(code)

    def with_dual(self) -> "Document":
        if self.code.k == self.code.n:
            raise CodeError("The dual of a code with k = n is the zero code, which has no encoder to show.")
        return self.with_code(checked(self.code.dual()))

    def with_minimal(self) -> "Document":
        return self.with_code(checked(reduction(self.code).minimal))

    def with_block(self, **changes: Any) -> "Document":
        """Another N, termination or trellis; stepping through a selection starts again."""
        changed = replace(self, **changes)
        if changed.as_entered != self.as_entered:
            return replace(changed, selection=Selection())
        return changed if changed == self else replace(changed, selection=replace(self.selection, index="0"))

    def with_view(self, **changes: OptionValue | None) -> "Document":
        return replace(self, view=self.view.updated(**changes))

    def pinned(self, name: str) -> "Document":
        pin = Pin(self.code, name[:MAX_NAME], self.termination, self.as_entered)
        if any(replace(other, name=pin.name) == pin for other in self.pins):
            raise CodeError("This code is already pinned with this termination. Change one of them, then pin again.")
        if len(self.pins) == MAX_PINS:
            raise CodeError(f"{MAX_PINS} codes are pinned already. Remove one first.")
        pinned = replace(self, pins=(*self.pins, pin))
        # With three codes or more, their duals would crowd every plot.
        is_crowded = len(self.pins) == 1 and dict(self.view.options).get("side", "both") == "both"
        return pinned.with_view(side="code") if is_crowded else pinned

    def with_pin_named(self, index: int, name: str) -> "Document":
        pins = list(self.pins)
        pins[index] = replace(pins[index], name=name[:MAX_NAME])
        return replace(self, pins=tuple(pins))


def new_document(reading: Reading, text: str) -> Document:
    return Document(reading.code, text).with_reading(reading, text)
