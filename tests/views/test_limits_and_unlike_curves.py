"""Views at the ends of their ranges, and plots whose curves must be kept apart."""

import math

import pytest

from tests.views.documents import beside, document, said, sheet
from trellisgui.document.view import Selection
from trellisgui.views.common.options import ONE_SIDE
from trellisgui.views.error_rates import measured_points
from trellisgui.views.error_rates.measured_points import Measured, with_measured


def test_measured_curves_of_one_name_are_kept_apart_by_channel_and_kind_of_error():
    kinds = [("awgn", "bit"), ("awgn", "block"), ("erasure", "bit")]
    curves = [Measured("mine", channel, error, ((0.1, 0.01),)) for channel, error in kinds]
    assert with_measured(document(), curves).measured == tuple(curves)


@pytest.mark.parametrize(("name", "style"), [("r1_2", 0), ("r1_3", 1), ("run 11-2", None), ("1/2 and 1/3", None)])
def test_a_measured_curve_takes_the_style_of_the_one_code_whose_rate_it_names(name, style):
    assert measured_points._style_of_named_code(name, beside(document(), document("(5, 7, 7)"))) == style


def test_the_union_bound_uses_the_size_of_the_field():
    """A word at distance 2 is nearer if both symbols turn into its own, and ties if one does and the other is right.

    It also ties if both turn into the third symbol, and is nearer if one turns into its own and one into the third.
    """
    bound = sheet("bounds", document("[1, 2] over GF(3)", 1, channel="symmetric")).figure.series[0]
    p = 10 ** bound.x[-1]
    pairwise = 3 * (p / 2) ** 2 + (2 * (p / 2) * (1 - p) + (p / 2) ** 2) / 2
    assert bound.y[-1] == pytest.approx(math.log10(2 * pairwise))


@pytest.mark.parametrize(("weight", "is_marked"), [(16, True), (17, False)])
def test_a_selected_weight_is_marked_up_to_the_length(weight, is_marked):
    rules = sheet("enumerator", document(selection=Selection("weight", False, weight))).figure.rules
    assert (weight in [rule.position for rule in rules]) == is_marked


def test_the_table_of_a_crc_reaches_the_maximum_weight():
    """Three sections of the repetition code of length 2 have 3, 3 and 1 words of the weights 2, 4 and 6."""
    assert [row[:2] for row in sheet("crc", document("[1, 1]", 3).with_max_weight(4)).table.rows] == [(2, 3), (4, 3)]


@pytest.mark.parametrize(("listed", "is_cut"), [(2, True), (3, False)])
def test_a_list_that_lacks_one_word_says_so(listed, is_cut):
    assert ("Only the first" in said(sheet("words", document("[1, 1]", 3, listed=listed)))) == is_cut


def test_the_series_of_compared_codes_begin_at_the_least_free_distance():
    table = sheet("log-series", beside(document("[1, 1, 1]"), document("[1, 1]"))).table
    assert (table.rows[0][0], table.rows[table.boundary][0]) == (2, 6)


def test_convergence_follows_a_weight_beyond_twice_the_free_distance():
    """N sections of the repetition code of length 2 have N choose 4 words of weight 8."""
    curve = sheet("convergence", document("[1, 1]", weight_offset=6)).figure.series[0]
    assert {n: n * value for n, value in zip(curve.x, curve.exact, strict=True)}[6] == math.comb(6, 4)


def test_the_transfer_function_of_the_dual_is_its_own():
    """The dual of the repetition code of length 3 is the code of even weight."""
    of_dual = sheet("closed-forms", ONE_SIDE.set(document("[1, 1, 1]", 1), "dual")).formulas[1]
    of_even_code = sheet("closed-forms", document("[1, 1, 0; 0, 1, 1]", 1)).formulas[1]
    assert of_dual.expression == of_even_code.expression
