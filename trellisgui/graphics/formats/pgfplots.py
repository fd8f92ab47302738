"""This module writes a chart as pgfplots code, in which the data stay coordinates that an author can edit.

A Chart (charts/chart.py) has two axes, series of points, and rules. A rule is a titled straight line across the plot,
which marks one value of x or y. A series may have stems, which are pale lines from the x axis up to its points. The
frame is the box around the data. A ChartLayout says where the frame, the ticks and the legend go, in points from the
page's upper left corner, and ChartShapes gives their looks. The `job` holds the page's size and the author's settings,
and `job.scale` is the chosen font size divided by the usual one.

No logarithms are taken here or by pgfplots. On a logarithmic axis the chart already holds base-10 logarithms, since the
values themselves can be too large for TeX. They are plotted on a linear axis whose ticks have labels such as 10^40.
"""

from dataclasses import replace
from itertools import compress, pairwise

from trellisgui.graphics.charts.as_shapes import GRID_WIDTH, MINOR_GRID_TINT, MINOR_GRID_WIDTH, ChartShapes
from trellisgui.graphics.charts.chart import CURVE_WIDTH, STEM_TINT, STEM_WIDTH, Chart, Series
from trellisgui.graphics.charts.layout import ChartLayout
from trellisgui.graphics.charts.legend import LEGEND_INSET, Legend
from trellisgui.graphics.formats.latex_text import as_latex
from trellisgui.graphics.formats.printing import Print
from trellisgui.graphics.formats.tikz import (
    TikzWriter,
    colour_definitions,
    colour_name,
    dash_pattern,
    font,
    number,
    tinted,
)
from trellisgui.graphics.palette import Marker
from trellisgui.graphics.shapes.drawing import SMALL, Point, Rectangle, moved
from trellisgui.graphics.shapes.geometry import clipped
from trellisgui.graphics.shapes.markers import outline_width

MAX_POINTS = 2400  # in a whole chart, since TeX runs out of memory on many more

# This gives TikZ's mark for each marker when filled and when hollow, and the degrees by which it is turned to the left.
# TikZ has no hexagon, so its narrow diamond stands in. That differs from our diamond, which is a square on its corner.
_MARKS: dict[Marker, tuple[str, str, int]] = {
    "circle": ("*", "o", 0),
    "square": ("square*", "square", 0),
    "triangle": ("triangle*", "triangle", 0),
    "diamond": ("square*", "square", 45),
    "wedge": ("triangle*", "triangle", 180),
    "plus": ("+", "oplus", 0),
    "cross": ("x", "otimes", 0),
    "pentagon": ("pentagon*", "pentagon", 0),
    "left": ("triangle*", "triangle", 90),
    "star": ("star", "10-pointed star", 0),
    "right": ("triangle*", "triangle", 270),
    "hexagon": ("diamond*", "diamond", 0),
}
# TeX's lengths end near 16384 pt. So a point is left out if it lies this many frame widths to the left or right of the
# frame's lower left corner, or this many frame heights above or below it.
_FAR = 20
_BREAK = "  (nan,nan)"  # pgfplots does not join the points on either side of this one


def thinning(chart: Chart) -> int:
    """Return the step s such that keeping every s-th point brings the chart within about MAX_POINTS."""
    return 1 + sum(len(series.x) for series in chart.series) // MAX_POINTS


def thinned(series: Series, step: int) -> Series:
    """Return the series with only every `step`-th point. The first two and the last stay, to show its ends.

    The `exact` values, one for each point, are dropped, since only the screen shows them. The result is not marked as
    discrete, because a discrete series' line would break at each x that is now missing. A series of intervals, whose
    points come in pairs, is returned whole.
    """
    if series.is_paired:  # without one of its ends, an interval would be joined to the next
        return series
    kept = [i for i in range(len(series.x)) if i < 2 or i % step == 0 or i == len(series.x) - 1]
    return replace(series, x=[series.x[i] for i in kept], y=[series.y[i] for i in kept], exact=(), is_discrete=False)


