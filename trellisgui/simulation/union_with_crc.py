"""This module estimates low error rates of a code with an outer CRC, by sampling the terms of the union bound.

It uses the identity and the terms of `union.py`: the zero word is sent, a competitor is a nonzero codeword, and P₂(w)
is the probability that one of weight w is likelier than the zero word. To try a competitor is to draw noise under which
that happens, and to decode. It wins if the decoder chooses it, and P(block error) = Σ P₂(w)·P(it wins its try), over
all competitors.

But the trellis describes only the inner code, which is the code without its CRC. Of its words about one in 2ᵐ passes a
CRC of m bits. So the sum over the competitors is split in two.

- The light competitors, up to some weight, are all listed beforehand. Their part of the union bound is L = Σ P₂(w).
- For the heavy competitors, a trial draws D words of the inner code, each with the probability xʷ/(A(x) − 1), where A
  is the inner code's weight enumerator and 0 < x < 1 suits the channel. A word that passes the CRC and is too heavy for
  the list has the importance weight (A(x) − 1)·P₂(w)/(D·xʷ). The sum H of these estimates the rest of the union bound
  without bias. Crossing the words' halves, as `crc_sampling/kernels/crossing.py` explains, finds far more words that
  pass, and so makes H steadier.

Decoding is the slow part, so a trial tries only one competitor, which it picks in proportion to its part in L + H. If
that one wins, the trial scores L + H, and otherwise 0. The mean score is the block error rate, without bias, and every
score is either 0 or near the union bound. The bit score is the score times the winner's share of wrong message bits.

An Experiment holds the code's tables, the channel and the seed. A Frame says how the message and its CRC lie on the
encoder's steps, and a Tally holds the sums of the scores in a batch of trials.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from trellisgui.analysis.light_plans import inner_words, listing_limit
from trellisgui.codes.frame import Frame
from trellisgui.computing.arrays import Flag, Integers, Reals
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Work
from trellisgui.counting.light_lists import LightSearch, syndrome_table
from trellisgui.decoding.decoder import list_exhausted_error
from trellisgui.decoding.trellises import decoding_trellis
from trellisgui.simulation.crc_sampling.kernels.contests import UNDECIDED, WON, try_with_crc
from trellisgui.simulation.crc_sampling.kernels.crossing import draw_passing_words
from trellisgui.simulation.crc_sampling.remainders import remainders_of
from trellisgui.simulation.experiment import Experiment
from trellisgui.simulation.tally import Tally
from trellisgui.simulation.union import (
    UNION_STREAM,
    branch_gains,
    draw_last_states,
    sums_by_last_state,
    tally_of_scores,
)

_MOST_LIGHT_COMPETITORS = 30_000
_MOST_INNER_WALKS = 10**6  # listing more of the inner paths would take longer than the trials that it saves
_STEPS_OF_FULL_LIST = 80  # a longer block lists fewer competitors in proportion, so that the list's memory is bounded
_WORDS_TO_PASS = 2  # D is chosen so that about this many of a trial's crossed words pass the CRC
_MOST_DRAWN_STEPS = 2**20  # the limit on D times the steps of a block, which bounds a trial's time and memory
_SHARE_OF_CUTOFF_X = 0.8  # heavy words are drawn with an x of at least this share of the x at the cutoff rate
_FEWEST_PASSING = 1 / 16  # if no more of a trial's crossed words pass the CRC, they are too few to rely on alone
_DECODINGS_PER_TRIAL = 3  # in the model of a trial's time
_SECONDS_PER_DRAWN_STEP = 1e-8
_LARGEST_EXPONENT = 700  # exp() of much more would overflow


class LightCompetitors(NamedTuple):
    """This lists all the nonzero words that pass the CRC and weigh at most `listed_weight`."""

    paths: Integers  # [word, step], in the form that `decoding/tables.py` defines
    weights: Integers
    listed_weight: int


def _weight_worth_listing(frame: Frame, work: Work) -> int:
    """Return the largest weight up to which the inner code's words are few, and can be listed quickly."""
    weight = listing_limit(frame, work)
    inner = replace(frame, crc=None)
    while weight and cached(LightSearch.size, LightSearch(inner, weight), work=work).walks > _MOST_INNER_WALKS:
        weight -= 1
    return weight


def light_competitors(frame: Frame, work: Work) -> LightCompetitors:
    """List the words that pass the frame's CRC, weight by weight, for as long as a whole weight fits in the list.

    The list also ends at the largest weight up to which the inner code's words can be listed.
    """
    listed_weight = _weight_worth_listing(frame, work)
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


