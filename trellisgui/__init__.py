"""Trellises, exact weight enumerators and MacWilliams identities of convolutional codes.

Only the names in `__all__` are public. Every subpackage is internal and may change.
"""

from trellisgui.api import (
    decode,
    distance_profile,
    encode,
    error_rate,
    figure,
    free_spectrum,
    hwam,
    load_code,
    parse_code,
    posteriors,
    search_codes,
    search_crc,
    search_puncturing,
    weight_enumerator,
)
from trellisgui.errors import CodeError, ReadingWarning

__all__ = [
    "CodeError",
    "ReadingWarning",
    "decode",
    "distance_profile",
    "encode",
    "error_rate",
    "figure",
    "free_spectrum",
    "hwam",
    "load_code",
    "parse_code",
    "posteriors",
    "search_codes",
    "search_crc",
    "search_puncturing",
    "weight_enumerator",
]