def _series_style(series: Series, scale: float) -> str:
    """Return the TikZ options of a series, with its lengths multiplied by `scale`."""
    size = series.marker_size
    options = [tinted(series.ink, series.tint), f"line width={number(CURVE_WIDTH * scale * series.size)}pt"]
    options += ["only marks"] if series.dash is None else dash_pattern(series.dash, scale)
    if series.marker:
        filled, hollow, angle = _MARKS[series.marker]
        options.append(f"mark={hollow if series.hollow else filled}, mark size={number(size / 2 * scale)}pt")
        options.append(f"mark options={{solid, rotate={angle}, line width={number(outline_width(size) * scale)}pt}}")
    return ", ".join(options)


def _is_near(chart_box: Rectangle, point: Point) -> bool:
    """Tell whether TeX can place a point. `chart_box` holds the axes' ranges as (left, bottom, right, top)."""
    left, bottom, right, top = chart_box
    x, y = point
    return abs(x - left) < _FAR * (right - left) and abs(y - bottom) < _FAR * (top - bottom)


def _with_stand_ins(chart_box: Rectangle, points: list[Point]) -> list[Point]:
    """Return the points of a line, with a nearer one added on each segment that leads to a point too far for TeX.

    An added point lies a frame's width or height outside the frame, so that no mark shows there.
    """
    left, bottom, right, top = chart_box
    around = (2 * left - right, 2 * bottom - top, 2 * right - left, 2 * top - bottom)
    extended = points[:1]
    for ends in pairwise(points):
        is_far = [not _is_near(chart_box, end) for end in ends]
        if any(is_far) and (stand_ins := clipped(*ends, around)):
            extended += compress(stand_ins, is_far)
        extended.append(ends[1])
    return extended


def _coordinates(chart: Chart, series: Series) -> str:
    """Return the coordinates that end an addplot command. The line breaks where a point is too far away for TeX."""
    left, right = chart.limits(vertical=False)
    bottom, top = chart.limits(vertical=True)
    chart_box = (left, bottom, right, top)
    points = list(zip(series.x, series.y, strict=True))
    if series.dash is not None:
        points = _with_stand_ins(chart_box, series.line())  # a break is a pair of NaNs, which is never near
    lines = []
    for x, y in points:
        if _is_near(chart_box, (x, y)):
            lines.append(f"  ({x:.8g},{y:.8g})")
        elif lines and lines[-1] != _BREAK:  # the point is too far away, or is itself a break in the line
            lines.append(_BREAK)
    return "coordinates {\n" + "\n".join(lines) + "\n};"


def _legend_style(job: Print, layout: ChartLayout, legend: Legend) -> str:
    """Return the options of the axis that give the legend its columns, its look and its place."""
    size = SMALL * job.scale
    left, _, right, bottom = layout.frame
    look = (
        f"{font(size)}, inner ysep=1pt, inner xsep=2.5pt, column sep=2pt, nodes={{inner sep={number(0.15 * size)}pt}}"
    )
    fill = "none" if job.settings.transparent else "white"
    if legend.place == "below":
        shift = f"xshift={number((job.width - left - right) / 2)}pt, yshift={number(bottom - legend.box[1])}pt"
        place = f"draw=none, fill=none, at={{(0.5,0)}}, anchor=north, {shift}"
    elif legend.place == "moved":
        shift = f"xshift={number(legend.box[0] - left)}pt, yshift={number(bottom - legend.box[1])}pt"
        place = f"draw=black!25, fill={fill}, at={{(0,0)}}, anchor=north west, {shift}"
    else:
        across, up = legend.alignment  # a point of the frame, from (0, 0) at its lower left to (1, 1)
        inset = LEGEND_INSET * size
        anchor = ("north" if up else "south") + {0.0: " west", 0.5: "", 1.0: " east"}[across]
        # The factor 1 − 2·share is 1 at the left or bottom and −1 at the right or top, so the shift is inwards.
        shift = f"xshift={number(inset * (1 - 2 * across))}pt, yshift={number(inset * (1 - 2 * up))}pt"
        place = f"draw=black!25, fill={fill}, at={{({across:g},{up:g})}}, anchor={anchor}, {shift}"
    # A marker alone would take less room than a line, and the names would not stand where the editor shows them.
    swatch = r"legend image code/.append code={\path (0cm,0cm) (0.6cm,0cm);}"
    return f"legend columns={legend.columns}, legend cell align=left, {swatch}, legend style={{{look}, {place}}}"


