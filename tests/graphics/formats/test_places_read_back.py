"""Places, angles and order, as read back from matplotlib's artists and from the text of TikZ and pgfplots.

Places are in points from the page's upper left corner. A digit of STIX is half the font size wide, a script has 0.72 of
that size, and the baseline lies 0.33 of it below the middle of the text.
"""

import re

import numpy as np
import pytest

from tests.graphics.charts.small_charts import chart, line, marks
from trellisgui.computing.work import Work
from trellisgui.graphics.charts.as_shapes import ChartShapes
from trellisgui.graphics.charts.chart import Rule
from trellisgui.graphics.charts.legend import PLACES
from trellisgui.graphics.edits.edit import Edit
from trellisgui.graphics.formats.matplotlib_figure import build_figure
from trellisgui.graphics.formats.pgfplots import as_pgfplots
from trellisgui.graphics.formats.printing import prepared
from trellisgui.graphics.formats.tikz import TikzWriter
from trellisgui.graphics.settings import FigureSettings
from trellisgui.graphics.shapes.drawing import Drawing, Label, Line, Node
from trellisgui.graphics.text.rich import Run, plain

# At 10 pt this is 22.2 pt wide. Its scripts both begin after 10 pt, and its last digit after 17.2 pt.
RUNS = (Run("10", True), Run("23", True, level=1), Run("4", True, level=-1), Run("5", True))
TWO_CURVES = tuple((float(x), float(x * x % 11)) for x in range(7))
RULES = Rule("a", 15, plain("first")), Rule("b", 15.5, plain("second")), Rule("c", 3, plain("level"), vertical=False)
MOVED_TITLE = Edit("v", "axis/y/label", dx=4, dy=-9)


def near(points):
    return pytest.approx(np.array(points, float), abs=0.011)  # TikZ is given two decimals


def axes_of(*shapes, **settings):
    (axes,) = build_figure(prepared(Drawing(90, 70, shapes), FigureSettings(**settings)), Work()).axes
    return axes


def coordinates(tex):
    return np.array(re.findall(r"\((-?[\d.]+)(?:pt)?,(-?[\d.]+)(?:pt)?\)", tex), float)


def test_matplotlib_sets_each_run_of_a_label_in_its_place():
    labels = [Label(40, 30, RUNS, align, size=10, part=align) for align in ("left", "centre", "right")]
    turned = Label(40, 30, RUNS, size=10, part="turned", is_turned=True)
    node = Node(40, 30, 30, 14, RUNS, size=10, part="node")
    axes = axes_of(*labels, turned, node, font_size=18)
    level = np.array([(0, 33.3), (10, 29.5), (10, 35.1), (17.2, 33.3)])
    expected = {
        "left": (0, level + np.array([40, 0])),
        "centre": (0, level + np.array([28.9, 0])),
        "right": (0, level + np.array([17.8, 0])),
        "node/label": (0, level + np.array([28.9, 0])),
        "turned": (90, [(43.3, 41.1), (39.5, 31.1), (45.1, 31.1), (43.3, 23.9)]),  # upwards, its superscript leftmost
    }
    for part, (angle, places) in expected.items():
        texts = [text for text in axes.texts if text.get_gid() == part]
        assert [text.get_text() for text in texts] == ["10", "23", "4", "5"]
        assert np.array([text.get_position() for text in texts]) == near(places), part
        assert [text.get_fontsize() for text in texts] == pytest.approx([20, 14.4, 14.4, 20])
        anchors = {(text.get_rotation(), text.get_rotation_mode(), text.get_ha(), text.get_va()) for text in texts}
        assert anchors == {(angle, "anchor", "left", "baseline")}


def test_matplotlib_has_y_downwards_and_text_above_shapes_in_their_order():
    label = Label(9, 9, (Run("x", True, italic=True), Run("1", True)))
    axes = axes_of(label, Node(5, 5, 4, 2, part="first"), Line(((0, 0), (3, 4)), part="second"), font_size=18)
    assert [patch.get_gid() for patch in axes.patches] == ["first", "second"]
    assert axes.patches[0].get_zorder() == axes.patches[1].get_zorder() < axes.texts[0].get_zorder()
    assert [text.get_style() for text in axes.texts] == ["italic", "normal"]
    start, end = axes.texts[0].get_transform().transform([(0, 0), (3, 4)]) * 72 / axes.figure.dpi
    assert end - start == near((6, -8))


