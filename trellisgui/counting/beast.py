"""The free spectrum of a code with too many states to visit: packing, sizing and running the two trees."""

import numpy as np
from numpy.typing import NDArray

from trellisgui.algebra import linear
from trellisgui.algebra.field import Field, Matrix
from trellisgui.codes.trellis import Trellis
from trellisgui.computing.arrays import Integers
from trellisgui.computing.work import Cost, Work

_BYTES_A_NODE = 36
_MAX_FAN = 1 << 16


def _digit_bits(field: Field) -> int:
    """An odd digit needs a spare bit, to hold a sum before it is reduced."""
    return 1 if field.characteristic == 2 else field.characteristic.bit_length() + 1


def can_pack(trellis: Trellis) -> bool:
    bits = _digit_bits(trellis.field) * trellis.field.degree
    return max(trellis.memory, trellis.k + trellis.n) * bits <= 64 and trellis.fan <= _MAX_FAN


class Trees:
    """Both directions of a minimal trellis, as tables over packed words."""

    def __init__(self, trellis: Trellis) -> None:
        field, m, k, n = trellis.field, trellis.memory, trellis.k, trellis.n
        self._field, self._states, self._fan = field, trellis.states, trellis.fan
        p, digit = field.characteristic, _digit_bits(field)
        symbol = digit * field.degree
        ones = sum(1 << shift for shift in range(0, 64 - digit + 1, digit))
        self._packing = np.array([p, digit - 1, ones << digit - 1, ones * max(0, (1 << digit - 1) - p)], np.uint64)
        tops = [1 << (j + 1) * symbol - 1 for j in range(k + n)]
        low = sum(top - (top >> symbol - 1) for top in tops)
        self._masks = np.array([low, sum(tops[k:]), sum(tops[:k])], np.uint64)
        space = trellis.space(with_inputs=True)
        backward, _ = linear.echelon(field, np.hstack([space.targets, space.symbols, space.sources]))
        self._forward, self._backward = self._machine(space.basis, m), self._machine(backward, m)
        # Each unit of weight multiplies a tree by about 1/x, where qᵏ·((1 + (q−1)x)/q)ⁿ = 1.
        self._growth = (field.order - 1) / max(field.order ** (1 - k / n) - 1, 0.01)
        self._last = (0, 4.0)  # a limit that was searched, and the nodes of its trees

    def _machine(self, basis: Matrix, memory: int) -> tuple[NDArray[np.uint64], NDArray[np.uint64]]:
        """From rows (state | symbols | next state) that begin with the identity on the state."""
        from trellisgui.counting.kernels.beast import tabulate

        field, digit = self._field, _digit_bits(self._field)
        p, cut = field.characteristic, basis.shape[1] - memory

        def packed(rows: Matrix) -> NDArray[np.uint64]:
            digits = (rows[:, :, None] // p ** np.arange(field.degree) % p).reshape(
                len(rows), rows.shape[1] * field.degree
            )
            shifted = digits.astype(np.uint64) << np.arange(digits.shape[1], dtype=np.uint64) * np.uint64(digit)
            return np.asarray(shifted.sum(axis=1, dtype=np.uint64))

        def images(rows: Matrix) -> NDArray[np.uint64]:
            return np.column_stack([packed(rows[:, cut:]), packed(rows[:, memory:cut])])

        # Bit i of a digit stands for 2^i, so a state's image is the sum of the images of its bits.
        doublings = np.array([pow(2, i, p) for i in range(digit)])
        of_digits = linear.over_prime_field(field, basis[:memory])
        of_bits = images(field.products[doublings[None, :, None], of_digits[:, None]].reshape(-1, basis.shape[1]))
        of_bits = np.pad(of_bits, ((0, -len(of_bits) % 8 if memory else 8), (0, 0)))
        by_state = np.stack([tabulate(byte, self._packing, 2) for byte in of_bits.reshape(-1, 8, 2)])
        return by_state, tabulate(images(linear.over_prime_field(field, basis[memory:])), self._packing, p)

    def _nodes(self, limit: int) -> float:
        searched, nodes = self._last
        return float(nodes * self._growth ** min((limit - searched) / 2, 100))

    def cost(self, limit: int) -> Cost:
        nodes = self._nodes(limit)
        return Cost(nodes * (2e-8 + self._fan * 2e-9) + nodes**2 / self._states * 2e-9, nodes * _BYTES_A_NODE)

    def events(self, limit: int, work: Work) -> Integers:
        """[weight] = (events, their total input weight), up to the limit."""
        # The table costs more for each node than the forward tree does, so it takes the lighter half.
        threshold = limit // 2 + 1
        capacity = int(self._nodes(limit) * 0.75) + 1024
        while True:
            cost = Cost(self.cost(limit).seconds, capacity * _BYTES_A_NODE if capacity < 1 << 31 else np.inf)
            work.admit(cost, "This spectrum", "Ask for fewer terms, or choose a code of less memory.")
            ((_, (events, stored, visited)),) = work.run(
                self._search, [(threshold, limit, capacity)], cost.seconds / 20
            )
            if stored <= capacity:
                self._last = (limit, max(4.0, stored + visited))
                return events
            capacity *= 3

    def _search(
        self, threshold: int, limit: int, capacity: int, stop: Matrix, done: NDArray[np.float64]
    ) -> tuple[Integers, int, int]:
        from trellisgui.counting.kernels.beast import grow

        heads = np.full(1 << min(capacity, 4 * self._states).bit_length(), -1, np.int32)
        table = np.empty((capacity, 2), np.uint64), heads, np.empty(capacity, np.int32)
        events = np.zeros((limit + 1, 2), np.int64)
        stored = grow(self._backward, self._packing, self._masks, 0, limit - threshold, *table, events, stop)
        if stored > capacity:
            return events, stored, 0
        return events, stored, grow(self._forward, self._packing, self._masks, threshold, limit, *table, events, stop)
