"""This module runs a search, for the window, the command line and the Python interface alike.

A question says what is sought, and its space is the set of all candidates. The space is divided into numbered batches,
called parts (see `space.py`). A round examines several parts in parallel. A candidate's rank is a tuple that orders it
by distance and then by its counts, and the least rank is the best. All parts of a round start from the same cutoff,
which is the rank of the worst result kept, once the list of results is full. A candidate that is seen to be worse is
dropped at once (see `question.py`). After each round the caller gets a `Search`, which it can show, save or continue
later. The cutoff only saves work, so the results of a finished search do not depend on the number of cores, or on any
pause. A Work holds the memory budget and the flag that cancels the search, and runs jobs on threads or on a cluster.
"""

import math
import random
import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import lru_cache
from itertools import islice

import numpy as np

from trellisgui.algebra.field import finite_field
from trellisgui.codes.code import MAX_DEGREE, MAX_OUTPUTS
from trellisgui.computing.arrays import Flag, Reals
from trellisgui.computing.work import CORES, IMPOSSIBLE, CancelledError, Cost, Work
from trellisgui.errors import CodeError
from trellisgui.search.crcs import CrcSpace
from trellisgui.search.encoders import EncoderSpace, register_lengths
from trellisgui.search.local import LocalSearch
from trellisgui.search.neighbours import NeighbourSpace
from trellisgui.search.patterns import PatternSpace
from trellisgui.search.question import (
    MAX_SEARCHED_SECTIONS,
    BestCodes,
    BestCrcs,
    BestPatterns,
    Method,
    Question,
    Rank,
    RankedCode,
    Search,
)
from trellisgui.search.space import Shortlist, Space

_ROUND_SECONDS = 0.3  # rounds double in size until they take about this long
_CLUSTER_ROUND_SECONDS = 3.0  # the same on a cluster, where starting a round costs more
_MOST_PARTS_PER_ROUND = 1024
_GRACE_SECONDS = 3  # when its time is up, a search gets this long to finish the parts that it has begun
_POLLING_SECONDS = 0.05
_MOST_REGISTER_SHAPES = 64  # with more ways to share the memory among the inputs, no exhaustive search is offered
_MOST_TABLE_BYTES = 3e8  # a random search uses the exhaustive search's tables only if they fit in this


class _JoinedSpaces(Space):
    """This holds the parts of several spaces, one space after another. `is_complete` is false if some were left out."""

    def __init__(self, spaces: list[Space], is_complete: bool) -> None:
        self._spaces = spaces
        self._is_complete = is_complete
        self.size = sum(space.size for space in spaces)
        self.parts = sum(space.parts for space in spaces)

    def cost(self) -> Cost:
        """Return the total cost of the spaces, or IMPOSSIBLE if some were left out."""
        if not self._is_complete:
            return IMPOSSIBLE
        costs = [space.cost() for space in self._spaces]
        return Cost(sum(cost.seconds for cost in costs), sum(cost.memory for cost in costs))

    def examine(self, part: int, shortlist: Shortlist, work: Work) -> None:
        """Pass the part on to the space that it belongs to."""
        for space in self._spaces:
            if 0 <= part < space.parts:
                space.examine(part, shortlist, work)
            part -= space.parts


def _all_encoders(question: BestCodes) -> Space:
    """Check the question, and return its encoders for every way to share the memory among the inputs."""
    finite_field(question.q)  # this raises an error if there is no such field
    if not 1 <= question.k < question.n <= MAX_OUTPUTS:
        raise CodeError(f"A search needs fewer inputs than outputs, and at most {MAX_OUTPUTS} outputs.")
    if not 0 <= question.memory <= MAX_DEGREE:
        raise CodeError(f"The memory of a search is from 0 to {MAX_DEGREE}.")
    if question.sections is not None:
        least = question.memory + 1 if question.termination.name == "subcode" else 1  # room for a tail and a message
        if not least <= question.sections <= MAX_SEARCHED_SECTIONS:
            raise CodeError(f"This search takes an N from {least} to {MAX_SEARCHED_SECTIONS:,}.")
    shapes = list(islice(register_lengths(question.memory, question.k), _MOST_REGISTER_SHAPES + 1))
    is_complete = len(shapes) <= _MOST_REGISTER_SHAPES
    return _JoinedSpaces([EncoderSpace(question, registers) for registers in shapes], is_complete)


@lru_cache(maxsize=2)
def whole_space(question: Question) -> Space:
    """Return the space of all candidates for a question.

    The last two spaces are cached, so that a process need not build a space's tables again for every part.
    """
    if isinstance(question, BestCodes):
        return _all_encoders(question)
    if isinstance(question, BestCrcs):
        return CrcSpace(question)
    if isinstance(question, BestPatterns):
        return PatternSpace(question)
    return NeighbourSpace(question)


def methods_for(question: Question) -> tuple[Method, ...]:
    """Return the methods by which this question can be searched, with the exhaustive one first."""
    if isinstance(question, BestCodes | BestPatterns):
        return "exhaustive", "random", "local"
    if isinstance(question, BestCrcs):
        return "exhaustive", "random"
    return ("exhaustive",)


