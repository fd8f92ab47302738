"""Trellises, exact weight enumerators and MacWilliams identities of convolutional codes.

Only the names in `__all__` are public. Every subpackage is internal and may change.
"""

from trellisgui.api import (
    decode,
    encode,
    error_rate,
    figure,
    free_spectrum,
    hwam,
    load_code,
    parse_code,
    posteriors,
    weight_enumerator,
)
from trellisgui.errors import CodeError, ReadingWarning

__all__ = [
    "CodeError",
    "ReadingWarning",
    "decode",
    "encode",
    "error_rate",
    "figure",
    "free_spectrum",
    "hwam",
    "load_code",
    "parse_code",
    "posteriors",
    "weight_enumerator",
]
