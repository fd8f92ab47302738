"""Upper bounds on the free distance and the column distances, from a convolutional code's parameters alone.

The zero-tail code of N sections is a block code of length L = nN and of dimension K ≥ kN − δ, where δ is the degree of
the convolutional code. None of its nonzero words is lighter than the free distance. So every upper bound on a block
code's minimum distance also bounds d_free, and the best N is taken.
"""

from itertools import count, takewhile
from typing import NamedTuple


class Parameters(NamedTuple):
    """These are the parameters of a code of rate k/n over GF(q). Each method computes a bound from them."""

    q: int
    n: int
    k: int
    degree: int  # δ, the total length of a minimal encoder's registers
    memory: int  # the length of its longest register

    def _block_codes(self) -> list[tuple[int, int]]:
        """Return (nN, kN − δ) for the zero-tail codes with N ≥ `memory` that are short enough to matter.

        Longer codes are left out. Once q to the dimension is well above the distance, a further section adds n
        to the length, but only k to the sum in Griesmer's bound.
        """
        shapes = ((self.n * steps, self.k * steps - self.degree) for steps in count(self.memory))
        max_dimension = self.singleton().bit_length() + 2 * self.k + 6  # a generous margin
        # If the registers are very unequal, even the shortest code is past that margin. It must still be kept.
        max_dimension = max(max_dimension, self.k * self.memory - self.degree)
        return [shape for shape in takewhile(lambda shape: shape[1] <= max_dimension, shapes) if shape[1] > 0]

    def singleton(self) -> int:
        """Return the generalised Singleton bound of Rosenthal and Smarandache, (n − k)(⌊δ/k⌋ + 1) + δ + 1.

        A code whose free distance meets it is called maximum distance separable (MDS).
        """
        return (self.n - self.k) * (self.degree // self.k + 1) + self.degree + 1

    def heller(self) -> int:
        """Return Heller's bound, which is Plotkin's bound applied to each zero-tail code.

        For length L and dimension K, the distance is at most the mean nonzero weight, L·q^(K−1)·(q − 1)/(q^K − 1).
        """
        q = self.q
        mean_weights = []
        for length, dimension in self._block_codes():
            mean_weights.append(int(length * q ** (dimension - 1) * (q - 1) // (q**dimension - 1)))
        return min(mean_weights)

    def griesmer(self) -> int:
        """Return the greatest d that satisfies Griesmer's bound for each zero-tail code.

        For length L and dimension K, the bound is Σ ⌈d/qⁱ⌉ ≤ L, summed over i from 0 to K − 1.

        >>> Parameters(2, 2, 1, 6, 6).griesmer()
        10
        """
        shapes = self._block_codes()

        def fits(distance: int) -> bool:
            for length, dimension in shapes:
                if sum(-(-distance // self.q**i) for i in range(dimension)) > length:
                    return False
            return True

        return max(takewhile(fits, count(1)))

    def column_bound(self, depth: int) -> int:
        """Return (n − k)(j + 1) + 1, the upper bound on the column distance at depth j."""
        return (self.n - self.k) * (depth + 1) + 1

    def profile_depth(self) -> int | None:
        """Return ⌊δ/k⌋ + ⌊δ/(n − k)⌋, the last depth at which a column distance can meet its bound, or None if k = n.

        A code that meets the bound there is said to have a maximum distance profile (MDP).
        """
        if self.n <= self.k:
            return None
        return self.degree // self.k + self.degree // (self.n - self.k)
