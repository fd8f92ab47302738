"""When the rows begin to share information in place of N, and which amount they take."""

from dataclasses import replace

import pytest

from tests.views.documents import beside, document
from trellisgui import parse_code
from trellisgui.document import comparing

TWO_INPUTS = "[1+D, D, 1+D; D, 1, 1]"
THREE_INPUTS = "5, 7 puncture: 110;101"


def test_the_other_rows_keep_their_size_only_if_they_all_had_one_rate_and_one_length():
    def information(made, text=THREE_INPUTS):
        return made.with_others_kept(parse_code(text)).information

    pair = beside(document("5, 7", 12, "subcode"), document("13, 17", termination="subcode"))
    assert (information(pair), information(replace(pair, current=1))) == (9, 10)
    assert information(replace(pair, information=20)) == 20
    three = beside(pair, document("7, 5"))
    for made in (pair.alone(), three.with_row(0, has_own_length=True), beside(pair, document(TWO_INPUTS))):
        assert information(made) is None
    assert information(pair, "171, 133") is None
    assert information(three.with_row(1, has_own_length=True)) == 12


def test_a_current_row_with_its_own_length_does_not_set_the_amount():
    pair = beside(document("5, 7", 12), document("13, 17", termination="subcode"))
    assert comparing._with_information_shared(pair.with_row(0, has_own_length=True)).information == 9


@pytest.mark.parametrize(("wanted", "exact"), [(1, 1), (4, 6), (7, 6), (9, 12), (10, 12), (12, 12), (14, 12)])
def test_the_amount_moves_to_the_nearest_multiple_of_both_numbers_of_inputs(wanted, exact):
    pair = beside(document(TWO_INPUTS), document(THREE_INPUTS))
    assert comparing._with_information_exact(replace(pair, information=wanted)).information == exact


def test_the_notice_counts_symbols_unless_every_code_is_binary():
    mixed = beside(document("[1, 1+D] over GF(3)"), document(THREE_INPUTS))
    notice = comparing.information_notice(replace(mixed, information=7).with_lengths_shared())
    assert "7 information symbols" in notice and notice.endswith("carries 6.")
    assert comparing.information_notice(mixed) == ""
