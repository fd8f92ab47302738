"""This module writes files so that a crash or a full disk leaves either the old file or the whole new one.

Documents and exported figures are both written in this way. `computing/whole_files.py` says how it is done.
"""

from pathlib import Path

from trellisgui.computing.whole_files import replacing, target_and_scratch
from trellisgui.document.document import Document
from trellisgui.document.format import to_json


def check_writable(path: Path) -> None:
    """Raise a CodeError if the path is read-only or no ordinary file, or if no file can be created beside it.

    Call this before long work whose result is to go there. The later write may still fail, as on a full disk.
    """
    with target_and_scratch(path) as (_, scratch):
        scratch.touch(exist_ok=False)


def write_atomically(path: Path, data: bytes) -> None:
    """Replace the file's content in one step, and keep its permissions."""
    with replacing(path) as file:
        file.write(data)


def save_document(document: Document, path: Path) -> None:
    """Write the document as a `.trellis` file."""
    write_atomically(path, to_json(document).encode())
