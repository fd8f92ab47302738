"""A memoryless channel at one level of noise."""

import math
from dataclasses import dataclass

import numpy as np

from trellisgui.analysis import bounds
from trellisgui.computing.arrays import Reals
from trellisgui.computing.work import Work
from trellisgui.errors import CodeError

CHANNELS = ("awgn", "symmetric", "erasure")  # in the order of the kernels' numbers
CHANNEL_KEYWORDS = {"ebn0": "awgn", "crossover": "symmetric", "erasure": "erasure"}  # also the flags
DECIBELS = (-20, 30)


@dataclass(frozen=True)
class Channel:
    name: str
    point: float  # Eb/N₀ in dB, or the probability of an error or an erasure

    def check(self, q: int) -> None:
        if self.name == "awgn" and q != 2:
            raise CodeError(f"The Gaussian channel carries bits, not GF({q}). Use the symmetric or erasure channel.")
        if self.name == "awgn" and not DECIBELS[0] <= self.point <= DECIBELS[1]:
            raise CodeError(f"Eb/N₀ must be from {DECIBELS[0]} to {DECIBELS[1]} dB, not {self.point:g}.")
        most = 1 - 1 / q if self.name == "symmetric" else 1
        if self.name != "awgn" and not 1e-100 <= self.point < most:
            what = "crossover" if self.name == "symmetric" else "erasure"
            raise CodeError(f"The {what} probability must be from 1e-100 to below {most:.4g}, not {self.point:g}.")

    def level(self, rate: float) -> float:
        """The deviation of the noise on ±1, or the probability."""
        return (2 * rate * 10 ** (self.point / 10)) ** -0.5 if self.name == "awgn" else self.point

    def tilt(self, rate: float, q: int) -> float:
        """The x at which words are drawn: Bhattacharyya's factor, but not so small that a weight which counts is rare.

        On the symmetric channel an odd weight and the next even one are equally dangerous, however good it is.
        """
        p = self.point
        if self.name == "symmetric":
            return max(0.05, 2 * math.sqrt(p * (1 - p) / (q - 1)) + p * (q - 2) / (q - 1))
        return max(1e-3, math.exp(-rate * 10 ** (p / 10)) if self.name == "awgn" else p)

    def log_pairwise(self, rate: float, q: int, heaviest: int) -> Reals:
        """By weight: ln P(a word at that distance beats the sent one). A tie counts half."""
        point = np.array([self.point])
        if self.name == "awgn":
            return bounds.awgn_pairwise(point, rate, heaviest)[:, 0]
        if self.name == "erasure":
            return bounds.erasure_pairwise(point, heaviest)[:, 0] - math.log(2)
        return bounds.symmetric_pairwise(point, q, heaviest, Work(math.inf))[:, 0]
