"""Nearly every candidate falls to a short input. A candidate is a choice of columns, and a probe is such an input."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from trellisgui.computing.arrays import Flag, Integers, Words
from trellisgui.computing.compiling import inlined, kernel
from trellisgui.computing.lanes import popcount

LANES = 64  # probes that are tried at once


class Probes(NamedTuple):
    weights: NDArray[np.uint8]  # [column, probe], in a multiple of LANES
    base: NDArray[np.int16]  # [probe]: the weight in the columns that every candidate has
    values: NDArray[np.int16]  # [probe]: the least that it adds to a rank's count, if its weight is the distance


@kernel
def binary_weights(columns: Integers, responses: Words) -> NDArray[np.uint8]:
    """[column, probe], where responses[tap, probe] is the output, bit by bit, of a column with just that tap."""
    weights, output = np.empty((len(columns), responses.shape[1]), np.uint8), np.empty_like(responses[0])
    for index, column in enumerate(columns):
        output[:] = 0
        for tap in range(len(responses)):
            if column >> tap & 1:
                for probe in range(len(output)):
                    output[probe] ^= responses[tap, probe]
        for probe in range(len(output)):
            weights[index, probe] = popcount(output[probe])
    return weights


@inlined
def _survives(probes: Probes, sums: NDArray[np.int16], column: int, distance: int, most: int) -> bool:
    row, count = probes.weights[column], 0
    for first in range(0, len(sums), LANES):
        least, here = np.int16(0x7FFF), np.int16(0)
        for lane in range(LANES):
            probe = np.uint64(first + lane)
            weight = np.int16(sums[probe] + row[probe])
            least = min(least, weight)
            here = np.int16(here + (probes.values[probe] if weight == np.int16(distance) else np.int16(0)))
        count += int(here)
        if least < distance or count > most:
            return False
    return True


@inlined
def _advance(chosen: Integers, columns: int, gap: int) -> int:
    """To the next choice in lexicographic order, each column at least `gap` past the one before. Returns what moved."""
    place = len(chosen) - 1
    while place > 0 and chosen[place] == columns - 1 - gap * (len(chosen) - 1 - place):
        place -= 1
    chosen[place] += 1
    for later in range(place + 1, len(chosen)):
        chosen[later] = chosen[later - 1] + gap
    return place


@inlined
def _has_earlier_twin(chosen: Integers, symmetries: Integers, image: Integers) -> bool:
    for symmetry in symmetries:
        for place in range(len(chosen)):  # an insertion sort
            column = symmetry[chosen[place]]
            while place and image[place - 1] > column:
                image[place] = image[place - 1]
                place -= 1
            image[place] = column
        for place in range(len(chosen)):
            if image[place] != chosen[place]:
                if image[place] < chosen[place]:
                    return True
                break
    return False


@kernel
def next_survivor(
    probes: Probes,
    symmetries: Integers,
    gap: int,
    chosen: Integers,
    left: int,
    distance: int,
    most: int,
    survivor: Integers,
    stop: Flag,
) -> int:
    """Try so many choices from `chosen` on. Returns how many are left after the first survivor; −1 without one."""
    sums, image, moved = np.empty_like(probes.base), np.empty_like(chosen), -1
    while left and not stop[0]:
        if moved < len(chosen) - 1:
            sums[:] = probes.base
            for column in chosen[:-1]:
                for probe in range(len(sums)):
                    sums[probe] += probes.weights[column, probe]
        is_found = _survives(probes, sums, chosen[-1], distance, most) and not _has_earlier_twin(
            chosen, symmetries, image
        )
        if is_found:
            survivor[:] = chosen
        moved, left = _advance(chosen, len(probes.weights), gap), left - 1
        if is_found:
            return left
    return -1
