"""Gathers the basic facts about a block code, for the window's summary and for `trellisgui info`.

The code has a constant generator matrix, so memory and free distance mean nothing for it. What matters is its length
n, its dimension k, its minimum distance d, and the size of its minimal trellis. A Work limits a computation's time and
memory.
"""

from trellisgui.analysis.minimal_trellis import minimal_trellis_of
from trellisgui.codes.block import BlockCode
from trellisgui.codes.code import Code
from trellisgui.computing.work import LongWorkError, Work
from trellisgui.errors import CodeError
from trellisgui.typography import with_superscripts
from trellisgui.views.common.enumerators import enumerator_of

_MOST_STATES_IN_DIGITS = 10**6  # a larger number is written as a power


def block_headline(code: Code, distance: int | None) -> str:
    """Return words such as "(7, 4, 3) block code". The distance is left out if it is None."""
    numbers = ", ".join(str(number) for number in (code.n, code.k, distance) if number is not None)
    field = f" over {code.field}" if code.q > 2 else ""
    return f"({numbers}) block code{field}"


def most_states(code: Code, work: Work) -> str:
    """Write the largest number of states at any depth of the minimal trellis, such as "512" or "2⁴⁰"."""
    dimension = max(minimal_trellis_of(BlockCode(code, 1), work).state_dimensions)
    if code.q**dimension > _MOST_STATES_IN_DIGITS:
        return with_superscripts(f"{code.q}^{dimension}")
    return f"{code.q**dimension:,}"


def minimum_distance_if_quick(code: Code, work: Work) -> int | None:
    """Return the least weight of a nonzero word, or None if it cannot be found within the limits of `work`."""
    try:
        return enumerator_of(BlockCode(code, 1), None, work).minimum_distance
    except (CodeError, LongWorkError):
        return None
