"""This module reads a CRC from a list of parameters, as a line of the catalogue of CRCs writes them, for `crcs.py`.

    width=16 poly=0x1021 init=0xffff refin=false refout=false xorout=0x0000 check=0x29b1 name="CRC-16/IBM-3740"

`codes/crc_catalogue.py` explains the first six keys, of which only `width` and `poly` are needed. `check` is the CRC of
the nine bytes "123456789". `residue` is what the register holds after a message and its check bits, reversed if
`refout`. Both follow from the others, so they are verified, which catches most slips in copying.
"""

import re

from trellisgui.codes.crc import MAX_CRC_DEGREE, Crc, reflected
from trellisgui.codes.crc_catalogue import Parameters, catalogue
from trellisgui.errors import CodeError, excerpt
from trellisgui.notation.codes.crc_names import catalogue_entry

_KEYS = (*Parameters._fields, "check", "residue", "name")
_PAIR = re.compile(r"""[\s,;]*(\w{1,20})\s*=\s*(["“”'][^"“”']*["“”']|[^\s,;=]+(?![^\s,;]))[\s,;]*""")
_NUMBER = re.compile("0x[0-9a-f]{1,40}|0b[01]{1,100}|0{1,40}|[1-9][0-9]{0,30}")
_TRUTHS = {"true": True, "false": False, "1": True, "0": False}
_CHECKED_BYTES = b"123456789"
_EXAMPLE = "width=16 poly=0x1021 init=0xffff xorout=0"


def _pairs(text: str) -> dict[str, str]:
    """Split the text into its keys and their values, both in lower case."""
    pairs = dict[str, str]()
    place = 0
    while place < len(text):
        pair = _PAIR.match(text, place)
        if not pair:
            raise CodeError(f"{excerpt(text[place:])} is no parameter of a CRC. Write them as in {_EXAMPLE}.")
        key = pair[1].lower()
        if key not in _KEYS:
            raise CodeError(f"A CRC has no parameter {excerpt(key)}. It has {', '.join(_KEYS)}.")
        if key in pairs:
            raise CodeError(f"The CRC's {key} is given twice.")
        pairs[key] = pair[2].strip("\"“”'").lower()
        place = pair.end()
    return pairs


def _number(pairs: dict[str, str], key: str) -> int:
    """Return the number under this key, or zero if the key is missing."""
    text = pairs.get(key, "0")
    if not _NUMBER.fullmatch(text):
        raise CodeError(f"The CRC's {key} is {excerpt(text)}, which is no number. Begin a hexadecimal one with 0x.")
    return int(text, 0)


def _register(pairs: dict[str, str], key: str, width: int) -> int:
    """Return the number under this key, which must fit a register of this width."""
    value = _number(pairs, key)
    if value >> width:
        raise CodeError(f"The CRC's {key} 0x{value:X} has more bits than its width, {width}.")
    return value


def _truth(pairs: dict[str, str], key: str, partner: str) -> bool:
    """Return `refin` or `refout`. If only its partner is given it takes that value, as nearly all CRCs have it so."""
    if key not in pairs:
        return partner in pairs and _truth(pairs, partner, key)
    if pairs[key] not in _TRUTHS:
        raise CodeError(f"The CRC's {key} is true or false, not {excerpt(pairs[key])}.")
    return _TRUTHS[pairs[key]]


def _poly(pairs: dict[str, str], width: int) -> int:
    """Return the polynomial without its leading term, whether or not that was written."""
    poly = _number(pairs, "poly")
    if poly >> width != 1:
        poly = _register(pairs, "poly", width)
    poly %= 1 << width
    if poly % 2 == 0:
        remedy = "Write it with the highest power first, and with its constant term."
        if poly >> (width - 1):  # a reversed polynomial begins with the constant term
            remedy = f"If its bits are reversed, write poly=0x{reflected(poly, width):X} refin=true refout=true."
        raise CodeError(f"The CRC's poly 0x{poly:X} has no constant term. {remedy}")
    return poly


def _value_of(bits: list[int], parameters: Parameters) -> int:
    """Return check bits, which are in the order sent, as the number that the catalogue writes."""
    in_falling_order = bits[::-1] if parameters.refout else bits
    return int("".join(map(str, in_falling_order)), 2)


def _check(parameters: Parameters) -> int:
    """Return the catalogue's `check`: the CRC of the bytes "123456789"."""
    places = range(8) if parameters.refin else range(7, -1, -1)
    message = [byte >> place & 1 for byte in _CHECKED_BYTES for place in places]
    return _value_of(Crc.from_parameters(parameters).check_bits(message), parameters)


def _residue(parameters: Parameters) -> int:
    """Return the catalogue's `residue`: the register after a word that passes, for which the empty message serves."""
    crc = Crc.from_parameters(parameters)
    without_mask = Crc(crc.polynomial, crc.init)
    return _value_of(without_mask.check_bits(crc.check_bits([])), parameters)


def read_parameters(text: str) -> Parameters:
    """Return the parameters that a text lists. Raise a CodeError if its `check` or `residue` contradicts them."""
    pairs = _pairs(text.strip())
    if "width" not in pairs or "poly" not in pairs:
        raise CodeError(f"A CRC's parameters need both width and poly, as in {_EXAMPLE}.")
    width = _number(pairs, "width")
    if not 1 <= width <= MAX_CRC_DEGREE:
        raise CodeError(f"The CRC's width is {width}, and a CRC can have from 1 up to {MAX_CRC_DEGREE} bits.")
    parameters = Parameters(
        width,
        _poly(pairs, width),
        _register(pairs, "init", width),
        _truth(pairs, "refin", "refout"),
        _truth(pairs, "refout", "refin"),
        _register(pairs, "xorout", width),
    )
    for key, value in (("check", _check(parameters)), ("residue", _residue(parameters))):
        if key in pairs and _number(pairs, key) != value:
            raise CodeError(
                f"The CRC's parameters give {key}=0x{value:x}, not {pairs[key]}. Compare them with their source."
            )
    return parameters


def doubts_about_parameters(parameters: Parameters, text: str) -> list[str]:
    """Return warnings about the parameters that were read from this text, which is a list of them or a name."""
    doubts = []
    if parameters.refin != parameters.refout:
        order = "lowest" if parameters.refout else "highest"
        doubts.append(
            f"This CRC's refin and refout differ. Its check bits are sent highest power first here, which is its "
            f"value's {order} bit first. A link that sends them the other way round has another code."
        )
    stated_name = _pairs(text.strip()).get("name", "") if "=" in text else ""
    entry = catalogue_entry(stated_name)
    if entry and entry != parameters:
        keys = [key for key, value in entry._asdict().items() if value != getattr(parameters, key)]
        doubts.append(
            f"The catalogue's {catalogue()[entry][0]} differs in {', '.join(keys)}. "
            "The parameters are used as written, and the name is ignored."
        )
    return doubts
