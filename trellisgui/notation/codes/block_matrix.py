"""This module reads a constant generator or parity-check matrix as a block code.

`reader.read_code` tries it before `prose`, the reader of convolutional codes, which gets every text that is not plainly
such a matrix. That includes rows of bits that could as well be the taps of a convolutional encoder, one output in each
row: `prose` then offers both readings. The matrix is a generator unless its label is H or its title speaks of parity.

The Source is the working copy of the text, in which each part is blanked once it is understood. A doubt is a sentence
that the user sees as a warning.
"""

import contextlib
import copy
import re
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from trellisgui.algebra import linear
from trellisgui.algebra.field import Field, finite_field
from trellisgui.codes.code import from_constant_checks, from_constants, validated
from trellisgui.errors import CodeError
from trellisgui.notation.codes.digit_rows import DECORATION, Rows, element_values, split_rows, without_column_headings
from trellisgui.notation.codes.labels import LABEL
from trellisgui.notation.codes.source import Source
from trellisgui.notation.codes.stated_facts import Facts, take_facts
from trellisgui.notation.codes.tap_rows import may_be_taps
from trellisgui.notation.codes.titles import take_captions, take_titles
from trellisgui.notation.reading import OtherReading, Reading

# The length, the dimension and perhaps the distance, beside a word, as in "(7, 4) Hamming code".
_NUMBERS = r"[(\[](\d{1,5}), ?(\d{1,5})(?:, ?(\d{1,5}))?[)\]]"
_PARAMETERS = re.compile(rf"{_NUMBERS}(?=[ -]?[A-Za-z]{{3}})|(?<=[A-Za-z]{{2}}) ?{_NUMBERS}")
_NAMING_WORDS = re.compile(r"(?i)\b(?:parity[ _-]?check|parity|check|generator)[ _-]?matrix\b(?: ?:)?")
_CONVOLUTIONAL_WORDS = re.compile(r"(?i)convol|\btaps?\b|impulse|oct|punc|invert|poly|mask|feed|recurs|\brsc\b|output")
_BARE_LABEL = re.compile(r"(?m)^ {0,80}[GH](?: ?:| {0,80}$)")
_CHECK_LABEL = re.compile(r"h|H(?!am).*|(?i:.*check.*)")
_LONGEST_WORDED_TEXT = 8000  # characters; a longer text is not searched for facts, which would be slow
_SHORTEST_EVIDENT_ROW = 6  # digits; shorter strings of unequal lengths may be taps or octal
_FIELDS_BY_GREATEST_DIGIT = {"2": (3,), "3": (4, 5), "4": (5,)}


class _Heading(NamedTuple):
    """This holds what the text says around its matrix, and the source in which only the matrix is left."""

    source: Source
    is_checks: bool | None  # None if the text does not say which matrix it gives
    has_label: bool
    parameters: tuple[int, ...]  # (n, k) or (n, k, d), or empty
    facts: Facts  # other numbers that it states, such as a rate


def read_block_matrix(source: Source, field: Field) -> Reading | None:
    """Return the reading of a text that is plainly a block code's matrix, or None. The source is not changed."""
    heading = _take_heading(source)
    rows = split_rows(heading.source.text) if heading else None
    if not heading or not rows:
        return None
    is_marked = heading.source.settings["digits"] == "matrix" or "|" in heading.source.text
    values = element_values(field, _single_symbols(rows, field, is_marked, heading.source.text))
    if not values or len({len(row) for row in values}) > 1 or len(values[0]) < 2:
        return None
    if heading.parameters and heading.parameters[0] != len(values[0]):
        return None  # they may be a convolutional code's (n, k, m)
    is_certain = is_marked or (len(values) > 1 and (heading.is_checks or heading.parameters))
    if not is_certain and (len(values) == 1 or (field.order == 2 and may_be_taps(values))):
        return None
    is_run_together = len(values[0]) > len(rows[0])
    reading = replace(_reading(heading, field, values), is_one_word=is_run_together)
    if heading.is_checks and is_run_together and _ends_with_identity(values):
        # Books pair H = [−Pᵀ | I] with G = [I | P]. Spaced digits keep the encoder that programs already rely on.
        generator, _ = linear.echelon(field, reading.code.constants)
        reading = replace(reading, code=from_constants(field, generator))
    return None if heading.facts.conflicts(reading.code) else reading


def _ends_with_identity(values: list[list[int]]) -> bool:
    return np.array_equal(np.array(values)[:, -len(values) :], linear.identity(len(values)))


