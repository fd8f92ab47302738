"""The plot and table of the state profile agree with counts of states and branches from the list of all codewords."""

import math
from dataclasses import replace
from itertools import pairwise

import pytest

from tests import oracle
from tests.views.documents import document, said
from trellisgui.computing.work import Work
from trellisgui.graphics.page import Page
from trellisgui.views.minimal.profile import profile_sheet

TERNARY = "[1,2,0,1,0,0,2; 0,1,1,0,0,2,1; 2,0,0,0,0,1,1] over GF(3)"
BINARY = "[1,0,1,1,0,1; 0,1,0,0,0,0; 0,0,1,0,1,1; 1,0,0,0,1,1]"  # it has a row of weight 1


def built(*documents, **options):
    rows = tuple(replace(made.listed, style=i, has_own_length=True) for i, made in enumerate(documents))
    return profile_sheet(replace(documents[0], codes=rows).with_view(**options), Page(252), Work())


def dimension_between(made, order, first, last):
    """Return log_q of the number of codewords, over those that end by depth `first` and those that begin at `last`."""
    code = made.code
    rows = [[entry[0] if entry else 0 for entry in row] for row in code.generator]
    words = [[word[place] for place in order] for word in oracle.span(code.field, rows, code.n)]
    past = sum(not any(word[first:]) for word in words)
    future = sum(not any(word[:last]) for word in words)
    return round(math.log(len(words) / past / future, code.q))


@pytest.mark.parametrize(
    ("text", "order", "cuts"),
    [
        (TERNARY, range(7), range(8)),
        (TERNARY, (2, 0, 1, 6, 5, 4, 3), (0, 1, 4, 7)),
        (BINARY, (5, 1, 0, 2, 3, 4), range(7)),
        ("[1,0; 0,1]", range(2), range(3)),
    ],
)
def test_the_code_and_its_dual_have_the_profile_that_the_codewords_give(text, order, cuts):
    made = document(text, 1)
    lengths = ",".join(str(last - first) for first, last in pairwise(cuts))
    sheet = built(made, side="both", symbol_order=",".join(map(str, order)), section_lengths=lengths)
    states = [dimension_between(made, order, depth, depth) for depth in cuts]
    branches = [None, *(dimension_between(made, order, *ends) for ends in pairwise(cuts))]
    assert [(list(series.x), list(series.y)) for series in sheet.figure.series] == [(list(cuts), states)] * 2
    assert [row[:4] for row in sheet.table.rows] == list(zip(cuts, states, branches, states, strict=True))


def test_the_notes_give_the_order_the_states_and_the_wolf_bound():
    sheet = built(document("rm-1-4", 1), symbol_order="2,1,3-16")
    assert said(sheet) == (
        "The symbols are taken in the order 2, 1, 3–16. "
        "s_j is log_2 of the number of states after j code bits, in the minimal trellis. "
        "The greatest number of states is 16 (Wolf bound 32)."
    )
    assert [rule.position for rule in sheet.figure.rules] == [5]
    assert [rule.position for rule in built(document("hamming-7-4", 1)).figure.rules] == [3]


def test_codes_over_different_fields_are_compared_in_bits():
    ternary = document(TERNARY, 1)
    binary = document(BINARY, 1)
    sheet = built(ternary, binary, symbol_order="7-1")  # this order fits only the first
    first, second = sheet.figure.series
    assert first.y == pytest.approx([math.log2(3) * dimension_between(ternary, range(7)[::-1], j, j) for j in range(8)])
    assert second.y == [dimension_between(binary, range(6), j, j) for j in range(7)]
    assert [rule.position for rule in sheet.figure.rules] == pytest.approx([3 * math.log2(3), 2])
    assert sheet.table.rows[-1][3:] == (None, None)
    assert said(sheet).startswith("The symbols of ")


def test_a_long_code_is_a_line_and_a_short_one_beside_it_is_stretched():
    sheet = built(document("5, 7", 300, "subcode"), document("hamming-7-4", 1))
    long, short = sheet.figure.series
    assert (long.marker, len(long.x), long.x[-1], max(long.y)) == (None, 601, 1, 3)
    assert short.x == pytest.approx([j / 7 for j in range(8)])
    assert sheet.figure.rules == ()  # a line at 298 would flatten both
    assert "A band is a profile" in said(sheet)
