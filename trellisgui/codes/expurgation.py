"""The linear algebra of a frame with a CRC. Its unknowns are the start state and the input bits.

A linear form in them is one integer, with a bit for each unknown.
"""

from collections.abc import Iterable
from functools import lru_cache, reduce
from operator import xor
from typing import NamedTuple

import numpy as np

from trellisgui.algebra import linear
from trellisgui.algebra.field import Matrix
from trellisgui.codes.frame import Frame
from trellisgui.codes.trellis import entry_cells, step_trellis


class _Forms(NamedTuple):
    conditions: list[int]  # all zero on the paths of the code
    symbols: list[int]  # in the order in which they are sent
    unknowns: int  # the inputs come last


class Dimensions(NamedTuple):
    paths: int
    words: int


def _forms(frame: Frame) -> _Forms:
    trellis = step_trellis(frame.code)
    columns = [np.flatnonzero(column).tolist() for column in trellis.system.T]
    start = state = [1 << cell for cell in range(trellis.memory)]
    conditions, symbols = list[int](), list[int]()
    for step, is_sent in enumerate(frame.sent):
        inputs = [1 << trellis.memory + step * trellis.k + i for i in range(trellis.k)]
        given = state + inputs
        following = [reduce(xor, (given[row] for row in column), 0) for column in columns]
        symbols += [following[j] for j in np.flatnonzero(is_sent)]
        state = following[trellis.n :]
        if step >= frame.tail_from:
            conditions += [state[cell] if cell >= 0 else inputs[i] for i, cell in enumerate(entry_cells(frame.code))]
    conditions += map(xor, start, state) if frame.termination.end == "same" else start
    syndromes = frame.bit_syndromes().ravel()
    for bit in range(frame.check_bits):
        conditions.append(sum(1 << trellis.memory + place for place in np.flatnonzero(syndromes >> bit & 1).tolist()))
    return _Forms(conditions, symbols, trellis.memory + frame.steps * trellis.k)


def _extend(pivots: dict[int, int], forms: Iterable[int], unknowns: int) -> int:
    """Add the forms to an echelon basis, and return its rank."""
    for form in forms:
        while form and len(pivots) < unknowns:
            form ^= pivots.setdefault(form.bit_length(), form)
    return len(pivots)


@lru_cache(maxsize=64)
def dimensions(frame: Frame) -> Dimensions:
    forms, pivots = _forms(frame), dict[int, int]()
    bound = _extend(pivots, forms.conditions, forms.unknowns)
    by_output = (form for first in range(frame.code.n) for form in forms.symbols[first :: frame.code.n])
    return Dimensions(forms.unknowns - bound, _extend(pivots, by_output, forms.unknowns) - bound)


def _as_columns(forms: list[int], unknowns: int) -> Matrix:
    size = unknowns // 8 + 1
    packed = np.frombuffer(b"".join(form.to_bytes(size, "little") for form in forms), np.uint8).reshape(-1, size)
    return np.unpackbits(packed, axis=1, count=unknowns, bitorder="little").T


def path_basis(frame: Frame) -> tuple[Matrix, Matrix]:
    """Independent paths as rows (start state | inputs), and their words. Row i sets message bit i, where it can."""
    field, forms = frame.code.field, _forms(frame)
    memory = sum(frame.code.row_degrees)
    paths = linear.orthogonal(field, _as_columns(forms.conditions, forms.unknowns).T)
    paths = np.roll(linear.echelon(field, np.roll(paths, -memory, axis=1))[0], memory, axis=1)
    return paths, linear.product(field, paths, np.ascontiguousarray(_as_columns(forms.symbols, forms.unknowns)))
