"""This module estimates low error rates of a code with an outer CRC, by sampling the terms of the union bound.

It uses the identity and the terms of `union.py`: the zero word is sent, a competitor is a nonzero codeword, and P₂(w)
is the probability that one of weight w is likelier than the zero word. To try a competitor is to draw noise under which
that happens, and to decode. It wins if the decoder chooses it, and P(block error) = Σ P₂(w)·P(it wins its try), over
all competitors.

But the trellis describes only the inner code, which is the code without its CRC. Of its words about one in 2ᵐ passes a
CRC of m bits. So the sum over the competitors is split in two.

- The light competitors, up to some weight, are all listed beforehand. A trial picks one in proportion to P₂(w). If it
  wins, it scores Σ P₂(w) over the list.
- For the heavy competitors, a trial draws D words of the inner code, each with the probability xʷ/(A(x) − 1), where A
  is the inner code's weight enumerator and 0 < x < 1 suits the channel. It tries those that pass the CRC and are too
  heavy for the list. Each that wins scores (A(x) − 1)·P₂(w)/(D·xʷ).

A trial's score is the sum of both parts. Each part estimates its share of the block error rate without bias. The bit
score counts each winner's score in proportion to its share of wrong message bits.

An Experiment holds the code's tables, the channel and the seed. A Frame says how the message and its CRC lie on the
encoder's steps, and a Tally holds the sums of the scores in a batch of trials.
"""

import math
from typing import NamedTuple

import numpy as np

from trellisgui.analysis.light_plans import inner_words, listing_limit
from trellisgui.codes.frame import Frame
from trellisgui.computing.arrays import Flag, Integers, Reals
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Work
from trellisgui.counting.light_lists import syndrome_table
from trellisgui.decoding.decoder import list_exhausted_error
from trellisgui.decoding.trellises import decoding_trellis
from trellisgui.simulation.experiment import Experiment
from trellisgui.simulation.kernels.crc_trials import GAVE_UP, draw_heavy_competitors, try_competitors_with_crc
from trellisgui.simulation.tally import Tally
from trellisgui.simulation.union import (
    UNION_STREAM,
    branch_gains,
    draw_last_states,
    sums_by_last_state,
    tally_of_scores,
)

_MOST_LIGHT_COMPETITORS = 30_000
_STEPS_OF_FULL_LIST = 80  # a longer block lists fewer competitors in proportion, so that the list's memory is bounded
_MOST_DRAWS = 256  # the limit on D
_SHARE_OF_CUTOFF_X = 0.8  # heavy words are drawn with an x of at least this share of the x at the cutoff rate
_LONG_CRC_BITS = 12  # from this length on, hardly any drawn word passes the CRC
_DECODINGS_PER_TRIAL = 3  # in the model of a trial's time
_SECONDS_PER_DRAWN_STEP = 2e-8
_LARGEST_EXPONENT = 700  # exp() of much more would overflow


class LightCompetitors(NamedTuple):
    """This lists all the nonzero words that pass the CRC and weigh at most `listed_weight`."""

    paths: Integers  # [word, step], in the form that `decoding/tables.py` defines
    weights: Integers
    listed_weight: int


