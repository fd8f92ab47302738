"""The public functions: their arguments are checked here, once."""

import logging
import os
from pathlib import Path

from trellisgui.analysis.enumerator import WeightEnumerator, count_codewords
from trellisgui.analysis.hwam import Hwam, hwam_power
from trellisgui.analysis.spectrum import MAX_TERMS, FreeSpectrum, count_events
from trellisgui.codes.block import BlockCode
from trellisgui.codes.code import Code
from trellisgui.codes.termination import MAX_SECTIONS, termination_named
from trellisgui.computing.work import Work
from trellisgui.document.opening import open_document
from trellisgui.errors import CodeError, whole_number
from trellisgui.notation.reader import Options, read_code


def parse_code(
    text: str, field: int = 2, modulus: str | None = None, octal: str = "matlab", puncture: str | None = None
) -> Code:
    """The code that a text describes, in any notation or by its name in the library.

    >>> parse_code("(5, 7)").impulse_response(4)
    (((1, 0, 1, 0), (1, 1, 1, 0)),)
    """
    if not isinstance(text, str):
        raise CodeError(f"A code is given as text, such as '[1+D^2, 1+D+D^2]', not as {type(text).__name__}.")
    return read_code(text, _options(field, modulus, octal, puncture)).code


def load_code(
    path: str | os.PathLike[str],
    *,
    field: int = 2,
    modulus: str | None = None,
    octal: str = "matlab",
    puncture: str | None = None,
) -> Code:
    """The code in a document, an exported figure, a .fsm file, or a text file in any notation."""
    if not isinstance(path, str | bytes | os.PathLike):
        raise CodeError(f"A file is given by its path, not as {type(path).__name__}.")
    return open_document(Path(os.fsdecode(path)), _options(field, modulus, octal, puncture)).document.code


def weight_enumerator(
    code: Code, N: int, termination: str = "tail-biting", max_weight: int | None = None, as_entered: bool = False
) -> WeightEnumerator:
    """How many codewords of each weight the code has, terminated after N trellis sections.

    >>> weight_enumerator(parse_code("forney-1"), 4, "tail-biting").counts
    (1, 0, 2, 4, 1, 4, 4, 0, 0)
    """
    block = BlockCode(
        _code(code), whole_number("N", N, 1, MAX_SECTIONS), termination_named(termination), bool(as_entered)
    )
    return count_codewords(block, _max_weight(max_weight), _work())


def hwam(code: Code, N: int = 1, max_weight: int | None = None, dual: bool = False) -> Hwam:
    """The Nth power of the Hamming weight adjacency matrix, of the code's trellis or of the dual trellis.

    >>> hwam(parse_code("forney-1"), 4).entries[0][0]
    (1, 0, 0, 0, 0, 2, 1)
    """
    return hwam_power(
        _code(code), whole_number("N", N, 1, MAX_SECTIONS), _max_weight(max_weight), False, bool(dual), _work()
    )


def free_spectrum(code: Code, terms: int = 10) -> FreeSpectrum:
    """The free distance, and from there on the number of error events of each weight and their input weight.

    >>> free_spectrum(parse_code("forney-1"), terms=3).input_weights
    (1, 4, 12)
    """
    return count_events(_code(code), whole_number("terms", terms, 1, MAX_TERMS), False, _work())


def _options(field: int, modulus: str | None, octal: str, puncture: str | None) -> Options:
    modulus, puncture = (None if text is None else str(text) for text in (modulus, puncture))
    return Options(whole_number("field", field, 2, 256), modulus, octal, puncture)


def _code(code: object) -> Code:
    if not isinstance(code, Code):
        raise CodeError(f"Expected a code, not {type(code).__name__}. Make one with parse_code or load_code.")
    return code


def _max_weight(max_weight: int | None) -> int | None:
    return None if max_weight is None else whole_number("max_weight", max_weight, 0, 10**12)


def _work() -> Work:
    """Python's own last resort prints the announcement of long work, unless the program has set up logging."""
    return Work(announce=logging.getLogger("trellisgui").warning)
