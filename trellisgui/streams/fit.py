"""This module counts, along a stream, the received values whose signs disagree with the decoded codeword.

Where the code is right and the signal good, their share estimates the channel's error rate. In noise it rises to what
the nearest codeword to a random word has, which is about 13 % for a code of rate 1/2. The counts are kept in a bounded
number of bins, so they take the same memory for a stream of any length.
"""

from dataclasses import dataclass

import numpy as np

from trellisgui.algebra.field import Matrix
from trellisgui.computing.arrays import Integers, Reals, Singles
from trellisgui.streams.kernels.symbols import count_disagreements

MOST_BINS = 1024
_FEWEST_BIN_STEPS = 128


@dataclass(frozen=True, eq=False)
class StreamFit:
    """A StreamFit holds the counts for each bin of `bin_steps` encoder steps. The last bin may be shorter.

    `disagreeing[bin]` counts the values that contradict the decoded codeword, and `compared[bin]` all values but the
    erasures.
    """

    bin_steps: int
    disagreeing: Integers
    compared: Integers

    @property
    def shares(self) -> Reals:
        """Return the share of each bin's values that disagree, or NaN for a bin that holds only erasures."""
        return np.where(self.compared > 0, self.disagreeing / np.maximum(self.compared, 1), np.nan)

    @property
    def share(self) -> float:
        """Return the share of all the compared values that disagree, or 0 if there are none."""
        return int(self.disagreeing.sum()) / max(int(self.compared.sum()), 1)


class FitCounter:
    """A FitCounter adds up the counts as a stream is decoded. When the bins run out, it joins them in pairs."""

    def __init__(self) -> None:
        self._counts = np.zeros((2, MOST_BINS), np.int64)
        self._bin_steps = _FEWEST_BIN_STEPS
        self.steps = 0

    def add(self, values: Singles, outputs: Matrix) -> None:
        """Count the next steps of the stream, given their soft values and decoded bits as [step, output]."""
        steps, width = values.shape
        while self.steps + steps > MOST_BINS * self._bin_steps:
            joined = self._counts[:, ::2] + self._counts[:, 1::2]
            self._counts = np.hstack([joined, np.zeros_like(joined)])
            self._bin_steps *= 2
        count_disagreements(values.ravel(), outputs.ravel(), self.steps * width, self._bin_steps * width, self._counts)
        self.steps += steps

    def fit(self) -> StreamFit:
        """Return the counts so far."""
        disagreeing, compared = self._counts[:, : -(-self.steps // self._bin_steps)].copy()
        return StreamFit(self._bin_steps, disagreeing, compared)
