"""Read curves of measured error rates from a file, as a simulator, a script or a spreadsheet saved it.

`views/error_rates/measured_points.py` calls `read_rate_file`, so that users can draw their own results beside the
bounds. No format is prescribed. The tables in the text are found first. In each, the titles and the numbers show which
columns are abscissas (the channel's parameter), which are labels (saying to which curve a row belongs), and which are
error rates. A `Heading` holds the meaning of one title (see `rate_headings.py`).

Since much of this is inference, the curves come with `Remarks`: notes on what was left out as a matter of routine,
and doubts about whatever may have been misread.

The `RatePlot` is the plot for which curves are read. Its `channel` is "awgn", where the parameter is Eb/N₀ in dB, or a
channel whose parameter is a probability. Its `errors` are "bit" or "block".
"""

import re
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from trellisgui.errors import CodeError, excerpt
from trellisgui.notation.characters import decode
from trellisgui.notation.measurements.abscissa_columns import abscissa_for, find_abscissas
from trellisgui.notation.measurements.curve_rows import find_label_columns, rows_of_curves
from trellisgui.notation.measurements.rate_columns import find_rate_columns, headings_of
from trellisgui.notation.measurements.rate_headings import Errors, Heading, errors_named, read_heading
from trellisgui.notation.measurements.rate_units import CellReader, RatePlot, abscissa_reader, probability_reader
from trellisgui.notation.measurements.table_cells import is_missing
from trellisgui.notation.measurements.table_finding import find_tables
from trellisgui.notation.measurements.tables import Remarks, TextRow, TextTable

_LARGEST_FILE = 10**6  # bytes
_MOST_COLUMNS = 200
_BINARY_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x93NUMPY", b"MATLAB 5")  # .xlsx, .xls, .npy and .mat
_NEAREST_LINES = 3  # this many lines of text above a table are taken to speak of it
_LONGEST_CAPTION = 40  # characters of a line of text that go into a curve's title or a message
_MOST_DOUBTS_IN_REFUSAL = 2
_TOLERATED_RISE = 1.5  # chance may make a flat curve end higher than it began, by up to this factor

# This finds “rates in %” and “linear scale”, but neither “95 % confidence” nor “a linear code”.
_UNIT_IN_TEXT = re.compile(r"(?i)(?<!\d)(?<!\d )(?:%|per ?cent)|log10|\blinear(?: scale| units| ratio|\)|\]|,|$)")
# This finds the abscissas that are not Eb/N₀.
_OTHER_ABSCISSA_IN_TEXT = re.compile(r"(?i)\be_?s ?/?_?n_?[0o]|snr|crossover|erasure")

Points = tuple[tuple[float, float], ...]  # pairs of the channel's parameter and an error rate, in ascending order


class RateCurve(NamedTuple):
    """A RateCurve is one measured curve, in the units of the plot. Its rates lie above 0 and up to 1."""

    title: str
    errors: Errors
    points: Points


class _ReadableColumn(NamedTuple):
    """This pairs a column's index with the function that converts its cells to the units of the plot."""

    column: int
    read: CellReader


def read_rate_file(path: Path, plot: RatePlot) -> tuple[list[RateCurve], Remarks]:
    """Read every curve in a file of plain text. Refuse a file that is binary, too large or unreadable."""
    try:
        with path.open("rb") as file:
            data = file.read(_LARGEST_FILE + 1)
    except OSError as error:
        raise CodeError(f"{path.name} cannot be read: {error.strerror}.") from None
    if len(data) > _LARGEST_FILE or data.startswith(_BINARY_SIGNATURES):
        raise CodeError(f"{path.name} is no small table in plain text. Save the points as CSV, of up to 1 MB.")
    return read_rate_table(decode(data), plot, path.stem)


def read_rate_table(text: str, plot: RatePlot, file_name: str = "") -> tuple[list[RateCurve], Remarks]:
    """Read every curve in a text, in the units of the plot. The file's name may say which errors are counted.

    A table that cannot be read is skipped with a doubt. If no curve remains, the whole text is refused.

    >>> read_rate_table("dB;BER\\n1,5;2E-3", RatePlot("awgn", "block", lambda: (1, 2)))[0]
    [RateCurve(title='BER', errors='bit', points=((1.5, 0.002),))]
    """
    remarks = Remarks()
    tables = find_tables(text, remarks)
    if not tables:
        raise CodeError("No row of numbers was found. Put Eb/N₀ or the probability first, and error rates beside it.")
    curves = []
    refusals = []
    for table in tables:
        first_row = excerpt(" ".join(table.rows[0].cells))
        if not table.titles and len(table.rows) == 1 and len(tables) > 1:
            remarks.doubts.append(f"The line {first_row} stands outside the table, and is skipped.")
            continue
        try:
            table_curves = _curves_of_table(table, plot, file_name, remarks)
        except CodeError as error:
            refusals.append(error)
            remarks.doubts.append(f"The table that begins {first_row} is skipped. {error}")
            continue
        caption = table.rows[0].caption[:_LONGEST_CAPTION] if len(tables) > 1 else ""
        curves += [curve._replace(title=f"{caption} {curve.title}".strip()) for curve in table_curves]
    if curves:
        return _with_distinct_titles(curves), remarks.without_repeats()
    if refusals:
        raise refusals[-1]
    reasons = remarks.doubts[:_MOST_DOUBTS_IN_REFUSAL]
    raise CodeError(" ".join(["No column holds error rates, which lie above 0 and up to 1.", *reasons]))


