import itertools
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from tests import oracle
from trellisgui import CodeError, encode, free_spectrum, parse_code, weight_enumerator
from trellisgui.analysis import light_plans
from trellisgui.analysis.crc_words import inner_patterns, passing_paths
from trellisgui.analysis.enumerator import count_codewords
from trellisgui.analysis.planner import codeword_counts
from trellisgui.codes.block import BlockCode
from trellisgui.codes.crc import Crc
from trellisgui.codes.frame import Frame
from trellisgui.codes.minimal import reduction
from trellisgui.codes.termination import SUBCODE, TAIL_BITING
from trellisgui.computing.work import Work
from trellisgui.counting.characters import count_by_signs
from trellisgui.counting.light_lists import LightSearch
from trellisgui.notation.codes.crcs import read_crc


@given(oracle.codes(recursive=True, punctured=True), st.integers(1, 9), st.integers(0, 9))
def test_the_rotation_bound_counts_each_tail_biting_word_once(code, sections, limit):
    sections = oracle.short(code, sections, 200_000)
    search = LightSearch(Frame(code, TAIL_BITING, None, sections * code.period), min(limit, code.n * sections))
    counts = codeword_counts(search.count(search.size(Work()), Work()))
    assert counts == weight_enumerator(code, sections, max_weight=limit, as_entered=True).counts


@given(oracle.codes(), st.integers(1, 40), st.integers(1, 9))
def test_rows_of_events_are_the_zero_tail_words(code, sections, limit):
    code, limit = reduction(code).minimal, min(limit, code.n * sections, 9 if code.q == 2 else 5)
    plan = light_plans.event_plan(BlockCode(code, sections, SUBCODE), limit)
    assert tuple(plan.run(Work())) == weight_enumerator(code, sections, "subcode", limit).counts


def test_wspr_has_its_light_words_at_its_own_length_and_agrees_with_a_listing_at_a_short_one():
    code = parse_code("wspr")
    short = light_plans.event_plan(BlockCode(code, 51, SUBCODE), 32).run(Work())
    assert tuple(short) == weight_enumerator(code, 51, "subcode").counts[:33]
    found = weight_enumerator(code, 81, "subcode", 32)
    assert found.method == "rows of events" and all(a >= b for a, b in zip(found.counts, short, strict=True))


def test_the_planner_takes_the_rotation_bound_at_16384_states_and_finds_the_shifts_of_events():
    code = parse_code("(75063, 56711)")
    found, spectrum = weight_enumerator(code, 200, max_weight=20), free_spectrum(code, 3)
    assert found.counts[18:] == tuple(200 * count for count in spectrum.events)
    assert weight_enumerator(code, 64, max_weight=18).method == "light words listed"


def all_sent(block):
    length = block.frame().message_length
    messages = itertools.product((0, 1), repeat=length)
    return {encode(block.code, message, block.termination.name, block.crc.polynomial) for message in messages}


@st.composite
def checked_blocks(draw):
    code = draw(oracle.codes(fields=(2,), states=16, fan=4, recursive=draw(st.booleans()), punctured=True))
    crc = Crc(draw(st.integers(0, 40)) * 2 + 1)
    block = BlockCode(code, 1, draw(st.sampled_from([SUBCODE, TAIL_BITING])), crc=crc)
    block = replace(block, sections=block.sections_for(draw(st.integers(1, 6))))
    try:
        return block, all_sent(block)
    except CodeError:  # the feedback closes no tail-biting path
        assume(False)


@given(checked_blocks(), st.integers(0, 12))
def test_every_method_counts_the_words_that_the_encoder_sends(made, limit):
    block, words = made
    expected, frame = oracle.distribution(words, block.length), block.frame()
    assert 2 ** block.dimension() == len(words)
    limit = min(limit, block.length)
    for method in (light_plans.count_by_sieve, light_plans.count_by_listing, count_by_signs):
        assert codeword_counts(method(frame, limit, Work())) == expected[: limit + 1]


