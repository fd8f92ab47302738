"""Linear algebra over a finite field. Vectors are rows, and a subspace is a matrix of basis rows.

FLINT, the algebra library that is used for polynomials, offers Python no matrices over GF(pᵐ). So these functions work
from the field's tables.

An element is one byte, and `field.products`, `field.negatives` and `field.inverses` are arrays that are indexed by
elements. GF(pᵐ) consists of the polynomials in a over GF(p), where m is `field.degree`, and the element aⁱ has the
number pⁱ.
"""

import numpy as np
from numpy.typing import NDArray

from trellisgui.algebra.field import Field, Matrix

_LARGEST_NUMBER = 2**63 - 1  # in an int64
_LARGE_MATRIX = 10_000  # entries; past this, the methods that take longer to set up are quicker


def zeros(rows: int, columns: int) -> Matrix:
    """Return the zero matrix of this shape, over any field."""
    return np.zeros((rows, columns), np.uint8)


def identity(size: int) -> Matrix:
    """Return the identity matrix of this size, over any field."""
    return np.eye(size, dtype=np.uint8)


def product(field: Field, left: Matrix, right: Matrix) -> Matrix:
    """Return the matrix product left·right."""
    if field.order == 2 and right.size > _LARGE_MATRIX:
        rows = [np.bitwise_xor.reduce(right[row > 0]) for row in left]
        return np.array(rows, np.uint8).reshape(len(left), right.shape[1])
    if field.degree == 1 and right.size > _LARGE_MATRIX:  # floats multiply much faster, and hold these sums exactly
        return np.asarray(left.astype(float) @ right.astype(float) % field.order, np.uint8)
    if field.degree == 1:
        return (left.astype(np.int64) @ right.astype(np.int64) % field.order).astype(np.uint8)
    total = zeros(len(left), right.shape[1])
    for column, row in zip(left.T, right, strict=True):
        total = field.add(total, field.products[column[:, None], row])
    return total


def difference(field: Field, left: Matrix, right: Matrix) -> Matrix:
    """Return left − right, entry by entry."""
    return field.add(left, field.negatives[right])


def echelon(field: Field, matrix: Matrix) -> tuple[Matrix, list[int]]:
    """Return the nonzero rows of the reduced row echelon form, and the column of each row's leading 1.

    These pivot columns are also the earliest columns of the matrix that are linearly independent.
    """
    if matrix.size > _LARGE_MATRIX:
        return _large_echelon(field, matrix)
    rows = matrix.copy()
    pivots: list[int] = []
    for column in range(rows.shape[1]):
        top = len(pivots)
        if top == len(rows):
            break
        chosen = top + int(rows[top:, column].argmax())
        lead = rows[chosen, column]
        if not lead:
            continue
        pivot = rows[chosen].copy() if lead == 1 else field.products[field.inverses[lead], rows[chosen]]
        # Clear the column in every row at once, then put the pivot row in its place.
        rows[chosen] = rows[top]
        if field.order == 2:
            rows ^= rows[:, column, None] & pivot
        else:
            rows = field.add(rows, field.products[field.negatives[rows[:, column, None]], pivot])
        rows[top] = pivot
        pivots.append(column)
    return rows[: len(pivots)], pivots


