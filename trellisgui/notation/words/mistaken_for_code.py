"""This module recognizes a received word that was given where a code belongs, and points the user to `identify`.

A word is told from a code's text by its length and its shape. It has more symbols than any polynomial has taps, and
nothing around them that names a matrix.
"""

import re

from trellisgui.codes.code import MAX_OUTPUTS
from trellisgui.errors import CodeError

POINTER = "To find the code that sent it, use “trellisgui identify”, or drop the file on Decode in the window."

_EXAMINED = 200_000  # characters at the beginning of a text
_BITS = re.compile(r"[01?\s,;]+")
_HEXADECIMAL_WORD = re.compile(r"(?i)\s*(?:lsb:?\s*)?0x(?:[0-9a-f\s,]|0x)+")
_NUMBERS = re.compile(r"(?i)[-+.e\d?\s,;]+")
_MOST_COLUMNS = 4  # a table of a word has a column for each output of the encoder
_SHORTEST_HEXADECIMAL_WORD = 32  # digits
_MORE_THAN_GENERATORS = 200  # numbers; a list of octal generators has fewer, even with a fault


def refuse_row_of_bits(text: str) -> None:
    """Refuse a long, bare row of bits, which would else be the generator of a block code with only two words.

    A row of ones is the repetition code, and any other row is still read as a generator after "G =".
    """
    row = text.strip().removeprefix("[").removesuffix("]")
    if len(row) <= MAX_OUTPUTS or not _BITS.fullmatch(row) or re.search("[\n\r;]", row) or "0" not in row:
        return
    bits = len(re.findall("[01?]", row))
    may_be_taps = 1 < len(row.replace(",", " ").split()) <= MAX_OUTPUTS  # a group of bits for each output
    if bits > MAX_OUTPUTS and not may_be_taps:
        raise CodeError(
            f"These {bits:,} symbols look like a received word, not a code. {POINTER} "
            "For a block code with this one row, write G = before it."
        )


def with_pointer(error: CodeError, text: str) -> CodeError:
    """Return the error to raise for a text that could not be read as a code.

    If the text is plainly a word, a new error says so. If it may as well be a faulty matrix, the pointer is added to
    the error's own message. Otherwise the error stays as it is.
    """
    body = _without_heading(text[:_EXAMINED]).strip().removeprefix("[").removesuffix("]")
    plainly_a_word = CodeError(f"This looks like a received word, not a code. {POINTER}")
    if _HEXADECIMAL_WORD.fullmatch(body) and len(re.sub(r"(?i)lsb|0x|\W", "", body)) >= _SHORTEST_HEXADECIMAL_WORD:
        return plainly_a_word
    if not _NUMBERS.fullmatch(body):
        return error
    is_bits = _BITS.fullmatch(body) is not None
    count = len(re.findall("[01?]" if is_bits else r"[^\s,;]+", body))
    if count <= MAX_OUTPUTS:
        return error
    is_narrow = is_bits and all(len(re.findall("[01?]", line)) <= _MOST_COLUMNS for line in body.splitlines())
    if is_narrow or re.search(r"\d\.\d|-\d", body):
        return plainly_a_word
    if is_bits or count > _MORE_THAN_GENERATORS or re.search("[89]", body):
        return CodeError(f"{error} Or is this a received word? {POINTER}", error.span)
    return error


def _without_heading(text: str) -> str:
    """Drop comments, and a first line without digits, such as the title of a column."""
    return re.sub(r"\A\s*[^\d\n=]*\n", "", re.sub(r"(?m)^[ \t]*[#%].*", "", text))
