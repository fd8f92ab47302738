"""The curves of the plot of error rates, held against their formulas."""

import math
from dataclasses import replace

import pytest

from tests import oracle
from tests.views.documents import beside, document, said, sheet
from trellisgui import weight_enumerator
from trellisgui.codes.crc import Crc
from trellisgui.document.points import Measured
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.error_rates import bounds
from trellisgui.views.error_rates.simulated_points import plan_of


def first_row(made):
    """Return the rates in the table's first row, by their columns' titles. On the Gaussian channel it is at 0 dB."""
    table = sheet("bounds", made, width=252).table
    cells = zip(table.columns[1:], table.rows[0][1:], strict=True)
    return {as_text(column.title): 10**cell.exponent for column, cell in cells}


def union_at_0_db(counts, rate):
    return sum(count * math.erfc(math.sqrt(w * rate)) / 2 for w, count in enumerate(counts) if w)


def test_the_uncoded_block_holds_the_message_and_not_the_codeword():
    rates = first_row(document(sections=10, termination="subcode", uncoded="show"))
    assert rates["uncoded, 8 bits"] == pytest.approx(1 - (1 - math.erfc(1) / 2) ** 8)


def test_the_union_bounds_add_up_all_words_and_all_their_inputs():
    made = document(sections=4, termination="subcode")  # the messages 10, 01 and 11 have the weights 5, 5 and 6
    counts = oracle.distribution(oracle.codewords(made.code, 4, "subcode"), 8)
    assert first_row(made)["union bound"] == pytest.approx(union_at_0_db(counts, 2 / 8))
    input_weights = (0, 0, 0, 0, 0, 2, 2)
    assert first_row(made.with_view(error="bit"))["union bound"] == pytest.approx(
        union_at_0_db(input_weights, 2 / 8) / 2
    )


def test_estimated_heavy_words_give_nearly_the_true_union_bound(monkeypatch):
    made = document(sections=20).with_block(crc=Crc(0xB))
    exact = weight_enumerator(made.code, 20, crc=0xB).counts
    monkeypatch.setattr(bounds, "affordable_enumerator", lambda block, _, work: bounds.enumerator_of(block, 10, work))
    assert first_row(made)["union estimate"] == pytest.approx(union_at_0_db(exact, 17 / 40), rel=0.05)


def test_the_gap_is_where_the_two_lines_cross_the_foot_of_the_plot():
    built = sheet("bounds", document(sections=12, normal="show", down_to=3))

    def crossing(key):
        (line,) = (series for series in built.figure.series if series.key == key)
        i = next(i for i, y in enumerate(line.y) if y < -3)
        return line.x[i] - (line.x[i] - line.x[i - 1]) * (line.y[i] + 3) / (line.y[i] - line.y[i - 1])

    assert f"needs {crossing('code-0') - crossing('normal'):.2f} dB more than the normal" in said(built)
    assert as_text(built.figure.series[-1].name) == "(24, 12) normal approximation"


@pytest.mark.parametrize(
    ("options", "keys"),
    [
        ({}, ["code-0", "code-0/estimate"]),
        ({"estimates": "none"}, ["code-0"]),
        ({"union": "hide"}, ["code-0/estimate"]),
        ({"tangential": "show", "to_db": 1}, ["code-0", "code-0/tangential"]),
    ],
)
def test_the_options_choose_the_lines(options, keys):
    assert [series.key for series in sheet("bounds", document(**options)).figure.series] == keys


@pytest.mark.parametrize(("sections", "is_unfair"), [(8, True), (30, False)])
def test_blocks_that_carry_unlike_messages_get_a_warning(sections, is_unfair):
    made = beside(document(sections=sections), document(sections=sections, termination="subcode"))
    assert (f"from {sections - 2} to {sections} information symbols" in said(sheet("bounds", made))) == is_unfair


def test_the_axis_reaches_a_measured_point_outside_the_range():
    made = replace(document(to_db=4), measured=(Measured("lab", "awgn", "block", ((-2.0, 0.5), (7.0, 1e-4))),))
    chart = sheet("bounds", made).figure
    assert (chart.x.low, chart.x.high) == (-2, 7)
    assert chart.series[-1].y == pytest.approx([math.log10(0.5), -4])


def test_a_plan_runs_from_the_noisiest_channel_to_the_quietest():
    plan = plan_of(document(from_db=1, to_db=3, down_to=4, error="bit"))
    assert [channel.point for channel in plan.channels] == [1, 1.5, 2, 2.5, 3]
    assert (plan.floor, plan.is_bit) == (-4, True)
    points = [channel.point for channel in plan_of(document(channel="erasure")).channels]
    assert (points[0], points[-1]) == pytest.approx((10**-0.5, 10**-3.5))


def test_a_simulated_rate_stands_between_the_ends_of_its_interval():
    rates = first_row(document("[1]", 4, simulate="all", down_to=1, to_db=1))
    assert rates["95 % from"] < rates["simulated"] < rates["95 % to"]
    assert rates["simulated"] == pytest.approx(1 - (1 - math.erfc(1) / 2) ** 4, rel=0.2)
