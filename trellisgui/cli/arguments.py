"""This module declares the commands and their flags. All are public, so none may be renamed or removed.

Parentheses at the end of a help text give the flag's default, or the views to which it applies. A view is one way to
look at a code, such as its trellis. The command `figure` draws the view that its argument KIND names, and `KINDS`
declares each view with its options.
"""

import argparse
import re
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from itertools import product
from pathlib import Path
from typing import Any, NoReturn, get_args

from trellisgui.analysis.profile import MAX_DEPTH
from trellisgui.analysis.spectrum import MAX_TERMS
from trellisgui.cli.values import (
    code_rate,
    length_in_inches,
    list_of_places,
    number_from,
    tool_name,
    two_levels,
    whole_number_from,
)
from trellisgui.codes.code import MAX_DEGREE, MAX_OUTPUTS
from trellisgui.codes.crc import MAX_CRC_DEGREE
from trellisgui.codes.termination import MAX_SECTIONS, TERMINATIONS
from trellisgui.errors import CodeError
from trellisgui.graphics.formats.printing import PRESETS
from trellisgui.graphics.settings import LEGEND_PLACES
from trellisgui.notation.codes.numerals import OCTALS
from trellisgui.notation.words.samples import SAMPLE_FORMATS
from trellisgui.notation.writers import WRITERS
from trellisgui.search.question import MAX_KEPT, Method
from trellisgui.simulation.decoder import MAX_SOFT_BITS, MAX_TRACEBACK, TRACEBACK_STARTS
from trellisgui.simulation.experiment import MAX_SEED
from trellisgui.simulation.tally import FINEST_PRECISION
from trellisgui.version import __version__
from trellisgui.views.catalogue import KINDS, all_options
from trellisgui.views.common.options import ListOption, Option
from trellisgui.views.export.pages import PAGES

COMMANDS = {
    "info": "how a code was read, and its parameters",
    "enumerate": "the weight enumerator of a terminated code",
    "hwam": "the Hamming weight adjacency matrix, or a power of it",
    "spectrum": "the free distance spectrum",
    "profile": "column and burst distances, the slope, and bounds on the free distance",
    "search": "the best codes, CRCs or puncturing patterns",
    "encode": "the codeword of a message",
    "decode": "the most likely message of a received word",
    "identify": "the code that a received stream belongs to",
    "simulate": "block and bit error rates, by random trials",
    "convert": "the code as another tool writes it",
    "figure": "any view of the window, as a file",
}

_SEARCHES = {
    "codes": "the best feedforward encoders of a rate and memory",
    "crc": "the best CRCs of a degree for a terminated code",
    "puncturing": "the best puncturing patterns for a code",
    "neighbours": "the best encoders that differ from a code in a tap or two",
}
_FORMATS = ("text", "json", "csv", "latex")
_WORD_HELP = "digits, hexadecimal after 0x (lsb:0x if bytes go lowest bit first), a file, or - for standard input"


class _Parser(ArgumentParser):
    """This parser raises a CodeError for a bad command line, and takes lists of negative numbers as values."""

    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        self._negative_number_matcher = re.compile(r"-\.?\d")  # so that -1.5,2 and -1:0.5:3 are not taken for flags

    def error(self, message: str) -> NoReturn:
        raise CodeError(f"{message[0].upper()}{message[1:].rstrip('.')}. See {self.prog} --help.")


def _add_code(parser: ArgumentParser, is_optional: bool) -> None:
    """Add the argument CODE, with the flags that say how to read it."""
    parser.add_argument(
        "code",
        metavar="CODE",
        nargs="?" if is_optional else None,
        help="text in any notation, a library name or a file",
    )
    parser.add_argument("--field", type=whole_number_from(2, 256), metavar="Q", help="the size of the field (2)")
    parser.add_argument("--modulus", help="of GF(p^m), such as a^3+a^2+1 (the Conway polynomial)")
    parser.add_argument(
        "--octal",
        choices=OCTALS,
        help="NASA's code is 171,133 (matlab), 117,155 (lsb) or 744,554 (left)",
    )
    parser.add_argument("--puncture", metavar="PATTERN", help="such as '110;101', 111001, or 'delete 3, 4 of 6 from 0'")
    parser.add_argument("--dual", action="store_true", help="take the dual code")
    _add_budget(parser)


def _add_budget(parser: ArgumentParser) -> None:
    """Add --memory, which limits the computer's memory and has nothing to do with the encoder's."""
    parser.add_argument(
        "--memory", type=number_from(0.001, 1e6), metavar="GB", help="the budget of one computation (4)"
    )


def _add_crc(parser: ArgumentParser) -> None:
    about = (
        "an outer CRC: a polynomial with its leading term, such as 0x11021 or x^3+x+1; a name, such as "
        "CRC-16/IBM-3740; parameters, such as 'width=16 poly=0x1021 init=0xffff xorout=0'; or none"
    )
    parser.add_argument("--crc", metavar="CRC", help=about)


