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

from trellisgui.errors import CodeError, excerpt
from trellisgui.notation.words.cells import Cells, read_cells
from trellisgui.notation.words.hexadecimal import (
    HEXADECIMAL,
    hexadecimal_bits,
    hexadecimal_bytes,
    is_lowest_first,
    without_order_mark,
)
from trellisgui.notation.words.levels import Levels, doubts_about_range, levels_of_values

_REAL = re.compile(r"[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,3})?|inf(?:inity)?)", re.ASCII)
_FOR_BITS = "The levels of bits are 0:1, or 1:0 to invert them."


class Word(NamedTuple):
    """A Word is what was read from a text, with routine notes and doubts about the reading. None is an erasure."""

    values: Sequence[float | None]
    is_soft: bool
    notes: tuple[str, ...]
    doubts: tuple[str, ...]
    padding_bit: int | None = None  # for bits that came in whole bytes, the bit with which the last may be filled up


def read_message(text: str, q: int) -> Word:
    """Read symbols of GF(q). Above GF(9) a symbol may have several digits, so blanks or commas must separate them."""
    cells = _cells(text, q)
    symbols = _symbols(_whole_numbers(cells.values, q), q, is_lowest_first(text))
    return Word(symbols, is_soft=False, notes=cells.notes, doubts=cells.doubts)


def read_symbols(text: str, q: int) -> list[int | None]:
    """Read a few symbols from a text box. Notes and doubts are dropped, since the user sees the result at once.

    >>> read_symbols("[1 0, ?1]", 2), read_symbols("0xA", 2), read_symbols("10 3", 16)
    ([1, 0, None, 1], [1, 0, 1, 0], [10, 3])
    """
    return _symbols(_whole_numbers(_cells(text, q).values, q), q, is_lowest_first(text))


def read_received(text: str, q: int, is_soft: bool = False, levels: Levels | None = None) -> Word:
    """Read a received word, as symbols or as soft values.

    It is soft if `is_soft` says so, or if some number is more than plain digits, such as -2 or 0.5. Spellings such as
    1.0 do not make it soft if every value is a symbol without a sign. With `levels`, the values are on that scale, and
    are converted to soft ones.

    >>> read_received("1.0 ? 0E+00", 2).values, read_received("1.0 ? -2", 2).values
    ([1, None, 0], [1.0, None, -2.0])
    """
    cells = _cells(text, q)
    values = _whole_numbers(cells.values, q)
    if levels:
        return _word_on_levels(_numbers_on_levels(values, levels, is_lowest_first(text)), levels, is_soft, cells)
    if is_soft or any(_REAL.fullmatch(value) and not value.isdecimal() for value in set(values)):
        return Word(_reals(values), is_soft=True, notes=cells.notes, doubts=cells.doubts)
    symbols = _symbols(values, q, is_lowest_first(text), may_be_soft=q == 2)
    word = Word(symbols, is_soft=False, notes=cells.notes, doubts=cells.doubts)
    if _are_hexadecimal(values) and is_lowest_first(text):
        return word._replace(padding_bit=0)
    return word


def _cells(text: str, q: int) -> Cells:
    """Split a text into values, and add a doubt if it has the mark "lsb:" but no bytes to which that could apply."""
    cells = read_cells(without_order_mark(text), q)
    if is_lowest_first(text) and not _are_hexadecimal(cells.values):
        doubt = "“lsb:” has no effect, since it applies only to hexadecimal after 0x. Digits are read in their order."
        return cells._replace(doubts=(*cells.doubts, doubt))
    return cells


def _are_hexadecimal(values: Sequence[str]) -> bool:
    """Tell whether the values are hexadecimal, which all of them are if the first begins with 0x."""
    return bool(values) and values[0].startswith("0x")


