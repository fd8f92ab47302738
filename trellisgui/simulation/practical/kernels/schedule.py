"""This module tells the compiled decoders when to decide each input."""

from typing import NamedTuple


class Schedule(NamedTuple):
    """A Schedule lays the steps of a decoder's run on those of the block.

    The run's step r is the block's step (r − lead_in) mod steps. The input of the run's step r is decided after its
    step r + depth − 1, or at the end of the run if that comes first.
    """

    steps: int  # of the block
    lead_in: int  # the steps before the block's first; positive only for a traceback round a tail-biting block
    length: int  # of the run
    depth: int  # of the traceback; the block's steps if it is unlimited
    is_from_zero: bool  # whether a traceback starts from the decoder's state zero, and not from the best state
