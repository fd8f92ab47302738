"""Error rates of duals, of very short blocks, of cut enumerators and of codes that are unlike each other."""

import math
from dataclasses import replace

import pytest

from tests.views.documents import beside, document, said, sheet
from trellisgui.codes.crc import Crc
from trellisgui.computing.work import Work
from trellisgui.document.points import Simulated, block_name
from trellisgui.graphics.charts.chart import Series
from trellisgui.graphics.text.rich import as_text
from trellisgui.simulation.tally import Tally
from trellisgui.views.common.enumerators import enumerator_of
from trellisgui.views.common.options import ONE_SIDE
from trellisgui.views.common.shown_codes import shown_codes
from trellisgui.views.error_rates import plot
from trellisgui.views.error_rates.bounds import curves_of
from trellisgui.views.error_rates.code_names import code_names
from trellisgui.views.error_rates.notes import bound_notes
from trellisgui.views.error_rates.simulated_points import plan_of, simulation_remarks
from trellisgui.views.error_rates.wording import rate_name

EVEN = "[1, 1, 0; 0, 1, 1]"  # the dual of the repetition code of length 3
TERNARY = "[1, 2] over GF(3)"
NARROW = {"from_db": 0, "to_db": 1}


def shown(made):
    return shown_codes(made, side=ONE_SIDE.of(made))


def curves(made):
    return {curve.kind: curve for curve in curves_of(made, shown(made)[0], Work())}


def series(made):
    return {each.key: each for each in sheet("bounds", made).figure.series}


def names(made):
    return [as_text(name) for name in code_names(made, shown(made)).short.values()]


def q_function(x):
    return math.erfc(x / math.sqrt(2)) / 2


def with_tallies(made, *tallies):
    """Give the first points of the plan these tallies, each as its method, its errors and its trials."""
    points = [
        Simulated(block_name(made.block), channel.name, channel.point, Tally(method, 0, 1, trials, *[errors] * 4))
        for channel, (method, errors, trials) in zip(plan_of(made).channels, tallies, strict=False)
    ]
    return made.with_simulated(points)


def remarks_on(*tallies, **view):
    made = with_tallies(document("[1, 1]", **view), *tallies)
    return " ".join(as_text(note.text) for note in simulation_remarks(made, shown(made)))


@pytest.mark.parametrize(("text", "is_drawn"), [("[1, 1]", False), ("[1, 1, 1]", True)])
def test_the_tangential_sphere_bound_and_the_limits_need_three_symbols(text, is_drawn):
    keys = series(document(text, 1, tangential="show", normal="show", **NARROW))
    assert ("code-0/tangential" in keys, "normal" in keys) == (is_drawn, is_drawn)


@pytest.mark.parametrize(("max_weight", "is_bound"), [(4, False), (None, True)])
def test_a_sum_over_the_light_words_alone_is_no_bound(max_weight, is_bound):
    found = curves(document("[1, 1]", 3, tangential="show", **NARROW).with_max_weight(max_weight))
    assert (found["union"].is_bound, found["tangential"].is_bound) == (is_bound, is_bound)


def test_the_tangential_sphere_bound_does_not_depend_on_the_division_into_sections():
    blocks = [("[1, 1]", 2), ("[1, 1, 0, 0; 0, 0, 1, 1]", 1)]
    first, second = (curves(document(*block, tangential="show", **NARROW))["tangential"] for block in blocks)
    assert first.values.log10_rates == pytest.approx(second.values.log10_rates)


def test_the_textbook_curve_of_a_dual_is_at_the_rate_of_the_dual():
    """A repetition code with a delay gains nothing, so at 0 dB the first term of its sum is Q(√2)."""
    made = ONE_SIDE.set(document("[1, 1, 0; 0, 1, D]", 2, error="bit", textbook="show", terms=1), "dual")
    assert 10 ** curves(made)["textbook"].values.log10_rates[0] == pytest.approx(q_function(math.sqrt(2)))
    assert "1/3" in said(sheet("bounds", made))


def test_the_true_rate_of_a_tail_biting_dual_needs_no_remark():
    made = ONE_SIDE.set(document(EVEN, 2), "dual")
    (dual,) = shown(made)
    notes = bound_notes(made, {dual: enumerator_of(dual.block, None, Work())}, is_screen=True)
    assert [note.tone for note in notes if "2/6" in as_text(note.text)] == ["plain"]


def test_a_maximum_weight_leaves_the_heavier_words_of_a_code_with_a_crc_out():
    """A parity bit on 4 sections of a repetition code leaves 6 words of weight 4 and one of 8, at the rate 3/8."""
    made = document("[1, 1]", 4).with_block(crc=Crc(0x3)).with_max_weight(4)
    assert 10 ** curves(made)["union"].values.log10_rates[0] == pytest.approx(6 * q_function(math.sqrt(2 * 4 * 3 / 8)))


@pytest.mark.parametrize(("max_weight", "is_estimated"), [(None, True), (6, False)])
def test_heavy_words_are_called_estimated_only_without_a_maximum_weight(max_weight, is_estimated):
    made = document("[1, 1]", 4).with_block(crc=Crc(0x3)).with_max_weight(max_weight)
    notes = bound_notes(made, {shown(made)[0]: enumerator_of(made.block, 4, Work())}, is_screen=True)
    (cut,) = (as_text(note.text) for note in notes if note.tone == "omission")
    assert ("estimated" in cut) == is_estimated


