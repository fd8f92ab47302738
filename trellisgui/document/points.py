"""Error rates that a document keeps: those it simulated, and the user's own."""

from dataclasses import dataclass
from typing import Annotated, Literal

from msgspec import Meta

from trellisgui.codes.block import BlockCode
from trellisgui.simulation.tally import Tally

MAX_SIMULATED = 5000  # beyond these the oldest are dropped
MAX_MEASURED = 12

_Place = Annotated[float, Meta(ge=-1e3, le=1e3)]


@dataclass(frozen=True)
class Simulated:
    block: str  # see `block_name`
    channel: str
    point: _Place
    tally: Tally


@dataclass(frozen=True)
class Measured:
    name: Annotated[str, Meta(max_length=80)]
    channel: str
    error: Literal["block", "bit"]
    points: Annotated[tuple[tuple[_Place, Annotated[float, Meta(gt=0, le=1)]], ...], Meta(min_length=1)]


def block_name(block: BlockCode) -> str:
    """Points stay with the code, N and termination that they were simulated for, whatever the list holds now."""
    words = [*str(block.code).split("\n"), f"N = {block.sections}", block.termination.name]
    if block.crc:
        return "; ".join([*words, f"CRC {block.crc.hexadecimal}"])
    return "; ".join([*words, "as entered"] if block.as_entered else words)
