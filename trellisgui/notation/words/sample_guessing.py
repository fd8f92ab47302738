"""This module guesses the format of a raw sample file, from its content and from the ending of its name.

The window takes the guess for a dropped file. The commands never act on it, and only name it in their messages. It is
made from a probe, which is a few stretches from all over the file, since a capture may begin with silence.

Floats show by their exponents, which vary far less than their other bytes. Packed bits show in that both halves of a
byte have the same distribution. Signed and unsigned bytes are hardest to tell apart, since both have their top bit set
for a 1. They differ in which values are the unsure ones: those beside 0 and 255 for int8, and those beside 127 and 128
for uint8. Noise spreads samples smoothly over that threshold, whereas the far end of the scale is either empty or piled
up with clipped values. A signal with little noise may show neither, and then the ending decides.
"""

import math
from pathlib import Path, PurePath
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from trellisgui.errors import CodeError
from trellisgui.notation.words.file_kinds import HEAD_BYTES, header_of, is_text
from trellisgui.notation.words.levels import Levels, levels_of_values
from trellisgui.notation.words.samples import RawFile

_Bytes = NDArray[np.uint8]

_ENDINGS = {
    **dict.fromkeys((".s8", ".i8", ".int8", ".sc8", ".cs8", ".s"), "int8"),
    **dict.fromkeys((".u8", ".uint8", ".cu8"), "uint8"),
    **dict.fromkeys((".f32", ".float32", ".float", ".cf32", ".fc32"), "float32"),
    ".packed": "packed",
}
_STRETCHES = 8  # of a probe
_STRETCH_BYTES = 1 << 13
_FEWEST_FLOATS = 8  # fewer top bytes than this may be alike by chance
_EXPONENT_REACH = 4  # a float's top byte is usual if it is this near to the median, which is a factor of 2⁸ in size
_USUAL_EXPONENTS = range(0x20, 0x60)  # top bytes of 32-bit floats from 10⁻¹⁹ to 10¹⁹
_EDGE = 12  # the byte values on each side of a threshold that count as beside it
_ENOUGH = 8  # fewer samples than this are no evidence
_ENOUGH_FOR_PACKED = 2000  # bytes, from which on a weak signal can be told from packed bits
_SHORTEST_SOFT_WORD = 20  # bytes; a shorter file of full-range bytes more likely holds packed bits


class Guess(NamedTuple):
    """A Guess is the likeliest way to read a raw file."""

    format_name: str  # a key of `samples.SAMPLE_FORMATS`
    is_plain: bool  # whether the content leaves no real doubt about the format
    levels: Levels | None = None  # these are given only if the format's own would not suit the values

    @property
    def flags(self) -> str:
        """Return the flags that make a command read the file in this way."""
        levels = f" --levels {self.levels}" if self.levels else ""
        return f"--samples {self.format_name}{levels}"


def guess_format(source: RawFile | Path) -> Guess | None:
    """Return the likeliest format of a raw file, or None for any other file, such as text, a picture or an archive.

    A CodeError is raised for an empty file, and for a signal that is stored in a way that cannot be read.

    >>> guess_format(RawFile(bytes([0, 1, 1, 0, 1] * 4))).flags
    '--samples bits'
    """
    file = source if isinstance(source, RawFile) else RawFile(source)
    head = file.read(0, HEAD_BYTES)
    if not head:
        raise CodeError(f"{file.name} is empty.")
    header = header_of(head)
    if header and header.holds_signal:
        raise CodeError(f"{file.name} is {header.kind}. {header.remedy}")
    if header or is_text(head):
        return None
    data = np.frombuffer(probe(file), np.uint8)
    if kind := _unreadable_numbers(data):
        raise CodeError(f"{file.name} seems to hold {kind}. Convert them to float32, lowest byte first.")
    return guess_from_bytes(data, file.name)


def probe(file: RawFile) -> bytes:
    """Return all of a short file, or evenly spread stretches of a long one. Each begins at a multiple of 8 bytes."""
    if file.size <= _STRETCHES * _STRETCH_BYTES:
        return file.read()
    distance = (file.size - _STRETCH_BYTES) // (_STRETCHES - 1) // 8 * 8
    return b"".join(file.read(i * distance, i * distance + _STRETCH_BYTES) for i in range(_STRETCHES))


def format_of_ending(name: str) -> str | None:
    """Return the format that the ending of a file's name stands for, such as int8 for .s8, or None."""
    return _ENDINGS.get(PurePath(name).suffix.lower())


