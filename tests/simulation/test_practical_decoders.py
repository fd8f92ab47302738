"""Practical decoders, against a plain decoder that is written from the definition and sends real messages."""

import json
import math
import random
from statistics import NormalDist

import numpy as np
import pytest

from trellisgui import CodeError, error_rate, parse_code
from trellisgui.cli.main import main
from trellisgui.codes.block import BlockCode
from trellisgui.codes.termination import termination_named
from trellisgui.codes.trellis import step_trellis
from trellisgui.computing.work import Work
from trellisgui.simulation.channel import Channel
from trellisgui.simulation.decoder import Decoder
from trellisgui.simulation.experiment import experiment_for
from trellisgui.simulation.practical import counting
from trellisgui.simulation.practical.quantising import best_step

GO = np.zeros(1, np.uint8)


def all_branches(code):
    trellis = step_trellis(code)
    return trellis.branches(range(trellis.states))


def survivors(branches, starts, costs, rng):
    """Yield after each step {state: (metric, path, whether it met a tie)}, given costs[step][output][symbol]."""
    paths = dict.fromkeys(starts, (0, (), False))
    for cost in costs:
        entering = {}
        for branch in branches:
            if branch.source in paths:
                metric, path, is_tied = paths[branch.source]
                metric += sum(cost[j][symbol] for j, symbol in enumerate(branch.output))
                entering.setdefault(branch.target, []).append((metric, (*path, branch), is_tied))
        paths = {state: least(candidates, rng) for state, candidates in entering.items()}
        yield paths


def least(candidates, rng):
    metric = min(candidate[0] for candidate in candidates)
    best = [candidate for candidate in candidates if candidate[0] == metric]
    _, path, is_tied = rng.choice(best)
    return metric, path, is_tied or len(best) > 1


def plain_decode(branches, termination, decoder, costs, rng):
    """Return the branch that is decided for each step, and whether any tie had a part in that."""
    states = sorted({branch.source for branch in branches})
    steps = len(costs)
    depth = decoder.traceback or steps
    if termination.end == "same" and not decoder.traceback:
        closed = [list(survivors(branches, [state], costs, rng))[-1][state] for state in states]
        return least(closed, rng)[1:]
    lead = 0
    if termination.end == "same":
        lead = depth
        costs = [costs[t % steps] for t in range(-depth, steps + depth - 1)]
    history = list(survivors(branches, states if termination.start == "any" else [0], costs, rng))
    decided = []
    for t in range(steps):
        if lead or t < steps - depth:
            paths = history[lead + t + depth - 1]
            is_from_zero = decoder.traceback_from == "zero"
        else:
            paths = history[-1]
            is_from_zero = termination.end == "zero"
        _, path, is_tied = paths[0] if is_from_zero else least(list(paths.values()), rng)
        decided.append((path[lead + t], is_tied))
    return [branch for branch, _ in decided], any(is_tied for _, is_tied in decided)


def wrong_symbols(code, termination, sent, decided):
    tails = code.row_degrees if termination.end == "zero" else [0] * len(code.row_degrees)
    return sum(sent[t].input[i] != decided[t].input[i] for i, tail in enumerate(tails) for t in range(len(sent) - tail))


def estimator_for(code, sections, termination, decoder, may_use_lanes=True, ebn0=1):
    block = BlockCode(code, sections, termination_named(termination), as_entered=True)
    experiment = experiment_for(block, Channel("awgn", ebn0), 5, Work(), decoder)
    return experiment, counting.PracticalEstimator(experiment, may_use_lanes)


CASES = [
    ("(13, 17)", {}, 40, "subcode", Decoder(traceback=5)),
    ("(13, 17)", {}, 53, "subcode", Decoder(traceback=19, traceback_from="zero")),
    ("(13, 17)", {}, 20, "subcode", Decoder(traceback=2, traceback_from="zero")),
    ("(13, 17)", {"puncture": "101;110"}, 23, "truncated", Decoder(traceback=35)),
    ("[1, (1+D+D^3)/(1+D^2+D^3)]", {}, 37, "subcode", Decoder(traceback=7, traceback_from="zero")),
    ("(5, 7, 3)", {}, 18, "tail-biting", Decoder(traceback=4)),
    ("(5, 7)", {}, 9, "tail-biting", Decoder(traceback=17, traceback_from="zero")),
    ("(5, 7)", {}, 17, "tail-biting", Decoder(soft_bits=8)),
    ("(5, 7)", {}, 33, "projection", Decoder(traceback=6, traceback_from="zero")),
    ("(5, 7)", {}, 32, "reverse-truncated", Decoder(traceback=500)),
    ("[1, 1+D]", {}, 20, "truncated", Decoder(traceback=1)),
]


