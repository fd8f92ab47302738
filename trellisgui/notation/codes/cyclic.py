"""This module reads a cyclic code from its length n and its generator polynomial g(x), as in "cyclic(7, 1+x+x^3)".

The codewords are the multiples of g(x) of degree below n, with the coefficient of x⁰ first. They are closed under
cyclic shifts exactly if g(x) divides xⁿ − 1. Row i of the generator matrix is xⁱ·g(x). The text may give the check
polynomial h(x) = (xⁿ − 1)/g(x) instead. A number is octal with the highest power first, as in tables of BCH codes.
"""

import re

import numpy as np

from trellisgui.algebra.field import Field, Polynomial
from trellisgui.codes.code import Code, check_length, from_constants
from trellisgui.errors import CodeError, excerpt
from trellisgui.notation.codes.polynomials import read_entry
from trellisgui.notation.reading import OtherReading, Reading

_CYCLIC = re.compile(r"(?i)(?<![a-z-])(?:cyclic(?: ?code)?|cyclgen|bch)(?![a-z])")
_STATED = re.compile(r"\b([nNkdt](?= ?[=:])|length|dimension) ?[=:]? ?(\d{1,9})\b")
_LETTERS = {"length": "n", "dimension": "k"}
_PARAMETERS = re.compile(r"[(\[](\d{1,9}), ?(\d{1,9})(?:, ?(\d{1,9}))?[)\]]")
_LABEL = re.compile(r"\b(?:([gGhH]) ?(?:\([xXD]\))?|generator(?:_pol\w{0,9})?) ?[=:]")
_FILLER = re.compile(
    r"(?i)\b(?:the|a(?= [a-z(]{2})|binary|ternary|code|of|with|and|by|in|generated|generator|polynomial|octal)\b"
    r"|\$|[_₈]8?"
)
_LONGEST_TEXT = 4000  # characters
_LONGEST_PERIOD = 70_000  # lengths up to this one are tried for a polynomial that does not fit
_FORM = "Write a cyclic code as its length and generator polynomial, such as cyclic(7, 1+x+x^3)."


def read_cyclic(text: str, field: Field) -> Reading | None:
    """Return the reading of a text that gives a cyclic code, or None if the text is of another kind.

    It must either have the word "cyclic" or "BCH", or state n and label one polynomial as g or h.
    """
    if len(text) > _LONGEST_TEXT:
        return None
    rest, is_named = _CYCLIC.subn(" ", " ".join(text.split()))
    stated = {_LETTERS.get(name, name): int(number) for name, number in _STATED.findall(rest)}
    labels = _LABEL.findall(rest)
    rest = _FILLER.sub(" ", _LABEL.sub(" ", _STATED.sub(" ", rest))).strip(" ,;:.")
    if not is_named and not ("n" in stated and len(labels) == 1 and _is_one_polynomial(rest)):
        return None
    stated, body = _with_leading_numbers(stated, rest)
    length = stated.get("n", stated.get("N"))
    if not length or not body or len(labels) > 1:
        if "cyclic" in text.lower() and "\n" not in text.strip():
            raise CodeError(_FORM)
        return None  # the word stands in a title, or is the beginning of a name in the library
    check_length(length, is_block=True)
    polynomials = _polynomials(body, field, is_octal="oct" in text.lower())
    return _reading(field, length, polynomials, labels in (["h"], ["H"]), stated)


def _is_one_polynomial(text: str) -> bool:
    """Tell whether a text is one number or one polynomial in x, and so no convolutional code's list of generators."""
    return re.fullmatch(r"\d+|[\d(xXa][\dxXa^+*(){}²³⁴-⁹¹⁰ -]*", text) is not None and not re.search(r"\d \d", text)


def _with_leading_numbers(stated: dict[str, int], text: str) -> tuple[dict[str, int], str]:
    """Take "(n, k)" or a bare length from before the polynomial. Return all stated numbers, and the rest."""
    parameters = _PARAMETERS.match(text)
    if parameters and (body := text[parameters.end() :].strip(" ,;:")):
        numbers = {name: int(number) for name, number in zip("nkd", parameters.groups(), strict=True) if number}
        return numbers | stated, body
    if text.startswith("(") and text.endswith(")") and re.match(r"\( ?(?:\d+ ?)?,", text):  # the brackets of a call
        text = text[1:-1].strip(" ,")
    if "n" not in stated and "N" not in stated and (match := re.match(r"(\d{1,9})(?: ?[,;:]| (?! ?[+*-]))", text)):
        return stated | {"n": int(match[1])}, text[match.end() :].strip(" ,")
    return stated, text


