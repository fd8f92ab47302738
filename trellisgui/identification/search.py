"""This module finds the codes of a stream of received bits, with their alignment and the stretches where they fit.

The stream is cut into segments (see `patterns`), and there are four steps:

1. Parity checks suggest candidates. Those of the library's variants are tried one by one (`variants`), and others are
   found blindly (`unlisted`).
2. Each candidate decodes the segment, and is confirmed if that shortens the segment's description (`confirmation`).
3. Where several codes explain the same symbols, the one that saves most keeps them.
4. The remaining codes are followed through all segments, and become Matches (`description`).

Of a long stream only evenly spaced segments are read, and the costlier searches run on fewer still. If those hold no
code, a quick scan of the whole stream (`sieve`) picks others. A burst is a stretch within one segment, and its gain is
the number of bits that the code saves there.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from trellisgui.computing.arrays import Reals
from trellisgui.computing.work import Work
from trellisgui.identification.confirmation import LEAST_EVIDENCE, Burst, bursts_in
from trellisgui.identification.description import match_of
from trellisgui.identification.match import Identification
from trellisgui.identification.parity import best_windows, holds_at_every_phase, is_subcode, parity_signs
from trellisgui.identification.patterns import Segment, segment_of
from trellisgui.identification.recurrence import distance_from_register
from trellisgui.identification.sieve import promising_places
from trellisgui.identification.unlisted import blind_candidates
from trellisgui.identification.variants import MOST_OUTPUTS, Variant, encoders_in, listed_checks
from trellisgui.notation.words.samples import Samples

_SEGMENT = 40_000  # symbols, at most; the transform in `unlisted` counts up to 2¹⁵ sections
_MOST_SEGMENTS = 50  # that are read
_MOST_THOROUGH = 3  # segments in which every kind of code is looked for
_MOST_LISTED = 8  # listed checks that are followed up in one segment
_LISTED_BITS = 12  # to name one of the library's variants and its phase
_LISTED_ADVANTAGE = 1.02  # scrambled zeros are words of many codes, of which a weak one hides a few errors
_LEAST_GAIN = 18  # bits that a code's best burst must gain beyond the code's own description
_REGISTER_TOLERANCE = 1.5  # a register that leaves this many times a code's errors fits as well as the code
_MOST_SHARED = 0.5  # a burst is dropped if better ones hold more than this share of it
_SURE_VALUE = 1e6  # times the median size; larger soft values are cut to this, so that sums stay exact enough
_SEARCH_SHARE = 0.8  # of the progress


class _Finding(NamedTuple):
    """A _Finding is a confirmed code with its bursts."""

    variant: Variant
    bursts: list[Burst]


def identify_stream(values: Samples | Reals, work: Work) -> Identification:
    """Find the codes that explain a raw file, or an array of soft values, which are positive for a 0.

    Hard bits are given as ±1, and an erasure as 0. The match that explains most comes first.
    """
    count = -(-len(values) // _SEGMENT)
    segments = _segments(values, count, _evenly(count, _MOST_SEGMENTS), work)
    thorough = _thorough_choice(segments)
    known = _known_codes(segments, thorough, work)
    is_sieved = not known and len(segments) < count
    if is_sieved:
        promising = _segments(values, count, _promising_numbers(values, count, segments, work), work)
        known = _known_codes(promising, promising[:_MOST_THOROUGH], work)
        thorough += promising[:_MOST_THOROUGH]
        segments = sorted(segments + promising, key=lambda segment: segment.start)
    findings = []
    for variant, by_segment in known.items():
        bursts = []
        for segment in segments:
            work.check()
            if segment.start not in by_segment:
                by_segment[segment.start] = bursts_in(variant.code, segment, work)
            bursts += by_segment[segment.start]
        findings.append(_Finding(variant, bursts))
    skipped = _skipped(len(values), segments, thorough, is_sieved)
    matches = [match_of(*finding, segments, skipped, work) for finding in _without_overlaps(findings)]
    return Identification(tuple(matches), skipped)


def _known_codes(segments: list[Segment], thorough: list[Segment], work: Work) -> dict[Variant, dict[int, list[Burst]]]:
    """Search the segments, and return each confirmed code's bursts by the start of their segment."""
    known: dict[Variant, dict[int, list[Burst]]] = {}
    thorough_starts = {segment.start for segment in thorough}
    for number, segment in enumerate(segments):
        work.check(_SEARCH_SHARE * number / len(segments))
        for finding in _findings_in(segment, segment.start in thorough_starts, work):
            known.setdefault(finding.variant, {})[segment.start] = finding.bursts
    return known


