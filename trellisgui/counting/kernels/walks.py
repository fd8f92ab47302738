"""Walks by weight, modulo 2^bits − deficit. `counting.plain` states the same count plainly."""

import numpy as np
from numpy.typing import NDArray

from trellisgui.computing.arrays import Integers
from trellisgui.computing.compiling import kernel
from trellisgui.computing.lanes import LANES, add, add_multiple, fold

Edges = tuple[Integers, Integers, Integers, Integers, Integers]  # a Graph's stages, first, source, weight, count
Words = NDArray[np.uint64]

NEVER = 1 << 30
MAX_TABLE = 1 << 23  # entries of the table of least remaining weights


@kernel
def _folded(value: np.uint64, bits: int, deficit: int) -> np.uint64:
    if bits == 64:
        return value
    return value - (value >> np.uint64(bits)) * np.uint64((1 << bits) - deficit)


@kernel
def _times(value: np.uint64, factor: int, bits: int, deficit: int) -> np.uint64:
    """A product with a factor below 2³², taken in halves so that it stays below 2⁶¹."""
    if bits == 64:
        return value * np.uint64(factor)
    half, value = np.uint64(bits // 2), _folded(value, bits, deficit)
    mask = (np.uint64(1) << half) - np.uint64(1)
    high = (value >> half) * np.uint64(factor)
    return (value & mask) * np.uint64(factor) + (high >> half) * np.uint64(deficit) + ((high & mask) << half)


@kernel
def _least_remaining(edges: Edges, ends: Integers, depth: int) -> NDArray[np.int32]:
    """[r, node]: the least weight of r more steps to an end, or NEVER if there is no such walk."""
    stages, first, source, weight, _ = edges
    period = len(stages) - 1
    table = np.empty((depth + 1, stages[-1]), np.int32)
    table[0] = NEVER
    for end in ends:
        table[0, end] = 0
    for steps in range(depth):
        stage, later, earlier = -steps % period, table[steps], table[steps + 1]
        earlier[:] = NEVER
        for node in range(np.uint64(stages[stage]), np.uint64(stages[stage + 1])):
            for edge in range(np.uint64(first[node]), np.uint64(first[node + np.uint64(1)])):
                origin = np.uint64(source[edge])
                earlier[origin] = min(earlier[origin], later[node] + weight[edge])
    return table


@kernel
def push(
    edges: Edges,
    starts: Integers,
    ends: Integers,
    slots: Integers,
    layers: int,
    lengths: Integers,
    depth: int,
    modulus: tuple[int, int, int],
    totals: Words,
    stop: NDArray[np.uint8],
    done: NDArray[np.float64],
) -> None:
    """Add to totals[length, slot, weight] the walks from the starts to the ends. Lengths ascend.

    With two layers the only start is also the end, and each closed walk counts once for every section up to
    its first return: the layers hold the walks before and after it. That is the number of closed walks, begun
    anywhere, that pass the start. Walks that cannot finish within the limit are dropped in the last `depth` steps.
    """
    stages, first, source, weight, count = edges
    bits, deficit, steps_a_fold = modulus
    period, limit = len(stages) - 1, totals.shape[2] - 1
    steps = lengths[-1] * period
    depth = min(depth, steps, MAX_TABLE // stages[-1])
    remaining = _least_remaining(edges, ends, depth)
    if layers == 2 and depth == steps and remaining[depth, starts[0]] > limit:
        return

    heaviest, widest = np.zeros(period, np.int64), 0
    for stage in range(period):
        widest = max(widest, stages[stage + 1] - stages[stage])
        for edge in range(first[stages[stage]], first[stages[stage + 1]]):
            heaviest[stage] = max(heaviest[stage], weight[edge])
    # A row holds one node's polynomial, layers interleaved, after enough zeros for any edge's shift.
    margin = -(-layers * min(heaviest.max(), limit) // LANES) * LANES
    stride = margin + -(-layers * (limit + 1) // LANES) * LANES
    cells = np.zeros((2 * widest + 1) * stride + LANES, np.uint64)
    blank = margin + (-np.int64(cells.ctypes.data) // 8) % LANES  # a row of zeros, aligned like all others
    old, new = blank + stride, blank + (widest + 1) * stride
    least_old, least_new = np.full(widest, NEVER, np.int64), np.full(widest, NEVER, np.int64)
    most_old, most_new = np.zeros(widest, np.int64), np.zeros(widest, np.int64)
    for start in starts:
        cells[old + start * stride], least_old[start] = 1, 0

    # Only the band of weights that some walk has is computed: from word `low` of a row up to weight `reach`.
    lightest = top = reach = sample = 0
    for step in range(1, steps + 1):
        if stop[0]:
            return
        stage, before = step % period, stages[(step - 1) % period]
        low, reach = layers * lightest // LANES * LANES, min(top + heaviest[stage], limit)
        lightest, cleared = NEVER, min(low, margin)
        folds = bits < 64 and step % steps_a_fold == 0
        for row in range(stages[stage + 1] - stages[stage]):
            node = np.uint64(stages[stage] + row)
            room = limit - (remaining[np.uint64(steps - step), node] if steps - step <= depth else 0)
            begin, end, least = np.uint64(first[node]), np.uint64(first[node + np.uint64(1)]), NEVER
            for edge in range(begin, end):
                least = min(least, least_old[np.uint64(source[edge] - before)] + weight[edge])
            least_new[np.uint64(row)] = least if least <= room else NEVER
            if least > room:
                continue
            vectors = (layers * min(reach, room) - low) // LANES + 1
            to, held, most = new + row * stride + low, blank, 0
            for i in range(to - cleared, to, LANES):  # the next step's shifts read this far below the band
                add(cells, i, blank, blank)
            for edge in range(begin, end):
                origin, factor = source[edge] - before, count[edge]
                if least_old[np.uint64(origin)] + weight[edge] > room:
                    continue
                shifted = old + origin * stride + low - layers * weight[edge]
                most = max(most, most_old[np.uint64(origin)] + weight[edge])
                if factor != 1:
                    for i in range(vectors):
                        add_multiple(cells, to + LANES * i, held + LANES * i, shifted + LANES * i, factor)
                elif held != blank:
                    for i in range(vectors):
                        add(cells, to + LANES * i, held + LANES * i, shifted + LANES * i)
                held = shifted if factor == 1 and held == blank else to  # a first term waits for the second
            most_new[np.uint64(row)], lightest, top = most, min(lightest, least), max(top, most)
            if held != to:
                for i in range(vectors):
                    add(cells, to + LANES * i, held + LANES * i, blank + LANES * i)
            if folds:
                for i in range(vectors):
                    fold(cells, to + LANES * i, bits, (1 << bits) - deficit)
        if lightest == NEVER:
            return
        old, new, least_old, least_new = new, old, least_new, least_old
        most_old, most_new = most_new, most_old
        if stage:
            continue
        if layers == 2 and least_old[starts[0]] < NEVER:
            at = old + starts[0] * stride
            pairs, time = cells[at + low : at + 2 * reach + 2], step // period
            for w in range(len(pairs) // 2):
                returned = _times(pairs[2 * w], time, bits, deficit)
                pairs[2 * w], pairs[2 * w + 1] = 0, _folded(pairs[2 * w + 1] + returned, bits, deficit)
        if step == lengths[sample] * period:
            for i in range(len(ends)):
                if least_old[ends[i]] < NEVER:
                    at, total = old + ends[i] * stride + layers - 1, totals[sample, slots[i]]
                    for w in range(np.uint64(low // layers), np.uint64(reach + 1)):
                        total[w] = _folded(total[w] + cells[np.uint64(at + layers * np.int64(w))], bits, deficit)
            sample += 1
        done[0] = (step / steps) ** (2 if reach < limit else 1) if layers == 1 else done[0]


@kernel
def _search(first: Integers, other: Integers, start: int, marks: Integers, need: int, found: Integers) -> int:
    """Breadth first through the nodes above `start` whose mark is `need` or, with need < 0, anything older."""
    mark, size = 2 * start + (2 if need >= 0 else 1), 1
    found[0], marks[start] = start, mark
    for i in range(len(found)):
        if i == size:
            break
        for edge in range(first[found[i]], first[found[i] + 1]):
            node = other[edge]
            if node > start and (marks[node] == need if need >= 0 else marks[node] != mark):
                found[size], marks[node] = node, mark
                size += 1
    return size


@kernel
def push_closed(
    edges: Edges,
    first_out: Integers,
    target_out: Integers,
    starts: Integers,
    lengths: Integers,
    depth: int,
    modulus: tuple[int, int, int],
    totals: Words,
    stop: NDArray[np.uint8],
    done: NDArray[np.float64],
) -> None:
    """Add the closed walks whose lowest state is one of the starts.

    They stay inside that state's strong component among the higher states, and most components are empty.
    """
    stages, first, source, weight, count = edges
    marks, found, renamed = np.zeros(stages[-1], np.int64), np.empty(stages[-1], np.int64), np.empty_like(first)
    kept, only = np.empty((3, len(source)), np.int64), np.zeros(1, np.int64)
    for index in range(len(starts)):
        start = starts[index]
        if stop[0]:
            return
        _search(first_out, target_out, start, marks, -1, found)
        size = _search(first, source, start, marks, 2 * start + 1, found)
        inside, own_stages = 2 * start + 2, np.zeros(len(stages), np.int64)
        if size > 1:
            size = 0
            for stage in range(len(stages) - 1):
                for node in range(max(start, stages[stage]), stages[stage + 1]):
                    if marks[node] == inside:
                        found[size], renamed[node] = node, size
                        size += 1
                own_stages[stage + 1] = size
        else:
            renamed[start], own_stages[1:] = 0, 1
        own_first, used = np.zeros(size + 1, np.int64), 0
        for i in range(size):
            for edge in range(first[found[i]], first[found[i] + 1]):
                if marks[source[edge]] == inside:
                    kept[0, used], kept[1, used], kept[2, used] = renamed[source[edge]], weight[edge], count[edge]
                    used += 1
            own_first[i + 1] = used
        if used:
            component = own_stages, own_first, kept[0], kept[1], kept[2]
            layers = len(only) + 1  # a literal 2 would make numba compile `push` a second time
            push(component, only, only, only, layers, lengths, depth, modulus, totals, stop, done)
        done[0] = 1 - (1 - (index + 1) / len(starts)) ** 4  # the low states have the large components
