"""The classes of light words lie on the right trellis, at the right times, and stand for the right number of words."""

import numpy as np
import pytest

from tests import oracle
from trellisgui import parse_code
from trellisgui.analysis import light_paths
from trellisgui.analysis.crc_words import _write_inputs
from trellisgui.analysis.light_paths import light_words
from trellisgui.analysis.light_plans import event_plan, light_plans
from trellisgui.codes.block import BlockCode
from trellisgui.codes.crc import Crc
from trellisgui.codes.termination import SUBCODE, TRUNCATED
from trellisgui.codes.trellis import entered_trellis

CODE = parse_code("(7, 5)")
CATASTROPHIC = parse_code("[1+D, 1+D^2]")
RATE_THIRD = parse_code("[1+D, 1+D^2, 1+D+D^2]")


def classes(light):
    return [(path.weight, len(path.branches), path.time, path.shifts) for path in light.paths]


def test_a_word_that_the_end_cuts_off_keeps_its_time(work):
    """The last input alone sends 11. The last two send 11 10 or 11 01, and 1 0 1 sends 11 10 00."""
    light = light_words(BlockCode(CODE, 6, TRUNCATED), 3, work)
    assert classes(light) == [(2, 1, 5, 1), (3, 2, 4, 1), (3, 2, 4, 1), (3, 3, 3, 1)]


def test_no_word_is_sought_above_the_length(work):
    light = light_words(BlockCode(CODE, 4), 50, work)
    assert (light.most, light.total) == (8, 15)


def test_a_class_that_passes_a_crc_is_drawn_where_it_does_not_wrap(work):
    """The inputs 11 and 101 have even parity. Their shifts that wrap round are active from the first to the last."""
    light = light_words(BlockCode(CODE, 16, crc=Crc(0x3)), 6, work)
    assert [(len(path.branches), path.shifts) for path in light.paths] == [(4, 16), (5, 16)]


def test_words_with_a_crc_lie_on_the_entered_trellis(work):
    light = light_words(BlockCode(CATASTROPHIC, 6, SUBCODE, crc=Crc(0x3)), 4, work)
    trellis = entered_trellis(CATASTROPHIC)
    assert light.paths
    assert all(trellis.step(b.source, b.input) == b for path in light.paths for b in path.branches)


@pytest.mark.parametrize(
    ("block", "up_to"), [(BlockCode(CODE, 4, SUBCODE), 6), (BlockCode(RATE_THIRD, 6, SUBCODE, dual=True), 4)]
)
def test_the_events_that_fit_a_block_give_the_same_classes_as_its_words(block, up_to, monkeypatch, work):
    listed = light_words(block, up_to, work)
    monkeypatch.setattr(light_paths, "_MAX_LISTED_BRANCHES", 0)
    assert light_words(block, up_to, work) == listed


def test_events_of_the_minimal_trellis_are_not_drawn_on_a_larger_one(monkeypatch, work):
    monkeypatch.setattr(light_paths, "_MAX_LISTED_BRANCHES", 0)
    light = light_words(BlockCode(CATASTROPHIC, 6, SUBCODE, as_entered=True), 4, work)
    assert light.total and not light.paths


@pytest.mark.parametrize(
    ("sections", "text"),
    [([[1], [1], [0], [1], [0]], "1011"), ([[1], [0], [1], [1], [0]], "1011"), ([[0, 1], [1, 1], [0, 0]], "01 11")],
)
def test_every_rotation_of_an_input_is_written_alike(sections, text):
    rotations = [np.roll(sections, shift, axis=0) for shift in range(len(sections))]
    assert {_write_inputs(rotation, is_cyclic=True) for rotation in rotations} == {text}


def test_a_search_of_a_punctured_code_takes_every_step_of_each_period(work):
    code = parse_code("(7, 5)\npuncture: 11;10")
    (plan,) = light_plans(BlockCode(code, 4), 5, 1e6, work)
    assert tuple(plan.run(work)) == oracle.distribution(oracle.codewords(code.blocked(), 4, "tail-biting"), 5)


def test_the_rows_of_events_of_a_dual_are_its_own(work):
    counts = event_plan(BlockCode(RATE_THIRD, 5, SUBCODE, dual=True), 5).run(work)
    assert tuple(counts) == oracle.distribution(oracle.codewords(RATE_THIRD.dual(), 5, "subcode"), 5)


@pytest.mark.parametrize(("as_entered", "plans"), [(False, 1), (True, 0)])
def test_rows_of_events_serve_only_a_minimal_trellis(as_entered, plans, work):
    block = BlockCode(parse_code("[1+D^13, 1+D]"), 40, SUBCODE, as_entered)
    assert len(light_plans(block, 6, 1e6, work)) == plans
