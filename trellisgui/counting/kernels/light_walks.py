"""Closed walks up to a weight W, depth first, one for each run of shifts.

A tail-biting walk has a rotation whose first t of N sections weigh at most W·t/N, for every t, so only such walks are
sought. Each stands for the rotations up to the next such one, which counts every word once, periodic or not.
A zero-tail walk is sought where it begins in the first section, and stands for all its delays.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from trellisgui.computing.arrays import Flag, Integers, Reals
from trellisgui.computing.compiling import inlined, kernel
from trellisgui.counting.kernels.arguments import Steps

START, WEIGHT, SHIFTS, FIRST, SIZE = range(5)  # of a kept walk; FIRST and SIZE find its input ones


class Bounds(NamedTuple):
    ceilings: NDArray[np.int16]  # [time]: the most that a walk may weigh by then
    tail_from: int
    is_cyclic: bool


class Kept(NamedTuple):
    """Room for walks of a binary code. With no rows, they are only counted."""

    walks: NDArray[np.int32]
    ones: NDArray[np.uint16]  # step·k + input


class _Homing(NamedTuple):
    """The states that some steps can reach from a state are a coset, which its least member names."""

    cosets: NDArray[np.uint32]  # [steps left, state]
    wanted: NDArray[np.uint32]  # [steps left]: the coset that holds the start


@kernel
def _cosets(steps: Steps, length: int) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]:
    """Also, for each state, one that leads to it."""
    states, fan = steps.targets.shape
    cosets = np.empty((min(length, int(np.log2(states)) + 1), states), np.uint32)
    before = np.zeros(states, np.uint32)
    for state in range(states):
        cosets[0, state] = state
        for word in range(fan):
            before[steps.targets[state, word]] = state
    for left in range(1, len(cosets)):
        for state in range(states):
            cosets[left, state] = states
            for word in range(fan):
                cosets[left, state] = min(cosets[left, state], cosets[left - 1, steps.targets[state, word]])
    return cosets, before


@kernel
def _fill_slack(steps: Steps, bounds: Bounds, end: int, slack: NDArray[np.int16]) -> None:
    """[time, state]: the most that a walk may weigh there and still end well. It leaves no dead ends."""
    states, fan = steps.targets.shape
    slack[-1] = -1
    slack[-1, end] = bounds.ceilings[-1]
    for time in range(len(slack) - 2, -1, -1):
        weights, later = steps.weights[time % len(steps.weights)], slack[time + 1]
        for state in range(states):
            most = -1
            for word in range(fan):
                if time < bounds.tail_from or steps.is_emptying[state, word]:
                    most = max(most, later[steps.targets[state, word]] - np.int64(weights[state, word]))
            slack[time, state] = min(most, bounds.ceilings[time])


@inlined
def _rotations(weight: Integers, period: int, limit: int) -> int:
    """The sections until the next rotation that keeps the bound: there the walk is farthest above its line."""
    sections = (len(weight) - 1) // period
    best, highest = 1, sections * weight[period] - limit
    for section in range(2, sections + 1):
        height = sections * weight[section * period] - limit * section
        if height > highest:
            best, highest = section, height
    return best


@inlined
def _delays(steps: Steps, tail_from: int, state: Integers, tried: Integers) -> int:
    busy = tail_from
    while steps.is_emptying[state[busy - 1], tried[busy - 1] - 1]:
        busy -= 1
    return (tail_from - busy) // len(steps.weights) + 1


@inlined
def _keep(kept: Kept, sizes: Integers, tried: Integers, turn: int, inputs: int) -> None:
    """Write the places of the input ones, from the step `turn` on. They are counted even where they don't fit."""
    length = len(tried) - 1
    for time in range(length):
        word = tried[time + turn - (length if time + turn >= length else 0)] - 1
        for i in range(inputs):
            if word >> i & 1:
                if sizes[1] < len(kept.ones):
                    kept.ones[sizes[1]] = time * inputs + i
                sizes[1] += 1


