"""This module looks for a change of convention under which a received word fits much better than as it was given.

`misfit_changes.py` lists the changes, and `misfit_evidence.py` defines the evidence for one. That evidence decides
alone whether a change is reported. The rest of this module saves time, and can only lose a finding, never add one:

- A long word is judged on a stretch, which is made of its beginning and its end (`misfit_stretch.py`).
- A word is left alone if it fits far better than noise would, and its errors show no pattern.
- Each change is first tried with both ends free, which bounds what it can reach under any termination.
- A score, which is the evidence with only the likeliest codeword in each sum, picks the changes worth the full sums.

Costs are indexed [place, symbol], as in `received.py`. No CRC is taken into account.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from trellisgui.codes.frame import Frame
from trellisgui.computing.arrays import Reals
from trellisgui.computing.work import Work
from trellisgui.decoding.encoder import as_sent
from trellisgui.decoding.misfit_changes import BYTE, Change, changes_at_the_ends, changes_throughout, with_free_ends
from trellisgui.decoding.misfit_evidence import (
    Fit,
    log_words,
    ratio_of_changed_code,
    ratio_of_given_code,
)
from trellisgui.decoding.misfit_stretch import Stretch, Trial, layout_of
from trellisgui.decoding.trellises import decoding_trellis

FALSE_ALARMS = 1e-3  # the bound α on the probability that an ordinary word draws a suggestion
_THRESHOLD = -math.log(FALSE_ALARMS)
_RIVAL = math.log(10)  # another change is named too if it is at least a tenth as probable
_MOST_NAMED = 3
_UNCHANGED = Change()

_MOST_BRANCHES = 1.5e8  # each of the search's two rounds stops after this many, or about 0.2 s
_MOST_TRIALS = 160  # or after this many words
_CLOSING_PASSES = 8  # the Viterbi passes that are reckoned for a tail-biting word that fits badly
_LARGEST_TABLES = 2**20  # branches; a larger trellis is not searched
_CLEAR_SHARE = 0.1  # a word fits far better than noise if its log-likelihood ratio is this share of the most possible


class Finding(NamedTuple):
    """A Finding holds the changes that fit much better, the simplest first, and what they are compared with."""

    trials: list[Trial]
    errors: int | None  # of the word as given, or None if no codeword has its length
    places: int  # how many were judged
    is_stretch: bool  # they are only the two ends of the word
    hides_complement: bool  # the first change sets a polarity, and the complement of its word fits equally well


def _fits_plainly(stretch: Stretch, error_costs: Reals) -> bool:
    """Tell whether a word fits far better than noise, with errors that favour neither its ends nor any output.

    `error_costs` holds what the likeliest codeword costs at each place of the stretch.
    """
    code = stretch.frame.code
    layout = layout_of(code, stretch.frame.termination, len(error_costs), _UNCHANGED)
    assert layout  # the stretch has a likeliest codeword
    sizes = stretch.sizes
    metric = float(error_costs.sum())
    ratio = sizes.best_ratio(metric)
    log_codewords = layout.log_words - stretch.log_ties
    if ratio - log_codewords < max(_THRESHOLD / 2, _CLEAR_SHARE * (sizes.known * math.log(code.q) - log_codewords)):
        return False
    if code.is_block:
        return True
    zone = min((2 * code.memory + 1) * code.n // code.period, len(error_costs) // 3)  # what a wrong state can spoil
    middle = error_costs[zone : len(error_costs) - zone]
    if sizes.best_ratio(float(middle.sum()) * len(error_costs) / len(middle)) - ratio > _THRESHOLD:
        freed = stretch.tried(with_free_ends(_UNCHANGED, code, len(error_costs)))
        if freed and sizes.best_ratio(freed.fit.metric) - ratio > _THRESHOLD:
            return False
    # This is the log-likelihood ratio for an error rate that depends on the place within a section.
    counts = np.bincount(np.flatnonzero(error_costs) % code.n)
    counts = counts[counts > 0]
    return float(counts @ np.log(counts * code.n / counts.sum())) < _THRESHOLD + code.n / 2


def _promising_changes(stretch: Stretch) -> list[tuple[float, Change]]:
    """Try each of the `changes_throughout` with free ends. Return them with a bound on their score, best first.

    The order is that of the score. The bound is too loose for it, since it counts every symbol that an offset leaves
    out as a perfect fit, and a long puncturing pattern has many large offsets.
    """
    code = stretch.frame.code
    length = len(stretch.costs)
    has_bytes = code.q == 2 and stretch.sizes.is_hard and length % BYTE == 0
    trials = min(_MOST_TRIALS, int(_MOST_BRANCHES / (stretch.branches_a_symbol * length)))
    # A zero-tail code has fewer words than the projection by this much, which is the most that a score can rise.
    rise = (sum(code.row_degrees) + code.memory * len(code.generator)) * math.log(code.q)
    scored = []
    for change in changes_throughout(code, has_bytes)[:trials]:
        if trial := stretch.tried(with_free_ends(change, code, length)):
            left_out = (change.offset + trial.change.end_offset) * math.log(code.q)  # other ends may use these
            scored.append((trial.score, trial.score + rise + left_out, change))
    return [(bound, change) for _, bound, change in sorted(scored, key=lambda entry: -entry[0])]


def _better_trials(stretch: Stretch, given: Trial | None) -> list[Trial]:
    """Return the trials whose score is far above that of the word as given, and above that of pure noise."""
    least = _THRESHOLD
    if given:
        least += max(0.0, given.sizes.best_ratio(given.fit.metric) - log_words(given.fit.frame) + stretch.log_ties)
    passes_left = min(_MOST_TRIALS, _MOST_BRANCHES / (stretch.branches_a_symbol * len(stretch.costs)))
    better = []
    for bound, throughout in _promising_changes(stretch):
        if bound < least or passes_left <= 0:
            continue
        for change in changes_at_the_ends(throughout, stretch.frame, len(stretch.costs)):
            if passes_left <= 0 or not change.count:
                continue
            passes_left -= _CLOSING_PASSES if (change.termination or stretch.frame.termination).end == "same" else 1
            trial = stretch.tried(change)
            if trial and trial.score >= least and (not given or trial.fit.metric < given.fit.metric):
                better.append(trial)
    return [trial for trial in better if stretch.can_decode(trial.change)]


def _simplest_first(trials: list[Trial]) -> list[Trial]:
    """Return the simplest trial that no other fits much better, and then those that are about as probable."""
    best = max(trials, key=lambda trial: trial.score)

    def is_adequate(trial: Trial) -> bool:
        fits_as_closely = trial.sizes.known >= best.sizes.known and trial.fit.metric <= best.fit.metric
        return fits_as_closely or trial.score > best.score - _RIVAL

    first = min(filter(is_adequate, trials), key=lambda trial: (trial.change.count, -trial.score))
    named = {_key(first): first}
    for trial in sorted(trials, key=lambda trial: -trial.score):
        if trial.score > first.score - _RIVAL and trial.change.count <= first.change.count:
            named.setdefault(_key(trial), trial)
    return list(named.values())[:_MOST_NAMED]


def _key(trial: Trial) -> bytes:
    """Return what two trials share if they decode to the same inputs, so that only one of them need be named."""
    inputs, _ = trial.fit.trellis.symbols_of(trial.fit.path)
    return inputs[: trial.fit.frame.tail_from].tobytes()


def _hides_complement(stretch: Stretch, trial: Trial) -> bool:
    """Tell whether a trial inverts an output, and would fit just as well with all other outputs inverted instead."""
    if not trial.change.inverted:
        return False
    complement = stretch.tried(replace(trial.change, is_complemented=True))
    return complement is not None and math.isclose(complement.fit.metric, trial.fit.metric)


def better_conventions(
    frame: Frame, costs: Reals, work: Work, codeword: Sequence[int] | None, is_thorough: bool = False
) -> Finding | None:
    """Return the changes under which the word fits much better, or None if there are none.

    The frame need not have a length. `codeword` is the likeliest one without regard to a CRC, if the caller has it.
    A thorough search does not leave a word alone just because it fits far better than noise.
    """
    trellis = decoding_trellis(frame.code)
    if not len(costs) or trellis.branches > _LARGEST_TABLES or 2 * trellis.tables_cost.memory > work.budget:
        return None
    stretch = Stretch(frame, costs, work)

    def is_left_alone(error_costs: Reals) -> bool:
        return not error_costs.any() or (not is_thorough and _fits_plainly(stretch, error_costs))

    if codeword is not None:
        error_costs = stretch.costs[np.arange(len(stretch.costs)), stretch.part_of(codeword)]
        if is_left_alone(error_costs):
            return None
    given = stretch.tried(_UNCHANGED)
    if given and codeword is None:
        error_costs = _costs_as_sent(given.fit, stretch.costs)
        if is_left_alone(error_costs):
            return None
    better = _better_trials(stretch, given)
    if not better:
        return None
    least = _THRESHOLD + (ratio_of_given_code(given.fit) if given else 0)
    trials = [
        trial
        for trial in _simplest_first(better)
        if math.log(trial.change.weight) + ratio_of_changed_code(trial.fit, trial.sizes) >= least
    ]
    if not trials:
        return None
    errors = given.fit.errors if given else None
    places = len(stretch.costs) - stretch.gap
    return Finding(trials, errors, places, stretch.gap > 0, _hides_complement(stretch, trials[0]))


def _costs_as_sent(fit: Fit, costs: Reals) -> Reals:
    """Return what the Fit's likeliest codeword costs at each place of the word that has these costs."""
    _, outputs = fit.trellis.symbols_of(fit.path)
    return costs[np.arange(len(costs)), as_sent(fit.frame, outputs)]
