"""A plan is one way to get some counts, with an estimate of its cost. All plans for a question give the same counts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum

from trellisgui.computing.arrays import Counts
from trellisgui.computing.work import Cost, Work


class Method(Enum):
    PLAIN = "plain"
    RESIDUES = "residues"
    STATES_REMOVED = "residues, states removed"
    LISTING = "listing"
    LIGHT_WALKS = "light words listed"
    EVENT_ROWS = "rows of events"
    SIGNS = "signed counts"


@dataclass(frozen=True)
class Plan:
    method: Method
    cost: Cost
    run: Callable[[Work], Counts]
    is_extrapolated: bool = False  # the method counts at several shorter lengths
    is_transformed: bool = False  # the method counts the dual, and MacWilliams gives the rest

    @property
    def description(self) -> str:
        parts = [self.method.value]
        if self.is_extrapolated:
            parts.append("extrapolated")
        if self.is_transformed:
            parts.append("of the dual, transformed")
        return ", ".join(parts)


def cheapest(plans: Sequence[Plan], work: Work) -> Plan:
    """The fastest plan within the memory budget, or else the smallest."""
    fitting = [plan for plan in plans if plan.cost.memory <= work.budget]
    if fitting:
        return min(fitting, key=lambda plan: plan.cost.seconds)
    return min(plans, key=lambda plan: (plan.cost.memory, plan.cost.seconds))


def largest_fitting(fits: Callable[[int], bool], bound: int) -> int:
    """By bisection, the largest number below the bound that fits, or 0. A refusal offers it instead."""
    low = 0
    high = bound
    while high - low > 1:
        middle = (low + high) // 2
        if fits(middle):
            low = middle
        else:
            high = middle
    return low
