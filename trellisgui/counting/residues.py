"""Counting modulo several numbers, and rebuilding the counts by the Chinese remainder theorem."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import flint
import numpy as np
from numpy.typing import NDArray

from trellisgui.computing.arrays import Counts
from trellisgui.computing.work import Work


class Modulus(NamedTuple):
    """2^bits − deficit. A value is reduced by folding its high bits down, and that only when it could overflow."""

    bits: int
    deficit: int

    @property
    def value(self) -> int:
        return (1 << self.bits) - self.deficit


WORD = Modulus(64, 0)  # plain wrap-around: never folded, and all that counts below 2⁶⁴ need


def prime_bits(growth: int) -> int:
    """The even prime size that leaves room for a step in which a value grows by this factor."""
    return min(56, (62 - (growth - 1).bit_length()) // 2 * 2)


def moduli(bits: int, growth: int) -> list[Modulus]:
    """Coprime moduli whose product is at least 2^bits."""
    size, chosen, product = prime_bits(growth), [WORD], WORD.value
    while product.bit_length() <= bits:
        chosen.append(_prime_below(size, chosen[-1].deficit))
        product *= chosen[-1].value
    return chosen


@lru_cache(maxsize=1 << 16)
def _prime_below(bits: int, deficit: int) -> Modulus:
    deficit += 1 + deficit % 2
    while not flint.fmpz((1 << bits) - deficit).is_prime():
        deficit += 2
    return Modulus(bits, deficit)


def chinese_remainder(residues: Sequence[NDArray[np.uint64]], chosen: Sequence[Modulus], work: Work) -> Counts:
    """The least non-negative integers with these residues."""
    if len(chosen) == 1:
        return residues[0].astype(object)
    values = [modulus.value for modulus in chosen]
    product = math.prod(values)
    units = np.array([(rest := product // value) * pow(rest, -1, value) for value in values], object)
    columns = np.stack(residues, axis=-1).reshape(-1, len(chosen))
    counts = np.zeros(len(columns), object)
    nonzero = np.flatnonzero(columns.any(axis=1))
    # Short pieces, because Python's integers hold the interpreter while they work.
    piece = 1 + 200_000 // (len(chosen) * (len(chosen) + 20))
    for first in range(0, len(nonzero), piece):
        work.check()
        places = nonzero[first : first + piece]
        counts[places] = columns[places].astype(object) @ units % product
    return counts.reshape(residues[0].shape)
