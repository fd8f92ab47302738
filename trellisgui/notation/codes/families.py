"""This module builds the binary Hamming, BCH and Reed–Muller codes from names such as "BCH(63, 45)" or "RM(1, 4)".

The library's entries for these codes are such names, and a user may type others. All are built in the standard binary
order: the symbols stand at the points of GF(2)ᵐ, counted upwards as binary numbers. That order gives a Reed–Muller code
its smallest trellis, and a BCH code one that is often smaller than in cyclic order (Kasami, Takata, Fujiwara and Lin,
IEEE Transactions on Information Theory, 1993). The BCH and Hamming codes are therefore not cyclic as they stand.
"""

import re
from itertools import combinations

import numpy as np

from trellisgui.algebra import linear
from trellisgui.algebra.field import Matrix, finite_field
from trellisgui.codes.code import Code, from_constants
from trellisgui.errors import CodeError
from trellisgui.notation.reading import Reading
from trellisgui.notation.tools.masks import BINARY

# A family and two numbers, as in "RM(1, 4)", "bch-63-45" or "(7, 4, 3) Hamming code". A third number is the distance.
_FAMILY = r"(?:extended[ -])?(?P<family>hamming|e?bch|rm|reed[ -]{0,2}muller)(?: code)?"
_NUMBERS = r"[(\[]? ?(?P<first>\d{1,4})[ ,_-]{1,3}(?P<second>\d{1,4})(?:, ?(?P<distance>\d{1,4}))? ?[)\]]?"
_NAMES = (re.compile(rf"{_FAMILY}[ _-]?{_NUMBERS}"), re.compile(rf"{_NUMBERS} ?{_FAMILY}"))
_MOST_VARIABLES = 8  # the largest m; the fields end at GF(2⁸)


def read_family(text: str) -> Reading | None:
    """Return the reading of a name such as "RM(1, 4)", or None if the text is no such name."""
    name = " ".join(text.lower().split())
    match = _NAMES[0].fullmatch(name) or _NAMES[1].fullmatch(name)
    if not match:
        return None
    first = int(match["first"])
    second = int(match["second"])
    if match["family"].startswith("r"):
        code = _reed_muller(first, second)
    else:
        code = _bch(first, second, is_hamming=match["family"] == "hamming")
    distance = int(match["distance"]) if match["distance"] else None
    return Reading(code, "a named code in the standard binary order", free_distance=distance, is_one_word=True)


def _reed_muller(first: int, second: int) -> Code:
    """Return RM(r, m), whose rows are the values of the monomials of degree up to r in m variables.

    The two numbers are r and m, or else the length and the dimension.
    """
    order = first
    variables = second
    if first > second:
        variables = first.bit_length() - 1
        dimensions = [len(_monomials(r, variables)) for r in range(min(variables, _MOST_VARIABLES) + 1)]
        if first != 2**variables or second not in dimensions:
            raise CodeError(f"There is no ({first}, {second}) Reed–Muller code. Write RM(r, m), as in RM(1, 4).")
        order = dimensions.index(second)
    if not 1 <= variables <= _MOST_VARIABLES:
        raise CodeError(f"RM(r, m) is built for m from 1 to {_MOST_VARIABLES}. Paste the matrix of a longer code.")
    points = np.arange(2**variables)
    rows = [(points & monomial) == monomial for monomial in _monomials(order, variables)]
    return from_constants(BINARY, np.array(rows, np.uint8))


def _monomials(order: int, variables: int) -> list[int]:
    """Return the monomials of degree up to `order`, each as a mask of its variables, with the lowest degree first."""
    masks = [1 << i for i in reversed(range(variables))]
    return [sum(factors) for degree in range(order + 1) for factors in combinations(masks, degree)]


def _field_in_binary_order(m: int) -> Matrix:
    """List the elements of GF(2ᵐ) by their coordinates in a basis, counted upwards as binary numbers.

    The basis is 1, a, a², … for a primitive element a. For m = 6 or 8 it is a basis of the subfield of 2^(m/2)
    elements, followed by a times that basis, which takes the (63, 45) BCH code from 2¹⁶ states down to 2¹⁴.
    """
    field = finite_field(2**m)
    powers = [1]
    for _ in range(2**m - 2):
        powers.append(field.products[powers[-1], 2])  # a has the number 2
    basis = powers[:m]
    if m in (6, 8):
        step = 2 ** (m // 2) + 1  # this power of a generates the subfield
        basis = [powers[step * i + shift] for shift in (0, 1) for i in range(m // 2)]
    elements = [0]
    for vector in basis:
        elements += [element ^ vector for element in elements]
    return np.array(elements, np.uint8)


def _bch(length: int, dimension: int, is_hamming: bool) -> Code:
    """Return the narrow-sense primitive BCH code with these parameters, by a systematic generator.

    Its words c have Σ c(x)·xʲ = 0 for j = 1, 3, …, 2t − 1, where x runs over the nonzero elements of GF(2ᵐ). The
    extended code, of length 2ᵐ, has a symbol at x = 0 too, and even weights. A Hamming code has t = 1.
    """
    family = "Hamming" if is_hamming else "BCH"
    m = (length + 1).bit_length() - 1
    if not 2 <= m <= _MOST_VARIABLES or length not in (2**m - 1, 2**m):
        raise CodeError(
            f"{family} codes are built for the lengths 2ᵐ − 1 and 2ᵐ, up to {2**_MOST_VARIABLES}, and not for "
            f"{length}. Paste the matrix, or give a generator polynomial as in cyclic(7, 1+x+x^3)."
        )
    products = finite_field(2**m).products
    points = _field_in_binary_order(m)[2**m - length :]
    checks: Matrix = np.ones((length - (2**m - 1), length), np.uint8)  # the overall parity check, if there is one
    powers = points
    dimensions = []
    for _ in range(1 if is_hamming else 2 ** (m - 1) - 1):
        bits = (powers >> np.arange(m)[:, None]) & 1
        checks, _ = linear.echelon(BINARY, np.vstack([checks, bits.astype(np.uint8)]))
        dimensions.append(length - len(checks))
        if dimensions[-1] == dimension:
            return from_constants(BINARY, linear.echelon(BINARY, linear.orthogonal(BINARY, checks))[0])
        powers = products[powers, products[points, points]]
    choices = ", ".join(map(str, dict.fromkeys(dimensions)))
    raise CodeError(f"There is no ({length}, {dimension}) {family} code. At that length, k can be {choices}.")
