"""Every feedforward encoder with given register lengths. A column of G(D) is a number, with a digit for each tap.

The digits are in the order of a branch's: the cells of each register, and then the inputs.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from trellisgui.algebra import linear
from trellisgui.algebra.field import Field, Matrix, finite_field, trimmed
from trellisgui.codes.block import BlockCode
from trellisgui.codes.code import Code
from trellisgui.codes.minimal import reduction
from trellisgui.codes.termination import TAIL_BITING
from trellisgui.computing.arrays import Integers
from trellisgui.computing.work import IMPOSSIBLE, Cost, Work
from trellisgui.counting import costs
from trellisgui.counting.kernels.arguments import Steps
from trellisgui.counting.steps import MAX_BRANCHES, by_state, steps_of
from trellisgui.search.question import NO_BAR, BestCodes, Found, Rank
from trellisgui.search.ranking import PATH_CEILING, block_rank, free_rank_of_steps, is_encoder, terminated_rank
from trellisgui.search.sieving import MOST_PROBES, SievedSpace, padded_probes, short_inputs
from trellisgui.search.space import Choices

if TYPE_CHECKING:
    from trellisgui.search.kernels.sieve import Probes

_TREE_MEMORY = 12  # from here on, searching a tree is quicker than building the trellis


def register_lengths(memory: int, k: int, least: int = 0) -> Iterator[tuple[int, ...]]:
    """Every way to share the memory among the inputs, with the shortest register first. The most even way leads."""
    if k == 1:
        yield (memory,)
        return
    for first in range(memory // k, least - 1, -1):
        yield from ((first, *rest) for rest in register_lengths(memory - first, k - 1, first))


def is_reversible(question: BestCodes) -> bool:
    """Whether a code ranks as its reverse does."""
    termination = question.termination
    return question.sections is None or termination.is_closed or termination.start == termination.end


def _is_undelayed(question: BestCodes) -> bool:
    """Delaying one output changes neither a free spectrum nor a tail-biting code. So for k = 1 each begins at once."""
    return question.k == 1 and (question.sections is None or question.termination == TAIL_BITING)


def _reversed(taps: Matrix, registers: tuple[int, ...], question: BestCodes) -> Matrix:
    """Taps [input, output, delay], read backwards from each register's end; if undelayed, from each one's last tap."""
    length = taps.shape[2]
    if _is_undelayed(question):
        ends = length - 1 - (taps[:, :, ::-1] > 0).argmax(axis=2, keepdims=True)
    else:
        ends = np.array(registers).reshape(-1, 1, 1)
    return np.take_along_axis(taps, (ends - np.arange(length)) % length, axis=2)  # past the end lie only zeros


def _encoder(field: Field, taps: Matrix) -> Code:
    """From taps [input, output, delay]."""
    generator = tuple(tuple(map(trimmed, row)) for row in taps.tolist())
    return Code(field, taps.shape[1], generator, ((1,),) * len(taps))


def as_tabulated(code: Code, question: BestCodes) -> Code:
    """Outputs in the order of their octal numbers; and of a code and its reverse, the one with the larger last."""
    length = code.memory + 1
    taps = np.array([[(*entry, *[0] * (length - len(entry))) for entry in row] for row in code.generator], np.uint8)
    twins, reverse = [taps], _reversed(taps, code.row_degrees, question)
    if is_reversible(question) and _encoder(code.field, reverse).row_degrees == code.row_degrees:
        twins.append(reverse)

    def in_order(twin: Matrix) -> Matrix:
        return twin[:, sorted(range(code.outputs), key=lambda output: twin[:, output].tolist())]

    return _encoder(code.field, max(map(in_order, twins), key=lambda twin: twin[:, ::-1].tolist()))


class Encoders(SievedSpace):
    def __init__(self, question: BestCodes, registers: tuple[int, ...]) -> None:
        self._question, self._registers = question, registers
        q, taps = question.q, question.memory + question.k
        self._is_cyclic = question.sections is not None and question.termination == TAIL_BITING
        self._is_undelayed = _is_undelayed(question)
        columns = q ** (taps - 1) if self._is_undelayed else (q**taps - 1) // (q - 1)
        choices = Choices(columns, question.n, 0)
        size = choices.from_column(0, question.n)
        if question.k == 1 and not self._is_cyclic and question.memory:
            size -= choices.from_column(columns - columns // q, question.n)  # none of theirs has the last tap
        self._branches = q**taps
        # Early parts rank many of their candidates, and results should show within a second or so.
        part_size = max(64, min(1 << 20, size // 24 + 1, (1 << 48) // self._branches**2))
        super().__init__(finite_field(q), question.k, choices, size, part_size)

    def cost(self) -> Cost:
        if self._branches > MAX_BRANCHES or self.size > 10**200:
            return IMPOSSIBLE
        question = self._question
        ranking = costs.ranking_seconds(
            self._branches, question.q**question.memory * self._is_cyclic, question.sections
        )
        return costs.sieving_cost(self.size, self.choices.columns, self._probe_count, ranking, self._branches)

    @property
    def _probe_count(self) -> int:
        return min(MOST_PROBES, max(256, self._branches // 4))

    @cached_property
    def _delays(self) -> list[tuple[int, int]]:
        """(input, delay) of each tap."""
        cells = [(i, delay) for i, length in enumerate(self._registers) for delay in range(1, length + 1)]
        return cells + [(i, 0) for i in range(self.k)]

    def _scaled(self, columns: Matrix) -> Matrix:
        """So that the last nonzero digit is 1, which for k = 1 and no delay is the first tap."""
        last = columns.shape[1] - 1 - (columns[:, ::-1] > 0).argmax(axis=1)
        lead = columns[np.arange(len(columns)), last]
        return np.asarray(self.field.products[self.field.inverses[lead][:, None], columns])

    @cached_property
    def _columns(self) -> Matrix:
        """[column, tap]. Those with the last tap come first, and a fixed shuffle brings good ones early."""
        every = linear.span(self.field, linear.identity(len(self._delays)))[1:]
        columns = every[(self._scaled(every) == every).all(axis=1) & (every[:, -1] > 0 if self._is_undelayed else True)]
        columns = columns[np.random.default_rng(0).permutation(len(columns))]
        return np.asarray(columns[np.argsort(columns[:, self._question.memory - 1] == 0, kind="stable")])

    def _numbers(self, columns: Matrix) -> Integers:
        return np.asarray(columns @ self.field.order ** np.arange(columns.shape[1], dtype=np.int64))

    def _taps(self, columns: Matrix) -> Matrix:
        """[input, column, delay]"""
        inputs, delays = zip(*self._delays, strict=True)
        taps = np.zeros((self.k, len(columns), max(self._registers) + 1), np.uint8)
        taps[inputs, :, delays] = columns.T
        return taps

    def _as_columns(self, taps: Matrix) -> Matrix:
        inputs, delays = zip(*self._delays, strict=True)
        return taps[inputs, :, delays].T

    def _symmetries(self) -> Integers:
        """Reversing time, where the termination allows it, and exchanging neighbouring inputs of equal memory."""
        question, taps, images = self._question, self._taps(self._columns), []
        if is_reversible(question):
            images.append(_reversed(taps, self._registers, question))
        for i, j in pairwise(range(self.k)):
            if self._registers[i] == self._registers[j]:
                images.append(taps[[*range(i), j, i, *range(j + 1, self.k)]])
        index = np.zeros(self._branches, np.int64)
        index[self._numbers(self._columns)] = np.arange(len(self._columns))
        found = [index[self._numbers(self._scaled(self._as_columns(image)))] for image in images]
        found += [found[0][swap] for swap in found[1:]]
        return np.array(found, np.int64).reshape(len(found), len(self._columns))

    @cached_property
    def sieve(self) -> tuple["Probes", Integers]:
        from trellisgui.search.kernels.sieve import binary_weights

        sections, longest = self._question.sections, max(self._registers)
        room = 64 - longest if sections is None else sections if self._is_cyclic else sections - longest
        inputs = short_inputs(self.field, self.k, room, self._probe_count)
        steps = min(inputs.shape[1] + longest, sections if sections and self._is_cyclic else 64)
        padded = np.pad(inputs, ((0, 0), (0, steps - inputs.shape[1]), (0, 0)))
        seen = np.array([np.roll(padded[:, :, i], delay, axis=1) for i, delay in self._delays])  # [tap, probe, step]
        if self.field.order == 2:
            responses = (seen.astype(np.uint64) << np.arange(steps, dtype=np.uint64)).sum(axis=2, dtype=np.uint64)
            weights = binary_weights(self._numbers(self._columns), responses)
        else:
            weights = np.zeros((len(self._columns), len(inputs)), np.uint8)
            for first in range(0, len(weights), 256):
                for step in range(steps):
                    outputs = linear.product(self.field, self._columns[first : first + 256], seen[:, :, step])
                    weights[first : first + 256] += outputs > 0
        values = np.count_nonzero(inputs, axis=(1, 2)) if sections is None else np.ones(len(inputs), np.int64)
        return padded_probes(weights, np.zeros_like(values), values), self._symmetries()

    def _code(self, columns: Matrix) -> Code:
        return _encoder(self.field, self._taps(columns))

    @cached_property
    def _shape(self) -> tuple[Steps, Matrix]:
        """The steps of any such encoder, but for their weights; and the digits of each branch as [tap, branch]."""
        full = self._code(np.ones((1, len(self._delays)), np.uint8))
        digits = linear.span(self.field, linear.identity(len(self._delays)))
        return steps_of(full), np.array([by_state(full, digit).ravel() for digit in digits.T])

    def _steps(self, columns: Matrix) -> Steps:
        from trellisgui.search.kernels.ranks import branch_weights

        steps, digits = self._shape
        weights = branch_weights(columns, digits, self.field.sums, self.field.products)
        return steps._replace(weights=weights.reshape(steps.weights.shape))

    def _falls_in_its_tree(self, columns: Matrix, bar: Rank, work: Work) -> bool:
        from trellisgui.search.kernels.light_events import is_outranked

        memory = self._question.memory
        if self.field.order > 2 or self.k > 1 or memory < _TREE_MEMORY or bar == NO_BAR:
            return False
        return is_outranked(self._numbers(np.roll(columns, 1, axis=1)), memory, -bar[0], bar[1], work.stop)

    def judged(self, chosen: Integers, bar: Rank, work: Work) -> Found | None:
        question, columns = self._question, self._columns[chosen]
        if question.sections is None:
            if self._falls_in_its_tree(columns, bar, work):
                return None
            rank = free_rank_of_steps(self._steps(columns), self.input_weights, bar, work)
        else:
            sections, termination = question.sections, question.termination
            rank = terminated_rank(self._steps(columns), sections, termination, sections * question.n, bar, work)
            if rank and max(rank) >= PATH_CEILING:
                rank = block_rank(BlockCode(self._code(columns), sections, termination, as_entered=True), bar, work)
        if not rank:
            return None
        code = as_tabulated(self._code(columns), question)
        if self._is_undelayed:
            return Found(rank, code)
        is_sound = (self._is_cyclic or code.row_degrees == self._registers) and is_encoder(code)
        return Found(rank, code) if is_sound and (question.sections or reduction(code).is_minimal) else None
