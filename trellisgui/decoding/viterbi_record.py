"""This module records all that the Viterbi algorithm computes for one word, so that the window can show any step.

The step t leads from the time t to the time t + 1. A path's metric is the sum of the costs of its symbols, and the
survivor at a state is the branch by which the path of least metric enters it. A symbol's cost is its negative
log-likelihood, up to a scale and an offset, and is never negative. The branches into a state are numbered from 0, and a
path holds a flat index [target, branch] for each step (see `tables.py`). `word_trellis.py` says what a step is, for a
convolutional code and for a block code. A Frame says how the message, its CRC and its zero tail lie on the steps.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from trellisgui.algebra.field import Matrix
from trellisgui.codes.frame import Frame
from trellisgui.computing.arrays import Integers, Reals
from trellisgui.computing.work import Cost, Work
from trellisgui.decoding.decoder import likeliest_path, tables_within_budget
from trellisgui.decoding.received import step_costs
from trellisgui.decoding.word_trellis import WordTrellis

_TIE_TOLERANCE = 1e-12  # metrics with a smaller relative difference are taken as equal
_SECONDS_PER_SYMBOL = 3e-5  # of a block code, for numpy's calls
_SECONDS_PER_BRANCH = 3e-8
_BYTES_PER_METRIC = 8
_BYTES_PER_BRANCH = 13  # in the tables of one step


class Comparison(NamedTuple):
    """This holds the add-compare-select operations of one step. Both arrays are indexed [target state, branch]."""

    before: Reals  # the metric of the state that the branch leaves, or infinity if no path may take the branch
    added: Reals  # the cost of the branch
    decoded: tuple[int, int] | None = None  # the (target, branch) of a path that was decoded by other means, and wins

    @property
    def sums(self) -> Reals:
        """These are the metrics that are compared at each state."""
        return self.before + self.added

    @property
    def is_least(self) -> NDArray[np.bool_]:
        """This marks the branches that have the least sum at their state, apart from rounding."""
        return np.asarray(self.sums <= self.sums.min(axis=1, keepdims=True) * (1 + _TIE_TOLERANCE))

    @property
    def survivors(self) -> Integers:
        """This gives for each state the first branch that has the least sum, unless the `decoded` one ties with it."""
        if not self.decoded:  # compare exactly, as the kernel did that found the path
            return np.asarray(self.sums.argmin(axis=1))
        survivors = np.asarray(self.is_least.argmax(axis=1))
        target, branch = self.decoded
        survivors[target] = branch
        return survivors

    @property
    def ties(self) -> Integers:
        """This counts for each state the other branches that are as good as its survivor."""
        return np.asarray(np.where(np.isfinite(self.sums.min(axis=1)), self.is_least.sum(axis=1) - 1, 0))

    def ranked(self, state: int) -> list[int]:
        """Return the branches into a state that a path can take: the survivor, then the others by their sums."""
        sums = self.sums[state].tolist()
        survivor = self.survivors[state]
        possible = [branch for branch, total in enumerate(sums) if total < np.inf]
        return sorted(possible, key=lambda branch: (branch != survivor, sums[branch]))


@dataclass(frozen=True, eq=False)
class ViterbiRecord:
    """A ViterbiRecord holds the metric of every state at every time, and the decoded path."""

    trellis: WordTrellis
    costs: Reals  # [step, output, symbol]
    # [time, state], and infinite where no path arrives. Unless the start is free, paths begin as the decoded one does.
    metrics: Reals
    path: list[int]

    @cached_property
    def states(self) -> list[int]:
        """These are the states of the decoded path, at each time from the start to the end."""
        return self.trellis.states_of(self.path)

    def comparison(self, step: int) -> Comparison:
        """Return the metrics and branch costs that the algorithm compares in this step."""
        tables = self.trellis.tables(step)
        words = tables.output_words
        cost_by_label = sum(self.costs[step, j, words[:, j]] for j in range(words.shape[1]))
        is_allowed = tables.is_emptying | (step < self.trellis.tail_from)  # a tail only shifts zeros in
        before = np.where(is_allowed, self.metrics[step, tables.sources], np.inf)
        # The decoder of a block code does not go symbol by symbol, so it may settle a tie in another way.
        decoded = self.trellis.target_and_branch(step, self.path[step]) if self.trellis.is_minimal else None
        return Comparison(before, np.asarray(cost_by_label)[tables.labels], decoded)

    @cached_property
    def keeps_first_branches(self) -> bool:
        """This tells whether the decoded path takes the first branch in each of its ties, as all other survivors do."""
        for step, index in enumerate(self.path):
            target, branch = self.trellis.target_and_branch(step, index)
            if self.comparison(step).is_least[target].argmax() != branch:
                return False
        return True

    def ancestors(self, time: int, earliest: int) -> dict[int, Integers]:
        """Return, for each time from `earliest` to `time`, the states on the paths that still survive at `time`."""
        alive = {time: np.flatnonzero(np.isfinite(self.metrics[time]))}
        for step in range(time - 1, earliest - 1, -1):
            targets = alive[step + 1]
            survivors = self.comparison(step).survivors[targets]
            alive[step] = np.unique(self.trellis.tables(step).sources[targets, survivors]).astype(np.int64)
        return alive


def record_viterbi(frame: Frame, received: Reals, must_pass_crc: bool, work: Work) -> ViterbiRecord:
    """Decode the costs `received[place, symbol]`, and return the record.

    The recorded path is the likeliest of all, or with `must_pass_crc` the likeliest that passes the frame's CRC. The
    metrics ignore the CRC, so in that case the path need not follow the survivors.
    """
    from trellisgui.decoding.kernels.viterbi import ANY_STATE, all_metrics

    costs = step_costs(frame, received)
    # For each state at each step (a node), one pass stores a decision of 1 byte, and a second a metric of 8 bytes.
    tables = tables_within_budget(frame, passes=2, bytes_per_node=9, work=work)
    path = likeliest_path(frame if must_pass_crc else replace(frame, crc=None), costs, work)
    start = ANY_STATE if frame.has_free_start else int(tables.sources.ravel()[path[0]])
    metrics = np.empty((frame.steps + 1, len(tables.sources)))
    all_metrics(tables, costs, frame.tail_from, start, metrics)
    return ViterbiRecord(WordTrellis(frame), costs, metrics, path.tolist())


def record_block_viterbi(frame: Frame, received: Reals, decoded_inputs: Matrix, work: Work) -> ViterbiRecord:
    """Compute all metrics on a block code's minimal trellis, for the costs `received[place, symbol]`.

    `decoded_inputs` [block, input] are the encoder's inputs for a likeliest path, which the decoder has found already.
    """
    trellis = WordTrellis(frame)
    seconds = trellis.steps * (_SECONDS_PER_SYMBOL + _SECONDS_PER_BRANCH * trellis.most_branches)
    size = _BYTES_PER_METRIC * trellis.steps * trellis.most_states
    size += _BYTES_PER_BRANCH * trellis.period * trellis.most_branches
    subject = f"Keeping the metrics of {trellis.steps:,} symbols on up to {trellis.most_states:,} states"
    work.admit(Cost(seconds, size), subject, "“Words” needs only the result.")
    metrics = np.full((trellis.steps + 1, trellis.most_states), np.inf)
    metrics[0, 0] = 0
    record = ViterbiRecord(trellis, trellis.step_costs(received), metrics, trellis.path_of(0, decoded_inputs))
    for step in range(trellis.steps):
        work.check()
        metrics[step + 1, : trellis.state_count(step + 1)] = record.comparison(step).sums.min(axis=1)
    return record
