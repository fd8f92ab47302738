"""This module decodes a raw file of samples into a file of message bits, for the command line and the window.

A `Frame` (see `codes/frame.py`) holds the code and its termination, and its length is ignored here. A `Work` holds the
progress and the flag that cancels. `decoder.py` does the decoding.
"""

from collections.abc import Callable, Iterable
from itertools import chain
from pathlib import Path
from typing import BinaryIO

import numpy as np

from trellisgui.algebra.field import Matrix
from trellisgui.codes.frame import Frame
from trellisgui.computing.arrays import Singles
from trellisgui.computing.whole_files import replacing
from trellisgui.computing.work import Work
from trellisgui.notation.words.samples import Samples
from trellisgui.streams.decoder import CHUNK_VALUES, StreamReport, decode_stream
from trellisgui.streams.judging import ExcerptKeeper, judged

_BYTE_BITS = 8
_BYTE_VALUES = 256


class BitPacker:
    """A BitPacker writes bits to a file, eight in a byte with the first one highest."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._held = np.zeros(0, np.uint8)  # fewer bits than make a byte

    def write(self, bits: Matrix) -> None:
        """Write the next bits, as far as they make whole bytes."""
        bits = np.concatenate([self._held, bits])
        whole = len(bits) // _BYTE_BITS * _BYTE_BITS
        self._file.write(np.packbits(bits[:whole]).tobytes())
        self._held = bits[whole:]

    def finish(self) -> None:
        """Write the last bits, with zeros to fill their byte."""
        self._file.write(np.packbits(self._held).tobytes())


def _soft_values(samples: Samples, first: int) -> Singles:
    """Return the chunk of soft values that begins at this sample, at a scale that suits the decoder.

    Whole numbers are only shifted, and not divided by the levels' distance. That is quicker, and spares them rounding.
    """
    levels = samples.levels
    if samples.format.name == "float32" or abs(levels.middle) > _BYTE_VALUES:
        return samples.soft(first, first + CHUNK_VALUES)
    values = samples.stored(first, first + CHUNK_VALUES).astype(np.float32)
    if levels.middle:
        values -= np.float32(levels.middle)
    if levels.zero < levels.one:
        np.negative(values, out=values)
    return values


def decode_samples(
    frame: Frame, stream: Samples | Iterable[Samples], take: Callable[[Matrix], object], work: Work
) -> StreamReport:
    """Decode a raw file, call `take` with each run of message bits in turn, and judge how well the file fits the code.

    A stream of unknown length, such as a pipe, is given as a series of parts in one format. It has no progress.
    """
    if isinstance(stream, Samples):
        length = len(stream)
        parts = iter([stream])
    else:
        length = None
        parts = iter(stream)
    head = next(parts)
    chunks = (_soft_values(part, first) for part in chain([head], parts) for first in range(0, len(part), CHUNK_VALUES))
    padding = _BYTE_BITS - 1 if head.format.bit_order else 0
    keeper = ExcerptKeeper(frame.code)
    report = decode_stream(frame, keeper.passing(chunks), lambda bits, _: take(bits), work, length, padding)
    return judged(report, frame, keeper.excerpts, work)


def decode_file(frame: Frame, stream: Samples | Iterable[Samples], output: Path, work: Work) -> StreamReport:
    """Decode a raw file into the file `output`, which gets the message as bytes, with the first bit highest.

    If the run fails or is cancelled, an earlier file of that name stays as it was.
    """
    with replacing(output) as file:
        packer = BitPacker(file)
        report = decode_samples(frame, stream, packer.write, work)
        packer.finish()
    return report
