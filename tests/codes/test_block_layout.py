"""The sizes, labels and refusals of frames and block codes, against values worked by hand."""

from dataclasses import replace

import pytest

from trellisgui import CodeError, parse_code
from trellisgui.codes.block import BlockCode
from trellisgui.codes.butterflies import basic_branches, parallel_basis
from trellisgui.codes.code import validated
from trellisgui.codes.crc import Crc
from trellisgui.codes.edits import with_outputs
from trellisgui.codes.faults import states_in_words
from trellisgui.codes.frame import Frame
from trellisgui.codes.paths import encode
from trellisgui.codes.termination import PROJECTION, REVERSE_TRUNCATED, SUBCODE, TAIL_BITING, TRUNCATED
from trellisgui.codes.trellis import entered_trellis

CODE = parse_code("[1+D^2, 1+D+D^2]")
TWO_INPUTS = parse_code("[1+D, D, 1+D; D^2, 1, 1]")
CRC = Crc(0xB)


@pytest.mark.parametrize(
    ("termination", "crc", "dimension"),
    [
        (TAIL_BITING, None, 20),
        (TRUNCATED, None, 20),
        (REVERSE_TRUNCATED, None, 20),
        (SUBCODE, None, 17),  # the state has three bits
        (PROJECTION, None, 23),
        (TAIL_BITING, CRC, 17),
        (SUBCODE, CRC, 13),  # the tail has two steps of two inputs
    ],
)
def test_ten_sections_have_this_dimension_and_are_the_fewest_that_do(termination, crc, dimension):
    block = BlockCode(TWO_INPUTS, 10, termination, crc=crc)
    assert block.nominal_dimension() == block.dimension() == dimension
    assert [block.sections_for(dimension + extra) for extra in (-2, -1, 0, 1)] == [9, 10, 10, 11]


def test_a_block_is_labelled_by_its_crc_before_its_encoder():
    blocks = [BlockCode(CODE), BlockCode(CODE, as_entered=True), BlockCode(CODE, as_entered=True, crc=CRC)]
    assert [block.qualifier for block in blocks] == ["", "as entered", "CRC 0xB"]
    assert [block.crc_name for block in blocks] == [None, None, "0xB"]
    assert [block.has_dual_trellis for block in blocks] == [True, True, False]


def test_a_crc_and_its_inner_code_lie_on_the_entered_trellis():
    catastrophic = parse_code("[1+D, 1+D^2]")
    assert str(BlockCode(catastrophic).encoder) == "[1, 1+D]"
    block = BlockCode(catastrophic, crc=CRC)
    assert block.encoder == catastrophic
    assert block.inner == BlockCode(catastrophic, as_entered=True)
    assert BlockCode(CODE, crc=CRC).inner == BlockCode(CODE)


def test_a_block_with_a_crc_has_at_most_8192_inputs():
    assert BlockCode(TWO_INPUTS, 4096, crc=CRC).frame().message_length == 8189
    with pytest.raises(CodeError, match="up to 4,096"):
        BlockCode(TWO_INPUTS, 4097, crc=CRC).frame()


def test_a_frame_needs_an_input_and_a_message():
    with pytest.raises(CodeError, match="zero code carries no message"):
        Frame(parse_code("[1, 0; 0, 1]").dual(), SUBCODE)
    with pytest.raises(CodeError, match="message is empty"):
        Frame(CODE, SUBCODE).for_message(0)


def test_an_encoder_has_at_most_64_outputs():
    assert validated(with_outputs(CODE, 64)).n == 64
    with pytest.raises(CodeError, match=r"has 65 outputs\. Use at most 64"):
        validated(with_outputs(CODE, 65))
    assert validated(replace(CODE, puncture=((1,) * 33,) * 2)).n == 66  # a puncturing period may send more


@pytest.mark.parametrize(
    ("inputs", "sections", "termination", "states", "tail", "is_codeword"),
    [
        ("1", 4, SUBCODE, [0, 1, 2, 0, 0], 2, True),
        ("11", 3, SUBCODE, [0, 1, 3, 2], 1, False),
        ("1101", 3, TRUNCATED, [0, 1, 3, 2], 0, True),
        ("001", 3, TAIL_BITING, [1, 2, 0, 1], 0, True),
        ("", 2, SUBCODE, [0, 0, 0], 0, True),
    ],
)
def test_an_input_is_cut_or_padded_to_the_block(inputs, sections, termination, states, tail, is_codeword):
    encoded = encode(entered_trellis(CODE), [(int(bit),) for bit in inputs], sections, termination)
    assert [encoded.path[0].source, *(branch.target for branch in encoded.path)] == states
    assert (encoded.tail, encoded.is_codeword) == (tail, is_codeword)


def test_bases_of_all_branches_and_of_the_parallel_ones():
    trellis = entered_trellis(parse_code("[1+D, D, 1; 0, 1, 1]"))
    parallel = (0, (0, 1), (0, 1, 1), 0)
    assert basic_branches(trellis) == [(0, (1, 0), (1, 0, 1), 1), parallel, (1, (0, 0), (1, 1, 0), 0)]
    assert parallel_basis(trellis) == [parallel]


def test_states_are_numbered_and_named():
    assert [entered_trellis(TWO_INPUTS).matlab_number(state) for state in range(8)] == [0, 1, 4, 5, 2, 3, 6, 7]
    assert entered_trellis(parse_code("[1, 1+D^2] over GF(9)")).state_name(17) == "81"
    assert entered_trellis(parse_code("[1, 1+D^2] over GF(11)")).state_name(21) == "10,1"
    assert [states_in_words(count) for count in (1, 4096, 2**50)] == ["1 state", "4,096 states", "about 2^50 states"]
