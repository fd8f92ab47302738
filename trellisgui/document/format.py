"""This module defines the `.trellis` file format, and converts between its JSON text and a Document.

A Document is all that the window shows: a list of codes, with their settings and stored results. The classes
`_StoredDocument` and `_StoredRow` are the schema. Their field names are the keys in the file, and msgspec checks a file
against their types and ranges. Every saved document must keep opening, so no field may be renamed, here or in the
classes that these contain. Older versions are converted by `migration.py`.
"""

import dataclasses
import json
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Annotated, Any, NamedTuple

import msgspec
from msgspec import Meta

from trellisgui.codes.block import BlockCode
from trellisgui.codes.termination import MAX_SECTIONS, termination_named
from trellisgui.codes.writing import write_polynomials
from trellisgui.decoding.transmission import Transmission
from trellisgui.document.capture import Capture
from trellisgui.document.document import Document
from trellisgui.document.listed import MAX_CODES, MAX_NAME, ListedCode, generated_title
from trellisgui.document.migration import migrated
from trellisgui.document.points import MAX_MEASURED, MAX_SIMULATED, Measured, Simulated
from trellisgui.document.stored_code import StoredCode, restored_code, stored_code
from trellisgui.document.stored_search import StoredSearch, restored_search, stored_search
from trellisgui.document.view import Natural, OptionValue, Selection, View
from trellisgui.errors import CodeError, excerpt
from trellisgui.graphics.edits.edit import MAX_EDITS, Edit
from trellisgui.graphics.settings import FigureSettings
from trellisgui.notation.codes.crcs import read_crc
from trellisgui.notation.codes.numerals import Octal

FORMAT = "trellisgui"
VERSION = 3


class Loaded(NamedTuple):
    """This holds a document that was read from JSON, and warnings about keys that were ignored."""

    document: Document
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class _StoredRow:
    """This is one row of the list of codes (a ListedCode) as the file holds it."""

    name: Annotated[str, Meta(max_length=MAX_NAME)] = ""
    code: StoredCode
    text: str = ""  # as the user typed the code
    octal: Octal = "matlab"  # which bit of an octal generator in that text is the coefficient of D⁰
    N: Annotated[int, Meta(ge=1, le=MAX_SECTIONS)]
    termination: str
    as_entered: bool = False  # words are counted on the encoder as entered, even if it is not minimal
    crc: str | None = None  # never a name, so that no change in the catalogue can change a document
    own_N: bool = False  # the row does not share its length with the others
    style: Annotated[int, Meta(ge=0, lt=MAX_CODES)] | None = None  # picks its colour, marker and line
    shown: bool = True


@dataclass(frozen=True, kw_only=True)
class _StoredDocument:
    """This is the file's outermost object. After the format and its version come the fields of a Document."""

    format: str
    version: int
    codes: Annotated[tuple[_StoredRow, ...], Meta(min_length=1, max_length=MAX_CODES)]
    current: Natural = 0  # the index of the code that is being edited
    information: Annotated[int, Meta(ge=1)] | None = None  # information symbols that the rows share in place of N
    max_weight: Natural | None = None  # the weight at which counting stops
    view: dict[str, OptionValue] = dataclasses.field(default_factory=dict)  # the open views, and their options
    selection: Selection = Selection()  # the state or path that the user has clicked
    figure: FigureSettings = FigureSettings()  # the size and style of exported figures
    edits: Annotated[tuple[Edit, ...], Meta(max_length=MAX_EDITS)] = ()  # the author's changes to figures
    transmission: Transmission = Transmission()  # the word that the views of decoding send and decode
    simulated: Annotated[tuple[Simulated, ...], Meta(max_length=MAX_SIMULATED)] = ()  # the program's own error rates
    measured: Annotated[tuple[Measured, ...], Meta(max_length=MAX_MEASURED)] = ()  # the user's error rates
    search: StoredSearch | None = None
    capture: Capture | None = None  # a received stream: its file and how that is read


def _stored_row(listed: ListedCode) -> _StoredRow:
    """Return a row of the list in its stored form."""
    return _StoredRow(
        name=listed.name,
        code=stored_code(listed.code),
        text=listed.text,
        octal=listed.octal,
        N=listed.block.sections,
        termination=listed.block.termination.name,
        as_entered=listed.block.as_entered,
        crc=listed.block.crc.definition if listed.block.crc else None,
        own_N=listed.has_own_length,
        style=listed.style,
        shown=listed.is_shown,
    )


