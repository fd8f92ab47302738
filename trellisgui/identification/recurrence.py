"""This module recognizes the sequence of a linear feedback shift register, such as a test pattern or a scrambler's.

Such a sequence is far from random in places, so a code may seem to fit it loosely. A code that really sent it leaves no
more errors than the register's own recurrence does. A recurrence is a parity check that holds at every place.
"""

import numpy as np

from trellisgui.identification.parity import Bits, Check, parity_signs

_PIECE = 88  # symbols from which a recurrence is computed; they must be free of errors
_PIECES = 64  # that are tried
_LONGEST_REGISTER = 34  # random pieces need about 44 cells


def shortest_recurrence(bits: list[int]) -> Check:
    """Return the places of the shortest recurrence that generates the bits, by Berlekamp and Massey's algorithm.

    Its last place is the length of the register. Polynomials are held as the bits of integers.
    """
    connection = 1
    correction = 1  # the connection polynomial before the register last grew, delayed to the present
    length = 0
    history = 0  # the bits so far, the latest lowest
    for count, bit in enumerate(bits):
        history = history << 1 | bit
        correction <<= 1
        if (connection & history).bit_count() % 2:
            previous = connection
            connection ^= correction
            if 2 * length <= count:
                length = count + 1 - length
                correction = previous
    return tuple(place for place in range(length + 1) if connection >> (length - place) & 1)


def distance_from_register(bits: Bits) -> float:
    """Estimate the share of the bits that differ from a short register's sequence. It is 1/2 if none is found.

    At the error rate p, a recurrence of weight w has the bias (1 − 2p)ʷ.
    """
    starts = range(0, len(bits) - _PIECE, max(len(bits) // _PIECES, _PIECE))
    recurrences = {shortest_recurrence(bits[start : start + _PIECE].tolist()) for start in starts}
    rates = [0.5]
    for check in recurrences:
        if check[-1] <= _LONGEST_REGISTER:
            signs = parity_signs(bits, np.ones(len(bits), bool), check)
            bias = max(int(signs.sum()), 0) / np.count_nonzero(signs)
            rates.append((1 - bias ** (1 / len(check))) / 2)
    return float(min(rates))
