"""This module reads the generator or parity-check matrix of a block code that has more than 64 symbols.

Such a matrix may have a million entries, which is too many for the parser in `syntax`. No convolutional code has so
many outputs, and no polynomial so many taps, so the text has only one meaning and can be read row by row. The entries
must be plain numbers. Brackets are ignored, except that a closing one ends a row, as in [[1, 0, …], [0, 1, …]].
"""

import re

import numpy as np

from trellisgui.algebra.field import Field, Matrix
from trellisgui.codes.code import MAX_OUTPUTS, check_length, from_constant_checks, from_constants
from trellisgui.errors import CodeError
from trellisgui.notation.reading import Reading

# What may stand before the numbers, as in "H =", "matrix:", "G = np.array(" or "G(D) = \begin{pmatrix}".
_OPENING = re.compile(
    r"\s*(?:matrix ?:)?\s*(?:(?P<name>[GgHh])(?:\(D\))? *[=:])?\s*"
    r"(?:(?:np\.|numpy\.)?array|Matrix|\\begin\{[pb]?matrix\})?"
)
_LATEX_END = re.compile(r"\\end\{[pb]?matrix\}")
_OTHER_CHARACTER = re.compile(r"[^0-9 \t\n,;&\\()\[\]]")
_SEPARATORS = str.maketrans(",&\t([];)\\", "     \n\n\n\n")  # to a blank between entries, or a line end between rows
_MOST_DIGITS = 3  # of an element of a field


def read_long_matrix(text: str, field: Field) -> Reading | None:
    """Return the block code of a matrix of numbers with more than MAX_OUTPUTS columns, or None for any other text."""
    opening = _OPENING.match(text)
    assert opening is not None  # every part of the pattern is optional
    body = _LATEX_END.sub("", text[opening.end() :])
    if _OTHER_CHARACTER.search(body):
        return None
    if re.search(r"\][\s,]*\[", body):  # each row has its own brackets, and numpy wraps it over several lines
        body = body.replace("\n", " ")
    lines = [line for line in body.translate(_SEPARATORS).split("\n") if line.strip()]
    first_row = _entries(lines[0], field) if lines else []
    if len(first_row) <= MAX_OUTPUTS or (len(lines) == 1 and _non_elements(first_row, field)):
        return None
    check_length(len(first_row), is_block=True)
    matrix = _matrix_of(lines, len(first_row), field)
    if opening["name"] in ("H", "h"):
        return Reading(from_constant_checks(field, matrix), "a parity-check matrix")
    return Reading(from_constants(field, matrix), "a constant matrix")


def _entries(line: str, field: Field) -> list[str]:
    """Split a row into its entries. Where every element is one digit, they need no blanks between them."""
    entries = line.split()
    if len(entries) == 1 and field.order <= 10:
        return list(entries[0])
    return entries


def _non_elements(entries: list[str], field: Field) -> list[str]:
    """Return the different numbers among these that name no element of the field, in sorted order."""
    return sorted(entry for entry in set(entries) if len(entry) > _MOST_DIGITS or int(entry) >= field.order)


def _matrix_of(lines: list[str], length: int, field: Field) -> Matrix:
    """Return the matrix that has a row on each line, or raise a CodeError that names the first faulty row."""
    rows = []
    for number, line in enumerate(lines, 1):
        entries = _entries(line, field)
        if len(entries) != length:
            raise CodeError(f"Row {number} has {len(entries)} entries, but row 1 has {length}. Make them equally long.")
        if faulty := _non_elements(entries, field):
            raise CodeError(
                f"Row {number} holds {faulty[0][:20]}, which is no element of {field}. "
                "Correct it, or state the field, as in “over GF(4)”."
            )
        values = {entry: int(entry) for entry in set(entries)}
        rows.append(np.frombuffer(bytes(map(values.__getitem__, entries)), np.uint8))
    return np.array(rows)
