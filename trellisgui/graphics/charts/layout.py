"""This module decides where a chart's frame, ticks, titles, legend and names go on a page.

The frame is the box around the data. The screen and every file format follow this one layout. Room for text is measured
for TeX's typeface, which is the widest.

A rule is a titled straight line across the frame. A full grid is one for reading values off, with more numbers and
finer lines. A Scheme (see naming.py) says which series are named on their curves and which in the legend. Lengths are
in points. `font_size` is that of the axes' titles, and `size` is the smaller font size of the numbers and the legend.
The author is the user who edits the figure.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

from trellisgui.graphics.charts.chart import Chart, Rule, Series
from trellisgui.graphics.charts.crowded_marks import with_marks_fitted
from trellisgui.graphics.charts.curve_names import CurveName, names_on_curves
from trellisgui.graphics.charts.free_space import covered_segments
from trellisgui.graphics.charts.legend import Legend, compact_legend, is_free, place_legend
from trellisgui.graphics.charts.naming import Scheme, legend_only, schemes_with_names
from trellisgui.graphics.charts.ticks import Tick, labelled_ticks, minor_ticks
from trellisgui.graphics.shapes.drawing import SMALL, TINY, Label, Rectangle
from trellisgui.graphics.text.metrics import FONT_SIZE, WIDER_IN_TEX, width_of

# These lengths are multiples of the font size.
_LEFT_MARGIN = 2  # for the title of the y axis, to the left of its numbers
_BOTTOM_MARGIN = 2.9  # for the numbers and the title of the x axis
_LEAST_SET_HEIGHT = 6  # of the page, however little the caller asks for
_LEAST_NATURAL_HEIGHT = 10
_LEAST_FRAME_HEIGHT = 2
_TALLEST = 35.9  # the height to which the page grows freely for a legend below it; just under 4.5 in for 9 pt text
_TALLEST_FULL_GRID = 30  # the most that a chart with a full grid takes, if its height is not set
# These are multiples of the smaller font size of the numbers and the rules' titles.
_RIGHT_MARGIN = 1.1  # for the half of the last number that passes the frame
_TOP_MARGIN = 0.6
_RULE_TITLE_MARGIN = 1.5  # above the frame, for the first row of the rules' titles
_RULE_TITLE_ROW = 1.15  # for each further row

_FULL_GRID_ASPECT = 0.88  # the height of a chart with a full grid, divided by its width
_MOST_FOR_LEGEND = 0.15  # a legend that takes a greater share of the height on the screen is made compact
_ASPECT = 0.68  # the height of any other chart divided by its width, up to about the width of a journal's column
_WIDE_SLOPE = 0.3  # a wider chart is this share of its width high, plus _WIDE_BASE times the font size
_WIDE_BASE = 12.2


@dataclass(frozen=True)
class ChartLayout:
    """This holds the place of everything in a chart but its data, in points from the page's upper left corner."""

    height: float  # of the whole page
    frame: Rectangle
    x_ticks: list[Tick]
    y_ticks: list[Tick]
    x_minor_ticks: list[float]  # where a full grid has finer lines
    y_minor_ticks: list[float]
    rules: list[tuple[Rule, float]]  # each with how far its title is lifted to clear its neighbours
    series: tuple[Series, ...]  # the chart's own, in the styles that suit the room and the way in which they are named
    unit: float  # the font size divided by the usual one
    legend: Legend | None = None
    covers_data: bool = False  # the legend hides data or passes the frame, at a place that the author chose
    curve_names: tuple[CurveName, ...] = ()

    @property
    def curve_labels(self) -> tuple[Label, ...]:
        return tuple(name.label for name in self.curve_names)


class _Request(NamedTuple):
    """This holds the arguments of `lay_out`, whose docstring explains them."""

    width: float
    font_size: float
    legend_place: str
    whole_height: float | None
    previous_place: str | None


def _visible_rules(chart: Chart) -> list[Rule]:
    """Return the rules that lie within the ranges of the axes."""
    limits = {True: chart.limits(vertical=False), False: chart.limits(vertical=True)}  # a vertical rule marks an x
    return [rule for rule in chart.rules if limits[rule.vertical][0] <= rule.position <= limits[rule.vertical][1]]