def _grid_options(shapes: ChartShapes) -> list[str]:
    """Return the options of the axis that give it its grid, with the finer lines between the numbers if it has any."""
    options = []
    for name, values in (("x", shapes.layout.x_minor_ticks), ("y", shapes.layout.y_minor_ticks)):
        if values:
            options.append(f"minor {name}tick={{{','.join(f'{value:.6g}' for value in values)}}}")
    if not shapes.grid():  # the author has hidden it
        return [*options, "grid=none"]
    major = f"black!{round(100 * shapes.grid_tint)}, line width={GRID_WIDTH}pt"
    if not options:
        return [f"grid=major, grid style={{{major}}}"]
    minor = f"black!{round(100 * MINOR_GRID_TINT)}, line width={MINOR_GRID_WIDTH}pt"
    return [*options, f"grid=both, major grid style={{{major}}}, minor grid style={{{minor}}}"]


def _axis_options(job: Print, shapes: ChartShapes) -> list[str]:
    """Return the options of the axis environment: its size, titles, ranges, ticks, grid and legend."""
    chart, layout = shapes.chart, shapes.layout
    size = job.settings.font_size
    left, top, right, bottom = layout.frame
    options = [f"scale only axis, width={number(right - left)}pt, height={number(bottom - top)}pt"]
    for name, axis, ticks in (("x", chart.x, layout.x_ticks), ("y", chart.y, layout.y_ticks)):
        low, high = chart.limits(vertical=name == "y")
        # A title that the author has moved, coloured or resized is left empty here, and `_overlay` draws it.
        title = () if shapes.is_restyled(f"axis/{name}/label") else axis.label
        values = ",".join(f"{tick.value:.10g}" for tick in ticks)
        labels = ",".join("{" + as_latex(tick.label) + "}" for tick in ticks)
        options += [
            f"{name}label={{{as_latex(title)}}}, {name}min={low:.8g}, {name}max={high:.8g}",
            f"{name}tick={{{values}}}",
            f"{name}ticklabels={{{labels}}}",
        ]
    options += [
        *_grid_options(shapes),
        f"scaled ticks=false, tick pos=left, clip mode=individual, {font(size)}",
        f"tick label style={{{font(SMALL * job.scale)}}}, label shift=-{number(0.3 * size)}pt, unbounded coords=jump",
    ]
    if layout.legend:
        options.append(_legend_style(job, layout, layout.legend))
    return options


def _rules(job: Print, shapes: ChartShapes) -> list[str]:
    """Return a command for each rule, which draws it in the coordinates of the axes with its title at the end.

    The title of a vertical rule stands above the frame, raised by `lift` points to clear the titles of its neighbours.
    A title that the author has moved, coloured or resized is left empty here, and `_overlay` draws it.
    """
    left, right = shapes.chart.limits(vertical=False)
    bottom, top = shapes.chart.limits(vertical=True)
    commands = []
    for rule, lift in shapes.layout.rules:
        if rule.vertical:
            ends = [(rule.position, bottom), (rule.position, top)]
            side = f"above={number(lift)}pt"
        else:
            ends = [(left, rule.position), (right, rule.position)]
            side = "right"
        title = () if shapes.is_restyled(f"rule/{rule.key}/label") else rule.label
        node = f"node[{side}, inner sep=1.5pt, {font(SMALL * job.scale)}] {{{as_latex(title)}}}"
        line = shapes.rule_line(rule)
        options = [colour_name(line.ink), f"line width={number(line.width)}pt", *dash_pattern(line.dash, job.scale)]
        path = " -- ".join(f"(axis cs:{x:.8g},{y:.8g})" for x, y in ends)
        commands.append(rf"\draw[{', '.join(options)}] {path} {node};")
    return commands


