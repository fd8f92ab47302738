"""These kernels find random words that pass a CRC, by crossing the halves of words that were drawn without it.

`simulation/union_with_crc.py` needs, for each trial, an unbiased estimate of a sum Σ f(w) over the words that pass the
CRC, where w is a word's weight, and one word that is picked in proportion to its part in that estimate. A path of the
trellis is easy to draw with a probability proportional to xʷ, but only one in 2ᵐ passes a CRC of m bits.

So a trial draws D paths and cuts them in the middle. Given the node at the cut, the two halves of a path are
independent. If g paths meet in one node, each of their g² pairs of an early and a late half is therefore as good a draw
as the g paths themselves, and counts as 1/g of a draw. A CRC is linear: each half adds a syndrome, by XOR, to its
remainder, and a pair passes if the two syndromes are equal. A hash table finds those pairs without trying the others.
With S states, D draws thus test up to about D²/S words.

Paths are drawn backwards, and must have a positive weight. A node is the number 2·state + flag, where the flag is 1 if
the later part of the path, which is already drawn, has any weight. The next branch then depends on the node alone.

The tables come from `decoding/tables.py`. They are indexed [row, branch], with a row for each state that a step
enters, and `branch` numbers the `fan` branches into that state. A path holds row·fan + branch for each step.
`weights[phase, label]` is the weight of a branch, where the phase is the step's position in the puncturing period and
the label is the number of the branch's word of outputs. `gains` holds x to the power of those weights.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from trellisgui.computing.arrays import Flag, Integers, Reals
from trellisgui.computing.compiling import inlined, kernel
from trellisgui.decoding.kernels.viterbi import rows_of
from trellisgui.decoding.tables import BranchTables, CrcTables, Indices
from trellisgui.simulation.kernels.random_paths import WEIGHTED, WEIGHTLESS, path_sums

_NONE = -1  # this ends a chain of the hash table
_SCATTER = 2_654_435_761  # about 2³² over the golden ratio; multiplying by it spreads the nodes over the hash table
_BARRED = 2**40  # the weight of a branch that a zero tail may not take, which is more than any word's


class Halves(NamedTuple):
    """This describes the early or the late halves of a trial's paths. Each array has one entry for each path."""

    syndromes: Integers
    weights: Integers


@kernel
def _branch_thresholds(tables: BranchTables, gains: Reals, sums: Reals, thresholds: Reals) -> None:
    """Write into `thresholds[step, node, b]` the probability that a path enters the node by a branch from 0 to b.

    `sums[time, state]` comes from `path_sums`, and holds Σ xʷ over the weightless and the weighted paths to the state.
    The last branch needs no threshold. A node that no path reaches gets NaN, which is never read.
    """
    fan = tables.sources.shape[1]
    for step in range(len(thresholds)):
        phase = step % len(gains)
        first, states = rows_of(tables, step)
        for state in range(states):
            without_flag = with_flag = 0.0
            for branch in range(fan):
                source = tables.sources[first + state, branch]
                gain = gains[phase, tables.labels[first + state, branch]]
                any_weight = sums[step, source, WEIGHTED] + sums[step, source, WEIGHTLESS]
                with_flag += gain * any_weight
                # If neither this branch nor the later part has weight, the earlier part must have some.
                without_flag += gain * any_weight if gain < 1 else sums[step, source, WEIGHTED]
                if branch < fan - 1:
                    thresholds[step, 2 * state, branch] = without_flag
                    thresholds[step, 2 * state + 1, branch] = with_flag
            for branch in range(fan - 1):
                thresholds[step, 2 * state, branch] /= without_flag
                thresholds[step, 2 * state + 1, branch] /= with_flag


@kernel
def _draw_halves(
    tables: BranchTables,
    crc: CrcTables,
    weights: Integers,
    thresholds: Reals,
    begin: int,
    end: int,
    nodes: Indices,
    paths: Indices,
    random: Generator,
) -> Halves:
    """Draw `paths[step, draw]` backwards from the time `end` to the time `begin`, and move each draw's node along.

    All draws take a step together, so that the processor can overlap their work.
    """
    fan = np.uint64(tables.sources.shape[1])
    sources = tables.sources.ravel()
    labels = tables.labels.ravel()
    inputs = tables.inputs.ravel()
    is_emptying = tables.is_emptying.ravel()
    half_syndromes = np.zeros(len(nodes), np.int64)
    half_weights = np.zeros(len(nodes), np.int64)
    for step in range(end - 1, begin - 1, -1):
        first = np.uint64(rows_of(tables, step)[0])
        weight_by_label = weights[step % len(weights)]
        syndrome_by_input = crc.syndromes[step]
        step_thresholds = thresholds[step]
        chosen = paths[step]
        picks = random.random(len(nodes))
        for draw in range(len(nodes)):
            node = nodes[draw]
            index = (first + np.uint64(node >> 1)) * fan
            if fan == 2:  # the usual case is spared the loop
                index += np.uint64(step_thresholds[node, 0] <= picks[draw])
            else:
                for branch in range(step_thresholds.shape[1]):
                    index += np.uint64(step_thresholds[node, branch] <= picks[draw])
            weight = weight_by_label[labels[index]]
            chosen[draw] = index
            nodes[draw] = 2 * sources[index] + ((node & 1) | (weight > 0))
            half_weights[draw] += weight
            half_syndromes[draw] ^= syndrome_by_input[inputs[index]]
        if step >= crc.tail_from:
            for draw in range(len(nodes)):
                if not is_emptying[chosen[draw]]:
                    half_weights[draw] = _BARRED
    return Halves(half_syndromes, half_weights)


