"""This module estimates low error rates by sampling the terms of the union bound, for a code without a CRC.

The zero word is sent. Call a nonzero codeword c a competitor, and say that it wins if the decoder chooses it. A winner
must beat the zero word, that is, be likelier than it. The probability P₂(w) of that is known, and depends only on the
competitor's weight w. Ties are broken at random. Every error has exactly one winner, so

    P(block error) = Σ over c of P₂(w)·P(c wins | c beats the zero word).

The union bound replaces the last factor by 1. A trial measures it instead. It draws c with the probability
xʷ/(A(x) − 1), where A is the weight enumerator and x is about the channel's Bhattacharyya parameter. It then draws
noise under which c beats the zero word, and decodes. If c wins, the trial scores the importance weight

    (A(x) − 1)·P₂(w)/xʷ,

and otherwise 0. The mean score is the block error rate, without bias. With weak noise, a competitor that beats the zero
word is seldom beaten by a third word. Most trials then score, so the number of trials that are needed does not grow as
the error rate falls, as it does in plain counting.

This is the estimator for the probability of a union in Karp, Luby and Madras, "Monte-Carlo approximation algorithms for
enumeration problems", J. Algorithms 10, 1989.

A competitor is drawn by first drawing the state s in which it ends, in proportion to Z(s), the sum of xʷ over the paths
that end there. For a tail-biting code each Z(s) needs its own pass over the trellis, which for thousands of states
takes far longer than the trials. The state is then drawn in proportion to a guess G(s), and the score is multiplied by
Z(s)/G(s), with ΣG in place of ΣZ. That is still unbiased, and needs Z(s) only for the states that are drawn.

A trial's bit score is its score times the share of wrong message symbols. An Experiment holds the code's tables, the
channel and the seed, and a Tally holds the sums of the scores in a batch of trials.
"""

import math

import numpy as np

from trellisgui.codes.minimal import reduction
from trellisgui.computing.arrays import Flag, Integers, Reals
from trellisgui.computing.work import Cost, Work
from trellisgui.decoding.kernels.viterbi import ANY_STATE
from trellisgui.decoding.tables import decisions_for
from trellisgui.simulation.experiment import Experiment
from trellisgui.simulation.kernels.random_paths import WEIGHTED, path_sums
from trellisgui.simulation.kernels.trials import WEIGHT, try_competitors
from trellisgui.simulation.tally import Tally

UNION_STREAM = 1  # the number of the union estimators' random stream; see `Experiment.random`

USELESS_BOUND = 1e4  # from this Bhattacharyya bound on, hardly any competitor wins

_DECODINGS_PER_TRIAL = 1.5  # drawing the competitor adds about half to the time of decoding
_SECONDS_PER_SUMMED_BRANCH = 2e-9  # the modelled time of `path_sums`
_MOST_EXACT_SECONDS = 5  # if all Z(s) would take longer, they are guessed where that is possible
_PASSES_PER_GUESS = 4  # making a guess takes about as long as this many passes of `path_sums`
_TESTED_STATES = 8  # a guess is compared with Z(s) at this many states,
_GUESS_TOLERANCE = 0.2  # and may differ by this share; a worse one would add to the variance
_PREPARING = "Preparing this simulation"


def branch_gains(experiment: Experiment, x: float) -> Reals:
    """Return x to the power of each branch's weight after puncturing, as [step of the period, output label]."""
    words = experiment.block.tables.output_words  # a label numbers a branch's word of outputs
    weights = np.array([np.count_nonzero(words[:, is_sent], axis=1) for is_sent in experiment.pattern])
    return np.asarray(np.power(x, weights, dtype=np.float64))


def _summing_seconds(experiment: Experiment) -> float:
    """Estimate the time that `sums_by_last_state` takes."""
    passes = experiment.states if experiment.is_tail_biting else 1
    branches_per_step = experiment.trellis.branches / experiment.trellis.period
    return passes * experiment.steps * branches_per_step * _SECONDS_PER_SUMMED_BRANCH


