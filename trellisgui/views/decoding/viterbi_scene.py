"""Say what the picture of the Viterbi algorithm holds, before `viterbi_layout.py` gives it a place.

Step t leads from the time t to the time t + 1. Of the branches that enter a state, the one with the least sum of a path
metric and a branch metric is the survivor, and the others are discarded. With few states the picture has every path
metric, and the discarded branches too unless they would crowd it. With many it has no metrics, and stresses the paths
that still survive, which shows how they merge.

The document holds the user's codes and settings. A branch is identified by its target and its number among the branches
into that target, which index the arrays of `decoding/tables.py`. `trellis_rows.py` places and names the states.
On the minimal trellis of a block code, a step is one code symbol, and that symbol counts as a branch's input.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from trellisgui.decoding.transmission import DecodingRun
from trellisgui.decoding.viterbi_record import Comparison
from trellisgui.document.document import Document
from trellisgui.notation.words.symbols import write_symbols
from trellisgui.views.common.options import Option
from trellisgui.views.common.shown_trellis import DELETED
from trellisgui.views.decoding.document_word import progress
from trellisgui.views.decoding.trellis_rows import TrellisRows, dash_of
from trellisgui.views.decoding.wording import INFINITE_METRIC, metric_text

VITERBI_LABELS = Option(
    "viterbi_labels",
    "Labels",
    "What stands on each branch",
    {"none": "None", "output": "Output", "input/output": "Input/output", "metric": "Branch metric"},
    "none",
    "--labels",
)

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

    def __init__(self, document: Document, run: DecodingRun, is_stepped: bool = False, is_table: bool = False) -> None:
        self.is_table = is_table  # a table, which names every state, is shown in place of the picture
        self.is_stepped = is_stepped  # the picture is one of a series of steps, on slides or on the screen
        self.document = document
        self.run = run
        self.trellis = run.trellis
        self.rows = TrellisRows(document, run.trellis)
        self.steps = run.trellis.steps
        self.now, self.traced = progress(document, self.steps)  # the time reached, and the steps traced back
        self.labels = VITERBI_LABELS.of(document)
        self.has_metrics = self.rows.count <= _MOST_STATES_WITH_METRICS
        self.has_discarded = self.has_metrics and self.rows.most_links <= _MOST_LINES_WITH_DISCARDED

    @property
    def is_finished(self) -> bool:
        """Tell whether the traceback is complete. Only then may the picture show what was sent."""
        return self.traced == self.steps

    @property
    def has_pale_branches(self) -> bool:
        """Tell whether former survivors are pale. A finished picture that stands alone draws all survivors alike."""
        return self.is_stepped or not self.is_finished

    @property
    def fan(self) -> int:
        """Return the number of inputs, qᵏ, which is also the most branches that enter a state."""
        return len(self.trellis.input_words)

    def state_phrase(self, time: int, state: int) -> str:
        """Refer to a state in a sentence, so that the reader can find it in what is shown."""
        if self.is_table:
            return f"state {self.rows.name(time, state)}"
        return self.rows.phrase(time, state)

    def decisions(self, step: int) -> Iterator[Decision]:
        """Yield the branches that a path can take in this step. Of parallel branches only the best is yielded."""
        comparison = self.run.history.comparison(step)
        for target, all_sources in enumerate(self.trellis.tables(step).sources.tolist()):
            sources: set[int] = set()
            for branch in comparison.ranked(target):
                source = all_sources[branch]
                if source not in sources:
                    yield Decision(source, target, branch, survives=not sources)
                    sources.add(source)

    def inputs(self, step: int, target: int, branch: int) -> list[int]:
        return list(self.trellis.input_words[self.trellis.tables(step).inputs[target, branch]].tolist())

    def input_text(self, step: int, target: int, branch: int) -> str:
        return write_symbols(self.inputs(step, target, branch), self.rows.q)

    def _beside_sum(self, output: str) -> str:
        """Write a branch's output as it follows a sum. A lone symbol in parentheses would be read as a factor."""
        return f"via {output}" if self.trellis.is_minimal else f"({output})"

    def dash(self, step: int, target: int, branch: int) -> int:
        """Return the dash pattern that shows a branch's input."""
        return dash_of(self.inputs(step, target, branch), self.rows.q)

    def label(self, target: int, branch: int, step: int | None = None) -> str:
        """Write the label that the user has chosen for a branch.

        Without a step, this is the branch of the first step with nothing punctured, and it cannot show a metric.
        """
        if self.labels == "metric" and step is not None:
            return self.metric(self.run.history.comparison(step).added[target, branch])
        label = self.trellis.tables(step or 0).labels[target, branch]
        output = self.rows.output_text(label, step).replace(DELETED, "")  # on a branch, a cross means "discarded"
        if self.labels == "input/output" and not self.trellis.is_minimal:
            return f"{self.input_text(step or 0, target, branch)}/{output}"
        return output

    def labels_from(self, source: int) -> str:
        """List the labels of the branches that leave a state of an encoder, in the order of their dash patterns.

        That is the order of their inputs, if these are few enough to have a pattern each.
        """
        leaving = np.argwhere(self.trellis.tables(0).sources == source).tolist()
        leaving.sort(key=lambda place: self.dash(0, *place))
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
        output = write_symbols([self.document.code.q - 1] * self.trellis.outputs, self.document.code.q)
        candidate = f"{self.largest_metric}+{self.largest_branch_metric} {self._beside_sum(output)}"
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
            output = self.rows.output_text(self.trellis.tables(self.now - 1).labels[state, branch], self.now - 1)
            return f"{self.addition(comparison, state, branch)} {self._beside_sum(output)}"

        texts = {}
        for state in range(len(comparison.sums)):
            branches = comparison.ranked(state)
            if len(branches) >= (2 if is_brief else 1):
                relation = " = " if comparison.ties[state] else " < "
                texts[state] = relation.join(candidate(state, branch) for branch in branches[:2])
            if len(branches) > 2:
                texts[state] += " …"
        return texts
