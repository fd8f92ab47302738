"""This module lists the mistakes of convention that could make a received word fit its code badly.

A `Change` undoes one such mistake, or several. Each has a weight, which serves as its prior probability. A kind of
change, such as another order of the outputs, has a fixed weight that its forms share, and the weights of combined
changes multiply. All weights together stay below 1, on which the bound in `misfit_evidence.py` rests.
"""

from dataclasses import dataclass, fields, replace
from functools import lru_cache
from itertools import combinations, permutations, product
from typing import Any

import numpy as np

from trellisgui.codes.code import Code
from trellisgui.codes.edits import time_reversed
from trellisgui.codes.frame import Frame, sent_places
from trellisgui.codes.termination import PROJECTION, SUBCODE, TERMINATIONS, TRUNCATED, Termination
from trellisgui.computing.arrays import Integers

BYTE = 8  # bits

# There are seven kinds besides the termination, so the weights add up to less than (1 + 1/32)⁷·(1 + 7/16) − 1 = 0.78.
# The terminations get most, because they alter only the ends of a word and so can give little evidence.
_KIND_WEIGHT = 1 / 32
_FORGOTTEN_END_WEIGHT = 1 / 4  # for a word without the expected tail, or a stretch of a stream taken for its start
_TERMINATION_WEIGHT = 1 / 16  # for each of the three others
_FORGOTTEN_END = {SUBCODE: TRUNCATED, TRUNCATED: PROJECTION}

_MOST_FOR_ALL_ORDERS = 3  # with more outputs than this, only swaps of two and the reverse order are tried
_MOST_OUTPUTS = 8  # with more than this, no single output is swapped or inverted
_LONGEST_SHIFT = 128  # symbols
_LONGEST_PAIRED_SHIFT = 8  # a longer one is not tried together with another change


@dataclass(frozen=True)
class Change:
    """A Change says how to alter a code, its termination and a received word. The defaults alter nothing."""

    order: tuple[int, ...] = ()  # output j becomes the former output order[j]
    keeps_pattern: bool = False  # the rows of a puncturing pattern stay in place when the outputs move
    is_reversed: bool = False  # each generator's taps are taken in the other order
    inverted: tuple[int, ...] = ()  # these outputs become inverted, or cease to be
    phase: int = 0  # the puncturing pattern starts at this step of its period
    has_bytes_reversed: bool = False  # each group of 8 received bits is taken in the other order
    is_complemented: bool = False  # every received bit is complemented, or every soft value negated
    offset: int = 0  # so many symbols are dropped at the start; if it is negative, erasures are added
    end_offset: int = 0  # the same at the end
    termination: Termination | None = None
    weight: float = 1.0

    @property
    def count(self) -> int:
        """Return the number of mistakes that this change undoes. The two offsets count as one."""
        of_code = (self.order, self.is_reversed, self.inverted, self.phase, self.termination)
        of_word = (self.has_bytes_reversed, self.is_complemented, self.offset or self.end_offset)
        return sum(map(bool, (*of_code, *of_word)))

    def combined(self, other: "Change") -> "Change":
        """Return the change that makes both of two changes of different kinds."""
        made: dict[str, Any] = {
            field.name: getattr(self, field.name) or getattr(other, field.name) for field in fields(self)
        }
        made["weight"] = self.weight * other.weight
        return Change(**made)

    def base_code(self, code: Code) -> Code:
        """Return the code on whose trellis the changed code can be decoded, since only its outputs differ."""
        return _with_taps_reversed(code) if self.is_reversed else code

    def changed_code(self, code: Code) -> Code:
        """Return the code after this change."""
        code = self.base_code(code)
        if self.order:
            generator = tuple(tuple(row[j] for j in self.order) for row in code.generator)
            inverted = tuple(new for new, old in enumerate(self.order) if old in code.inverted)
            code = replace(code, generator=generator, inverted=inverted)
            if code.puncture and not self.keeps_pattern:
                code = replace(code, puncture=tuple(code.puncture[j] for j in self.order))
        if self.inverted:
            code = replace(code, inverted=tuple(sorted(set(code.inverted) ^ set(self.inverted))))
        if self.phase and code.puncture:
            code = replace(code, puncture=tuple(row[self.phase :] + row[: self.phase] for row in code.puncture))
        return code

    def places(self, length: int) -> Integers:
        """Return for each symbol of the changed word its place in the given one, or −1 for an added erasure."""
        places = np.arange(self.offset, length - self.end_offset)
        is_added = (places < 0) | (places >= length)
        if self.has_bytes_reversed:
            places ^= BYTE - 1
        places[is_added] = -1
        return places


@lru_cache(maxsize=4)
def _with_taps_reversed(code: Code) -> Code:
    return replace(time_reversed(code), puncture=code.puncture)


def _orders(code: Code) -> list[Change]:
    """Return the other orders of the outputs. For a block code that is only the reverse one."""
    given = tuple(range(code.outputs))
    orders = [given[::-1]]
    if not code.is_block and code.outputs <= _MOST_FOR_ALL_ORDERS:
        orders += permutations(given)
    elif not code.is_block and code.outputs <= _MOST_OUTPUTS:
        orders += [tuple({a: b, b: a}.get(j, j) for j in given) for a, b in combinations(given, 2)]
    changes = [Change(order=order) for order in dict.fromkeys(orders) if order != given]
    if code.puncture:
        changes += [replace(change, keeps_pattern=True) for change in changes]
    return changes


