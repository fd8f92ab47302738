"""Figures as PDF, SVG, EPS and PNG, by matplotlib. The same input gives the same bytes."""

import io
import re
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import groupby
from typing import Any

import trellisgui.figures.export.matplotlib_import  # noqa: F401

# isort: split
import matplotlib
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import Ellipse, FancyBboxPatch, Patch, PathPatch, Polygon, Rectangle
from matplotlib.path import Path

from trellisgui.computing.work import Work
from trellisgui.document.embedding import as_comment
from trellisgui.errors import CodeError
from trellisgui.figures.chart import STEM_TINT, Chart, Rule, Series
from trellisgui.figures.chart_layout import LEGEND_INSET, ChartLayout, Legend
from trellisgui.figures.drawing import SMALL, Drawing, Label, Line, Node, part_of
from trellisgui.figures.export.latex_text import math_latex
from trellisgui.figures.export.plain_text import notes_as_comment
from trellisgui.figures.export.printing import Print
from trellisgui.figures.metrics import REMARK_SIZE, layout
from trellisgui.figures.palette import DASHES, MARKERS
from trellisgui.figures.text import Rich

MAX_PIXELS = 200_000_000

_LOCK = threading.Lock()  # matplotlib's settings are global
_FAMILIES = ["STIXGeneral", "DejaVu Sans"]
_MARKERS = dict(zip(MARKERS, "os^DvPXp<*>h", strict=True))
_STYLE: dict[Any, Any] = {
    "font.family": _FAMILIES,
    "mathtext.fontset": "stix",
    "pdf.fonttype": 42,
    "ps.fonttype": 42,
    "ps.papersize": "figure",
    "svg.fonttype": "path",
    "svg.hashsalt": "trellisgui",
    "text.hinting": "none",
    "lines.scale_dashes": False,
    "axes.linewidth": 0.6,
    "legend.framealpha": 1,  # PostScript has no translucency, and data must not shine through
}


def _mathtext(text: Rich) -> str:
    """Dollar signs are all that mathtext heeds in plain runs."""
    parts = []
    for is_math, runs in groupby(text, lambda run: run.math):
        if is_math:
            latex = re.sub(r"\\mathop\{(.*?)\}\\nolimits (_\{\d+\})?", r"\1\2\\,", math_latex(tuple(runs)))
            parts.append("$" + latex.removeprefix("{}").replace(r"\perp", r"\!\perp\!") + "$")
        else:
            written = "".join(run.text for run in runs).replace("$", r"\$")
            parts.append(written + " " * written.endswith("\\"))  # or it would escape a dollar sign of ours
    return "".join(parts)


def _dashes(dash: int, scale: float) -> Any:
    return (0, tuple(length * scale for length in DASHES[dash])) if dash else "-"


def _outline(node: Node, look: dict[str, Any]) -> Patch:
    corner, size = node.bounds[:2], (node.width, node.height)
    if not node.round:
        return Rectangle(corner, *size, **look)
    if node.width == node.height:
        return Ellipse((node.x, node.y), *size, **look)
    return FancyBboxPatch(corner, *size, boxstyle=f"round,pad=0,rounding_size={min(size) / 2}", **look)


