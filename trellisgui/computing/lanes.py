"""Operations on 64 bytes of an array at once, which LLVM maps to whatever vectors the processor has.

Rows are short, and the loop vectoriser's overlap checks and scalar remainders would cost more than the sums.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

LANES = 8
BYTE_LANES = 64


class _Cells:
    def __init__(self, context: Any, builder: Any, signature: Any, array: Any) -> None:
        self._builder = builder
        bits = signature.args[0].dtype.bitwidth
        self.vector = ir.VectorType(ir.IntType(bits), 8 * BYTE_LANES // bits)
        self._data = context.make_array(signature.args[0])(context, builder, array).data

    def _address(self, index: Any) -> Any:
        return self._builder.bitcast(self._builder.gep(self._data, [index]), self.vector.as_pointer())

    def __getitem__(self, index: Any) -> Any:
        return self._builder.load(self._address(index), align=1)

    def __setitem__(self, index: Any, vector: Any) -> None:
        self._builder.store(vector, self._address(index), align=1)

    def as_bits(self, flags: Any) -> Any:
        return self._builder.zext(self._builder.bitcast(flags, ir.IntType(self.vector.count)), ir.IntType(64))

    def spread(self, scalar: Any) -> Any:
        vector = ir.Constant(self.vector, None)
        scalar = self._builder.trunc(scalar, self.vector.element)
        for lane in range(self.vector.count):
            vector = self._builder.insert_element(vector, scalar, ir.IntType(32)(lane))
        return vector


def _on_cells(array: Any, integers: int, emit: Callable[..., None]) -> tuple[Any, Any]:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        emit(builder, _Cells(context, builder, signature, arguments[0]), *arguments[1:])

    return types.void(array, *[types.int64] * integers), generate


def _add(_typing: Any, array: Any, to: Any, left: Any, right: Any) -> tuple[Any, Any]:
    """cells[to:] = cells[left:] + cells[right:]"""

    def emit(builder: Any, cells: _Cells, to: Any, left: Any, right: Any) -> None:
        cells[to] = builder.add(cells[left], cells[right])

    return _on_cells(array, 3, emit)


def _subtract(_typing: Any, array: Any, to: Any, left: Any, right: Any) -> tuple[Any, Any]:
    """cells[to:] = cells[left:] − cells[right:]"""

    def emit(builder: Any, cells: _Cells, to: Any, left: Any, right: Any) -> None:
        cells[to] = builder.sub(cells[left], cells[right])

    return _on_cells(array, 3, emit)


def _butterfly(
    _typing: Any, array: Any, to: Any, upper: Any, lower: Any, a: Any, b: Any, c: Any, d: Any, coin: Any
) -> tuple[Any, Any]:
    """Two vectors from `to` on: min(upper + a, lower + b) and min(upper + c, lower + d), in 16-bit lanes.

    Returns a bit for each lane that took the lower, as a tie does where its coin is 1.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        cells, word = _Cells(context, builder, signature, arguments[0]), ir.IntType(64)
        to, (upper, lower, a, b, c, d, coin), decisions = arguments[1], (cells[at] for at in arguments[2:]), word(0)
        for offset, costs in ((0, (a, b)), (cells.vector.count, (c, d))):
            first, second = builder.add(upper, costs[0]), builder.add(lower, costs[1])
            took_lower = cells.as_bits(builder.icmp_signed("<", second, builder.add(first, coin)))
            least = builder.select(builder.icmp_signed("<", second, first), second, first)
            cells[builder.add(to, word(offset))] = least
            decisions = builder.or_(decisions, builder.shl(took_lower, word(offset)))
        return decisions

    return types.uint64(array, *[types.int64] * 8), generate


def _equal(_typing: Any, array: Any, at: Any, value: Any) -> tuple[Any, Any]:
    """A bit for each lane of cells[at:] that holds the value."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        cells = _Cells(context, builder, signature, arguments[0])
        return cells.as_bits(builder.icmp_signed("==", cells[arguments[1]], cells.spread(arguments[2])))

    return types.int64(array, types.int64, types.int64), generate


def _spread_bits(_typing: Any, array: Any, to: Any, bits: Any) -> tuple[Any, Any]:
    """cells[to + i] = bit i"""

    def emit(builder: Any, cells: _Cells, to: Any, bits: Any) -> None:
        count = cells.vector.count
        flags = builder.bitcast(builder.trunc(bits, ir.IntType(count)), ir.VectorType(ir.IntType(1), count))
        cells[to] = builder.zext(flags, cells.vector)

    return _on_cells(array, 2, emit)


def _add_multiple(_typing: Any, array: Any, to: Any, left: Any, right: Any, factor: Any) -> tuple[Any, Any]:
    """cells[to:] = cells[left:] + cells[right:]·factor"""

    def emit(builder: Any, cells: _Cells, to: Any, left: Any, right: Any, factor: Any) -> None:
        cells[to] = builder.add(cells[left], builder.mul(cells[right], cells.spread(factor)))

    return _on_cells(array, 4, emit)


def _fold(_typing: Any, array: Any, at: Any, bits: Any, modulus: Any) -> tuple[Any, Any]:
    """cells[at:] −= (cells[at:] >> bits)·modulus"""

    def emit(builder: Any, cells: _Cells, at: Any, bits: Any, modulus: Any) -> None:
        excess = builder.mul(builder.lshr(cells[at], cells.spread(bits)), cells.spread(modulus))
        cells[at] = builder.sub(cells[at], excess)

    return _on_cells(array, 3, emit)


def _relax(_typing: Any, array: Any, to: Any, left: Any, right: Any, weight: Any) -> tuple[Any, Any]:
    """cells[to:] = min(cells[left:], cells[right:] + weight), where a sum that would wrap stays at the top"""

    def emit(builder: Any, cells: _Cells, to: Any, left: Any, right: Any, weight: Any) -> None:
        def lesser(a: Any, b: Any) -> Any:
            return builder.select(builder.icmp_unsigned("<", a, b), a, b)

        added = cells.spread(weight)
        cells[to] = lesser(cells[left], builder.add(lesser(cells[right], builder.not_(added)), added))

    return _on_cells(array, 4, emit)


def _popcount(_typing: Any, word: Any) -> tuple[Any, Any]:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return types.int64(word), generate


add = intrinsic(_add)
subtract = intrinsic(_subtract)
butterfly = intrinsic(_butterfly)
equal = intrinsic(_equal)
spread_bits = intrinsic(_spread_bits)
add_multiple = intrinsic(_add_multiple)
fold = intrinsic(_fold)
relax = intrinsic(_relax)
popcount = intrinsic(_popcount)
