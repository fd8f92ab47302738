"""Trellises, exact weight enumerators and MacWilliams identities of convolutional codes.

Only the names in `__all__` are public. Every subpackage is internal and may change.
"""

from trellisgui.api import figure, free_spectrum, hwam, load_code, parse_code, weight_enumerator
from trellisgui.errors import CodeError, ReadingWarning

__all__ = [
    "CodeError",
    "ReadingWarning",
    "figure",
    "free_spectrum",
    "hwam",
    "load_code",
    "parse_code",
    "weight_enumerator",
]
