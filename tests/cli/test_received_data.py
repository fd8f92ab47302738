"""The command `decode` with --levels, --samples and -o."""

import io
import sys
from pathlib import Path

import numpy as np
import pytest

from trellisgui.cli.main import main

MESSAGE = "1101000101110"
INPUTS = [*map(int, MESSAGE)]
CODEWORD = np.column_stack([np.convolve(INPUTS, taps) % 2 for taps in ([1, 1, 1], [1, 0, 1])]).ravel()
# Three adjacent symbols are weakly wrong, so only a decoder that uses the sizes finds the message.
SIGNAL = (1 - 2 * CODEWORD) * np.where(np.isin(np.arange(len(CODEWORD)), [8, 9, 10]), -0.1, 0.9)
FILES = {
    "int8": (100 * SIGNAL).astype("i1").tobytes(),
    "uint8": (127.5 - 120 * SIGNAL).astype("u1").tobytes(),
    "float32": (1e-6 * SIGNAL).astype("<f4").tobytes(),
    "bits": CODEWORD.astype("u1").tobytes(),
}


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def decode(*words, code="(7, 5)"):
        status = main(["decode", code, *words])
        printed = capsys.readouterr()
        return status, printed.out.strip(), printed.err

    return decode


@pytest.mark.parametrize(("zero", "one"), [(0, 255), (7, 0), (0, 1), (-1, 1), (-0.002, -0.001)])
def test_any_levels_give_the_message(run, zero, one):
    values = (zero + one) / 2 + SIGNAL * (zero - one) / 2
    status, message, notes = run(" ".join(map(str, values)), "--levels", f"{zero}:{one}")
    assert (status, message, "warning" in notes) == (0, MESSAGE, False)


@pytest.mark.parametrize("name", FILES)
def test_raw_samples_come_from_a_file_or_from_standard_input(run, name, monkeypatch):
    Path("word.bin").write_bytes(FILES[name])
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(FILES[name])))
    for source in ("word.bin", "-"):
        status, message, notes = run(source, "--samples", name)
        assert (status, message, "warning" in notes) == (0, MESSAGE, False)
    status, _, notes = run("word.bin")
    assert (status, "--samples" in notes) == (2, True)


@pytest.mark.parametrize(("name", "order"), [("packed", "big"), ("packed-lsb", "little")])
def test_padding_is_dropped_only_if_no_codeword_has_the_whole_length(run, name, order):
    # At rate 1/3, 8 message bits and a tail of two steps make 30 bits, and so two bits of padding.
    bits = np.column_stack([np.convolve(INPUTS[:8], taps) % 2 for taps in ([1, 1, 1], [1, 0, 1], [1, 1, 1])]).ravel()
    Path("a.bin").write_bytes(np.packbits(bits, bitorder=order).tobytes())
    _, message, notes = run("a.bin", "--samples", name, code="(7, 5, 7)")
    assert (message, "without its last 2 bits" in notes) == (MESSAGE[:8], True)
    Path("b.bin").write_bytes(np.packbits(CODEWORD, bitorder=order).tobytes())
    assert run("b.bin", "--samples", name)[1] == MESSAGE + "0"


def test_posteriors_take_the_levels_as_ratios_of_one(run):
    status, ratios, notes = run("0 2 8 6", "--levels", "0:8", "--posteriors", code="[1, 1]")
    assert (status, ratios, "warning: Posteriors depend on the scale" in notes) == (0, "1.5 -1.5", True)
    status, ratios, notes = run("3 -1", "--levels", "-0.5:0.5", "--posteriors", code="[1, 1]")
    assert (status, ratios, "warning" in notes) == (0, "-4", False)


def test_the_output_has_the_first_bit_highest_and_survives_a_failed_run(run):
    Path("word.s8").write_bytes(FILES["int8"])
    status, printed, notes = run("word.s8", "--samples", "int8", "-o", "out.bin")
    assert (status, printed, "filled up with 3 zeros" in notes) == (0, "", True)
    assert run("110", "-o", "out.bin")[0] == 2
    assert Path("out.bin").read_bytes() == bytes([0b11010001, 0b01110000])
    assert sorted(path.name for path in Path().iterdir()) == ["out.bin", "word.s8"]


def test_the_output_may_not_be_the_input(run, monkeypatch):
    Path("word.s8").write_bytes(FILES["int8"])
    Path("link.s8").hardlink_to("word.s8")
    with Path("word.s8").open() as file:
        monkeypatch.setattr(sys, "stdin", file)
        for source in ("word.s8", "-"):
            status, _, notes = run(source, "--samples", "int8", "-o", "link.s8")
            assert (status, "the word is read from" in notes) == (2, True)
    assert Path("link.s8").read_bytes() == FILES["int8"]
