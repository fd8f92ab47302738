"""The weights of a block code by listing its words: the way for short codes with a huge memory."""

import numpy as np
from numpy.typing import NDArray

from trellisgui.algebra import linear
from trellisgui.algebra.field import Field, Matrix
from trellisgui.computing.arrays import Counts, Integers
from trellisgui.computing.work import CORES, IMPOSSIBLE, Cost, Work

MAX_BITS = 60
_AT_ONCE = 1 << 23  # symbols that numpy lists in one array, with no compiler


def listing_cost(field: Field, dimension: int, length: int, memory: int) -> Cost:
    if dimension * np.log2(field.order) > MAX_BITS:
        return IMPOSSIBLE
    words, preparing = field.order**dimension, 1e-3 + (length + memory) * (dimension + memory) * 1e-6
    a_word = 4e-10 + length * 3e-12 if field.order == 2 else 5e-9 + length * 7e-10
    seconds = words * length * 2e-9 if words * length <= _AT_ONCE else 0.2 + words * a_word / CORES
    return Cost(preparing + seconds, 3 * _AT_ONCE + 20 * length * (dimension + 3 * memory))


def list_weights(field: Field, generator: Matrix, work: Work, compiled: bool = False) -> Counts:
    """The weight distribution of the span of independent rows."""
    length = generator.shape[1]
    if not compiled and field.order ** len(generator) * length <= _AT_ONCE:
        weights = np.count_nonzero(linear.span(field, generator), axis=1)
        return np.bincount(weights, minlength=length + 1).astype(object)
    shared = min(len(generator) // 2, round(8 / np.log2(field.order)))
    jobs = [(field, generator[shared:], word) for word in linear.span(field, generator[:shared])]
    counts = np.zeros(length + 1, object)
    for _, part in work.run(list_coset, jobs, 1.0):
        counts += part.astype(object)
    return counts


def list_coset(field: Field, rows: Matrix, word: Matrix, stop: Matrix, _done: NDArray[np.float64]) -> Integers:
    from trellisgui.counting.kernels.listing import list_binary, list_symbols

    counts = np.zeros(len(word) + 1, np.int64)
    if field.order == 2:
        inner = np.ascontiguousarray(_packed(linear.span(field, rows[:10])).T)
        list_binary(_packed(rows[10:]), inner, _packed(word[None])[0], counts, stop)
    else:
        basis = np.ascontiguousarray(linear.over_prime_field(field, rows))
        list_symbols(basis, field.sums, field.characteristic, word.copy(), counts, stop)
    return counts


def _packed(rows: Matrix) -> NDArray[np.uint64]:
    padded = np.pad(rows, ((0, 0), (0, -rows.shape[1] % 64)))
    return np.ascontiguousarray(np.packbits(padded, axis=1)).view(np.uint64)
