"""The light words of a zero-tail or tail-biting code, one by one: sizing and running `kernels.light_walks`."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from trellisgui.algebra.field import Matrix
from trellisgui.codes.frame import Frame
from trellisgui.computing.arrays import Counts, Flag, Integers, Reals
from trellisgui.computing.work import CORES, IMPOSSIBLE, Cost, Work
from trellisgui.counting import costs
from trellisgui.counting.steps import branches_a_step, has_tables, steps_of

if TYPE_CHECKING:
    from trellisgui.counting.kernels.light_walks import Bounds

MAX_STEPS = 8192
MAX_WEIGHT = 400

_JOBS = 32
_NEVER = 1 << 62


def bounds_for(sections: int, period: int, tail: int, is_cyclic: bool, limit: int) -> "Bounds":
    from trellisgui.counting.kernels.light_walks import Bounds

    steps = sections * period
    begun = -(-np.arange(steps + 1) // period) if is_cyclic else np.full(steps + 1, sections)
    return Bounds((limit * begun // sections).astype(np.int16), steps - tail, is_cyclic)


def syndrome_table(frame: Frame) -> Integers:
    """As `count_passing` reads it."""
    return np.ascontiguousarray(np.tile(frame.bit_syndromes().reshape(-1, frame.code.k).T, 2))


@dataclass(frozen=True, eq=False)
class LightList:
    """The nonzero walks of a binary code up to a weight, lightest first. Each stands for some of its delays."""

    walks: NDArray[np.int32]  # columns as in the kernel
    ones: NDArray[np.uint16]
    firsts: Integers  # [weight]: its first walk; then the number of walks
    counts: Integers  # [weight], with the delays

    def of_weight(self, weight: int) -> NDArray[np.int32]:
        return self.walks[self.firsts[weight] : self.firsts[weight + 1]]

    def count_passing(self, syndromes: Integers, weight: int, most: int | None = None) -> int:
        """Past `most`, only some greater number."""
        from trellisgui.counting.kernels.light_walks import count_passing

        return count_passing(
            self.of_weight(weight), self.ones, syndromes, _NEVER if most is None else most, np.zeros((0, 2), np.int64)
        )

    def passing(self, syndromes: Integers, weight: int, wanted: int) -> Integers:
        """So many rows (walk, delay), or all there are."""
        from trellisgui.counting.kernels.light_walks import count_passing

        found = np.zeros((min(wanted, int(self.counts[weight])), 2), np.int64)
        count = count_passing(self.of_weight(weight), self.ones, syndromes, wanted - 1, found)
        found[:, 0] += self.firsts[weight]
        return found[:count]

    def inputs(self, frame: Frame, walk: int) -> tuple[int, Matrix]:
        """The start state and the bits [step, input] of a walk before any delay."""
        start, _, _, first, size = self.walks[walk].tolist()
        bits = np.zeros((frame.steps, frame.inputs), np.uint8)
        bits.flat[self.ones[first : first + size]] = 1
        return start, bits


@dataclass(frozen=True)
class LightSearch:
    """The question: which walks of a frame weigh up to the limit? Its CRC plays no part."""

    frame: Frame
    limit: int

    @property
    def _is_cyclic(self) -> bool:
        return self.frame.termination.end == "same"

    @cached_property
    def _bounds(self) -> "Bounds":
        period = self.frame.code.period
        return bounds_for(self.frame.steps // period, period, self.frame.tail, self._is_cyclic, self.limit)

    def sizing_cost(self) -> Cost:
        """Of finding out what the search would cost."""
        code = self.frame.code
        if not has_tables(code) or self.frame.steps > MAX_STEPS or self.limit > MAX_WEIGHT:
            return IMPOSSIBLE
        return costs.light_sizing_cost(code.entered_states, branches_a_step(code), self.frame.steps, self.limit)

    def size(self, work: Work) -> costs.LightSize:
        """An estimate, from counting the paths that keep under the ceilings."""
        from trellisgui.counting.kernels.light_walks import paths_under

        steps = steps_of(self.frame.code)
        paths = np.zeros((len(steps.targets), self.limit + 1), np.float32)
        paths[0, 0] = 1
        nodes = paths_under(steps, self._bounds, paths, work.stop)
        walks = float(paths[0].sum())
        if self._is_cyclic:
            paths[:] = 0
            paths[1:, 0] = 1
            nodes += paths_under(steps, self._bounds, paths, work.stop)
            walks += float(paths[0].sum())  # about as many end where they began
        work.check()
        states, fan = steps.targets.shape
        return costs.LightSize(nodes, walks, self.frame.starts, states, fan, self.frame.steps, self.limit)

    def _job(self, starts: Integers, room: int, stop: Flag, done: Reals) -> tuple[Integers, Integers, Integers]:
        from trellisgui.counting.kernels.light_walks import Kept, light_walks

        sizes = np.array([room, room * costs.ones_a_walk(self.limit)])
        while True:
            kept = Kept(np.empty((sizes[0], 5), np.int32), np.empty(sizes[1], np.uint16))
            counts = np.zeros(self.limit + 1, np.int64)
            needed = light_walks(steps_of(self.frame.code), self._bounds, starts, counts, kept, stop, done)
            if stop[0] or (needed <= sizes).all():
                return counts, kept.walks[: needed[0]].copy(), kept.ones[: needed[1]].copy()  # type: ignore[return-value]
            sizes = np.maximum(needed, 1)

    def _parts(self, room: int, seconds: float, work: Work) -> list[tuple[Integers, Integers, Integers]]:
        """The zero state starts most of the walks, so it is a job of its own."""
        others = np.arange(1, self.frame.starts)
        batches = [others[first::_JOBS].copy() for first in range(min(len(others), _JOBS))]
        jobs = [(np.zeros(1, np.int64), room)] + [(starts, -(-room // CORES // 2)) for starts in batches]
        return [part for _, part in sorted(work.run(self._job, jobs, seconds), key=lambda pair: pair[0])]

    def count(self, size: costs.LightSize, work: Work) -> Counts:
        """Of the paths, by weight."""
        parts = self._parts(0, costs.light_search_cost(size, is_kept=False).seconds, work)
        counts = np.sum([part[0] for part in parts], axis=0)
        counts[0] += 1
        return np.asarray(counts.astype(object))

    def listed(self, work: Work) -> LightList:
        from trellisgui.counting.kernels.light_walks import FIRST, WEIGHT

        subject, remedy = f"Listing the words up to weight {self.limit}", "Choose a lower weight, or fewer states."
        work.admit(self.sizing_cost(), subject, remedy)
        size = self.size(work)
        cost = costs.light_search_cost(size, is_kept=True)
        work.admit(cost, subject, remedy)
        counts, walks, ones = zip(*self._parts(int(1.2 * size.walks) + 64, cost.seconds, work), strict=True)
        for part, before in zip(walks, np.cumsum([0, *map(len, ones)]), strict=False):
            part[:, FIRST] += before
        joined = np.concatenate(walks)
        joined = joined[np.argsort(joined[:, WEIGHT], kind="stable")]
        firsts = np.searchsorted(joined[:, WEIGHT], np.arange(self.limit + 2))
        return LightList(joined, np.concatenate(ones), firsts, np.sum(counts, axis=0))


def light_list(frame: Frame, limit: int, work: Work) -> LightList:
    return LightSearch(frame, limit).listed(work)
