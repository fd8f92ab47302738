"""Sets texts, matrices and maps side by side as the terms of an equation, for the view `duality`.

A map shows a matrix that is too large to write out, with a coloured square for each entry. A tag says what a shape
stands for, so that it can be pointed at, and a part is the name by which an author's edit refers to it. An ink is a
colour, and a tint is its strength. Lengths and font sizes are in points. Texts get room for TeX's wider typeface.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, groupby
from typing import Literal, NamedTuple

from trellisgui.graphics.palette import Ink
from trellisgui.graphics.shapes.drawing import Drawing, Label, Line, Node, Shape, Tag, moved, stacked
from trellisgui.graphics.shapes.small_shapes import brackets
from trellisgui.graphics.text.metrics import WIDER_IN_TEX, width_of
from trellisgui.graphics.text.rich import Rich, as_text, rich

Align = Literal["left", "centre", "right"]

LEAST_SIZE = 6.5  # the smallest type that a journal accepts
SHADE = 0.25  # the tint behind a shaded entry

# These lengths are multiples of the font size.
LINE = 1.24  # the height of a line of text
_ROW = 1.12  # of a line in a matrix
_CELL_PADDING = 0.3
_ROW_PADDING = 0.55  # around an entry of several lines
_GAP = 0.35  # between the terms of an equation

_SPREAD_GAPS = (0.5, 7)  # the least and the most, in units of _GAP
_BRACKET_ROOM = 2.0
_OUTLINE_WIDTH = 1.2
_MOST_OPEN_ROWS = 4  # a matrix with more rows is set closely, even in large type
_EDGE = 2.0  # is kept free at both ends of a row that is spread out
_ARROW_HEIGHT = 5.0
_FRAME_PADDING = 3.0
_SECONDARY = 0.85  # names and titles are this much smaller than entries


class Term(NamedTuple):
    """A Term is a drawing with its axis, which is the height at which it meets an equals sign."""

    drawing: Drawing
    axis: float


class Cell(NamedTuple):
    """A Cell is one entry of a matrix: its lines of text, and the ink with which it is shaded, if it is."""

    lines: Sequence[Rich]
    tag: Tag | None = None
    shade: Ink | None = None


class Square(NamedTuple):
    """A Square is one entry of a map."""

    ink: Ink
    tint: float
    tag: Tag | None = None
    is_outlined: bool = False  # in its own ink, so that even a tiny square can be seen


def smaller(size: float) -> float:
    """Return the font size of the names and titles that go with entries of this size."""
    return max(LEAST_SIZE, _SECONDARY * size)


def text_line(text: Rich, size: float, part: str, ink: Ink = "text", align: Align = "centre") -> Drawing:
    """Set one line of text. `align` says where it stands in its room, which is a little wider than it."""
    width = WIDER_IN_TEX * width_of(text, size)
    x = width * {"left": 0, "centre": 0.5, "right": 1}[align]
    return Drawing(width, LINE * size, (Label(x, LINE * size / 2, text, align, ink, size, part=part),))


def centred(drawing: Drawing) -> Term:
    """Return the drawing as a term whose axis is its middle."""
    return Term(drawing, drawing.height / 2)


def words(markup: str, size: float, part: str, ink: Ink = "text", align: Align = "centre") -> Term:
    """Set one line of prose, with formulas between dollar signs."""
    return centred(text_line(rich(markup), size, part, ink, align))


def in_line(terms: Sequence[Term], size: float, gaps: float = 1) -> Term:
    """Join terms from left to right with their axes level. `gaps` multiplies the usual space between them."""
    gap = gaps * _GAP * size
    axis = max(term.axis for term in terms)
    shapes: list[Shape] = []
    x = 0.0
    for term in terms:
        shapes += moved(term.drawing.shapes, x, axis - term.axis)
        x += term.drawing.width + gap
    height = max(axis - term.axis + term.drawing.height for term in terms)
    return Term(Drawing(x - gap, height, tuple(shapes)), axis)


def spread(terms: Sequence[Term], width: float, size: float) -> Drawing:
    """Join terms as `in_line` does, as far apart as the width allows, within limits."""
    spare = width - sum(term.drawing.width for term in terms) - 2 * _EDGE
    least, most = _SPREAD_GAPS
    return in_line(terms, size, min(most, max(least, spare / (len(terms) - 1) / (_GAP * size)))).drawing


def titled(term: Term, titles: Sequence[str], size: float, part: str, ink: Ink = "text") -> Term:
    """Write lines of prose with formulas under a term."""
    lines = [text_line(rich(title), smaller(size), f"{part}/title-{i}", ink) for i, title in enumerate(titles)]
    return Term(stacked([term.drawing, *lines], gap=0), term.axis)


def framed(term: Term, part: str) -> Term:
    """Draw a box around an equation, so that it does not read as a factor of the matrices beside it."""
    width, height = term.drawing.width + 2 * _FRAME_PADDING, term.drawing.height + 2 * _FRAME_PADDING
    box = Node(width / 2, height / 2, width, height, outline="muted", line_width=0.4, part=part)
    shapes = moved(term.drawing.shapes, _FRAME_PADDING, _FRAME_PADDING)
    return Term(Drawing(width, height, (box, *shapes)), term.axis + _FRAME_PADDING)


def arrow(markup: str, size: float, part: str) -> Term:
    """Draw an arrow to the right under a text."""
    text = text_line(rich(markup), size, f"{part}/label")
    width = max(text.width, 2 * size)
    line = Line(((0, _ARROW_HEIGHT / 2), (width, _ARROW_HEIGHT / 2)), arrow=True, part=part)
    return Term(stacked([text, Drawing(width, _ARROW_HEIGHT, (line,))], gap=0), text.height + _ARROW_HEIGHT / 2)


def _cell_shapes(cell: Cell, box: Node, line_height: float) -> list[Shape]:
    """Draw a cell's text in its box. The box is invisible unless it is shaded. A zero is grey."""
    shapes: list[Shape] = [box]
    for i, line in enumerate(cell.lines):
        y = box.y + (i - (len(cell.lines) - 1) / 2 + 0.05) * line_height
        ink: Ink = "muted" if as_text(line) == "0" else "text"
        shapes.append(Label(box.x, y, line, ink=ink, size=box.size, part=f"{box.part}/label"))
    return shapes


