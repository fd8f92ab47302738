"""Build the view "BCJR algorithm": the forward and backward values and the posteriors of a document's word.

`decoding/bcjr_record.py` has the mathematics. `bcjr_scene.py` says how far the algorithm has come, and `bcjr_layout.py`
arranges the picture. This module joins the trellis, its legend and the worksheet of the current sums, adds the notes,
and lists all numbers in a table for export.

A view is one way to look at a code. It is built from the document, which holds the user's codes and settings, and is
returned as a Sheet: a figure or a table with its notes. The page is the room for the figure, on paper or in a pane of
the window. An omission is a note on what is left out, and counts as a warning; a remark is a routine note for the
caption.
"""

import math
from collections.abc import Iterator
from functools import partial

from trellisgui.computing.work import Work
from trellisgui.decoding.word_trellis import most_branches, most_states
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import beside, stacked
from trellisgui.graphics.sheet import Note, Sheet, hint, omission, remark
from trellisgui.graphics.table import Cell, Column, Table
from trellisgui.graphics.text.rich import Rich, plain, rich
from trellisgui.views.decoding.bcjr_layout import PART_GAP, SHADED, SIDE_GAP, Layout, best_layout
from trellisgui.views.decoding.bcjr_legend import legend_drawing
from trellisgui.views.decoding.bcjr_notes import assumptions, narration
from trellisgui.views.decoding.bcjr_scene import BcjrScene, Branch
from trellisgui.views.decoding.bcjr_trellis import trellis_drawing
from trellisgui.views.decoding.document_word import check_minimal_trellis
from trellisgui.views.decoding.trellis_rows import MINIMAL_INPUT_REMARK
from trellisgui.views.decoding.wording import reading_notes
from trellisgui.views.trellises.notation_remarks import field_remarks

_MOST_STATES = 256
_MOST_BRANCHES = 4096  # in one step
_MOST_ROWS = 20_000  # of the table


def _scene_of(document: Document, work: Work) -> BcjrScene:
    """Run the algorithm, or refuse at once a trellis that is too large to be shown."""
    code = document.code
    check_minimal_trellis(document, _MOST_STATES, "The BCJR algorithm can be drawn")
    if most_states(code) > _MOST_STATES or most_branches(code) > _MOST_BRANCHES:
        raise CodeError(
            f"The BCJR algorithm can be drawn for up to {_MOST_STATES} states and {_MOST_BRANCHES:,} branches a step. "
            "For a larger binary code, “trellisgui decode --posteriors” gives the posteriors of soft values."
        )
    return BcjrScene(document, work)


def bcjr_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """Draw the algorithm at the document's position."""
    scene = _scene_of(document, work)
    layout = best_layout(scene, page, partial(legend_drawing, scene))
    trellis = trellis_drawing(layout)
    worksheet = layout.worksheet.drawing(scene, layout.term_rows)
    if layout.is_beside:
        drawing = beside([trellis, stacked([worksheet, layout.legend], PART_GAP)], SIDE_GAP)
    else:
        drawing = stacked([trellis, layout.legend, worksheet], PART_GAP)
    notes = (
        narration(scene),
        *assumptions(scene, is_brief=page.is_screen),
        *field_remarks(document.code.field, page),
        *_picture_notes(layout),
        *reading_notes(scene.run),
        hint("Click a posterior to see its terms, or a received symbol to change it. Options sets the noise."),
    )
    return Sheet(drawing, notes=notes, run=scene.last_position, title=_title(scene))


def _title(scene: BcjrScene) -> Rich:
    """Return the words with which the caption begins."""
    decoding = "BCJR decoding on the minimal trellis" if scene.trellis.is_minimal else "BCJR decoding"
    if scene.phase == "finished":
        return plain(decoding)
    if scene.phase == "posterior":
        return rich(f"The posterior of ${scene.input_name(*scene.current_input)}$ in {decoding}")
    return plain(f"The {scene.phase} pass at {scene.rows.time_noun} {scene.time} in {decoding}")


def _picture_notes(layout: Layout) -> Iterator[Note]:
    """Say what the bands mean, and what the picture leaves out."""
    scene = layout.scene
    if not layout.page.is_screen and not scene.is_starting_pass:
        yield remark("The table works out the shaded step.")
    if not layout.page.is_screen and scene.phase in ("posterior", "finished"):
        yield remark("A band's width is its branch's share of all the terms in its step.")
    if scene.trellis.is_minimal:
        yield remark("At each depth, the names of the states count up from the top.")
    if layout.form is SHADED:
        yield remark("The shading is logarithmic, and only the likely branches are drawn.")
    elif scene.rows.has_parallel_branches:
        yield remark("Of parallel branches only the likeliest is drawn.")
    if layout.is_excerpt:
        steps = layout.steps
        yield omission(f"Only steps {steps.start + 1} to {steps.stop} of {scene.trellis.steps:,} are drawn.")


def bcjr_table_sheet(document: Document, _page: Page, work: Work) -> Sheet:
    """Tabulate the finished algorithm, with a row for each branch of each step, or of the first steps if many."""
    scene = _scene_of(document, work)
    trellis = scene.trellis
    titles = ["step", "from", "to", "input", "output", "$α$", "$γ$", "$β$", "$α·γ·β$"]
    for suffix in [""] if trellis.inputs == 1 else [f" {i + 1}" for i in range(trellis.inputs)]:
        titles.append(f"posterior of {scene.rows.input_noun}{suffix}")
        if scene.q == 2:
            titles.append(f"LLR{suffix}")
    steps = min(trellis.steps, _MOST_ROWS // scene.trellis.most_branches)
    rows: list[tuple[Cell, ...]] = []
    for step in range(steps):
        work.check()
        rows += [_table_row(scene, branch) for branch in scene.branches(step)]
    notes = [*assumptions(scene, is_brief=False), *reading_notes(scene.run)]
    if trellis.is_minimal:
        notes.append(remark(MINIMAL_INPUT_REMARK))
    if steps < trellis.steps:
        notes.append(omission(f"The steps after {steps:,} are left out."))
    table = Table(tuple(Column(rich(title)) for title in titles), rows)
    return Sheet(table=table, notes=tuple(notes), title=plain("BCJR decoding"))


def _table_row(scene: BcjrScene, branch: Branch) -> tuple[Cell, ...]:
    """List a branch's factors, and for each input the posterior of the branch's value, which the tail does not have."""
    step = branch.step
    posteriors: list[Cell] = []
    for input_index, symbol in enumerate(branch.inputs):
        posteriors.append(float(scene.record.posteriors(step, input_index)[symbol]))
        if scene.q == 2:
            posteriors.append(scene.record.llr(step, input_index))
    if step >= scene.trellis.tail_from:
        posteriors = [None] * len(posteriors)
    return (
        step + 1,
        scene.source_name(branch),
        scene.target_name(branch),
        scene.rows.table_input(step, branch.source, branch.inputs),
        scene.output_text(branch),
        *map(math.exp, (branch.alpha, branch.gamma, branch.beta, branch.term)),
        *posteriors,
    )
