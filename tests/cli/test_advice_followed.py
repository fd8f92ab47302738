"""The command `decode` where padding, long patterns, CRCs and offsets meet, and its advice when it is followed."""

import binascii
import re
from pathlib import Path

import numpy as np
import pytest

from trellisgui.cli.main import main

M17_PATTERN = "1" + "1011" * 15
TAPS = ([1, 0, 0, 1, 1], [1, 1, 1, 0, 1])  # (23, 35)
DATA = b"a long frame 17"
MESSAGE = np.unpackbits(np.frombuffer(DATA, np.uint8))
CHECK = (binascii.crc_hqx(DATA, 0xFFFF) ^ 0xFFFF).to_bytes(2, "big")  # CRC-16/GENIBUS
CHECKED = np.unpackbits(np.frombuffer(DATA + CHECK, np.uint8))


def sent(bits, pattern="1", taps=TAPS, is_tail_biting=False):
    steps = np.column_stack([np.convolve(bits, each) % 2 for each in taps])
    if is_tail_biting:
        steps[:4] ^= steps[-4:]
        steps = steps[:-4]
    return steps.ravel()[np.resize([kept == "1" for kept in pattern], steps.size)]


def digits(bits):
    return "".join(map(str, bits))


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def decode(*words, code="(23, 35)"):
        assert main(["decode", code, *words]) == 0
        printed = capsys.readouterr()
        return printed.out.strip(), "".join(line for line in printed.err.splitlines() if "warning" in line)

    return decode


@pytest.mark.parametrize("termination", ["subcode", "tail-biting"])
def test_the_crc_shows_which_zeros_are_padding(run, termination):
    word = sent(CHECKED, "111001" if termination == "subcode" else M17_PATTERN, is_tail_biting=termination != "subcode")
    assert len(word) % 8
    np.packbits(word).tofile("word")
    flags = ["--puncture", "111001" if termination == "subcode" else M17_PATTERN, "--termination", termination]
    assert run("word", "--samples", "packed", "--crc", "CRC-16/GENIBUS", *flags) == (digits(MESSAGE), "")


def test_a_wrong_sign_is_found_under_a_long_pattern(run):
    values = " ".join(map(str, sent(MESSAGE, M17_PATTERN) - 0.5))
    assert "use --levels=-1:1." in run(values, "--puncture", M17_PATTERN)[1]


def test_a_suggested_code_is_given_without_the_flags_that_would_alter_it(run):
    word = digits(sent(MESSAGE, "111001", TAPS[::-1]))
    code = re.search('give the code as "(.*?)" without --puncture', run(word, "--puncture", "111001")[1])[1]
    assert run(word, code=code) == (digits(MESSAGE), "")


def test_a_suggested_offset_includes_the_given_one(run):
    word = "10110" + digits(sent(MESSAGE, M17_PATTERN))
    assert "use --offset 5." in run(word, "--puncture", M17_PATTERN, "--offset", "3")[1]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("before", "after", "advice"), [("00", "", "use --offset 2."), ("", "0000", "leave out the last 4 symbols.")]
)
def test_spare_zeros_are_not_taken_for_a_mask(run, before, after, advice):
    assert advice in run(before + digits(sent(CHECKED)) + after, "--crc", "CRC-16/GENIBUS")[1]


@pytest.mark.slow
def test_a_long_stream_is_warned_of_a_wrong_offset_a_wrong_sign_and_a_slip(run):
    nasa = ([1, 1, 1, 1, 0, 0, 1], [1, 0, 1, 1, 0, 1, 1])
    bits = np.random.default_rng(1).integers(0, 2, 700_000)

    def warning(word, *flags):
        Path("stream").write_bytes((50 - 100 * word).astype("i1").tobytes())
        return run("stream", "--samples", "int8", "-o", "out", *flags, code="(171, 133)")[1]

    punctured = sent(bits, M17_PATTERN, nasa)
    flags = ["--puncture", M17_PATTERN, "--termination", "projection"]
    assert warning(punctured, *flags) == ""
    assert "--offset 3" in warning(np.r_[1, 0, 1, punctured], *flags)
    word = sent(bits, taps=nasa)
    assert "other sign" in warning(1 - word)
    assert "other sign" not in warning(word[2000:])
    assert "cannot be trusted" in warning(np.r_[word[:500_001], word[500_002:800_000], 1, word[800_000:]])
