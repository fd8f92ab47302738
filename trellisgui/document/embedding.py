"""This module packs a document into one ASCII word that an exported figure carries, and finds that word again.

A document holds the codes and all the settings from which a figure is drawn. The word lets a user open a PDF, PNG or
TikZ file as if it were that document. The word is MARK, followed by the document's JSON,
compressed with zlib and written in URL-safe base64.
"""

import base64
import binascii
import re
import zlib
from dataclasses import replace

from trellisgui.codes.writing import write_polynomials
from trellisgui.document.document import Document
from trellisgui.document.format import Loaded, from_json, to_json
from trellisgui.errors import CodeError

MARK = "trellisgui-document:"

_MAX_UNPACKED = 20_000_000  # bytes, so that a small file cannot unpack to fill the memory

# The word may be broken over several lines of comment. Each further line then begins with "%+".
_PACKED_WORD = re.compile(MARK.encode() + rb"((?:[\w=-]|\r?\n?%\+)+)")


def embedded(document: Document) -> str:
    """Return the document as one ASCII word, which an exported file can hold without escaping.

    Typed comments may be private. So a code's text is replaced by its polynomials, unless it is one short line without
    a comment. So may the folders of a capture be, and only its file's name is kept.
    """
    rows = []
    for listed in document.codes:
        if listed.typed_title:
            rows.append(listed)
        else:
            rows.append(replace(listed, text=write_polynomials(listed.code)))
    capture = document.capture.without_folders() if document.capture else None
    text = to_json(replace(document, codes=tuple(rows), capture=capture))
    return MARK + base64.urlsafe_b64encode(zlib.compress(text.encode(), zlib.Z_BEST_COMPRESSION)).decode()


def find_embedded(data: bytes) -> Loaded | None:
    """Return the document that is embedded in the bytes of a file, or None if there is none.

    Raise a CodeError if there is one but it is damaged.
    """
    if not (match := _PACKED_WORD.search(data)):
        return None
    try:
        # A checksum that follows the word in a PNG may look like more of it; unpacking ignores what trails.
        word = re.sub(rb"[\r\n%+]", b"", match[1]).partition(b"=")[0]
        if len(word) % 4 == 1:  # base64 never has such a length, so the last character is not part of the word
            word = word[:-1]
        packed = base64.urlsafe_b64decode(word + b"==")
        return from_json(zlib.decompressobj().decompress(packed, _MAX_UNPACKED).decode())
    except (binascii.Error, zlib.error, UnicodeDecodeError):
        raise CodeError("The document inside this figure is damaged. Open the figure as it was exported.") from None
