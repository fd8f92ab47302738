"""This module makes recursive encoders of a plain list of polynomials, where the text says that one is the feedback.

A text may label that polynomial, as in "feedback = 13, forward = 15". Or it may only call the code recursive, as in
"RSC (13, 15)", so that the feedback could be the first or the last. `prose` passes in the candidates, which are the
list's possible readings as a feedforward code.

With the feedback f and the other polynomials g₁, g₂, …, the encoder is [1, g₁/f, g₂/f, …]. A Code holds that as the
numerators (f, g₁, g₂, …) in `generator[0]` and the denominator f in `feedback[0]`. Each polynomial is a tuple of
coefficients with that of D⁰ first.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from trellisgui.codes.code import Code
from trellisgui.errors import CodeError
from trellisgui.notation.codes.candidates import Candidate
from trellisgui.notation.codes.grid import Grid
from trellisgui.notation.codes.labels import MatrixLabel
from trellisgui.notation.codes.syntax import Syntax

# Only these words may stand between a place and "feedback". Any other may name the other polynomial, as in "first
# forward then feedback".
_LINKING_WORDS = r"(?:(?:one|polynomial|entry|number|is|being|as|for|the) )*"


def _with_feedback(code: Code, place: int, is_listed_twice: bool) -> Code | None:
    """Return the encoder in which the polynomial at `place` is the denominator of all the others, or None.

    That needs a feedforward code with one input and several outputs, and a constant term in that polynomial. The
    encoder gets the systematic output f/f first, unless `is_listed_twice` says that the list has f as a numerator
    already.
    """
    row = code.generator[0]
    if len(code.generator) > 1 or code.is_recursive or len(row) < 2 or not any(row[place][:1]):
        return None
    # A Code's feedback has the constant term 1. Dividing every polynomial by f(0) changes none of the fractions.
    polynomials = [code.field.polynomial(taps) for taps in row]
    scale = polynomials[place][0] ** -1
    row = tuple(code.field.taps(polynomial * scale) for polynomial in polynomials)
    numerators = row[:place] + row[place + 1 :]
    if not is_listed_twice:
        numerators = (row[place], *numerators)
    return replace(code, outputs=len(numerators), generator=(numerators,), feedback=(row[place],))


def _label_of(cell: Syntax, labels: Sequence[MatrixLabel]) -> MatrixLabel:
    """Return the last label before an entry of the list, or the first label if there is none before it."""
    return next((label for label in reversed(labels) if label.span[0] <= cell.span[0]), labels[0])


def with_labelled_feedback(candidates: list[Candidate], rows: Grid, labels: Sequence[MatrixLabel]) -> list[Candidate]:
    """Return the candidates with the entry that is labelled as the feedback dividing the others.

    Candidates for which that is impossible are dropped. A CodeError is raised if none is left, or unless exactly one
    entry has such a label.
    """
    places = [j for j, cell in enumerate(rows[0]) if _label_of(cell, labels).is_feedback]
    recursive = []
    if len(places) == 1:
        place = places[0]
        for candidate in candidates:
            row = candidate.reading.code.generator[0]
            if code := _with_feedback(candidate.reading.code, place, is_listed_twice=row.count(row[place]) > 1):
                recursive.append(candidate.with_code(code))
    if not recursive:
        raise CodeError("Give one feedback polynomial, with a constant term, and at least one generator beside it.")
    return recursive


def _stated_place(text: str) -> str | None:
    """Return "first", "second" or "last" if the text gives the feedback that place and no other.

    It may say "feedback is last" or "the second one is the feedback".
    """
    stated = [
        place
        for place in ("first", "second", "last")
        if re.search(rf"(?i)feedback (?:is )?{place}|{place} {_LINKING_WORDS}feedback", text)
    ]
    return stated[0] if len(stated) == 1 else None


def recursive_candidates(feedforward: Candidate, text: str) -> Iterator[Candidate]:
    """Yield the recursive systematic readings of a list of polynomials.

    There is one reading with the first polynomial as the feedback, and one with the last. If `text` gives its place,
    only that place is tried. A reading that `_with_feedback` rejects is left out.
    """
    reading = feedforward.reading
    outputs = reading.code.outputs
    places = {"first": 0, "second": 1, "last": outputs - 1}
    stated = _stated_place(text)
    if stated == "second" and outputs <= 2:
        stated = "last"
    tried = [stated] if stated else ["first", "last"]
    for where in tried:
        if code := _with_feedback(reading.code, places[where], is_listed_twice=False):
            notation = f"{reading.notation}, with the feedback {where}"
            meaning = f"a recursive encoder whose feedback stands {where}"
            yield Candidate(replace(reading, code=code, notation=notation), meaning)