def _add_block(parser: ArgumentParser, is_terminated: bool, is_counted: bool) -> None:
    """Add the flags that make a block code of the code.

    A command that `is_terminated` also takes --termination and --crc, and one that `is_counted` takes --max-weight.
    """
    parser.add_argument(
        "-N",
        dest="sections",
        metavar="N",
        type=whole_number_from(1, MAX_SECTIONS),
        help="trellis sections, tail included",
    )
    if is_terminated:
        parser.add_argument("--termination", metavar="T", help=", ".join(TERMINATIONS))
        _add_crc(parser)
    if is_counted:
        parser.add_argument(
            "--max-weight", type=whole_number_from(0, 10**9), metavar="W", help="count only up to this weight"
        )
    parser.add_argument(
        "--as-entered", action="store_true", help="count on the entered encoder, even if it is not minimal"
    )


def _add_received(parser: ArgumentParser) -> None:
    """Add the argument RECEIVED, with the flags that say how to read it. `cli.words` reads it."""
    parser.add_argument("word", metavar="RECEIVED", help=f"{_WORD_HELP}; ? is an erasure")
    about = "the values of a sure 0 and a sure 1, such as 0:255, 0:7 or -1:1 (1:-1, and 0:255 for uint8)"
    parser.add_argument("--levels", type=two_levels, metavar="A:B", help=about)
    about = "read a raw file: int8, uint8, float32, bits (one in each byte), packed or packed-lsb (lowest bit first)"
    parser.add_argument("--samples", type=str.lower, choices=list(SAMPLE_FORMATS), metavar="FORMAT", help=about)
    parser.set_defaults(soft=False, opened_samples=None)


def _add_word(parser: ArgumentParser, is_received: bool) -> None:
    """Add the message for `encode`, or the received word for `decode`, with their flags."""
    if is_received:
        _add_received(parser)
        about = "skip so many symbols; a projection then also leaves out an unfinished last section"
        parser.add_argument("--offset", type=whole_number_from(0, 10**15), metavar="COUNT", help=about)
        parser.add_argument("--soft", action="store_true", help="the values are ln P(0)/P(1), even if they are whole")
        result = parser.add_mutually_exclusive_group()
        result.add_argument("--posteriors", action="store_true", help="print ln P(0)/P(1) for each message bit")
        about = "write the message to this file as bytes, first bit highest"
        result.add_argument("-o", "--output", type=Path, metavar="FILE", help=about)
    else:
        parser.add_argument("word", metavar="MESSAGE", help=_WORD_HELP)
    parser.add_argument("--termination", metavar="T", help="subcode (zero-tail, the default), truncated or tail-biting")
    _add_crc(parser)


def _add_simulation(parser: ArgumentParser) -> None:
    """Add the channel and the decoder of `simulate`, and the flags that say when to stop."""
    channel = parser.add_mutually_exclusive_group(required=True)
    length = parser.add_mutually_exclusive_group()
    channel.add_argument("--ebn0", metavar="DB", help="the Gaussian channel, such as 3 or 1,2,4 or 0:0.5:8")
    channel.add_argument("--crossover", metavar="P", help="the symmetric channel's error probabilities, as 0.01 or 1%%")
    channel.add_argument("--erasure", metavar="P", help="the erasure channel's probabilities")
    length.add_argument(
        "--precision", type=number_from(FINEST_PRECISION, 1), help="of the block rate, as a share of it (0.05)"
    )
    length.add_argument("--trials", type=whole_number_from(1, 10**15), help="count errors in exactly so many blocks")
    parser.add_argument("--seed", type=whole_number_from(0, MAX_SEED), default=0, help="of the noise (0)")
    parser.add_argument(
        "--soft-bits",
        type=whole_number_from(1, MAX_SOFT_BITS),
        metavar="B",
        help="quantise the received values; 1 means hard decisions (exact values)",
    )
    parser.add_argument(
        "--traceback",
        type=whole_number_from(1, MAX_TRACEBACK),
        metavar="D",
        help="decide each input after so many steps of the encoder (after the whole block)",
    )
    parser.add_argument(
        "--traceback-from", choices=TRACEBACK_STARTS, default="best", help="the state where a traceback starts (best)"
    )


