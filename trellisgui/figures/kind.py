"""What a view declares about itself. Its controls, flags and exports, and when it is built again, follow from that."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Flag, auto
from typing import Any, Literal

from trellisgui.computing.work import Work
from trellisgui.document.document import Document, Selection, View
from trellisgui.figures.caveats import encoder_notes
from trellisgui.figures.options import Option
from trellisgui.figures.sheet import Page, Sheet

Builder = Callable[[Document, Page, Work], Sheet]


class Input(Flag):
    """The parts of a document, beside its code and the view's options, that a view reads."""

    NONE = 0
    SECTIONS = auto()
    TERMINATION = auto()
    MAX_WEIGHT = auto()
    AS_ENTERED = auto()
    OTHER_CODES = auto()
    SELECTION = auto()
    SELECTED_WEIGHT = auto()  # a selection, only if it is the words of one weight
    BLOCK = SECTIONS | TERMINATION | AS_ENTERED


@dataclass(frozen=True, eq=False)
class Kind:
    name: str  # public: it stands in documents and on the command line
    pane: Literal["diagram", "result"]
    tab: str
    title: str
    tip: str
    build: Builder
    inputs: Input
    options: tuple[Option[Any], ...] = ()
    figure: Literal["drawing", "chart"] | None = "chart"
    has_table: bool = True
    build_table: Builder | None = None  # for a table that is made only when it is exported
    takes_typed_input: bool = False  # it draws the path of an input, so the window offers a field for one
    shows_entered_encoder: bool = False  # whether or not that is minimal

    def reads(self, document: Document) -> Input:
        """A selected codeword or input belongs to the block code, even in a view of one section."""
        follows_block = Input.SELECTION in self.inputs and document.selection.kind in ("weight", "input")
        return self.inputs | Input.BLOCK if follows_block else self.inputs

    def relevant(self, document: Document) -> Document:
        """The document with all that this view does not read at its default."""
        reads, kept = self.reads(document), Document(document.code, "", document.name)
        fields = {
            Input.SECTIONS: "sections",
            Input.TERMINATION: "termination",
            Input.MAX_WEIGHT: "max_weight",
            Input.AS_ENTERED: "as_entered",
            Input.OTHER_CODES: "pins",
            Input.SELECTION: "selection",
        }
        kept = replace(kept, **{name: getattr(document, name) for part, name in fields.items() if part in reads})
        if Input.SELECTED_WEIGHT in reads and document.selection.kind == "weight":
            kept = replace(kept, selection=replace(document.selection, index="0"))
        for option in self.options:
            kept = option.set(kept, option.of(document))
        return kept

    def counted(self, document: Document) -> Document:
        """What the view's numbers depend on. Long work goes on for as long as this stays the same."""
        kept = self.relevant(document)
        options = {option.key: option.of(document) for option in self.options if option.is_counted}
        pins = tuple(replace(pin, name="") for pin in kept.pins)
        return replace(kept, name="", pins=pins, selection=Selection(), view=View().updated(**options))

    def sheet(self, document: Document, page: Page, work: Work, for_table: bool = False) -> Sheet:
        """The builder sees only the declared inputs, so that it cannot come to depend on others unnoticed."""
        build = self.build_table if for_table and self.build_table else self.build
        built = build(self.relevant(document), page, work)
        if not self.shows_entered_encoder:
            shown = document if Input.OTHER_CODES in self.inputs else replace(document, pins=())
            built = replace(built, notes=built.notes + encoder_notes(shown, Input.AS_ENTERED in self.inputs))
        return built if page.is_screen else built.with_omissions_printed(page)
