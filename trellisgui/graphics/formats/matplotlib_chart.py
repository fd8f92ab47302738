"""This module draws a chart with matplotlib, in the places and styles that charts/as_shapes.py gives.

A caller of `to_matplotlib()` may plot more data, change the limits or replace the legend. So the data, axes, rules and
legend are matplotlib's own objects, set up from the shapes, and not fixed copies of those shapes. The spacing of
the legend's entries, the outlines of the markers and the small tick marks are matplotlib's own.

The frame is the box around the data. A rule is a titled line across it, and stems are pale lines from the x axis up to
the points. The overlay holds the author's notes, the names on curves, and any title that the author has moved,
coloured or resized ("restyled"); it is drawn as fixed shapes. Places on the page are in points, with y downwards.
The `job` holds the page's size and the author's settings, and `job.scale` is the font size divided by the usual one.
"""

import math
import re
from collections.abc import Iterable
from itertools import groupby
from typing import Any

import trellisgui.graphics.formats.matplotlib_import  # noqa: F401

# isort: split
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import NullFormatter
from matplotlib.transforms import Affine2D, Transform, offset_copy

from trellisgui.computing.work import Work
from trellisgui.graphics.charts.as_shapes import (
    GRID_WIDTH,
    MINOR_GRID_TINT,
    MINOR_GRID_WIDTH,
    SWATCH,
    SWATCH_GAP,
    TICK_GAP,
    ChartShapes,
)
from trellisgui.graphics.charts.chart import CURVE_WIDTH, STEM_TINT, STEM_WIDTH, Rule, Series
from trellisgui.graphics.charts.legend import LEGEND_PADDING
from trellisgui.graphics.formats.latex_text import math_latex
from trellisgui.graphics.formats.matplotlib_shapes import ShapeArtists, line_style
from trellisgui.graphics.formats.printing import Print
from trellisgui.graphics.palette import MARKERS
from trellisgui.graphics.shapes.drawing import SMALL, Label, Point
from trellisgui.graphics.shapes.markers import outline_width
from trellisgui.graphics.text.metrics import BASELINE
from trellisgui.graphics.text.rich import Rich

_MARKERS = dict(zip(MARKERS, "os^DvPXp<*>h", strict=True))  # matplotlib's letter for each of our markers
_ALIGNMENTS = {"left": "left", "centre": "center", "right": "right"}
_LARGEST_LOG_AXIS = 200  # an axis that reaches this power of ten is drawn as a linear axis of exponents
_LARGEST_POWER = 300  # points beyond this power of ten, far outside the frame, are moved in to stay floats
_STEM_LAYER = 1.6  # matplotlib draws the grid at 0.5 and curves at 2
_RULE_LAYER = 1.7
_TICK_LENGTH = 2.5  # points
_HAIRLINE = 0.4  # points


def as_mathtext(text: Rich) -> str:
    """Return the text in matplotlib's mathtext, a subset of LaTeX. In prose only dollar signs need escaping."""
    pieces = []
    for is_math, runs in groupby(text, lambda run: run.math):
        if is_math:
            # mathtext has no \mathop, and sets ⊥ with the wide spaces of a relation.
            latex = re.sub(r"\\mathop\{(.*?)\}\\nolimits (_\{\d+\})?", r"\1\2\\,", math_latex(tuple(runs)))
            pieces.append("$" + latex.removeprefix("{}").replace(r"\perp", r"\!\perp\!") + "$")
        else:
            prose = "".join(run.text for run in runs).replace("$", r"\$")
            if prose.endswith("\\"):  # it would escape the dollar sign that follows
                prose += " "
            pieces.append(prose)
    return "".join(pieces)


def _baseline_point(label: Label) -> Point:
    """Return the point of a label's baseline by which matplotlib aligns it."""
    drop = BASELINE * label.size
    if label.is_turned:
        return label.x + drop, label.y
    return label.x, label.y + drop