def _numbers_on_levels(values: list[str], levels: Levels, lowest_first: bool) -> Sequence[float | None]:
    """Convert values that are on the scale of these levels to numbers, with None for an erasure.

    Hexadecimal stands for bits if the levels are 0 and 1, and else for one value in each byte. Values of one digit,
    such as those from 0 to 7, may be run together as bits are.
    """
    low, high = sorted(levels)
    if _are_hexadecimal(values):
        if (low, high) == (0, 1):
            return hexadecimal_bits(values, lowest_first)
        if low < 0:
            raise CodeError(f"Hexadecimal has no negative values, so the levels {levels} do not suit it. {_FOR_BITS}")
        return list(hexadecimal_bytes(values, f"with the levels {levels} each byte is one value"))
    characters = "".join(values)
    if low < 0 and characters and not characters.strip("01?"):
        raise CodeError(f"The word holds only bits, so the levels {levels} do not suit it. {_FOR_BITS}")
    if low >= 0 and high < 10:
        digits = "0123456789"[: int(high) + 1]
        # A few values of two digits among single ones have only overshot the scale.
        if not characters.strip(digits + "?") and (high == 1 or len(characters) >= 1.5 * len(values)):
            return _reals(characters)
    return _reals(values)


def _word_on_levels(numbers: Sequence[float | None], levels: Levels, is_soft: bool, cells: Cells) -> Word:
    """Convert numbers to soft values. Bits on the levels 0 and 1 stay hard symbols, unless `is_soft` is set."""
    array = np.array(numbers, float)  # None becomes NaN
    soft = [None if math.isnan(value) else value for value in levels.soft(array).tolist()]
    if not is_soft and sorted(levels) == [0, 1] and set(numbers) <= {0, 1, None}:
        return Word([None if value is None else int(value < 0) for value in soft], False, cells.notes, cells.doubts)
    return Word(soft, is_soft=True, notes=cells.notes, doubts=(*cells.doubts, *doubts_about_range(array, levels)))


def _whole_numbers(values: list[str], q: int) -> list[str]:
    """Write 1.0 and 1e+00 as 1 if every value is a symbol, since scripts and spreadsheets save symbols as reals."""
    spellings = {"?": "?"}
    for value in set(values) - {"?"}:
        if value[0] in "+-" or not _REAL.fullmatch(value) or float(value) not in range(q):
            return values
        spellings[value] = value if value.isdecimal() else str(int(float(value)))
    return [spellings[value] for value in values]


def _symbols(values: Sequence[str], q: int, lowest_first: bool, may_be_soft: bool = False) -> list[int | None]:
    """Convert the values to symbols of GF(q), with None for an erasure.

    Up to GF(9) each digit is one symbol, so 101 is three symbols. `lowest_first` is the order of the bits in
    hexadecimal bytes. `may_be_soft` says that the user may have meant soft values, and changes only a refusal's advice.
    """
    if _are_hexadecimal(values):
        if q != 2:
            raise CodeError(
                f"Hexadecimal stands for bits, but this code is over GF({q}). Write one number for each symbol."
            )
        return list(hexadecimal_bits(values, lowest_first))
    known: dict[str, int | None] = {str(symbol): symbol for symbol in range(q)}
    known["?"] = None
    symbols: Sequence[str] = "".join(values) if q < 10 else values
    if set(symbols) <= set(known):
        return [known[symbol] for symbol in symbols]
    if may_be_soft and len(values) > 1 and all(value.isdecimal() or value == "?" for value in values):
        place, value = next((i, value) for i, value in enumerate(values, 1) if value.strip("01?"))
        levels = levels_of_values(np.array(_reals(values), float)) or Levels(0, 255)
        raise CodeError(
            f"Value {place} is {excerpt(value)}, which is neither bits nor a soft value with a sign. If low values "
            f"mean 0 and high ones 1, give the command --levels {levels}, or subtract each from {levels.middle:g}."
        )
    place, symbol = next((i, symbol) for i, symbol in enumerate(symbols, 1) if symbol not in known)
    fault = f"Symbol {place} is {excerpt(symbol)}, but GF({q}) has the symbols 0 to {q - 1}."
    if q == 2 and HEXADECIMAL.fullmatch("".join(values)):
        raise CodeError(f"{fault} Hexadecimal begins with 0x.")
    raise CodeError(fault)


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
