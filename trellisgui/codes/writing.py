"""Write a generator matrix as polynomials in D, in plain text or in LaTeX.

The text that `write_polynomials` or `write_latex` returns can be read back as the same encoder, if that has at least
one row. It consists of the matrix and then its settings: a line each for the field, the modulus, the puncturing and the
inverted outputs, where these differ from the default.

A polynomial is given as Taps: a tuple of its coefficients, with that of D⁰ first. An element of GF(pᵐ) is written as
the integer whose base-p digits are its coefficients in a, a root of the field's modulus. Entry (i, j) of G(D) is
code.generator[i][j] / code.feedback[i], and a feedback of (1,) is the polynomial 1.
"""

import re
from collections.abc import Sequence

from trellisgui.algebra.field import Field, Taps
from trellisgui.algebra.fractions import Ratio, over_common_denominator
from trellisgui.codes.generator_matrix import GeneratorMatrix
from trellisgui.codes.patterns import is_long, repeated_unit, steps_of_flat

_LONGEST_LINE = 30_000  # characters; a larger matrix gets a line for each row, or a text box would be slow to show it


def write_pattern(pattern: Sequence[Sequence[int]]) -> str:
    """Write a puncturing pattern with one row for each output, as in 110;101.

    A long pattern (see `patterns.py`) that repeats a shorter flat one is written as that one. If the flat pattern alone
    would have another period, the text gives the period too, as in "111111111110 for 148 steps".
    """
    if pattern and is_long(pattern):
        outputs = len(pattern)
        steps = len(pattern[0])
        unit = "".join(map(str, repeated_unit(pattern)))
        if 2 * len(unit) <= steps * outputs:
            return unit if steps == steps_of_flat(len(unit), outputs) else f"{unit} for {steps} steps"
    return ";".join("".join(map(str, row)) for row in pattern)


def name_pattern(pattern: Sequence[Sequence[int]]) -> str:
    """Write a short pattern out, and describe a long one, for a legend or a caption."""
    if not is_long(pattern):
        return write_pattern(pattern)
    return f"a pattern that sends {sum(map(sum, pattern)):,} of {len(pattern) * len(pattern[0]):,} symbols"


def write_polynomial(taps: Sequence[int], variable: str = "D") -> str:
    """Write a polynomial in rising powers, as in 1+2D+D^3."""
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
    """Write a field's modulus in falling powers of a, as in a^2+a+1."""
    return "+".join(reversed(write_polynomial(field.modulus, "a").split("+")))


def write_modulus(code: GeneratorMatrix) -> str | None:
    """Write the modulus of the code's field, or return None if it is the default one."""
    return None if code.field.has_default_modulus else write_field_modulus(code.field)


def row_fractions(code: GeneratorMatrix, row: int) -> list[tuple[Taps, Taps]]:
    """Return (numerator, denominator) for each entry in a row of G(D).

    They are in lowest terms, unless a factor of the feedback would then cancel from every entry. The row would read
    back as another encoder in that case, so nothing is cancelled.
    """
    field = code.field
    feedback = code.feedback[row]
    if feedback == (1,):
        return [(taps, feedback) for taps in code.generator[row]]
    lowest = [
        Ratio(field.polynomial(taps), field.polynomial(feedback)).in_lowest_terms() for taps in code.generator[row]
    ]
    if field.taps(over_common_denominator(lowest)[1]) != feedback:
        return [(taps, feedback) for taps in code.generator[row]]
    # Scale each fraction so that its denominator has the constant term 1.
    return [(field.taps(above * below[0] ** -1), field.taps(below * below[0] ** -1)) for above, below in lowest]


def _bracketed(taps: Taps) -> str:
    """Write a polynomial, in brackets if it has several terms."""
    text = write_polynomial(taps)
    return f"({text})" if "+" in text else text


def _write_fraction(numerator: Taps, denominator: Taps) -> str:
    if denominator == (1,):
        return write_polynomial(numerator)
    return f"{_bracketed(numerator)}/{_bracketed(denominator)}"


def write_entries(code: GeneratorMatrix) -> list[list[str]]:
    """Write each entry of G(D) as text, indexed as [input][output]."""
    if code.is_block:  # the matrix may have a million entries, but few different ones
        texts = [str(element) for element in range(code.q)]
        return [[texts[element] for element in row.tolist()] for row in code.constants]
    return [[_write_fraction(*fraction) for fraction in row_fractions(code, i)] for i in range(len(code.generator))]


def write_matrix(code: GeneratorMatrix) -> str:
    """Write G(D) on one line without its settings, as in [1, 0, D; 0, 1, 1+D]."""
    return "[" + "; ".join(", ".join(row) for row in write_entries(code)) + "]"


def write_settings(code: GeneratorMatrix, with_pattern: bool = True) -> list[str]:
    """Write one line for each setting that differs from its default. The puncturing needs `with_pattern` too."""
    lines = []
    if code.field.order != 2:
        lines.append(f"over {code.field}")
    if modulus := write_modulus(code):
        lines.append(f"modulus: {modulus}")
    if code.puncture and with_pattern:
        lines.append(f"puncture: {write_pattern(code.puncture)}")
    if code.inverted:
        lines.append(f"inverted: {', '.join(str(output + 1) for output in code.inverted)}")
    return lines


def write_polynomials(code: GeneratorMatrix) -> str:
    """Write the whole encoder as plain text: the matrix, and then its settings."""
    matrix = write_matrix(code)
    if len(matrix) > _LONGEST_LINE and code.is_block:
        matrix = matrix.replace("; ", ";\n")
    return "\n".join([matrix, *write_settings(code)])


def _latex_polynomial(taps: Taps) -> str:
    return re.sub(r"\^(\d+)", r"^{\1}", write_polynomial(taps))


def _latex_fraction(numerator: Taps, denominator: Taps) -> str:
    if denominator == (1,):
        return _latex_polynomial(numerator)
    return rf"\frac{{{_latex_polynomial(numerator)}}}{{{_latex_polynomial(denominator)}}}"


def write_latex_matrix(code: GeneratorMatrix) -> str:
    """Write G(D) as a LaTeX formula, without its settings."""
    if code.is_block:
        entries = write_entries(code)
    else:
        entries = [[_latex_fraction(*each) for each in row_fractions(code, i)] for i in range(len(code.generator))]
    rows = [" & ".join(row) for row in entries]
    return r"G(D) = \begin{pmatrix} " + r" \\ ".join(rows) + r" \end{pmatrix}"


def write_latex(code: GeneratorMatrix) -> str:
    """Write the whole encoder in LaTeX. The settings follow as comments that begin with %!, so that they read back."""
    return "\n".join([write_latex_matrix(code), *(f"%! {line}" for line in write_settings(code))])