def _room_for_sums(experiment: Experiment) -> Reals:
    """Return an array [time, state, WEIGHTLESS or WEIGHTED] for `path_sums`. It is large, and so worth reusing."""
    return np.empty((experiment.steps + 1, experiment.states, 2))


def _sums_into_zero(experiment: Experiment, gains: Reals, work: Work) -> Reals:
    """Return for each state Σ xʷ over the paths that lead from it to state zero, on an encoder's own trellis."""
    tables = experiment.block.tables
    sources = tables.sources.ravel().astype(np.intp)
    gains_by_phase = gains[:, tables.labels]
    sums = np.zeros(experiment.states)
    sums[0] = 1
    for step in reversed(range(experiment.steps)):
        work.check()
        through_branch = gains_by_phase[step % len(gains)] * sums[:, None]
        sums = np.asarray(np.bincount(sources, through_branch.ravel(), experiment.states), np.float64)
    return sums


def guessed_sums(experiment: Experiment, gains: Reals, work: Work) -> Reals | None:
    """Guess `sums_by_last_state` for a tail-biting code in a few passes, or return None if the guess is poor.

    Let M[r, s] be Σ xʷ over the paths from r to s through the whole block. M is a high power of a nonnegative matrix,
    so in a long block it is nearly of rank one (Perron and Frobenius). Then M[s, s] ≈ M[s, 0]·M[0, s]/M[0, 0].
    """
    tables = experiment.block.tables
    passes = _TESTED_STATES + _PASSES_PER_GUESS
    work.admit(Cost(_summing_seconds(experiment) / experiment.states * passes, 0), _PREPARING, remedy="")
    sums = _room_for_sums(experiment)
    path_sums(tables, gains, 0, sums)
    from_zero = sums[-1].copy()
    zero_sum = from_zero[0, WEIGHTED]
    if not zero_sum < USELESS_BOUND * experiment.paths_per_word:  # plain counting will be chosen, so any guess serves
        return np.full(experiment.states, zero_sum)
    guess = _sums_into_zero(experiment, gains, work) * from_zero.sum(axis=1) / from_zero[0].sum()
    guess[0] = zero_sum
    if not (guess > 0).all():  # a state that is never drawn would bias the estimate
        return None
    for state in np.linspace(1, experiment.states - 1, _TESTED_STATES).astype(int).tolist():
        work.check()
        path_sums(tables, gains, state, sums)
        if abs(sums[-1, state, WEIGHTED] - guess[state]) > _GUESS_TOLERANCE * guess[state]:
            return None
    return np.asarray(guess)


def sums_by_last_state(experiment: Experiment, gains: Reals, work: Work) -> Reals:
    """Return for each state Σ xʷ over the code's paths of positive weight that end there, given `branch_gains`.

    A tail-biting (closed) path ends where it starts, so each start state needs its own pass. Any other termination
    needs one pass. `path_sums` keeps the paths of weight 0 apart, and the index WEIGHTED selects the others.
    """
    starts_anywhere, ends_anywhere, is_closed = experiment.block.ends
    work.admit(Cost(_summing_seconds(experiment), 0), _PREPARING, remedy="")
    work.scope = "the preparation"
    sums = _room_for_sums(experiment)
    by_last_state = np.zeros(experiment.states)
    for state in range(experiment.states if is_closed else 1):
        work.check(state / experiment.states)
        start = ANY_STATE if starts_anywhere and not is_closed else state
        path_sums(experiment.block.tables, gains, start, sums)
        by_last_state[state] = sums[-1, state, WEIGHTED]
    if ends_anywhere:
        return sums[-1, :, WEIGHTED]
    return by_last_state


def draw_last_states(by_last_state: Reals, trials: int, random: np.random.Generator) -> Integers:
    """Draw the state in which each trial's competitor ends, in proportion to these sums, and return them sorted."""
    return np.sort(random.choice(len(by_last_state), trials, p=by_last_state / by_last_state.sum()))


