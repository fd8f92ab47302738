"""One computation's limits, progress and cancelling, and the running of its jobs on all cores."""

import math
import os
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeVar

import numpy as np

from trellisgui.errors import CodeError, excerpt

CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
GIGABYTE = 10**9
ANNOUNCED = 30  # seconds; a longer step says so before it begins
_WORTH_THREADS = 0.003  # seconds; shorter jobs run in the calling thread

Result = TypeVar("Result")


class Cost(NamedTuple):
    seconds: float
    memory: float  # bytes

    def plus(self, other: "Cost") -> "Cost":
        return Cost(self.seconds + other.seconds, self.memory + other.memory)


IMPOSSIBLE = Cost(math.inf, math.inf)


class CancelledError(Exception):
    pass


class LongWorkError(Exception):
    """The work would outlast the caller's patience."""

    def __init__(self, seconds: float) -> None:
        super().__init__(seconds)
        self.seconds = seconds


def default_budget() -> float:
    """In bytes: 4 GB, or the gigabytes in TRELLISGUI_MEMORY_GB."""
    text = os.environ.get("TRELLISGUI_MEMORY_GB", "4")
    try:
        if 0 < (gigabytes := float(text)) < math.inf:
            return gigabytes * GIGABYTE
    except ValueError:
        pass
    raise CodeError(f"TRELLISGUI_MEMORY_GB is {excerpt(text)}. Set it to a positive number of gigabytes.")


def duration(seconds: float) -> str:
    """An estimate in words, no finer than it deserves."""
    if seconds >= 1e14:
        return "millions of years"
    for unit, length in (("years", 3.156e7), ("days", 86400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 1.5 * length:
            rounded = float(f"{seconds / length:.2g}")
            return f"{rounded:,.0f} {unit}"
    return f"{max(seconds, 1):.0f} s"


class Work:
    """Shared by the thread that computes and the one that watches."""

    def __init__(
        self,
        budget: float | None = None,
        patience: float = math.inf,
        executor: Executor | None = None,
        announce: Callable[[str], object] | None = None,
    ) -> None:
        self.announce = announce  # is told the estimate before a long step begins
        self.publish: Callable[[Any], object] | None = None  # takes a partial result to whoever is waiting
        self.budget = default_budget() if budget is None else budget
        self.patience = patience  # seconds that one step may be expected to take
        self.executor = executor
        self.remedy = ""  # in place of a step's own advice, where the user did not ask for that step
        self.stop = np.zeros(1, np.uint8)  # an array, so that compiled loops see it change
        self.fraction = 0.0  # of the current step
        self.ahead = 0.0  # seconds of the steps still to come, where a first try has shown them
        self.started = self._began = time.monotonic()
        self._expected = 0.0

    def cancel(self) -> None:
        self.stop[0] = 1

    def apart(self) -> "Work":
        """For steps whose progress is not that of the whole. It is cancelled with this one."""
        part = Work(self.budget, self.patience, self.executor)
        part.stop = self.stop
        return part

    def check(self, fraction: float | None = None) -> None:
        if self.stop[0]:
            raise CancelledError
        if fraction is not None:
            self.fraction = fraction

    def admit(self, cost: Cost, subject: str, remedy: Callable[[], str] | str) -> None:
        """Begin a step, or refuse it before it starts."""
        self.check()
        if cost.memory > self.budget:
            need = (
                f"about {cost.memory / GIGABYTE:.3g} GB" if cost.memory < 1e15 else "more memory than any machine has"
            )
            advice = self.remedy or (remedy if isinstance(remedy, str) else remedy())
            raise CodeError(f"{subject} needs {need}, and the budget is {self.budget / GIGABYTE:.3g} GB. {advice}")
        if cost.seconds > self.patience:
            raise LongWorkError(cost.seconds)
        if self.announce and cost.seconds > ANNOUNCED:
            self.announce(f"{subject} will take about {duration(cost.seconds)}, by an estimate. Ctrl-C stops it.")
        self.fraction = 0.0
        self._began = time.monotonic()
        self._expected = cost.seconds
        self.ahead = max(0.0, self.ahead - cost.seconds)

    @contextmanager
    def time_limit(self, seconds: float) -> Iterator[None]:
        """For a part that is not worth a longer wait."""
        before = self.patience
        self.patience = min(self.patience, seconds)
        try:
            yield
        finally:
            self.patience = before

    def seconds_left(self) -> float:
        """By the estimate at first, then by the measured pace."""
        spent = time.monotonic() - self._began
        whole = spent / self.fraction if self.fraction > 0.02 and spent > 1 else self._expected
        slowness = min(whole / self._expected, 5) if self._expected > 1 else 1
        return max(0.0, whole - spent) + self.ahead * slowness

    def run(
        self, function: Callable[..., Result], jobs: Sequence[tuple[Any, ...]], seconds: float
    ) -> Iterator[tuple[int, Result]]:
        """Call function(*job, stop, done) for each job, and yield (index, result) as they finish.

        The function returns early once stop[0] is set, and may keep its own fraction in done[0].
        """
        done = np.zeros((len(jobs), 1))
        if self.executor is None and seconds < _WORTH_THREADS:
            for index, job in enumerate(jobs):
                result = function(*job, self.stop, done[index])
                self.check()
                yield index, result
            return
        # A pool of its own keeps one computation from queueing behind another.
        executor = self.executor or ThreadPoolExecutor(CORES, "trellisgui-kernel")
        pending = {}
        try:
            for index, job in enumerate(jobs):
                pending[executor.submit(function, *job, self.stop, done[index])] = index
            while pending:
                finished, _ = wait(pending, 0.1, FIRST_COMPLETED)
                for future in finished:
                    index = pending.pop(future)
                    result = future.result()
                    done[index] = 1
                    self.check()
                    yield index, result
                self.check(float(done.mean()))
        finally:
            if pending:  # Ctrl-C or a failure: the running jobs must not go on alone
                self.cancel()
                for future in pending:
                    future.cancel()
            if executor is not self.executor:
                executor.shutdown()
