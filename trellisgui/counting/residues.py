"""Counting modulo several numbers, and recovering the counts by the Chinese remainder theorem."""

import math
from collections.abc import Sequence
from functools import lru_cache

import flint
import numpy as np

from trellisgui.computing.arrays import Counts, Words
from trellisgui.computing.work import Work
from trellisgui.counting.costs import remainder_seconds
from trellisgui.counting.kernels.arguments import Modulus

WORD = Modulus(64, 0)  # plain wrap-around: never folded, and all that counts below 2⁶⁴ need

_MAX_PRIME_BITS = 56
_SAFE_BITS = 62  # a residue may grow to this size before it is folded
_PIECE_SECONDS = 1e-3  # Python's integers hold the interpreter while they work, so they work in short pieces


def moduli(bits: int, in_degree: int) -> list[Modulus]:
    """Coprime moduli whose product exceeds 2^bits, with room for a step that adds up `in_degree` residues."""
    room = _SAFE_BITS - (in_degree - 1).bit_length()
    prime_bits = min(_MAX_PRIME_BITS, room // 2 * 2)  # even, because a product is taken in halves
    chosen = [WORD]
    product = WORD.value
    while product.bit_length() <= bits:
        chosen.append(_prime_below(prime_bits, chosen[-1].deficit))
        product *= chosen[-1].value
    return chosen


def likely_moduli(bits: int) -> int:
    """How many `moduli` chooses, unless very many branches enter a node."""
    return 1 + max(0, math.ceil((bits - WORD.bits) / _MAX_PRIME_BITS))


def fold_interval(modulus: Modulus, in_degree: int) -> int:
    """The steps that a residue can take before it must be folded."""
    bits_a_step = math.log2(max(in_degree, 2))
    return max(1, int((_SAFE_BITS - modulus.bits) / bits_a_step))


@lru_cache(maxsize=1 << 16)
def _prime_below(bits: int, deficit: int) -> Modulus:
    """The largest prime below 2^bits − deficit."""
    deficit += 1 + deficit % 2
    while not flint.fmpz((1 << bits) - deficit).is_prime():
        deficit += 2
    return Modulus(bits, deficit)


def chinese_remainder(residues: Sequence[Words], chosen: Sequence[Modulus], work: Work) -> Counts:
    """The least non-negative integers with these residues."""
    if len(chosen) == 1:
        return residues[0].astype(object)
    product = math.prod(modulus.value for modulus in chosen)
    units = np.zeros(len(chosen), object)  # each is 1 modulo its own modulus, and 0 modulo the others
    for i, modulus in enumerate(chosen):
        others = product // modulus.value
        units[i] = others * pow(others, -1, modulus.value)

    columns = np.stack(residues, axis=-1).reshape(-1, len(chosen))
    counts = np.zeros(len(columns), object)
    nonzero = np.flatnonzero(columns.any(axis=1))
    piece = math.ceil(_PIECE_SECONDS / remainder_seconds(1, len(chosen)))
    for first in range(0, len(nonzero), piece):
        work.check()
        places = nonzero[first : first + piece]
        counts[places] = columns[places].astype(object) @ units % product
    return counts.reshape(residues[0].shape)
