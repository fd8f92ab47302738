"""This module scans a whole long stream for the parity checks of the library's codes, to find a rare burst.

`search` reads only evenly spaced parts of a long stream. If they hold no code, this scan tells it where else to look.
The scan is quick because 64 sections share a machine word: a check's parities are the XOR of a few shifted rows of
words, and a population count adds them up. `parity` defines checks, phases and evidence.
"""

import math
from collections.abc import Iterator
from functools import cache

import numpy as np
from numpy.typing import NDArray

from trellisgui.computing.arrays import Reals
from trellisgui.computing.work import Work
from trellisgui.identification.parity import Check, Mask, checks_of
from trellisgui.identification.variants import library_encoders, listed_checks
from trellisgui.notation.words.samples import Samples

_CHUNK = 3 * 2**18  # symbols that are held at once; every n of the library divides it into whole windows
_WORD = 64  # sections
_WINDOW_FACTORS = (8, 4, 4)  # a window has 8 words, or 4 such windows, or 4 of those
_LONGEST_WINDOW = _WORD * math.prod(_WINDOW_FACTORS)  # sections
_LEAST_EVIDENCE = 28  # bits; noise reaches it a few times in 10⁹ symbols


@cache
def _checks_by_length() -> dict[int, list[Check]]:
    """Return, by n, the usual variants' checks for n − k = 1, and the lightest check of each other library code."""
    keys = dict.fromkeys(listed_checks(False))
    for code in library_encoders():
        if code.n - code.k > 1:
            keys[code.n, checks_of(code)[0]] = None
    return {n: [check for length, check in keys if length == n] for n, _ in keys}


def packed_rows(bits: Mask, n: int, places: int) -> NDArray[np.uint64]:
    """Return bits[place::n] for each place below `places`, as rows of words with the earliest bit lowest.

    The rows are filled up with zeros to whole windows. `places` must be at most 64·n.
    """
    sections = -(-len(bits) // (n * _LONGEST_WINDOW)) * _LONGEST_WINDOW + _WORD
    padded = np.zeros(sections * n, bool)
    padded[: len(bits)] = bits
    words = np.packbits(padded.reshape(-1, n).T.copy(), axis=1, bitorder="little").view("<u8")
    rows = [words[:, :-1]]
    for delay in range(1, -(-places // n)):
        rows.append(words[:, :-1] >> delay | words[:, 1:] << _WORD - delay)
    return np.concatenate(rows)[:places]


def _strong_windows(bits: Mask, n: int, checks: list[Check]) -> Iterator[tuple[int, float]]:
    """Yield the middle and the evidence of each window in which one of the checks stands out.

    A code's check holds at one phase, but in idle or biased bits it holds at all. So only the difference between the
    best and the worst phase counts.
    """
    rows = packed_rows(bits, n, n + max(check[-1] for check in checks))
    odd = np.empty((len(checks), n, rows.shape[1]), np.uint8)  # odd parities, as [check, phase, word]
    for number, check in enumerate(checks):
        parities = np.zeros((n, rows.shape[1]), np.uint64)
        for place in check:
            parities ^= rows[place : place + n]
        np.bitwise_count(parities, out=odd[number])
    counts = odd.astype(np.int16)
    sections = _WORD
    for factor in _WINDOW_FACTORS:
        counts = np.einsum("cpwf->cpw", counts.reshape(len(checks), n, -1, factor))
        sections *= factor
        sums = np.abs(sections - 2 * counts)
        evidence = np.ptp(sums, axis=1).max(axis=0).astype(float) ** 2 / (2 * sections * math.log(2))
        for window in np.flatnonzero(evidence >= _LEAST_EVIDENCE):
            yield min((2 * int(window) + 1) * sections * n // 2, len(bits) - 1), float(evidence[window])


def promising_places(values: Samples | Reals, work: Work) -> Iterator[tuple[int, float]]:
    """Yield the places of the stream near which a library code's check stands out, each with its evidence."""
    for start in range(0, len(values), _CHUNK):
        work.check(start / len(values))
        stop = start + _CHUNK
        bits = (values.soft(start, stop) if isinstance(values, Samples) else values[start:stop]) < 0
        for n, checks in _checks_by_length().items():
            for place, evidence in _strong_windows(bits, n, checks):
                yield start + place, evidence
