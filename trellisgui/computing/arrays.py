"""These aliases name the kinds of numpy array that computations pass around."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Counts: TypeAlias = NDArray[np.object_]  # Python's integers, which are exact at every size
Integers: TypeAlias = NDArray[np.int64]  # states, weights and other numbers that are known to be small
Reals: TypeAlias = NDArray[np.float64]
Singles: TypeAlias = NDArray[np.float32]  # the soft values of a long stream
Words: TypeAlias = NDArray[np.uint64]  # machine words: residues, or symbols packed side by side
Flag: TypeAlias = NDArray[np.uint8]  # one element, so that a compiled loop sees another thread set it
