"""Block codes of real lengths are read, stored and counted. Small ones check each route against a plain listing."""

from collections import Counter
from itertools import product
from math import comb

import numpy as np
import pytest

from trellisgui import CodeError, parse_code, weight_enumerator
from trellisgui.algebra import linear
from trellisgui.algebra.field import finite_field
from trellisgui.analysis import block_words
from trellisgui.analysis.block_inputs import listed_input_output, totals_from_dual
from trellisgui.analysis.light_paths import block_paths
from trellisgui.codes.block import BlockCode
from trellisgui.codes.code import from_constants
from trellisgui.codes.minimal import trellis_of
from trellisgui.codes.writing import write_latex
from trellisgui.computing.work import Work
from trellisgui.counting.graph import section_of
from trellisgui.counting.routes import Routes
from trellisgui.counting.walks import Walks
from trellisgui.document.stored_code import restored_code, stored_code

SMALL = [
    "[1,1,0,0,1,0,1,1; 0,1,0,0,0,0,0,0; 1,0,1,0,0,1,1,0; 0,0,1,0,1,1,1,1]",  # a zero column, and a row of weight 1
    "over GF(3) [2,1,0,1,1,0; 0,2,2,0,1,1; 1,0,0,2,0,1]",
    "over GF(4) [2,1,0,3,1; 0,3,2,0,1; 1,1,3,2,0]",
    "over GF(3) [1,2; 2,2]",
]


def encoded(code):
    """Map each input to its word, symbol by symbol."""
    words = {}
    for message in product(range(code.q), repeat=code.k):
        word = [0] * code.n
        for u, row in zip(message, code.generator, strict=True):
            word = [int(code.field.sums[c, code.field.products[u, sum(g)]]) for c, g in zip(word, row, strict=True)]
        words[message] = tuple(word)
    return words


def weight(word):
    return sum(map(bool, word))


def cyclic(length, octal):
    taps = f"{int(octal, 8):b}"
    return "\n".join(("0" * shift + taps).ljust(length, "0") for shift in range(length - len(taps) + 1))


@pytest.mark.parametrize("text", SMALL)
def test_both_routes_number_every_word_of_a_weight_once(text, monkeypatch):
    monkeypatch.setattr(block_words, "_FEWEST_BRANCHES", 1)
    monkeypatch.setattr(block_words, "_MOST_WORDS_AT_ONCE", 4)
    code = parse_code(text)
    block = BlockCode(code, 1)
    for w in range(code.n + 1):
        expected = {u: word for u, word in encoded(code).items() if weight(word) == w}
        listed = [(path[0].input, path[0].output) for path in block_paths(trellis_of(code), block, w, 0, 99, Work())]
        assert listed == sorted(expected.items(), key=lambda pair: pair[0][::-1], reverse=True)
        later = block_paths(trellis_of(code), block, w, 1, 2, Work())
        assert [(path[0].input, path[0].output) for path in later] == listed[1:3]
        found = block_words.words_on_trellis(block, w, 0, 300, Work()).tolist()
        assert sorted(map(tuple, found)) == sorted(expected.values())
        for first in (0, 1, 4):
            assert block_words.words_on_trellis(block, w, first, 2, Work()).tolist() == found[first : first + 2]


@pytest.mark.parametrize("text", SMALL)
def test_input_weights_by_listing_and_on_the_stages(text):
    code = parse_code(text)
    pairs = Counter((weight(word), weight(u)) for u, word in encoded(code).items())
    expected = [[pairs[w, i] for i in range(code.k + 1)] for w in range(code.n + 1)]
    assert listed_input_output(code.field, code.constants, Work()).tolist() == expected
    space = trellis_of(code).space(with_inputs=True)
    radix = code.k + 1
    routes = Routes(BlockCode(code).termination)
    walks = Walks(space, section_of(space, code.k), routes, [1], (code.n + 1) * radix - 1, spread=radix)
    assert walks.plans()[0].run(Work()).reshape(-1, radix).tolist() == expected


@pytest.mark.parametrize("text", SMALL)
@pytest.mark.slow
def test_total_input_weights_from_the_dual(text):
    code = parse_code(text)
    expected = [sum(weight(u) for u, word in encoded(code).items() if weight(word) == w) for w in range(code.n + 1)]
    assert list(totals_from_dual(code.field, code.constants, Work())) == expected