def _polynomials(text: str, field: Field, is_octal: bool) -> dict[str, Polynomial]:
    """Return each polynomial that the text may mean, under the words for that meaning, with the usual one first."""
    text = text.strip("'\" ")
    digits = re.sub(r"[][ ,]", "", text)
    is_list = re.fullmatch(r"\[?\d(?:[ ,]+\d)+\]?", text) is not None
    meanings = {}
    if (is_list or text.isdigit()) and not is_octal and int(max(digits)) < field.order:
        coefficients = [int(digit) for digit in digits]
        meanings["coefficients with x⁰ first"] = field.polynomial(coefficients)
        meanings["coefficients with x⁰ last"] = field.polynomial(coefficients[::-1])
    if field.order == 2 and re.fullmatch(r"[0-7]+|0o[0-7]+|0x[\da-fA-F]+|0b[01]+", text):
        number = int(text, 8 if text.isdigit() else 0)
        notation = "octal" if text.isdigit() else "a number"
        meanings[f"{notation} with x⁰ last"] = field.polynomial(int(bit) for bit in reversed(f"{number:b}"))
    if meanings:
        return meanings
    try:
        numerator, denominator = read_entry(text, field)
    except CodeError as error:
        raise CodeError(f"In the polynomial {excerpt(text, 40)}: {error}") from None
    if denominator.degree():
        raise CodeError(_FORM)
    return {"": numerator}


def _reading(
    field: Field, length: int, polynomials: dict[str, Polynomial], is_check: bool, stated: dict[str, int]
) -> Reading:
    """Return the code of the first polynomial that divides xⁿ − 1, and offer those of the others that do."""
    modulus = field.polynomial([0, 1]) ** length - 1
    codes: dict[Code, str] = {}
    for meaning, polynomial in polynomials.items():
        if not polynomial.is_zero() and (modulus % polynomial).is_zero():
            codes.setdefault(_code(field, length, modulus // polynomial if is_check else polynomial), meaning)
    if not codes:
        raise CodeError(_why_not_cyclic(field, length, next(iter(polynomials.values()))))
    (code, meaning), *others = codes.items()
    doubts = []
    if stated.get("k", code.k) != code.k:
        doubts.append(f"The text gives k = {stated['k']}, but this polynomial gives k = {code.k}.")
    return Reading(
        code,
        f"a cyclic code, from {meaning}" if meaning else "a cyclic code",
        others=tuple(OtherReading(other_meaning, other) for other, other_meaning in others),
        doubts=tuple(doubts),
        free_distance=stated.get("d"),
        is_one_word=True,
    )


def _code(field: Field, length: int, generator: Polynomial) -> Code:
    """Return the code whose rows are the shifts of the generator polynomial."""
    taps = field.taps(generator)
    dimension = length - generator.degree()
    if not dimension:
        raise CodeError("This polynomial leaves only the zero word. Give a proper divisor of xⁿ − 1.")
    rows = np.zeros((dimension, length), np.uint8)
    for shift in range(dimension):
        rows[shift, shift : shift + len(taps)] = taps
    return from_constants(field, rows)


def _why_not_cyclic(field: Field, length: int, polynomial: Polynomial) -> str:
    """Say that the polynomial does not divide xⁿ − 1, and name the least n for which it does."""
    cause = f"The polynomial does not divide x^{length} − 1 over {field}, so it gives no cyclic code of that length."
    if polynomial[0] == 0:
        return f"{cause} Without a constant term it fits no length."
    x = field.polynomial([0, 1])
    power = x % polynomial
    for period in range(1, _LONGEST_PERIOD):
        if power == 1:
            return f"{cause} It fits the length {period} and its multiples."
        power = power * x % polynomial
    return f"{cause} It fits no length below {_LONGEST_PERIOD:,}."
