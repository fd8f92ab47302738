"""Raw files are decoded into files, and judged."""

import errno
import os

import numpy as np
import pytest

from tests.streams.test_stream_decoder import SMALL, noisy
from trellisgui import CodeError, parse_code
from trellisgui.codes.frame import Frame
from trellisgui.codes.termination import PROJECTION, TRUNCATED
from trellisgui.computing import whole_files
from trellisgui.computing.work import CancelledError, Work
from trellisgui.notation.words.samples import Levels, Samples
from trellisgui.streams.files import decode_file, decode_samples
from trellisgui.streams.judging import ExcerptKeeper

FRAME = Frame(SMALL, TRUNCATED)
MESSAGE, VALUES = noisy(SMALL, 3003, 0.4)


@pytest.mark.parametrize(
    ("stored", "name", "levels"),
    [
        (VALUES.astype("i1"), "int8", None),
        (-VALUES.astype("i1"), "int8", Levels(-1, 1)),
        ((127 - VALUES).astype("u1"), "uint8", None),
        ((150 + VALUES).astype("u1"), "uint8", Levels(180, 120)),
        ((5 - VALUES / 100).astype("<f4"), "float32", Levels(4, 6)),
        ((VALUES < 0).astype("u1"), "bits", None),
        (np.packbits(VALUES[:6000] < 0), "packed", None),
    ],
)
def test_each_format(stored, name, levels, tmp_path):
    work = Work()
    report = decode_file(FRAME, Samples(stored.tobytes(), name, levels), tmp_path / "out", work)
    bits = 3000 if name == "packed" else 3003
    assert (tmp_path / "out").read_bytes() == np.packbits(MESSAGE[:bits]).tobytes()
    assert (report.bits, report.doubts, report.misfit, work.fraction) == (bits, (), None, 1)


@pytest.mark.parametrize("has_nameless_files", [True, False])
@pytest.mark.parametrize("mishap", ["cancel", "NaN", "space"])
def test_a_failed_run_leaves_the_earlier_output_and_no_litter(mishap, has_nameless_files, tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    output = tmp_path / "out"
    output.write_bytes(b"earlier")
    values = VALUES.astype("<f4")
    work = Work()
    if not has_nameless_files:
        monkeypatch.setattr(whole_files, "_nameless_file", lambda _: None)
    if mishap == "cancel":
        work.cancel()
    elif mishap == "NaN":
        values[-1] = np.nan
    else:
        monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(CancelledError) if mishap == "cancel" else pytest.raises(CodeError, match=mishap):
        decode_file(FRAME, Samples(values.tobytes(), "float32"), output, work)
    assert (list(tmp_path.iterdir()), output.read_bytes()) == ([output], b"earlier")


def report_on(values):
    return decode_samples(Frame(SMALL, PROJECTION), Samples(values.astype("<f4").tobytes(), "float32"), len, Work())


def test_noise_in_a_stream_is_a_note_and_a_stream_of_noise_is_a_doubt():
    values = noisy(SMALL, 32_768, 0.5)[1] + 0.5
    values[:16_384] = np.random.default_rng(0).normal(0, 30, 16_384)
    report = report_on(values)
    assert report.doubts == ()
    assert report.notes[1].startswith("About 25 % of the stream fits this code hardly better than noise")
    report = report_on(values[:16_384])
    assert report.doubts[0].startswith("The stream fits this code hardly better than noise")
    assert report.misfit is None


def test_a_stream_that_starts_within_a_step_is_told_its_offset():
    suggestion = report_on(noisy(SMALL, 5000, 0.4)[1][1:]).misfit.suggestions[0]
    assert (suggestion.code, suggestion.offset, suggestion.end_offset) == (SMALL, 1, 0)


def test_excerpts_are_few_spread_out_and_aligned():
    keeper = ExcerptKeeper(parse_code("(13, 15, 17)"))
    chunks = np.split(np.arange(10**6, dtype=np.float32), 20)
    assert len(list(keeper.passing(chunks))) == 20
    starts = np.array([excerpt[0] for excerpt in keeper.excerpts])
    assert 4 < len(starts) <= 8
    assert not (starts % 24).any()
    assert np.diff([*starts, 10**6]).max() < 10**6 / 4