def _take_heading(original: Source) -> _Heading | None:
    """Take all that stands around the matrix from a copy of the source. Return None if it suits no block code."""
    source = copy.deepcopy(original)
    source.take_settings("digits")
    if _CONVOLUTIONAL_WORDS.search(original.text):
        return None
    source.take(DECORATION)
    if (joined := without_column_headings(source.text)) != source.text:
        source.restate(joined)
    stated = source.take(_PARAMETERS)
    parameters = tuple(int(number) for number in stated[0].groups() if number) if stated else ()
    facts = take_facts(source) if len(source.text) < _LONGEST_WORDED_TEXT else Facts()
    words = [match[0] for match in source.take(_NAMING_WORDS)]
    take_captions(source)
    names = [match["bold"] or match["name"] for match in source.take(LABEL)] if "=" in source.text else []
    names += [match[0].strip(" :") for match in source.take(_BARE_LABEL)]
    take_titles(source)
    if len(names) > 1 or len(stated) > 1:
        return None
    says_checks = {not word.lower().startswith("g") for word in words}
    if names and _CHECK_LABEL.fullmatch(names[0]):
        says_checks.add(True)
    elif names and names[0].lower().startswith("g"):
        says_checks.add(False)
    if len(says_checks) > 1:
        raise CodeError("The text speaks of both a generator and a parity-check matrix. Keep one of them.")
    if not says_checks and "parity" in original.text.lower():
        return None  # `prose` asks which of the two it is
    return _Heading(source, says_checks.pop() if says_checks else None, bool(names), parameters, facts)


def _single_symbols(rows: Rows, field: Field, is_marked: bool, text: str) -> Rows:
    """Split digits that are run together, as in 1101000 or 1000 110, where they are evidently a row of symbols.

    They are not if commas part them, or if there are more groups than rows: that is a matrix of taps or of octal
    numbers. `is_marked` says that the text is known to be a constant matrix.
    """
    strings = ["".join(row) for row in rows]
    if field.order > 10 or not all(string.isdigit() and int(max(string)) < field.order for string in strings):
        return rows
    groups = max(map(len, rows))
    is_spaced = all(len(string) == len(row) for string, row in zip(strings, rows, strict=True))
    if not (is_spaced or is_marked or groups == 1 or ("," not in text and groups < len(rows))):
        return rows
    ((usual, count),) = Counter(map(len, strings)).most_common(1)
    if 2 <= count < len(rows) and usual >= _SHORTEST_EVIDENT_ROW:
        odd = next(i for i, string in enumerate(strings) if len(string) != usual)
        raise CodeError(f"Row {odd + 1} has {len(strings[odd])} symbols, but others have {usual}. Correct it.")
    return [list(string) for string in strings]


def _reading(heading: _Heading, field: Field, values: list[list[int]]) -> Reading:
    """Return the reading of the matrix, with a doubt if its dimension is not the one that the text states."""
    matrix = np.array(values, np.uint8)
    if heading.is_checks:
        reading = Reading(from_constant_checks(field, matrix), "a block code's parity-check matrix")
    else:
        may_be_checks = heading.is_checks is None and not heading.has_label
        reading = Reading(from_constants(field, matrix), "a block code's generator matrix", may_be_checks=may_be_checks)
    doubts = list(heading.source.doubts)
    distance = heading.facts.value("distance")
    if heading.parameters:
        length, dimension, *rest = heading.parameters
        distance = rest[0] if rest else distance
        if dimension != reading.code.k:
            remedy = " Write H = before a parity-check matrix." if heading.is_checks is None else ""
            doubts.append(f"The text says ({length}, {dimension}), but the code has k = {reading.code.k}.{remedy}")
    return replace(reading, doubts=tuple(doubts), skipped=tuple(heading.source.skipped), free_distance=distance)


def _is_usual_matrix(reading: Reading) -> bool:
    """Tell whether the entries stand apart and the first nonzero one is 1, as books scale a generator."""
    first_entry = next(entry for entry in reading.code.generator[0] if entry)
    return first_entry == (1,) and not reading.is_one_word


def over_larger_fields(source: Source) -> list[OtherReading]:
    """Return the block codes over GF(3), GF(4) or GF(5) that a wide matrix of digits up to 4 may mean.

    Without a field such digits are read as octal, but a convolutional code in octal seldom looks like that. Digits
    that are run together count only if they are ternary, since octal generators such as 133 have small digits too.
    """
    greatest_digit = max(re.findall(r"\d", source.text), default="0")
    offers = []
    for order in _FIELDS_BY_GREATEST_DIGIT.get(greatest_digit, ()):
        with contextlib.suppress(CodeError):
            reading = read_block_matrix(source, finite_field(order))
            if reading and 2 <= reading.code.k <= reading.code.n - 2 and (order == 3 or _is_usual_matrix(reading)):
                offers.append(OtherReading(f"a block code over GF({order})", validated(reading.code)))
    return offers
