"""Builds the view "Unrolled trellis": N sections in a row, with the termination and the selected paths.

unrolled_contents.py chooses what to show, and unrolled_layout.py fits that to the page as a `Strip` (see strip.py).
This module puts the strip together with its labels, its margins and its key (the legend). The result is a
`Sheet`, which holds the figure and its notes.

A *side* is the trellis of the code or of its dual. A highlighted path has a broad pale *band* under its branches, and
may have its symbols in `SymbolRow`s under the trellis. Lengths are in points.
"""

from collections.abc import Sequence
from dataclasses import replace

from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Drawing, Shape, beside, framed, stacked
from trellisgui.graphics.shapes.legend_entries import one_under_another, words
from trellisgui.graphics.sheet import Note, Sheet, hint, omission, remark
from trellisgui.graphics.text.rich import plain
from trellisgui.views.common.options import LABELS, Option, form
from trellisgui.views.common.selected_path import with_typed_path_whole
from trellisgui.views.common.shown_trellis import DELETED, ShownTrellis, one_side
from trellisgui.views.paths.labels_in_margin import HEADING_HEIGHT, table_shapes
from trellisgui.views.paths.labels_on_branches import with_labels
from trellisgui.views.paths.path_bands import band_letters
from trellisgui.views.paths.strip import StripContent
from trellisgui.views.paths.strip_key import (
    LABEL_NOUNS,
    key_height,
    key_lines,
    strip_notes,
    style_entries,
)
from trellisgui.views.paths.strip_shapes import branches_and_states
from trellisgui.views.paths.unrolled_contents import choose_content
from trellisgui.views.paths.unrolled_layout import Layout, laid_out
from trellisgui.views.paths.unrolled_margins import (
    SymbolRow,
    margin_widths,
    margins_height,
    name_shapes,
    names_every_row,
    symbol_rows,
    symbol_shapes,
    time_axis_shapes,
)
from trellisgui.views.trellises.notation_remarks import dual_state_remarks, field_remarks, order_remarks
from trellisgui.views.trellises.side_picture import MAIN_SHARE, aside_for, part_of_pane

UNROLLED_FORM = form(
    "unrolled_form",
    {"whole": "Every branch", "used": "Used branches", "words": "Light codewords", "events": "Light events"},
)
UNROLLED_LABELS = Option("unrolled_labels", "Labels", "What stands on each branch", LABELS.choices, "none", "--labels")

_MOST_ROWS_ON_SCREEN = 16  # by default, a trellis with more states is only a backdrop for highlighted paths
_MOST_ROWS_ON_PAPER = 8
_MOST_ROWS_WITH_LABELS = 32
_STYLES_HEIGHT = 24  # kept for the lines of the key that explain the line styles
_STYLES_HEIGHT_ON_SCREEN = 14
_MOST_ENTRIES_BELOW = 3  # in a wide pane, a key with more paths stands beside the trellis
_WIDE_PANE = 1.6  # a pane is wide if its width is more than this many times its height
_KEY_GAP = 10  # between the trellis and a key that stands beside it


def _trellis_shapes(layout: Layout, rows: Sequence[SymbolRow], is_screen: bool) -> list[Shape]:
    """Draw the strip with its labels and everything in its margins."""
    strip = layout.strip
    shapes = branches_and_states(strip, is_screen)
    if layout.on_branches:
        shapes = with_labels(strip, layout.on_branches, shapes)
    shapes += band_letters(strip.content.bands, shapes)
    if layout.in_margin:
        names_width, _, _ = margin_widths(strip, rows)
        shapes += table_shapes(strip, layout.in_margin, -names_width)
    return [*name_shapes(strip), *shapes, *time_axis_shapes(strip), *symbol_shapes(strip, rows)]


