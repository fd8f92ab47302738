"""The generator matrix of a terminated code, as shifts of the encoder's rows."""

from dataclasses import replace

import numpy as np

from trellisgui.algebra import linear
from trellisgui.algebra.field import Matrix
from trellisgui.codes.code import Code
from trellisgui.codes.termination import Termination


def reaches(encoder: Code) -> list[int]:
    """For each input of a section, how many further sections pass until it has left its register.

    Puncturing can delete a row's last symbols, and the input is in the register all the same.
    """
    return [(step + degree) // encoder.period for step in range(encoder.period) for degree in encoder.row_degrees]


def staircase(encoder: Code, sections: int, termination: Termination) -> tuple[Matrix, Matrix]:
    """Independent rows that span the paths of the encoder's own trellis, and a 0/1 matrix that marks their spans.

    Feedback changes only which input a branch has, so the numerators alone give the rows.
    """
    n, degrees = encoder.n, reaches(encoder)
    feedforward = replace(encoder, feedback=((1,),) * len(encoder.feedback))
    response = np.array(feedforward.impulse_response(max(degrees, default=0) + 1), np.uint8)
    wraps = termination.end == "same"
    earliest = 0 if wraps or termination.start == "zero" else -max(degrees, default=0)
    rows, spans = [], []
    for shift in range(earliest, sections):
        for i, degree in enumerate(degrees):
            if termination.end == "zero" and shift + degree >= sections:
                continue
            row, covered = linear.zeros(sections, n), linear.zeros(sections, n)
            for delay in range(degree + 1):
                time = (shift + delay) % sections if wraps else shift + delay
                if 0 <= time < sections:
                    row[time], covered[time] = encoder.field.add(row[time], response[i, :, delay]), 1
            rows.append(row.ravel())
            spans.append(covered.ravel())
    shape = len(rows), sections * n
    matrix = np.array(rows, np.uint8).reshape(shape)
    _, independent = linear.echelon(encoder.field, matrix.T)
    return matrix[independent], np.array(spans, np.uint8).reshape(shape)[independent]
