"""Decodes parts of a capture, for the window to show, copy or save. Only saving takes a part of any length.

A capture is a long run of received symbols or soft values, and its Findings (see `capture_findings.py`) hold the code
to decode with. A stretch is a run of whole sections of the capture, and a burst is a stretch in which the code fits.
Each stretch is decoded on its own, from any start state to any end state. A Work holds a computation's progress and
the flag that cancels it.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO, NamedTuple

import numpy as np

from trellisgui.algebra.field import Matrix
from trellisgui.codes.frame import Frame
from trellisgui.codes.termination import PROJECTION
from trellisgui.computing.arrays import Singles
from trellisgui.computing.whole_files import replacing
from trellisgui.computing.work import Work
from trellisgui.document.capture_files import capture_samples
from trellisgui.errors import CodeError
from trellisgui.identification.match import Stretch
from trellisgui.notation.words.hexadecimal import in_hexadecimal
from trellisgui.notation.words.samples import Samples
from trellisgui.views.decoding.capture_findings import Findings
from trellisgui.views.decoding.capture_wording import percentage
from trellisgui.views.decoding.wording import count_text

MOST_SHOWN = 2**15  # bits on the screen
MOST_COPIED = 2**22  # bits on the clipboard

_MOST_LISTED = 200  # bursts that can be chosen singly
_LOOK_AHEAD = 1024  # sections that are decoded past the last bit shown, so that the cut cannot change it
_LINE_BYTES = {"hexadecimal": 24, "bits": 8}


class Part(NamedTuple):
    """A Part is what the user can choose to decode: one burst, all bursts, or the whole stream."""

    title: str
    stretches: tuple[Stretch, ...]


def _span(stretch: Stretch) -> str:
    return f"symbols {stretch.start:,} to {stretch.stop - 1:,}"


def parts_of(findings: Findings) -> list[Part]:
    """Return the parts that can be decoded, the likeliest choice first.

    If the search has skipped some of a long stream, its bursts are only samples, and the whole stream comes first.
    """
    bursts = findings.bursts
    parts = [Part(f"Burst {number}: {_span(burst)}", (burst,)) for number, burst in enumerate(bursts[:_MOST_LISTED], 1)]
    if len(bursts) > 1:
        parts.insert(0, Part(f"All {len(bursts):,} bursts", bursts))
    if findings.whole:
        parts.insert(0 if findings.is_sampled else len(parts), Part("The whole stream", (findings.whole,)))
    return parts


def bit_count(findings: Findings, stretches: tuple[Stretch, ...]) -> int:
    """Return the number of bits that some stretches decode to."""
    return sum(stretch.stop - stretch.start for stretch in stretches) // findings.code.n * findings.code.k


def _first_bits(findings: Findings, samples: Samples, stretch: Stretch, most: int, work: Work) -> Matrix:
    """Decode as much of a stretch as gives its first `most` bits, and return those."""
    from trellisgui.streams.decoder import decode_array  # it loads numba, which would delay the window's start

    code = findings.code
    stop = min(stretch.stop, stretch.start + (most // code.k + _LOOK_AHEAD) * code.n)
    return decode_array(Frame(code, PROJECTION), samples.soft(stretch.start, stop), work).message[:most]


def _lines(bits: Matrix, notation: str) -> list[str]:
    """Write bits in lines, a byte to a group. In hexadecimal, bits that fill no whole byte follow as they are."""
    whole = len(bits) - len(bits) % 8
    form = "02X" if notation == "hexadecimal" else "08b"
    groups = [format(byte, form) for byte in np.packbits(bits[:whole]).tolist()]
    if rest := "".join(map(str, bits[whole:].tolist())):
        groups.append(f"and the bits {rest}" if notation == "hexadecimal" else rest)
    size = _LINE_BYTES[notation]
    return [" ".join(groups[first : first + size]) for first in range(0, len(groups), size)]


def shown_text(findings: Findings, part: Part, notation: str, work: Work) -> str:
    """Return the part's bits under a heading for each stretch, in "hexadecimal" or as "bits". A long part is cut."""
    samples = capture_samples(findings.capture)
    room = MOST_SHOWN
    lines = []
    for stretch in part.stretches[:_MOST_LISTED]:
        if not room:
            break
        heading = f"{_span(stretch).capitalize()}: {count_text(bit_count(findings, (stretch,)), 'bit')}"
        if stretch in findings.bursts:
            heading += f", after {percentage(stretch.error_rate)} of the symbols were changed"
        else:
            heading += ", which mean nothing where the code does not fit"
        bits = _first_bits(findings, samples, stretch, room, work)
        room -= len(bits)
        lines += [heading, *_lines(bits, notation), ""]
    if (total := bit_count(findings, part.stretches)) > MOST_SHOWN - room:
        lines.append(f"Only the first {MOST_SHOWN - room:,} of {total:,} bits are shown. Save writes them all.")
    return "\n".join(lines).strip()


def copied_text(findings: Findings, part: Part, notation: str, work: Work) -> str:
    """Return all the part's bits without headings, with a line for each stretch."""
    if (total := bit_count(findings, part.stretches)) > MOST_COPIED:
        raise CodeError(f"{total:,} bits are too many for the clipboard, which takes {MOST_COPIED:,}. Save them.")
    samples = capture_samples(findings.capture)
    lines = []
    for stretch in part.stretches:
        bits = _first_bits(findings, samples, stretch, total, work).tolist()
        lines.append(in_hexadecimal(bits) if notation == "hexadecimal" else "".join(map(str, bits)))
    return "\n".join(lines)


def _chunks(samples: Samples, stretch: Stretch) -> Iterator[Singles]:
    from trellisgui.streams.decoder import CHUNK_VALUES

    for first in range(stretch.start, stretch.stop, CHUNK_VALUES):
        yield samples.soft(first, min(first + CHUNK_VALUES, stretch.stop))


def _write_stretch(findings: Findings, samples: Samples, stretch: Stretch, file: BinaryIO, work: Work) -> list[str]:
    """Write a stretch's bits as bytes, the first bit highest, and fill the last byte with zeros. Return any doubts."""
    from trellisgui.streams.decoder import decode_stream
    from trellisgui.streams.files import BitPacker

    packer = BitPacker(file)
    frame = Frame(findings.code, PROJECTION)
    length = stretch.stop - stretch.start
    report = decode_stream(frame, _chunks(samples, stretch), lambda bits, _: packer.write(bits), work, length)
    packer.finish()
    return list(report.doubts)


def save_bits(findings: Findings, part: Part, path: Path, work: Work) -> list[str]:
    """Write the part's bits to a file, each stretch from a new byte on, and return any warnings.

    A run that fails or is cancelled leaves an earlier file of that name as it was.
    """
    source = findings.capture.path
    samples = capture_samples(findings.capture)
    if source and path.exists() and path.samefile(source):
        raise CodeError(f"{path.name} is the capture itself. Choose another name for its bits.")
    doubts = []
    with replacing(path) as file:
        for stretch in part.stretches:
            doubts += _write_stretch(findings, samples, stretch, file, work)
    return list(dict.fromkeys(doubts))
