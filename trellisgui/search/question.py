"""What a search is asked, and what it has found so far."""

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
Rank = tuple[int, ...]  # minus the distance, then the counts from there on: the least is the best

MAX_KEPT = 1000
MAX_SEARCHED_SECTIONS = 4096
SPECTRUM_TERMS = 6  # input weights B_d in a rank
BLOCK_TERMS = 4  # counts A_w in a rank
CRC_TERMS = 3  # each further one takes several times the listing
NO_BAR: Rank = (0,)  # every candidate ranks before it


@dataclass(frozen=True)
class BestCodes:
    """Feedforward encoders with q^memory states; by their free spectrum, or as terminated."""

    q: int
    n: int
    k: int
    memory: int
    sections: int | None = None
    termination: Termination = TAIL_BITING

    @property
    def terms(self) -> int:
        return BLOCK_TERMS if self.sections else SPECTRUM_TERMS


@dataclass(frozen=True)
class BestCrcs:
    code: Code
    sections: int
    termination: Termination
    degree: int
    terms: ClassVar = CRC_TERMS


@dataclass(frozen=True)
class BestPatterns:
    code: Code  # with the present pattern, if the new one is to be rate-compatible with it
    period: int
    sent: int
    terms: ClassVar = SPECTRUM_TERMS
    sections: ClassVar = None


@dataclass(frozen=True)
class Neighbours:
    """The encoders that differ from this one in one or two taps."""

    code: Code
    sections: int | None = None
    termination: Termination = TAIL_BITING
    crc: Crc | None = None

    @property
    def terms(self) -> int:
        return SPECTRUM_TERMS if not self.sections else CRC_TERMS if self.crc else BLOCK_TERMS


Question = BestCodes | BestCrcs | BestPatterns | Neighbours
QuestionName = Literal["codes", "crc", "puncturing", "neighbours"]

QUESTIONS: dict[QuestionName, type[Question]] = {
    "codes": BestCodes,
    "crc": BestCrcs,
    "puncturing": BestPatterns,
    "neighbours": Neighbours,
}


def name_of(question: Question) -> QuestionName:
    return next(name for name, kind in QUESTIONS.items() if isinstance(question, kind))


class Found(NamedTuple):
    rank: Rank
    code: Code
    crc: Crc | None = None

    @property
    def order(self) -> tuple[object, ...]:
        """Ties fall the same way in every run."""
        pattern = [[-bit for bit in row] for row in self.code.puncture or ()]
        return self.rank, self.crc.polynomial if self.crc else 0, self.code.generator, pattern


def add_to_best(best: list[Found], found: Found, keep: int) -> None:
    """The list stays in order, without repeats, and no longer than `keep`."""
    place = bisect_left(best, found.order, key=lambda each: each.order)
    if found not in best[place : place + 1]:
        best.insert(place, found)
        del best[keep:]


@dataclass(frozen=True)
class Search:
    """A search as far as it has got: all that is needed to show it, or to go on with it."""

    question: Question
    method: Method = "exhaustive"
    seed: int = 0
    keep: int = 10
    parts: int = 0  # that have had their turn
    tried: int = 0  # candidates
    size: int = 0  # of the whole space, once known
    is_finished: bool = False
    best: tuple[Found, ...] = ()

    def __post_init__(self) -> None:
        if not (1 <= self.keep <= MAX_KEPT and min(self.parts, self.tried, self.size, self.seed) >= 0):
            raise CodeError(f"A search keeps from 1 to {MAX_KEPT:,} results, and has no negative counts.")

    @property
    def bar(self) -> Rank:
        """A candidate that ranks after it is of no interest."""
        return self.best[-1].rank if len(self.best) == self.keep else NO_BAR

    def with_found(self, found: list[Found]) -> "Search":
        best = list(self.best)
        for each in found:
            add_to_best(best, each, self.keep)
        return replace(self, best=tuple(best))

    def block_of(self, found: Found, present: BlockCode) -> BlockCode:
        """A result, at the N that it was sought for or else at the present one."""
        question = self.question
        if isinstance(question, BestPatterns) or question.sections is None:
            return BlockCode(found.code, present.sections, present.termination)
        is_needed = not found.crc and not reduction(found.code).is_minimal  # it was ranked as entered
        return BlockCode(found.code, question.sections, question.termination, is_needed, crc=found.crc)
