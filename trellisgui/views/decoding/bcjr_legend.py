"""Draw the legend in the picture of the BCJR algorithm.

The entries depend on the word but not on the position that the scene (`bcjr_scene.py`) has reached, so that the legend
is the same on every slide. A node's form (`bcjr_layout.py`) says how it shows α and β. A part is the name by which an
author's edits refer to a shape. Lengths are in points.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from trellisgui.graphics.edits.drag_groups import LEGEND
from trellisgui.graphics.shapes.drawing import Drawing, Shape, beside, bounds_of, framed, moved, run_on
from trellisgui.graphics.shapes.legend_entries import sample, words
from trellisgui.graphics.text.rich import plain
from trellisgui.views.common.shown_trellis import DELETED
from trellisgui.views.decoding.bcjr_layout import SHADED, NodeForm
from trellisgui.views.decoding.bcjr_rows import Entry
from trellisgui.views.decoding.bcjr_scene import UNDECIDED, BcjrScene
from trellisgui.views.decoding.bcjr_trellis import (
    BAND_TINT,
    BAND_WIDTH,
    BRANCH_WIDTH,
    cell,
    entry_shapes,
    node_shapes,
)

_ENTRY_GAP = 5.0
_WIDTH_SHARES = (1, 0.85, 0.7, 0.55)  # that are tried in evening out the lines
_SIGN_GAP = 1.5  # between a sign and its meaning
_SHADES = (0.001, 0.01, 0.1, 1)  # that the legend shows
_SHADE_HEIGHT = 6.0


def legend_drawing(scene: BcjrScene, form: NodeForm, width: float) -> Drawing:
    """Draw the legend within this width. A sample node stands on the left, and the other entries run on beside it."""
    entries = [sample(plain("likely branch"), "gold", 0, "bands", BAND_WIDTH, tint=BAND_TINT), *_symbol_entries(scene)]
    if form is SHADED:
        shades = [_shades("alpha", "α from 0.001 to 1"), _shades("beta", "β likewise")]
        return _in_even_lines([*shades, *entries], width)
    node = framed(node_shapes(form, (0, 0), {"alpha": "$α$", "beta": "$β$"}, None, "key"), margin=0.5)
    lines = _in_even_lines([*_input_entries(scene), *entries], width - node.width - _ENTRY_GAP)
    height = max(node.height, lines.height)
    shapes = [
        *(replace(shape, group=LEGEND) for shape in moved(node.shapes, 0, (height - node.height) / 2)),
        *moved(lines.shapes, node.width + _ENTRY_GAP, (height - lines.height) / 2),
    ]
    return Drawing(node.width + _ENTRY_GAP + lines.width, height, tuple(shapes))


def _in_even_lines(entries: Sequence[Drawing], width: float) -> Drawing:
    """Set the entries in as few lines as fit the width, and make those lines as short as they can be."""
    settings = [run_on(entries, share * width, _ENTRY_GAP) for share in _WIDTH_SHARES]
    return min(settings, key=lambda setting: (setting.height, setting.width))


def _sign(shapes: Sequence[Shape], text: str, part: str) -> Drawing:
    """Return an entry that shows these shapes, which are centred on the height 0, before its text."""
    meaning = words(text, part)
    left, _, right, _ = bounds_of(shapes)
    placed = moved([replace(shape, group=LEGEND) for shape in shapes], 1 - left, meaning.height / 2)
    return beside([Drawing(right - left + 1, meaning.height, tuple(placed)), meaning], _SIGN_GAP)


def _shades(key: str, text: str) -> Drawing:
    """Return an entry with a scale of the cells that show "alpha" or "beta"."""
    cells = [
        cell((i * SHADED.width / 2, 0), _SHADE_HEIGHT, key, math.log(value), f"{key}/key")
        for i, value in enumerate(_SHADES)
    ]
    return _sign(cells, text, key)


def _input_entries(scene: BcjrScene) -> Iterator[Drawing]:
    """Show the dash pattern of each input."""
    for dash, meaning in scene.rows.dash_meanings().items():
        yield sample(plain(meaning), "blue", dash, f"input-{dash}", BRANCH_WIDTH)


def _symbol_entries(scene: BcjrScene) -> Iterator[Drawing]:
    """Explain the signs that the rows of symbols have anywhere in the word."""
    run = scene.run
    has_wrong_values = bool(run.sent) and any(map(run.is_wrong, range(len(run.received))))
    if has_wrong_values and run.is_soft:
        yield _sign(entry_shapes(Entry("0.1", True), 0, -0.5, "error"), "wrong sign", "error")
    if (has_wrong_values and not run.is_soft) or (run.sent and scene.wrong_decisions.any()):
        yield _sign(entry_shapes(Entry("1", True), 0, -0.5, "error"), "error", "error")
    meanings = []
    if None in run.received:
        meanings.append("erased")
    if (scene.decisions == UNDECIDED).any():
        meanings.append("undecided")
    if meanings:
        yield words(f"? {' or '.join(meanings)}", "erased")
    if not scene.frame.sent.all():
        yield words(f"{DELETED} not sent", "deleted")
