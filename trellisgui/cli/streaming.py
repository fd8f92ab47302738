"""This module runs `decode --samples` on a raw file that is too long to be decoded as one word.

Such a file is decoded as a stream, in overlapping windows and in bounded memory (see `streams/decoder.py`). A `Frame`
holds the code and its termination. A doubt is a sentence that is printed as a warning.
"""

import contextlib
import io
import os
import signal
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import BinaryIO, cast

import numpy as np

from trellisgui.algebra.field import Matrix
from trellisgui.cli.message_file import written_note
from trellisgui.cli.messages import say, warn
from trellisgui.cli.misfit import given_flags
from trellisgui.cli.progress import progress_bar
from trellisgui.cli.running import work_for
from trellisgui.cli.words import open_samples
from trellisgui.codes.frame import Frame
from trellisgui.computing.work import CancelledError
from trellisgui.decoding.misfit_advice import command_line_warning
from trellisgui.errors import CodeError
from trellisgui.notation.words.sample_checks import checked_samples
from trellisgui.notation.words.samples import RawFile, Samples
from trellisgui.streams.choice import is_too_long_for_a_word, why_not_a_stream

_PIPE_BYTES = 2**22  # are read from a pipe at a time; in every format that is more samples than a word may have


def _pipe(argument: str) -> BinaryIO | None:
    """Return standard input for "-" if it is a pipe or the like, which can be read only once. Otherwise return None."""
    if argument == "-" and not sys.stdin.buffer.seekable():
        return sys.stdin.buffer
    return None


def _parts_of_pipe(pipe: BinaryIO, position: int, arguments: Namespace) -> Iterator[Samples]:
    """Yield the rest of a pipe, of which `position` bytes have been read, as a series of small files."""
    while data := _read(pipe):
        name = f"Standard input, from byte {position + 1:,} on,"
        yield Samples(RawFile(data, name), arguments.samples, arguments.levels)
        position += len(data)


def _read(pipe: BinaryIO) -> bytes:
    """Return the pipe's next _PIPE_BYTES, or fewer at its end."""
    data = bytearray()
    try:
        # A single `read` would go on waiting for the rest after Ctrl-C, if that came between two of its system calls.
        while len(data) < _PIPE_BYTES and (piece := cast(io.BufferedIOBase, pipe).read1(_PIPE_BYTES - len(data))):
            data += piece
    except OSError as error:
        raise CodeError(f"Standard input cannot be read: {error.strerror}.") from None
    return bytes(data)


def long_stream(frame: Frame, arguments: Namespace) -> Samples | Iterable[Samples] | None:
    """Return the raw file, or the parts of a pipe, if it is to be decoded as a stream. For a word, return None."""
    if not arguments.samples or frame.code.q != 2:
        return None
    reason = "--posteriors needs the whole word at once." if arguments.posteriors else why_not_a_stream(frame)
    pipe = None if reason else _pipe(arguments.word)
    if pipe:
        head = RawFile(_read(pipe), "Standard input")
        arguments.opened_samples, doubts = checked_samples(head, arguments.samples, arguments.levels)
        warn(*doubts)
        if head.size == _PIPE_BYTES:
            return chain([arguments.opened_samples], _parts_of_pipe(pipe, head.size, arguments))
    samples = open_samples(arguments)
    if not is_too_long_for_a_word(frame.code, len(samples)):
        return None
    if reason:
        say(f"{reason} So all {len(samples):,} samples are taken as one word, which needs far more time and memory.")
        return None
    return samples


@contextlib.contextmanager
def _tidying_up_on_ctrl_c(output: Path | None) -> Iterator[None]:
    """Let Ctrl-C unwind the body, so that its scratch file is removed, and then end the process as that signal does."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        yield
    except KeyboardInterrupt:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        say(f"Cancelled. {output} was not written." if output else "Cancelled.")
        signal.raise_signal(signal.SIGINT)
    finally:
        signal.signal(signal.SIGINT, previous)


def _print_digits(bits: Matrix, end: str = "") -> None:
    """Print bits on standard output. Raise CancelledError if its reader has gone, as `head` does after enough."""
    try:
        print((bits + ord("0")).tobytes().decode(), end=end, flush=True)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python would flush again at exit
        if isinstance(error, BrokenPipeError):
            raise CancelledError from None
        raise CodeError(f"The result cannot be written: {error.strerror}.") from None


def write_stream_message(frame: Frame, stream: Samples | Iterable[Samples], arguments: Namespace) -> None:
    """Decode what `long_stream` returned, write its message as bytes or print it as digits, and say how it went."""
    from trellisgui.streams.files import decode_file, decode_samples  # here, because they load numba

    output = arguments.output
    work = work_for(arguments)
    # A pipe's length is unknown, and digits on the terminal would run through the bar.
    has_bar = isinstance(stream, Samples) and (output or not sys.stdout.isatty())
    try:
        with _tidying_up_on_ctrl_c(output), progress_bar(work) if has_bar else contextlib.nullcontext():
            if output:
                report = decode_file(frame, stream, output, work)
            else:
                report = decode_samples(frame, stream, _print_digits, work)
                _print_digits(np.zeros(0, np.uint8), end="\n")
    except CancelledError:
        return
    if frame.tail and not arguments.termination:
        say("The stream is taken as one word with a zero tail. --termination projection allows any start and end.")
    say(*report.notes)
    if output:
        say(written_note(output, report.bits))
    warn(*report.doubts)
    if report.misfit:
        warn(command_line_warning(report.misfit, frame, given_flags(arguments)))
