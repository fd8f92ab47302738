"""The data that define an encoder: its generator matrix G(D), and which of its outputs are sent.

`writing` turns these data into text. `code.Code` extends them with the mathematics of the code that they generate.

A polynomial is held as Taps: a tuple of its coefficients, that of D⁰ first, without trailing zeros. Arithmetic on
polynomials is done by FLINT, a library for exact algebra. A Row is a list of FLINT's polynomials.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from trellisgui.algebra.field import Field, Matrix, Taps
from trellisgui.algebra.polynomial_matrix import Row
from trellisgui.codes.patterns import Pattern, is_long


@dataclass(frozen=True, repr=False)
class GeneratorMatrix:
    """This holds G(D), whose entry (i, j) is generator[i][j] / feedback[i], as the user entered it.

    Each row is one input with its own shift register, and each column is one output. A step is one shift of the
    registers. A trellis section is one step, or one whole period of the puncturing pattern if there is a pattern.

    A binary encoder may send some outputs inverted, with 0 and 1 exchanged. Weights are taken before that inversion, so
    they are those of the linear code. Inverting changes no distance between two words.
    """

    field: Field
    outputs: int  # the columns of G(D), before puncturing
    generator: tuple[tuple[Taps, ...], ...]  # the numerators, as [input][output]
    feedback: tuple[Taps, ...]  # each row's denominator, which is (1,) where there is no feedback
    puncture: Pattern | None = None  # [output][step]: 1 where the symbol is sent
    inverted: tuple[int, ...] = ()  # the outputs that are sent inverted, numbered from 0

    @property
    def q(self) -> int:
        """Return the number of elements in the field."""
        return self.field.order

    @property
    def memory(self) -> int:
        """Return the length of the entered encoder's longest shift register."""
        return max(self.row_degrees, default=0)

    @property
    def period(self) -> int:
        """Return the number of encoder steps in one trellis section."""
        return len(self.puncture[0]) if self.puncture else 1

    @property
    def k(self) -> int:
        """Return the number of input symbols in one trellis section."""
        return len(self.generator) * self.period

    @cached_property
    def n(self) -> int:
        """Return the number of output symbols that are sent in one trellis section."""
        return sum(map(sum, self.puncture)) if self.puncture else self.outputs

    @cached_property
    def has_long_period(self) -> bool:
        """Tell whether a period has more than 64 steps or sends more than 64 symbols (see `long_period.py`)."""
        return self.puncture is not None and is_long(self.puncture)

    @cached_property
    def sent_mask(self) -> NDArray[np.bool_]:
        """Return a read-only mask [step, output] of the symbols that one period sends."""
        mask = np.array(self.puncture or [[1]] * self.outputs, bool).T
        mask.flags.writeable = False
        return mask

    @property
    def sent(self) -> list[tuple[int, int]]:
        """Return the (step, output) of each symbol of a section, in order of transmission."""
        symbols = [(step, j) for step in range(self.period) for j in range(self.outputs)]
        return [(step, j) for step, j in symbols if not self.puncture or self.puncture[j][step]]

    @cached_property
    def row_degrees(self) -> tuple[int, ...]:
        """Return the length of each input's shift register: the highest degree in its row, feedback included."""
        rows = zip(self.generator, self.feedback, strict=True)
        return tuple(max(map(len, {*row, feedback})) - 1 for row, feedback in rows)

    @property
    def entered_states(self) -> int:
        """Return the number of states of the shift registers. A minimal trellis may have fewer."""
        return int(self.field.order ** sum(self.row_degrees))

    @property
    def is_block(self) -> bool:
        """Tell whether the generator is a constant matrix, so that one section is a word of a block code."""
        return not any(self.row_degrees)

    @cached_property
    def constants(self) -> Matrix:
        """Return the constant terms of the numerators, as a read-only array. They are all of a block code's matrix."""
        symbols = b"".join(bytes([taps[0] if taps else 0 for taps in row]) for row in self.generator)
        return np.frombuffer(symbols, np.uint8).reshape(len(self.generator), self.outputs)

    @property
    def is_recursive(self) -> bool:
        """Tell whether any shift register has feedback."""
        return any(len(feedback) > 1 for feedback in self.feedback)

    def numerators(self) -> list[Row]:
        """Return the matrix of numerators as FLINT polynomials, ready for arithmetic."""
        return [[self.field.polynomial(taps) for taps in row] for row in self.generator]
