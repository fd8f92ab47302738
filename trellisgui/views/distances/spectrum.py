"""Build the view "Free spectrum": the error events of a convolutional code and of its dual, counted by weight.

An error event is a path that leaves the zero state, up to its first return. N_d events have the weight d, and B_d is
the total weight of their inputs. The least d with an event is the free distance. The table has both counts, and
the plot has one of them.

The builder is given the user's codes and settings as a `Document`, and returns a `Sheet`: a plot, a table and notes. A
shown code is one of the user's codes, or its dual, with its name and colour (see `views/common/shown_codes.py`). A code
and its dual are its two sides. Codes are said to be compared when several are shown.
"""

from collections.abc import Sequence

from trellisgui.analysis.spectrum import FreeSpectrum
from trellisgui.codes.minimal import reduction
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.graphics.charts.chart import Axis, Chart, Series
from trellisgui.graphics.page import Page
from trellisgui.graphics.sheet import Note, Sheet, remark
from trellisgui.graphics.table import Cell, Column, Table
from trellisgui.graphics.text.rich import joined, math_text, plain, rich
from trellisgui.views.common.differences import differences
from trellisgui.views.common.legend_names import plotted_codes
from trellisgui.views.common.options import TERMS, Option
from trellisgui.views.common.shown_codes import ShownCode, spectrum_of
from trellisgui.views.common.weight_charts import (
    is_dual_optional,
    plot_title,
    selected_weight_rules,
    twice_free_distance_rule,
    weight_axis,
    weights_series,
    with_stems,
    without_idle_duals,
)

SPECTRUM_MEASURE = Option(
    "spectrum_measure",
    "Plot",
    "The quantity to plot",
    {"events": "Events", "input-weights": "Input weights"},
    "events",
    own_flag="--measure",
    is_prominent=True,
)

Spectra = dict[ShownCode, FreeSpectrum]

_MOST_NAMED = 4  # with more codes and duals than this, the note gives only the current code's free distance


def spectrum_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """Plot and tabulate the first terms of each shown code's spectrum."""
    terms = TERMS.of(document)
    shown = plotted_codes(document, page, terminated=False)
    spectra = {shown_code: spectrum_of(shown_code, terms, work) for shown_code in shown}
    weights = sorted({each.free_distance + i for each in spectra.values() for i in range(len(each.events))})
    table, comparison = _table(spectra, weights)

    plots_inputs = SPECTRUM_MEASURE.of(document) == "input-weights"
    series, remarks = _series(spectra, plots_inputs, is_dual_optional(document, page))
    rules = []
    first = spectra[shown[0]]
    if table.boundary is not None and page.is_screen:  # it echoes the table's line at 2·d_free, which print lacks
        rules.append(twice_free_distance_rule(first.free_distance, is_beside_dual=len(series) > 1))
    rules += [rule for rule in selected_weight_rules(document, "event") if weights[0] <= rule.position <= weights[-1]]
    if plots_inputs:
        y_label = "total input weight $B_d$"
        title = plot_title("Total input weight $B_d$ of the error events of weight $d$", list(series))
    else:
        y_label = "error events $N_d$"
        title = plot_title("Free distance spectrum", list(series), "Free distance spectra")
    x_axis = weight_axis("d", series.values())
    chart = Chart(x_axis, Axis(rich(y_label), logarithmic=True), tuple(series.values()), tuple(rules))
    distances = {spectra[shown_code].free_distance for shown_code in series}
    if len(distances) > 1:
        remarks.append(remark(f"Each spectrum is drawn up to its own $d_{{free}} + {terms - 1}$."))
    elif not page.is_screen:
        remarks.append(remark(f"The counts are drawn up to weight {distances.pop() + terms - 1}."))
    remarks += _section_remarks(list(series), plots_inputs)
    return Sheet(
        chart, table, (_distances_note(spectra), *comparison, *_encoder_warnings(shown), *remarks), title=title
    )


