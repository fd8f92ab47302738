"""This module checks the format that the flag --samples names against the content of the file.

A file that cannot have that format is refused. One that only seems to have another gives a doubt, which is a sentence
that the user gets as a warning. Both name the flags that `sample_guessing` would choose.
"""

import numpy as np

from trellisgui.errors import CodeError
from trellisgui.notation.words.file_kinds import HEAD_BYTES, header_of, is_text
from trellisgui.notation.words.levels import Levels, doubts_about_range
from trellisgui.notation.words.sample_guessing import (
    Guess,
    format_of_ending,
    guess_format,
    guess_from_bytes,
    probe,
)
from trellisgui.notation.words.samples import SAMPLE_FORMATS, RawFile, Samples

_SHORTEST_TEXT = 8  # bytes; fewer packed bytes than this are too often all digits and blanks by chance
_LARGEST_FLOAT = 1e20  # over a quarter of the floats that random bytes spell lie beyond this or below its inverse
_MOST_WILD_FLOATS = 0.1  # the share of such floats that real samples may have


def checked_samples(file: RawFile, format_name: str, levels: Levels | None) -> tuple[Samples, list[str]]:
    """Return the samples of a file in the named format, with any doubts about that format or about the levels."""
    guess = _guess_for_raw_file(file)
    _refuse_other_width(file, format_name, guess)
    samples = Samples(file, format_name, levels)
    if doubts := _doubts_about_format(samples, guess, has_levels=levels is not None):
        return samples, doubts
    if not samples.format.is_soft:
        return samples, []
    return samples, doubts_about_range(np.frombuffer(probe(file), samples.format.dtype), samples.levels)


def refuse_unless_text(file: RawFile) -> None:
    """Refuse a file that was given without --samples, if it is not text. The message names the likeliest format."""
    guess = guess_format(file)
    if guess:
        raise CodeError(f"{file.name} is not text. {_advice(guess)}")
    if header := header_of(file.read(0, HEAD_BYTES)):
        raise CodeError(f"{file.name} is not text: it is {header.kind}. {header.remedy}")


def _advice(guess: Guess) -> str:
    """Write the sentence that names the flags to use, and the other formats if the guess is not plain."""
    description = SAMPLE_FORMATS[guess.format_name].description
    if guess.is_plain:
        return f"It seems to hold {description}, so give {guess.flags}."
    others = ", ".join(name for name in SAMPLE_FORMATS if name != guess.format_name)
    return f"If it holds {description}, give {guess.flags}. The other formats are {others}."


def _guess_for_raw_file(file: RawFile) -> Guess:
    """Return the likeliest format, or refuse a file that holds no raw samples."""
    if guess := guess_format(file):
        return guess
    head = file.read(0, HEAD_BYTES)
    if header := header_of(head):
        raise CodeError(f"{file.name} is {header.kind}. {header.remedy}")
    if is_text(head) and file.size >= _SHORTEST_TEXT:
        raise CodeError(f"{file.name} is text, and --samples is for raw files. Leave that flag out.")
    return guess_from_bytes(np.frombuffer(head, np.uint8), file.name)


def _refuse_other_width(file: RawFile, format_name: str, guess: Guess) -> None:
    """Refuse floats that are to be read as bytes, and bytes that are to be read as floats or as single bits."""
    data = probe(file)
    if guess.format_name == "float32" and guess.is_plain:
        is_wrong = format_name != "float32"
    elif format_name == "float32":
        is_wrong = _has_wild_floats(data) or (guess.format_name == "bits" and guess.is_plain)
    else:
        is_wrong = format_name == "bits" and sum(byte > 1 for byte in data) > len(data) // 100
    if is_wrong and guess.format_name != format_name:
        raise CodeError(f"{file.name} does not hold {SAMPLE_FORMATS[format_name].description}. {_advice(guess)}")


def _has_wild_floats(data: bytes) -> bool:
    """Tell whether the bytes, read as floats, have sizes so far apart that they cannot be samples."""
    values = np.frombuffer(data[: len(data) // 4 * 4], "<f4")
    sizes = np.abs(values[np.isfinite(values) & (values != 0)])
    is_huge = sizes > _LARGEST_FLOAT
    is_tiny = sizes < 1 / _LARGEST_FLOAT
    # Huge values alone may mark known bits, so there must be tiny ones too.
    return bool(is_tiny.any() and (is_huge | is_tiny).mean() > _MOST_WILD_FLOATS)


def _doubts_about_format(samples: Samples, guess: Guess, has_levels: bool) -> list[str]:
    """Return a doubt if the content or the ending of the file speaks for another format than the one named."""
    file = samples.file
    named = samples.format.name.removesuffix("-lsb")  # the content does not show the order of packed bits
    if guess.format_name == named or (guess.format_name == "bits" and samples.format.is_soft and has_levels):
        return []
    subject = f"{file.name} is read as {samples.format.description}"
    description = SAMPLE_FORMATS[guess.format_name].description
    if guess.is_plain:
        return [f"{subject}, but its values look like {description}. If so, give {guess.flags}."]
    if guess.format_name == format_of_ending(file.name):
        return [f"{subject}, but its ending stands for {description}. If so, give {guess.flags}."]
    if named == "float32" and guess.format_name != "bits" and file.size >= 32 * _SHORTEST_TEXT:
        return [f"{subject}, but its values do not look like them. {_advice(guess)}"]
    return []
