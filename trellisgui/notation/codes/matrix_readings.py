"""This module lists the codes that the entries of a parsed matrix could mean.

Each possibility is a candidate. The usual reading comes first, and `candidates.choose_reading` picks one. Polynomials
have only one reading. Entries of 0s and 1s are dealt with here: they may be constants, strings of taps, or octal. In a
field larger than GF(2), numbers with no mark of their base are field elements. All other numbers go to
`number_readings`.

Taps are a polynomial's coefficients, so the string 1011 is 1 + D² + D³ with D⁰ first. An impulse response such as
`11 01 11` has a group of n output symbols for each time. The text itself may say how its digits are meant.
`settings["digits"]` is then "taps", "impulse" or "matrix", and `settings["octal"]` is not None if it says "octal". A
fact is a number that the text states, such as K = 7, and a label is a name such as g1 before an entry. A candidate that
is not likely is not offered beside the chosen one, and is itself chosen only if the likely ones are ruled out.
"""

import re
from dataclasses import replace

from trellisgui.notation.codes import numerals
from trellisgui.notation.codes.candidates import Candidate
from trellisgui.notation.codes.grid import as_matrix
from trellisgui.notation.codes.number_readings import number_candidates
from trellisgui.notation.codes.parsed_matrix import ParsedMatrix
from trellisgui.notation.codes.polynomials import Evaluator
from trellisgui.notation.codes.tap_rows import may_be_taps
from trellisgui.notation.reading import AmbiguousError
from trellisgui.notation.tools.masks import BINARY

_LONGEST_LIKELY_OCTAL = 3  # digits; 101 may well be octal, but 1101 is hardly meant so
_SHORTEST_CERTAIN_TAPS = 5  # digits; labelled strings that all have this length or more are surely taps


def matrix_candidates(matrix: ParsedMatrix) -> list[Candidate]:
    """Return the possible readings of a matrix, with the usual one first."""
    digits = matrix.source.settings["digits"]
    first_row = matrix.rows[0]
    if digits == "impulse" or (first_row[-1].kind == "dots" and first_row[0].kind == "number"):
        return [matrix.candidate(numerals.read_impulse(matrix.field, matrix.rows), "impulse response")]
    if digits == "taps":
        return [matrix.candidate(numerals.read_taps(matrix.field, matrix.rows), "taps")]
    if not matrix.number_rows:
        return [_as_polynomials(matrix)]
    if matrix.source.settings["octal"] is not None or any(map(numerals.prefix, matrix.numbers)):
        return number_candidates(matrix)
    # Nothing marks the base of the numbers. In a larger field they are its elements.
    if matrix.field.order > 2:
        return [_as_polynomials(matrix)]
    if any(number.text.strip("01") for number in matrix.numbers):  # some digit is neither 0 nor 1
        return number_candidates(matrix)
    if all(len(number.text) == 1 for number in matrix.numbers):
        return _single_bit_candidates(matrix)
    return _bit_string_candidates(matrix)


def _as_polynomials(matrix: ParsedMatrix, meaning: str = "") -> Candidate:
    """Return the candidate in which each entry is a polynomial or a fraction of polynomials."""
    evaluator = Evaluator(matrix.field, matrix.tree)
    ratios = [[evaluator.entry(cell) for cell in row] for row in as_matrix(matrix.rows)]
    return matrix.candidate(ratios, "polynomials", meaning)


