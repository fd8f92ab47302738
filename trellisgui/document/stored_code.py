"""This module converts an encoder to and from the form in which a `.trellis` file holds it.

The encoder is stored as polynomials in one fixed notation, and `format.py` stores the text that the user typed beside
it. So a saved document keeps its meaning even if a later release reads typed text differently.
"""

from dataclasses import dataclass
from functools import cache, partial
from typing import Annotated

from msgspec import Meta

from trellisgui.algebra.field import Field, Taps
from trellisgui.codes.code import MAX_BLOCK_LENGTH, MAX_OUTPUTS, Code, validated
from trellisgui.codes.writing import write_modulus, write_pattern, write_polynomial
from trellisgui.errors import CodeError, excerpt
from trellisgui.notation.codes.polynomials import read_entry, read_field
from trellisgui.notation.codes.puncturing import read_pattern

_Row = Annotated[tuple[str, ...], Meta(min_length=1, max_length=MAX_BLOCK_LENGTH)]


@dataclass(frozen=True)
class StoredCode:
    """A StoredCode is an encoder over GF(`field`), whose entry (i, j) is `generator[i][j]` / `feedback[i]`.

    A row of more than MAX_OUTPUTS entries, which only a block code has, is one text with blanks between them.
    """

    field: Annotated[int, Meta(ge=2, le=256)]
    generator: Annotated[tuple[_Row | str, ...], Meta(min_length=1, max_length=MAX_BLOCK_LENGTH)]
    feedback: _Row
    modulus: str | None = None  # the polynomial that defines an extension field
    puncture: str | None = None  # a pattern such as "110;101", with a row for each output and 1 for a sent symbol
    inverted: tuple[Annotated[int, Meta(ge=1)], ...] = ()  # the outputs that are sent inverted, counted from 1


def stored_code(code: Code) -> StoredCode:
    """Return the encoder in its stored form."""
    written = cache(write_polynomial)  # a block code has very many entries, but few different ones
    rows = [tuple(map(written, row)) for row in code.generator]
    return StoredCode(
        code.field.order,
        tuple(" ".join(row) if len(row) > MAX_OUTPUTS else row for row in rows),
        tuple(map(write_polynomial, code.feedback)),
        write_modulus(code),
        write_pattern(code.puncture) if code.puncture else None,
        tuple(output + 1 for output in code.inverted),
    )


def _taps(text: str, field: Field) -> Taps:
    """Read a stored polynomial, and return its coefficients from D⁰ upwards."""
    numerator, denominator = read_entry(text, field)
    if not denominator.is_one():
        raise CodeError(f"{excerpt(text)} is a fraction, where a polynomial belongs.")
    return field.taps(numerator)


def restored_code(stored: StoredCode) -> Code:
    """Rebuild the encoder from its stored form. Raise a CodeError if that is not a valid encoder."""
    field = read_field(stored.field, stored.modulus)
    rows = [row.split(" ") if isinstance(row, str) else row for row in stored.generator]
    outputs = len(rows[0])
    if len(stored.feedback) != len(rows) or any(len(row) != outputs for row in rows):
        raise CodeError("The generator's rows and their feedback do not fit together.")
    read = cache(partial(_taps, field=field))
    generator = tuple(tuple(map(read, row)) for row in rows)
    feedback = tuple(map(read, stored.feedback))
    inverted = tuple(sorted({output - 1 for output in stored.inverted}))
    return validated(Code(field, outputs, generator, feedback, read_pattern(stored.puncture or "", outputs), inverted))