def _draws_per_trial(experiment: Experiment, check_bits: int) -> int:
    """Return the number D of inner words that a trial draws. With S states, they make about max(D, D²/S) words."""
    words = _WORDS_TO_PASS << check_bits
    return max(1, min(words, math.isqrt(words * experiment.states), _MOST_DRAWN_STEPS // experiment.steps))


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
        self._remainders = remainders_of(experiment.block.tables, experiment.crc_tables)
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
        self._draws = _draws_per_trial(experiment, frame.check_bits)
        outputs = experiment.block.tables.output_words
        self._branch_weights = np.array([np.count_nonzero(outputs[:, sent], axis=1) for sent in experiment.pattern])

        self.bhattacharyya_bound = _estimated_bhattacharyya_bound(experiment, channel_x, frame.check_bits, work)
        crossed_words = max(self._draws, self._draws**2 / experiment.states)
        if not len(self._light.weights) and crossed_words <= _FEWEST_PASSING * 2**frame.check_bits:
            self.bhattacharyya_bound = math.inf
        drawing_seconds = self._draws * experiment.steps * _SECONDS_PER_DRAWN_STEP
        self.seconds_per_trial = _DECODINGS_PER_TRIAL * experiment.seconds_per_word + drawing_seconds

    def _log_heavy_scores(self) -> Reals:
        """Return for each weight w the logarithm of (A(x) − 1)·P₂(w)/(D·xʷ), or −∞ if the list covers that weight."""
        log_sum_per_draw = math.log(self._by_last_state.sum() / self._draws)
        weights = np.arange(len(self._log_pairwise))
        log_scores = log_sum_per_draw + self._log_pairwise - weights * math.log(self._x)
        return np.where(weights > self._light.listed_weight, log_scores, -np.inf)

    def relative_variance(self, pilot: Tally) -> float:
        """Estimate the variance of one trial's score over its squared mean, from the tally of a short pilot run.

        The pilot may have seen none of the rare, large scores of heavy words. So the result is at least what it would
        be if half of the error rate came from the largest such score: that score divided by twice the rate. (Scores s
        that make up half of the rate P have the chance P/2s, and so add sP/2 to the mean square.)
        """
        if not pilot.block:
            return math.inf
        log_largest_score = float(self._log_heavy_scores().max())
        log_rate = pilot.log_scale + math.log(pilot.block / pilot.trials)
        return max(pilot.relative_variance(), math.exp(min(log_largest_score - log_rate, _LARGEST_EXPONENT)) / 2)

    def _draw_competitors(self, trials: int, random: np.random.Generator, stop: Flag) -> tuple[Integers, Reals]:
        """Return the path of the competitor that each trial picks, and the logarithm of the trial's L + H.

        Trials that find no competitor, which can happen only if the list is empty, are left out.
        """
        experiment = self._experiment
        paths = np.zeros((trials, experiment.steps), np.int64)
        log_heavy = draw_passing_words(
            experiment.block.tables,
            experiment.crc_tables,
            self._branch_weights,
            self._gains,
            draw_last_states(self._by_last_state, trials, random),
            self._draws,
            self._log_heavy_scores(),
            paths,
            random,
            stop,
        )
        if not len(self._light.paths):
            has_competitor = log_heavy > -np.inf
            return paths[has_competitor], log_heavy[has_competitor]
        log_totals = np.logaddexp(self._log_light_score, log_heavy)
        is_light = random.random(trials) < np.exp(self._log_light_score - log_totals)
        rows = random.choice(len(self._light.paths), int(is_light.sum()), p=self._light_probabilities)
        paths[is_light] = self._light.paths[rows]
        return paths, log_totals

    def run(self, batch: int, trials: int, stop: Flag, _done: Reals, stream: int = UNION_STREAM) -> Tally:
        """Run the batch of this number, and return its tally. `Work.run` supplies `stop` and `_done`."""
        experiment = self._experiment
        random = experiment.random(stream, batch)
        competitors, log_scores = self._draw_competitors(trials, random, stop)
        wrong_bits = np.zeros(len(competitors), np.int64)
        noise = experiment.noise
        verdicts = try_with_crc(experiment.block, self._remainders, *noise, competitors, wrong_bits, random, stop)
        if (verdicts == UNDECIDED).any() and not stop[0]:
            raise list_exhausted_error(self._crc)
        has_won = verdicts == WON
        if not has_won.any():
            return Tally("union", batches=1, trials=trials)
        log_scale = float(log_scores[has_won].max())  # a tally takes scores of at most 1
        scores = np.exp(log_scores[has_won] - log_scale)
        return tally_of_scores(log_scale, trials, scores, scores * wrong_bits[has_won] / experiment.message_length)