def _curves_of_table(table: TextTable, plot: RatePlot, file_name: str, remarks: Remarks) -> list[RateCurve]:
    """Return a curve for each column of error rates and each group of rows that has points in it."""
    if table.width > _MOST_COLUMNS:
        raise CodeError(
            f"The table has {table.width:,} columns. Give up to {_MOST_COLUMNS}, with a row for each point."
        )
    headings = headings_of(table)
    abscissas = find_abscissas(table, headings, plot.channel, remarks)
    abscissa_readers = {column: abscissa_reader(table, column, headings[column], plot, remarks) for column in abscissas}
    label_columns = find_label_columns(table, headings, abscissas[0])
    rate_readers = find_rate_columns(table, headings, [*abscissas, *label_columns], remarks)
    rate_columns = list(rate_readers)
    _check_errors_are_named(table, headings, rate_columns, remarks)
    _check_lines_above(table, headings, plot, remarks)
    curves = []
    for column in rate_columns:
        abscissa = abscissa_for(table, column, abscissas, rate_columns, remarks)
        x = _ReadableColumn(abscissa, abscissa_readers[abscissa])
        y = _ReadableColumn(column, rate_readers[column])
        groups = rows_of_curves(table, label_columns, abscissa)
        for curve in _curves_of_column(table, groups, x, y, headings[column].errors, plot, file_name, remarks):
            if len(rate_columns) > 1 or not curve.title:
                curve = curve._replace(title=f"{curve.title} {table.title(column)}")
            curves.append(curve._replace(title=curve.title.strip()))
    return curves


def _curves_of_column(
    table: TextTable,
    groups: list[tuple[str, list[TextRow]]],
    x: _ReadableColumn,
    y: _ReadableColumn,
    column_errors: Errors | None,
    plot: RatePlot,
    file_name: str,
    remarks: Remarks,
) -> list[RateCurve]:
    """Return the curves of the rates `y` against the abscissa `x`, each titled by its label.

    `groups` holds the label and the rows of each curve. `column_errors` are those that the title of `y` names, if any.
    """
    name = table.name(y.column)
    most_rows = max(len(rows) for _, rows in groups)
    curves = []
    for label, rows in groups:
        if len(rows) == 1 and most_rows > 1:
            remarks.doubts.append(f"Only one row is named {excerpt(label)}. It is drawn as a curve of its own.")
        errors = column_errors
        rates = y
        # In a table such as “EbN0, metric, value”, a label like “FER (%)” does the work of the column's title.
        label_heading = read_heading(label)
        if not errors and label_heading.role == "rate":
            errors = label_heading.errors
            if label_heading.factor != 1:
                rates = y._replace(read=probability_reader(table, y.column, label_heading, remarks))
        points, zeros = _read_points(rows, x, rates, name, remarks)
        if points:
            _check_shape(points, zeros, name, bool(table.titles), plot, remarks)
            if not errors:
                context = [rows[0].caption, *reversed(table.lines_above[-_NEAREST_LINES:]), file_name]
                errors = _errors_from_context(name, context, plot, remarks)
            curves.append(RateCurve(label, errors, points))
        elif zeros:
            remarks.doubts.append(f"Column {name} has only zeros, which cannot be plotted.")
    return curves


def _read_points(
    rows: list[TextRow], x: _ReadableColumn, y: _ReadableColumn, column_name: str, remarks: Remarks
) -> tuple[Points, list[float]]:
    """Return the points that can be plotted, and the values of the channel's parameter at which the rate is zero."""
    points = []
    zeros = []
    unreadable = []
    empty_cells = 0
    for row in rows:
        parameter = x.read(row.cell(x.column))
        rate = y.read(row.cell(y.column))
        if is_missing(row.cell(y.column)):
            if parameter is not None:
                empty_cells += 1
        elif parameter is None or rate is None or not 0 <= rate <= 1:
            unreadable.append(f"{row.cell(x.column)}, {row.cell(y.column)}")
        elif rate == 0:
            zeros.append(parameter)
        else:
            points.append((parameter, rate))
    if unreadable:
        remarks.doubts.append(
            f"Column {column_name} has cells that give no point, such as {excerpt(unreadable[0])}: "
            f"{len(unreadable)} left out."
        )
    if empty_cells:
        remarks.notes.append(f"Column {column_name} has empty cells: {empty_cells} left out.")
    return tuple(sorted(points)), zeros


