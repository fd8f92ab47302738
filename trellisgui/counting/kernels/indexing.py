"""Reading an array in an inner loop."""

import numpy as np

from trellisgui.computing.arrays import Integers
from trellisgui.computing.compiling import inlined


@inlined
def at(array: Integers, index: int) -> int:
    """array[index]. An unsigned index, here and elsewhere in the kernels, spares numba's test for a negative one."""
    element: int = array[np.uint64(index)]
    return element