def test_matplotlib_ends_an_arrow_in_its_head():
    """At the width 2 a head is 6 long and 4.32 broad. This arrow ends in the direction (0.6, 0.8)."""
    shaft, head = axes_of(Line(((50, 5), (10, 10), (40, 50)), width=2, arrow=True), font_size=18).patches
    assert shaft.get_path().vertices == near([(50, 5), (10, 10), (37.12, 46.16)])
    assert shaft.get_linewidth() == 4
    assert np.array(sorted(head.get_xy()[:3].tolist())) == near([(34.672, 46.496), (38.128, 43.904), (40, 50)])


def test_matplotlib_centres_each_form_of_node():
    sizes = [(12, 6, False), (8, 8, True), (12, 6, True), (6, 12, True)]
    patches = axes_of(*(Node(40, 30, width, height, round=is_round) for width, height, is_round in sizes)).patches
    for patch, (width, height, is_round) in zip(patches, sizes, strict=True):
        outline = patch.get_path().transformed(patch.get_patch_transform())
        assert outline.get_extents().extents == near((40 - width / 2, 30 - height / 2, 40 + width / 2, 30 + height / 2))
        assert outline.contains_point((39.5 + width / 2, 29.5 + height / 2)) != is_round


@pytest.mark.parametrize(
    ("label", "anchor", "place"),
    [
        (Label(40, 30, RUNS, "left", size=10), "base west", (40, 33.3)),
        (Label(40, 30, RUNS, "centre", size=20), "base", (40, 36.6)),
        (Label(40, 30, RUNS, "right", size=10), "base east", (40, 33.3)),
        (Label(40, 30, RUNS, size=20, is_turned=True), "base", (46.6, 30)),
    ],
)
def test_tikz_sets_a_label_on_its_baseline(label, anchor, place):
    writer = TikzWriter(2, [])
    command = writer.label(label)
    assert coordinates(command) == near([place]) and ("rotate=90]" in command) == label.is_turned
    assert re.findall(r"\d+|[_^]", command.partition(") ")[2]) == ["10", "^", "23", "_", "4", "5"]
    assert f"anchor={anchor}," in writer.style_lines()[0] and f"{{{2 * label.size}pt}}" in writer.style_lines()[0]


@pytest.mark.parametrize(("curved", "joints"), [(False, ["--"] * 6), (True, [".. controls", "and", ".."] * 2)])
def test_tikz_keeps_the_order_of_points_and_has_the_head_at_the_end(curved, joints):
    writer = TikzWriter(2, [])
    command = writer.line(Line(TWO_CURVES, width=2, curved=curved, arrow=True))
    assert coordinates(command) == near(TWO_CURVES) and re.findall(r"\) (.*?) \(", command) == joints
    assert writer.style_lines()[0].endswith(", -{Triangle[length=12pt, width=8.64pt]}},")


class Exported:
    """This holds a chart at 1.5 times the usual font size, as shapes on the page and in both formats."""

    def __init__(self, edits=(), **settings):
        plot = chart(line("dark"), marks("pale", y=(1, 2), tint=0.5, has_stems=True), rules=RULES, edits=edits)
        self.job = prepared(plot, FigureSettings(width=6, height=4, font_size=13.5, **settings))
        self.shapes = ChartShapes(self.job.figure, self.job.layout)
        self.tex = as_pgfplots(self.job, self.job.figure, self.job.layout)
        (self.axes,) = build_figure(self.job, Work()).axes

    def on_page(self, pixels):
        x, y = np.array(pixels) * 72 / self.axes.figure.dpi
        return np.array([x, self.job.height - y])

    def place_of(self, text):
        return self.on_page(text.get_transform().transform(text.get_position()))


@pytest.fixture(scope="module")
def exported():
    return Exported()


def test_the_frame_and_the_data_lie_where_the_layout_has_them(exported):
    left, top, right, bottom = exported.job.layout.frame
    corners = [exported.on_page(exported.axes.transData.transform(point)) for point in ((10, -1), (30, 4))]
    assert np.array(corners) == near([(left, bottom), (right, top)])
    size = re.search(r"scale only axis, width=(.*?)pt, height=(.*?)pt", exported.tex).groups()
    assert np.array(size, float) == near((right - left, bottom - top))
    page = coordinates(re.search(r"useasboundingbox.*", exported.tex)[0])  # from the frame's corner, with y upwards
    assert page == pytest.approx(np.array([(-left, bottom - 288), (432 - left, bottom)]), abs=0.02)


