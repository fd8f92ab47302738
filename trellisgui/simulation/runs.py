"""This module simulates one code at one level of noise. It chooses an estimator, and runs it to a precision.

Trials are run in numbered batches, and each batch has its own seeded random generator. A round is a set of batches that
run in parallel, after which their sums are added to the `Tally`. The next round depends only on that tally, and never
on a measured time. So a seed gives the same result on any number of cores, even if the run is paused between rounds.

A precision is the distance from the block error rate to the farther end of its 95 % interval, as a share of that rate.
An Experiment holds the code, the channel and the seed. A Work holds the memory budget and the flag that cancels the
run, and spreads jobs over the cores.

There are two estimators. Both send the zero word, and give each trial a score whose mean is the block error rate. Plain
counting adds ordinary noise, and scores 1 for a wrongly decoded block.

The union estimator (see `union.py`) draws a nonzero codeword, called a competitor. It then draws the noise on the
condition that the competitor is likelier than the zero word. The competitor wins if the decoder chooses it, and not a
third word. The trial then scores the probability of that condition, divided by the probability of drawing this
competitor, and otherwise 0. With weak noise the condition is rare, so the score is small, but a third word seldom
interferes, so most trials score. With strong noise few trials score, and plain counting is quicker.

A pilot is a short run of the union estimator that serves only to choose between the two. The Bhattacharyya bound is the
sum of xʷ over the competitors, where w is the weight and x is about the channel's Bhattacharyya parameter.
"""

import math
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial, reduce

from trellisgui.computing.work import CORES, Cost, Work
from trellisgui.decoding.decoder import ListExhaustedError
from trellisgui.errors import CodeError
from trellisgui.simulation.experiment import Experiment
from trellisgui.simulation.kernels.vector_viterbi import LANE_COUNT
from trellisgui.simulation.plain_counting import CountingEstimator
from trellisgui.simulation.practical.counting import PracticalEstimator
from trellisgui.simulation.tally import FEWEST_UNION_TRIALS, PRECISION, EstimatorName, Tally
from trellisgui.simulation.union import USELESS_BOUND, UnionEstimator
from trellisgui.simulation.union_with_crc import CrcUnionEstimator

Estimator = CountingEstimator | UnionEstimator | CrcUnionEstimator

_BATCH_SECONDS = 0.02  # the modelled time of a batch
_MOST_TRIALS_PER_BATCH = 2**16
_MOST_BATCHES_PER_ROUND = 256
_PILOT_STREAM = 2  # the pilot has its own random stream, so that the choice of estimator cannot bias the estimate
_PILOT_TRIALS = 256
_FEWEST_PILOT_WINS = 12  # with fewer wins than this, the pilot's estimate of the variance is unreliable
_PILOT_BATCH_SECONDS = 0.5  # a pilot that is modelled to take longer is cut into batches
_NORMAL_QUANTILE = 1.96  # a 95 % interval reaches about this many standard deviations to each side
_UNSEEN_ERRORS = 3  # if n trials show no error, the rate is below 3/n with 95 % confidence
_LEAST_LOG10_RATE = -300  # a smaller rate is raised to this, so that its reciprocal fits a float

_NO_ERROR_YET = "No error has been seen yet, so it may take far longer. Choose more noise, or set the number of trials."


