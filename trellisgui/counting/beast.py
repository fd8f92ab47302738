"""The events of a code with too many states to visit: sizing and running the two trees of `kernels.beast`."""

import math
from functools import cached_property
from itertools import count
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from trellisgui.codes.trellis import Trellis
from trellisgui.computing.arrays import Flag, Integers, Reals
from trellisgui.computing.work import Cost, Work
from trellisgui.counting import costs
from trellisgui.counting.packing import pack_both_ways

if TYPE_CHECKING:
    from trellisgui.counting.kernels.packed import PackedTrellis

_MIN_NODES = 4
_MAX_CAPACITY = (1 << 31) - 1  # the table's links have 32 bits
_TABLE_SHARE = 0.75  # of the expected nodes of both trees: room for the backward one, and to spare
_SPARE_CAPACITY = 1024
_THREAD_DISCOUNT = 20  # one search gains nothing from a thread, except that a long one can be interrupted


class _Search(NamedTuple):
    events: Integers
    nodes: int  # of both trees


class Trees:
    """Searches a minimal trellis for its light events. Each search sizes the next."""

    def __init__(self, trellis: Trellis) -> None:
        self._trellis = trellis
        # Each unit of weight multiplies a tree by about 1/x, where qᵏ·((1 + (q−1)x)/q)ⁿ = 1.
        q = trellis.field.order
        self._growth = (q - 1) / max(q ** (1 - trellis.k / trellis.n) - 1, 0.01)
        self._last_limit = 0
        self._last_nodes = _MIN_NODES

    @cached_property
    def _packed(self) -> tuple["PackedTrellis", "PackedTrellis"]:
        return pack_both_ways(self._trellis)

    def cost(self, limit: int) -> Cost:
        return costs.trees_cost(self._expected_nodes(limit), self._trellis.fan, self._trellis.states)

    def events(self, limit: int, work: Work, longest: int = 0) -> Integers:
        """[weight] = (events, their total input weight), up to the limit; or with `longest`, [weight, length]."""
        seconds = self.cost(limit).seconds
        capacity = int(self._expected_nodes(limit) * _TABLE_SHARE) + _SPARE_CAPACITY
        while True:
            memory = capacity * costs.TREE_BYTES_A_NODE if capacity <= _MAX_CAPACITY else math.inf
            work.admit(Cost(seconds, memory), "This spectrum", "Ask for fewer terms, or choose a code of less memory.")
            ((_, search),) = work.run(self._search, [(limit, longest, capacity)], seconds / _THREAD_DISCOUNT)
            if search is not None:
                self._last_limit = limit
                self._last_nodes = max(_MIN_NODES, search.nodes)
                return search.events
            capacity *= 3

    def column_distances(self, depth: int, work: Work) -> tuple[int, ...]:
        """The forward tree alone, grown one weight at a time until it is deep enough."""
        distances = list[int]()
        for limit in count(1):
            seconds = costs.trees_cost(_MIN_NODES * self._growth ** min(limit, 100), self._trellis.fan, 1 << 99).seconds
            work.admit(Cost(seconds, 0), "This distance profile", "")
            ((_, sections),) = work.run(self._deepest, [(limit, depth + 1)], seconds / _THREAD_DISCOUNT)
            distances += [limit] * (sections - len(distances))
            if len(distances) > depth:
                break
        return tuple(distances)

    def _deepest(self, limit: int, sections: int, stop: Flag, _done: Reals) -> int:
        from trellisgui.counting.kernels.columns import deepest

        return deepest(self._packed[0], limit, sections, stop)

    def _expected_nodes(self, limit: int) -> float:
        deeper = (limit - self._last_limit) / 2  # each tree takes half the weight
        return float(self._last_nodes * self._growth ** min(deeper, 100))

    def _search(self, limit: int, longest: int, capacity: int, stop: Flag, _done: Reals) -> _Search | None:
        """None if the backward tree has more nodes than the capacity."""
        from trellisgui.counting.kernels.beast import NodeTable, grow_backward, grow_forward

        forward, backward = self._packed
        bucket_bits = min(capacity, 4 * self._trellis.states).bit_length()
        table = NodeTable(
            nodes=np.empty((capacity, 2), np.uint64),
            heads=np.full(1 << bucket_bits, -1, np.int32),
            chain=np.empty(capacity, np.int32),
            shift=np.uint64(64 - bucket_bits),
        )
        # The table costs more for each node than the forward tree does, so it takes the lighter half.
        threshold = limit // 2 + 1
        stored = grow_backward(backward, limit - threshold, longest, table, stop)
        if stored > capacity:
            return None
        events = np.zeros((limit + 1, longest + 1 if longest else 2), np.int64)
        visited = grow_forward(forward, threshold, longest, table, events, stop)
        return _Search(events, stored + visited)
