"""This module recognizes a received word that was given where a code belongs, and points the user to `identify`.

A word is told from a code's text by its length and its shape. It has more symbols than any polynomial has taps, and
nothing around them that names a matrix.
"""

import re

from trellisgui.codes.code import MAX_OUTPUTS
from trellisgui.errors import CodeError
from trellisgui.notation.reading import AmbiguousError

POINTER = "To find the code that sent it, use “trellisgui identify”, or drop the file on Decode in the window."
_PLAINLY_A_WORD = f"This looks like a received word, not a code. {POINTER}"

_EXAMINED = 200_000  # characters at the beginning of a text
_BITS = re.compile(r"[01?\s,;]+")
_HEXADECIMAL_WORD = re.compile(r"(?i)\s*(?:lsb:?\s*)?0x(?:[0-9a-f\s,]|0x)+")
_NUMBERS = re.compile(r"(?i)[-+.e\d?\s,;]+")
_MOST_COLUMNS = 4  # a table of a word has a column for each output of the encoder
_MOST_LIKELY_OUTPUTS = 16
_SHORTEST_HEXADECIMAL_WORD = 32  # digits
_MORE_THAN_GENERATORS = 200  # numbers; a list of octal generators has fewer, even with a fault


def refuse_bare_bits(text: str) -> None:
    """Refuse a long row or column of bits with nothing around it, which could else be read as a useless code."""
    if _is_column_of_bits(text[:_EXAMINED]):
        raise CodeError(_PLAINLY_A_WORD)
    _refuse_row_of_bits(text)


def _is_column_of_bits(text: str) -> bool:
    """Tell whether the text has more lines than an encoder has inputs, with only a few bits on each."""
    if not _BITS.fullmatch(text):
        return False
    widths = [len(re.findall("[01?]", line)) for line in text.splitlines() if line.strip()]
    return len(widths) > MAX_OUTPUTS and max(widths) <= _MOST_COLUMNS


def _refuse_row_of_bits(text: str) -> None:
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
    plainly_a_word = CodeError(_PLAINLY_A_WORD)
    if isinstance(error, AmbiguousError):  # its readings are offered, unless each has absurdly many outputs
        return plainly_a_word if _is_row_of_many_groups(body) else error
    if _HEXADECIMAL_WORD.fullmatch(body) and len(re.sub(r"(?i)lsb|0x|\W", "", body)) >= _SHORTEST_HEXADECIMAL_WORD:
        return plainly_a_word
    if not _NUMBERS.fullmatch(body):
        return error
    is_bits = _BITS.fullmatch(body) is not None
    count = len(re.findall("[01?]" if is_bits else r"[^\s,;]+", body))
    if count <= MAX_OUTPUTS:
        return error
    if _is_column_of_bits(body) or re.search(r"\d\.\d|-\d", body):
        return plainly_a_word
    if is_bits or count > _MORE_THAN_GENERATORS or re.search("[89]", body):
        return CodeError(f"{error} Or is this a received word? {POINTER}", error.span)
    return error


def _is_row_of_many_groups(text: str) -> bool:
    """Tell whether the text is one long line of bits in groups, as a word is written by steps or by bytes."""
    groups = text.split(" ")
    is_bits = all(re.fullmatch("[01]*", group) for group in groups)
    return is_bits and len(groups) > _MOST_LIKELY_OUTPUTS and len("".join(groups)) > MAX_OUTPUTS


def _without_heading(text: str) -> str:
    """Drop comments, and a first line without digits, such as the title of a column."""
    return re.sub(r"\A\s*+[^\d\n=]*+\n", "", re.sub(r"(?m)^[ \t]*[#%].*", "", text))
