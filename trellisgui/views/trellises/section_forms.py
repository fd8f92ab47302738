"""Arranges the sections of a code and of its dual on the page, in the form that the user has chosen.

By default section.py draws each in a way that suits its size, and whole unless it is very large. The user may ask
instead for a label on every branch, for butterflies (butterflies.py), or for a basis of the branches
(section_basis.py). Lengths are in points.

A view is one way to look at a code. It is built from the document, which holds the user's codes and settings, and is
returned as a Sheet: a figure or a table with its notes. The page is the room for the figure, on paper or in a pane of
the window. A side is the trellis of the code or of its dual, with the user's names and order of states. The fan is the
number of branches that leave a state, qᵏ. `chosen` is what the user has selected: a state, or a path along which the
encoder may be running. A butterfly is a set of sources and targets in which every source is joined to every target. An
aside is a small second picture on the screen, such as the Hamming weight adjacency matrix (HWAM). `wanted` is the
user's choice of form, or "auto".
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.graphics.page import PANEL_GAP, Page
from trellisgui.graphics.shapes.drawing import Drawing
from trellisgui.graphics.sheet import Note, Sheet, omission
from trellisgui.graphics.text.rich import plain
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.common.options import AUTO_SIDE, form
from trellisgui.views.common.selected_path import selected
from trellisgui.views.common.shown_trellis import ShownTrellis, shown_sides
from trellisgui.views.trellises.butterflies import butterfly_forms
from trellisgui.views.trellises.notation_remarks import notation_remarks
from trellisgui.views.trellises.section import fitted_section, labelled_section
from trellisgui.views.trellises.section_basis import basis_form
from trellisgui.views.trellises.section_parts import DrawnSection, Room
from trellisgui.views.trellises.side_picture import FEW_STATES, MAIN_SHARE, aside_for, part_of_pane

_TEXTBOOK_STATES = 4  # a binary section of up to so many states needs no other form, and has its dual in any pane
_MOST_STATES_WITH_DUAL = 8  # on paper; the branches of a larger dual form no pattern that the eye can follow
_CAPTION_HEIGHT = 23  # of the name under a panel, with the gaps around it
_PANE_FILL = 0.94  # the share of a pane's width that the sections aim to fill
_LEAST_ZOOM_WITH_DUAL = 0.8  # as a share of the zoom of the code alone
_LEAST_GAP_WITH_DUAL = 72  # between the columns of states; the dual is not added unasked if it would leave less


def _form_matters(document: Document) -> bool:
    """Tell whether to offer the choice of form: if the section is not tiny, or a choice was already made."""
    code = document.code
    return code.entered_states > _TEXTBOOK_STATES or code.k > 1 or "section_form" in dict(document.view.options)


SECTION_FORM = replace(
    form("section_form", {"whole": "Every label", "butterflies": "Butterflies", "basis": "A basis"}),
    matters=_form_matters,
)

_Panel = tuple[ShownTrellis, Selected]  # a side to draw, and what is highlighted on it


class _Figure(NamedTuple):
    """This holds a finished figure, and the section of each side in it."""

    drawing: Drawing
    sections: list[DrawnSection]


def room_on(page: Page, columns: int = 1, rows: int = 1) -> Room:
    """Return the room for each of the panels in a grid of this size."""
    width, height = page.size
    if page.is_screen:
        width = _PANE_FILL * page.room[0]
        height = page.room[1]
    elif columns * rows > 1:
        height -= rows * _CAPTION_HEIGHT
    return Room((width - PANEL_GAP * (columns - 1)) / columns, height / rows, page.is_screen)


def _as_butterflies(side: ShownTrellis, chosen: Selected, room: Room) -> DrawnSection:
    """Draw the first form of butterflies that fits, or else the least tall. If none exists, draw the default form."""
    sections = [section for draw in butterfly_forms(side, chosen) if (section := draw(room.width))]
    if not sections:
        section = fitted_section(side, chosen, room)
        return section._replace(notes=(omission("The section cannot be listed by butterflies."), *section.notes))
    return min(sections, key=lambda section: max(section.drawing.height, room.height))


def section_in_form(side: ShownTrellis, chosen: Selected, room: Room, wanted: str) -> DrawnSection:
    """Draw one side in the wanted form."""
    if wanted == "whole":
        return labelled_section(side, chosen, room)
    if wanted == "butterflies":
        return _as_butterflies(side, chosen, room)
    if wanted == "basis":
        return basis_form(side, chosen, room.width)
    return fitted_section(side, chosen, room)


def _figure(panels: Sequence[_Panel], page: Page, room: Room, wanted: str, work: Work) -> _Figure:
    """Draw each side in a room of this size, and arrange them on the page."""
    sections = []
    for side, chosen in panels:
        work.check()
        sections.append(section_in_form(side, chosen, room, wanted))
    captions = [side.symbol if len(panels) > 1 else side.lone_caption for side, _ in panels]
    drawings = [section.drawing for section in sections]
    return _Figure(page.arranged(list(zip(drawings, captions, strict=True))), sections)


def _both_sides(panels: Sequence[_Panel], page: Page, wanted: str, work: Work) -> _Figure:
    """Draw both sides in a row, or on paper one above the other if that fits better or keeps more labels."""
    in_a_row = _figure(panels, page, room_on(page, columns=2), wanted, work)
    if page.is_screen:
        return in_a_row
    width, height = page.size

    def shortcomings(figure: _Figure) -> tuple[float, int]:
        # All figures that fit, up to rounding, get the same overflow, so that their labels decide between them.
        overflow = max(1.001, figure.drawing.width / width, figure.drawing.height / height)
        return overflow, sum(not section.is_labelled for section in figure.sections)

    return min(in_a_row, _figure(panels, page, room_on(page, rows=2), wanted, work), key=shortcomings)


def _with_dual_if_it_fits(panels: Sequence[_Panel], page: Page, wanted: str, work: Work) -> _Figure:
    """Draw the code, with the dual beside it if that costs the code little.

    A punctured code that is drawn step by step gets no dual, since the dual has no such steps. On paper both sections
    must have few states, keep all their labels, have room between their columns, and fit the page. On the screen the
    dual must not make the text small, and in the default form it must be whole; a textbook's tiny section is exempt
    from these two rules.
    """
    alone = _figure(panels[:1], page, room_on(page), wanted, work)
    side, _ = panels[0]
    suits_paper = alone.sections[0].is_labelled and side.trellis.states <= _MOST_STATES_WITH_DUAL
    if side.is_in_steps or not (page.is_screen or suits_paper):
        return alone
    both = _figure(panels, page, room_on(page, columns=2), wanted, work)
    if page.is_screen:
        zoom_alone = min(1, page.zoom(alone.drawing.width, alone.drawing.height))
        is_readable = page.zoom(both.drawing.width, both.drawing.height) >= _LEAST_ZOOM_WITH_DUAL * zoom_alone
        is_textbook = side.trellis.states <= _TEXTBOOK_STATES and side.trellis.fan <= 2
        has_room = is_textbook or (is_readable and (both.sections[1].is_whole or wanted != "auto"))
    else:
        is_clear = all(section.is_labelled and section.gap >= _LEAST_GAP_WITH_DUAL for section in both.sections)
        has_room = is_clear and page.fits(both.drawing)
    return both if has_room else alone


def _notes_of(sections: Sequence[DrawnSection], sides: Sequence[ShownTrellis]) -> list[Note]:
    """Gather the sections' notes. One that does not hold for all gets C or C⊥ in front."""
    notes = []
    for section, side in zip(sections, sides, strict=False):
        for note in section.notes:
            if all(note in other.notes for other in sections):
                notes.append(note)
            else:
                notes.append(note._replace(text=side.symbol + plain(": ") + note.text))
    return notes


