"""The views of distances on duals, and on compared codes whose distances lie far apart."""

from dataclasses import replace

import pytest

from tests.views.documents import beside, document, sheet
from trellisgui.graphics.charts.chart import Series
from trellisgui.graphics.text.rich import as_text, plain
from trellisgui.views.common.options import AUTO_SIDE, ONE_SIDE
from trellisgui.views.distances.length_sweep import merged
from trellisgui.views.distances.profile import Profile


def values_of(series):
    return dict(zip(series.x, series.exact, strict=True))


def settles_from(series):
    """Return the N from which a curve has its last value."""
    return 1 + max((n for n, value in values_of(series).items() if value != series.exact[-1]), default=0)


def test_convergence_follows_a_code_whose_distance_lies_past_the_table():
    """The repetition code of length 7 has one word of weight 7 for each section."""
    series = sheet("convergence", beside(document("[1, 1]"), document("[1, 1, 1, 1, 1, 1, 1]"))).figure.series
    assert {value for curve in series for value in curve.exact} == {1}


def test_convergence_is_not_logarithmic_if_one_code_has_no_event_of_its_weight():
    """At 9 above the free distance, (5, 7) has 2⁹ events, and a code of even weights has none."""
    chart = sheet("convergence", beside(document("(5, 7)", weight_offset=9), document("[1, 1]"))).figure
    assert sorted(rule.position for rule in chart.rules) == [0, 512]


@pytest.mark.parametrize(("kind", "key"), [("convergence", "exact"), ("distance", "keeps-distance")])
@pytest.mark.parametrize("side", ["code", "dual"])
def test_the_guide_stands_where_the_tail_biting_curve_of_its_side_settles(kind, key, side):
    chart = sheet(kind, ONE_SIDE.set(document("(13, 15, 17)"), side)).figure
    assert [rule.position for rule in chart.rules if rule.key == key] == [settles_from(chart.series[0])]


def test_the_terminations_of_one_code_are_not_shaded_as_differences():
    assert not sheet("distance", document("(5, 7)")).table.marked


def test_the_plot_goes_on_until_the_slowest_code_has_settled():
    slow = sheet("distance", beside(document("[1, 1]"), document("(171, 133)"))).figure.series[1]
    assert slow.exact[-1] == 10
    assert slow.x[-1] >= settles_from(slow) + 4 > 16


@pytest.mark.parametrize("side", ["code", "dual"])
def test_a_click_on_a_distance_selects_the_lightest_words_of_that_block(side):
    made = ONE_SIDE.set(document("(5, 7)"), side)
    for curve in sheet("distance", made).figure.series:
        for sections, distance in values_of(curve).items():
            clicked = curve.link.follow(made, sections)
            block = clicked.block.orthogonal() if side == "dual" else clicked.block
            assert (block.sections, block.termination.name, clicked.selection.weight) == (sections, curve.key, distance)


def test_a_long_sweep_without_lone_points_has_no_marks():
    assert {curve.marker for curve in sheet("distance", document("[1, 1+D]", 49)).figure.series} == {None}


def test_curves_with_equal_values_at_other_lengths_are_not_merged():
    first = Series("first", plain("first"), [1, 2], [5, 5], "blue", exact=[5, 5])
    assert len(merged([first, replace(first, key="later", x=[2, 3])])) == 2
    assert len(merged([first, replace(first, key="same")])) == 1


def test_the_series_of_the_first_code_is_judged_by_its_own_columns():
    """For a repetition code of length n, log(1 + xⁿ) first differs from the spectrum xⁿ at the weight 2n."""
    built = sheet("log-series", beside(document("[1, 1, 1]"), document("[1, 1]")))
    assert {built.table.rows[row][0] for row, column in built.table.marked if column == 4} >= {4}
    assert "weight 6" in as_text(built.notes[0].text)


@pytest.mark.parametrize(("text", "has_negative"), [("[1, 1]", True), ("(5, 7, 7)", False)])
def test_only_negative_coefficients_are_reported_as_not_plotted(text, has_negative):
    built = sheet("log-series", document(text, terms=3))
    coefficients = [row[2] for row in built.table.rows]
    assert 0 in coefficients
    assert any(note.tone == "omission" for note in built.notes) == (min(coefficients) < 0) == has_negative


def test_a_click_on_a_column_distance_selects_no_weight_below_the_free_distance():
    made = document("(5, 7)")
    columns = sheet("profile", made).figure.series[0]
    assert (columns.exact[0], columns.link.follow(made, 0).selection.weight) == (2, 5)


def test_compared_profiles_are_those_of_forward_time():
    """The two codes are each other's reverse, and their first sections are 11 and 01."""
    series = sheet("profile", beside(document("[1, 1+D]"), document("[D, 1+D]"))).figure.series
    assert [curve.exact[0] for curve in series] == [2, 1]


@pytest.mark.parametrize(("griesmer", "is_mds"), [(7, False), (8, None)])
def test_the_griesmer_bound_alone_can_rule_out_an_mds_code(griesmer, is_mds):
    bounds = {"heller": 8, "griesmer": griesmer, "singleton": 8}
    assert Profile((), (), None, None, None, bounds, None).is_mds is is_mds


def test_two_codes_and_their_duals_all_have_their_free_distance_stated():
    made = beside(document("[1, 1]"), document("[1, 1, 1, 1, 1, 1, 1]"), "long")
    built = sheet("spectrum", AUTO_SIDE.set(made, "both"))
    assert len(built.figure.series) == 4
    assert "7 for long" in as_text(built.notes[0].text)
