"""This module defines the result of identifying the code of a stream. `search.identify_stream` computes it.

A place is the position of a symbol in the stream, counted from 0. A stretch is a run of places that one code explains
at one alignment. A stream may have several, with noise or a slipped symbol between them.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

from trellisgui.codes.code import Code


class Stretch(NamedTuple):
    """A Stretch says that received[start:stop] is a whole number of the code's sections, with few errors."""

    start: int
    stop: int
    error_rate: float  # an estimate: the share of its symbols that decoding changes


class Fit(NamedTuple):
    """A Fit says how well a code explains each part of a stream, as the data of a plot.

    The stream is cut into short bins. A bin's error rate is the share of its symbols that decoding changes, at the
    alignment of the stretch that it lies in. Even noise lies near some codeword, so there the rate is about
    `noise_rate`, and not 1/2. A place whose rate is NaN stands for a part of a long stream that was skipped.
    """

    places: tuple[int, ...]  # the middle of each bin, in rising order
    error_rates: tuple[float, ...]
    noise_rate: float  # an estimate of the share of random bits that decoding changes


@dataclass(frozen=True)
class Match:
    """A Match is a code that `identify` has found in a stream, with its alignment and the evidence for it.

    Attributes
    ----------
    code : Code
        An encoder of the code, with its puncturing and its inverted outputs.
    offset : int
        ``received[offset:]`` begins at the start of a section. It is less than ``code.n``. If symbols have slipped, it
        is the alignment of the longest stretch.
    known_as : tuple of str
        Sentences that relate the code to those of the library. There are none for an unlisted code.
    check : tuple of int
        A parity check, which is a word of the dual code. It lists places, counted from the start of any section, whose
        symbols have an even sum, or always an odd one if inverted outputs make it so.
    check_rate : float
        The share of the stretches' sections at which that check holds. In noise it would be 1/2.
    error_rate : float
        An estimate of the symbol error rate: the share of the stretches' symbols that decoding changes. It is too low
        if there are more errors than the code corrects.
    stretches : tuple of (start, stop, error_rate)
        Where the code fits, in rising order. Each ``received[start:stop]`` is a whole number of sections. The ends are
        estimates, since a few symbols of noise fit any code.
    notes : tuple of str
        What the stream cannot tell, and which parts of a long stream were skipped.
    """

    code: Code
    offset: int
    known_as: tuple[str, ...]
    check: tuple[int, ...]
    check_rate: float
    error_rate: float
    stretches: tuple[Stretch, ...]
    notes: tuple[str, ...]
    _fit: Fit = field(repr=False, compare=False)


def fit_of(match: Match) -> Fit:
    """Return the fit of a match along the stream. It is for the window's plot, and is not public."""
    return match._fit


def longest_stretch(stretches: tuple[Stretch, ...]) -> Stretch:
    """Return the stretch that has the most symbols, whose alignment is a match's offset."""
    return max(stretches, key=lambda stretch: stretch.stop - stretch.start)


class Identification(NamedTuple):
    """This holds the matches of a stream, best first, and sentences on what was skipped in a long one."""

    matches: tuple[Match, ...]
    skipped: tuple[str, ...]
