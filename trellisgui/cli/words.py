"""This module reads the word that a command line gives: a message, or a received word with --levels and --samples.

The argument is the word's text, the name of a file, or - for standard input. A file holds text, or with --samples raw
samples. The commands that take a received word share these functions. A Word holds symbols or soft values, with routine
notes and with doubts, which are sentences that the caller prints as warnings. A soft value is positive for a 0.
"""

import contextlib
import sys
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

import numpy as np

from trellisgui.cli.messages import say, warn
from trellisgui.computing.work import Cost, Work
from trellisgui.document.text_or_file import file_named_by
from trellisgui.errors import CodeError, excerpt
from trellisgui.notation.characters import decode
from trellisgui.notation.words.file_kinds import HEAD_BYTES, is_text
from trellisgui.notation.words.sample_checks import checked_samples, refuse_unless_text
from trellisgui.notation.words.samples import RawFile, Samples
from trellisgui.notation.words.symbols import Word, read_message, read_received

_BYTES_A_SAMPLE = 48  # as an entry of a list, and in the arrays from which that is made
_LARGEST_ODD_TEXT = 1 << 20  # bytes; a larger file is not loaded unless it begins like text


def _file_of_word(argument: str) -> RawFile | None:
    """Open the file that the argument names, or standard input for "-". Return None if it is the word itself."""
    if argument == "-":
        return RawFile(sys.stdin.buffer, "Standard input")
    path = file_named_by(argument)
    return RawFile(path, argument) if path else None


def _read_text(argument: str, read: Callable[[str], Word], refuse: Callable[[RawFile], None]) -> Word:
    """Apply `read` to the argument, or to the text of the file that it names. `refuse` explains a file of raw bytes."""
    file = _file_of_word(argument)
    if file is None:
        return read(argument)
    if not file.size:
        raise CodeError(f"{file.name} is empty.")
    if not is_text(file.read(0, HEAD_BYTES)):
        if file.size <= _LARGEST_ODD_TEXT:  # it may yet be text, with strange bytes in a comment
            with contextlib.suppress(CodeError):
                if (word := read(decode(file.read()))).values:
                    return word
        refuse(file)
    return read(decode(file.read()))


def _refuse_raw_message(file: RawFile) -> None:
    raise CodeError(f"{file.name} is not text. Write the message as digits, or in hexadecimal after 0x.")


def message_word(arguments: Namespace, q: int) -> Word:
    """Read the argument MESSAGE as symbols of GF(q)."""
    return _read_text(arguments.word, lambda text: read_message(text, q), _refuse_raw_message)


def open_samples(arguments: Namespace) -> Samples:
    """Open the argument RECEIVED as the raw file that --samples says it is, without loading it, and warn of any doubt.

    Standard input can be read only once, so later calls return the same object.
    """
    if arguments.opened_samples is None:
        file = _file_of_word(arguments.word)
        if file is None and not Path(arguments.word[:100]).is_dir():
            raise CodeError(f"--samples reads a raw file, but no file is called {excerpt(arguments.word, 60)}.")
        file = file or RawFile(Path(arguments.word))
        arguments.opened_samples, doubts = checked_samples(file, arguments.samples, arguments.levels)
        warn(*doubts)
    samples: Samples = arguments.opened_samples
    return samples


def received_word(arguments: Namespace, q: int, work: Work | None = None) -> Word:
    """Read all of the argument RECEIVED, as symbols of GF(q) or as soft values, within the budget of `work`."""
    if q != 2 and (arguments.samples or arguments.levels):
        raise CodeError(f"--samples and --levels are for bits, but this code is over GF({q}). Give its symbols.")
    if not arguments.samples:
        return _read_text(
            arguments.word, lambda text: read_received(text, q, arguments.soft, arguments.levels), refuse_unless_text
        )
    samples = open_samples(arguments)
    subject = f"{samples.file.name}, with its {len(samples):,} samples,"
    (work or Work()).admit(Cost(0, _BYTES_A_SAMPLE * len(samples)), subject, "Cut it into shorter words.")
    values = samples.levels.soft(samples.stored().astype(np.float64))
    if samples.format.is_soft or arguments.soft:
        favoured = int(samples.levels.zero < samples.levels.one)
        note = f"The samples are {samples.format.description}. Those above {samples.levels.middle:g} favour {favoured}."
        return Word(values.tolist(), is_soft=True, notes=(note,), doubts=())
    word = Word((values < 0).astype(np.uint8).tolist(), is_soft=False, notes=(), doubts=())
    if samples.format.bit_order:
        return word._replace(padding_bit=int(samples.levels.zero))  # the bit as which a stored 0 is read
    return word


def explain_scale_of_posteriors(arguments: Namespace) -> None:
    """Say on which scale the values were taken, if flags have set it, since posteriors depend on that scale.

    Levels that lie evenly about zero may have been chosen to give true log-likelihood ratios. Others get a warning.
    """
    levels = open_samples(arguments).levels if arguments.samples else arguments.levels
    if not levels:
        return
    scale = (
        f"Posteriors depend on the scale of the values. Here {levels.zero:g} counts as ln P(0)/P(1) = 1, "
        f"and {levels.one:g} as −1."
    )
    if levels.middle:
        warn(f"{scale} For true probabilities, give as --levels the two values that have those ratios.")
    else:
        say(scale)
