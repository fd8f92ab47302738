"""The library's block codes and their families, against published weights and profiles."""

from math import comb

import pytest

from trellisgui import CodeError, minimal_trellis, parse_code, weight_enumerator
from trellisgui.notation.library import library
from trellisgui.notation.reader import read_code

# Each code's (n, k), its largest state dimension, and its lightest nonzero words (MacWilliams and Sloane).
PUBLISHED = {
    "hamming-7-4": ((7, 4), 3, {3: 7, 4: 7, 7: 1}),
    "hamming-8-4": ((8, 4), 3, {4: 14, 8: 1}),
    "hamming-15-11": ((15, 11), 4, {3: 35, 4: 105, 5: 168, 6: 280, 7: 435}),
    "hamming-16-11": ((16, 11), 4, {4: 140, 6: 448, 8: 870}),
    "hamming-31-26": ((31, 26), 5, {3: 155, 4: 1085, 5: 5208}),
    "rm-1-3": ((8, 4), 3, {4: 14, 8: 1}),
    "rm-1-4": ((16, 5), 4, {8: 30, 16: 1}),
    "rm-2-4": ((16, 11), 4, {4: 140, 6: 448, 8: 870}),
    "rm-1-5": ((32, 6), 5, {16: 62, 32: 1}),
    "rm-2-5": ((32, 16), 9, {8: 620, 12: 13888, 16: 36518}),
    "rm-3-5": ((32, 26), 5, {4: 1240, 6: 27776}),
    "rm-1-6": ((64, 7), 6, {32: 126, 64: 1}),
    "rm-2-6": ((64, 22), 14, {16: 2604, 24: 291648, 28: 888832, 32: 1828134}),
    "bch-15-7": ((15, 7), 6, {5: 18, 6: 30, 7: 15, 8: 15}),
    "bch-15-5": ((15, 5), 4, {7: 15, 8: 15, 15: 1}),
    "bch-31-21": ((31, 21), 10, {5: 186, 6: 806, 7: 2635}),
    "bch-31-16": ((31, 16), 9, {7: 155, 8: 465, 11: 5208, 12: 8680}),
    "bch-63-51": ((63, 51), 12, {5: 1890, 6: 18270}),
    "bch-63-45": ((63, 45), 14, {7: 3411, 8: 23877}),
    "golay-23-12": ((23, 12), 9, {7: 253, 8: 506, 11: 1288, 12: 1288}),
    "golay-24-12": ((24, 12), 9, {8: 759, 12: 2576, 16: 759, 24: 1}),
    "golay-11-6": ((11, 6), 5, {5: 132, 6: 132, 8: 330, 9: 110, 11: 24}),
    "golay-12-6": ((12, 6), 5, {6: 264, 9: 440, 12: 24}),
    "hexacode": ((6, 3), 3, {4: 45, 6: 18}),
}
SIZED = [pytest.param(name, marks=[pytest.mark.slow] * (size[0] > 24)) for name, (size, _, _) in PUBLISHED.items()]


def test_every_block_code_is_stated_here():
    assert [entry.name for entry in library() if entry.is_block] == list(PUBLISHED)


@pytest.mark.parametrize("name", SIZED)
def test_published_size_states_and_weights(name):
    size, states, weights = PUBLISHED[name]
    reading = read_code(name)
    code = reading.code
    assert code.is_block and (code.n, code.k) == size and not reading.warnings
    assert parse_code(reading.entry.title) == parse_code(reading.entry.text) == code
    assert max(minimal_trellis(code).state_dimensions) == states
    counts = weight_enumerator(code, 1).counts[: max(weights) + 1]
    assert {w: count for w, count in enumerate(counts) if count} == {0: 1, **weights}


def test_the_golay_code_is_in_turyns_order():
    trellis = minimal_trellis(parse_code("golay-24-12"))
    half = (0, 1, 2, 3, 4, 5, 6, 7, 6, 7, 8, 9)
    assert trellis.state_dimensions == (*half, 8, *reversed(half))
    assert sum(2**dimension for dimension in trellis.branch_dimensions) == 3580


@pytest.mark.parametrize(("r", "m"), [(0, 3), (1, 2), (3, 4), (3, 6)])
def test_a_reed_muller_code_has_the_states_of_berger_and_beery(r, m):
    code = parse_code(f"RM({r}, {m})")
    assert code.k == sum(comb(m, degree) for degree in range(r + 1))
    states = sum(comb(m - 2 * i - 1, r - i) for i in range(min(r, m - r - 1) + 1))
    assert max(minimal_trellis(code).state_dimensions) == states


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("RM(1,4)", "rm-1-4"),
        ("Reed-Muller (16, 5)", "rm-1-4"),
        ("Hamming(7,4)", "hamming-7-4"),
        ("the (7, 4) Hamming code", "hamming-7-4"),
        ("[7,4,3] Hamming", "hamming-7-4"),
        ("BCH(15,7)", "bch-15-7"),
        ("BCH(15,11)", "hamming-15-11"),
        ("Golay(24,12)", "golay-24-12"),
    ],
)
def test_names_as_people_write_them(text, name):
    assert parse_code(text) == parse_code(name)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("hamming", "Did you mean hamming-7-4"),
        ("bch", "Did you mean bch-15-7"),
        ("BCH(15, 6)", "k can be 11, 7, 5, 1"),
        ("Hamming(7, 3)", "k can be 4"),
        ("Hamming(12, 8)", "not for 12"),
        ("RM(16, 6)", r"no \(16, 6\) Reed–Muller code"),
        ("RM(1, 40)", "m from 1 to 8"),
        ("RM(3, 4) over GF(3)", r"over GF\(2\)"),
    ],
)
def test_a_near_miss_gets_advice(text, said):
    with pytest.raises(CodeError, match=said):
        parse_code(text)