def _restored_row(row: _StoredRow, place: int) -> ListedCode:
    """Rebuild a row of the list. If the file gives it no style, its place in the list serves as one."""
    code = restored_code(row.code)
    termination = termination_named(row.termination)
    crc = read_crc(row.crc) if row.crc else None
    block = BlockCode(code, row.N, termination, row.as_entered, crc=crc)
    style = place if row.style is None else row.style
    return ListedCode(block, row.text or write_polynomials(code), row.name, row.octal, style, row.shown, row.own_N)


def to_json(document: Document) -> str:
    """Return the text of the document's `.trellis` file, in the present version of the format."""
    stored = _StoredDocument(
        format=FORMAT,
        version=VERSION,
        codes=tuple(map(_stored_row, document.codes)),
        current=document.current,
        information=document.information,
        max_weight=document.max_weight,
        view={"diagram": document.view.diagram, "result": document.view.result, **dict(document.view.options)},
        selection=document.selection,
        figure=document.figure,
        edits=document.edits,
        transmission=document.transmission,
        simulated=document.simulated,
        measured=document.measured,
        search=stored_search(document.search) if document.search else None,
        capture=document.capture,
    )
    text = json.dumps(msgspec.to_builtins(stored), indent=2, ensure_ascii=False)
    return text.encode("utf-8", "replace").decode() + "\n"  # a pasted half of a surrogate pair must not stop a save


def _parsed(text: str) -> dict[str, Any]:
    """Parse JSON, and check that it is a trellisgui document of a version that this release can read."""
    try:
        data = json.loads(text)
    except json.JSONDecodeError as error:
        raise _damaged(f"line {error.lineno} is not valid JSON") from None
    except (ValueError, RecursionError):
        raise _damaged("it is not valid JSON") from None
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise CodeError("This JSON file is not a trellisgui document. Open a .trellis file that trellisgui saved.")
    version = data.get("version")
    if isinstance(version, int) and version > VERSION:
        raise CodeError(
            f"The document has format version {version}, and this trellisgui reads up to version {VERSION}. "
            "Update trellisgui to open it. The file was not changed."
        )
    if type(version) is not int or version < 1:
        raise _damaged("its format version is missing or unknown")
    return data


def _unknown_keys(in_file: Any, known: Any, prefix: str = "") -> Iterator[str]:
    """Yield the path, such as "codes.1.gain", of each key in the file that nothing was read from.

    `in_file` is the parsed JSON, and `known` is what the schema made of it. `prefix` is the path that leads to both.
    """
    if isinstance(in_file, dict) and isinstance(known, dict):
        for key, value in in_file.items():
            if key in known:
                yield from _unknown_keys(value, known[key], f"{prefix}{key}.")
            else:
                yield prefix + key
    elif isinstance(in_file, list) and isinstance(known, list | tuple):
        for number, (value, read) in enumerate(zip(in_file, known, strict=False)):
            yield from _unknown_keys(value, read, f"{prefix}{number}.")


def from_json(text: str) -> Loaded:
    """Read the text of a `.trellis` file of any version so far. If it is damaged, a CodeError says how."""
    data = _parsed(text)
    is_first_version = data["version"] == 1
    try:
        stored = msgspec.convert(migrated(data), _StoredDocument)
        codes = [_restored_row(row, place) for place, row in enumerate(stored.codes)]
        search = restored_search(stored.search) if stored.search else None
    except (msgspec.ValidationError, ValueError) as error:
        raise _damaged(str(error).rstrip(".")) from None
    if stored.current >= len(codes):
        raise _damaged("“current” is past the end of its list of codes")
    if is_first_version and len(codes) > 1 and not codes[0].name:  # keep the name that version 1 showed
        codes[0] = replace(codes[0], name=generated_title(codes[0].code))
    document = Document(
        tuple(codes),
        stored.current,
        stored.information,
        stored.max_weight,
        View().updated(**stored.view),
        stored.selection,
        stored.figure,
        stored.edits,
        stored.transmission,
        stored.simulated,
        stored.measured,
        search,
        stored.capture,
    )
    if is_first_version:  # that version ignored unknown keys without a word
        return Loaded(document)
    unknown = _unknown_keys(data, msgspec.to_builtins(stored))
    return Loaded(document, tuple(f"The key {excerpt(key, 60)} is unknown, and is ignored." for key in unknown))


def _damaged(cause: str) -> CodeError:
    return CodeError(
        f"The document is damaged: {cause}. Mend it in a text editor, or open a backup. It was not changed."
    )
