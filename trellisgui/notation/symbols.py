"""Messages and received words as text."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence

from trellisgui.algebra.integers import from_digits
from trellisgui.errors import CodeError, excerpt

_SURROUNDINGS = re.compile(r"(?m)(?:#(?![A-Z/0]{3})|%|```).*|^\s*[A-Za-z_]\w*\s*=|(?:np\.|numpy\.)?array(?=\()")
_SEPARATORS = str.maketrans(dict.fromkeys(",;|_[](){}'\"\ufeff", " ") | {"−": "-"})
_REAL = re.compile(r"[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,3})?|inf)", re.ASCII)
_REAL_BIT = re.compile(r"[01]\.0*(?:e\+0+)?")  # as numpy saves bits
_HEXADECIMAL = re.compile("(?:0x)?([0-9a-f]+)")


def _words(text: str) -> list[str]:
    text = _SURROUNDINGS.sub(" ", text if text.isascii() else unicodedata.normalize("NFKC", text))
    if re.search(r"[,;] *[,;] *[-\w?]", text):
        raise CodeError("There is an empty cell between two values. Write ? for an erasure.")
    words = text.translate(_SEPARATORS).lower().split()
    return [word[0] for word in words] if all(map(_REAL_BIT.fullmatch, words)) else words


def has_reals(text: str) -> bool:
    """Whether a sign or a decimal point shows that these are no symbols."""
    return any(_REAL.fullmatch(word) and not word.isdecimal() for word in _words(text))


def _bits(words: Sequence[str], q: int) -> list[int | None]:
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


def read_symbols(text: str, q: int) -> list[int | None]:
    """None is an erasure. Above GF(9) a symbol may have several digits, so there the blanks count.

    >>> read_symbols("[1 0, ?1]", 2), read_symbols("0xA", 2), read_symbols("10 3", 16)
    ([1, 0, None, 1], [1, 0, 1, 0], [10, 3])
    """
    words = _words(text)
    if words and words[0].startswith("0x"):
        return _bits(words, q)
    values: dict[str, int | None] = {str(symbol): symbol for symbol in range(q)}
    values["?"] = None
    symbols: Sequence[str] = "".join(words) if q < 10 else words
    if not set(symbols) <= set(values):
        place, symbol = next((i, symbol) for i, symbol in enumerate(symbols, 1) if symbol not in values)
        hint = " Hexadecimal begins with 0x." if q == 2 and _HEXADECIMAL.fullmatch("".join(words)) else ""
        raise CodeError(f"Symbol {place} is {excerpt(symbol)}, but GF({q}) has the symbols 0 to {q - 1}.{hint}")
    return [values[symbol] for symbol in symbols]


def read_reals(text: str) -> list[float | None]:
    values: list[float | None] = []
    for place, word in enumerate(_words(text), 1):
        if word != "?" and not _REAL.fullmatch(word):
            raise CodeError(f"Value {place} is {excerpt(word)}, which is no number. Write values such as -1.5 0.3.")
        values.append(None if word == "?" else float(word))
    return values


def write_symbols(symbols: Iterable[int | None], q: int, groups: Iterable[int] = ()) -> str:
    """In groups of the given sizes, or else in one."""
    words, joint = ["?" if symbol is None else str(symbol) for symbol in symbols], "" if q < 10 else ","
    parts, place = [], 0
    for size in groups:
        parts.append(joint.join(words[place : place + size]))
        place += size
    return " ".join(part for part in (*parts, joint.join(words[place:])) if part)


def is_hexadecimal(text: str) -> bool:
    return "0x" in text.lower()


def in_hexadecimal(bits: Sequence[int]) -> str:
    """The first bit is the highest. Bits that fill no digit follow as they are, since padding would change the word.

    >>> in_hexadecimal([1, 1, 1, 0, 0, 0, 1, 0, 1, 1])
    '0xE2 and the bits 11'
    """
    whole = len(bits) - len(bits) % 4
    digits = "".join(f"{from_digits(bits[i : i + 4][::-1], 2):X}" for i in range(0, whole, 4))
    rest = "".join(map(str, bits[whole:]))
    if not digits:
        return rest
    return f"0x{digits} and the bit{'s' if len(rest) > 1 else ''} {rest}" if rest else f"0x{digits}"


def read_points(text: str) -> list[float]:
    """Numbers with commas between them, or first:step:last.

    >>> read_points("0:0.5:1, 4")
    [0.0, 0.5, 1.0, 4.0]
    """
    points: list[float] = []
    for word in _words(text):
        parts = word.split(":")
        if len(parts) > 3 or not all(_REAL.fullmatch(part) and math.isfinite(float(part)) for part in parts):
            raise CodeError(f"{excerpt(word)} is no number and no range. Write 3, or 1,2,4, or 0:0.5:8.")
        first, last, step = float(parts[0]), float(parts[-1]), float(parts[1]) if len(parts) == 3 else 1
        if not step or not 0 <= (last - first) / step < 1000:
            raise CodeError(f"The range {excerpt(word)} must hold from 1 to 1,000 points. Write first:step:last.")
        points += [float(f"{first + i * step:.12g}") for i in range(int((last - first) / step + 1e-9) + 1)]
    if not points:
        raise CodeError("No point is given. Write 3, or 1,2,4, or 0:0.5:8.")
    return points
