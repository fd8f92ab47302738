"""This module holds the settings that set a practical Viterbi decoder apart from the ideal one.

The ideal decoder sees the exact received values, and decides when it has the whole block. A practical one keeps only a
few bits of each value, or decides each input after a fixed delay, or both. The package `practical` simulates it.
"""

from dataclasses import dataclass

from trellisgui.codes.block import BlockCode
from trellisgui.errors import CodeError, excerpt, whole_number
from trellisgui.simulation.channel import Channel

MAX_SOFT_BITS = 8  # more bits would gain less than 0.001 dB
MAX_TRACEBACK = 100_000
TRACEBACK_STARTS = ("best", "zero")


@dataclass(frozen=True)
class Decoder:
    """A Decoder says how a Viterbi decoder quantises, and when it decides. The default is the ideal decoder.

    With b `soft_bits`, the values pass through a uniform quantiser of 2ᵇ levels. With a `traceback` of depth D, the
    input of step t is decided once step t + D − 1 has been received, along the survivor into the state that
    `traceback_from` names. A step is one shift of the encoder, also in a punctured code.

    The last D steps of a block are decided from its end. A tail-biting block has no end, so the decoder goes round it:
    it begins D steps before the first step with equal metrics, and runs on until the last input is D steps old.
    """

    soft_bits: int | None = None  # None keeps the exact values, and 1 means hard decisions
    traceback: int | None = None  # None waits for the whole block
    traceback_from: str = "best"  # the state of the best metric, or state "zero"

    def __post_init__(self) -> None:
        """Refuse invalid settings, and store numpy's integers as Python's."""
        for name, most in (("soft_bits", MAX_SOFT_BITS), ("traceback", MAX_TRACEBACK)):
            value = getattr(self, name)
            if isinstance(value, bool):
                raise CodeError(f"{name} must be a whole number, not {value}.")
            if value is not None:
                object.__setattr__(self, name, whole_number(name, value, 1, most))
        if not isinstance(self.traceback_from, str) or self.traceback_from not in TRACEBACK_STARTS:
            raise CodeError(f"A traceback starts from 'best' or 'zero', not {excerpt(repr(self.traceback_from))}.")
        if self.traceback_from == "zero" and self.traceback is None:
            raise CodeError("A traceback from state zero needs a depth. Give the traceback too.")

    @property
    def is_ideal(self) -> bool:
        """Tell whether this is the maximum-likelihood decoder."""
        return self.soft_bits is None and self.traceback is None

    @property
    def name(self) -> str:
        """Name the decoding, as in "Viterbi decoding with 3 soft bits and a traceback of 35 steps from state zero"."""
        if self.is_ideal:
            return "maximum-likelihood decoding"
        limits = []
        if self.soft_bits:
            limits.append("hard decisions" if self.soft_bits == 1 else f"{self.soft_bits} soft bits")
        if self.traceback:
            steps = "1 step" if self.traceback == 1 else f"{self.traceback} steps"
            state = "the best state" if self.traceback_from == "best" else "state zero"
            limits.append(f"a traceback of {steps} from {state}")
        return f"Viterbi decoding with {' and '.join(limits)}"

    def check(self, block: BlockCode, channel: Channel) -> None:
        """Raise a CodeError if a setting has no meaning for this block code or this channel."""
        if self.soft_bits and channel.name != "awgn":
            raise CodeError(
                f"Soft bits quantise the values of the Gaussian channel, and the {channel.name} channel has none. "
                "Leave the soft bits out, or give Eb/N₀."
            )
        if self.traceback and not block.keeps_every_path:
            raise CodeError(
                "A traceback decides before the block has ended, so it cannot use the CRC. Leave one of the two out."
            )
        if self.traceback and block.encoder.is_block:
            raise CodeError("A block code is decoded a whole word at a time, so it has no traceback. Leave that out.")

    def lead_in(self, is_tail_biting: bool) -> int:
        """Return how many steps before the block's first the decoder begins. Only going round a block needs any."""
        if is_tail_biting and self.traceback:
            return self.traceback
        return 0


IDEAL = Decoder()
