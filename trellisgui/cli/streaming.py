"""This module runs `decode --samples` on a raw file that is too long to be decoded as one word.

Such a file is decoded as a stream, in overlapping windows and in bounded memory (see `streams/decoder.py`). A `Frame`
holds the code and its termination. A doubt is a sentence that is printed as a warning.
"""

import contextlib
import os
import signal
import stat
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from trellisgui.algebra.field import Matrix
from trellisgui.cli.messages import say, warn
from trellisgui.cli.progress import progress_bar
from trellisgui.cli.running import work_for
from trellisgui.cli.words import open_samples
from trellisgui.codes.frame import Frame
from trellisgui.computing.whole_files import replacing
from trellisgui.computing.work import CancelledError
from trellisgui.errors import CodeError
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
    try:
        return pipe.read(_PIPE_BYTES)
    except OSError as error:
        raise CodeError(f"Standard input cannot be read: {error.strerror}.") from None


def long_stream(frame: Frame, arguments: Namespace) -> Samples | Iterable[Samples] | None:
    """Return the raw file, or the parts of a pipe, if it is to be decoded as a stream. For a word, return None."""
    if not arguments.samples or frame.code.q != 2:
        return None
    reason = "--posteriors needs the whole word at once." if arguments.posteriors else why_not_a_stream(frame)
    pipe = None if reason else _pipe(arguments.word)
    if pipe:
        head = RawFile(_read(pipe), "Standard input")
        arguments.opened_samples = Samples(head, arguments.samples, arguments.levels)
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
        say(f"Cancelled. {output} was not written." if output and not _is_device(output) else "Cancelled.")
        signal.raise_signal(signal.SIGINT)
    finally:
        signal.signal(signal.SIGINT, previous)


def _is_device(path: Path) -> bool:
    """Tell whether the path is a device or a pipe, such as /dev/null, which is written to and not replaced."""
    try:
        mode = path.stat().st_mode
    except OSError:
        return False
    return stat.S_ISCHR(mode) or stat.S_ISFIFO(mode)


@contextlib.contextmanager
def _bit_writer(output: Path | None) -> Iterator[Callable[[Matrix], object]]:
    """Yield a function that writes the next bits: as bytes to the output file, or else as digits on standard output.

    Raise CancelledError if the reader of a pipe has gone, as `head` does when it has seen enough.
    """
    from trellisgui.streams.files import BitPacker

    try:
        if output:
            with output.open("wb") if _is_device(output) else replacing(output) as file:
                packer = BitPacker(file)
                yield packer.write
                packer.finish()
        else:
            yield lambda bits: print((bits + ord("0")).tobytes().decode(), end="", flush=True)
            print(flush=True)
    except OSError as error:
        if not output:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python would flush again at exit
        if isinstance(error, BrokenPipeError):
            raise CancelledError from None
        raise CodeError(f"The result cannot be written: {error.strerror}.") from None


def write_stream_message(frame: Frame, stream: Samples | Iterable[Samples], arguments: Namespace) -> None:
    """Decode what `long_stream` returned, write its message, and say how it went."""
    from trellisgui.streams.files import decode_samples  # here, because it loads numba

    output = arguments.output
    with contextlib.suppress(OSError):  # either may not exist
        if output and arguments.word != "-" and output.samefile(arguments.word):
            raise CodeError(f"{output} is the file that is being decoded. Give the message a file of its own.")
    work = work_for(arguments)
    # A pipe's length is unknown, and digits on the terminal would run through the bar.
    has_bar = isinstance(stream, Samples) and (output or not sys.stdout.isatty())
    bar = progress_bar(work) if has_bar else contextlib.nullcontext()
    try:
        with _tidying_up_on_ctrl_c(output), _bit_writer(output) as write, bar:
            report = decode_samples(frame, stream, write, work)
    except CancelledError:
        return
    say(*report.notes)
    if output:
        filling = f" Its last byte ends in {-report.bits % 8} bits of filling." if report.bits % 8 else ""
        say(f"The message of {report.bits:,} bits is in {output}.{filling}")
    warn(*report.doubts)
