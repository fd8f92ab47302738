"""This module looks for a change of convention under which a received word fits much better than as it was given.

`misfit_changes.py` lists the changes, and `misfit_evidence.py` defines the evidence for one. That evidence decides
alone whether a change is reported. The rest of this module saves time, and can only lose a finding, never add one:

- A long word is judged on a stretch, which is made of its beginning and its end.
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
from trellisgui.codes.termination import PROJECTION
from trellisgui.computing.arrays import Reals
from trellisgui.computing.work import Work
from trellisgui.decoding.encoder import as_sent, closing_matrix
from trellisgui.decoding.misfit_changes import BYTE, Change, changes_at_the_ends, changes_throughout, spare_symbols
from trellisgui.decoding.misfit_evidence import (
    Fit,
    Sizes,
    fitted,
    log_words,
    normalised,
    ratio_of_changed_code,
    ratio_of_given_code,
)
from trellisgui.decoding.received import step_costs
from trellisgui.decoding.trellises import decoding_trellis
from trellisgui.errors import CodeError

FALSE_ALARMS = 1e-3  # the bound α on the probability that an ordinary word draws a suggestion
_THRESHOLD = -math.log(FALSE_ALARMS)
_RIVAL = math.log(10)  # another change is named too if it is at least a tenth as probable
_MOST_NAMED = 3

_HALF_STRETCH = 512  # symbols from each end of a long word
_SHORTEST_HALF = 64  # symbols; a large trellis gets a shorter stretch, down to this
_BRANCHES_A_TRIAL = 2e6  # the stretch is shortened so that one Viterbi pass visits about this many branches
_MOST_BRANCHES = 1.5e8  # each of the search's two rounds stops after this many, or about 0.2 s
_MOST_TRIALS = 160  # or after this many words
_CLOSING_PASSES = 8  # the Viterbi passes that are reckoned for a tail-biting word that fits badly
_LARGEST_TABLES = 2**20  # branches; a larger trellis is not searched
_CLEAR_SHARE = 0.1  # a word fits far better than noise if its log-likelihood ratio is this share of the most possible


class Trial(NamedTuple):
    """A Trial is the outcome of decoding the stretch under one change."""

    change: Change
    fit: Fit
    sizes: Sizes
    score: float


class Finding(NamedTuple):
    """A Finding holds the changes that fit much better, the simplest first, and what they are compared with."""

    trials: list[Trial]
    errors: int | None  # of the word as given, or None if no codeword has its length
    places: int  # how many were judged
    is_stretch: bool  # they are only the two ends of the word
    hides_complement: bool  # the first change sets a polarity, and the complement of its word fits equally well


class _Stretch:
    """A _Stretch is a word, or for a long one its two ends with a gap of erasures between them.

    What is cut out is a whole number of sections and bytes, and the gap lets the encoder reach any state. So the
    stretch of a codeword is again a codeword, of the same termination.
    """

    def __init__(self, frame: Frame, costs: Reals, work: Work) -> None:
        code = frame.code
        self.frame = frame
        self.work = work
        self.length = len(costs)
        self.branches_a_symbol = decoding_trellis(code).branches * code.period / code.n
        self.head = self.tail = len(costs)  # the stretch has the places before `head`, and those from `tail` on
        self.gap = 0
        unit = math.lcm(code.n, BYTE)
        half = int(min(_HALF_STRETCH, max(_SHORTEST_HALF, _BRANCHES_A_TRIAL / self.branches_a_symbol / 2)))
        alignment = unit if code.is_block else BYTE
        head = -(-half // alignment) * alignment
        gap = -(-(code.memory + 1) * code.outputs // alignment) * alignment
        cut = (len(costs) - 2 * head - gap) // unit * unit
        if cut > 0:
            self.head = head
            self.tail = head + gap + cut
            self.gap = gap
            costs = np.concatenate([costs[:head], np.zeros((gap, code.q)), costs[self.tail :]])
        self.costs = normalised(costs)
        self.sizes = Sizes(self.costs)
        # About so many paths cross the gap with the same metric. A score must count them all.
        self.log_ties = max(0, self.gap * code.k / code.n - sum(code.row_degrees)) * math.log(code.q)
        self._sizes_between = {(False, 0, 0): self.sizes}

    def part_of(self, codeword: Sequence[int]) -> list[int]:
        """Return the symbols of a whole codeword at the places of the stretch."""
        return [*codeword[: self.head], *[0] * self.gap, *codeword[self.tail :]]

    def tried(self, change: Change) -> Trial | None:
        """Decode the stretch under a change. Return None if no codeword then has its length."""
        code = change.changed_code(self.frame.code)
        places = change.places(len(self.costs))
        try:
            frame = Frame(code, change.termination or self.frame.termination).for_received(len(places))
        except CodeError:
            return None
        costs = self.costs[places]
        costs[places < 0] = 0
        kept = (change.has_bytes_reversed, change.offset, change.end_offset)
        if kept not in self._sizes_between:
            self._sizes_between[kept] = Sizes(costs)
        sizes = self._sizes_between[kept]
        by_step = step_costs(frame, costs[:, ::-1] if change.is_complemented else costs)
        if change.order:
            by_step = by_step[:, np.argsort(change.order)]
        fit = fitted(frame, decoding_trellis(change.base_code(self.frame.code)), by_step, self.work)
        score = math.log(change.weight) + sizes.mean_ratio(fit.metric) - log_words(frame) + self.log_ties
        return Trial(change, fit, sizes, score)

    def can_decode(self, change: Change) -> bool:
        """Tell whether the decoder takes the whole word after a change. With feedback, tail-biting may not close."""
        code = change.changed_code(self.frame.code)
        termination = change.termination or self.frame.termination
        try:
            frame = Frame(code, termination, self.frame.crc if termination.is_closed else None)
            frame = frame.for_received(self.length - change.offset - change.end_offset)
            if termination.end == "same" and code.is_recursive:
                closing_matrix(frame)
        except CodeError:
            return False
        return True


def _fits_plainly(stretch: _Stretch, error_costs: Reals) -> bool:
    """Tell whether a word fits far better than noise, with errors that favour neither its ends nor any output.

    `error_costs` holds what the likeliest codeword costs at each place of the stretch.
    """
    code = stretch.frame.code
    frame = Frame(code, stretch.frame.termination).for_received(len(error_costs))
    sizes = stretch.sizes
    metric = float(error_costs.sum())
    ratio = sizes.best_ratio(metric)
    log_codewords = log_words(frame) - stretch.log_ties
    if ratio - log_codewords < max(_THRESHOLD / 2, _CLEAR_SHARE * (sizes.known * math.log(code.q) - log_codewords)):
        return False
    if code.is_block:
        return True
    zone = min((2 * code.memory + 1) * code.n // code.period, len(error_costs) // 3)  # what a wrong state can spoil
    middle = error_costs[zone : len(error_costs) - zone]
    if sizes.best_ratio(float(middle.sum()) * len(error_costs) / len(middle)) - ratio > _THRESHOLD:
        return False
    # This is the log-likelihood ratio for an error rate that depends on the place within a section.
    counts = np.bincount(np.flatnonzero(error_costs) % code.n)
    counts = counts[counts > 0]
    return float(counts @ np.log(counts * code.n / counts.sum())) < _THRESHOLD + code.n / 2


def _promising_changes(stretch: _Stretch) -> list[tuple[float, Change]]:
    """Try each of the `changes_throughout` with free ends. Return them with a bound on their score, highest first."""
    code = stretch.frame.code
    length = len(stretch.costs)
    has_bytes = code.q == 2 and stretch.sizes.is_hard and length % BYTE == 0
    trials = min(_MOST_TRIALS, int(_MOST_BRANCHES / (stretch.branches_a_symbol * length)))
    # A zero-tail code has fewer words than the projection by this much, which is the most that a score can rise.
    rise = (sum(code.row_degrees) + code.memory * len(code.generator)) * math.log(code.q)
    bounded = []
    for change in changes_throughout(code, has_bytes)[:trials]:
        spare, _ = spare_symbols(change.changed_code(code), length - change.offset)
        if trial := stretch.tried(replace(change, end_offset=spare, termination=PROJECTION)):
            left_out = (change.offset + spare) * math.log(code.q)  # another end may use these symbols
            bounded.append((trial.score + rise + left_out, change))
    return sorted(bounded, key=lambda pair: -pair[0])


def _better_trials(stretch: _Stretch, given: Trial | None) -> list[Trial]:
    """Return the trials whose score is far above that of the word as given, and above that of pure noise."""
    least = _THRESHOLD
    if given:
        least += max(0.0, given.sizes.best_ratio(given.fit.metric) - log_words(given.fit.frame) + stretch.log_ties)
    passes_left = min(_MOST_TRIALS, _MOST_BRANCHES / (stretch.branches_a_symbol * len(stretch.costs)))
    better = []
    for bound, throughout in _promising_changes(stretch):
        if bound < least:
            break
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


def _hides_complement(stretch: _Stretch, trial: Trial) -> bool:
    """Tell whether a trial inverts an output, and would fit just as well with all other outputs inverted instead."""
    if not trial.change.inverted:
        return False
    complement = stretch.tried(replace(trial.change, is_complemented=True))
    return complement is not None and math.isclose(complement.fit.metric, trial.fit.metric)


def better_conventions(frame: Frame, costs: Reals, work: Work, codeword: Sequence[int] | None) -> Finding | None:
    """Return the changes under which the word fits much better, or None if there are none.

    The frame need not have a length. `codeword` is the likeliest one without regard to a CRC, if the caller has it.
    """
    trellis = decoding_trellis(frame.code)
    if not len(costs) or trellis.branches > _LARGEST_TABLES or 2 * trellis.tables_cost.memory > work.budget:
        return None
    stretch = _Stretch(frame, costs, work)
    if codeword is not None:
        error_costs = stretch.costs[np.arange(len(stretch.costs)), stretch.part_of(codeword)]
        if not error_costs.any() or _fits_plainly(stretch, error_costs):
            return None
    given = stretch.tried(Change())
    if given and codeword is None:
        error_costs = _costs_as_sent(given.fit, stretch.costs)
        if not error_costs.any() or _fits_plainly(stretch, error_costs):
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
