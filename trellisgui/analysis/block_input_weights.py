"""Sum the input weights of a high-rate block code's words, for bounds on its bit error rate, from the dual code.

Let A(x) be the code's weight enumerator, and let the coefficient of xʷ in B(x) be the sum of the input weights of its
words of weight w. `block_inputs.py` finds B(x) from the dual. For N blocks in one word, the sums of input weights are
the coefficients of N·B(x)·A(x)^(N−1).
"""

import flint

from trellisgui.algebra import linear
from trellisgui.analysis.block_inputs import totals_from_dual
from trellisgui.analysis.input_weights import total_input_weights
from trellisgui.analysis.macwilliams import macwilliams_transform
from trellisgui.codes.block import BlockCode
from trellisgui.codes.minimal import trellis_of
from trellisgui.computing.work import Work
from trellisgui.counting.listing import list_weights

_FEW_WORDS = 2**12  # a code with no more words than this is counted quickly in the usual way
_MOST_LISTED_WORDS = 2**32  # in all k lists together
_MOST_SYMBOLS = 4096  # in a word of N blocks; the powers of longer polynomials would keep other threads waiting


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
    input_weights = totals_from_dual(field, generator, work)
    dual_counts = list_weights(field, linear.orthogonal(field, generator), work)
    return list(macwilliams_transform(dual_counts.tolist(), field.order, work)), list(input_weights)
