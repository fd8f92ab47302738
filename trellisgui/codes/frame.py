"""How one message lies on the steps of the encoder as entered: its CRC, its tail, and the symbols that are sent."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from trellisgui.codes.code import Code
from trellisgui.codes.crc import Crc
from trellisgui.codes.termination import SUBCODE, Termination
from trellisgui.errors import CodeError


def sent_places(code: Code, steps: int) -> NDArray[np.bool_]:
    """[step, output]: the pattern begins at the first step and stops with the last."""
    pattern = np.array(code.puncture or [[1]] * code.outputs, bool).T
    return np.tile(pattern, (-(-steps // code.period), 1))[:steps]


@dataclass(frozen=True)
class Frame:
    code: Code
    termination: Termination
    crc: Crc | None = None
    steps: int = 0  # of the encoder before puncturing, with the tail

    def __post_init__(self) -> None:
        if self.crc and (self.code.q != 2 or not self.termination.is_closed):
            raise CodeError("A CRC needs a binary code that is zero-tail (subcode) or tail-biting.")
        if self.termination.start == "any" and self.termination.end != "same":
            raise CodeError(
                f"A message does not fix the state in which a path of the {self.termination.name} code starts. "
                "Choose subcode (zero-tail), truncated or tail-biting."
            )
        if not self.inputs:
            raise CodeError("The zero code carries no message.")

    @property
    def inputs(self) -> int:
        return len(self.code.generator)

    @property
    def tail(self) -> int:
        return self.code.memory if self.termination == SUBCODE else 0

    @property
    def check_bits(self) -> int:
        return self.crc.degree if self.crc else 0

    @property
    def message_length(self) -> int:
        return self.tail_from * self.inputs - self.check_bits

    @property
    def starts(self) -> int:
        """How many states a path may start in."""
        return self.code.entered_states if self.termination.end == "same" else 1

    @property
    def tail_from(self) -> int:
        return self.steps - self.tail

    def bit_syndromes(self) -> NDArray[np.int64]:
        """[step, input]: what a 1 there adds to the CRC's remainder. The tail adds nothing."""
        syndromes = np.zeros((self.steps, self.inputs), np.int64)
        if self.crc:
            syndromes[: self.tail_from].flat[:] = self.crc.syndromes(self.tail_from * self.inputs)
        return syndromes

    def passes(self, bits: Sequence[int]) -> bool:
        """Whether the CRC divides these inputs, which include the tail."""
        return not np.bitwise_xor.reduce(self.bit_syndromes().ravel() * np.array(bits, np.int64))

    def step_syndromes(self) -> NDArray[np.int64]:
        """[step, number of the input word]: the same for all the bits of a step."""
        sums = np.zeros((self.steps, 1), np.int64)
        for bit in self.bit_syndromes().T:
            sums = np.hstack([sums, sums ^ bit[:, None]])
        return sums

    @property
    def sent(self) -> NDArray[np.bool_]:
        return sent_places(self.code, self.steps)

    def _length(self, steps: int) -> int:
        periods, rest = divmod(steps, self.code.period)
        return periods * self.code.n + int(sent_places(self.code, rest).sum())

    def for_message(self, length: int) -> "Frame":
        if not length:
            raise CodeError("The message is empty.")
        steps, spare = divmod(length + self.check_bits, self.inputs)
        if spare:
            fitting = [n for n in (length - spare, length - spare + self.inputs) if n > 0]
            with_crc = f" and the CRC {self.check_bits}" if self.crc else ""
            raise CodeError(
                f"The message has {length:,} symbols{with_crc}, but the encoder takes {self.inputs} a step. "
                f"{_nearest(fitting)}"
            )
        return replace(self, steps=steps + self.tail)

    def for_received(self, length: int) -> "Frame":
        fewest = self.tail + self.check_bits // self.inputs + 1
        steps = max(fewest, (length // self.code.n - 1) * self.code.period)
        while self._length(steps) < length:
            steps += 1
        if self._length(steps) != length:
            fitting = [self._length(n) for n in (steps - 1, steps) if n >= fewest]
            tail = f", with a tail of {self.tail} steps" if self.tail else ""
            raise CodeError(f"No codeword has {length:,} symbols{tail}. {_nearest(fitting)}")
        return replace(self, steps=steps)


def _nearest(lengths: list[int]) -> str:
    if len(lengths) == 1:
        return f"The shortest length that fits is {lengths[0]:,}."
    return f"The nearest lengths that fit are {lengths[0]:,} and {lengths[1]:,}."
