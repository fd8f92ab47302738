"""This module opens the code that a command line names, and applies the flags that change its block.

A block is the terminated code: the encoder with its N, termination and CRC. The code is opened as a Document, which
holds it with all its settings. `Opened.is_whole` says that the source was a saved document or a figure that embeds one,
and `Opened.reading` records how any other source was read. A doubt is a sentence that is printed as a warning.
"""

from argparse import Namespace
from pathlib import Path

from trellisgui.cli.messages import warn
from trellisgui.codes.termination import SUBCODE, TAIL_BITING, termination_named
from trellisgui.document.document import Document
from trellisgui.document.opening import Opened
from trellisgui.document.saving import check_writable
from trellisgui.document.text_or_file import file_named_by, open_text_or_file
from trellisgui.errors import CodeError
from trellisgui.notation.codes.crcs import doubts_about_crc, read_optional_crc
from trellisgui.notation.codes.polynomials import read_field
from trellisgui.notation.reading import Options
from trellisgui.views.catalogue import ignored_options
from trellisgui.views.common.example_termination import with_example_terminated

_FIRST_EXAMPLE = "forney-1"  # what the window shows if it is given no code


def source_path(arguments: Namespace) -> Path | None:
    """Return the file that the argument CODE names, or None if CODE is a text."""
    return file_named_by(arguments.code or "")


def check_output(output: Path, arguments: Namespace) -> None:
    """Refuse, before any work is done, an output file that cannot be written or that is the input file."""
    source = source_path(arguments)
    if source and source.exists() and output.exists() and output.samefile(source):
        raise CodeError(f"{output} is the file that the code is read from. Choose another name for the output.")
    check_writable(output)


def open_code(arguments: Namespace) -> Opened:
    """Open the argument CODE as a document, and warn of any doubt about it or about the flags for reading it."""
    options = Options(arguments.field or 2, arguments.modulus, arguments.octal or "matlab", arguments.puncture)
    text = arguments.code
    if not text and not arguments.command:
        text = _FIRST_EXAMPLE
    opened = open_text_or_file(text, options)
    warn(*opened.warnings, *_overruled_flags(opened, arguments), *ignored_options(opened.document))
    warn(*doubts_about_crc(arguments.crc or ""))
    return opened


def _overruled_flags(opened: Opened, arguments: Namespace) -> list[str]:
    """Return warnings for --field or --modulus if the source overrules it, and for --octal with a document."""
    field = opened.document.code.field
    sentences = []
    if arguments.field not in (None, field.order):
        sentences.append(f"--field has no effect: the code is over {field}.")
    elif arguments.modulus and read_field(field.order, arguments.modulus) != field:
        sentences.append("--modulus has no effect: the code brings its own.")
    if arguments.octal and opened.is_whole:
        sentences.append("--octal has no effect: a document holds its code as polynomials.")
    return sentences


def with_flags(opened: Opened, arguments: Namespace) -> Document:
    """Apply -N, --termination, --crc, --max-weight and --as-entered to the opened code.

    A saved document keeps whatever no flag overrides. For any other source, the commands default to tail-biting, but
    the window keeps the termination that came with the code.
    """
    document = opened.document
    if arguments.termination:
        document = with_example_terminated(document, None)  # the flag goes before a saved choice for the decoded word
        document = document.with_block(termination=termination_named(arguments.termination))
    elif arguments.command and not opened.is_whole:
        document = document.with_block(termination=TAIL_BITING)
    if arguments.as_entered:
        document = document.with_block(as_entered=True)
    if arguments.crc is not None:
        document = document.with_block(crc=read_optional_crc(arguments.crc))
    if arguments.sections:
        document = document.with_block(sections=arguments.sections)
    if arguments.max_weight is not None:
        document = document.with_max_weight(arguments.max_weight)
    return document.with_selection(opened.document.selection)  # changing the block may have reset the selection


def doubts_about_termination(opened: Opened, arguments: Namespace) -> list[str]:
    """Return a doubt if the commands' default of tail-biting overrules the termination that came with the code.

    A script's termination always counts. A library code's counts only if it is that of a standard
    (`is_length_standard`), and if -N does not ask for another length than the standard's.
    """
    reading = opened.reading
    own = opened.document.termination
    if arguments.termination or not reading or own == TAIL_BITING:
        return []
    name = "zero-tail" if own == SUBCODE else own.name
    remedy = f"this command takes tail-biting unless told otherwise. Add --termination {own.name}, or tail-biting."
    entry = reading.entry  # the library's entry, if the text named one
    if entry and entry.is_length_standard and arguments.sections in (None, entry.sections):
        return [f"{entry.title} is {name} at N = {entry.sections}, but {remedy}"]
    return [f"The text asks for {name}, but {remedy}"] if reading.termination and not entry else []


def with_dual_flag(document: Document, arguments: Namespace) -> Document:
    """Replace the code by its dual if --dual is given. An outer CRC stays, and then applies to the dual."""
    if not arguments.dual:
        return document
    return document.with_dual().with_block(crc=document.block.crc)
