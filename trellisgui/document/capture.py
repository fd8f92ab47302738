"""This module defines the Capture, which is a document's record of a received stream.

A capture is a long run of received symbols or soft values, such as a demodulator writes. It may be far too large for a
document, which therefore holds only the file's name and how to read it. A stream that was pasted has no file, and its
text is kept. The field names are keys in saved documents.
"""

from dataclasses import dataclass, replace
from pathlib import Path, PureWindowsPath
from typing import Annotated

from msgspec import Meta

MAX_PASTED = 2_000_000  # characters of a pasted stream
TEXT = "text"  # in place of a format of raw samples, for symbols or soft values that are written out

_Setting = Annotated[str, Meta(max_length=100)]


@dataclass(frozen=True)
class Capture:
    """A Capture says where a received stream is, how it is read, and whether the user has asked for its bits."""

    path: str = ""  # empty for a pasted stream
    text: Annotated[str, Meta(max_length=MAX_PASTED)] = ""  # the pasted stream
    samples: _Setting = TEXT  # a format of `notation/words/samples.py`, or TEXT
    levels: _Setting = ""  # "A:B", where A is a sure 0 and B a sure 1; empty for the format's own levels
    is_decoded: bool = False  # the stream is shown decoded by the document's current code

    @property
    def file_name(self) -> str:
        """Return the file's name without its folders. The path may have been written on another kind of system."""
        return PureWindowsPath(self.path).name  # this class takes both kinds of slash as separators

    @property
    def title(self) -> str:
        """Return the words by which the window and a caption name the stream."""
        return self.file_name or "the pasted stream"

    def without_folders(self) -> "Capture":
        """Return the capture with only its file's name, since the folders may be private."""
        return replace(self, path=self.file_name)

    def found_beside(self, document_path: Path) -> "Capture":
        """Return the capture with the file of its name in a document's folder, if its own path leads to no file.

        So a document and its capture can be moved or sent together.
        """
        if not self.path:
            return self
        own = Path(self.path)
        if own.is_absolute() and is_file(own):
            return self
        neighbour = document_path.absolute().parent / self.file_name
        return replace(self, path=str(neighbour)) if is_file(neighbour) else self


def is_file(path: Path) -> bool:
    """Tell whether a path leads to an ordinary file. One that cannot be looked at, or is too long, does not."""
    try:
        return path.is_file()
    except OSError:
        return False
