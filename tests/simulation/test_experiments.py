"""An experiment counts its message symbols and paths rightly, and its random streams are independent."""

import pytest

from trellisgui import parse_code
from trellisgui.codes.block import BlockCode
from trellisgui.codes.crc import Crc
from trellisgui.codes.termination import termination_named
from trellisgui.computing.work import Work
from trellisgui.simulation.channel import Channel
from trellisgui.simulation.experiment import experiment_for
from trellisgui.simulation.sweep import is_swept
from trellisgui.simulation.tally import Tally


def experiment(text, sections, termination, crc=None):
    block = BlockCode(parse_code(text), sections, termination_named(termination), crc=crc)
    return experiment_for(block, Channel("erasure", 0.3), 0, Work())


def test_each_stream_and_batch_has_its_own_noise():
    made = experiment("(5, 7)", 6, "subcode")
    assert len({made.random(stream, batch).random() for stream in range(3) for batch in range(3)}) == 9


@pytest.mark.parametrize(("termination", "steps"), [("subcode", 4), ("reverse-truncated", 4), ("truncated", 6)])
def test_the_steps_that_empty_the_register_carry_no_message(termination, steps):
    assert experiment("(5, 7)", 6, termination).block.message_steps.tolist() == [steps]


def test_a_message_with_a_crc_is_dealt_out_to_the_inputs_in_turn():
    """Two inputs take 10 bits in the 5 steps before the tail, and 3 of those are check bits."""
    assert experiment("[1+D, D, 1+D; D, 1, 1]", 6, "subcode", Crc(0b1011)).block.message_steps.tolist() == [4, 3]


def test_a_crc_keeps_the_period_of_the_puncturing():
    made = experiment("(5, 7)\npuncture: 11;10", 6, "subcode", Crc(0b1011))
    assert (made.pattern.tolist(), made.steps) == ([[True, True], [True, False]], 12)


def test_paths_that_share_a_word_are_counted_in_the_field():
    """One section has 3³ paths from any state to any state, but only 3² words."""
    assert experiment("[1+D^2, 1+D+2D^2] over GF(3)", 1, "projection").paths_per_word == 3


@pytest.mark.parametrize(("errors", "is_done"), [(200, False), (2000, True)])
def test_a_curve_is_swept_only_at_the_full_precision(errors, is_done):
    """With m errors the interval reaches about 2/√m of the rate to either side, and 5 % is wanted."""
    tally = Tally("counting", 0.0, 1, 10**6, errors, errors, errors, errors)
    assert is_swept({0.3: tally}, [Channel("erasure", 0.3)], -9, False) == is_done
