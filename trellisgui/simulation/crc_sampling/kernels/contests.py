"""These kernels try competitors of a code with a CRC, for `simulation/union_with_crc.py`.

The zero word is sent, and a competitor is a nonzero word that passes the CRC. A word's cost is its negative
log-likelihood, up to a scale and an offset. A try draws noise under which the competitor costs less than the zero word.
The competitor wins if no word that passes the CRC costs still less.

That is an easier question than decoding, since any cheaper word settles it. The paths below the competitor's cost are
searched depth first, backwards from their end, until one passes. A forward Viterbi pass has given the least cost
M(t, s) from the start to each state. A partial path back to (t, s) is dropped if its cost plus M(t, s) is too high, or
if the earlier steps cannot cancel its syndrome, which `remainders.py` explains.

The tables come from `decoding/tables.py`. They are indexed [row, branch], with a row for each state that a step
enters, and `branch` numbers the `fan` branches into that state. A path holds row·fan + branch for each step. `channel`
and `level` are the kind and the strength of the noise, and `costs[step, output, symbol]` is what it leaves (see
`simulation/kernels/noise.py`). Another thread can set `stop[0]` to end the tries early.
"""

import numpy as np
from numpy.random import Generator

from trellisgui.computing.arrays import Flag, Integers, Reals
from trellisgui.computing.compiling import kernel
from trellisgui.decoding.kernels.list_decoding import MOST_LISTED
from trellisgui.decoding.kernels.viterbi import ANY_STATE, all_metrics, label_costs, rows_of
from trellisgui.decoding.tables import BlockTables, BranchTables
from trellisgui.simulation.crc_sampling.remainders import Remainders
from trellisgui.simulation.kernels.noise import draw_noise, favour_competitor, log_factorials
from trellisgui.simulation.kernels.trials import write_codeword

WON, LOST, UNDECIDED = range(3)  # the verdicts on a competitor; the last means that the search gave up or was stopped

_MARGIN = 1e-9  # this keeps a path from beating itself when its costs are added in another order
_BRANCHES_PER_VISIT = 8  # a Viterbi pass handles about this many branches in the time that the search visits one


@kernel
def _search(
    tables: BranchTables,
    remainders: Remainders,
    by_label: Reals,
    metrics: Reals,
    end: int,
    ceiling: float,
    allowance: int,
) -> tuple[int, int]:
    """Search for a path from the state `end` to itself that passes the CRC and costs less than `ceiling`.

    `by_label[step, label]` is the cost of a branch, and `metrics[time, state]` is M or a lower bound on it. Return the
    verdict, which is LOST if there is such a path, and the number of branches that were visited. The search gives up
    after `allowance` of them.
    """
    steps = len(by_label)
    fan = np.uint64(tables.sources.shape[1])
    sources = tables.sources.ravel()
    labels = tables.labels.ravel()
    detours, references, dimensions, _ = remainders
    first_branches = np.empty(steps, np.uint64)
    for step in range(steps):
        first_branches[step] = np.uint64(rows_of(tables, step)[0]) * fan
    # These four arrays are the stack of the partial paths that wait to be extended.
    room = steps * tables.sources.shape[1] + 1
    times = np.empty(room, np.uint32)
    states = np.empty(room, np.uint32)
    spent = np.empty(room)  # the cost from that time to the end
    syndromes = np.empty(room, np.int64)
    times[0] = steps
    states[0] = end
    spent[0] = 0
    syndromes[0] = references[end]
    one = np.uint64(1)  # unsigned indices spare the loop the test for a negative one
    top = one
    visited = 0
    while top and visited < allowance:
        top -= one
        if times[top] == 0:
            if states[top] == end:
                return LOST, visited
            continue
        earlier = times[top] - one
        first = states[top] * fan
        later_cost = spent[top]
        later_syndrome = syndromes[top]
        for branch in range(first, first + fan):
            index = first_branches[earlier] + np.uint64(branch)
            source = sources[index]
            cost = later_cost + by_label[earlier, labels[index]]
            syndrome = later_syndrome ^ detours[earlier, branch]
            # The path is always written, but the stack grows only if it is kept. A jump would often be mispredicted.
            times[top] = earlier
            states[top] = source
            spent[top] = cost
            syndromes[top] = syndrome
            top += np.uint64((cost + metrics[earlier, source] < ceiling) & (syndrome >> dimensions[earlier] == 0))
        visited += tables.sources.shape[1]
    return (UNDECIDED if top else WON), visited


@kernel
def verdict_on(block: BlockTables, remainders: Remainders, costs: Reals, ceiling: float, stop: Flag) -> int:
    """Return LOST if a word that passes the CRC costs less than `ceiling`, WON if none does, or else UNDECIDED.

    For tail-biting, all end states at first share the metrics of one pass from all start states. Those are only lower
    bounds, so the search can meet dead ends. When it has taken as long for one end state as a Viterbi pass would, that
    state gets a pass of its own, whose metrics are exact.
    """
    tables = block.tables
    _, _, is_closed = block.ends
    steps = len(costs)
    by_label = np.empty((steps, len(tables.output_words)))
    for step in range(steps):
        label_costs(tables, costs, step, by_label[step])
    shared_metrics = np.empty((steps + 1, tables.states))
    own_metrics = np.empty((steps + 1 if is_closed else 0, tables.states))
    all_metrics(tables, costs, remainders.tail_from, ANY_STATE if is_closed else 0, shared_metrics)
    allowance = MOST_LISTED
    first_allowance = steps * tables.sources.size // _BRANCHES_PER_VISIT if is_closed else allowance
    for end in range(tables.states if is_closed else 1):
        if shared_metrics[steps, end] >= ceiling:
            continue
        verdict, _ = _search(tables, remainders, by_label, shared_metrics, end, ceiling, first_allowance)
        if verdict == UNDECIDED and is_closed and not stop[0]:
            all_metrics(tables, costs, remainders.tail_from, end, own_metrics)
            verdict, visited = _search(tables, remainders, by_label, own_metrics, end, ceiling, allowance)
            allowance -= visited
        if verdict != WON:
            return verdict
    return WON


@kernel
def try_with_crc(
    block: BlockTables,
    remainders: Remainders,
    channel: int,
    level: float,
    competitors: Integers,
    wrong_bits: Integers,
    random: Generator,
    stop: Flag,
) -> Integers:
    """Try each of the paths `competitors[trial, step]`, and return the verdicts. An UNDECIDED one ends the tries.

    `wrong_bits[trial]` gets the weight of the competitor's message.
    """
    steps = competitors.shape[1]
    n = block.tables.output_words.shape[1]
    costs = np.zeros((steps, n, 2))
    costs_by_place = costs.reshape(steps * n, 2)
    word = np.zeros(steps * n, np.uint8)
    support = np.zeros(steps * n, np.int64)
    log_factorial = log_factorials(steps * n)
    verdicts = np.full(len(competitors), UNDECIDED)
    for trial in range(len(competitors)):
        weight, wrong_bits[trial] = write_codeword(block, competitors[trial], word, support)
        draw_noise(channel, level, block.places, costs_by_place, random)
        favour_competitor(channel, level, support[:weight], word, log_factorial, costs_by_place, random)
        competitor_cost = 0.0
        for place in block.places:
            competitor_cost += costs_by_place[place, word[place]]
        verdicts[trial] = verdict_on(block, remainders, costs, competitor_cost - _MARGIN, stop)
        if verdicts[trial] == UNDECIDED or stop[0]:
            break
    return verdicts
