"""Points, ticks and rules stand where their values put them, and series that overlap can all be seen."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from tests.graphics.charts.small_charts import FRAME, X, Y, chart, line, marks, names
from trellisgui.graphics.charts.as_shapes import ChartShapes, swatch
from trellisgui.graphics.charts.chart import Axis, Chart, Rule, log10, reading_at, tick_markup, ticks
from trellisgui.graphics.charts.crowded_marks import with_marks_fitted
from trellisgui.graphics.charts.free_space import covered_segments, is_inside, points_along
from trellisgui.graphics.charts.layout import lay_out
from trellisgui.graphics.charts.overlapping_series import coincide, with_overlaps_distinguished
from trellisgui.graphics.charts.ticks import labelled_ticks, minor_ticks
from trellisgui.graphics.edits.edit import Edit
from trellisgui.graphics.palette import DARK, DASHES, HUES, LIGHT, MONO, Palette, contrasting_hue
from trellisgui.graphics.shapes.drawing import Line, Node
from trellisgui.graphics.text.rich import as_text, math_text, plain

LOG = Axis(plain("p"), logarithmic=True)
GRID = replace(LOG, has_full_grid=True)
RULES = Rule("v", 15, plain("here")), Rule("h", 3, plain("level"), vertical=False, ink="pink", dash=4)


def shapes_of(plot, legend="none"):
    return ChartShapes(plot, replace(lay_out(plot, 250, 9, legend), frame=FRAME))


def test_only_series_with_a_point_in_the_frame_are_drawn_and_pale_ones_first():
    outside = [marks("out", [x], [y]) for x, y in [(9, 0), (31, 0), (20, -2), (20, 5)]]
    plot = chart(marks("low", [10], [-1]), *outside, marks("high", [30], [4], tint=0.5))
    assert (names(plot.drawn()), names(plot.back_to_front())) == (["low", "high"], ["high", "low"])


@pytest.mark.parametrize(
    ("series", "is_drawn"),
    [
        (line("across", [0, 40], [1, 2]), True),
        (line("down", [15, 16], [9, -9]), True),
        (line("past a corner", [5, 15], [3, 9]), False),
        (line("with a gap", [9, 31], [1, 2], is_discrete=True), False),
        (line("two intervals", [0, 5, 35, 40], [1, 1, 1, 1], is_paired=True), False),
        (marks("not joined", [0, 40], [1, 2]), False),
    ],
)
def test_a_line_through_the_frame_is_drawn_without_a_point_inside(series, is_drawn):
    shapes = shapes_of(chart(series)).drawing(250).shapes
    assert chart(series).drawn() == [series] * is_drawn
    assert sum(shape.part == f"series/{series.key}" for shape in shapes) == is_drawn


@pytest.mark.parametrize("position", [10, 11, 20, 29, 30])
def test_the_title_of_a_rule_near_a_side_stays_on_the_page(position):
    plot = chart(line("a"), rules=[Rule("v", position, plain("exact from N = 12 sections"))])
    layout = lay_out(plot, 250, 9, "none")
    left, _, right, _ = ChartShapes(plot, layout).rule_title(*layout.rules[0]).bounds
    assert 0 <= left < right <= 250
    assert (layout.frame[::2] == lay_out(chart(line("a")), 250, 9, "none").frame[::2]) == (position == 20)


def test_the_y_axis_follows_only_the_points_within_the_ends_of_the_x_axis():
    plot = Chart(replace(X, low=2, high=None), LOG, (line("a", [1, 2, 3], [90, 0, 50]),))
    assert plot.limits(vertical=True) == pytest.approx((-3, 53))
    assert replace(plot, x=replace(X, low=1, high=2)).limits(vertical=True) == pytest.approx((-5.4, 95.4))


@pytest.mark.parametrize(
    ("value", "markup"), [(1e7, "1×10^{7}"), (9e6, "9000000"), (1e-4, "0.0001"), (-2.5e-5, "-2.5×10^{-5}")]
)
def test_only_very_large_and_very_small_ticks_have_a_power_of_ten(value, markup):
    assert tick_markup(X, value) == markup


def test_logarithms_are_turned_back_into_true_values():
    assert log10(Fraction(10**400, 10**3 * 7)) == pytest.approx(397 - np.log10(7))
    assert tick_markup(LOG, np.log10(20)) == "20" and ticks(LOG, -5.2, -2.9, 12) == [-5, -4, -3]
    title, readings = reading_at(Chart(LOG, Y, (line("bar", [-2, -2], is_paired=True), line("a", [-3, -2]))), -2)
    assert (as_text(title), [as_text(text) for _, text in readings]) == ("p = 0.01", ["a:  3"])


def test_a_short_full_grid_is_numbered_at_1_2_and_5_and_ruled_at_the_other_digits():
    limits = (-3.4, -2.1)
    numbered = labelled_ticks(GRID, limits, True, 20)
    assert [tick.label for tick in numbered] == [*map(math_text, ["5×10^{-4}", "10^{-3}", "2×10^{-3}", "5×10^{-3}"])]
    assert [10**tick.value for tick in numbered] == pytest.approx([5e-4, 1e-3, 2e-3, 5e-3])
    assert [10 ** (4 + x) for x in minor_ticks(GRID, limits, numbered, 20)] == pytest.approx(
        [4, 6, 7, 8, 9, 30, 40, 60, 70]
    )
    assert minor_ticks(LOG, limits, numbered, 20) == minor_ticks(GRID, (-100, 0), [], 20) == []


@pytest.mark.parametrize(
    ("axis", "vertical", "step"),
    [(X, False, 5), (X, True, 2), (replace(X, has_full_grid=True), False, 2), (GRID, False, 2), (GRID, True, 1)],
)
def test_numbers_are_as_dense_as_their_size_allows(axis, vertical, step):
    assert [tick.value for tick in labelled_ticks(axis, (0, 8), vertical, 13)] == list(range(0, 9, step))


def test_the_covered_segments_are_the_lines_the_stems_the_marks_and_the_rules():
    broken = line("a", [10, 11, 13], [0, 1, 2], is_discrete=True)
    plot = chart(broken, marks("b", [20], [1], has_stems=True), marks("c", [25], [4]), rules=RULES)
    data = [[40, 90, 50, 70], [140, 70, 140, 110], [190, 10, 190, 10]]
    rules = [[90, 110, 90, 10], [40, 30, 240, 30]]
    assert covered_segments(plot, FRAME).round(6).tolist() == data + rules
    assert covered_segments(plot, FRAME, [broken], with_rules=False).round(6).tolist() == data[:1]
    assert points_along(np.array([(30, 15, 46, 23)]), 4, FRAME).tolist() == [[40, 20], [43, 21.5]]
    points = np.array([(40, 110), (39, 50), (241, 50), (50, 9), (50, 111)])
    assert is_inside(points, FRAME).tolist() == [True, False, False, False, False]


def test_each_number_stands_at_its_grid_line_and_each_title_at_its_rule():
    shapes = shapes_of(chart(line("a"), rules=RULES))
    xs, ys = shapes.tick_labels(vertical=False), shapes.tick_labels(vertical=True)
    values = [[float(as_text(label.text).replace("−", "-")) for label in labels] for labels in (xs, ys)]
    assert [label.x for label in xs] == pytest.approx([10 * x - 60 for x in values[0]])
    assert [label.y for label in ys] == pytest.approx([90 - 20 * y for y in values[1]])
    assert min(label.bounds[1] for label in xs) > 110 and max(label.bounds[2] for label in ys) < 40
    lines = [((label.x, 10), (label.x, 110)) for label in xs] + [((40, label.y), (240, label.y)) for label in ys]
    assert [each.points for each in shapes.grid()] == lines
    rules = [(rule.points, rule.ink, rule.dash) for rule in shapes.rules()]
    assert rules == [(((40, 30), (240, 30)), "pink", 4), (((90, 110), (90, 10)), "muted", 2)]
    time, height, level, here = shapes.labels()[-4:]
    assert [as_text(title.text) for title in (time, height, level, here)] == ["time", "height", "level", "here"]
    assert (time.x, height.y, height.is_turned, level.y, here.x) == (140, 60, True, 30, 90)
    assert time.bounds[1] > xs[0].bounds[3] and level.bounds[0] > 240 and here.bounds[3] < 10
    assert shapes.rule_title(RULES[0], 7).y == here.y - 7
    assert shapes_of(chart(line("a"), edits=[Edit("v", "grid", hidden=True)])).grid() == []


def test_a_curve_is_cut_at_the_frame_and_only_visible_points_get_marks_and_stems():
    series = line("a", [10, 20, 30], [2, 6, 0], dash=3, marker="circle", has_stems=True)
    drawn = [shape for shape in shapes_of(chart(series)).drawing(250).shapes if shape.part == "series/a"]
    lines = [(np.round(shape.points).tolist(), shape.dash) for shape in drawn if isinstance(shape, Line)]
    assert lines[:2] == [([[40, 110], [40, 50]], 0), ([[240, 110], [240, 90]], 0)]
    assert [(shape.x, shape.y) for shape in drawn if isinstance(shape, Node)] == [(40, 50), (240, 90)]
    # The curve leaves through the top of the frame and comes back, and no line may run along the top.
    assert lines[2:] == [([[40, 50], [90, 10]], 3), ([[173, 10], [240, 90]], 3)]


@pytest.mark.parametrize("change", [{"dx": 3}, {"dy": -3}, {"colour": "pink"}, {"size": 2}])
def test_a_restyled_title_is_drawn_once_in_the_overlay(change):
    shapes = shapes_of(chart(line("a"), edits=[Edit("v", "axis/x/label", **change)]))
    assert [shape.part for shape in shapes.overlay()] == ["axis/x/label"]
    assert [label.part for label in shapes.labels() if label.part.endswith("label")] == ["axis/y/label"]


def test_a_sample_has_a_line_and_a_mark_only_if_its_series_has():
    samples = [swatch(series, 0, 0) for series in (line("a"), marks("a"), line("a", marker="circle"))]
    assert [[type(shape) for shape in sample] for sample in samples] == [[Line], [Node], [Line, Node]]


@pytest.mark.parametrize(
    ("lower", "is_hidden"),
    [
        (line("a", [10, 20, 30], [0, 1.53, 3]), True),
        (line("a", [10, 20, 30], [0, 1.55, 3.05]), False),
        (line("a", [10, 20, 30, 31, 32], [0, 1.5, 3, 3, 3]), True),
        (line("a", [10, 30, 31, 32], [0, 3, 3, 3]), False),
        (line("a", [10, 20, 30], [0, 9, -9]), True),
        (marks("a", [10, 15, 20], [0, 0.75, 1.5]), False),
    ],
)
def test_a_series_coincides_with_another_if_most_of_its_visible_points_lie_on_it(lower, is_hidden):
    assert coincide(line("upper"), lower, (-1, 4)) == is_hidden


def test_each_of_several_coinciding_series_gets_a_style_of_its_own():
    stack = with_overlaps_distinguished(chart(*map(marks, "abc"))).series
    assert [(series.hollow, series.size) for series in stack] == [(True, 1.4), (True, 1), (False, 1)]
    stack = with_overlaps_distinguished(chart(*map(line, "abc"), line("d", dash=2))).series
    assert [(series.dash, series.size) for series in stack] == [(0, 1), (6, 1.5), (8, 2), (2, 2.5)]


@pytest.mark.parametrize(
    "pair",
    [
        (line("a"), marks("b")),
        (marks("a", hollow=True), marks("b")),
        (line("a", family="f"), line("b", family="f")),
        (line("a", is_paired=True), line("b")),
        (line("a"), line("b", is_paired=True)),
    ],
)
def test_series_that_already_differ_in_look_keep_their_styles(pair):
    assert with_overlaps_distinguished(chart(*pair)).series == pair


def test_crowded_marks_shrink_together_and_rings_become_dots_that_show_around_them():
    x = np.linspace(10, 30, 101)  # 2 points apart, where a filled mark and its gap need 2.99
    dots, lone = with_marks_fitted(chart(marks("a", x, [1] * 101), marks("b")), FRAME, 1).series
    assert dots.mark_scale == lone.mark_scale == pytest.approx(0.65) and dots.as_sample().mark_scale == 1
    plot = chart(marks("a", x, [1] * 101), marks("b", x, [1] * 101, hollow=True), marks("c", x, [2] * 101, hollow=True))
    fitted = [
        (series.hollow, series.tint < 1, series.mark_scale) for series in with_marks_fitted(plot, FRAME, 1).series
    ]
    assert fitted == [(False, False, 0.5), (False, True, 0.9), (False, True, 0.5)]


def test_colours_mix_with_the_paper_and_no_two_series_look_alike():
    assert Palette("#f0c864", {"blue": "#000004"}).colour("blue", 0.25) == "#b4964c"
    assert [len({palette.colour(hue) for hue in HUES}) for palette in (LIGHT, DARK, MONO)] == [12, 12, 1]
    assert (LIGHT.colour("blue"), len(set(DASHES))) == ("#0072b2", 12)
    assert {hue for hue in HUES if contrasting_hue(hue) == "blue"} == {"orange", "gold", "brown", "wine"}


def test_rules_on_the_sides_are_drawn_and_titles_far_apart_share_a_row():
    rules = [Rule(str(at), at, plain("title")) for at in (30, 9, 10, 31, 20)]
    layout = lay_out(chart(line("a"), rules=rules), 250, 9, "none")
    assert [(rule.position, lift) for rule, lift in layout.rules] == [(10, 0), (20, 0), (30, 0)]


def test_marks_in_two_rows_are_crowded_and_those_outside_the_frame_are_not():
    two_rows = marks("a", [10 + i / 100 for i in range(20)], [0, 3] * 10)
    mostly_outside = marks("b", [*range(10, 30, 2), *(40 + i / 100 for i in range(50))], [1] * 60)
    scales = [with_marks_fitted(chart(each), FRAME, 1).series[0].mark_scale for each in (two_rows, mostly_outside)]
    assert scales == [0.5, 1]


@pytest.mark.parametrize(("family", "is_dashed"), [("one", False), ("other", True), ("", True)])
def test_a_curve_on_another_is_dashed_unless_they_are_of_one_family(family, is_dashed):
    _, upper = with_overlaps_distinguished(chart(line("a", family="one"), line("b", family=family))).series
    assert (upper.dash != 0) == is_dashed


def test_a_power_of_ten_without_a_number_keeps_its_line_in_a_full_grid():
    lines = minor_ticks(GRID, (-0.01, 1.01), [], 10)
    assert [10**value for value in lines] == pytest.approx(range(1, 11))
