"""The one description of a block code that is cut out of a convolutional code."""

from dataclasses import dataclass, replace

from trellisgui.codes.branch_space import BranchSpace
from trellisgui.codes.code import Code
from trellisgui.codes.minimal import Realization, trellis_of
from trellisgui.codes.termination import MAX_SECTIONS, TAIL_BITING, Termination


@dataclass(frozen=True)
class BlockCode:
    """N sections of a code, or of its dual trellis, terminated."""

    code: Code
    sections: int = 16
    termination: Termination = TAIL_BITING
    as_entered: bool = False
    dual: bool = False

    @property
    def length(self) -> int:
        return self.code.n * self.sections

    @property
    def realization(self) -> Realization:
        return Realization(self.code, self.as_entered, self.dual)

    @property
    def space(self) -> BranchSpace:
        return self.realization.space

    def orthogonal(self) -> "BlockCode":
        return replace(self, termination=self.termination.orthogonal, dual=not self.dual)

    def dimension(self) -> int:
        return self.space.dimension(self.sections, self.termination)

    def _overhead(self) -> int:
        """The symbols by which a long block's dimension falls short of k·N; free ends at both sides add some."""
        if self.termination.end == "same" or self.termination.start != self.termination.end:
            return 0
        memory = trellis_of(self.code, self.as_entered).memory
        return memory if self.termination.end == "zero" else -memory

    def nominal_dimension(self) -> int:
        """The dimension, without linear algebra. It can be off for a very short block or a catastrophic encoder."""
        return max(1, self.code.k * self.sections - self._overhead())

    def sections_for(self, information: int) -> int:
        """The least N whose nominal dimension is at least this."""
        return min(MAX_SECTIONS, max(1, -(-(information + self._overhead()) // self.code.k)))
