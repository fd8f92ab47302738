"""Compares the minimal trellis of a tail-biting code with its ring, the encoder's trellis closed into a circle.

A minimal trellis is conventional: all its paths start in one state. So it can have up to the square of the ring's
number of states, which surprises a reader who knows the encoder. A remark is a sentence for the figure's caption.
"""

from trellisgui.analysis.minimal_trellis import MinimalTrellis
from trellisgui.codes.block import BlockCode
from trellisgui.codes.minimal import trellis_of
from trellisgui.graphics.sheet import Note, remark


def smaller_ring(block: BlockCode, trellis: MinimalTrellis) -> int | None:
    """Return the ring's number of states, if the minimal trellis has more at some boundary of the encoder's sections.

    The trellis must have its symbols in the code's own order.
    """
    if block.termination.end != "same" or block.code.is_block or not block.keeps_every_path:
        return None
    on_ring = trellis_of(block.code).states
    most = trellis.field.order ** max(trellis.state_dimensions[:: block.code.n])
    return on_ring if most > on_ring else None


def ring_remark(on_ring: int) -> Note:
    """Say why a ring with this number of states is smaller."""
    return remark(
        f"The tail-biting ring has only {on_ring:,}, but here a path must also remember the state in which it began."
    )
