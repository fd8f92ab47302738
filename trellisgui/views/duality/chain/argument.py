"""Holds the numbers that the view `duality` shows for one terminated code, and writes its recurring formulas.

The view follows the argument in `analysis/duality.py`, which defines Λ, F and y. A side is the trellis of the code or
that of its dual, with the user's names and order of states. The two sides are always counted separately, each on its
own trellis, so that comparing them is a real check. Every number is computed only when a picture asks for it.

All matrices here have their rows and columns in the user's order, in which state 0 comes first. A matrix of
polynomials is an array of counts [row, column, weight]. Markup is a formula in the notation of `graphics/text/rich.py`.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np

from trellisgui.analysis.duality import character_exponents
from trellisgui.analysis.hwam import least_weights
from trellisgui.analysis.macwilliams import hwam_transform
from trellisgui.codes.block import BlockCode
from trellisgui.codes.minimal import trellis_of
from trellisgui.codes.termination import TAIL_BITING
from trellisgui.computing.arrays import Counts, Integers
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Work
from trellisgui.counting.costs import hwam_transform_cost
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.views.common.shown_trellis import ShownTrellis, side_of
from trellisgui.views.duality.block_identity import substitution_markup
from trellisgui.views.duality.hwam_identity import MAX_STATES
from trellisgui.views.matrices.hwam import entries_of

_MOST_TYPESET = 9  # states for which the entries of a matrix are written out
_MOST_MAPPED = 64  # rows and columns of a map; of a larger matrix only the upper left corner is drawn
_SPARE_WEIGHTS = 16  # counted past the weight at which the entries of Λᴺ begin
_MOST_CHECK_PRODUCTS = 3e6  # multiplications that the check of all entries of Λᴺ may take: a few tenths of a second
_MOST_CHECK_SECONDS = 3.0  # by an estimate, for the same check of Λ itself
_LONGEST_CHECKED = 256  # symbols in a block whose Λᴺ is checked
_LARGEST_IN_DIGITS = 9999  # a larger power of q is written with its exponent


def _least_weights(block: BlockCode, states: tuple[int, ...], work: Work) -> Integers:
    return least_weights(block.space, states, states, block.sections, work)


def _is_identity_true(block: BlockCode, work: Work) -> bool:
    """Tell whether the transform of Λᴺ equals the Nth power of the dual's matrix, for the N of this block."""
    trellis = trellis_of(block.code)
    states = tuple(range(trellis.states))
    own = cached(entries_of, block, states, None, work=work)
    dual = cached(entries_of, block.orthogonal(), states, None, work=work)
    return np.array_equal(hwam_transform(own, trellis.field, trellis.memory, trellis.k * block.sections, work), dual)


def _unterminated(side: ShownTrellis, power: int) -> BlockCode:
    """Return the block that stands for a power of Λ in the cache. It is the same for every termination."""
    return replace(side.block, sections=power, termination=TAIL_BITING)


class Argument:
    """An Argument gives the matrices of the document's current code and of its dual."""

    def __init__(self, document: Document, work: Work) -> None:
        self.code = side_of(document, dual=False)
        self.trellis = self.code.trellis
        if self.trellis.states > MAX_STATES:
            raise CodeError(
                f"The argument is drawn for up to {MAX_STATES} states. It is the same for every code, so try a smaller "
                "one. “Direct check” compares the weights of this code and its dual."
            )
        self.dual = side_of(document, dual=True)
        self.sides = (self.code, self.dual)
        self.work = work
        self.block = self.code.block
        self.sections = self.block.sections
        self.size = self.trellis.states
        self.states = tuple(self.code.window(self.size))
        self.drawn_states = self.states[:_MOST_MAPPED]
        self.is_typeset = self.size <= _MOST_TYPESET
        self.characteristic = self.trellis.field.characteristic

    @cached_property
    def exponents(self) -> Integers:
        """The exponents of the root of unity ω in F."""
        return character_exponents(self.trellis, self.states)

    @property
    def gram_markup(self) -> str:
        """The markup of F*F, which is a multiple of the identity matrix."""
        return "I" if self.size == 1 else f"{self.size}I"

    def counted_weight(self, power: int) -> int:
        """Return the weight up to which the entries of this power of Λ are counted.

        With m delays, any state leads to any other in 2m sections and a wait in state 0, which bounds the lowest term.
        """
        n = self.trellis.n
        return min(n * power, n * (2 * self.trellis.memory + 2) + _SPARE_WEIGHTS)

    def entries(self, side: ShownTrellis, power: int) -> Counts:
        """Return a power of this side's Λ, up to the `counted_weight`."""
        return cached(entries_of, _unterminated(side, power), self.states, self.counted_weight(power), work=self.work)

    def least_weights(self, side: ShownTrellis, power: int) -> Integers:
        """Return the lowest exponent of each entry of a power of this side's Λ, among the drawn states."""
        return cached(_least_weights, _unterminated(side, power), self.drawn_states, work=self.work)

    def can_check(self, power: int) -> bool:
        """Tell whether all entries of this power of the two matrices can be compared quickly."""
        if power == 1:
            return hwam_transform_cost(self.size, self.trellis.fan, self.trellis.n).seconds <= _MOST_CHECK_SECONDS
        length = self.trellis.n * power
        products = self.size**4 * (length + 1) + (self.size * (length + 1)) ** 2
        return length <= _LONGEST_CHECKED and products <= _MOST_CHECK_PRODUCTS

    def identity_holds(self, power: int) -> bool:
        """Tell whether the transform of a power of Λ equals that power of the dual's matrix in every entry."""
        return cached(_is_identity_true, _unterminated(self.code, power), work=self.work)

    def power_of_q(self, exponent: int) -> str:
        """Write a power of the field's size as markup, in digits if it is small."""
        q = self.trellis.field.order
        if exponent < _LARGEST_IN_DIGITS.bit_length() and q**exponent <= _LARGEST_IN_DIGITS:
            return str(q**exponent)
        return f"{q}^{{{exponent}}}"

    def scaled(self, markup: str, power: int, divisor_exponent: int) -> str:
        """Write (1 + (q−1)x)^(n·power) times the markup, divided by q to the given exponent, which may be negative."""
        factor, _ = substitution_markup(self.trellis.field.order)
        product = f"({factor})^{{{self.trellis.n * power}}} {markup}".strip()
        if divisor_exponent < 0:
            return self.power_of_q(-divisor_exponent) + product
        if divisor_exponent == 0:
            return product
        return f"{product}/{self.power_of_q(divisor_exponent)}"

    def constant(self, power: int) -> str:
        """Write the factor before F Λ(y) F* in the identity for this power of Λ, as markup."""
        return self.scaled("", power, self.trellis.k * power + self.trellis.memory)


def power_markup(dual: bool, power: int, variable: str = "x") -> str:
    """Write the symbol of a power of Λ, or of the dual's matrix."""
    if power == 1:
        return f"Λ^⊥({variable})" if dual else f"Λ({variable})"
    base = "(Λ^⊥)" if dual else "Λ"
    return f"{base}^{{{power}}}({variable})"
