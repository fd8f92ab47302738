"""The weight enumerator of a terminated code, and the planner that picks how to count it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from trellisgui.algebra.integers import exact_logarithm
from trellisgui.analysis.macwilliams import macwilliams_transform, transform_cost
from trellisgui.codes.block import BlockCode
from trellisgui.codes.branch_space import BranchSpace
from trellisgui.codes.termination import Termination
from trellisgui.computing.arrays import Counts
from trellisgui.computing.work import Cost, Work
from trellisgui.counting.graph import Section, section_of
from trellisgui.counting.listing import MAX_BITS, list_weights, listing_cost
from trellisgui.counting.routes import Routes
from trellisgui.counting.walks import Plan, Walks, cheapest

TRANSFORMED = ", of the dual, transformed"


@dataclass(frozen=True)
class WeightEnumerator:
    """counts[w] codewords have weight w, for w from 0 to the length, or to the maximum weight asked for."""

    counts: tuple[int, ...] = field(repr=False)
    length: int
    dimension: int
    method: str = field(default="", compare=False, repr=False)
    is_transformed: bool = field(default=False, compare=False, repr=False)  # from the dual's, by MacWilliams

    @property
    def minimum_distance(self) -> int | None:
        """The least nonzero weight; None if no nonzero word was counted."""
        return next((w for w, count in enumerate(self.counts) if w and count), None)

    @property
    def is_whole(self) -> bool:
        return len(self.counts) == self.length + 1


class Planner:
    """The ways to count one trellis under one termination. Each plan gives counts that may include twin paths."""

    def __init__(self, space: BranchSpace, termination: Termination) -> None:
        self.space, self.termination = space, termination
        self.section: Section = section_of(space)

    def direct(self, sections: int, limit: int) -> list[Plan]:
        space, termination = self.space, self.termination
        fan = len(space.basis) - space.memory
        # The exact number of paths can save a modulus, which matters only when there are few.
        is_few = space.memory > 4 and fan * sections <= 200 and 3 * limit > space.width * sections
        paths = space.path_dimension(sections, termination) if is_few else None
        walks = Walks(space, self.section, Routes(termination), [sections], limit, paths)
        plans = walks.plans()
        is_short = fan * sections - space.memory <= MAX_BITS and space.width * sections < 1e5
        if is_short and min(plan.cost.seconds for plan in plans) > 0.02:
            dimension = space.dimension(sections, termination)
            cost = listing_cost(space.field, dimension, space.width * sections, space.memory)
            plans.append(Plan("listing", cost, partial(self._list, sections, limit)))
        return plans

    def _list(self, sections: int, limit: int, work: Work) -> Counts:
        return list_weights(self.space.field, self.space.block_generator(sections, self.termination), work)[: limit + 1]

    def plans(self, sections: int, limit: int) -> list[Plan]:
        plans, length, q = self.direct(sections, limit), self.space.width * sections, self.space.field.order
        extra = transform_cost(length, q)
        if min(plan.cost.seconds for plan in plans) < max(extra.seconds, 0.03):
            return plans

        def run(dual: Plan, work: Work) -> Counts:
            return np.array(macwilliams_transform(_codewords(dual.run(work)), q, work)[: limit + 1], object)

        for dual in Planner(self.space.orthogonal(), self.termination.orthogonal).direct(sections, length):
            # The margin keeps a direct count wherever the two sides cost about the same.
            cost = Cost(1.5 * dual.cost.seconds + extra.seconds, dual.cost.memory + extra.memory)
            plans.append(Plan(dual.method + TRANSFORMED, cost, partial(run, dual), is_transformed=True))
        return plans


def _codewords(paths: Counts) -> tuple[int, ...]:
    """Every word is spelled by as many paths as the zero word is."""
    counts = paths.ravel().tolist()
    return tuple(counts) if counts[0] == 1 else tuple(count // counts[0] for count in counts)


def largest(fits: Callable[[int], bool], bound: int) -> int:
    """By bisection, the largest number below the bound that fits, or 0."""
    low, high = 0, bound
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if fits(middle) else (low, middle)
    return low


def count_codewords(
    block: BlockCode, max_weight: int | None, work: Work, prefer_direct: bool = False
) -> WeightEnumerator:
    """`prefer_direct` spends up to a second to avoid the MacWilliams transform, so that it can be checked."""
    limit = block.length if max_weight is None else min(max_weight, block.length)
    planner = Planner(block.space, block.termination)
    plans = planner.plans(block.sections, limit)
    plan = cheapest(plans, work)
    if prefer_direct:
        direct = cheapest([p for p in plans if not p.is_transformed], work)
        plan = direct if direct.cost.seconds < 1 and direct.cost.memory <= work.budget else plan

    def remedy() -> str:
        def fits(sections: int, weight: int) -> bool:
            cost = cheapest(planner.plans(sections, min(weight, block.code.n * sections)), work).cost
            return cost.memory <= work.budget and cost.seconds < 3600

        sections, weight = (
            largest(lambda n: fits(n, limit), block.sections),
            largest(partial(fits, block.sections), limit),
        )
        options = [f"N up to {sections}"] * bool(sections) + [f"a maximum weight up to {weight}"] * bool(weight)
        return f"Within it and an hour would fit: {', or '.join(options) or 'only a code with fewer states'}."

    work.admit(plan.cost, "This enumerator", remedy)
    counts = _codewords(plan.run(work))
    if limit < block.length:
        return WeightEnumerator(counts, block.length, block.dimension(), plan.method, plan.is_transformed)
    dimension = exact_logarithm(sum(counts), block.code.field.order)
    if dimension is None:
        raise ArithmeticError("The counts do not add up to a power of the field's size.")
    return WeightEnumerator(counts, block.length, dimension, plan.method, plan.is_transformed)