def _space_for(search: Search) -> Space:
    """Return the space that the search's method works through.

    A random search uses the whole space, with its parts shuffled, unless the tables for that would be too large. It
    then draws its candidates one by one. A local search climbs from random candidates to better neighbours.
    """
    question = search.question
    whole = whole_space(question)
    if search.method not in methods_for(question):
        raise CodeError(f"This search can be {' or '.join(methods_for(question))}, but not {search.method}.")
    if isinstance(question, BestCodes | BestPatterns):
        if search.method == "local":
            return LocalSearch(question, whole.size, search.seed, climbs=True)
        if search.method == "random" and whole.cost().memory > _MOST_TABLE_BYTES:
            return LocalSearch(question, whole.size, search.seed, climbs=False)
    return whole


def _part_at(search: Search, position: int, parts: int) -> int:
    """Return the part that the search examines after `position` others.

    Unless the search is exhaustive, the order is start + position·stride modulo the number of parts, with a seeded
    start and stride. The stride is coprime to that number, so every part comes once.
    """
    if search.method == "exhaustive":
        return position
    rng = random.Random(search.seed)
    stride = rng.randrange(1, parts + 1)
    while math.gcd(stride, parts) > 1:
        stride = rng.randrange(1, parts + 1)
    return (rng.randrange(parts) + position * stride) % parts


@contextmanager
def _stopping_at(deadline: float, stop: Flag) -> Iterator[Flag]:
    """Provide a flag that is set when `stop` is set, or at the deadline. Compiled code has no clock."""
    if deadline == math.inf:
        yield stop
        return
    flag = np.array([time.time() > deadline], np.uint8)
    has_ended = threading.Event()

    def watch() -> None:
        while not has_ended.wait(_POLLING_SECONDS):
            if stop[0] or time.time() > deadline:
                flag[0] = 1

    watcher = threading.Thread(target=watch, name="trellisgui-deadline")
    watcher.start()
    try:
        yield flag
    finally:
        has_ended.set()
        watcher.join()


def _examine_part(
    search: Search, position: int, cutoff: Rank, budget: float, deadline: float, stop: Flag, _done: Reals
) -> tuple[list[RankedCode], int]:
    """Examine one part, and return its results and the number of candidates tried, which is less if it was cut short.

    This is one job of `Work.run`, which supplies the last two arguments and may call it on another machine. `budget` is
    in bytes.
    """
    space = _space_for(search)
    shortlist = Shortlist(cutoff, search.keep, deadline)
    work = Work(budget)
    work.remedy = "Search among smaller candidates, or raise the memory budget."
    with _stopping_at(deadline + _GRACE_SECONDS, stop) as flag, suppress(CancelledError):
        work.stop = flag
        space.examine(_part_at(search, position, space.parts), shortlist, work)
    return shortlist.results, shortlist.tried


def _check_budget(search: Search, space: Space, seconds: float, work: Work) -> None:
    """Raise an error if the rest of the search, limited to `seconds`, is estimated to need too much."""
    cost = space.cost()
    if cost.seconds < math.inf:
        seconds = min(seconds, cost.seconds * (1 - search.parts / space.parts))
    remedy = "A random or local search needs less." if "local" in methods_for(search.question) else "Use fewer states."
    work.admit(Cost(seconds, cost.memory), "This search", remedy)


def _after_round(search: Search, space: Space, count: int, deadline: float, work: Work) -> Search:
    """Examine up to `count` further parts in parallel, and return the search with their results."""
    if search.parts >= space.parts:
        # Every part has had its turn, yet candidates are missing. A part was cut short, or the saved progress does not
        # fit these parts. So begin again, but keep the results.
        search = replace(search, parts=0, tried=0)
    positions = range(search.parts, min(search.parts + count, space.parts))
    without_results = replace(search, best=())  # a job needs only the cutoff, and may have to be sent far
    jobs = [(without_results, position, search.cutoff, work.budget, deadline) for position in positions]
    tried = search.tried
    for _, (results, candidates) in work.run(_examine_part, jobs, seconds=1.0):  # long enough to be worth threads
        search = search.with_results(results)
        tried += candidates
    is_finished = positions.stop == space.parts and tried == space.size
    return replace(search, parts=positions.stop, tried=tried, is_finished=is_finished)


def search_rounds(search: Search, work: Work, seconds: float = math.inf) -> Iterator[Search]:
    """Continue a search, and yield it after each round, until it is finished or has run for `seconds`.

    Parts that have begun may overrun that time by about _GRACE_SECONDS. A search that is already finished yields
    nothing.
    """
    space = _space_for(search)
    began = time.time()
    deadline = began + seconds  # by the wall clock, which the machines of a cluster share
    _check_budget(search, space, seconds, work)
    search = replace(search, size=space.size)
    round_work = work.apart()  # a round's progress is not that of the search
    round_seconds = _CLUSTER_ROUND_SECONDS if work.executor else _ROUND_SECONDS
    parts_per_round = 1
    while not search.is_finished:
        round_began = time.monotonic()
        search = _after_round(search, space, parts_per_round, deadline, round_work)
        if time.monotonic() - round_began < round_seconds:
            parts_per_round = min(2 * parts_per_round, _MOST_PARTS_PER_ROUND)
        parts_per_round = max(CORES, parts_per_round)
        if seconds == math.inf:
            work.fraction = search.parts / space.parts
        else:
            work.fraction = (time.time() - began) / seconds
        yield search
        if time.time() >= deadline:
            return


def finished(search: Search, work: Work, seconds: float = math.inf) -> Search:
    """Continue a search until it is finished or has run for `seconds`, and return its last state."""
    if search.is_finished:
        return search
    return deque(search_rounds(search, work, seconds), maxlen=1)[0]
