"""The generator matrix of a terminated code, as shifts of the encoder's rows."""

from typing import NamedTuple

import numpy as np

from trellisgui.algebra import linear
from trellisgui.algebra.field import Matrix
from trellisgui.codes.code import Code, feedforward
from trellisgui.codes.termination import Termination


def reaches(encoder: Code) -> list[int]:
    """For each input of a section, how many further sections pass until it has left its register.

    Puncturing can delete a row's last symbols, and the input is in the register all the same.
    """
    return [(step + degree) // encoder.period for step in range(encoder.period) for degree in encoder.row_degrees]


def feedforward_rows(encoder: Code) -> Matrix:
    """[input, output, section]. Feedback changes only which input a branch has, so the numerators give the rows."""
    return np.array(feedforward(encoder).impulse_response(max(reaches(encoder), default=0) + 1), np.uint8)


class Staircase(NamedTuple):
    rows: Matrix
    spans: Matrix  # 1 in the sections that a shift covers, as [row, section]
    shifts: list[tuple[int, int]]  # of each row: its input, and the section in which it begins


def staircase(encoder: Code, sections: int, termination: Termination) -> Staircase:
    """Independent rows that span the paths of the encoder's own trellis."""
    degrees, response, wraps = reaches(encoder), feedforward_rows(encoder), termination.end == "same"
    earliest = 0 if wraps or termination.start == "zero" else -max(degrees, default=0)
    shifts = [
        (i, shift)
        for shift in range(earliest, sections)
        for i, degree in enumerate(degrees)
        if termination.end != "zero" or shift + degree < sections
    ]
    rows, spans = np.zeros((len(shifts), sections, encoder.n), np.uint8), linear.zeros(len(shifts), sections)
    for row, span, (i, shift) in zip(rows, spans, shifts, strict=True):
        for delay in range(degrees[i] + 1):
            time = (shift + delay) % sections if wraps else shift + delay
            if 0 <= time < sections:
                row[time] = encoder.field.add(row[time], response[i, :, delay])
                span[time] = 1
    matrix = rows.reshape(len(shifts), sections * encoder.n)
    _, independent = linear.echelon(encoder.field, matrix.T)
    return Staircase(matrix[independent], spans[independent], [shifts[i] for i in independent])