def _add_search(parser: ArgumentParser, what: str) -> None:
    """Add the arguments of one kind of search."""
    if what == "codes":
        parser.add_argument("rate", type=code_rate, metavar="RATE", help="such as 1/2")
        # The encoder's memory is stored as `cells`, since --memory takes the name `memory`.
        parser.add_argument(
            "cells", type=whole_number_from(0, MAX_DEGREE), metavar="MEMORY", help="of all registers together"
        )
        parser.add_argument("--field", type=whole_number_from(2, 256), metavar="Q", help="the size of the field (2)")
        _add_budget(parser)
    else:
        _add_code(parser, is_optional=False)
    if what == "crc":
        parser.add_argument(
            "degree", type=whole_number_from(1, MAX_CRC_DEGREE), metavar="DEGREE", help="the check bits"
        )
    if what == "puncturing":
        parser.add_argument(
            "period", type=whole_number_from(1, MAX_OUTPUTS), metavar="PERIOD", help="in steps of the encoder"
        )
        parser.add_argument("sent", type=whole_number_from(1, MAX_OUTPUTS), metavar="SENT", help="symbols in a period")
        parser.add_argument("--compatible", action="store_true", help="rate-compatible with the code's own pattern")
    else:
        about = "message, check bits and tail" if what == "crc" else "rank the terminated codes, not the free spectra"
        parser.add_argument("-N", dest="sections", metavar="N", type=whole_number_from(1, MAX_SECTIONS), help=about)
        parser.add_argument("--termination", metavar="T", help=", ".join(TERMINATIONS))
    if what == "neighbours":
        _add_crc(parser)
    parser.add_argument("--keep", type=whole_number_from(1, MAX_KEPT), default=10, help="results in the table (10)")
    parser.add_argument(
        "--method", choices=get_args(Method), help="(exhaustive; if that would take hours, you must choose)"
    )
    parser.add_argument("--seconds", type=number_from(0.001, 1e9), help="stop after this time (60, if not exhaustive)")
    parser.add_argument("--seed", type=whole_number_from(0, MAX_SEED), help="of a random or local search (0)")
    parser.add_argument("--format", choices=_FORMATS, default="text")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run the jobs on this Dask scheduler")


def _add_figure(parser: ArgumentParser) -> None:
    """Add the flags of `figure` for the printed page and for the data to draw."""
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FILE", help="its ending picks the format")
    parser.add_argument(
        "--width", type=length_in_inches, help=f"such as 3.5in or 8.5cm, or {', '.join(PRESETS)} (column)"
    )
    parser.add_argument(
        "--height", type=length_in_inches, help="of a plot, or the most for a diagram (to suit the content)"
    )
    parser.add_argument("--font-size", type=number_from(4, 48), metavar="PT", help="in points (9)")
    parser.add_argument("--style", choices=("colour", "mono"), type=lambda text: text.replace("color", "colour"))
    parser.add_argument("--dpi", type=whole_number_from(30, 2400), help="of a PNG (600)")
    parser.add_argument("--legend", choices=LEGEND_PLACES, metavar="PLACE", help=", ".join(LEGEND_PLACES))
    for axis, end in product("xy", ("min", "max")):
        about = "an end of the axis, such as 20 or 1e-6"
        parser.add_argument(f"--{axis}-{end}", type=number_from(-1e300, 1e300), metavar="VALUE", help=about)
    parser.add_argument("--captions", choices=("names", "letters", "both", "none"), help="under each panel")
    about = "add a caption that states the code, N and termination: in a .tex file, or else on standard output"
    parser.add_argument("--caption", action="store_true", default=None, help=about)
    parser.add_argument("--numbers", choices=("exact", "scientific"), help="in a table (exact)")
    for name in ("rows", "columns"):
        about = "of a table, counted from 1, such as 1-10,15 (all)"
        parser.add_argument(f"--{name}", type=list_of_places, metavar="LIST", help=about)
    parser.add_argument("--transparent", action="store_true", default=None, help="leave the background clear")
    parser.add_argument("--standalone", action="store_true", default=None, help="make a .tex file a whole document")
    parser.add_argument("--table", action="store_true", help="write the view's table, not its figure, to a .tex file")
    about = "write a .pdf with a slide for each step, or with an exercise (viterbi); a .gif always shows every step"
    parser.add_argument("--pages", choices=PAGES, help=about)
    parser.add_argument(
        "--no-source", dest="embed", action="store_false", default=None, help="keep the document out of the file"
    )
    about = "draw the path of these input symbols, such as 1011 or sent=1011; repeat it for several"
    parser.add_argument("--input", action="append", dest="inputs", default=[], metavar="[NAME=]SYMBOLS", help=about)
    parser.add_argument("--message", metavar="SYMBOLS", help="for the views of decoding (an example)")
    parser.add_argument("--received", metavar="WORD", help="for the views of decoding (the codeword)")
    parser.add_argument(
        "--step", type=whole_number_from(0, 10**9), help="of the decoder: forwards, then backwards (the end)"
    )
    parser.add_argument("--points", metavar="FILE", help="a CSV file of your own error rates (bounds)")
    _add_options(parser)


