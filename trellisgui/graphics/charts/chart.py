"""This module describes a plot as plain data: two axes, some series of points, and labelled lines called rules.

A view, which is one of the program's displays of a code, builds a Chart. `layout.py` places it on a page, and the
screen and the file formats draw it. The frame is the box around the data. The crosshair follows the pointer on the
screen and shows the values there. `Rich` is text that may hold formulas, and an `Ink` is the name of a colour.
The author is the user who edits the figure, and an Edit records a change to one named part of it.

On a logarithmic axis every coordinate is stored as its base-10 logarithm, because exact counts can be too large for a
float.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from trellisgui.graphics.edits.edit import Edit
from trellisgui.graphics.link import Link
from trellisgui.graphics.palette import Ink, Marker
from trellisgui.graphics.shapes.geometry import clipped
from trellisgui.graphics.table import Cell, brief_rich
from trellisgui.graphics.text.rich import Rich, plain

STEM_TINT = 0.3  # the share of a series' colour that its stems have
STEM_WIDTH = 0.5  # points, like the two widths below
CURVE_WIDTH = 0.9
RULE_WIDTH = 0.6

_FILLED_MARK = 2.6  # the diameter in points
_HOLLOW_MARK = 4.6  # large enough to show around a filled mark
_X_MARGIN = 0.025  # the room beyond the data, as a share of their range
_Y_MARGIN = 0.06
_DIGITS_IN_READING = 24  # a longer count is shortened at the crosshair


@dataclass(frozen=True)
class Axis:
    """An Axis has a title and a scale. An end of its range that is None is chosen to suit the data."""

    label: Rich
    logarithmic: bool = False  # coordinates, and the two ends below, are then base-10 logarithms
    whole: bool = False  # ticks fall on integers
    low: float | None = None
    high: float | None = None
    has_full_grid: bool = False  # for reading values off: more numbers, and on a logarithmic axis lines at 2 to 9
    stride: int = 1  # on a whole axis, the data lie at multiples of this, which are all numbered if there is room


class Naming(NamedTuple):
    """A Naming says how a line is presented if the curves of its chart have room for their names.

    The names then tell the curves apart, so the dashes are free to say something else. Without room, a legend lists
    the series under its own name and in its own style.
    """

    on_curve: Rich = ()  # a short name, such as K = 7
    in_legend: Rich = ()  # what its dashes mean; series with the same words here share one entry
    dash: int = 0  # this and `size` then replace those of the series
    size: float = 1.0
    is_reference: bool = False  # a curve for comparison, which keeps its name even if the others need a legend


@dataclass(frozen=True)
class Series:
    """A Series is a list of points with the style in which they are drawn: as a line, as marks, or as both."""

    key: str  # a lasting name, by which edits find the series even after its data or its wording change
    name: Rich
    x: Sequence[float]
    y: Sequence[float]
    ink: Ink
    dash: int | None = 0  # an index into palette.DASHES; None draws no line
    marker: Marker | None = None
    hollow: bool = False  # a hollow mark is also larger, so that it shows around a filled one in the same place
    exact: Sequence[Cell] = ()  # the exact y value of each point, for the crosshair to show
    has_stems: bool = False  # a pale line rises from the x axis to each point
    is_discrete: bool = False  # x is a whole number, and the line breaks wherever an x is skipped
    link: Link | None = None  # what a click on a point selects, given that point's x
    short_name: Rich = ()  # replaces the name on the screen when the legend would take too much room
    size: float = 1.0  # times the usual width of its line and of its marks
    tint: float = 1.0  # the share of ink in its colour; the rest is the paper's
    family: str = ""  # curves of one family, such as a code's bounds, are not restyled where they overlap
    is_paired: bool = False  # its points are joined two and two, as the ends of intervals
    naming: Naming | None = None
    mark_scale: float = 1.0  # the layout shrinks crowded marks by this factor

    @property
    def marker_size(self) -> float:
        """Return the diameter of its marks in points, for text of the usual size."""
        return self.size * self.mark_scale * (_HOLLOW_MARK if self.hollow else _FILLED_MARK)

    def as_sample(self) -> "Series":
        """Return the series as a legend shows it, where filled marks keep their full size so that their shape shows."""
        return self if self.hollow else replace(self, mark_scale=1)

    def line(self) -> list[tuple[float, float]]:
        """Return the points to join, with a pair of NaNs wherever the line must break."""
        points: list[tuple[float, float]] = []
        for i, (x, y) in enumerate(zip(self.x, self.y, strict=True)):
            if points and ((self.is_discrete and x - points[-1][0] > 1) or (self.is_paired and i % 2 == 0)):
                points.append((math.nan, math.nan))
            points.append((x, y))
        return points


@dataclass(frozen=True)
class Rule:
    """A Rule is a labelled line across the whole plot, at one value of x if it is vertical and otherwise of y."""

    key: str
    position: float
    label: Rich
    vertical: bool = True
    ink: Ink = "muted"
    dash: int = 2
    size: float = 1.0


@dataclass(frozen=True)
class Chart:
    """A Chart holds everything that a plot shows, but not its size or the places of its labels."""

    x: Axis
    y: Axis
    series: tuple[Series, ...]
    rules: tuple[Rule, ...] = ()
    edits: tuple[Edit, ...] = ()  # the author's edits; moves and notes take effect only when the chart is laid out

    def edit_of(self, part: str) -> Edit:
        """Return the author's edit of the named part, or an edit that changes nothing."""
        return next((edit for edit in self.edits if edit.part == part), Edit("", part))

    def within(self, x: tuple[float, float], y: tuple[float, float]) -> "Chart":
        """Return the same chart with its axes set to these ranges."""
        return replace(self, x=replace(self.x, low=x[0], high=x[1]), y=replace(self.y, low=y[0], high=y[1]))

    def _heights_in_range(self, series: Series) -> Sequence[float]:
        """Return the y values of the points that lie between the ends that are set for the x axis."""
        low, high = self.x.low, self.x.high
        if low is None and high is None:
            return series.y
        if low is None:
            low = -math.inf
        if high is None:
            high = math.inf
        return [y for x, y in zip(series.x, series.y, strict=True) if low <= x <= high]

    def drawn(self) -> list[Series]:
        """Return the series that have a point inside the frame, or whose line passes through it."""
        (left, right), (bottom, top) = self.limits(vertical=False), self.limits(vertical=True)

        def is_in_sight(series: Series) -> bool:
            if any(left <= x <= right and bottom <= y <= top for x, y in zip(series.x, series.y, strict=True)):
                return True
            if series.dash is None:
                return False
            # The frame is scaled to the unit square, since the tolerance of `clipped` does not suit tiny values.
            points = [((x - left) / (right - left), (y - bottom) / (top - bottom)) for x, y in series.line()]
            return any(clipped(start, end, (0, 0, 1, 1)) for start, end in pairwise(points))

        return list(filter(is_in_sight, self.series))

    def back_to_front(self) -> list[Series]:
        """Return the drawn series in the order of painting, in which pale ones lie under the others."""
        return sorted(self.drawn(), key=lambda series: series.tint)

    def _data_range(self, vertical: bool) -> tuple[float, float]:
        """Return the least and the greatest coordinate of the points and rules along one axis.

        Along the y axis, only the points within the ends that are set for the x axis count.
        """
        values = []
        for series in self.series:
            column = self._heights_in_range(series) if vertical else series.x
            if len(column):
                values += [min(column), max(column)]
        values += [rule.position for rule in self.rules if rule.vertical != vertical]  # a vertical rule marks an x
        return min(values, default=0), max(values, default=1)

    def _automatic_limits(self, vertical: bool, logarithmic: bool) -> tuple[float, float]:
        """Return the range of the data with a margin. A logarithmic axis spans at least one whole decade."""
        low, high = self._data_range(vertical)
        margin = (high - low) * (_Y_MARGIN if vertical else _X_MARGIN)
        if logarithmic and high - low < 1:
            low = math.floor(low)
            high = max(low + 1, math.ceil(high))
            margin = 0.1  # decades
        elif margin == 0:  # all the data have one value
            margin = 0.5
        return low - margin, high + margin

    def limits(self, vertical: bool) -> tuple[float, float]:
        """Return the range of the vertical or the horizontal axis. An end that is not set follows the data."""
        axis = self.y if vertical else self.x
        if axis.low is not None and axis.high is not None and axis.low < axis.high:
            return axis.low, axis.high
        low, high = self._automatic_limits(vertical, axis.logarithmic)
        if axis.low is not None:
            low = axis.low
        if axis.high is not None:
            high = axis.high
        if low < high:
            return low, high
        # The data lie beyond the end that was set, or two set ends do not rise. The axis then spans one unit.
        if axis.high is None:
            return low, low + 1
        return high - 1, high


