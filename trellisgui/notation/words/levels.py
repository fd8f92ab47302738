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
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from trellisgui.errors import CodeError, excerpt

_NUMBER = r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,3})?)\s*"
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