def test_stems_rise_from_the_foot_and_pale_series_lie_beneath(exported):
    (stems,) = exported.axes.collections
    assert np.array(stems.get_segments()) == near([[(10, -1), (10, 1)], [(30, -1), (30, 2)]])
    pale, dark = exported.axes.lines[:2]
    assert (pale.get_gid(), dark.get_gid()) == ("pale", "dark") and stems.get_zorder() < pale.get_zorder()
    plotted = re.findall(r"\\addplot\[(ycomb|series \d).*?\{\s*(\S+)", exported.tex)
    assert plotted == [("ycomb", "(10,1)"), ("series 1", "(10,1)"), ("series 2", "(10,0)")]
    assert re.search(r"series 1/.style=\{tgblue!50,", exported.tex)
    assert [text.get_text() for text in exported.axes.get_legend().get_texts()] == ["dark", "pale"]
    assert re.findall(r"addlegendentry\{(.*)\}", exported.tex) == ["dark", "pale"]


def test_the_titles_of_the_axes_stand_on_their_baselines(exported):
    left, top, right, bottom = exported.job.layout.frame
    below, beside = exported.axes.xaxis.label, exported.axes.yaxis.label
    assert exported.place_of(below) == near(((left + right) / 2, exported.shapes.axis_title(False).y + 0.33 * 13.5))
    assert exported.place_of(beside) == near((exported.shapes.axis_title(True).x + 0.33 * 13.5, (top + bottom) / 2))
    looks = [(text.get_text(), text.get_rotation(), text.get_ha(), text.get_va()) for text in (below, beside)]
    assert looks == [("time", 0, "center", "baseline"), ("height", 90, "center", "baseline")]


def test_the_titles_of_rules_stand_at_their_ends_and_clear_each_other(exported):
    """A title of 12 pt has its middle 9 pt above the frame, or begins 3.75 pt to the right of it."""
    lifts = {rule.key: lift for rule, lift in exported.job.layout.rules}
    assert lifts["a"] != lifts["b"]
    titles = {text.get_text(): text for text in exported.axes.texts}
    for name, end, systems, offset, alignment in [
        ("first", (15, 1), ("data", "axes fraction"), (0, 9 - 3.96 + lifts["a"]), "center"),
        ("second", (15.5, 1), ("data", "axes fraction"), (0, 9 - 3.96 + lifts["b"]), "center"),
        ("level", (1, 3), ("axes fraction", "data"), (3.75, -3.96), "left"),
    ]:
        title = titles[name]
        assert (title.xy, title.xycoords, title.get_ha()) == (end, systems, alignment)
        assert np.array(title.xyann) == near(offset)
    raised = {name: float(lift) for lift, name in re.findall(r"node\[above=(.*?)pt.*\{(\w+)\};", exported.tex)}
    assert raised == pytest.approx({"first": lifts["a"], "second": lifts["b"]}, abs=0.01)


def test_a_moved_turned_title_has_one_place_in_both_formats():
    moved = Exported([MOVED_TITLE])
    (title,) = moved.shapes.overlay()
    left, _, _, bottom = moved.job.layout.frame
    baseline = title.x + 0.33 * 13.5
    (text,) = [text for text in moved.axes.texts if text.get_text() == "height"]
    assert moved.place_of(text) == near((baseline, title.bounds[3])) and text.get_rotation() == 90
    assert text.get_fontsize() == 13.5 and not moved.axes.get_ylabel()
    scope = moved.tex.partition(r"\begin{scope}[x=1pt, y=-1pt")[2]
    assert coordinates(scope) == near([(baseline - left, title.y - bottom)]) and "rotate=90]" in scope


@pytest.mark.parametrize("place", ["upper left", "upper right", "lower left", "lower right", "below", "moved"])
def test_the_legend_is_held_at_the_same_point_of_its_box_in_both_formats(place):
    if place == "moved":
        drawn = Exported([Edit("v", "legend", across=0.3, up=0.6)])
    else:
        drawn = Exported(legend=place)
    across, up = {**PLACES, "below": (0.5, 1), "moved": (0, 1)}[place]
    left, top, right, bottom = drawn.job.layout.legend.box
    held = (left + across * (right - left), bottom - up * (bottom - top))
    box = drawn.axes.get_legend().get_window_extent()
    assert drawn.on_page((box.x0 + across * box.width, box.y0 + up * box.height)) == near(held)

    found = re.search(r"at=\{\((.*?),(.*?)\)\}, anchor=(.*?), xshift=(.*?)pt, yshift=(.*?)pt", drawn.tex)
    x, y, dx, dy = map(float, found.group(1, 2, 4, 5))
    left, top, right, bottom = drawn.job.layout.frame
    assert np.array([left + x * (right - left) + dx, bottom - y * (bottom - top) - dy]) == near(held)
    assert found[3] == ["south", "north"][int(up)] + {0: " west", 0.5: "", 1: " east"}[across]
