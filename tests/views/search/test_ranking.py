"""The view of a search, on results that are made up, so that every cell is known."""

from dataclasses import replace

import pytest

from tests.views.documents import document, said, sheet
from trellisgui import parse_code
from trellisgui.codes.crc import Crc
from trellisgui.graphics.text.rich import as_text
from trellisgui.notation.recognition import library_name
from trellisgui.search.question import BestCodes, BestPatterns, Neighbours, RankedCode, Search
from trellisgui.views.search.ranking import answers_question, coverage, ranked_table
from trellisgui.views.search.title import search_title

FIRST, SECOND, THIRD = map(parse_code, ("15, 17", "13, 17", "13, 15"))
BEST = (RankedCode((-6, 1, 2, 3, 4), FIRST), RankedCode((-6, 1, 2, 3, 4), SECOND), RankedCode((-5, 9, 8, 7, 6), THIRD))
SEARCH = Search(BestCodes(2, 2, 1, 3, 20), tried=30, size=1200, best=BEST)


def test_ties_share_their_rank_and_print_leaves_it_out():
    table = ranked_table(SEARCH)
    assert [(row[0], *row[2:]) for row in table.rows] == [(1, 6, 1, 2, 3, 4), (1, 6, 1, 2, 3, 4), (3, 5, 9, 8, 7, 6)]
    assert [as_text(column.title) for column in table.columns][:2] == ["rank", "octal"]
    assert len(table.columns) == 7
    assert ranked_table(SEARCH, is_printed=True).rows[2] == ("13, 15", 5, 9, 8, 7, 6)


@pytest.mark.parametrize(
    ("changes", "text"),
    [
        ({}, "Not exhaustive, so no proof: the search has tried 30 of 1,200 encoders."),
        ({"method": "random", "seed": 4}, "Not exhaustive, so no proof: seed 4 drew 30 of 1,200 encoders."),
        ({"is_finished": True}, "Exhaustive, over 1,200 feedforward encoders: none is better than the first."),
        (
            {"is_finished": True, "question": Neighbours(FIRST)},
            "All 29 neighbours were tried; other codes may be better.",
        ),
    ],
)
def test_only_a_finished_search_claims_a_proof(changes, text):
    assert as_text(coverage(replace(SEARCH, **changes)).text) == text


@pytest.mark.parametrize(("code", "is_unbeaten"), [(SECOND, True), (THIRD, False), (parse_code("5, 7"), False)])
def test_a_code_that_ties_with_its_best_neighbour_is_said_to_be_unbeaten(code, is_unbeaten):
    search = replace(SEARCH, question=Neighbours(code, 20), is_finished=True)
    assert ("None of them is better" in said(sheet("search", replace(document(), search=search)))) == is_unbeaten


def test_a_click_tries_a_result_and_the_last_column_adds_it_once():
    made = replace(document("5, 7", 8), search=SEARCH)
    columns = sheet("search", made).table.columns
    tried = columns[0].link.follow(made, 1)
    assert (tried.code, tried.sections, sheet("search", tried).table.chosen) == (SECOND, 20, {1})
    added = columns[-1].link.follow(made, 2)
    assert [(listed.code, listed.block.sections) for listed in added.codes] == [(made.code, 8), (THIRD, 20)]
    assert added.current == 0 and columns[-1].link.follow(added, 2) == added
    assert [row[-1] for row in sheet("search", added).table.rows] == ["+ add", "+ add", "added"]


def test_trying_a_result_does_not_outdate_the_search():
    search = replace(SEARCH, question=Neighbours(FIRST, 20))
    asked = [Neighbours(THIRD, 20), Neighbours(THIRD, 21), Neighbours(parse_code("5, 7"), 20)]
    assert [answers_question(search, question) for question in asked] == [True, False, False]


def test_a_title_states_the_question():
    assert as_text(search_title(BestCodes(3, 2, 1, 4))) == "Codes of rate 1/2 and memory 4 over GF(3), best first."
    assert as_text(search_title(BestPatterns(FIRST, 3, 4))).startswith("Patterns of period 3 and rate 3/4 for ")


def test_results_that_the_library_has_are_named_on_the_screen():
    unknown = RankedCode((-4, 1, 1, 1, 1), parse_code("11, 13"))
    made = replace(document(), search=replace(SEARCH, best=(*BEST, unknown)))
    built = sheet("search", made)
    assert [row[-2] for row in built.table.rows] == ["best-1/2-m3", "best-1/2-m3, reversed in time", "lte-turbo", ""]
    assert "The first is the library's code best-1/2-m3." in said(built)
    assert len(sheet("search", made, width=252).table.columns) == 6


def test_a_crc_is_named_only_with_its_own_encoder():
    names = [library_name(parse_code(text), Crc(0x1565)) for text in ("(561, 753)", "(753, 561)")]
    assert (names, library_name(parse_code("(561, 753)"), Crc(0x1567))) == (["elf-152", ""], "")
