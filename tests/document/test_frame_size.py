"""A code that joins the list adapts to the user's frame, and never the other way round."""

from dataclasses import replace

import pytest

from tests.views.documents import document
from trellisgui import parse_code
from trellisgui.codes.crc import Crc
from trellisgui.document import comparing
from trellisgui.notation.reader import read_code

OWN = document("171, 133", 262, "subcode")  # 256 information bits and a tail of 6


def sizes(made):
    return [(listed.block.sections, listed.block.dimension()) for listed in made.codes]


def typed_into_a_copy(made, *texts):
    made = comparing.with_copy(made, 0)
    for text in texts:
        made = made.with_reading(read_code(text), text)
    return made


def test_codes_from_the_library_take_the_nearest_size_and_the_notice_names_the_inexact():
    made = comparing.with_library_codes(OWN, ["802.11-2/3", "802.11-3/4"], replaces_current=False)
    assert sizes(made) == [(262, 256), (131, 256), (87, 255)]
    assert comparing.information_notice(made) == (
        "Not every code can carry exactly 256 information bits. At the nearest N, 802.11 rate 3/4 carries 255."
    )
    assert comparing.information_notice(comparing.without(made, 2)) == ""
    assert comparing.information_notice(made.with_row(2, has_own_length=True)) == ""


@pytest.mark.parametrize("added", ["802.11-2/3", "802.11-3/4", "best-2/3-m2"])
@pytest.mark.parametrize("sections", [7, 8, 9, 20, 21, 22])
def test_no_other_length_comes_nearer(added, sections):
    made = comparing.with_library_codes(OWN.with_block(sections=sections), [added], replaces_current=False)
    own, other = (listed.block for listed in made.codes)
    amounts = {replace(other, sections=length).dimension() for length in range(1, 30)} - {0}
    nearest = min(amounts, key=lambda amount: (abs(amount - own.dimension()), -amount))
    assert (own.sections, other.dimension()) == (sections, nearest)


def test_a_code_that_is_typed_or_punctured_in_a_new_row_adapts_too():
    assert sizes(typed_into_a_copy(OWN, "5, 7")) == [(262, 256), (262, 260)]  # one rate, so they share N
    assert sizes(typed_into_a_copy(OWN, "5, 7", "802.11-3/4")) == [(262, 256), (87, 255)]
    punctured = parse_code("5, 7", puncture="10;11")
    assert sizes(comparing.with_punctured(typed_into_a_copy(OWN, "5, 7"), punctured)) == [(262, 256), (129, 256)]


def test_a_crc_that_leaves_with_a_text_does_not_resize_the_others():
    with_crc = comparing.with_sharing(comparing.with_copy(OWN.with_block(crc=Crc(0x13)), 0), "information")
    assert sizes(with_crc.with_reading(read_code("gsm"), "gsm")) == [(262, 252), (256, 252)]


def test_a_standard_frame_and_a_very_short_one_are_kept():
    assert sizes(comparing.with_library_codes(OWN, ["gsm", "802.11-3/4"], replaces_current=True))[0] == (228, 224)
    short = comparing.with_library_codes(OWN.with_block(sections=3), ["802.11-3/4"], replaces_current=False)
    assert short.sections == 3
