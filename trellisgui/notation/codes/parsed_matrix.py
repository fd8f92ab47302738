"""This module holds a matrix that has been parsed, but whose entries have no values yet.

The same entries can mean several codes: 101 may be octal or a string of taps. `matrix_readings` and `number_readings`
list the possibilities, and use this class to turn each into a candidate, which is one possible reading of the text.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from trellisgui.algebra.field import Field
from trellisgui.algebra.fractions import Ratio
from trellisgui.codes.code import MAX_OUTPUTS, from_parity_checks, from_ratios
from trellisgui.errors import CodeError
from trellisgui.notation.codes import numerals
from trellisgui.notation.codes.candidates import Candidate
from trellisgui.notation.codes.grid import Grid, as_matrix
from trellisgui.notation.codes.labels import MatrixLabel
from trellisgui.notation.codes.numerals import Octal
from trellisgui.notation.codes.source import Source
from trellisgui.notation.codes.stated_facts import Facts
from trellisgui.notation.codes.syntax import Syntax
from trellisgui.notation.reading import Options, Reading
from trellisgui.notation.tools.masks import BINARY

NumberRows = list[list[list[Syntax]]]  # rows of entries, each of which is one number or the two of a fraction

_NOTATIONS_OF_ANY_FIELD = ("polynomials", "taps", "impulse response")  # all others are binary


@dataclass
class ParsedMatrix:
    """This holds the entries of a matrix, with everything around them that bears on their meaning."""

    source: Source  # the text, with the settings that it states, such as "octal:"
    tree: Syntax  # the parser's tree of the whole matrix
    rows: Grid  # the entries row by row, each of which is a node of that tree
    labels: Sequence[MatrixLabel]  # the names before the entries, such as g1 or H
    facts: Facts  # the numbers that the text states, such as its rate
    field: Field
    options: Options  # what the user has chosen outside the text

    @cached_property
    def number_rows(self) -> NumberRows:
        """Return the entries as numbers, or an empty list unless each is a number or a fraction of two."""
        number_rows = []
        for row in as_matrix(self.rows):
            entries = [numerals.numerals(cell) for cell in row]
            if not all(entries):
                return []
            number_rows.append([entry for entry in entries if entry])
        return number_rows

    @cached_property
    def numbers(self) -> list[Syntax]:
        """Return all the numbers of `number_rows`, row by row."""
        return [number for row in self.number_rows for entry in row for number in entry]

    @property
    def is_plain_list(self) -> bool:
        """Tell whether the matrix is one row of numbers, without fractions."""
        return len(self.numbers) == len(self.number_rows[0])

    def rewritten(self, new_text: Callable[[Syntax], str]) -> NumberRows:
        """Return `number_rows` with each number's text replaced. Errors still point at the original places."""

        def rewritten_entry(entry: list[Syntax]) -> list[Syntax]:
            return [replace(number, text=new_text(number)) for number in entry]

        return [[rewritten_entry(entry) for entry in row] for row in self.number_rows]

    def candidate(
        self,
        ratios: list[list[Ratio]],
        notation: str,
        meaning: str = "",
        octal: Octal | None = None,
        is_likely: bool = True,
    ) -> Candidate:
        """Return the candidate whose entries have the values `ratios`. Under the label H they are parity checks.

        `notation` completes "Read as …", and `meaning` completes "Read instead as …" where the candidate is offered
        beside another. `octal` is the convention for the bit order, if the reading depends on one. An unlikely
        candidate is not offered beside the chosen one. Each Ratio is a numerator and a denominator in D. The label h
        counts as H, and a mixture of such labels with others is refused.
        """
        is_constant = all(max(above.degree(), below.degree()) < 1 for row in ratios for above, below in row)
        if max(len(ratios), len(ratios[0])) > MAX_OUTPUTS and not is_constant:
            raise CodeError(
                f"The matrix is {len(ratios)}×{len(ratios[0])}. Use at most {MAX_OUTPUTS} rows and outputs."
            )
        are_checks = [label.name.lower() == "h" for label in self.labels]
        if any(are_checks) and not all(are_checks):
            raise CodeError("The text has both a generator and a parity-check matrix. Keep one of them.")
        field = self.field if notation in _NOTATIONS_OF_ANY_FIELD else BINARY
        if any(are_checks):
            reading = Reading(from_parity_checks(field, ratios), f"parity checks in {notation}", octal)
            return Candidate(reading, meaning, is_likely)
        return Candidate(Reading(from_ratios(field, ratios), notation, octal), meaning or notation, is_likely)

    def octal_candidate(
        self, rows: NumberRows, octal: Octal, meaning: str, is_likely: bool = True, length: int | None = None
    ) -> Candidate:
        """Return the candidate that reads these rows as octal, with the convention `octal` for which bit is D⁰.

        `length` is a stated constraint length. In the convention "matlab", shorter numbers get leading zeros up to that
        many bits.
        """
        ratios = [numerals.read_octal_row(BINARY, row, octal, length) for row in rows]
        return self.candidate(ratios, "octal", meaning, octal, is_likely)
