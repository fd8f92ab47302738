"""A `Work` carries one computation's limits, its progress and its stop flag, and runs its jobs on all cores.

Slow functions take a Work as an argument. A computation is a series of steps. Before a large step it calls
`admit` with the estimated cost, which may refuse the step. Inside loops it calls `check`, which reports progress and
ends the computation if it has been cancelled. A step that can be cut into independent jobs gives them to `run`. The
window or the command line creates the Work, and may watch it from another thread.

A long step states its estimate before it begins. An estimate comes from a model and may be far off, so `review`
compares it with the measured pace, and states a new one at the latest when the step has run twice as long as was said.
"""

import math
import os
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

import numpy as np

from trellisgui.computing.first_use import COMPILATIONS
from trellisgui.errors import CodeError, excerpt

CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
GIGABYTE = 10**9
ANNOUNCED = 30  # seconds; a longer step says so before it begins

_WORTH_THREADS = 0.003  # seconds; shorter jobs run in the calling thread
_POLL_SECONDS = 0.1  # between updates of the progress while jobs run
_ENDLESS_SECONDS = 1e14  # about three million years
_ENDLESS_BYTES = 1e15  # a need beyond this is not worth stating as a number
_UNITS = (("years", 3.156e7), ("days", 86400), ("hours", 3600), ("minutes", 60))  # with their seconds
_FEWEST_UNITS = 1.5  # a time of fewer units than this is stated in the next smaller unit
_MEASURABLE_FRACTION = 0.02  # a step's pace is trusted once this part of it is done,
_MEASURABLE_SECONDS = 1  # and it has run for this long
_SETTLED_SECONDS = 5  # after this long, any progress gives a pace, which is good enough to be announced
_OVERRUN = 2  # an estimate is corrected if the step takes this many times as long,
_UNDERRUN = 4  # or if the estimate proves this many times too long
_MAX_SLOWNESS = 5  # one slow step raises the estimate of the later ones by at most this factor

Result = TypeVar("Result")
Item = TypeVar("Item")

_REVIEWING = threading.Lock()  # the computing thread and a watcher must not both state the same correction


class Cost(NamedTuple):
    """A Cost is the estimated time and peak memory of a step."""

    seconds: float
    memory: float  # bytes

    def plus(self, other: "Cost") -> "Cost":
        return Cost(self.seconds + other.seconds, self.memory + other.memory)


IMPOSSIBLE = Cost(math.inf, math.inf)


class CancelledError(Exception):
    """The computation was cancelled, so nobody is waiting for its result."""


class LongWorkError(Exception):
    """A step was refused because its estimated time, `seconds`, is longer than the caller will wait."""

    def __init__(self, seconds: float) -> None:
        super().__init__(seconds)
        self.seconds = seconds


def default_budget() -> float:
    """Return the memory budget in bytes: 4 GB, or the gigabytes in the environment variable TRELLISGUI_MEMORY_GB."""
    text = os.environ.get("TRELLISGUI_MEMORY_GB", "4")
    try:
        if 0 < (gigabytes := float(text)) < math.inf:
            return gigabytes * GIGABYTE
    except ValueError:
        pass
    raise CodeError(f"TRELLISGUI_MEMORY_GB is {excerpt(text)}. Set it to a positive number of gigabytes.")


def duration(seconds: float) -> str:
    """Put an estimated time into words, such as "12 minutes", with no more than two significant digits."""
    if seconds >= _ENDLESS_SECONDS:
        return "millions of years"
    for unit, length in _UNITS:
        if seconds >= _FEWEST_UNITS * length:
            rounded = float(f"{seconds / length:.2g}")
            return f"{rounded:,.0f} {unit}"
    return f"{max(seconds, 1):.0f} s"


def _clock() -> float:
    """Return the seconds on a clock that stands still while kernels are compiled, since no estimate includes that."""
    return time.monotonic() - COMPILATIONS.seconds()


@dataclass
class _Step:
    """This records a step's estimate, and what the user has been told about it. All times are in seconds."""

    subject: str
    estimate: float  # 0 if the step has none, as for a stream of unknown length
    began: float  # by `_clock`
    stated: float = 0.0  # the whole time that was last announced, or 0 if none was
    quiet_until: float = 0.0  # the step's age before which nothing more is announced
    is_end_unknown: bool = False  # whether the user was last told that no estimate can be given

    @property
    def spent(self) -> float:
        return _clock() - self.began


