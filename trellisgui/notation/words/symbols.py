"""This module reads and writes messages and received words: as symbols, as hexadecimal, or as soft values.

A symbol is an element of GF(q), written as a number from 0 to q − 1. A soft value is a real number for one bit, which
is positive where a 0 is likelier and negative where a 1 is. An erasure, written ?, is a position about which nothing is
known. `cells` splits the text into strings, and this module gives them their values.

A note tells the user of something routine that was skipped. A doubt is shown as a warning, because the word may have
been misread.
"""

import math
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from trellisgui.algebra.integers import from_digits
from trellisgui.errors import CodeError, excerpt
from trellisgui.notation.words.cells import read_cells
from trellisgui.notation.words.levels import Levels

_REAL = re.compile(r"[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,3})?|inf(?:inity)?)", re.ASCII)
_HEXADECIMAL = re.compile("(?:0x)?([0-9a-f]+)")


class Word(NamedTuple):
    """A Word is what was read from a text, with routine notes and doubts about the reading. None is an erasure."""

    values: Sequence[float | None]
    is_soft: bool
    notes: tuple[str, ...]
    doubts: tuple[str, ...]


def read_message(text: str, q: int) -> Word:
    """Read symbols of GF(q). Above GF(9) a symbol may have several digits, so blanks or commas must separate them."""
    cells = read_cells(text, q)
    symbols = _symbols(_whole_numbers(cells.values, q), q)
    return Word(symbols, is_soft=False, notes=cells.notes, doubts=cells.doubts)


def read_symbols(text: str, q: int) -> list[int | None]:
    """Read a few symbols from a text box. Notes and doubts are dropped, since the user sees the result at once.

    >>> read_symbols("[1 0, ?1]", 2), read_symbols("0xA", 2), read_symbols("10 3", 16)
    ([1, 0, None, 1], [1, 0, 1, 0], [10, 3])
    """
    return _symbols(_whole_numbers(read_cells(text, q).values, q), q)


def read_received(text: str, q: int, is_soft: bool = False, levels: Levels | None = None) -> Word:
    """Read a received word, as symbols or as soft values.

    It is soft if `is_soft` says so, or if some number is more than plain digits, such as -2 or 0.5. Spellings such as
    1.0 do not make it soft if every value is a symbol without a sign.

    >>> read_received("1.0 ? 0E+00", 2).values, read_received("1.0 ? -2", 2).values
    ([1, None, 0], [1.0, None, -2.0])
    """
    cells = read_cells(text, q)
    values = _whole_numbers(cells.values, q)
    if levels:
        soft = levels.soft(np.array(_reals(values), float)).tolist()
        return Word([None if math.isnan(value) else value for value in soft], True, cells.notes, cells.doubts)
    if is_soft or any(_REAL.fullmatch(value) and not value.isdecimal() for value in set(values)):
        return Word(_reals(values), is_soft=True, notes=cells.notes, doubts=cells.doubts)
    return Word(_symbols(values, q, may_be_soft=q == 2), is_soft=False, notes=cells.notes, doubts=cells.doubts)


def _whole_numbers(values: list[str], q: int) -> list[str]:
    """Write 1.0 and 1e+00 as 1 if every value is a symbol, since scripts and spreadsheets save symbols as reals."""
    spellings = {"?": "?"}
    for value in set(values) - {"?"}:
        if value[0] in "+-" or not _REAL.fullmatch(value) or float(value) not in range(q):
            return values
        spellings[value] = value if value.isdecimal() else str(int(float(value)))
    return [spellings[value] for value in values]


def _symbols(values: Sequence[str], q: int, may_be_soft: bool = False) -> list[int | None]:
    """Convert the values to symbols of GF(q), with None for an erasure.

    Up to GF(9) each digit is one symbol, so 101 is three symbols. If the first value begins with 0x, all are
    hexadecimal. `may_be_soft` says that the user may have meant soft values, and changes only the advice in a refusal.
    """
    if values and values[0].startswith("0x"):
        return _bits(values, q)
    known: dict[str, int | None] = {str(symbol): symbol for symbol in range(q)}
    known["?"] = None
    symbols: Sequence[str] = "".join(values) if q < 10 else values
    if set(symbols) <= set(known):
        return [known[symbol] for symbol in symbols]
    if may_be_soft and len(values) > 1 and all(value.isdecimal() or value == "?" for value in values):
        place, value = next((i, value) for i, value in enumerate(values, 1) if value.strip("01?"))
        raise CodeError(
            f"Value {place} is {excerpt(value)}, which is neither bits nor a soft value with a sign. If the values lie "
            "on two levels such as 0 and 255, subtract each from the middle level, so that a 1 becomes negative."
        )
    place, symbol = next((i, symbol) for i, symbol in enumerate(symbols, 1) if symbol not in known)
    fault = f"Symbol {place} is {excerpt(symbol)}, but GF({q}) has the symbols 0 to {q - 1}."
    if q == 2 and _HEXADECIMAL.fullmatch("".join(values)):
        raise CodeError(f"{fault} Hexadecimal begins with 0x.")
    raise CodeError(fault)


def _bits(words: Sequence[str], q: int) -> list[int | None]:
    """Convert hexadecimal to bits, the highest bit of each digit first."""
    if q != 2:
        raise CodeError(
            f"Hexadecimal stands for bits, but this code is over GF({q}). Write one number for each symbol."
        )
    digits = []
    for word in words:
        if not (found := _HEXADECIMAL.fullmatch(word)):
            raise CodeError(f"{excerpt(word)} is not hexadecimal.")
        digits.append(found[1])
    return [int(bit) for digit in "".join(digits) for bit in f"{int(digit, 16):04b}"]


def _reals(values: Sequence[str]) -> list[float | None]:
    """Convert the values to floats, with None for an erasure."""
    reals: list[float | None] = []
    for place, value in enumerate(values, 1):
        if value != "?" and not _REAL.fullmatch(value):
            raise CodeError(
                f"Value {place} is {excerpt(value)}, which is no number. Write values such as -1.5 0.3, "
                "and ? for an erasure."
            )
        reals.append(None if value == "?" else float(value))
    return reals


def write_symbols(symbols: Iterable[int | None], q: int, groups: Iterable[int] = ()) -> str:
    """Write symbols in groups of the given sizes, with a blank between groups. The rest form the last group.

    Above GF(9), commas separate the symbols within a group.
    """
    words = ["?" if symbol is None else str(symbol) for symbol in symbols]
    joint = "" if q < 10 else ","
    parts = []
    place = 0
    for size in groups:
        parts.append(joint.join(words[place : place + size]))
        place += size
    return " ".join(part for part in (*parts, joint.join(words[place:])) if part)


def is_hexadecimal(text: str) -> bool:
    """Tell whether a text writes its bits in hexadecimal, which the prefix 0x shows."""
    return "0x" in text.lower()


def in_hexadecimal(bits: Sequence[int]) -> str:
    """Write bits in hexadecimal, with the first bit highest.

    Bits that fill no whole digit follow as they are, since padding would change the word.

    >>> in_hexadecimal([1, 1, 1, 0, 0, 0, 1, 0, 1, 1])
    '0xE2 and the bits 11'
    """
    whole = len(bits) - len(bits) % 4
    digits = "".join(f"{from_digits(bits[i : i + 4][::-1], 2):X}" for i in range(0, whole, 4))
    rest = "".join(map(str, bits[whole:]))
    if not digits:
        return rest
    if not rest:
        return f"0x{digits}"
    noun = "bits" if len(rest) > 1 else "bit"
    return f"0x{digits} and the {noun} {rest}"