def _cell_width(cell: Cell, size: float) -> float:
    """Return the width that a cell needs, with its padding."""
    return WIDER_IN_TEX * max((width_of(line, size) for line in cell.lines), default=0) + _CELL_PADDING * size


class Margins(NamedTuple):
    """This holds the names that stand outside a matrix's brackets: of its rows to the left, of its columns above."""

    left: Sequence[Cell] = ()
    above: Sequence[Cell] = ()


def _is_crowded(cells: Sequence[Sequence[Cell]]) -> bool:
    """Tell whether neighbouring entries would run together: if some are sums, or most are longer than one symbol."""
    texts = [as_text(line) for row in cells for cell in row for line in cell.lines]
    return any(" + " in text for text in texts) or 2 * sum(len(text) > 1 for text in texts) > len(texts)


def _spacing(cells: Sequence[Sequence[Cell]], size: float) -> tuple[float, float, list[float]]:
    """Return the height of a line of text in this matrix, the height of a row, and the widths of the columns."""
    line_height = _ROW * size
    widths = [max(_cell_width(cell, size) for cell in column) for column in zip(*cells, strict=True)]
    most_lines = max(len(cell.lines) for row in cells for cell in row)
    if most_lines > 1:  # the lines of one entry must stand closer together than those of two
        padding = _ROW_PADDING * size
        return line_height, most_lines * line_height + padding, [width + padding for width in widths]
    if _is_crowded(cells):
        widths = [width + _CELL_PADDING * size for width in widths]
    if len(cells) <= _MOST_OPEN_ROWS:
        line_height += 2 * (size - smaller(size))
        widths = [width + _CELL_PADDING * size / 2 for width in widths]
    return line_height, line_height, [max(width, line_height) for width in widths]


