"""This module chooses N for a block code that a program gives to a command, or to `figure`, without an N.

The window opens every block code at N = 1. Commands promise the default N = 16 for any code that brings no N of its
own, and programs may rely on that for a constant matrix too. So such a matrix keeps N = 16, with a warning. A name, a
cyclic code, a matrix in rows of run-together digits and one of more than 64 columns all bring N = 1.
"""

from dataclasses import replace

from trellisgui.codes.block import BlockCode
from trellisgui.codes.code import MAX_OUTPUTS
from trellisgui.document.listed import ListedCode

DEFAULT_SECTIONS = BlockCode.sections


def lacks_length(listed: ListedCode) -> bool:
    """Tell whether this row holds a block code that was just read, and whose text did not bring N = 1."""
    reading = listed.origin.reading
    if reading is None or not listed.block.is_one_word:
        return False
    return not (reading.entry or reading.is_one_word or reading.code.n > MAX_OUTPUTS)


def with_default_length(listed: ListedCode) -> ListedCode:
    """Return the row with the default N."""
    return replace(listed, block=replace(listed.block, sections=DEFAULT_SECTIONS))


def doubt_about_length(remedy: str) -> str:
    """Return the warning that goes with the default N. `remedy` is how the caller sets N = 1."""
    return f"This is a block code, and the default N = {DEFAULT_SECTIONS} repeats it. Add {remedy} for the code itself."
