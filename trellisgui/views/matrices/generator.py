"""Build the view "Generator matrix": that of the terminated code in staircase form, beside its orthogonal code's.

Each side, the code or its dual, gets a panel. This module decides how many sections fit into a panel, and whether the
matrix is written in digits or drawn in small squares. `generator_excerpt.py` cuts out a long matrix's middle, and
`generator_drawing.py` draws what is left. Lengths are in points. The matrix of a block code is no staircase, and
`block_matrix.py` draws it.

A view is one way to look at a code. It is built from the document, which holds the user's codes and settings, and is
returned as a Sheet: a figure or a table with its notes. The page is the room for the figure, on paper or in a pane of
the window. An omission is a note on what is left out, and counts as a warning; a remark is a routine note for the
caption. The dual is optional on paper if the user has not chosen which sides to show.
"""

from collections.abc import Sequence
from typing import NamedTuple

from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Drawing
from trellisgui.graphics.sheet import Note, Sheet, hint, omission, remark
from trellisgui.graphics.text.metrics import width_of
from trellisgui.graphics.text.rich import Rich, plain, rich
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.common.options import SIDE, form
from trellisgui.views.common.selected_path import selected, selection_on
from trellisgui.views.common.shown_trellis import ShownTrellis, shown_sides, side_of
from trellisgui.views.matrices.block_matrix import block_matrix_sheet
from trellisgui.views.matrices.generator_drawing import GAP, ROW_HEIGHT, GeneratorDrawing
from trellisgui.views.matrices.generator_excerpt import excerpt_of
from trellisgui.views.matrices.sides import TERMINATED, is_dual_optional, matrix_title
from trellisgui.views.trellises.notation_remarks import field_remarks

GENERATOR_FORM = form("generator_form", {"digits": "Digits", "dots": "Dots"})

_MAX_SECTIONS_IN_DIGITS = 32
_MIN_SECTIONS_ON_SCREEN = 8  # however low the pane is
_MAX_SYMBOLS_IN_SQUARES = 96  # in a row
_SECTION_PADDING = 4.5  # between the digits of two sections
_BRACKETS_WIDTH = 10
_PANE_MARGINS = 20  # above and below a matrix on the screen
_WIDE_PAGE = 1.5  # the ratio of width to height from which panels of squares stand side by side
_PANEL_GAP = 16
_CAPTION_IN_ROW = 24  # the height of a caption, with its gaps
_CAPTION_IN_COLUMN = 26


class _Panel(NamedTuple):
    """This holds one side's drawing, the path that is selected on that side, and the notes on the drawing."""

    drawing: Drawing
    selected: Selected
    notes: list[Note]


def generator_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """Draw the matrices. An optional dual is added only if the code's matrix is whole and both fit in a row."""
    if document.block.is_one_word:
        return block_matrix_sheet(document, page, GENERATOR_FORM.of(document), work)
    sides, side_notes = _sides(document)
    if not is_dual_optional(document, page):
        return _sheet(document, sides, side_notes, page, work)
    alone = _sheet(document, sides[:1], (), page, work)
    if len(sides) == 1 or any(note.is_warning for note in alone.notes):
        return alone
    both = _sheet(document, sides, (), page, work)
    assert isinstance(alone.figure, Drawing) and isinstance(both.figure, Drawing)
    has_same_form = all(note in alone.notes for note in both.notes if note.is_printed)
    is_in_row = both.figure.width >= 2 * alone.figure.width  # the rows of both matrices are equally long
    if has_same_form and is_in_row and page.fits(both.figure):
        return both
    return alone


def _sheet(
    document: Document, sides: Sequence[ShownTrellis], side_notes: Sequence[Note], page: Page, work: Work
) -> Sheet:
    """Draw these sides in the first form that fits the page, or else in the last that was tried."""
    for in_squares in _forms_to_try(document):
        panels = [_panel(document, side, page, len(sides), in_squares, work) for side in sides]
        figure = page.arranged([(panel.drawing, _caption(side)) for panel, side in zip(panels, sides, strict=True)])
        if page.fits(figure):
            break
    path = max((panel.selected for panel in panels), key=lambda each: len(each.notes))  # of the side that has one
    notes = [*path.notes, *side_notes, *field_remarks(document.code.field, page)]
    for panel in panels:
        notes += panel.notes
    if not page.is_screen:
        spanned = "in which it is not zero" if document.block.crc else "that it spans"
        notes.append(remark(f"Each row is shaded in the sections {spanned}."))
    if document.block.crc:
        notes.append(Note(plain(f"Each row is the word of one message bit, with the CRC {document.block.crc}.")))
    else:
        notes.append(Note(plain("Each row is a shift of one row of the generator.")))
    if len(sides) > 1:
        notes.append(Note(rich("Every row of the one matrix is orthogonal to every row of the other.")))
    notes.append(hint("Click a row to see its path."))
    title = matrix_title("Generator", [side.dual for side in sides])
    return Sheet(figure, notes=tuple(dict.fromkeys(notes)), steps=path.steps, run=path.run, title=title)


