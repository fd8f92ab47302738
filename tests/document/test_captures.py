"""A capture is told from a code, is read as its format says, and is found again by a document that has moved."""

import base64
import zlib
from dataclasses import replace

import numpy as np
import pytest

from tests.captures import as_digits, two_bursts
from tests.views.documents import document
from trellisgui import CodeError
from trellisgui.document.capture import Capture
from trellisgui.document.capture_files import capture_in, capture_samples, is_long_word, pasted_capture
from trellisgui.document.embedding import MARK, embedded
from trellisgui.document.opening import open_document
from trellisgui.document.saving import save_document

VALUES = two_bursts()[0][:2000].astype(int)
BITS = (VALUES < 0).astype(int)
MATRIX = "\n".join(as_digits(row) for row in np.hstack([np.eye(12, dtype=int), BITS[:144].reshape(12, 12)]))


@pytest.mark.parametrize(
    ("content", "samples"),
    [
        (VALUES.astype("i1").tobytes(), "int8"),
        ((VALUES / 40).astype("<f4").tobytes(), "float32"),
        (BITS.astype("u1").tobytes(), "bits"),
        (as_digits(BITS).encode(), "text"),
        ("\r\n".join(map(str, ["llr", *VALUES])).encode("utf-16"), "text"),
        (" ".join(map(str, np.clip(127 - 2 * VALUES + BITS, 0, 255))).encode(), "text"),
    ],
    ids=["int8", "float32", "bits", "digits", "column", "unsigned"],
)
def test_a_capture_gives_back_its_bits(content, samples, tmp_path):
    (tmp_path / "a").write_bytes(content)
    capture = capture_in(tmp_path / "a")
    assert capture.samples == samples
    assert (capture_samples(capture).soft() < 0).tolist() == BITS.astype(bool).tolist()


@pytest.mark.parametrize("text", ["lte", "171 133\n", "[1+D,D]", MATRIX])
def test_a_code_is_no_capture(text, tmp_path):
    (tmp_path / "a.txt").write_text(text)
    assert capture_in(tmp_path / "a.txt") is None and not is_long_word(text)


def test_a_matrix_is_a_capture_where_one_is_expected(tmp_path):
    (tmp_path / "a.txt").write_text(MATRIX)
    assert len(capture_samples(capture_in(tmp_path / "a.txt", is_expected=True))) == 12 * 24


def test_pasted_bits_keep_their_erasures_and_can_be_swapped():
    assert capture_samples(pasted_capture("10?0")).soft().tolist() == [-1, 1, 0, 1]
    assert capture_samples(Capture(text="100", levels="-1:1")).soft().tolist() == [1, -1, -1]
    assert capture_samples(Capture(text="100", levels="5:-5")).soft().tolist() == [-1, 1, 1]


def test_a_document_finds_its_capture_beside_it_and_opens_whole_without_it(tmp_path):
    capture = Capture(r"C:\private\pass.s8", samples="uint8", levels="255:0", is_decoded=True)
    made = replace(document("lte"), capture=capture)
    save_document(made, tmp_path / "a.trellis")
    assert open_document(tmp_path / "a.trellis").document == made
    with pytest.raises(CodeError, match=r"pass\.s8 cannot be found"):
        capture_samples(capture)
    (tmp_path / "pass.s8").write_bytes(bytes([255, 0]))
    found = open_document(tmp_path / "a.trellis").document.capture
    assert found == replace(capture, path=str(tmp_path / "pass.s8"))
    assert capture_samples(found).soft().tolist() == [1, -1]


def test_a_figure_carries_the_captures_name_but_not_its_folders():
    word = embedded(replace(document(), capture=Capture("/home/private/pass.s8", samples="int8")))
    text = zlib.decompress(base64.urlsafe_b64decode(word.removeprefix(MARK))).decode()
    assert '"pass.s8"' in text and "private" not in text
