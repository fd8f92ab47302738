"""Every word of a block code, in Gray order, so that each costs one row addition."""

import numpy as np
from numpy.typing import NDArray

from trellisgui.algebra.field import Matrix
from trellisgui.computing.arrays import Integers
from trellisgui.computing.compiling import kernel
from trellisgui.computing.lanes import popcount


@kernel
def list_binary(
    rows: NDArray[np.uint64], inner: NDArray[np.uint64], word: NDArray[np.uint64], counts: Integers, stop: Matrix
) -> None:
    """Count the weights of word + span(rows) + each column of `inner`; bits are packed 64 to an element."""
    weights = np.empty(inner.shape[1], np.int64)
    for number in range(1, (1 << len(rows)) + 1):
        weights[:] = 0
        for j in range(len(word)):
            part, column = word[j], inner[j]
            for i in range(len(weights)):
                weights[i] += popcount(part ^ column[i])
        for i in range(len(weights)):
            counts[np.uint64(weights[i])] += 1
        if stop[0] or number == 1 << len(rows):
            return
        changed = popcount((number & -number) - 1)
        for j in range(len(word)):
            word[j] ^= rows[changed, j]


@kernel
def list_symbols(rows: Matrix, sums: Matrix, p: int, word: Matrix, counts: Integers, stop: Matrix) -> None:
    """Count the weights of word + the span of the rows over GF(p)."""
    for number in range(1, p ** len(rows) + 1):
        weight = 0
        for symbol in word:
            weight += symbol != 0
        counts[weight] += 1
        changed, rest = 0, number
        while rest % p == 0:
            changed, rest = changed + 1, rest // p
        if stop[0] or changed == len(rows):
            return
        for j in range(len(word)):
            word[j] = sums[word[j], rows[changed, j]]
