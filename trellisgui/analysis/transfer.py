"""The transfer function T(x, y, z), in which an event counts as x^weight · y^(input weight) · z^length."""

from collections import Counter
from typing import Any

import flint

from trellisgui.analysis.spectrum import count_events
from trellisgui.codes.code import Code
from trellisgui.codes.minimal import dual_trellis, trellis_of
from trellisgui.codes.trellis import Branch
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Work
from trellisgui.counting.costs import event_series_cost
from trellisgui.errors import CodeError

MAX_STATES = 16
MAX_BRANCHES = 64

Powers = tuple[int, int, int]  # of x, y and z
Trivariate = tuple[tuple[Powers, int], ...]  # terms with their coefficients, in rising order


def gain(branch: Branch) -> Powers:
    return branch.weight, sum(map(bool, branch.input)), 1


def _terms(polynomial: Any) -> Trivariate:
    return tuple(sorted(((int(w), int(i), int(t)), int(c)) for (w, i, t), c in polynomial.to_dict().items()))


def transfer_fraction(code: Code, dual: bool, work: Work) -> tuple[Trivariate, Trivariate]:
    """Its numerator and denominator, without a common factor.

    The states are taken out of the split state diagram one by one, by Bareiss's elimination, which needs no fractions.
    """
    trellis = dual_trellis(code) if dual else trellis_of(code)
    if trellis.states > MAX_STATES or trellis.states * trellis.fan > MAX_BRANCHES:
        raise CodeError(f"T(x, y, z) is given in closed form up to {MAX_STATES} states and {MAX_BRANCHES} branches.")
    ring, size = flint.fmpz_mpoly_ctx.get(("x", "y", "z")), trellis.states
    matrix = [[ring.constant(int(i == j != 0)) for j in range(size)] for i in range(size)]
    for branch in trellis.branches(range(size))[1:]:
        matrix[branch.source][branch.target] -= ring.from_dict({gain(branch): 1})
    pivot = ring.constant(1)
    for last in range(size - 1, 0, -1):
        work.check()
        for i in range(last):
            for j in range(last):
                matrix[i][j] = (matrix[last][last] * matrix[i][j] - matrix[i][last] * matrix[last][j]) / pivot
        pivot = matrix[last][last]
    common = matrix[0][0].gcd(pivot)
    common *= common(0, 0, 0)  # it is ±1 there, and the denominator should begin with +1
    return _terms(-matrix[0][0] / common), _terms(pivot / common)


def transfer_series(code: Code, dual: bool, terms: int, work: Work) -> Trivariate:
    """The terms of so many weights, from the free distance on."""
    trellis = dual_trellis(code) if dual else trellis_of(code)
    most = cached(count_events, code, 1, dual, work=work).free_distance + terms - 1
    cost = event_series_cost(trellis.states * trellis.fan, trellis.memory, terms)
    work.admit(cost, "This series", "Ask for a lower weight, or choose a code with fewer states.")
    leaving = {state: trellis.branches([state]) for state in range(trellis.states)}
    home, is_settled = dict.fromkeys(leaving, most + 1) | {0: 0}, False  # the least weight back to the zero state
    while not is_settled:
        nearer = {s: min(home[s], *(b.weight + home[b.target] for b in leaving[s])) for s in leaving}
        home, is_settled = nearer, nearer == home
    events, walking = Counter[Powers](), Counter({(0, (0, 0, 0)): 1})
    while walking:
        work.check()
        following = Counter[tuple[int, Powers]]()
        for (state, (weight, inputs, length)), count in walking.items():
            for branch in leaving[state][0 if state else 1 :]:
                powers = weight + branch.weight, inputs + gain(branch)[1], length + 1
                if powers[0] + home[branch.target] > most:
                    continue
                if branch.target:
                    following[branch.target, powers] += count
                else:
                    events[powers] += count
        walking = following
    return tuple(sorted(events.items()))
