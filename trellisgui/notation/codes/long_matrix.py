"""This module reads the generator or parity-check matrix of a block code that has more than 64 symbols.

Such a matrix may have a million entries, which is too many for the parser in `syntax`. No convolutional code has so
many outputs, and no polynomial so many taps, so the text has only one meaning and can be read row by row. The entries
must be plain numbers. Brackets are ignored, except that a closing one ends a row, as in [[1, 0, …], [0, 1, …]].
"""

import re
from typing import NamedTuple

import numpy as np

from trellisgui.algebra.field import Field, Matrix
from trellisgui.codes.code import MAX_OUTPUTS, check_length, from_constant_checks, from_constants
from trellisgui.errors import CodeError
from trellisgui.notation.reading import Reading

# The numbers run from the beginning of the first long row to the first letter or other sign.
_NUMBERS = re.compile(r"[0-9][0-9 \t,&]{40}(?:[0-9\s,;&()\[\]]++|\\\\)*+")
# What may stand around them besides settings and comments, as in "H = [", "matrix:" or "G(D) = \begin{pmatrix}".
_SURROUNDINGS = re.compile(
    r"(?:matrix:)?(?:(?P<name>[GgHh])(?:\(D\))?[=:])?(?:(?:np\.|numpy\.)?array|Matrix|\\begin\{[pb]?matrix\})?"
    r"[(\[]*(?:\\end\{[pb]?matrix\})?"
)
_SEPARATORS = str.maketrans(",&\t([];)\\\r", "     \n\n\n\n\n")  # blanks part the entries, and line ends the rows
_MAX_TEXT = 8_000_000  # characters, which is room for the largest matrix over the largest field
_MOST_DIGITS = 3  # of an element of a field


class LongMatrix(NamedTuple):
    """A LongMatrix is a text that has been cut into the rows of its matrix, and all that stands around them."""

    lines: list[str]  # one for each row, with blanks between the entries
    surroundings: str


def find_long_matrix(text: str) -> LongMatrix | None:
    """Cut a text into its parts, if it holds a matrix of numbers whose first row is too long for any other meaning."""
    numbers = _NUMBERS.search(text) if len(text) <= _MAX_TEXT else None
    if not numbers:
        return None
    body = numbers[0]
    if re.search(r"\][\s,]{0,80}\[", body):  # each row has its own brackets, and numpy wraps it over several lines
        body = body.replace("\r", " ").replace("\n", " ")
    lines = [line for line in body.translate(_SEPARATORS).split("\n") if line.strip()]
    first_row = lines[0].split()
    if max(len(first_row), len(first_row[0])) <= MAX_OUTPUTS:
        return None
    return LongMatrix(lines, f"{text[: numbers.start()]}\n{text[numbers.end() :]}")


def read_long_matrix(lines: list[str], surroundings: str, field: Field) -> Reading | None:
    """Return the block code of these rows, or None if the text around them, less its settings, is more than a label."""
    around = _SURROUNDINGS.fullmatch("".join(surroundings.split()))
    first_row = _entries(lines[0], field)
    if not around or (len(lines) == 1 and _non_elements(first_row, field)):  # the latter may be a list of generators
        return None
    check_length(len(first_row), is_block=True)
    matrix = _matrix_of(lines, len(first_row), field)
    if around["name"] in ("H", "h"):
        return Reading(from_constant_checks(field, matrix), "a block code's parity-check matrix")
    return Reading(from_constants(field, matrix), "a block code's generator matrix", may_be_checks=not around["name"])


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
