"""Builds the table of transitions, which has a row for each branch: state, input, output and next state.

Of a large trellis, only the branches from some consecutive states are listed, and a note says so.

A click on a row acts like a click on that branch in a diagram.

A view is one way to look at a code. It is built from the document, which holds the user's codes and settings, and is
returned as a Sheet: a figure or a table with its notes. A side is the trellis of the code or of its dual, with the
user's names and order of states. A step is one time unit of the encoder before puncturing, so a section of a punctured
code has several. The fan is the number of branches that leave a state, qᵏ. `chosen` is what the user has selected: a
state, or a path along which the encoder may be running. An aside is a small second picture beside the table.
"""

from collections.abc import Sequence

from trellisgui.codes.trellis import Branch
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.graphics.page import Page
from trellisgui.graphics.sheet import Note, Sheet, hint, omission
from trellisgui.graphics.table import Cell, Column, Table
from trellisgui.graphics.text.rich import plain
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.common.links import ListedBranch
from trellisgui.views.common.selected_path import selected
from trellisgui.views.common.shown_trellis import DELETED, ShownTrellis, one_side
from trellisgui.views.trellises.puncturing_steps import alike_steps, steps_title
from trellisgui.views.trellises.side_picture import aside_for

MAX_ROWS = 4096


def _highlighted_rows(side: ShownTrellis, chosen: Selected, branches: Sequence[Branch]) -> frozenset[int]:
    """Return the numbers of the rows whose branches are selected, or leave a clicked state."""
    taken = {(branch.source, branch.input) for branch in side.in_steps(chosen.highlighted)}
    return frozenset(i for i, b in enumerate(branches) if (b.source, b.input) in taken or b.source == chosen.state)


def _table(side: ShownTrellis, chosen: Selected, states: Sequence[int]) -> Table:
    """List the branches from these states.

    A punctured code that is shown in steps has an output column for each group of steps that delete the same outputs.
    """
    groups = alike_steps(side)
    steps = [side.steps[group[0]] for group in groups]
    # The steps differ only in their outputs, so the sorted lists agree row by row in everything else.
    by_step = [sorted(step.branches(states), key=lambda b: (side.place(b.source), b.input)) for step in steps]
    rows: list[tuple[Cell, ...]] = []
    for i, branch in enumerate(by_step[0]):
        outputs = [step.output_text(branches[i]) for step, branches in zip(steps, by_step, strict=True)]
        rows.append(
            (side.name(branch.source), steps[0].trellis.spell(branch.input), *outputs, side.name(branch.target))
        )
    output_titles = [plain("output")]
    if side.is_in_steps:
        output_titles = [plain("output, ") + steps_title(group) for group in groups]
    titles = (plain("state"), plain("input"), *output_titles, plain("next state"))
    link = ListedBranch(tuple(steps[0].branch_tag([branch]) for branch in by_step[0]))
    columns = tuple(Column(title, link=link) for title in titles)
    return Table(columns, rows, is_linked_by_row=True, chosen=_highlighted_rows(side, chosen, by_step[0]))


def transitions_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """Build the view "Table of transitions", for as many states as MAX_ROWS allows, and at least one."""
    side = one_side(document)
    chosen = selected(document, side, work, one_section=True)
    states = side.window(max(1, MAX_ROWS // side.steps[0].trellis.fan))
    table = _table(side, chosen, states)
    notes = [*chosen.notes, hint("Click rows in turn to follow a path.")]
    if side.is_in_steps:
        notes.append(Note(plain(f"{DELETED} is not sent.")))
    if len(states) < side.trellis.states:
        notes.append(omission(f"Only {len(states):,} of the {side.size} states are listed."))
    aside = aside_for(side, chosen, page)
    return Sheet(None, table, tuple(notes), aside=aside, steps=chosen.steps, run=chosen.run)
