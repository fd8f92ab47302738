"""A legend or the names on the curves say truly which series is which, and hide no data."""

from dataclasses import replace

import numpy as np
import pytest

from tests.graphics.charts.small_charts import FRAME, chart, line, marks, names
from trellisgui.graphics.charts.as_shapes import ChartShapes
from trellisgui.graphics.charts.chart import Naming, Rule
from trellisgui.graphics.charts.curve_names import names_on_curves
from trellisgui.graphics.charts.layout import lay_out
from trellisgui.graphics.charts.legend import compact_legend, is_free, place_legend
from trellisgui.graphics.charts.naming import legend_only, schemes_with_names
from trellisgui.graphics.edits.edit import Edit
from trellisgui.graphics.text.rich import as_text, plain

PAIR = marks("a", [20], [1.5]), marks("b", [21], [1.5])


def legend_of(plot, place, preferred=None, width=250):
    return place_legend(plot, list(plot.series), place, FRAME, 8, width, preferred)


@pytest.mark.parametrize("height", ["upper", "lower"])
@pytest.mark.parametrize("side", ["left", "center", "right"])
def test_a_legend_stands_where_its_place_says(height, side):
    left, top, right, bottom = legend_of(chart(*PAIR), f"{height} {side}").box
    assert {"left": left - 43.2, "center": left + right - 280, "right": right - 236.8}[side] == pytest.approx(0)
    assert {"upper": top - 13.2, "lower": bottom - 106.8}[height] == pytest.approx(0)


def test_a_legend_keeps_its_last_place_obeys_a_drag_and_is_absent_where_not_wanted():
    assert legend_of(chart(*PAIR), "best", "lower left").place == "lower left"
    dragged = legend_of(chart(*PAIR, edits=[Edit("v", "legend", across=1, up=0)]), "none")
    assert (dragged.place, dragged.box) == ("moved", legend_of(chart(*PAIR), "lower right").box)
    hidden = chart(*PAIR, edits=[Edit("v", "legend", hidden=True)])
    assert [legend_of(hidden, "below"), legend_of(chart(*PAIR), "none"), legend_of(chart(PAIR[0]), "best")] == [
        None
    ] * 3
    assert legend_of(chart(line("a", y=(3.5, 3.5)), line("b", y=(-0.5, -0.5))), "best").place == "below"


@pytest.mark.parametrize(("x", "y", "dx", "dy"), [(100, 50, -1, 0), (150, 50, 1, 0), (120, 40, 0, -1), (120, 70, 0, 1)])
def test_a_legend_keeps_clear_of_data_and_inside_the_frame_on_each_side(x, y, dx, dy):
    box = (100, 40, 150, 70)
    assert [is_free(box, FRAME, np.array([(x + gap * dx, y + gap * dy) * 2]), 8) for gap in (4, 6)] == [False, True]
    assert not is_free(tuple(box + 95 * np.array([dx, dy, dx, dy])), FRAME, np.zeros((0, 4)), 8)


def test_a_legend_below_fills_its_columns_downwards_and_a_compact_one_its_rows():
    legend = legend_of(chart(*(marks(key, short_name=plain("s")) for key in "abdgh")), "below", width=140)
    xs, ys = zip(*(point for _, point in legend.entries(8)), strict=True)
    assert legend.columns == 3 and 0 < xs[0] == xs[1] < xs[2] == xs[3] < xs[4] < 110
    assert 0 < ys[0] == ys[2] == ys[4] < ys[1] == ys[3] < legend.box[3]
    compact = compact_legend(legend, 110, 8)
    xs, ys = zip(*(point for _, point in compact.entries(8)), strict=True)
    assert names(compact.series) == ["s"] * 5 and xs[0] == xs[3] < xs[1] == xs[4] < xs[2]
    assert ys[0] == ys[2] < ys[3] == ys[4] < compact.box[3]


def test_each_name_in_a_legend_follows_its_own_sample():
    plot = chart(marks("a"), marks("b", y=(1, 2), ink="pink"))
    card, first, a, second, b = ChartShapes(plot, lay_out(plot, 250, 9, "upper left")).legend()
    assert [(first.fill, as_text(a.text)), (second.fill, as_text(b.text))] == [("blue", "a"), ("pink", "b")]
    assert card.bounds[1] < first.y == a.y < second.y == b.y < card.bounds[3]
    assert card.bounds[0] < first.x < a.x and a.bounds[2] < card.bounds[2]


