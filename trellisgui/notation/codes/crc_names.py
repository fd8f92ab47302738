"""This module finds the CRC that a name stands for, for `crcs.py`, and suggests names for a misspelt one.

There are two lists of names. Those of the catalogue (see `codes/crc_catalogue.py`), such as CRC-16/IBM-3740, bring a
preset and a final mask with them. Those of PLAIN_CRCS, such as CRC-16-CCITT, name only a polynomial. Programs rely on
that, so PLAIN_CRCS comes first: CRC-32 has no preset here, though the catalogue has it as an alias of CRC-32/ISO-HDLC.
Case, blanks, hyphens, underscores and slashes do not count.
"""

import difflib
import re
from functools import cache

from trellisgui.codes.crc import MAX_CRC_DEGREE, Crc
from trellisgui.codes.crc_catalogue import Parameters, catalogue
from trellisgui.errors import CodeError, excerpt

_SHORTEST_PART_OF_NAME = 4  # characters
_LONGEST_NAME = 60  # characters; a longer text is not compared with the names
_MOST_SUGGESTIONS = 4
_LEAST_LIKENESS = 0.7  # of a suggested name, as difflib measures it from 0 to 1

# The CRCs of LTE and NR are from 3GPP TS 36.212 and TS 38.212, section 5.1.
PLAIN_CRCS = {
    "CRC-4-ITU": 0x13,
    "CRC-5-USB": 0x25,
    "CRC-7-MMC": 0x89,
    "CRC-8-ATM": 0x107,
    "CRC-16-CCITT": 0x11021,
    "CRC-16-IBM": 0x18005,
    "CRC-32": 0x104C11DB7,
    "CRC-32C": 0x11EDC6F41,
    "LTE-CRC8": 0x19B,
    "LTE-CRC16": 0x11021,
    "LTE-CRC24A": 0x1864CFB,
    "LTE-CRC24B": 0x1800063,
    "NR-CRC6": 0x61,
    "NR-CRC11": 0xE21,
    "NR-CRC16": 0x11021,
    "NR-CRC24C": 0x1B2B117,
}


def _bare(name: str) -> str:
    """Return a name in lower case and without blanks, dashes, underscores, slashes, dots or quotes."""
    return re.sub(r"""[-‐‑–_/.\s"']""", "", name.lower())


@cache
def _catalogue_by_name() -> dict[str, Parameters]:
    """Return the catalogue's entries by the bare form of each name and alias."""
    return {_bare(name): parameters for parameters, names in catalogue().items() for name in names}


def crc_names() -> list[str]:
    """Return every name that can be used, for a field to complete: the plain CRCs, and then the catalogue's."""
    usable = [names for parameters, names in catalogue().items() if parameters.width <= MAX_CRC_DEGREE]
    return [*PLAIN_CRCS, *(name for names in usable for name in names if "/" in name)]


def catalogue_entry(name: str) -> Parameters | None:
    """Return the parameters that the catalogue has under this name or alias, or None."""
    return _catalogue_by_name().get(_bare(name))


def _plain_polynomial(text: str) -> int | None:
    """Return the polynomial that has this name in PLAIN_CRCS, or None.

    The end of a name will do if it has four or more characters, as in CCITT or CRC24A. Such a partial name is refused
    if it occurs in the names of different polynomials.
    """
    key = _bare(text).removeprefix("5g")
    for name, polynomial in PLAIN_CRCS.items():
        if _bare(name) == key:
            return polynomial
    if len(key) < _SHORTEST_PART_OF_NAME:
        return None
    near = {name: polynomial for name, polynomial in PLAIN_CRCS.items() if key in _bare(name)}
    if len(set(near.values())) > 1:
        raise CodeError(
            f"Several CRCs are called {excerpt(text)}. Write one of {', '.join(near)}, its full name in the "
            "catalogue, or its polynomial."
        )
    return next((polynomial for name, polynomial in near.items() if _bare(name).endswith(key)), None)


def named_parameters(text: str) -> Parameters | None:
    """Return the parameters of the CRC that has this name, or None. A CRC that is too wide raises a CodeError."""
    entry = catalogue_entry(text)
    # Only the slash tells the catalogue's CRC-5/USB, which has a preset, from the plain CRC-5-USB.
    if entry and entry.init and "/" in text and _bare(text) == _bare(catalogue()[entry][0]):
        polynomial = None
    else:
        polynomial = _plain_polynomial(text)
    if polynomial:
        return Crc(polynomial).parameters
    if entry and entry.width > MAX_CRC_DEGREE:
        raise CodeError(f"{catalogue()[entry][0]} has {entry.width} bits, and a CRC can have up to {MAX_CRC_DEGREE}.")
    return entry


def similar_names(text: str) -> list[str]:
    """Return a few names that contain the text, or failing that are most like it."""
    key = _bare(text)
    if not 3 <= len(key) <= _LONGEST_NAME:
        return []
    names = {_bare(name): name for name in crc_names()}
    similar = [name for name in names if key in name]
    if not similar:
        similar = difflib.get_close_matches(key, names, _MOST_SUGGESTIONS, _LEAST_LIKENESS)
    return [names[name] for name in similar[:_MOST_SUGGESTIONS]]
