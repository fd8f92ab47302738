from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.views.documents import document, sheet
from trellisgui import CodeError, parse_code
from trellisgui.codes.termination import TERMINATIONS
from trellisgui.document import comparing
from trellisgui.document.listed import MAX_CODES
from trellisgui.graphics.text.rich import as_text
from trellisgui.notation.library import library

WIFI = comparing.with_library_codes(document(), ["802.11", "802.11-2/3", "802.11-3/4"], replaces_current=True)


def lengths(made):
    return [listed.block.sections for listed in made.codes]


def test_codes_of_three_rates_carry_equal_information_and_rank_by_rate():
    assert [listed.block.dimension() for listed in WIFI.codes] == [60, 60, 60] and lengths(WIFI) == [66, 33, 22]
    half, two_thirds, three_quarters = (series.y[20] for series in sheet("bounds", WIFI).figure.series)
    assert half < two_thirds < three_quarters


def test_unequal_information_is_warned_of():
    assert "from 60 to 192 information symbols" in " ".join(
        as_text(note.text) for note in sheet("bounds", comparing.with_sharing(WIFI, "sections")).notes
    )


def test_a_new_n_moves_every_code_that_shares_it():
    assert lengths(WIFI.with_block(sections=126)) == [126, 63, 42]
    own = comparing.with_sharing(comparing.with_current(WIFI, 1), "own").with_block(sections=9)
    assert lengths(own) == [66, 9, 22]
    assert lengths(comparing.with_sharing(comparing.with_current(own, 2), "sections")) == [22, 9, 22]
    assert lengths(WIFI.with_block(termination=TERMINATIONS["tail-biting"])) == [60, 33, 22]


@given(
    st.sampled_from([entry.name for entry in library() if not entry.is_block]),
    st.sampled_from(list(TERMINATIONS)),
    st.integers(70, 200),
)
def test_the_length_for_an_amount_of_information_is_the_least_that_carries_it(name, termination, amount):
    block = document(name, 1, termination).block
    block = block if block.termination.is_closed else replace(block, crc=None)
    shorter, enough = (replace(block, sections=block.sections_for(amount) - less).dimension() for less in (1, 0))
    assert shorter < amount <= enough


def test_five_terminations_are_named_by_what_differs():
    five = comparing.with_all_terminations(document())
    built = sheet("enumerator", five)
    assert [as_text(series.name) for series in built.figure.series] == list(TERMINATIONS)
    assert as_text(built.table.columns[2].title) == "Example 1, subcode: A_w"
    with pytest.raises(CodeError, match="already"):
        comparing.with_all_terminations(five)


def test_a_code_keeps_its_look_whatever_happens_to_the_others():
    def looks(made):
        return {
            as_text(series.name)[:15]: (series.ink, series.marker) for series in sheet("spectrum", made).figure.series
        }

    before = looks(WIFI)
    for changed in (comparing.without(WIFI, 0), comparing.with_current(WIFI, 2), WIFI.with_row(1, is_shown=False)):
        assert len(looks(changed)) >= 2 and looks(changed).items() <= before.items()


def test_twelve_codes_have_twelve_looks_and_a_thirteenth_is_refused():
    full = comparing.with_library_codes(document(), [f"best-1/{n}-m{m}" for n in (2, 3) for m in range(3, 9)], True)
    series = sheet("spectrum", full).figure.series
    assert len({s.ink for s in series}) == len({s.marker for s in series}) == MAX_CODES
    assert len({s.dash for s in sheet("bounds", full).figure.series}) == MAX_CODES
    with pytest.raises(CodeError, match="up to 12"):
        comparing.with_copy(full, 0)


@pytest.mark.parametrize(
    ("text", "title"),
    [
        ("(7, 5)", "(7, 5)"),
        ("1+D^2, 1+D+D^2", "1+D², 1+D+D²"),
        ("133 171\npuncture: 11;10", "133 171 punctured to 2/3"),
        ("5, 7 % for the boss", "[1+D², 1+D+D²]"),
        ("5, 7 /* boss */", "[1+D², 1+D+D²]"),
        ('5, 7 """boss"""', "[1+D², 1+D+D²]"),
        ("lte", "LTE"),
    ],
)
def test_a_code_is_called_as_it_was_typed(text, title):
    assert document(text).listed.title == title


def test_a_users_name_survives_an_edit_and_the_librarys_does_not():
    other = parse_code("13, 17")
    assert document().with_row(0, name="mine").with_code(other).listed.title == "mine"
    assert document().with_code(other, "13, 17").listed.title == "13, 17"


def test_puncturing_keeps_the_blocks_information():
    alone, punctured = document("802.11", 1030, "subcode"), document("802.11-2/3").code
    assert comparing.with_punctured(alone, punctured).block.dimension() == 1024
    pair = comparing.with_punctured(comparing.with_copy(alone, 0), punctured)
    assert lengths(pair) == [1030, 515]
