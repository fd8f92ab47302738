"""This module reads raw sample files, in which a demodulator has stored one number for each received bit.

Such a file has no header, so its format must be named. `Samples` reads any stretch of it without loading the rest, as
soft values: numbers that are positive where a 0 is likelier, and whose size is the confidence. `levels` defines how the
stored numbers become soft values. `sample_guessing` tells from a file's content which format it probably has.
"""

import io
import shutil
import tempfile
import threading
import weakref
from pathlib import Path
from typing import Any, BinaryIO, Literal, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from trellisgui.errors import CodeError
from trellisgui.notation.words.levels import SIGNED, Levels

__all__ = ["SAMPLE_FORMATS", "Levels", "RawFile", "SampleFormat", "Samples"]

_MOST_IN_MEMORY = 1 << 23  # bytes of a pipe; a longer one goes to the disk


class SampleFormat(NamedTuple):
    """A SampleFormat says how a raw file stores its samples."""

    name: str  # as the flag --samples takes it
    description: str
    dtype: str  # numpy's name for the type of what is stored
    levels: Levels  # these hold unless the user gives others
    is_soft: bool  # False if the samples are bare bits, with no confidence
    bit_order: Literal["big", "little"] | None = None  # for 8 bits in a byte; "big" has the first bit highest


SAMPLE_FORMATS = {
    sample_format.name: sample_format
    for sample_format in (
        SampleFormat("int8", "signed bytes", "i1", SIGNED, is_soft=True),
        SampleFormat("uint8", "unsigned bytes", "u1", Levels(0, 255), is_soft=True),
        SampleFormat("float32", "32-bit floats", "<f4", SIGNED, is_soft=True),
        SampleFormat("bits", "one bit in each byte", "u1", Levels(0, 1), is_soft=False),
        SampleFormat("packed", "packed bits, highest first", "u1", Levels(0, 1), is_soft=False, bit_order="big"),
        SampleFormat("packed-lsb", "packed bits, lowest first", "u1", Levels(0, 1), is_soft=False, bit_order="little"),
    )
}


class RawFile:
    """A RawFile gives any stretch of the bytes of a file, a pipe or a bytes object. Several threads may read at once.

    `name` stands for it in messages, and `size` counts its bytes. A pipe cannot be read twice, so it is first copied
    to a nameless temporary file. A file that was opened here is closed when the RawFile is no longer used.
    """

    def __init__(self, source: Path | bytes | BinaryIO, name: str = "") -> None:
        self.name = name or (str(source) if isinstance(source, Path) else "The input")
        self._lock = threading.Lock()
        try:
            self._file = self._opened(source)
            self._origin = self._file.tell()  # a script may have read a header from standard input already
            self.size = self._file.seek(0, io.SEEK_END) - self._origin
        except OSError as error:
            raise CodeError(f"{self.name} cannot be read: {error.strerror}.") from None

    def _opened(self, source: Path | bytes | BinaryIO) -> BinaryIO:
        """Return the source as an open file in which one can seek."""
        if isinstance(source, bytes):
            return io.BytesIO(source)
        if isinstance(source, Path):
            source = source.open("rb")
            weakref.finalize(self, source.close)
        if source.seekable():
            return source
        copy = cast(BinaryIO, tempfile.SpooledTemporaryFile(_MOST_IN_MEMORY))  # noqa: SIM115
        weakref.finalize(self, copy.close)
        shutil.copyfileobj(source, copy)
        copy.seek(0)
        return copy

    def read(self, start: int = 0, stop: int | None = None) -> bytes:
        """Return the bytes from `start` up to `stop`, or up to the end if that comes first."""
        stop = self.size if stop is None else min(stop, self.size)
        wanted = max(stop - start, 0)
        try:
            with self._lock:
                self._file.seek(self._origin + start)
                data = self._file.read(wanted)
        except OSError as error:
            raise CodeError(f"{self.name} cannot be read: {error.strerror}.") from None
        if len(data) < wanted:
            raise CodeError(f"{self.name} became shorter while it was being read.")
        return data


class Samples:
    """This is a raw file seen as a sequence of samples, one for each received bit. `len` counts them.

    `format_name` is a key of SAMPLE_FORMATS, and `levels` replace those of that format. An empty file is refused, and
    so is one that ends within a sample.

    >>> samples = Samples(bytes([0, 255, 51, 204]), "uint8")
    >>> len(samples), samples.soft(1, 3).tolist() == [-1, np.float32(0.6)]
    (4, True)
    """

    def __init__(self, source: RawFile | Path | bytes, format_name: str, levels: Levels | None = None) -> None:
        self.file = source if isinstance(source, RawFile) else RawFile(source)
        self.format = SAMPLE_FORMATS[format_name]
        self.levels = levels or self.format.levels
        if not self.format.is_soft and sorted(self.levels) != [0, 1]:
            raise CodeError(f"The format {format_name} holds bits, so its levels are 0:1, or 1:0 to invert them.")
        self._width = np.dtype(self.format.dtype).itemsize  # in bytes
        self._skipped = 0  # samples at the start of the file
        if not self.file.size:
            raise CodeError(f"{self.file.name} is empty.")
        if self.file.size % self._width:
            raise CodeError(
                f"{self.file.name} has {self.file.size:,} bytes, but each {format_name} sample takes {self._width}. "
                "It was cut short, or it has another format."
            )

    def __len__(self) -> int:
        if self.format.bit_order:
            return 8 * self.file.size - self._skipped
        return self.file.size // self._width - self._skipped

    def skip(self, count: int) -> None:
        """Leave out the first samples from now on, so that places are counted from the next."""
        if count >= len(self):
            raise CodeError(f"{self.file.name} has {len(self):,} samples at hand, so {count:,} cannot be skipped.")
        self._skipped += count

    def stored(self, start: int = 0, stop: int | None = None) -> NDArray[Any]:
        """Return the samples from `start` up to `stop` as they are stored, but with packed bits unpacked.

        The array has the format's type, and may be read-only. It is shorter than asked if the file ends first.
        """
        stop = len(self) if stop is None else min(stop, len(self))
        start += self._skipped
        stop += self._skipped
        if self.format.bit_order:
            packed = np.frombuffer(self.file.read(start // 8, (stop + 7) // 8), np.uint8)
            return np.unpackbits(packed, bitorder=self.format.bit_order)[start % 8 :][: max(stop - start, 0)]
        values = np.frombuffer(self.file.read(start * self._width, stop * self._width), self.format.dtype)
        self._check(values, start)
        return values

    def soft(self, start: int = 0, stop: int | None = None) -> NDArray[np.float32]:
        """Return the samples from `start` up to `stop` as soft values, which are positive for a 0.

        The two levels become +1 and −1. So int8 and float32 keep their values unless other levels were given.
        """
        values = self.stored(start, stop).astype(np.float32)
        return values if self.levels == SIGNED else self.levels.soft(values)

    def _check(self, values: NDArray[Any], start: int) -> None:
        """Refuse a stretch that holds a value which the format does not allow. `start` is its place in the file."""
        if self.format.name == "bits" and values.max(initial=0) > 1:
            place = int(np.argmax(values > 1))
            raise CodeError(
                f"Byte {start + place + 1:,} of {self.file.name} is {values[place]}, "
                "but the format bits has only the bytes 0 and 1."
            )
        if self.format.name == "float32" and np.isnan(values).any():
            place = int(np.argmax(np.isnan(values)))
            raise CodeError(
                f"Sample {start + place + 1:,} of {self.file.name} is NaN, which is no number. "
                f"An erasure is stored as {self.levels.middle:g}."
            )
