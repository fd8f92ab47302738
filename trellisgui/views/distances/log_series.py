"""Build the view "Series of log λ", which sets that power series beside the free spectrum.

λ(x) is the largest eigenvalue of the weight adjacency matrix Λ(x), so log λ(x) is the limit of (log Tr Λᴺ)/N. Below
2·d_free its coefficient of x^d is N_d, the number of error events of weight d. From there on a word can hold two
events, so the two series can differ, and a coefficient of log λ can be a fraction or negative.

The builder is given the user's codes and settings as a `Document`, and returns a `Sheet`: a plot, a table and notes. A
shown code is one of the user's codes, or its dual, with its name and colour (see `views/common/shown_codes.py`).
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from trellisgui.analysis import perron
from trellisgui.analysis.spectrum import FreeSpectrum
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.graphics.charts.chart import Axis, Chart, Series, log10
from trellisgui.graphics.page import Page
from trellisgui.graphics.sheet import Note, Sheet, omission
from trellisgui.graphics.table import Cell, Column, Table, differing
from trellisgui.graphics.text.rich import math_text, plain, rich
from trellisgui.views.common.differences import differences
from trellisgui.views.common.legend_names import plotted_codes
from trellisgui.views.common.options import ONE_SIDE, TERMS
from trellisgui.views.common.shown_codes import ShownCode, spectrum_of
from trellisgui.views.common.weight_charts import (
    TWICE_FREE_DISTANCE_REMARK,
    plot_title,
    twice_free_distance_rule,
    weight_axis,
    weights_series,
)

_WEIGHTS_PAST_TWICE = 3  # at least this many weights are shown from the first code's 2·d_free on
_FIRST_LOG_COLUMN = 2  # it follows the columns of d and of the first code's N_d


def series_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """Plot and tabulate both series for each shown code. Only a single code gets a line at 2·d_free."""
    shown = plotted_codes(document, page, terminated=False, side=ONE_SIDE.of(document))
    distances = [spectrum_of(shown_code, 1, work).free_distance for shown_code in shown]
    twice_distance = 2 * distances[0]
    weights = range(min(distances), max(twice_distance + _WEIGHTS_PAST_TWICE, distances[0] + TERMS.of(document)))
    columns = [Column(math_text("d"))]
    cells: list[Sequence[Cell]] = [weights]
    series = []
    log_series = []
    for shown_code, distance in zip(shown, distances, strict=True):
        spectrum = spectrum_of(shown_code, max(1, weights.stop - distance), work)
        coefficients = cached(perron.log_root_series, shown_code.code, shown_code.dual, weights[-1], work=work)
        log_series.append(dict(enumerate(coefficients)))
        columns.append(shown_code.column("N_d", "Events of weight d", shown_code.events))
        cells.append([spectrum.events_at(d) for d in weights])
        tip = "The coefficient of x^d in log λ(x)"
        columns.append(Column(shown_code.prefix + math_text("log λ"), tip, shown_code.events))
        cells.append([coefficients[d] for d in weights])
        series += _marks(shown_code, spectrum, coefficients, weights)

    rows = list(zip(*cells, strict=True))
    # Each code has two columns. Its coefficients of log λ are shaded where they differ from the N_d to their left.
    marked = differing(rows, [(column, column - 1) for column in range(_FIRST_LOG_COLUMN, len(columns), 2)])
    unequal_weights = [weights[row] for row, column in marked if column == _FIRST_LOG_COLUMN]
    notes = [
        _agreement_note(shown[0], unequal_weights, twice_distance),
        *differences(shown, log_series, "series of $log λ$").notes,
    ]
    if any(by_weight[d] < 0 for by_weight in log_series for d in weights):
        notes.append(omission("Negative coefficients are not plotted."))
    x_axis = weight_axis("d", series)
    y_axis = Axis(rich("coefficient of $x^d$"), logarithmic=True)
    rules = () if shown[0].is_compared else (twice_free_distance_rule(distances[0]),)
    if rules and not page.is_screen:
        notes.append(TWICE_FREE_DISTANCE_REMARK)
    table = Table(tuple(columns), rows, marked, weights.index(twice_distance))  # with a line above the row of 2·d_free
    title = plot_title("Series of $log λ(x)$ and free distance spectrum", shown)
    return Sheet(Chart(x_axis, y_axis, tuple(series), rules), table, tuple(notes), title=title)


def _marks(
    shown_code: ShownCode, spectrum: FreeSpectrum, coefficients: Sequence[Fraction], weights: range
) -> list[Series]:
    """Return the spectrum as filled marks, and the positive coefficients of log λ as hollow ones."""
    events = weights_series(shown_code, spectrum.events, shown_code.events, spectrum.free_distance)
    positive = {d: coefficients[d] for d in weights if coefficients[d] > 0}
    heights = [log10(coefficient) for coefficient in positive.values()]
    log_marks = shown_code.marks(list(positive), heights, list(positive.values()), shown_code.events)
    prefix = shown_code.legend_name + plain(": ") if shown_code.is_compared else ()
    return [
        replace(events, name=prefix + rich("error events $N_d$"), hollow=False),
        replace(log_marks, key=f"{shown_code.key}/log", name=prefix + math_text("log λ(x)"), hollow=True),
    ]


def _agreement_note(shown_code: ShownCode, unequal_weights: Sequence[int], twice_distance: int) -> Note:
    """Say how far this code's two series agree."""
    extent = "at every weight shown"
    if unequal_weights:
        extent = f"below weight {min(unequal_weights)}"
    text = f"The series of $log λ(x)$ and the free spectrum agree {extent}; $2d_{{free}} = {twice_distance}$."
    return Note(shown_code.prefix + rich(text))
