"""Writes the command line that makes an exported file again. The window offers it when a figure is exported.

A view is one way to look at a code, such as its trellis, and a Kind is the record that declares a view. A Document
holds the user's codes and settings.

Where flags can describe the figure, the command spells out the code and the settings that the view depends on. Where
they cannot, it names a saved document. A "word" here is one argument of the command, and not a codeword. The library is
the program's collection of named codes.
"""

import re
import shlex
import sys
from collections.abc import Sequence
from dataclasses import fields

from trellisgui.codes.writing import write_matrix, write_modulus, write_pattern
from trellisgui.decoding.transmission import Transmission
from trellisgui.document.document import Document
from trellisgui.document.figure_edits import ENDS
from trellisgui.document.view import Selection
from trellisgui.graphics.settings import FigureSettings
from trellisgui.notation.library import library_code
from trellisgui.notation.reader import read_code
from trellisgui.views.common.declaration import Kind
from trellisgui.views.common.inputs import Input
from trellisgui.views.common.options import POWER
from trellisgui.views.decoding.document_word import NOISE_DB, NOISE_PERCENT
from trellisgui.views.export.files import settings_for
from trellisgui.views.export.pages import SLIDES, before_stepping, step_options


def setting_flag(name: str) -> str:
    """Return the command-line flag for a field of FigureSettings."""
    if name == "embed":
        return "--no-source"
    return "--" + name.replace("_", "-")


def quoted(words: Sequence[str], platform: str = sys.platform) -> str:
    """Join words into one line, quoted for the platform's shell.

    On Windows, cmd.exe knows only double quotes, and outside them it drops the ^ of D^2.
    """
    if platform != "win32":
        return shlex.join(words)
    return " ".join(word if re.fullmatch(r"[\w./:-]+", word) else f'"{word}"' for word in words)


def _code_words(document: Document) -> list[str]:
    """Return the words that give the current code: its name in the library if that fits, or else its generator."""
    code = document.code
    entry = library_code(document.listed.name)
    # The library's name would bring back a CRC that the user has taken off.
    if entry and read_code(entry.name).code == code and (document.block.crc or not entry.crc):
        return [entry.name]
    words = [write_matrix(code) + "".join(f" inverted: {output + 1}" for output in code.inverted)]
    if code.field.order > 2:
        words += ["--field", str(code.field.order)]
    if modulus := write_modulus(code):
        words += ["--modulus", modulus]
    if code.puncture:
        words += ["--puncture", write_pattern(code.puncture)]
    return words


def _block_words(document: Document, kind: Kind) -> list[str]:
    """Return the flags that define the terminated code and its maximum weight, as far as the view depends on them.

    `kind.reads` gives those dependencies as Input flags, each of which names a part of the document.
    --as-entered counts on the encoder's own trellis, even if that is not minimal. A CRC implies it.
    """
    reads = kind.reads(document)
    words = []
    if Input.SECTIONS in reads:
        words += ["-N", str(document.sections)]
    if Input.TERMINATION in reads:
        words += ["--termination", kind.as_shown(document).termination.name]
    if Input.MAX_WEIGHT in reads and document.max_weight is not None:
        words += ["--max-weight", str(document.max_weight)]
    if reads & (Input.TERMINATION | Input.CRC) and document.block.crc:
        words += ["--crc", document.block.crc.written]
    elif Input.AS_ENTERED in reads and document.as_entered:
        words.append("--as-entered")
    return words


def _option_words(document: Document, kind: Kind) -> list[str]:
    """Return the flags for the options of the view and its panels that are not at their defaults.

    There are two exceptions: the levels of noise are never given, and POWER always is.
    """
    words = []
    for option in kind.options_in(document):
        if option in (NOISE_PERCENT, NOISE_DB):  # these flags would add random noise, which the figure does not have
            continue
        # POWER chooses the weight adjacency matrix Λ or Λᴺ. Without its flag, -N alone would choose Λᴺ.
        if option is POWER or option.of(document) != option.default:
            words += [option.flag, str(option.of(document))]
    return words


def _setting_words(settings: FigureSettings, used: set[str]) -> list[str]:
    """Return the flags for those figure settings that are named in `used` and are not at their defaults."""
    words = []
    for field in fields(FigureSettings):
        value = getattr(settings, field.name)
        if field.name not in used or value == field.default:
            continue
        words.append(setting_flag(field.name))
        if field.name in ("width", "height"):
            words.append(f"{value:g}in")
        elif isinstance(value, float):
            words.append(f"{value:.9f}".rstrip("0").rstrip("."))
        elif not isinstance(value, bool):
            words.append(str(value))
    return words


def needs_document(document: Document, kind: Kind, pages: str | None = None) -> bool:
    """Tell whether the figure depends on something that flags do not describe, such as a second code or an edit."""
    if pages and kind.steps:  # slides and exercises do not depend on the step that the window shows
        document = kind.steps.at(document, None)
    relevant = kind.relevant(document)  # all that the view ignores is back at its default
    is_plot = kind.as_printed(document).figure == "chart"
    has_range = is_plot and any(getattr(document.figure, name) is not None for name in ENDS)
    has_own_name = bool(document.listed.name) and not library_code(document.listed.name)
    return (
        len(relevant.codes) > 1
        or relevant.listed.style != 0  # the code is not drawn in the first colour
        or relevant.selection != Selection()  # a state or a path is highlighted
        or bool(relevant.edits)  # the author has changed the figure by hand
        or relevant.search is not None
        or relevant.capture is not None
        or relevant.transmission != Transmission()  # there is a word to decode
        or bool(relevant.simulated or relevant.measured)  # there are points of error rates
        or has_range
        or (has_own_name and (document.figure.caption or pages is not None))  # the name is printed
    )


def command_for(document: Document, kind: Kind, output: str, table: bool, saved: str, pages: str | None = None) -> str:
    """Return the command that writes this view to the file `output`.

    `table` asks for the view's table and not its figure. `saved` names a file that holds the document, and is used only
    if flags cannot describe the figure. `pages` asks for slides or an exercise.
    """
    words = ["trellisgui", "figure", kind.name]
    ending = output.rpartition(".")[2]
    if needs_document(document, kind, pages):
        words.append(saved)
    else:
        if pages == SLIDES:  # the path of an example input depends on N and the termination
            document = before_stepping(document, kind)
            for option in step_options(document, kind):
                document = option.set(document, option.default)
        words += _code_words(document) + _block_words(document, kind) + _option_words(document, kind)
        words += _setting_words(document.figure, settings_for(kind.as_printed(document), ending, table, pages))
    if table and ending == "tex":
        words.append("--table")
    if pages and ending != "gif":
        words += ["--pages", pages]
    return quoted([*words, "-o", output])
