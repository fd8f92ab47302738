"""This module decides whether received values are decoded as one word or as a stream.

A word is decoded exactly, with all its steps in memory at once. A stream is decoded in overlapping windows (see
`decoder.py`). The choice has a module of its own so that it can be made without loading numba.
"""

from trellisgui.codes.code import Code
from trellisgui.codes.frame import Frame
from trellisgui.decoding.decoder import has_many_states

LONGEST_WORD = 1_000_000  # values
_FEWEST_STREAM_STEPS = 10_000  # a shorter word makes too few windows to gain from them
_MOST_WORD_NODES = 10**8  # states times steps; the exact decoder needs a byte and a few nanoseconds for each


def is_too_long_for_a_word(code: Code, length: int) -> bool:
    """Tell whether this many received values are better decoded as a stream.

    That is so above a million values, and sooner for a code of so many states that the word's trellis would be huge.
    """
    steps = length * code.period // code.n
    is_huge = steps > _FEWEST_STREAM_STEPS and steps * code.entered_states > _MOST_WORD_NODES
    return length > LONGEST_WORD or is_huge


def why_not_a_stream(frame: Frame) -> str | None:
    """Return the reason why words of this frame cannot be decoded as a stream, or None if they can."""
    if frame.code.q != 2:
        return f"A stream holds soft values of bits, but this code is over GF({frame.code.q})."
    if frame.crc:
        return "A CRC belongs to one whole word, so a stream is decoded without it."
    if frame.termination.end == "same" and not frame.code.is_block:
        return "Tail-biting needs the whole word at once. Decode a stream with the termination projection."
    if has_many_states(frame.code):
        return "This code has too many states to be decoded in windows."
    return None
