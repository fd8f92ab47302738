"""The sums of a run of trials, and the rates and 95 % intervals that follow from them."""

import math
from dataclasses import dataclass, replace
from typing import Literal

from trellisgui.errors import CodeError

Method = Literal["counting", "union"]

METHODS: dict[Method, str] = {"counting": "plain counting", "union": "sampling the union bound"}

FEWEST_RIVALS = 2000  # so that the rarer weights have come up before an interval is trusted
PRECISION = 0.05
FINEST = 1e-4  # of the precisions that can be asked for

_Z = 1.959964


@dataclass(frozen=True)
class ErrorRate:
    """Estimates, each with its 95 % interval. `bit` is the share of wrong message symbols."""

    block: float
    bit: float
    block_interval: tuple[float, float]
    bit_interval: tuple[float, float]
    trials: int
    method: Method


@dataclass(frozen=True)
class Tally:
    """Each trial scores a share of a block error, and of its symbols. Counted errors score 1; others, scale·score."""

    method: Method
    log_scale: float = 0.0
    batches: int = 0
    trials: int = 0
    block: float = 0.0
    block_squares: float = 0.0
    bit: float = 0.0
    bit_squares: float = 0.0

    def __post_init__(self) -> None:
        pairs = (self.block, self.block_squares), (self.bit, self.bit_squares)
        are_sums = all(a == b == 0 or (1e-100 < a <= 2 * self.trials and 1e-200 < b <= 2 * a) for a, b in pairs)
        if not (are_sums and 0 <= self.batches <= self.trials < 2**63 and -1e9 < self.log_scale < 700):
            raise CodeError("A simulated point's sums do not fit its number of trials.")

    def plus(self, other: "Tally") -> "Tally":
        scale = max(self.log_scale if self.block else -math.inf, other.log_scale if other.block else -math.inf)
        scale = self.log_scale if scale == -math.inf else scale
        a, b = (math.exp(each.log_scale - scale) if each.block else 0 for each in (self, other))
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
        """Of one trial's score."""
        return self.block_squares * self.trials / self.block**2 - 1 if self.block else math.inf

    def _interval(self, total: float, squares: float) -> tuple[float, float]:
        """Wilson's, for as many errors of equal size as would vary alike. For counted blocks it is his exactly."""
        n = self.trials
        if not total:
            return 0.0, _Z**2 / (n + _Z**2)
        size = squares / total
        share = min(1.0, total / size / n)
        centre, half = share + _Z**2 / (2 * n), _Z * math.sqrt(share * (1 - share) / n + (_Z / (2 * n)) ** 2)
        low, high = (size * (centre + sign * half) / (1 + _Z**2 / n) for sign in (-1, 1))
        unseen = 1 + 3 / n if self.method == "union" else 1  # a larger score may not have come up yet
        return min(low, total / n), max(high, total / n * unseen)

    def precision(self) -> float:
        """How far the block rate's interval reaches on its longer side, as a share of the rate."""
        if not self.block:
            return math.inf
        low, high = self._interval(self.block, self.block_squares)
        return max(high * self.trials / self.block - 1, 1 - low * self.trials / self.block)

    def still_needed(self, precision: float) -> float:
        """Trials, by an estimate; 0 when the precision is reached."""
        fewest = FEWEST_RIVALS if self.method == "union" else 1
        if self.trials < fewest:
            return fewest - self.trials
        return max(0, self.trials * ((self.precision() / precision) ** 2 - 1))

    def log10_rate(self, is_bit: bool) -> tuple[float, float, float] | None:
        """The interval's lower end, the rate and its upper end, which may lie below any float. None without errors."""
        total, squares = (self.bit, self.bit_squares) if is_bit else (self.block, self.block_squares)
        if not total:
            return None
        low, high = self._interval(total, squares)
        first, rate, last = (
            min(0, math.log10(v) + self.log_scale / math.log(10)) for v in (low, total / self.trials, high)
        )
        return first, rate, last

    def rate(self) -> ErrorRate:
        if (logs := self.log10_rate(False)) and logs[1] < -290:
            raise CodeError(f"The block error rate is about 1e{logs[1]:.0f}, which no float holds. Take more noise.")

        def scaled(value: float) -> float:
            return min(1.0, value * math.exp(self.log_scale))

        block, bit = self._interval(self.block, self.block_squares), self._interval(self.bit, self.bit_squares)
        return ErrorRate(
            scaled(self.block / self.trials),
            scaled(self.bit / self.trials),
            (scaled(block[0]), scaled(block[1])),
            (scaled(bit[0]), scaled(bit[1])),
            self.trials,
            self.method,
        )