@inlined
def _slot(node: int, syndrome: int, slots: int) -> int:
    """Return where a half belongs in a hash table, whose number of `slots` is a power of 2."""
    return (node * _SCATTER ^ syndrome) & (slots - 1)


@kernel
def _hash_table(nodes: Indices, halves: Halves, slots: int) -> tuple[Integers, Integers, Integers]:
    """Chain the halves by their slots, and return each slot's first half, each half's successor, and its copies.

    Halves with the same node, syndrome and weight score alike, so the first of them stands for all, and the others get
    0 copies. Otherwise a half that is drawn very often, such as the zero half, would make very many pairs.
    """
    heads = np.full(slots, _NONE)
    successors = np.full(len(nodes), _NONE)
    copies = np.zeros(len(nodes), np.int64)
    syndromes, weights = halves
    for draw in range(len(nodes)):
        slot = _slot(nodes[draw], syndromes[draw], slots)
        twin = heads[slot]
        while twin != _NONE:
            if nodes[twin] == nodes[draw] and syndromes[twin] == syndromes[draw] and weights[twin] == weights[draw]:
                break
            twin = successors[twin]
        if twin == _NONE:
            successors[draw] = heads[slot]
            heads[slot] = twin = draw
        copies[twin] += 1
    return heads, successors, copies


@kernel
def _cross(
    nodes: Indices, early: Halves, late: Halves, log_scores: Reals, node_count: int, random: Generator
) -> tuple[float, int, int]:
    """Add up the scores of the pairs that pass the CRC, and pick one pair in proportion to its score.

    `nodes` holds each draw's node at the cut. Return the logarithm of the sum, and the two draws whose early and late
    half were picked. If no pair scores, the logarithm is −∞.
    """
    slots = 1
    while slots < 2 * len(nodes):
        slots *= 2
    heads, successors, early_copies = _hash_table(nodes, early, slots)
    _, _, late_copies = _hash_table(nodes, late, slots)
    meeting = np.zeros(node_count, np.int64)  # the number g of paths in each node
    for node in nodes:
        meeting[node] += 1
    log_total = -np.inf
    picked_early = picked_late = 0
    for j in range(len(nodes)):
        i = heads[_slot(nodes[j], late.syndromes[j], slots)] if late_copies[j] else _NONE
        while i != _NONE:
            weight = early.weights[i] + late.weights[j]
            passes = nodes[i] == nodes[j] and early.syndromes[i] == late.syndromes[j]
            if passes and weight < len(log_scores) and log_scores[weight] > -np.inf:
                log_score = log_scores[weight] + np.log(early_copies[i] * late_copies[j] / meeting[nodes[j]])
                log_total = np.logaddexp(log_total, log_score)
                if random.random() < np.exp(log_score - log_total):  # its share of the sum so far
                    picked_early = i
                    picked_late = j
            i = successors[i]
    return log_total, picked_early, picked_late


@kernel
def draw_passing_words(
    tables: BranchTables,
    crc: CrcTables,
    weights: Integers,
    gains: Reals,
    last_states: Integers,
    draws: int,
    log_scores: Reals,
    picked: Integers,
    random: Generator,
    stop: Flag,
) -> Reals:
    """Return the logarithm of each trial's total score, and write the path that it picks into `picked[trial]`.

    The trial i draws `draws` paths that start and end in `last_states[i]`, which is the zero state unless the code is
    tail-biting. The states should be sorted, since equal neighbours share their tables. One whole draw of the weight w
    that passes the CRC scores exp(`log_scores[w]`). A trial without any score gets −∞, and its path is of no use.
    Another thread can set `stop[0]` to end the trials early.
    """
    steps = len(crc.syndromes)
    cut = steps // 2
    sums = np.empty((steps + 1, tables.states, 2))
    thresholds = np.empty((steps, 2 * tables.states, tables.sources.shape[1] - 1))
    paths = np.empty((steps, draws), np.uint32)
    log_totals = np.full(len(last_states), -np.inf)
    for trial, last in enumerate(last_states):
        if stop[0]:
            break
        if trial == 0 or last != last_states[trial - 1]:
            path_sums(tables, gains, last, sums)
            _branch_thresholds(tables, gains, sums, thresholds)
        nodes = np.full(draws, 2 * last, np.uint32)
        late = _draw_halves(tables, crc, weights, thresholds, cut, steps, nodes, paths, random)
        early = _draw_halves(tables, crc, weights, thresholds, np.int64(0), cut, nodes.copy(), paths, random)  # type: ignore[arg-type]
        log_totals[trial], early_draw, late_draw = _cross(nodes, early, late, log_scores, 2 * tables.states, random)
        for step in range(steps):
            picked[trial, step] = paths[step, early_draw if step < cut else late_draw]
    return log_totals
