"""This module parses the command line of `trellisgui`, opens the code, and hands over to one of the commands.

The code is opened as a Document, which holds it with its N, termination and all other settings. Bad input, or a lack
of memory, ends in one line on standard error and the exit status 2. With no command, the window opens. A doubt is a
sentence that is printed as a warning.
"""

import contextlib
import io
import signal
import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from functools import partial

from trellisgui.cli.arguments import parse_arguments
from trellisgui.cli.coding import print_codeword, print_message
from trellisgui.cli.figure import write_figure
from trellisgui.cli.identifying import print_matches
from trellisgui.cli.info import info_report
from trellisgui.cli.loading import doubts_about_termination, open_code, with_dual_flag, with_flags
from trellisgui.cli.messages import print_result, say, warn
from trellisgui.cli.reports import REPORTS
from trellisgui.cli.running import print_report
from trellisgui.cli.searching import search_report
from trellisgui.cli.simulating import simulation_report
from trellisgui.cli.window import run_window
from trellisgui.document.default_length import doubt_about_length, lacks_length, with_default_length
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.graphics.formats.plain_text import SPELLED_OUT
from trellisgui.notation.writers import WRITERS, left_to_the_user
from trellisgui.views.catalogue import KINDS
from trellisgui.views.common.inputs import Input
from trellisgui.views.common.options import POWER

_REFUSED = 2  # the exit status for bad input, as argparse has it


def main(words: Sequence[str] | None = None) -> int:
    """Run a command line, by default the program's own, and return the exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=SPELLED_OUT)  # a terminal that lacks Λ gets "Lambda"
    with _stopping_at_once_on_ctrl_c():
        try:
            arguments = parse_arguments(sys.argv[1:] if words is None else words)
            if not arguments.command:
                return run_window(arguments)
            _run_command(arguments)
        except CodeError as error:
            say(str(error))
            return _REFUSED
        except MemoryError:
            say("The machine ran out of memory. Set --memory to what it has free.")
            return _REFUSED
    return 0


@contextlib.contextmanager
def _stopping_at_once_on_ctrl_c() -> Iterator[None]:
    """Let Ctrl-C end the process, since Python's own handler would wait for compiled code to return.

    No output is left half written, because it goes to a scratch file that is then renamed.
    """
    previous = signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


def _run_command(arguments: Namespace) -> None:
    """Open the code, apply the flags to its document, and run the command on that."""
    if arguments.command == "identify":
        print_matches(arguments)
        return
    if arguments.command == "search" and arguments.what == "codes":  # this takes no code either
        print_report(partial(search_report, None), arguments)
        return
    opened = open_code(arguments)
    arguments.reading = opened.reading  # passed along with the flags, since some commands say how the text was read
    document = with_flags(opened, arguments)
    if not arguments.sections and lacks_length(document.listed) and _takes_default_length(document, arguments):
        document = document.with_listed(with_default_length(document.listed))
        warn(doubt_about_length("-N 1"))
    if _depends_on_termination(document, arguments):
        warn(*doubts_about_termination(opened, arguments))
    actions = {"figure": write_figure, "encode": print_codeword, "decode": print_message, "convert": _print_converted}
    reports = REPORTS | {"info": info_report, "simulate": simulation_report, "search": search_report}
    # An action writes its own output. A report is returned, and printed in the format that --format names.
    if arguments.command in actions:
        actions[arguments.command](document, arguments)
    else:
        print_report(partial(reports[arguments.command], document), arguments)


def _takes_default_length(document: Document, arguments: Namespace) -> bool:
    """Tell whether the command works on N sections even if it is given no N."""
    if arguments.command == "figure":
        with_power = POWER.set(document, vars(arguments)[POWER.flag] or "one")
        return KINDS[arguments.kind].takes_default_length(with_power)
    return arguments.command in ("enumerate", "simulate")


def _depends_on_termination(document: Document, arguments: Namespace) -> bool:
    """Tell whether to warn if the default termination, tail-biting, overrules the one that came with the code.

    That is so for the commands that work on a block of N sections. A figure does if its view (in KINDS) reads both N
    and the termination. `encode` and `decode` have another default, and warn for themselves.
    """
    if arguments.command == "figure":
        return (Input.SECTIONS | Input.TERMINATION) in KINDS[arguments.kind].reads(document)
    if arguments.command == "search":
        if arguments.what == "neighbours":  # without -N or a CRC, they are ranked by their free spectrum
            return bool(arguments.sections or document.block.crc_name)
        return bool(arguments.what == "crc")
    return arguments.command in ("enumerate", "simulate")


def _print_converted(document: Document, arguments: Namespace) -> None:
    """Print the code as another tool writes it, and repeat as warnings its comments on what that tool cannot do."""
    text = WRITERS[arguments.to].write(with_dual_flag(document, arguments).code)
    warn(*left_to_the_user(text))
    print_result(text.rstrip("\n") + "\n")
