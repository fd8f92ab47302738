"""Least weights along a graph: from the zero state by depth, and round its cycles."""

from fractions import Fraction

import numpy as np

from trellisgui.computing.arrays import Integers
from trellisgui.computing.work import Work
from trellisgui.counting.graph import Graph

FAR = 1 << 40


def _advanced(graph: Graph, least: Integers, weight: Integers) -> Integers:
    """The least weight of a path into each node, one edge on."""
    return np.minimum(np.minimum.reduceat(least[graph.source] + weight, graph.first[:-1]), FAR)


def least_by_depth(graph: Graph, depth: int, work: Work) -> list[int]:
    """For j up to the depth, the least weight in sections 0 to j of a path from state 0 whose section 0 has weight."""
    silent, heavy = np.full(graph.nodes, FAR), np.full(graph.nodes, FAR)
    silent[0] = 0
    only_silent, only_heavy = (
        np.where(is_kept, graph.weight, FAR) for is_kept in (graph.weight == 0, graph.weight > 0)
    )
    for _ in range(graph.period):
        heavy = np.minimum(_advanced(graph, heavy, graph.weight), _advanced(graph, silent, only_heavy))
        silent = _advanced(graph, silent, only_silent)
    distances = [int(heavy.min())]
    while len(distances) <= depth and heavy[0] > distances[-1]:  # a lightest path that is home stays the lightest
        work.check(len(distances) / depth)
        for _ in range(graph.period):
            heavy = _advanced(graph, heavy, graph.weight)
        distances.append(int(heavy.min()))
    return distances + distances[-1:] * (depth + 1 - len(distances))


def _without_zero_loop(graph: Graph) -> Integers:
    """The weights of a graph with one stage."""
    return np.where((graph.source == 0) & (graph.target == 0) & (graph.weight == 0), FAR, graph.weight)


def least_bursts(graph: Graph, depth: int, work: Work) -> list[int | None]:
    """The least weight from state 0 to state 0 in j + 1 sections, without the zero loop."""
    least, weight, bursts = np.full(graph.nodes, FAR), _without_zero_loop(graph), list[int | None]()
    least[0] = 0
    for _ in range(depth + 1):
        work.check()
        least = _advanced(graph, least, weight)
        bursts.append(int(least[0]) if least[0] < FAR else None)
    return bursts


def _cycle(graph: Graph, edge_into: Integers) -> list[int]:
    """The edges of some cycle among these, one into each node or −1."""
    before = np.append(np.where(edge_into >= 0, graph.source[edge_into], graph.nodes), graph.nodes)
    for _ in range(graph.nodes.bit_length()):
        before = before[before]
    if (node := int(before.min())) == graph.nodes:
        return []
    edges = [int(edge_into[node])]
    while graph.source[edges[-1]] != node:
        edges.append(int(edge_into[graph.source[edges[-1]]]))
    return edges


def _lighter_cycle(graph: Graph, weight: Integers, mean: Fraction, work: Work) -> list[int]:
    """By Bellman and Ford: a cycle among the edges that last improved each node has less than this mean."""
    excess = np.where(weight < FAR, weight * mean.denominator - mean.numerator, FAR)
    least, edge_into, target = np.zeros(graph.nodes, np.int64), np.full(graph.nodes, -1), graph.target
    while True:
        for _ in range(8):
            work.check()
            sums = least[graph.source] + excess
            better = np.minimum(least, np.minimum.reduceat(sums, graph.first[:-1]))
            improving = np.flatnonzero((sums == better[target]) & (sums < least[target]))
            if not len(improving):
                return []
            edge_into[target[improving]], least = improving, better
        if edges := _cycle(graph, edge_into):
            return edges


def least_mean(graph: Graph, work: Work) -> Fraction:
    """The least weight a section of any cycle but the zero loop."""
    weight, mean = _without_zero_loop(graph), Fraction(int(graph.weight.max()) + 1)
    while edges := _lighter_cycle(graph, weight, mean, work):
        mean = Fraction(int(weight[edges].sum()), len(edges))
    return mean
