"""Build a puncturing pattern from a flat list of symbols, and find the flat list that a pattern repeats.

A pattern is held as [output][step], with 1 where the symbol is sent. A step is one shift of the encoder, and the
pattern repeats after a period of so many steps. Standards often write it flat, in the order of transmission, and let it
run on across the steps whatever its length. M17's 61 symbols on 2 outputs thus come round after 61 steps.

A pattern is long if its period has more than 64 steps or sends more than 64 symbols. `long_period.py` says how the
program treats such a code.
"""

import math
from collections.abc import Sequence

Pattern = tuple[tuple[int, ...], ...]

MAX_SHORT_PATTERN = 64  # steps, and symbols that are sent
MAX_PATTERN = 200_000  # symbols in a period, sent or deleted


def is_long(pattern: Sequence[Sequence[int]]) -> bool:
    """Tell whether a period has more steps, or sends more symbols, than a short pattern may."""
    return max(len(pattern[0]), sum(map(sum, pattern))) > MAX_SHORT_PATTERN


def from_flat(flat: Sequence[int], outputs: int, steps: int) -> Pattern:
    """Return the pattern of so many steps that results from repeating these symbols, in the order of transmission."""
    return tuple(tuple(flat[(step * outputs + j) % len(flat)] for step in range(steps)) for j in range(outputs))


def repeated_unit(pattern: Sequence[Sequence[int]]) -> list[int]:
    """Return the shortest flat pattern whose repetition, cut off where the period ends, gives this pattern."""
    flat = [sent for step in zip(*pattern, strict=True) for sent in step]
    return flat[: _least_period(flat)]


def steps_of_flat(symbols: int, outputs: int) -> int:
    """Return the number of steps after which a flat pattern of so many symbols first ends together with a step."""
    return math.lcm(symbols, outputs) // outputs


def _least_period(flat: Sequence[int]) -> int:
    """Return the least p for which flat[i] = flat[i + p] wherever both exist.

    That is the list's length less its longest border, which is a proper prefix that is also a suffix. The borders of
    all prefixes are found in turn, as in the string search of Knuth, Morris and Pratt.
    """
    borders = [0] * len(flat)
    border = 0
    for i in range(1, len(flat)):
        while border and flat[i] != flat[border]:
            border = borders[border - 1]
        if flat[i] == flat[border]:
            border += 1
        borders[i] = border
    return len(flat) - border