def _with_lifts(rules: list[Rule], points_per_unit: float, size: float) -> list[tuple[Rule, float]]:
    """Pair each rule with how far its title is lifted, where a unit of x is `points_per_unit` wide.

    The titles of vertical rules stand above the frame, each in the lowest row that has room.
    """
    row_ends: list[float] = []  # the right end of the last title in each row
    lifted = [(rule, 0.0) for rule in rules if not rule.vertical]
    for rule in sorted((rule for rule in rules if rule.vertical), key=lambda rule: rule.position):
        middle = rule.position * points_per_unit
        half_width = WIDER_IN_TEX * width_of(rule.label, size) / 2 + 1
        row = next((i for i, end in enumerate(row_ends) if end <= middle - half_width), len(row_ends))
        row_ends[row : row + 1] = [middle + half_width]  # this appends if the row is new
        lifted.append((rule, row * _RULE_TITLE_ROW * size))
    return lifted


def _sides_for_titles(
    rules: list[Rule], x_limits: tuple[float, float], sides: tuple[float, float], width: float, size: float
) -> tuple[float, float]:
    """Return the frame's left and right sides, moved in until the titles centred over vertical rules are on the page.

    A title gets room for at most half the page's width, so that a very long one does not squeeze out the data.
    """
    x_low, x_high = x_limits
    left, right = sides
    for rule in rules:
        if not rule.vertical:
            continue
        half_width = min(WIDER_IN_TEX * width_of(rule.label, size) / 2, width / 4)
        share = (rule.position - x_low) / (x_high - x_low)
        middle = left + share * (right - left)
        if share > 0.5:
            right -= max(0, middle + half_width - width) / share
        else:
            left += max(0, half_width - middle) / (1 - share)
    return left, right


def _natural_height(chart: Chart, width: float, font_size: float) -> float:
    """Return the height of a chart whose height is not set: about 2/3 of a column's width, but flatter if wider.

    A chart with a full grid is nearly square, so that its decades have room for their finer lines.
    """
    height = min(_ASPECT * width, _WIDE_SLOPE * width + _WIDE_BASE * font_size)
    if chart.y.has_full_grid:
        height = min(_FULL_GRID_ASPECT * width, _TALLEST_FULL_GRID * font_size)
    return max(height, _LEAST_NATURAL_HEIGHT * font_size)


def _frame_and_axes(chart: Chart, width: float, height: float, font_size: float) -> ChartLayout:
    """Return a layout with no legend, whose frame leaves room for the numbers and titles around it."""
    size = font_size * SMALL / FONT_SIZE
    x_limits = x_low, x_high = chart.limits(vertical=False)
    y_limits = chart.limits(vertical=True)
    y_length = (height - _TOP_MARGIN * size) / font_size - _BOTTOM_MARGIN  # in font sizes, like x_length
    y_ticks = labelled_ticks(chart.y, y_limits, vertical=True, length=y_length)
    rules = _visible_rules(chart)

    left = WIDER_IN_TEX * max((width_of(tick.label, size) for tick in y_ticks), default=0) + _LEFT_MARGIN * font_size
    title_widths = [WIDER_IN_TEX * width_of(rule.label, size) + 0.5 * size for rule in rules if not rule.vertical]
    right = width - max([_RIGHT_MARGIN * size, *title_widths])
    left, right = _sides_for_titles(rules, x_limits, (left, right), width, size)
    x_length = (right - left) / font_size
    x_ticks = labelled_ticks(chart.x, x_limits, vertical=False, length=x_length)
    lifted = _with_lifts(rules, (right - left) / (x_high - x_low), size)
    top = max([_TOP_MARGIN * size, *(lift + _RULE_TITLE_MARGIN * size for rule, lift in lifted if rule.vertical)])
    frame = (left, top, right, height - _BOTTOM_MARGIN * font_size)
    x_minor = minor_ticks(chart.x, x_limits, x_ticks, x_length)
    y_minor = minor_ticks(chart.y, y_limits, y_ticks, y_length)
    return ChartLayout(height, frame, x_ticks, y_ticks, x_minor, y_minor, lifted, chart.series, font_size / FONT_SIZE)


