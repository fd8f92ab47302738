"""The plans for one weight enumerator: counting its walks, listing its words, or doing either for its dual."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from trellisgui.analysis.macwilliams import macwilliams_transform
from trellisgui.codes.branch_space import BranchSpace
from trellisgui.codes.termination import Termination
from trellisgui.computing.arrays import Counts
from trellisgui.computing.work import IMPOSSIBLE, Cost, Work
from trellisgui.counting import costs
from trellisgui.counting.graph import section_of
from trellisgui.counting.listing import MAX_BITS, list_weights
from trellisgui.counting.plans import Method, Plan
from trellisgui.counting.routes import Routes
from trellisgui.counting.walks import Walks

# Planning takes time too. With a plan as quick as these, in seconds, the others are not looked at.
_QUICKER_THAN_LISTING = 0.02
_QUICKER_THAN_THE_DUAL = 0.03

_MAX_LISTED_LENGTH = 100_000
_DUAL_HANDICAP = 1.5  # keeps a direct count wherever the two sides cost about the same


class Planner:
    """For one trellis under one termination. A plan counts paths, of which several may spell one word."""

    def __init__(self, space: BranchSpace, termination: Termination) -> None:
        self.space = space
        self.termination = termination
        self.section = section_of(space)

    def plans(self, sections: int, limit: int) -> list[Plan]:
        direct = self.direct(sections, limit)
        length = self.space.width * sections
        transform = costs.transform_cost(length, self.space.field.order)
        if _least_seconds(direct) < max(transform.seconds, _QUICKER_THAN_THE_DUAL):
            return direct
        dual = Planner(self.space.orthogonal(), self.termination.orthogonal)
        return direct + [self._transformed(plan, transform, limit) for plan in dual.direct(sections, length)]

    def direct(self, sections: int, limit: int) -> list[Plan]:
        """The plans that do not use the MacWilliams identity."""
        space = self.space
        dimension = self._path_dimension(sections, limit)
        plans = Walks(space, self.section, Routes(self.termination), [sections], limit, dimension).plans()
        least_dimension = space.k * sections - space.memory
        may_be_listed = least_dimension <= MAX_BITS and space.width * sections < _MAX_LISTED_LENGTH
        if may_be_listed and _least_seconds(plans) > _QUICKER_THAN_LISTING:
            plans.append(self._listing(sections, limit))
        return plans

    def _path_dimension(self, sections: int, limit: int) -> int | None:
        """The exact number of paths can save a modulus, which matters only where there are few moduli."""
        space = self.space
        has_few_moduli = space.k * sections <= 200
        has_loose_bound = space.memory > 4 and 3 * limit > space.width * sections
        if has_few_moduli and has_loose_bound:
            return space.path_dimension(sections, self.termination)
        return None

    def _listing(self, sections: int, limit: int) -> Plan:
        space = self.space
        q = space.field.order

        def run(work: Work) -> Counts:
            return list_weights(space.field, space.block_generator(sections, self.termination), work)[: limit + 1]

        dimension = space.dimension(sections, self.termination)
        if dimension * math.log2(q) > MAX_BITS:
            return Plan(Method.LISTING, IMPOSSIBLE, run)
        return Plan(Method.LISTING, costs.listing_cost(q, dimension, space.width * sections, space.memory), run)

    def _transformed(self, dual: Plan, transform: Cost, limit: int) -> Plan:
        cost = Cost(_DUAL_HANDICAP * dual.cost.seconds, dual.cost.memory).plus(transform)
        return replace(dual, cost=cost, run=partial(self._count_through, dual, limit), is_transformed=True)

    def _count_through(self, dual: Plan, limit: int, work: Work) -> Counts:
        counts = macwilliams_transform(codeword_counts(dual.run(work)), self.space.field.order, work)
        return np.array(counts[: limit + 1], object)


def codeword_counts(paths: Counts) -> tuple[int, ...]:
    """From the counts of paths. Every word is spelled by as many paths as the zero word is."""
    counts = paths.ravel().tolist()
    if counts[0] == 1:
        return tuple(counts)
    return tuple(count // counts[0] for count in counts)


def _least_seconds(plans: list[Plan]) -> float:
    return min(plan.cost.seconds for plan in plans)
