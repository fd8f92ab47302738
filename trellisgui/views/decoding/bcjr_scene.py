"""Say how far the BCJR algorithm has come with a document's word, and write the names and numbers of its picture.

The document holds the user's codes and settings, and one position in the algorithm. For a word of T steps the positions
run through α at the times 0 to T, then β at the times T down to 0, then the posterior of each input before the tail,
and last the finished picture. `decoding/bcjr_record.py` defines α, β and γ, and holds them as logarithms. In the source
the step t leads from the time t to the time t + 1. The user sees it as step t + 1, with the input u_{t+1}. On the
minimal trellis of a block code, a step is one code symbol, which counts as its input and is named c_{t+1}.

The run holds what was sent and received. A frame (codes/frame.py) says how a message, its CRC and its tail lie on the
steps. Markup is text with mathematics between dollar signs.
"""

import math
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from trellisgui.algebra.field import Matrix
from trellisgui.computing.arrays import Integers
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Work
from trellisgui.decoding.bcjr_record import log_sum, record_bcjr
from trellisgui.document.document import Document
from trellisgui.views.decoding.document_word import NOISE_PERCENT, decoding_run
from trellisgui.views.decoding.trellis_rows import TrellisRows
from trellisgui.views.decoding.wording import INFINITE_METRIC

Phase = Literal["forward", "backward", "posterior", "finished"]

UNDECIDED = -1  # stands for the value of an input after a tie

_TIE_TOLERANCE = 1e-9  # posteriors whose logarithms differ by less are taken as equal
_LEAST_DECIMAL = 0.0009995  # a smaller number is written with a power of ten
_LEAST_EXPONENT = -99  # of ten; a smaller number is written as nearly 0


class Branch(NamedTuple):
    """This is one branch in one step, with the logarithms of the α before it, its γ, and the β after it."""

    step: int
    source: int
    target: int
    inputs: tuple[int, ...]
    label: int  # the row of the tables' `output_words` that holds its output
    alpha: float
    gamma: float
    beta: float

    @property
    def term(self) -> float:
        """Return the logarithm of α·γ·β."""
        return self.alpha + self.gamma + self.beta


