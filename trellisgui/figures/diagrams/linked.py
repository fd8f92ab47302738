"""The Section and HWAM views. On the screen each has the other beside it, so that a hover in one shows in both."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from trellisgui.codes.minimal import trellis_of
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.figures.diagrams.aside import aside_for
from trellisgui.figures.diagrams.branch_labels import MOST_APART
from trellisgui.figures.diagrams.butterflies import Form, alike_steps, basis, steps_title, structured_forms
from trellisgui.figures.diagrams.hwam import MAX_TYPESET, MAX_TYPESET_POWER, hwam_panel
from trellisgui.figures.diagrams.section import section
from trellisgui.figures.diagrams.selected import Selected, selected
from trellisgui.figures.diagrams.sides import ShownTrellis, shown_sides
from trellisgui.figures.drawing import SMALL, Drawing, Label, Node, Shape, framed, part_of, run_on, stacked
from trellisgui.figures.options import POWER, SIDE, form
from trellisgui.figures.results.subjects import compared_codes
from trellisgui.figures.sheet import PANEL_GAP, Note, Page, Sheet, hint, omission
from trellisgui.figures.text import plain, rich

SECTION_FORM = form("section_form", {"whole": "Every branch", "butterflies": "Butterflies", "basis": "A basis"})

_MAX_ASIDE = 8  # states
_MAX_PANELS = 4  # codes whose sections stand side by side


def _whole(side: ShownTrellis, chosen: Selected, page: Page, width: float | None, height: float, aspect: float) -> Form:
    """A section with all its states; for a mother trellis, one for each kind of step."""
    if not side.is_in_steps:
        drawing, _, notes = section(side, chosen, width, height, aspect)
        return drawing, notes
    groups, panels, omissions = alike_steps(side), [], list[Note]()
    for group in groups:
        picked = frozenset().union(*(chosen.at_step(side, step).lit for step in group))
        share = width and max(100, (width + 12) / len(groups) - 12)
        drawing, _, notes = section(side.steps[group[0]], Selected(state=chosen.state, parallel=picked), share)
        title = Label(0, 0, steps_title(group), ink="muted", size=SMALL, part=f"steps/{group[0]}")
        panels.append(stacked([framed([title]), drawing], 1))
        omissions += notes
    return run_on(panels, page.size[0], 12), tuple(dict.fromkeys(omissions))


def _whole_sections(
    sides: Sequence[ShownTrellis], choices: Sequence[Selected], page: Page, has_aside: bool
) -> list[Form]:
    (width, height), share, pairs = page.room, page.share(len(sides)), list(zip(sides, choices, strict=True))
    aspect = (0.64 if has_aside else 0.92) * width / height / len(sides) if page.is_screen else 0
    if any(side.is_in_steps for side in sides):
        return [_whole(side, chosen, page, page.width, 0, 0) for side, chosen in pairs]
    made = [section(side, chosen, share, aspect=aspect) for side, chosen in pairs]
    if share is not None and any(drawing.width > share + 0.01 for drawing, _, _ in made):
        return [_whole(side, chosen, page, page.width, 0, 0) for side, chosen in pairs]
    tallest = max(own for _, own, _ in made)
    return [
        _whole(side, chosen, page, share, tallest, aspect) if own < tallest - 1 else (drawing, notes)
        for (side, chosen), (drawing, own, notes) in zip(pairs, made, strict=True)
    ]


def _is_small(side: ShownTrellis, page: Page) -> bool:
    """Whether it is worth drawing whole, to see if that fits."""
    step = side.steps[0].trellis
    return step.states * min(step.fan, max(step.states, MOST_APART)) * 9 <= max(page.size[1], 300)


def _candidates(
    sides: Sequence[ShownTrellis], choices: Sequence[Selected], page: Page, wanted: str
) -> Iterator[list[Form]]:
    """The fullest first, and the code's before the dual's."""
    has_aside = sides[0].trellis.states <= _MAX_ASIDE or any(chosen.done is not None for chosen in choices)
    if wanted == "whole" or (wanted == "auto" and all(_is_small(side, page) for side in sides)):
        yield _whole_sections(sides, choices, page, has_aside)
    if wanted == "whole":
        return
    full = page.size[0] if page.width else page.room[0] * (0.66 if any(c.done is not None for c in choices) else 1)
    widths = dict.fromkeys([(full - PANEL_GAP * (len(sides) - 1)) / len(sides), full][:: 1 if page.is_screen else -1])

    def forms(side: ShownTrellis, chosen: Selected, width: float) -> list[Form]:
        if wanted == "basis":
            return [basis(side, chosen, width)]
        is_tried = wanted == "auto" and _is_small(side, page)
        return [
            *([_whole(side, chosen, page, width, 0, 0)] if is_tried else []),
            *structured_forms(side, chosen, width),
        ]

    options = [[forms(side, chosen, width) for side, chosen in zip(sides, choices, strict=True)] for width in widths]
    widest = options[-1 if page.is_screen else 0][0]
    for rank in range(max(len(own) for own, *_ in options)):
        for other_rank in range(4 if len(sides) > 1 else 1):
            for own, *others in options:
                if own[rank:] and all(other[other_rank:] for other in others):
                    yield [own[rank], *(other[other_rank] for other in others)]
        if len(sides) > 1 and widest[rank + 1 :]:
            yield [widest[rank]]


def _sections(document: Document, page: Page, work: Work) -> Sheet:
    (sides, notes), wanted = shown_sides(document), SECTION_FORM.of(document)
    choices, tried = [selected(document, side, work, one_section=True) for side in sides], []
    for forms in _candidates(sides, choices, page, wanted):
        work.check()
        names = [side.symbol if len(sides) > 1 or side.dual else () for side in sides]
        tried.append(
            (page.arranged([(drawing, name) for (drawing, _), name in zip(forms, names, strict=False)]), forms)
        )
        is_textbook = len(tried) == 1 and page.is_screen and sides[0].trellis.states <= 4 and wanted == "auto"
        if page.fits(tried[-1][0]) or (is_textbook and not sides[0].is_in_steps and sides[0].trellis.fan <= 2):
            del tried[:-1]
            break
    width, height = page.size
    figure, forms = min(tried, key=lambda pair: max(pair[0].width / width, pair[0].height / height))
    for (_, remarks), side in zip(forms, sides, strict=False):
        lead = side.symbol + plain(": ") if len(forms) > 1 and remarks != forms[not side.dual][1] else ()
        notes += tuple(note._replace(text=lead + note.text) for note in remarks)
    if len(forms) < len(sides):
        notes += (omission("The dual is left out, for want of room."), hint("Enlarge the pane, or choose “C⊥ only”."))
    side, chosen = max(
        zip(sides, choices, strict=True), key=lambda pair: (len(pair[1].notes), pair[1].state is not None)
    )
    sheet = Sheet(figure, notes=tuple(dict.fromkeys(chosen.notes + notes)), steps=chosen.steps, run=len(chosen.path))
    return replace(sheet, aside=aside_for(side, chosen, page))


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
    alike = [index for index in others if document.codes[index].code.entered_states == states <= _MAX_ASIDE]
    is_whole = SECTION_FORM.of(document) in ("auto", "whole") and not any(c.code.puncture for c in document.codes)
    if SIDE.of(document) != "both" and 0 < len(alike) < _MAX_PANELS and is_whole:
        return _side_by_side(document, alike, page, work)
    sheet, (sides, _) = _sections(document, page, work), shown_sides(document)
    if not page.is_screen or sheet.aside:
        return sheet
    if sides[0].trellis.states > _MAX_ASIDE:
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
    has_aside = page.is_screen and not is_power and states <= _MAX_ASIDE and max(s.trellis.fan for s in sides) <= 64
    beside = (0.32 * page.room[0], page.room[1]) if page.room[0] > page.room[1] else (page.room[0], 0.32 * page.room[1])
    shown = SIDE.set(document, "dual" if sides[0].dual or document.selection.dual else "code")
    aside = _sections(shown, replace(page, room=beside), work).figure if has_aside else None
    return Sheet(
        figure,
        notes=notes,
        aside=aside if isinstance(aside, Drawing) else None,
        steps=chosen.steps,
        run=len(chosen.path),
    )
