"""Builds the view of one trellis section, and that of its Hamming weight adjacency matrix (HWAM) Λ or the power Λᴺ.

The two belong together because on the screen each has the other as its *aside*, a small second picture. Pointing at a
branch then lights its entry, and the reverse. The drawing itself is done by section_forms.py and matrices/hwam.py. A
side is the code's trellis or the dual's. Lengths are in points.

A view is one way to look at a code. It is built from the document, which holds the user's codes and settings, and is
returned as a Sheet: a figure or a table with its notes. The page is the room for the figure, on paper or in a pane of
the window. The fan is the number of branches that leave a state, qᵏ. An omission is a note on what is left out, and
counts as a warning; a remark is a routine note for the caption. The document has a list of codes, of which one is
current. A panel is the drawing of one side or one code. Entry (s, s′) of Λ has a term xʷ for each branch of weight w
from s to s′.
"""

from collections.abc import Sequence
from dataclasses import replace

from trellisgui.codes.minimal import trellis_of
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Drawing, Node, Shape, part_of
from trellisgui.graphics.sheet import Note, Sheet, hint
from trellisgui.graphics.text.rich import plain, rich
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.common.options import POWER, SIDE
from trellisgui.views.common.selected_path import selected
from trellisgui.views.common.shown_codes import compared_codes
from trellisgui.views.common.shown_trellis import ShownTrellis, shown_sides
from trellisgui.views.matrices.hwam import MAX_TYPESET, MAX_TYPESET_POWER, MatrixForm, hwam_panel, marked_entry
from trellisgui.views.matrices.state_matrix import Pair
from trellisgui.views.trellises.notation_remarks import notation_remarks
from trellisgui.views.trellises.section_forms import SECTION_FORM, room_on, section_in_form, sections_sheet
from trellisgui.views.trellises.side_picture import ASIDE_SHARE, FEW_STATES, MAIN_SHARE, part_of_pane

_MAX_PANELS = 4  # codes whose sections stand side by side
_PAPERS_STATES = 4  # matrices up to the size of those in Forney's paper are typeset wherever possible
_MAX_FAN_ASIDE = 64  # branches from a state of a section that stands beside the matrix
_LEAST_SHARED_WIDTH = 520  # on the screen, for all the small matrices together
_LARGE_MATRIX_WIDTH = 620  # on the screen, for each larger matrix
_AROUND_MAP = 80.0  # the height of a heat map's key, sum and caption
_SMALLEST_MAP = 130
_LARGEST_MAP = 240


def _comparable_codes(document: Document) -> list[int]:
    """Return the places in the list of the other codes that are drawn beside the current one, if any are.

    They must be few and small, and have its number of states. No code in the list may be punctured, only one side may
    be shown, and the form must be one that draws the whole section.
    """
    states = trellis_of(document.code).states
    others = [index for index, listed in compared_codes(document, terminated=False) if listed.code != document.code]
    alike = [index for index in others if document.codes[index].code.entered_states == states]
    if SIDE.of(document) == "both" or states > FEW_STATES or len(alike) >= _MAX_PANELS:
        return []
    if SECTION_FORM.of(document) not in ("auto", "whole") or any(listed.code.puncture for listed in document.codes):
        return []
    return alike