class BcjrScene:
    """A BcjrScene holds the record of the algorithm, and the part of it that the document's position points at."""

    def __init__(self, document: Document, work: Work) -> None:
        self.document = document
        self.run = decoding_run(document, work)
        self.frame = self.run.frame
        self.q = document.code.q
        self.crossover = NOISE_PERCENT.of(document) / 100
        self.record = cached(record_bcjr, self.run, self.crossover, work=work)
        self.trellis = self.run.trellis
        self.rows = TrellisRows(document, self.trellis)
        self.input_letter = "c" if self.trellis.is_minimal else "u"
        self.last_position = self.posterior_position(self.trellis.tail_from, 0)
        position = document.transmission.step
        self.position = self.last_position if position is None else min(position, self.last_position)
        self._is_stepped = position is not None

    def beta_position(self, time: int) -> int:
        """Return the position at which β becomes known for this time. For α the position is the time itself."""
        return 2 * self.trellis.steps + 1 - time

    def posterior_position(self, step: int, input_index: int) -> int:
        """Return the position at which this input's posterior becomes known."""
        return self.beta_position(0) + 1 + step * self.trellis.inputs + input_index

    @property
    def phase(self) -> Phase:
        """Return the part of the algorithm in which the position lies."""
        if self.position <= self.trellis.steps:
            return "forward"
        if self.position <= self.beta_position(0):
            return "backward"
        return "posterior" if self.position < self.last_position else "finished"

    @property
    def time(self) -> int:
        """Return the time whose α or β has just been computed, during the forward or the backward pass."""
        return self.position if self.phase == "forward" else self.beta_position(0) - self.position

    @property
    def is_starting_pass(self) -> bool:
        """Tell whether a pass has only set its first values, and has not yet crossed a step."""
        return self.position in (0, self.beta_position(self.trellis.steps))

    @cached_property
    def current_input(self) -> tuple[int, int]:
        """This is the step and the index of the input whose terms are shown, once both passes are over.

        The finished picture shows the least certain input of those steps that begin in the most states. As the
        last of a series of steps, it stays at the last input.
        """
        if self._is_stepped and self.phase in ("posterior", "finished"):
            position = min(self.position, self.last_position - 1)
            return divmod(position - self.posterior_position(0, 0), self.trellis.inputs)
        sums = self.record.sums[: self.trellis.tail_from]
        certainties = (sums.max(axis=2) - log_sum(sums, axis=2)).round(9)  # rounding lets the first of equals win
        state_counts = np.isfinite(self.record.alphas[: self.trellis.tail_from]).sum(axis=1)
        certainties[state_counts < state_counts.max()] = np.inf
        return divmod(int(certainties.argmin()), self.trellis.inputs)

    @property
    def current_step(self) -> int:
        """Return the step whose branches are being added up, or at the start of a pass the one that comes next."""
        if self.phase == "forward":
            return max(self.time - 1, 0)
        if self.phase == "backward":
            return min(self.time, self.trellis.steps - 1)
        return self.current_input[0]

    @property
    def shows_sent(self) -> bool:
        """Tell whether what was sent is known, and the algorithm has finished, so that the two can be compared."""
        return self.run.sent is not None and self.phase == "finished"

    @property
    def is_tail_biting(self) -> bool:
        """Tell whether paths may start in other states than the one whose α and β are shown."""
        return self.frame.starts > 1

    def branches(self, step: int) -> list[Branch]:
        """Return the branches that a path can take in this step, by the rows of their sources and then by input."""
        tables = self.trellis.tables(step)
        gammas = self.record.gammas(step)
        branches = []
        for target, number in np.argwhere(np.isfinite(gammas)).tolist():
            source = int(tables.sources[target, number])
            inputs = tuple(tables.input_words[tables.inputs[target, number]].tolist())
            alpha = float(self.record.alphas[step, source])
            beta = float(self.record.betas[step + 1, target])
            label = int(tables.labels[target, number])
            branches.append(Branch(step, source, target, inputs, label, alpha, float(gammas[target, number]), beta))
        return sorted(branches, key=lambda branch: (self.rows.rank(step, branch.source), branch.inputs))

    @cached_property
    def decisions(self) -> Integers:
        """This is the likeliest value of each [step, input] before the tail, or UNDECIDED if two are equally likely."""
        sums = self.record.sums[: self.trellis.tail_from]
        is_best = sums >= sums.max(axis=2, keepdims=True) - _TIE_TOLERANCE
        return np.where(is_best.sum(axis=2) > 1, UNDECIDED, is_best.argmax(axis=2))

    @cached_property
    def sent_inputs(self) -> Matrix | None:
        """These are the inputs [step, input] of the sent path, if that is known."""
        return self.trellis.step_inputs(self.run.sent.inputs) if self.run.sent else None

    @cached_property
    def wrong_decisions(self) -> NDArray[np.bool_]:
        """This tells for each [step, input] before the tail whether it was decided, but not as it was sent."""
        sent = self.decisions if self.sent_inputs is None else self.sent_inputs[: self.trellis.tail_from]
        return np.asarray((self.decisions != sent) & (self.decisions != UNDECIDED))

    def input_name(self, step: int, input_index: int) -> str:
        """Return the formula that names an input. Of several inputs in a step, each gets a second subscript."""
        if self.trellis.inputs == 1:
            return f"{self.input_letter}_{{{step + 1}}}"
        return f"u_{{{step + 1},{input_index + 1}}}"

    def output_text(self, branch: Branch) -> str:
        """Write a branch's output as it is sent in its step."""
        return self.rows.output_text(branch.label, branch.step)

    def source_name(self, branch: Branch) -> str:
        return self.rows.name(branch.step, branch.source)

    def target_name(self, branch: Branch) -> str:
        return self.rows.name(branch.step + 1, branch.target)


def number_text(logarithm: float, digits: int = 3) -> str:
    """Write the number that has this logarithm, with so many significant digits, or one fewer before a power of ten."""
    if logarithm <= -INFINITE_METRIC:
        return "0"
    if logarithm < _LEAST_EXPONENT * math.log(10):
        return "≈0"
    value = math.exp(logarithm)
    if value >= _LEAST_DECIMAL:
        return f"{value:.{digits}g}"
    mantissa, exponent = f"{value:.{digits - 2}e}".split("e")
    return mantissa + "×10" + str(int(exponent)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))


def probability_text(logarithm: float, decimals: int = 2) -> str:
    """Write the probability that has this logarithm with a fixed number of decimals, unless it is exactly 0 or 1.

    One that would be rounded to 0 is written as nearly 0, since it does not rule anything out.
    """
    if logarithm <= -INFINITE_METRIC:
        return "0"
    if logarithm == 0:
        return "1"
    probability = math.exp(logarithm)
    return f"{probability:.{decimals}f}" if round(probability, decimals) else "≈0"


def signed_text(value: float, decimals: int) -> str:
    """Write a soft value or a log-likelihood ratio, with a true minus sign. A large one gets three digits."""
    size = f"{abs(value):.{decimals}f}"
    if abs(value) >= INFINITE_METRIC:
        size = "∞"
    elif abs(value) >= 100:
        size = f"{abs(value):.3g}"
    return f"−{size}" if value < -_TIE_TOLERANCE else size
