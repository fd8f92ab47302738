"""This module adds up the trials of a simulation, and turns their sums into error rates.

Each trial gives two scores, whose means estimate the block and the bit error rate. In plain counting, the block score
is 1 for a wrong block and otherwise 0, and the bit score is the share of wrong message symbols. The union estimator
(see `union.py`) makes errors artificially common, and corrects for that by multiplying both scores by the trial's
importance weight. A tally keeps each score's sum and sum of squares. These add up over batches of trials, are saved in
documents, and are all that the 95 % intervals in `intervals.py` need.
"""

import math
from dataclasses import dataclass, replace
from typing import Literal

from trellisgui.errors import CodeError
from trellisgui.simulation import intervals

EstimatorName = Literal["counting", "union"]

METHODS: dict[EstimatorName, str] = {"counting": "plain counting", "union": "sampling the union bound"}

FEWEST_UNION_TRIALS = 2000  # so that the rarer weights have come up before an interval is trusted
PRECISION = 0.05  # by default, a run ends when the block rate's interval is within this share of the rate
FINEST_PRECISION = 1e-4  # the smallest precision that can be asked for

_LEAST_LOG10_RATE = -290  # a smaller rate, or the lower end of its interval, may underflow a float


@dataclass(frozen=True)
class ErrorRate:
    """An ErrorRate is the result of `error_rate`: the simulated error rates of a decoder.

    The block error rate is the probability that the decoded codeword is not the sent one. The bit error rate is the
    expected share of a block's message symbols that are decoded wrongly. Both are estimates from random trials, and
    each comes with a 95 % confidence interval.

    Attributes
    ----------
    block : float
        The estimated block error rate, from 0 to 1. It is 0 if no error was seen.
    bit : float
        The estimated bit error rate, from 0 to 1. Over a larger field than GF(2), it counts symbols.
    block_interval : tuple of float
        The lower and upper end of the 95 % interval for the block error rate.
    bit_interval : tuple of float
        The same for the bit error rate. It allows for the fact that wrong bits come in bursts.
    trials : int
        The number of random trials that were made.
    method : {"counting", "union"}
        The estimator. "counting" sends noisy blocks and counts the errors. "union" is importance sampling of the terms
        of the union bound, which measures rates far below 1/`trials`.

    Examples
    --------
    A bit that is sent three times is lost if two or three copies are flipped. At a crossover probability of 0.1, that
    has the probability 3·0.1²·0.9 + 0.1³ = 0.028.

    >>> from trellisgui import error_rate, parse_code
    >>> rate = error_rate(parse_code("[1, 1, 1]"), 1, crossover=0.1, trials=100_000)
    >>> rate.method, rate.trials
    ('counting', 100000)
    >>> low, high = rate.block_interval
    >>> low < 0.028 < high
    True
    """

    block: float
    bit: float
    block_interval: tuple[float, float]
    bit_interval: tuple[float, float]
    trials: int
    method: EstimatorName


