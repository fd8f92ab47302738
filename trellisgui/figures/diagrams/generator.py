"""The generator matrix of the terminated code in staircase form, beside that of its orthogonal code."""

from typing import NamedTuple

import numpy as np

from trellisgui.algebra.field import Matrix
from trellisgui.codes.minimal import reduction
from trellisgui.codes.staircase import reaches, staircase
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.document.view import Selection
from trellisgui.errors import CodeError
from trellisgui.figures.diagrams.selected import Selected, selected, selection_on
from trellisgui.figures.diagrams.sides import ShownTrellis, shown_sides
from trellisgui.figures.drawing import Drawing, Label, Line, Node, Shape, Tag, framed
from trellisgui.figures.metrics import width_of
from trellisgui.figures.sheet import Note, Page, Sheet, hint, omission
from trellisgui.figures.text import math, plain, rich

MAX_BLOCKS = 6000

_ROW = 11.0
_GAP = 13.0


class _Excerpt(NamedTuple):
    """Whole rows of the matrix: each is zero in the sections that are left out, between `left` and the rest."""

    rows: Matrix  # [row, section, symbol]
    spans: Matrix  # [row, section]
    shifts: list[tuple[int, int]]  # of each row: its input, and the section in which it begins
    left: int  # sections before the gap; all of them if there is none
    above: int  # rows before the gap


def _stand_in(side: ShownTrellis, shortest: int) -> int:
    """A short N whose matrix has the same two ends. It must lack as many rows as the true one does."""
    block, k = side.block, side.trellis.k
    lacking = k * block.sections - block.dimension()
    for sections in range(shortest, min(shortest + 64, block.sections + 1)):
        if k * sections - block.space.dimension(sections, block.termination) == lacking:
            return sections
    raise CodeError("At this N the rows depend on each other in a way that no excerpt shows. Choose a smaller N.")