def matrix_size(cells: Sequence[Sequence[Cell]], size: float) -> tuple[float, float]:
    """Return the width and height of a matrix's entries alone. Asking this is much quicker than setting the matrix."""
    _, row_height, widths = _spacing(cells, size)
    return sum(widths), len(cells) * row_height


def matrix(cells: Sequence[Sequence[Cell]], size: float, part: str, margins: Margins | None = None) -> Term:
    """Set a matrix in brackets, with its margins in smaller type."""
    left, above = margins or Margins()
    small = smaller(size)
    line_height, row_height, widths = _spacing(cells, size)
    if above:
        widths = [max(width, _cell_width(cell, small)) for width, cell in zip(widths, above, strict=True)]
    left_width = max((_cell_width(cell, small) for cell in left), default=0)
    margin_height = _ROW * small + 1
    first_x = left_width + (2 * _BRACKET_ROOM if left else _BRACKET_ROOM)
    first_y = margin_height + 2 if above else 1
    xs = [end - width / 2 + first_x for end, width in zip(accumulate(widths), widths, strict=True)]
    ys = [first_y + (i + 0.5) * row_height for i in range(len(cells))]

    def drawn(cell: Cell, x: float, y: float, width: float, height: float, font: float, name: str) -> list[Shape]:
        box = Node(x, y, width, height, outline=None, fill=cell.shade, tint=SHADE, tag=cell.tag, part=name, size=font)
        return _cell_shapes(cell, box, line_height)

    shapes: list[Shape] = []
    for i, row in enumerate(cells):
        for j, cell in enumerate(row):
            shapes += drawn(cell, xs[j], ys[i], widths[j], row_height, size, f"{part}/{i}/{j}")
    for i, cell in enumerate(left):
        shapes += drawn(cell, left_width / 2, ys[i], left_width, row_height, small, f"{part}/left-0/{i}")
    for j, cell in enumerate(above):
        shapes += drawn(cell, xs[j], margin_height / 2, widths[j], margin_height, small, f"{part}/above-0/{j}")
    right = first_x + sum(widths) + _BRACKET_ROOM
    bottom = first_y + len(cells) * row_height + 1
    shapes += brackets(first_x - _BRACKET_ROOM + 0.5, first_y - 0.5, right - 0.5, bottom - 0.5)
    return Term(Drawing(right, bottom, tuple(shapes)), (first_y + bottom - 1) / 2)


def square_map(squares: Sequence[Sequence[Square | None]], height: float, part: str, width: float = 0) -> Term:
    """Draw a matrix as a framed map, which is square unless it is given a width. None leaves an entry blank.

    Equal neighbours in a row are drawn as one rectangle, which keeps exported files small.
    """
    width = width or height
    row_height = height / len(squares)
    column_width = width / len(squares[0])
    frame = Node(width / 2, height / 2, width, height, outline="muted", line_width=0.4, part=f"{part}/frame")
    boxes = []
    for i, row in enumerate(squares):
        first = 0
        for square, run in groupby(row):
            length = len(list(run))
            if square:
                place = ((first + length / 2) * column_width, (i + 0.5) * row_height, length * column_width, row_height)
                ink, tint, tag, is_outlined = square
                outline = ink if is_outlined else None
                boxes.append(Node(*place, outline=outline, fill=ink, tint=tint, tag=tag, part=f"{part}/squares"))
            first += length
    outlined = [replace(box, line_width=_OUTLINE_WIDTH) for box in boxes if box.outline]
    return centred(Drawing(width, height, (*(box for box in boxes if not box.outline), frame, *outlined)))