def _trellis_with_key(
    content: StripContent, entries: Sequence[Drawing], room: tuple[float, float], is_screen: bool, unused_meaning: str
) -> tuple[Drawing, Layout]:
    """Draw the trellis with its key under it, if possible within the width and height of `room`.

    `entries` are the key's entries for the highlighted paths, and `unused_meaning` is its text for a faint branch.
    """
    width, height = room
    rows = symbol_rows(content)
    height -= margins_height(content, rows) + (_STYLES_HEIGHT_ON_SCREEN if is_screen else _STYLES_HEIGHT)
    if content.side.labels != "none":
        height -= HEADING_HEIGHT
    height -= key_height(entries, width)
    layout = laid_out(content, rows, width, height, is_screen)
    shapes = _trellis_shapes(layout, rows, is_screen)
    styles = style_entries(layout.strip, shapes, unused_meaning)
    if content.side.is_in_steps:
        styles.append(words(f"{DELETED} is not sent", "deleted"))
    key = key_lines(styles, entries, width)
    if layout.on_branches:
        # A label may write parallel branches as a coset v + P, and the key must then say what the space P is.
        # The line styles and the punctured symbols are explained above, so they are turned off here.
        bundles = [drawn.bundle for drawn in layout.strip.drawn(0)]
        key += replace(content.at(0), step=None).key(bundles, width, has_dashes=False)
    return stacked([framed(shapes), *key], gap=2), layout


def _label_notes(layout: Layout, is_screen: bool) -> list[Note]:
    """Say where the labels are to be found, or that there is no room for them."""
    content = layout.strip.content
    if content.side.labels == "none" or (is_screen and layout.on_branches):  # a pane has little room for notes
        return []
    nouns = LABEL_NOUNS[content.side.labels]
    if layout.in_margin:
        stage = ", before puncturing" if content.side.is_in_steps else ""
        return [remark(f"Left of each state are the {nouns} of the branches that leave it{stage}.")]
    if layout.on_branches:
        text = f"The labels give the {nouns} of the branches"
        if len(layout.on_branches.widths) < len(layout.strip.times):
            text += ", and hold for the other sections too"
        return [remark(text + ".")]
    if symbol_rows(content):
        return [remark("Only the highlighted paths are labelled, under the trellis.")]
    return [omission("There are too many branches to label.")]


def _puncturing_remarks(side: ShownTrellis) -> list[Note]:
    """Explain the times and the marks above a trellis that is drawn in the steps of its puncturing period."""
    if len(side.steps) == 1:
        return []
    return [
        remark(f"The time $t$ counts periods of {len(side.steps)} steps."),
        remark("The dots above a step mark the outputs that are sent."),
    ]


def _most_rows(labels: str, page: Page) -> int:
    """Return the number of states up to which the trellis is drawn whole and dark by default."""
    if labels != "none":
        return _MOST_ROWS_WITH_LABELS
    return _MOST_ROWS_ON_SCREEN if page.is_screen else _MOST_ROWS_ON_PAPER


def unrolled_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """Build the view "Unrolled trellis"."""
    document = with_typed_path_whole(document, page)
    side = replace(one_side(document), labels=UNROLLED_LABELS.of(document))
    most_rows = _most_rows(side.labels, page)
    content, chosen, notes = choose_content(document, side, UNROLLED_FORM.of(document), work, most_rows)
    aside = aside_for(side, chosen, page)  # a second picture, which the screen may show beside the trellis
    width, height = page.room if page.is_screen else page.size
    if aside:
        width, height = part_of_pane(page, MAIN_SHARE).room
    unused_meaning = "on no such path" if chosen.is_unterminated else "on no codeword"
    entries = [band.key_entry() for band in content.bands]
    # In a wide pane a long key stands beside the trellis, since height is what the pane lacks.
    if page.is_screen and len(entries) > _MOST_ENTRIES_BELOW and width > _WIDE_PANE * height:
        key = one_under_another(entries)
        room = width - key.width - _KEY_GAP, height
        drawing, layout = _trellis_with_key(content, [], room, page.is_screen, unused_meaning)
        drawing = beside([drawing, key], _KEY_GAP)
    else:
        drawing, layout = _trellis_with_key(content, entries, (width, height), page.is_screen, unused_meaning)
    if not page.is_screen:
        notes += _puncturing_remarks(side) + dual_state_remarks([side], page) + field_remarks(side.trellis.field, page)
        if not names_every_row(layout.strip):
            notes += order_remarks(side)
    notes += strip_notes(layout.strip) + _label_notes(layout, page.is_screen)
    if not chosen.notes:
        notes.append(hint("Click branches in turn, type an input, or click a count. Shift-click adds another path."))
    figure = page.arranged([(drawing, side.lone_caption)])
    title = plain("Trellis of the dual" if side.dual else "Trellis")
    return Sheet(figure, notes=tuple(notes), aside=aside, steps=chosen.steps, run=chosen.run, title=title)