def _batch_size(estimator: Estimator) -> int:
    """Return the number of trials in one batch."""
    if isinstance(estimator, PracticalEstimator):
        return estimator.batch_size
    size = max(1, int(_BATCH_SECONDS / estimator.seconds_per_trial))
    if not isinstance(estimator, CountingEstimator):
        return min(size, FEWEST_UNION_TRIALS // 2)
    size = min(size, _MOST_TRIALS_PER_BATCH)
    # Round up, because the quickest decoder for plain counting takes LANE_COUNT blocks at once.
    return -(-size // LANE_COUNT) * LANE_COUNT


def _pilot(union: UnionEstimator | CrcUnionEstimator, work: Work) -> Tally:
    """Run the pilot, and return its tally."""
    seconds = _PILOT_TRIALS * union.seconds_per_trial
    size = math.ceil(_PILOT_TRIALS / math.ceil(seconds / _PILOT_BATCH_SECONDS))
    jobs = list(enumerate(min(size, _PILOT_TRIALS - first) for first in range(0, _PILOT_TRIALS, size)))
    work.admit(Cost(seconds / min(CORES, len(jobs)), 0), "Choosing the method of simulation", remedy="")
    work.scope = "the preparation"
    batches = sorted(work.run(partial(union.run, stream=_PILOT_STREAM), jobs, seconds))
    return reduce(Tally.plus, (tally for _, tally in batches))


def _is_counting_quicker(counting: CountingEstimator, union: UnionEstimator | CrcUnionEstimator, work: Work) -> bool:
    """Guess whether plain counting would reach a given precision sooner, from the bound and a pilot run of `union`.

    An estimator's time is proportional to the time of one trial, times the relative variance: the variance of a trial's
    score over its squared mean. For counting errors of probability p, that ratio is (1 − p)/p. For the union estimator,
    `pilot.relative_variance()` is the ratio that the pilot observed. `union.relative_variance(pilot)` is the same,
    except that with a CRC it may be raised to allow for rare, large scores that the pilot missed.
    """
    bound = union.bhattacharyya_bound
    if not 0 < bound < USELESS_BOUND:
        return True
    # Without a CRC the rate is below the bound, and no pilot shows a relative variance above its number of trials.
    least_counting_time = (1 - bound) / bound * counting.seconds_per_trial
    if isinstance(union, UnionEstimator) and least_counting_time > _PILOT_TRIALS * union.seconds_per_trial:
        return False
    pilot = _pilot(union, work)
    # If m of n trials win with equal scores, the relative variance is about n/m. Few wins together with a bound above 1
    # are a sign of strong noise.
    if pilot.relative_variance() > _PILOT_TRIALS / _FEWEST_PILOT_WINS and bound > 1:
        return True
    rate = 1.0  # if no competitor won, the noise is strong
    if log10_rates := pilot.log10_rate(is_bit=False):
        _, log10_rate, _ = log10_rates
        rate = 10 ** max(log10_rate, _LEAST_LOG10_RATE)
    counting_time = (1 - rate) / rate * counting.seconds_per_trial
    return counting_time < union.relative_variance(pilot) * union.seconds_per_trial


def _estimator_for(experiment: Experiment, method: EstimatorName | None, work: Work) -> Estimator:
    """Return the estimator that `method` names, or the one that seems quicker if it is None."""
    if not experiment.decoder.is_ideal:  # the union estimator holds only for maximum likelihood
        return PracticalEstimator(experiment)
    if method == "counting":
        return CountingEstimator(experiment)
    union = CrcUnionEstimator(experiment, work) if experiment.crc_frame else UnionEstimator(experiment, work)
    if method == "union":
        return union
    counting = CountingEstimator(experiment)
    return counting if _is_counting_quicker(counting, union, work) else union


def _trials_needed(tally: Tally, precision: float, trials: int | None) -> float:
    """Return how many more trials are needed to make `trials` in all, or else an estimate for the precision."""
    if trials:
        return trials - tally.trials
    return tally.still_needed(precision)


def _next_round(tally: Tally, needed: float, batch_size: int, is_exact: bool) -> list[int]:
    """Return the sizes of the next round's batches. If `is_exact`, they add up to no more than `needed`."""
    if is_exact:
        count = min(_MOST_BATCHES_PER_ROUND, math.ceil(needed / batch_size))
        return [min(batch_size, int(needed) - i * batch_size) for i in range(count)]
    # An early estimate of what is needed is rough, so a round adds at most about twice the trials made so far. It
    # always has at least two batches.
    count = math.ceil(min(needed, 2 * tally.trials) / batch_size)
    return [batch_size] * min(_MOST_BATCHES_PER_ROUND, max(2, count))


def _trials_foreseen(tally: Tally, precision: float, trials: int | None) -> float:
    """Estimate how many more trials the run will make, for the estimate of its time.

    The precision p needs (1.96/p)² times the relative variance in all. Until an error is seen, the result is a lower
    bound. (`Tally.still_needed`, which plans the rounds, is then infinite, and too high after the first few errors.)
    """
    if trials:
        return trials - tally.trials
    variance = tally.relative_variance() if tally.block else tally.trials / _UNSEEN_ERRORS
    fewest = FEWEST_UNION_TRIALS if tally.method == "union" else 1
    return max(fewest, variance * (_NORMAL_QUANTILE / precision) ** 2) - tally.trials


@contextmanager
def _explaining_a_list_given_up(experiment: Experiment) -> Iterator[None]:
    """Replace the list decoder's error, which blames a received word, by the cause and remedy for a simulation."""
    try:
        yield
    except ListExhaustedError:
        assert experiment.crc_frame
        channel = experiment.channel
        level = f"a probability of {channel.point:g}"
        less_noise = "a lower probability"
        if channel.name == "awgn":
            level = f"{channel.point:g} dB"
            less_noise = "a higher Eb/N₀"
        raise CodeError(
            f"At {level}, the noise is too strong to simulate a CRC of {experiment.crc_frame.check_bits} bits. "
            "Maximum-likelihood decoding goes through the likeliest paths until one passes the CRC. In one block there "
            f"were too many, and the list decoder gave up. Choose {less_noise}, a shorter CRC or a smaller N, or "
            "simulate the code without its CRC."
        ) from None


def _rounds(estimator: Estimator, tally: Tally, precision: float, trials: int | None, work: Work) -> Iterator[Tally]:
    """Add rounds of trials to the tally until it suffices, and yield it after each. They are one step of `work`."""
    batch_size = _batch_size(estimator)
    foreseen = max(batch_size, _trials_foreseen(tally, precision, trials))
    work.admit(Cost(foreseen * estimator.seconds_per_trial / CORES, 0), "Simulating this point", remedy="")
    work.scope = "this point"
    round_work = work.apart()  # a round's progress is not that of the point
    made = 0
    while (needed := _trials_needed(tally, precision, trials)) > 0:
        sizes = _next_round(tally, needed, batch_size, is_exact=bool(trials))
        jobs = list(enumerate(sizes, start=tally.batches))
        total = made + max(sum(sizes), _trials_foreseen(tally, precision, trials))
        if not trials and not tally.trials and tally.method == "counting":  # nothing says yet how rare errors are
            total = math.inf
        work.caveat = ""
        if not trials and tally.trials and not tally.block:
            work.caveat = _NO_ERROR_YET
        work.check(made / total)
        batches = {}
        for index, batch in round_work.run(estimator.run, jobs, len(jobs) * batch_size * estimator.seconds_per_trial):
            batches[index] = batch
            made += sizes[index]
            work.fraction = made / total
        # Adding the batches in the order of their numbers makes even the rounding repeatable.
        for index in sorted(batches):
            tally = tally.plus(batches[index])
        yield tally


def tallies(
    experiment: Experiment,
    work: Work,
    precision: float = PRECISION,
    trials: int | None = None,
    before: Tally | None = None,
    method: EstimatorName | None = None,
) -> Iterator[Tally]:
    """Yield the tally after each round, until the precision is reached.

    `before` is the tally of an earlier run to continue. Nothing is yielded if it already suffices.

    If `trials` is given, plain counting runs until the tally holds that many trials, whatever the precision. `before`
    must then come from plain counting too, which is not checked. Without `trials`, the estimator is that of `before`,
    or else the one that `method` names, or else the one that seems quicker.
    """
    if trials:
        method = "counting"
    elif before:
        method = before.method
    with _explaining_a_list_given_up(experiment):
        estimator = _estimator_for(experiment, method, work)
        tally = before or Tally("counting" if isinstance(estimator, CountingEstimator) else "union")
        yield from _rounds(estimator, tally, precision, trials, work)


def last_tally(experiment: Experiment, work: Work, precision: float, trials: int | None = None) -> Tally:
    """Run `tallies` to its end, and return the final tally."""
    return deque(tallies(experiment, work, precision, trials), maxlen=1)[0]
