"""Each edit of a small chart changes what it names, and nothing else."""

from dataclasses import replace

import pytest

from trellisgui.graphics.charts.chart import Axis, Chart, Naming, Rule, Series
from trellisgui.graphics.edits.edit import Edit
from trellisgui.graphics.edits.on_charts import edited_chart
from trellisgui.graphics.text.rich import as_text, plain

LINE = Series("a", plain("A"), [0, 10, 100], [-1, 0.1, 1000], "blue", exact=[7, 8, 9], short_name=plain("s"), size=1.5)
MARKS = Series("b", plain("B"), [1], [10], "green", dash=None, marker="circle", link="a link")
RULES = (Rule("v", 100, plain("V")), Rule("h", 10, plain("H"), vertical=False), Rule("zero", 0, ()))
CHART = Chart(Axis(plain("x")), Axis(plain("y")), (LINE, MARKS), RULES)
NEW = plain("new")


def edited(part, chart=CHART, **changes):
    chart, notes = edited_chart(chart, [Edit("view", part, **changes)])
    return replace(chart, edits=()), [(note.tone, as_text(note.text)) for note in notes]


@pytest.mark.parametrize(
    ("part", "changes", "series"),
    [
        ("series/a", {"hidden": True}, (MARKS,)),
        ("series/a/name", {"hidden": True}, (replace(LINE, name=(), short_name=()), MARKS)),
        ("series/a", {"text": "new"}, (replace(LINE, name=NEW, short_name=()), MARKS)),
        ("series/a", {"dash": 3, "marker": "star", "size": 2}, (replace(LINE, dash=3, size=3), MARKS)),
        (
            "series/b",
            {"dash": 3, "marker": "star", "colour": "wine"},
            (LINE, replace(MARKS, marker="star", ink="wine")),
        ),
    ],
)
def test_a_series_is_restyled_but_gains_no_line_or_marks(part, changes, series):
    assert edited(part, **changes) == (replace(CHART, series=series), [])


@pytest.mark.parametrize(
    ("naming", "changes", "expected"),
    [
        (Naming(plain("c"), plain("l")), {"text": "new"}, Naming(NEW, plain("l"))),
        (Naming((), plain("l")), {"text": "new"}, Naming((), NEW)),
        (Naming(plain("c")), {"text": "A"}, Naming(plain("A"))),
        (Naming(plain("c"), dash=2, size=1.5), {"dash": 0, "size": 2}, Naming(plain("c"), dash=0, size=3)),
    ],
)
def test_the_name_on_a_curve_follows_the_edit(naming, changes, expected):
    chart, _ = edited("series/a", replace(CHART, series=(replace(LINE, naming=naming),)), **changes)
    assert chart.series[0].naming == expected


def test_rules_and_titles_are_reworded_restyled_and_hidden():
    assert edited("rule/v", hidden=True)[0].rules == RULES[1:]
    assert edited("rule/v", dash=0, colour="sky", size=2)[0].rules[0] == replace(RULES[0], dash=0, ink="sky", size=2)
    assert edited("rule/h/label", text="new")[0].rules == (RULES[0], replace(RULES[1], label=NEW), RULES[2])
    assert edited("axis/y/label", hidden=True)[0] == replace(CHART, y=Axis(()))
    assert edited("axis/x", scale="linear") == (CHART, [])


def test_a_logarithmic_x_axis_drops_the_points_and_rules_at_zero():
    chart, notes = edited("axis/x", scale="logarithmic", low=10, high=1000)
    assert chart.series == (replace(LINE, x=[1, 2], y=[0.1, 1000], exact=[8, 9]), replace(MARKS, x=[0], link=None))
    assert chart.rules == (replace(RULES[0], position=2), RULES[1])
    assert (chart.x, chart.y) == (Axis(plain("x"), logarithmic=True, low=1, high=3), CHART.y)
    assert notes == [("omission", "Points and guide lines with x ≤ 0 have no place on a logarithmic axis.")]


@pytest.mark.parametrize(("series", "rules", "dropped"), [(LINE, RULES[:2], "Points"), (MARKS, RULES, "Guide lines")])
def test_a_logarithmic_axis_says_what_it_drops(series, rules, dropped):
    _, notes = edited("axis/x", replace(CHART, series=(series,), rules=rules), scale="logarithmic")
    assert notes == [("omission", f"{dropped} with x ≤ 0 have no place on a logarithmic axis.")]


def test_the_y_axis_changes_its_scale_and_back():
    chart, _ = edited("axis/y", scale="logarithmic")
    assert chart.series == (replace(LINE, x=[10, 100], y=[-1, 3], exact=[8, 9]), replace(MARKS, y=[1]))
    back, notes = edited("axis/y", chart, scale="linear")
    assert (back.series[0].y, back.rules, back.y, notes) == ([0.1, 1000], RULES, CHART.y, [])


@pytest.mark.parametrize(("power", "stays"), [(300, False), (301, True)])
def test_values_beyond_a_float_keep_their_logarithmic_axis(power, stays):
    chart = Chart(Axis(()), Axis((), logarithmic=True), (replace(MARKS, y=[power]),))
    chart, notes = edited("axis/y", chart, scale="linear")
    assert chart.y.logarithmic == stays
    assert notes == [("warning", "The y axis stays logarithmic: its values pass 10³⁰⁰.")] * stays


@pytest.mark.parametrize(
    ("logarithmic", "low", "high", "ends"),
    [
        (False, 0, None, (0, None)),
        (False, -3, 0, (-3, 0)),
        (False, 2, 2, (None, None)),
        (False, -1, -2, (None, None)),
        (True, 0, 10, (None, None)),
        (True, None, 0.01, (None, -2)),
    ],
)
def test_a_range_must_rise_and_fit_its_scale(logarithmic, low, high, ends):
    chart, notes = edited("axis/y", replace(CHART, y=Axis((), logarithmic)), low=low, high=high)
    assert ((chart.y.low, chart.y.high), bool(notes)) == (ends, ends == (None, None))
