"""This module finds a code with n outputs blindly, from the parity checks that a stream obeys.

Take W chosen symbols after the start of every section, and count how often each of the 2ᵂ patterns x occurs. The
Walsh–Hadamard transform of the counts, Σₓ count(x)·(−1)^⟨h, x⟩, gives for all 2ᵂ checks h at once how much more often
their parity is even than odd. The checks that stand out are words of the dual code. Once they span n − 1 dimensions
over the rational functions in D, their dual is a code of rate 1/n.

The symbols are first taken side by side. A code of rate 1/n and memory m has n − 1 independent checks whose degrees add
up to m, so they are usually short. If one is not, the symbols are taken from two outputs only, since outputs i and j
obey vᵢ(D)·gⱼ(D) + vⱼ(D)·gᵢ(D) = 0, which takes m + 1 symbols of each.

`parity` defines checks, phases, windows and evidence. Here a check is counted from the start of the segment.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.special import entr

from trellisgui.codes.code import Code
from trellisgui.computing.arrays import Integers
from trellisgui.computing.work import Work
from trellisgui.identification.parity import (
    Bits,
    Check,
    Mask,
    are_independent,
    best_windows,
    holds_at_every_phase,
    parity_signs,
    spanned_by,
)
from trellisgui.identification.patterns import Segment
from trellisgui.identification.variants import MOST_STATES, Variant, library_encoders, variants_of

_PAIR_SECTIONS = MOST_STATES.bit_length()  # m + 1
_WIDTH = 20  # W for three or more outputs
_PIECE = 2048  # symbols; a burst that drowns in the whole segment may stand out in a piece of it
_PIECE_WIDTHS = {2: 18, 3: 17}  # W in a piece, by n
_PIECE_WIDTH = 15  # and for more outputs
_MARGIN = 4  # bits of evidence beyond the W that the best of 2ᵂ checks has by chance
_BEYOND_CHANCE = 48  # bits of evidence that no check has by chance
_FEWEST_SECTIONS = 16
_STRIP = 16  # rows that are transposed at once, so that they stay in the cache
_MOST_WINDOWS = 3  # that are examined for each n
_MOST_OF_SEGMENT = 0.8  # a window with this share of the segment is not worth a transform of its own


def walsh_hadamard(patterns: Integers, width: int) -> NDArray[np.int16]:
    """Return Σ (−1)^⟨h, x⟩ over the patterns x, for each word h of `width` bits. There must be under 2¹⁵ patterns.

    numpy is quick only on long runs. So the counts form a matrix [low bits, high bits], which is transformed along its
    first axis, transposed, and transformed again.
    """
    low = width // 2
    counts = np.zeros((2**low, 2 ** (width - low)), np.int16)
    np.add.at(counts, (patterns % 2**low, patterns >> low), np.int16(1))
    _transform_columns(counts)
    sums = np.empty(counts.shape[::-1], np.int16)
    for first in range(0, len(counts), _STRIP):
        sums[:, first : first + _STRIP] = counts[first : first + _STRIP].T
    _transform_columns(sums)
    return sums.ravel()


def _transform_columns(matrix: NDArray[np.int16]) -> None:
    """Replace each column by its Walsh–Hadamard transform, with one stage of sums and differences for each bit."""
    for bit in range(len(matrix).bit_length() - 1):
        upper, lower = matrix.reshape(2**bit, 2, -1).swapaxes(0, 1)
        upper += lower
        lower *= -2
        lower += upper  # an overflow on the way cancels, since the result fits


def _least_sum(sections: int, evidence: float) -> int:
    """Return the least sum of so many signs that has this evidence, by Chernoff's bound T·(1 − h(share of ones))."""
    sums = np.arange(sections + 1)
    share = (1 + sums / sections) / 2
    return int(np.searchsorted(sections * (1 - (entr(share) + entr(1 - share)) / np.log(2)), evidence))


def _strong_checks(bits: Bits, is_usable: Mask, n: int, places: Sequence[int]) -> list[tuple[float, Check]]:
    """Return a basis of the checks on these places that stand out, each with its bias, choosing the strongest first."""
    starts = np.arange(0, len(bits) - places[-1], n)
    starts = starts[is_usable[starts + places[0]] & is_usable[starts + places[-1]]]
    if len(starts) < _FEWEST_SECTIONS:
        return []
    patterns = bits[starts[:, None] + places] @ (1 << np.arange(len(places)))
    sums = np.abs(walsh_hadamard(patterns, len(places)))
    sums[0] = 0  # the empty check
    words = np.flatnonzero(sums >= _least_sum(len(starts), len(places) + _MARGIN))
    remainders = words  # what is left of each word once the chosen ones are eliminated from it
    basis = []
    while len(words):
        best = int(np.argmax(sums[words]))
        check = tuple(place for i, place in enumerate(places) if words[best] >> i & 1)
        basis.append((float(sums[words[best]]) / len(starts), check))
        remainders = np.minimum(remainders, remainders ^ remainders[best])
        words = words[remainders > 0]
        remainders = remainders[remainders > 0]
    return basis


