"""A cyclic redundancy check (CRC) that serves as an outer code.

A message is read as a binary polynomial u(x), with its first bit as the highest power. For a CRC polynomial g(x) of
degree m, the check bits are the remainder of u(x)·xᵐ divided by g(x). So a word passes the check exactly when g(x)
divides it. We call such a CRC plain.

The CRCs of real links also preset the register to some I(x), and add a final mask X(x) to the check bits. For a message
of K bits these are then (u(x)·xᵐ + I(x)·xᴷ) mod g(x) + X(x). Both additions are the same for every message, so they
turn the linear code into one of its cosets, and change no distance.

Bits are always in the order in which they are sent. A catalogue calls a CRC "reflected" if its bytes, those of the
check bits included, are sent lowest bit first. That changes nothing in the formula.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from trellisgui.codes.crc_catalogue import Parameters, catalogue

MAX_CRC_DEGREE = 63  # the compiled decoders hold a remainder in a signed integer of 64 bits


def reflected(value: int, width: int) -> int:
    """Return the number whose `width` bits are those of `value` in reverse order."""
    return int(f"{value:0{width}b}"[::-1], 2)


@dataclass(frozen=True)
class Crc:
    """A Crc is the check that a polynomial g(x) defines, with a preset and a final mask that are zero unless given.

    >>> print(Crc(0xB))
    0xB = x^3+x+1, of degree 3
    >>> print(Crc(0xB, xorout=0x7))
    0xB = x^3+x+1, of degree 3, with mask 0x7 (CRC-3/GSM)
    """

    polynomial: int  # bit i is the coefficient of xⁱ, the leading one included
    init: int = 0  # the preset I(x)
    xorout: int = 0  # the final mask X(x), whose highest bit is added to the first check bit that is sent
    is_reflected: bool = False  # bytes are sent lowest bit first; this changes no bit here, only how the CRC is written

    @classmethod
    def from_parameters(cls, parameters: Parameters) -> "Crc":
        """Return the CRC that a catalogue describes.

        With `refout`, the catalogue adds its mask to the reversed register, so the mask is reversed here instead.
        """
        width, poly, init, refin, refout, xorout = parameters
        if refout:
            xorout = reflected(xorout, width)
        return cls(1 << width | poly, init, xorout, refin)

    def __str__(self) -> str:
        text = f"{self.hexadecimal} = {self.terms}, of degree {self.degree}"
        if self.additions:
            text += f", with {self.additions}"
        return f"{text} ({self.name})" if self.name else text

    @property
    def plain(self) -> "Crc":
        """Return the CRC of the same polynomial without preset or mask. Its code is linear, with the same distances."""
        return Crc(self.polynomial)

    @property
    def parameters(self) -> Parameters:
        """Return the CRC as a catalogue describes it."""
        poly = self.polynomial ^ 1 << self.degree
        xorout = reflected(self.xorout, self.degree) if self.is_reflected else self.xorout
        return Parameters(self.degree, poly, self.init, self.is_reflected, self.is_reflected, xorout)

    @property
    def name(self) -> str:
        """Return the catalogue's name, or "" if it has none. A plain CRC goes by its polynomial, and has none."""
        if self == self.plain:
            return ""
        return catalogue().get(self.parameters, ("",))[0]

    @property
    def additions(self) -> str:
        """Name the preset and the mask unless they are zero, as in "preset 0xFFFF and mask 0x00FF"."""
        values = {"preset": self.init, "mask": self.parameters.xorout}
        return " and ".join(f"{word} {self._register(value)}" for word, value in values.items() if value)

    @property
    def title(self) -> str:
        """Return a label: "CRC 0x11021", "CRC-16/IBM-3740" or "CRC 0x11021 with mask 0x5555"."""
        if self.additions and not self.name:
            return f"{self.short_title} with {self.additions}"
        return self.short_title

    @property
    def short_title(self) -> str:
        """Return a label for where there is little room: the name, or else the polynomial alone."""
        return self.name or f"CRC {self.hexadecimal}"

    @property
    def definition(self) -> str:
        """Return a text that defines the CRC without a name: its polynomial if it is plain, or else its parameters."""
        if self == self.plain:
            return self.hexadecimal
        width, poly, init, _, _, xorout = self.parameters
        words = [f"width={width}", f"poly={self._register(poly)}", f"init={self._register(init)}"]
        if self.is_reflected:
            words += ["refin=true", "refout=true"]
        return " ".join([*words, f"xorout={self._register(xorout)}"]).lower()

    @property
    def written(self) -> str:
        """Return the CRC as a user would type it: by its name if it has one, or else by its definition."""
        return self.name or self.definition

    def _register(self, value: int) -> str:
        """Write a value in hexadecimal, with as many digits as the register needs."""
        return f"0x{value:0{(self.degree + 3) // 4}X}"

    @property
    def terms(self) -> str:
        """Return the polynomial in falling powers, as in x^3+x+1."""
        powers = [i for i in range(self.degree, -1, -1) if self.polynomial >> i & 1]
        return "+".join({0: "1", 1: "x"}.get(i, f"x^{i}") for i in powers)

    @property
    def hexadecimal(self) -> str:
        """Return the polynomial as a hexadecimal number, with its leading term."""
        return f"0x{self.polynomial:X}"

    @property
    def degree(self) -> int:
        """Return the degree of the polynomial, which is the number of check bits."""
        return self.polynomial.bit_length() - 1

    def _shifted(self, remainder: int, bit: int) -> int:
        """Take one step of long division: return remainder·x + bit, modulo g(x)."""
        remainder = remainder << 1 | bit
        return remainder ^ self.polynomial if remainder >> self.degree else remainder

    def check_bits(self, message: Iterable[int]) -> list[int]:
        """Return the bits that are appended to this message, highest power first."""
        highest_cell = (1 << self.degree) // 2  # where the message enters; the polynomial 1 has no cell
        register = self.init
        for bit in message:
            register = self._shifted(register ^ bit * highest_cell, 0)
        masked = register ^ self.xorout
        return [masked >> i & 1 for i in reversed(range(self.degree))]

    def passing_remainder(self, message_length: int) -> int:
        """Return the remainder modulo g(x) of every word that passes, which is I(x)·xᴷ + X(x) for K message bits."""
        remainder = self.init
        if remainder:
            for _ in range(message_length):
                remainder = self._shifted(remainder, 0)
        return remainder ^ self.xorout

    def syndromes(self, length: int) -> list[int]:
        """Return what a 1 at each place i adds to the remainder of a word of this length: x^(length−1−i) mod g(x)."""
        powers = [self._shifted(0, 1)]
        while len(powers) < length:
            powers.append(self._shifted(powers[-1], 0))
        return powers[:length][::-1]
