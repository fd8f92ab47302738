"""Find a code's minimal encoder, and choose the trellises of the code and of its dual.

The user enters an encoder, but results describe the code, so they are computed on a trellis with the fewest possible
states. A minimal encoder is found in two steps. Dividing out the common factor of the k×k minors of G(D) makes the
matrix basic. Lowering the row degrees as far as possible then makes it row-reduced (see `algebra.polynomial_matrix`).
An entered encoder that is already minimal keeps its own states and inputs. The option "as entered" counts on the
entered encoder's trellis even if that is not minimal. A code with a long puncturing period is always counted so, and
no other encoder is sought for it (see `long_period.py`).

Here `memory` is the number of symbols in a state. Taps are a polynomial's coefficients, that of D⁰ first.
"""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from trellisgui.algebra import linear
from trellisgui.algebra.field import Polynomial, Taps
from trellisgui.algebra.fractions import with_lowest_term_one
from trellisgui.algebra.polynomial_matrix import Row, left_factor, row_reduced
from trellisgui.codes import long_period
from trellisgui.codes.branch_space import BranchSpace
from trellisgui.codes.code import Code, from_polynomials
from trellisgui.codes.trellis import Trellis, entered_trellis


@dataclass(frozen=True)
class Reduction:
    """A Reduction holds a code's minimal encoder, and says how the entered encoder compares with it."""

    minimal: Code  # polynomial, basic and row-reduced
    trellis: Trellis  # a minimal trellis: the entered encoder's own, where that is minimal
    common_factor: Taps  # the gcd of the entered encoder's k×k minors, apart from what its feedback cancels
    is_minimal: bool  # the entered shift registers have no state to spare
    keeps_inputs: bool  # `trellis` maps inputs to outputs as the entered encoder does

    @property
    def is_catastrophic(self) -> bool:
        """Tell whether an input of infinite weight can give an output of finite weight.

        By the test of Massey and Sain, that is so when the common factor is not a single power of D.
        """
        return sum(map(bool, self.common_factor)) > 1

    @property
    def memory(self) -> int:
        """Return the number of symbols in a state of `trellis`."""
        return self.trellis.memory


@dataclass(frozen=True)
class Unreduced:
    """This stands for the Reduction of a code with a long puncturing period, whose entered encoder is kept as it is.

    Its trellis is built only on demand, because a very long period cannot be held as one section.
    """

    minimal: Code  # the entered encoder, which is a minimal one only if `is_minimal`
    is_minimal: bool
    is_catastrophic: bool
    keeps_inputs = True

    @cached_property
    def trellis(self) -> Trellis:
        return entered_trellis(self.minimal)

    @property
    def memory(self) -> int:
        """Return the number of symbols in a state of `trellis`."""
        return sum(self.minimal.row_degrees)


