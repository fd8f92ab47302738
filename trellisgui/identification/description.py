"""This module turns a confirmed code and its bursts into the Match that the user gets.

A segment is a part of the stream that was read (see `patterns`), and a burst is a stretch within one segment (see
`confirmation`). Bursts that continue each other across the end of a segment are joined here.
"""

from dataclasses import replace

import numpy as np

from trellisgui.codes.code import Code
from trellisgui.computing.work import Work
from trellisgui.identification.confirmation import Burst, corrected, errors_at, noise_rate
from trellisgui.identification.match import Fit, Match, Stretch, longest_stretch
from trellisgui.identification.parity import Check, checks_of, parity_of, parity_signs
from trellisgui.identification.patterns import Segment
from trellisgui.identification.variants import Variant, unseen_inversion
from trellisgui.notation.recognition import known_as

_BINS = 300  # of the plot, unless they would be too short
_FEWEST_SECTIONS_A_BIN = 32
_JOINED_SECTIONS = 64  # bursts at one alignment are joined across a gap of up to this length
_BIT_ORDER_QUESTION = ": did you mean the other bit order?"  # it suits a typed code, but not a found one


def match_of(
    variant: Variant, bursts: list[Burst], segments: list[Segment], skipped: tuple[str, ...], work: Work
) -> Match:
    """Describe a code, given its bursts in rising order, and the sentences on what was skipped."""
    code = variant.code
    linear = replace(code, inverted=())
    check = checks_of(linear)[0]
    parts = [_part(segments, burst) for burst in bursts]
    pieces = [
        Stretch(burst.start, burst.stop, _error_rate(code, burst, part, work))
        for burst, part in zip(bursts, parts, strict=True)
    ]
    stretches = _joined(pieces, code.n)
    offset = longest_stretch(stretches).start % code.n
    fit = _fit(code, offset, bursts, segments, work)
    notes = (*_what_stays_open(code), *_slips(stretches, code.n), *skipped)
    rates = (_check_rate(code, check, parts), _mean_rate(pieces))
    return Match(code, offset, _names(variant), check, *rates, stretches, notes, fit)


def _part(segments: list[Segment], burst: Burst) -> Segment:
    """Return the symbols of a burst, as a segment of their own."""
    whole = next(segment for segment in reversed(segments) if segment.start <= burst.start)
    part = slice(burst.start - whole.start, burst.stop - whole.start)
    return Segment(burst.start, whole.values[part], whole.bits[part], whole.is_busy[part], whole.is_new[part])


def _error_rate(code: Code, burst: Burst, part: Segment, work: Work) -> float:
    """Return the share of a burst's symbols that decoding changes, using any soft values and leaving out erasures."""
    is_wrong = burst.is_wrong
    if np.ptp(np.abs(part.values)):
        is_wrong = corrected(code, part.values, work) != part.bits
    return float(is_wrong[part.values != 0].mean())


def _mean_rate(stretches: list[Stretch]) -> float:
    """Return the error rate of several stretches together."""
    lengths = [stretch.stop - stretch.start for stretch in stretches]
    return float(np.average([stretch.error_rate for stretch in stretches], weights=lengths))


def _joined(pieces: list[Stretch], n: int) -> tuple[Stretch, ...]:
    """Join the stretches that continue each other at the same alignment."""
    stretches = [pieces[0]]
    for piece in pieces[1:]:
        last = stretches[-1]
        gap = piece.start - last.stop
        if gap % n == 0 and gap <= _JOINED_SECTIONS * n:
            stretches[-1] = Stretch(last.start, piece.stop, _mean_rate([last, piece]))
        else:
            stretches.append(piece)
    return tuple(stretches)


def _check_rate(code: Code, check: Check, parts: list[Segment]) -> float:
    """Return the share of the bursts' sections at which the check has the parity that the code gives it."""
    signs = np.concatenate([parity_signs(part.bits, part.is_busy, check)[:: code.n] for part in parts])
    expected = 1 - 2 * parity_of(code, check)
    return int(np.count_nonzero(signs == expected)) / max(int(np.count_nonzero(signs)), 1)


def _fit(code: Code, offset: int, bursts: list[Burst], segments: list[Segment], work: Work) -> Fit:
    """Measure the error rate along the stream: within a burst at its own alignment, and elsewhere at `offset`."""
    size = max(sum(len(segment.bits) for segment in segments) // _BINS, _FEWEST_SECTIONS_A_BIN * code.n)
    places: list[int] = []
    rates: list[float] = []
    read_to = 0
    for segment in segments:
        if segment.start > read_to:
            places.append((read_to + segment.start) // 2)
            rates.append(float("nan"))
        read_to = segment.start + len(segment.bits)
        own = [burst for burst in bursts if segment.start <= burst.start < read_to]
        is_wrong = np.zeros(len(segment.bits), bool)
        if len(is_wrong) - sum(len(burst.is_wrong) for burst in own) > size // 4:  # a few edge symbols don't show
            phase = (offset - segment.start) % code.n
            errors = errors_at(code, segment.bits, phase, work)
            is_wrong[phase : phase + len(errors)] = errors
        for burst in own:
            is_wrong[burst.start - segment.start : burst.stop - segment.start] = burst.is_wrong
        start = segment.start
        for in_bin in np.array_split(is_wrong, max(len(is_wrong) // size, 1)):
            places.append(start + len(in_bin) // 2)
            rates.append(float(in_bin.mean()))
            start += len(in_bin)
    return Fit(tuple(places), tuple(rates), noise_rate(replace(code, inverted=())))


def _names(variant: Variant) -> tuple[str, ...]:
    """Return sentences that relate the code to the library's."""
    sentences = tuple(sentence.replace(_BIT_ORDER_QUESTION, ".") for sentence in known_as(variant.code))
    if variant.title and not sentences:
        return (f"The code of {variant.title}, with its outputs in another order or reversed in time.",)
    return sentences


def _what_stays_open(code: Code) -> list[str]:
    """Say what no stream can tell about the encoder that sent it."""
    sentences = [
        "A stream shows the code, but not its encoder. Another encoder of it, such as one with or without feedback, "
        "would have sent the same stream for another message."
    ]
    if unseen := unseen_inversion(code):
        other = sorted(set(code.inverted) ^ set(unseen))
        sentence = f"It fits equally with {_outputs(other)} inverted"
        if code.inverted:
            sentence += f" in place of {_outputs(sorted(code.inverted))}"
        if code.k == 1 and not code.is_recursive:
            sentence += ", which would complement every message bit"
        sentences.append(f"{sentence}.")
    return sentences


def _outputs(outputs: list[int]) -> str:
    """Name some outputs, which are numbered from 0 here and from 1 for the user."""
    numbers = [str(output + 1) for output in outputs]
    if not numbers:
        return "no output"
    if len(numbers) == 1:
        return f"output {numbers[0]}"
    return f"outputs {', '.join(numbers[:-1])} and {numbers[-1]}"


def _slips(stretches: tuple[Stretch, ...], n: int) -> list[str]:
    """Return a sentence if the stretches differ in their alignment."""
    if len({stretch.start % n for stretch in stretches}) == 1:
        return []
    advice = "The offset suits the longest one. To decode another, begin at its first symbol."
    return [f"The stretches differ in their alignment. {advice}"]
