"""This module opens a file that holds a code, and returns it as a Document.

The file may be a `.trellis` document, an exported figure with a document embedded in it, a MATLAB file, or text in any
notation that `notation/reader.py` knows. Its kind is told mostly from its content, since names are often wrong. A
Document is all that the window shows: a list of codes with their settings. A `.trellis` file or a figure brings a whole
one, and any other file gets a new one around its code.
"""

import re
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from trellisgui.codes.code import validated
from trellisgui.codes.writing import write_polynomials
from trellisgui.document.document import Document, new_document
from trellisgui.document.embedding import find_embedded
from trellisgui.document.format import Loaded, from_json
from trellisgui.document.listed import MAX_NAME
from trellisgui.document.verified_reading import read_and_verify
from trellisgui.errors import CodeError
from trellisgui.notation.characters import decode
from trellisgui.notation.codes.polynomials import read_field
from trellisgui.notation.codes.puncturing import read_pattern
from trellisgui.notation.reading import AmbiguousError, Options, Reading
from trellisgui.notation.tools.mat_files import MARK, read_mat
from trellisgui.notation.words.mistaken_for_code import POINTER
from trellisgui.notation.words.sample_guessing import guess_format
from trellisgui.notation.words.samples import RawFile

_MAX_FILE = 100_000_000  # bytes; a figure may be this large, and the reader has a lower limit for text
_MAX_SHOWN = 2000  # characters of a file that are worth showing in the entry box

# These are the bytes with which files of each kind begin.
_PICTURES = (b"\x89PNG", b"%PDF", b"%!PS", b"<?xml", b"<svg", b"\xff\xd8\xff")
_ARCHIVES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # zip, which includes .xlsx, and the older Office files
_OCTAVE_BINARIES = (b"Octave-1-", b"\x1f\x8b", b"\x89HDF")  # Octave's own format, gzip and HDF5


class Opened(NamedTuple):
    """This holds the document that was made from a file or a text, and says what kind of source that was."""

    document: Document
    is_document: bool  # the file is a `.trellis` document, so saving may write to it
    is_whole: bool  # it held a whole document, as its content or embedded in a figure, and not just a code
    warnings: tuple[str, ...] = ()
    reading: Reading | None = None  # the code that its text gave, with the notation and any doubts; None if `is_whole`


def open_document(path: Path, options: Options | None = None) -> Opened:
    """Open a file of any known kind. `options` give the field, octal convention and puncturing for reading it.

    A CodeError names the file. An AmbiguousError, which says that the text can be read in several ways, passes
    unchanged, so that the caller can offer those readings.
    """
    try:
        with path.open("rb") as file:
            data = file.read(_MAX_FILE + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise CodeError(f"{path} cannot be read: {cause}. Check its name and permissions.") from None
    try:
        return _with_capture_found(_opened_bytes(data, path, options or Options()), path)
    except AmbiguousError:
        raise
    except CodeError as error:
        _refuse_capture(data, path)
        raise CodeError(f"{path.name}: {error}") from None


def _refuse_capture(data: bytes, path: Path) -> None:
    """Say so if a file that could not be read as a code holds raw samples, or a recording."""
    if not data or path.suffix.lower() == ".trellis":
        return
    try:
        guess = guess_format(RawFile(data, path.name))
    except CodeError as error:
        raise CodeError(f"{error} It holds no code, but “trellisgui identify” can then look for one.") from None
    if guess:
        raise CodeError(
            f"{path.name} is not text, and seems to hold received samples ({guess.flags}), not a code. {POINTER}"
        )


def _with_capture_found(opened: Opened, path: Path) -> Opened:
    """Look for the document's capture beside the file that was opened, if it is no longer where it was."""
    capture = opened.document.capture
    if capture is None:
        return opened
    return opened._replace(document=replace(opened.document, capture=capture.found_beside(path)))


def _opened_bytes(data: bytes, path: Path, options: Options) -> Opened:
    """Tell what kind of file these bytes are, and read them accordingly."""
    if len(data) > _MAX_FILE:
        raise CodeError("The file is too large to hold a code. Text may have up to 1 MB.")
    if data.startswith(_PICTURES):
        if loaded := find_embedded(data):
            return _opened_whole(loaded, options, is_document=False)
        raise CodeError("This picture holds no document. Export it from trellisgui with “Remember the source” on.")
    if data.startswith(_ARCHIVES):
        raise CodeError("This is a spreadsheet or an archive. Save the matrix as CSV, or paste its cells.")
    if data.startswith(_OCTAVE_BINARIES):
        raise CodeError("This file is compressed, or in Octave's own binary format. In Octave, write it with save -v7.")
    if data.startswith(MARK) and b"MAT-file" in data[:30]:  # MATLAB's binary format
        data = write_polynomials(read_mat(data)).encode()
    text = decode(data)
    if path.suffix.lower() == ".trellis" or re.match(r'\s*\{\s*"\w+"\s*:', text):
        return _opened_whole(from_json(text), options, is_document=True)
    if loaded := find_embedded(text.encode("utf-8", "replace")):
        return _opened_whole(loaded, options, is_document=False)
    return _opened_code(text, path, options)


def _opened_code(text: str, path: Path, options: Options) -> Opened:
    """Make a new document from a file that holds only a code. A code without a name is named after the file."""
    is_fsm = path.suffix.lower() == ".fsm"  # GNU Radio's table of a finite-state machine
    reading = read_and_verify(text, options, is_fsm)
    # The row shows the file's own text only if that is short, and describes the code without further options.
    is_as_typed = len(text) < _MAX_SHOWN and not is_fsm and options.puncture is None
    document = new_document(reading, text.strip() if is_as_typed else write_polynomials(reading.code))
    if not document.listed.name:
        document = document.with_listed(document.listed.named_after_file(path.stem[:MAX_NAME]))
    return Opened(document, is_document=False, is_whole=False, warnings=reading.warnings, reading=reading)


def _opened_whole(loaded: Loaded, options: Options, is_document: bool) -> Opened:
    """Describe a file that held a whole document, either as its content or embedded in a figure."""
    return Opened(_with_options_applied(loaded.document, options), is_document, is_whole=True, warnings=loaded.warnings)


def _with_options_applied(document: Document, options: Options) -> Document:
    """Apply the options to a stored document. They may replace its current code's puncturing.

    A field or modulus must agree with that code's. The field 2 is the default, and is not checked.
    """
    field = document.code.field
    if options.field != 2 or options.modulus:  # 2 is the default, and so asks for nothing
        asked = read_field(field.order if options.field == 2 else options.field, options.modulus)
        if asked.order != field.order or (options.modulus and asked != field):
            raise CodeError(f"The document's code is over its own {field}. Leave the field and modulus out.")
    if options.puncture is None:
        return document
    code = document.code
    return document.with_code(validated(replace(code, puncture=read_pattern(options.puncture, code.outputs))))