class Work:
    """A Work is shared by the thread that computes and the thread that watches it.

    `budget` is the bytes that a step may need, and `patience` the seconds that it may be expected to take. An
    `executor`, such as a cluster's, runs the jobs in place of local threads. `announce` is called with a message before
    a step that is expected to take more than ANNOUNCED seconds, and with each correction.
    """

    def __init__(
        self,
        budget: float | None = None,
        patience: float = math.inf,
        executor: Executor | None = None,
        announce: Callable[[str], object] | None = None,
    ) -> None:
        self.announce = announce
        self.publish: Callable[[Any], object] | None = None  # takes a partial result to whoever is waiting
        self.budget = default_budget() if budget is None else budget
        self.patience = patience
        self.executor = executor
        self.remedy = ""  # if set, replaces a refusal's advice, which may not suit a step that the user never chose
        self.stop = np.zeros(1, np.uint8)  # an array, so that compiled loops see it change
        self.fraction = 0.0  # how much of the current step is done
        self.ahead = 0.0  # estimated seconds of the steps still to come, if the watcher knows them from an earlier try
        self.started = time.monotonic()
        self.scope = ""  # what the time left covers if not the whole computation, such as "this point"
        self.caveat = ""  # if set, this sentence says why the step's estimate is only a lower bound
        self._step = _Step("This", 0.0, _clock())
        self._whole: Work | None = None  # the Work from which this one was set apart

    def cancel(self) -> None:
        """Ask the computation to stop. Its next `check` raises CancelledError."""
        self.stop[0] = 1

    def apart(self) -> "Work":
        """Return a Work with the same limits and stop flag, for side steps whose progress is not to be shown."""
        part = Work(self.budget, self.patience, self.executor)
        part.stop = self.stop
        part._whole = self._whole or self
        return part

    def check(self, fraction: float | None = None) -> None:
        """Raise CancelledError if the work has been cancelled. Otherwise note any fraction done, and `review`."""
        if self.stop[0]:
            raise CancelledError
        if fraction is not None:
            self.fraction = fraction
        (self._whole or self).review()

    def admit(self, cost: Cost, subject: str, remedy: Callable[[], str] | str) -> None:
        """Begin a step of this estimated cost, or refuse it before it starts.

        A step that needs more memory than the budget raises CodeError, and one that would outlast the patience raises
        LongWorkError. `subject` names the step at the start of a sentence, as in "This spectrum". `remedy` tells the
        user what to change after a refusal. It may be a function, if the advice itself takes time to work out.
        """
        self.check()
        if cost.memory > self.budget:
            need = "more memory than any machine has"
            if cost.memory < _ENDLESS_BYTES:
                need = f"about {cost.memory / GIGABYTE:.3g} GB"
            advice = self._advice(remedy)
            raise CodeError(f"{subject} needs {need}, and the budget is {self.budget / GIGABYTE:.3g} GB. {advice}")
        if cost.seconds > self.patience:
            raise LongWorkError(cost.seconds)
        with _REVIEWING:
            self.fraction = 0.0
            self.scope = self.caveat = ""
            self._step = _Step(subject, cost.seconds, _clock())
            if cost.seconds > ANNOUNCED:
                self._state(f"{subject} will take about {duration(cost.seconds)}, by an estimate.", cost.seconds)
        self.ahead = max(0.0, self.ahead - cost.seconds)

    def _state(self, sentence: str, seconds_left: float) -> None:
        """Announce an estimate of the present step, and keep quiet until the step is twice as old."""
        spent = self._step.spent
        self._step.stated = spent + seconds_left
        self._step.is_end_unknown = not seconds_left
        self._step.quiet_until = spent + max(spent, ANNOUNCED)
        if self.announce:
            self.announce(" ".join(filter(None, (sentence, self.caveat, "Ctrl-C stops it."))))

    def review(self) -> None:
        """Announce a new estimate if the present step has proved to be long, or what was said of it to be far off.

        `check` calls this. So may a watching thread, which then covers a step that is inside one long call.
        """
        if not self.announce or not self._step.estimate or self._step.spent < _SETTLED_SECONDS:
            return
        with _REVIEWING:
            step = self._step
            spent = step.spent
            if step.is_end_unknown and self.fraction:  # the first measured pace is news, however soon it comes
                step.stated = step.quiet_until = 0
                step.is_end_unknown = False
            if spent < max(step.quiet_until, _SETTLED_SECONDS):
                return
            left = max(0.0, self._step_seconds() - spent)
            expected = step.stated or step.estimate
            is_overrun = spent >= max(_OVERRUN * expected, ANNOUNCED)
            is_far_off = not step.stated / _UNDERRUN <= spent + left <= _OVERRUN * step.stated
            so_far = f"{step.subject} has run for {duration(spent)}"
            if left > ANNOUNCED and not step.stated:
                self._state(f"{step.subject} will take {self._rough(left)} more, by an estimate from its pace.", left)
            elif (left > ANNOUNCED and is_far_off) or (left > _SETTLED_SECONDS and is_overrun):
                self._state(f"{so_far}. By a corrected estimate, it will take {self._rough(left)} more.", left)
            elif is_overrun and not self.fraction:
                self._state(f"{so_far}, far longer than estimated. How long it still needs is not known.", 0)

    def _rough(self, seconds: float) -> str:
        """Put an estimated time into words, as "about 3 hours", or as "at least 3 hours" if there is a `caveat`."""
        return f"{'at least' if self.caveat else 'about'} {duration(seconds)}"

    def each(self, items: Sequence[Item], name: str) -> Iterator[Item]:
        """Yield items that the caller works on in turn, and announce the time of the rest if together they are long.

        No single item need be long enough to be announced. `name` is what the items are called, such as "points".
        """
        began = _clock()
        stated = 0.0
        for index, item in enumerate(items):
            item_began = _clock()
            yield item
            now = _clock()
            remaining = len(items) - index - 1
            left = remaining * (now - item_began)
            whole = now - began + left
            is_news = left > ANNOUNCED and whole > _OVERRUN * stated
            if self.announce and is_news and now - began >= _SETTLED_SECONDS:
                stated = whole
                self.announce(
                    f"Of the {len(items)} {name}, the remaining {remaining} will take about {duration(left)}, "
                    "by an estimate from the last one. Ctrl-C stops it."
                )

    def _advice(self, remedy: Callable[[], str] | str) -> str:
        """Return the sentence that ends a refusal."""
        if self.remedy:
            return self.remedy
        if isinstance(remedy, str):
            return remedy
        return remedy()

    @contextmanager
    def time_limit(self, seconds: float) -> Iterator[None]:
        """Lower the patience to so many seconds inside a `with` block, for a part that is not worth a longer wait."""
        before = self.patience
        self.patience = min(self.patience, seconds)
        try:
            yield
        finally:
            self.patience = before

    def _step_seconds(self) -> float:
        """Estimate the whole time of the present step: its admitted cost at first, and later from its measured pace."""
        spent = self._step.spent
        fraction = self.fraction  # read once, since another thread may reset it
        is_measurable = fraction > _MEASURABLE_FRACTION and spent > _MEASURABLE_SECONDS
        if is_measurable or (fraction > 0 and spent >= _SETTLED_SECONDS):
            return spent / fraction
        return self._step.estimate

    def seconds_left(self) -> float:
        """Estimate the time that remains, from the step's admitted cost at first and later from its measured pace.

        The estimate of the steps still to come, `ahead`, is multiplied by this step's ratio of real to estimated time,
        up to _MAX_SLOWNESS. The ratio of a step that was estimated at a second or less is not used.
        """
        step = self._step
        step_seconds = self._step_seconds()
        slowness = 1.0
        if step.estimate > _MEASURABLE_SECONDS:
            slowness = min(step_seconds / step.estimate, _MAX_SLOWNESS)
        return max(0.0, step_seconds - step.spent) + self.ahead * slowness

    def outlook(self) -> str:
        """Return the words beside a progress bar, such as "about 2 minutes left", or "" if there is nothing to say."""
        step = self._step
        left = self.seconds_left()
        is_overrun = step.estimate > 0 and step.spent >= max(_OVERRUN * step.estimate, _SETTLED_SECONDS)
        if left <= 1:
            return "longer than estimated" if is_overrun else ""
        words = f"{self._rough(left)} left"
        if self.scope:
            return f"{words} for {self.scope}"
        if is_overrun and step.estimate > _MEASURABLE_SECONDS:  # a shorter estimate was never shown
            return f"longer than estimated: {words}"
        return words

    def call(self, function: Callable[[], Result], seconds: float) -> Result:
        """Return function(), which is one call of a kernel that watches `stop`, and is expected to take `seconds`.

        Unless it is short, it runs in a thread, because Python notices Ctrl-C only outside compiled code.
        """
        local = self.apart()
        local.executor = None
        ((_, result),) = local.run(lambda _stop, _done: function(), [()], seconds)
        return result

    def run(
        self, function: Callable[..., Result], jobs: Sequence[tuple[Any, ...]], seconds: float
    ) -> Iterator[tuple[int, Result]]:
        """Call function(*job, stop, done) for each job, and yield (index of the job, result) as they finish.

        The function must return early once stop[0] is set, and may keep its own finished fraction in done[0]. `seconds`
        is the expected time of all the jobs, which decides whether threads are worth starting. If a job in a thread or
        an executor fails, or the caller stops reading, while other jobs are pending, the whole Work is cancelled.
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
                finished, _ = wait(pending, _POLL_SECONDS, FIRST_COMPLETED)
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