@pytest.mark.parametrize(("count", "schemes"), [(1, 0), (2, 1), (8, 1), (9, 0)])
def test_two_to_eight_plain_curves_may_carry_their_names(count, schemes):
    curves = [line(str(i)) for i in range(count)]
    assert len(schemes_with_names(chart(*curves))) == schemes
    assert schemes_with_names(chart(*curves[1:], line("marked", marker="circle"))) == []


def test_the_schemes_share_legend_entries_and_keep_a_reference_named():
    first = line("a", dash=5, naming=Naming(plain("A"), plain("bound"), size=2))
    second = line("b", ink="pink", naming=Naming(in_legend=plain("bound"), dash=3))
    reference = line("r", naming=Naming(plain("R"), is_reference=True))
    plot = chart(first, second, reference, marks("m"), replace(line("bars"), name=()))
    best, fallback = schemes_with_names(plot)
    assert [(series.dash, series.size) for series in best.chart.series[:2]] == [(0, 2), (3, 1)]
    assert (names(best.on_curves), names(best.in_legend)) == (["a", "r"], ["bound", "m"])
    assert [series.ink for series in best.in_legend] == ["text", "blue"]
    assert (fallback.chart, names(fallback.on_curves), names(fallback.in_legend)) == (plot, ["r"], ["a", "b", "m"])
    assert names(legend_only(plot).in_legend) == ["a", "b", "r", "m"]


def test_a_name_avoids_the_legend_and_no_curve_is_named_unless_all_are():
    plot = chart(line("a", y=(3, 3)), line("b", y=(0, 0), ink="pink"))
    labels = [name.label for name in names_on_curves(plot, plot.series, FRAME, (40, 10, 190, 110), [], 8)]
    assert [(as_text(label.text), label.ink) for label in labels] == [("a", "blue"), ("b", "pink")]
    assert [label.y for label in labels] == pytest.approx([30, 90], abs=6)
    assert all(label.bounds[0] > 190 and label.bounds[2] < 240 for label in labels)
    assert names_on_curves(plot, plot.series, FRAME, (40, 10, 240, 60), [], 8) == ()


def test_a_dragged_legend_is_not_replaced_by_names():
    plot = chart(line("a", y=(3, 3)), line("b", y=(0, 0)))
    assert len(lay_out(plot, 250, 9, "best").curve_names) == 2
    layout = lay_out(replace(plot, edits=(Edit("v", "legend", across=0, up=0),)), 250, 9, "best")
    assert (layout.curve_names, layout.legend.place, layout.covers_data) == ((), "moved", True)


@pytest.mark.parametrize(("width", "height"), [(250, None), (500, None), (250, 90)])
def test_all_text_stays_on_the_page(width, height):
    rules = [Rule("v", 20, plain("one")), Rule("w", 20.1, plain("two")), Rule("h", 1, plain("level"), vertical=False)]
    plot = chart(*PAIR, rules=rules)
    layout = lay_out(plot, width, 9, "below", height)
    bounds = np.array([label.bounds for label in ChartShapes(plot, layout).labels()])
    assert bounds.min() >= 0 and bounds[:, 2].max() <= width and bounds[:, 3].max() <= layout.legend.box[1]
    assert layout.legend.box[3] == layout.height < width


def test_no_name_stands_among_rules():
    plot = chart(line("a", y=(3, 3)), line("b", y=(0, 0)), rules=[Rule(str(x), x, ()) for x in range(10, 31)])
    assert names_on_curves(plot, plot.series, FRAME, None, [], 8) == ()


@pytest.mark.parametrize(("previous", "name"), [(None, "a"), ("", "s"), ("below", "s")])
def test_only_the_screen_shortens_the_names_of_a_tall_legend(previous, name):
    plot = chart(*(marks(key, short_name=plain("s")) for key in "abcdefghijklmnop"))
    assert names(lay_out(plot, 150, 9, "below", 100, previous).legend.series)[0] == name
