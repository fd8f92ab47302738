"""Raw sample files, levels, and hexadecimal whose bytes go lowest bit first."""

import io
import os
import struct

import numpy as np
import pytest

from trellisgui import CodeError, load_code, parse_code
from trellisgui.notation.words.hexadecimal import in_hexadecimal
from trellisgui.notation.words.levels import Levels, doubts_about_range, read_levels
from trellisgui.notation.words.sample_checks import checked_samples
from trellisgui.notation.words.sample_guessing import guess_format
from trellisgui.notation.words.samples import RawFile, Samples
from trellisgui.notation.words.symbols import read_message, read_received, read_symbols


def stored(name, count=4000, size=40, noise=0.6):
    """Return the bytes of a noisy random signal in a format."""
    random = np.random.default_rng(5)
    bits = random.integers(0, 2, count)
    signal = size * (1 - 2 * bits + noise * random.standard_normal(count))
    arrays = {
        "int8": np.clip(signal.round(), -127, 127).astype("i1"),
        "uint8": np.clip((127.5 - signal).round(), 0, 255).astype("u1"),
        "float32": signal.astype("<f4"),
        "bits": bits.astype("u1"),
        "packed": np.packbits(np.tile(bits, 8) ^ random.integers(0, 2, 8 * count)),
    }
    return (arrays[name] if name in arrays else signal.astype(name)).tobytes()


@pytest.mark.parametrize(
    ("name", "data", "levels", "soft"),
    [
        ("int8", struct.pack("4b", 5, -128, 0, 127), None, [5, -128, 0, 127]),
        ("int8", struct.pack("3b", 5, -20, 0), Levels(-10, 10), [-0.5, 2, 0]),
        ("uint8", bytes([0, 255, 51]), None, [1, -1, 0.6]),
        ("uint8", bytes([1, 9, 3]), Levels(9, 1), [-1, 1, -0.5]),
        ("float32", struct.pack("<3f", 0.25, -3, np.inf), None, [0.25, -3, np.inf]),
        ("bits", bytes([1, 1, 0]), None, [-1, -1, 1]),
        ("bits", bytes([1, 1, 0]), Levels(1, 0), [1, 1, -1]),
        ("packed", b"\xd0\x01", None, [-1, -1, 1, -1, *[1] * 11, -1]),
        ("packed-lsb", b"\xd0\x01", None, [1, 1, 1, 1, -1, 1, -1, -1, -1, *[1] * 7]),
    ],
)
def test_every_stretch_of_a_file_has_its_soft_values(name, data, levels, soft):
    samples = Samples(data, name, levels)
    assert len(samples) == len(soft)
    for start in range(len(soft) + 1):
        for stop in range(start, len(soft) + 3):
            assert samples.soft(start, stop).tolist() == pytest.approx(soft[start:stop])


