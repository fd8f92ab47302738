"""pgfplots and matplotlib are given a chart's true points, ranges, styles and names."""

import math
import re
from dataclasses import replace

import pytest

from tests.graphics.charts.small_charts import chart, line, marks
from trellisgui.computing.work import Work
from trellisgui.graphics.charts.chart import Axis, Naming, Rule
from trellisgui.graphics.edits.edit import Edit
from trellisgui.graphics.formats.matplotlib_chart import as_mathtext
from trellisgui.graphics.formats.matplotlib_figure import build_figure
from trellisgui.graphics.formats.pgfplots import MAX_POINTS, as_pgfplots, thinned, thinning
from trellisgui.graphics.formats.printing import prepared
from trellisgui.graphics.palette import LIGHT, MARKERS
from trellisgui.graphics.settings import FigureSettings
from trellisgui.graphics.text.rich import plain, rich

RULES = Rule("v", 15, plain("here")), Rule("h", 3, plain("level"), vertical=False)


def tex_of(plot, **settings):
    job = prepared(plot, FigureSettings(**settings))
    return as_pgfplots(job, job.figure, job.layout)


def plots(tex):
    """Return the options and the coordinates of each addplot command."""
    commands = re.findall(r"\\addplot\[(.*?)\] coordinates \{(.*?)\}", tex, re.DOTALL)
    return [(options, " ".join(points.split())) for options, points in commands]


def test_pgfplots_gets_the_points_the_ranges_the_numbers_and_the_rules():
    broken = line("a", [10, 11, 13], [0, 1.2345678, 2], is_discrete=True)
    tex = tex_of(chart(broken, marks("b", has_stems=True), rules=RULES), legend="below")
    stems, *series = plots(tex)
    assert stems[0].startswith("ycomb") and stems[1] == "(10,0) (30,3)"
    assert series == [("series 1", "(10,0) (11,1.2345678) (nan,nan) (13,2)"), ("series 2", "(10,0) (30,3)")]
    assert re.findall(r"\};\n\\addlegendentry\{(.)\}", tex) == ["a", "b"] and "legend columns=2" in tex
    assert "xlabel={time}, xmin=10, xmax=30" in tex and "ylabel={height}, ymin=-1, ymax=4" in tex
    assert "ytick={-1,0,1,2,3,4}" in tex and "yticklabels={{$-1$},{$0$},{$1$},{$2$},{$3$},{$4$}}" in tex
    assert re.search(r"\(axis cs:15,-1\) -- \(axis cs:15,4\) node\[above=0pt.*\{here\};", tex)
    assert re.search(r"\(axis cs:10,3\) -- \(axis cs:30,3\) node\[right.*\{level\};", tex)
    assert "grid=major" in tex and "grid=none" in tex_of(chart(broken, edits=[Edit("v", "grid", hidden=True)]))


@pytest.mark.parametrize(
    ("x", "y", "leaves", "returns"),
    [
        (20, 1000, (12.072, 9), (20 + 8 * 991 / 999, 9)),
        (20, -1000, (12.048, -6), (20 + 8 * 994 / 1001, -6)),
        (5000, 1, (50, 38 / 4988), (50, 1)),
        (-5000, 1, (-10, 22 / 5012), (-10, 1)),
    ],
)
def test_a_line_leaves_towards_a_point_too_far_for_tex_and_breaks_there(x, y, leaves, returns):
    ((_, points),) = plots(tex_of(chart(line("a", [9, 12, x, 28], [5, 0, y, 1]))))
    assert points == "(9,5) (12,0) ({:.8g},{:.8g}) (nan,nan) ({:.8g},{:.8g}) (28,1)".format(*leaves, *returns)


def test_a_line_between_two_points_too_far_for_tex_crosses_the_frame():
    ((_, points),) = plots(tex_of(chart(line("a", [-1000, 1000], [-10, 10]))))
    assert points == "(-10,-0.1) (50,0.5) (nan,nan)"


def test_pgfplots_tells_all_styles_apart():
    def style(series):
        return re.search(r"series 1/.style=\{(.*)\},", tex_of(chart(series)))[1]

    assert len({style(marks("a", marker=name, hollow=hollow)) for name in MARKERS for hollow in (False, True)}) == 24
    assert style(line("a", dash=1, size=2, tint=0.5)) == "tgblue!50, line width=1.8pt, dash pattern=on 3.2pt off 1.8pt"
    assert "only marks, mark=*, mark size=1.3pt" in style(marks("a"))
    assert "only marks, mark=o, mark size=2.3pt" in style(marks("a", hollow=True))
    turns = [re.search(r"rotate=(\d+)", style(marks("a", marker=name)))[1] for name in ("left", "wedge", "right")]
    assert turns == ["90", "180", "270"]


