"""A caller's sequence of symbols or soft values, checked, and what it makes each symbol of each step cost."""

from collections.abc import Sequence
from numbers import Real

import numpy as np

from trellisgui.algebra.field import Matrix
from trellisgui.codes.frame import Frame
from trellisgui.computing.arrays import Reals
from trellisgui.errors import CodeError, excerpt

_CERTAIN = 1e30  # stands for an infinite soft value, so that differences of metrics stay numbers


def _numbers(given: object, what: str) -> Reals:
    """With NaN for None."""
    if isinstance(given, np.ndarray) and given.ndim == 1 and given.dtype.kind in "biuf":
        values, erasures = given.astype(float), 0
    elif (
        isinstance(given, Sequence | np.ndarray)
        and not isinstance(given, str | bytes)
        and getattr(given, "shape", None) != ()
    ):
        odd = [kind for kind in set(map(type, given)) if not issubclass(kind, Real | np.bool_ | type(None))]
        if odd:
            place, value = next((i, value) for i, value in enumerate(given, 1) if type(value) in odd)
            raise CodeError(f"{what} is a flat list of numbers, but its entry {place} is {excerpt(repr(value))}.")
        try:
            values, erasures = np.array(given, float), list(given).count(None)
        except OverflowError:
            raise CodeError(f"{what} holds a number that is too large.") from None
    else:
        raise CodeError(f"{what} is a list of numbers, such as [1, 0, 1], not {type(given).__name__}.")
    if np.isnan(values).sum() > erasures:
        raise CodeError(f"{what} holds NaN, which is no number. An erasure is None.")
    return values


def _check_symbols(values: Reals, q: int, what: str, hint: str = "") -> None:
    wrong = np.flatnonzero(~np.isin(values, np.arange(q)) & ~np.isnan(values))
    if len(wrong):
        raise CodeError(
            f"{what} has {values[wrong[0]]:g} in place {wrong[0] + 1}, but GF({q}) has the symbols 0 to {q - 1}.{hint}"
        )


def message_symbols(given: object, q: int) -> Matrix:
    values = _numbers(given, "The message")
    _check_symbols(values, q, "The message")
    if np.isnan(values).any():
        raise CodeError("A message has no erasures.")
    return values.astype(np.uint8)


def received_costs(given: object, q: int, is_soft: bool) -> Reals:
    """[place, symbol]: 1, or the soft value's size, for a symbol that disagrees with what was received."""
    values = _numbers(given, "The received word")
    if not is_soft:
        _check_symbols(values, q, "The received word", " For soft values, say soft." if q == 2 else "")
        return np.asarray((values[:, None] != np.arange(q)) & ~np.isnan(values)[:, None], float)
    if q != 2:
        raise CodeError(f"Soft values are ln P(0)/P(1) of bits, but this code is over GF({q}). Give its symbols.")
    values = np.clip(np.nan_to_num(values), -_CERTAIN, _CERTAIN)
    return np.maximum(np.column_stack([-values, values]), 0)


def step_costs(frame: Frame, costs: Reals) -> Reals:
    """[step, output, symbol before inversion]. What is punctured costs nothing."""
    placed = np.zeros((frame.steps, frame.code.outputs, frame.code.q))
    placed[frame.sent] = costs
    for output in frame.code.inverted:
        placed[:, output] = placed[:, output, ::-1].copy()
    return placed
