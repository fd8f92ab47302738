"""Decoding and simulation, beside IT++, libfec and VOLK."""

import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np

from tests.benchmarks.peers import timed
from trellisgui import decode, encode, error_rate, parse_code
from trellisgui.codes.frame import Frame
from trellisgui.codes.termination import TRUNCATED
from trellisgui.computing.work import Work
from trellisgui.decoding.encoder import encode_frame
from trellisgui.notation.words.samples import Samples
from trellisgui.streams.files import decode_file


def peer_speeds():
    """Empty without g++ and the libraries (Debian: libitpp-dev, libfec-dev, libvolk2-dev)."""
    with tempfile.TemporaryDirectory() as folder:
        source, program = Path(__file__).with_name("viterbi.cpp"), Path(folder) / "viterbi"
        try:
            subprocess.run(["g++", "-O2", "-std=c++17", source, "-o", program, "-litpp", "-lfec", "-lvolk"], check=True)
        except (OSError, subprocess.CalledProcessError):
            return {}
        names = (
            "IT++, encoder to error count, one core",
            "libfec, decoder only, one core",
            "VOLK, decoder only, one core",
        )
        return dict(zip(names, map(float, subprocess.check_output([program], text=True).split()), strict=True))


def simulation():
    code, blocks = parse_code("ccsds"), 200_000
    error_rate(code, 1030, "subcode", ebn0=3, trials=100)
    seconds, _ = timed(error_rate, code, 1030, "subcode", ebn0=3, trials=blocks)
    yield "K = 7, blocks of 1,024 bits at 3 dB", "Mbit/s"
    for name, speed in (
        {"trellisgui, noise to error count, all cores": blocks * 1024 / seconds} | peer_speeds()
    ).items():
        yield name, f"{speed / 1e6:.3g}"


def decoding():
    code, lte, message = parse_code("ccsds"), parse_code("lte"), np.random.default_rng(0).integers(0, 2, 10**6).tolist()
    decode(code, encode(code, [1]))
    error_rate(lte, 40, ebn0=7)
    encoding, word = timed(encode, code, message)
    seconds, found = timed(decode, code, word)
    assert list(found.message) == message
    yield "work", "time"
    yield "encoding a million steps of `ccsds`", f"{encoding:.2f} s"
    yield "decoding them", f"{seconds:.2f} s"
    yield "`lte`, N = 40, at 7 dB to within 5 %", f"{timed(error_rate, lte, 40, ebn0=7)[0]:.2f} s"
    yield from block_codes()


def streams():
    """Each stream is noisy int8 samples in a file, and is decoded into another file."""
    yield "a stream from file to file, all cores", "Mbit/s", "Mbit/s for each core's time"
    for name, puncture, bits in (("ccsds", None, 10**7), ("171, 133", "101;110", 10**7), ("561, 753", None, 10**7)):
        code, random = parse_code(name, puncture=puncture), np.random.default_rng(0)
        message = random.integers(0, 2, bits, np.uint8)
        sent = encode_frame(Frame(code, TRUNCATED).for_message(bits), message).codeword
        values = 40 - 80 * sent.astype(np.float32) + 14 * random.standard_normal(len(sent), np.float32)
        with tempfile.TemporaryDirectory() as folder:
            source, output = Path(folder, "in.s8"), Path(folder, "out.bin")
            values.clip(-127, 127).astype(np.int8).tofile(source)
            job = Frame(code, TRUNCATED), Samples(source, "int8"), output
            decode_file(*job, Work())  # this loads the kernels
            began = time.process_time()
            seconds, _ = timed(decode_file, *job, Work())
            cpu = time.process_time() - began
            assert np.count_nonzero(np.unpackbits(np.fromfile(output, np.uint8)) != message) < 1e-5 * bits
        title = f"`{name}`, punctured by {puncture}" if puncture else f"`{name}`"
        yield title, f"{bits / seconds / 1e6:.3g}", f"{bits / cpu / 1e6:.3g}"


def cpu_seconds(function, *arguments, **options):
    began = time.process_time()
    function(*arguments, **options)
    return time.process_time() - began


def block_codes():
    """The time of one word includes making the code's tables."""
    for name in ("rm-2-6", "bch-63-45"):
        code = parse_code(name)
        word = np.random.default_rng(0).normal(1, 1, code.n)
        yield f"decoding one word of `{name}`", f"{cpu_seconds(decode, code, word, soft=True):.2f} s of CPU"
    for name, sections in (("golay-24-12", 1), ("ccsds", 30)):
        code = parse_code(name)
        error_rate(code, sections, "subcode", ebn0=0)
        seconds = sum(cpu_seconds(error_rate, code, sections, "subcode", ebn0=ebn0) for ebn0 in range(10))
        yield f"`{name}`, N = {sections}, ten points from 0 to 9 dB", f"{seconds:.2f} s of CPU"
