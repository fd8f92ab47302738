"""The definition of what the kernels count: push a vector of polynomials through the trellis.

It needs no compiler, so small cases use it, and every faster method is tested against it.
"""

from collections.abc import Sequence

import numpy as np

from trellisgui.computing.arrays import Counts
from trellisgui.computing.work import Work
from trellisgui.counting.graph import Graph
from trellisgui.counting.routes import Routes


def count_plainly(graph: Graph, routes: Routes, lengths: Sequence[int], limit: int, bits: int, work: Work) -> Counts:
    """The number of walks, as [length in sections, slot, weight up to the limit]; none passes 2^bits.

    A polynomial is held as its value at a power of two that is large enough to keep its coefficients apart.
    """
    size = bits // 8 + 1
    mask = (1 << 8 * size * (limit + 1)) - 1
    edges = np.stack([graph.source, graph.target, graph.weight * 8 * size, graph.count], axis=1).tolist()
    into = [edges[graph.first[a] : graph.first[b]] for a, b in zip(graph.stages, graph.stages[1:], strict=False)]
    states = routes.states(graph)
    totals = {length: [0] * routes.slots for length in lengths}
    passes, longest = routes.passes(states), max(lengths)
    for index in range(passes):
        starts, ends, slots = (part.tolist() for part in routes.route(index, states))
        walks = [0] * graph.nodes
        for start in starts:
            walks[start] = 1
        for length in range(1, longest + 1):
            work.check((index + length / longest) / passes)
            for stage in into[1:] + into[:1]:
                following = [0] * graph.nodes
                for source, target, shift, count in stage:
                    if polynomial := walks[source]:
                        following[target] += (polynomial if count == 1 else polynomial * count) << shift & mask
                walks = following
            if length in totals:
                for end, slot in zip(ends, slots, strict=True):
                    totals[length][slot] += walks[end]
    packed = b"".join(total.to_bytes(size * (limit + 1), "little") for n in lengths for total in totals[n])
    counts = [int.from_bytes(packed[i : i + size], "little") for i in range(0, len(packed), size)]
    return np.array(counts, object).reshape(len(lengths), routes.slots, limit + 1)
