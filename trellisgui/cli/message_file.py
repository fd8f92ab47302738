"""This module writes a decoded message to the file that -o names, as bytes that have their first bit highest.

The file is replaced in one step, so a run that fails leaves an earlier one whole.
"""

import contextlib
import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from trellisgui.cli.loading import check_output
from trellisgui.cli.messages import say
from trellisgui.document.saving import write_atomically
from trellisgui.document.text_or_file import file_named_by
from trellisgui.errors import CodeError


def check_message_file(arguments: Namespace, q: int) -> None:
    """Refuse -o before any work is done, if its file is an input or cannot be written, or the code is not binary."""
    output: Path = arguments.output
    if q != 2:
        raise CodeError(f"-o writes bits, but this code is over GF({q}). Leave it out, and the symbols are printed.")
    if str(output) == "-":
        raise CodeError("-o needs the name of a file. Leave it out, and the bits are printed.")
    if _is_received_file(output, arguments.word):
        raise CodeError(f"{output} is the file that the word is read from. Choose another name for the output.")
    check_output(output, arguments)


def _is_received_file(output: Path, argument: str) -> bool:
    """Tell whether the output is the file of the received word, perhaps through a link or as standard input."""
    with contextlib.suppress(OSError):  # the output is new, or the input is no file
        if argument == "-":
            return os.path.samestat(output.stat(), os.fstat(sys.stdin.fileno()))
        source = file_named_by(argument)
        return source is not None and output.samefile(source)
    return False


def write_message_file(output: Path, bits: Sequence[int]) -> None:
    """Write the bits, with zeros after them to fill the last byte, and say what was written."""
    write_atomically(output, np.packbits(np.array(bits, np.uint8)).tobytes())
    say(written_note(output, len(bits)))


def written_note(output: Path, bits: int) -> str:
    """Write the note that a message of so many bits was saved, and how its last byte was filled."""
    note = f"The message, of {bits:,} {'bit' if bits == 1 else 'bits'}, is in {output}, first bit highest."
    filling = -bits % 8
    if not filling:
        return note
    zeros = "a zero" if filling == 1 else f"{filling} zeros"
    return f"{note} Its last byte is filled up with {zeros}."
