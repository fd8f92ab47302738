"""Long puncturing periods, compared with deleting symbols by hand and with the algebra of short periods."""

import random
from dataclasses import replace

import numpy as np
import pytest

import trellisgui
from trellisgui import CodeError, decode, encode, parse_code
from trellisgui.codes import long_period
from trellisgui.codes.block import BlockCode
from trellisgui.codes.code import validated
from trellisgui.codes.minimal import reduction, trellis_of
from trellisgui.codes.termination import SUBCODE, TERMINATIONS, termination_named
from trellisgui.codes.writing import write_pattern
from trellisgui.computing.work import Work
from trellisgui.document.format import from_json, to_json
from trellisgui.document.text_or_file import open_text_or_file
from trellisgui.graphics.page import Page
from trellisgui.notation.reader import read_code
from trellisgui.notation.reading import Options
from trellisgui.views.catalogue import KINDS

MOTHER = "[1+D^3+D^4, 1+D+D^2+D^4]"
M17 = "1" + "1011" * 15
GPRS_CS2 = [3 + 4 * j for j in range(3, 147) if j % 12 != 9]
SCATTERED = sorted(random.Random(1).sample(range(1, 6000, 2), 900))


def listing(places, length):
    return f"delete {', '.join(map(str, places))} of {length} from 0"


@pytest.mark.parametrize(
    ("text", "steps", "is_sent"),
    [
        (M17, 244, lambda place: M17[place % 61] == "1"),
        (M17, 100, lambda place: M17[place % 61] == "1"),
        ("111111111110 for 148 steps", 148, lambda place: place % 12 != 11),
        ("delete 15, 19, ..., 587 except 39, 87, ..., 567 of 588 from 0", 294, lambda place: place not in GPRS_CS2),
        (listing(SCATTERED, 6000), 3500, lambda place: place % 6000 not in SCATTERED),
    ],
    ids=["M17", "part of a period", "cut", "GPRS", "thousands"],
)
def test_puncturing_deletes_symbols_and_decoding_takes_them_as_erased(text, steps, is_sent):
    generator = np.random.default_rng(steps)
    mother = parse_code(MOTHER)
    code = parse_code(MOTHER, puncture=text)
    sent = np.array([is_sent(place) for place in range(2 * steps)])
    message = generator.integers(0, 2, steps - 4).tolist()
    whole = np.array(encode(mother, message))
    assert list(encode(code, message)) == whole[sent].tolist()
    values = (1 - 2.0 * whole + generator.normal(0, 0.6, len(whole))) * sent
    assert decode(code, values[sent], soft=True).message == decode(mother, values, soft=True).message

    assert parse_code(str(code)) == code == parse_code(f"{MOTHER}\npuncture: {text}")
    document = open_text_or_file(MOTHER, Options(puncture=text)).document
    assert from_json(to_json(document)).document.code == code


def test_a_long_pattern_is_written_as_the_flat_one_that_it_repeats():
    for text in (M17, "111111111110 for 148 steps"):
        assert write_pattern(parse_code(MOTHER, puncture=text).puncture) == text
    assert write_pattern(parse_code(MOTHER, puncture="1110 for 4 steps").puncture) == "1111;1010"


def test_a_frame_whose_last_step_sends_nothing_is_decoded_whole():
    code = parse_code(MOTHER, puncture="delete 98, 99 of 100 from 0")
    message = [1, 1, 0, 1, 0] * 9 + [1]
    assert list(decode(code, encode(code, message)).message) == message


def test_a_block_of_libosmocore_brings_its_punctured_positions():
    positions = ", ".join(map(str, GPRS_CS2))
    outputs = "[(poly(0, 3, 4), 1), (poly(0, 1, 3, 4), 1)]"
    text = f"ConvolutionalCode(290, {outputs}, puncture = [\n{positions}, -1\n], name = 'cs2')"
    document = open_text_or_file(text, Options()).document
    assert np.flatnonzero(~document.code.sent_mask).tolist() == GPRS_CS2
    assert (document.block.length, document.block.dimension()) == (456, 290)
    assert not read_code(text).doubts


