"""This module measures how well parity checks hold along a stream of bits.

A check is a word of the dual code, held as the places of its ones, counted from the start of a section. Slid along a
codeword by whole sections of n symbols, it always has the same parity: even, unless inverted outputs make it odd. At
the symbol error rate p, a check of weight w keeps that parity with the probability (1 + (1 − 2p)ʷ)/2, and in noise with
1/2. A phase is a place modulo n, at which the sections may begin.

Evidence is measured in bits. Noise gives evidence of b bits to one check in one window with a chance of about 2⁻ᵇ at
most. For a sum S of T signs ±1, Hoeffding's inequality gives b = S²/(2T ln 2).
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from trellisgui.algebra.field import finite_field
from trellisgui.algebra.polynomial_matrix import has_full_rank
from trellisgui.codes.code import Code, from_polynomials

Check = tuple[int, ...]
Bits = NDArray[np.uint8]
Mask = NDArray[np.bool_]
Signs = NDArray[np.int8]

_BLOCK = 16  # sections; the shortest window that is tried has two blocks
_ALLOWANCE = 2  # bits of evidence that each further check may add by chance
_MOST_AT_OTHER_PHASES = 0.5  # a code's check has at most this share of its bias at its worst phase


class Window(NamedTuple):
    """A Window is a run of places in which some checks hold when the sections begin at `phase`."""

    evidence: float
    phase: int
    start: int
    stop: int


@lru_cache(maxsize=256)
def checks_of(code: Code) -> tuple[Check, ...]:
    """Return the rows of a minimal encoder of the dual code as checks, the lightest first."""
    checks = []
    for row in code.dual().generator:
        places = [time * code.n + j for j, taps in enumerate(row) for time, tap in enumerate(taps) if tap]
        checks.append(tuple(sorted(places)))
    return tuple(sorted(checks, key=len))


def spanned_by(checks: Sequence[Check], n: int) -> Code:
    """Return the encoder with n outputs whose rows are these checks. Its dual is the code that obeys them."""
    field = finite_field(2)
    rows = []
    for check in checks:
        sections = range(check[0] // n, check[-1] // n + 1)
        rows.append([field.polynomial([int(time * n + j in check) for time in sections]) for j in range(n)])
    return from_polynomials(field, n, rows)


def are_independent(checks: Sequence[Check], n: int) -> bool:
    """Tell whether none of the checks follows from the others, by sums and by shifts of whole sections."""
    dual = spanned_by(checks, n)
    return len(checks) <= n and has_full_rank(dual.field, dual.numerators())


def is_subcode(code: Code, other: Code) -> bool:
    """Tell whether the words of a code are, at some phase, words of another whose n divides its own."""
    if code.n % other.n:
        return False
    for phase in range(other.n):
        starts = range(phase, code.n, other.n)
        shifted = [tuple(start + place for place in check) for start in starts for check in checks_of(other)]
        if not any(are_independent([*checks_of(code), check], code.n) for check in shifted):
            return True
    return False


def parity_of(code: Code, check: Check) -> int:
    """Return the parity that the check has on the code's words as they are sent, with their inverted outputs."""
    sent = code.sent
    return sum(sent[place % len(sent)][1] in code.inverted for place in check) % 2


def parity_signs(bits: Bits, is_usable: Mask, check: Check) -> Signs:
    """Return, for each place, +1 if the check has even parity when it is counted from there, and −1 if odd.

    The sign is 0 where the check runs past the end, or begins or ends on a symbol that is not usable.
    """
    count = max(len(bits) - check[-1], 0)
    parities = np.zeros(count, np.uint8)
    for place in check:
        parities ^= bits[place : place + count]
    signs = np.zeros(len(bits), np.int8)
    signs[:count] = (1 - 2 * parities.view(np.int8)) * (is_usable[check[0] :][:count] & is_usable[check[-1] :])
    return signs


def holds_at_every_phase(signs: Signs, n: int) -> bool:
    """Tell whether a check is much the same at all phases, as in biased, smooth or pseudo-random bits.

    Such a check says nothing about sections, so it is no sign of a code.
    """
    biases = [abs(int(signs[phase::n].sum())) for phase in range(n)]
    return min(biases) > _MOST_AT_OTHER_PHASES * max(biases)


def _running_sums(signs: Signs, n: int) -> NDArray[np.float32]:
    """Return the sums of signs[check, place] up to the start of each block, as [check, block, phase]."""
    checks, length = signs.shape
    blocks = -(-length // (_BLOCK * n))
    padded = np.zeros((checks, (blocks + 1) * _BLOCK * n), np.int8)
    padded[:, _BLOCK * n :][:, :length] = signs
    by_block = np.einsum("cbsp->cbp", padded.reshape(checks, blocks + 1, _BLOCK, n))
    return np.cumsum(by_block, axis=1, dtype=np.float32)


def best_windows(signs: Signs, n: int, must_be_even: bool = False) -> list[Window]:
    """Return for each phase the window with the most evidence for all the checks, given signs[check, place].

    The lengths that are tried are powers of two, and windows of one length overlap by half. A parity that is always
    odd counts as much as an even one, unless `must_be_even`.
    """
    sums = _running_sums(signs, n)
    counts = _running_sums(np.abs(signs), n)
    starts, stops = _window_ends(sums.shape[1] - 1)
    in_window = sums[:, stops] - sums[:, starts]
    if must_be_even:
        in_window = np.maximum(in_window, 0)
    squares = in_window**2 / np.maximum(counts[:, stops] - counts[:, starts], 1)
    evidence = squares.sum(axis=0) / (2 * math.log(2)) - _ALLOWANCE * (len(signs) - 1)
    size = _BLOCK * n
    return [
        Window(float(evidence[best, phase]), phase, int(starts[best]) * size, int(stops[best]) * size)
        for phase, best in enumerate(evidence.argmax(axis=0))
    ]


@lru_cache(maxsize=64)
def _window_ends(blocks: int) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Return the first block of each window that is tried, and the block after its last."""
    hops = [2**power for power in range(blocks.bit_length())]
    starts = [np.arange(0, blocks, hop) for hop in hops]
    stops = [np.minimum(first + 2 * hop, blocks) for first, hop in zip(starts, hops, strict=True)]
    return np.concatenate(starts), np.concatenate(stops)
