"""The trellis struct in a .mat file."""

import io
import warnings

import numpy as np

from trellisgui.codes.code import Code
from trellisgui.errors import CodeError
from trellisgui.notation.fsm import read_tables

MARK = b"MATLAB "

_MAX_ENTRIES = 2**18


def _code(struct: dict[str, object]) -> Code:
    try:
        following, emitted = (np.asarray(struct[name], float) for name in ("nextStates", "outputs"))
        inputs, states, outputs = (
            int(np.asarray(struct[f"num{name}"]).item()) for name in ("InputSymbols", "States", "OutputSymbols")
        )
        if not 0 < inputs * states == following.size == emitted.size <= _MAX_ENTRIES:
            raise ValueError
        if any((table < 0).any() or (table != table.round()).any() for table in (following, emitted)):
            raise ValueError
        numbers = [int(state) for state in following.ravel()]
        numbers += [int(str(int(octal)), 8) for octal in emitted.ravel()]
    except (KeyError, TypeError, ValueError, OverflowError):
        raise CodeError("Its trellis is damaged or too large. Check it with istrellis.") from None
    return read_tables(inputs, states, outputs, numbers)


def read_mat(data: bytes) -> Code:
    from scipy.io import loadmat

    if data.startswith(MARK + b"7.3"):
        raise CodeError("This .mat file has the HDF5 format. Save it with the option -v7.")
    try:
        with warnings.catch_warnings(action="ignore"):
            variables = loadmat(io.BytesIO(data), simplify_cells=True)
    except Exception:  # scipy has no one error for a damaged file
        raise CodeError("This .mat file is damaged. Save it again, with the option -v7.") from None
    structs = {name: value for name, value in variables.items() if isinstance(value, dict) and "nextStates" in value}
    codes = {_code(struct) for struct in (structs.values() if "nextStates" not in variables else [variables])}
    if len(codes) != 1:
        held = f"the trellises {', '.join(structs)}" if codes else "no trellis"
        raise CodeError(f"This .mat file holds {held}. Save one struct from poly2trellis in it.")
    return codes.pop()
