"""Make the series, guide lines and titles that the plots of counts against weight have in common.

Counts can overflow a float, so the heights on such a plot are their logarithms to base 10. A side is a code or its
dual, and a `ShownCode` is one side of one of the user's codes. A `Rule` is a labelled guide line across a plot.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from trellisgui.document.document import Document
from trellisgui.graphics.charts.chart import Axis, Rule, Series
from trellisgui.graphics.link import Link
from trellisgui.graphics.page import Page
from trellisgui.graphics.sheet import Note, remark
from trellisgui.graphics.text.rich import Rich, math_text, rich
from trellisgui.views.common.options import AUTO_SIDE
from trellisgui.views.common.shown_codes import ShownCode

_MOST_STEMS = 140  # more would merge into a solid area

TWICE_FREE_DISTANCE_REMARK = remark(
    "Below twice the free distance, $2d_{free}$, a codeword holds at most one complete error event."
)


def weight_axis(symbol: str, series: Iterable[Series]) -> Axis:
    """Return the axis of these series' weights. If all are multiples of 4, say, then so are its numbers."""
    divisor = math.gcd(*(int(weight) for marks in series for weight in marks.x))
    return Axis(rich(f"weight ${symbol}$"), whole=True, stride=max(divisor, 1))


def is_dense(marks: Series) -> bool:
    """Tell whether the marks are so many that they merge into a curve, whose single counts cannot be read."""
    return len(marks.x) > _MOST_STEMS


def is_dual_optional(document: Document, page: Page) -> bool:
    """Tell whether a plot may leave out the duals: it is printed, and the user has not chosen its sides."""
    return not page.is_screen and AUTO_SIDE.of(document) == "auto"


def without_idle_duals(series: Mapping[ShownCode, Series]) -> tuple[dict[ShownCode, Series], list[Note]]:
    """Return the series without the duals that would add little to a printed plot, and any note on that.

    If several of the user's codes are compared, all duals are left out without a note. The dual of a single code is
    left out if it has the same counts as the code, which a note for the caption then says, or if the code's marks are
    so dense that only colour would tell the two apart.
    """
    codes = {shown_code: marks for shown_code, marks in series.items() if not shown_code.dual}
    if any(shown_code.is_compared for shown_code in series):
        return codes, []
    if len(series) == 2:
        code, dual = series.values()
        if (code.x, code.exact) == (dual.x, dual.exact):
            return codes, [remark("The dual has the same counts.")]
        if is_dense(code):
            return codes, []
    return dict(series), []


def plot_title(subject: str, plotted: Sequence[ShownCode], plural: str = "") -> Rich:
    """Return the first words of the caption for a plot of these sides. Several sides get the `plural`, if given."""
    if len(plotted) > 1 and plural:
        subject = plural
    sides = {shown_code.dual for shown_code in plotted}
    is_compared = plotted[0].is_compared
    if sides == {False}:
        return rich(subject)
    if sides == {True}:
        return rich(f"{subject} of the {'duals' if is_compared else 'dual'}")
    return rich(f"{subject} of the {'codes and their duals' if is_compared else 'code and its dual'}")


def with_stems(marks: Series) -> Series:
    """Return the series with a stem under each mark, unless the marks are too many for that."""
    return replace(marks, has_stems=not is_dense(marks))


def weights_series(shown_code: ShownCode, counts: Sequence[int], link: Link, first_weight: int = 0) -> Series:
    """Return a mark for each count that is not zero. `counts[0]` belongs to `first_weight`."""
    weights = [weight for weight, count in enumerate(counts, first_weight) if count]
    nonzero = [count for count in counts if count]
    return shown_code.marks(weights, [math.log10(count) for count in nonzero], nonzero, link)


def selected_weight_rules(document: Document, kind: str) -> list[Rule]:
    """Return a line at the selected weight, if the selection is of this kind: "weight" for codewords, or "event"."""
    if document.selection.kind != kind:
        return []
    weight = document.selection.weight
    symbol = "w" if kind == "weight" else "d"
    return [Rule("selection", weight, math_text(f"{symbol} = {weight}"), ink="accent")]


def twice_free_distance_rule(free_distance: int, is_beside_dual: bool = False) -> Rule:
    """Return a line at 2·d_free, below which no codeword can hold two complete error events.

    If the plot shows the dual too, the label says that the line is that of the code C.
    """
    owner = "(C)" if is_beside_dual else ""
    return Rule("twice-free-distance", 2 * free_distance, math_text(f"2d_{{free}}{owner} = {2 * free_distance}"))