def _add_options(parser: ArgumentParser) -> None:
    """Add a flag for each option of the views. Options of different views may share a flag, such as --form.

    An option's `tip` is its tooltip in the window, and its `choices` are words or a range of numbers. A shared flag
    takes its help from its first option, and accepts the words of them all.
    """
    by_flag: dict[str, list[Option[Any]]] = {}
    for option in all_options().values():
        by_flag.setdefault(option.flag, []).append(option)
    for flag, options in by_flag.items():
        views = ", ".join(kind.name for kind in KINDS.values() if set(options) & set(kind.options))
        about = f"{options[0].tip[0].lower()}{options[0].tip[1:]} ({views})".replace("%", "%%")
        if isinstance(numbers := options[0].choices, range):
            parser.add_argument(
                flag, dest=flag, type=whole_number_from(numbers[0], numbers[-1]), metavar="NUMBER", help=about
            )
        elif isinstance(options[0], ListOption):
            parser.add_argument(flag, dest=flag, metavar="LIST", help=about)
        else:
            choices = list(dict.fromkeys(choice for option in options for choice in option.choices))
            parser.add_argument(flag, dest=flag, choices=choices, help=about)


def _add_window_flags(parser: ArgumentParser) -> None:
    """Add the arguments of the bare command, which opens the window."""
    parser.add_argument("--version", action="version", version=f"trellisgui {__version__}")
    about = "wait for the results, save a PNG of the window and exit"
    parser.add_argument("--screenshot", type=Path, metavar="FILE", help=about)
    _add_code(parser, is_optional=True)
    _add_block(parser, is_terminated=True, is_counted=True)


def _add_searches(parser: ArgumentParser) -> None:
    """Add a subcommand for each kind of search."""
    searches = parser.add_subparsers(dest="what", required=True)
    for what, about in _SEARCHES.items():
        _add_search(searches.add_parser(what, help=about, description=f"Gives {about}.", allow_abbrev=False), what)


def _add_report_flags(parser: ArgumentParser, command: str) -> None:
    """Add the flags of a command that prints a report."""
    if command in ("enumerate", "hwam", "simulate"):
        _add_block(parser, is_terminated=command != "hwam", is_counted=command != "simulate")
    parser.add_argument("--format", choices=_FORMATS, default="text")
    if command == "spectrum":
        about = "weights, from the free distance on (10)"
        parser.add_argument("--terms", type=whole_number_from(1, MAX_TERMS), default=10, help=about)
    if command == "profile":
        parser.add_argument("--depth", type=whole_number_from(0, MAX_DEPTH), default=20, help="the last section (20)")
    if command == "simulate":
        _add_simulation(parser)
    if command in ("enumerate", "simulate"):
        parser.add_argument("--scheduler", metavar="ADDRESS", help="run the jobs on this Dask scheduler")


def _add_command_flags(parser: ArgumentParser, command: str) -> None:
    """Add the arguments of one of the COMMANDS, in the order in which its help lists them."""
    if command == "search":
        _add_searches(parser)
        return
    if command == "identify":  # it takes no code
        _add_received(parser)
        parser.add_argument("--format", choices=("text", "json"), default="text")
        _add_budget(parser)
        return
    if command == "figure":
        parser.add_argument("kind", choices=list(KINDS), metavar="KIND", help=", ".join(KINDS))
    _add_code(parser, is_optional=False)
    if command == "figure":
        _add_block(parser, is_terminated=True, is_counted=True)
        _add_figure(parser)
    elif command in ("encode", "decode"):
        _add_word(parser, is_received=command == "decode")
    elif command == "convert":
        tools = list(WRITERS)
        parser.add_argument("--to", required=True, type=tool_name, choices=tools, metavar="TOOL", help=", ".join(tools))
    else:
        _add_report_flags(parser, command)


def parse_arguments(words: Sequence[str]) -> Namespace:
    """Parse a command line. If its first word is no command, it is for the window, and `command` is None.

    Flags cannot be abbreviated, since a later release's flag could change what an abbreviation means.
    """
    # `loading.with_flags` reads these for every command, so they need a value even where they cannot be given.
    absent = {"sections": None, "termination": None, "max_weight": None, "as_entered": False, "crc": None}
    if words and words[0] in COMMANDS:
        command = words[0]
        parser = _Parser(f"trellisgui {command}", description=f"Gives {COMMANDS[command]}.", allow_abbrev=False)
        parser.set_defaults(command=command, scheduler=None, **absent)
        _add_command_flags(parser, command)
        return parser.parse_args(words[1:])
    listing = "\n".join(f"  trellisgui {name:10} {about}" for name, about in COMMANDS.items())
    parser = _Parser(
        "trellisgui",
        description="Opens the window, on CODE if one is given.",
        epilog=f"commands, each with its own --help:\n{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.set_defaults(command=None, scheduler=None, **absent)
    _add_window_flags(parser)
    return parser.parse_args(words)
