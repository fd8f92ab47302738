"""A code as polynomials, in text and in LaTeX. What is written here reads back as the same encoder."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from trellisgui.algebra.field import Field, Taps
from trellisgui.algebra.fractions import Ratio, over_common_denominator

if TYPE_CHECKING:
    from trellisgui.codes.code import Code


def write_pattern(pattern: Sequence[Sequence[int]]) -> str:
    return ";".join("".join(map(str, row)) for row in pattern)


def write_polynomial(taps: Sequence[int], variable: str = "D") -> str:
    terms = []
    for power, tap in enumerate(taps):
        if not tap:
            continue
        if power == 0:
            terms.append(str(tap))
        else:
            coefficient = "" if tap == 1 else str(tap)
            monomial = variable if power == 1 else f"{variable}^{power}"
            terms.append(coefficient + monomial)
    return "+".join(terms) or "0"


def write_field_modulus(field: Field) -> str:
    return "+".join(reversed(write_polynomial(field.modulus, "a").split("+")))


def write_modulus(code: "Code") -> str | None:
    """The modulus, where it is not the default one."""
    return None if code.field.has_default_modulus else write_field_modulus(code.field)


def _fractions(code: "Code", row: int) -> list[tuple[Taps, Taps]]:
    """A row's entries: in lowest terms, unless that would hide part of the feedback."""
    field = code.field
    feedback = code.feedback[row]
    if feedback == (1,):
        return [(taps, feedback) for taps in code.generator[row]]
    lowest = [
        Ratio(field.polynomial(taps), field.polynomial(feedback)).in_lowest_terms() for taps in code.generator[row]
    ]
    if field.taps(over_common_denominator(lowest)[1]) != feedback:
        return [(taps, feedback) for taps in code.generator[row]]
    return [(field.taps(above * below[0] ** -1), field.taps(below * below[0] ** -1)) for above, below in lowest]


def write_entries(code: "Code") -> list[list[str]]:
    def bracketed(taps: Taps) -> str:
        return f"({text})" if "+" in (text := write_polynomial(taps)) else text

    return [
        [write_polynomial(a) if b == (1,) else f"{bracketed(a)}/{bracketed(b)}" for a, b in _fractions(code, row)]
        for row in range(len(code.generator))
    ]


def write_matrix(code: "Code") -> str:
    return "[" + "; ".join(", ".join(row) for row in write_entries(code)) + "]"


def write_settings(code: "Code", with_pattern: bool = True) -> list[str]:
    lines = [] if code.field.order == 2 else [f"over {code.field}"]
    if modulus := write_modulus(code):
        lines.append(f"modulus: {modulus}")
    if code.puncture and with_pattern:
        lines.append(f"puncture: {write_pattern(code.puncture)}")
    if code.inverted:
        lines.append(f"inverted: {', '.join(str(output + 1) for output in code.inverted)}")
    return lines


def write_polynomials(code: "Code") -> str:
    return "\n".join([write_matrix(code), *write_settings(code)])


def write_latex(code: "Code") -> str:
    def entry(above: Taps, below: Taps) -> str:
        first, second = (re.sub(r"\^(\d+)", r"^{\1}", write_polynomial(taps)) for taps in (above, below))
        return first if below == (1,) else rf"\frac{{{first}}}{{{second}}}"

    rows = [" & ".join(entry(*fraction) for fraction in _fractions(code, i)) for i in range(len(code.generator))]
    matrix = r"G(D) = \begin{pmatrix} " + r" \\ ".join(rows) + r" \end{pmatrix}"
    return "\n".join([matrix, *(f"%! {line}" for line in write_settings(code))])
