"""The weight enumerator of a block code, which says how many of its words have each weight.

`count_codewords` is the entry point for the window, the commands and the Python interface. There are several exact ways
to count, and their costs differ by many orders of magnitude. Each is offered as a Plan, which is a function to run
together with an estimate of its time and memory. This module collects the plans from `planner` and `light_plans`, runs
the cheapest, and raises an error with advice if even that one exceeds the memory budget.

A plan counts the paths through the trellis up to a weight called the limit. Several paths can have one word, and
`codeword_counts` corrects for that. The light plans find the low-weight words one by one.
"""

import math
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from trellisgui.algebra import symbolic
from trellisgui.algebra.integers import exact_logarithm
from trellisgui.analysis.light_plans import crc_plans, light_plans
from trellisgui.analysis.macwilliams import macwilliams_transform
from trellisgui.analysis.minimal_trellis import minimal_trellis_of
from trellisgui.analysis.planner import Planner, codeword_counts
from trellisgui.analysis.polynomial_text import brief_polynomial
from trellisgui.codes.block import BlockCode
from trellisgui.codes.branch_space import BranchSpace
from trellisgui.codes.minimal import dual_code
from trellisgui.codes.termination import TAIL_BITING
from trellisgui.codes.trellis import entered_trellis
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Work
from trellisgui.counting.costs import transform_cost
from trellisgui.counting.plans import Plan, cheapest, largest_fitting
from trellisgui.typography import with_superscripts

_DIRECT_SECONDS = 1  # the longest that a direct count may take when it is only preferred
_HOUR = 3600  # seconds; a smaller problem is suggested only if it takes less


@dataclass(frozen=True)
class WeightEnumerator:
    """A WeightEnumerator is the weight distribution of a block code, as `weight_enumerator` returns it.

    It stands for the polynomial A(x) = Σ A_w·xʷ, where A_w is the number of codewords that have w nonzero symbols.

    Attributes
    ----------
    counts : tuple of int
        `counts[w]` is A_w, exactly, for w from 0 to the length, or to `max_weight` if that is less.
    length : int
        The number of symbols in a codeword, which is n·N.
    dimension : int
        The dimension over GF(q), so that the whole code has q to this power words.
    minimum_distance : int or None
        The least weight of a nonzero codeword, or None if no nonzero word was counted.

    Notes
    -----
    `sympy.sympify(enumerator)` gives A(x) as an expression in `sympy.Symbol("x")`. If the counts stop at a maximum
    weight, it ends in an Order term, which its method `removeO` drops.

    Examples
    --------
    >>> from trellisgui import parse_code, weight_enumerator
    >>> code = parse_code("(5, 7)")
    >>> enumerator = weight_enumerator(code, 4)
    >>> enumerator.length, enumerator.dimension, enumerator.minimum_distance
    (8, 4, 2)
    >>> enumerator.counts
    (1, 0, 2, 4, 1, 4, 4, 0, 0)
    >>> import sympy
    >>> sympy.sympify(enumerator)
    4*x**6 + 4*x**5 + x**4 + 4*x**3 + 2*x**2 + 1
    >>> sympy.sympify(weight_enumerator(code, 4, max_weight=3))
    1 + 2*x**2 + 4*x**3 + O(x**4)
    """

    counts: tuple[int, ...] = field(repr=False)
    length: int
    dimension: int
    method: str = field(default="", compare=False, repr=False)  # how it was counted, in words
    is_transformed: bool = field(default=False, compare=False, repr=False)  # whether the MacWilliams identity gave it

    def _parameters(self) -> str:
        """Write (length, dimension, minimum distance), without the distance if that is unknown."""
        if self.minimum_distance is None:
            return f"({self.length}, {self.dimension})"
        return f"({self.length}, {self.dimension}, {self.minimum_distance})"

    def __repr__(self) -> str:
        return f"<{self._parameters()} code: A(x) = {brief_polynomial(self.counts, is_cut=not self.is_whole)}>"

    def _repr_latex_(self) -> str:
        """Return the formula that a notebook shows."""
        polynomial = brief_polynomial(self.counts, is_latex=True, is_cut=not self.is_whole)
        return f"${self._parameters()}$ code: $A(x) = {polynomial}$"

    def _sympy_(self) -> Any:
        """Return A(x), for `sympy.sympify`."""
        known_up_to = None if self.is_whole else len(self.counts) - 1
        return symbolic.polynomial_in_x(self.counts, known_up_to)

    @property
    def minimum_distance(self) -> int | None:
        """Return the least weight of a nonzero codeword, or None if no nonzero word was counted."""
        return next((w for w, count in enumerate(self.counts) if w and count), None)

    @property
    def is_whole(self) -> bool:
        """Tell whether the counts cover every weight up to the length."""
        return len(self.counts) == self.length + 1


