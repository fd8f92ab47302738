"""The weight enumerator of a block code: how many of its words have each weight."""

import math
from dataclasses import dataclass, field
from functools import partial

from trellisgui.algebra.integers import exact_logarithm
from trellisgui.analysis.display import polynomial
from trellisgui.analysis.light_plans import crc_plans, light_plans
from trellisgui.analysis.macwilliams import macwilliams_transform
from trellisgui.analysis.planner import Planner, codeword_counts
from trellisgui.codes.block import BlockCode
from trellisgui.codes.branch_space import BranchSpace
from trellisgui.codes.minimal import dual_code
from trellisgui.codes.termination import TAIL_BITING
from trellisgui.codes.trellis import entered_trellis
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Work
from trellisgui.counting.costs import transform_cost
from trellisgui.counting.plans import Plan, cheapest, largest_fitting

_DIRECT_SECONDS = 1
_HOUR = 3600


@dataclass(frozen=True)
class WeightEnumerator:
    """counts[w] codewords have weight w, for w from 0 to the length, or to the maximum weight asked for."""

    counts: tuple[int, ...] = field(repr=False)
    length: int
    dimension: int
    method: str = field(default="", compare=False, repr=False)  # in words, for the curious
    is_transformed: bool = field(default=False, compare=False, repr=False)  # from the dual's, by MacWilliams

    def _parameters(self) -> str:
        return f"({', '.join(str(n) for n in (self.length, self.dimension, self.minimum_distance) if n is not None)})"

    def __repr__(self) -> str:
        return f"<{self._parameters()} code: A(x) = {polynomial(self.counts, False, is_cut=not self.is_whole)}>"

    def _repr_latex_(self) -> str:
        return f"${self._parameters()}$ code: $A(x) = {polynomial(self.counts, True, is_cut=not self.is_whole)}$"

    @property
    def minimum_distance(self) -> int | None:
        """The least nonzero weight; None if no nonzero word was counted."""
        return next((w for w, count in enumerate(self.counts) if w and count), None)

    @property
    def is_whole(self) -> bool:
        return len(self.counts) == self.length + 1


def count_codewords(
    block: BlockCode, max_weight: int | None, work: Work, prefer_direct: bool = False
) -> WeightEnumerator:
    """`prefer_direct` spends up to a second to avoid the MacWilliams transform, so that it can be checked."""
    limit = block.length if max_weight is None else min(max_weight, block.length)
    if block.crc and block.dual:
        return _dual_of_checked(block, limit, work)
    if block.crc:
        return cached(_count_checked, block, limit, work=work)
    planner = Planner(_space_to_count(block), block.termination)
    plan = _chosen_plan(planner, block.sections, limit, work, prefer_direct)
    rival = plan.cost.seconds if plan.cost.memory <= work.budget else math.inf
    plan = cheapest([plan, *light_plans(block, limit, rival, work)], work)
    work.admit(plan.cost, "This enumerator", partial(_what_would_fit, planner, block.sections, limit, work))
    return _carried_out(plan, block, limit, work)


def _carried_out(plan: Plan, block: BlockCode, limit: int, work: Work) -> WeightEnumerator:
    counts = codeword_counts(plan.run(work))
    dimension = block.dimension() if limit < block.length else dimension_of(counts, block.code.field.order)
    return WeightEnumerator(counts, block.length, dimension, plan.description, plan.is_transformed)


def _dual_of_checked(block: BlockCode, limit: int, work: Work) -> WeightEnumerator:
    """With a CRC the dual has no trellis of this kind, so it takes the code's whole enumerator."""
    own = cached(_count_checked, block.orthogonal(), block.length, work=work)
    work.admit(transform_cost(block.length, 2), "This enumerator", "Choose a smaller N.")
    counts = macwilliams_transform(own.counts, 2, work)[: limit + 1]
    method = f"{own.method}, of the dual, transformed"
    return WeightEnumerator(counts, block.length, block.length - own.dimension, method, is_transformed=True)


def _count_checked(block: BlockCode, limit: int, work: Work) -> WeightEnumerator:
    plan = cheapest(crc_plans(block, limit, work), work)
    work.admit(plan.cost, "This enumerator", "Set a lower maximum weight, or choose a shorter CRC.")
    return _carried_out(plan, block, limit, work)


def dimension_of(counts: tuple[int, ...], field_size: int) -> int:
    dimension = exact_logarithm(sum(counts), field_size)
    if dimension is None:
        raise ArithmeticError("The counts do not add up to a power of the field's size.")
    return dimension


def _space_to_count(block: BlockCode) -> BranchSpace:
    """The block's trellis, with whichever names for its states are quickest.

    Removing states leaves the smallest components where they are numbered as the contents of one shift register. The
    dual trellis numbers them otherwise, but the dual's own encoder has the same trellis.
    """
    is_one_register = block.code.n - block.code.k == 1
    if block.dual and is_one_register and block.termination == TAIL_BITING and not block.as_entered:
        return entered_trellis(dual_code(block.code)).space()
    return block.space


def _chosen_plan(planner: Planner, sections: int, limit: int, work: Work, prefer_direct: bool) -> Plan:
    if prefer_direct:
        direct = cheapest(planner.direct(sections, limit), work)
        if direct.cost.seconds < _DIRECT_SECONDS and direct.cost.memory <= work.budget:
            return direct
    return cheapest(planner.plans(sections, limit), work)


def _what_would_fit(planner: Planner, sections: int, limit: int, work: Work) -> str:
    def fits(sections: int, weight: int) -> bool:
        plans = planner.plans(sections, min(weight, planner.space.width * sections))
        cost = cheapest(plans, work).cost
        return cost.memory <= work.budget and cost.seconds < _HOUR

    options = []
    if fewer_sections := largest_fitting(partial(fits, weight=limit), sections):
        options.append(f"N up to {fewer_sections}")
    if lower_weight := largest_fitting(partial(fits, sections), limit):
        options.append(f"a maximum weight up to {lower_weight}")
    return f"Within it and an hour would fit: {', or '.join(options) or 'only a code with fewer states'}."
