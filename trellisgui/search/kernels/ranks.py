"""The rank of one candidate, given up as soon as it is behind the bar.

Counts stop at a ceiling instead of overflowing. One below the ceiling is exact, and any other is a lower bound.
"""

import numpy as np
from numpy.typing import NDArray

from trellisgui.algebra.field import Matrix
from trellisgui.computing.arrays import Flag, Integers
from trellisgui.computing.compiling import inlined, kernel
from trellisgui.counting.kernels.arguments import Steps


@inlined
def _target(steps: Steps, phase: int, state: int, word: int) -> int:
    """A node is a phase and a state."""
    following = phase + 1 if phase + 1 < len(steps.weights) else 0
    return following * len(steps.targets) + int(steps.targets[state, word])


@kernel
def _silent_order(steps: Steps) -> NDArray[np.uint32]:
    """The nodes, each before those that it reaches without weight. Some are missing if there is a silent cycle."""
    phases, states, fan = steps.weights.shape
    waiting, order = np.zeros(phases * states, np.int32), np.empty(phases * states, np.uint32)
    for phase in range(phases):
        for state in range(states):
            for word in range(fan):
                waiting[_target(steps, phase, state, word)] += steps.weights[phase, state, word] == 0
    waiting[0], size = 0, 0  # events end there
    for node in range(len(waiting)):
        order[size] = node
        size += waiting[node] == 0
        if size == len(order):
            break
    done = 0
    while done < size:
        phase, state = divmod(order[done], np.uint32(states))
        done += 1
        for word in range(fan):
            target = _target(steps, phase, state, word)
            if target and steps.weights[phase, state, word] == 0:
                waiting[target] -= 1
                if waiting[target] == 0:
                    order[size] = target
                    size += 1
    return order[:size]


@kernel
def spectrum_rank(
    steps: Steps, input_weights: Integers, ceiling: int, bar: Integers, rank: Integers, stop: Flag
) -> bool:
    """Write minus the free distance and the input weights from there on. False if catastrophic, or behind the bar."""
    (phases, states, fan), order = steps.weights.shape, _silent_order(steps)
    if len(order) < phases * states:
        return False
    layers = int(steps.weights.max()) + 1
    paths = np.zeros((layers, phases * states, 2), np.int64)  # [weight mod layers, node]: their number and input weight
    ended = np.zeros(layers, np.int64)
    paths[0, 0, 0], weight, written, is_ahead = 1, 0, 0, len(bar) < len(rank)
    while written < len(rank) and not stop[0]:
        layer = weight % layers
        for node in order:
            count, inputs = min(paths[layer, node, 0], ceiling), min(paths[layer, node, 1], ceiling)
            if count:
                paths[layer, node, 0] = paths[layer, node, 1] = 0
                phase, state = divmod(node, np.uint32(states))
                for word in range(fan):
                    later = layer + steps.weights[phase, state, word]
                    later -= layers if later >= layers else 0
                    target = _target(steps, phase, state, word)
                    if target > 0:
                        paths[later, target, 0] += count
                        paths[later, target, 1] += inputs + count * input_weights[word]
                    else:
                        ended[later] += inputs + count * input_weights[word]
        if ended[layer] or written:
            if not written:
                rank[0], written = -weight, 1
            rank[written], written, ended[layer] = ended[layer], written + 1, 0
            for place in range(written):
                if is_ahead or rank[place] < bar[place]:
                    is_ahead = True
                elif rank[place] > bar[place]:
                    return False
        weight += 1
    return written == len(rank) and rank[0] < 0


@kernel
def count_paths(
    steps: Steps, sections: int, ends: tuple[bool, bool], ceiling: int, counts: Integers, stop: Flag
) -> None:
    """By weight, those from the zero state or any, to the zero state or any."""
    states, fan = steps.targets.shape
    old, new = np.zeros((states, len(counts)), np.int64), np.zeros((states, len(counts)), np.int64)
    old[: states if ends[0] else 1, 0] = 1
    for _ in range(sections):
        if stop[0]:
            return
        new[:] = 0
        for state in range(states):
            for word in range(fan):
                source, target = old[state], new[steps.targets[state, word], steps.weights[0, state, word] :]
                for weight in range(len(target)):
                    target[weight] = min(target[weight] + source[weight], ceiling)
        old, new = new, old
    counts[:] = old[: states if ends[1] else 1].sum(axis=0)


@kernel
def branch_weights(columns: Matrix, digits: Matrix, sums: Matrix, products: Matrix) -> Matrix:
    """For each branch, how many of the columns [column, tap] give a nonzero symbol from its digits [tap, branch]."""
    weights, symbols = np.zeros(digits.shape[1], np.uint8), np.empty(digits.shape[1], np.uint8)
    for column in columns:
        symbols[:] = 0
        for tap, factor in enumerate(column):
            if factor and len(sums) == 2:
                for branch in range(len(symbols)):
                    symbols[branch] ^= digits[tap, branch]
            elif factor:
                for branch in range(len(symbols)):
                    symbols[branch] = sums[symbols[branch], products[factor, digits[tap, branch]]]
        for branch in range(len(symbols)):
            weights[branch] += symbols[branch] > 0
    return weights
