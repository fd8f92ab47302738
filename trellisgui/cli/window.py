"""This module starts the window from the command line. It imports the window's code only if a window can open.

The window shows a Document, which is a list of codes with all their settings. `display_fault` returns the reason why Qt
cannot start, or nothing if it can. A Start tells the window what to show first, and a File records where Save will
write.
"""

import os
import sys
from argparse import Namespace
from functools import partial
from pathlib import Path

from trellisgui.cli.loading import check_output, open_code, source_path, with_dual_flag, with_flags
from trellisgui.cli.messages import say, warn
from trellisgui.cli.reports import REPORTS
from trellisgui.cli.running import print_report
from trellisgui.document.capture_files import capture_in
from trellisgui.document.document import Document
from trellisgui.document.opening import Opened
from trellisgui.errors import CodeError
from trellisgui.gui.display import display_fault
from trellisgui.views.decoding.capture_gestures import with_capture


def run_window(arguments: Namespace) -> int:
    """Open the window, or save a screenshot of it, and return the exit status. With no display, print instead.

    What is then printed is the code's weight enumerator.
    """
    if arguments.screenshot:
        check_output(arguments.screenshot, arguments)
    try:
        opened = _open_code_or_capture(arguments)
    except CodeError as error:
        if not _needs_message_box(arguments):
            raise
        return _start_with_fault(str(error), arguments)
    document = with_flags(opened, arguments)
    fault = display_fault()
    if fault and not arguments.screenshot:
        warn(f"The window cannot open: {fault} Here is the weight enumerator instead.")
        print_report(partial(REPORTS["enumerate"], document), Namespace(**vars(arguments) | {"format": "text"}))
        return 0
    if fault and (fault := display_fault("offscreen")):  # a screenshot needs no display
        raise CodeError(f"The window cannot be drawn: {fault}")
    return _start(opened, document, arguments)


def _open_code_or_capture(arguments: Namespace) -> Opened:
    """Open the argument CODE. A capture, which is a file of received samples, is shown beside the first example."""
    path = source_path(arguments)
    capture = capture_in(path) if path else None
    if capture is None:
        return open_code(arguments)
    if not arguments.screenshot and (fault := display_fault()):
        raise CodeError(f"The window cannot open: {fault} The commands identify and decode read a capture without it.")
    opened = open_code(Namespace(**vars(arguments) | {"code": None}))
    return opened._replace(document=with_capture(opened.document, capture))


def _needs_message_box(arguments: Namespace) -> bool:
    """Tell whether a refusal would go unseen, because a file was opened from the desktop and not from a terminal.

    The answer is also no if a window cannot be shown.
    """
    has_terminal = bool(sys.stderr and sys.stderr.isatty())
    if arguments.screenshot or has_terminal or not source_path(arguments):
        return False
    # Qt's offscreen platform starts anywhere, but nobody would see a message on it.
    platform = os.environ.get("QT_QPA_PLATFORM", "").partition(":")[0]
    return not display_fault() and platform not in ("offscreen", "minimal")


def _start_with_fault(fault: str, arguments: Namespace) -> int:
    """Open the window on the user's last work, with a message that says why the file could not be opened."""
    from trellisgui.gui.app import Start, run

    say(fault)
    return run(Start(fault=fault, gigabytes=arguments.memory))


def _start(opened: Opened, document: Document, arguments: Namespace) -> int:
    """Open the window on the document. If the command line asked for nothing, it goes on from the last work."""
    from trellisgui.gui.app import Start, run
    from trellisgui.gui.state.store import File
    from trellisgui.views.common.example_termination import with_textbook_example

    is_asked_for = arguments.code or arguments.dual or document != opened.document or arguments.screenshot
    first = with_dual_flag(document, arguments) if is_asked_for else None
    if first and not opened.is_whole and not arguments.termination:
        first = with_textbook_example(first)
    file = File(Path(arguments.code).resolve(), opened.document) if opened.is_document else File()
    # The window reads a typed text again and shows its warnings itself, but it cannot do that for a file.
    doubts = opened.warnings if source_path(arguments) else ()
    return run(Start(first, file, arguments.screenshot, arguments.memory, doubts=doubts))
