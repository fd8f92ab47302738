"""This module decodes a segment of a stream with a candidate code, and finds the stretches that the code explains.

Parity checks only suggest a code. The test is whether it shortens the stream's description. L symbols that differ from
a codeword of rate R and memory m in e places are described by

    R·L + m + log₂ C(L, e) + 2·log₂(e + 1)

bits: the message, the start state, the places of the errors and their number. The gain is what this saves against the
simple models of `patterns`. Random bits gain b bits with a chance of at most 2⁻ᵇ, since few words have so short a
description. A supercode gains less than the true code, because its messages are longer.

A message that is mostly zeros gives a stream that simple models describe well too. Its bits then count at their
entropy, and the code must also beat models with a longer memory, since a smooth stream may pass for such a word.

`parity` defines checks, phases and evidence, and `patterns` the Segment. Places here count from the stream's start.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from trellisgui.codes.code import Code
from trellisgui.codes.frame import Frame
from trellisgui.codes.termination import PROJECTION
from trellisgui.computing.arrays import Reals
from trellisgui.computing.work import Work
from trellisgui.decoding.decoder import decode_frame
from trellisgui.identification.parity import Bits, Mask, best_windows, checks_of, parity_of, parity_signs
from trellisgui.identification.patterns import Segment, markov_length, plain_length
from trellisgui.identification.recurrence import distance_from_register

LEAST_EVIDENCE = 14  # bits that a code's checks must have before it is worth decoding

_LEAST_GAIN = 16  # bits, for a stretch that fills its segment
_NOISE_SYMBOLS = 16_000  # that are decoded to measure the noise rate
_NOISE_SPREAD = 2.5  # times √L, bounds the bits that noise gains against the measured noise rate
_REGISTER_MARGIN = 1.5  # a code may leave this many times the errors that a shift register leaves,
_REGISTER_ERRORS = 8  # and this many more
_MOST_AGAINST_NOISE = 0.05  # bits a symbol; beyond it that measure would favour weak codes, whose noise rate is high
_FIRST_LEVEL = 0.94  # of the noise rate; a run with fewer errors than this is looked at
_REFINEMENTS = 4
_GAP_ERRORS = 5  # a gap has this many errors beyond the dividing level if the stretch around it is clean,
_GAP_GROWTH = 6  # and this many more for each unit of p/(noise rate − p)
_EDGE_SHARE = 0.4  # a run reaches the end of its segment unless the rest has this share of a gap's errors
_FEWEST_SECTIONS = 16


class Burst(NamedTuple):
    """A Burst is a stretch within one segment, with what decoding has found in it."""

    start: int
    stop: int
    is_wrong: Mask  # for each of its symbols, whether decoding the hard decisions changes it
    gain: float  # bits, from the symbols that repeat no earlier ones
    saving: float  # the same against random bits; the simple models depend on n, so only this can rank two codes


def corrected(code: Code, values: Reals, work: Work) -> Bits:
    """Return the likeliest codeword, from any state to any state, for soft values that fill whole sections."""
    return _decoded(code, values, work)[1]


def _decoded(code: Code, values: Reals, work: Work) -> tuple[Bits, Bits]:
    """Return the likeliest message and its codeword, which may begin and end in any state."""
    frame = Frame(code, PROJECTION, steps=len(values) // code.n * code.period)
    costs = np.maximum(np.column_stack([-values, values]), 0)
    decoded = decode_frame(frame, costs, work.apart())
    return np.array(decoded.message, np.uint8), np.array(decoded.codeword, np.uint8)


def errors_at(code: Code, bits: Bits, phase: int, work: Work) -> Mask:
    """Mark the bits that decoding changes if sections begin at `phase`. The result covers the whole sections only."""
    bits = bits[phase:]
    bits = bits[: len(bits) // code.n * code.n]
    if not len(bits):
        return np.zeros(0, bool)
    return np.asarray(corrected(code, np.where(bits, -1.0, 1.0), work) != bits)


@lru_cache(maxsize=64)
def noise_rate(code: Code) -> float:
    """Estimate the share of random bits that decoding changes. It is about 1/8 for a good code of rate 1/2."""
    bits = np.random.default_rng(0).integers(0, 2, _NOISE_SYMBOLS, np.uint8)
    return float(errors_at(code, bits, 0, Work()).mean())


def _best_run(scores: Reals) -> tuple[int, int, float]:
    """Return the start, the stop and the sum of the shortest run of scores that has the largest sum."""
    totals = np.concatenate([[0], np.cumsum(scores)])
    rises = totals - np.minimum.accumulate(totals)
    stop = int(np.argmax(rises))
    return stop - int(np.argmin(totals[stop::-1])), stop, float(rises[stop])


def _quiet_runs(errors: Reals, symbols: Reals, noise: float) -> Iterator[tuple[int, int]]:
    """Yield the runs of sections that have fewer errors than noise, given each section's errors and symbols.

    A section scores by how far its errors stay below a dividing level, which is set halfway between the run's own error
    rate and that of noise. A run is cut in two where a gap within it scores clearly below zero.
    """
    pending = [(0, len(errors))]
    while pending:
        first, last = pending.pop()
        level = _FIRST_LEVEL * noise
        start, stop = first, last
        for _ in range(_REFINEMENTS):
            begin, end, _ = _best_run(level * symbols[first:last] - errors[first:last])
            start, stop = first + begin, first + end
            rate = errors[start:stop].sum() / max(symbols[start:stop].sum(), 1)
            level = (rate + noise) / 2
        if stop - start < _FEWEST_SECTIONS:
            continue
        excesses = errors - level * symbols
        gap_excess = _GAP_ERRORS + _GAP_GROWTH * rate / (noise - rate)
        begin, end, excess = _best_run(excesses[start:stop])
        if excess > gap_excess:
            pending += [(first, start + begin), (start + end, last)]
            continue
        if first == 0 and symbols[:start].all() and excesses[:start].sum() < _EDGE_SHARE * gap_excess:
            start = 0
        if last == len(errors) and symbols[stop:].all() and excesses[stop:].sum() < _EDGE_SHARE * gap_excess:
            stop = last
        yield start, stop
        pending += [(first, start), (stop, last)]


def _entropy(share: float) -> float:
    """Return the binary entropy function, in bits."""
    return -sum(p * math.log2(p) for p in (share, 1 - share) if p)


def _gain(code: Code, bits: Bits, message: Bits, is_wrong: Mask, is_counted: Mask, noise: float) -> float:
    """Return the bits that the code saves in describing the counted symbols.

    Near the channel's capacity the formula above gives no gain, although the errors are still clearly fewer than in
    noise. So a long stretch may also be measured against the noise rate, with a margin for chance.
    """
    length = int(is_counted.sum())
    wrong = int(is_wrong[is_counted].sum())
    if not length:
        return 0
    places = (math.lgamma(length + 1) - math.lgamma(wrong + 1) - math.lgamma(length - wrong + 1)) / math.log(2)
    described = length * code.k / code.n + sum(code.row_degrees) + places + 2 * math.log2(wrong + 1)
    against_noise = length * (1 - _entropy(noise) + _entropy(wrong / length)) + _NOISE_SPREAD * math.sqrt(length)
    against_noise = max(against_noise, (1 - _MOST_AGAINST_NOISE) * length)
    plain = plain_length(bits, is_counted, code.n)
    gain = plain - min(described, against_noise)
    ones = float(
        np.average(message.reshape(-1, code.k).mean(axis=1), weights=is_counted.reshape(-1, code.n).sum(axis=1))
    )
    saved = length * code.k / code.n * (1 - _entropy(ones)) - math.log2(length)
    if saved <= 0:
        return gain
    return max(gain, min(plain, markov_length(bits, is_counted)) - (described - saved))


def _register_fits_better(bits: Bits, is_wrong: Mask) -> bool:
    """Tell whether the bits are clearly nearer to a shift register's sequence than to the decoded codeword."""
    return int(is_wrong.sum()) > _REGISTER_MARGIN * distance_from_register(bits) * len(bits) + _REGISTER_ERRORS


