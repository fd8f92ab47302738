"""This module describes a picture as plain data, and puts pictures together.

A Drawing is a list of shapes: lines, nodes and labels. Coordinates are in points, with y downwards. The views, such as
the trellis diagram, build drawings, and the screen and each file format paint them. A shape can carry three kinds of
name. Its tag says what it stands for, so that the window can respond to the pointer. Its part is the name by which an
author's edit refers to it (see `part_of`). Its group names the shapes that are dragged with it (see
edits/drag_groups.py).

An ink is a colour by its name, and a tint mixes it with the paper's colour, from 0 for paper to 1 for pure ink. Rich
text is a tuple of runs, each a piece of prose or mathematics in one style (see text/rich.py).
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from trellisgui.graphics.palette import Ink
from trellisgui.graphics.text.metrics import FONT_SIZE, LEADING, WIDER_IN_TEX, broken_into_lines, width_of
from trellisgui.graphics.text.rich import Rich, as_text

Point = tuple[float, float]
Rectangle = tuple[float, float, float, float]  # left, top, right, bottom

SMALL = 8.0  # the font size, in points, of labels on lines and other secondary text
TINY = 7.0  # for long lists, and for labels in a crowded picture
ROUNDING_SLACK = 0.01  # points by which a size may pass a limit and still fit

_CURVE_STEPS = 16  # straight pieces that stand in for one Bézier segment
_HEAD_SPREAD = 0.36  # half the width of an arrowhead, divided by its length
_BROAD_LINE = 1.2  # points; a wider line gets longer dashes


class Tag(NamedTuple):
    """A Tag says what a shape stands for. The views give tags their meaning; here they only name and group shapes.

    What `source`, `target` and `time` hold depends on the kind:

        branch   the state that it leaves, the state that it enters, and its time in an unrolled diagram
        state    its number, as `source`, and its time in an unrolled diagram
        entry    its row and its column in a matrix
        tap      of the encoder: its row and its column in G(D), and its delay
        row      of a block code's generator matrix: the row of G(D) that it shifts, as `source`, and its end time
        weight   the weight, as `source`
        step     the position in a decoder's run to which a click goes, as `source`
        symbol   its position in a received word, as `source`

    A minimal trellis has five more. It numbers its states from the top, and the last two kinds rearrange it:

        span      a row of its generator: the row's number, as `source`, and its codeword, as `input`
        node      a state: its number, as `source`, and its depth, as `time`
        bundle    its branches between two states, as for a branch; `input` holds a codeword that takes one of them
        column    its number in the picture, as `source`
        boundary  a depth between two symbols, as `source`; `input` holds the depths that now bound sections

    The picture of the paper's argument has four more:

        link         the number of a step of the argument, as `source`
        termination  its place among the five terminations, as `source`
        factor       as for a branch; it is one factor of the inner product that is worked out
        cell         as for an entry; the terms that make it are worked out
    """

    kind: Literal[
        "branch", "entry", "state", "tap", "row", "weight", "step", "symbol",
        "span", "node", "bundle", "column", "boundary",
        "link", "termination", "factor", "cell",
    ]  # fmt: skip
    tip: str  # the tooltip
    dual: bool = False  # whether it is in the dual's diagram, where that is drawn too
    source: int = 0
    target: int = 0
    input: tuple[int, ...] = ()  # of a branch; this tells parallel branches apart
    time: int | None = None
    power: int = 1  # of the matrix that an entry belongs to
    step: int | None = None  # within the period of a periodic diagram; `time` then counts such steps
    rows: tuple[int, ...] = ()  # of a bundle: the rows of the generator whose paths take it


@dataclass(frozen=True, slots=True)
class Line:
    """A Line joins its points by straight pieces or by curves, and may end in an arrowhead."""

    points: tuple[Point, ...]
    ink: Ink = "text"
    width: float = 0.7
    dash: int = 0  # an index into palette.DASHES
    curved: bool = False  # the points are those of cubic Bézier segments
    arrow: bool = False
    tag: Tag | None = None
    part: str = ""
    tint: float = 1.0
    is_filled: bool = False  # it is then a polygon without an outline
    group: str = ""  # names the shapes that a drag moves together

    @property
    def bounds(self) -> Rectangle:
        xs, ys = zip(*self.flattened(), strict=True)
        return min(xs), min(ys), max(xs), max(ys)

    @property
    def dash_stretch(self) -> float:
        """Return the factor by which a broad line's dashes are lengthened, so that they do not look like blocks."""
        return max(1, self.width / _BROAD_LINE)

    @property
    def head_length(self) -> float:
        """Return the length of the arrowhead in points. It grows with the line's width, by constants chosen by eye."""
        return 3.2 + 1.4 * self.width

    def flattened(self) -> Sequence[Point]:
        """Return points whose straight connections follow the line closely."""
        if not self.curved:
            return self.points
        points = []
        for first in range(0, len(self.points) - 1, 3):
            controls = self.points[first : first + 4]
            points += [on_curve(controls, step / _CURVE_STEPS) for step in range(_CURVE_STEPS + 1)]
        return points

    def head(self) -> tuple[Point, Point, Point]:
        """Return the corners of the arrowhead, its tip first. Points are treated as complex numbers x + iy."""
        tip = complex(*self.points[-1])
        before = complex(*self.points[-2])
        back = (before - tip) / abs(before - tip) * self.head_length
        left = tip + back * complex(1, _HEAD_SPREAD)
        right = tip + back * complex(1, -_HEAD_SPREAD)
        return (tip.real, tip.imag), (left.real, left.imag), (right.real, right.imag)

    def shaft(self) -> tuple[Point, ...]:
        """Return the points to stroke. An arrow's line stops inside its head, so that the tip stays sharp."""
        if not self.arrow:
            return self.points
        (x, y), (x1, y1), (x2, y2) = self.head()
        # The line ends a fifth of the way from the middle of the head's base to its tip.
        return (*self.points[:-1], (0.2 * x + 0.4 * (x1 + x2), 0.2 * y + 0.4 * (y1 + y2)))


