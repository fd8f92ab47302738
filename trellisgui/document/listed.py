"""This module defines one row of a document's list of codes, and the title by which legends and tables call it.

A document is all that the window shows. A row holds a terminated code, its block, together with the text that the user
typed for it. The methods that change the code also update the text and the name. An octal convention says
which bit of an octal generator is the coefficient of D⁰; `notation/codes/numerals.py` defines the conventions. A
Reading is what the reader made of a text, and its `entry` is set if the text named a code of the built-in library.
"""

import contextlib
import re
from dataclasses import dataclass, field, replace
from typing import Any

from trellisgui.codes.block import BlockCode
from trellisgui.codes.code import Code
from trellisgui.codes.writing import write_matrix, write_pattern, write_polynomials
from trellisgui.errors import CodeError
from trellisgui.notation.codes.numerals import Octal
from trellisgui.notation.library import library_code
from trellisgui.notation.reader import read_code
from trellisgui.notation.reading import Options, Reading
from trellisgui.notation.writers import write_octal
from trellisgui.typography import with_superscripts

MAX_CODES = 12
MAX_NAME = 200  # characters

SHORT_TEXT = 1000  # characters; a text up to this length can be read again without a noticeable wait
STATED_OCTAL = re.compile(r"(?i)(octal ?\( ?)(matlab|lsb|left)")  # a text that names its convention: "octal (lsb)"

# These lengths, in characters, keep a title short enough for a legend.
_MAX_TITLE = 36
_MAX_TYPED_TITLE = 26
_MAX_POLYNOMIAL_TITLE = 22

_UNFIT_FOR_TITLE = re.compile(r'[\n%#`]|/[/*]|"""|punc')  # a second line, a comment or a puncturing pattern
_PUNCTURE_LINE = re.compile(r"\npuncture: [01;]+(?: for \d+ steps)?")


def generated_title(code: Code) -> str:
    """Return a title made from the generator: its polynomials, or its octal form if those are long and binary.

    A punctured code's rate is added, and a title that is too long is cut. A block code is called by its size.
    """
    if code.is_block and not code.puncture:
        return f"({code.n}, {code.k}) block code"
    title = with_superscripts(write_matrix(code))
    if len(title) > _MAX_POLYNOMIAL_TITLE and code.field.order == 2:
        title = f"({write_octal(code, 'matlab')})"
    return _shortened(_with_rate(title, code))


def _with_rate(title: str, code: Code) -> str:
    """Add the rate to the title of a punctured code."""
    return f"{title} punctured to {code.k}/{code.n}" if code.puncture else title


def _shortened(title: str) -> str:
    return title if len(title) <= _MAX_TITLE else title[: _MAX_TITLE - 1] + "…"


@dataclass(frozen=True)
class Origin:
    """An Origin records where a row's settings came from. It is not saved.

    `inheritance.py` uses it to decide which settings the row's next text inherits.
    """

    reading: Reading | None = None  # what the reader made of the row's text
    stated_block: BlockCode | None = None  # the row's block just after that text was entered
    earlier_block: BlockCode | None = None  # the block as the user had chosen it before that text
    earlier_octal: Octal = "matlab"  # the convention before that text
    is_field_chosen: bool = False  # the user chose the field with its control, even if the text now states it
    file_name: str = ""  # the name that the row took from the file that held its code


@dataclass(frozen=True)
class ListedCode:
    """A ListedCode is one row of the list: a terminated code, its text and name, and how it appears in plots."""

    block: BlockCode
    text: str  # as the user wrote the code
    name: str = ""
    octal: Octal = "matlab"
    style: int = 0  # picks its colour, marker and line, which stay as the list changes
    is_shown: bool = True
    has_own_length: bool = False  # otherwise its N follows that of the others
    origin: Origin = field(default=Origin(), compare=False, repr=False)

    @property
    def code(self) -> Code:
        return self.block.code

    @property
    def keeps_length(self) -> bool:
        """Tell whether its N stays when that of the other rows changes. A block code always keeps its length."""
        return self.has_own_length or self.block.is_one_word

    @property
    def typed_title(self) -> str | None:
        """The typed text as a title, or None unless it is one short line without a comment."""
        line = _PUNCTURE_LINE.sub("", self.text).strip()
        title = with_superscripts(line)
        if not 0 < len(title) <= _MAX_TYPED_TITLE or _UNFIT_FOR_TITLE.search(line):
            return None
        return _with_rate(title, self.code)

    @property
    def title(self) -> str:
        """The name by which legends and tables call the code: its own name, its typed text, or else its generator."""
        return _shortened(self.name or self.typed_title or generated_title(self.code))

    def with_code(self, code: Code, text: str | None = None) -> "ListedCode":
        """Replace the encoder and its text. Without a text, the encoder is written as polynomials.

        If the code changes, the name is dropped when it is that of the row's file or of a library code, since it
        described the old code. Any other name stays.
        """
        is_borrowed = self.name == self.origin.file_name or library_code(self.name) is not None
        name = "" if is_borrowed and code != self.code else self.name
        text = write_polynomials(code) if text is None else text
        is_field_chosen = self.origin.is_field_chosen and code.field == self.code.field
        origin = replace(self.origin, reading=None, stated_block=None, is_field_chosen=is_field_chosen)
        return replace(self, block=replace(self.block, code=code), text=text, name=name, origin=origin)

    def with_origin(self, **changes: Any) -> "ListedCode":
        return replace(self, origin=replace(self.origin, **changes))

    def named_after_file(self, name: str) -> "ListedCode":
        """Name the row after the file that held its code, and remember that the user did not choose this name."""
        return replace(self, name=name).with_origin(file_name=name)

    def with_reading(self, reading: Reading, text: str) -> "ListedCode":
        """Take the code that was read from a text. A library code brings its title as the row's name.

        It does not if the text adds a puncturing pattern, or if the row keeps a name that is not the library's.
        """
        changed = replace(self.with_code(reading.code, text), octal=reading.octal or self.octal)
        has_users_name = changed.name and not library_code(changed.name)
        if reading.entry and not has_users_name and not _PUNCTURE_LINE.search(text):
            return replace(changed, name=reading.entry.title)
        return changed

    def with_octal(self, octal: Octal) -> "ListedCode":
        """Change the octal convention. A binary code in octal is read again under it, and so may become another."""
        try:
            is_octal = read_code(self.text, Options(octal=self.octal)).octal is not None
        except CodeError:
            is_octal = False
        if not is_octal or self.code.field.order > 2:
            return replace(self, octal=octal)
        text = STATED_OCTAL.sub(rf"\g<1>{octal}", self.text)
        return self.with_reading(read_code(text, Options(octal=octal)), text)

    def with_puncturing(self, code: Code) -> "ListedCode":
        """Take `code`, which is the same encoder under another puncturing pattern.

        The user's text is kept, with a new line for the pattern, if it is short and then reads back as this code.
        Otherwise the code is written as polynomials.
        """
        text = _PUNCTURE_LINE.sub("", self.text)
        if code.puncture:
            text += f"\npuncture: {write_pattern(code.puncture)}"
        with contextlib.suppress(CodeError):
            if len(text) < SHORT_TEXT and read_code(text, Options(octal=self.octal)).code == code:
                return self.with_code(code, text)
        return self.with_code(code)
