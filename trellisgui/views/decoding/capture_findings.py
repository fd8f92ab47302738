"""Finds the code of a document's capture, and measures how well a code fits along it.

A capture is a long run of received symbols or soft values (see `document/capture.py`). `identification/` looks for its
code, and a Match is a code that it has found. A stretch is a run of whole sections, and one that a match explains is
called a burst in the window. A Fit gives, for short bins along the stream, the share of symbols that decoding changes.

The user may also decode with the document's current code although it is no match. It is then aligned here, by trying
each offset within a section. A Work holds a computation's limits and the flag that cancels it.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from trellisgui.codes.code import Code
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Work
from trellisgui.decoding.word_trellis import most_states
from trellisgui.document.capture import Capture
from trellisgui.document.capture_files import capture_samples, file_stamp, reading_doubts
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.identification.confirmation import errors_at, noise_rate
from trellisgui.identification.match import Fit, Identification, Match, Stretch, fit_of
from trellisgui.identification.search import identify_stream
from trellisgui.notation.words.samples import Samples

_MOST_STATES = 2**12  # a larger code takes too long to try at every offset
_BIN = 256  # symbols
_TRIED_WHOLE = 2**16  # symbols; of a longer stream, only some evenly spaced parts are tried
_PARTS = 16


@dataclass(frozen=True)
class Findings:
    """This holds what is known of a capture: the code that was found, and the fit of the code that is plotted."""

    capture: Capture
    stamp: tuple[int, int]  # changes if the file does
    length: int  # in symbols
    match: Match | None  # the one that is offered; None if no code was found
    code: Code  # the one that is plotted and decoded with: that of the match, or else the current code
    fit: Fit | None  # None if the current code cannot be tried on this stream
    whole: Stretch | None  # the whole stream, at that code's alignment
    skipped: tuple[str, ...]  # sentences on the parts of a long stream that were not looked at
    doubts: tuple[str, ...]  # warnings

    @property
    def is_of_match(self) -> bool:
        """Tell whether the plotted code is the one that was found."""
        return self.match is not None and self.match.code == self.code

    @property
    def is_sampled(self) -> bool:
        """Tell whether the fit was measured on only some parts of a long stream."""
        return self.fit is not None and any(map(math.isnan, self.fit.error_rates))

    @property
    def bursts(self) -> tuple[Stretch, ...]:
        """Return the stretches in which the plotted code is known to fit."""
        return self.match.stretches if self.match and self.is_of_match else ()


def findings_of(document: Document, work: Work) -> Findings:
    """Look for the code of the document's capture. The search bounds its own time, so it is never put off.

    That is why `work` loses its time limit. The view and the window's bars then also share one search.
    """
    capture = document.capture
    if capture is None:
        raise CodeError("This document holds no capture.")
    work.patience = math.inf
    stamp = file_stamp(capture)
    source = replace(capture, is_decoded=False)  # the key in the cache
    length = len(capture_samples(capture))
    matches, skipped = cached(_identified, source, stamp, work=work)
    doubts = reading_doubts(capture)
    match = next((match for match in matches if match.code == document.code), matches[0] if matches else None)
    if match and (match.code == document.code or not capture.is_decoded):
        whole = _whole_stream(length, match.offset, match.code)
        return Findings(capture, stamp, length, match, match.code, fit_of(match), whole, skipped, doubts)
    try:
        fit, whole = cached(_fit_of_code, source, stamp, document.code, work=work)
    except CodeError as error:
        return Findings(capture, stamp, length, match, document.code, None, None, skipped, (*doubts, str(error)))
    if any(map(math.isnan, fit.error_rates)):
        skipped += (f"The current code was tried on only {_PARTS} evenly spaced parts of the stream.",)
    return Findings(capture, stamp, length, match, document.code, fit, whole, skipped, doubts)


def _identified(capture: Capture, _stamp: tuple[int, int], work: Work) -> Identification:
    return identify_stream(capture_samples(capture), work)


def _whole_stream(length: int, offset: int, code: Code) -> Stretch:
    """Return the stretch of all the whole sections from `offset` on. Its error rate is not known."""
    return Stretch(offset, length - (length - offset) % code.n, math.nan)


def _changed_shares(samples: Samples, start: int, stop: int, code: Code, work: Work) -> list[tuple[int, float]]:
    """Decode some whole sections from their signs, as the search does, and cut them into bins.

    Return the middle of each bin, with the share of its symbols that were changed.
    """
    is_changed = errors_at(code, (samples.soft(start, stop) < 0).astype(np.uint8), 0, work)
    shares = []
    for in_bin in np.array_split(is_changed, max(1, len(is_changed) // _BIN)):
        shares.append((start + len(in_bin) // 2, float(in_bin.mean())))
        start += len(in_bin)
    return shares


def _fit_at(samples: Samples, whole: Stretch, code: Code, work: Work) -> Fit:
    """Return the code's fit at the alignment of the stretch `whole`. Of a long stream, only parts are measured."""
    parts = [(whole.start, whole.stop)]
    if whole.stop - whole.start > _TRIED_WHOLE:
        size = max(1, _TRIED_WHOLE // _PARTS // code.n) * code.n
        sections = np.linspace(0, (whole.stop - whole.start - size) // code.n, _PARTS).astype(np.int64).tolist()
        parts = [(whole.start + section * code.n, whole.start + section * code.n + size) for section in sections]
    bins: list[tuple[int, float]] = []
    for start, stop in parts:
        if bins:
            bins.append((start, math.nan))  # this marks a gap
        bins += _changed_shares(samples, start, stop, code, work)
    places, rates = zip(*bins, strict=True)
    return Fit(places, rates, noise_rate(code))


def _fit_of_code(capture: Capture, _stamp: tuple[int, int], code: Code, work: Work) -> tuple[Fit, Stretch]:
    """Return the fit of any code at the offset where decoding changes least, and the whole stream at that offset."""
    if code.q != 2:
        raise CodeError(f"The current code is over GF({code.q}), and a capture holds bits.")
    if most_states(code) > _MOST_STATES:
        raise CodeError(f"The current code has too many states to try on a capture. The limit is {_MOST_STATES:,}.")
    samples = capture_samples(capture)
    if len(samples) < code.n:
        raise CodeError("The capture is shorter than one section of the current code.")
    offsets = range(min(code.n, len(samples) - code.n + 1))
    wholes = [_whole_stream(len(samples), offset, code) for offset in offsets]
    trials = [(_fit_at(samples, whole, code, work), whole) for whole in wholes]
    return min(trials, key=lambda trial: float(np.nanmean(trial[0].error_rates)))