def _sides(document: Document) -> tuple[Sequence[ShownTrellis], tuple[Note, ...]]:
    """Return the sides to draw, and notes on any that was asked for and cannot be drawn."""
    if document.block.has_dual_trellis:
        return shown_sides(document)
    code_only = [side_of(document, dual=False)]
    if SIDE.of(document) == "code":
        return code_only, ()
    return code_only, (omission("With a CRC the dual has no staircase form, and is left out."),)


def _forms_to_try(document: Document) -> tuple[bool, ...]:
    """List the forms to try, the best first. False stands for digits, and True for squares."""
    wanted = GENERATOR_FORM.of(document)
    if wanted != "auto":
        return (wanted == "dots",)
    if document.block.crc and document.sections > _MAX_SECTIONS_IN_DIGITS:  # such a matrix has no excerpt
        return (True,)
    return (False, True)


def _caption(side: ShownTrellis) -> Rich:
    """Name a side with its termination, length and dimension, as in "C, zero-tail: (16, 6)"."""
    block = side.block
    return side.symbol + plain(f", {TERMINATED[block.termination.name]}: ({block.length}, {block.dimension()})")


def _sections_in_digits(side: ShownTrellis, page: Page, panel_count: int, section_width: float) -> int:
    """Return how many sections of digits fit into a panel. On the screen their rows must fit the pane's height too."""
    width = page.width or page.room[0] / panel_count
    sections = min(_MAX_SECTIONS_IN_DIGITS, int((width - _BRACKETS_WIDTH - GAP) // section_width))
    if page.is_screen:
        by_height = int((page.room[1] - _PANE_MARGINS) / ROW_HEIGHT / max(side.trellis.k, 1))
        sections = min(sections, max(_MIN_SECTIONS_ON_SCREEN, by_height))
    return sections


def _room_for_squares(page: Page, panel_count: int) -> tuple[float, float]:
    """Return the width and height for one matrix of squares."""
    width, height = page.size
    if width > _WIDE_PAGE * height:
        return width / panel_count - _PANEL_GAP, height - _CAPTION_IN_ROW
    return width, height / panel_count - _CAPTION_IN_COLUMN


def _panel(
    document: Document, side: ShownTrellis, page: Page, panel_count: int, in_squares: bool, work: Work
) -> _Panel:
    """Draw as much of one side's matrix as fits, and say how much is left out."""
    block = side.block
    path = selected(document, side, work)
    selection = selection_on(document, side)
    notes = []
    if in_squares:
        excerpt = excerpt_of(side, _MAX_SYMBOLS_IN_SQUARES // block.code.n, work)
        drawing = GeneratorDrawing(side, excerpt, selection, path).in_squares(*_room_for_squares(page, panel_count))
        notes.append(remark("Each square is a 1." if block.code.q == 2 else "Each square is a nonzero symbol."))
    else:
        widest_section = side.trellis.spell([block.code.q - 1] * block.code.n)
        section_width = width_of(plain(widest_section)) + _SECTION_PADDING
        excerpt = excerpt_of(side, _sections_in_digits(side, page, panel_count, section_width), work)
        drawing = GeneratorDrawing(side, excerpt, selection, path).in_digits(section_width)
    hidden_sections = block.sections - excerpt.sections
    if hidden_sections > 0:
        hidden_rows = block.dimension() - len(excerpt.rows)
        opening = "In the dual the" if side.dual and panel_count > 1 else "The"
        notes.append(
            omission(f"{opening} dots stand for {hidden_rows:,} more shifts and {hidden_sections:,} sections.")
        )
    return _Panel(drawing, path, notes)
