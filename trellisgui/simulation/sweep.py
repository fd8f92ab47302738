"""The curves of several codes, point by point: first all of them roughly, then precisely."""

from collections.abc import Iterator, Mapping, Sequence

from trellisgui.codes.block import BlockCode
from trellisgui.computing.work import Work
from trellisgui.simulation.channel import Channel
from trellisgui.simulation.experiment import experiment_for
from trellisgui.simulation.tally import PRECISION, Tally

Place = tuple[BlockCode, Channel]

_ROUGH = 0.3


def _is_last(tally: Tally, floor: float, is_bit: bool) -> bool:
    logs = tally.log10_rate(is_bit)
    return logs is not None and logs[1] < floor


def is_swept(tallies: Mapping[float, Tally], channels: Sequence[Channel], floor: float, is_bit: bool) -> bool:
    """Whether one code's curve needs no more trials."""
    for channel in channels:
        if not (tally := tallies.get(channel.point)) or tally.still_needed(PRECISION):
            return False
        if _is_last(tally, floor, is_bit):
            break
    return True


def swept(
    blocks: Sequence[BlockCode],
    channels: Sequence[Channel],
    floor: float,
    is_bit: bool,
    known: Mapping[Place, Tally],
    work: Work,
) -> Iterator[tuple[Place, Tally]]:
    """Each tally as it grows. The channels get better in turn, and a curve ends with its first point below 10^floor."""
    from trellisgui.simulation.runs import tallies

    found = dict(known)
    for precision in (_ROUGH, PRECISION):
        going = list(blocks)
        for channel in channels:
            for block in tuple(going):
                place, before = (block, channel), found.get((block, channel))
                if not before or before.still_needed(precision):
                    for tally in tallies(experiment_for(block, channel, 0, work), work, precision, before=before):
                        found[place] = tally
                        yield place, tally
                if _is_last(found[place], floor, is_bit):
                    going.remove(block)