def _excerpt(side: ShownTrellis, room: int, work: Work) -> _Excerpt:
    """`room` is in sections. Each end gets at least the length of a row."""
    block, encoder = side.block, side.generator
    reach = max(reaches(encoder), default=0)
    left = max(reach + 1, min(room // 2, reach + 3))
    is_whole = block.sections <= max(room, 2 * left + 1)
    sections = block.sections if is_whole else _stand_in(side, min(block.sections, 2 * left + reach + 1))
    if (sections + reach) * encoder.k * min(sections, 2 * left + 1) > MAX_BLOCKS:
        raise CodeError("This generator matrix is too large to draw. Choose a smaller N or a code of less memory.")
    work.check()
    matrix, spans, shifts = staircase(encoder, sections, block.termination)
    rows = matrix.reshape(len(matrix), sections, encoder.n)
    if is_whole:
        return _Excerpt(rows, spans, shifts, sections, len(rows))
    kept = ~spans[:, left:-left].any(axis=1)
    columns = [*range(left), *range(sections - left, sections)]
    above = int((~spans[:, left:].any(axis=1)).sum())
    order = sorted(np.flatnonzero(kept), key=lambda i: bool(spans[i, left:].any()))
    skipped = block.sections - sections
    moved = [(i, shift + skipped if shift >= left else shift) for i, shift in (shifts[row] for row in order)]
    return _Excerpt(rows[order][:, columns], spans[order][:, columns], moved, left, above)


def _added_rows(side: ShownTrellis, chosen: Selected) -> set[tuple[int, int]]:
    """The shifts that the selected path has taken up so far. With feedback its inputs do not pick rows."""
    code = side.block.code
    has_feedback = not side.dual and code.is_recursive and (side.block.as_entered or reduction(code).keeps_inputs)
    if has_feedback or chosen.is_unterminated:
        return set()
    return {(i, time) for time, b in enumerate(chosen.taken, chosen.time) for i, symbol in enumerate(b.input) if symbol}


def _draw(side: ShownTrellis, excerpt: _Excerpt, column: float, selection: Selection, chosen: Selected) -> Drawing:
    sections = excerpt.spans.shape[1]
    gap = _GAP if excerpt.left < sections else 0.0
    middle, right, bottom = excerpt.left * column + gap / 2, sections * column + gap, len(excerpt.rows) * _ROW + gap
    shades, labels, added = list[Shape](), list[Shape](), _added_rows(side, chosen)
    for i, (row, span) in enumerate(zip(excerpt.rows.tolist(), excerpt.spans.tolist(), strict=True)):
        y = (i + 0.5) * _ROW + (gap if i >= excerpt.above else 0)
        source, shift = excerpt.shifts[i]
        end = shift + reaches(side.generator)[source]
        tag = Tag(
            "row",
            f"row {source + 1} of the generator, from section {shift} on; click for its path",
            side.dual,
            source,
            time=end,
        )
        is_chosen = (selection.kind, selection.source, selection.time) == ("row", source, end)
        ink = "accent" if is_chosen or (source, shift) in added else side.ink
        shades.append(Node(right / 2, y, right, _ROW - 1, outline=None, tag=tag))
        for time, (symbols, is_inside) in enumerate(zip(row, span, strict=True)):
            x = (time + 0.5) * column + (gap if time >= excerpt.left else 0)
            if is_inside:
                shades.append(
                    Node(x, y, column, _ROW - 1, outline=None, fill=ink, tint=0.15 if ink == side.ink else 0.3)
                )
            labels.append(Label(x, y, plain(side.trellis.spell(symbols)), ink="text" if is_inside else "muted"))
        if gap:
            labels.append(Label(middle, y, math("⋯"), ink="muted"))
    if gap:
        y = excerpt.above * _ROW + gap / 2
        labels += [
            Label(column / 2, y, math("⋮")),
            Label(middle, y, math("⋱")),
            Label(right - column / 2, y, math("⋮")),
        ]
    if chosen.done:  # the section that the running encoder has just sent
        time, after = chosen.time + chosen.done - 1, side.block.sections - sections
        if time < excerpt.left or time - after >= excerpt.left:
            x = (time + 0.5) * column if time < excerpt.left else (time - after + 0.5) * column + gap
            labels.append(Node(x, bottom / 2, column, bottom + 2, outline="accent", line_width=1.2, part="running"))
    if not len(excerpt.rows):
        bottom = _ROW
        labels.append(Label(right / 2, bottom / 2, plain("no rows"), ink="muted"))
    for x, inward in ((-3.0, 3), (right + 3, -3)):
        labels.append(Line(((x + inward, -1.5), (x, -1.5), (x, bottom + 1.5), (x + inward, bottom + 1.5))))
    return framed(shades + labels)


def generator_sheet(document: Document, page: Page, work: Work) -> Sheet:
    (sides, notes), panels, run = shown_sides(document), [], Selected()
    for side in sides:
        block, dimension = side.block, side.block.dimension()
        column = width_of(plain(side.trellis.spell([block.code.field.order - 1] * block.code.n))) + 4.5
        room = min(32, int(((page.width or page.room[0] / len(sides)) - 10 - _GAP) // column))
        if page.is_screen:  # as many rows as the pane's height can show at a size that is easy to read
            room = min(room, max(8, int((page.room[1] - 20) / _ROW / max(side.trellis.k, 1))))
        excerpt = _excerpt(side, room, work)
        caption = side.symbol + plain(f", {block.termination.name}: ({block.length}, {dimension})")
        chosen = selected(document, side, work)
        run = chosen if chosen.notes else run
        panels.append((_draw(side, excerpt, column, selection_on(document, side), chosen), caption))
        if (hidden := block.sections - excerpt.spans.shape[1]) > 0:
            text = f"The dots stand for {dimension - len(excerpt.rows):,} more shifts and {hidden:,} sections."
            notes += (omission(text),)
    notes += (Note(rich("Each row is a shift of one row of the generator.")),)
    if len(sides) > 1:
        notes += (Note(rich("Every row of the one matrix is orthogonal to every row of the other.")),)
    notes = (*run.notes, *notes, hint("Click a row to see its path."))
    return Sheet(page.arranged(panels), notes=tuple(dict.fromkeys(notes)), steps=run.steps, run=len(run.path))
