"""Counts walks on the compiled kernels: one job for each modulus and batch of start states."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from trellisgui.computing.arrays import Counts
from trellisgui.computing.work import CORES, Work
from trellisgui.counting.graph import Graph
from trellisgui.counting.residues import Modulus, chinese_remainder, moduli
from trellisgui.counting.routes import Routes


def count_compiled(
    graph: Graph,
    routes: Routes,
    lengths: Sequence[int],
    limit: int,
    bits: int,
    work: Work,
    removed: int = 0,
    seconds: float = 1.0,
) -> Counts:
    """As `count_plainly`. `seconds` sizes the jobs.

    With `removed`, a trace is taken by removing so many states one by one; the others must close no walk alone.
    """
    is_closed = routes.termination is not None and routes.termination.is_closed and not routes.marked
    if is_closed and limit > 32 and (half := graph.halved()):
        counts = np.zeros((len(lengths), 1, limit + 1), object)
        counts[:, :, ::2] = _count(half, routes, lengths, limit // 2, bits, work, removed, seconds)
        return counts
    return _count(graph, routes, lengths, limit, bits, work, removed, seconds)


def _count(
    graph: Graph,
    routes: Routes,
    lengths: Sequence[int],
    limit: int,
    bits: int,
    work: Work,
    removed: int,
    seconds: float,
) -> Counts:
    chosen = moduli(bits, graph.growth)
    passes = removed or routes.passes(routes.states(graph))
    wanted = min(max(2 * CORES, seconds * 5 + min(seconds * 300, 8 * CORES)), 400) if work.executor is None else 400
    # An odd number of batches shares the work fairly, for the states that remain are mostly the odd ones.
    batches = min(passes, math.ceil(wanted / len(chosen)) | 1)
    if routes.slots > 1:
        batches = min(batches, CORES)  # each job returns every slot
    jobs = [
        (graph, routes, range(batch, passes, batches), np.array(lengths), limit, modulus, removed > 0)
        for batch in range(batches)
        for modulus in chosen
    ]
    residues = [np.zeros((len(lengths), routes.slots, limit + 1), np.uint64) for _ in chosen]
    for index, totals in work.run(count_residues, jobs, seconds):
        which = index % len(chosen)
        residues[which] += totals
        if which:
            residues[which] %= np.uint64(chosen[which].value)
    return chinese_remainder(residues, chosen, work)


def count_residues(
    graph: Graph,
    routes: Routes,
    passes: range,
    lengths: NDArray[np.int64],
    limit: int,
    modulus: Modulus,
    removing: bool,
    stop: NDArray[np.uint8],
    done: NDArray[np.float64],
) -> NDArray[np.uint64]:
    """One job. It may run on another machine, so it takes and returns only plain data."""
    from trellisgui.counting.kernels.walks import push, push_closed

    edges = (graph.stages, graph.first, graph.source, graph.weight, graph.count)
    folding = (*modulus, max(1, int((62 - modulus.bits) / math.log2(max(graph.growth, 2)))))
    steps = int(lengths[-1]) * graph.period
    # Dropping walks pays all the way under a low limit, and otherwise only near the end.
    is_low = limit < steps * int(graph.weight.max()) // 3
    depth = 0 if len(lengths) > 1 else steps if is_low else graph.nodes.bit_length() * graph.period
    totals = np.zeros((len(lengths), routes.slots, limit + 1), np.uint64)
    if removing:
        starts = np.array(passes)
        if depth and is_low and limit < 255 and len(starts) > 32 and steps < 1000:
            from trellisgui.counting.kernels.light_starts import light_starts

            starts = light_starts(edges, starts, steps, limit, stop)
        order = np.argsort(graph.source, kind="stable")
        first_out = np.searchsorted(graph.source[order], np.arange(graph.nodes + 1))
        push_closed(edges, first_out, graph.target[order], starts, lengths, depth, folding, totals, stop, done)
        return totals
    states = routes.states(graph)
    for number, index in enumerate(passes):
        if stop[0]:
            break
        own = done if len(passes) == 1 else np.zeros(1)
        push(edges, *routes.route(index, states), 1, lengths, depth, folding, totals, stop, own)
        done[0] = (number + 1) / len(passes)
    return totals
