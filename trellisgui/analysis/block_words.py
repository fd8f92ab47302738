"""This module numbers the words of one weight in a block code, and finds any of them from its number.

It serves a constant generator matrix, whose single trellis section has far too many branches for `counting.codewords`.
A small code's words are listed, in the order that module would give them. A larger code's words are found on its
minimal trellis by enumerative coding: a table says in how many ways each state can be completed with each weight, and
a word is built symbol by symbol, by skipping the branches whose completions all come before it.

On the trellis, words are in lexicographic order of their coefficients in the basis of least spans. So the first words
lie in the subcode that the last few rows span, and only that subcode's much smaller trellis is needed to find them.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from trellisgui.algebra import linear
from trellisgui.algebra.field import Field, Matrix
from trellisgui.analysis.enumerator import most_states_sentence
from trellisgui.analysis.minimal_trellis import MinimalTrellis, minimal_trellis_of
from trellisgui.codes.block import BlockCode
from trellisgui.codes.trellis import Branch, Trellis
from trellisgui.computing.cache import cached
from trellisgui.computing.work import IMPOSSIBLE, Cost, Work
from trellisgui.counting.graph import state_numbers
from trellisgui.counting.stages import MAX_EDGES

_FEW_WORDS = 1 << 20  # a code of up to so many words is searched by listing them,
_MAX_LISTED_WORDS = 1 << 24  # and so is one of up to so many, if its minimal trellis has even more branches
_MOST_WORDS_AT_ONCE = 1 << 12  # in one array, while they are listed
_FEWEST_BRANCHES = 1 << 12  # a subcode with a smaller trellis is not worth a try of its own
_GROWTH = 2  # each subcode that is tried has at least so many times the branches of the one before
_SECONDS_A_CELL = 3e-9  # a cell is one weight on one branch
_SECONDS_A_BRANCH = 2e-8
_BYTES_A_BRANCH = 40  # in the arrays that describe one symbol's branches
_BYTES_A_LONG_COUNT = 60  # as one of Python's integers

_Counts = NDArray[Any]  # of the smallest type of integer that holds them


def word_paths(
    trellis: Trellis, block: BlockCode, weight: int, first: int, count: int, work: Work
) -> list[list[Branch]]:
    """Return up to `count` words of this weight from number `first` on, each as a path of one branch of `trellis`."""
    field = trellis.field
    if _is_listed(block, trellis.fan, work):
        words = listed_words(field, trellis.system, weight, first, count, work)
    else:
        words = cached(words_on_trellis, block, weight, first, count, work=work)
    # Reducing (G | I) to (R | T) gives R = T·G. A word is its own symbols at the pivots times R, so its input is those
    # symbols times T.
    reduced, pivots = linear.echelon(field, np.hstack([trellis.system, linear.identity(trellis.k)]))
    inputs = linear.product(field, words[:, pivots], reduced[:, trellis.n :])
    return [[Branch(0, tuple(u), tuple(word), 0)] for u, word in zip(inputs.tolist(), words.tolist(), strict=True)]


def _is_listed(block: BlockCode, words: int, work: Work) -> bool:
    """Tell whether a code of so many words is listed. This fixes their order, so it depends on the code alone."""
    return words <= _FEW_WORDS or words <= min(_MAX_LISTED_WORDS, _branches(minimal_trellis_of(block, work)))


def listed_words(field: Field, generator: Matrix, weight: int, first: int, count: int, work: Work) -> Matrix:
    """Return the wanted words by listing the code, in descending order of the inputs read as numbers in base q."""
    inner_rows = 0
    while inner_rows < len(generator) and field.order ** (inner_rows + 1) <= _MOST_WORDS_AT_ONCE:
        inner_rows += 1
    inner = linear.span(field, generator[:inner_rows])[::-1]
    found = [linear.zeros(0, generator.shape[1])]
    for leader in linear.span(field, generator[inner_rows:])[::-1]:
        work.check()
        # A symbol of inner + leader is nonzero where that of inner differs from the negative of the leader's.
        has_weight = (inner != field.negatives[leader]).sum(axis=1, dtype=np.uint16) == weight
        matching = inner[has_weight]
        found.append(field.add(matching[first : first + count], leader))
        first = max(0, first - len(matching))
        count -= len(found[-1])
        if not count:
            break
    return np.vstack(found)


def words_on_trellis(block: BlockCode, weight: int, first: int, count: int, work: Work) -> Matrix:
    """Return the wanted words from the minimal trellis of the first subcode that is found to hold them all."""
    if weight > block.length:
        return linear.zeros(0, block.length)
    enough = first + count
    for subcode in _growing_subcodes(minimal_trellis_of(block, work)):
        cost = _table_cost(subcode, weight, enough)
        work.admit(cost, f"Finding these words of weight {weight}", lambda: most_states_sentence(block, work))
        table = _completions(subcode, weight, enough, work)
        available = int(table[0].at(np.array([weight]), np.array([0]))[0])
        if available == enough:
            break
    return _words_numbered(subcode, table, weight, range(first, available))


def _branches(trellis: MinimalTrellis) -> int:
    return sum(trellis.field.order**dimension for dimension in trellis.branch_dimensions)


def _growing_subcodes(whole: MinimalTrellis) -> Iterator[MinimalTrellis]:
    """Yield the subcodes that ever more of the last rows span, and finally the whole code."""
    wanted_branches = _FEWEST_BRANCHES
    all_branches = _branches(whole)
    for top in reversed(range(1, len(whole.rows))):
        subcode = MinimalTrellis(whole.field, whole.rows[top:])
        branches = _branches(subcode)
        if _GROWTH * branches > all_branches:
            break
        if branches >= wanted_branches:
            yield subcode
            wanted_branches = _GROWTH * branches
    yield whole


def _weights_left(trellis: MinimalTrellis, weight: int, depth: int) -> range:
    """Return the weights that the symbols after this depth can have, in a word of the given weight."""
    symbols_before = max(0, depth - int(trellis.spans[0].min(initial=trellis.length)))  # that may be nonzero
    return range(max(0, weight - symbols_before), min(weight, trellis.length - depth) + 1)


def _table_cost(trellis: MinimalTrellis, weight: int, enough: int) -> Cost:
    """Estimate the cost of `_completions`, which adds one count for each branch and weight left."""
    branches = _branches(trellis)
    if branches > MAX_EDGES:
        return IMPOSSIBLE
    q = trellis.field.order
    widths = [len(_weights_left(trellis, weight, depth)) for depth in range(trellis.length)]
    counts = sum(width * q**dimension for width, dimension in zip(widths, trellis.state_dimensions, strict=False))
    cells = sum(width * q**dimension for width, dimension in zip(widths, trellis.branch_dimensions, strict=True))
    kind = np.min_scalar_type(enough)
    count_bytes = _BYTES_A_LONG_COUNT if kind.hasobject else kind.itemsize
    memory = counts * count_bytes + q ** max(trellis.branch_dimensions) * _BYTES_A_BRANCH
    return Cost(cells * _SECONDS_A_CELL + branches * _SECONDS_A_BRANCH, memory)


class _Layer(NamedTuple):
    """A _Layer counts the completions from the states at one depth. counts[i, state] is for the weight weights[i]."""

    weights: range
    counts: _Counts

    def of_weight(self, weight: int) -> _Counts:
        """Return the count of each state for one weight."""
        if weight in self.weights:
            counts: _Counts = self.counts[weight - self.weights.start]
            return counts
        return np.zeros(self.counts.shape[1], self.counts.dtype)

    def at(self, weights: NDArray[np.int64], states: NDArray[np.int64]) -> _Counts:
        """Return the count for each pair of a weight and a state."""
        is_held = (weights >= self.weights.start) & (weights < self.weights.stop)
        counts = np.zeros(len(states), self.counts.dtype)
        counts[is_held] = self.counts[weights[is_held] - self.weights.start, states[is_held]]
        return counts


def _completions(trellis: MinimalTrellis, weight: int, enough: int, work: Work) -> list[_Layer]:
    """Return a layer for each depth. Counts stop at `enough`, since no later word is wanted, and so they stay small."""
    field = trellis.field
    kind = np.min_scalar_type(enough)
    layers = [_Layer(range(1), np.ones((1, 1), kind))]  # after the last symbol, one way is left: of weight zero
    for depth in reversed(range(trellis.length)):
        work.check(1 - depth / trellis.length)
        later = layers[-1]
        section = trellis.section(depth, depth + 1)
        states = field.order ** section.sources.shape[1]
        # Each branch reads from two rows of the later layer laid end to end: the second if its symbol is nonzero.
        is_nonzero = linear.span(field, section.outputs)[:, 0] != 0
        places = state_numbers(field, section.targets) + is_nonzero * later.counts.shape[1]
        weights = _weights_left(trellis, weight, depth)
        counts = np.zeros((len(weights), states), kind)
        for total, left in zip(counts, weights, strict=True):
            two_rows = np.concatenate([later.of_weight(left), later.of_weight(left - 1)])
            for by_state in two_rows.take(places).reshape(-1, states):  # for each coefficient of a row that starts here
                total += np.minimum(by_state, enough - total)
        layers.append(_Layer(weights, counts))
    return layers[::-1]


def _words_numbered(trellis: MinimalTrellis, table: list[_Layer], weight: int, numbers: range) -> Matrix:
    """Build the words that have these numbers, all at once, by choosing the coefficient of each row in turn."""
    field = trellis.field
    if not numbers:
        return linear.zeros(0, trellis.length)
    to_skip = np.array(list(numbers), table[0].counts.dtype)  # the words before each that share its coefficients so far
    coefficients = linear.zeros(len(numbers), len(trellis.rows))
    words = linear.zeros(len(numbers), trellis.length)  # the sums of the rows whose coefficients are chosen
    for row, start in enumerate(trellis.spans[0].tolist()):
        active = trellis.rows_meeting(start + 1, start + 1)
        left = weight - np.count_nonzero(words[:, :start], axis=1)
        is_open = np.ones(len(numbers), bool)
        for value in range(field.order):
            coefficients[is_open, row] = value
            states = coefficients[:, active] @ field.order ** np.arange(len(active), dtype=np.int64)
            is_nonzero = words[:, start] != field.negatives[value]  # the row begins with a 1
            available = table[start + 1].at(left - is_nonzero, states)
            is_open &= to_skip >= available
            to_skip[is_open] -= available[is_open]
        words = field.add(words, field.products[:, trellis.rows[row]][coefficients[:, row]])
    return words