def _polarities(code: Code) -> list[Change]:
    """Return the complement of the word, the inversion of each output, and the removal of all inversions."""
    if code.q != 2:
        return []
    changes = [Change(is_complemented=True)]
    if not code.is_block and 1 < code.outputs <= _MOST_OUTPUTS:
        changes += [Change(inverted=(j,)) for j in range(code.outputs)]
    if 1 < len(code.inverted) < code.outputs:
        changes.append(Change(inverted=code.inverted))
    return changes


def _offset_weight(code: Code) -> float:
    """Return the weight of one offset. Those that are tried lie between −n and n + 8."""
    return _KIND_WEIGHT / (2 * min(code.n, _LONGEST_SHIFT) + BYTE)


@lru_cache(maxsize=8)
def changes_throughout(code: Code, has_bytes: bool) -> tuple[Change, ...]:
    """Return the changes that affect a word all along its length: none at all, each single one, and then the pairs.

    Their offsets are below n, the number of symbols in a section. `has_bytes` says that the word is whole bytes.
    """
    kinds = [_polarities(code), _orders(code)]
    if _with_taps_reversed(code) != code:
        kinds.append([Change(is_reversed=True)])
    if has_bytes:
        kinds.append([Change(has_bytes_reversed=True)])
    kinds.append([Change(phase=phase) for phase in range(1, min(code.period, _LONGEST_SHIFT))])
    kinds = [[replace(change, weight=_KIND_WEIGHT / len(kind)) for change in kind] for kind in kinds]
    offsets = range(1, min(code.n, _LONGEST_SHIFT))
    kinds.append([Change(offset=offset, weight=_offset_weight(code)) for offset in offsets])
    singles = [change for kind in kinds for change in kind]
    pairs = []
    for first, second in combinations(kinds, 2):
        pairs += [a.combined(b) for a, b in product(first, second)]
    # Where the start is free, an offset does all that a phase does.
    pairs = [pair for pair in pairs if pair.offset <= _LONGEST_PAIRED_SHIFT and not (pair.phase and pair.offset)]
    return (Change(), *singles, *sorted(pairs, key=lambda change: -change.weight))


def spare_symbols(code: Code, length: int) -> tuple[int, int]:
    """Return how many symbols of a word lie beyond its last whole step, and how many the next step lacks."""
    rest = length % code.n
    step_ends = np.concatenate([[0], np.cumsum(sent_places(code, code.period).sum(axis=1))])
    return rest - int(step_ends[step_ends <= rest][-1]), int(step_ends[step_ends >= rest][0]) - rest


def _with_end_offsets(change: Change, frame: Frame, length: int, may_be_padded: bool = False) -> list[Change]:
    """Return the change with each end that makes the word a whole number of steps of the frame's code."""
    code = frame.code
    spare, lacking = spare_symbols(code, length - change.offset)
    changes = [change]
    if (change.termination or frame.termination).end == "any" and not code.is_block:  # the end may be cut anywhere
        return [replace(change, end_offset=spare)]
    if spare:
        changes = [replace(change, end_offset=end, weight=change.weight / 2) for end in (spare, -lacking)]
    if may_be_padded:
        ends = [end for end in range(spare + 1, BYTE) if not spare_symbols(code, length - change.offset - end)[0]]
        changes += [replace(change, end_offset=end, weight=change.weight * _KIND_WEIGHT / BYTE) for end in ends]
    return changes


@lru_cache(maxsize=512)
def with_free_ends(change: Change, code: Code, length: int) -> Change:
    """Complete one of the `changes_throughout` so that it reads a word of this length as a stretch of a stream."""
    spare, _ = spare_symbols(change.changed_code(code), length - change.offset)
    return replace(change, end_offset=spare, termination=PROJECTION)


@lru_cache(maxsize=64)
def changes_at_the_ends(change: Change, frame: Frame, length: int) -> tuple[Change, ...]:
    """Complete one of the `changes_throughout` in all ways that differ only at the ends of a word of this length.

    These are the other terminations, a shift by whole sections, and the removal of bits that fill up a last byte.
    """
    code = change.changed_code(frame.code)
    given = frame.termination
    may_be_padded = code.q == 2 and length % BYTE == 0
    frame = Frame(code, given)
    changes = _with_end_offsets(change, frame, length, may_be_padded)
    if not frame.has_free_start and code.n <= _LONGEST_SHIFT:
        weight = change.weight if change.offset else change.weight * _offset_weight(code)
        for offset in range(change.offset - code.n, BYTE + 1, code.n):
            if offset != change.offset:
                changes += _with_end_offsets(replace(change, offset=offset, weight=weight), frame, length)
    if code.is_block:  # it is the same under every termination
        return tuple(changes)
    for termination in TERMINATIONS.values():
        if termination != given:
            weight = _FORGOTTEN_END_WEIGHT if _FORGOTTEN_END.get(given) == termination else _TERMINATION_WEIGHT
            terminated = replace(change, termination=termination, weight=change.weight * weight)
            changes += _with_end_offsets(terminated, frame, length)
    return tuple(changes)