def _side_by_side(document: Document, others: Sequence[int], page: Page, work: Work) -> Sheet:
    """Draw the sections of the other codes and then of the current one, as in Figure 4 of Forney's paper."""
    panels = []
    notes: list[Note] = []
    chosen = Selected()
    room = room_on(page, columns=2, rows=len(others) // 2 + 1)
    for index in (*others, document.current):
        work.check()
        (side,), _ = shown_sides(replace(document, current=index))
        if index == document.current:
            chosen = selected(document, side, work, one_section=True)
        section = section_in_form(replace(side, is_compared=True), chosen, room, SECTION_FORM.of(document))
        drawing = section.drawing
        if index != document.current:
            drawing = replace(drawing, shapes=tuple(_unclickable(shape, f"code-{index}") for shape in drawing.shapes))
        title = document.codes[index].title
        panels.append((drawing, plain(f"dual of {title}" if side.dual else title)))
        notes += [*notation_remarks([side], section.drawing, page), *section.notes, *chosen.notes]
    sheet = Sheet(page.arranged(panels), notes=tuple(dict.fromkeys(notes)), title=plain("Trellis sections"))
    return replace(sheet, steps=chosen.steps, run=chosen.run)


def _unclickable(shape: Shape, owner: str) -> Shape:
    """Make the pointer ignore a shape of another code, and put `owner` before its names to keep them unique."""
    shape = replace(shape, tag=None, part=f"{owner}/{part_of(shape)}")
    if isinstance(shape, Node) and shape.name:
        return replace(shape, name=f"{owner}-{shape.name}")
    return shape


def _hwam_aside(document: Document, sides: Sequence[ShownTrellis], page: Page, work: Work) -> Drawing:
    """Typeset the HWAM of each side, to stand beside the section."""
    panels = [
        hwam_panel(
            document, side, "polynomials", width=None, marked=marked_entry(document, side, Selected()), work=work
        )
        for side in sides
    ]
    return part_of_pane(page, ASIDE_SHARE).arranged([(panel.drawing, panel.caption) for panel in panels])


def section_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """Build the view "Trellis section"."""
    if others := _comparable_codes(document):
        return _side_by_side(document, others, page, work)
    sheet = sections_sheet(document, page, work)
    if not page.is_screen or sheet.aside:
        return sheet
    sides, _ = shown_sides(document)
    if sides[0].trellis.states > FEW_STATES:
        return replace(sheet, notes=(*sheet.notes, hint("Point at a state to see its branches. Ctrl+F finds one.")))
    assert isinstance(sheet.figure, Drawing)
    duals = {shape.tag.dual for shape in sheet.figure.shapes if shape.tag}
    drawn_sides = [side for side in sides if side.dual in duals]
    hints = [hint("$Λ(x)$ is the Hamming weight adjacency matrix (HWAM).")]
    hints.append(hint("A branch of weight $w$ gives it a term $x^w$."))
    if True in duals:
        hints.append(hint("$C^⊥$ is the dual code."))
    return replace(sheet, notes=(*sheet.notes, *hints), aside=_hwam_aside(document, drawn_sides, page, work))


def _matrix_forms(page: Page, states: int, power: int, panels: int) -> list[tuple[MatrixForm, float]]:
    """List the ways to show Λ to this power, the fullest first, each with the width that one panel may take."""
    if page.width:
        width = page.width
    elif states <= _PAPERS_STATES:
        width = max(page.room[0], _LEAST_SHARED_WIDTH) / panels
    else:
        width = _LARGE_MATRIX_WIDTH
    forms: list[tuple[MatrixForm, float]] = []
    if power == 1 and states <= MAX_TYPESET:
        forms = [("polynomials", width)]
    elif power > 1 and states <= MAX_TYPESET_POWER:
        forms = [("polynomials", width), ("lowest terms", width)]
    if forms and states <= _PAPERS_STATES and (power > 1 or states == 1):
        return forms  # a heat map would be no smaller
    if share := page.share(panels):
        return [*forms, ("map", width), ("map", share), ("map", 0.75 * share)]
    return [*forms, ("map", max(_SMALLEST_MAP, min(_LARGEST_MAP, page.size[1] - _AROUND_MAP)))]


def _fitting_matrices(
    document: Document,
    sides: Sequence[ShownTrellis],
    marked: Sequence[Pair | None],
    page: Page,
    main_page: Page,
    work: Work,
) -> tuple[Drawing, list[Note], bool]:
    """Draw the matrix of each side in the fullest form that fits `main_page`, the page without its aside.

    If none fits, the last and briefest is drawn. `marked` holds each side's selected entry. Also return the omissions,
    and whether the form is the fullest that is offered for this number of states.
    """
    is_power = POWER.of(document) == "N"
    states = sides[0].trellis.states

    def draw(form: MatrixForm, width: float, entries: Sequence[Pair | None]) -> tuple[Drawing, list[Note]]:
        panels = [hwam_panel(document, s, form, width, entry, work) for s, entry in zip(sides, entries, strict=True)]
        figure = main_page.arranged([(panel.drawing, panel.caption) for panel in panels])
        return figure, [note for panel in panels for note in panel.omissions]

    def fits(form: MatrixForm, width: float) -> bool:
        # On the screen the form must not change under a click, which adds a line for the marked entry.
        figure, _ = draw(form, width, [None] * len(sides) if page.is_screen else marked)
        if states <= _PAPERS_STATES and (is_power or page.is_screen):  # these stay whole, however tall
            return figure.width <= page.size[0] + 0.01
        return main_page.fits(figure)

    forms = _matrix_forms(page, states, document.sections if is_power else 1, len(sides))
    form, width = next((candidate for candidate in forms[:-1] if fits(*candidate)), forms[-1])
    figure, omissions = draw(form, width, marked)
    return figure, omissions, form == forms[0][0]


def _section_aside(document: Document, first_side: ShownTrellis, page: Page, work: Work) -> Drawing | None:
    """Draw one section to stand beside the matrix: the dual's if only that is shown or the selection lies on it."""
    one_sided = SIDE.set(document, "dual" if first_side.dual or document.selection.dual else "code")
    figure = sections_sheet(one_sided, part_of_pane(page, ASIDE_SHARE), work, stands_alone=True).figure
    assert isinstance(figure, Drawing)
    return figure


def hwam_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """Build the figure of Λ or Λᴺ."""
    sides, notes = shown_sides(document)
    is_power = POWER.of(document) == "N"
    selections = [selected(document, side, work, one_section=True) for side in sides]
    marked = [marked_entry(document, side, chosen) for side, chosen in zip(sides, selections, strict=True)]
    is_small = sides[0].trellis.states <= FEW_STATES and max(side.trellis.fan for side in sides) <= _MAX_FAN_ASIDE
    has_aside = page.is_screen and not is_power and is_small
    main_page = part_of_pane(page, MAIN_SHARE) if has_aside else page
    figure, omissions, is_fullest = _fitting_matrices(document, sides, marked, page, main_page, work)
    chosen = max(selections, key=lambda selection: len(selection.notes))
    notes += (*chosen.notes, *dict.fromkeys(omissions))
    if is_power:
        notes += (
            Note(rich("The marked entries add up to the terminated code.")),
            hint("Click an entry, then see its paths under Paths."),
        )
    if page.is_screen and not is_fullest:
        notes += (hint("Enlarge the pane to see the polynomials."),)
    aside = _section_aside(document, sides[0], page, work) if has_aside else None
    return Sheet(figure, notes=notes, aside=aside, steps=chosen.steps, run=chosen.run)
