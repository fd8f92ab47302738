"""This module tells raw samples from the files that are something else: text, and files that begin with a header.

A raw sample file holds one number for each received bit and nothing more. `sample_guessing` goes on to find its format.
The functions here look only at the first bytes of a file, which are called its head.
"""

import codecs
import re
from typing import NamedTuple

HEAD_BYTES = 1 << 16

_BYTE_ORDER_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)
_NUMBER_CHARACTERS = frozenset("0123456789+-−.,;?[] \t\r\n")
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f\x7f]")  # text has none; it may have Ctrl-Z or escape
_LINE_OF_NUMBERS = re.compile(r"(?m)^[-–+.,;?\s]{0,80}\d[-–+.,;?e\d \t\xa0]*(?:\r?\n|[ \t][#%])")


class Header(NamedTuple):
    """A Header marks a file of a known kind, which is therefore no raw sample file."""

    pattern: bytes  # a regular expression for the first bytes
    kind: str  # as in "The file is …"
    remedy: str
    holds_signal: bool = False  # whether such a file is likelier to hold a received signal than a code


_DEMODULATE = "Demodulate it first, and save one sample for each bit, with no header."
_SAVE_RAW = "Save the samples alone, with no header."
_HEADERS = (
    Header(rb"(?:RIFF|RF64)....WAVE", "a WAV recording", _DEMODULATE, holds_signal=True),
    Header(rb"OggS\0|fLaC[\0\x80]", "an audio recording", _DEMODULATE, holds_signal=True),
    Header(
        rb"\x93NUMPY",
        "a .npy file, which begins with a header",
        'Save its samples alone, with numpy.load(…).astype("float32").tofile(…).',
        holds_signal=True,
    ),
    Header(rb"MATLAB \d\.\d MAT-file", "a MATLAB file", 'Save its samples alone, with fwrite(…, "float32").'),
    Header(rb"\x89HDF\r\n|Octave-1-", "a file of named arrays", _SAVE_RAW),
    Header(rb"\x1f\x8b\x08|PK\x03\x04|\xfd7zXZ|BZh\d1AY|\x28\xb5\x2f\xfd", "compressed", "Unpack it first."),
    Header(rb"\xd0\xcf\x11\xe0\xa1\xb1", "a spreadsheet", "Save it as CSV."),
    Header(rb"\x89PNG|%PDF-|\xff\xd8\xff....(?:FIF|xif)|GIF8[79]a", "a picture", "Give the received samples."),
)


def header_of(head: bytes) -> Header | None:
    """Return the header with which a file begins, or None."""
    return next((header for header in _HEADERS if re.match(header.pattern, head, re.DOTALL)), None)


def is_text(head: bytes) -> bool:
    """Tell whether a file is text, in any of the encodings that people save it in.

    >>> is_text(b"llr\\n-0.8\\n1.05\\n"), is_text("1 0 1".encode("utf-16")), is_text(bytes([48, 208, 50, 205]))
    (True, True, False)
    """
    if b"\0" in head:
        return any(_is_wide_text(head, encoding) for encoding in ("utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"))
    try:
        text = codecs.getincrementaldecoder("utf-8")().decode(head)  # the head may end within a character
    except UnicodeDecodeError:
        # Nearly any bytes are valid in a Windows code page, so such a text must show a whole line of numbers.
        text = head.decode("cp1252", "replace")
        is_mostly_ascii = _share_of_ascii(text) > 0.8 and " " in text
        return not _CONTROL_CHARACTER.search(text) and (is_mostly_ascii or bool(_LINE_OF_NUMBERS.search(text)))
    if _CONTROL_CHARACTER.search(text):
        return False
    # Unsigned bytes between 33 and 126 are all printable, but they have no blanks and are not mostly digits.
    return bool(re.search(r"\s|^0[xX]", text)) or _share_of_numbers(text) > 0.8


def _is_wide_text(head: bytes, encoding: str) -> bool:
    """Tell whether the bytes are text in this form of UTF-16 or UTF-32."""
    text = head.decode(encoding, "ignore")
    if _CONTROL_CHARACTER.search(text):
        return False
    if head.startswith(_BYTE_ORDER_MARKS):
        return _share_of_ascii(text) > 0.7
    return _share_of_ascii(text) > 0.8 and _share_of_numbers(text) > 0.3


def _share_of_ascii(text: str) -> float:
    return len(text.encode("ascii", "ignore")) / max(len(text), 1)


def _share_of_numbers(text: str) -> float:
    """Return the share of the characters that are digits, signs or separators."""
    return sum(character in _NUMBER_CHARACTERS for character in text) / max(len(text), 1)