def _large_echelon(field: Field, matrix: Matrix) -> tuple[Matrix, list[int]]:
    """Compute `echelon`, touching only the rows that change. Binary rows are packed eight symbols to a byte."""
    is_binary = field.order == 2
    rows = np.packbits(matrix, axis=1) if is_binary else matrix
    rows = rows.copy(order="C")
    pivots: list[int] = []
    for column in range(matrix.shape[1]):
        top = len(pivots)
        if top == len(rows):
            break
        entries = rows[:, column // 8] & (128 >> column % 8) if is_binary else rows[:, column].copy()
        chosen = top + int(entries[top:].argmax())
        if not entries[chosen]:
            continue
        changing = np.flatnonzero(entries)
        if is_binary:
            pivot = rows[chosen].copy()
            rows[changing] ^= pivot
        else:
            pivot = field.products[field.inverses[entries[chosen]], rows[chosen]]
            multiples = field.products[:, pivot[column:]][field.negatives[entries[changing]]]
            rows[changing, column:] = field.add(rows[changing, column:], multiples)
        rows[chosen] = rows[top]
        rows[top] = pivot
        pivots.append(column)
    rows = rows[: len(pivots)]
    if is_binary:
        rows = np.unpackbits(rows, axis=1, count=matrix.shape[1])
    return rows, pivots


def independent_rows(field: Field, matrix: Matrix) -> list[int]:
    """Return the numbers of the rows that are no combination of the rows above them."""
    return echelon(field, matrix.T)[1]


def with_leading_ones(field: Field, rows: Matrix) -> Matrix:
    """Scale each row so that its first nonzero entry is 1."""
    leads = rows[np.arange(len(rows)), (rows != 0).argmax(axis=1)]
    scaled: Matrix = field.products[field.inverses[leads][:, None], rows]
    return scaled


def rank(field: Field, matrix: Matrix) -> int:
    """Return the number of linearly independent rows."""
    return len(echelon(field, matrix)[1])


def orthogonal(field: Field, matrix: Matrix) -> Matrix:
    """Return a basis of the vectors that are orthogonal to every row of the matrix."""
    rows, pivots = echelon(field, matrix)
    free = sorted(set(range(matrix.shape[1])) - set(pivots))
    basis = zeros(len(free), matrix.shape[1])
    basis[:, free] = identity(len(free))
    basis[:, pivots] = field.negatives[rows[:, free].T]
    return basis


def vanishing(field: Field, basis: Matrix, images: Matrix) -> Matrix:
    """Return a basis of the kernel of the linear map on the span of `basis` that takes row i to images[i]."""
    return product(field, orthogonal(field, images.T), basis)


def solve(field: Field, matrix: Matrix, target: Matrix) -> Matrix | None:
    """Return a row v with v·matrix = target, or None if there is none. Of several solutions, it picks one."""
    rows, pivots = echelon(field, np.column_stack([matrix.T, target]))
    if len(matrix) in pivots:  # a pivot in the target's column is the equation 0 = 1
        return None
    solution = np.zeros(len(matrix), np.uint8)
    solution[pivots] = rows[:, -1]
    return solution


def span(field: Field, basis: Matrix) -> Matrix:
    """List every linear combination of the rows. The first row's coefficient changes fastest."""
    words = zeros(1, basis.shape[1])
    for row in basis:
        words = field.add(field.products[:, None, row], words[None]).reshape(field.order * len(words), len(row))
    return words


def over_prime_field(field: Field, basis: Matrix) -> Matrix:
    """Return a basis of the same space as a vector space over GF(p): each row times 1, a, …, aᵐ⁻¹."""
    powers = field.characteristic ** np.arange(field.degree)
    multiples: Matrix = field.products[powers[None, :, None], basis[:, None, :]]
    return multiples.reshape(len(basis) * field.degree, basis.shape[1])


def distinct_rows(field: Field, rows: Matrix) -> tuple[Matrix, NDArray[np.int64]]:
    """Return the distinct rows in lexicographic order, and for each given row its index among them.

    numpy's `unique` can do this, but it holds the GIL while it sorts rows, for minutes if there are millions. So the
    rows are read as numbers in base q, and those are sorted. A number that would overflow is replaced by its rank.
    """
    numbers = np.zeros(len(rows), np.int64)
    bound = 1  # every number is below this
    for column in rows.T:
        if bound * field.order > _LARGEST_NUMBER:
            values, numbers = np.unique(numbers, return_inverse=True)
            bound = len(values)
        numbers = numbers * field.order + column
        bound *= field.order
    _, first, indices = np.unique(numbers, return_index=True, return_inverse=True)
    return rows[first], indices
