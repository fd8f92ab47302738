"""The layout of one transmitted block: its message, its CRC, its tail, and the symbols that are sent.

Encoding, decoding and counting with a CRC all work on the encoder as it was entered, one step at a time. A step is one
shift of the registers, before any puncturing. The inputs are the message, then the CRC's check bits, and then for a
zero-tail code the tail, which empties the registers. `code.period` is the number of steps in the puncturing pattern,
and `code.entered_states` the number of states of the registers.

A zero-tail code is called the subcode, as in Forney's paper. A termination's `start` and `end` are "zero" or "any"
state, or for tail-biting the `end` is the "same" as the start. A word passes the CRC if it leaves `passing_remainder`.
A word's remainder is the XOR of one syndrome for each input bit that is 1, where a syndrome is the remainder that the
bit would leave alone, held as an integer.

A stretch that is cut from a stream starts in an unknown state. It is a word of the projection, or of the reverse
truncation if it runs to the end of a zero tail. Such a frame has a free start, and can be decoded but not encoded. Its
message is the inputs of its own steps before any tail, and says nothing of the state in which they began.
"""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from trellisgui.codes.code import Code
from trellisgui.codes.crc import Crc
from trellisgui.codes.termination import Termination
from trellisgui.errors import CodeError


def sent_places(code: Code, steps: int) -> NDArray[np.bool_]:
    """Return a mask [step, output] of the symbols that are sent. The pattern starts at the first step and repeats."""
    return np.tile(code.sent_mask, (-(-steps // code.period), 1))[:steps]


@dataclass(frozen=True)
class Frame:
    """A Frame is a block of `steps` encoder steps, with its termination and its CRC.

    If the length is not yet known, make a Frame without steps and call `for_message` or `for_received`.
    """

    code: Code
    termination: Termination
    crc: Crc | None = None
    steps: int = 0  # the tail is included

    def __post_init__(self) -> None:
        if self.crc and (self.code.q != 2 or not self.termination.is_closed):
            raise CodeError("A CRC needs a binary code that is zero-tail (subcode) or tail-biting.")
        if not self.inputs:
            raise CodeError("The zero code carries no message.")

    @property
    def inputs(self) -> int:
        """Return the number of input symbols in one step."""
        return len(self.code.generator)

    @property
    def has_free_start(self) -> bool:
        """Tell whether a path may start in any state, whatever its end. Tail-biting ties the two together."""
        return self.termination.start == "any" and self.termination.end != "same"

    @property
    def tail(self) -> int:
        """Return the number of steps in the tail: the length of the longest register, if a path ends in state zero."""
        return self.code.memory if self.termination.end == "zero" else 0

    @property
    def check_bits(self) -> int:
        """Return the number of bits that the CRC appends."""
        return self.crc.degree if self.crc else 0

    @property
    def message_length(self) -> int:
        """Return the number of symbols in the message."""
        return self.tail_from * self.inputs - self.check_bits

    @property
    def starts(self) -> int:
        """Return the number of start states that need a pass of their own: all for tail-biting, and otherwise 1."""
        return self.code.entered_states if self.termination.end == "same" else 1

    @property
    def tail_from(self) -> int:
        """Return the first step of the tail, which is `steps` if there is no tail."""
        return self.steps - self.tail

    def bit_syndromes(self) -> NDArray[np.int64]:
        """Return what a 1 at each [step, input] adds to the CRC's remainder. The tail adds nothing."""
        syndromes = np.zeros((self.steps, self.inputs), np.int64)
        if self.crc:
            syndromes[: self.tail_from].flat[:] = self.crc.syndromes(self.tail_from * self.inputs)
        return syndromes

    def passes(self, bits: Sequence[int]) -> bool:
        """Tell whether these input bits, which include the tail, pass the CRC."""
        remainder = np.bitwise_xor.reduce(self.bit_syndromes().ravel() * np.array(bits, np.int64))
        return int(remainder) == self.passing_remainder

    @property
    def passing_remainder(self) -> int:
        """Return the remainder of the words that pass the CRC. It is zero unless the CRC has a preset or a mask."""
        return self.crc.passing_remainder(self.message_length) if self.crc else 0

    def step_syndromes(self) -> NDArray[np.int64]:
        """Return what each [step, input word] adds to the CRC's remainder. Input i is bit i of the word's number."""
        sums = np.zeros((self.steps, 1), np.int64)
        for bit in self.bit_syndromes().T:
            sums = np.hstack([sums, sums ^ bit[:, None]])
        return sums

    @property
    def sent(self) -> NDArray[np.bool_]:
        """Return the mask [step, output] of the symbols that are sent."""
        return sent_places(self.code, self.steps)

    def _length(self, steps: int) -> int:
        """Return how many symbols are sent in this many steps. Each whole period of the puncturing sends `code.n`."""
        periods, rest = divmod(steps, self.code.period)
        return periods * self.code.n + int(sent_places(self.code, rest).sum())

    def for_message(self, length: int) -> "Frame":
        """Return the frame that carries a message of this many symbols, or raise CodeError if none does."""
        if self.has_free_start:
            raise CodeError(
                f"A message does not fix the state in which a path of the {self.termination.name} code starts, so "
                "only a received word can be decoded with it. Choose subcode (zero-tail), truncated or tail-biting."
            )
        if not length:
            raise CodeError("The message is empty.")
        steps, spare = divmod(length + self.check_bits, self.inputs)
        if spare:
            fitting = [n for n in (length - spare, length - spare + self.inputs) if n > 0]
            unit = "block" if self.code.is_block else "step"
            with_crc = f" and the CRC {self.check_bits}" if self.crc else ""
            raise CodeError(
                f"The message has {length:,} symbols{with_crc}, but the encoder takes {self.inputs} a {unit}. "
                f"{_nearest(fitting)}"
            )
        return replace(self, steps=steps + self.tail)

    def for_received(self, length: int) -> "Frame":
        """Return the shortest frame whose codewords have this many symbols, or raise CodeError if none has."""
        fewest = self.tail + self.check_bits // self.inputs + 1  # steps that leave room for one message symbol
        periods, spare = divmod(length, self.code.n)
        steps = max(fewest, bisect_left(range((periods + 1) * self.code.period), length, key=self._length))
        if self.code.has_long_period and not spare:  # such a pattern covers a frame, whose last steps may send nothing
            steps = max(steps, periods * self.code.period)
        if self._length(steps) != length:
            fitting = [self._length(n) for n in (steps - 1, steps) if n >= fewest]
            tail = f", with a tail of {self.tail} steps" if self.tail else ""
            refusal = f"No codeword has {length:,} symbols{tail}. {_nearest(fitting)}"
            if self.has_free_start and steps > fewest:
                refusal += " " + self._advice_on_offset(length - fitting[0])
            raise CodeError(refusal)
        return replace(self, steps=steps)

    def _advice_on_offset(self, spare: int) -> str:
        """Say where to cut a stretch of a stream that has so many symbols beyond a whole number of steps."""
        symbols = "1 symbol" if spare == 1 else f"{spare} symbols"
        unit = "step" if self.code.period == 1 else "period of the puncturing"
        cause = f"A stretch of a stream may begin at an offset, within a {unit}"
        if self.termination.end == "zero":
            return f"{cause}: then leave out symbols at its start."
        return f"{cause}: then leave out symbols at its start, and otherwise the last {symbols}."


def _nearest(lengths: list[int]) -> str:
    """Write a sentence that suggests one or two lengths that would fit."""
    if len(lengths) == 1:
        return f"The shortest length that fits is {lengths[0]:,}."
    return f"The nearest lengths that fit are {lengths[0]:,} and {lengths[1]:,}."
