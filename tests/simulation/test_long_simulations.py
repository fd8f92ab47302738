"""A long simulation avoids or announces its set-up, follows its real pace, and explains why it gives up."""

import itertools
from types import SimpleNamespace

import pytest

from trellisgui import CodeError, error_rate, parse_code
from trellisgui.codes.block import BlockCode
from trellisgui.computing.work import CancelledError, Work
from trellisgui.decoding.decoder import list_exhausted_error
from trellisgui.simulation import runs, union
from trellisgui.simulation.channel import Channel
from trellisgui.simulation.experiment import experiment_for
from trellisgui.simulation.tally import Tally


def tail_biting(sections, channel, text="(13, 17)"):
    return experiment_for(BlockCode(parse_code(text), sections), channel, 0, Work())


def test_the_guessed_sums_are_the_exact_ones_in_a_long_block_and_are_refused_in_a_short_one(work):
    long, short = (tail_biting(sections, Channel("erasure", 0.2)) for sections in (60, 5))
    gains = union.branch_gains(long, 0.2)
    assert union.guessed_sums(long, gains, work) == pytest.approx(union.sums_by_last_state(long, gains, work), 1e-6)
    assert union.guessed_sums(short, gains, work) is None


def test_even_a_bad_guess_leaves_the_estimate_unbiased(work, monkeypatch):
    experiment = tail_biting(8, Channel("erasure", 0.2))

    def tally():
        return union.UnionEstimator(experiment, work).run(0, 20_000, work.stop, None).rate()

    exact = tally()
    monkeypatch.setattr(union, "_MOST_EXACT_SECONDS", 0)
    monkeypatch.setattr(union, "guessed_sums", lambda *given: union.sums_by_last_state(*given) * range(9, 1, -1))
    guessed = tally()
    assert guessed != exact
    assert (guessed.block, guessed.bit) == pytest.approx((exact.block, exact.bit), rel=0.04)


def test_a_long_set_up_is_announced_first_and_can_be_cancelled(monkeypatch):
    monkeypatch.setattr(union, "_SECONDS_PER_SUMMED_BRANCH", 1)
    monkeypatch.setattr(union, "path_sums", lambda *_: pytest.fail("the set-up began"))
    experiment = tail_biting(5, Channel("erasure", 0.2))
    messages = []
    work = Work(announce=lambda text: (messages.append(text), work.cancel()))
    with pytest.raises(CancelledError):
        union.sums_by_last_state(experiment, union.branch_gains(experiment, 0.2), work)
    # There are 8 passes over 5 steps of 16 branches.
    assert messages == ["Preparing this simulation will take about 11 minutes, by an estimate. Ctrl-C stops it."]


@pytest.mark.parametrize(
    ("errors", "trials", "expected"),
    [
        (1, 300_000, "about 41 minutes"),
        (1, None, "about 25 minutes"),  # a rate of 1/100 needs 99·(1.96/0.05)² trials
        (0, None, "at least 17 minutes"),  # after 200 trials the rate is below 3/200
    ],
)
def test_trials_that_are_slower_than_their_model_are_announced_by_their_pace(monkeypatch, errors, trials, expected):
    clock = SimpleNamespace(now=0.0, monotonic=lambda: clock.now)
    monkeypatch.setattr("trellisgui.computing.work.time", clock)
    monkeypatch.setattr(runs, "_batch_size", lambda _: 100)

    def run(_batch, size, *_):
        clock.now += size / 100
        return Tally("counting", 0.0, 1, size, errors, errors, errors, errors)

    messages = []
    work = Work(announce=messages.append)
    estimator = SimpleNamespace(run=run, seconds_per_trial=1e-9)
    list(itertools.islice(runs._rounds(estimator, Tally("counting"), 0.05, trials, work), 2))
    (message,) = messages
    assert message.startswith("Simulating this point will take ")
    assert ("No error has been seen" in message) == (not errors)
    assert work.outlook() == f"{expected} left for this point"


@pytest.mark.parametrize(
    ("channel", "advice"),
    [({"ebn0": 1.5}, r"At 1\.5 dB.* 3 bits.* higher Eb/N₀"), ({"crossover": 0.1}, r"of 0\.1.* lower probability")],
)
def test_a_list_decoder_that_gives_up_blames_the_noise_and_the_crc(monkeypatch, channel, advice):
    def give_up(*_):
        raise list_exhausted_error(None)

    monkeypatch.setattr(runs.CountingEstimator, "run", give_up)
    with pytest.raises(CodeError, match=advice) as raised:
        error_rate(parse_code("(5, 7)"), 12, "subcode", crc="x^3+x+1", trials=9, **channel)
    assert "word" not in str(raised.value)
