"""The Section and HWAM views. On the screen each has the other beside it, so that a hover in one shows in both."""

from collections.abc import Sequence
from dataclasses import replace

from trellisgui.codes.minimal import trellis_of
from trellisgui.computing.work import Work
from trellisgui.document.document import Document, Pin
from trellisgui.figures.diagrams.hwam import MAX_TYPESET, MAX_TYPESET_POWER, hwam_panel
from trellisgui.figures.diagrams.section import section
from trellisgui.figures.diagrams.selected import Selected, selected
from trellisgui.figures.diagrams.sides import ShownTrellis, shown_sides
from trellisgui.figures.drawing import Drawing, Label, Node, framed, stacked
from trellisgui.figures.options import POWER, SIDE
from trellisgui.figures.results.subjects import short_name
from trellisgui.figures.sheet import Note, Page, Sheet, hint
from trellisgui.figures.text import plain, rich

_MAX_ASIDE = 16  # states
_SCREEN_WIDTH = 720.0


def _sections(document: Document, page: Page, work: Work) -> Sheet:
    sides, notes = shown_sides(document)
    choices, share = [selected(document, side, work, one_section=True) for side in sides], page.share(len(sides))
    made = [section(side, chosen, share) for side, chosen in zip(sides, choices, strict=True)]
    is_stacked = share is not None and any(drawing.width > share + 0.01 for drawing, _, _ in made)
    tallest, panels = max(height for _, height, _ in made), []
    for side, chosen, (drawing, height, remarks) in zip(sides, choices, made, strict=True):
        if is_stacked or height < tallest - 1:
            drawing, _, _ = section(side, chosen, page.width) if is_stacked else section(side, chosen, share, tallest)
        panels.append((drawing, side.symbol))
        notes += remarks + chosen.notes
    return Sheet(page.arranged(panels), notes=tuple(dict.fromkeys(notes)), steps=choices[0].steps or choices[-1].steps)


def _with_pins(document: Document, alike: Sequence[Pin], page: Page, work: Work) -> Sheet:
    """The pinned codes and then the document's own, as in the paper's Figure 4."""
    own = Pin(document.code, short_name(document.code, document.name), document.termination, document.as_entered)
    pins, panels, notes = {pin.code: pin for pin in (*alike, own)}, [], list[Note]()
    for number, pin in enumerate(pins.values()):
        work.check()
        (side,), _ = shown_sides(replace(document, code=pin.code, as_entered=pin.as_entered))
        chosen = selected(document, side, work, one_section=True) if pin is own else Selected()
        drawing, _, omissions = section(side, chosen, page.share(2))
        if pin is not own:  # only the document's own trellis answers the pointer
            renamed = (replace(s, name=f"pin-{number}-{s.name}") if isinstance(s, Node) else s for s in drawing.shapes)
            drawing = replace(drawing, shapes=tuple(replace(shape, tag=None) for shape in renamed))
        name = short_name(pin.code, pin.name)
        panels.append((drawing, plain(f"dual of {name}" if side.dual else name)))
        notes += omissions + chosen.notes
    return Sheet(page.arranged(panels), notes=tuple(dict.fromkeys(notes)))


def _hwam_aside(document: Document, sides: Sequence[ShownTrellis], page: Page, work: Work) -> Drawing:
    panels = [hwam_panel(document, side, False, None, work, is_aside=True) for side in sides]
    if len(panels) > 1 and sides[0].trellis.states <= 4:
        return stacked([stacked([panel.drawing, framed([Label(0, 0, panel.caption)])], 2) for panel in panels], 6)
    return page.arranged([(panel.drawing, panel.caption) for panel in panels])


def section_sheet(document: Document, page: Page, work: Work) -> Sheet:
    states = trellis_of(document.code).states
    alike = [pin for pin in document.pins if pin.code.entered_states == states <= _MAX_ASIDE]
    if SIDE.of(document) != "both" and any(pin.code != document.code for pin in alike):
        return _with_pins(document, alike, page, work)
    sheet, (sides, _) = _sections(document, page, work), shown_sides(document)
    if not page.is_screen:
        return sheet
    if sides[0].trellis.states > _MAX_ASIDE:
        return replace(
            sheet, notes=(*sheet.notes, hint("Turn the wheel to zoom in on names and labels; drag to move."))
        )
    return replace(sheet, aside=_hwam_aside(document, sides, page, work))


def hwam_sheet(document: Document, page: Page, work: Work) -> Sheet:
    (sides, notes), is_power = shown_sides(document), POWER.of(document) == "N"
    states = sides[0].trellis.states
    width = page.width or (_SCREEN_WIDTH / len(sides) if states <= 4 else 620)
    if page.is_screen and states > (MAX_TYPESET_POWER if is_power else MAX_TYPESET):
        width = 240  # a map
    panels = [hwam_panel(document, side, is_power, width, work) for side in sides]
    notes += tuple(dict.fromkeys(note for panel in panels for note in panel.omissions))
    if is_power:
        notes += (
            Note(rich("The marked entries add up to the terminated code.")),
            hint("Click an entry, then see its paths under Unrolled."),
        )
    has_aside = page.is_screen and not is_power and states <= _MAX_ASIDE and max(s.trellis.fan for s in sides) <= 64
    aside = _sections(document, page, work).figure if has_aside else None
    figure = page.arranged([(panel.drawing, panel.caption) for panel in panels])
    return Sheet(figure, notes=notes, aside=aside if isinstance(aside, Drawing) else None)