def _title(sides: Sequence[ShownTrellis], wanted: str) -> str:
    """Return the words with which the caption of a figure of these sides begins."""
    subject = "Basis of the trellis section" if wanted == "basis" else "Trellis section"
    if len(sides) > 1:
        return f"{subject}s of the code and its dual"
    if sides[0].dual:
        return f"{subject} of the dual"
    return subject


def sections_sheet(document: Document, page: Page, work: Work, stands_alone: bool = False) -> Sheet:
    """Draw the section of each chosen side.

    Unless it `stands_alone`, room is left on the screen for a second picture, which for few states is the HWAM.
    """
    sides, side_notes = shown_sides(document)
    panels = [(side, selected(document, side, work, one_section=True)) for side in sides]
    # The selection lies on at most one side: the one where it has notes or a state.
    side, chosen = max(panels, key=lambda panel: (len(panel[1].notes), panel[1].state is not None))
    aside = aside_for(side, chosen, page)
    if not stands_alone and (aside or side.trellis.states <= FEW_STATES):
        page = part_of_pane(page, MAIN_SHARE)
    wanted = SECTION_FORM.of(document)
    is_dual_optional = AUTO_SIDE.of(document) == "auto" and not side.dual
    if is_dual_optional and not page.is_screen:
        side_notes = ()
    if len(panels) == 1:
        figure = _figure(panels, page, room_on(page), wanted, work)
    elif is_dual_optional:
        figure = _with_dual_if_it_fits(panels, page, wanted, work)
    else:
        figure = _both_sides(panels, page, wanted, work)
    drawn_sides = sides[: len(figure.sections)]
    notation = notation_remarks(drawn_sides, figure.drawing, page)
    notes = tuple(dict.fromkeys([*chosen.notes, *side_notes, *notation, *_notes_of(figure.sections, sides)]))
    title = plain(_title(drawn_sides, wanted))
    return Sheet(figure.drawing, notes=notes, aside=aside, steps=chosen.steps, run=chosen.run, title=title)