@dataclass(frozen=True)
class Tally:
    """A Tally holds the sums of the trials' block and bit scores, and of their squares.

    Scores are in units of exp(`log_scale`), so that a rate below the smallest float can be held.
    """

    method: EstimatorName
    log_scale: float = 0.0
    batches: int = 0
    trials: int = 0
    block: float = 0.0
    block_squares: float = 0.0
    bit: float = 0.0
    bit_squares: float = 0.0

    def __post_init__(self) -> None:
        """Refuse sums that are far outside the possible range, as those in a damaged document may be."""
        are_sums = self._are_sums(self.block, self.block_squares) and self._are_sums(self.bit, self.bit_squares)
        # exp(700) is near the largest float.
        if not (are_sums and 0 <= self.batches <= self.trials < 2**63 and -1e9 < self.log_scale < 700):
            raise CodeError("A simulated point's sums do not fit its number of trials.")

    def _are_sums(self, total: float, squares: float) -> bool:
        """Tell whether scores from 0 to 1 could have these sums, with a wide allowance for rounding."""
        return total == squares == 0 or (1e-100 < total <= 2 * self.trials and 1e-200 < squares <= 2 * total)

    def _factor_to(self, log_scale: float) -> float:
        """Return the factor that converts the scores to units of exp(`log_scale`), or 0 if they are all zero."""
        if not self.block:
            return 0
        return math.exp(self.log_scale - log_scale)

    def plus(self, other: "Tally") -> "Tally":
        """Return the sum of two tallies of one estimator, in the larger unit of those that have seen an error."""
        scale = max((tally.log_scale for tally in (self, other) if tally.block), default=self.log_scale)
        a = self._factor_to(scale)
        b = other._factor_to(scale)
        return replace(
            self,
            log_scale=scale,
            batches=self.batches + other.batches,
            trials=self.trials + other.trials,
            block=a * self.block + b * other.block,
            block_squares=a * a * self.block_squares + b * b * other.block_squares,
            bit=a * self.bit + b * other.bit,
            bit_squares=a * a * self.bit_squares + b * b * other.bit_squares,
        )

    def relative_variance(self) -> float:
        """Return the observed variance of a block score over its squared mean, or infinity if no error was seen."""
        if not self.block:
            return math.inf
        return self.block_squares * self.trials / self.block**2 - 1

    def _block_interval(self) -> intervals.Interval:
        """Return the 95 % interval for the block error rate, in the units of the scores."""
        if self.method == "union" and self.block:
            return intervals.weighted_blocks(self.block, self.block_squares, self.trials)
        return intervals.counted_blocks(self.block, self.trials)

    def _bit_interval(self) -> intervals.Interval:
        """Return the 95 % interval for the bit error rate, in the units of the scores."""
        if not self.bit:  # the bit error rate is at most the block error rate
            return 0.0, self._block_interval()[1]
        if self.bit == self.block:  # each wrong block was wholly wrong, as a message of one symbol always is
            return self._block_interval()
        if self.method == "union":
            return intervals.weighted_bits(self.bit, self.bit_squares, self.trials)
        return intervals.counted_bits(self.bit, self.bit_squares, self.block, self.trials)

    def precision(self) -> float:
        """Return how far the block rate's interval reaches on its longer side, as a share of the rate."""
        if not self.block:
            return math.inf
        low, high = self._block_interval()
        return max(high * self.trials / self.block - 1, 1 - low * self.trials / self.block)

    def still_needed(self, precision: float) -> float:
        """Estimate how many more trials the precision needs. The answer is 0 once it is reached.

        An interval's width falls as 1/√trials, which gives the estimate. It is infinite until an error has been seen.
        But a tally with fewer than the least number of trials (FEWEST_UNION_TRIALS, or 1 in plain counting) first asks
        only for the trials that it lacks.
        """
        fewest = FEWEST_UNION_TRIALS if self.method == "union" else 1
        if self.trials < fewest:
            return fewest - self.trials
        return max(0, self.trials * ((self.precision() / precision) ** 2 - 1))

    def log10_rate(self, is_bit: bool) -> tuple[float, float, float] | None:
        """Return log₁₀ of the interval's lower end, the rate and the upper end, or None if no error was seen."""
        total = self.bit if is_bit else self.block
        if not total:
            return None
        low, high = self._bit_interval() if is_bit else self._block_interval()

        def log10_scaled(value: float) -> float:
            return min(0, math.log10(value) + self.log_scale / math.log(10))

        return log10_scaled(low), log10_scaled(total / self.trials), log10_scaled(high)

    def rate(self) -> ErrorRate:
        """Return both rates and their intervals as floats, or raise a CodeError if the block rate is too small."""
        if (logs := self.log10_rate(is_bit=False)) and logs[1] < _LEAST_LOG10_RATE:  # the rate is between its ends
            raise CodeError(f"The block error rate is about 1e{logs[1]:.0f}, which no float holds. Take more noise.")

        def scaled(value: float) -> float:
            return min(1.0, value * math.exp(self.log_scale))

        block_low, block_high = self._block_interval()
        bit_low, bit_high = self._bit_interval()
        return ErrorRate(
            scaled(self.block / self.trials),
            scaled(self.bit / self.trials),
            (scaled(block_low), scaled(block_high)),
            (scaled(bit_low), scaled(bit_high)),
            self.trials,
            self.method,
        )