def _promising_numbers(values: Samples | Reals, count: int, read: list[Segment], work: Work) -> list[int]:
    """Scan all `count` segments, and return the numbers of the unread ones that promise most, the best first."""
    evidence: dict[int, float] = {}
    for place, bits in promising_places(values, work):
        number = place * count // len(values)
        evidence[number] = max(bits, evidence.get(number, 0))
    starts = {segment.start for segment in read}
    unread = [number for number in evidence if number * len(values) // count not in starts]
    return sorted(unread, key=lambda number: -evidence[number])[:_MOST_SEGMENTS]


def _evenly(count: int, most: int) -> list[int]:
    """Return at most so many of the numbers below `count`, each in the middle of an equal share of them."""
    chosen = min(count, most)
    return [(2 * i + 1) * count // (2 * chosen) for i in range(chosen)]


def _segments(values: Samples | Reals, count: int, numbers: list[int], work: Work) -> list[Segment]:
    """Cut the stream into `count` equal segments, and read those that have these numbers."""
    segments = []
    for number in numbers:
        work.check()
        start = number * len(values) // count
        stop = (number + 1) * len(values) // count
        part = np.array(values.soft(start, stop) if isinstance(values, Samples) else values[start:stop], float)
        sizes = np.abs(part[np.isfinite(part) & (part != 0)])
        scale = float(np.median(sizes)) if len(sizes) else 1.0
        segments.append(segment_of(start, np.clip(part, -_SURE_VALUE * scale, _SURE_VALUE * scale) / scale))
    return segments


def _thorough_choice(segments: list[Segment]) -> list[Segment]:
    """Return the segments for the costly searches: evenly spaced among those that are not idle."""
    busy = [segment for segment in segments if segment.is_new.any()]
    return [busy[i] for i in _evenly(len(busy), _MOST_THOROUGH)]


def _skipped(length: int, segments: list[Segment], thorough: list[Segment], is_sieved: bool) -> tuple[str, ...]:
    """Say what was left out of a long stream."""
    sentences = []
    read = sum(len(segment.bits) for segment in segments)
    if read < length and is_sieved:
        sentences.append(
            f"All {length:,} symbols were scanned for the library's codes in their usual forms, and {read:,} were "
            f"examined, in {len(segments)} parts. Short or weak bursts outside those parts are not reported."
        )
    elif read < length:
        sentences.append(
            f"Only {read:,} of the {length:,} symbols were read, in {len(segments)} evenly spaced parts. "
            "Bursts and slips between those parts are not reported."
        )
    if len(segments) > _MOST_THOROUGH:
        searched = sum(len(segment.bits) for segment in thorough)
        starts = "; ".join(f"{segment.start:,}" for segment in thorough)
        sentences.append(
            f"Unlisted codes, rates below 1/2 and unusual puncturings were looked for in only {searched:,} symbols. "
            f"Those parts begin at {starts or 'no symbol'}. To search another, save it as a file of its own."
        )
    return tuple(sentences)


def _candidates(segment: Segment, is_thorough: bool, work: Work) -> Iterator[list[Variant]]:
    """Yield each code that parity checks suggest, as a list of encoders that explain the stream equally."""
    suggested = []
    for (n, check), variants in listed_checks(is_thorough).items():
        work.check()
        signs = parity_signs(segment.bits, segment.is_new, check)
        window = max(best_windows(signs[None], n))
        if window.evidence >= LEAST_EVIDENCE and not holds_at_every_phase(signs[window.start : window.stop], n):
            suggested.append((window.evidence, variants))
    suggested.sort(key=lambda pair: -pair[0])
    yield from (variants for _, variants in suggested[:_MOST_LISTED])
    if is_thorough:
        for n in range(2, MOST_OUTPUTS + 1):
            yield from blind_candidates(segment, n, work)


def _description_bits(variant: Variant) -> int:
    """Return the bits that it takes to state a code: its place in the list, or else all its taps and inversions."""
    if variant.title:
        return _LISTED_BITS + variant.remoteness
    return _LISTED_BITS + variant.code.n * (variant.code.memory + 2)


def _findings_in(segment: Segment, is_thorough: bool, work: Work) -> list[_Finding]:
    """Return the codes that are confirmed in one segment, and that no better one displaces there."""
    variants = [variant for group in _candidates(segment, is_thorough, work) for variant in encoders_in(segment, group)]
    findings = [_Finding(variant, bursts_in(variant.code, segment, work)) for variant in dict.fromkeys(variants)]
    confirmed = [finding for finding in findings if _is_confirmed(finding) and not _is_register(finding, segment)]
    return _without_overlaps([finding for finding in confirmed if not _stems_from_message(finding, confirmed)])


def _is_register(finding: _Finding, segment: Segment) -> bool:
    """Tell whether an unlisted code's best burst is a shift register's sequence, which is a word of many codes."""
    if finding.variant.title:
        return False
    burst = max(finding.bursts, key=lambda burst: burst.gain)
    part = slice(burst.start - segment.start, burst.stop - segment.start)
    if segment.is_busy[part].mean() < 0.5:  # idle bits obey a recurrence too
        return False
    distance = distance_from_register(segment.bits[part])
    return distance < 0.5 and distance <= _REGISTER_TOLERANCE * float(burst.is_wrong.mean())


def _stems_from_message(finding: _Finding, confirmed: list[_Finding]) -> bool:
    """Tell whether an unlisted code is only a confirmed library code whose message has a structure of its own.

    Scrambled zeros, for example, obey the scrambler's recurrence. That adds checks, and so gives a subcode. An
    unlisted supercode does not count, since every code of rate 1/4, for example, lies within one of rate 1/2.
    """
    code = finding.variant.code
    others = [other.variant.code for other in confirmed if other.variant.title]
    return not finding.variant.title and any(
        other.k == 1 and other.n < code.n and is_subcode(code, other) for other in others
    )


def _is_confirmed(finding: _Finding) -> bool:
    """Tell whether a code has a burst that gains too much to be chance, among all the codes that could be tried."""
    return any(burst.gain >= _description_bits(finding.variant) + _LEAST_GAIN for burst in finding.bursts)


def _net_saving(finding: _Finding) -> float:
    """Return the bits that a code saves in all, after its own description."""
    saving = sum(max(burst.saving, 0) for burst in finding.bursts)
    if finding.variant.title:
        saving *= _LISTED_ADVANTAGE
    return saving - _description_bits(finding.variant)


def _without_overlaps(findings: list[_Finding]) -> list[_Finding]:
    """Give each symbol to one burst only, and return the codes that are then still confirmed, best first."""
    kept = []
    taken: list[Burst] = []
    # A supercode may fit the same symbols at two phases, which must not count twice in the ranking.
    for finding in sorted((_trimmed(finding, []) for finding in findings), key=_net_saving, reverse=True):
        remaining = _trimmed(finding, taken)
        if _is_confirmed(remaining):
            kept.append(remaining)
            taken += remaining.bursts
    return kept


def _trimmed(finding: _Finding, taken: list[Burst]) -> _Finding:
    """Cut a code's bursts so that they overlap neither each other nor the taken ones, and put them in rising order."""
    own: list[Burst] = []
    for burst in sorted(finding.bursts, key=lambda burst: -burst.gain):
        if free := _free_part(burst, taken + own, finding.variant.code.n):
            own.append(free)
    return _Finding(finding.variant, sorted(own, key=lambda burst: burst.start))


def _free_part(burst: Burst, taken: list[Burst], n: int) -> Burst | None:
    """Return the longest run of a burst's sections that no taken burst reaches, or None if that is too little."""
    is_taken = np.zeros(len(burst.is_wrong), bool)
    for other in taken:
        is_taken[max(other.start - burst.start, 0) : max(other.stop - burst.start, 0)] = True
    fences = np.flatnonzero(np.concatenate([[True], is_taken.reshape(-1, n).any(axis=1), [True]]))
    widest = int(np.argmax(np.diff(fences)))
    first = int(fences[widest]) * n
    last = (int(fences[widest + 1]) - 1) * n
    share = (last - first) / len(is_taken)
    if share < 1 - _MOST_SHARED:
        return None
    is_wrong = burst.is_wrong[first:last]
    return Burst(burst.start + first, burst.start + last, is_wrong, share * burst.gain, share * burst.saving)
