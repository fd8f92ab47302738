"""The public functions: their arguments are checked here, once."""

import logging
import os
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from trellisgui.analysis.enumerator import WeightEnumerator, count_codewords
from trellisgui.analysis.hwam import Hwam, hwam_power
from trellisgui.analysis.spectrum import MAX_TERMS, FreeSpectrum, count_events
from trellisgui.codes.block import BlockCode
from trellisgui.codes.code import Code
from trellisgui.codes.termination import MAX_SECTIONS, termination_named
from trellisgui.computing.work import Work
from trellisgui.document.checked_reading import read_checked
from trellisgui.document.document import Document
from trellisgui.document.listed import MAX_CODES, MAX_NAME, ListedCode
from trellisgui.document.opening import open_document
from trellisgui.errors import CodeError, ReadingWarning, excerpt, whole_number
from trellisgui.notation.reading import Options

if TYPE_CHECKING:
    from trellisgui.figures.figure_object import Figure


def parse_code(
    text: str, field: int = 2, modulus: str | None = None, octal: str = "matlab", puncture: str | None = None
) -> Code:
    """The code that a text describes, in any notation or by its name in the library.

    >>> parse_code("(5, 7)").impulse_response(4)
    (((1, 0, 1, 0), (1, 1, 1, 0)),)
    """
    if not isinstance(text, str):
        raise CodeError(f"A code is given as text, such as '[1+D^2, 1+D+D^2]', not as {type(text).__name__}.")
    reading = read_checked(text, _options(field, modulus, octal, puncture))
    _warn(reading.warnings)
    return reading.code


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
    opened = open_document(Path(os.fsdecode(path)), _options(field, modulus, octal, puncture))
    _warn(opened.warnings)
    return opened.document.code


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


def figure(
    kind: str,
    code: Code | Sequence[Code] | Mapping[str, Code] | str | os.PathLike[str],
    N: int | None = None,
    termination: str | None = None,
    max_weight: int | None = None,
    as_entered: bool | None = None,
    **options: object,
) -> "Figure":
    """Any view of the window, of a code, of several (perhaps by name), or of the document at a path.

    >>> figure("enumerator", parse_code("forney-1"), N=4, side="code").table.rows[1][:2]
    (2, 2)
    """
    from trellisgui.figures.figure_object import Figure
    from trellisgui.figures.keywords import with_keywords
    from trellisgui.figures.kinds import KINDS
    from trellisgui.figures.options import POWER

    if not isinstance(kind, str) or kind not in KINDS:
        raise CodeError(f"{excerpt(str(kind))} is no view. Choose from {', '.join(KINDS)}.")
    document, changes = _document(code), dict[str, Any]()
    if N is not None:
        changes["sections"] = whole_number("N", N, 1, MAX_SECTIONS)
        document = replace(document, information=None)
        if POWER in KINDS[kind].options:
            document = POWER.set(document, "N" if N > 1 else "one")
    if termination is not None:
        changes["termination"] = termination_named(termination)
    if as_entered is not None:
        changes["as_entered"] = bool(as_entered)
    for index, listed in enumerate(document.codes):
        document = document.with_row(index, block=replace(listed.block, **changes))
    if max_weight is not None:
        document = document.with_max_weight(_max_weight(max_weight))
    return Figure(with_keywords(document, KINDS[kind], options), KINDS[kind])


def _document(source: object) -> Document:
    if isinstance(source, str | os.PathLike):
        opened = open_document(Path(os.fsdecode(source)), Options())
        _warn(opened.warnings, depth=4)
        return opened.document
    if isinstance(source, Mapping):
        named = [(str(name)[:MAX_NAME], code) for name, code in source.items()]
    else:
        named = [("", code) for code in (source if isinstance(source, list | tuple) else [source])]
    if not 1 <= len(named) <= MAX_CODES or not all(_code(code).k for _, code in named):
        raise CodeError(f"A figure shows from 1 to {MAX_CODES} codes, and not the zero code.")
    return Document(
        tuple(ListedCode(BlockCode(code), str(code), name, style=i) for i, (name, code) in enumerate(named))
    )


def _warn(sentences: Sequence[str], depth: int = 3) -> None:
    for sentence in sentences:
        warnings.warn(sentence, ReadingWarning, stacklevel=depth)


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
