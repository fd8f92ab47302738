"""Every word of a block code, in Gray order, so that each costs one row addition."""

import numpy as np

from trellisgui.algebra.field import Matrix
from trellisgui.computing.arrays import Flag, Integers, Words
from trellisgui.computing.compiling import kernel
from trellisgui.computing.lanes import popcount


@kernel
def list_binary(rows: Words, inner: Words, word: Words, counts: Integers, stop: Flag) -> None:
    """Count the weights of word + span(rows) + each column of `inner`; bits are packed 64 to an element."""
    weights = np.empty(inner.shape[1], np.int64)
    for number in range(1, (1 << len(rows)) + 1):
        weights[:] = 0
        for j in range(len(word)):
            part = word[j]
            column = inner[j]
            for i in range(len(weights)):
                weights[i] += popcount(part ^ column[i])
        for i in range(len(weights)):
            counts[np.uint64(weights[i])] += 1
        if stop[0] or number == 1 << len(rows):
            return
        changed = popcount((number & -number) - 1)  # the place of the lowest 1
        for j in range(len(word)):
            word[j] ^= rows[changed, j]


@kernel
def list_symbols(rows: Matrix, sums: Matrix, p: int, word: Matrix, counts: Integers, stop: Flag) -> None:
    """Count the weights of word + the span of the rows over GF(p)."""
    for number in range(1, p ** len(rows) + 1):
        weight = 0
        for symbol in word:
            weight += symbol != 0
        counts[weight] += 1
        changed = 0  # the place of the number's lowest nonzero digit
        rest = number
        while rest % p == 0:
            changed = changed + 1
            rest = rest // p
        if stop[0] or changed == len(rows):
            return
        for j in range(len(word)):
            word[j] = sums[word[j], rows[changed, j]]