def _draw(figure: Figure, job: Print, drawing: Drawing, work: Work) -> None:
    axes, scale, palette = figure.add_axes((0, 0, 1, 1)), job.scale, job.palette
    margin = (job.width / scale - drawing.width) / 2
    axes.set(xlim=(-margin, drawing.width + margin), ylim=(drawing.height, 0))
    axes.set_axis_off()

    def write(label: Label, part: str) -> None:
        left = label.bounds[0]
        for run, x, y, size in layout(label.text, label.size)[0]:
            font = FontProperties(
                family=_FAMILIES, style="italic" if run.italic else "normal", size=max(size * scale, 1)
            )
            axes.text(
                left + x,
                label.y + y,
                run.text,
                fontproperties=font,
                color=palette.colour(label.ink),
                parse_math=False,
                zorder=2,
                gid=part,
            )

    for number, shape in enumerate(drawing.shapes):
        work.check(number / len(drawing.shapes) / 2)
        patches: list[Any] = []
        if isinstance(shape, Line):
            points, colour = shape.shaft(), palette.colour(shape.ink)
            codes = [Path.MOVETO] + [Path.CURVE4 if shape.curved else Path.LINETO] * (len(points) - 1)
            style = _dashes(shape.dash, scale * max(1, shape.width / 1.2))
            patches.append(
                PathPatch(
                    Path(points, codes), fill=False, ec=colour, lw=shape.width * scale, ls=style, joinstyle="round"
                )
            )
            if shape.arrow:
                patches.append(Polygon(shape.head(), fc=colour, lw=0))
        elif isinstance(shape, Node):
            look: dict[str, Any] = {
                "fc": palette.colour(shape.fill, shape.tint) if shape.fill else "none",
                "ec": palette.colour(shape.outline) if shape.outline else "none",
                "lw": shape.line_width * scale if shape.outline else 0,
            }
            if shape.fill or shape.outline:
                patches.append(_outline(shape, look))
            write(shape.label, f"{part_of(shape)}/label")
        else:
            write(shape, part_of(shape))
        for patch in patches:
            patch.set(clip_on=False, snap=False, gid=part_of(shape))
            axes.add_artist(patch)


def _plot_series(axes: Axes, job: Print, chart: Chart, series: Series) -> Artist:
    colour, scale = job.palette.colour(series.ink), job.scale
    if series.has_stems:
        stem = job.palette.colour(series.ink, STEM_TINT)
        axes.vlines(
            series.x, chart.limits(True)[0], series.y, stem, lw=0.5 * scale, zorder=1.6, gid=f"{series.key}/stems"
        )
    look: dict[str, Any] = {"color": colour, "lw": 0.9 * scale, "gid": series.key}
    look["ls"] = "none" if series.dash is None else _dashes(series.dash, scale)
    if series.marker:
        look["marker"], look["mfc"] = _MARKERS[series.marker], "none" if series.hollow else colour
        size = chart.marker_size(series, job.width / scale)
        look["ms"], look["mew"] = size * scale, min(0.6, size / 6) * scale
    (line,) = axes.plot(*zip(*series.line(), strict=True), **look)
    return line


def _plot_rule(axes: Axes, job: Print, rule: Rule, lift: float) -> None:
    """The label stands outside the frame, where it can cover nothing."""
    colour = job.palette.colour(rule.ink)
    draw = axes.axvline if rule.vertical else axes.axhline
    draw(rule.position, color=colour, lw=0.6 * job.scale, ls=_dashes(2, job.scale), zorder=1.7, gid=rule.key)
    place: dict[str, Any]
    if rule.vertical:
        place = {"xy": (rule.position, 1), "xycoords": ("data", "axes fraction"), "xytext": (0, 4 * job.scale + lift)}
        place |= {"ha": "center", "va": "baseline"}
    else:
        place = {"xy": (1, rule.position), "xycoords": ("axes fraction", "data"), "xytext": (2, 0), "va": "center"}
    axes.annotate(_mathtext(rule.label), textcoords="offset points", color=colour, fontsize=SMALL * job.scale, **place)


def _plot_legend(axes: Axes, job: Print, legend: Legend, handles: list[Artist]) -> None:
    names = [_mathtext(series.name) for series in legend.series]
    look: dict[str, Any] = {"fontsize": SMALL * job.scale, "handlelength": 2.0, "handletextpad": 0.4}
    look |= {"labelspacing": 0.25, "columnspacing": 1.0, "borderpad": 0.3, "fancybox": False}
    if legend.place == "below":
        look |= {"loc": "upper center", "ncols": legend.columns, "frameon": False, "borderaxespad": 0}
        look |= {"bbox_to_anchor": (0.5, 1 - legend.box[1] / job.height), "bbox_transform": axes.figure.transFigure}
    else:
        look |= {"loc": legend.place, "borderaxespad": LEGEND_INSET, "edgecolor": "#c4c4c4"}
        look["facecolor"] = "none" if job.settings.transparent else "white"
    made = axes.legend(handles, names, **look)
    made.set_gid("legend")
    made.get_frame().set(linewidth=0.4, alpha=None)


