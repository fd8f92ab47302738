"""The description of a block code that is cut out of a convolutional code.

The functions that count or bound the words of a terminated code take a BlockCode as their argument. It says which
trellis to use, how many sections N to take, which paths count as codewords (see `termination`), and whether an outer
CRC removes some of them.
It is immutable, so it also serves as a key in caches.

The entered encoder is the one that the user gave, and it may have more states than a minimal one. A termination's
`start` and `end` are "zero" or "any" state, or for tail-biting the `end` is the "same" as the start.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from trellisgui.codes import long_period
from trellisgui.codes.branch_space import BranchSpace
from trellisgui.codes.code import Code
from trellisgui.codes.crc import Crc
from trellisgui.codes.expurgation import dimensions
from trellisgui.codes.frame import Frame
from trellisgui.codes.minimal import Realization, dual_code, has_spare_states, reduction, state_symbols
from trellisgui.codes.termination import MAX_SECTIONS, TAIL_BITING, Termination
from trellisgui.errors import CodeError

MAX_BITS_WITH_CRC = 8192


@dataclass(frozen=True)
class BlockCode:
    """A BlockCode consists of the terminated paths through N sections of a code's trellis, or of its dual trellis.

    The trellis is a minimal one unless `as_entered` asks for that of the encoder as the user entered it. A CRC keeps
    only the paths whose inputs to the entered encoder pass the check. With a CRC, `dual` means the orthogonal code of
    the block code that `orthogonal()` returns. That orthogonal code is not a termination of the dual trellis.

    A BlockCode is always linear. It carries its CRC's preset and mask for encoding and decoding, but its own words are
    those of the plain CRC (see `crc.py`), which have the same distances.
    """

    code: Code
    sections: int = 16
    termination: Termination = TAIL_BITING
    as_entered: bool = False
    dual: bool = False
    crc: Crc | None = None

    @property
    def length(self) -> int:
        """Return the number of symbols in a codeword."""
        return self.code.n * self.sections

    @property
    def is_one_word(self) -> bool:
        """Tell whether this is a constant matrix's own block code, or its dual: one section, and no CRC."""
        return self.code.is_block and self.sections == 1 and self.crc is None

    @property
    def is_entered(self) -> bool:
        """Tell whether the block lies on the entered encoder's trellis, as it must if a CRC checks its inputs."""
        return self.as_entered or self.crc is not None or has_spare_states(self.code, as_entered=False)

    @property
    def keeps_every_path(self) -> bool:
        """Tell whether every path that the termination allows is a codeword. An outer CRC keeps only some of them.

        Only if every path is kept do the trellis and the termination alone describe the block code.
        """
        return self.crc is None

    @property
    def has_dual_trellis(self) -> bool:
        """Tell whether the orthogonal code is a termination of the dual trellis.

        If it is not, its weights come from the MacWilliams transform of this code's weights.
        """
        return self.crc is None

    @property
    def crc_name(self) -> str | None:
        """Return the outer CRC's polynomial in hexadecimal, which is all that counts depend on, or None."""
        return self.crc.hexadecimal if self.crc else None

    @property
    def written_crc(self) -> str | None:
        """Return the outer CRC with any preset and mask, as flags and JSON write it, or None if there is none."""
        return self.crc.written if self.crc else None

    @property
    def linear(self) -> "BlockCode":
        """Return the block without its CRC's preset and mask. Blocks that differ only in those share their results."""
        return replace(self, crc=self.crc.plain) if self.crc else self

    @property
    def qualifier(self) -> str:
        """Return what sets this block apart from the plain terminated code: "CRC 0x1B", "as entered", or ""."""
        if self.crc:
            return f"CRC {self.crc.hexadecimal}"
        return "as entered" if self.as_entered else ""

    def accepts_inputs(self, inputs: Sequence[int]) -> bool:
        """Tell whether the outer CRC, if there is one, accepts these inputs of the encoder, which include the tail."""
        return self.crc is None or replace(self.frame(), crc=self.crc).passes(inputs)

    @property
    def realization(self) -> Realization:
        """Return the choice of trellis, apart from N and the termination."""
        return Realization(self.code, self.is_entered, self.dual)

    @property
    def encoder(self) -> Code:
        """Return an encoder whose trellis is the one on which the words are counted.

        A dual block gets the dual's minimal encoder, whose trellis is the right one only if the block's is minimal. And
        a recursive encoder whose equivalent states were merged is replaced by a minimal one without feedback, which has
        the same words but other inputs.
        """
        if self.dual:
            return dual_code(self.code)
        reduced = reduction(self.code)
        if self.is_entered or reduced.is_minimal:
            return self.code
        return reduced.minimal

    @property
    def inner(self) -> "BlockCode":
        """Return the block code without its CRC, on the same trellis. The CRC selects some of its words."""
        if not self.crc:
            return self
        return replace(self, crc=None, as_entered=not reduction(self.code).is_minimal)

    def frame(self) -> Frame:
        """Return where the message, the CRC and the tail lie in this block. It is meant for a block with a CRC.

        The frame has the plain CRC. This raises CodeError if no message bit fits, if the block has more than
        MAX_BITS_WITH_CRC input bits, or if a Frame does not allow this termination or field.
        """
        frame = Frame(self.code, self.termination, self.linear.crc, self.sections * self.code.period)
        if frame.message_length < 1:
            least = -(-(self._overhead() + 1) // self.code.k)
            tail = " and the tail" if frame.tail else ""
            raise CodeError(
                f"At N = {self.sections}, {frame.check_bits} check bits{tail} leave no room for a message. "
                f"Choose N = {least} or more, or a shorter CRC."
            )
        if frame.steps * frame.inputs > MAX_BITS_WITH_CRC:
            raise CodeError(f"With a CRC, N can be up to {MAX_BITS_WITH_CRC // self.code.k:,}.")
        return frame

    @property
    def space(self) -> BranchSpace:
        """Return the branches of one trellis section, as a linear space."""
        return self.realization.space

    def orthogonal(self) -> "BlockCode":
        """Return the orthogonal block code: the dual trellis under the matching termination."""
        return replace(self, termination=self.termination.orthogonal, dual=not self.dual)

    def dimension(self) -> int:
        """Return the exact dimension, so that there are q to this power different codewords."""
        if self.code.is_block and not self.crc:
            return self.sections * (self.code.n - self.code.k if self.dual else self.code.k)
        if not (self.crc or self.code.has_long_period):
            return self.space.dimension(self.sections, self.termination)
        if self.dual:
            return self.length - self.orthogonal().dimension()
        if not self.crc:
            return long_period.dimension(self.code, self.sections, self.termination)
        return dimensions(self.frame()).words

    def path_dimension(self) -> int:
        """Return the dimension of the paths that the termination allows. Several of them may give the same word."""
        if self.code.has_long_period and not self.dual:
            return long_period.path_dimension(self.code, self.sections, self.termination)
        return self.space.path_dimension(self.sections, self.termination)

    def _overhead(self) -> int:
        """Return by how many symbols a long block's dimension falls short of k·N.

        With a CRC, the check bits are lost, and in a zero-tail code so are the inputs of a tail as long as the longest
        register. Without a CRC, the subcode (zero to zero) loses the symbols of one state. The projection (any to any)
        gains as many from its free start state, so that its overhead is negative. The other terminations have none.
        """
        if self.crc:
            tail = self.code.memory * len(self.code.generator) if self.termination.end == "zero" else 0
            return self.crc.degree + tail
        if self.termination.end == "same" or self.termination.start != self.termination.end:
            return 0
        memory = state_symbols(self.code, self.as_entered)
        return memory if self.termination.end == "zero" else -memory

    def nominal_dimension(self) -> int:
        """Return the dimension by a quick formula: k·N less the overhead, and at least 1.

        It can be off for a very short block or an encoder that is not minimal, and it takes no account of `dual`.
        """
        return max(1, self.code.k * self.sections - self._overhead())

    def sections_for(self, information: int) -> int:
        """Return the least N for which k·N less the overhead reaches `information` symbols, up to MAX_SECTIONS."""
        return min(MAX_SECTIONS, max(1, -(-(information + self._overhead()) // self.code.k)))
