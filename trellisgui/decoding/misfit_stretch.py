"""This module decodes a received word, or the two ends of a long one, under each change that `misfit_search.py` tries.

`misfit_changes.py` defines a Change, and `misfit_evidence.py` the Fit of a word and its likelihood. A trial's score is
the logarithm of the numerator of the evidence, with the likeliest codeword in place of the sum over all. Costs are
indexed [place, symbol], as in `received.py`. No CRC is taken into account.
"""

import math
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from trellisgui.codes.code import Code
from trellisgui.codes.frame import Frame
from trellisgui.codes.termination import Termination
from trellisgui.computing.arrays import Reals
from trellisgui.computing.work import Work
from trellisgui.decoding.encoder import closing_matrix
from trellisgui.decoding.misfit_changes import BYTE, Change
from trellisgui.decoding.misfit_evidence import Fit, Sizes, fitted, log_words, normalised
from trellisgui.decoding.received import step_costs
from trellisgui.decoding.trellises import decoding_trellis
from trellisgui.errors import CodeError

_HALF_STRETCH = 512  # symbols from each end of a long word
_SHORTEST_HALF = 64  # symbols; a large trellis gets a shorter stretch, down to this
_BRANCHES_A_TRIAL = 2e6  # the stretch is shortened so that one Viterbi pass visits about this many branches


class Trial(NamedTuple):
    """A Trial is the outcome of decoding the stretch under one change."""

    change: Change
    fit: Fit
    sizes: Sizes
    score: float


class Layout(NamedTuple):
    """A Layout says where the symbols of a word lie on a trellis after a change."""

    frame: Frame  # of the changed code and word
    base_code: Code  # the code whose trellis it is
    # [step of the trellis, place on the branch]: 0 where nothing was received, p + 1 for the word's place p, and
    # p + 1 + the word's length where that place is complemented
    rows: NDArray[np.int32]
    log_words: float  # the logarithm of the number of codewords


@lru_cache(maxsize=512)  # a program that decodes in a loop asks for the same layouts again and again
def layout_of(code: Code, termination: Termination, length: int, change: Change) -> Layout | None:
    """Return the Layout of a word of this length, or None if no codeword has its length after the change."""
    places = change.places(length)
    try:
        frame = Frame(change.changed_code(code), change.termination or termination).for_received(len(places))
    except CodeError:
        return None
    # The numbers of the rows are laid out as if they were costs, so that an inverted output exchanges them.
    numbers = np.zeros((len(places), code.q))
    numbers[:, int(change.is_complemented)] = places + 1
    numbers[:, int(not change.is_complemented)] = places + 1 + length
    numbers[places < 0] = 0
    by_step = step_costs(frame, numbers)[..., 0]
    if change.order:
        by_step = by_step[:, np.argsort(change.order)]
    base_code = change.base_code(code)
    rows = np.ascontiguousarray(decoding_trellis(base_code).on_steps(by_step), np.int32)
    return Layout(frame, base_code, rows, log_words(frame))


class Stretch:
    """A Stretch is a word, or for a long one its two ends with a gap of erasures between them.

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

    @cached_property
    def _rows(self) -> Reals:
        """This holds the costs of an erasure, then those of each place, and then those of each place complemented."""
        return np.concatenate([np.zeros((1, self.frame.code.q)), self.costs, self.costs[:, ::-1]])

    def tried(self, change: Change) -> Trial | None:
        """Decode the stretch under a change. Return None if no codeword then has its length."""
        layout = layout_of(self.frame.code, self.frame.termination, len(self.costs), change)
        if not layout:
            return None
        costs = self._rows.take(layout.rows, axis=0)
        kept = (change.has_bytes_reversed, change.offset, change.end_offset)
        if kept not in self._sizes_between:
            self._sizes_between[kept] = Sizes(costs.reshape(-1, self.frame.code.q))
        sizes = self._sizes_between[kept]
        fit = fitted(layout.frame, decoding_trellis(layout.base_code), costs, self.work)
        score = math.log(change.weight) + sizes.mean_ratio(fit.metric) - layout.log_words + self.log_ties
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
