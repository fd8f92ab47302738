"""A printed plot of counts numbers the weights that a reader looks for, and its caption says what is counted."""

import pytest

from tests.views.documents import document, said, sheet
from trellisgui.codes.crc import Crc
from trellisgui.graphics.charts.layout import lay_out
from trellisgui.graphics.text.metrics import FONT_SIZE

COLUMN = 252


@pytest.mark.parametrize(
    ("kind", "made", "weights"),
    [
        ("macwilliams", document("golay", 3), range(0, 25, 4)),
        ("spectrum", document("5, 7"), range(5, 15)),
        ("enumerator", document("5, 7", 16), range(0, 26, 5)),  # too many to number them all
    ],
)
def test_a_short_axis_numbers_every_weight_that_can_occur(kind, made, weights):
    layout = lay_out(sheet(kind, made, COLUMN).figure, COLUMN, FONT_SIZE, "best")
    assert [tick.value for tick in layout.x_ticks] == list(weights)


def test_the_guide_at_twice_the_free_distance_is_explained_if_it_is_drawn():
    assert "at most one complete error event" in said(sheet("enumerator", document("5, 7", 16), COLUMN))
    assert "error event" not in said(sheet("enumerator", document("5, 7", 4), COLUMN))


def test_a_dense_enumerator_is_printed_alone_and_states_its_first_count():
    built = sheet("enumerator", document("5, 7", 100, "subcode"), COLUMN)
    assert len(built.figure.series) == 1
    assert "A_5 = 98." in said(built)  # the one event of weight 5 can begin at each of the 98 inputs


def test_the_spectrum_of_a_punctured_code_is_said_to_cover_a_period():
    assert "one puncturing period of 3 input bits" in said(sheet("spectrum", document("802.11-3/4"), COLUMN))
    assert "period" not in said(sheet("spectrum", document("5, 7"), COLUMN))


def test_the_caption_claims_a_macwilliams_check_only_if_both_sides_were_counted():
    assert "separately counted" in said(sheet("macwilliams", document(), COLUMN))
    assert "separately counted" not in said(sheet("macwilliams", document().with_block(crc=Crc(0xB)), COLUMN))
