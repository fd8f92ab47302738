"""These two vector operations serve the decoder in `in_lanes.py`. They are written like those of `computing/lanes.py`.

A vector is 32 lanes of 16 bits in the array `cells`, and is named by the index at which it begins. A state has two
vectors in a row: its metrics, and then its histories. A history holds the last 16 decisions along the state's survivor,
with the newest in bit 0. `ties` is a vector of random bits, which settle ties.
"""

from typing import Any

from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic

from trellisgui.computing.lanes import _in_place, _Vectors
from trellisgui.simulation.kernels.vector_viterbi import LANE_COUNT

STATE_CELLS = 2 * LANE_COUNT

_INDEX = ir.IntType(64)


def _exchange(
    _typing: Any, cells: Any, to: Any, upper: Any, lower: Any, a: Any, b: Any, c: Any, d: Any, ties: Any
) -> tuple[Any, Any]:
    """Add, compare and select for one butterfly, and pass on the histories of the winners.

    `upper` and `lower` are the two source states, and a to d the costs of the four branches. Two states are written
    from `to` on, with the metrics min(upper + a, lower + b) and min(upper + c, lower + d). A decision is 1 if the path
    from `lower` wins. That path wins a tie in the lanes where the highest bit of `ties` is 1.
    """

    def emit(builder: Any, vectors: _Vectors, to: Any, upper: Any, lower: Any, *others: Any) -> None:
        def later(index: Any, offset: int) -> Any:
            return builder.add(index, _INDEX(offset))

        a, b, c, d, ties = (vectors[index] for index in others)
        one = ir.Constant(vectors.type, [1] * LANE_COUNT)
        coin = builder.lshr(ties, ir.Constant(vectors.type, [15] * LANE_COUNT))
        upper_metric = vectors[upper]
        lower_metric = vectors[lower]
        upper_history = builder.shl(vectors[later(upper, LANE_COUNT)], one)
        lower_history = builder.or_(builder.shl(vectors[later(lower, LANE_COUNT)], one), one)
        for offset, upper_cost, lower_cost in ((0, a, b), (STATE_CELLS, c, d)):
            via_upper = builder.add(upper_metric, upper_cost)
            via_lower = builder.add(lower_metric, lower_cost)
            takes_lower = builder.icmp_signed("<", via_lower, builder.add(via_upper, coin))
            vectors[later(to, offset)] = builder.select(takes_lower, via_lower, via_upper)
            vectors[later(to, offset + LANE_COUNT)] = builder.select(takes_lower, lower_history, upper_history)

    return _in_place(cells, 8, emit)


def _find_best(_typing: Any, cells: Any, to: Any, first: Any, states: Any, ties: Any) -> tuple[Any, Any]:
    """Write at `to` the number of each lane's state of least metric. The `states`, a power of 2, lie from `first` on.

    Of equal metrics, that state wins whose number is least after an XOR with the low bits of `ties`.
    """

    def emit(builder: Any, vectors: _Vectors, to: Any, first: Any, states: Any, ties: Any) -> None:
        def metric_of(state: Any) -> Any:
            return vectors[builder.add(first, builder.mul(state, _INDEX(STATE_CELLS)))]

        def lower_to(variable: Any, vector: Any) -> None:
            old = builder.load(variable)
            builder.store(builder.select(builder.icmp_signed("<", vector, old), vector, old), variable)

        least = cgutils.alloca_once_value(builder, vectors[first])
        with cgutils.for_range(builder, states) as loop:
            lower_to(least, metric_of(loop.index))
        last_state = vectors.broadcast(builder.sub(states, _INDEX(1)))
        key = builder.and_(vectors[ties], last_state)
        least_rank = cgutils.alloca_once_value(builder, last_state)
        with cgutils.for_range(builder, states) as loop:
            is_least = builder.icmp_signed("==", metric_of(loop.index), builder.load(least))
            lower_to(least_rank, builder.select(is_least, builder.xor(vectors.broadcast(loop.index), key), last_state))
        vectors[to] = builder.xor(builder.load(least_rank), key)

    return _in_place(cells, 4, emit)


exchange = intrinsic(_exchange)
find_best = intrinsic(_find_best)
