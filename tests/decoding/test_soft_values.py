"""Soft values that are unsigned, masked, infinite or too many never give a wrong message in silence."""

import itertools
import math
import warnings

import numpy as np
import pytest

from trellisgui import CodeError, ReadingWarning, decode, encode, parse_code, posteriors

CODE = parse_code("(5, 7)")
MESSAGES = np.array(list(itertools.product((0, 1), repeat=8)))
WORDS = np.array([encode(CODE, message) for message in MESSAGES])
SENT = 0b10110010


def noisy(seed, deviation=0.5, word=WORDS[SENT]):
    return 1 - 2.0 * word + np.random.default_rng(seed).normal(0, deviation, len(word))


@pytest.mark.parametrize("top", [1, 7, 255])
def test_values_between_two_levels_are_doubted_and_the_advice_decodes_them(top):
    values = np.clip((1 - noisy(1, 0.3)) / 2, 0, 1) * top
    with pytest.warns(ReadingWarning, match=f"No soft value is negative.*about {top / 2:.3g}") as caught:
        decode(CODE, values, soft=True)
    assert caught[0].filename == __file__
    assert decode(CODE, top / 2 - values, soft=True).message == tuple(MESSAGES[SENT])


def test_bits_with_added_noise_are_doubted_though_some_are_negative():
    values = WORDS[SENT] + np.random.default_rng(2).normal(0, 0.1, WORDS.shape[1])
    assert values.min() < 0
    with pytest.warns(ReadingWarning, match="Hardly any soft value"):
        posteriors(CODE, values)
    with pytest.warns(ReadingWarning, match="Hardly any soft value"):
        decode(CODE, [1.1, 0.9, -0.1, 1.2, 0.1, -0.05, 0.1, 0.9, 1.1, 0.8], soft=True)


@pytest.mark.filterwarnings("error")
def test_ordinary_noisy_words_draw_no_warning():
    for seed in range(200):
        values = noisy(seed, 0.8)
        assert decode(CODE, values, soft=True).codeword == tuple(WORDS[(WORDS @ values).argmin()])
    assert not any(decode(CODE, [1.0] * 20, soft=True).message)


@pytest.mark.parametrize("convert", [lambda word: word, list])
def test_a_masked_value_is_an_erasure(convert):
    values, is_masked = noisy(3), np.arange(20) % 5 == 0
    values[is_masked] *= -100
    values[0] = np.nan
    word = convert(np.ma.array(values, mask=is_masked))
    erased = np.where(is_masked, 0, values)
    assert decode(CODE, word, soft=True).codeword == tuple(WORDS[(WORDS @ erased).argmin()])
    assert posteriors(CODE, word) == pytest.approx(posteriors(CODE, erased))
    with pytest.raises(CodeError, match="no erasures"):
        encode(CODE, convert(np.ma.array([1, 0, 1], mask=[0, 1, 0])))


@pytest.mark.parametrize("sizes", [(math.inf, math.inf), (1e20, 1e20), (1e300, 2e200), (3e17, 2e17), (1e18, math.inf)])
@pytest.mark.parametrize("seed", range(4))
def test_contradictory_certainties_leave_the_other_values_their_say(sizes, seed):
    """The first two bits of every codeword are equal, so one of the two huge values must be wrong."""
    values = noisy(seed)
    values[:2] = 0
    allowed = np.ones(len(WORDS), bool) if sizes[0] == sizes[1] else WORDS[:, 0] == (sizes[1] > sizes[0])
    logs = np.where(allowed, -WORDS @ values, -np.inf)
    exact = [np.logaddexp.reduce(logs[bits == 0]) - np.logaddexp.reduce(logs[bits == 1]) for bits in MESSAGES.T[1:]]
    values[:2] = sizes[0], -sizes[1]
    with pytest.warns(ReadingWarning, match="contradicts 1"):
        assert decode(CODE, values, soft=True).codeword == tuple(WORDS[logs.argmax()])
        assert posteriors(CODE, values)[1:] == pytest.approx(exact, abs=1e-4)


@pytest.mark.filterwarnings("error")
def test_known_bits_and_a_huge_scale_change_nothing_else():
    values = noisy(5, 1.0)
    assert decode(CODE, 1e200 * values, soft=True).codeword == tuple(WORDS[(WORDS @ values).argmin()])
    metrics = np.where(WORDS[:, 6] == 1, WORDS @ values, np.inf)
    values[6] = -math.inf
    assert decode(CODE, values, soft=True).codeword == tuple(WORDS[metrics.argmin()])


@pytest.mark.parametrize("call", [encode, decode, posteriors])
@pytest.mark.parametrize("word", [np.broadcast_to(0, 10**12), range(10**12)], ids=["array", "range"])
def test_a_word_too_long_for_memory_is_refused_before_it_is_copied(call, word):
    with pytest.raises(CodeError, match=r"1,000,000,000,000 symbols, needs about .* GB"):
        call(CODE, word)


def test_a_machine_with_less_memory_than_the_budget_gives_a_clear_error(monkeypatch):
    monkeypatch.setenv("TRELLISGUI_MEMORY_GB", "1e12")
    with warnings.catch_warnings(action="error"), pytest.raises(CodeError, match="ran out of memory"):
        decode(CODE, np.broadcast_to(0, 10**17))


@pytest.mark.parametrize("erased", [[], [9, 14]])
def test_a_word_of_infinite_values_alone_is_doubted_if_it_is_no_codeword(erased):
    values = np.ma.array(math.inf * (1 - 2.0 * WORDS[SENT]), mask=np.isin(np.arange(20), erased))
    with warnings.catch_warnings(action="error"):
        assert decode(CODE, values, soft=True).codeword == tuple(WORDS[SENT])
    values[[0, 19]] *= -1
    with pytest.warns(ReadingWarning, match="contradicts 2"):
        assert decode(CODE, values, soft=True).codeword == tuple(WORDS[SENT])
    with pytest.warns(ReadingWarning, match="contradicts 2"):
        assert np.array_equal(np.array(posteriors(CODE, values)) < 0, MESSAGES[SENT])
