"""Block codes are decoded on their minimal trellises, with the results that a list of all their words gives."""

import itertools
import warnings

import numpy as np
import pytest

from trellisgui import CodeError, decode, encode, parse_code, posteriors
from trellisgui.algebra import linear
from trellisgui.decoding import block_trellis
from trellisgui.decoding.block_trellis import BlockTrellis
from trellisgui.decoding.trellises import decoding_trellis


def code_of(matrix, q=2, extra=""):
    with warnings.catch_warnings(action="ignore"):  # a wide matrix of bits might be meant as taps
        return parse_code("[" + "; ".join(", ".join(map(str, row)) for row in matrix) + "]" + extra, field=q)


def random_code(n, k, q=2, extra="", seed=0):
    """Return a code and its generator. Unless k = n, it has two zero columns and a row of weight 1."""
    field = parse_code("[1, 1]", field=q).field
    random = np.random.default_rng(seed)
    while True:
        matrix = random.integers(0, q, (k, n), np.uint8)
        if k < n:
            matrix[:, [2, -1]] = 0
            matrix[1] = np.arange(n) == 4
        if linear.rank(field, matrix) == k:
            code = code_of(matrix, q, extra)
            assert isinstance(decoding_trellis(code), BlockTrellis)
            return code, matrix


def cyclic_code(n, octal):
    taps = [int(bit) for bit in f"{int(octal, 8):b}"]
    k = n - len(taps) + 1
    return code_of([[0] * shift + taps + [0] * (k - 1 - shift) for shift in range(k)])


def all_words(code, matrix):
    messages = np.array(list(itertools.product(range(code.q), repeat=len(matrix))), np.uint8)
    return messages, linear.product(code.field, messages, matrix)


@pytest.mark.parametrize(("n", "k", "q"), [(18, 9, 2), (9, 9, 2), (40, 9, 2), (12, 6, 3), (11, 5, 4), (7, 3, 9)])
def test_each_block_decodes_to_a_nearest_word_and_its_message(n, k, q):
    code, matrix = random_code(n, k, q)
    _, words = all_words(code, matrix)
    random = np.random.default_rng(1)
    received = np.ma.array(random.integers(0, q, (20, n)), mask=random.random((20, n)) < 0.15)
    decoded = decode(code, received.ravel())
    found = np.reshape(decoded.codeword, (20, n))
    assert (found != received).sum(axis=1).tolist() == [(words != word).sum(axis=1).min() for word in received]
    assert np.array_equal(linear.product(code.field, np.array(decoded.message, np.uint8).reshape(20, k), matrix), found)
    assert encode(code, decoded.message) == decoded.codeword


@pytest.mark.parametrize("termination", ["subcode", "truncated", "tail-biting"])
@pytest.mark.parametrize(("n", "k", "seed"), [(18, 10, 0), (30, 9, 1), (9, 9, 2)])
def test_soft_decisions_and_posteriors_are_those_of_the_list_of_words(n, k, seed, termination, monkeypatch):
    code, matrix = random_code(n, k, seed=seed)
    monkeypatch.setattr(block_trellis, "_NODES_AT_ONCE", 2 * k * decoding_trellis(code).states)  # two blocks at once
    messages, words = all_words(code, matrix)
    values = np.random.default_rng(2).normal(0, [[1], [2], [3], [400], [1]], (5, n))
    costs = words @ values.T
    assert decode(code, values.ravel(), termination, soft=True).message == tuple(messages[costs.argmin(axis=0)].ravel())
    ratios = [np.logaddexp.reduce(-costs[bits == 0]) - np.logaddexp.reduce(-costs[bits == 1]) for bits in messages.T]
    assert posteriors(code, values.ravel(), termination) == pytest.approx(np.transpose(ratios).ravel(), abs=1e-9)


@pytest.mark.parametrize(
    ("extra", "crc", "bits"),
    [("", "0x13", 5), ("", "0xC0D", 7), ("\npuncture: " + "11;11;01;10;" + "11;" * 9 + "10", "0xC0D", 7)],
)
def test_the_likeliest_word_that_passes_a_crc_is_found(extra, crc, bits):
    code, _ = random_code(14, 9, extra=extra)
    messages = list(itertools.product((0, 1), repeat=bits))
    words = np.array([encode(code, message, crc=crc) for message in messages])
    for values in np.random.default_rng(3).normal(size=(8, words.shape[1])):
        assert decode(code, values, crc=crc, soft=True).message == messages[(words @ values).argmin()]


def test_a_small_code_gives_a_tie_to_the_least_message_read_backwards():
    assert decode(code_of([[1, 1, 0], [1, 0, 1]]), [1, 1, 1]).message == (1, 0)


@pytest.mark.slow
@pytest.mark.parametrize(("n", "octal", "errors"), [(63, "1701317", 3), (127, "41567", 2), (255, "267543", 2)])
def test_a_bch_code_corrects_its_designed_number_of_errors(n, octal, errors):
    code = cyclic_code(n, octal)
    random = np.random.default_rng(4)
    message = tuple(random.integers(0, 2, code.k).tolist())
    received = np.array(encode(code, message))
    received[random.choice(n, errors, replace=False)] ^= 1
    assert decode(code, received).message == message


def test_a_trellis_past_the_budget_is_refused_with_its_number_of_states():
    code = cyclic_code(63, "157464165547")  # the (63, 30) BCH code
    for decoder in (decode, posteriors):
        with pytest.raises(CodeError, match=r"up to 2\^30 states"):
            decoder(code, [1] * 63)
