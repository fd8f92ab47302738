"""This kernel, which is a loop that numba compiles, runs the stack algorithm on the tree of a feedforward encoder.

A node of the tree is a beginning of the message, and its depth is the number of its steps. The "stack" holds the nodes
that have been reached but not extended, in the order of their metrics. The algorithm takes the best one out and puts
its children in, until the best one is a whole message. See Jelinek, "Fast sequential decoding algorithm using a
stack", IBM J. Res. Dev. 13, 1969. `metric.py` defines the metric, of which more is better.

The k input symbols of a step are an input word, and are known here by their number, which is 0 if all are zero. A node
stores only its last input word and its parent. The encoder's state is found by going back through the ancestors, so
the registers may have any length. The stack is a binary heap: no entry i is better than the entry (i − 1) // 2.
"""

import numpy as np

from trellisgui.algebra.field import Matrix
from trellisgui.computing.arrays import Flag, Integers, Reals
from trellisgui.computing.compiling import inlined, kernel

PARENT, WORD, DEPTH = range(3)  # the columns of the table of nodes


@inlined
def _push(metrics: Reals, members: Integers, size: int, metric: float, node: int) -> None:
    """Put a node into a heap of `size` entries. It goes before any equal entry that it meets, to go deep on a tie."""
    place = size
    while place > 0 and metrics[(place - 1) // 2] <= metric:
        above = (place - 1) // 2
        metrics[place] = metrics[above]
        members[place] = members[above]
        place = above
    metrics[place] = metric
    members[place] = node


@inlined
def _drop_best(metrics: Reals, members: Integers, size: int) -> None:
    """Remove the first entry of a heap, so that `size` entries remain."""
    metric = metrics[size]
    place = 0
    while 2 * place + 1 < size:
        below = 2 * place + 1
        if below + 1 < size and metrics[below + 1] > metrics[below]:
            below += 1
        if metrics[below] < metric:
            break
        metrics[place] = metrics[below]
        members[place] = members[below]
        place = below
    metrics[place] = metric
    members[place] = members[size]


@inlined
def _outputs_of_state(responses: Matrix, sums: Matrix, nodes: Integers, node: int, outputs: Matrix) -> None:
    """Write the outputs that the step after this node has if its input word is zero."""
    for j in range(len(outputs)):
        outputs[j] = 0
    for delay in range(1, min(len(responses), nodes[node, DEPTH] + 1)):
        for j in range(len(outputs)):
            outputs[j] = sums[outputs[j], responses[delay, nodes[node, WORD], j]]
        node = nodes[node, PARENT]


@kernel
def search_tree(
    responses: Matrix,
    sums: Matrix,
    gains: Reals,
    tail_from: int,
    spare_nodes: int,
    nodes_a_step: int,
    words: Integers,
    stop: Flag,
) -> int:
    """Write the input word of each step into `words`, and return the greatest depth that was reached.

    `responses[delay, word, output]` is what an input word adds to the outputs so many steps later, and `sums` is the
    field's table of addition. `gains[step, output, symbol]` is what a symbol adds to the metric. From the step
    `tail_from` on, the input word is zero.

    The search may make `spare_nodes` nodes, and `nodes_a_step` more for each step of the greatest depth. If it needs
    more, or another thread sets `stop[0]`, it returns less than the number of steps, and `words` is of no use.
    """
    steps = len(gains)
    fan = responses.shape[1]
    capacity = spare_nodes + nodes_a_step * steps + fan
    nodes = np.empty((capacity, 3), np.int32)
    metrics = np.empty(capacity)
    members = np.empty(capacity, np.int32)
    from_state = np.empty(responses.shape[2], np.uint8)
    nodes[0, DEPTH] = 0
    metrics[0] = 0
    members[0] = 0
    made = size = 1
    deepest = 0
    while nodes[members[0], DEPTH] < steps:
        if made > spare_nodes + nodes_a_step * deepest or stop[0]:
            return deepest
        parent = members[0]
        parent_metric = metrics[0]
        step = nodes[parent, DEPTH]
        deepest = max(deepest, step)
        size -= 1
        _drop_best(metrics, members, size)
        _outputs_of_state(responses, sums, nodes, parent, from_state)
        for word in range(fan if step < tail_from else 1):
            metric = parent_metric
            for j in range(len(from_state)):
                metric += gains[step, j, sums[from_state[j], responses[0, word, j]]]
            nodes[made, PARENT] = parent
            nodes[made, WORD] = word
            nodes[made, DEPTH] = step + 1
            _push(metrics, members, size, metric, made)
            made += 1
            size += 1
    node = members[0]
    for step in range(steps - 1, -1, -1):
        words[step] = nodes[node, WORD]
        node = nodes[node, PARENT]
    return steps
