"""This module computes the posterior of each message bit of a binary block code, on its minimal trellis.

It is the BCJR algorithm (see `kernels/bcjr.py`), with one addition. A branch holds the coefficients of some rows of
least span (see `block_trellis.py`), and a bit of the entered generator's message is the parity of certain coefficients.
Unless one branch holds all of those, no single step shows the bit. So the forward recursion is run again between the
first of those rows' ends and the last of their starts, with the paths of even and of odd parity kept apart.

α is the total likelihood of the paths from the start to a state, β that of the paths from a state to the end, and γ the
likelihood of a branch. All are held as logarithms. The last index of every array runs over independent blocks.
"""

from typing import NamedTuple

import numpy as np

from trellisgui.algebra import linear
from trellisgui.computing.arrays import Reals
from trellisgui.computing.work import Cost, Work
from trellisgui.decoding.block_trellis import BlockTrellis
from trellisgui.decoding.tables import BranchTables, Indices

_SECONDS_PER_BRANCH = 3e-8  # in one pass over a step
_PASSES = 4  # over each step, besides those that a bit needs for more than one step
_BYTES_PER_BRANCH = 24  # for γ, α and β
_WORKING_BYTES_PER_STATE = 200


class _Step(NamedTuple):
    """This holds the two branches into each state of one step. The second has the coefficient 1 in the ending row."""

    sources: Indices  # [state, branch]
    gammas: Reals  # [state, branch, block]


def _step(tables: BranchTables, phase: int, costs: Reals) -> _Step:
    """Return the step at this phase, given its costs as [place on the branch, bit, block]."""
    first_row, states, first_label, labels = tables.phases[phase].tolist()
    rows = slice(first_row, first_row + states)
    by_label = np.zeros((labels, costs.shape[-1]))
    for bits, place_costs in zip(tables.output_words[first_label : first_label + labels].T, costs, strict=True):
        by_label -= place_costs[bits]
    return _Step(tables.sources[rows], by_label[tables.labels[rows] - first_label])


def _alphas(steps: list[_Step], blocks: int, work: Work) -> list[Reals]:
    """Return ln α as [state, block] for each time."""
    alphas = [np.zeros((1, blocks))]
    for step in steps:
        work.check()
        arriving = alphas[-1][step.sources] + step.gammas
        alphas.append(np.logaddexp(arriving[:, 0], arriving[:, 1]))
    return alphas


def _betas(steps: list[_Step], blocks: int, work: Work) -> list[Reals]:
    """Return ln β as [state, block] for each time."""
    betas = [np.zeros((1, blocks))]
    for step in reversed(steps):
        work.check()
        onward = (step.gammas + betas[-1][:, None]).reshape(-1, blocks)
        # By linearity, equally many branches leave every state.
        by_source = np.argsort(step.sources, axis=None, kind="stable").reshape(int(step.sources.max()) + 1, -1)
        betas.append(_log_total(onward[by_source.T]))
    return betas[::-1]


def _log_total(terms: Reals) -> Reals:
    """Return ln Σ exp(terms) over the first index. Some term of each sum must be finite."""
    largest = terms.max(axis=0)
    return np.asarray(largest + np.log(np.exp(terms - largest).sum(axis=0)))


def _phases_of_bit(trellis: BlockTrellis, bit: int) -> range:
    """Return the fewest steps that together meet every row whose coefficient counts towards this message bit."""
    rows = np.flatnonzero(trellis.row_messages[:, bit])
    starts, ends = trellis.minimal.spans
    first, last = np.searchsorted(trellis.cuts, [ends[rows].min(), starts[rows].max()], side="right") - 1
    return range(first, max(first, last) + 1)


def _log_ratios(trellis: BlockTrellis, steps: list[_Step], alphas: list[Reals], betas: list[Reals], bit: int) -> Reals:
    """Return ln P(0)/P(1) of this message bit in each block."""
    is_counted = trellis.row_messages[:, bit]  # for each row, whether its coefficient counts towards the bit
    first, *later = phases = _phases_of_bit(trellis, bit)
    # The first step ends a counted row, so its two branches into a state have the parities 0 and 1.
    arriving = alphas[first][steps[first].sources] + steps[first].gammas
    by_parity = arriving.swapaxes(0, 1)  # [parity of the counted rows that have ended, state, block]
    for phase in later:
        sources, gammas = steps[phase]
        by_zero = by_parity[:, sources[:, 0]] + gammas[:, 0]
        by_one = by_parity[:, sources[:, 1]] + gammas[:, 1]
        if is_counted[trellis.ending_rows[phase]]:
            by_one = by_one[::-1]
        by_parity = np.logaddexp(by_zero, by_one)
    # The counted rows that have not ended are all active now, so the state gives their parity.
    is_odd = linear.span(trellis.code.field, is_counted[trellis.active_rows(phases.stop), None]) > 0
    even, odd = by_parity + betas[phases.stop]
    return _log_total(np.where(is_odd, odd, even)) - _log_total(np.where(is_odd, even, odd))


def _cost(trellis: BlockTrellis, blocks: int) -> Cost:
    """Estimate the time and memory for so many blocks."""
    mean_steps_per_bit = sum(len(_phases_of_bit(trellis, bit)) for bit in range(trellis.period)) / trellis.period
    seconds = _SECONDS_PER_BRANCH * blocks * trellis.branches * (_PASSES + mean_steps_per_bit)
    bytes_per_block = _BYTES_PER_BRANCH * trellis.branches + _WORKING_BYTES_PER_STATE * trellis.states
    return Cost(seconds, min(blocks, trellis.blocks_at_once) * bytes_per_block).plus(trellis.tables_cost)


def block_posteriors(trellis: BlockTrellis, costs: Reals, work: Work) -> Reals:
    """Return ln P(0)/P(1) as [block, message bit], given the negative log-likelihoods `costs[block, place, bit]`."""
    work.admit(_cost(trellis, len(costs)), f"Decoding {trellis.describe(1)}", trellis.remedy(1))
    k = trellis.period
    log_ratios = np.empty((len(costs), k))
    for first in range(0, len(costs), trellis.blocks_at_once):
        group = slice(first, first + trellis.blocks_at_once)
        blocks = len(costs[group])
        by_step = np.moveaxis(trellis.on_steps(costs[group]).reshape(blocks, k, trellis.width, 2), 0, -1)
        steps = [_step(trellis.tables, phase, by_step[phase]) for phase in range(k)]
        alphas = _alphas(steps, blocks, work)
        betas = _betas(steps, blocks, work)
        for bit in range(k):
            work.check((first + blocks * bit / k) / len(costs))
            log_ratios[group, bit] = _log_ratios(trellis, steps, alphas, betas, bit)
    return log_ratios
