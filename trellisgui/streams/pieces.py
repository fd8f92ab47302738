"""This module lays a stream's soft values on the encoder's steps, and cuts the steps into overlapping pieces.

A soft value is positive for the bit 0, and 0 for an erasure. The stream arrives as chunks, which are flat arrays of any
lengths, and its own length need not be known. A step is one shift of the encoder before puncturing, and a `Frame` (see
`codes/frame.py`) holds the code and its termination.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from trellisgui.codes.frame import Frame, sent_places
from trellisgui.computing.arrays import Singles
from trellisgui.errors import CodeError


class Piece(NamedTuple):
    """A Piece holds `steps` steps of a stream, from the step `first` on, with a margin of steps on either side.

    `values[step, output]` includes the margins. Where these reach past an end of the stream, they hold erasures.
    """

    values: Singles
    first: int
    steps: int
    is_last: bool


def whole_steps(frame: Frame, length: int, padding: int = 0) -> tuple[int, int]:
    """Return the number of whole steps in a stream of this many values, and the number of values that are left over.

    The last `padding` values may be mere filling, as in a file of packed bits. Raise CodeError if the stream holds no
    message, or if it is to end in a zero tail but stops in the middle of a step.
    """
    if not length:
        raise CodeError("The stream is empty.")
    code = frame.code
    sent_by = np.concatenate([[0], np.cumsum(sent_places(code, code.period).sum(axis=1))])  # [steps of one period]
    rest = length % code.n
    spare = rest - int(sent_by[sent_by <= rest].max())
    if spare > padding and frame.termination.end == "zero" and not code.is_block:
        raise CodeError(
            f"The stream has {length:,} values and so stops in the middle of a step, which no word with a zero tail "
            "does. If it was cut, decode it with the termination truncated or projection."
        )
    if length - spare < code.n * frame.tail // code.period + 1:
        raise CodeError(f"The stream has only {length:,} values, which are too few to hold a message.")
    return frame.for_received(length - spare).steps, spare


class StepReader:
    """A StepReader turns chunks of values into arrays [step, output], with erasures at the punctured places.

    `length` counts the values that have been read. At the end, `spare` is the number that made no whole step.
    """

    def __init__(self, frame: Frame, chunks: Iterable[Singles], padding: int = 0) -> None:
        self._frame = frame
        self._chunks = chunks
        self._padding = padding
        self._places = np.flatnonzero(sent_places(frame.code, frame.code.period))
        self.length = 0
        self.spare = 0

    def __iter__(self) -> Iterator[Singles]:
        code = self._frame.code
        held = np.zeros(0, np.float32)
        steps_given = 0
        for chunk in self._chunks:
            self.length += len(chunk)
            # The period that is under way is completed first, so that the rest of the chunk need not be copied.
            missing = code.n - len(held)
            held = np.concatenate([held, chunk[:missing]])
            rest = chunk[missing:]
            if not len(rest):  # a period is held back until more follows, since only the end shows how long the last is
                continue
            ready = (len(rest) - 1) // code.n * code.n
            yield self._on_steps(held)
            yield self._on_steps(rest[:ready])
            steps_given += (1 + ready // code.n) * code.period
            held = rest[ready:]
        steps, self.spare = whole_steps(self._frame, self.length, self._padding)
        last_period = np.zeros(code.n, np.float32)
        last_period[: len(held)] = held
        yield self._on_steps(last_period)[: max(steps - steps_given, 0)]

    def _on_steps(self, values: Singles) -> Singles:
        """Lay out the values of whole periods of the puncturing pattern."""
        code = self._frame.code
        if not code.puncture:
            return values.reshape(-1, code.outputs)
        periods = np.zeros((len(values) // code.n, code.period * code.outputs), np.float32)
        periods[:, self._places] = values.reshape(-1, code.n)
        return periods.reshape(-1, code.outputs)


def cut_into_pieces(arrays: Iterable[Singles], outputs: int, steps: int, before: int, after: int) -> Iterator[Piece]:
    """Regroup arrays [step, output] into pieces of `steps` steps, with margins of `before` and `after` steps.

    The last piece takes all that remains, which is more than `after` steps unless it is also the first. Erasures fill
    it up to the size of two pieces.
    """
    size = before + steps + after
    values = np.zeros((size, outputs), np.float32)
    filled = before
    first = 0
    for array in arrays:
        rest = array
        while filled + len(rest) > size:
            values[filled:] = rest[: size - filled]
            rest = rest[size - filled :]
            yield Piece(values, first, steps, is_last=False)
            shared = values[steps:]
            values = np.empty_like(values)
            filled = len(shared)
            values[:filled] = shared
            first += steps
        values[filled : filled + len(rest)] = rest
        filled += len(rest)
    filling = np.zeros((size + steps - filled, outputs), np.float32)
    yield Piece(np.concatenate([values[:filled], filling]), first, filled - before, is_last=True)