@dataclass(frozen=True, slots=True)
class Node:
    """A Node is a rectangle centred on (x, y), perhaps with text inside. With `round`, its ends are half circles."""

    x: float
    y: float
    width: float
    height: float
    text: Rich = ()
    round: bool = False
    outline: Ink | None = "text"
    fill: Ink | None = None
    tint: float = 1.0
    line_width: float = 0.7
    name: str = ""  # the node's name in exported TikZ code, by which lines refer to it there
    tag: Tag | None = None
    part: str = ""
    size: float = FONT_SIZE  # of the text
    group: str = ""

    @property
    def bounds(self) -> Rectangle:
        return self.x - self.width / 2, self.y - self.height / 2, self.x + self.width / 2, self.y + self.height / 2

    @property
    def label(self) -> "Label":
        return Label(self.x, self.y, self.text, size=self.size)


@dataclass(frozen=True, slots=True)
class Label:
    """A Label is one line of text. `align` says whether x is its left end, its centre or its right end."""

    x: float
    y: float  # the height of the middle of a digit
    text: Rich
    align: Literal["left", "centre", "right"] = "centre"
    ink: Ink = "text"
    size: float = FONT_SIZE
    tag: Tag | None = None
    part: str = ""
    is_turned: bool = False  # it runs upwards, centred
    group: str = ""

    @property
    def bounds(self) -> Rectangle:
        """Return the rectangle that the text covers. Its width is measured, and its height is estimated."""
        width = width_of(self.text, self.size)
        if self.is_turned:
            return self.x - 0.5 * self.size, self.y - width / 2, self.x + 0.5 * self.size, self.y + width / 2
        left = self.x - width * {"left": 0, "centre": 0.5, "right": 1}[self.align]
        # The text reaches these shares of the font size above and below y. A superscript reaches higher.
        above = 0.6 if any(run.level > 0 for run in self.text) else 0.42
        return left, self.y - self.size * above, left + width, self.y + self.size * 0.46


Shape = Line | Node | Label


@dataclass(frozen=True)
class Drawing:
    """A Drawing holds shapes that lie in the rectangle from (0, 0) to (width, height)."""

    width: float
    height: float
    shapes: tuple[Shape, ...]  # in the order of painting


def part_of(shape: Shape) -> str:
    """Return the name of the part that a shape belongs to, such as "code/state/3".

    A shape without a `part` of its own is named after its tag. Without a tag too, a label is named after its text, and
    any other shape is called "frame". The name says what the part means and not where it lies, so that an edit still
    finds it after the figure has changed. Saved documents hold these names.
    """
    if shape.part:
        return shape.part
    if (tag := shape.tag) is None:
        return f"text/{as_text(shape.text)}" if isinstance(shape, Label) else "frame"
    words = ["dual" if tag.dual else "code", tag.kind, str(tag.source)]
    if tag.kind == "branch":
        words.append(",".join(map(str, tag.input)))
    elif tag.kind in ("entry", "tap"):
        words.append(str(tag.target))
    if tag.time is not None:
        words.append(f"at-{tag.time}")
    elif tag.step is not None:
        words.append(f"step-{tag.step}")
    return "/".join([*words, "label"] if isinstance(shape, Label) else words)