@pytest.mark.parametrize("q", [2, 3, 4, 131])
def test_a_large_matrix_has_the_echelon_form_of_the_method_for_small_ones(q, monkeypatch):
    field = finite_field(q)
    matrix = np.random.default_rng(q).integers(0, q, (40, 261), np.uint8)
    matrix[:, 3] = 0
    matrix[7] = field.sums[matrix[2], matrix[5]]
    rows, pivots = linear.echelon(field, matrix)
    assert np.array_equal(linear.product(field, matrix[:, pivots], rows), matrix)
    monkeypatch.setattr(linear, "_LARGE_MATRIX", 10**9)
    assert (len(rows), pivots) == (39, linear.echelon(field, matrix)[1])
    assert np.array_equal(rows, linear.echelon(field, matrix)[0])


@pytest.mark.parametrize("q", [2, 16])
def test_a_long_code_reads_back_from_its_texts_and_its_stored_form(q):
    matrix = np.random.default_rng(1).integers(0, q, (3, 70), np.uint8)
    code = from_constants(finite_field(q), matrix)
    assert parse_code(str(code)) == parse_code(write_latex(code)) == restored_code(stored_code(code)) == code
    assert parse_code(f"G = {matrix}", field=q) == code
    checked = parse_code(f"H = {matrix.tolist()}", field=q)
    assert checked.k == 67 and not linear.product(code.field, checked.constants, matrix.T).any()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 " * 1025, "at most 1,024"),
        ("1" * 70 + "\n" + "1" * 69, "Row 2 has 69 entries"),
        ("1" * 70 + "\n" + "2" * 70, "Row 2 holds 2"),
        ("10" * 35 + "\n" + "01" * 35 + "\n" + "1" * 70, "Row 3 is a combination"),
    ],
    ids=["long", "uneven", "element", "dependent"],
)
def test_a_faulty_long_matrix_is_refused_with_its_cause(text, cause):
    with pytest.raises(CodeError, match=cause):
        parse_code(text)


def test_a_refusal_names_the_number_of_states():
    with pytest.raises(CodeError, match="2²⁹ states"):
        weight_enumerator(parse_code("RM(3, 7)"), 1)


def nonzero_counts(code):
    return {w: count for w, count in enumerate(weight_enumerator(code, 1).counts) if count}


def test_published_distributions():
    assert nonzero_counts(parse_code("golay-24-12")) == {0: 1, 8: 759, 12: 2576, 16: 759, 24: 1}
    assert nonzero_counts(parse_code("golay-12-6")) == {0: 1, 6: 264, 9: 440, 12: 24}
    assert nonzero_counts(parse_code("hexacode")) == {0: 1, 4: 45, 6: 18}


@pytest.mark.slow
def test_long_codes_against_closed_forms():
    half = {0: 1, 16: 2604, 24: 291648, 28: 888832, 32: 1828134}
    assert nonzero_counts(parse_code("rm-2-6")) == half | {64 - w: count for w, count in half.items()}
    # A double-error-correcting BCH code of length 2ᵐ − 1, with m even, has n(n − 3)²/120 words of weight 5.
    for n, octal in ((255, "267543"), (1023, "4014167")):
        assert list(nonzero_counts(parse_code(cyclic(n, octal))).items())[1] == (5, n * (n - 3) ** 2 // 120)
    rows = [[1] * 15]
    for _ in range(8):
        rows.append([int(finite_field(16).products[value, x]) for x, value in enumerate(rows[-1], 1)])
    reed_solomon = from_constants(finite_field(16), np.array(rows, np.uint8))  # (15, 9, 7), so its weights are MDS
    expected = {
        w: comb(15, w) * sum((-1) ** j * comb(w, j) * (16 ** (w - 6 - j) - 1) for j in range(w - 6))
        for w in range(7, 16)
    }
    assert nonzero_counts(reed_solomon) == {0: 1} | expected


@pytest.mark.slow
def test_all_lightest_words_of_a_bch_code_are_found():
    code = parse_code("bch-63-45")
    paths = list(block_paths(trellis_of(code), BlockCode(code, 1), 7, 0, 5000, Work()))
    words = np.array([path[0].output for path in paths])
    assert len(np.unique(words, axis=0)) == len(words) == 3411 and set(words.sum(axis=1)) == {7}
    assert np.array_equal(np.array([path[0].input for path in paths]) @ code.constants.astype(int) % 2, words)
