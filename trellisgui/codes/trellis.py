"""The trellis of an encoder, as a linear machine."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from trellisgui.algebra import linear
from trellisgui.algebra.field import Field, Matrix
from trellisgui.algebra.integers import from_digits, to_digits
from trellisgui.codes.branch_space import BranchSpace
from trellisgui.codes.code import Code

Symbols = tuple[int, ...]


class Branch(NamedTuple):
    source: int
    input: Symbols
    output: Symbols
    target: int

    @property
    def weight(self) -> int:
        return sum(map(bool, self.output))


@dataclass(frozen=True, eq=False)
class Trellis:
    """(state | input)·system = (output | next state).

    A state is the register contents, newest symbol first, input by input. Its number has the first
    symbol as its lowest digit, which gives the order 00, 10, 01, 11.
    """

    field: Field
    registers: tuple[int, ...]
    system: Matrix

    @property
    def memory(self) -> int:
        return sum(self.registers)

    @property
    def k(self) -> int:
        return len(self.system) - self.memory

    @property
    def n(self) -> int:
        return int(self.system.shape[1]) - self.memory

    @property
    def states(self) -> int:
        return int(self.field.order**self.memory)

    @property
    def fan(self) -> int:
        """How many branches leave each state."""
        return int(self.field.order**self.k)

    def digits(self, state: int) -> Symbols:
        return to_digits(state, self.field.order, self.memory)

    def spell(self, symbols: Iterable[int | str]) -> str:
        """Symbols side by side, with commas between them if one can have two digits."""
        return ("," if self.field.order > 10 else "").join(map(str, symbols))

    def state_name(self, state: int) -> str:
        return self.spell(self.digits(state)) or "0"

    def matlab_number(self, state: int) -> int:
        """The number with each register's newest symbol on top. Applied twice it gives the state back."""
        digits = self.digits(state)
        flipped = list[int]()
        for length in self.registers:
            flipped += reversed(digits[len(flipped) : len(flipped) + length])
        return from_digits(flipped, self.field.order)

    def step(self, state: int, inputs: Symbols) -> Branch:
        (row,) = linear.product(self.field, np.array([self.digits(state) + inputs], np.uint8), self.system).tolist()
        return Branch(state, inputs, tuple(row[: self.n]), from_digits(row[self.n :], self.field.order))

    def walk(self, state: int, inputs: Iterable[Symbols]) -> list[Branch]:
        path: list[Branch] = []
        for symbols in inputs:
            path.append(self.step(path[-1].target if path else state, symbols))
        return path

    def branches(self, sources: Sequence[int]) -> list[Branch]:
        """Every branch that leaves these states."""
        field = self.field
        n = self.n
        digits = np.array([self.digits(s) for s in sources], np.uint8).reshape(len(sources), self.memory)
        free = linear.product(field, digits, self.system[: self.memory])
        forced = linear.span(field, self.system[self.memory :])
        inputs = [to_digits(u, field.order, self.k) for u in range(self.fan)]
        return [
            Branch(source, u, tuple(row[:n]), from_digits(row[n:], field.order))
            for source, rows in zip(sources, field.add(free[:, None], forced[None]).tolist(), strict=True)
            for u, row in zip(inputs, rows, strict=True)
        ]

    def space(self, with_inputs: bool = False) -> BranchSpace:
        """The branches as a linear space; their symbols are the outputs, after the inputs if asked."""
        given = linear.identity(len(self.system))[:, : len(self.system) if with_inputs else self.memory]
        return BranchSpace(self.field, self.memory, np.hstack([given, self.system]))

    def free_response(self, sections: int) -> Matrix:
        """Row i is the output, under zero input, from the state whose symbol i is 1."""
        state = linear.identity(self.memory)
        outputs = [linear.zeros(self.memory, 0)]
        for _ in range(sections):
            following = linear.product(self.field, state, self.system[: self.memory])
            outputs.append(following[:, : self.n])
            state = following[:, self.n :]
        return np.hstack(outputs)

    def closing(self, sections: int) -> Matrix:
        """A tail-biting path's start state, times this, is the state in which its input ends from zero."""
        power, square = linear.identity(self.memory), self.system[: self.memory, self.n :]
        for bit in reversed(f"{sections:b}"):
            power = linear.product(self.field, power, square) if bit == "1" else power
            square = linear.product(self.field, square, square)
        return linear.difference(self.field, linear.identity(self.memory), power)

    def renamed(self, names: Matrix) -> "Trellis":
        """The trellis with each state s replaced by s·names. States that get one name must behave alike."""
        field = self.field
        memory = int(names.shape[1])
        given = linear.zeros(len(self.system), memory + self.k)
        given[: self.memory, :memory] = names
        given[self.memory :, memory:] = linear.identity(self.k)
        targets = linear.product(field, self.system[:, self.n :], names)
        rows, _ = linear.echelon(field, np.hstack([given, self.system[:, : self.n], targets]))
        return Trellis(field, self.registers if memory == self.memory else (memory,), rows[:, memory + self.k :])

    def merged(self) -> "Trellis":
        """The same map from inputs to outputs, with states merged that no output can tell apart."""
        response = self.free_response(self.memory)
        _, telling = linear.echelon(self.field, response)
        return self if len(telling) == self.memory else self.renamed(response[:, telling])


def entered_trellis(code: Code) -> Trellis:
    """One shift register for each input, run for one period of the puncturing pattern."""
    field = code.field
    degrees = code.row_degrees
    memory = sum(degrees)
    inputs = len(degrees)
    n = code.outputs
    system = linear.zeros(memory + inputs, n + memory)
    first = 0
    for i, degree in enumerate(degrees):
        # Row t of `cells` is what the symbol that entered the register t steps ago adds.
        cells = linear.zeros(degree + 1, n + memory)
        for j, taps in enumerate(code.generator[i]):
            cells[: len(taps), j] = taps
        cells[:degree, n + first : n + first + degree] = linear.identity(degree)
        feedback = np.array((code.feedback[i] + (0,) * degree)[1 : degree + 1], np.uint8)
        system[first : first + degree] = linear.difference(
            field, cells[1:], field.products[feedback[:, None], cells[0]]
        )
        system[memory + i] = cells[0]
        first += degree
    if not code.puncture:
        return Trellis(field, degrees, system)
    given = linear.identity(memory + code.k)
    state = given[:, :memory]
    outputs = []
    for step in range(code.period):
        entering = given[:, memory + step * inputs : memory + (step + 1) * inputs]
        following = linear.product(field, np.hstack([state, entering]), system)
        outputs.append(following[:, :n])
        state = following[:, n:]
    return Trellis(field, degrees, np.column_stack([*(outputs[step][:, j] for step, j in code.sent), state]))


def step_trellis(code: Code) -> Trellis:
    """One step of the entered encoder, before puncturing."""
    return entered_trellis(replace(code, puncture=None))


def entry_cells(code: Code) -> NDArray[np.int64]:
    """For each input the place of its register's newest symbol in the state, or −1 if it has no register."""
    degrees = np.array(code.row_degrees, np.int64)
    return np.where(degrees > 0, np.cumsum(degrees) - degrees, -1)
