"""This module reads a CRC as people write it: by a name or parameters, in hexadecimal, or as a sum of powers.

A CRC (cyclic redundancy check) is defined by a binary polynomial. Here a number holds every term, with bit i as the
coefficient of xⁱ. So x¹⁶ + x¹² + x⁵ + 1 is 0x11021. Catalogues shorten it in three ways: they leave out the leading
term (0x1021), or do that and reverse the other bits (0x8408), or leave out the constant term (0x8810). An even number,
like the last two, has no constant term and is refused. Where an odd number looks like a known CRC in such a form,
`doubts_about_crc` returns a doubt, which is a sentence that the user sees as a warning.

Only a name (see `crc_names.py`) or a list of parameters (see `crc_parameters.py`) can bring a preset or a final mask.
"""

import re
import unicodedata

from trellisgui.codes.crc import MAX_CRC_DEGREE, Crc, reflected
from trellisgui.codes.crc_catalogue import Parameters, catalogue
from trellisgui.errors import CodeError, excerpt
from trellisgui.notation.codes.crc_names import PLAIN_CRCS, catalogue_entry, named_parameters, similar_names
from trellisgui.notation.codes.crc_parameters import doubts_about_parameters, read_parameters

_TERM = re.compile(r"1|[xd](?:\^\{?(\d{1,3})\}?)?")  # as in 1, x, x^16 or d^{12}
_HEXADECIMAL = re.compile("0x[0-9a-f]{1,40}")


def _unknown_crc_error(text: str) -> CodeError:
    """Return the error for a text that is no CRC. It suggests names, if the text is like any."""
    if names := similar_names(text):
        return CodeError(f"{excerpt(text)} is no CRC. Similar names: {', '.join(names)}.")
    return CodeError(
        f"{excerpt(text)} is no CRC. Write it with its leading term, as 0x11021 or x^16+x^12+x^5+1, by a name such as "
        "CRC-16/IBM-3740, or as width=16 poly=0x1021 init=0xffff xorout=0."
    )


def _parameters(given: object) -> Parameters | None:
    """Return the parameters that a text states or names, or None if it can only be a polynomial."""
    if not isinstance(given, str):
        return None
    if "=" in given:
        return read_parameters(given)
    return named_parameters(given)


def _polynomial(given: str) -> int:
    """Return, as an integer, the polynomial that is written in hexadecimal or as a sum of powers."""
    text = _plain(given)
    if _HEXADECIMAL.fullmatch(text):
        return int(text, 16)
    terms = [_TERM.fullmatch(term) for term in text.split("+")]
    powers = [0 if term[0] == "1" else int(term[1] or 1) for term in terms if term]
    if len(set(powers)) < len(terms):  # a term was not understood, or stands twice
        raise _unknown_crc_error(given)
    return sum(1 << power for power in powers)


def _plain(text: str) -> str:
    """Return the text in lower case, without blanks, and with ^ before each exponent."""
    raised = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: "^" + unicodedata.normalize("NFKC", power[0]), text)
    return "".join(raised.lower().replace("**", "^").split())


def read_crc(given: object) -> Crc:
    """Return the CRC that a name, a list of parameters, a hexadecimal text, a sum of powers or an integer describes.

    >>> read_crc("x^3 + x + 1") == read_crc("0xb") == read_crc(11)
    True
    """
    if isinstance(given, bool) or not isinstance(given, str | int):
        raise CodeError(f"A CRC is given as text, such as '0x11021', not as {type(given).__name__}.")
    if parameters := _parameters(given):
        return Crc.from_parameters(parameters)
    polynomial = given if isinstance(given, int) else _polynomial(given)
    if not 1 <= polynomial < 2 ** (MAX_CRC_DEGREE + 1):
        raise CodeError(f"A CRC is a nonzero polynomial of a degree up to {MAX_CRC_DEGREE}.")
    if polynomial % 2 == 0:
        raise CodeError(
            f"The CRC 0x{polynomial:X} has no constant term. Some tables leave that out, or reverse the bits: "
            f"write every term, as in 0x{2 * polynomial + 1:X}."
        )
    return Crc(polynomial)