def _single_bit_candidates(matrix: ParsedMatrix) -> list[Candidate]:
    """Return the readings of a matrix whose entries are all 0 or 1.

    It may be a constant generator matrix. Each row may also hold the taps of one output, as in g1 = (1 0 1). Under the
    labels G0, G1, …, the rows may instead be the coefficients in G(D) = G₀ + G₁D + ….
    """
    rows = matrix.rows
    height = len(rows)
    width = len(rows[0])
    # Only the constant matrix is left if the text says "matrix:", or has one row, one column, or a fraction.
    if matrix.source.settings["digits"] or height < 2 or width < 2 or len(matrix.numbers) != height * width:
        return [_as_polynomials(matrix)]
    taps = matrix.candidate(numerals.read_taps(matrix.field, rows), "taps", "the taps of one output in each row")
    if len(matrix.labels) < 2:
        constant = _as_polynomials(matrix, "a constant matrix")
        if constant.reading.notation == "polynomials":  # and not parity checks
            constant = replace(constant, reading=replace(constant.reading, notation="a constant matrix"))
        bits = [[int(entry[0].text) for entry in row] for row in matrix.number_rows]
        return [constant, replace(taps, is_likely=may_be_taps(bits))]
    columns = [list(column) for column in zip(*rows, strict=True)]
    by_power = matrix.candidate(numerals.read_taps(matrix.field, columns), "taps", "the coefficients of 1, D, D², …")
    begins_with_g0 = (matrix.labels[0].name, matrix.labels[0].digits) == ("G", "0")
    if begins_with_g0 and height > width:  # a code usually has more taps than outputs
        return [by_power, taps]
    return [taps, replace(by_power, is_likely=begins_with_g0)]


def _are_surely_taps(matrix: ParsedMatrix) -> bool:
    """Tell whether strings of 0s and 1s are surely taps.

    They must have one length. Besides, that length must be the stated constraint length, or a label must be Sionna's
    gen_poly, or there must be several labels with strings that are long or stand in quotes or brackets.
    """
    lengths = {len(number.text) for number in matrix.numbers}
    if len(lengths) > 1:
        return False
    length = lengths.pop()
    if length == matrix.facts.length or any(label.name == "gen_poly" for label in matrix.labels):  # Sionna's name
        return True
    is_enclosed = re.search(r"""["(\[]""", matrix.source.text) is not None
    return len(matrix.labels) > 1 and (length >= _SHORTEST_CERTAIN_TAPS or is_enclosed)


def _bit_string_candidates(matrix: ParsedMatrix) -> list[Candidate]:
    """Return the readings of entries such as 101 and 111 if they are surely taps. If not, raise an AmbiguousError."""
    if not _are_surely_taps(matrix):
        raise AmbiguousError(_unambiguous_texts(matrix))
    ratios = numerals.read_taps(matrix.field, matrix.rows)
    others = []
    if len(matrix.numbers) == sum(map(len, matrix.rows)):  # no entry is a fraction
        binary_numbers = matrix.rewritten(lambda number: "0b" + number.text)
        reversed_ratios = [numerals.read_octal_row(BINARY, row, "lsb") for row in binary_numbers]
        others.append(matrix.candidate(reversed_ratios, "taps", "taps with D⁰ last", is_likely=False))
    if matrix.facts.length is None and len(matrix.numbers[0].text) <= _LONGEST_LIKELY_OCTAL:
        others.append(matrix.octal_candidate(matrix.number_rows, "matlab", "octal"))
    return [matrix.candidate(ratios, "taps"), *others]


def _unambiguous_texts(matrix: ParsedMatrix) -> dict[str, str]:
    """Return each meaning that strings of 0s and 1s can have, with a text that has only that meaning."""
    for number in matrix.numbers:
        numerals.integer(number, base=2)  # this refuses a number that is too long to have any reading

    def written(prefix: str = "") -> str:
        rows = []
        for row in matrix.number_rows:
            rows.append(", ".join("/".join(prefix + number.text for number in entry) for entry in row))
        return "; ".join(rows)

    texts = {
        "taps with D⁰ first": f"taps: {written()}",
        "taps with D⁰ last": written("0b"),
        "octal": f"octal: {written()}",
        "an impulse response": f"impulse: {written()}",
    }
    strings = [number.text for number in matrix.numbers]
    if len(set(map(len, strings))) == 1 and len(set(strings)) == len(strings) < len(strings[0]):
        texts["the rows of a block code's generator"] = f"matrix: {'; '.join(strings)}"
    return texts