def _checks_in(segment: Segment, part: slice, n: int, layouts: Sequence[Sequence[int]], work: Work) -> list[Check]:
    """Return the checks that stand out in a part of the segment, strongest first. A layout lists W places."""
    bits = segment.bits[part]
    is_usable = segment.is_new[part]
    found = []
    for places in layouts:
        work.check()
        found += _strong_checks(bits, is_usable, n, places)
    found.sort(key=lambda pair: (-pair[0], pair[1][-1] - pair[1][0]))
    checks = []
    least_evidence = 0
    for _, check in found:
        signs = parity_signs(bits, is_usable, check)
        if holds_at_every_phase(signs, n):
            # Added to a weaker check that stands out by chance, this one would slip in and make a code seem to fit.
            least_evidence = _BEYOND_CHANCE
        elif abs(int(signs[::n].sum())) >= _least_sum(int(np.count_nonzero(signs[::n])), least_evidence):
            checks.append(check)
    return checks


def _side_by_side(n: int, width: int) -> list[Sequence[int]]:
    """Return a layout of consecutive places for each phase."""
    return [range(phase, phase + width) for phase in range(n)]


def _in_pairs(n: int) -> list[Sequence[int]]:
    """Return a layout for each two neighbouring outputs. For n = 2, these places are consecutive too."""
    return [[phase + n * time + j for time in range(_PAIR_SECTIONS) for j in (0, 1)] for phase in range(n)]


def _independent(checks: Sequence[Check], n: int) -> list[Check]:
    """Return the first checks, at most n − 1, of which none follows from shifts and sums of the earlier ones."""
    chosen: list[Check] = []
    for check in checks:
        if len(chosen) == n - 1:
            break
        if are_independent([*chosen, check], n):
            chosen.append(check)
    return chosen


def _encoders(checks: Sequence[Check], n: int) -> list[Variant]:
    """Return encoders of the code that obeys the checks, at the phases that give it the fewest states.

    Beginning the sections elsewhere delays some outputs against the others, which usually takes more states. A code
    without memory is a mere repetition. One with several inputs is returned only if it is a variant of a library code,
    since otherwise it may be a supercode, of whose checks some were missed.
    """
    codes: list[Code] = []
    for shift in range(n):
        codes.append(spanned_by([tuple(place + shift for place in check) for check in checks], n).dual())
    fewest = min(code.entered_states for code in codes)
    if not 1 < fewest <= MOST_STATES:
        return []
    codes = [code for code in codes if code.entered_states == fewest]
    if variants := [variant for code in codes for variant in variants_of(code)]:
        return variants
    return [Variant(code) for code in codes if code.k == 1 and all(code.generator[0])]


def _codes_in(segment: Segment, part: slice, n: int, checks: list[Check], work: Work) -> Iterator[list[Variant]]:
    """Yield the encoders of each code that the checks of this part suggest, after a search for any missing check."""
    basis = _independent(checks, n)
    if len(basis) < n - 1 and basis and (len(basis) == n - 2 or n <= 4):
        basis = _independent(basis + _checks_in(segment, part, n, _in_pairs(n), work), n)
    ranks = {n - 1} | {n - code.k for code in library_encoders() if code.n == n and not code.puncture}
    for rank in sorted(ranks):
        if rank <= len(basis) and (encoders := _encoders(basis[:rank], n)):
            yield encoders


def blind_candidates(segment: Segment, n: int, work: Work) -> Iterator[list[Variant]]:
    """Yield codes with n outputs that the segment may hold. Each comes as a list of encoders that explain it equally.

    The strongest check of the segment, or of a piece, leads to the window in which it holds. All checks are then taken
    from that window, so that bursts at different phases are not mixed.
    """
    length = len(segment.bits)
    wide = _in_pairs(n) if n == 2 else _side_by_side(n, _WIDTH)
    narrow = _side_by_side(n, _PIECE_WIDTHS.get(n, _PIECE_WIDTH))
    size = _PIECE // n * n
    parts = [(slice(0, length), wide)]
    if length > size:
        parts += [(slice(start, start + size), narrow) for start in range(0, length, size)]
    is_open = segment.is_new.copy()  # false in the windows that have been examined
    windows = 0
    for part, layouts in parts:
        checks = _checks_in(segment._replace(is_new=is_open), part, n, layouts, work)
        if not checks:
            continue
        window = best_windows(parity_signs(segment.bits, is_open, checks[0])[None], n)[0]
        inside = slice(window.start, window.stop)
        if layouts is narrow or window.stop - window.start < _MOST_OF_SEGMENT * length:
            checks = _checks_in(segment, inside, n, wide, work)
        yield from _codes_in(segment, inside, n, checks, work)
        is_open[inside] = False
        windows += 1
        if windows == _MOST_WINDOWS:
            return