def read_optional_crc(text: str) -> Crc | None:
    """Return the CRC that a text describes, or None if the text is empty or says "none"."""
    if text.strip().lower() in ("", "none"):
        return None
    return read_crc(text)


def notes_on_crc(crc: Crc, text: str) -> list[str]:
    """Return routine notes on the CRC that was read from this text, where its conventions may surprise.

    One says what reflection means for the user's bits. The other is for a name of a plain CRC, such as CRC-32, that
    stands for one with a preset elsewhere.
    """
    if crc.is_reflected:
        return ["It is reflected, so give each byte lowest bit first, or in hexadecimal after lsb:0x."]
    entry = catalogue_entry(text)
    if entry and entry.init != crc.init:
        return [f"This name gives only the polynomial. {catalogue()[entry][0]} has the usual preset and mask."]
    return []


def _known_polynomials() -> set[tuple[int, int]]:
    """Return the polynomials of all named CRCs, each as its degree and its terms but the leading one."""
    polynomials = {(crc.width, crc.poly) for crc in catalogue() if crc.width <= MAX_CRC_DEGREE}
    for polynomial in PLAIN_CRCS.values():
        degree = Crc(polynomial).degree
        polynomials.add((degree, polynomial ^ (1 << degree)))
    return polynomials


def _intended_crc(crc: Crc, text: str) -> tuple[Crc, str] | None:
    """Return another CRC that the hexadecimal `text` may stand for, with a phrase for its form there, or None."""
    digits = len(text) - len("0x")
    if text.startswith("0x0") and digits % 2 == 0 and 4 * digits <= MAX_CRC_DEGREE:
        # A leading zero that fills whole bytes, as in 0x07, shows the width of a register.
        return Crc((1 << 4 * digits) | crc.polynomial), "without its leading term"
    polynomials = _known_polynomials()
    if (crc.degree, crc.polynomial ^ (1 << crc.degree)) in polynomials:
        return None  # read with every term, the number is already a known CRC
    for degree, lower_terms in sorted(polynomials):
        # A short number is more likely a short CRC than a long one with many leading zeros, so the known CRC may be
        # only about twice as long. Short CRCs match by chance too often: those below degree 8 are not tried, and
        # those of degree 8 only in the commonest form, without the leading term.
        if not 8 <= degree <= 2 * crc.degree + 2:
            continue
        known = Crc((1 << degree) | lower_terms)
        if lower_terms == crc.polynomial:
            return known, "without its leading term"
        if degree > 8 and reflected(lower_terms, degree) == crc.polynomial:
            return known, "with its bits reversed"
        if degree > 8 and known.polynomial >> 1 == crc.polynomial:
            return known, "without its constant term"
    return None


def doubts_about_crc(given: object) -> list[str]:
    """Return doubts about a CRC's parameters, or about a number that may be a catalogue's shortened form.

    >>> doubts_about_crc("0x8005")[0].partition(". ")[2]
    'If the 16-bit CRC without its leading term is meant, write 0x18005.'
    """
    if parameters := _parameters(given):
        return doubts_about_parameters(parameters, str(given))
    text = hex(given) if isinstance(given, int) else _plain(str(given))
    if not _HEXADECIMAL.fullmatch(text):
        return []  # a sum of powers leaves no doubt
    crc = read_crc(text)
    alternative = _intended_crc(crc, text)
    if alternative is None:
        return []
    intended, form = alternative
    return [
        f"The CRC {crc.hexadecimal} is read as {crc.terms}, of degree {crc.degree}. "
        f"If the {intended.degree}-bit CRC {form} is meant, write {intended.hexadecimal}."
    ]