@pytest.mark.parametrize("in_lanes", [True, pytest.param(False, marks=pytest.mark.slow)])
@pytest.mark.parametrize(("text", "options", "sections", "ends", "decoder"), CASES)
def test_each_block_is_decoded_as_by_the_plain_decoder(monkeypatch, text, options, sections, ends, decoder, in_lanes):
    code = parse_code(text, **options)
    termination = termination_named(ends)
    experiment, estimator = estimator_for(code, sections, ends, decoder, in_lanes)
    assert estimator.uses_lanes == in_lanes
    places = experiment.block.places
    numbers = np.random.default_rng(1)
    values = numbers.normal(300, 300, (1, len(places), 32)).clip(-1000, 1000).astype(np.int16)
    states = counting.sent_states(experiment, 1, numbers)
    monkeypatch.setattr(estimator, "_received", lambda *_: values.reshape(1, -1))
    monkeypatch.setattr(counting, "sent_states", lambda *_: states)
    outcomes = estimator._outcomes(0, 32, GO)

    branches = all_branches(code)
    between = {(branch.source, branch.target): branch for branch in branches}
    expected = {}
    for lane in range(32):
        path = states[0, :, lane].tolist()
        first = {"zero": 0, "any": path[0] >> 1}[termination.start]
        if termination.end == "same":
            first = path[-1]
        assert termination.allows(first, path[-1])
        sent = [between[pair] for pair in zip([first, *path], path, strict=False)]
        costs = [[[0, 0] for _ in range(code.outputs)] for _ in sent]
        for place, value in zip(places, values[0, :, lane].tolist(), strict=True):
            step, output = divmod(place, code.outputs)
            costs[step][output][1] = -value if sent[step].output[output] else value
        decided, is_tied = plain_decode(branches, termination, decoder, costs, random.Random(0))
        if not is_tied:
            wrong = wrong_symbols(code, termination, sent, decided)
            has_wrong_start = termination.end != "same" and decided[0].source != first
            expected[lane] = (wrong > 0 or has_wrong_start, wrong)
    assert len(expected) >= 20 and any(wrong for _, wrong in expected.values())
    assert {lane: (outcomes[lane, 0] > 0, outcomes[lane, 1]) for lane in expected} == expected


def plain_rates(code, steps, termination, decoder, channel, trials):
    """Return each trial's wrong symbols, for random messages on a hard channel."""
    rng = random.Random(3)
    branches = all_branches(code)
    trellis = step_trellis(code)
    ((name, p),) = channel.items()
    counts = []
    while len(counts) < trials:
        inputs = [tuple(rng.randrange(code.q) for _ in range(trellis.k)) for _ in range(steps)]
        sent = trellis.walk(0, inputs)
        if not termination.allows(0, sent[-1].target):
            continue
        costs = [[] for _ in sent]
        for cost, branch in zip(costs, sent, strict=True):
            for symbol in branch.output:
                is_hit = rng.random() < p
                received = (symbol + is_hit * rng.randrange(1, code.q)) % code.q
                cost.append([other != received and not (is_hit and name == "erasure") for other in range(code.q)])
        decided, _ = plain_decode(branches, termination, decoder, costs, rng)
        counts.append(wrong_symbols(code, termination, sent, decided))
    return np.array(counts)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "options", "ends", "channel", "start"),
    [
        ("(5, 7)", {}, "subcode", {"crossover": 0.1}, "best"),
        ("(5, 7)", {}, "truncated", {"erasure": 0.5}, "best"),
        ("(5, 7)", {}, "subcode", {"erasure": 0.4}, "zero"),
        ("[1+D, 1+2D]", {"field": 3}, "subcode", {"crossover": 0.15}, "zero"),
        ("[1+D, 1+2D]", {"field": 3}, "truncated", {"erasure": 0.4}, "best"),
        ("[1+D, D, 1; D^2, 1, 1+D+D^2]", {}, "subcode", {"crossover": 0.04}, "zero"),
    ],
)
def test_ties_and_messages_are_as_fair_as_the_plain_decoders(text, options, ends, channel, start):
    code = parse_code(text, **options)
    counts = plain_rates(code, 8, termination_named(ends), Decoder(None, 4, start), channel, 2000)
    rates = error_rate(code, 8, ends, **channel, traceback=4, traceback_from=start, trials=100_000)
    length = BlockCode(code, 8, termination_named(ends)).dimension()
    for rate, scores in ((rates.block, counts > 0), (rates.bit, counts / length)):
        assert rate == pytest.approx(scores.mean(), abs=4 * scores.std() / math.sqrt(len(scores)))