def test_a_library_code_keeps_about_its_number_of_steps():
    block = open_text_or_file("m17", Options(puncture=M17)).document.block.inner
    assert (block.sections, block.length, block.dimension()) == (2, 184, 118)


def test_the_facts_found_step_by_step_are_those_of_the_whole_matrix():
    generator = random.Random(2)
    texts = ["(5, 7)", "[1+D, 1+D^2, D]", "[1, (1+D^2)/(1+D+D^2)]", "[1, D/(1+D)]", "[1+2D, 2+D^2] over GF(3)"]
    mothers = [parse_code(text) for text in (*texts, "[1+D, D, 1; D, 1, 1]", "[1/(1+D), D/(1+D^2)]")]
    outcomes = set()
    for mother in mothers * 8:
        period = generator.randint(1, 4)
        pattern = tuple(tuple(int(generator.random() < 0.7) for _ in range(period)) for _ in range(mother.outputs))
        code = replace(mother, puncture=pattern)
        try:
            reduced = reduction(validated(code))
        except CodeError:
            assert not long_period.determines_input(code)
            outcomes.add(None)
            continue
        facts = (reduced.is_minimal, reduced.is_catastrophic)
        assert long_period.determines_input(code)
        assert (long_period.is_minimal(code), long_period.is_catastrophic(code)) == facts
        outcomes.add(facts)
        space = trellis_of(code, as_entered=True).space()
        termination = termination_named(generator.choice(list(TERMINATIONS)))
        sections = generator.randint(1, 3)
        assert long_period.dimension(code, sections, termination) == space.dimension(sections, termination)
    assert outcomes == {None, (True, False), (False, False), (False, True)}


def test_a_long_pattern_that_loses_inputs_is_refused():
    with pytest.raises(CodeError, match="do not determine the input"):
        parse_code(MOTHER, puncture="delete 100-109 of 4000 from 0")
    assert parse_code(MOTHER, puncture="delete 100-107 of 4000 from 0").n == 3992


@pytest.mark.slow
@pytest.mark.parametrize("termination", list(TERMINATIONS))
def test_a_short_pattern_that_is_written_out_to_a_long_one_has_the_same_weights(termination):
    short = parse_code("[1, (1+D^2)/(1+D+D^2)]", puncture="111;101")
    long = parse_code("[1, (1+D^2)/(1+D+D^2)]", puncture="111;101 for 120 steps")
    counts = trellisgui.weight_enumerator(long, 2, termination).counts
    assert counts == trellisgui.weight_enumerator(short, 80, termination).counts
    spectrum = trellisgui.free_spectrum(long, 3)
    expected = trellisgui.free_spectrum(short, 3)
    assert (spectrum.free_distance, spectrum.events[0]) == (expected.free_distance, 40 * expected.events[0])
    assert spectrum.input_weights[0] == 40 * expected.input_weights[0]


@pytest.mark.slow
def test_a_very_long_period_is_simulated_like_the_short_one_that_it_repeats():
    short = parse_code(MOTHER, puncture="1110")
    long = parse_code(MOTHER, puncture="1110 for 1000 steps")
    assert BlockCode(long, 1, SUBCODE).dimension() == 996
    rate = trellisgui.error_rate(long, 1, "subcode", ebn0=4.0, trials=300)
    assert rate == trellisgui.error_rate(short, 500, "subcode", ebn0=4.0, trials=300)


@pytest.mark.slow
@pytest.mark.parametrize("pattern", [M17, "delete 98, 99 of 100 from 0", listing(SCATTERED, 6000)], ids=len)
@pytest.mark.parametrize("kind", KINDS.values(), ids=list(KINDS))
def test_a_view_is_hidden_only_if_it_refuses_the_period(kind, pattern):
    document = open_text_or_file(MOTHER, Options(puncture=pattern)).document.with_block(sections=1)
    if kind.applies(document) and not kind.is_offered(document):
        with pytest.raises(CodeError, match="puncturing period"):
            kind.sheet(document, Page(), Work(patience=10))
    elif pattern == M17 or kind.name in ("encoder", "bounds", "coding"):
        sheet = kind.sheet(document, Page(), Work(patience=60))
        assert sheet.notes or sheet.table
