"""Builds the view "Minimal trellis": a block code's generator of least spans, above the trellis that it makes.

The block code is the current code with its N, termination and CRC. A *side* is that code or its dual. A Scene
(scene.py) holds what the picture of one side shows, and `picture.py` draws it. The *cuts* are the depths that bound the
sections. The result is a Sheet, which holds the figure and its notes. A remark is a note for the caption.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from trellisgui.analysis.minimal_trellis import minimal_trellis_of
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.graphics.page import Page
from trellisgui.graphics.palette import HUES, contrasting_hue
from trellisgui.graphics.sheet import Note, Sheet, hint, remark
from trellisgui.graphics.table import Column, Table
from trellisgui.graphics.text.rich import plain, rich
from trellisgui.views.common.options import AUTO_SIDE
from trellisgui.views.common.shown_codes import compared_codes
from trellisgui.views.minimal.arrangement import arrangement_of, order_notes
from trellisgui.views.minimal.default_cuts import LONGEST_DRAWN, can_be_drawn, default_cuts
from trellisgui.views.minimal.forms import MINIMAL_FORM, too_large_sheet
from trellisgui.views.minimal.handles import ARRANGING_HINT
from trellisgui.views.minimal.picked import with_selection
from trellisgui.views.minimal.picture import figure_of
from trellisgui.views.minimal.profile import profile_sheet
from trellisgui.views.minimal.remarks import rows_note, structure_remarks, symbol_remarks
from trellisgui.views.minimal.scene import Scene
from trellisgui.views.minimal.sections import SectionedTrellis

_TITLES = {
    (False,): "Minimal-span generator matrix and minimal trellis",
    (True,): "Minimal-span generator matrix and minimal trellis of the dual",
    (False, True): "Minimal-span generator matrices and minimal trellises of the code and its dual",
}


def _sides(document: Document) -> tuple[bool, ...]:
    """Tell for each picture whether it is the dual's. By default the dual is shown only if the selection lies in it."""
    choice = AUTO_SIDE.of(document)
    if choice == "both" or (choice == "auto" and document.selection.dual and document.selection.kind != "none"):
        return False, True
    return (choice == "dual",)


def _scenes(document: Document, work: Work) -> list[Scene]:
    """Return a scene for each side, in the user's order of symbols and with nothing selected."""
    sides = _sides(document)
    block = document.block
    trellises = [minimal_trellis_of(block.orthogonal() if dual else block, work) for dual in sides]
    arrangement = arrangement_of(document, trellises[0])
    trellises = [arrangement.applied_to(trellis) for trellis in trellises]
    encoder_section = block.code.n if block.sections > 1 and not arrangement.is_reordered else None
    cuts = arrangement.cuts or default_cuts(trellises, encoder_section)
    ink = HUES[document.listed.style]
    return [
        Scene(
            SectionedTrellis(trellis, cuts), arrangement, dual, contrasting_hue(ink) if dual else ink, encoder_section
        )
        for trellis, dual in zip(trellises, sides, strict=True)
    ]


def _table(scenes: Sequence[Scene]) -> Table:
    """Tabulate the states at each depth, and the branches from there to the next depth in the table.

    All depths are listed unless the user has chosen sections. A code and its dual share the column of states.
    """
    sectioned = scenes[0].sectioned
    depths = scenes[0].arrangement.cuts or range(sectioned.trellis.length + 1)
    columns = [Column(plain("depth"), "The number of symbols before these states"), Column(plain("states"))]
    for scene in scenes:
        columns.append(Column(plain("dual branches" if scene.dual else "branches"), "From this depth to the next"))
    rows: list[tuple[int | None, ...]] = []
    for first, last in pairwise(depths):
        rows.append((first, sectioned.states(first), *(scene.sectioned.branches(first, last) for scene in scenes)))
    rows.append((depths[-1], 1, *(None for _ in scenes)))
    return Table(tuple(columns), rows)


def plots_profile(document: Document) -> bool:
    """Tell whether the state profile is shown in place of the trellis. That is quick to find out at any size."""
    if (form := MINIMAL_FORM.of(document)) != "auto":
        return form == "profile"
    if document.block.length > LONGEST_DRAWN:
        return True
    try:
        return not all(can_be_drawn(scene.sectioned) for scene in _scenes(document, Work()))
    except CodeError:  # nothing is shown, and building the view gives the reason
        return False


def minimal_trellis_table(document: Document, page: Page, work: Work) -> Sheet:
    """Build the view's table alone. It holds dimensions if the profile is asked for, or if codes are compared."""
    if MINIMAL_FORM.of(document) == "profile" or (len(compared_codes(document)) > 1 and plots_profile(document)):
        return Sheet(table=profile_sheet(document, page, work).table)
    return Sheet(table=_table(_scenes(document, work)))


def rows_so_far(document: Document) -> int | None:
    """Return how many rows have been added, while the trellis is being grown row by row, and otherwise None."""
    return document.selection.step if document.selection.kind == "none" else None


def _growth_note(scene: Scene) -> Note:
    """Say what the latest row has done to the trellis."""
    rows = scene.dark_rows
    if not rows:
        return remark("With no rows there is only the zero word.")
    q = scene.trellis.field.order
    start, end = (int(places[rows - 1]) for places in scene.trellis.spans)
    effect = "adds only parallel branches"
    if any(start < cut <= end for cut in scene.sectioned.cuts):
        effect = "doubles the states within its span" if q == 2 else f"multiplies the states within its span by {q}"
    return remark(f"Row ${scene.row_name(rows - 1)}$ {effect}. There are now {q**rows:,} paths.")


def minimal_trellis_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """Build the view "Minimal trellis"."""
    if MINIMAL_FORM.of(document) == "profile":
        return profile_sheet(document, page, work)
    scenes = [replace(scene, has_handles=page.is_screen) for scene in _scenes(document, work)]
    if not all(can_be_drawn(scene.sectioned) for scene in scenes):
        return too_large_sheet(document, scenes, page, work)
    picks = [with_selection(document, scene, work) for scene in scenes]
    scenes = [pick.scene for pick in picks]
    notes = [note for pick in picks for note in pick.notes]
    if (step := rows_so_far(document)) is not None:
        scenes = [replace(scene, rows_so_far=min(step, len(scene.trellis.rows))) for scene in scenes]
        notes.insert(0, _growth_note(max(scenes, key=lambda scene: scene.dark_rows)))  # a slide shows the first note
    figure, trellises = figure_of(scenes, page)
    is_brief = page.is_screen and bool(notes)  # a pane has little room for notes
    if page.is_screen:
        notes.append(rows_note(scenes))
    if not is_brief:
        notes += symbol_remarks(scenes, trellises, page) + structure_remarks(document.block, scenes, trellises)
    notes += order_notes(scenes[0].arrangement)
    notes.append(ARRANGING_HINT)
    if document.selection.kind == "none":
        notes.append(hint("Click a row, a branch or a state to see its paths."))
    return Sheet(
        figure,
        notes=tuple(notes),
        steps=max((pick.word_count for pick in picks if pick.word_count), default=None),
        run=max(len(scene.trellis.rows) for scene in scenes) if document.selection.kind == "none" else 0,
        title=rich(_TITLES[_sides(document)]),
    )
