"""Whoever gives a test vector in hexadecimal wants the answer in that form."""

from collections.abc import Sequence

from trellisgui.algebra.integers import from_digits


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