def _with_legend_below(chart: Chart, layout: ChartLayout, legend: Legend, request: _Request) -> ChartLayout:
    """Put the legend at the foot of the page. If the page's height is set, the frame gives up the room for it.

    Otherwise the page grows up to _TALLEST, then the frame shrinks to its least height, and then the page grows again.
    """
    font_size = request.font_size
    is_on_screen = request.previous_place is not None
    if is_on_screen and legend.box[3] > _MOST_FOR_LEGEND * layout.height:
        legend = compact_legend(legend, request.width, SMALL * layout.unit)
    legend_height = legend.box[3]  # its box still has its top at 0
    height = layout.height
    # `least` is the height that the frame and its titles keep, however tall the legend is.
    least = layout.frame[1] + (_LEAST_FRAME_HEIGHT + _BOTTOM_MARGIN) * font_size
    if not request.whole_height:
        least = min(layout.height, _LEAST_NATURAL_HEIGHT * font_size)
        height = max(min(height + legend_height, _TALLEST * font_size), least + legend_height)
    layout = _frame_and_axes(chart, request.width, max(height - legend_height, least), font_size)
    return replace(
        layout, height=height, legend=legend._replace(box=(0, height - legend_height, request.width, height))
    )


def _with_legend(scheme: Scheme, layout: ChartLayout, request: _Request) -> ChartLayout:
    """Return the layout with the series in the scheme's styles, and with the scheme's legend if it has one."""
    chart = scheme.chart
    size = SMALL * layout.unit
    legend = place_legend(
        chart, scheme.in_legend, request.legend_place, layout.frame, size, request.width, request.previous_place
    )
    if legend and legend.place == "below":
        return _with_legend_below(chart, layout, legend, request)
    return replace(layout, series=chart.series, legend=legend)


def _with_names(scheme: Scheme, layout: ChartLayout, request: _Request) -> ChartLayout | None:
    """Return the layout with the scheme's legend and names, or None if some name has no room on its curve."""
    layout = _with_legend(scheme, layout, request)
    legend_box = layout.legend.box if layout.legend else None
    y_ticks = [tick.value for tick in layout.y_ticks]
    for size in (SMALL * layout.unit, TINY * layout.unit):
        if names := names_on_curves(scheme.chart, scheme.on_curves, layout.frame, legend_box, y_ticks, size):
            return replace(layout, curve_names=names)
    return None


def lay_out(
    chart: Chart,
    width: float,
    font_size: float,
    legend_place: str,
    whole_height: float | None = None,
    previous_place: str | None = None,
) -> ChartLayout:
    """Return the layout of a chart on a page of this width, and of the height `whole_height` if that is given.

    A `whole_height` below _LEAST_SET_HEIGHT font sizes is raised to that. `legend_place` is "best", "none", "below" or
    a place in the frame, such as "upper right". With "best", names go on the curves if they fit (see naming.py).
    `previous_place` is given only on the screen. It is where the legend last stood, or "" if there was none, and the
    legend stays there while that place is free, so that it does not jump about.
    """
    request = _Request(width, font_size, legend_place, whole_height, previous_place)
    height = _natural_height(chart, width, font_size)
    if whole_height:
        height = max(whole_height, _LEAST_SET_HEIGHT * font_size)
    bare = _frame_and_axes(chart, width, height, font_size)
    chart = with_marks_fitted(chart, bare.frame, bare.unit)

    schemes = schemes_with_names(chart) if legend_place == "best" else []
    is_dragged = chart.edit_of("legend").across is not None
    if is_dragged:  # the legend that the author has placed must not vanish
        schemes = [scheme for scheme in schemes if scheme.in_legend]
    # The first scheme whose names all have room is taken. If there is none, a legend lists the series.
    with_names = (_with_names(scheme, bare, request) for scheme in schemes)
    layout = next(filter(None, with_names), None) or _with_legend(legend_only(chart), bare, request)
    if layout.legend and layout.legend.place != "below" and (is_dragged or legend_place != "best"):
        data = covered_segments(chart, layout.frame)
        return replace(layout, covers_data=not is_free(layout.legend.box, layout.frame, data, SMALL * layout.unit))
    return layout