def count_codewords(
    block: BlockCode, max_weight: int | None, work: Work, prefer_direct: bool = False
) -> WeightEnumerator:
    """Count the block code's words of each weight, up to `max_weight` if that is given.

    With `prefer_direct`, the MacWilliams transform is avoided if a direct count is estimated to take under a second.
    The tables that check the identity ask for that, so that their two sides are counted independently. The dual of a
    code with a CRC is always transformed.
    """
    limit = block.length if max_weight is None else min(max_weight, block.length)
    if block.crc and block.dual:
        return _count_dual_with_crc(block.linear, limit, work)
    if block.crc:
        return cached(_count_with_crc, block.linear, limit, work=work)
    planner = Planner(_space_to_count(block), block.termination)
    plan = _chosen_plan(planner, block.sections, limit, work, prefer_direct)
    seconds_to_beat = plan.cost.seconds if plan.cost.memory <= work.budget else math.inf
    plan = cheapest([plan, *light_plans(block, limit, seconds_to_beat, work)], work)
    remedy = partial(_what_would_fit, planner, block.sections, limit, work)
    if block.is_one_word:
        remedy = partial(_why_too_large, block, work)
    work.admit(plan.cost, "This enumerator", remedy)
    return _run_plan(plan, block, limit, work)


def _run_plan(plan: Plan, block: BlockCode, limit: int, work: Work) -> WeightEnumerator:
    """Run a plan, and turn its counts of paths into the enumerator of the codewords."""
    counts = codeword_counts(plan.run(work))
    dimension = block.dimension() if limit < block.length else dimension_of(counts, block.code.field.order)
    return WeightEnumerator(counts, block.length, dimension, plan.description, plan.is_transformed)


def _count_dual_with_crc(block: BlockCode, limit: int, work: Work) -> WeightEnumerator:
    """Count the dual of a code with a CRC. It has no dual trellis, so the code's whole enumerator is transformed."""
    primal = cached(_count_with_crc, block.orthogonal(), block.length, work=work)
    work.admit(transform_cost(block.length, block.code.q), "This enumerator", "Choose a smaller N.")
    counts = macwilliams_transform(primal.counts, block.code.q, work)[: limit + 1]
    method = f"{primal.method}, of the dual, transformed"
    return WeightEnumerator(counts, block.length, block.length - primal.dimension, method, is_transformed=True)


def _count_with_crc(block: BlockCode, limit: int, work: Work) -> WeightEnumerator:
    """Count the words that pass the block's CRC, up to the weight `limit`."""
    plan = cheapest(crc_plans(block, limit, work), work)
    work.admit(plan.cost, "This enumerator", "Set a lower maximum weight, or choose a shorter CRC.")
    return _run_plan(plan, block, limit, work)


def dimension_of(counts: tuple[int, ...], field_size: int) -> int:
    """Return the dimension of a linear code from its whole weight distribution."""
    dimension = exact_logarithm(sum(counts), field_size)
    if dimension is None:
        raise ArithmeticError("The counts do not add up to a power of the field's size.")
    return dimension


def _space_to_count(block: BlockCode) -> BranchSpace:
    """Return the block's trellis, with its states numbered in the way that is quickest to count on.

    One method for tail-biting removes each start state from the trellis once its words are counted. It gains most where
    the states are numbered as the contents of one shift register. The dual trellis numbers them otherwise. But the
    dual's own encoder has the same trellis, and that encoder has one register if n − k = 1.
    """
    is_one_register = block.code.n - block.code.k == 1
    if block.dual and is_one_register and block.termination == TAIL_BITING and not block.as_entered:
        return entered_trellis(dual_code(block.code)).space()
    return block.space


def _chosen_plan(planner: Planner, sections: int, limit: int, work: Work, prefer_direct: bool) -> Plan:
    """Return the planner's cheapest plan, or a quick one without the MacWilliams transform if that is preferred."""
    if prefer_direct:
        direct = cheapest(planner.direct(sections, limit), work)
        if direct.cost.seconds < _DIRECT_SECONDS and direct.cost.memory <= work.budget:
            return direct
    return cheapest(planner.plans(sections, limit), work)


def most_states_sentence(block: BlockCode, work: Work) -> str:
    """Say in a sentence how many states the block code's minimal trellis has at its widest, for a refusal."""
    dimension = max(minimal_trellis_of(block, work).state_dimensions)
    return with_superscripts(f"Its minimal trellis has up to {block.code.q}^{dimension} states.")


def _why_too_large(block: BlockCode, work: Work) -> str:
    """Write the end of the refusal for a constant matrix's code, which has no N to lower."""
    q = block.code.q
    k = block.dimension()
    words = with_superscripts(f"The code has {q}^{k} words and its dual {q}^{block.length - k}")
    return f"{words}. {most_states_sentence(block, work)}"


def _what_would_fit(planner: Planner, sections: int, limit: int, work: Work) -> str:
    """Write the advice for a refused enumerator: the greatest N, and the greatest maximum weight, that would fit."""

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
