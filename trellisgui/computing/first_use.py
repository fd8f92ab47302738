"""Whether a kernel is being compiled, which happens at its first use ever and is in no estimate of time.

The window asks this from its start, so it must not import numba.
"""

from dataclasses import dataclass


@dataclass
class Compilations:
    under_way: int = 0  # one may call for another; numba's own lock guards the count


COMPILATIONS = Compilations()
