"""Arrange and name the states of a word's trellis, for the pictures of the Viterbi and the BCJR algorithm alike.

The trellis (`decoding/word_trellis.py`) is that of an encoder, with the same states at every time, or the minimal
trellis of a block code, whose states change with the depth. A state's rank counts from 0 at the top among the states
of its time. Its row is its height in the picture, where the states of the widest time are one row apart. A link is a
pair of a source and a target state that some branch joins. The document holds the user's codes and settings.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from trellisgui.algebra import linear
from trellisgui.algebra.integers import to_digits
from trellisgui.analysis.minimal_trellis import MinimalTrellis
from trellisgui.codes.trellis import step_trellis
from trellisgui.decoding.word_trellis import WordTrellis, trellis_of_one_block
from trellisgui.document.document import Document
from trellisgui.notation.words.symbols import write_symbols
from trellisgui.views.common.options import STATE_NAMES, STATE_ORDER
from trellisgui.views.common.shown_trellis import DELETED
from trellisgui.views.minimal.sections import SectionedTrellis

Link = tuple[int, int]

MOST_INPUT_STYLES = 4  # inputs that can each have a dash pattern of their own

MINIMAL_INPUT_REMARK = "The input is the coefficient of the minimal-span row that starts in that step, if one does."

_MOST_SPREAD_STATES = 16
_ORDINALS = ("second", "third", "fourth", "fifth", "sixth", "seventh", "eighth")


def dash_of(inputs: Sequence[int], q: int) -> int:
    """Return a branch's dash pattern. Each of a few inputs has its own, and of many only zero is told apart."""
    if q ** len(inputs) > MOST_INPUT_STYLES:
        return int(any(inputs))
    return int(sum(symbol * q**i for i, symbol in enumerate(reversed(inputs))))


def _orders_by_depth(minimal: MinimalTrellis) -> list[list[int]]:
    """Return the states of each depth from the top down, as the view of the minimal trellis orders them."""
    sectioned = SectionedTrellis(minimal, tuple(range(minimal.length + 1)))
    orders = []
    for depth in range(minimal.length):
        active_rows = linear.identity(len(minimal.rows))[minimal.rows_meeting(depth, depth)]
        coefficients = linear.span(minimal.field, active_rows)  # of each state, in the order of their numbers
        orders.append(np.argsort(sectioned.places(coefficients, depth)).tolist())
    return orders


