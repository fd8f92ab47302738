"""These kernels read the bits off a decoded path, and compare them with what was received."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from trellisgui.algebra.field import Matrix
from trellisgui.computing.arrays import Integers, Singles
from trellisgui.computing.compiling import inlined, kernel
from trellisgui.decoding.tables import Indices


@inlined
def _look_up(table: NDArray[Any], path: Indices, entries: NDArray[Any]) -> None:
    for step in range(len(path)):
        entries[step] = table[path[step]]


@kernel
def bits_along(words: Matrix, path: Indices) -> Matrix:
    """Return `words[path]`, the bits [step, place] on a path's branches. numpy is slower with such short rows."""
    bits = np.empty((len(path), words.shape[1]), np.uint8)
    width = words.shape[1]
    if width == 1:
        _look_up(words.reshape(-1), path, bits.reshape(-1))
    elif width == 2:  # both bits are moved at once
        _look_up(words.reshape(-1).view(np.uint16), path, bits.reshape(-1).view(np.uint16))
    else:
        for place in range(width):
            for step in range(len(path)):
                bits[step, place] = words[path[step], place]
    return bits


@kernel
def count_disagreements(values: Singles, bits: Matrix, first: int, width: int, counts: Integers) -> None:
    """Compare the signs of soft values with decoded bits, and add the results to bins of `width` places each.

    Both arrays are flat, and begin at the place `first` of the stream. `counts[0, bin]` gains the values that
    contradict their bits, and `counts[1, bin]` those that have a sign at all.
    """
    start = 0
    while start < len(values):
        index = (first + start) // width
        stop = (index + 1) * width - first
        bin_values = values[start:stop]
        bin_bits = bits[start:stop]
        disagreeing = 0
        signed = 0
        for i in range(len(bin_values)):
            says_zero = bin_values[i] > 0
            says_one = bin_values[i] < 0
            disagreeing += (says_zero & (bin_bits[i] != 0)) | (says_one & (bin_bits[i] == 0))
            signed += says_zero | says_one
        counts[0, index] += disagreeing
        counts[1, index] += signed
        start = stop
