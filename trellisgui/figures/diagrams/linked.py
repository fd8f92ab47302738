"""The Section and HWAM views. On the screen each has the other beside it, so that a hover in one shows in both."""

from collections.abc import Sequence
from dataclasses import replace

from trellisgui.codes.minimal import trellis_of
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.figures.diagrams.aside import FEW_STATES
from trellisgui.figures.diagrams.hwam import MAX_TYPESET, MAX_TYPESET_POWER, hwam_panel
from trellisgui.figures.diagrams.section import section
from trellisgui.figures.diagrams.section_forms import SECTION_FORM, sections_sheet
from trellisgui.figures.diagrams.selected import Selected, selected
from trellisgui.figures.diagrams.sides import ShownTrellis, shown_sides
from trellisgui.figures.drawing import Drawing, Node, Shape, part_of
from trellisgui.figures.options import POWER, SIDE
from trellisgui.figures.results.subjects import compared_codes
from trellisgui.figures.sheet import Note, Page, Sheet, hint
from trellisgui.figures.text import plain, rich

_MAX_PANELS = 4  # codes whose sections stand side by side


def _side_by_side(document: Document, alike: Sequence[int], page: Page, work: Work) -> Sheet:
    """The other codes and then the current one, as in the paper's Figure 4."""
    panels, notes, own = [], list[Note](), Selected()
    for index in (*alike, document.current):
        work.check()
        (side,), _ = shown_sides(replace(document, current=index))
        is_own = index == document.current
        own = selected(document, side, work, one_section=True) if is_own else Selected()
        drawing, _, omissions = section(replace(side, is_compared=True), own, page.share(2))
        if not is_own:  # only the current code's trellis answers the pointer
            drawing = replace(drawing, shapes=tuple(_inert(shape, f"code-{index}") for shape in drawing.shapes))
        title = document.codes[index].title
        panels.append((drawing, plain(f"dual of {title}" if side.dual else title)))
        notes += omissions + own.notes
    return Sheet(page.arranged(panels), notes=tuple(dict.fromkeys(notes)), steps=own.steps, run=len(own.path))


def _inert(shape: Shape, owner: str) -> Shape:
    shape = replace(shape, tag=None, part=f"{owner}/{part_of(shape)}")
    return replace(shape, name=f"{owner}-{shape.name}") if isinstance(shape, Node) else shape


def _hwam_aside(document: Document, sides: Sequence[ShownTrellis], page: Page, work: Work) -> Drawing:
    panels = [hwam_panel(document, side, False, None, work) for side in sides]
    width, height = page.room
    return replace(page, room=(0.32 * width, height) if width > height else (width, 0.35 * height)).arranged(
        [(panel.drawing, panel.caption) for panel in panels]
    )


def section_sheet(document: Document, page: Page, work: Work) -> Sheet:
    states = trellis_of(document.code).states
    others = [index for index, listed in compared_codes(document, terminated=False) if listed.code != document.code]
    alike = [index for index in others if document.codes[index].code.entered_states == states <= FEW_STATES]
    is_whole = SECTION_FORM.of(document) in ("auto", "whole") and not any(c.code.puncture for c in document.codes)
    if SIDE.of(document) != "both" and 0 < len(alike) < _MAX_PANELS and is_whole:
        return _side_by_side(document, alike, page, work)
    sheet, (sides, _) = sections_sheet(document, page, work), shown_sides(document)
    if not page.is_screen or sheet.aside:
        return sheet
    if sides[0].trellis.states > FEW_STATES:
        return replace(sheet, notes=(*sheet.notes, hint("Point at a state to see its neighbours. Ctrl+F finds one.")))
    return replace(sheet, aside=_hwam_aside(document, sides, page, work))


def hwam_sheet(document: Document, page: Page, work: Work) -> Sheet:
    (sides, notes), is_power = shown_sides(document), POWER.of(document) == "N"
    states = sides[0].trellis.states
    width = page.width or (max(page.room[0], 520) / len(sides) if states <= 4 else 620)
    if page.is_screen and states > (MAX_TYPESET_POWER if is_power else MAX_TYPESET):
        width = 240  # a map
    choices = [selected(document, side, work, one_section=True) for side in sides]
    chosen = max(choices, key=lambda each: len(each.notes))
    notes += chosen.notes
    for is_map, room in (
        (False, width),
        (True, width),
        (True, page.share(len(sides))),
        (True, 0.75 * (page.share(len(sides)) or 0)),
    ):
        panels = [hwam_panel(document, s, is_power, room, work, is_map, c) for s, c in zip(sides, choices, strict=True)]
        figure = page.arranged([(panel.drawing, panel.caption) for panel in panels])
        if page.is_screen or page.fits(figure) or (is_power and states <= 4):  # the paper's figures stay typeset
            break
    notes += tuple(dict.fromkeys(note for panel in panels for note in panel.omissions))
    if is_power:
        notes += (
            Note(rich("The marked entries add up to the terminated code.")),
            hint("Click an entry, then see its paths under Paths."),
        )
    has_aside = page.is_screen and not is_power and states <= FEW_STATES and max(s.trellis.fan for s in sides) <= 64
    beside = (0.32 * page.room[0], page.room[1]) if page.room[0] > page.room[1] else (page.room[0], 0.32 * page.room[1])
    shown = SIDE.set(document, "dual" if sides[0].dual or document.selection.dual else "code")
    aside = sections_sheet(shown, replace(page, room=beside), work, stands_alone=True).figure if has_aside else None
    return Sheet(
        figure,
        notes=notes,
        aside=aside if isinstance(aside, Drawing) else None,
        steps=chosen.steps,
        run=len(chosen.path),
    )
