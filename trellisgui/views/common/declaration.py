"""Defines how a view is declared. Its tab, controls, flags and exports all follow from the declaration.

A view is one way to look at a code, such as its trellis section or its weight enumerator. The class that declares it is
called Kind because the command line calls a view's name its KIND. Each folder of views has a file `declarations.py`.

A view's builder is a function that returns a Sheet: a figure, a table and some notes. It is given a Document, which
holds the user's list of codes and all settings; a Page, which is the room for the figure; and a Work, which limits its
time and memory. A view's inputs are the parts of the document that it reads (see `inputs.py`). The selection is the
state or path that the user has clicked. An edit is an author's change to a figure, such as a moved label. A caveat is a
note which says that the view shows something other than what was entered (see `caveats.py`). For example, most views
replace the encoder that the user entered by a minimal one, which has the fewest states for the same code.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.document.view import Selection
from trellisgui.graphics.edits.edit import EVERY_VIEW
from trellisgui.graphics.finishing import finished
from trellisgui.graphics.page import Page
from trellisgui.graphics.sheet import Note, Sheet
from trellisgui.views.common.caveats import (
    cut_note,
    encoder_notes,
    inversion_notes,
    is_any_block_cut,
    repeat_notes,
    without_crcs,
    without_presets,
)
from trellisgui.views.common.example_termination import as_decoded
from trellisgui.views.common.inputs import Input, inputs_of_selection, restricted
from trellisgui.views.common.long_periods import fitted_to_period, suits_period
from trellisgui.views.common.options import POWER, Option
from trellisgui.views.common.steps import Steps

Builder = Callable[[Document, Page, Work], Sheet]
Bar = Literal["decoding", "capture", "simulation", "search", "panels"]


def is_convolutional(document: Document) -> bool:
    """Tell whether the current code is more than a plain block code. A view of states or of growing N needs that."""
    return not document.block.is_one_word


def lists_convolutional(document: Document) -> bool:
    """Tell whether any shown code is more than a plain block code, for a view that compares all of them."""
    return is_convolutional(document) or any(row.is_shown and not row.block.is_one_word for row in document.codes)


class Mode(NamedTuple):
    """The window merges Kinds that answer one question into one view. A switch chooses among them, its modes."""

    view: str  # the title of the merged view, such as "Trellis section"
    name: str  # the word on the switch, such as "Table"
    alone: str = ""  # the view's title while no other of its modes applies, if that title is another


@dataclass(frozen=True, eq=False)
class Kind:
    """A Kind declares one view: where the window offers it, what it reads, and how it is built."""

    name: str  # public, since it stands in documents and on the command line
    pane: Literal["diagram", "result"]  # the upper or the lower half of the window
    tab: str  # the tab of that pane under which the view is offered
    title: str
    tip: str  # the tooltip
    build: Builder
    inputs: Input  # the parts of the document that the builder reads; these are not an encoder's inputs
    options: tuple[Option[Any], ...] = ()  # its settings, from which its controls and command-line flags are made
    figure: Literal["drawing", "chart"] | None = "chart"  # a diagram, a plot, or no figure
    is_plotted: Callable[[Document], bool] = lambda _: False  # whether a plot takes the diagram's place on paper
    has_table: bool = True
    build_table: Builder | None = None  # for a table that is made only when it is exported
    bar: Bar | None = None  # the controls that the window shows with this view, beside its options
    mode: Mode | None = None
    applies: Callable[[Document], bool] = lambda _: True  # the window hides the view while this is false
    steps: Steps | None = None  # for a view that can be taken through a process, such as decoding
    is_table_folded: bool = False  # the window gives the plot all the room, until the user asks for the table

    # This gives the inputs that the caption must not state, as when a plot runs through all terminations.
    unstated: Callable[[Document], Input] = lambda _: Input.NONE

    # The next fields decide which caveats are added to the builder's notes.
    shows_entered_encoder: bool = False  # it shows the encoder as entered, whether or not that is minimal
    is_always_minimal: bool = False  # it shows a minimal trellis, even if the user has asked for the encoder's own
    is_for_block_codes: bool = False  # it takes any constant matrix at N = 1, unless it is given an N
    spells_outputs: bool = False  # it writes out symbols of the linear code, without any inversion
    merges_equal_rows: bool = True  # in the pane "result", it shows equal rows of the list of codes only once
    is_cut: Callable[[Document], bool] = is_any_block_cut  # whether the maximum weight leaves something out

    @property
    def view_title(self) -> str:
        """Return the title by which the window lists the view, which all modes of a merged view share."""
        return self.mode.view if self.mode else self.title

    def is_offered(self, document: Document) -> bool:
        """Tell whether the window offers the view: it `applies`, and the puncturing period is not too long for it."""
        return self.applies(document) and suits_period(self.name, self.tab, document.code)

    def as_printed(self, document: Document) -> "Kind":
        """Return the declaration whose `figure` is true of this document, and so decides which settings apply."""
        return replace(self, figure="chart") if self.is_plotted(document) else self

    def panel_views(self, document: Document) -> "list[Kind]":
        """Return the views that are parts (a), (b), ... of this one's figure. Only a subclass has such panels."""
        return []

    @property
    def has_panels(self) -> bool:
        return False

    def reads(self, document: Document) -> Input:
        """Return the inputs that the view depends on: the declared ones, and those that its selection brings."""
        return self.inputs | inputs_of_selection(document.selection, self.inputs)

    def takes_default_length(self, document: Document) -> bool:
        """Tell whether a constant matrix that comes without an N is repeated (see `document/default_length.py`)."""
        if POWER in self.options:  # N matters only to the power of the matrix
            return POWER.of(document) == "N"
        return Input.SECTIONS in self.reads(document) and not self.is_for_block_codes

    def options_in(self, document: Document) -> tuple[Option[Any], ...]:
        """Return the view's own options, followed by those of its panels."""
        of_panels = (option for panel in self.panel_views(document) for option in panel.options)
        return tuple(dict.fromkeys((*self.options, *of_panels)))

    def as_shown(self, document: Document) -> Document:
        """Return the document with the termination that the view shows, since the example to decode has its own."""
        return as_decoded(document) if Input.TRANSMISSION in self.inputs and not self.has_panels else document

    def relevant(self, document: Document) -> Document:
        """Return the document cut down to the current code, the view's inputs and options, and its figure's edits."""
        if self.is_always_minimal and (document.as_entered or document.selection.kind == "loop"):
            # The selection lies on the entered encoder's trellis, which this view does not show.
            document = document.with_selection(Selection())
        kept = restricted(self.as_shown(document), self.reads(document))
        edits = tuple(edit for edit in document.edits if edit.view in (self.name, EVERY_VIEW))
        kept = replace(kept, edits=edits)
        for option in self.options:
            kept = option.set(kept, option.of(document))
        return kept

    def counted(self, document: Document) -> Hashable:
        """Return a key made of the block codes, the word to decode, the maximum weight and the options that count.

        An option counts (`is_counted`) if it changes what is computed, and not just how that looks. The window lets a
        long computation go on while this key stays the same.
        """
        kept = self.relevant(document)
        blocks = frozenset(listed.block for listed in kept.codes if listed.is_shown)
        word = replace(kept.transmission, step=None)  # stepping through the decoding must not change the key
        options = tuple(option.of(document) for option in self.options if option.is_counted)
        return blocks, word, kept.max_weight, options

    def sheet(self, document: Document, page: Page, work: Work, for_table: bool = False) -> Sheet:
        """Build the view, add the caveats that its declaration calls for, and apply the author's edits."""
        build = self.build_table if for_table and self.build_table else self.build
        relevant, period_notes = fitted_to_period(self.name, self.relevant(document))
        crc_notes: tuple[Note, ...] = ()
        if Input.CRC not in self.reads(document):
            relevant, crc_notes = without_crcs(relevant)
        if crc_notes and self.is_always_minimal:  # the inner code would keep the entered encoder's trellis
            relevant = relevant.with_block(as_entered=False)
        preset_notes: tuple[Note, ...] = ()
        if not self.shows_entered_encoder and not self.has_panels:  # it shows the linear code
            relevant, preset_notes = without_presets(relevant)
        built = build(relevant, page, work)
        inverted = inversion_notes(relevant) if self.spells_outputs else ()
        closing_notes = self._closing_notes(relevant, page)
        notes = (*crc_notes, *inverted, *built.notes, *preset_notes, *period_notes, *closing_notes)
        return finished(replace(built, notes=notes), relevant.edits, page)

    def _closing_notes(self, relevant: Document, page: Page) -> list[Note]:
        """Return the caveats that follow the builder's notes: on the maximum weight, the trellis and equal rows."""
        notes: list[Note] = []
        is_diagram = self.pane == "diagram"
        if Input.MAX_WEIGHT in self.inputs and self.is_cut(relevant):
            notes.append(cut_note(relevant))
        if not self.shows_entered_encoder:
            drawn = relevant.alone() if is_diagram else relevant
            notes += encoder_notes(drawn, is_printed=is_diagram and not page.is_screen)
        if self.merges_equal_rows and not is_diagram:
            notes += repeat_notes(relevant)
        return notes
