"""An encoder in observer form: one chain of delays for each output, into which every input is added."""

from typing import NamedTuple

import numpy as np

from trellisgui.algebra import linear
from trellisgui.algebra.field import Taps
from trellisgui.algebra.fractions import Ratio, over_common_denominator
from trellisgui.algebra.integers import from_digits
from trellisgui.codes.code import Code
from trellisgui.codes.trellis import Trellis


class Chain(NamedTuple):
    """The output is the sum over i of input i times numerators[i], divided by the feedback."""

    numerators: tuple[Taps, ...]
    feedback: Taps

    @property
    def delays(self) -> int:
        return max(map(len, (*self.numerators, self.feedback))) - 1


def chains(code: Code) -> list[Chain]:
    field, found = code.field, []
    for output in range(code.outputs):
        ratios = [
            Ratio(field.polynomial(row[output]), field.polynomial(feedback)).in_lowest_terms()
            for row, feedback in zip(code.generator, code.feedback, strict=True)
        ]
        numerators, denominator = over_common_denominator(ratios)
        found.append(Chain(tuple(map(field.taps, numerators)), field.taps(denominator)))
    return found


def observer_trellis(code: Code) -> Trellis:
    """Of one step, without puncturing. A state lists each chain's delays from its output backwards."""
    field, found = code.field, chains(code)
    memory, n = sum(chain.delays for chain in found), code.outputs
    system, first = linear.zeros(memory + len(code.generator), n + memory), 0
    for output, chain in enumerate(found):
        # Column t of `sums` is what stands at the adder t delays before the output.
        sums = linear.zeros(len(system), chain.delays + 1)
        sums[first : first + chain.delays, :-1] = linear.identity(chain.delays)
        for i, taps in enumerate(chain.numerators):
            sums[memory + i, : len(taps)] = taps
        feedback = np.array((*chain.feedback, *[0] * chain.delays)[1 : chain.delays + 1], np.uint8)
        system[:, output] = sums[:, 0]
        fed_back = field.products[sums[:, :1], feedback[None]]
        system[:, n + first : n + first + chain.delays] = linear.difference(field, sums[:, 1:], fed_back)
        first += chain.delays
    return Trellis(field, tuple(chain.delays for chain in found), system)


def same_state(state: int, own: Trellis, other: Trellis) -> int | None:
    """A state of the other trellis that gives the same output under zero input, if there is one."""
    field, steps = own.field, own.memory + other.memory
    wanted = linear.product(field, np.array([own.digits(state)], np.uint8), own.free_response(steps))
    digits = linear.solve(field, other.free_response(steps), wanted[0])
    return None if digits is None else from_digits(digits.tolist(), field.order)
