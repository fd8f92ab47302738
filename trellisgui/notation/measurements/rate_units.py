"""Convert the cells of a table to the units of the plot: Eb/N₀ in dB or a probability, and an error rate.

`rate_tables.py` and `rate_columns.py` ask for a reader for each column that they use. A reader is a function from a
cell's text to its value, or to None if the cell gives none. It follows the column's `Heading`, which holds the unit
that the title names (see `rate_headings.py`): a `factor` such as 0.01 for per cent, a `logarithm` such as "log10", and
a `guess`, which says in words what had to be assumed. The abscissa is the column of the channel's parameter.

Es/N₀ is converted on the assumption of BPSK, with one code bit in each channel symbol. A block of N symbols then
carries K information bits, so Eb = Es N/K, and in decibels Eb/N₀ = Es/N₀ + 10 log₁₀(N/K).

The `remarks` collect routine notes for the user, and doubts, which are shown as warnings.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

from trellisgui.errors import CodeError
from trellisgui.notation.measurements.rate_headings import IN_DECIBELS, PROBABILITIES, Errors, Heading
from trellisgui.notation.measurements.table_cells import read_number
from trellisgui.notation.measurements.tables import Remarks, TextTable

CellReader = Callable[[str], float | None]

_AXIS_NAMES = {"awgn": "Eb/N₀ in dB", "symmetric": "the crossover probability", "erasure": "the erasure probability"}
# On each logarithmic scale, a cell x stands for 10^(x d), where d is given here.
_DECADES_PER_UNIT = {"log10": 1, "log": 1, "-log10": -1, "ln": math.log10(math.e), "dB": 0.1}
_LARGEST_EXPONENT = 10  # prevents overflow; such a value is rejected later as no probability
_LARGEST_DECIBELS = 100  # a column that goes beyond ±100 dB holds something else

# These serve to notice plain ratios in a column that is read as dB. People usually choose decibels in steps of 1/4, and
# a number that they type is likely to be a multiple of 1/20. Computed ratios are seldom such multiples.
_ROUND_STEPS_PER_DB = 4
_ROUND_TOLERANCE_DB = 0.02
_TYPED_STEPS_PER_UNIT = 20
_TYPED_TOLERANCE = 1e-6


class RatePlot(NamedTuple):
    """This describes the plot of error rates for which a table is read."""

    channel: str  # "awgn", "symmetric" or "erasure"
    errors: Errors  # assumed where the file does not say which errors it counts
    size: Callable[[], tuple[int, int]]  # gives the block's dimension K and length N, and is called only for Es/N₀


def probability_reader(table: TextTable, column: int, heading: Heading, remarks: Remarks) -> CellReader:
    """Return the reader of a column of error rates or channel probabilities.

    The “log” in a title such as “BER log-MAP” is no unit. So the cells are taken as logarithms only if some have the
    sign that the logarithm of a probability would have.
    """
    decades = _DECADES_PER_UNIT.get(heading.logarithm, 0)
    is_logarithm = any(value * decades < 0 for value in table.numbers(column))
    name = table.name(column)
    if heading.guess:
        remarks.doubts.append(f"Column {name} {heading.guess}.")
    if is_logarithm and heading.logarithm == "log":
        remarks.doubts.append(f"Column {name} is taken as logarithms to the base 10.")
    if not is_logarithm and heading.logarithm.endswith("log10"):
        remarks.doubts.append(f"Column {name} has the wrong sign for logarithms, and is taken as it is.")

    def read(cell: str) -> float | None:
        """Return the probability in a cell. A per cent sign in the cell itself overrides the title's unit."""
        value = read_number(cell)
        if value is None or cell.endswith("%"):
            return value
        if is_logarithm:
            return float(10 ** min(value * decades, _LARGEST_EXPONENT))
        if heading.factor == 1:
            return value
        return float(f"{value * heading.factor:.14g}")  # drops the product's rounding error

    return read