@pytest.mark.parametrize(
    ("place", "options"),
    [
        ("upper left", "at={(0,1)}, anchor=north west, xshift=3.2pt, yshift=-3.2pt"),
        ("lower right", "at={(1,0)}, anchor=south east, xshift=-3.2pt, yshift=3.2pt"),
        ("below", "yshift=-26.1pt"),
    ],
)
def test_pgfplots_puts_the_legend_in_its_place(place, options):
    assert options in tex_of(chart(marks("a"), marks("b")), legend=place)


def test_a_shared_legend_entry_stands_alone_and_a_moved_title_is_written_once():
    curves = [line(key, y=(y, y), naming=Naming(plain(key), plain("bound"))) for key, y in (("a", 0), ("b", 2))]
    edits = [Edit("v", "axis/x/label", dx=5), Edit("v", "rule/v/label", dx=5)]
    tex = tex_of(chart(*curves, rules=RULES[:1], edits=edits))
    assert [options for options, _ in plots(tex)] == ["series 1, forget plot", "series 2, forget plot"]
    assert re.findall(r"\\addlegendimage.*\n\\addlegendentry\{(.*)\}", tex) == ["bound"]
    assert [tex.count(text) for text in ("{time}", "{here}", "{a}", "{b}")] == [1] * 4


def test_thinning_starts_at_the_limit_and_keeps_lines_and_intervals_whole():
    halves = [line("a", range(count), range(count)) for count in (MAX_POINTS // 2 - 1, MAX_POINTS // 2 + 1)]
    assert [thinning(chart(half, half)) for half in halves] == [1, 2]
    counts = line("a", range(6), range(10, 16), is_discrete=True)
    assert thinned(counts, 3).line() == [(0, 10), (1, 11), (3, 13), (5, 15)]
    bars = line("bars", [1, 1, 2, 2, 3, 3], range(6), is_paired=True)
    assert thinned(bars, 2) == bars


def test_matplotlib_gets_true_values_and_the_styles():
    series = (
        line("a", [10, 11, 13], [0, 1, 2], is_discrete=True),
        marks("b", marker="wedge", hollow=True, has_stems=True),
    )
    plot = replace(chart(*series, rules=RULES), y=Axis(plain("p"), logarithmic=True, low=-1, high=4))
    (axes,) = build_figure(prepared(plot, FigureSettings(legend="below")), Work()).axes
    a, b, level, here = axes.get_lines()
    assert list(a.get_ydata()) == pytest.approx([1, 10, math.nan, 100], nan_ok=True)
    assert (list(level.get_ydata()), list(here.get_xdata())) == ([1000, 1000], [15, 15])
    assert (axes.get_xlim(), axes.get_ylim(), axes.get_yscale()) == ((10, 30), (0.1, 1e4), "log")
    assert (a.get_linestyle(), a.get_color(), a.get_clip_on()) == ("-", LIGHT.colour("blue"), True)
    assert (b.get_linestyle(), b.get_marker(), b.get_mfc(), b.get_clip_on()) == ("None", "v", "none", False)
    assert [stem.tolist() for stem in axes.collections[0].get_segments()] == [
        [[10, 0.1], [10, 1]],
        [[30, 0.1], [30, 1000]],
    ]
    assert [text.get_text() for text in axes.get_legend().get_texts()] == ["a", "b"]
    huge = replace(plot, y=replace(plot.y, high=400))
    (axes,) = build_figure(prepared(huge, FigureSettings()), Work()).axes
    assert (axes.get_yscale(), axes.get_ylim()) == ("linear", (-1, 400))


def test_mathtext_escapes_dollars_and_has_no_mathop():
    assert as_mathtext(plain("$5 \\") + rich("$log_2 x$")) == r"\$5 \ $\mathrm{log}_{2}\, x$"


def test_matplotlib_follows_the_edits_and_scales_each_axis_by_itself():
    edits = [Edit("v", "grid", hidden=True), Edit("v", "rule/v/label", dx=5)]
    plot = chart(marks("a", [1, 2], has_stems=True), rules=[Rule("v", 1, plain("here"))], edits=edits)
    plot = replace(plot, x=Axis((), logarithmic=True, low=0, high=3), y=Axis((), logarithmic=True, low=-400, high=4))
    (axes,) = build_figure(prepared(plot, FigureSettings()), Work()).axes
    assert (axes.get_xscale(), axes.get_yscale()) == ("log", "linear")
    assert [stem.tolist() for stem in axes.collections[0].get_segments()] == [
        [[10, -400], [10, 0]],
        [[100, -400], [100, 3]],
    ]
    assert [text.get_text() for text in axes.texts] == ["here"]
    assert not any(grid_line.get_visible() for grid_line in axes.get_xgridlines())
