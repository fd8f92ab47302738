"""A row is one node's polynomial: cell w counts the walks of weight w that end in the node.

With two layers the two polynomials are interleaved, and weight w has the cells 2w and 2w + 1. All rows lie in one
array, so multiplying by xʷ is only reading from an earlier place. Cells are added a vector at a time.
"""

from typing import NamedTuple

import numpy as np

from trellisgui.computing.arrays import Integers, Words
from trellisgui.computing.compiling import inlined, kernel
from trellisgui.computing.lanes import LANES, add, add_multiple, fold
from trellisgui.counting.kernels.arguments import Modulus

NEVER = 1 << 30  # the least weight of no walk at all


class Rows(NamedTuple):
    cells: Words
    lightest: Integers  # [row]: the least weight of its walks; if NEVER, its cells are out of date
    heaviest: Integers  # [row]: no walk in it weighs more
    layers: int
    margin: int  # zeros before each row, which a shift may read
    stride: int  # cells from one row to the next
    blank: int  # the first cell of a row of zeros, which comes before row 0


@inlined
def _whole_vectors(cells: int) -> int:
    return (cells + LANES - 1) // LANES * LANES


@kernel
def empty_rows(count: int, layers: int, limit: int, heaviest_edge: int) -> Rows:
    margin = _whole_vectors(layers * min(heaviest_edge, limit))
    stride = margin + _whole_vectors(layers * (limit + 1))
    cells = np.zeros((count + 1) * stride + LANES, np.uint64)
    # Vectors are fastest where they are aligned in memory.
    padding = -(int(np.int64(cells.ctypes.data)) // 8) % LANES
    lightest = np.full(count, NEVER, np.int64)
    heaviest = np.zeros(count, np.int64)
    return Rows(cells, lightest, heaviest, layers, margin, stride, padding + margin)


@inlined
def first_cell(rows: Rows, row: int) -> int:
    return rows.blank + (row + 1) * rows.stride


@inlined
def clear_cells(rows: Rows, first: int, end: int) -> None:
    for cell in range(first, end, LANES):
        add(rows.cells, cell, rows.blank, rows.blank)


@inlined
def add_vectors(cells: Words, to: int, left: int, right: int, vectors: int) -> None:
    """cells[to:] = cells[left:] + cells[right:]"""
    for i in range(vectors):
        add(cells, to + LANES * i, left + LANES * i, right + LANES * i)


@inlined
def add_multiples(cells: Words, to: int, left: int, right: int, factor: int, vectors: int) -> None:
    """cells[to:] = cells[left:] + cells[right:]·factor"""
    for i in range(vectors):
        add_multiple(cells, to + LANES * i, left + LANES * i, right + LANES * i, factor)


@inlined
def fold_vectors(cells: Words, first: int, modulus: Modulus, vectors: int) -> None:
    for i in range(vectors):
        fold(cells, first + LANES * i, modulus.bits, (1 << modulus.bits) - modulus.deficit)
