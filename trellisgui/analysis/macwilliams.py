"""The MacWilliams identities, for block codes and for HWAMs."""

from collections.abc import Sequence

import flint
import numpy as np

from trellisgui.algebra import linear
from trellisgui.algebra.field import Field
from trellisgui.computing.arrays import Counts
from trellisgui.computing.work import Cost, Work


def substituted(counts: Sequence[int], q: int, work: Work) -> list[int]:
    """(1 + (q−1)x)^L · A((1 − x)/(1 + (q−1)x)), for the L + 1 coefficients of A.

    By Horner's rule: FLINT holds the interpreter during a call, so each call is kept short.
    """
    falling, rising = flint.fmpz_poly([1, -1]), flint.fmpz_poly([1, q - 1])
    total, power = flint.fmpz_poly([]), flint.fmpz_poly([1])
    for step, count in enumerate(reversed(counts)):
        work.check((step / len(counts)) ** 3)
        total = total * falling + power * count if count else total * falling
        power *= rising
    return [int(total[w]) for w in range(len(counts))]


def transform_cost(length: int, q: int) -> Cost:
    bits = length * q.bit_length()
    return Cost(length**2 * (4e-8 + bits * 3e-11 + bits**2 * 2e-15), length * (bits + 200))


def macwilliams_transform(counts: Sequence[int], q: int, work: Work) -> tuple[int, ...]:
    """The weight distribution of the orthogonal code, from the whole distribution of a linear block code."""
    size = sum(counts)
    divided = [divmod(value, size) for value in substituted(counts, q, work)]
    if any(remainder for _, remainder in divided):
        raise ArithmeticError("The counts are not those of a linear code: their transform is not whole.")
    return tuple(quotient for quotient, _ in divided)


def hwam_transform(entries: Counts, field: Field, memory: int, k: int, work: Work) -> Counts:
    """(1 + (q−1)x)ⁿ / (qᵏ|S|) · F Λ(y) F*, for Λ as [source, target, weight] with weights 0 to n.

    Λ is unchanged when both states are scaled, so the character's values on the nonzero elements may be replaced
    by their mean, −1/(q−1). That leaves integers, and only the sum over the pairs with ŝ·s = ŝ′·s′.
    """
    q, states = field.order, field.order**memory
    digits = linear.span(field, linear.identity(memory))
    pairing = linear.product(field, digits, digits.T)
    sources, targets = np.nonzero(entries.any(axis=2))
    branches = entries[sources, targets]
    n = entries.shape[2] - 1
    krawtchouk = np.array([substituted([int(w == i) for w in range(n + 1)], q, work) for i in range(n + 1)], object)
    kind = np.int64 if q ** (memory + k + 1) < 1 << 62 else object
    branches, result = branches.astype(kind), np.zeros(entries.shape, object)
    for source in range(states):
        work.check(source / states)
        agreeing = (pairing[source, sources] == pairing[:, targets]).astype(kind) @ branches
        sums = (q * agreeing - branches.sum(axis=0)).astype(object) @ krawtchouk
        scale = (q - 1) * q**k * states
        if (sums % scale).any():
            raise ArithmeticError("The matrix is not the HWAM of a linear trellis: its transform is not whole.")
        result[source] = sums // scale
    return result
