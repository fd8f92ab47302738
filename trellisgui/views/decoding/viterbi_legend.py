"""Draw the legend of the Viterbi algorithm's picture, with an entry for each style that the finished picture has.

The entries follow from the whole decoding, so they are the same at every step. A shape's part is the name by which an
author's edits refer to it.

The page is the room for the figure, on paper or in a pane of the window. The scene (`viterbi_scene.py`) says what the
picture holds. Its fan is the number of inputs, qᵏ, and it has metrics only for few states. A band is a broad pale line
under the decoded or the sent path. Among the parts, "abandoned" is a former survivor whose path has since died, and
"dropped" is a branch that lost its comparison. A node is square where the comparison was a tie.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from trellisgui.graphics.edits.drag_groups import LEGEND
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import (
    TINY,
    Drawing,
    Line,
    Shape,
    beside,
    moved,
    run_on,
    stacked,
)
from trellisgui.graphics.shapes.legend_entries import one_under_another, sample, words
from trellisgui.graphics.shapes.small_shapes import plate
from trellisgui.graphics.text.rich import plain
from trellisgui.views.common.shown_trellis import DELETED
from trellisgui.views.decoding.viterbi_branches import (
    has_background,
    has_branches_ahead,
    has_sent_band,
    line_styles,
    survivor_part,
)
from trellisgui.views.decoding.viterbi_layout import LEGEND_COLUMN, has_legend_beside
from trellisgui.views.decoding.viterbi_marks import along, cross
from trellisgui.views.decoding.viterbi_scene import ViterbiScene
from trellisgui.views.decoding.viterbi_sizes import text_width
from trellisgui.views.decoding.viterbi_words import ERROR_INK, Symbol, symbol_shapes

_SOFT_SAMPLE = "0.1"  # stands for a received value
_WIDTHS_TRIED = 12  # in evening out the lines of the legend
_MOST_STEPS_SEARCHED = 300  # for a former survivor or a tie; a longer word is taken to have a tie

# These lengths are in points.
_GAP_ABOVE = 2
_COLUMN_GAP = 8
_ENTRY_GAP = 5
_THINNEST_SAMPLE = 0.4
_SIGN_SIZE = 6.5  # the side of the square that stands for a tie, and the room for a symbol
_CROSS_ARM = 2.1


def legend_entries(scene: ViterbiScene, has_crosses: bool = True, has_discarded: bool = True) -> list[Drawing]:
    """Return the entries for the branches, the bands, the square nodes and the signs in the rows of symbols."""
    lines = _line_entries(scene, has_crosses, has_discarded and scene.has_discarded)
    return [*input_entries(scene), *lines, *_result_entries(scene), *gap_entries(scene)]


def legend_height(entries: Sequence[Drawing], page: Page) -> float:
    """Return the height that the legend takes if it stands under the picture."""
    return _GAP_ABOVE + run_on(entries, page.size[0], _ENTRY_GAP).height


def with_legend(picture: Drawing, entries: Sequence[Drawing], page: Page) -> Drawing:
    """Return the picture with its legend below or beside it."""
    if has_legend_beside(page):
        column = one_under_another(entries)
        return beside([picture, replace(column, width=max(column.width, LEGEND_COLUMN - _COLUMN_GAP))], _COLUMN_GAP)
    return stacked([picture, _in_even_lines(entries, page.size[0])], _GAP_ABOVE)


def _in_even_lines(entries: Sequence[Drawing], width: float) -> Drawing:
    """Set the entries in as few lines as fit the width, and narrow the lines to even out their lengths."""
    drawing = run_on(entries, width, _ENTRY_GAP)
    for narrower_width in np.linspace(width, width / 2, _WIDTHS_TRIED).tolist():
        narrower = run_on(entries, narrower_width, _ENTRY_GAP)
        if narrower.height > drawing.height:
            break
        drawing = narrower
    return drawing


def _like(line: Line, text: str) -> Drawing:
    """Return an entry for lines like this one. A hairline is widened, since it would not be seen alone."""
    return sample(plain(text), line.ink, line.dash, line.part, max(line.width, _THINNEST_SAMPLE), tint=line.tint)


def input_entries(scene: ViterbiScene) -> Iterator[Drawing]:
    """Show the dash pattern of each input on a piece of a survivor. Among many states no input is shown."""
    survivor = line_styles(scene)["survivors"]
    if not scene.has_metrics:
        yield _like(survivor, "survivor")
        return
    for dash, meaning in scene.rows.dash_meanings().items():
        yield _like(replace(survivor, dash=dash, part=survivor_part(dash)), meaning)


def _line_entries(scene: ViterbiScene, has_crosses: bool, has_discarded: bool) -> Iterator[Drawing]:
    """Explain the former survivors, the discarded branches and the bands."""
    styles = line_styles(scene)
    if has_background(scene) or (scene.has_metrics and scene.is_stepped and _has_former_survivors(scene)):
        yield _like(styles["abandoned"], "former survivor")
    if has_branches_ahead(scene) and (scene.is_stepped or scene.now < scene.steps):
        yield _like(styles["ahead"], "still to come")
    decisions = (decision for step in range(scene.steps) for decision in scene.decisions(step))
    if has_discarded and scene.rows.count > 1 and not all(decision.survives for decision in decisions):
        entry = _like(styles["dropped"], "discarded")
        left, y, right, _ = entry.shapes[0].bounds
        arms = [replace(arm, group=LEGEND) for arm in cross(along(((left, y), (right, y)), 0.5), 0, _CROSS_ARM)]
        yield replace(entry, shapes=(*entry.shapes, *arms)) if has_crosses else entry
    yield _like(styles["decoded"], "decoded path")
    if has_sent_band(scene):
        yield _like(styles["sent"], "sent path")


def _has_former_survivors(scene: ViterbiScene) -> bool:
    """Tell whether the path of some survivor dies later on."""
    history = scene.run.history
    last = min(scene.steps, _MOST_STEPS_SEARCHED)
    surviving = history.ancestors(last, 0)
    return any(len(surviving[time]) < np.isfinite(history.metrics[time]).sum() for time in range(last))


def _result_entries(scene: ViterbiScene) -> Iterator[Drawing]:
    """Explain the square nodes and the underlined symbols."""
    run = scene.run
    ties = (run.history.comparison(step).ties.any() for step in range(scene.steps))
    if scene.has_metrics and (scene.steps > _MOST_STEPS_SEARCHED or any(ties)):
        square = replace(plate(0, 0, _SIGN_SIZE, _SIGN_SIZE, (), part="tie"), outline="text")
        yield _sign([square], "tie", "tie")
    has_wrong_signs = run.is_soft and bool(scene.wrong_places)
    if has_wrong_signs:
        value = symbol_shapes(Symbol(_SOFT_SAMPLE, ERROR_INK), 0, -0.5, TINY, "error")
        yield _sign(value, "wrong sign", "error", text_width(_SOFT_SAMPLE) + 2)
    if run.is_miscorrected or (scene.wrong_places and not has_wrong_signs):
        example = "1"
        if scene.wrong_places and not run.is_soft:
            example = scene.symbol_text(run.received[min(scene.wrong_places)])
        error = symbol_shapes(Symbol(example, ERROR_INK), 0, -0.5, TINY, "error")
        yield _sign(error, "error" if run.sent else "corrected", "error")


def gap_entries(scene: ViterbiScene) -> Iterator[Drawing]:
    """Explain the signs for the symbols that the received word lacks."""
    if None in scene.run.received:
        yield words("? erased", "erased")
    if not scene.run.frame.sent.all():
        yield words(f"{DELETED} not sent", "deleted")


def _sign(shapes: Sequence[Shape], text: str, part: str, width: float = _SIGN_SIZE) -> Drawing:
    """Return an entry that shows these shapes, which are centred on the origin, before its text."""
    meaning = words(text, part)
    centred = moved([replace(shape, group=LEGEND) for shape in shapes], width / 2, meaning.height / 2)
    return beside([Drawing(width, meaning.height, tuple(centred)), meaning], 1)
