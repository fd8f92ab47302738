"""The plot of a capture and its decoded bits are held against the stream that was made."""

from dataclasses import replace

import numpy as np
import pytest

from tests.captures import as_digits, sent_bits, two_bursts
from tests.views.documents import document, sheet
from trellisgui import CodeError
from trellisgui.computing.work import CancelledError, Work
from trellisgui.document.capture import Capture
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.catalogue import KINDS
from trellisgui.views.decoding.capture_bits import MOST_SHOWN, copied_text, parts_of, save_bits, shown_text
from trellisgui.views.decoding.capture_findings import findings_of
from trellisgui.views.export.files import export

pytestmark = pytest.mark.slow


def captured(path, values, code="forney-1", is_decoded=False):
    np.asarray(values, np.int8).tofile(path)
    return replace(document(code), capture=Capture(str(path), samples="int8", is_decoded=is_decoded))


def test_the_plot_marks_the_bursts_and_its_caption_names_the_code_that_was_found(tmp_path):
    made = captured(tmp_path / "pass.s8", two_bursts()[0])
    chart = sheet("capture", made, 252).figure
    curve, bursts = chart.series
    assert bursts.x == pytest.approx([1001, 3401, 5000, 6600], abs=60)
    assert max(y for x, y in zip(curve.x, curve.y, strict=True) if 1100 < x < 3300) < 4
    in_noise = np.mean([y for x, y in zip(curve.x, curve.y, strict=True) if 3500 < x < 4900])
    assert in_noise == pytest.approx(chart.rules[0].position, abs=2) and 11 < in_noise < 15
    exported = export(made, KINDS["capture"], "tex", Work())
    assert as_text(exported.caption).startswith("Fit along pass.s8 of the rate-1/2 code (171, 133).")
    assert not exported.warnings and str(tmp_path).encode() not in exported.data


def test_a_long_stream_is_cut_on_the_screen_and_saved_whole(tmp_path):
    message = np.random.default_rng(2).integers(0, 2, 300_003)
    made = captured(tmp_path / "a.s8", [9, *(50 - 100 * sent_bits(message))], "(171, 133)", is_decoded=True)
    findings = findings_of(made, Work())
    (whole,) = [part for part in parts_of(findings) if part.title == "The whole stream"]
    lines = shown_text(findings, whole, "hexadecimal", Work()).splitlines()
    assert bytes.fromhex(" ".join(lines[1:-1])) == np.packbits(message[:MOST_SHOWN]).tobytes()
    assert lines[-1].startswith("Only the first 32,768 of 300,003 bits")
    assert save_bits(findings, whole, tmp_path / "out", Work()) == []
    assert (tmp_path / "out").read_bytes() == np.packbits(message).tobytes()
    cancelled = Work()
    cancelled.cancel()
    with pytest.raises(CancelledError):
        save_bits(findings, whole, tmp_path / "out", cancelled)
    assert (tmp_path / "out").read_bytes() == np.packbits(message).tobytes()
    with pytest.raises(CodeError, match="the capture itself"):
        save_bits(findings, whole, tmp_path / "a.s8", Work())


def test_the_current_code_is_aligned_on_a_stream_too_short_to_identify(tmp_path):
    message = np.random.default_rng(3).integers(0, 2, 22)
    values = [-7, 5, *(50 - 100 * sent_bits(message, (0o133, 0o171, 0o165))), 3]
    findings = findings_of(captured(tmp_path / "a.s8", values, "(133, 171, 165)", is_decoded=True), Work())
    assert findings.whole[:2] == (2, 68)
    assert copied_text(findings, parts_of(findings)[-1], "bits", Work()) == as_digits(message)
