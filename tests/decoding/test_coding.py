"""Encoding against a convolution, and decoding against a listing of every message."""

import itertools
import math
import random

import numpy as np
import pytest

from trellisgui import CodeError, decode, encode, parse_code, posteriors

CODES = [
    "(5, 7)",
    "(13, 17)\npuncture: 110;101",
    "171, -133",
    "[1, (1+D^2)/(1+D+D^2)]",
    "[1+D, D, 1+D; D^2, 1, 1+D+D^2]",
    "[1, 1, 1; 0, 1+D, D]",
    "[1+D, 2+D+D^2] over GF(3)",
    "[1, (1+aD)/(1+D)] over GF(4)",
]
TERMINATIONS = ["subcode", "truncated", "tail-biting"]


def codebook(code, termination, crc=None):
    length = 4 if code.q > 2 else 8
    try:
        return {m: encode(code, m, termination, crc) for m in itertools.product(range(code.q), repeat=length)}
    except CodeError as error:
        assert "no tail-biting start state" in str(error) and code.is_recursive
        return {m: encode(code, m, termination, crc) for m in itertools.product(range(code.q), repeat=length + 1)}


@pytest.mark.parametrize("text", ["(5, 7)", "171, -133", "wspr", "[1+D, 2+D+D^2] over GF(3)"])
def test_zero_tail_is_a_convolution_and_tail_biting_its_wrapped_form(text):
    code, chance = parse_code(text), random.Random(1)
    message = [chance.randrange(code.q) for _ in range(40)]
    taps = [list(taps) + [0] * (code.memory + 1 - len(taps)) for taps in code.generator[0]]
    whole, flips = np.array([np.convolve(message, g) for g in taps]).T, np.isin([0, 1], code.inverted)
    assert encode(code, message) == tuple(((whole + flips) % code.q).ravel())
    whole[: code.memory] += whole[40:]
    assert encode(code, message, "tail-biting") == tuple(((whole[:40] + flips) % code.q).ravel())


def test_a_recursive_tail_empties_the_register_and_a_pattern_stops_with_the_steps():
    assert encode(parse_code("[1, (1+D^2)/(1+D+D^2)]"), [1]) == (1, 1, 1, 0, 1, 1)
    assert encode(parse_code("(5, 7)", puncture="11;10"), [1]) == (1, 1, 0, 1, 1)


def test_the_crc_is_the_published_check_value_of_xmodem():
    bits = [int(bit) for byte in b"123456789" for bit in f"{byte:08b}"]
    assert encode(parse_code("[1, 1]"), bits, crc="x^16+x^12+x^5+1")[-32::2] == tuple(map(int, f"{0x31C3:016b}"))


@pytest.mark.parametrize("termination", TERMINATIONS)
@pytest.mark.parametrize("text", CODES)
def test_hard_decoding_finds_a_nearest_codeword(text, termination):
    code, chance = parse_code(text), random.Random(2)
    if "(1+aD)/(1+D)" in text and termination == "tail-biting":
        with pytest.raises(CodeError, match="feedforward encoder"):
            encode(code, [1, 2, 3], termination)
        return
    book = codebook(code, termination)
    for _ in range(15):
        word = [chance.choice([None, *range(code.q)]) for _ in next(iter(book.values()))]
        distances = {
            m: sum(r is not None and r != c for r, c in zip(word, sent, strict=True)) for m, sent in book.items()
        }
        found = decode(code, word, termination)
        assert distances[found.message] == min(distances.values()) and found.codeword == book[found.message]


@pytest.mark.parametrize(
    ("termination", "crc"), [*((t, None) for t in TERMINATIONS), ("subcode", "0x43"), ("tail-biting", "0x43")]
)
@pytest.mark.parametrize("text", CODES[:6])
def test_soft_decoding_and_posteriors_agree_with_a_sum_over_all_messages(text, termination, crc):
    code, chance = parse_code(text), np.random.default_rng(3)
    book = codebook(code, termination, crc)
    messages, words = np.array(list(book)), np.array(list(book.values()))
    for size in (1, 3, 3, 3, 2000):
        llrs = size * chance.normal(size=words.shape[1])
        logs = -words @ llrs
        assert decode(code, llrs, termination, crc, soft=True).codeword == tuple(words[logs.argmax()])
        if not crc:
            exact = [np.logaddexp.reduce(logs[bits == 0]) - np.logaddexp.reduce(logs[bits == 1]) for bits in messages.T]
            assert posteriors(code, llrs, termination) == pytest.approx(exact, abs=1e-7)


def test_a_long_crc_is_decoded_when_the_word_is_good_enough():
    code, message = parse_code("lte"), tuple(np.random.default_rng(4).integers(0, 2, 40).tolist())
    word = list(encode(code, message, "tail-biting", "0x104C11DB7"))
    word[10:31:2] = [1 - bit for bit in word[10:31:2]]
    assert decode(code, word, "tail-biting", "0x104C11DB7").message == message


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda c: decode(c, [0] * 9), "8 and 10"),
        (lambda c: decode(c, []), "shortest length that fits is 6"),
        (lambda c: decode(c, [0.5] * 10), "say soft"),
        (lambda c: decode(c, [math.nan] * 10, soft=True), "NaN"),
        (lambda c: decode(c, [[0, 1]] * 5), "flat list"),
        (lambda c: decode(parse_code("wspr"), [0] * 70, "projection"), "2\\^31 states needs.*zero-tail or truncated"),
        (lambda c: encode(c, "101"), "list of numbers"),
        (lambda c: encode(c, [1, None]), "no erasures"),
        (lambda c: encode(c, [2]), "0 to 1"),
        (lambda c: encode(c, [10**400]), "too large"),
        (lambda c: encode(c, [1], "projection"), "does not fix the state"),
        (lambda c: encode(c, [1], crc="0x8408"), "constant term"),
        (lambda c: encode(c, [1], crc="ccitt?"), "is no CRC"),
        (lambda c: encode(None, [1]), "Expected a code"),
        (lambda c: encode(parse_code(CODES[4]), [1, 0, 1]), "2 and 4"),
        (lambda c: encode(parse_code(CODES[3]), [1, 0, 1], "tail-biting"), "4 steps would do"),
        (lambda c: posteriors(parse_code(CODES[6]), [1.0] * 8), "GF\\(3\\)"),
    ],
)
def test_bad_input_is_refused_with_its_cause(call, cause):
    with pytest.raises(CodeError, match=cause):
        call(parse_code("(5, 7)"))
