"""This module defines what a search can be asked, how its candidates are ranked, and what it has found so far.

A candidate's rank is a tuple: minus its distance d, and then a few counts at the weights d, d + 1, and so on. Tuples
compare term by term, so the least rank is the best code: it has the greatest distance, and then the smallest counts.

- For an unterminated code, d is the free distance, and the count B_w is the total input weight of the error events of
  weight w.
- For a terminated code, d is the minimum distance, and the count A_w is the number of codewords of weight w.

A search keeps only its best few candidates. Once it has that many, the rank of the last is its cutoff. Work on any
other candidate can stop as soon as it is seen to be worse than the cutoff, which is what makes a search quick.
"""

from bisect import bisect_left
from dataclasses import dataclass, replace
from typing import ClassVar, Literal, NamedTuple

from trellisgui.codes.block import BlockCode
from trellisgui.codes.code import Code
from trellisgui.codes.crc import Crc
from trellisgui.codes.minimal import reduction
from trellisgui.codes.termination import TAIL_BITING, Termination
from trellisgui.errors import CodeError

Method = Literal["exhaustive", "random", "local"]
Rank = tuple[int, ...]

MAX_KEPT = 1000
MAX_SEARCHED_SECTIONS = 4096
# A rank holds this many counts. Each question's `terms` gives the number that applies to it.
SPECTRUM_TERMS = 6
BLOCK_TERMS = 4
CRC_TERMS = 3  # with a CRC the words must be listed one by one, and each further weight takes several times as long
NO_CUTOFF: Rank = (0,)  # every real rank is less than this, since it begins with a negative number


@dataclass(frozen=True)
class BestCodes:
    """This asks for the best feedforward encoders of rate k/n over GF(q) that have q^memory states.

    They are ranked as terminated at N = `sections`, or by their free spectrum if `sections` is None.
    """

    q: int
    n: int
    k: int
    memory: int
    sections: int | None = None
    termination: Termination = TAIL_BITING

    @property
    def terms(self) -> int:
        """This is the number of counts in a candidate's rank."""
        return BLOCK_TERMS if self.sections else SPECTRUM_TERMS


@dataclass(frozen=True)
class BestCrcs:
    """This asks for the best CRC polynomials of a given degree, as the outer code of a terminated code."""

    code: Code
    sections: int
    termination: Termination
    degree: int
    terms: ClassVar = CRC_TERMS


@dataclass(frozen=True)
class BestPatterns:
    """This asks for the puncturing patterns with the best free spectrum that send `sent` symbols in `period` steps.

    If the code is already punctured, the patterns must be rate-compatible with its present one: one of the two sends
    every symbol that the other sends.
    """

    code: Code
    period: int
    sent: int
    terms: ClassVar = SPECTRUM_TERMS
    sections: ClassVar = None


@dataclass(frozen=True)
class Neighbours:
    """This asks for the best encoders that differ from a given one in at most two coefficients of the generators.

    They are ranked as terminated at N = `sections` with the `crc` if there is one, or by their free spectrum if
    `sections` is None.
    """

    code: Code
    sections: int | None = None
    termination: Termination = TAIL_BITING
    crc: Crc | None = None

    @property
    def terms(self) -> int:
        """This is the number of counts in a candidate's rank."""
        if not self.sections:
            return SPECTRUM_TERMS
        return CRC_TERMS if self.crc else BLOCK_TERMS


Question = BestCodes | BestCrcs | BestPatterns | Neighbours
QuestionName = Literal["codes", "crc", "puncturing", "neighbours"]

QUESTIONS: dict[QuestionName, type[Question]] = {
    "codes": BestCodes,
    "crc": BestCrcs,
    "puncturing": BestPatterns,
    "neighbours": Neighbours,
}


def name_of(question: Question) -> QuestionName:
    """Return the name by which documents and the command line know this kind of question."""
    return next(name for name, kind in QUESTIONS.items() if isinstance(question, kind))


class RankedCode(NamedTuple):
    """This is one result of a search: a code, with its puncturing pattern or CRC if it has one, and its rank."""

    rank: Rank
    code: Code
    crc: Crc | None = None

    @property
    def sort_key(self) -> tuple[object, ...]:
        """Results are sorted by rank. Ties are settled by the code itself, so they fall the same way in every run."""
        polynomial = self.crc.polynomial if self.crc else 0
        # The bits are negated so that a pattern which sends its early symbols comes first.
        pattern = [[-bit for bit in row] for row in self.code.puncture or ()]
        return self.rank, polynomial, self.code.generator, pattern


def add_to_best(best: list[RankedCode], result: RankedCode, keep: int) -> None:
    """Insert a result into the sorted list `best`, unless it is there already, and keep only the first `keep`."""
    place = bisect_left(best, result.sort_key, key=lambda kept: kept.sort_key)
    if result not in best[place : place + 1]:
        best.insert(place, result)
        del best[keep:]


@dataclass(frozen=True)
class Search:
    """A Search holds a question and the progress on it, which is all that is needed to show it or to continue it.

    The candidates are divided into numbered batches, called parts, which are examined in a fixed order (see
    `space.py`). The method "exhaustive" takes them in turn, "random" samples them, and "local" climbs from random
    candidates to better neighbours.
    """

    question: Question
    method: Method = "exhaustive"
    seed: int = 0
    keep: int = 10  # how many of the best results are kept
    parts: int = 0  # how many parts have been examined
    tried: int = 0  # how many candidates have been tried
    size: int = 0  # how many candidates there are in all; 0 until the search has begun
    is_finished: bool = False  # whether every candidate has been tried
    best: tuple[RankedCode, ...] = ()  # the results so far, with the best first

    def __post_init__(self) -> None:
        if not (1 <= self.keep <= MAX_KEPT and min(self.parts, self.tried, self.size, self.seed) >= 0):
            raise CodeError(f"A search keeps from 1 to {MAX_KEPT:,} results, and has no negative counts.")

    @property
    def cutoff(self) -> Rank:
        """A candidate with a greater rank than this cannot be among the results that are kept."""
        return self.best[-1].rank if len(self.best) == self.keep else NO_CUTOFF

    def with_results(self, results: list[RankedCode]) -> "Search":
        """Return the search with these results merged into its best ones."""
        best = list(self.best)
        for result in results:
            add_to_best(best, result, self.keep)
        return replace(self, best=tuple(best))

    def block_of(self, result: RankedCode, present: BlockCode) -> BlockCode:
        """Return a result as a block code, terminated as the question says, or else as the `present` code is."""
        question = self.question
        if isinstance(question, BestPatterns) or question.sections is None:
            return BlockCode(result.code, present.sections, present.termination)
        # This very encoder was ranked, so `as_entered` must keep the block from reducing it to a minimal one. A block
        # with a CRC never reduces its encoder, and needs no such flag.
        as_entered = not result.crc and not reduction(result.code).is_minimal
        crc = result.crc
        if crc == present.linear.crc:  # a search sees only the polynomial, so its preset and mask can stay
            crc = present.crc
        return BlockCode(result.code, question.sections, question.termination, as_entered, crc=crc)
