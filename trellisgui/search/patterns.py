"""Every puncturing pattern of a period that sends so many symbols. A column is one output at one step."""

from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from trellisgui.codes.code import MAX_OUTPUTS
from trellisgui.codes.frame import sent_places
from trellisgui.codes.minimal import reduction
from trellisgui.codes.mother import mother
from trellisgui.computing.arrays import Integers
from trellisgui.computing.work import IMPOSSIBLE, Cost, Work
from trellisgui.counting import costs
from trellisgui.counting.steps import MAX_BRANCHES, branches_a_step, nonzero_outputs, steps_of
from trellisgui.errors import CodeError
from trellisgui.search.question import NO_BAR, BestPatterns, Found, Rank
from trellisgui.search.ranking import LARGEST_TERM, free_rank_of_steps
from trellisgui.search.sieving import MOST_PROBES, SievedSpace, padded_probes, short_inputs
from trellisgui.search.space import Choices

if TYPE_CHECKING:
    from trellisgui.search.kernels.sieve import Probes


def forced_and_open(question: BestPatterns) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """[step, output]: what every pattern sends, and what one may send. Of two compatible ones, one holds the other."""
    code, period, sent = question.code, question.period, question.sent
    least, most = period * len(code.generator), min(period * code.outputs, MAX_OUTPUTS)
    if not least <= sent <= most:
        raise CodeError(f"A period of {period} steps sends from {least} to {most} symbols, not {sent}.")
    if period % code.period:
        raise CodeError(f"To be compatible with the present pattern, the period must be a multiple of {code.period}.")
    present = sent_places(code, period)
    return (present, ~present) if sent > present.sum() else (np.zeros_like(present), present)


class Patterns(SievedSpace):
    def __init__(self, question: BestPatterns) -> None:
        self._question, self._mother = question, mother(question.code)
        self._forced, is_open = forced_and_open(question)
        self._places = np.argwhere(is_open)
        choices = Choices(len(self._places), question.sent - int(self._forced.sum()), 1)
        size = choices.from_column(0, choices.picks)
        super().__init__(self._mother.field, len(self._mother.generator), choices, size, min(1 << 16, size // 24 + 16))

    def cost(self) -> Cost:
        branches = branches_a_step(self._mother) * self._question.period
        if branches > MAX_BRANCHES:
            return IMPOSSIBLE
        return costs.pattern_search_cost(self.size, branches)

    @cached_property
    def sieve(self) -> tuple["Probes", Integers]:
        """A probe enters the registers, so that feedback plays no part. Each is tried at every phase."""
        code, period, field = self._mother, self._question.period, self.field
        inputs = short_inputs(field, self.k, 64, MOST_PROBES // period)
        steps = -(-(inputs.shape[1] + code.memory) // period) * period
        outputs = np.zeros((len(inputs), steps, code.outputs), np.uint8)
        for i, row in enumerate(code.generator):
            for j, taps in enumerate(row):
                for delay, tap in enumerate(taps):
                    part = outputs[:, delay : delay + inputs.shape[1], j]
                    part[:] = field.add(part, field.products[tap, inputs[:, :, i]])
        folded = np.count_nonzero(outputs.reshape(len(inputs), -1, period, code.outputs), axis=1)
        weights = np.stack([np.roll(folded, phase, axis=1) for phase in range(period)], axis=1)
        weights = weights.reshape(-1, period, code.outputs)
        values = np.repeat(np.count_nonzero(inputs, axis=(1, 2)) * (not code.is_recursive), period)
        by_place = weights[:, self._places[:, 0], self._places[:, 1]].T.astype(np.uint8)
        return padded_probes(by_place, weights[:, self._forced].sum(axis=1), values), self._rotations()

    def _rotations(self) -> Integers:
        """Those that leave the present pattern as it is."""
        period, own = self._question.period, self._question.code.period
        index = np.zeros(self._forced.shape, np.int64)
        index[*self._places.T] = np.arange(len(self._places))
        turned = [np.roll(index, turn, axis=0)[*self._places.T] for turn in range(own, period, own)]
        return np.array(turned, np.int64).reshape(len(turned), len(self._places))

    @cached_property
    def _outputs(self) -> NDArray[np.uint8]:
        return nonzero_outputs(self._mother)

    def judged(self, chosen: Integers, bar: Rank, work: Work) -> Found | None:
        pattern = self._forced.astype(np.uint8)
        pattern[*self._places[chosen].T] = 1
        # Another start may lower the later counts, so only the distance and the first count can rule a pattern out.
        lenient = (*bar[:2], *(LARGEST_TERM for _ in bar[2:]))
        if not self._rank(pattern, lenient, work):
            return None
        # From twice the free distance on, the counts depend on the step at which a section begins. A start that leaves
        # the punctured encoder minimal is preferred, since the free spectrum then has these very input weights.
        turns = range(0, self._question.period, self._question.code.period)
        found = filter(None, (self._found(np.roll(pattern, turn, axis=0), work) for turn in turns))
        ranked = sorted(found, key=lambda each: each.order)
        return next((each for each in ranked if reduction(each.code).is_minimal), next(iter(ranked), None))

    def _rank(self, pattern: NDArray[np.uint8], bar: Rank, work: Work) -> Rank | None:
        steps = steps_of(self._mother)
        weights = (pattern @ self._outputs.reshape(len(self._outputs), -1)).reshape(-1, *steps.targets.shape)
        return free_rank_of_steps(steps._replace(weights=weights), self.input_weights, bar, work)

    def _found(self, pattern: NDArray[np.uint8], work: Work) -> Found | None:
        rank = self._rank(pattern, NO_BAR, work)
        return Found(rank, replace(self._mother, puncture=tuple(map(tuple, pattern.T.tolist())))) if rank else None
