import math
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests import oracle
from tests.oracle import codes, terminations
from trellisgui import CodeError, free_spectrum, hwam, parse_code, weight_enumerator
from trellisgui.algebra import linear
from trellisgui.analysis.enumerator import count_codewords
from trellisgui.analysis.hwam import NO_PATH, hwam_block, least_weights
from trellisgui.analysis.macwilliams import hwam_transform, macwilliams_transform
from trellisgui.codes.block import BlockCode
from trellisgui.codes.minimal import branch_space, reduction, trellis_of
from trellisgui.computing.work import Work
from trellisgui.counting.costs import MAX_SHIFTED_LENGTH

any_code = codes(recursive=True, punctured=True) | codes(punctured=True, dual=False)


@given(codes(dual=False), st.integers(1, 6), terminations, st.booleans())
def test_counts_match_a_listing_of_the_codewords(code, sections, termination, as_entered):
    sections = oracle.short(code, sections)
    words = oracle.codewords(code if as_entered else reduction(code).minimal, sections, termination.name)
    expected = oracle.distribution(words, code.n * sections)
    found = weight_enumerator(code, sections, termination.name, as_entered=as_entered)
    assert (found.counts, code.field.order**found.dimension) == (expected, len(words))
    cut = weight_enumerator(code, sections, termination.name, 2, as_entered)
    assert (cut.counts, cut.dimension) == (expected[:3], found.dimension)


@given(codes(recursive=True, punctured=True), st.integers(1, 5), terminations)
def test_recursive_and_punctured_encoders_count_as_their_polynomial_twin(code, sections, termination):
    sections = oracle.short(code, sections)
    words = oracle.codewords(reduction(code).minimal, sections, termination.name)
    assert weight_enumerator(code, sections, termination.name).counts == oracle.distribution(words, code.n * sections)


@given(any_code, st.integers(1, 9), terminations)
def test_each_termination_is_orthogonal_to_its_partner(code, sections, termination):
    ours = branch_space(code).block_generator(sections, termination)
    theirs = branch_space(code.dual()).block_generator(sections, termination.orthogonal)
    assert not linear.product(code.field, ours, theirs.T).any()
    assert len(ours) + len(theirs) == code.n * sections
    transform = macwilliams_transform(
        weight_enumerator(code, sections, termination.name).counts, code.field.order, Work()
    )
    assert transform == weight_enumerator(code.dual(), sections, termination.orthogonal_name).counts


@given(any_code, st.integers(1, 7), terminations)
def test_the_dual_trellis_of_any_encoder_counts_the_orthogonal_code(code, sections, termination):
    block = BlockCode(code, sections, termination, as_entered=True)
    ours, theirs = (count_codewords(side, None, Work(), True).counts for side in (block, block.orthogonal()))
    assert macwilliams_transform(ours, code.field.order, Work()) == theirs