@given(checked_blocks())
def test_the_listed_paths_are_those_words_and_the_dual_is_orthogonal(made):
    block, words = made
    assume(len(words) == 2 ** block.frame().message_length and block.length <= 16)
    weight = min(sum(word) for word in words if any(word))
    listed = [oracle.word_of(path) for path in passing_paths(block, weight, 0, 10**6, Work())]
    assert sorted(listed) == sorted(word for word in words if sum(word) == weight)
    every = np.array(list(itertools.product((0, 1), repeat=block.length)))
    dual = every[~(every @ np.array(list(words)).T % 2).any(axis=1)]
    assert count_codewords(block.orthogonal(), None, Work()).counts == oracle.distribution(dual.tolist(), block.length)


def test_signed_counts_past_64_bits_add_up_and_begin_as_the_sieve_does():
    block = BlockCode(parse_code("(13, 17)"), 90, crc=Crc(0x13))
    counts = count_by_signs(block.frame(), 180, Work())
    assert sum(counts) == 2**86
    assert list(counts[:13]) == list(light_plans.count_by_sieve(block.frame(), 12, Work()))


def test_the_152_64_code_has_47_words_of_weight_20():
    found = weight_enumerator(parse_code("(561, 753)"), 76, max_weight=20, crc="0x1565")
    assert (found.dimension, found.minimum_distance, found.counts[20]) == (64, 20, 47)


def test_the_inner_codes_inputs_account_for_all_its_light_words():
    block = BlockCode(parse_code("(5, 7)"), 12, crc=Crc(0xB))
    patterns, listed = inner_patterns(block, 7, 400, Work())
    assert listed == 7 and patterns[0] == (5, "1", 12, 0)
    for weight in range(1, 8):
        own = [pattern for pattern in patterns if pattern.weight == weight]
        assert sum(pattern.shifts for pattern in own) == weight_enumerator(block.code, 12).counts[weight]
        assert sum(pattern.passing for pattern in own) == count_codewords(block, 7, Work()).counts[weight]


@pytest.mark.parametrize(
    "text", ["0x11021", "x¹⁶ + x¹² + x⁵ + 1", "D**16+D**12+D**5+1", "CRC-16/CCITT", "ccitt", "lte crc16"]
)
def test_a_crc_is_read_in_any_form(text):
    assert read_crc(text).polynomial == 0x11021


def test_named_crcs_give_their_catalogued_checks():
    """Of the bytes 123456789, as in the CRC RevEng catalogue, for the models with a zero register and no reflection."""
    bits = np.unpackbits(np.frombuffer(b"123456789", np.uint8)).tolist()
    known = {"CRC-16-CCITT": 0x31C3, "CRC-8-ATM": 0xF4, "CRC-7-MMC": 0x75, "CRC-16-IBM": 0xFEE8, "LTE-CRC8": 0xEA}
    for name, check in (known | {"LTE-CRC24A": 0xCDE703, "LTE-CRC24B": 0x23EF52}).items():
        assert int("".join(map(str, read_crc(name).check_bits(bits))), 2) == check


@pytest.mark.parametrize(
    ("text", "sections", "termination", "crc", "cause"),
    [
        ("(5, 7)", 8, "truncated", "0xB", "zero-tail"),
        ("gf3", 8, "subcode", "0xB", "binary"),
        ("(5, 7)", 5, "subcode", "0xB", "N = 6 or more"),
        ("(5, 7)", 10**6, "subcode", "0xB", "up to 8,192"),
        ("(5, 7)", 30, "subcode", "CRC-16", "Several CRCs"),
    ],
)
def test_a_crc_that_cannot_be_is_refused_with_the_cause(text, sections, termination, crc, cause):
    with pytest.raises(CodeError, match=cause):
        weight_enumerator(parse_code(text), sections, termination, crc=crc)
