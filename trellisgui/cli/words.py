"""This module reads the word that a command line gives: a message, or a received word with --levels and --samples.

The argument is the word's text, the name of a file, or - for standard input. A file holds text, or with --samples raw
samples. The commands that take a received word share these functions. A Word holds symbols or soft values, with routine
notes and with doubts, which are sentences that the caller prints as warnings. A soft value is positive for a 0.
"""

import sys
from argparse import Namespace
from pathlib import Path

import numpy as np

from trellisgui.document.text_or_file import file_named_by
from trellisgui.errors import CodeError
from trellisgui.notation.characters import decode
from trellisgui.notation.words.samples import RawFile, Samples
from trellisgui.notation.words.symbols import Word, read_message, read_received


def _file_of_word(argument: str) -> RawFile | None:
    """Open the file that the argument names, or standard input for "-". Return None if it is the word itself."""
    if argument == "-":
        return RawFile(sys.stdin.buffer, "Standard input")
    path = file_named_by(argument)
    return RawFile(path, argument) if path else None


def _text_of_word(argument: str) -> str:
    """Return the text of the file that the argument names, or else the argument itself."""
    file = _file_of_word(argument)
    return decode(file.read()) if file else argument


def message_word(arguments: Namespace, q: int) -> Word:
    """Read the argument MESSAGE as symbols of GF(q)."""
    return read_message(_text_of_word(arguments.word), q)


def open_samples(arguments: Namespace) -> Samples:
    """Open the argument RECEIVED as the raw file that --samples says it is, without loading it.

    Standard input can be read only once, so later calls return the same object.
    """
    if arguments.opened_samples is None:
        file = _file_of_word(arguments.word) or RawFile(Path(arguments.word))
        arguments.opened_samples = Samples(file, arguments.samples, arguments.levels)
    samples: Samples = arguments.opened_samples
    return samples


def received_word(arguments: Namespace, q: int) -> Word:
    """Read all of the argument RECEIVED, as symbols of GF(q) or as soft values."""
    if q != 2 and (arguments.samples or arguments.levels):
        raise CodeError(f"--samples and --levels are for bits, but this code is over GF({q}). Give its symbols.")
    if not arguments.samples:
        return read_received(_text_of_word(arguments.word), q, arguments.soft, arguments.levels)
    samples = open_samples(arguments)
    values = samples.soft()
    if samples.format.is_soft:
        return Word(values.tolist(), is_soft=True, notes=(), doubts=())
    return Word((values < 0).astype(np.uint8).tolist(), is_soft=False, notes=(), doubts=())
