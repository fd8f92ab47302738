"""The steps that lead from one trellis section to the MacWilliams identity of a terminated code.

Let S be the state space, with m symbols to a state, and Λ(x) the Hamming weight adjacency matrix (HWAM) of a section
with k inputs and n outputs over GF(q). Write y = (1 − x)/(1 + (q−1)x).

1. Every branch (s, a, s′) of the code and every branch (t, b, t′) of the dual satisfy s·t + a·b − s′·t′ = 0.
2. Therefore Λ⊥(x) = c·F Λ(y) F*, with c = (1 + (q−1)x)ⁿ / (qᵏ|S|). F is the character table of S. Its entry (t, s) is
   ω to the power Tr(t·s), where ω = exp(2πi/p), and Tr is the trace from GF(q) to its prime field GF(p).
3. F*F = |S|·I, so the Nth powers obey the same identity, with nN for n and kN for k.
4. A termination adds up the entries u*Λᴺv, where the vectors u and v mark the states in which a path may start and end.
   By step 3 that is a multiple of (Fu)*(Λ⊥)ᴺ(Fv). F exchanges the indicator of state 0 with the vector of all ones, up
   to a factor. Tail-biting takes the trace instead, which F leaves as it is.

`macwilliams.py` computes the whole transforms. This module computes the pieces that the view `duality` shows. A matrix
of polynomials is an array of counts [source, target, weight].
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from trellisgui.algebra import linear
from trellisgui.algebra.field import Field, Matrix
from trellisgui.analysis.macwilliams import substituted
from trellisgui.codes.block import BlockCode
from trellisgui.codes.termination import Boundary
from trellisgui.codes.trellis import Branch, Trellis
from trellisgui.computing.arrays import Counts, Integers
from trellisgui.computing.work import Work
from trellisgui.counting.graph import section_of
from trellisgui.counting.routes import Routes
from trellisgui.counting.walks import Walks


class Pairing(NamedTuple):
    """This holds the inner products s·t, a·b and s′·t′ of two branches, and `total`, which is s·t + a·b − s′·t′."""

    sources: int
    outputs: int
    targets: int
    total: int


class Summand(NamedTuple):
    """A Summand is the term branches·ω^exponent·y^weight in an entry of F Λ(y) F*."""

    exponent: int
    branches: int
    weight: int


class EntrySum(NamedTuple):
    """This is one entry of c·F Λ(y) F*, worked out in three stages. Coefficients run from the power 0 up."""

    summands: list[Summand]  # one for each term of Λ, row by row
    in_y: list[int]  # their sum
    in_x: list[int]  # that sum times c


def basis_branches(trellis: Trellis) -> list[Branch]:
    """Return branches of which all others are linear combinations: one for each unit input and each unit state."""
    units = [tuple(row) for row in linear.identity(trellis.k).tolist()]
    from_zero = [trellis.step(0, unit) for unit in units]
    return from_zero + [trellis.step(trellis.field.order**i, (0,) * trellis.k) for i in range(trellis.memory)]


def _inner_product(field: Field, left: Sequence[int], right: Sequence[int]) -> int:
    total = 0
    for a, b in zip(left, right, strict=True):
        total = int(field.sums[total, field.products[a, b]])
    return total


def pairing(trellis: Trellis, branch: Branch, dual_branch: Branch) -> Pairing:
    """Return the inner products of a branch of this trellis with a branch of its dual."""
    field = trellis.field
    sources = _inner_product(field, trellis.digits(branch.source), trellis.digits(dual_branch.source))
    outputs = _inner_product(field, branch.output, dual_branch.output)
    targets = _inner_product(field, trellis.digits(branch.target), trellis.digits(dual_branch.target))
    total = field.sums[field.sums[sources, outputs], field.negatives[targets]]
    return Pairing(sources, outputs, targets, int(total))


def are_orthogonal(trellis: Trellis, dual: Trellis) -> bool:
    """Tell whether the sum vanishes for every pair of branches. It is bilinear, so two bases decide that."""
    dual_basis = basis_branches(dual)
    return not any(pairing(trellis, a, b).total for a in basis_branches(trellis) for b in dual_basis)


def _traces(field: Field) -> Matrix:
    """Return the trace a + aᵖ + a^(p²) + … of each element a. It lies in the prime field, so it is less than p."""
    conjugates = np.arange(field.order).astype(np.uint8)
    traces = conjugates
    for _ in range(field.degree - 1):
        power = conjugates
        for _ in range(field.characteristic - 1):
            power = field.products[power, conjugates]
        conjugates = power
        traces = field.add(traces, conjugates)
    return traces


def character_exponents(trellis: Trellis, states: Sequence[int]) -> Integers:
    """Return the exponents of ω in F, with rows and columns in the order of these states."""
    digits = trellis.digit_rows(states)
    return _traces(trellis.field)[linear.product(trellis.field, digits, digits.T)].astype(np.int64)


def _as_complex(exponents: Integers, p: int) -> NDArray[np.complex128]:
    return np.asarray(np.exp(2j * np.pi * exponents / p))


def _as_integers(values: NDArray[np.complex128]) -> Integers:
    """Round sums of a few hundred roots of unity that are known to be whole numbers."""
    return np.rint(values.real).astype(np.int64)


def gram_matrix(exponents: Integers, p: int) -> Integers:
    """Multiply out F*F. As F is symmetric and the product is real, this is F F* too."""
    table = _as_complex(exponents, p)
    return _as_integers(table.conj().T @ table)


def indicator(boundary: Boundary, states: int) -> Integers:
    """Return the vector that has a 1 for each state in which a path may start or end. State 0 comes first."""
    if boundary == "zero":
        return np.asarray(np.arange(states) == 0, np.int64)
    return np.ones(states, np.int64)


def transformed_indicator(exponents: Integers, p: int, vector: Integers) -> Integers:
    """Multiply F by a vector that `indicator` gave."""
    return _as_integers(_as_complex(exponents, p) @ vector)


def entry_sum(trellis: Trellis, exponents: Integers, hwam: Counts, row: int, column: int, work: Work) -> EntrySum:
    """Work out an entry of c·F Λ(y) F*. The exponents of F and the HWAM must list all states in one order.

    A nonzero multiple of a branch is a branch of the same weight. So among the terms of one weight, ω, ω², …, ω^(p−1)
    occur equally often, and since these add up to −1, the sum is the count of ω⁰ less the count of ω¹.
    """
    p = trellis.field.characteristic
    summands = []
    in_y = [0] * (trellis.n + 1)
    for source, target, weight in np.argwhere(hwam != 0).tolist():
        exponent = int(exponents[row, source] - exponents[column, target]) % p
        count = int(hwam[source, target, weight])
        summands.append(Summand(exponent, count, weight))
        in_y[weight] += count * {0: 1, 1: -1}.get(exponent, 0)
    branches = trellis.fan * trellis.states
    return EntrySum(summands, in_y, [value // branches for value in substituted(in_y, trellis.field.order, work)])


def divisor_exponent(trellis: Trellis, block: BlockCode) -> int:
    """Return the e for which the dual's sum of entries is (1 + (q−1)x)^(nN) / qᵉ times the code's sum at y.

    The identity of the powers divides by q^(kN)·|S|. Each end of the code's paths that is tied to state 0 takes away a
    factor |S|, and so does the trace.
    """
    ties = sum(boundary != "any" for boundary in (block.termination.start, block.termination.end))
    return trellis.k * block.sections + trellis.memory * (1 - ties)


def paths_per_word(block: BlockCode, work: Work) -> int:
    """Return how many of the termination's paths spell each codeword. By linearity, so many spell the zero word."""
    walks = Walks(block.space, section_of(block.space), Routes(block.termination), [block.sections], 0)
    return int(walks.count(work, "This count of paths", "Choose a smaller N.").ravel()[0])