def light_competitors(frame: Frame, work: Work) -> LightCompetitors:
    """List the words that pass the frame's CRC, weight by weight, for as long as a whole weight fits in the list.

    The list also ends at the largest weight up to which the inner code's words can be listed.
    """
    listed_weight = listing_limit(frame, work)  # the largest weight up to which the inner words can be listed
    trellis = decoding_trellis(frame.code)
    steps = frame.steps * trellis.period  # of the trellis, which may take several for one step of the encoder
    if not listed_weight:  # as for a block code with too many words to tabulate
        return LightCompetitors(np.zeros((0, steps), np.int64), np.zeros(0, np.int64), listed_weight)
    syndromes = syndrome_table(frame)  # what each input bit adds to the CRC's remainder
    # A delayed codeword is often a codeword too, so one path, called a walk, stands for all of its delays. The walks
    # are sorted by weight, and those of the weight w begin at the index `words.firsts[w]`.
    words = inner_words(frame, listed_weight, work)
    walks_and_delays = [np.zeros((0, 2), np.int64)]
    room = _MOST_LIGHT_COMPETITORS * _STEPS_OF_FULL_LIST // max(_STEPS_OF_FULL_LIST, steps)
    for weight in range(1, listed_weight + 1):
        passing = words.passing(syndromes, weight, room + 1)
        room -= len(passing)
        if room < 0:
            listed_weight = weight - 1
            break
        walks_and_delays.append(passing)
    walks, delays = np.concatenate(walks_and_delays).T

    starts = np.zeros(len(walks), np.int64)
    inputs = np.zeros((len(walks), frame.steps), np.int64)
    for row, walk in enumerate(walks.tolist()):
        starts[row], bits = words.inputs(frame, walk)
        inputs[row] = bits @ (1 << np.arange(frame.inputs))  # each step's bits as one number
    undelayed_steps = (np.arange(steps) - delays[:, None] * frame.code.period * trellis.period) % steps
    paths = np.take_along_axis(trellis.paths_of(starts, inputs), undelayed_steps, axis=1)
    weights = np.searchsorted(words.firsts, walks, side="right") - 1
    return LightCompetitors(paths, weights, listed_weight)


def _estimated_bhattacharyya_bound(experiment: Experiment, x: float, check_bits: int, work: Work) -> float:
    """Estimate Σ xʷ over the nonzero words that pass the CRC, by supposing that one inner word in 2ᵐ does."""
    inner_sum = float(sums_by_last_state(experiment, branch_gains(experiment, x), work).sum())
    return inner_sum / (1 << check_bits)


