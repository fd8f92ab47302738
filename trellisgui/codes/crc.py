"""An outer cyclic redundancy check: zero initial register, no inversion, the first bit highest."""

from collections.abc import Iterable
from dataclasses import dataclass

MAX_CRC_DEGREE = 63


@dataclass(frozen=True)
class Crc:
    """
    >>> print(Crc(0xB))
    0xB = x^3+x+1, of degree 3
    """

    polynomial: int  # bit i is the coefficient of xⁱ, the leading one included

    def __str__(self) -> str:
        return f"{self.hexadecimal} = {self.terms}, of degree {self.degree}"

    @property
    def terms(self) -> str:
        powers = [i for i in range(self.degree, -1, -1) if self.polynomial >> i & 1]
        return "+".join({0: "1", 1: "x"}.get(i, f"x^{i}") for i in powers)

    @property
    def hexadecimal(self) -> str:
        return f"0x{self.polynomial:X}"

    @property
    def degree(self) -> int:
        return self.polynomial.bit_length() - 1

    def _shifted(self, remainder: int, bit: int) -> int:
        remainder = remainder << 1 | bit
        return remainder ^ self.polynomial if remainder >> self.degree else remainder

    def check_bits(self, message: Iterable[int]) -> list[int]:
        remainder = 0
        for bit in (*message, *[0] * self.degree):
            remainder = self._shifted(remainder, bit)
        return [remainder >> i & 1 for i in reversed(range(self.degree))]

    def syndromes(self, length: int) -> list[int]:
        """What each bit of a word adds to its remainder."""
        powers = [self._shifted(0, 1)]
        while len(powers) < length:
            powers.append(self._shifted(powers[-1], 0))
        return powers[:length][::-1]