def test_a_pipe_and_a_partly_read_file_begin_where_they_stand():
    reading, writing = os.pipe()
    os.write(writing, b"abcdef")
    os.close(writing)
    with open(reading, "rb") as pipe:  # noqa: PTH123
        file = RawFile(pipe)
    assert (file.size, file.read(2, 4), file.read()) == (6, b"cd", b"abcdef")
    source = io.BytesIO(b"abcdef")
    source.read(2)
    file = RawFile(source)
    assert (file.size, file.read(1)) == (4, b"def")


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("int8", b"", "is empty"),
        ("float32", stored("float32")[:-1], "15,999 bytes.*cut short"),
        ("float32", stored("float32") + struct.pack("<f", np.nan), "Sample 4,001 .* NaN"),
        ("bits", stored("bits") + b"\x02", "Byte 4,001 .* is 2"),
        ("bits", stored("uint8"), "--samples uint8"),
        ("int8", stored("float32"), "--samples float32"),
        ("float32", stored("int8"), "--samples int8"),
        ("float32", stored("<f8"), "64-bit floats"),
        ("float32", stored(">f4"), "highest byte first"),
        ("int8", stored("<i2"), "16-bit integers"),
        ("int8", b"RIFF\n\0\0\0WAVEfmt " + stored("int8"), "WAV"),
        ("float32", b"\x93NUMPY\x01\0" + stored("float32"), r"\.npy"),
        ("int8", b"\x1f\x8b\x08" + stored("packed"), "compressed"),
        ("uint8", b"189 232 187 55\n", "is text"),
        ("uint8", "189 232 187 55".encode("utf-16"), "is text"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_have_the_format_is_refused(name, data, message):
    with pytest.raises(CodeError, match=message):
        checked_samples(RawFile(data), name, None)[0].soft(2)


@pytest.mark.parametrize("name", ["int8", "uint8", "float32", "bits", "packed"])
@pytest.mark.parametrize("size", [4, 40, 120])
def test_the_content_shows_the_format(name, size):
    file = RawFile(stored(name, size=size))
    assert guess_format(file) == (name, True, None)
    assert checked_samples(file, name, None)[1] == []


@pytest.mark.parametrize("name", ["int8", "uint8", "float32"])
@pytest.mark.parametrize(("size", "noise"), [(1, 0), (48, 0), (64, 0.1), (100, 0.1), (100, 0.2), (128, 0)])
@pytest.mark.parametrize("count", [16, 60, 2000])
def test_a_clean_signal_in_its_own_format_raises_no_doubt(name, size, noise, count):
    assert checked_samples(RawFile(stored(name, count, size, noise)), name, None)[1] == []


@pytest.mark.parametrize(
    ("true", "named"), [("uint8", "int8"), ("int8", "uint8"), ("int8", "packed"), ("bits", "int8")]
)
def test_bytes_of_another_format_raise_a_doubt(true, named):
    (doubt,) = checked_samples(RawFile(stored(true)), named, None)[1]
    assert doubt.endswith(f"give --samples {true}.")


def test_the_ending_decides_where_the_content_cannot_and_silence_does_not_mislead():
    clean = stored("uint8", size=64, noise=0.1)
    assert [guess_format(RawFile(clean, name)).format_name for name in ("a.U8", "a.s8")] == ["uint8", "int8"]
    assert guess_format(RawFile(bytes(100_000) + stored("float32", 40_000))).format_name == "float32"
    assert guess_format(RawFile(bytes([0, 7, 6, 1, 2] * 9))).flags == "--samples uint8 --levels 0:7"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_text_is_no_raw_file(encoding):
    assert guess_format(RawFile("Größe\r\n-0,5\r\n1,25\r\n".encode(encoding))) is None


@pytest.mark.parametrize(
    ("text", "levels", "values", "is_soft"),
    [
        ("0 255 51 ?", "0:255", [1, -1, 0.6, None], True),
        ("0x00ff 0x33", "0:255", [1, -1, 0.6], True),
        ("082?", "0:8", [1, -1, 0.5, None], True),
        ("0 10 2 8", "0:8", [1, -1.5, 0.5, -1], True),
        ("0.25 1", "0:1", [0.5, -1], True),
        ("2 -0.5", "−1:+1", [-2, 0.5], True),
        ("11 0?", "0:1", [1, 1, 0, None], False),
        ("0xd", "1:0", [0, 0, 1, 0], False),
    ],
)
def test_text_is_read_on_its_levels(text, levels, values, is_soft):
    word = read_received(text, 2, levels=read_levels(levels))
    assert (word.values, word.is_soft, word.doubts) == (pytest.approx(values), is_soft, ())


@pytest.mark.parametrize("text", ["", "255", "0-255", "1:1", "0:1:2", "0:1e999", "nan:1"])
def test_bad_levels_are_refused(text):
    with pytest.raises(CodeError, match="levels"):
        read_levels(text)


def test_values_that_do_not_suit_their_levels_raise_a_doubt():
    values = np.array([250, 3, 17, 201, 0, 180, 40, 222, 9])
    assert doubts_about_range(values, Levels(0, 255)) == doubts_about_range(values - 99, Levels(1, -1)) == []
    assert "far beyond the levels 0:7" in doubts_about_range(values, Levels(0, 7))[0]
    assert doubts_about_range(values, Levels(-1, 1)) == [
        "The values lie between 0 and 250, so with the levels -1:1 they all favour the bit 1. "
        "If low values mean 0 and high ones 1, give --levels 0:255."
    ]


@pytest.mark.parametrize("text", ["lsb: 0x04 0x2E", "LSB first:0x042e", "lsb 0x04, 2e", "# PSDU\nlsb:\n0x04\n0x2e"])
def test_bytes_go_lowest_bit_first_after_the_mark(text):
    bits = [0, 0, 1, 0, 0, 0, 0, 0, 0, 1, 1, 1, 0, 1, 0, 0]
    assert read_message(text, 2).values == read_received(text, 2).values == read_symbols(text, 2) == bits
    assert in_hexadecimal([*bits, 1, 0, 0, 0], lowest_first=True) == "lsb: 0x042E and the bits 1000"


def test_the_mark_needs_whole_bytes_of_hexadecimal():
    with pytest.raises(CodeError, match="odd number of digits"):
        read_message("lsb: 0x123", 2)
    word = read_message("lsb: 110", 2)
    assert word.values == [1, 1, 0]
    assert "no effect" in word.doubts[0]
    assert read_message("lsb = 0x1", 2).values == [0, 0, 0, 1]  # the name of a script's variable


BITS = "".join(str(byte & 1) for byte in stored("packed", 200))


@pytest.mark.parametrize(
    "text",
    [
        BITS,
        " ".join(BITS),
        "\n".join(BITS),
        " ".join(BITS[i : i + 8] for i in range(0, 200, 8)),
        f"{BITS[:72]}\n{BITS[72:144]}\n{BITS[144:]}",
        "0x" + stored("packed", 40).hex(),
        "llr\n" + "-0.5\n1.25\n" * 40,
    ],
    ids=range(7),
)
def test_a_word_in_place_of_a_code_points_to_identify(text):
    with pytest.raises(CodeError, match="trellisgui identify"):
        parse_code(text)


def test_a_long_row_is_still_a_code_if_it_is_named_or_all_ones():
    assert [(code.n, code.k) for code in map(parse_code, (f"G = {BITS}", "1" * 70))] == [(200, 1), (70, 1)]


def test_a_capture_in_place_of_a_code_points_to_identify(tmp_path):
    (tmp_path / "pass.bin").write_bytes(stored("float32"))
    with pytest.raises(CodeError, match=r"--samples float32.*trellisgui identify"):
        load_code(tmp_path / "pass.bin")