@pytest.mark.parametrize("q", [2, 5])
@pytest.mark.parametrize("length", [MAX_SHIFTED_LENGTH, MAX_SHIFTED_LENGTH + 1])
def test_both_ways_to_transform_take_a_repetition_code_to_its_parity_check(q, length, work):
    repetition = [1, *[0] * (length - 1), q - 1]
    zero_sums = tuple(math.comb(length, w) * ((q - 1) ** w + (-1) ** w * (q - 1)) // q for w in range(length + 1))
    assert macwilliams_transform(repetition, q, work) == zero_sums


def test_the_transform_refuses_counts_of_no_linear_code(work):
    with pytest.raises(ArithmeticError):
        macwilliams_transform((1, 0, 2, 0), 2, work)


@given(codes(recursive=True, states=9), st.integers(1, 3))
def test_hwam_entries_match_a_listing_of_the_paths(code, power):
    trellis, power = trellis_of(code), oracle.short(code, power)
    expected = np.zeros((trellis.states, trellis.states, code.n * power + 1), int)
    for path in oracle.paths(trellis, power):
        expected[path[0].source, path[-1].target, sum(branch.weight for branch in path)] += 1
    assert [[list(e) for e in row] for row in hwam(code, power).entries] == [
        [np.trim_zeros(e, "b").tolist() for e in row] for row in expected
    ]


@given(codes(states=9), st.sampled_from([1, 2, 5, 30]), st.booleans())
def test_least_weights_are_the_lowest_exponents(code, power, as_entered):
    space = branch_space(code, as_entered)
    states = range(space.states)
    entries = hwam_block(space, states, states, power, None, Work())
    expected = np.where(entries.any(axis=2), (entries != 0).argmax(axis=2), NO_PATH)
    assert np.array_equal(least_weights(space, states, states, power, Work()), expected)


def test_least_weights_repeat_with_a_cycle_of_weight_zero(work):
    """The common factor 1 + D + D³ has period 7, and 10⁹ ≡ 48 modulo 7."""
    space = branch_space(parse_code("[1+D+D^3, 1+D^2+D^3+D^4]"), as_entered=True)
    states = range(space.states)
    expected = [(hwam_block(space, states, states, n, 20, work) != 0).argmax(axis=2) for n in (48, 49)]
    assert not np.array_equal(*expected)
    assert np.array_equal([least_weights(space, states, states, 10**9 + i, work) for i in (0, 1)], expected)


@given(codes(recursive=True, punctured=True))
def test_the_hwam_identity_holds_entry_by_entry(code):
    space = branch_space(code)
    states = range(space.states)
    ours, theirs = (hwam_block(side, states, states, 1, None, Work()) for side in (space, space.orthogonal()))
    assert np.array_equal(hwam_transform(ours, code.field, space.memory, code.k, Work()), theirs)


def test_the_golay_code():
    counts = weight_enumerator(parse_code("golay"), 3).counts
    assert {w: count for w, count in enumerate(counts) if count} == {0: 1, 8: 759, 12: 2576, 16: 759, 24: 1}


def test_nasas_code_at_128_sections():
    found = weight_enumerator(parse_code("ccsds"), 128)
    assert (found.counts[10], found.dimension, found.minimum_distance) == (1408, 128, 10)


def test_a_billion_sections_at_low_weight():
    n = 10**9
    found = weight_enumerator(parse_code("forney-1"), n, max_weight=10)
    assert found.counts == (1, 0, 0, 0, 0, n, 2 * n, 4 * n, 8 * n, 16 * n, n * (n + 59) // 2)
    assert (found.length, found.dimension) == (2 * n, n)
    assert hwam(parse_code("forney-1"), n, 5).entries[0][0] == (1, 0, 0, 0, 0, n - 2)


@pytest.mark.slow
def test_a_billion_sections_of_a_code_with_16384_states():
    assert weight_enumerator(parse_code("75063, 56711"), 10**9, max_weight=20).counts[18:] == (
        26 * 10**9,
        0,
        165 * 10**9,
    )


def test_a_short_code_with_a_huge_memory():
    assert weight_enumerator(parse_code("wspr"), 16).counts[:13] == (1, 0, 0, 0, 0, 0, 64, 0, 220, 0, 1984, 0, 6784)


@pytest.mark.slow
def test_the_low_weights_of_the_128_64_code_of_memory_14():
    assert weight_enumerator(parse_code("75063, 56711"), 64, max_weight=18).counts[14:] == (0, 0, 8, 0, 1856)


def test_a_parity_check_code_with_63_inputs():
    found = weight_enumerator(parse_code("H = [" + "1 " * 64 + "]"), 1)
    assert found.counts == tuple(math.comb(64, w) * (w % 2 == 0) for w in range(65))


def test_work_past_the_budget_is_refused_with_what_would_fit(monkeypatch):
    with pytest.raises(CodeError, match=r"budget is 4 GB.*N up to \d+.*maximum weight up to \d+"):
        weight_enumerator(parse_code("ccsds"), 10**9)
    with pytest.raises(CodeError, match="states would fit"):
        hwam(parse_code("wspr"))
    monkeypatch.setenv("TRELLISGUI_MEMORY_GB", "0.001")
    with pytest.raises(CodeError, match=r"budget is 0\.001 GB"):
        weight_enumerator(parse_code("ccsds"), 2000)


@pytest.mark.parametrize(
    "call",
    [
        lambda code: weight_enumerator(code, 0),
        lambda code: weight_enumerator(code, 2.5),
        lambda code: weight_enumerator(code, 10**9 + 1, max_weight=3),
        lambda code: weight_enumerator(code, 4, max_weight=-1),
        lambda code: weight_enumerator("forney-1", 4),
        lambda code: hwam(code, -1),
        lambda code: free_spectrum(code, 0),
        lambda code: parse_code(None),
    ],
)
def test_bad_arguments_raise_code_error(call):
    with pytest.raises(CodeError):
        call(parse_code("forney-1"))


def test_small_cases_load_no_heavy_library():
    program = (
        "import sys, trellisgui as t; c = t.parse_code('forney-1'); t.weight_enumerator(c, 16); t.hwam(c, 4); "
        "t.free_spectrum(c); print([m for m in ('PySide6', 'sympy', 'matplotlib', 'numba') if m in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "[]"
