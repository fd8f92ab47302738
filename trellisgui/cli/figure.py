"""This module runs the command `figure`, which writes one of the window's views to a file as a figure or a table.

A view, such as the trellis or the weight enumerator, is declared by a Kind, which lists its options and the inputs that
it reads. An Input is a part of the document, such as N or the termination. A Kind's `figure` is "drawing" for a
diagram, "chart" for a plot, or None if it has only a table. The view "panels" sets several other views side by side. A
view is built from a Document, which holds the code and all settings. This module applies the flags to that document and
exports the view. A flag that has no effect is refused with the reason, except that those in _ALWAYS_ACCEPTED
only give a warning.
"""

from argparse import Namespace
from collections.abc import Iterable
from dataclasses import fields, replace
from typing import Any

from trellisgui.cli.loading import check_output, with_dual_flag
from trellisgui.cli.messages import print_result, say, warn
from trellisgui.cli.progress import progress_bar
from trellisgui.cli.running import work_for
from trellisgui.document.document import Document
from trellisgui.document.figure_edits import ENDS, with_axis_end
from trellisgui.document.saving import write_atomically
from trellisgui.errors import CodeError
from trellisgui.graphics.settings import FigureSettings
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.catalogue import KINDS, all_options
from trellisgui.views.common.declaration import Kind
from trellisgui.views.common.inputs import Input
from trellisgui.views.common.options import NO_STATE_ORDER, POWER, SIDE, STATE_ORDER, Option
from trellisgui.views.decoding.document_word import with_noise_drawn
from trellisgui.views.export.command import setting_flag
from trellisgui.views.export.example import with_example
from trellisgui.views.export.files import export, settings_for, wants_table
from trellisgui.views.export.given_inputs import WORD_KEYS, with_inputs, with_points, with_words
from trellisgui.views.export.pages import SLIDES, before_stepping, step_options, wanted_pages

# Release 1.0.0 accepted these flags with every view and format. So where one has no effect, it gives only a warning.
_ALWAYS_ACCEPTED = {
    *("-N", "--termination", "--max-weight", "--as-entered", "--side", "--labels", "--width", "--font-size"),
    *("--style", "--dpi", "--captions", "--transparent", "--standalone"),
}


def write_figure(document: Document, arguments: Namespace) -> None:
    """Write the view that KIND names to the output file, whose ending picks the format."""
    kind = KINDS[arguments.kind]
    ending = arguments.output.suffix[1:].lower()
    pages = wanted_pages(kind, ending, arguments.pages, arguments.table)
    is_table = not pages and wants_table(kind, ending, arguments.table)
    document = _with_settings(document, kind, arguments)
    document = _with_options(document, kind, arguments)
    document = _with_data(document, kind, arguments)
    # A view of decoding that was given no word shows an example, which is zero-tail unless a termination was chosen. A
    # saved document, whose `reading` is None, counts as having chosen one.
    document = with_example(document, kind, is_termination_chosen=bool(arguments.termination) or not arguments.reading)
    idle_flags = _idle_flags(before_stepping(document, kind) if pages == SLIDES else document, kind, arguments)
    idle_flags |= _idle_settings(kind.as_printed(document), ending, is_table, pages, arguments)
    if pages:
        idle_flags |= dict.fromkeys(_step_flags(document, kind, arguments), "these pages do not show one step alone")
    if refused := sorted(idle_flags.keys() - _ALWAYS_ACCEPTED):
        raise CodeError(f"{refused[0]} cannot be used here: {idle_flags[refused[0]]}. Leave it out.")
    check_output(arguments.output, arguments)
    warn(*(f"{flag} has no effect: {reason}." for flag, reason in sorted(idle_flags.items())))

    work = work_for(arguments)
    with progress_bar(work):
        exported = export(document, kind, ending, work, is_table, pages)
    write_atomically(arguments.output, exported.data)
    say(*exported.notes)
    warn(*exported.warnings)
    is_drawing = kind.as_printed(document).figure == "drawing" and not is_table and not pages
    # --captions labels the panels inside a drawing, and --caption asks for the sentences under the whole figure.
    if is_drawing and arguments.captions not in (None, "none") and not exported.has_captions:
        warn("--captions has no effect: a single panel has no caption.")
    if arguments.caption and ending != "tex":  # only a LaTeX file can hold its caption
        print_result(as_text(exported.caption) + "\n")


def _given_options(arguments: Namespace) -> dict[str, str | int]:
    """Return the values that the command line gives to the views' options, by their flags."""
    flags = (option.flag for option in all_options().values())
    return {flag: value for flag in flags if (value := getattr(arguments, flag)) is not None}


