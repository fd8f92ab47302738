"""Turns what the user does with a capture into a changed Document, which holds the user's codes and settings.

A capture is a long run of received symbols or soft values (see `document/capture.py`). A stretch is a part of it that
begins at the start of a section, and which the window calls a burst if a code fits there.
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from trellisgui.codes.code import Code
from trellisgui.codes.termination import PROJECTION
from trellisgui.codes.writing import write_polynomials, write_settings
from trellisgui.decoding.transmission import MAX_TEXT, Transmission
from trellisgui.document.capture import Capture
from trellisgui.document.capture_files import capture_samples, pasted_capture
from trellisgui.document.document import Document
from trellisgui.document.view import View
from trellisgui.errors import CodeError
from trellisgui.identification.match import Stretch
from trellisgui.notation.codes.numerals import Octal
from trellisgui.notation.reader import read_code
from trellisgui.notation.reading import Options
from trellisgui.notation.writers import write_octal
from trellisgui.views.common.example_termination import with_word_terminated

_STEPS_SHOWN = 48  # after a click in the plot; enough for the survivors of 64 states to merge


def with_capture(document: Document, capture: Capture) -> Document:
    """Put a capture into the document, and open its view.

    If the document's own capture has this file's name, its format and levels are kept. So a file that was moved can be
    found again, and a new recording can take the place of the last.
    """
    old = document.capture
    if old and old.path and old.file_name == capture.file_name and old.path != capture.path:
        capture = replace(old, path=capture.path)
    return replace(document, capture=capture).with_view(diagram="capture")


def with_capture_changed(document: Document, **changes: Any) -> Document:
    """Change fields of the document's capture, if it has one."""
    return replace(document, capture=replace(document.capture, **changes)) if document.capture else document


def without_capture(document: Document) -> Document:
    """Forget the capture, and go back to the first diagram."""
    return replace(document, capture=None).with_view(diagram=View.diagram)


def with_received_text(document: Document, text: str) -> Document:
    """Make a dropped text the received word, or a capture if it is too long for that or a capture is being shown."""
    if len(text) > MAX_TEXT or document.view.diagram == "capture":
        return with_capture(document, pasted_capture(text))
    return replace(document, transmission=Transmission(received=" ".join(text.splitlines())))


def text_in_octal(code: Code, octal: Octal = "matlab") -> str:
    """Write a binary code in this octal convention, or as polynomials if octal could be read in another way."""
    with suppress(CodeError):
        text = "\n".join([f"({write_octal(code, octal)})", *write_settings(code)])
        reading = read_code(text, Options(octal=octal))
        if reading.code == code and not reading.warnings:
            return text
    return write_polynomials(code)


def with_code_adopted(document: Document, code: Code) -> Document:
    """Make a code that was found the current one, and decode the capture with it. The old code's CRC is dropped."""
    if code != document.code:
        text = text_in_octal(code)
        document = document.with_reading(read_code(text), text).with_block(crc=None)
    return with_capture_changed(document, is_decoded=True)


@dataclass(frozen=True)
class StretchInViterbi:
    """This link serves the plot of the fit. A click shows the Viterbi algorithm at work on the symbols there."""

    code: Code  # whose fit is plotted; the click makes it the current code
    stretches: tuple[Stretch, ...]  # the nearest one gives the alignment

    def follow(self, document: Document, value: float) -> Document:
        if document.capture is None:
            return document
        samples = capture_samples(document.capture)
        n = self.code.n
        length = max(1, _STEPS_SHOWN // self.code.period) * n
        nearest = min(self.stretches, key=lambda stretch: max(stretch.start - value, value - stretch.stop))
        start = max(0, min(round(value) - length // 2, len(samples) - length))
        start += (nearest.start - start) % n
        values = samples.soft(start, start + length)
        values = values[: len(values) - len(values) % n]
        if samples.format.is_soft:
            text = " ".join(f"{soft:+.3g}" for soft in values)
        else:
            text = "".join("1" if soft < 0 else "0" for soft in values)
        adopted = with_code_adopted(document, self.code).with_block(crc=None)  # a stretch has no CRC of its own
        document = replace(adopted, transmission=Transmission(received=text))
        return with_word_terminated(document, PROJECTION).with_view(diagram="viterbi")