def _likely_phases(code: Code, segment: Segment) -> list[int]:
    """Return the phases at which the code's checks hold somewhere in the segment, with the right parities."""
    signs = []
    for check in checks_of(replace(code, inverted=())):
        signs.append((1 - 2 * parity_of(code, check)) * parity_signs(segment.bits, segment.is_busy, check))
    windows = best_windows(np.array(signs), code.n, must_be_even=True)
    return [window.phase for window in windows if window.evidence >= LEAST_EVIDENCE]


def bursts_in(code: Code, segment: Segment, work: Work) -> list[Burst]:
    """Return the stretches of the segment that the code explains, at any phase. Those of two phases may overlap."""
    n = code.n
    bursts = []
    for phase in _likely_phases(code, segment):
        noise = noise_rate(replace(code, inverted=()))
        bits = segment.bits[phase:][: (len(segment.bits) - phase) // n * n]
        message, codeword = _decoded(code, np.where(bits, -1.0, 1.0), work)
        is_wrong = codeword != bits
        is_busy = segment.is_busy[phase:][: len(is_wrong)]
        errors = (is_wrong & is_busy).reshape(-1, n).sum(axis=1, dtype=float)
        for first, last in _quiet_runs(errors, is_busy.reshape(-1, n).sum(axis=1, dtype=float), noise):
            part = slice(phase + first * n, phase + last * n)
            wrong = is_wrong[first * n : last * n]
            choice = 2 * math.log2(len(segment.bits) / len(wrong))  # the bits that say where the stretch lies
            inputs = message[first * code.k : last * code.k]
            busy_gain = _gain(code, segment.bits[part], inputs, wrong, segment.is_busy[part], noise) - choice
            if busy_gain >= _LEAST_GAIN and not _register_fits_better(segment.bits[part], wrong):
                gain = _gain(code, segment.bits[part], inputs, wrong, segment.is_new[part], noise) - choice
                is_new = segment.is_new[part]
                saving = gain + int(is_new.sum()) - plain_length(segment.bits[part], is_new, n)
                bursts.append(Burst(segment.start + part.start, segment.start + part.stop, wrong, gain, saving))
    return bursts
