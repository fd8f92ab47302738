"""A CRC's polynomial as people write it."""

import re

from trellisgui.codes.crc import MAX_CRC_DEGREE, Crc
from trellisgui.errors import CodeError, excerpt

_TERM = re.compile(r"1|[xd](?:\^\{?(\d{1,3})\}?)?")


def _polynomial(text: str) -> int:
    if re.fullmatch("0x[0-9a-f]{1,40}", text):
        return int(text, 16)
    terms = [_TERM.fullmatch(term) for term in text.split("+")]
    powers = [0 if term[0] == "1" else int(term[1] or 1) for term in terms if term]
    if len(set(powers)) < len(terms):
        raise CodeError(f"{excerpt(text)} is no CRC. Write it with its leading term, as 0x11021 or x^16+x^12+x^5+1.")
    return sum(1 << power for power in powers)


def read_crc(given: object) -> Crc:
    """
    >>> read_crc("x^3 + x + 1") == read_crc("0xb") == read_crc(11)
    True
    """
    if isinstance(given, bool) or not isinstance(given, str | int):
        raise CodeError(f"A CRC is given as text, such as '0x11021', not as {type(given).__name__}.")
    polynomial = given if isinstance(given, int) else _polynomial("".join(given.lower().split()))
    if not 2 <= polynomial < 2 << MAX_CRC_DEGREE:
        raise CodeError(f"A CRC has a degree from 1 to {MAX_CRC_DEGREE}.")
    if polynomial % 2 == 0:
        raise CodeError(
            f"The CRC 0x{polynomial:X} has no constant term. Some tables leave that out, or reverse the bits: "
            f"write every term, as in 0x{2 * polynomial + 1:X}."
        )
    return Crc(polynomial)
