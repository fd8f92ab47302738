"""The public functions in this module make a code from a text or a file."""

import os
from pathlib import Path

from trellisgui.api.arguments import MAX_FIELD
from trellisgui.codes.code import Code
from trellisgui.document.opening import open_document
from trellisgui.document.verified_reading import read_and_verify
from trellisgui.errors import CodeError, refusing_without_memory, warn, whole_number
from trellisgui.notation.reading import Options, Reading


@refusing_without_memory
def parse_code(
    text: str, field: int = 2, modulus: str | None = None, octal: str = "matlab", puncture: str | None = None
) -> Code:
    """Read a convolutional code from a text in any notation, or take it from the library by its name.

    The code is the row space of a k × n generator matrix G(D) over GF(q). The result also keeps the encoder as it was
    written, with its feedback, puncturing and inverted outputs. The text is never evaluated.

    Parameters
    ----------
    text : str
        A matrix of polynomials or fractions, such as ``"[1+D^2, 1+D+D^2]"``; octal generators, such as
        ``"(171, 133)"``; a parity-check matrix after ``H(D) =``; a script for another tool, such as
        ``"poly2trellis(7, [171 133])"``; or a name from the library, such as ``"lte"``.
    field : int, default 2
        The size q of the field, a prime power up to 256. The text may state it instead, as ``over GF(4)``.
    modulus : str, optional
        The irreducible polynomial in ``a`` that defines GF(p^m), such as ``"a^3+a^2+1"``. The default is the Conway
        polynomial.
    octal : {"matlab", "lsb", "left"}, default "matlab"
        Which bit of an octal number is the coefficient of D⁰. NASA's code is (171, 133) as ``"matlab"``, (117, 155)
        as ``"lsb"``, and (744, 554) as ``"left"``.
    puncture : str, optional
        A puncturing pattern with a row for each output, such as ``"110;101"``, in which 1 is a symbol that is sent.
        It may also be flat and of any length, such as ``"1101"``, or list places, such as
        ``"delete 3, 4 of 6 from 0"`` or ``"keep 1, 2, 3, 6 of 6 from 1"``. An ending such as ``"for 148 steps"``
        repeats it to the length of a frame. One trellis section of the result is a whole period of the pattern.

    Returns
    -------
    Code
        The code, with the attributes ``k``, ``n``, ``q`` and ``memory``. It carries no termination and no CRC, even
        where the library's entry has them; the other functions take those as arguments.

    Raises
    ------
    CodeError
        If the text is no code, or if the matrix has less than full rank. The message names the place and the cause.

    Warns
    -----
    ReadingWarning
        If the text may well mean another code, or holds something that was not used.

    Examples
    --------
    >>> from trellisgui import parse_code
    >>> parse_code("(5, 7)")
    parse_code('[1+D^2, 1+D+D^2]')
    >>> code = parse_code("(133, 171)", puncture="110;101")
    >>> code.k, code.n
    (3, 4)
    """
    if not isinstance(text, str):
        raise CodeError(f"A code is given as text, such as '[1+D^2, 1+D+D^2]', not as {type(text).__name__}.")
    reading = read_and_verify(text, _reading_options(field, modulus, octal, puncture))
    warn((*reading.warnings, *_doubts_about_unused_crc(reading)))
    return reading.code


@refusing_without_memory
def load_code(
    path: str | os.PathLike[str],
    *,
    field: int = 2,
    modulus: str | None = None,
    octal: str = "matlab",
    puncture: str | None = None,
) -> Code:
    """Read a convolutional code from a file.

    Parameters
    ----------
    path : str or os.PathLike
        A text file in any notation that `parse_code` reads, a ``.trellis`` document, a figure that trellisgui
        exported, a ``.fsm`` file of GNU Radio, or a ``.mat`` file with a trellis structure. Of a document with
        several codes, the current one is taken.
    field : int, default 2
        The size q of the field, a prime power up to 256. A document brings its own.
    modulus : str, optional
        The irreducible polynomial in ``a`` that defines GF(p^m). The default is the Conway polynomial.
    octal : {"matlab", "lsb", "left"}, default "matlab"
        Which bit of an octal number is the coefficient of D⁰, as in `parse_code`.
    puncture : str, optional
        A puncturing pattern such as ``"110;101"``. It replaces a document's own pattern.

    Returns
    -------
    Code
        The code, without a document's N, termination or CRC.

    Raises
    ------
    CodeError
        If the file cannot be read or holds no code.

    Warns
    -----
    ReadingWarning
        If the file may well mean another code, or holds something that was not used.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from trellisgui import load_code
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "code.m")
    ...     _ = path.write_text("trellis = poly2trellis(3, [5 7]);")
    ...     load_code(path)
    parse_code('[1+D^2, 1+D+D^2]')
    """
    if not isinstance(path, str | bytes | os.PathLike):
        raise CodeError(f"A file is given by its path, not as {type(path).__name__}.")
    opened = open_document(Path(os.fsdecode(path)), _reading_options(field, modulus, octal, puncture))
    warn((*opened.warnings, *_doubts_about_unused_crc(opened.reading)))
    return opened.document.code


def _reading_options(field: int, modulus: str | None, octal: str, puncture: str | None) -> Options:
    """Collect the arguments that say how to read a text. A pattern such as 111001 may have been given as a number."""
    modulus, puncture = (None if text is None else str(text) for text in (modulus, puncture))
    return Options(whole_number("field", field, 2, MAX_FIELD), modulus, octal, puncture)


def _doubts_about_unused_crc(reading: Reading | None) -> list[str]:
    """Return the sentence of a warning if a text states a CRC, since a code does not carry one.

    A Reading holds the code that was read and whatever else its text stated. It is None for a saved document.
    """
    if not (reading and reading.crc):
        return []
    return [f"The text's CRC is no part of the code. Pass crc='{reading.crc.hexadecimal}' wherever the code is used."]
