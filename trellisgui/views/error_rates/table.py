"""Make the table that goes with the plot of error rates.

It has a row for every second abscissa of the plot, which are those that get simulated. Its columns are the simulated
rates, then every computed curve whether it is drawn or not, the ends of the 95 % intervals, and the reference curves.

An abscissa is an x of the plot: Eb/N₀ in decibels, or log₁₀ of the channel's probability of an error or erasure. The
document holds the user's codes, options and simulated points. A ShownCode is one of its codes, or that code's dual.
Rates are held as logarithms, which a PowerOfTen prints as the true value. A column's `owner` names its code.
"""

from collections.abc import Sequence
from dataclasses import replace

from trellisgui.document.document import Document
from trellisgui.graphics.charts.chart import Series
from trellisgui.graphics.table import Cell, Column, PowerOfTen, Table
from trellisgui.graphics.text.rich import Rich, plain
from trellisgui.views.common.shown_codes import ShownCode
from trellisgui.views.error_rates.bounds import Curve
from trellisgui.views.error_rates.channel_options import abscissas, is_gaussian
from trellisgui.views.error_rates.simulated_points import ABSCISSA_DIGITS, simulated_rates

_FilledColumn = tuple[Column, Sequence[Cell]]

_PLACE_IN_INTERVAL = {"95 % from": 0, "simulated": 1, "95 % to": 2}  # indices into (low, rate, high), by column title


def _simulated_columns(document: Document, shown: Sequence[ShownCode], titles: Sequence[str]) -> list[_FilledColumn]:
    """Return the columns with these titles for each code that has been simulated, with a cell for every abscissa.

    A cell is None, and so stays empty, where there is no simulated rate.
    """
    columns: list[_FilledColumn] = []
    for shown_code in shown:
        by_abscissa = simulated_rates(document, shown_code)
        if not by_abscissa:
            continue
        intervals = [by_abscissa.get(round(x, ABSCISSA_DIGITS)) for x in abscissas(document)]
        for title in titles:
            tip = "An estimate, and its 95 % interval"
            column = Column(shown_code.prefix + plain(title), tip, owner=shown_code.owner(plain(title)))
            place = _PLACE_IN_INTERVAL[title]
            columns.append((column, [PowerOfTen(interval[place]) if interval else None for interval in intervals]))
    return columns


def rates_table(
    document: Document, x_label: Rich, shown: Sequence[ShownCode], curves: Sequence[Curve], references: Sequence[Series]
) -> Table:
    """Tabulate the simulated rates of the shown codes, their curves, and the reference curves."""
    points: Sequence[Cell] = abscissas(document)
    if not is_gaussian(document):
        points = [PowerOfTen(x) for x in abscissas(document)]
    columns = [(Column(x_label), points), *_simulated_columns(document, shown, ["simulated"])]
    for curve in curves:
        column = Column(curve.title_after(curve.shown_code.name), owner=curve.shown_code.owner(curve.title))
        columns.append((column, [PowerOfTen(rate) for rate in curve.values.log10_rates]))
    columns += _simulated_columns(document, shown, ["95 % from", "95 % to"])
    columns += [(Column(series.name), series.exact) for series in references]
    rows = list(zip(*(cells for _, cells in columns), strict=True))
    return Table(tuple(column for column, _ in columns), rows[::2])


def without_useless_values(table: Table) -> Table:
    """Write "> 1" for each bound or estimate above 1, which says nothing about a probability."""

    def shown(cell: Cell) -> Cell:
        return "> 1" if isinstance(cell, PowerOfTen) and cell.exponent > 0 else cell

    return replace(table, rows=[tuple(map(shown, row)) for row in table.rows])
