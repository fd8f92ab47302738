"""This module lists the named CRCs of Greg Cook's "Catalogue of parametrised CRC algorithms".

The entries come from the library crccheck. The catalogue describes a CRC of bytes by six parameters, which `Parameters`
explains. `crc.py` looks up a CRC's name here, and `notation/codes/crcs.py` the parameters that a name stands for.
"""

from functools import cache
from typing import NamedTuple

from crccheck.crc import ALLCRCCLASSES


class Parameters(NamedTuple):
    """These describe a CRC in the catalogue's own words."""

    width: int  # the degree of the polynomial
    poly: int  # the polynomial without its leading term
    init: int = 0  # the register's contents before the first bit
    refin: bool = False  # each byte enters lowest bit first
    refout: bool = False  # the register is reversed at the end, before `xorout` is added
    xorout: int = 0  # the mask that is added to the result


@cache
def catalogue() -> dict[Parameters, tuple[str, ...]]:
    """Return the names of each CRC in the catalogue: its main name, and then its aliases."""
    entries = {}
    for crc in ALLCRCCLASSES:
        reflections = bool(crc.reflect_input()), bool(crc.reflect_output())
        parameters = Parameters(crc.width(), crc.poly(), crc.initvalue(), *reflections, crc.xor_output())
        entries[parameters] = tuple(crc._names)  # the library has no public way to a CRC's names
    return entries
