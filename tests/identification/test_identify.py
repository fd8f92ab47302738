"""Streams are made by the encoder from a known code, and identification must give that code back."""

import shlex

import numpy as np
import pytest

from trellisgui import encode, identify, parse_code
from trellisgui.cli.main import main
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
