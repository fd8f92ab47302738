"""Say what the picture of the Viterbi algorithm holds, before `viterbi_layout.py` gives it a place.

Step t leads from the time t to the time t + 1. Of the branches that enter a state, the one with the least sum of a path
metric and a branch metric is the survivor, and the others are discarded. With few states the picture has every path
metric, and the discarded branches too unless they would crowd it. With many it has no metrics, and stresses the paths
that still survive, which shows how they merge.

The document holds the user's codes and settings. A branch is identified by its target and its number among the branches
into that target, which index the arrays of `decoding/tables.py`. `order[state]` is a state's row in the picture.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from trellisgui.decoding.encoder import as_inverted
from trellisgui.decoding.transmission import DecodingRun
from trellisgui.decoding.viterbi_record import Comparison
from trellisgui.document.document import Document
from trellisgui.notation.words.symbols import write_symbols
from trellisgui.views.common.options import Option
from trellisgui.views.decoding.document_word import progress
from trellisgui.views.decoding.wording import INFINITE_METRIC, metric_text, state_name, state_order

VITERBI_LABELS = Option(
    "viterbi_labels",
    "Labels",
    "What stands on each branch",
    {"none": "None", "output": "Output", "input/output": "Input/output", "metric": "Branch metric"},
    "none",
    "--labels",
)
NOT_SENT = "–"  # stands for a punctured symbol, since a cross means a discarded branch here
MOST_INPUT_STYLES = 4  # inputs that can each have a dash pattern of their own

_MOST_STATES_WITH_METRICS = 16
_MOST_LINES_WITH_DISCARDED = 64  # in one step
_MOST_DECIMALS = 2  # of a soft metric


class Decision(NamedTuple):
    """A Decision is a branch that the algorithm has considered in some step, with what became of it."""

    source: int
    target: int
    branch: int  # its number among the branches into the target
    survives: bool


class ViterbiScene:
    """A ViterbiScene holds how far the algorithm has come with one word, and writes the texts of its picture."""

    def __init__(self, document: Document, run: DecodingRun, is_stepped: bool = False) -> None:
        self.is_stepped = is_stepped  # the picture is one of a series of steps, on slides or on the screen
        self.document = document
        self.run = run
        self.tables = run.history.tables
        self.order = state_order(document)
        self.steps = run.frame.steps
        self.now, self.traced = progress(document, self.steps)  # the time reached, and the steps traced back
        self.labels = VITERBI_LABELS.of(document)
        self.has_metrics = len(self.order) <= _MOST_STATES_WITH_METRICS
        self.has_discarded = self.has_metrics and len(self.links) <= _MOST_LINES_WITH_DISCARDED

    @property
    def is_finished(self) -> bool:
        """Tell whether the traceback is complete. Only then may the picture show what was sent."""
        return self.traced == self.steps

    @property
    def has_pale_branches(self) -> bool:
        """Tell whether former survivors are pale. A finished picture that stands alone draws all survivors alike."""
        return self.is_stepped or not self.is_finished

    @cached_property
    def links(self) -> list[tuple[int, int]]:
        """These are the pairs of a source and a target state that some branch joins."""
        rows = enumerate(self.tables.sources.tolist())
        return sorted({(source, target) for target, sources in rows for source in sources})

    @cached_property
    def greatest_rise(self) -> int:
        """This is the most rows by which a branch goes up or down."""
        return max(abs(self.order[source] - self.order[target]) for source, target in self.links)

    @property
    def has_parallel_branches(self) -> bool:
        return len(self.links) < self.tables.sources.size

    @property
    def fan(self) -> int:
        """Return the number of branches that enter a state, qᵏ."""
        return len(self.tables.input_words)

    def state_name(self, state: int) -> str:
        return state_name(self.document, state, self.order)

    def decisions(self, step: int) -> Iterator[Decision]:
        """Yield the branches that a path can take in this step. Of parallel branches only the best is yielded."""
        for target, sums in enumerate(self.run.history.comparison(step).sums):
            sources: set[int] = set()
            for branch in ranked(sums.tolist()):
                source = int(self.tables.sources[target, branch])
                if source not in sources:
                    yield Decision(source, target, branch, survives=not sources)
                    sources.add(source)

    def input_text(self, target: int, branch: int) -> str:
        inputs = self.tables.input_words[self.tables.inputs[target, branch]]
        return write_symbols(inputs.tolist(), self.document.code.q)

    def dash(self, target: int, branch: int) -> int:
        """Return a branch's dash pattern. Each of a few inputs has its own, and of many only zero is told apart."""
        inputs = self.tables.input_words[self.tables.inputs[target, branch]].tolist()
        if self.fan > MOST_INPUT_STYLES:
            return int(any(inputs))
        return int(sum(symbol * self.document.code.q**i for i, symbol in enumerate(reversed(inputs))))

    def _output_text(self, target: int, branch: int, step: int | None) -> str:
        """Write a branch's output as it is sent in this step, or without puncturing if no step is given."""
        code = self.document.code
        outputs = as_inverted(code, self.tables.output_words[self.tables.labels[target, branch]]).tolist()
        if step is None or not code.puncture:
            return write_symbols(outputs, code.q)
        symbols = [symbol if is_sent else None for symbol, is_sent in zip(outputs, self._sent[step], strict=True)]
        return write_symbols(symbols, code.q).replace("?", NOT_SENT)

    @cached_property
    def _sent(self) -> list[list[bool]]:
        """This tells, by step and output, whether a symbol is sent rather than punctured."""
        return list(self.run.frame.sent.tolist())

    def label(self, target: int, branch: int, step: int | None = None) -> str:
        """Write the label that the user has chosen for a branch. A branch metric needs the step."""
        if self.labels == "metric" and step is not None:
            return self.metric(self.run.history.comparison(step).added[target, branch])
        output = self._output_text(target, branch, step).replace(NOT_SENT, "")  # a dash would seem part of the line
        if self.labels == "input/output":
            return f"{self.input_text(target, branch)}/{output}"
        return output

    def labels_from(self, source: int) -> str:
        """List the labels of the branches that leave a state, in the order of their dash patterns.

        That is the order of their inputs, if these are few enough to have a pattern each.
        """
        leaving = sorted(np.argwhere(self.tables.sources == source).tolist(), key=lambda place: self.dash(*place))
        return "  ".join(self.label(target, branch) for target, branch in leaving)

    @cached_property
    def _decimals(self) -> int:
        """Return how many decimals the received values have, up to the most that a metric has room for."""
        values = [value for value in self.run.received if value is not None]
        exact = (count for count in range(_MOST_DECIMALS) if all(round(value, count) == value for value in values))
        return next(exact, _MOST_DECIMALS)

    def metric(self, value: float) -> str:
        """Write a metric, or the size of a soft value, with the received values' number of decimals, at most two."""
        if self.run.is_soft and value < INFINITE_METRIC:
            return f"{value:.{self._decimals}f}"
        return metric_text(value)

    def symbol_text(self, value: float | None) -> str:
        """Write a received symbol or soft value, and an erasure as a question mark."""
        if value is None:
            return "?"
        sign = "−" if value < 0 else ""
        return sign + self.metric(abs(value))

    @cached_property
    def wrong_places(self) -> set[int]:
        """These are the places at which the received word contradicts the sent one, or else the decoded one."""
        run = self.run
        codeword = (run.sent.codeword if run.sent else run.codeword).tolist()
        received = {place: value for place, value in enumerate(run.received) if value is not None}
        if run.is_soft:  # a negative value stands for a 1
            received = {place: int(value < 0) for place, value in received.items()}
        return {place for place, symbol in received.items() if symbol != codeword[place]}

    @cached_property
    def largest_metric(self) -> str:
        """This is the text of the word's largest path metric."""
        metrics = self.run.history.metrics
        return self.metric(metrics[np.isfinite(metrics)].max())

    @cached_property
    def largest_branch_metric(self) -> str:
        """This is the text of a bound on the branch metrics. The costs are indexed [step, output, symbol]."""
        return self.metric(self.run.history.costs.max(axis=2).sum(axis=1).max())

    @property
    def longest_sum(self) -> str:
        """Return a text that is as long as any of the `sums` can be, at any step."""
        output = write_symbols([self.document.code.q - 1] * self.document.code.outputs, self.document.code.q)
        candidate = f"{self.largest_metric}+{self.largest_branch_metric} ({output})"
        return f"{candidate} = {candidate}" + (" …" if self.fan > 2 else "")

    def addition(self, comparison: Comparison, state: int, branch: int) -> str:
        """Write "path metric+branch metric" for one branch into this state."""
        return f"{self.metric(comparison.before[state, branch])}+{self.metric(comparison.added[state, branch])}"

    def sums(self, is_brief: bool) -> dict[int, str]:
        """Write each state's two best candidates in the newest step, while the algorithm goes forwards.

        A candidate is an addition with its branch's output, or in brief just the result, where there are several.
        """
        if not self.has_metrics or not self.now or self.traced:
            return {}
        comparison = self.run.history.comparison(self.now - 1)

        def candidate(state: int, branch: int) -> str:
            if is_brief:
                return self.metric(comparison.sums[state, branch])
            return f"{self.addition(comparison, state, branch)} ({self._output_text(state, branch, self.now - 1)})"

        texts = {}
        for state, sums in enumerate(comparison.sums):
            branches = ranked(sums.tolist())
            if len(branches) >= (2 if is_brief else 1):
                relation = " = " if comparison.ties[state] else " < "
                texts[state] = relation.join(candidate(state, branch) for branch in branches[:2])
            if len(branches) > 2:
                texts[state] += " …"
        return texts


def ranked(sums: list[float]) -> list[int]:
    """Return the branches into a state that a path can take, from the least sum up. A tie goes to the first."""
    return sorted((branch for branch, total in enumerate(sums) if total < np.inf), key=sums.__getitem__)
