"""This module converts values on any scale, and of either sign, to soft values.

A soft value is positive where the bit 0 is likelier, and its size is the confidence. Demodulators use many scales
instead, such as bytes from 0 to 255. Two levels describe each: the value A of a sure 0, and the value B of a sure 1.
A value y then has the soft value (2y − A − B)/(A − B), which is +1 at A, −1 at B and 0 midway. Values beyond a level
are not clipped.

The likeliest codeword depends only on the midpoint and on which level is higher, since a positive factor multiplies all
path metrics alike. Posteriors do depend on that factor.
"""

import math
import re
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from trellisgui.errors import CodeError, excerpt

_NUMBER = r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,3})?)\s*"
_FEWEST_TO_JUDGE = 8  # fewer values than this often lie on one side by chance
_MOST_FAR_BEYOND = 0.2  # the share of the values that may lie far beyond just one of the levels
_Float = TypeVar("_Float", np.float32, np.float64)


class Levels(NamedTuple):
    """Levels say which value stands for a sure 0, and which for a sure 1."""

    zero: float
    one: float

    def __str__(self) -> str:
        return f"{self.zero:.12g}:{self.one:.12g}"

    @property
    def middle(self) -> float:
        """Return the value that favours neither bit."""
        return self.zero / 2 + self.one / 2

    @property
    def swapped(self) -> "Levels":
        """Return the levels of the opposite sign convention."""
        return Levels(self.one, self.zero)

    def soft(self, values: NDArray[_Float]) -> NDArray[_Float]:
        """Return the soft values, which are +1 for a sure 0 and −1 for a sure 1. NaN stays NaN.

        >>> Levels(0, 8).soft(np.array([0.0, 2.0, 8.0, 12.0])).tolist()
        [1.0, 0.5, -1.0, -2.0]
        """
        with np.errstate(over="ignore"):  # a value that overflows becomes infinite, which marks a known bit
            soft = (values - np.float64(self.middle)) / (self.zero / 2 - self.one / 2)
            return np.asarray(soft, values.dtype)


SIGNED = Levels(1, -1)  # these leave every value as it is


def read_levels(text: str) -> Levels:
    """Read levels that are written as A:B, with the value of a sure 0 first.

    >>> read_levels("-1:+1")
    Levels(zero=-1.0, one=1.0)
    """
    found = re.fullmatch(f"{_NUMBER}:{_NUMBER}", re.sub("[−–]", "-", text.lower()), re.ASCII)
    if not found:
        raise CodeError(f"{excerpt(text)} is not two levels. Give a sure 0 and then a sure 1, as in 0:255 or -1:1.")
    levels = Levels(float(found[1]), float(found[2]))
    if not math.isfinite(levels.zero) or not math.isfinite(levels.one):
        raise CodeError(f"The levels {excerpt(text)} are too large to compute with.")
    if levels.zero / 2 == levels.one / 2:
        raise CodeError(f"The levels {excerpt(text)} are equal, but a sure 0 must differ from a sure 1.")
    return levels


def levels_of_values(values: NDArray[Any]) -> Levels | None:
    """Guess the levels of values that are never negative, or return None if some are or if all are equal.

    The result is the least of the usual scales 0:1, 0:3, 0:7, 0:15, … that holds the values. If their middle is far
    from that scale's, it is their own range.

    >>> print(levels_of_values(np.array([3, 250, 17])), levels_of_values(np.array([100, 0, 96])))
    0:255 0:100
    """
    finite = values[np.isfinite(values)]
    if not len(finite) or finite.min() < 0 or finite.min() == finite.max():
        return None
    low = float(finite.min())
    high = float(finite.max())
    top = 2.0 ** min(math.ceil(math.log2(max(high, 1) + 1)), 64) - 1
    if abs(low + high - top) <= top / 6:
        return Levels(0, top)
    return Levels(float(f"{low:.3g}"), float(f"{high:.3g}"))


def doubts_about_range(values: NDArray[Any], levels: Levels) -> list[str]:
    """Return a doubt, which the user gets as a warning, if the values do not suit the levels that they are read with.

    That is so if they all favour the same bit. Levels that lie evenly about zero suit values of any size. Other levels
    do not if many values lie beyond just one of them, by more than half the distance between the two.
    """
    finite = values[np.isfinite(values)].astype(np.float64)
    if len(finite) < _FEWEST_TO_JUDGE or finite.min() == finite.max() or np.isinf(values).any():
        return []
    soft = levels.soft(finite)
    span = f"The values lie between {finite.min():.4g} and {finite.max():.4g}"
    if soft.min() >= 0 or soft.max() <= 0:
        finding = f"{span}, so with the levels {levels} they all favour the bit {int(soft.max() <= 0)}."
    elif levels.middle and abs((soft > 2).mean() - (soft < -2).mean()) > _MOST_FAR_BEYOND:
        finding = f"{span}, and many are far beyond the levels {levels}."
    else:
        return []
    better = levels_of_values(finite)
    if better and better.middle != levels.middle:
        return [f"{finding} If low values mean 0 and high ones 1, give --levels {better}."]
    return [f"{finding} Give the values of a sure 0 and a sure 1 with --levels."]
