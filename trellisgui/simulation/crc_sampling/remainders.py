"""This module rewrites a CRC's syndromes so that a backward search sees early that a path cannot pass.

Each branch adds a syndrome, by XOR, to the CRC's remainder, and a path passes if the sum is zero. Near the start of a
block, the few steps that are left can cancel only a few sums. A search that runs backwards can drop all other paths.

Give each state at each time t a reference path from the time 0, which always enters by the branch 0. A branch's detour
is the change of syndrome if a state is entered by that branch, after its source's reference path, and not by its own
reference path. A path's syndrome is then that of its last state's reference path, plus the detours of its branches.

The detours before the time t span a space Vₜ over GF(2), which grows with t. They are written in a basis whose first
dim Vₜ vectors span Vₜ, one bit for each. So the earlier steps can cancel a sum only if it is below 2^(dim Vₜ).
`kernels/contests.py` makes that test. The tables of branches are those of `decoding/tables.py`.
"""

from typing import NamedTuple

import numpy as np

from trellisgui.computing.arrays import Integers
from trellisgui.decoding.kernels.phases import FIRST_ROW, STATES
from trellisgui.decoding.tables import BranchTables, CrcTables

_BARRED = -1  # the detour of a branch that a zero tail may not take; no steps can cancel its sign bit


class Remainders(NamedTuple):
    """This holds the syndromes of a block's paths, in the basis that is described above."""

    detours: Integers  # [step, state·fan + branch], for the branches into each state
    references: Integers  # [last state]: the syndrome of its reference path
    dimensions: Integers  # [time t]: dim Vₜ
    tail_from: int  # the first step of the zero tail, or the number of steps if there is no tail


def _coordinates(syndromes: Integers, basis: list[int]) -> Integers:
    """Return the coordinates of these syndromes as bits, and append to `basis` the vectors that they need.

    This is Gaussian elimination. The pivot of a vector is its lowest 1, and no later vector has a 1 there.
    """
    rest = syndromes.copy()
    coordinates = np.zeros_like(rest)
    position = 0
    while rest.any():
        if position == len(basis):
            basis.append(int(rest.max()))
        vector = basis[position]
        has_pivot = rest & (vector & -vector) != 0
        rest[has_pivot] ^= vector
        coordinates[has_pivot] |= 1 << position
        position += 1
    return coordinates


def remainders_of(tables: BranchTables, crc: CrcTables) -> Remainders:
    """Return the detours of all the branches of a block, and what else the search needs to test them."""
    steps = len(crc.syndromes)
    detours = np.zeros((steps, tables.states * tables.sources.shape[1]), np.int64)
    dimensions = np.zeros(steps + 1, np.int64)
    references = np.zeros(tables.states, np.int64)
    basis: list[int] = []
    for step in range(steps):
        phase = tables.phases[step % len(tables.phases)]
        rows = slice(phase[FIRST_ROW], phase[FIRST_ROW] + phase[STATES])
        by_branch = references[tables.sources[rows]] ^ crc.syndromes[step, tables.inputs[rows]]
        references = by_branch[:, 0]
        coordinates = _coordinates(by_branch ^ references[:, None], basis)
        if step >= crc.tail_from:
            coordinates[~tables.is_emptying[rows]] = _BARRED
        detours[step, : coordinates.size] = coordinates.ravel()
        dimensions[step + 1] = len(basis)
    return Remainders(detours, _coordinates(references, basis), dimensions, crc.tail_from)
