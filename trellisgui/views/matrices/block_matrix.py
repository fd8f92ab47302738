"""Build the view "Generator matrix" for a block code: its matrix G as entered, beside a parity-check matrix H.

H is the generator of the dual, so each side, the code or its dual, gets a panel. A matrix is written in digits if they
fit, and is otherwise drawn with a square for each nonzero symbol. A click on a row selects it, and the rows that add
up to the selected word take the accent colour. Lengths are in points, from the upper left corner of the matrix.
"""

from collections.abc import Sequence

import numpy as np

from trellisgui.algebra.field import Matrix
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.graphics.page import Page
from trellisgui.graphics.palette import Ink
from trellisgui.graphics.shapes.drawing import Drawing, Label, Node, Shape, Tag, framed
from trellisgui.graphics.shapes.small_shapes import brackets
from trellisgui.graphics.sheet import Note, Sheet, hint, remark
from trellisgui.graphics.text.metrics import width_of
from trellisgui.graphics.text.rich import Rich, plain, rich
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.common.selected_path import selected
from trellisgui.views.common.shown_trellis import ShownTrellis, shown_sides
from trellisgui.views.matrices.generator_drawing import ROW_HEIGHT
from trellisgui.views.matrices.sides import is_dual_optional
from trellisgui.views.trellises.notation_remarks import field_remarks

_MAX_DIGITS = 6000  # in one matrix
_MAX_SQUARES = 40_000  # likewise
_LONGEST_IN_SQUARES = 256  # symbols; in a longer row a square would be too small to see
_DIGIT_PADDING = 4.0  # between two columns
_SQUARE_ROOMS = 0.8, 5.0  # the least and the greatest room for one symbol among squares
_SQUARE_SHARE = 0.84  # of that room, which a square fills
_BRACKET_GAP = 2.0
_MARGINS = 18, 26  # beside a matrix, and above it with its caption
_SELECTED_TINT = 0.25


def block_matrix_sheet(document: Document, page: Page, form: str, work: Work) -> Sheet:
    """Draw G, H or both. `form` is "digits", "dots" or "auto". On paper an optional H is kept only if it has room."""
    sides, side_notes = shown_sides(document)
    paths = [selected(document, side, work) for side in sides]
    figure, in_squares = _figure(sides, paths, page, form)
    if len(sides) > 1 and is_dual_optional(document, page):
        alone, is_alone_in_squares = _figure(sides[:1], paths[:1], page, form)
        if not page.fits(figure) or in_squares != is_alone_in_squares:
            sides = sides[:1]
            figure = alone
            in_squares = is_alone_in_squares
    path = max(paths, key=lambda each: len(each.notes))  # of the side that has one
    notes = [*path.notes, *side_notes]
    if in_squares:
        notes.append(remark("Each square is a 1." if document.code.q == 2 else "Each square is a nonzero symbol."))
    else:
        notes += field_remarks(document.code.field, page)
    if len(sides) > 1:
        notes.append(
            Note(rich("The rows of $G$ span the code. Those of $H$ are orthogonal to them, and span its dual."))
        )
    notes.append(hint("Click a row to see its path."))
    title = rich("Generator and parity-check matrices")
    if len(sides) == 1:
        title = rich("Parity-check matrix" if sides[0].dual else "Generator matrix")
    return Sheet(figure, notes=tuple(notes), title=title)


def _figure(sides: Sequence[ShownTrellis], paths: Sequence[Selected], page: Page, form: str) -> tuple[Drawing, bool]:
    """Arrange the panels in digits if those are wanted or fit, and else in squares. Tell whether it came to squares."""
    matrices = [side.trellis.system for side in sides]
    captions = [_caption(side) for side in sides]
    if form != "dots" and all(matrix.size <= _MAX_DIGITS for matrix in matrices):
        figure = page.arranged(list(zip(map(_in_digits, sides, paths), captions, strict=True)))
        if form == "digits" or page.fits(figure):
            return figure, False
    elif form == "digits":
        raise CodeError(f"This matrix has over {_MAX_DIGITS:,} entries, too many to write in digits. Choose dots.")
    length = matrices[0].shape[1]
    if length > _LONGEST_IN_SQUARES or max(map(np.count_nonzero, matrices)) > _MAX_SQUARES:
        raise CodeError(f"A matrix of {length:,} columns is too large to draw. Copy the code as text instead.")
    width, height = page.size
    rows = max(sum(map(len, matrices)), 1)
    room = min((width - _MARGINS[0]) / length, (height - _MARGINS[1] * len(sides)) / rows)
    room = float(np.clip(room, *_SQUARE_ROOMS))
    panels = [_in_squares(side, path, room) for side, path in zip(sides, paths, strict=True)]
    return page.arranged(list(zip(panels, captions, strict=True))), True


def _caption(side: ShownTrellis) -> Rich:
    rows, columns = side.trellis.system.shape
    return rich(f"${'H' if side.dual else 'G'}$, {rows} × {columns}")


def _rows_in_word(path: Selected) -> set[int]:
    """Return the rows that the selected word is a combination of."""
    return {row for branch in path.taken for row, symbol in enumerate(branch.input) if symbol}


def _frame(side: ShownTrellis, path: Selected, column_width: float, row_height: float) -> list[Shape]:
    """Return the brackets, and for each row a box that takes its clicks and is shaded if it is part of the word."""
    matrix: Matrix = side.trellis.system
    width = matrix.shape[1] * column_width
    height = len(matrix) * row_height or ROW_HEIGHT
    shapes = list[Shape](brackets(-_BRACKET_GAP, -_BRACKET_GAP, width + _BRACKET_GAP, height + _BRACKET_GAP))
    if not len(matrix):
        shapes.append(Label(width / 2, height / 2, plain("no rows"), ink="muted"))
    in_word = _rows_in_word(path)
    for row, weight in enumerate(np.count_nonzero(matrix, axis=1).tolist()):
        tag = Tag("row", f"row {row + 1}, of weight {weight}; click for its path", side.dual, row, time=0)
        fill: Ink | None = "accent" if row in in_word else None
        y = (row + 0.5) * row_height
        shapes.append(Node(width / 2, y, width, row_height, outline=None, fill=fill, tint=_SELECTED_TINT, tag=tag))
    return shapes


def _in_digits(side: ShownTrellis, path: Selected) -> Drawing:
    """Write out every symbol, with the zeros in grey so that the pattern shows."""
    matrix = side.trellis.system
    column_width = width_of(plain(str(matrix.max(initial=0)))) + _DIGIT_PADDING
    shapes = _frame(side, path, column_width, ROW_HEIGHT)
    for (row, column), symbol in np.ndenumerate(matrix):
        ink: Ink = "text" if symbol else "muted"
        shapes.append(Label((column + 0.5) * column_width, (row + 0.5) * ROW_HEIGHT, plain(str(symbol)), ink=ink))
    return framed(shapes)


def _in_squares(side: ShownTrellis, path: Selected, room: float) -> Drawing:
    """Draw a square for each nonzero symbol."""
    shapes = _frame(side, path, room, room)
    size = _SQUARE_SHARE * room
    for row, column in np.argwhere(side.trellis.system).tolist():
        x = (column + 0.5) * room
        y = (row + 0.5) * room
        shapes.append(Node(x, y, size, size, outline=None, fill=side.ink, part="symbols"))
    return framed(shapes)
