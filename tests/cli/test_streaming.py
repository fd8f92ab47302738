"""The command `decode` takes a long raw file as a stream."""

import io
import signal
import subprocess
import sys

import numpy as np
import pytest

from tests.streams.test_stream_decoder import SMALL, noisy
from trellisgui.cli import streaming
from trellisgui.cli.main import main
from trellisgui.streams import choice

MESSAGE, VALUES = noisy(SMALL, 3003, 0.4)
DATA = VALUES.astype("i1").tobytes()
FLAGS = ["--samples", "int8", "--termination", "truncated"]


class Pipe(io.BytesIO):
    def seekable(self):
        return False


@pytest.fixture(autouse=True)
def short_streams(monkeypatch, tmp_path):
    monkeypatch.setattr(choice, "LONGEST_WORD", 1000)
    monkeypatch.setattr(streaming, "_PIPE_BYTES", 2048)
    monkeypatch.chdir(tmp_path)


def test_a_file_is_decoded_into_a_file(tmp_path, capsys):
    (tmp_path / "in").write_bytes(DATA)
    assert main(["decode", "13,17", "in", *FLAGS, "-o", "out"]) == 0
    assert (tmp_path / "out").read_bytes() == np.packbits(MESSAGE).tobytes()
    printed = capsys.readouterr()
    assert printed.out == ""
    assert "All neighbouring windows agreed" in printed.err
    assert "warning" not in printed.err


@pytest.mark.parametrize(("length", "is_stream"), [(len(DATA), True), (600, False)])
def test_a_pipe_is_decoded_to_standard_output(length, is_stream, monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(Pipe(DATA[:length])))
    assert main(["decode", "13,17", "-", *FLAGS]) == 0
    printed = capsys.readouterr()
    assert printed.out == "".join(map(str, MESSAGE[: length // 2])) + "\n"
    assert ("windows" in printed.err) == is_stream


def test_a_stream_with_swapped_outputs_is_told_so(tmp_path, capsys):
    (tmp_path / "in").write_bytes(noisy(SMALL, 6000, 0.4)[1].astype("i1").tobytes())
    assert main(["decode", "17,13", "in", *FLAGS]) == 0
    assert "the outputs are swapped" in capsys.readouterr().err


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has files without a name")
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_stopped_run_leaves_the_earlier_output_and_no_litter(number, tmp_path):
    output = tmp_path / "out"
    output.write_bytes(b"earlier")
    words = [sys.executable, "-m", "trellisgui", "decode", "13,17", "-", *FLAGS, "-o", output]
    with subprocess.Popen(words, stdin=subprocess.PIPE) as process:
        process.stdin.write(DATA * 2000)  # this returns only when the decoder has taken most of it
        process.stdin.flush()
        process.send_signal(number)
        assert process.wait(60) == -number
    assert (list(tmp_path.iterdir()), output.read_bytes()) == ([output], b"earlier")
