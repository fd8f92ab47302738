"""This module opens an argument that may be either a code's text or the name of a file.

The commands and the function `figure` take such arguments. The result, an Opened, holds a Document, which is a list of
codes with their settings. A code's text gets a new Document. The Options give the field, octal convention and
puncturing pattern with which to read it.
"""

import os
import re
from pathlib import Path

from trellisgui.codes.writing import write_polynomials
from trellisgui.document.document import new_document
from trellisgui.document.opening import Opened, open_document
from trellisgui.document.verified_reading import read_and_verify
from trellisgui.notation.reading import Options

# A text such as "code.txt" means a file even if there is none, so that the error is about the missing file.
_FILE_NAME = re.compile(r"[^\n\[(]*\.(?:[A-Za-z]{2,8}|[suif](?:8|16|32))")


def file_named_by(text: str) -> Path | None:
    """Return the path that a text names, or None if the text stands for itself.

    A text names a file if that file exists, or if it ends like a file's name and has no opening bracket or line break.
    """
    # Unlike Path.exists, these functions accept a text that is too long to be a file's name.
    exists = os.path.exists(text) and not os.path.isdir(text)  # noqa: PTH110, PTH112
    return Path(text) if exists or _FILE_NAME.fullmatch(text) else None


def open_text_or_file(text: str, options: Options) -> Opened:
    """Open the file that a text names, or else read the text as a code and make a new document of it."""
    if path := file_named_by(text):
        return open_document(path, options)
    reading = read_and_verify(text, options)
    if options.puncture:  # neither the text nor a library's title describes the code with this other pattern
        document = new_document(reading, write_polynomials(reading.code)).with_row(0, name="")
    else:
        document = new_document(reading, text)
    return Opened(document, is_document=False, is_whole=False, warnings=reading.warnings, reading=reading)
