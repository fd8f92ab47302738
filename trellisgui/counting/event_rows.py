"""The light words of a zero-tail code as rows of events with gaps between them, at any N and any memory."""

import math

import flint
import numpy as np

from trellisgui.computing.arrays import Counts, Integers
from trellisgui.computing.work import Work


def rows_of_events(events: Integers, sections: int, work: Work) -> Counts:
    """By weight, from events[weight, length]. j events of length L in all have C(N − L + j, j) placements."""
    terms = len(events)
    weights, lengths = np.nonzero(events)
    counts = np.zeros(terms, object)
    counts[0] = 1
    if not len(weights):
        return counts
    # One polynomial holds both: the weight is the high digit of an exponent, and no row's length reaches `spread`.
    spread = int(lengths.max()) * (terms // int(weights.min())) + 1
    coefficients = np.zeros(terms * spread, np.int64)
    coefficients[weights * spread + lengths] = events[weights, lengths]
    row = event = flint.fmpz_poly(coefficients.tolist())
    number = 1
    while not row.is_zero():
        work.check()
        for exponent, ways in enumerate(row.coeffs()):
            weight, length = divmod(exponent, spread)
            if ways and length <= sections:
                counts[weight] += int(ways) * math.comb(sections - length + number, number)
        row, number = row.mul_low(event, terms * spread), number + 1
    return counts
