"""What the parameters of a convolutional code allow its distances to be."""

from itertools import count, takewhile
from typing import NamedTuple


class Parameters(NamedTuple):
    q: int
    n: int
    k: int
    degree: int  # the total memory of a minimal encoder
    memory: int  # its longest register

    def _block_codes(self) -> list[tuple[int, int]]:
        """(length, dimension) of the shorter zero-tail codes. Longer ones than these bound nothing more."""
        shapes = ((self.n * steps, self.k * steps - self.degree) for steps in count(self.memory))
        most = self.singleton().bit_length() + 2 * self.k + 6
        return [shape for shape in takewhile(lambda shape: shape[1] <= most, shapes) if shape[1] > 0]

    def singleton(self) -> int:
        """The generalised bound of Rosenthal and Smarandache. A code that meets it is MDS."""
        return (self.n - self.k) * (self.degree // self.k + 1) + self.degree + 1

    def heller(self) -> int:
        """Plotkin's bound on each zero-tail code."""
        q = self.q
        return min(int(length * q ** (size - 1) * (q - 1) // (q**size - 1)) for length, size in self._block_codes())

    def griesmer(self) -> int:
        """Griesmer's bound on each zero-tail code.

        >>> Parameters(2, 2, 1, 6, 6).griesmer()
        10
        """
        shapes = self._block_codes()

        def fits(distance: int) -> bool:
            return all(sum(-(-distance // self.q**i) for i in range(size)) <= length for length, size in shapes)

        return max(takewhile(fits, count(1)))

    def column_bound(self, depth: int) -> int:
        return (self.n - self.k) * (depth + 1) + 1

    def profile_depth(self) -> int | None:
        """The last depth at which a column distance can meet its bound. A code that meets it there is MDP."""
        return self.degree // self.k + self.degree // (self.n - self.k) if self.n > self.k else None
