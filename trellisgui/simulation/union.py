"""Karp and Luby's estimator: draw a term of the union bound, and see whether its word really wins.

An error has exactly one winner, so the rate is Σ P(c beats the sent word)·P(c wins, given that it does).
"""

import math

import numpy as np

from trellisgui.computing.arrays import Flag, Reals
from trellisgui.computing.work import Work
from trellisgui.decoding.kernels.trials import try_rivals
from trellisgui.decoding.kernels.words import path_sums
from trellisgui.decoding.tables import decisions_for
from trellisgui.simulation.experiment import Experiment
from trellisgui.simulation.tally import Tally


class Union:
    def __init__(self, experiment: Experiment, work: Work) -> None:
        self._experiment = experiment
        self.seconds_a_trial = 1.5 * experiment.seconds_a_word
        block, words = experiment.block, experiment.block.tables.output_words
        self._x = experiment.channel.tilt(experiment.rate, block.q)
        sent = np.isin(np.arange(experiment.period * words.shape[1]), block.places).reshape(experiment.period, -1)
        self._gains: Reals = np.power(self._x, sent.astype(np.int64) @ (words > 0).T, dtype=np.float64)
        self._by_last_state = self._sums(work)
        self.total = float(self._by_last_state.sum()) / experiment.paths_a_word  # A(x) − 1

    def _sums(self, work: Work) -> Reals:
        experiment, (starts_anywhere, ends_anywhere, is_closed) = self._experiment, self._experiment.block.ends
        sums, found = np.empty((experiment.steps + 1, experiment.states, 2)), np.zeros(experiment.states)
        for start in range(experiment.states if is_closed else 1):
            work.check()
            path_sums(experiment.block.tables, self._gains, -1 if starts_anywhere and not is_closed else start, sums)
            found[start] = sums[-1, start, 1]
        return sums[-1, :, 1] if ends_anywhere else found

    def run(self, batch: int, trials: int, stop: Flag, _done: Reals, stream: int = 1) -> Tally:
        experiment, block, random = self._experiment, self._experiment.block, self._experiment.random(stream, batch)
        last = np.sort(random.choice(experiment.states, trials, p=self._by_last_state / self._by_last_state.sum()))
        outcomes, decisions = np.zeros((trials, 2), np.int64), decisions_for(block.tables, experiment.steps)
        try_rivals(block, *experiment.noise, self._gains, last, decisions, outcomes, random, stop)
        weights, wrong = outcomes[outcomes[:, 0] > 0].T
        if not len(weights):
            return Tally("union", 0.0, 1, trials)
        pairwise = experiment.channel.log_pairwise(experiment.rate, block.q, int(weights.max()))
        logs = math.log(self.total) + pairwise[weights] - weights * math.log(self._x)
        scores = np.exp(logs - logs.max())
        shares = scores * wrong / experiment.message_length
        sums = (float(terms.sum()) for terms in (scores, scores**2, shares, shares**2))
        return Tally("union", float(logs.max()), 1, trials, *sums)
