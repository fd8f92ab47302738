"""This module counts a block code's words with their input weights by listing, where that beats its trellis.

A code of few words is listed itself. For a code of high rate, the total input weights come from the dual. Let A be the
code's weight enumerator, and Aᵢ that of the subcode whose input uᵢ is zero. The totals are the coefficients of
Σ (A − Aᵢ). If uᵢ = c·tᵢ for every codeword c, that subcode's dual is spanned by the code's dual and tᵢ. So each Aᵢ is
the MacWilliams transform of the dual's weights together with those of the q − 1 cosets of the multiples of tᵢ, which
all have the same weights.
"""

import numpy as np

from trellisgui.algebra import linear
from trellisgui.algebra.field import Field, Matrix
from trellisgui.analysis.macwilliams import substituted
from trellisgui.computing.arrays import Counts
from trellisgui.computing.work import Cost, Work
from trellisgui.counting import costs
from trellisgui.counting.listing import list_coset, list_weights

MAX_LISTED_WORDS = 1 << 24  # of the code or of its dual


def listed_input_output(field: Field, generator: Matrix, work: Work) -> Counts:
    """Count the words by [output weight, input weight], as the sums of a word of each half of the rows."""
    k, n = generator.shape
    symbols = field.order**k * n
    work.admit(Cost(symbols * costs.ARRAY_SECONDS_A_SYMBOL, 0), "This input–output enumerator", "")
    rows = np.hstack([linear.identity(k), generator])
    inner, outer = (linear.span(field, half) for half in np.array_split(rows, 2))
    inner_words = inner[:, k:].copy()
    inner_inputs = np.count_nonzero(inner[:, :k], axis=1)
    counts = np.zeros((n + 1) * (k + 1), np.int64)
    for number, row in enumerate(outer):
        work.check(number / len(outer))
        weights = (inner_words != field.negatives[row[k:]]).sum(axis=1, dtype=np.uint16).astype(np.int64)
        counts += np.bincount(weights * (k + 1) + inner_inputs + np.count_nonzero(row[:k]), minlength=len(counts))
    return counts.reshape(n + 1, k + 1).astype(object)


def totals_from_dual(field: Field, generator: Matrix, work: Work) -> tuple[int, ...]:
    """Return for each weight the sum of the input weights of its words, by listing k cosets of the dual."""
    k, n = generator.shape
    q = field.order
    one_coset = costs.listing_cost(q, n - k, n, state_symbols=0)
    seconds = k * max(one_coset.seconds - costs.FIRST_KERNEL_SECONDS, 0) + costs.FIRST_KERNEL_SECONDS
    work.admit(Cost(seconds, one_coset.memory), "This sum of input weights", "Raise the budget.")
    checks = linear.orthogonal(field, generator)
    # Reducing (G | I) to (R | T) gives R = T·G, so a word's input is its symbols at the pivots times T.
    reduced, pivots = linear.echelon(field, np.hstack([generator, linear.identity(k)]))
    readers = linear.zeros(k, n)  # row i is tᵢ
    readers[:, pivots] = reduced[:, n:].T
    cosets = np.zeros(n + 1, object)
    for _, counts in work.run(list_coset, [(field, checks, reader) for reader in readers], seconds):
        cosets += counts.astype(object)
    # With B the dual's enumerator and M the substitution of the identity, A = M(B)/|B| and
    # Aᵢ = M(B + (q − 1)·cosetᵢ)/(q·|B|). M is linear, so one substitution serves the whole sum.
    difference = k * list_weights(field, checks, work) - cosets
    return tuple((q - 1) * value // q ** (n - k + 1) for value in substituted(difference.tolist(), q, work))
