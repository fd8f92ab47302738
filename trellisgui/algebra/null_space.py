"""The null space of a matrix of polynomials, as a minimal basis."""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from trellisgui.algebra import linear
from trellisgui.algebra.field import Field
from trellisgui.algebra.polynomial_matrix import Row, row_degree, row_reduced


def null_space(field: Field, matrix: Sequence[Row], columns: int, max_degree: float = math.inf) -> list[Row]:
    """A basic, row-reduced basis of the rows v with v·matrixᵀ = 0, lowest degree first.

    It keeps a reduced basis of the v with v·matrixᵀ = 0 modulo Dᵗ, and raises t until enough of them are exact.
    Degrees then never exceed those of the answer. With a maximum degree it may stop early, with rows past it.
    """
    checks = [row for row in row_reduced(field, matrix) if row_degree(row) >= 0]
    reach = max(map(row_degree, checks), default=0)
    rows = np.zeros((columns, reach + 2, columns + len(checks)), np.uint8)  # [row, power of D, (v | v·matrixᵀ)]
    rows[:, 0, :columns] = linear.identity(columns)
    for (i, check), j in itertools.product(enumerate(checks), range(columns)):
        rows[j, : check[j].degree() + 1, columns + i] = field.taps(check[j])
    degrees = np.zeros(columns, int)
    is_exact = np.asarray(~rows[:, :, columns:].any(axis=(1, 2)))

    for order in itertools.count():
        if is_exact.sum() == columns - len(checks) or degrees[~is_exact].min() > max_degree:
            break
        if degrees.max() + reach + 2 > rows.shape[1]:
            rows = np.pad(rows, ((0, 0), (0, rows.shape[1] // 4 + 1), (0, 0)))
        # The lowest rows that are independent at Dᵗ clear that term from the others, and are then delayed.
        ranked = np.argsort(degrees, kind="stable")
        factors, pivots = linear.echelon(field, rows[ranked, order, columns:].T)
        leading = ranked[pivots]
        others = np.delete(ranked, pivots)
        flat = rows.reshape(columns, -1)
        flat[others] = linear.difference(
            field, flat[others], linear.product(field, np.delete(factors, pivots, 1).T, flat[leading])
        )
        rows[leading] = np.roll(rows[leading], 1, axis=1)
        degrees[leading] += 1
        is_exact[others] = ~rows[others, :, columns:].any(axis=(1, 2))
    chosen = sorted(range(columns), key=lambda i: (not is_exact[i], degrees[i]))[: columns - len(checks)]
    return [[field.polynomial(taps) for taps in rows[i, :, :columns].T.tolist()] for i in chosen]