@pytest.mark.parametrize(
    ("text", "sections", "ends", "crc"),
    [
        ("(13, 17)", 12, "subcode", None),
        ("(5, 7)", 8, "tail-biting", None),
        pytest.param("golay-24-12", 1, "tail-biting", None, marks=pytest.mark.slow),
        pytest.param("(5, 7)", 12, "subcode", "0xB", marks=pytest.mark.slow),
    ],
)
def test_one_soft_bit_is_the_symmetric_channel(text, sections, ends, crc):
    code = parse_code(text)
    hard = error_rate(code, sections, ends, ebn0=2, crc=crc, soft_bits=1, trials=30_000)
    block = BlockCode(code, sections, termination_named(ends))
    rate = (block.dimension() - (3 if crc else 0)) / block.length
    p = NormalDist().cdf(-math.sqrt(2 * rate * 10**0.2))
    ideal = error_rate(code, sections, ends, crossover=p, crc=crc, trials=30_000)
    assert (hard.block, hard.bit) == pytest.approx((ideal.block, ideal.bit), rel=0.08)


@pytest.mark.parametrize(("levels", "deviation"), [(4, 0.7), (8, 1.3), (16, 0.4)])
def test_the_step_has_the_greatest_cutoff_rate(levels, deviation):
    def bhattacharyya(step):
        edges = [-math.inf, *(step * i for i in range(1 - levels // 2, levels // 2)), math.inf]
        zero, one = (np.diff([NormalDist(mean, deviation).cdf(edge) for edge in edges]) for mean in (1, -1))
        return np.sqrt(zero * one).sum()

    assert best_step(levels, deviation) == pytest.approx(min(np.arange(0.05, 1.5, 0.002), key=bhattacharyya), abs=0.002)


def test_every_quantiser_sees_the_same_gaussian_noise():
    received = {}
    for bits in (1, 3, None):
        experiment, estimator = estimator_for(parse_code("(5, 7)"), 100, "truncated", Decoder(bits, 9))
        received[bits] = estimator._received(40, np.random.default_rng(2)).ravel()
    assert np.array_equal(np.sign(received[3]), received[1]) and np.array_equal(np.sign(received[None]), received[1])
    _, deviation = experiment.noise
    edges = [-math.inf, *(best_step(8, deviation) * np.arange(-3, 4)), math.inf]
    chances = np.diff([NormalDist(1, deviation).cdf(edge) for edge in edges])
    assert [np.mean(received[3] == level) for level in range(-7, 8, 2)] == pytest.approx(chances, abs=0.004)
    fine = received[None] * deviation / 32
    assert (fine.mean(), fine.std()) == pytest.approx((1, deviation), abs=0.006)


def test_a_seed_gives_every_depth_the_same_blocks():
    code = parse_code("(13, 17)")
    settings = [{"traceback": 60}, {"traceback": 99}, {"traceback": 75, "traceback_from": "zero"}]
    rates = [error_rate(code, 80, "subcode", ebn0=2, soft_bits=3, trials=40_000, **each) for each in settings]
    unlimited = error_rate(code, 80, "subcode", ebn0=2, soft_bits=3, trials=40_000)
    assert rates[1] == unlimited
    assert [rate.bit for rate in rates] == pytest.approx([unlimited.bit] * 3, rel=0.001)  # other noise moves it by 1 %


def test_a_practical_decoder_is_always_counted():
    assert error_rate(parse_code("(5, 7)"), 16, "subcode", ebn0=6, soft_bits=3, precision=0.5).method == "counting"


@pytest.mark.parametrize(
    ("text", "settings", "cause"),
    [
        ("(5, 7)", {"crossover": 0.1, "soft_bits": 3}, "symmetric channel has none"),
        ("(5, 7)", {"ebn0": 1, "traceback": 9, "crc": "0xB"}, "cannot use the CRC"),
        ("[1, 1, 1]", {"ebn0": 1, "traceback": 9}, "no traceback"),
        ("(5, 7)", {"ebn0": 1, "traceback_from": "zero"}, "needs a depth"),
        ("(5, 7)", {"ebn0": 1, "traceback": 9, "traceback_from": "last"}, "'best' or 'zero'"),
        ("(5, 7)", {"ebn0": 1, "traceback": 0}, "from 1 to"),
        ("(5, 7)", {"ebn0": 1, "soft_bits": 9}, "from 1 to 8"),
        ("(5, 7)", {"ebn0": 1, "soft_bits": True}, "whole number"),
    ],
)
def test_a_setting_without_meaning_is_refused(text, settings, cause):
    with pytest.raises(CodeError, match=cause):
        error_rate(parse_code(text), 16, **settings)


def test_the_command_names_its_decoder(capsys):
    command = "simulate 5,7 -N 20 --ebn0 2 --trials 999 --soft-bits 3 --traceback 9 --traceback-from zero"
    main(command.split())
    text = " ".join("".join(capsys.readouterr()).split())
    assert "3 soft bits and a traceback of 9 steps from state zero" in text and "goes round" in text
    main([*command.split(), "--format", "json"])
    data = json.loads(capsys.readouterr().out)
    assert data["decoder"] == {"soft_bits": 3, "traceback": 9, "traceback_from": "zero"}
    assert data["points"][0]["bit"] == error_rate(parse_code("5,7"), 20, ebn0=2, trials=999, **data["decoder"]).bit