def _plot(figure: Figure, job: Print, chart: Chart, layout: ChartLayout) -> None:
    (left, top, right, bottom), width, height, scale = layout.frame, job.width, job.height, job.scale
    axes = figure.add_axes((left / width, 1 - bottom / height, (right - left) / width, (bottom - top) / height))
    handles = [_plot_series(axes, job, chart, series) for series in chart.drawn()]
    for rule, lift in layout.rules:
        _plot_rule(axes, job, rule, lift)
    for own, axis, marks in ((chart.x, axes.xaxis, layout.x_ticks), (chart.y, axes.yaxis, layout.y_ticks)):
        axis.set_ticks([tick.value for tick in marks], [_mathtext(tick.label) for tick in marks])
        axis.set_label_text(_mathtext(own.label), fontsize=job.settings.font_size)
        axis.labelpad = 3 * scale
    axes.set(xlim=chart.limits(False), ylim=chart.limits(True), axisbelow=True, facecolor="none")
    axes.tick_params(direction="in", labelsize=SMALL * scale, width=0.5, length=2.5 * scale, pad=3 * scale)
    axes.grid(color="#e9e9e9", lw=0.4)
    if layout.legend:
        _plot_legend(axes, job, layout.legend, handles)
    for line, baseline in layout.remark:
        colour = job.palette.colour("muted")
        figure.text(0.5, 1 - baseline / height, _mathtext(line), ha="center", size=REMARK_SIZE * scale, color=colour)


@contextmanager
def house_style() -> Iterator[None]:
    """Figures are built and saved inside this, so that a user's matplotlibrc cannot change them."""
    with _LOCK, matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the caller says so in its own words
        yield


def build_figure(job: Print, work: Work) -> Figure:
    """The artist of each named part has that name as its gid."""
    figure = Figure((job.width / 72, job.height / 72))
    if isinstance(job.figure, Drawing):
        _draw(figure, job, job.figure, work)
    elif job.layout:
        _plot(figure, job, job.figure, job.layout)
    work.check()
    return figure


def render(job: Print, ending: str, source: str | None, notes: str, work: Work) -> bytes:
    """`source` is the word that holds the document. It and the notes go into the file's description."""
    settings = job.settings
    if ending == "png" and job.width * job.height * (settings.dpi / 72) ** 2 > MAX_PIXELS:
        raise CodeError(
            f"At {settings.dpi} dpi this picture would pass {MAX_PIXELS // 10**6} megapixels. Lower the resolution."
        )
    metadata: dict[str, dict[str, Any]] = {
        "pdf": {"Creator": "trellisgui", "CreationDate": None, "Keywords": source, "Subject": notes or None},
        "svg": {"Creator": "trellisgui", "Date": None, "Description": source, **({"Title": notes} if notes else {})},
        "png": {"Software": "trellisgui", "Comment": source, "Description": notes or None},
        "eps": {"Creator": "trellisgui"},
    }
    output = io.BytesIO()
    with house_style():
        figure = build_figure(job, work)
        for artist in figure.findobj():  # the shapes of one part share a name, and ids in SVG must not
            artist.set_gid(None)
        figure.savefig(
            output, format=ending, dpi=settings.dpi, transparent=settings.transparent, metadata=metadata[ending]
        )
    if ending != "eps":
        return output.getvalue()
    comment = (as_comment(source) if source else "") + notes_as_comment(notes)
    undated = re.sub(rb"%%CreationDate: .*\n", b"", output.getvalue(), count=1)
    return undated.replace(b"%%EndComments\n", b"%%EndComments\n" + comment.encode(), 1)
