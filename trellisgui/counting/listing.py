"""The weights of a block code by listing its words: the way for short codes with a huge memory."""

import numpy as np

from trellisgui.algebra import linear
from trellisgui.algebra.field import Field, Matrix
from trellisgui.computing.arrays import Counts, Flag, Integers, Reals, Words
from trellisgui.computing.work import Work
from trellisgui.counting.costs import MAX_ARRAY_SYMBOLS

MAX_BITS = 60  # of the number of words
_COSET_BITS = 8  # of the number of jobs, each of which lists one coset
_INNER_ROWS = 10  # their span is listed once, and added to each binary word of the other rows


def list_weights(field: Field, generator: Matrix, work: Work, compiled: bool = False) -> Counts:
    """The weight distribution of the span of independent rows."""
    length = generator.shape[1]
    if not compiled and field.order ** len(generator) * length <= MAX_ARRAY_SYMBOLS:
        weights = np.count_nonzero(linear.span(field, generator), axis=1)
        return np.bincount(weights, minlength=length + 1).astype(object)
    leading = min(len(generator) // 2, round(_COSET_BITS / np.log2(field.order)))
    jobs = [(field, generator[leading:], word) for word in linear.span(field, generator[:leading])]
    counts = np.zeros(length + 1, object)
    for _, part in work.run(list_coset, jobs, 1.0):
        counts += part.astype(object)
    return counts


def list_coset(field: Field, rows: Matrix, word: Matrix, stop: Flag, _done: Reals) -> Integers:
    """The weight distribution of word + span(rows)."""
    from trellisgui.counting.kernels.listing import list_binary, list_symbols

    counts = np.zeros(len(word) + 1, np.int64)
    if field.order == 2:
        inner = np.ascontiguousarray(_packed(linear.span(field, rows[:_INNER_ROWS])).T)
        list_binary(_packed(rows[_INNER_ROWS:]), inner, _packed(word[None])[0], counts, stop)
    else:
        basis = np.ascontiguousarray(linear.over_prime_field(field, rows))
        list_symbols(basis, field.sums, field.characteristic, word.copy(), counts, stop)
    return counts


def _packed(rows: Matrix) -> Words:
    padded = np.pad(rows, ((0, 0), (0, -rows.shape[1] % 64)))
    return np.ascontiguousarray(np.packbits(padded, axis=1)).view(np.uint64)