def test_no_code_is_named_by_a_constraint_length_if_one_has_two_inputs():
    first, second = names(beside(document("[1, 1+D, 1+D+D^2+D^3]"), document("[1+D, D, 1+D; D, 1, 1]")))
    assert "8 states" in first
    assert "4 states" in second


def test_codes_that_share_a_title_get_different_names():
    made = document("(5, 7)")
    made = beside(made.with_listed(replace(made.listed, name="mine")), document("(13, 17)"), "mine")
    assert len(set(names(made))) == 2


def test_codes_that_share_all_named_features_get_different_names():
    assert len(set(names(beside(document("(5, 7)"), document("5, 7 inverted: 2"), "(5, 7)")))) == 2


def test_a_bound_selects_words_and_an_estimate_selects_events():
    made = document("(5, 7)", error="bit", textbook="show", estimates="all")
    kinds = {key: line.link.follow(made, 10).selection.kind for key, line in series(made).items()}
    assert kinds == {"code-0": "weight", "code-0/estimate": "event", "code-0/textbook": "event"}


def test_a_bound_beside_an_estimate_says_which_it_is():
    whole, cut = series(beside(document("[1, 1]", 4), document("[1, 1, 1]")).with_max_weight(8)).values()
    assert "bound" in as_text(whole.name)
    assert "estimate" in as_text(cut.name)


def test_a_binary_code_beside_a_ternary_one_is_counted_in_symbols():
    made = beside(document("[1, 1]", 2, error="bit"), document("[1, 0, 0, 1; 0, 1, 0, 1; 0, 0, 1, 1] over GF(3)"))
    enumerators = {each: enumerator_of(each.block, None, Work()) for each in shown(made)}
    (sizes,) = (note for note in bound_notes(made, enumerators, is_screen=False) if note.tone == "remark")
    assert "symbols" in as_text(sizes.text)
    assert "symbol" in rate_name(made, shown(made))


@pytest.mark.parametrize("error", ["bit", "block"])
def test_only_the_estimate_of_bit_errors_is_said_to_be_divided_by_the_dimension(error):
    assert ("dimension" in said(sheet("bounds", document("[1, D]", 2, error=error)))) == (error == "bit")


@pytest.mark.parametrize(("first", "is_in_view"), [(-10, False), (5, True), (20, False)])
def test_a_curve_above_one_or_below_the_floor_is_out_of_view(first, is_in_view):
    made = document("[1, 1]", 8, from_db=first, to_db=first + 1)
    assert bool(plot._in_view(made, [curves(made)["union"]])) == is_in_view


def test_a_gap_is_measured_from_the_simulation_before_the_bounds():
    keys = ["code-0", "code-0/estimate", "code-0/tangential", "code-1/simulated", "code-0/simulated"]
    ranked = plot._best_first(shown(document())[0], [Series(key, (), [], [], "blue") for key in keys])
    assert [each.key for each in ranked] == ["code-0/simulated", "code-0/tangential", "code-0"]


@pytest.mark.parametrize(("current", "dimension"), [(0, 2), (1, 4)])
def test_the_uncoded_message_is_as_long_as_that_of_the_current_code(current, dimension):
    made = replace(beside(document("[1, 1]", 2, uncoded="show"), document(EVEN)), current=current)
    assert 10 ** series(made)["uncoded"].y[0] == pytest.approx(1 - (1 - q_function(math.sqrt(2))) ** dimension)


def test_an_erased_ternary_symbol_is_guessed_wrongly_two_times_in_three():
    uncoded = series(document(TERNARY, 1, channel="erasure", uncoded="show"))["uncoded"]
    assert 10 ** uncoded.y[0] == pytest.approx(2 / 3 * 10 ** uncoded.x[0])


def test_the_table_has_the_estimate_even_if_it_is_not_drawn():
    hidden, drawn = (sheet("bounds", document("[1, D]", 2, estimates=choice)) for choice in ("none", "all"))
    assert (len(hidden.figure.series), len(drawn.figure.series)) == (1, 2)
    assert hidden.table.rows == drawn.table.rows


def test_every_simulated_probability_finds_its_row_of_the_table():
    made = with_tallies(document("[1, 1]", 2, channel="symmetric"), *[("counting", 10, 1000)] * 19)
    assert [row[1] and row[1].exponent for row in sheet("bounds", made).table.rows] == pytest.approx([-2] * 19)


@pytest.mark.parametrize(("counted_errors", "are_lowest"), [(300, False), (500, True)])
def test_sampled_points_are_called_the_lowest_only_if_all_of_them_are(counted_errors, are_lowest):
    text = remarks_on(("counting", counted_errors, 10_000), ("union", 400, 10_000), ("union", 200, 10_000))
    assert ("lowest" in text) == are_lowest


def test_the_stated_precision_is_the_longer_side_of_the_widest_interval_in_view():
    """For 20 rare errors the exact 95 % interval runs from 12.2 to 30.9, and for 100 from 81.4 to 121.6."""
    tallies = [("counting", 100, 10**5), ("counting", 20, 10**6)]
    assert "55" in remarks_on(*tallies, down_to=6)
    assert "22" in remarks_on(*tallies, down_to=4)
