"""Encoding on the registers themselves, so that any memory will do."""

from typing import NamedTuple

import numpy as np

from trellisgui.algebra import linear
from trellisgui.algebra.field import Matrix
from trellisgui.codes.code import Code
from trellisgui.codes.frame import Frame
from trellisgui.codes.paths import closes_every_input
from trellisgui.codes.trellis import entry_cells, step_trellis
from trellisgui.errors import CodeError


class Encoding(NamedTuple):
    start: Matrix  # the registers' contents
    inputs: Matrix  # [step, input], with the CRC and the tail
    codeword: Matrix


def closing_matrix(frame: Frame) -> Matrix:
    """That of `Trellis.closing`, once it is clear that each message has one start state."""
    trellis = step_trellis(frame.code)
    if closes_every_input(trellis, frame.steps):
        return trellis.closing(frame.steps)
    other = next(
        (steps for steps in range(frame.steps + 1, frame.steps + 12) if closes_every_input(trellis, steps)), None
    )
    remedy = f"{other:,} steps would do" if other else "Use the feedforward encoder, or a zero tail"
    raise CodeError(
        f"With this feedback and {frame.steps:,} steps, a message has no tail-biting start state, or several. {remedy}."
    )


def _run(frame: Frame, start: Matrix, inputs: Matrix) -> tuple[Matrix, Matrix]:
    """The outputs and the last state. The tail's inputs are filled in."""
    from trellisgui.decoding.kernels.registers import run_registers

    field, state = frame.code.field, start.copy()
    outputs = linear.zeros(frame.steps, frame.code.outputs)
    system = np.ascontiguousarray(step_trellis(frame.code).system)
    arithmetic = field.sums, field.products, field.negatives
    run_registers(system, entry_cells(frame.code), arithmetic, frame.tail_from, state, inputs, outputs)
    return outputs, state


def as_inverted(code: Code, outputs: Matrix) -> Matrix:
    return outputs ^ np.array([j in code.inverted for j in range(code.outputs)], np.uint8)


def as_sent(frame: Frame, outputs: Matrix) -> Matrix:
    """[step, output] with its inversions made, punctured and in a row."""
    return np.asarray(as_inverted(frame.code, outputs)[frame.sent])


def encode_frame(frame: Frame, message: Matrix) -> Encoding:
    checks = frame.crc.check_bits(message.tolist()) if frame.crc else []
    padding = np.array(checks + [0] * (frame.tail * frame.inputs), np.uint8)
    inputs = np.concatenate([message, padding]).reshape(frame.steps, frame.inputs)
    start = np.zeros(sum(frame.code.row_degrees), np.uint8)
    outputs, end = _run(frame, start, inputs)
    if frame.termination.end == "same" and len(start):
        closing = linear.solve(frame.code.field, closing_matrix(frame), end)
        assert closing is not None  # the matrix is invertible
        start = closing
        outputs, _ = _run(frame, start, inputs)
    return Encoding(start, inputs, as_sent(frame, outputs))
