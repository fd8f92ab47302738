"""Views of a dual, of a code over GF(3) and of unlike codes, where a number from the wrong side or base would show."""

import math

import pytest

from tests.views.documents import beside, document, said, sheet
from trellisgui.document.view import Selection
from trellisgui.graphics.shapes.drawing import Node
from trellisgui.views.common.options import ONE_SIDE

REPETITION = "[1, 1, 1]"  # has one word of weight 3 in a section, and its dual has three of weight 2
TERNARY = "[1, 2] over GF(3)"  # has two words of weight 2 in a section


def dual_of(made):
    return ONE_SIDE.set(made, "dual")


def map_tags(made):
    return [
        shape.tag for shape in sheet("input-output-map", made).figure.shapes if isinstance(shape, Node) and shape.tag
    ]


def test_growth_rates_are_logarithms_to_the_base_of_the_field():
    """There are 3 words in each 2 symbols, so each curve peaks at 1/2. At N = 2 the counts are 1, 4 and 4."""
    limit, shortest, *_, random = sheet("growth", document(TERNARY, 2)).figure.series
    assert (max(limit.y), max(random.y)) == pytest.approx((0.5, 0.5), abs=0.01)
    assert max(shortest.y) == pytest.approx(math.log(4, 3) / 4)


def test_codes_over_different_fields_get_no_random_code():
    series = sheet("growth", beside(document(), document(TERNARY))).figure.series
    assert len(series) == 2


def test_the_input_weight_of_a_word_counts_its_nonzero_symbols():
    rows = sheet("words", document(TERNARY, 1), 252).table.rows
    assert sorted(row[2:] for row in rows) == [(1, "1", "12"), (1, "2", "21")]


def test_the_series_of_the_dual_is_that_of_its_own_root():
    """The dual has log λ = log(1 + 3x²) = 3x² − 9x⁴/2 + …"""
    rows = sheet("log-series", dual_of(document(REPETITION))).table.rows
    assert [(d, coefficient) for d, _, coefficient in rows[:3]] == [(2, 3), (3, 0), (4, -4.5)]


def test_the_cells_of_the_duals_map_select_words_of_the_dual():
    assert {tag.dual for tag in map_tags(dual_of(document(REPETITION, 2)))} == {True}


def test_a_map_whose_columns_are_shared_names_each_input_weight():
    made = document(REPETITION, 40)
    assert [tag.tip.split(", ")[1].split(":")[0] for tag in map_tags(made)] == [f"input weight {i}" for i in range(41)]
    assert "A cell adds up 2 × 1 pairs" in said(sheet("input-output-map", made))


def test_a_comparison_gives_each_side_its_distance_and_shades_against_the_first_code():
    table = sheet("comparison", beside(beside(document(REPETITION, 2), document("[1, 1]")), document("[1, 1+D]"))).table
    rows = {name: values for name, *values in table.rows}
    assert (rows["free distance"], rows["dual's free distance"]) == ([3, 2, 3], [2, 2, 3])
    differing = {(i, j) for i, row in enumerate(table.rows) for j in (2, 3) if row[j] != row[1]}
    assert table.marked == differing


@pytest.mark.parametrize(("weight", "is_marked"), [(4, False), (5, True), (7, True), (8, False)])
def test_a_selected_weight_is_marked_from_the_first_term_to_the_last(weight, is_marked):
    made = document("(5, 7)", selection=Selection("event", False, weight), terms=3)
    assert (weight in [rule.position for rule in sheet("spectrum", made).figure.rules]) == is_marked
