"""Sets several views together as the panels (a), (b), (c) of one figure.

A view is one way to look at a code, such as its trellis, and a Kind is the record that declares a view. A Document
holds the user's codes and settings. Building a view for a Page, which is the room that it has, gives a Sheet: a figure
with its title and notes. An edit is an author's change to one named part of a figure, such as a moved label.

The figure with panels is itself a view, whose options name the view in each panel. It builds those views, turns each
into a Drawing (a list of shapes) for one width, and arranges the drawings in one to three columns.
"""

import contextlib
import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, repeat
from typing import NamedTuple

from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.document.figure_edits import with_height_of_view
from trellisgui.document.view import View
from trellisgui.errors import CodeError
from trellisgui.graphics.edits.edit import EVERY_VIEW
from trellisgui.graphics.finishing import as_drawing, finished
from trellisgui.graphics.formats.printing import page_for
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import ROUNDING_SLACK, Drawing, Label, Node, Shape, beside, part_of, stacked
from trellisgui.graphics.sheet import Note, Sheet, hint
from trellisgui.graphics.text.metrics import width_of
from trellisgui.graphics.text.rich import Rich, plain
from trellisgui.views.common.declaration import Kind
from trellisgui.views.common.inputs import Input
from trellisgui.views.common.options import Option

_NAME = "panels"
_PEOPLE = ("Viterbi", "MacWilliams", "Perron", "Hamming")  # a sentence that begins with one keeps its capital
_LETTERS = "abcd"
_DEFAULT_VIEWS = {"a": "trellis", "b": "enumerator"}

# Lengths are in points.
_COLUMN_GAP = 14.0
_ROW_GAP = 6
_CAPTION_HEIGHT = 13
_CAPTION_MIDDLE = 7  # the middle of the caption's text, from the top of its strip
_AROUND_PANEL = 20  # the part of a row's height that its caption and the gap below take
_LEAST_PANEL_HEIGHT = 130  # a plot is hard to read in less
_TWO_COLUMNS_FROM = 380  # the least width at which two panels stand side by side


@dataclass(frozen=True, eq=False, kw_only=True)
class PanelsKind(Kind):
    """A PanelsKind declares the figure with panels. It depends on whatever the views in its panels depend on."""

    candidates: Mapping[str, Kind]  # by name, the views that can stand in a panel

    @property
    def has_panels(self) -> bool:
        return True

    def panel_views(self, document: Document) -> list[Kind]:
        """Return the views that the document has chosen for the panels, in their order."""
        return _chosen_views(self.candidates, self.options, document)

    def reads(self, document: Document) -> Input:
        """Return the flags of all the parts of the document that some panel reads."""
        inputs = Input.NONE
        for panel in self.panel_views(document):
            inputs |= panel.reads(document)
        return inputs

    def relevant(self, document: Document) -> Document:
        """Return the part of the document that the figure may depend on, which is all but the choice of open views.

        An ordinary Kind resets every setting that it ignores. Here each panel's own Kind does that later.
        """
        return document.with_view(diagram=View.diagram, result=View.result)

    def counted(self, document: Document) -> Hashable:
        """Return the panels' keys, by which the window tells whether a running computation is still wanted."""
        return tuple(panel.counted(document) for panel in self.panel_views(document))

    def sheet(self, document: Document, page: Page, work: Work, for_table: bool = False) -> Sheet:
        """Build the panels, and apply the author's edits to the figure as a whole."""
        edits = [edit for edit in document.edits if edit.view in (self.name, EVERY_VIEW)]
        return finished(self.build(self.relevant(document), page, work), edits, page)


class _Panels(NamedTuple):
    """This holds the panels as they come out in a certain number of columns."""

    columns: int
    width: float  # of a column
    drawings: list[Drawing]
    notes: list[Note]


def _can_be_panel(kind: Kind) -> bool:
    """Tell whether a view can stand in a panel. A capture's cannot, since the caption names only the listed code."""
    return kind.figure is not None and not kind.has_panels and Input.CAPTURE not in kind.inputs


