"""Count a block code's words together with the weights of the inputs that produce them.

Bounds on the bit error rate need these counts. Unlike the weight enumerator they depend on the encoder, and they exist
only if each codeword has exactly one input. The nonzero inputs in a recursive encoder's tail are counted too. The
inputs are those of the minimal trellis, unless `block.as_entered` asks for the encoder as the user entered it. An outer
CRC is ignored. A block code with few words, or with few in its dual, is left to `block_inputs`.

A termination's `start` and `end` are "zero" or "any" state, or for tail-biting the `end` is the "same" as the start.
`Walks` counts the paths through a section's graph by weight, and `Routes` says where they begin and end.
"""

from functools import partial

import numpy as np

from trellisgui.analysis.block_inputs import MAX_LISTED_WORDS, listed_input_output, totals_from_dual
from trellisgui.analysis.enumerator import most_states_sentence
from trellisgui.codes.block import BlockCode
from trellisgui.codes.minimal import dual_trellis, trellis_of
from trellisgui.codes.trellis import Trellis
from trellisgui.computing.arrays import Counts
from trellisgui.computing.work import Work
from trellisgui.counting.graph import section_of
from trellisgui.counting.routes import Routes
from trellisgui.counting.walks import Walks
from trellisgui.errors import CodeError


def _remedy(block: BlockCode, work: Work) -> str:
    """Write the end of a refusal."""
    if block.is_one_word:
        return f"{most_states_sentence(block, work)} Counting inputs needs at least as many."
    return "Set a maximum weight, or a smaller N."


def _encoder(block: BlockCode) -> Trellis:
    """Return the trellis whose inputs are counted, or raise CodeError unless words and inputs match one to one."""
    trellis = trellis_of(block.code, block.as_entered)
    if block.dual and trellis.memory != trellis_of(block.code).memory:
        raise CodeError("The orthogonal code of an encoder counted as entered has no inputs. Turn “as entered” off.")
    if block.termination.start == "any" and block.termination.end != "same" and trellis.memory:
        raise CodeError(
            f"A {block.termination.name} codeword depends on its start state as well as on its input, so it has no "
            "input weight. Choose tail-biting, subcode or truncated."
        )
    # Two inputs give one word exactly when some nonzero path has weight zero. `silent` keeps such branches.
    if block.space.silent().path_dimension(block.sections, block.termination):
        raise CodeError("Several inputs spell one codeword here, so a word has no input weight. Try another N.")
    return dual_trellis(block.code) if block.dual else trellis


def input_output_enumerator(block: BlockCode, limit: int, work: Work) -> Counts:
    """Count the codewords by [output weight, input weight], for output weights up to `limit`.

    Both weights are counted as one number, radix·(output weight) + (input weight), where the radix is called `spread`
    by `Walks`. Then the ordinary counting of paths by weight does the work.
    """
    trellis = _encoder(block)
    if block.is_one_word and trellis.fan <= MAX_LISTED_WORDS:
        return listed_input_output(trellis.field, trellis.system, work)[: limit + 1]
    space = trellis.space(with_inputs=True)
    radix = trellis.k * block.sections + 1  # more than any input weight
    section = section_of(space, trellis.k)
    routes = Routes(block.termination)
    walks = Walks(space, section, routes, [block.sections], (limit + 1) * radix - 1, spread=radix)
    return walks.count(work, "This input–output enumerator", partial(_remedy, block, work)).reshape(limit + 1, radix)


def total_input_weights(block: BlockCode, limit: int, work: Work) -> tuple[int, ...]:
    """Return for each output weight up to `limit` the sum of the input weights of its codewords.

    This is all that a bit error rate needs, and it is much cheaper than the whole input–output enumerator.

    The routes are "marked", which makes each path count once for each of its nonzero inputs.
    """
    trellis = _encoder(block)
    if block.is_one_word and trellis.fan <= MAX_LISTED_WORDS:
        counts = input_output_enumerator(block, limit, work)
        return tuple((counts @ np.arange(trellis.k + 1).astype(object)).tolist())
    if block.is_one_word and trellis.field.order ** (trellis.n - trellis.k) <= MAX_LISTED_WORDS:
        return totals_from_dual(trellis.field, trellis.system, work)[: limit + 1]
    space = trellis.space(with_inputs=True)
    walks = Walks(space, section_of(space, trellis.k), Routes(block.termination, marked=True), [block.sections], limit)
    return tuple(walks.count(work, "This sum of input weights", partial(_remedy, block, work)).ravel().tolist())
