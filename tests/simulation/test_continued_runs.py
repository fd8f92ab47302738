"""A continued run adds fresh trials to the old ones, and the estimators count each competing word once."""

import itertools
import math

import pytest

from trellisgui import CodeError, parse_code, weight_enumerator
from trellisgui.codes.block import BlockCode
from trellisgui.codes.crc import Crc
from trellisgui.codes.termination import SUBCODE, termination_named
from trellisgui.computing.work import Work
from trellisgui.decoding.tables import tables_of
from trellisgui.simulation import runs, union_with_crc
from trellisgui.simulation.channel import Channel
from trellisgui.simulation.experiment import experiment_for
from trellisgui.simulation.plain_counting import _suits_vector_decoder
from trellisgui.simulation.sweep import sweep_tallies
from trellisgui.simulation.tally import Tally
from trellisgui.simulation.union import UnionEstimator

CODE = parse_code("(5, 7)")
BLOCK = BlockCode(CODE, 6, SUBCODE)
CHANNEL = Channel("erasure", 0.3)


class Recorder:
    """An estimator that notes the numbers of its batches, sees no error, and claims to be very slow."""

    seconds_per_trial = 1e6

    def __init__(self):
        self.methods = []
        self.batches = []

    def chosen(self, _experiment, method, _work):
        self.methods.append(method)
        return self

    def run(self, batch, size, *_):
        self.batches.append(batch)
        return Tally("counting", batches=1, trials=size)


@pytest.fixture
def recorder(monkeypatch):
    made = Recorder()
    monkeypatch.setattr(runs, "_estimator_for", made.chosen)
    monkeypatch.setattr(runs, "_batch_size", lambda _estimator: 1)
    return made


def test_a_continued_run_keeps_its_method_and_repeats_no_batch(recorder, work):
    rounds = runs.tallies(None, work, before=Tally("counting", batches=2, trials=2), method="union")
    assert [tally.trials for tally in itertools.islice(rounds, 2)] == [6, 18]
    assert (recorder.methods, sorted(recorder.batches)) == (["counting"], list(range(2, 18)))


def test_a_long_wait_is_announced_once(recorder, monkeypatch):
    monkeypatch.setattr(runs, "_MOST_BATCHES_PER_ROUND", 2)
    notices = []
    rounds = list(runs.tallies(None, Work(announce=notices.append), trials=6))
    assert (len(rounds), len(notices)) == (3, 1)


def test_a_sweep_continues_the_known_tally(recorder, work):
    known = {(BLOCK, CHANNEL): Tally("counting", batches=3, trials=3)}
    _, tally = next(sweep_tallies([BLOCK], [CHANNEL], -9, False, known, work))
    assert (tally.trials, min(recorder.batches)) == (9, 3)


def test_minus_zero_decibels_have_the_noise_of_zero(work):
    plus, minus = (experiment_for(BLOCK, Channel("awgn", point), 0, work).random(0, 0) for point in (0.0, -0.0))
    assert plus.random() == minus.random()


def test_no_rate_is_plotted_above_one():
    """A sampled union bound of 10 that scores 0.1 on average has an interval that reaches past 1."""
    low, rate, high = Tally("union", math.log(10), 1, 100, 9, 9, 9, 9).log10_rate(is_bit=False)
    assert low < rate == pytest.approx(math.log10(0.9)) and high == 0


def test_a_crc_that_lets_two_messages_share_a_word_is_refused(work):
    """The input of seven ones gives the zero word, and is a multiple of x³ + x + 1."""
    with pytest.raises(CodeError, match="a word of its own"):
        experiment_for(BlockCode(parse_code("[1+D, 1+D^2]"), 7, crc=Crc(0b1011)), CHANNEL, 0, work)


def test_paths_that_share_a_word_are_not_competitors(work):
    """One section from any state to any state has 8 paths, but only the words 00, 01, 10 and 11."""
    experiment = experiment_for(BlockCode(CODE, 1, termination_named("projection")), CHANNEL, 0, work)
    assert UnionEstimator(experiment, work).bhattacharyya_bound == pytest.approx(2 * 0.3 + 0.3**2)
    assert not _suits_vector_decoder(experiment)


def test_the_listed_competitors_of_a_punctured_code_are_its_words(work, monkeypatch):
    code = parse_code("(5, 7)", puncture="10;11")
    frame = BlockCode(code, 5, SUBCODE, crc=Crc(0b111)).frame()
    counts = weight_enumerator(code, 5, "subcode", crc="x^2+x+1").counts
    monkeypatch.setattr(union_with_crc, "_MOST_LIGHT_COMPETITORS", sum(counts[1:7]))  # an exact fit
    listed = union_with_crc.light_competitors(frame, work)
    assert listed.listed_weight == 6 and counts[7]
    assert sorted(listed.weights) == [weight for weight in range(1, 7) for _ in range(counts[weight])]
    assert len(set(map(tuple, listed.paths.tolist()))) == len(listed.paths)
    tables = tables_of(code)
    bits = tables.output_words[tables.labels.ravel()[listed.paths]]  # [word, step, output]
    assert (bits * ([[1, 1], [0, 1]] * 5)).sum(axis=(1, 2)).tolist() == listed.weights.tolist()
