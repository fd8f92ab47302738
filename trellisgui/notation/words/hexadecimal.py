"""This module reads and writes bits in hexadecimal.

After 0x the first bit is the highest of the first digit. Many standards, such as 802.11 and Bluetooth, send each byte
lowest bit first instead. A text says so by beginning with "lsb:", as in "lsb: 0x04 0x02". The bytes keep their order.
"""

import re
from collections.abc import Sequence
from typing import Literal

from trellisgui.algebra.integers import from_digits
from trellisgui.errors import CodeError, excerpt

BitOrder = Literal["msb", "lsb"]  # the bit of each byte that is sent first

HEXADECIMAL = re.compile("(?:0x)?([0-9a-f]+)")
# The mark is "lsb:" or "lsb first:" at the start of a line. Just before 0x, it needs no colon.
_LOWEST_FIRST = re.compile(r"(?im)^[ \t\ufeff\"']*lsb(?:[ _-]?first)?(?:[ \t]*:|[ \t]+(?=0x))")


def is_hexadecimal(text: str) -> bool:
    """Tell whether a text writes its bits in hexadecimal, which the prefix 0x shows."""
    return "0x" in text.lower()


def is_lowest_first(text: str) -> bool:
    """Tell whether a text has the mark "lsb:", which says that its bytes are sent lowest bit first."""
    return _LOWEST_FIRST.search(text) is not None


def without_order_mark(text: str) -> str:
    """Return the text without its mark "lsb:"."""
    return _LOWEST_FIRST.sub("", text)


def hexadecimal_bytes(words: Sequence[str], reason: str) -> bytes:
    """Return the bytes that lower-case hexadecimal words spell. `reason` says in a refusal why they must be whole."""
    digits = [_digits(word) for word in words]
    for word, group in zip(words, digits, strict=True):
        if len(group) % 2:
            raise CodeError(f"{excerpt(word)} has an odd number of digits, but {reason}. Write two digits for each.")
    return bytes.fromhex("".join(digits))


def hexadecimal_bits(words: Sequence[str], lowest_first: bool) -> list[int]:
    """Return the bits that lower-case hexadecimal words spell, in the order in which they are sent.

    >>> hexadecimal_bits(["0xd", "0"], lowest_first=False), hexadecimal_bits(["0xd0"], lowest_first=True)
    ([1, 1, 0, 1, 0, 0, 0, 0], [0, 0, 0, 0, 1, 0, 1, 1])
    """
    if lowest_first:
        return [byte >> place & 1 for byte in hexadecimal_bytes(words, "lsb: needs whole bytes") for place in range(8)]
    return [int(bit) for word in words for digit in _digits(word) for bit in f"{int(digit, 16):04b}"]


def _digits(word: str) -> str:
    """Return the digits of a hexadecimal word, without any 0x."""
    found = HEXADECIMAL.fullmatch(word)
    if not found:
        raise CodeError(f"{excerpt(word)} is not hexadecimal.")
    return found[1]


def in_hexadecimal(bits: Sequence[int], lowest_first: bool = False) -> str:
    """Write bits in hexadecimal, with the first bit highest, or else as bytes that have their first bit lowest.

    Bits that fill no whole digit, or no whole byte, follow as they are, since padding would change the word.

    >>> in_hexadecimal([1, 1, 1, 0, 0, 0, 1, 0, 1, 1]), in_hexadecimal([1, 1, 1, 0, 0, 0, 1, 0], lowest_first=True)
    ('0xE2 and the bits 11', 'lsb: 0x47')
    """
    if lowest_first:
        whole = len(bits) - len(bits) % 8
        prefix = "lsb: 0x"
        digits = "".join(f"{from_digits(bits[i : i + 8], 2):02X}" for i in range(0, whole, 8))
    else:
        whole = len(bits) - len(bits) % 4
        prefix = "0x"
        digits = "".join(f"{from_digits(bits[i : i + 4][::-1], 2):X}" for i in range(0, whole, 4))
    rest = "".join(map(str, bits[whole:]))
    if not digits:
        return rest
    if not rest:
        return prefix + digits
    noun = "bits" if len(rest) > 1 else "bit"
    return f"{prefix}{digits} and the {noun} {rest}"
