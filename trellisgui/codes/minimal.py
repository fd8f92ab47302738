"""The minimal encoder of a code, and the trellises of the code and its dual."""

from dataclasses import dataclass
from functools import lru_cache

from trellisgui.algebra import linear
from trellisgui.algebra.field import Taps
from trellisgui.algebra.fractions import lowest_power
from trellisgui.algebra.polynomial_matrix import left_factor, row_reduced
from trellisgui.codes.branch_space import BranchSpace
from trellisgui.codes.code import Code, from_polynomials
from trellisgui.codes.trellis import Trellis, entered_trellis


@dataclass(frozen=True)
class Reduction:
    """How an entered encoder compares with a minimal one."""

    minimal: Code  # polynomial, basic and row-reduced
    trellis: Trellis  # a minimal trellis: the entered encoder's own, where that is minimal
    common_factor: Taps  # of the largest minors, without what the feedback cancels; lowest term 1
    is_minimal: bool  # the entered shift registers have no state to spare
    keeps_inputs: bool  # `trellis` maps inputs to outputs as the entered encoder does

    @property
    def is_catastrophic(self) -> bool:
        """Whether an input of infinite weight can give an output of finite weight."""
        return sum(map(bool, self.common_factor)) > 1


@lru_cache(maxsize=256)
def reduction(code: Code) -> Reduction:
    field = code.field
    blocked = code.blocked()
    if not code.k:
        return Reduction(code, entered_trellis(code), (1,), True, True)
    # Dividing each row by its own factor first keeps the result close to what was entered.
    rows = []
    factor = field.polynomial([1])
    for row in blocked.numerators():
        common = field.polynomial([])
        for entry in row:
            common = common.gcd(entry)
        common = common * common[lowest_power(common)] ** -1
        rows.append([entry // common for entry in row])
        factor = factor * common
    if len(rows) > 1:
        shared, rows = left_factor(field, rows)
        factor = factor * shared
    minimal = from_polynomials(field, code.n, row_reduced(field, rows))
    if code.is_recursive:
        beside = [
            row + [field.polynomial(f if i == j else []) for j, f in enumerate(blocked.feedback)]
            for i, row in enumerate(blocked.numerators())
        ]
        factor = factor // left_factor(field, beside)[0]
    common_factor = field.taps(factor * factor[lowest_power(factor)] ** -1)

    memory = sum(minimal.row_degrees)
    entered = entered_trellis(code)
    # A systematic recursive encoder is minimal once its rows share one register.
    own = entered.merged() if code.is_recursive and entered.memory > memory else entered
    if own.memory == memory:
        return Reduction(minimal, own, common_factor, entered.memory == memory, True)
    return Reduction(minimal, entered_trellis(minimal), common_factor, False, minimal == blocked)


@lru_cache(maxsize=256)
def dual_code(code: Code) -> Code:
    return code.dual()


def trellis_of(code: Code, as_entered: bool = False) -> Trellis:
    return entered_trellis(code) if as_entered else reduction(code).trellis


def has_spare_states(code: Code, as_entered: bool) -> bool:
    """Whether counting as entered takes a larger trellis than the minimal one."""
    return as_entered and not reduction(code).is_minimal


@lru_cache(maxsize=256)
def dual_trellis(code: Code) -> Trellis:
    """The dual trellis, driven by the inputs of the dual's generator.

    Summed along two paths, ŝ·s + â·a − ŝ′·s′ = 0 leaves ŝ·s = −Σ â·a, which names each state of the dual's register.
    """
    field = code.field
    own = trellis_of(code)
    theirs = entered_trellis(dual_code(code))
    pairing = linear.product(field, theirs.free_response(own.memory), own.free_response(own.memory).T)
    renamed = theirs.renamed(field.negatives[pairing])
    return Trellis(field, own.registers, renamed.system)


def branch_space(code: Code, as_entered: bool = False, dual: bool = False) -> BranchSpace:
    space = trellis_of(code, as_entered).space()
    return space.orthogonal() if dual else space


@dataclass(frozen=True)
class Realization:
    """Which trellis stands for a code: a minimal one or the entered encoder's; or the dual of that."""

    code: Code
    as_entered: bool = False
    dual: bool = False

    @property
    def space(self) -> BranchSpace:
        return branch_space(self.code, self.as_entered, self.dual)