def ticks(axis: Axis, low: float, high: float, most: int) -> list[float]:
    """Return round values between low and high, which divide the range into at most `most` steps.

    The step is 1, 2 or 5 times a power of ten, and at least 1 on a logarithmic or whole axis. A logarithmic axis of
    under two decades between 0.1 and 100 may get ticks at 1, 2, 5, 10, 20 and so on, since it would have hardly any.
    """
    # At three ticks a decade, they must be few enough. Between 0.1 and 100 their labels need no power of ten.
    if axis.logarithmic and 3 * (high - low) < min(most, 6) and -1 < low < high < 2:
        between = (power + math.log10(digit) for power in range(-1, 2) for digit in (1, 2, 5))
        return [value for value in between if low <= value <= high]
    rough = (high - low) / max(most, 1)
    scale = 10.0 ** math.floor(math.log10(rough))
    step = next(scale * factor for factor in (1, 2, 5, 10) if scale * factor >= rough)
    if axis.logarithmic or axis.whole:
        step = max(step, 1)
    return [round(i * step, 12) for i in range(math.ceil(low / step), math.floor(high / step) + 1)]


def tick_markup(axis: Axis, value: float) -> str:
    """Return the label of the tick at this coordinate, in the markup that `math_text` reads."""
    if axis.logarithmic:
        return f"10^{{{value:.0f}}}" if value == round(value) and value not in (0, 1) else f"{10**value:.7g}"
    if abs(value) >= 1e7 or 0 < abs(value) < 1e-4:
        mantissa, exponent = f"{value:.3e}".split("e")
        return f"{float(mantissa):g}×10^{{{int(exponent)}}}"
    return f"{value + 0:.10g}"  # adding 0 turns −0.0 into 0.0


def log10(value: int | Fraction) -> float:
    """Return the base-10 logarithm of a positive number, which may be far outside the range of a float."""
    return math.log10(value.numerator) - math.log10(value.denominator)


def reading_at(chart: Chart, x: float) -> tuple[Rich, list[tuple[Series, Rich]]]:
    """Return what a crosshair at x shows: a title that states x, and the value of each series with a point there.

    A series of intervals (`is_paired`) gives no reading.
    """
    readings = []
    for series in chart.series:
        if x in series.x and not series.is_paired:
            place = series.x.index(x)
            value = brief_rich(series.exact[place] if series.exact else series.y[place], _DIGITS_IN_READING)
            readings.append((series, series.name + plain(":  ") + value))
    number = 10**x if chart.x.logarithmic else x
    return chart.x.label + plain(f" = {number:.10g}" if chart.x.whole else f" = {number:.4g}"), readings
