"""The order of a minimal trellis's symbols and its sections are read, stored, changed and adopted as they should be."""

import itertools

import pytest

from tests import oracle
from tests.views.documents import document
from trellisgui import CodeError, minimal_trellis
from trellisgui.document.format import from_json, to_json
from trellisgui.graphics.shapes.drawing import Tag
from trellisgui.views.common.gestures import clicked
from trellisgui.views.minimal.arrangement import (
    ORDER,
    SECTIONS,
    Arrangement,
    arrangement_of,
    can_adopt_order,
    order_text,
    read_order,
    with_column_moved,
    with_cuts,
    with_order_adopted,
)

TERNARY = "[1,2,0,1,0,0,2; 0,1,1,0,0,2,1; 2,0,0,0,0,1,1] over GF(3)"  # its fifth column is zero


def arranged(made):
    return arrangement_of(made, minimal_trellis(made.code, made.sections))


@pytest.mark.parametrize("text", ["3,1,2,7-4", "3 1 2 7 6 5 4", "[2, 0, 1, 6 - 3]"])
def test_an_order_counts_from_1_unless_it_holds_a_0(text):
    made = ORDER.set(document(TERNARY, 1), text)
    assert arranged(made) == Arrangement((2, 0, 1, 6, 5, 4, 3), None)
    assert ORDER.of(made) == "3,1,2,7,6,5,4"


def test_every_order_reads_back_and_the_codes_own_is_not_stored():
    for order in list(itertools.permutations(range(6)))[1:]:
        assert read_order(order_text(order), 6) == order
    assert order_text([6, 1, 2, 3, 4, 5, 0]) == "7,2-6,1"
    assert ORDER.set(document(TERNARY, 1), "1-7") == document(TERNARY, 1)


@pytest.mark.parametrize(
    ("text", "cuts"), [("3", (0, 3, 6, 7)), ("1", tuple(range(8))), ("7", (0, 7)), ("1, 4, 2", (0, 1, 5, 7))]
)
def test_sections_are_given_by_their_lengths(text, cuts):
    assert arranged(SECTIONS.set(document(TERNARY, 1), text)).cuts == cuts


def test_any_cuts_can_be_stored():
    start = document(TERNARY, 1)
    trellis = minimal_trellis(start.code)
    for count in range(7):
        for inner in itertools.combinations(range(1, 7), count):
            assert arrangement_of(with_cuts(start, (0, *inner, 7)), trellis).cuts == (0, *inner, 7)


@pytest.mark.parametrize(
    ("option", "text", "reason"),
    [
        (ORDER, "1-6", "7 symbols once, but it names 6"),
        (ORDER, "1-999999999", "names 999,999,999"),
        (ORDER, "1,2,2,4-7", "lacks 3"),
        (ORDER, "2-8", "lacks 1"),
        (ORDER, "1,b", "“b” is not one"),
        (SECTIONS, "3,3", "hold 6 symbols, but the code has 7"),
        (SECTIONS, "8", "hold 8 symbols"),
        (SECTIONS, "0", "such as 2 or 8,8,8"),
        (SECTIONS, ",", "such as 2 or 8,8,8"),
    ],
)
def test_a_list_that_does_not_fit_is_refused_with_the_reason(option, text, reason):
    with pytest.raises(CodeError, match=reason):
        option.set(document(TERNARY, 1), text)


def test_an_arrangement_is_saved_and_goes_when_the_length_changes():
    made = SECTIONS.set(ORDER.set(document("5, 7", 3), "6-1"), "2,4")
    assert arranged(from_json(to_json(made)).document) == Arrangement((5, 4, 3, 2, 1, 0), (0, 2, 6))
    assert made.with_block(as_entered=True).view == made.view
    assert made.with_block(sections=4).view.options == ()


def test_a_moved_column_lands_at_its_destination():
    made = with_column_moved(document(TERNARY, 1), 1, 4)
    assert arranged(made).order == (0, 2, 3, 4, 1, 5, 6)
    assert arranged(with_column_moved(made, 6, 1)).order == (0, 6, 2, 3, 4, 1, 5)


def test_a_click_between_symbols_joins_or_splits_the_drawn_sections():
    start = document(TERNARY, 1)
    assert arranged(clicked(start, Tag("boundary", "", source=2, input=(0, 2, 4, 7)))).cuts == (0, 4, 7)
    assert arranged(clicked(start, Tag("boundary", "", source=5, input=(0, 2, 4, 7)))).cuts == (0, 2, 4, 5, 7)
    # The second of two quick clicks lands on a picture that does not show the first yet.
    first, second = (Tag("boundary", "", source=depth, input=(0, 2, 4, 7)) for depth in (2, 5))
    assert arranged(clicked(clicked(start, first), second)).cuts == (0, 4, 5, 7)
    assert clicked(start, Tag("boundary", "", source=2, input=(0, 9))) == start


def test_an_adopted_order_permutes_each_messages_codeword():
    made = SECTIONS.set(ORDER.set(document(TERNARY, 1), "3,1,2,7-4"), "3")
    adopted = with_order_adopted(made)
    assert arranged(adopted) == Arrangement(tuple(range(7)), (0, 3, 6, 7))
    for message in itertools.product(range(3), repeat=3):
        word = oracle.encode(made.code, [message])[0]
        assert oracle.encode(adopted.code, [message])[0].tolist() == word[[2, 0, 1, 6, 5, 4, 3]].tolist()


def test_an_inverted_output_moves_with_its_column():
    made = ORDER.set(document("[1,1,0; 0,1,1] inverted: 1", 1), "2,3,1")
    assert with_order_adopted(made).code.inverted == (2,)


def test_only_one_word_of_a_block_code_can_adopt_an_order():
    documents = document(TERNARY, 1), document(TERNARY, 2), document("5, 7", 1)
    assert [can_adopt_order(made) for made in documents] == [True, False, False]