@kernel
def _from_start(
    steps: Steps,
    bounds: Bounds,
    start: int,
    homing: _Homing,
    slack: NDArray[np.int16],
    allowance: int,
    path: Integers,
    counts: Integers,
    kept: Kept,
    sizes: Integers,
    stop: Flag,
) -> bool:
    """False if the allowance of branches ran out. With a negative one, `slack` is filled in and steers the search."""
    targets, weights, ceilings = steps.targets, steps.weights, bounds.ceilings
    length, period, fan = len(ceilings) - 1, len(weights), targets.shape[1]
    inputs = int(np.log2(fan) + 0.5)
    state, weight, tried, phase = path[0], path[1], path[2], path[3]
    state[0], tried[0], time, is_steered = start, 0, 0, allowance < 0
    while time >= 0 and allowance and not stop[0]:
        word = tried[time]
        if word == fan:
            time -= 1
            continue
        tried[time] += 1
        allowance -= 1
        source = np.uint64(state[time])
        target = targets[source, np.uint64(word)]
        total = weight[time] + weights[np.uint64(phase[time]), source, np.uint64(word)]
        if total > (slack[time + 1, target] if is_steered else ceilings[time + 1]):
            continue
        left = length - 1 - time
        if left < len(homing.wanted) and homing.cosets[np.uint64(left), target] != homing.wanted[np.uint64(left)]:
            continue
        if time >= bounds.tail_from and not steps.is_emptying[source, word]:
            continue
        if start == 0 and time + 1 == (length if bounds.is_cyclic else period) and tried[: time + 1].max() == 1:
            continue  # idle so far
        state[time + 1], weight[time + 1] = target, total
        if left:
            time += 1
            tried[time] = 0
        else:
            if bounds.is_cyclic:
                shifts = _rotations(weight, period, ceilings[-1])
            else:
                shifts = _delays(steps, bounds.tail_from, state, tried)
            counts[total] += shifts
            if len(kept.walks):
                first, turn = sizes[1], (shifts - 1) * period if bounds.is_cyclic else 0
                _keep(kept, sizes, tried, turn, inputs)
                if sizes[0] < len(kept.walks):
                    row = kept.walks[sizes[0]]
                    row[START], row[WEIGHT], row[SHIFTS] = state[turn], total, shifts
                    row[FIRST], row[SIZE] = first, sizes[1] - first
                sizes[0] += 1
    return time < 0


@kernel
def light_walks(
    steps: Steps, bounds: Bounds, starts: Integers, counts: Integers, kept: Kept, stop: Flag, done: Reals
) -> Integers:
    """Add the nonzero walks to counts[weight]. Returns the room that the kept ones need, as walks and ones.

    A start gets its table of slack once a search without it has cost as much as the table would.
    """
    length = len(bounds.ceilings) - 1
    path, sizes = np.zeros((4, length + 1), np.int64), np.zeros(2, np.int64)
    path[3] = np.arange(length + 1) % len(steps.weights)
    slack = np.empty((length + 1, len(steps.targets)), np.int16)
    cosets, before = _cosets(steps, length)
    homing = _Homing(cosets, np.empty(len(cosets), np.uint32))
    for index, start in enumerate(starts):
        earlier = start
        for left in range(len(cosets)):
            homing.wanted[left], earlier = cosets[left, earlier], np.int64(before[earlier])
        counts_before, sizes_before = counts.copy(), sizes.copy()
        allowance = length * steps.targets.size // 4 + 1
        if not _from_start(steps, bounds, start, homing, slack, allowance, path, counts, kept, sizes, stop):
            if stop[0]:
                break
            counts[:], sizes[:] = counts_before, sizes_before
            _fill_slack(steps, bounds, start, slack)
            _from_start(steps, bounds, start, homing, slack, np.int64(-1), path, counts, kept, sizes, stop)  # type: ignore[arg-type]
        done[0] = (index + 1) / len(starts)
    return sizes


@kernel
def paths_under(steps: Steps, bounds: Bounds, paths: NDArray[np.float32], stop: Flag) -> float:
    """Carry paths[state, weight] through the block under the ceilings. Returns their number, summed over time."""
    states, fan = steps.targets.shape
    old, new, nodes = paths, np.empty_like(paths), 0.0
    for time in range(len(bounds.ceilings) - 1):
        if stop[0]:
            break
        new[:] = 0
        weights, terms = steps.weights[time % len(steps.weights)], bounds.ceilings[time + 1] + 1
        for state in range(states):
            for word in range(fan):
                shift = np.int64(weights[state, word])
                source, target = old[state], new[steps.targets[state, word], shift:]
                for weight in range(terms - shift):
                    target[weight] = min(target[weight] + source[weight], np.float32(1e30))
        if not bounds.is_cyclic and time + 1 == len(steps.weights):
            new[0, 0] -= 1
        if float(fan) ** (len(bounds.ceilings) - 3 - time) >= states:  # later, the way back to the start is forced
            nodes += new.sum()
        old, new = new, old
    paths[:] = old
    return nodes


@kernel
def count_passing(
    walks: NDArray[np.int32], ones: NDArray[np.uint16], syndromes: Integers, most: int, passing: Integers
) -> int:
    """How many shifts of these walks pass a CRC; it stops past `most`. `passing` takes (walk, shift) while it lasts.

    syndromes[bit of a section, section] runs through the block twice, so that a shift can wrap round.
    """
    bits, count = np.uint32(len(syndromes)), 0
    sums = np.empty(syndromes.shape[1] // 2, np.int64)
    for index in range(len(walks)):
        shifts, first = walks[index, SHIFTS], walks[index, FIRST]
        sums[:shifts] = 0
        for one in range(first, first + walks[index, SIZE]):
            place = np.uint32(ones[one])
            row, section = place % bits, np.uint64(place // bits)
            for shift in range(np.uint64(shifts)):
                sums[shift] ^= syndromes[row, section + np.uint64(shift)]
        for shift in range(shifts):
            if sums[shift] == 0:
                if count < len(passing):
                    passing[count, 0], passing[count, 1] = index, shift
                count += 1
        if count > most:
            break
    return count
