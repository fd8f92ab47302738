"""Events by a forward and a backward tree, each of half the weight, joined on the state.

The idea is BEAST's (Bocharova, Handlery, Johannesson, Kudryashov). A tree holds the paths that have left the zero
state and not returned. An event is cut where its weight first reaches a threshold: the part before is a leaf of the
forward tree, and the rest is in the backward tree. `counting.events` states the same count plainly.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from trellisgui.computing.arrays import Flag, Integers, Words
from trellisgui.computing.compiling import inlined, kernel
from trellisgui.counting.kernels.packed import (
    PackedBranch,
    PackedTrellis,
    branch_weights,
    with_input,
    zero_input_branch,
)

_HASH = np.uint64(0x9E3779B97F4A7C15)
_STACK = 256  # it doubles when it must


class TreeNode(NamedTuple):
    """The end of a path from the zero state."""

    state: np.uint64
    weights: int  # weight << 32 | input weight or length, so that one addition serves both


class NodeTable(NamedTuple):
    """A hash table of tree nodes by their state, with a chain for each bucket. A link is −1 at a chain's end."""

    nodes: Words  # [link]: (state, weights)
    heads: NDArray[np.int32]  # [bucket]: its first link
    chain: NDArray[np.int32]  # [link]: the next
    shift: np.uint64  # leaves as many bits of a hash as number the buckets


@kernel
def grow_backward(trellis: PackedTrellis, limit: int, longest: int, table: NodeTable, stop: Flag) -> int:
    """Store every node up to this weight. Returns their number, or one more than the table holds if it is full."""
    fan = len(trellis.by_input)
    stack = np.zeros((_STACK + fan, 2), np.uint64)
    pending = 1  # the root: the zero state, at weight 0
    stored = 0
    while pending and not stop[0]:
        if pending + fan > len(stack):
            stack = np.concatenate((stack, stack))
        pending -= 1
        node = _read(stack, pending)
        zero_input = zero_input_branch(trellis, node.state)
        for number in range(_first_input(node), fan):
            child = _child(trellis, node, zero_input, number, longest)
            if _weight(child.weights) > limit or child.state == 0 or _is_too_long(child.weights, longest):
                continue
            if stored == len(table.nodes):
                return stored + 1
            _insert(table, stored, child)
            stored += 1
            _write(stack, pending, child)
            pending += 1
    return stored


@kernel
def grow_forward(
    trellis: PackedTrellis, threshold: int, longest: int, table: NodeTable, events: Integers, stop: Flag
) -> int:
    """Add to events[weight] = (count, input weight), as far as that array goes. Returns the number of nodes.

    With a `longest` length, in both trees, it counts into events[weight, length] instead.
    """
    fan = len(trellis.by_input)
    stack = np.zeros((_STACK + fan, 2), np.uint64)
    pending = 1  # the root
    visited = 0
    while pending and not stop[0]:
        if pending + fan > len(stack):
            stack = np.concatenate((stack, stack))
        pending -= 1
        node = _read(stack, pending)
        zero_input = zero_input_branch(trellis, node.state)
        for number in range(_first_input(node), fan):
            child = _child(trellis, node, zero_input, number, longest)
            if _weight(child.weights) >= len(events) or _is_too_long(child.weights, longest):
                continue
            if child.state == 0:
                _count_event(events, child.weights, longest)
                continue
            visited += 1
            if _weight(child.weights) < threshold:
                _write(stack, pending, child)
                pending += 1
            else:
                _join(child, table, events, longest)
    return visited


@inlined
def _first_input(node: TreeNode) -> int:
    """The zero input would keep the root where it is."""
    return 1 if node.state == 0 else 0


@inlined
def _child(trellis: PackedTrellis, node: TreeNode, zero_input: PackedBranch, number: int, longest: int) -> TreeNode:
    branch = with_input(trellis, zero_input, number)
    weight, input_weight = branch_weights(branch, trellis.packing)
    return TreeNode(branch.target, node.weights + (weight << 32) + (1 if longest else input_weight))


@inlined
def _join(leaf: TreeNode, table: NodeTable, events: Integers, longest: int) -> None:
    """Count the events that begin with this leaf, and end with a node of the table."""
    link = table.heads[_bucket(table, leaf.state)]
    while link >= 0:
        ending = _read(table.nodes, link)
        weights = leaf.weights + ending.weights
        if ending.state == leaf.state and _weight(weights) < len(events):
            _count_event(events, weights, longest)
        link = table.chain[np.uint64(link)]


@inlined
def _count_event(events: Integers, weights: int, longest: int) -> None:
    if not longest:
        events[_weight(weights), 0] += 1
        events[_weight(weights), 1] += weights & 0xFFFFFFFF
    elif not _is_too_long(weights, longest):
        events[_weight(weights), weights & 0xFFFFFFFF] += 1


@inlined
def _is_too_long(weights: int, longest: int) -> bool:
    return longest > 0 and weights & 0xFFFFFFFF > longest


@inlined
def _weight(weights: int) -> int:
    return weights >> 32


@inlined
def _insert(table: NodeTable, link: int, node: TreeNode) -> None:
    bucket = _bucket(table, node.state)
    _write(table.nodes, link, node)
    table.chain[np.uint64(link)] = table.heads[bucket]
    table.heads[bucket] = link


@inlined
def _bucket(table: NodeTable, state: np.uint64) -> np.uint64:
    return (state * _HASH) >> table.shift


@inlined
def _read(nodes: Words, index: int) -> TreeNode:
    row = np.uint64(index)
    return TreeNode(nodes[row, 0], int(np.int64(nodes[row, 1])))


@inlined
def _write(nodes: Words, index: int, node: TreeNode) -> None:
    row = np.uint64(index)
    nodes[row, 0] = node.state
    nodes[row, 1] = node.weights
