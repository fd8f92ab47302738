"""The one description of a block code that is cut out of a convolutional code."""

from dataclasses import dataclass, replace

from trellisgui.codes.branch_space import BranchSpace
from trellisgui.codes.code import Code
from trellisgui.codes.minimal import Realization
from trellisgui.codes.termination import TAIL_BITING, Termination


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
