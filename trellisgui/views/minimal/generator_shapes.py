"""Draws the generator of least spans that stands above a minimal trellis, and the highlighted words under it.

A row's *span* runs from its first nonzero symbol to its last, and is shaded. A Scene (scene.py) says what is shown,
and a Layout (layout.py) says where. A *tag* tells the window what a shape stands for. A highlighted word has a *band*,
a broad pale line under its path, and the rows of which it is the sum take that band's colour. Lengths are in points.
"""

import numpy as np

from trellisgui.graphics.palette import Ink
from trellisgui.graphics.shapes.drawing import TINY, Label, Line, Node, Shape, Tag
from trellisgui.graphics.text.rich import math_text, plain
from trellisgui.views.minimal.layout import LINE_HEIGHT, Layout
from trellisgui.views.minimal.scene import Scene

HEADING_X = -6.0  # the right end of the names in the left margin

_SPAN_TINT = 0.15
_BAR_TINT = 0.55  # of a span that shows no symbols
_SUMMED_TINT = 0.33  # of a row that is a term of the selected word
_SPAN_SHARE = 0.86  # of a row's height, that is shaded
_SPAN_OVERHANG = 6.0  # the most by which the shading passes the middle of the first and last columns
_LONGEST_NAME = 7  # characters of a word's name in the margin; the legend has it in full
_WORD_GAP = 2.0  # between the generator and the first highlighted word


def _shading(scene: Scene, layout: Layout, row: int) -> tuple[Ink, float]:
    """Return the colour of a row's span, and its strength."""
    if row >= scene.dark_rows:
        return "faint", 0.3
    is_bar = layout.size is None
    if scene.words and scene.words[-1].coefficients[row]:
        return scene.words[-1].band.ink, 1 if is_bar else _SUMMED_TINT
    if row + 1 == scene.rows_so_far:
        return scene.ink, 1 if is_bar else _SUMMED_TINT
    return scene.ink, _BAR_TINT if is_bar else _SPAN_TINT


def _row_shapes(scene: Scene, layout: Layout, row: int, word: tuple[int, ...]) -> list[Shape]:
    """Draw one row: its shaded span, and if there is room its name and symbols. `word` is the row, for its tag."""
    start, end = (int(ends[row]) for ends in scene.trellis.spans)
    symbols = scene.trellis.rows[row]
    name = scene.row_name(row)
    tip = f"minimal-span row {row + 1}: weight {np.count_nonzero(symbols)}, from column {start + 1} to {end + 1}"
    tag = Tag("span", tip, scene.dual, source=row, input=word)
    part = f"{scene.owner}/row/{row}"
    y = layout.row_y(row)
    width = layout.depth_x(end - start) + 2 * min(_SPAN_OVERHANG, 0.4 * layout.column)
    middle = (layout.symbol_x(start) + layout.symbol_x(end)) / 2
    fill, tint = _shading(scene, layout, row)
    height = _SPAN_SHARE * layout.row_height
    shapes: list[Shape] = [Node(middle, y, width, height, outline=None, fill=fill, tint=tint, tag=tag, part=part)]
    if layout.size is None:
        return shapes
    ink: Ink = "text" if row < scene.dark_rows else "faint"
    outside_ink: Ink = "muted" if row < scene.dark_rows else "faint"
    shapes.append(Label(HEADING_X, y, math_text(name), "right", ink, layout.size, tag, f"{part}/name"))
    for position, symbol in enumerate(symbols.tolist()):
        symbol_ink: Ink = ink if start <= position <= end else outside_ink
        x = layout.symbol_x(position)
        shapes.append(Label(x, y, plain(str(symbol)), ink=symbol_ink, size=layout.size, part=f"{part}/symbols"))
    return shapes


def _word_shapes(scene: Scene, layout: Layout) -> list[Shape]:
    """Write each highlighted word under the generator, below a rule as in a sum."""
    if not scene.words or layout.word_size is None:
        return []
    top = layout.generator_bottom + _WORD_GAP
    shapes: list[Shape] = [Line(((0, top - 1), (layout.width, top - 1)), "muted", 0.4, part="words/rule")]
    for number, word in enumerate(scene.words):
        y = top + (number + 0.5) * LINE_HEIGHT
        part = f"{word.band.path.part}/symbols"
        name = word.band.path.name
        if len(name) > _LONGEST_NAME:
            name = name[: _LONGEST_NAME - 1] + "…"
        shapes.append(Label(HEADING_X, y, plain(name), "right", "muted", TINY, part=f"{part}/heading"))
        for position, symbol in enumerate(scene.symbols_of(word.coefficients).tolist()):
            shapes.append(Label(layout.symbol_x(position), y, plain(str(symbol)), size=layout.word_size, part=part))
    return shapes


def generator_shapes(scene: Scene, layout: Layout) -> list[Shape]:
    """Draw all the rows, and the highlighted words."""
    words = scene.tagged_words(np.eye(layout.rows, dtype=np.uint8))
    rows = [shape for row, word in enumerate(words) for shape in _row_shapes(scene, layout, row, word)]
    return rows + _word_shapes(scene, layout)