def abscissa_reader(table: TextTable, column: int, heading: Heading, plot: RatePlot, remarks: Remarks) -> CellReader:
    """Return the reader of an abscissa, or refuse the column if it does not suit the plot's channel."""
    _check_channel(table.name(column), heading.role, plot.channel)
    if plot.channel == "awgn":
        return _ebn0_reader(table, column, heading, plot, remarks)
    read = probability_reader(table, column, heading, remarks)
    if any(value is not None and not 0 <= value <= 1 for value in map(read, table.cells(column))):
        raise CodeError(f"Column {table.name(column)} must hold probabilities, as the plot does.")

    def read_positive(cell: str) -> float | None:
        """Return the probability in a cell, or None for 0, which a logarithmic axis cannot show."""
        probability = read(cell)
        if probability == 0:
            return None
        return probability

    return read_positive


def _check_channel(column_name: str, role: str, channel: str) -> None:
    """Refuse an abscissa that belongs to another channel than the plot's, and say which channel to choose."""
    if role in IN_DECIBELS and channel != "awgn":
        contents = "a signal-to-noise ratio"
        right_channel = "Gaussian"
    elif role == "crossover" and channel != "symmetric":
        contents = "crossover probabilities"
        right_channel = "symmetric"
    elif role == "erasure" and channel != "erasure":
        contents = "erasure probabilities"
        right_channel = "erasure"
    elif role in PROBABILITIES and channel == "awgn":
        contents = "crossover or erasure probabilities"
        right_channel = "symmetric or erasure"
    else:
        return
    raise CodeError(
        f"Column {column_name} holds {contents}, but the plot shows {_AXIS_NAMES[channel]}. "
        f"Choose the {right_channel} channel."
    )


def _ebn0_reader(table: TextTable, column: int, heading: Heading, plot: RatePlot, remarks: Remarks) -> CellReader:
    """Return a reader that gives Eb/N₀ in dB, and add to the remarks what it converts or assumes."""
    name = table.name(column)
    shift_db = 0.0
    if heading.role == "esn0":
        dimension, length = plot.size()
        shift_db = 10 * math.log10(length / dimension)
        remarks.doubts.append(
            f"Column {name} holds Es/N₀. It is converted to Eb/N₀ by adding {shift_db:.2f} dB, for BPSK at the true "
            f"rate {dimension}/{length}."
        )
    if heading.role == "snr":
        remarks.doubts.append(f"Column {name} is taken as Eb/N₀, unchanged. If this SNR is Es/N₀, head it Es/N0.")
    if heading.is_linear:
        remarks.notes.append(f"Column {name} is converted from a linear ratio to dB.")
    elif _look_like_linear_ratios(table.numbers(column)):
        remarks.doubts.append(f"Column {name} is taken as dB, but looks linear. If it is, add (linear) to its heading.")

    def read(cell: str) -> float | None:
        """Return Eb/N₀ in dB for a cell, or refuse a number that cannot be a signal-to-noise ratio."""
        value = read_number(cell)
        if value is None:
            return None
        if heading.is_linear:
            value = 10 * math.log10(value) if value > 0 else -math.inf
        if abs(value) > _LARGEST_DECIBELS or cell.endswith("%"):
            raise CodeError(f"Column {name} must hold Eb/N₀, as the plot does, and cannot hold {cell}.")
        return value + shift_db

    return read


def _look_like_linear_ratios(values: list[float]) -> bool:
    """Tell whether three or more values are round only once converted to dB, as 1.2589, 1.7783 and 2.5119 are."""
    if len(set(values)) < 3 or min(values) <= 0:
        return False
    decibels = [10 * math.log10(value) for value in values]
    are_round_in_decibels = all(_rounding_error(level, _ROUND_STEPS_PER_DB) < _ROUND_TOLERANCE_DB for level in decibels)
    return are_round_in_decibels and any(
        _rounding_error(value, _TYPED_STEPS_PER_UNIT) > _TYPED_TOLERANCE for value in values
    )


def _rounding_error(value: float, steps_per_unit: int) -> float:
    """Return the distance from a value to the nearest multiple of 1/steps_per_unit."""
    return abs(value - round(steps_per_unit * value) / steps_per_unit)