class TrellisRows:
    """This gives each state its row and its name, as the user has chosen, and writes what stands on a branch."""

    def __init__(self, document: Document, trellis: WordTrellis) -> None:
        self.trellis = trellis
        self.count = trellis.most_states  # of rows
        self.q = document.code.q
        self.time_noun = "depth" if trellis.is_minimal else "time"
        self.input_noun = "symbol" if trellis.is_minimal else "input"
        self._are_numbered = STATE_NAMES.of(document) == "numbers"
        self._dimensions: Sequence[int] = [sum(document.code.row_degrees)]  # of the states at each time of a period
        self._orders = [list(range(self.count))]
        self._minimal = trellis_of_one_block(document.code) if trellis.is_minimal else None
        if self._minimal is not None:
            self._dimensions = self._minimal.state_dimensions
            self._orders = _orders_by_depth(self._minimal)
        elif STATE_ORDER.of(document) == "matlab":
            self._orders = [sorted(range(self.count), key=step_trellis(document.code).matlab_number)]
        self._ranks = [{state: rank for rank, state in enumerate(order)} for order in self._orders]

    def states(self, time: int) -> list[int]:
        """Return the states of this time from the top down."""
        return self._orders[time % self.trellis.period]

    def rank(self, time: int, state: int) -> int:
        return self._ranks[time % self.trellis.period][state]

    def row(self, time: int, state: int) -> float:
        """Return a state's row. Few states are spread over the height, and many are centred to show the profile."""
        count = len(self.states(time))
        spacing = self.count / count if self.count <= _MOST_SPREAD_STATES else 1
        return (self.count - 1) / 2 + (self.rank(time, state) - (count - 1) / 2) * spacing

    def name(self, time: int, state: int) -> str:
        """Write a state as its rank, or as its digits, which for an encoder are the contents of its registers.

        In a minimal trellis they are the coefficients of the active rows, in the order in which they spell the rank.
        """
        if self._are_numbered:
            return str(self.rank(time, state))
        length = self._dimensions[time % self.trellis.period]
        if self.trellis.is_minimal:
            return write_symbols(to_digits(self.rank(time, state), self.q, length)[::-1], self.q) or "0"
        return write_symbols(to_digits(state, self.q, length), self.q) or "0"

    @cached_property
    def _symbols_without_input(self) -> dict[int, list[int]]:
        """For each depth at which a row starts, this gives the symbol that each state sends without that row."""
        minimal = self._minimal
        if minimal is None:
            return {}
        columns = {
            depth: minimal.rows[minimal.rows_meeting(depth, depth), depth] for depth in minimal.spans[0].tolist()
        }
        return {depth: linear.span(minimal.field, column[:, None])[:, 0].tolist() for depth, column in columns.items()}

    def table_input(self, step: int, source: int, inputs: Sequence[int]) -> str | None:
        """Write a branch's input for a table.

        In a minimal trellis, `inputs` holds the branch's code symbol. What is written is the coefficient of the row
        that starts there, or None if none does. Such a row starts with a 1, so it adds its coefficient to the symbol.
        """
        if self._minimal is None:
            return write_symbols(inputs, self.q)
        without_input = self._symbols_without_input.get(step % self.trellis.period)
        if without_input is None:
            return None
        symbol = np.array(inputs, np.uint8)
        if step % self.trellis.period in self.trellis.frame.code.inverted:
            symbol ^= 1
        coefficient = linear.difference(self._minimal.field, symbol, np.array([without_input[source]], np.uint8))
        return write_symbols(coefficient.tolist(), self.q)

    @cached_property
    def longest_name(self) -> str:
        """This is a name that is as long as any."""
        times = range(self.trellis.period)
        return max((self.name(time, state) for time in times for state in self.states(time)), key=len)

    @property
    def margin_states(self) -> list[int]:
        """Return the states that the margin names. A minimal trellis has none, since its rows change their states."""
        return [] if self.trellis.is_minimal else self.states(0)

    def phrase(self, time: int, state: int) -> str:
        """Refer to a state in a sentence about a picture: by its name if the margin has that, and else by its place."""
        if not self.trellis.is_minimal:
            return f"state {self.name(time, state)}"
        count = len(self.states(time))
        rank = self.rank(time, state)
        if count == 1:
            return "the only state"
        if rank in (0, count - 1):
            return "the bottom state" if rank else "the top state"
        if rank <= len(_ORDINALS):
            return f"the {_ORDINALS[rank - 1]} state from the top"
        return f"state number {rank + 1} from the top"

    @cached_property
    def _links(self) -> list[list[Link]]:
        by_step = (enumerate(self.trellis.tables(step).sources.tolist()) for step in range(self.trellis.period))
        return [sorted({(source, target) for target, sources in into for source in sources}) for into in by_step]

    def links(self, step: int) -> list[Link]:
        return self._links[step % self.trellis.period]

    @cached_property
    def most_links(self) -> int:
        """This is the most lines that one step has, where parallel branches count as one."""
        return max(map(len, self._links))

    @cached_property
    def greatest_rise(self) -> float:
        """This is the most rows by which a branch goes up or down."""
        return max(
            abs(self.row(step, source) - self.row(step + 1, target))
            for step, links in enumerate(self._links)
            for source, target in links
        )

    @property
    def has_parallel_branches(self) -> bool:
        return any(len(links) < self.trellis.tables(step).sources.size for step, links in enumerate(self._links))

    def dash_meanings(self) -> dict[int, str]:
        """Return the words of the legend for each dash pattern, in the order of the patterns."""
        noun = self.input_noun
        words = self.trellis.input_words.tolist()
        if len(words) > MOST_INPUT_STYLES:
            return {0: f"zero {noun}", 1: f"other {noun}s"}
        return dict(sorted((dash_of(word, self.q), f"{noun} {write_symbols(word, self.q)}") for word in words))

    def output_text(self, label: int, step: int | None) -> str:
        """Write the output word with this label as it is sent in a step, or without puncturing if no step is given."""
        outputs = self.trellis.sent_words[label].tolist()
        if step is not None:
            outputs = [
                symbol if is_sent else None for symbol, is_sent in zip(outputs, self.trellis.sent[step], strict=True)
            ]
        return write_symbols(outputs, self.q).replace("?", DELETED)
