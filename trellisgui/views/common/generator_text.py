"""Typesets an encoder's generator matrix G(D) for a caption or a note.

Most results are Rich text, which is a tuple of pieces of prose and of formulas, so that + joins two texts.
"""

import re
from collections.abc import Sequence

from trellisgui.codes.code import Code
from trellisgui.codes.writing import write_matrix
from trellisgui.graphics.text.rich import Rich, joined, math_text, plain
from trellisgui.notation.writers import write_octal

_LONGEST_MATRIX = 30  # characters; a longer binary matrix is given in octal, but one with feedback only at twice this


def prefers_octal(codes: Sequence[Code]) -> bool:
    """Tell whether these codes are best named in octal, which only binary codes can be.

    Without feedback they are, if there are several or the matrix is long. An encoder with feedback has fractions as
    entries, which are clearer as polynomials. If there is such an encoder, some matrix must be over twice as long.
    """
    if any(code.q > 2 for code in codes):
        return False
    longest = max(len(write_matrix(code)) for code in codes)
    if any(code.is_recursive for code in codes):
        return longest > 2 * _LONGEST_MATRIX
    return len(codes) > 1 or longest > _LONGEST_MATRIX


def octal_text(code: Code) -> str:
    """Write a binary encoder in octal, as in "(171, 133)". As in MATLAB, the coefficient of D⁰ is the top bit."""
    return f"({write_octal(code, 'matlab')})"


def matrix_text(code: Code) -> Rich:
    """Typeset the generator matrix. Each entry is a formula of its own, so that a line can break between two."""
    # `write_matrix` gives text like "[1, 0, D; 0, 1, 1+D^2]", which has blanks between entries and none inside them.
    # An exponent needs braces in a formula, as in D^{12}.
    entries = re.sub(r"\^(\d+)", r"^{\1}", write_matrix(code)).split(" ")
    return joined(map(math_text, entries), plain(" "))


def generator_text(code: Code) -> Rich:
    """Return "G(D) = [...]", or "generators (...) in octal" if the matrix is binary and long.

    A field other than GF(2) is named after the matrix. Any puncturing is left for the caller to mention.
    """
    if prefers_octal([code]):
        return plain(f"generators {octal_text(code)} in octal")
    text = math_text("G(D) = ") + matrix_text(code)
    if code.field.order > 2:
        text += plain(f" over {code.field}")
    return text