def _section_remarks(plotted: Sequence[ShownCode], plots_inputs: bool) -> list[Note]:
    """Say what the counts are summed over if a section has several inputs, as some authors divide by their number."""
    if any(shown_code.code.puncture for shown_code in plotted):
        if plotted[0].is_compared or plotted[0].dual:
            return [remark("The counts of a punctured code are summed over one puncturing period.")]
        code = plotted[0].code
        unit = "bit" if code.q == 2 else "symbol"
        plural = "s" if code.k > 1 else ""
        return [remark(f"The counts are summed over one puncturing period of {code.k} input {unit}{plural}.")]
    if plots_inputs and any(shown_code.inputs_per_section > 1 for shown_code in plotted):
        return [remark("$B_d$ is not divided by the number of inputs.")]
    return []


def _series(spectra: Spectra, plots_inputs: bool, may_omit_duals: bool) -> tuple[dict[ShownCode, Series], list[Note]]:
    """Return the marks of N_d, or of B_d if `plots_inputs`, for each side that is drawn, and any remark on the dual.

    With `may_omit_duals`, a dual is drawn only in a plot of N_d for a single code, and only if its counts differ
    and its weights overlap the code's.
    """
    series = {}
    for shown_code, spectrum in spectra.items():
        if shown_code.dual and plots_inputs and may_omit_duals:
            continue  # B_d belongs to an encoder, and the user has entered none for the dual
        counts = spectrum.input_weights if plots_inputs else spectrum.events
        series[shown_code] = weights_series(shown_code, counts, shown_code.events, spectrum.free_distance)
    remarks: list[Note] = []
    if may_omit_duals:
        series, remarks = without_idle_duals(series)
        if len(series) == 2 and _lie_apart(*series.values()):
            series = {shown_code: marks for shown_code, marks in series.items() if not shown_code.dual}
    first = next(iter(series))
    if not first.is_compared:
        series[first] = with_stems(series[first])
    return series, remarks


def _lie_apart(one: Series, other: Series) -> bool:
    """Tell whether all the weights of one series are below all those of the other."""
    return max(one.x) < min(other.x) or max(other.x) < min(one.x)


def _table(spectra: Spectra, weights: Sequence[int]) -> tuple[Table, tuple[Note, ...]]:
    """Return a table with the columns N_d and B_d for each code, and notes on where compared codes differ.

    The table of a single code has a dividing line, its `boundary`, above the first row with d ≥ 2·d_free.
    """
    columns = [Column(math_text("d"), "The weight of an event")]
    cells: list[list[Cell]] = [list(weights)]
    all_events = []
    for shown_code, spectrum in spectra.items():
        # Both counts are 0 below the free distance, and unknown past the last term.
        events: dict[int, Cell] = {d: count for d in weights if (count := spectrum.events_at(d)) is not None}
        input_weights = dict(enumerate(spectrum.input_weights, spectrum.free_distance))
        all_events.append(events)
        tip = "Events: paths that leave the zero state, up to their first return"
        columns.append(shown_code.column("N_d", tip, shown_code.events))
        cells.append([events.get(d) for d in weights])
        tip = "The nonzero inputs of these events, added up and not divided by k"
        columns.append(shown_code.column("B_d", tip, shown_code.events))
        cells.append([input_weights.get(d, events.get(d)) for d in weights])
    shown = list(spectra)
    differing, notes = differences(shown, all_events, "numbers of events")
    # After the column of d, each code has two columns. Only the first, that of N_d, is shaded.
    marked = frozenset((weights.index(d), 1 + 2 * position) for d, position in differing)
    boundary = None
    if not shown[0].is_compared:
        boundary = next((row for row, d in enumerate(weights) if d >= 2 * spectra[shown[0]].free_distance), None)
    return Table(tuple(columns), list(zip(*cells, strict=True)), marked, boundary), notes


def _distances_note(spectra: Spectra) -> Note:
    """State the free distances."""
    distances = []
    for shown_code, spectrum in spectra.items():
        if len(spectra) <= _MOST_NAMED or shown_code.is_current:
            distances.append(plain(f"{spectrum.free_distance} for ") + shown_code.name)
    return Note(plain("Free distance ") + joined(distances, plain(", ")) + plain("."))


def _encoder_warnings(shown: Sequence[ShownCode]) -> list[Note]:
    """Warn where B_d, which is counted for a minimal encoder, need not be that of the encoder that the user entered."""
    notes = []
    for shown_code in shown:
        if not shown_code.dual and not reduction(shown_code.code).keeps_inputs:
            text = plain("Input weights are those of the minimal encoder, not of the one entered.")
            notes.append(Note(shown_code.prefix + text, "warning"))
    return notes