def guess_from_bytes(data: _Bytes, name: str) -> Guess:
    """Return the likeliest format for a probe of a raw file that has this name."""
    by_ending = format_of_ending(name)
    if data.max() <= 1:
        return Guess("bits", is_plain=bool(np.bincount(data, minlength=2).min() >= _ENOUGH))
    are_floats = _are_floats(data, width=4, top=3)
    if are_floats or by_ending == "float32":
        values = np.frombuffer(data[: len(data) // 4 * 4].tobytes(), "<f4")
        return Guess("float32", are_floats, levels_of_values(values))
    if data.max() < 128:  # no signed byte would be negative
        return Guess("uint8", is_plain=False, levels=levels_of_values(data))
    counts = np.bincount(data, minlength=256)
    by_clipping = _format_by_clipping(counts)
    if by_clipping:
        return Guess(by_clipping, is_plain=True)
    if _may_be_packed(counts):
        is_plain = len(data) >= _ENOUGH_FOR_PACKED and by_ending in (None, "packed")
        return Guess(by_ending or "packed", is_plain)
    if by_threshold := _format_by_threshold(counts):
        return Guess(by_threshold, is_plain=True)
    return Guess(by_ending or "int8", is_plain=False)


def _unreadable_numbers(data: _Bytes) -> str | None:
    """Name the kind of numbers in a probe, if it is a common one for which there is no format."""
    if _are_floats(data, width=8, top=7):
        return "64-bit floats"
    if _are_floats(data, width=4, top=3):
        return None
    if _are_floats(data, width=4, top=0) or _are_floats(data, width=8, top=0):
        return "floats with the highest byte first"
    if _are_16_bit_integers(data):
        return "16-bit integers"
    return None


def _are_floats(data: _Bytes, width: int, top: int) -> bool:
    """Tell whether the bytes are floats of this width, whose sign and exponent begin in their byte number `top`.

    Without its sign bit, that byte is nearly the same in all floats but zero, and no other byte is mostly like it.
    """
    floats = data[: len(data) // width * width].reshape(-1, width)
    sizes = (floats[floats.any(axis=1)] & 0x7F).astype(int)
    if len(sizes) < _FEWEST_FLOATS:
        return False
    median = int(np.median(sizes[:, top]))
    usual_shares = (np.abs(sizes - median) <= _EXPONENT_REACH).mean(axis=0)
    if width == 8 and usual_shares[(top + 4) % 8] > 0.5:  # these are pairs of 32-bit floats
        return False
    # One other byte may be like it by accident, as in 3.0, which is 0x40400000.
    return bool(median in _USUAL_EXPONENTS and usual_shares[top] > 0.85 and np.delete(usual_shares, top).sum() < 1.1)


def _are_16_bit_integers(data: _Bytes) -> bool:
    """Tell whether every second byte only extends a sign, or the others alone are uniform, as low bytes are."""
    low = np.bincount(data[::2], minlength=256)
    high = np.bincount(data[1::2], minlength=256)
    if min(high[0], high[255]) >= _ENOUGH and high[0] + high[255] == high.sum():
        return bool(low[0] + low[255] < low.sum() / 2)
    return len(data) >= _ENOUGH_FOR_PACKED and _halves_distance(low) < 0.1 and _halves_distance(high) > 0.4


def _format_by_clipping(counts: NDArray[np.int64]) -> str | None:
    """Return the format at both of whose ends the samples pile up, or None. `counts` is the histogram of the bytes."""
    least = max(_ENOUGH / 2, counts.sum() / 200)
    # Signed bytes are clipped at −127 or at −128, which are the bytes 129 and 128.
    ends = {
        "uint8": (min(counts[0], counts[255]), counts[[1, 2, 253, 254]]),
        "int8": (min(counts[127], counts[128] + counts[129]), counts[[125, 126, 130, 131]]),
    }
    for name, (pile, neighbours) in ends.items():
        if pile >= least and pile > 3 * neighbours.max() + 3:
            return name
    return None


def _halves_distance(counts: NDArray[np.int64]) -> float:
    """Return the total variation distance between the distributions of the high and of the low four bits of a byte.

    It is about 2.3/√n for n random bytes. Soft values have a far greater one, since their low bits are uniform and
    their high bits are not.
    """
    by_halves = counts.reshape(16, 16)
    return float(np.abs(by_halves.sum(axis=0) - by_halves.sum(axis=1)).sum() / (2 * counts.sum()))


def _may_be_packed(counts: NDArray[np.int64]) -> bool:
    """Tell whether both halves of the bytes have the same distribution, as far as chance allows."""
    total = int(counts.sum())
    return total < _SHORTEST_SOFT_WORD or _halves_distance(counts) < 0.04 + 2.5 / math.sqrt(total)


def _format_by_threshold(counts: NDArray[np.int64]) -> str | None:
    """Return the format whose threshold the samples cover smoothly while they avoid its ends, or None."""
    if _covers_zero(counts):
        return "int8"
    if _covers_zero(np.roll(counts, 128)):  # this moves the threshold of uint8 to that of int8
        return "uint8"
    return None


def _covers_zero(counts: NDArray[np.int64]) -> bool:
    """Tell whether many bytes lie beside 0 and 255, with no pile on those two, and far fewer lie beside 128."""
    in_windows = np.convolve(np.roll(counts, _EDGE), np.ones(2 * _EDGE, int), "valid")  # the first is centred on 0
    beside_zero = in_windows[0]
    # A few samples there may be only the outer tails of a strong signal in the other format.
    is_covered = beside_zero >= 2 * _ENOUGH + 4 * in_windows[128] and beside_zero > in_windows.max() / 5
    # Clipping in the other format piles samples on 255 and on 0 or 1, but hardly any on the bytes next to these.
    is_piled = counts[[255, 0, 1]].sum() > 2 * counts[[253, 254, 2, 3]].sum() + 1
    is_all_beside = beside_zero == counts.sum() and counts[1] >= counts[255] / 2  # as signed values of 2 or 3 bits are
    return bool(is_covered and (is_all_beside or not is_piled))