class ChartArtists:
    """This draws one chart on a new Axes of a matplotlib Figure."""

    def __init__(self, figure: Figure, job: Print, shapes: ChartShapes) -> None:
        self._figure = figure
        self._job = job
        self._shapes = shapes
        self._chart = shapes.chart
        left, top, right, bottom = shapes.frame().bounds
        self._axes = figure.add_axes(
            (left / job.width, 1 - bottom / job.height, (right - left) / job.width, (bottom - top) / job.height)
        )

    def draw(self, work: Work) -> None:
        """Draw the data, and then everything around them."""
        job = self._job
        for series in self._chart.back_to_front():
            self._draw_series(series)
        for rule, lift in self._shapes.layout.rules:
            self._draw_rule(rule, lift)
        self._draw_axis(vertical=False)
        self._draw_axis(vertical=True)
        self._draw_frame_and_grid()
        self._draw_legend()
        page = Affine2D().scale(1 / job.width, -1 / job.height).translate(0, 1) + self._figure.transFigure
        # `page` takes the page's points to pixels. The overlay already has its printed size, so its scale is 1.
        ShapeArtists(self._axes, job.palette, 1, page).add(self._shapes.overlay(), work)

    def _has_log_scale(self, vertical: bool) -> bool:
        """Tell whether an axis gets matplotlib's logarithmic scale, which needs its true values to fit in floats."""
        axis = self._chart.y if vertical else self._chart.x
        return axis.logarithmic and max(map(abs, self._chart.limits(vertical))) < _LARGEST_LOG_AXIS

    def _values(self, coordinates: Iterable[float], vertical: bool) -> list[float]:
        """Convert a chart's coordinates, which are exponents of 10 on a logarithmic axis, to matplotlib's."""
        if not self._has_log_scale(vertical):
            return list(coordinates)
        return [
            exponent if math.isnan(exponent) else 10 ** max(-_LARGEST_POWER, min(exponent, _LARGEST_POWER))
            for exponent in coordinates
        ]

    def _text_style(self, label: Label) -> dict[str, Any]:
        """Return the properties of a matplotlib Text that looks like the label and stands on its baseline."""
        colour = self._job.palette.colour(label.ink)
        return {"fontsize": label.size, "color": colour, "ha": _ALIGNMENTS[label.align], "va": "baseline"}

    def _tied_to_frame(self, point: Point, across: float, up: float) -> Transform:
        """Return a transform that takes the coordinates (across, up) to the place `point` on the page.

        (across, up) names a point of the frame, as shares of its width and height from the lower left. What is placed
        by the transform keeps its distance from that point if a caller moves or resizes the axes.
        """
        left, top, right, bottom = self._shapes.layout.frame
        dx = point[0] - (left + across * (right - left))
        dy = bottom - up * (bottom - top) - point[1]
        return offset_copy(self._axes.transAxes, self._figure, dx, dy, units="points")

    def _draw_stems(self, series: Series) -> None:
        """Draw a pale line from the foot of the frame up to each point of the series."""
        lowest, _ = self._chart.limits(vertical=True)
        foot, *tops = self._values([lowest, *series.y], vertical=True)
        xs = self._values(series.x, vertical=False)
        colour = self._job.palette.colour(series.ink, STEM_TINT)
        width = STEM_WIDTH * self._job.scale
        self._axes.vlines(xs, foot, tops, colour, lw=width, zorder=_STEM_LAYER, gid=f"{series.key}/stems")

    def _series_style(self, series: Series) -> dict[str, Any]:
        """Return the properties of a matplotlib line that looks like the series."""
        scale = self._job.scale
        colour = self._job.palette.colour(series.ink, series.tint)
        style: dict[str, Any] = {"color": colour, "lw": CURVE_WIDTH * scale * series.size, "ls": "none"}
        if series.dash is not None:
            style["ls"] = line_style(series.dash, scale)
        if series.is_paired:  # an interval must end at its ends, however broad its line
            style["solid_capstyle"] = "butt"
        if series.marker:
            size = series.marker_size
            style |= {"marker": _MARKERS[series.marker], "ms": size * scale, "mew": outline_width(size) * scale}
            style["mfc"] = "none" if series.hollow else colour
        return style

    def _draw_series(self, series: Series) -> None:
        """Plot a series with its true values, or with their exponents where `_has_log_scale` finds them too large."""
        if series.has_stems:
            self._draw_stems(series)
        style = self._series_style(series)
        xs, ys = zip(*series.line(), strict=True)
        values = self._values(xs, vertical=False), self._values(ys, vertical=True)
        (curve,) = self._axes.plot(*values, gid=series.key, label=as_mathtext(series.name), **style)
        left, right = self._chart.limits(vertical=False)
        bottom, top = self._chart.limits(vertical=True)
        if series.dash is None and all(left <= x <= right and bottom <= y <= top for x, y in zip(xs, ys, strict=True)):
            curve.set_clip_on(False)  # a mark on the frame stays whole

    def _draw_rule(self, rule: Rule, lift: float) -> None:
        """Draw a rule and its title, both tied to the rule's value so that they follow a change of the limits.

        The title is raised by `lift` points, to clear the titles of neighbouring rules.
        """
        line = self._shapes.rule_line(rule)
        (value,) = self._values([rule.position], vertical=not rule.vertical)
        style: dict[str, Any] = {"color": self._job.palette.colour(line.ink), "lw": line.width, "gid": rule.key}
        style |= {"ls": line_style(line.dash, self._job.scale), "zorder": _RULE_LAYER}
        end: dict[str, Any]
        if rule.vertical:
            self._axes.axvline(value, **style)
            end = {"xy": (value, 1), "xycoords": ("data", "axes fraction")}
        else:
            self._axes.axhline(value, **style)
            end = {"xy": (1, value), "xycoords": ("axes fraction", "data")}
        title = self._shapes.rule_title(rule, lift)
        if not self._shapes.is_restyled(title.part):
            x, y = _baseline_point(title)
            end_x, end_y = line.points[-1]
            end |= {"xytext": (x - end_x, end_y - y), "textcoords": "offset points"}
            self._axes.annotate(as_mathtext(title.text), **end, **self._text_style(title))

    def _draw_axis(self, vertical: bool) -> None:
        """Give one axis its scale, its ticks, its range and its title."""
        layout = self._shapes.layout
        name = "y" if vertical else "x"
        axis = getattr(self._axes, f"{name}axis")
        ticks = getattr(layout, f"{name}_ticks")
        title_tie = {"x": (0.5, 0.0), "y": (0.0, 0.5)}[name]  # the middle of the frame's side next to the title
        self._axes.set(**{f"{name}scale": "log" if self._has_log_scale(vertical) else "linear"})
        numbers = [as_mathtext(label.text) for label in self._shapes.tick_labels(vertical)]
        axis.set_ticks(self._values((tick.value for tick in ticks), vertical), numbers)
        axis.set_ticks(self._values(getattr(layout, f"{name}_minor_ticks"), vertical), minor=True)
        axis.set_minor_formatter(NullFormatter())
        self._axes.set(**{f"{name}lim": self._values(self._chart.limits(vertical), vertical)})
        title = self._shapes.axis_title(vertical)
        if not self._shapes.is_restyled(title.part):
            axis.set_label_text(as_mathtext(title.text), **self._text_style(title))
            axis.set_label_coords(*title_tie, transform=self._tied_to_frame(_baseline_point(title), *title_tie))

    def _draw_frame_and_grid(self) -> None:
        """Style the frame, the ticks and the grid like their shapes."""
        axes = self._axes
        palette = self._job.palette
        scale = self._job.scale
        ink = palette.colour("text")
        axes.set(axisbelow=True, facecolor="none")
        for spine in axes.spines.values():
            spine.set(linewidth=self._shapes.frame().line_width, edgecolor=ink)
        axes.tick_params(direction="in", width=_HAIRLINE, length=_TICK_LENGTH * scale, colors=ink)
        axes.tick_params(labelsize=SMALL * scale, pad=TICK_GAP * scale)
        axes.tick_params(which="minor", direction="in", width=MINOR_GRID_WIDTH, length=_TICK_LENGTH * scale / 2)
        if self._shapes.grid():
            axes.grid(color=palette.colour("text", self._shapes.grid_tint), lw=GRID_WIDTH)
            axes.grid(which="minor", color=palette.colour("text", MINOR_GRID_TINT), lw=MINOR_GRID_WIDTH)

    def _draw_legend(self) -> None:
        """Draw the legend in the box of its shape."""
        legend = self._shapes.layout.legend
        card = self._shapes.legend_card()
        if not legend or not card:
            return
        palette = self._job.palette
        left, top, right, bottom = card.bounds
        across, up = legend.alignment
        # matplotlib may set the entries in less room than the box has, so one point of the box is held in place.
        fixed_point = (left + across * (right - left), bottom - up * (bottom - top))
        frame_point = (across, 0.0 if legend.place == "below" else up)
        location: Any = {"below": "upper center", "moved": "upper left"}.get(legend.place, legend.place)
        artist = self._axes.legend(
            [Line2D([], [], **self._series_style(series.as_sample())) for series in legend.series],
            [as_mathtext(series.name) for series in legend.series],
            loc=location,
            bbox_to_anchor=frame_point,
            bbox_transform=self._tied_to_frame(fixed_point, *frame_point),
            ncols=legend.columns,
            fontsize=SMALL * self._job.scale,
            labelcolor=palette.colour("text"),
            frameon=card.outline is not None,
            fancybox=False,
            facecolor="none" if self._job.settings.transparent else palette.paper,
            # matplotlib takes these lengths as multiples of the font size.
            handlelength=SWATCH / SMALL,
            handletextpad=SWATCH_GAP / SMALL,
            borderpad=LEGEND_PADDING,
            borderaxespad=0,
            labelspacing=0.25,
            columnspacing=1.0,
        )
        artist.set_gid("legend")
        if card.outline:
            artist.get_frame().set(linewidth=_HAIRLINE, edgecolor=palette.colour(card.outline), alpha=None)
