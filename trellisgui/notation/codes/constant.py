"""This module makes a Code of a constant matrix, which generates a block code."""

from trellisgui.algebra.field import Field, Matrix
from trellisgui.codes.code import Code


def code_from_rows(field: Field, rows: Matrix) -> Code:
    """Return the block code whose generator matrix has these rows of field elements."""
    generator = tuple(tuple((entry,) if entry else () for entry in row) for row in rows.tolist())
    return Code(field, rows.shape[1], generator, ((1,),) * len(rows))
