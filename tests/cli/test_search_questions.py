"""The flags of `search` reach the question that is asked."""

import pytest

from tests.views.documents import document
from trellisgui import parse_code
from trellisgui.cli.arguments import parse_arguments
from trellisgui.cli.searching import _question
from trellisgui.codes.crc import Crc
from trellisgui.codes.termination import SUBCODE
from trellisgui.search.question import BestCodes, BestPatterns, Neighbours

CODE = parse_code("(5, 7)")
PUNCTURED = parse_code("(5, 7)", puncture="11;10")


def asked(line, code=None, **block):
    made = document().with_code(code).with_block(**block) if code else None
    return _question(made, parse_arguments(["search", *line.split()]))


def test_a_search_for_codes_takes_the_field_and_the_block():
    assert asked("codes 2/5 4 --field 3 -N 7 --termination subcode") == BestCodes(3, 5, 2, 4, 7, SUBCODE)


def test_neighbours_keep_the_crc_and_may_be_those_of_the_dual():
    block = {"sections": 9, "termination": SUBCODE, "crc": Crc(0b1011)}
    assert asked("neighbours CODE", CODE, **block) == Neighbours(CODE, **block)
    assert asked("neighbours CODE --dual", parse_code("(5, 7, 3)")).code.k == 2


@pytest.mark.parametrize(("flag", "code"), [("", CODE), ("--compatible", PUNCTURED)])
def test_the_present_pattern_counts_only_if_that_is_asked_for(flag, code):
    assert asked(f"puncturing CODE 4 5 {flag}", PUNCTURED) == BestPatterns(code, 4, 5)
