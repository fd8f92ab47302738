"""Collect the sums that the BCJR algorithm forms at the position that is shown, for its worksheet and its narration.

Every position adds up products over the branches of one step, in groups. The forward pass groups α·γ by the state that
a branch enters, and the backward pass groups γ·β by the state that it leaves. A posterior groups α·γ·β by the value of
one input. Each group's share of the total is then the new α, the new β, or the posterior probability.

The scene (`bcjr_scene.py`) says which position is shown. All numbers are held as natural logarithms.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from trellisgui.decoding.bcjr_record import log_sum
from trellisgui.views.decoding.bcjr_scene import BcjrScene, Branch

OTHER_STARTS = "other starts"

_LEAST_GROUP_ROWS = 2  # for a group's largest term, and the rest together


class Term(NamedTuple):
    """This is the product for one branch. Without a branch it is a sum of such products, which `name` describes."""

    product: float
    branch: Branch | None = None
    name: str = ""


class Group(NamedTuple):
    """This holds the terms that belong to one state, or to one value of an input, under the name of that."""

    name: str
    terms: list[Term]

    @property
    def sum(self) -> float:
        return float(log_sum([term.product for term in self.terms]))


def total_of(groups: Sequence[Group]) -> float:
    """Return the logarithm of the sum of all terms."""
    return float(log_sum([group.sum for group in groups]))


def current_groups(scene: BcjrScene) -> list[Group]:
    """Return the groups of the scene's position, in the order of their states or values. A pass starts with none."""
    if scene.is_starting_pass:
        return []
    if scene.phase in ("posterior", "finished"):
        return _posterior_groups(scene)
    terms = defaultdict(list)
    for branch in scene.branches(scene.current_step):
        if scene.phase == "forward":
            terms[branch.target].append(Term(branch.alpha + branch.gamma, branch))
        else:
            terms[branch.source].append(Term(branch.gamma + branch.beta, branch))
    states = [state for state in scene.rows.states(scene.time) if state in terms]
    return [Group(scene.rows.name(scene.time, state), terms[state]) for state in states]


def _posterior_groups(scene: BcjrScene) -> list[Group]:
    """Return a group for each value of the current input. With tail-biting it ends with the other start states' sum."""
    step, input_index = scene.current_input
    groups = [Group(str(symbol), []) for symbol in range(scene.q)]
    for branch in scene.branches(step):
        groups[branch.inputs[input_index]].terms.append(Term(branch.term, branch))
    if scene.is_tail_biting:
        for group, others in zip(groups, scene.record.other_starts[step, input_index].tolist(), strict=True):
            group.terms.append(Term(others, name=OTHER_STARTS))
    for group in groups:
        if not group.terms:  # a symbol of a block code may be 0 in every codeword
            group.terms.append(Term(-math.inf, name="no branch"))
    return groups


def abridged(groups: Sequence[Group], rows: int) -> list[Group]:
    """Return the groups with at most so many terms in all. The smallest terms and groups are merged, so no sum changes.

    Merged groups stand last, as one group without a name.
    """
    if sum(len(group.terms) for group in groups) <= rows:
        return list(groups)
    rows_each = min(_LEAST_GROUP_ROWS, max(len(group.terms) for group in groups))
    if rows_each * len(groups) <= rows:
        return [_with_small_terms_merged(group, rows // len(groups)) for group in groups]
    largest = sorted(groups, key=lambda group: -group.sum)[: (rows - 1) // rows_each]
    rest = [group for group in groups if group not in largest]
    merged = Term(total_of(rest), name=f"{sum(len(group.terms) for group in rest)} more")
    return [*(_with_small_terms_merged(group, rows_each) for group in groups if group in largest), Group("", [merged])]


def _with_small_terms_merged(group: Group, rows: int) -> Group:
    """Return the group with at most so many terms. Its other start states keep their own term if there is room."""
    if len(group.terms) <= rows:
        return group
    ranked = sorted(group.terms, key=lambda term: -term.product)
    of_branches = [term for term in ranked if term.branch]
    of_other_starts = [term for term in ranked if not term.branch]
    if of_other_starts and rows <= _LEAST_GROUP_ROWS:
        rest = Group("", [*of_branches[1:], *of_other_starts])
        return Group(group.name, [*of_branches[:1], Term(rest.sum, name="the rest")])
    count = rows - 1 - len(of_other_starts)
    rest = Group("", of_branches[count:])
    return Group(group.name, [*of_branches[:count], Term(rest.sum, name=f"{len(rest.terms)} more"), *of_other_starts])
