"""This module defines what goes into the reading of a code, and what comes out.

`reader.read_code` takes a text and Options, and returns a Reading. Many texts could mean more than one code. If one
reading is clearly the usual one, it is taken and the other likely ones are offered. If none is, an AmbiguousError lists
them.
"""

from dataclasses import dataclass
from typing import NamedTuple

from trellisgui.codes.code import Code
from trellisgui.codes.crc import Crc
from trellisgui.errors import CodeError, excerpt
from trellisgui.notation.codes.numerals import Octal
from trellisgui.notation.library import LibraryCode


@dataclass(frozen=True)
class Options:
    """This holds what the user has chosen outside the text, by a flag, an argument or a control of the window."""

    field: int = 2  # the order q
    modulus: str | None = None  # the polynomial that defines an extension field
    octal: str = "matlab"  # which end of an octal number is D⁰; `codes.numerals` defines the conventions
    puncture: str | None = None  # a puncturing pattern, which replaces any in the text
    # If this is true, a text that fixes another field overrides `field`. Otherwise such a text is refused, unless
    # `field` is the default 2, which counts as no choice.
    text_may_change_field: bool = False


class OtherReading(NamedTuple):
    """This holds another likely reading of the same text."""

    meaning: str  # a noun phrase that can follow "Read instead as" and "If the text means"
    code: Code


@dataclass(frozen=True)
class Reading:
    """A Reading is the code that a text describes, with an account of how the text was read."""

    code: Code
    notation: str  # a phrase that can follow "Read as", such as "octal"
    octal: Octal | None = None  # which end of an octal number was taken as D⁰, or None if that was no choice
    skipped: tuple[str, ...] = ()  # lines taken for titles
    entry: LibraryCode | None = None  # the entry in the built-in list of named codes, if the text names one
    others: tuple[OtherReading, ...] = ()
    doubts: tuple[str, ...] = ()  # warnings about what in the text does not fit, or was not used
    free_distance: int | None = None  # as the text states it
    termination: str | None = None  # how a script cuts the code to a block, such as "tail-biting"
    frame_size: int | None = None  # the number of information bits in that block, if the script states it
    crc: Crc | None = None  # an outer CRC that the text states
    is_one_word: bool = False  # the notation is one for block codes alone, and so brings N = 1
    may_be_checks: bool = False  # a block code's matrix had no label, and was taken as G and not as H

    @property
    def warnings(self) -> tuple[str, ...]:
        """Return the doubts, and after them one warning that offers the other readings, if there are any."""
        if not self.others:
            return self.doubts
        sentences = [f"Read as {self.notation}."]
        for other in self.others:
            one_line = " ".join(str(other.code).split())
            sentences.append(f"If the text means {other.meaning}, write {excerpt(one_line, 200)}.")
        return (*self.doubts, " ".join(sentences))


class AmbiguousError(CodeError):
    """This error says that a text has several readings, of which none can be preferred.

    `readings` maps each meaning to a text that means only that, so that the window can offer it as a button.
    """

    def __init__(self, readings: dict[str, str], cause: str = "These 0s and 1s can be read in several ways.") -> None:
        choices = "; ".join(f"{excerpt(text, 60)} for {meaning}" for meaning, text in readings.items())
        super().__init__(f"{cause} Write {choices}.")
        self.readings = readings
        self.cause = cause

    def __reduce__(self) -> tuple[object, ...]:
        """Tell pickle how to rebuild the error, whose arguments are not its message."""
        return AmbiguousError, (self.readings, self.cause)
