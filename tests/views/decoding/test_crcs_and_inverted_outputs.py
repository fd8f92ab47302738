"""The views of decoding with a CRC, inverted outputs, or more than two branches into a state."""

from dataclasses import replace
from itertools import product

import pytest

from tests.views.documents import document, said, sheet
from trellisgui.codes.crc import Crc
from trellisgui.computing.work import Work
from trellisgui.decoding.transmission import Transmission
from trellisgui.graphics.edits.drag_groups import LEGEND
from trellisgui.graphics.shapes.drawing import Line
from trellisgui.views.decoding.document_word import decoding_run, word_as_text
from trellisgui.views.decoding.viterbi_scene import ViterbiScene

TWO_INPUTS = "[1+D, D, 1+D; D, 1, 1]"


def sending(text, crc=None, **given):
    made = document(text, termination="subcode").with_block(crc=crc)
    return replace(made, transmission=Transmission(**given))


def scene_of(made):
    return ViterbiScene(made, decoding_run(made, Work()))


def test_a_copied_word_is_the_likeliest_that_passes_the_crc():
    """The nearest path 100 has odd parity. Of the even ones, 000 is at distance 2, and the others at 3 or more."""
    made = sending("[1, 1, 1]", Crc(0x3), received="110 000 000")
    assert [word_as_text(made, which, Work()) for which in ("decoded", "codeword")] == ["00", "0" * 9]


def test_wrong_check_bits_are_not_counted_as_wrong_message_symbols():
    made = sending("[1, 1, 1]", Crc(0x3), message="00", received="111 000 111")
    assert "1 wrong message symbol" in said(sheet("coding", made))


def test_the_steps_of_a_crc_are_named_with_two_inputs():
    shapes = sheet("viterbi", sending(TWO_INPUTS, Crc(0x7), message="01 10")).figure.shapes
    assert "crc" in {shape.part for shape in shapes}


def test_branches_are_labelled_with_their_inverted_outputs():
    """From the zero state, (5, 7) sends 00 or 11."""
    made = sending("5, 7 inverted: 2", message="10")
    assert scene_of(made).labels_from(0).split() == ["01", "10"]
    assert [row[3:5] for row in sheet("comparisons", made).table.rows if row[0] == 1] == [("0", "01"), ("1", "10")]


def test_the_dash_patterns_of_two_inputs_are_in_the_order_of_the_written_inputs():
    scene = scene_of(sending(TWO_INPUTS, message="01"))
    dashes = {(scene.input_text(0, *place), scene.dash(0, *place)) for place in product(range(4), repeat=2)}
    assert dashes == {("00", 0), ("01", 1), ("10", 2), ("11", 3)}


@pytest.mark.parametrize(("q", "has_more"), [(2, False), (3, True)])
def test_the_two_best_sums_end_in_dots_if_there_is_a_third(q, has_more):
    sums = scene_of(sending(f"[1, 1+D] over GF({q})", message="101", step=2)).sums(is_brief=False)
    assert [text.endswith("…") for text in sums.values()] == [has_more] * q


def test_among_many_states_the_surviving_paths_lie_on_the_faint_survivors():
    shapes = sheet("viterbi", sending("(53, 75)", message="11011101")).figure.shapes
    surviving, faint = (
        {shape.points for shape in shapes if isinstance(shape, Line) and shape.part == part and shape.group != LEGEND}
        for part in ("survivors", "abandoned")
    )
    assert surviving
    assert surviving <= faint