def _overlay(shapes: ChartShapes) -> list[str]:
    """Return the TikZ of the notes, names on curves and moved titles, in points from the frame's lower left corner."""
    left, _, _, bottom = shapes.layout.frame
    overlay = moved(shapes.overlay(), -left, -bottom)
    writer = TikzWriter(scale=1, shapes=overlay)  # these shapes already have their printed size
    body = [line for shape in overlay for line in writer.shape(shape)]
    if not body:
        return []
    return [r"\begin{scope}[x=1pt, y=-1pt, inner sep=0,", *writer.style_lines(), "]", *body, r"\end{scope}"]


def _plots(job: Print, shapes: ChartShapes) -> list[str]:
    """Return the commands that plot the stems and the series, whose styles are numbered from 1, and fill the legend.

    If each entry of the legend looks just like a series that is drawn, and they are in the same order, each entry
    follows its plot, where an author expects it. Otherwise the entries come at the end, with samples of their own.
    The option "forget plot" keeps a plot out of the legend.
    """
    chart = shapes.chart
    drawn = chart.back_to_front()
    listed = shapes.layout.legend.series if shapes.layout.legend else []
    entries_follow_plots = [series.as_sample() for series in listed] == [series for series in drawn if series in listed]
    stems, plots = [], []
    for i, series in enumerate(drawn, 1):
        if entries_follow_plots and series in listed:
            plots.append(rf"\addplot[series {i}] {_coordinates(chart, series)}")
            plots.append(rf"\addlegendentry{{{as_latex(series.name)}}}")
        else:
            plots.append(rf"\addplot[series {i}, forget plot] {_coordinates(chart, series)}")
        if series.has_stems:
            look = f"{colour_name(series.ink)}!{round(100 * STEM_TINT)}, line width={number(STEM_WIDTH * job.scale)}pt"
            stems.append(rf"\addplot[ycomb, no marks, forget plot, {look}] {_coordinates(chart, series)}")
    for series in [] if entries_follow_plots else listed:
        plots.append(rf"\addlegendimage{{{_series_style(series.as_sample(), job.scale)}}}")
        plots.append(rf"\addlegendentry{{{as_latex(series.name)}}}")
    return stems + plots


def as_pgfplots(job: Print, chart: Chart, layout: ChartLayout) -> str:
    """Return a tikzpicture of the chart, preceded by the definitions of its colours."""
    shapes = ChartShapes(chart, layout)
    left, _, _, bottom = layout.frame
    numbered = enumerate(shapes.chart.back_to_front(), 1)
    styles = [f"  series {i}/.style={{{_series_style(series, job.scale)}}}," for i, series in numbered]
    # The bounding box is a hair narrower than the page, so that rounding never makes a line overfull.
    page = (
        f"(-{number(left - 0.01)}pt,-{number(job.height - bottom)}pt) rectangle "
        f"({number(job.width - left - 0.01)}pt,{number(bottom)}pt)"
    )
    lines = [
        r"\begin{tikzpicture}[",
        *styles,
        "]",
        r"\pgfplotsset{compat=1.16}",
        rf"\useasboundingbox {page};",
        r"\begin{axis}[",
        *(f"  {option}," for option in _axis_options(job, shapes)),
        "]",
        *_plots(job, shapes),
        *_rules(job, shapes),
        r"\end{axis}",
        *_overlay(shapes),
        r"\end{tikzpicture}%",
    ]
    return "\n".join([*colour_definitions(job, "".join(lines)), *lines]) + "\n"
