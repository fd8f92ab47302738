"""Error events by a forward and a backward tree, each of half the weight, joined on the state.

The idea is BEAST's (Bocharova, Handlery, Johannesson, Kudryashov). `analysis.spectrum.events_by_weight` states
the same count plainly. States and branches are packed into 64-bit words, as `counting.beast` lays out.
"""

import numpy as np
from numpy.typing import NDArray

from trellisgui.computing.arrays import Integers
from trellisgui.computing.compiling import kernel
from trellisgui.computing.lanes import popcount

Words = NDArray[np.uint64]
Machine = tuple[Words, Words]  # [byte of the state, its value] and [input], each to (next state, symbols)

_HASH = np.uint64(0x9E3779B97F4A7C15)
_STACK = 256  # it doubles when it must


@kernel
def add_packed(left: np.uint64, right: np.uint64, packing: Words) -> np.uint64:
    """Add digit by digit modulo p. packing: p, a digit's top bit, the top bits, and what lifts p to each."""
    if packing[0] == 2:
        return left ^ right
    total = left + right
    return np.uint64(total - (((total + packing[3]) & packing[2]) >> packing[1]) * packing[0])


@kernel
def tabulate(images: Words, packing: Words, radix: int) -> Words:
    """All sums of the rows, each taken from 0 to radix − 1 times."""
    table, size = np.zeros((radix ** len(images), 2), np.uint64), 1
    for row in range(len(images)):
        for i in range(size, size * radix):
            for part in range(2):
                table[i, part] = add_packed(table[i - size, part], images[row, part], packing)
        size *= radix
    return table


@kernel
def grow(
    machine: Machine,
    packing: Words,
    masks: Words,
    threshold: int,
    limit: int,
    nodes: Words,
    heads: NDArray[np.int32],
    chain: NDArray[np.int32],
    events: Integers,
    stop: NDArray[np.uint8],
) -> int:
    """Follow the paths that leave the zero state, up to weight `limit`. Returns how many nodes there are.

    With threshold 0 each node goes into the hash table, as (state, weight << 32 | input weight), while there is
    room. Otherwise a path stops where it reaches the threshold, is joined with the table, and adds to
    events[weight] = (count, input weight). masks: each symbol's low bits; the top bits of outputs, of inputs.
    """
    by_state, by_input = machine
    low, outputs, inputs = masks[0], masks[1], masks[2]
    shift = np.uint64(64 - popcount(len(heads) - 1))
    stack = np.zeros((_STACK + len(by_input), 2), np.uint64)
    depth, total = 1, 0
    while depth and not stop[0]:
        if depth + len(by_input) > len(stack):
            stack = np.concatenate((stack, stack))
        depth -= 1
        state, weights = stack[depth, 0], np.int64(stack[depth, 1])
        drift = free = np.uint64(0)
        for byte in range(len(by_state)):
            value = state >> np.uint64(8 * byte) & np.uint64(255)
            drift, free = (
                add_packed(drift, by_state[byte, value, 0], packing),
                add_packed(free, by_state[byte, value, 1], packing),
            )
        for branch in range(0 if state else 1, len(by_input)):
            following, symbols = (
                add_packed(drift, by_input[branch, 0], packing),
                add_packed(free, by_input[branch, 1], packing),
            )
            nonzero = (symbols & low) + low | symbols
            reached = weights + (popcount(nonzero & outputs) << 32) + popcount(nonzero & inputs)
            weight = reached >> 32
            if weight > limit:
                continue
            if not following:
                if threshold:
                    events[weight, 0] += 1
                    events[weight, 1] += reached & 0xFFFFFFFF
                continue
            slot = following * _HASH >> shift
            if not threshold:
                if total == len(nodes):
                    return total + 1
                nodes[total, 0], nodes[total, 1], chain[total] = following, reached, heads[slot]
                heads[slot] = total
            total += 1
            if not threshold or weight < threshold:
                stack[depth, 0], stack[depth, 1] = following, reached
                depth += 1
                continue
            link = heads[slot]
            while link >= 0:
                joined = reached + np.int64(nodes[link, 1])
                if nodes[link, 0] == following and joined >> 32 <= limit:
                    events[joined >> 32, 0] += 1
                    events[joined >> 32, 1] += joined & 0xFFFFFFFF
                link = chain[link]
    return total
