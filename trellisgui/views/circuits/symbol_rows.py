"""Draws two rows to stand under a running encoder's circuit: the whole input u, and the output v so far.

The encoder runs along a path of the trellis, one branch at each step, and each step has a column. All columns have the
room for the widest symbols from the start, so that nothing moves. Lengths are in points.
"""

from collections.abc import Sequence

from trellisgui.graphics.shapes.drawing import Drawing, Label, Node, Shape
from trellisgui.graphics.text.metrics import WIDER_IN_TEX, width_of
from trellisgui.graphics.text.rich import math_text, plain

_ROW_HEIGHT = 13.0
_NAME_WIDTH = 20.0  # for "u ="
_DOTS_WIDTH = 12.0  # for "…"
_COLUMN_GAP = 6.0
_MOST_COLUMNS = 16


def symbol_rows(inputs: Sequence[str], outputs: Sequence[str], done: int, width: float) -> Drawing:
    """Write the input of every step, and the outputs of the first `done`. The step that was taken last is shaded.

    If the steps do not all fit the width, they are divided into groups that do, and the present group is shown.
    """
    pitch = WIDER_IN_TEX * max(width_of(plain(text)) for text in (*inputs, *outputs)) + _COLUMN_GAP
    fitting = int((width - _NAME_WIDTH - 2 * _DOTS_WIDTH) // pitch)
    columns = max(1, min(len(inputs), fitting, _MOST_COLUMNS))
    first = max(done - 1, 0) // columns * columns
    end = min(first + columns, len(inputs))
    dots_width = _DOTS_WIDTH if columns < len(inputs) else 0
    left = _NAME_WIDTH + dots_width
    right = left + columns * pitch

    shapes: list[Shape] = []
    if done:
        x = left + (done - first - 0.5) * pitch
        shade = Node(x, _ROW_HEIGHT, pitch, 2 * _ROW_HEIGHT, outline=None, fill="accent", tint=0.2, part="selected")
        shapes.append(shade)
    for letter, texts, y in (("u", inputs, 0.5 * _ROW_HEIGHT), ("v", outputs[:done], 1.5 * _ROW_HEIGHT)):
        shapes.append(Label(_NAME_WIDTH - 3, y, math_text(f"{letter} ="), "right", part=f"rows/{letter}"))
        for step in range(first, min(end, len(texts))):
            x = left + (step - first + 0.5) * pitch
            shapes.append(Label(x, y, plain(texts[step]), part=f"rows/{letter}/at-{step}"))
        if first:
            shapes.append(Label(left - dots_width / 2, y, plain("…"), part=f"rows/{letter}/earlier"))
        if end < len(texts):
            shapes.append(Label(right + dots_width / 2, y, plain("…"), part=f"rows/{letter}/later"))
    return Drawing(right + dots_width, 2 * _ROW_HEIGHT, tuple(shapes))
