"""Low weights at huge N.

Write Λ = Λ₀ + O(x), where Λ₀ holds the branches of weight zero. Its powers repeat with some period T
after d = memory + 1 sections. Expanding (I − zΛ)⁻¹ about Λ₀ shows that modulo x^(W+1), once N ≥ (W+1)·d,
each entry of Λᴺ is a polynomial in N of degree at most W on each residue class modulo T.
"""

import math

import numpy as np

from trellisgui.algebra import linear
from trellisgui.algebra.field import Matrix
from trellisgui.codes.branch_space import BranchSpace
from trellisgui.computing.arrays import Counts
from trellisgui.computing.work import Work

MAX_PERIOD = 1 << 14


def settled_length(space: BranchSpace, limit: int) -> int:
    return (limit + 1) * (space.memory + 1)


def _silent_step(space: BranchSpace) -> Matrix:
    """The map that moves states round the cycles of weight zero. A minimal trellis has only the zero loop."""
    field = space.field
    silent = space.silent()
    lasting = silent.power(space.memory + 1)[0]
    forward, backward = (linear.orthogonal(field, side) for side in (lasting.sources, lasting.targets))
    checks = np.vstack([forward, backward]).T
    images = np.hstack([linear.product(field, side, checks) for side in (silent.sources, silent.targets)])
    cycles, _ = linear.echelon(field, linear.vanishing(field, silent.basis, images))
    pivots = [int(np.flatnonzero(row)[0]) for row in cycles]
    return cycles[:, space.memory :][:, pivots]


def passes_zero(space: BranchSpace, length: int, limit: int) -> bool:
    """Whether every walk this long and this light meets the zero state: outside it, any d sections have some weight."""
    return length >= settled_length(space, limit) and not len(_silent_step(space))


def silent_period(space: BranchSpace) -> int | None:
    """T, which is 1 unless the encoder is catastrophic or has hidden feedback. None if it is very long."""
    field = space.field
    step = _silent_step(space)
    power = step
    for period in range(1, MAX_PERIOD):
        if np.array_equal(power, linear.identity(len(step))):
            return period
        power = linear.product(field, power, step)
    return None


def sample_lengths(space: BranchSpace, sections: int, limit: int) -> range | None:
    """The lengths whose counts determine those at N, if they are all much shorter than N."""
    first = settled_length(space, limit)
    if sections < 2 * (first + limit) or (period := silent_period(space)) is None:
        return None
    first += (sections - first) % period
    lengths = range(first, first + (limit + 1) * period, period)
    return lengths if 2 * lengths[-1] <= sections else None


def extrapolated(samples: Counts, lengths: range, sections: int, work: Work) -> Counts:
    """Lagrange's formula; on equally spaced points its coefficients are integers."""
    position = (sections - lengths.start) // lengths.step
    degree = len(lengths) - 1
    total: Counts = np.zeros(samples.shape[1:], object)
    for j, counts in enumerate(samples):
        work.check()
        coefficient = (-1) ** (degree - j) * math.comb(position, j) * math.comb(position - j - 1, degree - j)
        total += counts * coefficient
    return total
