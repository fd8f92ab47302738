"""This module lets the command `decode` say why a word fits badly, and which flags would read it rightly.

`decoding/misfit.py` finds the cause. Here the advice is fitted to the way in which the command line gave the word. A
Word holds the symbols or soft values that were read.
"""

from argparse import Namespace
from functools import partial

from trellisgui.cli.messages import warn
from trellisgui.computing.work import Work
from trellisgui.decoding.misfit_advice import Adviser, command_line_warning
from trellisgui.notation.words.levels import SIGNED, Levels
from trellisgui.notation.words.samples import SAMPLE_FORMATS
from trellisgui.notation.words.symbols import Word

_OTHER_PACKING = {"packed": "packed-lsb", "packed-lsb": "packed"}


def _levels(arguments: Namespace, word: Word) -> Levels:
    """Return the values that were read as a sure 0 and a sure 1."""
    if arguments.levels:
        return Levels(*arguments.levels)
    if arguments.samples:
        return SAMPLE_FORMATS[arguments.samples].levels
    return SIGNED if word.is_soft else Levels(0, 1)


def _other_byte_order(arguments: Namespace, word: Word) -> str:
    """Say how to have the bits of each byte read in the other order."""
    if arguments.samples in _OTHER_PACKING:
        return f"use --samples {_OTHER_PACKING[arguments.samples]}"
    if word.padding_bit is not None:  # of texts, only those marked "lsb:" come in whole bytes
        return "write 0x in place of lsb:0x"
    return "reverse each group of 8 bits (in hexadecimal, write lsb:0x in place of 0x)"


def adviser_for(arguments: Namespace, word: Word, work: Work) -> Adviser:
    """Return an Adviser that prints its warnings, with the flags that suit this word."""
    levels = _levels(arguments, word)
    write = partial(command_line_warning, levels=levels, other_byte_order=_other_byte_order(arguments, word))
    return Adviser(write, warn, work)