def tally_of_scores(log_scale: float, trials: int, block_scores: Reals, bit_scores: Reals) -> Tally:
    """Return the tally of one batch. Scores are in units of exp(`log_scale`), and those that are 0 may be left out."""
    return Tally(
        "union",
        log_scale,
        batches=1,
        trials=trials,
        block=float(block_scores.sum()),
        block_squares=float((block_scores**2).sum()),
        bit=float(bit_scores.sum()),
        bit_squares=float((bit_scores**2).sum()),
    )


class UnionEstimator:
    """A UnionEstimator runs batches of the trials that are described above.

    `seconds_per_trial` is the modelled time of one trial. `bhattacharyya_bound` is A(x) − 1: the sum of xʷ over the
    paths of positive weight, divided by the number of paths that give each word. It is an estimate if Z is guessed.
    """

    def __init__(self, experiment: Experiment, work: Work) -> None:
        self._experiment = experiment
        self._x = experiment.channel.sampling_parameter(experiment.rate, experiment.block.q)
        self._gains = branch_gains(experiment, self._x)
        guess = None
        is_slow = experiment.is_tail_biting and _summing_seconds(experiment) > _MOST_EXACT_SECONDS
        if (
            is_slow and not reduction(experiment.trellis.code).is_catastrophic
        ):  # a loop of weight 0 keeps M from rank one
            guess = guessed_sums(experiment, self._gains, work)
        self._is_guessed = guess is not None
        self._by_last_state = sums_by_last_state(experiment, self._gains, work) if guess is None else guess
        self._log_corrections: dict[int, float] = {}  # ln Z(s)/G(s), for the states s that have been needed
        self.seconds_per_trial = _DECODINGS_PER_TRIAL * experiment.seconds_per_word
        self.bhattacharyya_bound = float(self._by_last_state.sum()) / experiment.paths_per_word

    def relative_variance(self, pilot: Tally) -> float:
        """Estimate the variance of one trial's score over its squared mean, from the tally of a short pilot run.

        This is just the ratio that the pilot observed. The estimator in `union_with_crc.py` has the same method, and
        corrects that ratio.
        """
        return pilot.relative_variance()

    def _log_correction(self, state: int) -> float:
        """Return ln Z(s)/G(s) for the state s, which makes up for drawing it by the guess G."""
        if state not in self._log_corrections:
            sums = _room_for_sums(self._experiment)
            path_sums(self._experiment.block.tables, self._gains, state, sums)
            self._log_corrections[state] = math.log(sums[-1, state, WEIGHTED] / self._by_last_state[state])
        return self._log_corrections[state]

    def run(self, batch: int, trials: int, stop: Flag, _done: Reals, stream: int = UNION_STREAM) -> Tally:
        """Run the batch of this number, and return its tally. `Work.run` supplies `stop` and `_done`.

        Setting `stop[0]` cancels the batch, and `_done`, which is for reports of progress, is not used.
        """
        experiment = self._experiment
        block = experiment.block
        random = experiment.random(stream, batch)
        last_states = draw_last_states(self._by_last_state, trials, random)
        outcomes = np.zeros((trials, 2), np.int64)
        decisions = decisions_for(block.tables, experiment.steps)
        try_competitors(block, *experiment.noise, self._gains, last_states, decisions, outcomes, random, stop)

        has_won = outcomes[:, WEIGHT] > 0
        weights, wrong_symbols = outcomes[has_won].T
        if not len(weights):
            return Tally("union", batches=1, trials=trials)
        log_pairwise = experiment.channel.log_pairwise(experiment.rate, block.q, int(weights.max()))
        log_scores = math.log(self.bhattacharyya_bound) + log_pairwise[weights] - weights * math.log(self._x)
        if self._is_guessed and not stop[0]:
            log_scores += [self._log_correction(state) for state in last_states[has_won].tolist()]
        log_scale = float(log_scores.max())
        scores = np.exp(log_scores - log_scale)
        return tally_of_scores(log_scale, trials, scores, scores * wrong_symbols / experiment.message_length)
