"""This module recognizes the patterns that can be mistaken for a code: idle, repeated, biased and smooth bits.

A constant or periodic stream is a word of many codes, and a packet that is sent many times is no more evidence than
one. So the search leaves out the symbols that merely repeat earlier ones. Biased, oversampled and smooth bits lie
closer to a code than noise does. So a code must describe a stream in fewer bits than a simple model does.

A Segment is a part of the stream that is short enough to be searched at once.
"""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import minimum_filter1d
from scipy.special import gammaln

from trellisgui.computing.arrays import Integers, Reals
from trellisgui.identification.parity import Bits, Mask

_IDLE_LAGS = range(17, 33)  # every period of up to 32 symbols has a multiple here
_RUN = 128  # symbols over which the stream is compared with its delayed self
_LEAST_AGREEMENT = 0.78  # within a run; random bits reach it less than once in 10⁹
_OVERHANG = 40  # symbols; a run still has that agreement when it reaches so far into new bits, so they are given back
_LONG_LAGS = 6  # how many peaks of the autocorrelation are tried as the distances between repeats
_LEAST_PEAK = 6  # standard deviations
_MODEL_PERIODS = range(1, 13)  # symbols
_MARKOV_ORDERS = (2, 4, 6, 8)  # symbols


class Segment(NamedTuple):
    """A Segment holds the symbols of a stream from the place `start` on, and says which of them can be evidence."""

    start: int
    values: Reals  # soft values, which are positive for a 0, and 0 for an erasure
    bits: Bits  # the hard decisions, with a random bit for each erasure
    is_busy: Mask  # false within a constant or briefly periodic run
    is_new: Mask  # false there too, and within a repeat of earlier symbols


def segment_of(start: int, values: Reals) -> Segment:
    """Decide the bits of these soft values, and mark those that are idle or repeated."""
    guesses = np.random.default_rng(start).integers(0, 2, len(values), np.uint8)
    bits = np.where(values == 0, guesses, values < 0).astype(np.uint8)
    is_busy = np.ones(len(bits), bool)
    for lag in _IDLE_LAGS:
        is_repeat = _repeats(bits, lag)
        is_busy &= ~(is_repeat | np.roll(is_repeat, -lag))
    is_new = is_busy.copy()
    for lag in _long_lags(bits):
        is_new &= ~_repeats(bits, lag)
    return Segment(start, values, bits, is_busy, is_new)


def _repeats(bits: Bits, lag: int) -> Mask:
    """Mark each run of bits that is nearly a copy of the run `lag` places earlier, or nearly its complement."""
    is_repeat = np.zeros(len(bits), bool)
    if len(bits) < lag + _RUN:
        return is_repeat
    totals = np.concatenate([[0], np.cumsum(bits[lag:] == bits[:-lag], dtype=np.int32)])
    agreeing = totals[_RUN:] - totals[:-_RUN]
    begins_run = np.maximum(agreeing, _RUN - agreeing) >= _LEAST_AGREEMENT * _RUN
    if begins_run.any():
        is_in_run = np.convolve(begins_run.astype(float), np.ones(_RUN)) > 0
        is_repeat[lag:] = minimum_filter1d(is_in_run, 2 * _OVERHANG + 1, mode="nearest")
    return is_repeat


def _long_lags(bits: Bits) -> list[int]:
    """Return the lags beyond the idle ones at which the autocorrelation has its highest significant peaks."""
    signs = 1.0 - 2 * bits
    spectrum = np.fft.rfft(signs - signs.mean(), 1 << (2 * len(bits)).bit_length())
    correlation = np.abs(np.fft.irfft(np.abs(spectrum) ** 2)[: len(bits)])
    correlation[: _IDLE_LAGS.stop] = 0
    peaks = np.argsort(-correlation)[:_LONG_LAGS]
    return [int(lag) for lag in peaks if correlation[lag] > _LEAST_PEAK * np.sqrt(len(bits) - lag)]


def plain_length(bits: Bits, is_counted: Mask, n: int) -> float:
    """Return the fewest bits in which a simple model describes the counted symbols, which begin with a section.

    One model takes them as random. Others predict each from the one before it and from its place in a short period.
    The last predicts it from the earlier symbols of its own section, as a block code of length n would.
    """
    places = np.arange(len(bits))
    previous = np.roll(bits, 1)
    models = [2 * (places % period) + previous for period in _MODEL_PERIODS]
    if n in _MODEL_PERIODS:
        within_section = np.ones(len(bits), np.int64)
        for back in range(1, n):
            within_section = np.where(places % n >= back, 2 * within_section + np.roll(bits, back), within_section)
        models.append(within_section)
    lengths = [_adaptive_length(bits[is_counted], contexts[is_counted]) for contexts in models]
    return min(float(is_counted.sum()), *lengths)


def markov_length(bits: Bits, is_counted: Mask) -> float:
    """Return the fewest bits in which the counted symbols are described if each is predicted from the last few."""
    contexts = np.zeros(len(bits), np.int64)
    lengths = []
    for order in range(1, max(_MARKOV_ORDERS) + 1):
        contexts = 2 * contexts + np.roll(bits, order)
        if order in _MARKOV_ORDERS:
            lengths.append(_adaptive_length(bits[is_counted], contexts[is_counted]))
    return min(lengths)


def _adaptive_length(bits: Bits, contexts: Integers) -> float:
    """Return the length of the bits under Krichevsky and Trofimov's estimator, which learns each context's bias.

    It gives a context with a zeros and b ones the probability Γ(a + ½)·Γ(b + ½) / (π·Γ(a + b + 1)).
    """
    totals = np.bincount(contexts)
    ones = np.bincount(contexts, weights=bits)
    logarithms = gammaln(ones + 0.5) + gammaln(totals - ones + 0.5) - np.log(np.pi) - gammaln(totals + 1)
    return float(-logarithms.sum() / np.log(2))
