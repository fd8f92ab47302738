"""The curves of several codes, point by point: first all of them roughly, then precisely."""

from collections.abc import Iterator, Mapping, Sequence

from trellisgui.codes.block import BlockCode
from trellisgui.computing.work import Work
from trellisgui.simulation.channel import Channel
from trellisgui.simulation.experiment import experiment_for
from trellisgui.simulation.tally import PRECISION, Tally

Place = tuple[BlockCode, Channel]

_ROUGH = 0.3


def swept(
    blocks: Sequence[BlockCode],
    channels: Sequence[Channel],
    floor: float,
    is_bit: bool,
    known: Mapping[Place, Tally],
    work: Work,
) -> Iterator[tuple[Place, Tally]]:
    """Each tally as it grows. The channels get better in turn, and a curve ends with its first point below 10^floor."""
    from trellisgui.simulation.runs import is_precise, tallies

    found = dict(known)
    for precision in (_ROUGH, PRECISION):
        going = list(blocks)
        for channel in channels:
            for block in tuple(going):
                place, before = (block, channel), found.get((block, channel))
                if not (before and is_precise(before, precision)):
                    for found[place] in tallies(
                        experiment_for(block, channel, 0, work), work, precision, before=before
                    ):
                        yield place, found[place]
                if (logs := found[place].log10_rate(is_bit)) and logs[1] < floor:
                    going.remove(block)
