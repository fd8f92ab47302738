"""This module chooses the values at which an axis is numbered, and those at which a full grid has finer lines.

`layout.py` calls it with the room that each axis has. On a logarithmic axis a value is a base-10 logarithm, so a decade
is one unit long. A full grid is one for reading values off, as in a plot of error rates: it has more numbers, and on a
logarithmic axis finer lines at 2 to 9 times each power of ten. An axis's `length` is a multiple of the font size.
"""

import math
from typing import NamedTuple

from trellisgui.graphics.charts.chart import Axis, tick_markup, ticks
from trellisgui.graphics.text.rich import Rich, math_text

_MOST_STEPS = 12  # between the numbers of an ordinary axis
_FEWEST_DECADES = 1.5  # a shorter logarithmic axis with a full grid is numbered at 2 and 5 as well
# These lengths are multiples of the font size. A pitch is the least room for each number along an axis.
_X_PITCH = 4.5
_Y_PITCH = 2.9
_WHOLE_PITCH = 1.5  # where every whole number is written; along the x axis, for numbers of one digit
_DIGIT_WIDTH = 0.45
_FULL_GRID_X_PITCH = 2.0
_FULL_GRID_POWER_PITCH = 3.0  # for powers of ten along the x axis
_FULL_GRID_Y_PITCH = 1.15
_LEAST_DIVIDED_DECADE = 1.3  # in a shorter decade, the lines at 2 to 9 would run together
_LEAST_RULED_DECADE = 0.3  # with shorter decades there are no finer lines at all


class Tick(NamedTuple):
    """A Tick is a labelled value on an axis."""

    value: float
    label: Rich


def _multiples_of_powers(digits: range | tuple[int, ...], low: float, high: float) -> list[float]:
    """Return the logarithms, between low and high, of these digits times the powers of ten."""
    powers = range(math.floor(low), math.floor(high) + 1)
    values = (power + math.log10(digit) for power in powers for digit in digits)
    return [value for value in values if low <= value <= high]


def _power_markup(value: float) -> str:
    """Return the label of a tick of a full logarithmic grid, such as 10^{0} or 2×10^{-5}."""
    power = math.floor(value)
    if value == power:
        return f"10^{{{power}}}"
    return f"{10 ** (value - power):.0f}×10^{{{power}}}"


def _most_steps(axis: Axis, vertical: bool, length: float) -> int:
    """Return how many steps between numbers an axis has room for. Its length is a multiple of the font size."""
    if not axis.has_full_grid:
        return min(int(length / (_Y_PITCH if vertical else _X_PITCH)) + 1, _MOST_STEPS)
    if vertical:
        return int(length / _FULL_GRID_Y_PITCH)
    if axis.logarithmic:
        return int(length / _FULL_GRID_POWER_PITCH)
    return min(int(length / _FULL_GRID_X_PITCH), _MOST_STEPS)


def _every_multiple(axis: Axis, limits: tuple[float, float], vertical: bool, length: float) -> list[float]:
    """Return all the multiples of a whole axis's stride, or nothing if they are too many or too few to number it."""
    if not axis.whole or axis.logarithmic:
        return []
    low, high = limits
    steps = (high - low) / axis.stride
    pitch = _WHOLE_PITCH
    if not vertical:
        pitch += _DIGIT_WIDTH * (len(f"{high:.0f}") - 1)
    if not 2 <= steps <= min(length / pitch, _MOST_STEPS):
        return []
    return [i * axis.stride for i in range(math.ceil(low / axis.stride), math.floor(high / axis.stride) + 1)]


def labelled_ticks(axis: Axis, limits: tuple[float, float], vertical: bool, length: float) -> list[Tick]:
    """Return the numbered ticks of an axis that runs between these limits, spaced to suit its length."""
    low, high = limits
    values = _every_multiple(axis, limits, vertical, length)
    if not values:
        values = ticks(axis, low, high, max(2, _most_steps(axis, vertical, length)))
    if not (axis.logarithmic and axis.has_full_grid):
        return [Tick(value, math_text(tick_markup(axis, value))) for value in values]
    if high - low < _FEWEST_DECADES:
        values = _multiples_of_powers((1, 2, 5), low, high)
    return [Tick(value, math_text(_power_markup(value))) for value in values]


def minor_ticks(axis: Axis, limits: tuple[float, float], labelled: list[Tick], length: float) -> list[float]:
    """Return the values between the labelled ticks at which a full logarithmic grid has a finer line.

    These are 1 to 9 times each power of ten, or only the powers if the decades are short, or none if very short.
    """
    low, high = limits
    decade = length / (high - low)
    if not (axis.logarithmic and axis.has_full_grid) or decade < _LEAST_RULED_DECADE:
        return []
    digits = range(1, 10) if decade >= _LEAST_DIVIDED_DECADE else (1,)
    taken = {tick.value for tick in labelled}
    return [value for value in _multiples_of_powers(digits, low, high) if value not in taken]