def _basic_rows(encoder: Code) -> tuple[Polynomial, list[Row]]:
    """Return the gcd of the k×k minors of an encoder's numerators, and a basic matrix that generates the same code."""
    field = encoder.field
    # Dividing each row by its own factor first keeps the result close to what was entered.
    rows = []
    factor = field.polynomial([1])
    for row in encoder.numerators():
        common = field.polynomial([])
        for entry in row:
            common = common.gcd(entry)
        common = with_lowest_term_one(common)
        rows.append([entry // common for entry in row])
        factor = factor * common
    if len(rows) > 1:
        shared, rows = left_factor(field, rows)
        factor = factor * shared
    return factor, rows


def _cancelled_by_feedback(encoder: Code) -> Polynomial:
    """Return the determinant of the left factor that cancels from G = F⁻¹·P, with F the diagonal matrix of feedback.

    P is the matrix of numerators. The factor is the greatest L with P = L·P′ and F = L·F′, so it is found as the left
    factor of the two matrices side by side.
    """
    field = encoder.field
    side_by_side = []  # the rows of (P | F)
    for i, row in enumerate(encoder.numerators()):
        diagonal = [field.polynomial([])] * encoder.k
        diagonal[i] = field.polynomial(encoder.feedback[i])
        side_by_side.append(row + diagonal)
    return left_factor(field, side_by_side)[0]


@lru_cache(maxsize=256)
def reduction(code: Code) -> Reduction | Unreduced:
    """Find a minimal encoder and a minimal trellis of the code, and compare the entered encoder with them."""
    if code.has_long_period:
        return Unreduced(code, long_period.is_minimal(code), long_period.is_catastrophic(code))
    if not code.k:
        return Reduction(code, entered_trellis(code), common_factor=(1,), is_minimal=True, keeps_inputs=True)
    field = code.field
    blocked = code.blocked()  # a punctured code as one k×n matrix for its whole period
    if code.is_block:  # a constant matrix has one state, and its minors are constants
        minimal = replace(blocked, inverted=()) if blocked.inverted else blocked
        return Reduction(minimal, entered_trellis(code), common_factor=(1,), is_minimal=True, keeps_inputs=True)
    factor, rows = _basic_rows(blocked)
    minimal = from_polynomials(field, code.n, row_reduced(field, rows))
    if code.is_recursive:
        factor = factor // _cancelled_by_feedback(blocked)
    common_factor = field.taps(with_lowest_term_one(factor))

    least_memory = sum(minimal.row_degrees)
    trellis = entered_trellis(code)
    is_minimal = trellis.memory == least_memory
    if code.is_recursive and not is_minimal:
        # Merging equivalent states keeps the inputs, and is enough to make a systematic recursive encoder minimal.
        trellis = trellis.merged()
    if trellis.memory == least_memory:
        return Reduction(minimal, trellis, common_factor, is_minimal, keeps_inputs=True)
    return Reduction(minimal, entered_trellis(minimal), common_factor, is_minimal, keeps_inputs=minimal == blocked)


@lru_cache(maxsize=256)
def dual_code(code: Code) -> Code:
    """Return `code.dual()`, from a cache if it has been computed before."""
    return code.dual()


def trellis_of(code: Code, as_entered: bool = False) -> Trellis:
    """Return a minimal trellis of the code, or the entered encoder's trellis if that is asked for."""
    return entered_trellis(code) if as_entered else reduction(code).trellis


def state_symbols(code: Code, as_entered: bool = False) -> int:
    """Return the number of symbols in a state of the trellis that `trellis_of` gives, without building that."""
    return sum(code.row_degrees) if as_entered else reduction(code).memory


def has_spare_states(code: Code, as_entered: bool) -> bool:
    """Tell whether the trellis that `trellis_of` gives for these arguments is larger than a minimal one."""
    return (as_entered or code.has_long_period) and not reduction(code).is_minimal


@lru_cache(maxsize=256)
def dual_trellis(code: Code) -> Trellis:
    """Return the dual of the code's minimal trellis, with the inputs of the dual's encoder on its branches.

    The dual's shift registers give this trellis, but Forney names its states differently. His names satisfy
    ŝ·s + â·a − ŝ′·s′ = 0 for every dual branch (ŝ, â, ŝ′) and every branch (s, a, s′). Sum this along the paths of
    zero input from ŝ and from s. The dual's encoder has no feedback, so its path ends in the zero state, and what is
    left is ŝ·s = −Σ â·a. Letting s run through the unit vectors gives each symbol of ŝ.
    """
    field = code.field
    primal = trellis_of(code)
    dual = entered_trellis(dual_code(code))
    if code.is_block:  # there are no states to rename
        return Trellis(field, primal.registers, dual.system)
    # Entry (i, j) is Σ â·a along the two paths of zero input that start from the i-th and the j-th unit state.
    pairing = linear.product(field, dual.free_response(primal.memory), primal.free_response(primal.memory).T)
    renamed = dual.renamed(field.negatives[pairing])
    return Trellis(field, primal.registers, renamed.system)


def branch_space(code: Code, as_entered: bool = False, dual: bool = False) -> BranchSpace:
    """Return the branches of the code's trellis, or of the dual of that trellis, as a linear space."""
    space = trellis_of(code, as_entered).space()
    return space.orthogonal() if dual else space


@dataclass(frozen=True)
class Realization:
    """A Realization names one trellis: a code's minimal one or its entered encoder's, or the dual of either."""

    code: Code
    as_entered: bool = False
    dual: bool = False

    @property
    def space(self) -> BranchSpace:
        """Return the branches of that trellis, as a linear space."""
        return branch_space(self.code, self.as_entered, self.dual)
