"""This module tells whether a file or a text is a capture, guesses how it is stored, and opens its samples.

A capture is a long run of received symbols or soft values (see `capture.py`). The window takes codes, documents and
captures through the same Open and the same drop, so it must tell them apart by their content. A soft value is positive
for a 0. The levels are the stored values of a sure 0 and of a sure 1.
"""

import re
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

import numpy as np

from trellisgui.document.capture import MAX_PASTED, TEXT, Capture, is_file
from trellisgui.document.opening import open_document
from trellisgui.errors import CodeError, excerpt
from trellisgui.notation.characters import decode
from trellisgui.notation.reading import AmbiguousError
from trellisgui.notation.words.file_kinds import HEAD_BYTES, header_of, is_text
from trellisgui.notation.words.hexadecimal import is_hexadecimal
from trellisgui.notation.words.levels import SIGNED, Levels, levels_of_values, read_levels
from trellisgui.notation.words.sample_guessing import format_of_ending, guess_format
from trellisgui.notation.words.samples import SAMPLE_FORMATS, RawFile, Samples
from trellisgui.notation.words.symbols import Word, read_received

_HEAD = 20_000  # characters of a text, by which its kind is told
_MOST_CODE_BYTES = 1_000_000  # a larger file is not tried as a code
_MOST_TEXT_BYTES = 20_000_000  # a text is read whole, and takes many times its size in memory
_LONG_WORD = 200  # values; fewer are more likely to be a code's own numbers
_SHORTEST_WORD = 12  # values, even where a received word is expected


def _word_in(text: str) -> Word | None:
    """Read a text as bits or as any numbers. Return None if it is neither."""
    for is_soft in (False, True):
        try:
            return read_received(text, 2, is_soft)
        except CodeError:
            continue
    return None


def _head_word(text: str) -> Word | None:
    """Read the beginning of a text as a word. A value or a line that the cut has split is left out."""
    if len(text) >= _HEAD:
        head = text[:_HEAD]
        text = head.rpartition("\n")[0] or re.sub(r"[\s,;]+[^\s,;]*$", "", head)
    return _word_in(text)


def is_numbers(text: str) -> bool:
    """Tell whether a text could be a received word, and has more values than a code's generators would."""
    word = _head_word(text)
    return word is not None and len(word.values) >= _SHORTEST_WORD


def is_long_word(text: str) -> bool:
    """Tell whether a text is a run of bits or numbers that is long enough to look for its code.

    Several rows of bits, but no more than a row has bits, are a block code's matrix.
    """
    word = _head_word(text) if len(text) >= _LONG_WORD // 4 else None
    if word is None or len(word.values) < _LONG_WORD:
        return False
    widths = [len(re.findall("[01]", row)) for row in re.split(r"[\n;]", text[:HEAD_BYTES]) if row.strip()]
    is_matrix = not word.is_soft and not is_hexadecimal(text) and 1 < len(widths) <= max(widths)
    return not is_matrix


def _guessed_levels(text: str) -> Levels | None:
    """Return the apparent levels of a text of numbers of which none is negative, and None for any other."""
    word = _head_word(text)
    if word is None or not word.is_soft:
        return None
    return levels_of_values(np.array(word.values, float))


def pasted_capture(text: str) -> Capture:
    """Return the capture of a stream that was pasted as text."""
    if len(text) > MAX_PASTED:
        raise CodeError(f"The window takes a paste of {MAX_PASTED:,} characters. Save the text, and open that file.")
    return Capture(text=text, levels=str(_guessed_levels(text) or ""))


def _holds_code(path: Path) -> bool:
    """Tell whether a file can be read as a code or a document, in one way or several."""
    if path.stat().st_size > _MOST_CODE_BYTES:
        return False
    try:
        open_document(path)
    except CodeError as error:
        return isinstance(error, AmbiguousError)
    return True


def _is_stream(text: str, path: Path) -> bool:
    """Tell whether a file that begins with this text is a received stream, when it might as well be a code."""
    word = _head_word(text) if is_long_word(text) else None
    # Tables of a trellis, and matrices over larger fields, are long runs of small numbers too.
    return word is not None and not (word.is_soft and _holds_code(path))