def panels_kind(kinds: Sequence[Kind]) -> PanelsKind:
    """Declare the figure with panels. Any of these views that has a figure can stand in a panel.

    Its `inputs`, the parts of the document that it reads, are empty because `reads` takes them from the panels. `bar`
    names the strip of controls that the window shows with it. Its tab stays hidden until the user has chosen panels.
    """
    candidates = {kind.name: kind for kind in kinds if _can_be_panel(kind)}
    choices = {"none": "None"} | {name: kind.title for name, kind in candidates.items()}
    options = tuple(
        Option(
            key=f"panel_{letter}",
            title=f"Panel ({letter})",
            tip=f"The view in panel ({letter})",
            choices=choices,
            default=_DEFAULT_VIEWS.get(letter, "none"),
            is_prominent=True,
        )
        for letter in _LETTERS
    )
    return PanelsKind(
        name=_NAME,
        pane="result",
        tab="Panels",
        title="Figure with panels",
        tip="Up to four views as one figure with panels (a), (b), (c)",
        build=partial(_panels_sheet, candidates, options),
        inputs=Input.NONE,
        options=options,
        figure="drawing",
        has_table=False,
        bar="panels",
        applies=lambda document: any(option.of(document) != option.default for option in options),
        candidates=candidates,
    )


def with_panel(document: Document, panels: Kind, added: Kind, companion: Kind) -> Document:
    """Open the figure with panels, whose Kind is `panels`, and put the view `added` into it.

    A figure that still has its default panels starts anew, with `added` and `companion`, the other view that is open.
    Either is skipped then if it cannot stand in a panel, as when it has no figure. If both are, the defaults stay.
    """
    names = [panel.name for panel in panels.panel_views(document)]
    if names == list(_DEFAULT_VIEWS.values()):
        names = list(dict.fromkeys(kind.name for kind in (added, companion) if _can_be_panel(kind)))
    elif added.name not in names and _can_be_panel(added):
        if len(names) == len(_LETTERS):
            raise CodeError(f"The figure has its {len(_LETTERS)} panels. Set one of them to None first.")
        names.append(added.name)
    # The options of the panels that are left over are set to "none".
    for option, name in zip(panels.options, chain(names or _DEFAULT_VIEWS.values(), repeat("none")), strict=False):
        document = option.set(document, name)
    return document.with_view(result=panels.name)


def _chosen_views(candidates: Mapping[str, Kind], options: Sequence[Option[str]], document: Document) -> list[Kind]:
    """Return the view that each option names, skipping the options that are set to "none"."""
    names = [option.of(document) for option in options]
    return [candidates[name] for name in names if name in candidates]


def _panels_sheet(
    candidates: Mapping[str, Kind], options: Sequence[Option[str]], document: Document, _page: Page, work: Work
) -> Sheet:
    """Build and arrange the chosen views. Even on the screen, the figure is laid out for its printed page."""
    views = _chosen_views(candidates, options, document)
    if not views or len(set(views)) < len(views):
        raise CodeError("Choose a different view for each panel, and at least one.")
    page = page_for(with_height_of_view(document, _NAME).figure)
    assert page.width
    columns = 2 if page.width >= _TWO_COLUMNS_FROM and len(views) > 1 else 1
    panels = _built_panels(views, document, page, columns, work)
    if columns == 2 and len(views) == 3:
        with contextlib.suppress(CodeError):  # a view may refuse so narrow a column
            in_one_row = _built_panels(views, document, page, 3, work)
            if _shows_as_much(in_one_row, panels):
                panels = in_one_row
    captions = _captions(views, document.figure.captions)
    notes = (*panels.notes, hint("Each panel follows its own view's options."))
    return Sheet(_in_rows(panels.drawings, captions, panels.columns, panels.width), notes=notes)


def _built_panels(views: Sequence[Kind], document: Document, page: Page, columns: int, work: Work) -> _Panels:
    """Build each view for one of this many equal columns of the page."""
    assert page.width
    width = (page.width - _COLUMN_GAP * (columns - 1)) / columns
    panel_page = Page(width, height=_panel_height(page, rows=math.ceil(len(views) / columns), columns=columns))
    drawings = []
    sheets = {}
    for letter, view in zip(_LETTERS, views, strict=False):
        sheet = view.sheet(document, panel_page, work)
        assert sheet.figure
        drawing = as_drawing(sheet.figure, panel_page, document.figure.legend)
        drawings.append(replace(drawing, shapes=tuple(_in_panel(shape, view.name) for shape in drawing.shapes)))
        sheets[letter] = replace(sheet, title=sheet.title or plain(view.title))
    return _Panels(columns, width, drawings, _panel_notes(sheets))


def _label_count(drawing: Drawing) -> int:
    """Count a drawing's labels, apart from those of a plot's axes, which are numbered to suit their length."""
    return sum(isinstance(shape, Label) and ":axis/" not in shape.part for shape in drawing.shapes)


def _shows_as_much(narrow: _Panels, wide: _Panels) -> bool:
    """Tell whether the narrow panels fit their columns, with the notes and as many labels as the wide ones."""
    return narrow.notes == wide.notes and all(
        drawing.width <= narrow.width + ROUNDING_SLACK and _label_count(drawing) >= _label_count(wider)
        for drawing, wider in zip(narrow.drawings, wide.drawings, strict=True)
    )


