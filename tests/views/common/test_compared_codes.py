"""Compared codes get true names, references and counts."""

from dataclasses import replace

import pytest

from tests.views.documents import beside, document
from trellisgui.analysis.convergence import enumerators_by_length
from trellisgui.codes.crc import Crc
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Work
from trellisgui.document.view import Selection
from trellisgui.graphics.page import Page
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.catalogue import KINDS
from trellisgui.views.common.caveats import encoder_notes, is_any_block_cut
from trellisgui.views.common.differences import differences
from trellisgui.views.common.enumerators import SWEPT_SECTIONS, enumerator_of, parameters, quick_low_weights
from trellisgui.views.common.legend_names import plotted_codes
from trellisgui.views.common.shown_codes import feedback_notes, shown_codes
from trellisgui.views.common.weight_charts import selected_weight_rules, weights_series, without_idle_duals

PLAIN = document("5, 7")
PAIR = beside(PLAIN, document("13, 17"))


@pytest.mark.parametrize(
    ("made", "side", "expected"),
    [
        (PAIR, "dual", ["dual of (5, 7)", "dual of (13, 17)"]),
        (beside(PLAIN, document("5, 7", 8, "truncated")), "dual", ["dual, tail-biting", "dual, reverse-truncated"]),
        (beside(document("forney-1"), document("gsm")), "code", ["(5, 7)", "(23, 33)"]),
        (
            beside(document("5, 7\npuncture: 11;10"), document("13, 17\npuncture: 10;11")),
            "code",
            ["(5, 7) punctured to 2/3", "(13, 17) punctured to 2/3"],
        ),
    ],
)
def test_the_names_in_a_printed_legend(made, side, expected):
    assert [as_text(code.legend_name) for code in plotted_codes(made, Page(252), side=side)] == expected


def test_a_dual_is_compared_with_the_first_dual():
    made = PAIR.with_row(0, name="A").with_row(1, name="B")
    found = differences(shown_codes(made, side="both"), [{5: 1}, {5: 1}, {5: 2}, {5: 3}], "counts")
    assert found.cells == {(5, 3)}
    assert [as_text(note.text) for note in found.notes] == [
        "A and B have equal counts at every weight shown.",
        "dual of A and dual of B first differ at weight 5: 2 against 3.",
    ]


def test_codes_with_other_numbers_of_inputs_are_not_shaded():
    made = beside(document("5, 7, 7"), document("[1+D, D, 1+D; D, 1, 1]"))
    assert differences(shown_codes(made, side="code"), [{5: 1}, {5: 2}], "counts").cells == set()


@pytest.mark.parametrize(("counts", "kept"), [([1, 0, 3], 1), ([1, 0, 2], 2), ([1, 3, 0], 2)])
def test_a_dual_is_left_out_only_if_it_has_the_same_counts_at_the_same_weights(counts, kept):
    code, dual = shown_codes(PLAIN, side="both")
    series = {code: weights_series(code, [1, 0, 3], None), dual: weights_series(dual, counts, None)}
    assert len(without_idle_duals(series)[0]) == kept


@pytest.mark.parametrize(("kind", "title"), [("weight", "w = 6"), ("event", "d = 6")])
def test_the_line_at_a_selected_weight_has_its_symbol(kind, title):
    (rule,) = selected_weight_rules(PLAIN.with_selection(Selection(kind, weight=6)), kind)
    assert (rule.position, as_text(rule.label)) == (6, title)


def test_a_repeated_row_stays_current_and_an_unterminated_code_has_no_crc():
    twice = replace(beside(PLAIN, PLAIN), current=1)
    assert [(code.index, code.is_current) for code in shown_codes(twice, side="code")] == [(1, True)]
    with_crc = PLAIN.with_block(crc=Crc(0xB))
    both = replace(beside(with_crc, PLAIN), current=1)
    assert [as_text(code.legend_name) for code in shown_codes(both, side="code")] == ["CRC 0xB", "no CRC"]
    (code,) = shown_codes(both, terminated=False, side="code")
    assert (code.index, code.is_current, code.block.crc) == (1, True, None)


def test_feedback_that_closes_no_input_is_a_fault_of_the_code_alone():
    block = document("[1, (1+D^2)/(1+D+D^2)]", 3, as_entered=True).block  # 1 + D + D² divides 1 + D³
    blocks = [block, replace(block, sections=4), replace(block, dual=True)]
    assert [len(feedback_notes(each)) for each in blocks] == [1, 0, 0]


def test_a_maximum_weight_cuts_the_longest_block_and_restarts_the_counting():
    made = beside(PLAIN, document("5, 7, 7"))  # of lengths 16 and 24
    assert [is_any_block_cut(made.with_max_weight(weight)) for weight in (16, 23, 24)] == [True, True, False]
    assert KINDS["enumerator"].counted(PLAIN) != KINDS["enumerator"].counted(PLAIN.with_max_weight(9))


def test_a_hidden_row_adds_no_title_to_a_note():
    made = document("[1+D, 1+D^2]")
    assert encoder_notes(beside(made, PLAIN).with_row(1, is_shown=False), False) == encoder_notes(made, False) != ()


def test_low_weights_reach_past_two_events_of_their_own_side_or_to_the_maximum():
    """The code [1, 1, 1] repeats each bit, so its free distance is 3 and that of its dual is 2."""
    code, dual = shown_codes(document("[1, 1, 1]"), side="both")
    asked = [(code, None), (dual, None), (code, 4)]
    assert [len(quick_low_weights(side, most, Work()).counts) - 1 for side, most in asked] == [8, 6, 4]


def test_only_a_code_with_words_gets_a_bound_on_its_distance():
    blocks = [document("5, 7", sections, "subcode").block for sections in (2, 4)]
    assert [as_text(parameters(enumerator_of(block, 2, Work()))) for block in blocks] == ["(4, 0)", "(8, 2, > 2)"]


def test_a_count_made_ahead_serves_its_own_length_and_no_cut():
    """The code [1, 1, 1, 1] has C(N, i) words of weight 4i."""
    block = document("[1, 1, 1, 1]", 3).block
    cached(enumerators_by_length, replace(block, sections=SWEPT_SECTIONS), work=Work())
    assert enumerator_of(block, None, Work()).counts == (1, 0, 0, 0, 3, 0, 0, 0, 3, 0, 0, 0, 1)
    assert enumerator_of(block, 4, Work()).counts == (1, 0, 0, 0, 3)
