"""Codewords counted together with the weight of their inputs. A recursive encoder's tail counts as input."""

from trellisgui.codes.block import BlockCode
from trellisgui.codes.minimal import dual_trellis, trellis_of
from trellisgui.codes.trellis import Trellis
from trellisgui.computing.arrays import Counts
from trellisgui.computing.work import Work
from trellisgui.counting.graph import section_of
from trellisgui.counting.routes import Routes
from trellisgui.counting.walks import Walks
from trellisgui.errors import CodeError

_REMEDY = "Set a maximum weight, or a smaller N."


def _encoder(block: BlockCode) -> Trellis:
    trellis = trellis_of(block.code, block.as_entered)
    if block.dual and trellis.memory != trellis_of(block.code).memory:
        raise CodeError("The orthogonal code of an encoder counted as entered has no inputs. Turn “as entered” off.")
    if block.termination.start == "any" and block.termination.end != "same" and trellis.memory:
        raise CodeError(
            f"A {block.termination.name} codeword depends on its start state as well as on its input, so it has no "
            "input weight. Choose tail-biting, subcode or truncated."
        )
    if block.space.silent().path_dimension(block.sections, block.termination):
        raise CodeError("Several inputs spell one codeword here, so a word has no input weight. Try another N.")
    return dual_trellis(block.code) if block.dual else trellis


def input_output_enumerator(block: BlockCode, limit: int, work: Work) -> Counts:
    """[output weight, input weight], by making the input weight the low digit of one combined weight."""
    trellis = _encoder(block)
    space = trellis.space(with_inputs=True)
    spread = trellis.k * block.sections + 1  # more than any input weight
    section = section_of(space, trellis.k)
    routes = Routes(block.termination)
    walks = Walks(space, section, routes, [block.sections], (limit + 1) * spread - 1, spread=spread)
    return walks.count(work, "This input–output enumerator", _REMEDY).reshape(limit + 1, spread)


def total_input_weights(block: BlockCode, limit: int, work: Work) -> tuple[int, ...]:
    """For each output weight, the input weights of its codewords added up: all that a bit error rate needs."""
    trellis = _encoder(block)
    space = trellis.space(with_inputs=True)
    walks = Walks(space, section_of(space, trellis.k), Routes(block.termination, marked=True), [block.sections], limit)
    return tuple(walks.count(work, "This sum of input weights", _REMEDY).ravel().tolist())