def _panel_height(page: Page, rows: int, columns: int) -> float | None:
    """Return the height of one panel, or None if the panels may take the height that suits them.

    The rows share the height that the author has set. Without one, several panels in a single column share the greatest
    height of an ordinary figure, though each gets at least _LEAST_PANEL_HEIGHT.
    """
    if page.height:
        return page.height / rows - _AROUND_PANEL
    if rows == 1 or columns > 1:
        return None
    _, tallest = page.size
    return max(tallest / rows - _AROUND_PANEL, _LEAST_PANEL_HEIGHT)


def _in_lower_case(sentence: Rich) -> Rich:
    """Begin a sentence with a small letter, unless its first word is a name or an abbreviation."""
    first = sentence[0]
    is_ordinary_word = first.text[1:2].islower() or first.text.startswith("A ")
    if first.math or not is_ordinary_word or first.text.startswith(_PEOPLE):
        return sentence
    return (first._replace(text=first.text[0].lower() + first.text[1:]), *sentence[1:])


def _in_panel(shape: Shape, view: str) -> Shape:
    """Put the view's name before the name of a shape's part, so that an edit of it goes to that view.

    The shape loses its tag, which says what it stands for, unless it shows a state. A node's name in TikZ gets the
    view's name too, so that two panels do not share one.
    """
    tag = shape.tag if shape.tag and shape.tag.kind == "state" else None  # a state can be renamed in any figure
    shape = replace(shape, tag=tag, part=f"{view}:{part_of(shape)}")
    if isinstance(shape, Node) and shape.name:
        return replace(shape, name=f"{view}-{shape.name}")
    return shape


def _panel_notes(sheets: Mapping[str, Sheet]) -> list[Note]:
    """Return the sentences of the caption, and the warnings, from the sheets under their panels' letters.

    Each panel's title is followed by its own remarks. Then come the sentences that hold for several panels, and the
    warnings. Those name their panels, as in "In (a) and (b), labels are outputs".
    """
    panels_by_note: dict[Note, list[str]] = {}
    for letter, sheet in sheets.items():
        for note in dict.fromkeys(sheet.notes):
            if note.is_warning or note.is_printed:
                panels_by_note.setdefault(note, []).append(f"({letter})")
    notes = []
    for letter, sheet in sheets.items():
        text = plain(f"({letter}) " if len(sheets) > 1 else "") + sheet.title + plain(".")
        for note, panels in panels_by_note.items():
            if panels == [f"({letter})"] and not note.is_warning:
                text += plain(" ") + note.text
        notes.append(Note(text, "remark"))
    for note, panels in panels_by_note.items():
        if len(panels) > 1 or note.is_warning:
            named = " and ".join(filter(None, [", ".join(panels[:-1]), panels[-1]]))
            text = plain(f"In {named}, ") + _in_lower_case(note.text)
            notes.append(Note(text, note.tone) if len(sheets) > 1 else note)
    return notes


def _captions(views: Sequence[Kind], style: str) -> list[str]:
    """Return the text under each panel: its letter, with its title for the style "both". A single panel has none."""
    if len(views) == 1 or style == "none":
        return [""] * len(views)
    if style == "both":
        return [f"({letter}) {view.title}" for letter, view in zip(_LETTERS, views, strict=False)]
    return [f"({letter})" for letter in _LETTERS[: len(views)]]


def _in_rows(drawings: Sequence[Drawing], captions: Sequence[str], columns: int, width: float) -> Drawing:
    """Arrange the panels row by row. All panels of a row get one height, so that their captions are level."""
    rows = []
    for first in range(0, len(drawings), columns):
        places = range(first, min(first + columns, len(drawings)))
        height = max(drawings[place].height for place in places)
        panels = [_captioned(drawings[place], _LETTERS[place], captions[place], width, height) for place in places]
        rows.append(beside(panels, _COLUMN_GAP))
    return stacked(rows, _ROW_GAP)


def _captioned(drawing: Drawing, letter: str, caption: str, width: float, height: float) -> Drawing:
    """Centre a drawing in a space of the given height, with its caption below."""
    strip = Drawing(width, 0, ())
    if caption:
        label = Label(width / 2, _CAPTION_MIDDLE, plain(caption), part=f"caption/{letter}")
        strip = Drawing(max(width, width_of(label.text)), _CAPTION_HEIGHT, (label,))
    space = Drawing(1, (height - drawing.height) / 2, ())
    return stacked([space, drawing, space, strip], gap=0.5)
