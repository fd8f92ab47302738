"""This module lets the command `decode` say why a word fits badly, and which flags would read it rightly.

`decoding/misfit.py` finds the cause. Here the advice is fitted to the way in which the command line gave the word. A
Word holds the symbols or soft values that were read.
"""

from argparse import Namespace
from functools import partial

from trellisgui.cli.messages import warn
from trellisgui.computing.work import Work
from trellisgui.decoding.misfit_advice import Adviser, GivenFlags, command_line_warning
from trellisgui.notation.words.levels import SIGNED, Levels
from trellisgui.notation.words.samples import SAMPLE_FORMATS
from trellisgui.notation.words.symbols import Word

_OTHER_PACKING = {"packed": "packed-lsb", "packed-lsb": "packed"}


def _levels(arguments: Namespace, word: Word | None) -> Levels:
    """Return the values that were read as a sure 0 and a sure 1."""
    if arguments.levels:
        return Levels(*arguments.levels)
    if arguments.samples:
        return SAMPLE_FORMATS[arguments.samples].levels
    return SIGNED if word and word.is_soft else Levels(0, 1)


def _other_byte_order(arguments: Namespace, word: Word | None) -> str:
    """Say how to have the bits of each byte read in the other order."""
    if arguments.samples in _OTHER_PACKING:
        return f"use --samples {_OTHER_PACKING[arguments.samples]}"
    if arguments.samples:
        return "reverse the order of each 8 samples"
    if word and word.padding_bit is not None:  # of texts, only those marked "lsb:" come in whole bytes
        return "write 0x in place of lsb:0x"
    return "reverse each group of 8 bits (in hexadecimal, write lsb:0x in place of 0x)"


def given_flags(arguments: Namespace, word: Word | None = None) -> GivenFlags:
    """Return how the command line read its code and its word. A stream of samples has no Word."""
    is_given = {
        "--puncture": arguments.puncture,
        "--octal": arguments.octal not in (None, "matlab"),
        "--dual": arguments.dual,
    }
    of_code = tuple(flag for flag in is_given if is_given[flag])
    return GivenFlags(_levels(arguments, word), _other_byte_order(arguments, word), arguments.offset or 0, of_code)


def adviser_for(arguments: Namespace, word: Word, work: Work) -> Adviser:
    """Return an Adviser that prints its warnings, with the flags that suit this word."""
    return Adviser(partial(command_line_warning, given=given_flags(arguments, word)), warn, work)
