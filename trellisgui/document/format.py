"""The `.trellis` file format, and the copy of a document that an exported figure carries."""

import base64
import binascii
import dataclasses
import json
import re
import zlib
from dataclasses import dataclass, replace
from typing import Annotated

import msgspec

from trellisgui.algebra.field import Field, Taps
from trellisgui.codes.code import MAX_OUTPUTS, Code, checked
from trellisgui.codes.termination import termination_named
from trellisgui.document.document import (
    MAX_PINS,
    Document,
    FigureSettings,
    Name,
    Natural,
    OptionValue,
    Pin,
    Sections,
    Selection,
    View,
)
from trellisgui.errors import CodeError, excerpt
from trellisgui.notation.numerals import Octal
from trellisgui.notation.polynomials import read_entry, read_field
from trellisgui.notation.puncturing import read_pattern, write_pattern
from trellisgui.notation.writers import write_modulus, write_polynomial, write_polynomials

FORMAT = "trellisgui"
VERSION = 1
MARK = "trellisgui-document:"

_MAX_UNPACKED = 20_000_000
_LINE = 100  # characters of the embedded word in one line of a comment
_Row = Annotated[tuple[str, ...], msgspec.Meta(min_length=1, max_length=MAX_OUTPUTS)]


@dataclass(frozen=True)
class _StoredCode:
    """Polynomials in one fixed notation, so that a document never depends on how typed text is read."""

    field: Annotated[int, msgspec.Meta(ge=2, le=256)]
    generator: Annotated[tuple[_Row, ...], msgspec.Meta(min_length=1, max_length=MAX_OUTPUTS)]
    feedback: _Row
    modulus: str | None = None
    puncture: str | None = None


@dataclass(frozen=True)
class _StoredPin:
    name: Name
    code: _StoredCode
    termination: str
    as_entered: bool = False


@dataclass(frozen=True, kw_only=True)
class _Stored:
    format: str
    version: int
    name: Name = ""
    code: _StoredCode
    text: str = ""
    octal: Octal = "matlab"
    N: Sections
    termination: str
    max_weight: Natural | None = None
    as_entered: bool = False
    pins: Annotated[tuple[_StoredPin, ...], msgspec.Meta(max_length=MAX_PINS)] = ()
    view: dict[str, OptionValue] = dataclasses.field(default_factory=dict)
    selection: Selection = Selection()
    figure: FigureSettings = FigureSettings()


def _stored_code(code: Code) -> _StoredCode:
    return _StoredCode(
        code.field.order,
        tuple(tuple(map(write_polynomial, row)) for row in code.generator),
        tuple(map(write_polynomial, code.feedback)),
        write_modulus(code),
        write_pattern(code.puncture) if code.puncture else None,
    )


def _taps(text: str, field: Field) -> Taps:
    numerator, denominator = read_entry(text, field)
    if not denominator.is_one():
        raise CodeError(f"{excerpt(text)} is a fraction, where a polynomial belongs.")
    return field.taps(numerator)


def _code(stored: _StoredCode) -> Code:
    field, outputs = read_field(stored.field, stored.modulus), len(stored.generator[0])
    if len(stored.feedback) != len(stored.generator) or any(len(row) != outputs for row in stored.generator):
        raise CodeError("The generator's rows and their feedback do not fit together.")
    generator = tuple(tuple(_taps(text, field) for text in row) for row in stored.generator)
    feedback = tuple(_taps(text, field) for text in stored.feedback)
    return checked(Code(field, outputs, generator, feedback, read_pattern(stored.puncture or "", outputs)))


def to_json(document: Document) -> str:
    stored = _Stored(
        format=FORMAT,
        version=VERSION,
        name=document.name,
        code=_stored_code(document.code),
        text=document.text,
        octal=document.octal,
        N=document.sections,
        termination=document.termination.name,
        max_weight=document.max_weight,
        as_entered=document.as_entered,
        pins=tuple(_StoredPin(p.name, _stored_code(p.code), p.termination.name, p.as_entered) for p in document.pins),
        view={"diagram": document.view.diagram, "result": document.view.result, **dict(document.view.options)},
        selection=document.selection,
        figure=document.figure,
    )
    text = json.dumps(msgspec.to_builtins(stored), indent=2, ensure_ascii=False)
    return text.encode("utf-8", "replace").decode() + "\n"  # a pasted half of a surrogate pair must not stop a save


def from_json(text: str) -> Document:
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
    if version != VERSION:
        raise _damaged("its format version is missing or unknown")
    try:
        stored = msgspec.convert(data, _Stored)
        code = _code(stored.code)
        pins = tuple(Pin(_code(p.code), p.name, termination_named(p.termination), p.as_entered) for p in stored.pins)
        termination = termination_named(stored.termination)
    except (msgspec.ValidationError, ValueError) as error:
        raise _damaged(str(error).rstrip(".")) from None
    return Document(
        code,
        stored.text or write_polynomials(code),
        stored.name,
        stored.octal,
        stored.N,
        termination,
        stored.max_weight,
        stored.as_entered,
        pins,
        View().updated(**stored.view),
        stored.selection,
        stored.figure,
    )


def _damaged(cause: str) -> CodeError:
    return CodeError(
        f"The document is damaged: {cause}. Mend it in a text editor, or open a backup. It was not changed."
    )


def embedded(document: Document) -> str:
    """One ASCII word that every file format can hold as it is. Typed comments may be private, so they stay behind."""
    text = to_json(replace(document, text=write_polynomials(document.code)))
    return MARK + base64.urlsafe_b64encode(zlib.compress(text.encode(), 9)).decode()


def as_comment(word: str) -> str:
    """For PostScript and TeX, in lines that stay within PostScript's limit of 255 characters."""
    return "% " + "\n%+".join(word[i : i + _LINE] for i in range(0, len(word), _LINE)) + "\n"


def find_embedded(data: bytes) -> Document | None:
    if not (found := re.search(MARK.encode() + rb"((?:[\w=-]|\r?\n?%\+)+)", data)):
        return None
    try:
        # A checksum that follows the word in a PNG may look like more of it; unpacking ignores what trails.
        word = re.sub(rb"[\r\n%+]", b"", found[1]).partition(b"=")[0]
        packed = base64.urlsafe_b64decode(word[: len(word) - (len(word) % 4 == 1)] + b"==")
        return from_json(zlib.decompressobj().decompress(packed, _MAX_UNPACKED).decode())
    except (binascii.Error, zlib.error, UnicodeDecodeError):
        raise CodeError("The document inside this figure is damaged. Open the figure as it was exported.") from None
