"""Sum the input weights of a high-rate block code's words, for bounds on its bit error rate, from the dual code.

The words whose input symbol i is zero form a subcode Cᵢ. If A(x) and Aᵢ(x) are the weight enumerators of the code and
of that subcode, then the input weights of the words of weight w add up to the coefficient of xʷ in

    B(x) = Σᵢ (A(x) − Aᵢ(x)).

Input i is the inner product of the codeword with some vector fᵢ, so the dual of Cᵢ is spanned by the dual code and fᵢ.
It has only q^(n−k+1) words, which are listed. The MacWilliams identity is linear, so one transform of the sum of those
k lists gives Σ Aᵢ(x). For N blocks in one word, the sum of input weights is N·B(x)·A(x)^(N−1).
"""

import flint
import numpy as np

from trellisgui.algebra import linear
from trellisgui.analysis.input_weights import total_input_weights
from trellisgui.analysis.macwilliams import macwilliams_transform, substituted
from trellisgui.codes.block import BlockCode
from trellisgui.codes.minimal import trellis_of
from trellisgui.computing.work import Cost, Work
from trellisgui.counting.listing import list_coset

_FEW_WORDS = 2**12  # a code with no more words than this is counted quickly in the usual way
_MOST_LISTED_WORDS = 2**32  # in all k lists together
_MOST_SYMBOLS = 4096  # in a word of N blocks; the powers of longer polynomials would keep other threads waiting
_SECONDS_A_BINARY_WORD = 3e-9
_SECONDS_A_SYMBOL = 1e-9  # of a word over a larger field
_SECONDS_A_LIST = 0.003


def summed_input_weights(block: BlockCode, limit: int, work: Work) -> tuple[int, ...]:
    """Return what `total_input_weights` does, but through the dual if this is a block code whose dual is small."""
    code = block.code
    has_small_dual = code.k > code.n - code.k and code.k * code.q ** (code.n - code.k + 1) <= _MOST_LISTED_WORDS
    is_large_block_code = code.is_block and code.q**code.k > _FEW_WORDS
    if not is_large_block_code or block.dual or not has_small_dual or block.length > _MOST_SYMBOLS:
        return total_input_weights(block, limit, work)
    counts, input_weights = _of_one_block(block, work)
    others = flint.fmpz_poly(counts).pow_trunc(block.sections - 1, limit + 1)
    total = block.sections * flint.fmpz_poly(input_weights) * others
    return tuple(int(total[weight]) for weight in range(limit + 1))


def _of_one_block(block: BlockCode, work: Work) -> tuple[list[int], list[int]]:
    """Return the coefficients of A(x) and of B(x)."""
    field = block.code.field
    generator = trellis_of(block.code).system
    k, n = generator.shape
    words_in_a_list = field.order ** (n - k + 1)
    seconds_a_word = _SECONDS_A_BINARY_WORD if field.order == 2 else n * _SECONDS_A_SYMBOL
    seconds = k * (_SECONDS_A_LIST + words_in_a_list * seconds_a_word)
    work.admit(Cost(seconds, 0), "This sum of input weights", "Show the block errors.")

    # Reducing (G | I) to (R | T) gives R = T·G, so a word's input is its symbols at the pivots times T.
    reduced, pivots = linear.echelon(field, np.hstack([generator, linear.identity(k)]))
    input_forms = linear.zeros(k, n)  # row i is fᵢ
    input_forms[:, pivots] = reduced[:, n:].T
    parity_checks = linear.orthogonal(field, generator)
    # The dual of Cᵢ consists of the dual code and of q − 1 cosets, which all have the weights of the coset of fᵢ.
    jobs = [(field, parity_checks, leader) for leader in (np.zeros(n, np.uint8), *input_forms)]
    listed = dict(work.run(list_coset, jobs, seconds))
    dual_counts = listed.pop(0)
    summed_duals = k * dual_counts + (field.order - 1) * np.sum(list(listed.values()), axis=0)
    subcode_counts = [value // words_in_a_list for value in substituted(summed_duals.tolist(), field.order, work)]
    counts = list(macwilliams_transform(dual_counts.tolist(), field.order, work))
    return counts, [k * count - in_subcodes for count, in_subcodes in zip(counts, subcode_counts, strict=True)]