class CrcUnionEstimator:
    """A CrcUnionEstimator runs batches of the trials that are described above.

    `seconds_per_trial` is the modelled time of one trial. `bhattacharyya_bound` estimates Σ xʷ over the competitors at
    the channel's own x, a sum that bounds the block error rate. It is set to infinity if the list is empty and the CRC
    is long, since trials would then hardly ever find a competitor. `runs.py` then chooses plain counting.
    """

    def __init__(self, experiment: Experiment, work: Work) -> None:
        frame = experiment.crc_frame
        assert frame
        self._experiment = experiment
        self._crc = frame.crc
        q = 2  # only a binary code has a CRC
        self._log_pairwise = experiment.channel.log_pairwise(experiment.rate, q, len(experiment.block.places))

        self._light = cached(light_competitors, frame, work=work)
        log_terms = self._log_pairwise[self._light.weights]
        self._log_light_score = float(np.logaddexp.reduce(log_terms, initial=-np.inf))
        self._light_probabilities = np.exp(log_terms - self._log_light_score)

        # The channel's own x may be so small that nearly all draws are light. The cutoff rate 1 − log₂(1 + x) equals
        # the code's rate R at x = 2^(1 − R) − 1. Near that x, heavier words are drawn much more often.
        channel_x = experiment.channel.sampling_parameter(experiment.rate, q)
        self._x = max(channel_x, _SHARE_OF_CUTOFF_X * (2 ** (1 - experiment.rate) - 1))
        self._gains = branch_gains(experiment, self._x)
        self._by_last_state = sums_by_last_state(experiment, self._gains, work)
        self._draws = min(2**frame.check_bits, _MOST_DRAWS)

        self.bhattacharyya_bound = _estimated_bhattacharyya_bound(experiment, channel_x, frame.check_bits, work)
        if not len(self._light.weights) and frame.check_bits >= _LONG_CRC_BITS:
            self.bhattacharyya_bound = math.inf
        drawing_seconds = self._draws * experiment.steps * _SECONDS_PER_DRAWN_STEP
        self.seconds_per_trial = _DECODINGS_PER_TRIAL * experiment.seconds_per_word + drawing_seconds

    def _log_heavy_scores(self, weights: Integers) -> Reals:
        """Return the logarithm of the importance weight (A(x) − 1)·P₂(w)/(D·xʷ) for each of these weights w."""
        log_sum_per_draw = math.log(self._by_last_state.sum() / self._draws)
        return np.asarray(log_sum_per_draw + self._log_pairwise[weights] - weights * math.log(self._x))

    def relative_variance(self, pilot: Tally) -> float:
        """Estimate the variance of one trial's score over its squared mean, from the tally of a short pilot run.

        The pilot may have seen none of the rare, large scores of heavy words. So the result is at least what it would
        be if half of the error rate came from the largest such score: that score divided by twice the rate. (Scores s
        that make up half of the rate P have the chance P/2s, and so add sP/2 to the mean square.)
        """
        if not pilot.block:
            return math.inf
        heavy_weights = np.arange(self._light.listed_weight + 1, len(self._log_pairwise))
        log_largest_score = float(self._log_heavy_scores(heavy_weights).max(initial=-np.inf))
        log_rate = pilot.log_scale + math.log(pilot.block / pilot.trials)
        return max(pilot.relative_variance(), math.exp(min(log_largest_score - log_rate, _LARGEST_EXPONENT)) / 2)

    def _draw_light(self, trials: int, random: np.random.Generator) -> Integers:
        """Draw the path of one light competitor for each trial, or none at all if the list is empty."""
        paths = self._light.paths
        if not len(paths):
            return paths
        return paths[random.choice(len(paths), trials, p=self._light_probabilities)]

    def _outcomes(self, competitors: Integers, random: np.random.Generator, stop: Flag) -> Integers:
        """Try each competitor. Its row of the result has its weight and its message's weight if it won, or zeros."""
        experiment = self._experiment
        outcomes = np.zeros((len(competitors), 2), np.int64)
        competitors = np.ascontiguousarray(competitors)
        crc_tables = experiment.crc_tables
        try_competitors_with_crc(experiment.block, crc_tables, *experiment.noise, competitors, outcomes, random, stop)
        if (outcomes == GAVE_UP).any() and not stop[0]:
            raise list_exhausted_error(self._crc)
        return outcomes

    def run(self, batch: int, trials: int, stop: Flag, _done: Reals, stream: int = UNION_STREAM) -> Tally:
        """Run the batch of this number, and return its tally. `Work.run` supplies `stop` and `_done`."""
        experiment = self._experiment
        random = experiment.random(stream, batch)
        last_states = draw_last_states(self._by_last_state, trials, random)
        listed_weight = self._light.listed_weight
        heavy_rows = draw_heavy_competitors(
            experiment.block, experiment.crc_tables, self._gains, last_states, self._draws, listed_weight, random, stop
        )
        # A heavy row holds the number of its trial, and then the path.
        light_paths = self._draw_light(trials, random)
        competitors = np.concatenate([light_paths, heavy_rows[:, 1:]])
        trial_numbers = np.concatenate([np.arange(len(light_paths)), heavy_rows[:, 0]])
        weights, wrong_symbols = self._outcomes(competitors, random, stop).T

        has_won = weights > 0
        if not has_won.any():
            return Tally("union", batches=1, trials=trials)
        log_scores = self._log_heavy_scores(weights)
        log_scores[: len(light_paths)] = self._log_light_score
        log_unit = log_scores[has_won].max()
        winner_scores = np.exp(log_scores[has_won] - log_unit)
        winner_bit_scores = winner_scores * wrong_symbols[has_won] / experiment.message_length

        # Add up the winners of each trial, and rescale, because a tally takes scores of at most 1.
        block_scores = np.bincount(trial_numbers[has_won], winner_scores).astype(float)
        bit_scores = np.bincount(trial_numbers[has_won], winner_bit_scores)
        largest = block_scores.max()
        log_scale = float(log_unit + math.log(largest))
        return tally_of_scores(log_scale, trials, block_scores / largest, bit_scores / largest)
