"""The trellis of an encoder, held as one matrix and not as a list of branches.

An encoder is a linear system. From the state s and the input u it makes the output a = s·C + u·E and the next state
s′ = s·A + u·B. A Trellis stores these four matrices as one, system = [[C, A], [E, B]], and computes branches only when
they are asked for, so it can stand for any number of states. `minimal` chooses which trellis is used for a code.

The entered encoder is the one that the user gave. A step is one shift of its registers, and a section is one step, or
one period of the puncturing pattern. A cell is one delay of a register.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from trellisgui.algebra import linear
from trellisgui.algebra.field import Field, Matrix
from trellisgui.algebra.integers import from_digits, to_digits
from trellisgui.codes.branch_space import BranchSpace
from trellisgui.codes.generator_matrix import GeneratorMatrix
from trellisgui.errors import CodeError

Symbols = tuple[int, ...]

MAX_SECTION = 1024  # symbols that a puncturing period may send, if it is to be held as one trellis section


class Branch(NamedTuple):
    """A Branch leads from the state numbered `source` to the state numbered `target` in one section."""

    source: int
    input: Symbols
    output: Symbols
    target: int

    @property
    def weight(self) -> int:
        """Return the Hamming weight of the output."""
        return sum(map(bool, self.output))


@dataclass(frozen=True, eq=False)
class Trellis:
    """A Trellis is one section of a linear trellis, given by (state | input)·system = (output | next state).

    A state is the register contents, newest symbol first, input by input. Its number has the first symbol as its lowest
    digit, which gives the order 00, 10, 01, 11. After `renamed` or `merged`, the symbols of a state are linear
    combinations of the register contents instead.
    """

    field: Field
    registers: tuple[int, ...]  # the length of each shift register
    system: Matrix

    @property
    def memory(self) -> int:
        """Return the number of symbols in a state, in all registers together."""
        return sum(self.registers)

    @property
    def k(self) -> int:
        """Return the number of input symbols on a branch."""
        return len(self.system) - self.memory

    @property
    def n(self) -> int:
        """Return the number of output symbols on a branch."""
        return int(self.system.shape[1]) - self.memory

    @property
    def states(self) -> int:
        """Return the number of states."""
        return int(self.field.order**self.memory)

    @property
    def fan(self) -> int:
        """Return the fan-out qᵏ, which is the number of branches that leave each state."""
        return int(self.field.order**self.k)

    def digits(self, state: int) -> Symbols:
        """Return the symbols of the state that has this number."""
        return to_digits(state, self.field.order, self.memory)

    def digit_rows(self, states: Sequence[int]) -> Matrix:
        """Return the symbols of these states as a matrix, with one row for each state."""
        return np.array([self.digits(state) for state in states], np.uint8).reshape(len(states), self.memory)

    def spell(self, symbols: Iterable[int | str]) -> str:
        """Write symbols side by side, with commas between them if a symbol of this field can have two digits."""
        return ("," if self.field.order > 10 else "").join(map(str, symbols))

    def state_name(self, state: int) -> str:
        """Write a state as its symbols. A trellis without memory has one state, which is called 0."""
        return self.spell(self.digits(state)) or "0"

    def matlab_number(self, state: int) -> int:
        """Return the state's number with each register's newest symbol as its highest digit, as MATLAB has it.

        Applying this twice gives the state back.
        """
        digits = self.digits(state)
        flipped = list[int]()
        for length in self.registers:
            flipped += reversed(digits[len(flipped) : len(flipped) + length])
        return from_digits(flipped, self.field.order)

    def step(self, state: int, inputs: Symbols) -> Branch:
        """Return the branch that leaves this state under these input symbols."""
        (row,) = linear.product(self.field, np.array([self.digits(state) + inputs], np.uint8), self.system).tolist()
        return Branch(state, inputs, tuple(row[: self.n]), from_digits(row[self.n :], self.field.order))

    def walk(self, state: int, inputs: Iterable[Symbols]) -> list[Branch]:
        """Return the path that starts in this state and takes these inputs, one tuple for each section."""
        path = []
        for symbols in inputs:
            branch = self.step(state, symbols)
            path.append(branch)
            state = branch.target
        return path

    def branches(self, sources: Sequence[int]) -> list[Branch]:
        """Return every branch that leaves these states, state by state, with the first input changing fastest."""
        field = self.field
        n = self.n
        # By linearity, a branch is what its state gives under zero input plus what its input gives from state 0.
        free = linear.product(field, self.digit_rows(sources), self.system[: self.memory])
        forced = linear.span(field, self.system[self.memory :])
        inputs = [to_digits(u, field.order, self.k) for u in range(self.fan)]
        return [
            Branch(source, u, tuple(row[:n]), from_digits(row[n:], field.order))
            for source, rows in zip(sources, field.add(free[:, None], forced[None]).tolist(), strict=True)
            for u, row in zip(inputs, rows, strict=True)
        ]

    def space(self, with_inputs: bool = False) -> BranchSpace:
        """Return the branches as a linear space. Their symbols are the outputs, preceded by the inputs if asked."""
        state_and_input = linear.identity(len(self.system))
        if not with_inputs:
            state_and_input = state_and_input[:, : self.memory]
        return BranchSpace(self.field, self.memory, np.hstack([state_and_input, self.system]))

    def free_response(self, sections: int) -> Matrix:
        """Return the outputs under zero input, as a matrix whose rows run through the outputs of `sections` sections.

        Row i starts from the state whose only nonzero symbol is a 1 at place i. So the matrix is (C | A·C | A²·C | …).
        """
        state = linear.identity(self.memory)
        outputs = [linear.zeros(self.memory, 0)]
        for _ in range(sections):
            following = linear.product(self.field, state, self.system[: self.memory])
            outputs.append(following[:, : self.n])
            state = following[:, self.n :]
        return np.hstack(outputs)

    def closing(self, sections: int) -> Matrix:
        """Return I − Aᴺ, the matrix of the condition for tail-biting.

        If an input leads from state 0 to the state f, it leads from s to s·Aᴺ + f. That is s again if s·(I − Aᴺ) = f.
        """
        power = linear.identity(self.memory)
        square = self.system[: self.memory, self.n :]
        for bit in reversed(f"{sections:b}"):
            if bit == "1":
                power = linear.product(self.field, power, square)
            square = linear.product(self.field, square, square)
        return linear.difference(self.field, linear.identity(self.memory), power)

    def renamed(self, names: Matrix) -> "Trellis":
        """Return the trellis with each state s replaced by s·names.

        The matrix `names` must have independent columns, and states that get the same name must behave alike.
        """
        field = self.field
        memory = int(names.shape[1])
        state_and_input = linear.zeros(len(self.system), memory + self.k)
        state_and_input[: self.memory, :memory] = names
        state_and_input[self.memory :, memory:] = linear.identity(self.k)
        targets = linear.product(field, self.system[:, self.n :], names)
        # The echelon form of the branches (state | input | output | next state) is (identity | new system).
        rows, _ = linear.echelon(field, np.hstack([state_and_input, self.system[:, : self.n], targets]))
        return Trellis(field, self.registers if memory == self.memory else (memory,), rows[:, memory + self.k :])

    def merged(self) -> "Trellis":
        """Return a trellis with the same map from inputs to outputs, in which equivalent states are merged.

        Two states are equivalent if they give the same outputs under zero input. By the Cayley–Hamilton theorem it is
        enough to compare `memory` sections. The independent symbols among those outputs serve as the new state.
        """
        response = self.free_response(self.memory)
        _, independent = linear.echelon(self.field, response)
        return self if len(independent) == self.memory else self.renamed(response[:, independent])


def entered_trellis(code: GeneratorMatrix) -> Trellis:
    """Return the trellis of the encoder as it was entered. A section of a punctured code is one whole period."""
    single_step = step_trellis(code)
    if not code.puncture:
        return single_step
    if code.n > MAX_SECTION:
        raise CodeError(
            f"Counting takes a whole puncturing period as one section, of at most {MAX_SECTION:,} symbols, and this "
            f"period sends {code.n:,}. The code can still be encoded, decoded and simulated."
        )
    # Run the encoder for one period on every unit vector (state | all inputs of the period) at once.
    memory = single_step.memory
    inputs = single_step.k
    units = linear.identity(memory + code.k)
    state = units[:, :memory]
    outputs = []
    for step in range(code.period):
        entering = units[:, memory + step * inputs : memory + (step + 1) * inputs]
        following = linear.product(code.field, np.hstack([state, entering]), single_step.system)
        outputs.append(following[:, : code.outputs])
        state = following[:, code.outputs :]
    sent = [outputs[step][:, j] for step, j in code.sent]
    return Trellis(code.field, single_step.registers, np.column_stack([*sent, state]))


def step_trellis(code: GeneratorMatrix) -> Trellis:
    """Return the trellis of one step of the entered encoder, before puncturing.

    This is the controller canonical form, which has one shift register for each input.
    """
    field = code.field
    degrees = code.row_degrees
    if code.is_block:
        return Trellis(field, degrees, code.constants.copy())
    memory = sum(degrees)
    n = code.outputs
    system = linear.zeros(memory + len(degrees), n + memory)
    first = 0  # the place in the state of this register's first cell
    for i, degree in enumerate(degrees):
        # Row t of `cells` is what the symbol that entered the register t steps ago adds to (output | next state).
        cells = linear.zeros(degree + 1, n + memory)
        for j, taps in enumerate(code.generator[i]):
            cells[: len(taps), j] = taps
        cells[:degree, n + first : n + first + degree] = linear.identity(degree)
        # With feedback f(D) = 1 + f_1·D + …, what enters the register is the input minus the sum of f_t times cell t.
        feedback = np.array((code.feedback[i] + (0,) * degree)[1 : degree + 1], np.uint8)
        fed_back = field.products[feedback[:, None], cells[0]]
        system[first : first + degree] = linear.difference(field, cells[1:], fed_back)
        system[memory + i] = cells[0]
        first += degree
    return Trellis(field, degrees, system)


def entry_cells(code: GeneratorMatrix) -> NDArray[np.int64]:
    """Return for each input the place in the state of its register's newest symbol, or −1 if it has no register."""
    degrees = np.array(code.row_degrees, np.int64)
    return np.where(degrees > 0, np.cumsum(degrees) - degrees, -1)
