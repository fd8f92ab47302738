"""Trellises, exact weight enumerators and MacWilliams identities of convolutional codes.

Make a code with `parse_code` or `load_code`, and pass it to the other functions:

- `weight_enumerator`, `hwam`, `free_spectrum` and `distance_profile` count its words and paths exactly;
- `minimal_trellis` finds the smallest trellis of a block code;
- `encode`, `decode`, `posteriors` and `error_rate` use it on a channel;
- `identify` finds the code of a received stream;
- `search_codes`, `search_crc` and `search_puncturing` look for better ones;
- `figure` draws it, or any result about it, for a paper.

Only these names, `CodeError`, `ReadingWarning` and `__version__` are public. Every subpackage is internal.

Examples
--------
>>> from trellisgui import parse_code, weight_enumerator
>>> weight_enumerator(parse_code("[1+D^2, 1+D+D^2]"), N=16).minimum_distance
5
"""

from trellisgui.api.coding import decode, encode, error_rate, posteriors
from trellisgui.api.counting import distance_profile, free_spectrum, hwam, minimal_trellis, weight_enumerator
from trellisgui.api.figures import figure
from trellisgui.api.identifying import identify
from trellisgui.api.reading import load_code, parse_code
from trellisgui.api.searching import search_codes, search_crc, search_puncturing
from trellisgui.errors import CodeError, ReadingWarning
from trellisgui.version import __version__ as __version__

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
    "identify",
    "load_code",
    "minimal_trellis",
    "parse_code",
    "posteriors",
    "search_codes",
    "search_crc",
    "search_puncturing",
    "weight_enumerator",
]