def on_curve(controls: Sequence[Point], t: float) -> Point:
    """Return the point at t, from 0 to 1, of the cubic Bézier curve with these four control points."""
    (x0, y0), (x1, y1), (x2, y2), (x3, y3) = controls
    a, b, c, d = (1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3
    return a * x0 + b * x1 + c * x2 + d * x3, a * y0 + b * y1 + c * y2 + d * y3


def moved(shapes: Iterable[Shape], dx: float, dy: float) -> list[Shape]:
    """Return the shapes moved to the right by dx and down by dy."""
    return [
        replace(shape, points=tuple((x + dx, y + dy) for x, y in shape.points))
        if isinstance(shape, Line)
        else replace(shape, x=shape.x + dx, y=shape.y + dy)
        for shape in shapes
    ]


def zoomed(drawing: Drawing, factor: float) -> Drawing:
    """Return the drawing with its lengths, its text and the widths of its lines all multiplied by a factor."""
    shapes: list[Shape] = []
    for shape in drawing.shapes:
        if isinstance(shape, Line):
            points = tuple((factor * x, factor * y) for x, y in shape.points)
            shapes.append(replace(shape, points=points, width=factor * shape.width))
            continue
        placed = replace(shape, x=factor * shape.x, y=factor * shape.y, size=factor * shape.size)
        if isinstance(placed, Node):
            width, height = factor * placed.width, factor * placed.height
            placed = replace(placed, width=width, height=height, line_width=factor * placed.line_width)
        shapes.append(placed)
    return Drawing(factor * drawing.width, factor * drawing.height, tuple(shapes))


def bounds_of(shapes: Iterable[Shape]) -> Rectangle:
    """Return the smallest rectangle that holds the shapes' bounds, which ignore line widths and arrowheads."""
    lefts, tops, rights, bottoms = zip(*(shape.bounds for shape in shapes), strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def framed(shapes: Sequence[Shape], margin: float = 1.5) -> Drawing:
    """Return the smallest Drawing that holds the shapes with this margin around them."""
    left, top, right, bottom = bounds_of(shapes)
    width, height = right - left + 2 * margin, bottom - top + 2 * margin
    return Drawing(width, height, tuple(moved(shapes, margin - left, margin - top)))


def beside(drawings: Sequence[Drawing], gap: float) -> Drawing:
    """Return the drawings joined in a row, `gap` points apart, with their tops level."""
    shapes = list(drawings[0].shapes)
    x = drawings[0].width
    for drawing in drawings[1:]:
        shapes += moved(drawing.shapes, x + gap, 0)
        x += gap + drawing.width
    return Drawing(x, max(drawing.height for drawing in drawings), tuple(shapes))


def stacked(drawings: Sequence[Drawing], gap: float) -> Drawing:
    """Return the drawings joined in a centred column, `gap` points apart."""
    shapes: list[Shape] = []
    y = 0.0
    width = max(drawing.width for drawing in drawings)
    for drawing in drawings:
        dx = (width - drawing.width) / 2
        shapes += moved(drawing.shapes, dx, y) if dx or y else drawing.shapes
        y += drawing.height + gap
    return Drawing(width, y - gap, tuple(shapes))


def in_grid(drawings: Sequence[Drawing], columns: int, gap: float, row_gap: float) -> Drawing:
    """Return the drawings set row by row in columns of equal width, each centred in its column."""
    shapes: list[Shape] = []
    y = 0.0
    pitch = max(drawing.width for drawing in drawings) + gap
    for first in range(0, len(drawings), columns):
        row = drawings[first : first + columns]
        for i, drawing in enumerate(row):
            shapes += moved(drawing.shapes, i * pitch + (pitch - gap - drawing.width) / 2, y)
        y += max(drawing.height for drawing in row) + row_gap
    return Drawing(min(columns, len(drawings)) * pitch - gap, y - row_gap, tuple(shapes))


def run_on(drawings: Sequence[Drawing], width: float, gap: float = 8, line_gap: float = 0) -> Drawing:
    """Return the drawings set like words, in centred lines that are no wider than `width` where that is possible."""
    lines = [[drawings[0]]]
    for drawing in drawings[1:]:
        if sum(earlier.width + gap for earlier in lines[-1]) + drawing.width > width + ROUNDING_SLACK:
            lines.append([])
        lines[-1].append(drawing)
    return stacked([beside(line, gap) for line in lines], line_gap)


def paragraph(text: Rich, width: float, part: str, ink: Ink = "muted", size: float = SMALL) -> Drawing:
    """Return the text in centred lines that fit the width, in TeX's wider typeface too, unless one word is wider."""
    lines = broken_into_lines(text, width / WIDER_IN_TEX, size)
    labels = [Label(0, LEADING * size * i, line, ink=ink, size=size, part=part) for i, line in enumerate(lines)]
    return framed(labels, margin=0.5)
