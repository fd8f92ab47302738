"""Streams are made by the encoder from a known code, and identification must give that code back."""

import shlex

import numpy as np
import pytest

from trellisgui import encode, identify, parse_code
from trellisgui.cli.main import main
from trellisgui.computing.work import Work
from trellisgui.identification import search
from trellisgui.identification.recurrence import distance_from_register, shortest_recurrence
from trellisgui.identification.sieve import packed_rows
from trellisgui.identification.unlisted import walsh_hadamard


def sent(code, symbols, rng):
    return np.array(encode(code, rng.integers(0, 2, symbols // code.n * code.k), "truncated"))


def test_the_transform_follows_its_definition():
    patterns = np.random.default_rng(1).integers(0, 2**7, 50)
    expected = [sum((-1) ** (h & int(x)).bit_count() for x in patterns) for h in range(2**7)]
    assert walsh_hadamard(patterns, 7).tolist() == expected


@pytest.mark.slow
def test_the_printed_command_decodes_the_stream(tmp_path, capsys):
    message = np.random.default_rng(2).integers(0, 2, 600)
    path = tmp_path / "a capture"
    path.write_bytes(bytes(encode(parse_code("802.11-3/4"), message, "truncated")[1:-1]))
    assert main(["identify", str(path), "--samples", "bits"]) == 0
    assert main(shlex.split(capsys.readouterr().out.split("To decode it:")[1])[1:]) == 0
    assert capsys.readouterr().out.strip()[12:-12] == "".join(map(str, message[3:-3]))[12:-12]


@pytest.mark.slow
@pytest.mark.parametrize("text", ["ccsds-inverted", "dvb-7/8", "lte-turbo", "golay", "(2335, 3477, 2671)"])
def test_a_few_hundred_clean_symbols_give_the_code(text):
    code = parse_code(text)
    (match,) = identify(sent(code, 600, np.random.default_rng(3))[1:])
    assert (match.code, match.offset, match.error_rate, match.check_rate) == (code, code.n - 1, 0, 1)


@pytest.mark.slow
def test_each_burst_has_its_own_alignment():
    rng = np.random.default_rng(4)
    code = parse_code("lte")
    noise = rng.integers(0, 2, (3, 3001))
    (match,) = identify(np.concatenate([noise[0], sent(code, 900, rng), noise[1], sent(code, 1500, rng), noise[2]]))
    assert (match.code, match.offset) == (code, 2)
    assert [stretch.start % 3 for stretch in match.stretches] == [1, 2]
    assert np.allclose([stretch[:2] for stretch in match.stretches], [(3001, 3901), (6902, 8402)], atol=100)


@pytest.mark.slow
def test_patterns_are_no_code():
    bits = np.random.default_rng(5).integers(0, 2, 6000)
    for stream in (bits, bits[1:] & bits[:-1], np.tile(bits[:101], 60), np.repeat(bits[:2000], 3), 0 * bits):
        assert identify(stream) == []


@pytest.mark.slow
def test_reversed_generators_under_an_unreversed_pattern():
    code = parse_code("(155, 117)\npuncture: 1111010;1000101")
    stream = sent(code, 4000, np.random.default_rng(6))
    (match,) = identify(stream)
    assert (match.code.k, match.code.n, match.error_rate) == (7, 8, 0)
    assert match.stretches[0].stop - match.stretches[0].start >= len(stream) - 8


@pytest.mark.parametrize("n", [2, 3, 8])
def test_packed_rows_hold_every_nth_bit(n):
    bits = np.random.default_rng(7).random(1001) < 0.5
    rows = np.unpackbits(packed_rows(bits, n, 29).view(np.uint8), axis=1, bitorder="little")
    assert [np.flatnonzero(row).tolist() for row in rows] == [np.flatnonzero(bits[i::n]).tolist() for i in range(29)]


@pytest.mark.slow
@pytest.mark.parametrize("text", ["ccsds-inverted", "lte"])
def test_one_burst_is_found_between_the_parts_that_are_read_first(text, monkeypatch):
    monkeypatch.setattr(search, "_MOST_SEGMENTS", 2)
    rng = np.random.default_rng(8)
    code = parse_code(text)
    bits = rng.integers(0, 2, 1_000_000)
    bits[900_001:903_001] = sent(code, 3000, rng) ^ (rng.random(3000) < 0.02)
    (match,) = search.identify_stream(1.0 - 2 * bits, Work()).matches
    assert (match.code, match.offset) == (code, 900_001 % code.n)
    assert np.allclose([stretch[:2] for stretch in match.stretches], [(900_001, 903_001)], atol=100)


def register_sequence(taps, length):
    bits = [1] * max(taps)
    while len(bits) < length:
        bits.append(sum(bits[-tap] for tap in taps) % 2)
    return np.array(bits, np.uint8)


def test_a_register_is_recognized_through_noise():
    bits = register_sequence((14, 17), 8000)
    assert shortest_recurrence(bits[500:560].tolist()) == (0, 3, 17)
    errors = np.random.default_rng(9).random(len(bits)) < 0.02
    assert distance_from_register(bits ^ errors) == pytest.approx(errors.mean(), rel=0.1)
    assert distance_from_register(np.random.default_rng(9).integers(0, 2, 8000, np.uint8)) == 0.5


@pytest.mark.slow
@pytest.mark.parametrize("taps", [(14, 17), (3, 20)])
def test_a_test_pattern_is_no_code(taps):
    assert identify(register_sequence(taps, 20_000)) == []


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["idle", "sparse", "scrambled zeros"])
def test_a_message_need_not_be_random(kind):
    rng = np.random.default_rng(10)
    messages = {
        "idle": rng.integers(0, 2, 6000) * (np.arange(6000) % 1000 < 100),
        "sparse": (rng.random(6000) < 0.05).astype(int),
        "scrambled zeros": register_sequence((14, 15), 6000),
    }
    code = parse_code("802.11-3/4" if kind == "idle" else "ccsds")
    stream = np.array(encode(code, messages[kind], "truncated"))
    assert identify(stream ^ (rng.random(len(stream)) < 0.01))[0].code == code


@pytest.mark.slow
def test_a_code_with_repeated_outputs_beats_its_supercode():
    rng = np.random.default_rng(11)
    stream = sent(parse_code("[D, 1+D+D^2, D^2, 1+D, D, D]"), 12_000, rng)
    (match,) = identify(stream ^ (rng.random(len(stream)) < 0.05))
    assert (match.code.k, match.code.n, match.code.entered_states) == (1, 6, 4)


@pytest.mark.slow
def test_a_short_scrambler_on_zeros_gives_no_invented_code():
    code = parse_code("voyager")
    stream = np.array(encode(code, register_sequence((4, 7), 5000), "truncated"))
    assert [match.code for match in identify(stream ^ (np.random.default_rng(12).random(10_000) < 0.01))] == [code]
