"""Build the view "Weight adjacency matrix": decide whether the dual's matrix joins the code's, and title the figure.

`views/trellises/section_with_hwam.py` chooses the form of the matrices and arranges them.

A view is one way to look at a code. It is built from the document, which holds the user's codes and settings, and is
returned as a Sheet: a figure or a table with its notes. The page is the room for the figure, on paper or in a pane of
the window. Λ is the matrix of one section, and Λᴺ that of N. A side is the code or its dual. The dual is optional on
paper if the user has not chosen the sides. The forms are, from the fullest to the briefest, polynomials, lowest terms
and a heat map.
"""

from collections.abc import Sequence
from dataclasses import replace

from trellisgui.codes.termination import SUBCODE
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Drawing
from trellisgui.graphics.sheet import Note, Sheet, remark
from trellisgui.graphics.text.rich import joined, plain
from trellisgui.views.common.options import POWER, SIDE
from trellisgui.views.common.shown_trellis import ShownTrellis, shown_sides, side_of
from trellisgui.views.matrices.heat_map import is_map
from trellisgui.views.matrices.hwam import is_sum_an_enumerator, matrix_name
from trellisgui.views.matrices.sides import TERMINATED, is_dual_optional, matrix_title
from trellisgui.views.trellises.notation_remarks import dual_state_remarks, field_remarks, order_remarks
from trellisgui.views.trellises.section_with_hwam import hwam_sheet

_MOST_STATES_IN_PAIRS = 8  # two larger matrices need a wide page
_WIDE_PAGE = 400  # points


def hwam_view_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """Draw Λ or Λᴺ. An optional dual is added if both matrices fit, and neither has to take a briefer form.

    On a narrow page it is not even tried for more than _MOST_STATES_IN_PAIRS states.
    """
    if not is_dual_optional(document, page):
        return _titled_sheet(document, page, work)
    alone = _titled_sheet(SIDE.set(document, "code"), page, work)
    if side_of(document, dual=False).trellis.states > _MOST_STATES_IN_PAIRS and page.size[0] < _WIDE_PAGE:
        return alone
    both = _titled_sheet(document, page, work)
    assert isinstance(alone.figure, Drawing) and isinstance(both.figure, Drawing)
    loses_more = any(note.is_warning and note not in alone.notes for note in both.notes)
    if loses_more or is_map(both.figure) != is_map(alone.figure) or not page.fits(both.figure):
        return alone
    return both


def _titled_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """Draw the sides that the document asks for, with the words that the caption needs."""
    sheet = hwam_sheet(document, page, work)
    sides, _ = shown_sides(document)
    is_power = POWER.of(document) == "N"
    power = document.sections if is_power else 1
    notes = list(sheet.notes)
    if not page.is_screen:  # the screen has notes of its own
        walk = "branch" if power == 1 else f"{power}-section path"
        notes.insert(0, remark(f"Entry $(s, s′)$ has a term $x^w$ for each {walk} of weight $w$ from $s$ to $s′$."))
        if is_power:
            notes.append(_sum_remark(sides, work))
        if isinstance(sheet.figure, Drawing) and is_map(sheet.figure):
            notes += order_remarks(sides[0])
    notes += dual_state_remarks(sides, page) + field_remarks(document.code.field, page)
    symbols = joined([matrix_name(side.dual, power) for side in sides], plain(" and "))
    title = matrix_title("Weight adjacency", [side.dual for side in sides], symbols)
    return replace(sheet, notes=tuple(notes), title=title)


def _sum_remark(sides: Sequence[ShownTrellis], work: Work) -> Note:
    """Say what the entries of Λᴺ that the termination allows add up to. The caption calls them "marked"."""
    blocks = " and of ".join(
        f"the {TERMINATED[side.block.termination.name]} {'dual' if side.dual else 'code'}" for side in sides
    )
    if not all(is_sum_an_enumerator(side, work) for side in sides):
        return remark(f"What is marked counts the paths of {blocks}.")
    if len(sides) > 1:
        return remark(f"The marked entries add up to the weight enumerators of {blocks}.")
    if sides[0].block.termination == SUBCODE:
        return remark(f"The marked entry is the weight enumerator of {blocks}.")
    return remark(f"The marked entries add up to the weight enumerator of {blocks}.")
