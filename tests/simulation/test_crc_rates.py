import itertools
import math
import warnings

import numpy as np
import pytest

from trellisgui import encode, error_rate, parse_code, weight_enumerator
from trellisgui.codes.block import BlockCode
from trellisgui.codes.crc import Crc
from trellisgui.codes.termination import termination_named
from trellisgui.computing.cache import RESULTS
from trellisgui.computing.work import Work
from trellisgui.decoding.encoder import as_sent
from trellisgui.decoding.tables import tables_of
from trellisgui.simulation import union_with_crc
from trellisgui.simulation.channel import Channel
from trellisgui.simulation.crc_sampling.kernels.contests import LOST, WON, verdict_on
from trellisgui.simulation.crc_sampling.remainders import remainders_of
from trellisgui.simulation.experiment import experiment_for
from trellisgui.simulation.runs import tallies


def exact_rates(code, termination, crc, length, p):
    """Over every received word, with ties shared equally."""
    messages = np.array(list(itertools.product((0, 1), repeat=length)))
    words = np.array([encode(code, message, termination, crc) for message in messages.tolist()])
    numbers = words @ (1 << np.arange(words.shape[1]))
    received = np.arange(1 << words.shape[1])
    ones = np.array([bin(i).count("1") for i in received])
    distances = ones[received[:, None] ^ numbers]
    winners = distances == distances.min(axis=1, keepdims=True)
    chances = (p**ones * (1 - p) ** (words.shape[1] - ones)) @ (winners / winners.sum(axis=1, keepdims=True))
    return 1 - chances[0], chances @ messages.mean(axis=1)


@pytest.mark.parametrize(("method", "listed"), [("counting", 0), ("union", 30_000), ("union", 4), ("union", 0)])
@pytest.mark.parametrize(
    ("text", "sections", "termination"),
    [("(5, 7)", 8, "tail-biting"), ("[1, (1+D^2)/(1+D+D^2)]", 8, "subcode"), ("[1, D, 1+D; D^2, 1, 1]", 5, "subcode")],
)
def test_both_estimators_find_the_exact_rates_however_few_words_are_listed(
    monkeypatch, text, sections, termination, method, listed
):
    monkeypatch.setattr(union_with_crc, "_MOST_LIGHT_COMPETITORS", listed)
    RESULTS.clear()
    block = BlockCode(parse_code(text), sections, termination_named(termination), crc=Crc(0x7))
    experiment = experiment_for(block, Channel("symmetric", 0.06), 0, Work())
    found = list(tallies(experiment, Work(), 0.04, method=method))[-1].rate()
    RESULTS.clear()
    block_rate, bit_rate = exact_rates(block.code, termination, 0x7, block.dimension(), 0.06)
    assert found.block == pytest.approx(block_rate, rel=0.07) and found.bit == pytest.approx(bit_rate, rel=0.1)


def test_far_down_the_rate_is_the_union_bound():
    code = parse_code("(13, 17)")
    counts = weight_enumerator(code, 30, crc="0x43").counts
    bound = sum(count * math.erfc(math.sqrt(w * 0.4 * 10)) / 2 for w, count in enumerate(counts) if w)
    found = error_rate(code, 30, ebn0=10, crc="0x43")
    assert found.method == "union" and found.block == pytest.approx(bound, rel=0.01)


@pytest.mark.parametrize("termination", ["tail-biting", "subcode"])
def test_the_light_competitors_of_a_punctured_code_are_its_light_codewords(termination):
    block = BlockCode(parse_code("5, 7", puncture="11;10"), 5, termination_named(termination), crc=Crc(0x7))
    frame, tables = block.frame(), tables_of(block.code)
    listed = union_with_crc.light_competitors(frame, Work())
    found = [tuple(as_sent(frame, tables.output_words[tables.labels.ravel()[path]]).tolist()) for path in listed.paths]
    messages = itertools.product((0, 1), repeat=block.dimension())
    words = [tuple(encode(block.code, message, termination, 0x7)) for message in messages]
    assert found and sorted(found) == sorted(word for word in words if 0 < sum(word) <= listed.listed_weight)


def test_a_crc_keeps_the_entered_encoder_and_so_needs_no_warning_about_a_minimal_one():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        counts = weight_enumerator(parse_code("[1+D^2, 1+D]"), 8, "subcode", crc="0x7").counts
    assert sum(counts) == 2 ** (8 - 2 - 2)  # the tail and the CRC take two bits each


SMALL_CODES = [
    ("(13, 17)", 11, "tail-biting", 0x13),
    ("[1, (1+D^2)/(1+D+D^2)]", 11, "tail-biting", 0xB),
    ("[1, (1+D^2)/(1+D+D^2)]", 11, "subcode", 0xB),
    ("[1, D, 1+D; D^2, 1, 1]", 7, "subcode", 0xB),
]


def small_code(text, sections, termination, crc):
    """Return an experiment, and all the nonzero codewords from the encoder."""
    block = BlockCode(parse_code(text), sections, termination_named(termination), crc=Crc(crc))
    messages = list(itertools.product((0, 1), repeat=block.dimension()))[1:]
    words = np.array([encode(block.code, message, termination, crc) for message in messages])
    return experiment_for(block, Channel("awgn", 0.0), 0, Work()), words


@pytest.mark.parametrize("case", SMALL_CODES)
def test_a_competitor_loses_exactly_if_some_codeword_costs_less(case):
    experiment, words = small_code(*case)
    remainders = remainders_of(experiment.block.tables, experiment.crc_tables)
    random = np.random.default_rng(1)
    for _ in range(50):
        costs = np.zeros((experiment.steps, words.shape[1] // experiment.steps, 2))
        costs[:, :, 1] = random.normal(0.2, 1, costs.shape[:2])
        least = min(0, (words @ costs[:, :, 1].ravel()).min())
        verdicts = [verdict_on(experiment.block, remainders, costs, least + gap, Work().stop) for gap in (-1e-6, 1e-6)]
        assert verdicts == [WON, LOST]


@pytest.mark.parametrize("case", SMALL_CODES)
def test_crossed_words_are_codewords_and_estimate_each_term_of_the_union_bound(monkeypatch, case):
    monkeypatch.setattr(union_with_crc, "listing_limit", lambda *_: 0)
    experiment, words = small_code(*case)
    RESULTS.clear()
    estimator = union_with_crc.CrcUnionEstimator(experiment, Work())
    RESULTS.clear()
    trials = 10_000
    paths, log_scores = estimator._draw_competitors(trials, np.random.default_rng(2), Work().stop)
    tables = experiment.block.tables
    drawn = tables.output_words[tables.labels.ravel()[paths]].reshape(len(paths), -1)
    assert set(map(tuple, drawn.tolist())) <= set(map(tuple, words.tolist()))
    terms = np.array([math.erfc(math.sqrt(weight * experiment.rate)) / 2 for weight in words.sum(axis=1)])
    assert np.exp(log_scores).sum() / trials == pytest.approx(terms.sum(), rel=0.03)
    assert np.exp(log_scores) @ drawn / trials == pytest.approx(terms @ words, abs=0.03 * terms.sum())


@pytest.mark.slow
def test_a_long_crc_needs_few_trials():
    """With competitors from the true weight distribution, about two trials in five score."""
    found = error_rate(parse_code("lte"), 40, ebn0=3, crc="0x11021", precision=0.1)
    assert found.trials < 4000 and found.block == pytest.approx(1.83e-4, rel=0.15)
