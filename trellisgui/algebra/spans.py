"""This module finds a generator matrix of least spans, by row operations over a finite field.

The span of a row runs from its first nonzero symbol to its last. The spans of a basis are as short as they can be
exactly when no two rows start at the same place and no two rows end at the same place (Kschischang and Sorokine, "On
the trellis structure of block codes", 1995). Each row operation here touches only one row's span, so a long code with
short spans is quick.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from trellisgui.algebra import linear
from trellisgui.algebra.field import Field, Matrix

Places = NDArray[np.int64]


def spans_of(rows: Matrix) -> tuple[Places, Places]:
    """Return the places of each row's first and last nonzero symbol. No row may be zero."""
    is_nonzero = rows != 0
    return is_nonzero.argmax(axis=1), rows.shape[1] - 1 - is_nonzero[:, ::-1].argmax(axis=1)


def least_span_rows(field: Field, matrix: Matrix, check: Callable[[], object] = lambda: None) -> Matrix:
    """Return a basis of least spans for the row space of the matrix, whose rows may be dependent.

    The rows are in the order of their starts, and each begins with a 1. `check` is called for every column, so that a
    caller can cancel the work.
    """
    rows = _with_distinct_starts(field, matrix[matrix.any(axis=1)], check)
    starts, _ = spans_of(rows)
    is_open = np.ones(len(rows), bool)  # the rows whose end is not yet settled
    for column in reversed(range(rows.shape[1])):
        check()
        ending = np.flatnonzero(is_open & (rows[:, column] != 0))
        if len(ending):
            # Subtracting the row that starts last leaves the starts of the others where they are.
            pivot = ending[-1]
            _clear(field, rows, ending[:-1], pivot, column, slice(starts[pivot], column + 1))
            is_open[pivot] = False
    leads = rows[np.arange(len(rows)), starts]
    for i in np.flatnonzero(leads != 1):
        rows[i] = field.products[field.inverses[leads[i]], rows[i]]
    return rows


def _with_distinct_starts(field: Field, rows: Matrix, check: Callable[[], object]) -> Matrix:
    """Bring nonzero rows to echelon form, changing them in place, and return the independent ones in order."""
    _, ends = spans_of(rows)  # no row reaches past its entry here
    is_open = np.ones(len(rows), bool)  # the rows whose start is not yet settled
    order = []
    for column in range(rows.shape[1]):
        check()
        starting = np.flatnonzero(is_open & (rows[:, column] != 0))
        if len(starting):
            # Subtracting the row that ends first makes no other row longer.
            pivot = starting[ends[starting].argmin()]
            _clear(field, rows, starting[starting != pivot], pivot, column, slice(column, ends[pivot] + 1))
            is_open[pivot] = False
            order.append(pivot)
    return rows[order]


def _clear(field: Field, rows: Matrix, others: Places, pivot: int, column: int, span: slice) -> None:
    """Subtract multiples of the pivot row, which is zero outside `span`, so that the others are zero in this column."""
    if not len(others):
        return
    if field.order == 2:
        rows[others, span] ^= rows[pivot, span]
        return
    factors = field.products[field.inverses[rows[pivot, column]], rows[others, column]]
    multiples = field.products[factors[:, None], rows[pivot, span]]
    rows[others, span] = linear.difference(field, rows[others, span], multiples)


def eliminate_downwards(field: Field, rows: Matrix, columns: int) -> Places:
    """Reduce each row by the rows above it, in place, and return each row's pivot among the first `columns` columns.

    A row that becomes zero in all those columns gets the pivot `columns`. No row is changed by one below it.
    """
    pivots = np.full(len(rows), columns, np.int64)
    for column in range(columns):
        nonzero = np.flatnonzero((pivots == columns) & (rows[:, column] != 0))
        if len(nonzero):
            _clear(field, rows, nonzero[1:], nonzero[0], column, slice(column, None))
            pivots[nonzero[0]] = column
    return pivots