def _given_settings(arguments: Namespace) -> dict[str, Any]:
    """Return the values that the command line gives to the fields of FigureSettings, by their names."""
    names = (field.name for field in fields(FigureSettings))
    return {name: value for name in names if (value := getattr(arguments, name)) is not None}


def _with_settings(document: Document, kind: Kind, arguments: Namespace) -> Document:
    """Apply the flags for the printed page. The ends of an axis (ENDS, such as --x-min) hold for this view alone."""
    for name, value in _given_settings(arguments).items():
        if name in ENDS:
            document = with_axis_end(document, kind.name, name, value)
        else:
            document = replace(document, figure=replace(document.figure, **{name: value}))
    return document


def _with_options(document: Document, kind: Kind, arguments: Namespace) -> Document:
    """Apply --dual and the flags of the view's options."""
    # The view of the weight adjacency matrix has an option to show it as it is ("one") or to the power N ("N").
    # There -N chooses the power, and --dual shows the dual trellis without replacing the code.
    if POWER in kind.options:
        if arguments.sections:
            document = POWER.set(document, "N" if arguments.sections > 1 else "one")
        if arguments.dual:
            document = SIDE.set(document, "dual")
    else:
        document = with_dual_flag(document, arguments)
    given = _given_options(arguments)
    document = _with_values(document, kind.options, given)
    # A figure with panels has now been told which views it shows, and those bring options of their own.
    return _with_values(document, kind.options_in(document), given)


def _with_values(document: Document, options: Iterable[Option[Any]], given: dict[str, str | int]) -> Document:
    """Set each of these options whose flag was given a value that it allows."""
    for option in options:
        if option.allows(given.get(option.flag)):
            document = option.set(document, given[option.flag])
    return document


def _with_data(document: Document, kind: Kind, arguments: Namespace) -> Document:
    """Apply the flags that give paths to draw, words to decode, noise, or measured points."""
    document = with_inputs(document, kind, arguments.inputs)
    document = with_words(document, kind, {key: getattr(arguments, key) for key in WORD_KEYS})
    given = _given_options(arguments)
    given_keys = {option.key for option in kind.options_in(document) if option.flag in given}
    document, noise_doubts = with_noise_drawn(document, given_keys, kind.name)
    document, notes, point_doubts = with_points(document, kind, arguments.points)
    say(*notes)
    warn(*point_doubts, *noise_doubts)
    if STATE_ORDER.key in given_keys and not STATE_ORDER.matters(document):
        warn(f"{STATE_ORDER.flag} has no effect: {NO_STATE_ORDER}.")
    return document


def _idle_flags(document: Document, kind: Kind, arguments: Namespace) -> dict[str, str]:
    """Return the given flags for the block and the options that cannot affect this output, with reasons."""
    reasons = {}
    inputs = kind.reads(document)
    for flag, affected_inputs, is_given in (
        ("-N", Input.SECTIONS, arguments.sections is not None),
        ("--termination", Input.TERMINATION, arguments.termination is not None),
        ("--crc", Input.TERMINATION | Input.CRC, arguments.crc is not None),  # a view may note the CRC
        ("--max-weight", Input.MAX_WEIGHT, arguments.max_weight is not None),
        ("--as-entered", Input.AS_ENTERED, arguments.as_entered),
    ):
        if is_given and not inputs & affected_inputs:
            reasons[flag] = f"the view “{kind.name}” does not depend on it"
    for flag, value in _given_options(arguments).items():
        options = [option for option in kind.options_in(document) if option.flag == flag]
        if not options:
            reasons[flag] = f"the view “{kind.name}” has no such option"
        elif not any(option.allows(value) for option in options):
            reasons[flag] = f"for the view “{kind.name}” it is {' or '.join(map(str, options[-1].choices))}"
    return reasons


def _step_flags(document: Document, kind: Kind, arguments: Namespace) -> list[str]:
    """Return the given flags that choose one step of the view."""
    flags = [option.flag for option in step_options(document, kind) if option.flag in _given_options(arguments)]
    if arguments.step is not None:
        flags.append("--step")
    return flags


def _idle_settings(kind: Kind, ending: str, is_table: bool, pages: str | None, arguments: Namespace) -> dict[str, str]:
    """Return the given flags for the page that cannot affect this output, with reasons.

    `pages` is None, unless slides or an exercise are written.
    """
    reasons = {}
    output = "a table" if is_table else f"a {kind.figure}"
    if pages:
        output = "a slide" if pages == SLIDES else "an exercise"
    # --no-source (embed) is always satisfied, even by a format that never holds a copy of the document.
    for name in _given_settings(arguments).keys() - settings_for(kind, ending, is_table, pages) - {"embed"}:
        reasons[setting_flag(name)] = f"{output} in .{ending} has no such setting"
    return reasons
