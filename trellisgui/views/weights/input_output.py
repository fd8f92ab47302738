"""Build the view "Input and output weights", from the input–output weight enumerator.

A_{w,i} is the number of codewords of weight w whose input has i nonzero symbols. The table lists these counts. The
plot shows, for each w, the total input weight Σ i·A_{w,i}, which is what a union bound on bit errors adds up.

The builder is given the user's codes and settings as a `Document`, and returns a `Sheet`: a plot, a table and notes. A
shown code is one of the user's codes, or its dual, with its name and colour (see `views/common/shown_codes.py`). Its
`block` is the terminated code, and its `words` let a click on a weight select the codewords of that weight.
"""

import numpy as np

from trellisgui.analysis.input_weights import input_output_enumerator
from trellisgui.codes.block import BlockCode
from trellisgui.computing.arrays import Counts
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.graphics.charts.chart import Axis, Chart
from trellisgui.graphics.page import Page
from trellisgui.graphics.sheet import Note, Sheet
from trellisgui.graphics.table import Column, Table, differing
from trellisgui.graphics.text.rich import math_text, rich
from trellisgui.views.common.legend_names import plotted_codes
from trellisgui.views.common.options import ONE_SIDE
from trellisgui.views.common.shown_codes import notes_on_inputs
from trellisgui.views.common.weight_charts import plot_title, weights_series, with_stems

_FIRST_COUNT_COLUMN = 2  # it follows the columns of w and i


def input_output_counts(block: BlockCode, max_weight: int | None, work: Work) -> Counts:
    """Return A_{w,i} as an array [w, i], for w up to the maximum weight if there is one."""
    limit = block.length
    if max_weight is not None:
        limit = min(limit, max_weight)
    return cached(input_output_enumerator, block, limit, work=work)


def input_output_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """Tabulate A_{w,i} for each shown code, shade where it differs from the first code's, and plot the totals."""
    shown = plotted_codes(document, page, side=ONE_SIDE.of(document))
    columns = [Column(math_text("w"), "Output weight"), Column(math_text("i"), "Input weight")]
    nonzero_counts = []
    series = []
    for shown_code in shown:
        counts = input_output_counts(shown_code.block, document.max_weight, work)
        nonzero_counts.append({(w, i): counts[w, i] for w, i in np.argwhere(counts).tolist()})
        input_weights = np.arange(counts.shape[1]).astype(object)  # Python's integers, which cannot overflow
        series.append(weights_series(shown_code, (counts @ input_weights).tolist(), shown_code.words))
        columns.append(shown_code.column("A_{w,i}", link=shown_code.words))

    pairs = sorted(set().union(*nonzero_counts))
    rows = [(*pair, *(by_pair.get(pair, 0) for by_pair in nonzero_counts)) for pair in pairs]
    later_columns = range(_FIRST_COUNT_COLUMN + 1, len(columns))
    marked = differing(rows, [(column, _FIRST_COUNT_COLUMN) for column in later_columns])
    x_axis = Axis(rich("weight $w$"), whole=True)
    y_axis = Axis(rich("total input weight"), logarithmic=True)
    tail = "" if all(shown_code.code.is_block for shown_code in shown) else ", a recursive tail included"
    meaning = Note(rich(f"$A_{{w,i}}$ codewords have weight $w$ and $i$ nonzero inputs{tail}."))
    table = Table(tuple(columns), rows, marked)
    if len(series) == 1:
        series = [with_stems(series[0])]
    title = plot_title("Total input weight of the codewords of each weight", shown)
    return Sheet(Chart(x_axis, y_axis, tuple(series)), table, (meaning, *notes_on_inputs(shown)), title=title)
