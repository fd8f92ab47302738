"""This module judges whether a decoded stream was a signal of its code at all, and says how well it fits.

A decoder finds a nearest codeword even in noise, so a share of disagreeing values means little until it is compared
with the share that noise gives. That depends on the code and on the sizes of the soft values. It is therefore measured,
by decoding a few excerpts of the stream with their signs drawn at random. If the stream fits badly, they are also
tried under other conventions (see `decoding/misfit.py`). A doubt is a sentence that the user will get as a warning.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from trellisgui.codes.code import Code
from trellisgui.codes.frame import Frame
from trellisgui.codes.termination import PROJECTION
from trellisgui.computing.arrays import Singles
from trellisgui.computing.work import Work
from trellisgui.decoding.misfit import Misfit, Suggestion, find_misfit
from trellisgui.decoding.received import received_costs
from trellisgui.streams.decoder import StreamReport, decode_array
from trellisgui.streams.fit import StreamFit

_EXCERPT_VALUES = 4096
_MOST_EXCERPTS = 8
_JUDGED_VALUES = 8000  # bins are pooled to about this many values, so that chance hardly moves their share
_NEAR_NOISE = 0.9  # a stretch is like noise if its share is above this fraction of what noise gives
_SUSPECT = 0.6  # other conventions are tried if the whole stream's share is above this fraction of it
_MOSTLY = 0.5  # if more of a stream than this is like noise, that is a doubt and not a mere note


class ExcerptKeeper:
    """An ExcerptKeeper copies a few short, evenly spaced `excerpts` from a stream as its chunks pass by.

    Each begins and ends with a period of the code's puncturing, and with a byte of packed bits.
    """

    def __init__(self, code: Code) -> None:
        self._period = math.lcm(code.n, 8)  # in values
        self._length = -(-_EXCERPT_VALUES // self._period) * self._period
        self.excerpts: list[Singles] = []

    def passing(self, chunks: Iterable[Singles]) -> Iterator[Singles]:
        """Yield the chunks as they are."""
        spacing = self._length  # doubled whenever there are too many excerpts
        position = 0
        for chunk in chunks:
            while (due := max(len(self.excerpts) * spacing - position, 0)) < len(chunk):
                start = due + -(position + due) % self._period
                if start + self._length > len(chunk):
                    break
                self.excerpts.append(chunk[start : start + self._length].copy())
                if len(self.excerpts) > _MOST_EXCERPTS:
                    del self.excerpts[1::2]
                    spacing *= 2
            position += len(chunk)
            yield chunk


def noise_share(code: Code, excerpts: list[Singles], work: Work) -> float:
    """Estimate the share of disagreeing values in noise like these excerpts. Return 0 if they cannot tell.

    Values of equal sizes give a lower share than Gaussian ones, and the lowest excerpt counts.
    """
    sizes = [np.abs(excerpt) for excerpt in excerpts if np.count_nonzero(excerpt) > len(excerpt) / 2]
    if not sizes:
        return 0.0
    noise = np.array(sizes) * np.random.default_rng(0).choice(np.array([-1, 1], np.float32), np.shape(sizes))
    codeword = decode_array(Frame(code, PROJECTION), noise.ravel(), work.apart()).codeword.reshape(noise.shape)
    disagreeing = ((noise < 0) != codeword) & (noise != 0)
    return float((disagreeing.sum(axis=1) / np.count_nonzero(noise, axis=1)).min())


def fraction_like_noise(fit: StreamFit, share_in_noise: float) -> float:
    """Return the fraction of the compared values that lie in stretches which fit hardly better than noise."""
    total = int(fit.compared.sum())
    if not share_in_noise or not total:
        return 0.0
    pools = min(max(total // _JUDGED_VALUES, 1), len(fit.compared))
    firsts = np.arange(pools) * len(fit.compared) // pools
    disagreeing = np.add.reduceat(fit.disagreeing, firsts)
    compared = np.add.reduceat(fit.compared, firsts)
    return int(compared[disagreeing > _NEAR_NOISE * share_in_noise * compared].sum()) / total


def _for_whole_stream(suggestion: Suggestion, frame: Frame) -> Suggestion:
    """Turn a suggestion for an excerpt into one for its stream, which ends elsewhere and cannot be padded."""
    offset = suggestion.offset if suggestion.offset >= 0 else suggestion.offset % frame.code.n
    termination = PROJECTION if offset else frame.termination
    return replace(suggestion, termination=termination, offset=offset, end_offset=0)


def _misfit(frame: Frame, excerpts: list[Singles], work: Work) -> Misfit | None:
    """Return the conventions under which an excerpt fits much better, for the first excerpt that has any."""
    for excerpt in excerpts:
        costs = received_costs(excerpt, 2, is_soft=True, work=work).costs
        if not (misfit := find_misfit(Frame(frame.code, PROJECTION), costs, work, is_thorough=True)):
            continue
        suggestions = tuple(
            _for_whole_stream(each, frame)
            for each in misfit.suggestions
            if each.code != frame.code or each.has_bytes_reversed or each.is_complemented or each.offset
        )
        if suggestions:
            caveat = misfit.caveat.replace("The word", "The stream")
            return Misfit("A short excerpt of the stream fits much better in another way.", suggestions, caveat)
    return None


def _percent(share: float) -> str:
    return f"{100 * share:.3g} %"


def judged(report: StreamReport, frame: Frame, excerpts: list[Singles], work: Work) -> StreamReport:
    """Return the report with sentences on how well the stream fits its code, and with any better convention."""
    fit = report.fit
    compared = int(fit.compared.sum())
    notes = [
        f"The decoded codeword differs from the stream in {int(fit.disagreeing.sum()):,} of {compared:,} places, "
        f"which is {_percent(fit.share)}."
    ]
    doubts = []
    if erased := report.values - report.left_out - compared:
        notes.append(f"The erasures, {erased:,} in all, are not counted there.")
    share_in_noise = noise_share(frame.code, excerpts, work)
    if fraction := fraction_like_noise(fit, share_in_noise):
        part = "The stream" if fraction == 1 else f"About {_percent(fraction)} of the stream"
        finding = (
            f"{part} fits this code hardly better than noise, which would differ in about "
            f"{100 * share_in_noise:.2g} % of its places. The bits decoded from that cannot be trusted."
        )
        if fraction > _MOSTLY or frame.termination != PROJECTION:  # one word has no noise between bursts
            doubts.append(finding)
        else:
            notes.append(finding)
    misfit = None
    if share_in_noise and fit.share > _SUSPECT * share_in_noise:
        misfit = _misfit(frame, excerpts, work.apart())
    elif frame.code.puncture and fit.share:
        # A pattern that nearly repeats within its period fits quite well at a wrong offset, but spoils the message.
        misfit = _misfit(frame, excerpts[:1], work.apart())
    return replace(report, notes=(*notes, *report.notes), doubts=(*doubts, *report.doubts), misfit=misfit)