def capture_in(path: Path, is_expected: bool = False) -> Capture | None:
    """Return the capture that a file holds, with a guess of its format, or None if the file is something else.

    With `is_expected`, a text of numbers is a capture even if it is short or could be a code's matrix.
    """
    if not is_file(path) or path.suffix.lower() == ".trellis":
        return None
    file = RawFile(path, path.name)
    if not file.size and not is_expected and not format_of_ending(path.name):
        return None
    if guess := guess_format(file):
        if _holds_code(path):  # a text as short as "lte" looks like a few bytes of samples
            return None
        return Capture(str(path.absolute()), samples=guess.format_name, levels=str(guess.levels or ""))
    head = file.read(0, HEAD_BYTES)
    if header_of(head):
        return None
    text = decode(head)
    if is_numbers(text) if is_expected else _is_stream(text, path):
        return Capture(str(path.absolute()), levels=str(_guessed_levels(text) or ""))
    return None


def usual_levels(capture: Capture) -> Levels:
    """Return the levels that hold if the capture states none."""
    return SAMPLE_FORMATS[capture.samples].levels if capture.samples in SAMPLE_FORMATS else SIGNED


def file_stamp(capture: Capture) -> tuple[int, int]:
    """Return the size of the capture's file and its time of change, by which a cache notices a new recording."""
    if not capture.path:
        return 0, 0
    path = Path(capture.path)
    if not is_file(path):
        raise CodeError(
            f"The capture {capture.path} cannot be found. A document holds only its name, and not its samples. "
            "Drop the file here, or choose it with Open."
        )
    status = path.stat()
    return status.st_size, status.st_mtime_ns


def capture_samples(capture: Capture) -> Samples:
    """Open the capture's samples. A raw file is not loaded, and a text is read whole."""
    stamp = file_stamp(capture)
    levels = read_levels(capture.levels) if capture.levels else None
    if capture.samples == TEXT:
        data, format_name, _ = _read_text(capture.path, capture.text, stamp)
        if format_name == "bits" and levels:  # bits have no scale, so only the order of the levels matters
            levels = Levels(0, 1) if levels.zero > levels.one else Levels(1, 0)
        return Samples(RawFile(data, capture.title), format_name, levels)
    if capture.samples not in SAMPLE_FORMATS or not capture.path:
        raise CodeError(f"The capture cannot have the format {excerpt(capture.samples)}. Choose another.")
    return Samples(RawFile(Path(capture.path), capture.title), capture.samples, levels)


def reading_doubts(capture: Capture) -> tuple[str, ...]:
    """Return warnings about how a capture's text was read, or about a format or levels that do not suit its values."""
    samples = capture_samples(capture)
    doubts: list[str] = []
    if capture.samples == TEXT:
        doubts += _read_text(capture.path, capture.text, file_stamp(capture))[2]
    else:
        with suppress(CodeError):  # the user's choice of a format goes before a refusal to guess one
            guess = guess_format(samples.file)
            if guess and guess.is_plain and not capture.samples.startswith(guess.format_name):
                doubts.append(f"The file seems to hold {SAMPLE_FORMATS[guess.format_name].description}.")
    middle = max(0, len(samples) // 2 - _HEAD // 2)  # a capture may begin with silence
    soft = samples.soft(middle, middle + _HEAD)
    if samples.format.is_soft and soft.min() < soft.max() and (soft.min() >= 0 or soft.max() <= 0):
        doubts.append(f"With the levels {samples.levels}, the values midway through all favour the same bit.")
    return tuple(doubts)


@lru_cache(maxsize=1)
def _read_text(path: str, text: str, _stamp: tuple[int, int]) -> tuple[bytes, str, tuple[str, ...]]:
    """Read the file, or else the text. Return its values as raw samples, with their format and any doubts."""
    if path:
        file = RawFile(Path(path))
        if file.size > _MOST_TEXT_BYTES:
            raise CodeError(
                f"As text, a capture may have {_MOST_TEXT_BYTES // 10**6} MB. Raw samples may have any size."
            )
        if not is_text(file.read(0, HEAD_BYTES)):
            raise CodeError("This file is not text. Choose another format.")
        text = decode(file.read())
    head = _head_word(text)
    word = read_received(text, 2, is_soft=head is not None and head.is_soft)
    values = np.array(word.values, np.float32)  # an erasure becomes NaN
    if not word.is_soft and not np.isnan(values).any():
        return values.astype(np.uint8).tobytes(), "bits", word.doubts
    if not word.is_soft:
        values = 1 - 2 * values
    guessed = _guessed_levels(text)
    values[np.isnan(values)] = guessed.middle if guessed else 0
    return values.astype("<f4").tobytes(), "float32", word.doubts