def _check_shape(
    points: Points, zeros: list[float], column_name: str, has_titles: bool, plot: RatePlot, remarks: Remarks
) -> None:
    """Add a doubt if a curve's shape suggests that it was misread, and tell the user of any zeros.

    A shape is doubtful if it has two rates at one point, or if the rate at the best channel exceeds _TOLERATED_RISE
    times that at the worst. The points between are not compared. Zeros get only a note if the table has titles and they
    lie at better channels than every point, since then the simulation simply saw no error.
    """
    if plot.channel == "awgn":
        _, rate_at_worst = points[0]
        best_parameter, rate_at_best = points[-1]
        are_zeros_last = all(parameter > best_parameter for parameter in zeros)
    else:
        _, rate_at_worst = points[-1]
        best_parameter, rate_at_best = points[0]
        are_zeros_last = all(parameter < best_parameter for parameter in zeros)
    if len({parameter for parameter, _ in points}) < len(points):
        remarks.doubts.append(f"Column {column_name} has several rates at one place. They are drawn as one curve.")
    elif rate_at_best > _TOLERATED_RISE * rate_at_worst:
        remarks.doubts.append(f"Column {column_name} rises as the channel improves. Check what the columns hold.")
    if zeros:
        sentence = f"Column {column_name} has zeros, which a logarithmic axis cannot show: {len(zeros)} left out."
        if has_titles and are_zeros_last:
            remarks.notes.append(sentence)
        else:
            remarks.doubts.append(sentence)


def _errors_from_context(column_name: str, context: list[str], plot: RatePlot, remarks: Remarks) -> Errors:
    """Return the kind of error for a column whose title names none.

    The first text in `context` that mentions an error rate decides. If it mentions both kinds, or no text mentions any,
    the errors are those of the plot. A doubt is added if the deciding text mentions the kind that the plot does not
    show.
    """
    for text in context:
        mentioned = errors_named(text)
        if mentioned == {plot.errors}:
            break
        if mentioned:
            errors = mentioned.pop() if len(mentioned) == 1 else plot.errors
            remarks.doubts.append(f"Column {column_name} is taken as {errors} errors, going by {excerpt(text)}.")
            return errors
    return plot.errors


def _check_errors_are_named(
    table: TextTable, headings: list[Heading], rate_columns: list[int], remarks: Remarks
) -> None:
    """Add a doubt about columns of rates that may count other errors than the plot shows.

    If some column names its kind of error, those that name none are doubtful. If none does and there are several, the
    untitled ones are.
    """
    unnamed = [column for column in rate_columns if not headings[column].errors]
    if len(unnamed) < len(rate_columns):
        doubtful = unnamed
    else:
        doubtful = [column for column in unnamed if len(rate_columns) > 1 and not table.title(column)]
    if doubtful:
        names = ", ".join(map(table.name, doubtful))
        remarks.doubts.append(f"No heading says BER or FER, so these columns are taken as the errors shown: {names}.")


def _check_lines_above(table: TextTable, headings: list[Heading], plot: RatePlot, remarks: Remarks) -> None:
    """Add a doubt if a sentence above the table gives a unit or an abscissa that the titles leave out."""
    has_unit_in_titles = any(heading.factor != 1 or heading.logarithm or heading.is_linear for heading in headings)
    has_unit_in_cells = any(cell.endswith("%") for row in table.rows for cell in row.cells)
    has_named_ratio = any(heading.role in ("ebn0", "esn0", "snr") for heading in headings)
    patterns = []
    if not has_unit_in_titles and not has_unit_in_cells:
        patterns.append(_UNIT_IN_TEXT)
    if plot.channel == "awgn" and not has_named_ratio:
        patterns.append(_OTHER_ABSCISSA_IN_TEXT)
    for line in table.lines_above[-_NEAREST_LINES:]:
        if any(pattern.search(line) for pattern in patterns):
            quoted = excerpt(line, _LONGEST_CAPTION)
            remarks.doubts.append(f"The line {quoted} cannot be matched to the columns, and is not applied.")


def _with_distinct_titles(curves: list[RateCurve]) -> list[RateCurve]:
    """Number the curves that have no title, and those that share both title and kind of error with another."""
    totals = Counter((curve.title, curve.errors) for curve in curves)
    seen: Counter[tuple[str, Errors]] = Counter()
    titled_curves = []
    for number, curve in enumerate(curves, 1):
        key = (curve.title, curve.errors)
        seen[key] += 1
        if not curve.title:
            curve = curve._replace(title=str(number))
        elif totals[key] > 1:
            curve = curve._replace(title=f"{curve.title} ({seen[key]})")
        titled_curves.append(curve)
    return titled_curves
