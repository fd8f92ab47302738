"""A trellis whose states and branch symbols are each packed into one machine word, digit by digit over GF(p)."""

from typing import NamedTuple

import numpy as np

from trellisgui.computing.arrays import Words
from trellisgui.computing.compiling import inlined, kernel
from trellisgui.computing.lanes import popcount


class Packing(NamedTuple):
    """Where digits and symbols lie in a word. The inputs of a branch come first, then its outputs."""

    characteristic: np.uint64
    spare_place: np.uint64  # of a digit's top bit, which for odd p is free to take a carry
    spare_bits: np.uint64  # the top bit of every digit
    lifts: np.uint64  # in every digit, what raises p to the top bit
    low_bits: np.uint64  # all but the top bit of every symbol
    input_tops: np.uint64  # the top bit of every input symbol
    output_tops: np.uint64  # the top bit of every output symbol


class PackedTrellis(NamedTuple):
    """By linearity, a branch (next state, symbols) is the sum of entries for its input and each byte of its state."""

    by_state: Words  # [byte of the state, its value]
    by_input: Words  # [number of the input]
    packing: Packing


class PackedBranch(NamedTuple):
    target: np.uint64
    symbols: np.uint64


@inlined
def _add(left: np.uint64, right: np.uint64, packing: Packing) -> np.uint64:
    """Add digit by digit modulo p."""
    if packing.characteristic == 2:
        return left ^ right
    total = left + right
    too_large = ((total + packing.lifts) & packing.spare_bits) >> packing.spare_place
    return np.uint64(total - too_large * packing.characteristic)


@kernel
def tabulate(entries: Words, packing: Packing, radix: int) -> Words:
    """All sums of the entries, each taken from 0 to radix − 1 times."""
    table = np.zeros((radix ** len(entries), 2), np.uint64)
    size = 1
    for row in range(len(entries)):
        for i in range(size, size * radix):
            for part in range(2):
                table[i, part] = _add(table[i - size, part], entries[row, part], packing)
        size *= radix
    return table


@inlined
def zero_input_branch(trellis: PackedTrellis, state: np.uint64) -> PackedBranch:
    target = np.uint64(0)
    symbols = np.uint64(0)
    for byte in range(len(trellis.by_state)):
        value = (state >> np.uint64(8 * byte)) & np.uint64(255)
        target = _add(target, trellis.by_state[byte, value, 0], trellis.packing)
        symbols = _add(symbols, trellis.by_state[byte, value, 1], trellis.packing)
    return PackedBranch(target, symbols)


@inlined
def with_input(trellis: PackedTrellis, zero_input: PackedBranch, number: int) -> PackedBranch:
    """The branch that leaves the same state with this input."""
    target = _add(zero_input.target, trellis.by_input[np.uint64(number), 0], trellis.packing)
    symbols = _add(zero_input.symbols, trellis.by_input[np.uint64(number), 1], trellis.packing)
    return PackedBranch(target, symbols)


@inlined
def branch_weights(branch: PackedBranch, packing: Packing) -> tuple[int, int]:
    """Of its outputs, and of its inputs."""
    # Any low bit of a symbol carries into its top bit, which then says whether the symbol is nonzero.
    nonzero = ((branch.symbols & packing.low_bits) + packing.low_bits) | branch.symbols
    return popcount(nonzero & packing.output_tops), popcount(nonzero & packing.input_tops)
