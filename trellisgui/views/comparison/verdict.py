"""Says which of the compared codes is best at low noise, and what makes a comparison unfair.

At low noise the error rate is ruled by the least weight of a wrong word, and then by how many words have it. So codes
of one rate are ranked by their counts from the lightest weight on. Binary codes of different rates R are ranked by
the asymptotic coding gain 10·log₁₀(R·d) dB of soft decisions on the Gaussian channel, which follows from the first term
Q(√(2·R·d·Eb/N₀)) of the union bound.

The verdict treats the convolutional codes and their terminated blocks apart, since a short block can have a distance
below the free distance. A block code, given by a constant matrix, takes part only among the blocks. A ShownCode is one
row of the user's list, with its name.
"""

import math
import re
from collections.abc import Mapping, Sequence
from fractions import Fraction

from trellisgui.codes.block import BlockCode
from trellisgui.codes.code import Code
from trellisgui.codes.edits import systematic
from trellisgui.computing.work import Work
from trellisgui.graphics.sheet import Note
from trellisgui.graphics.table import brief_markup
from trellisgui.graphics.text.rich import Rich, as_text, joined_with_and, plain, rich
from trellisgui.notation.recognition import equivalence
from trellisgui.views.common.enumerators import affordable_enumerator
from trellisgui.views.common.shown_codes import ShownCode, free_distance_of, spectrum_of

_MOST_EXPLAINED = 2  # blocks whose loss of distance gets a sentence each
_Counts = Mapping[ShownCode, Sequence[int]]  # for each code, its numbers of words or events from weight 0 on


def verdict(codes: Sequence[ShownCode], terms: int, max_weight: int | None, work: Work) -> list[Note]:
    """Return the verdict on two or more codes. Free spectra are compared in `terms` terms."""
    enumerators = {code: affordable_enumerator(code.block, max_weight, work) for code in codes}
    distances = {code: enumerator.minimum_distance for code, enumerator in enumerators.items()}
    distinct, sentences = _equivalent_codes([code for code in codes if not code.block.is_one_word], len(codes))
    sentences += _equal_block_codes([code for code in codes if code.block.is_one_word])
    if len({code.code.q for code in codes}) > 1:
        sentences.append(plain("Codes over different fields are not ranked."))
    else:
        sentences += _best_convolutional_code(distinct, terms, work)
        sentences += _lost_distances(distances, work)
        shapes = {code: (each.length, each.dimension) for code, each in enumerators.items()}
        sentences += _best_block(shapes, distances, {code: each.counts for code, each in enumerators.items()})
    return [Note(plain("Verdict"), "heading"), *map(Note, sentences)]


def convolutional_distance(code: ShownCode, work: Work) -> int | None:
    """Return the free distance, or None if it is not quickly found or the code is a block code."""
    return None if code.block.is_one_word else free_distance_of(code, work)


def _equal_block_codes(codes: Sequence[ShownCode]) -> list[Rich]:
    """Name the block codes that have the same words. Their generators have the same reduced echelon form."""
    groups: dict[Code, list[Rich]] = {}
    for code in codes:
        groups.setdefault(systematic(code.code), []).append(_name(code))
    ending = plain(" are the same code: they have the same words.")
    return [joined_with_and(names) + ending for names in groups.values() if len(names) > 1]


def _lost_distances(distances: Mapping[ShownCode, int | None], work: Work) -> list[Rich]:
    """Point out the blocks whose minimum distance is below the free distance of their convolutional code."""
    sentences = []
    for code, distance in distances.items():
        free_distance = convolutional_distance(code, work)
        if distance and free_distance and distance < free_distance:
            text = plain("The block of ") + _name(code) + plain(f" has distance {distance}, below the free distance ")
            sentences.append(
                text + rich(f"{free_distance}, because of its termination at $N$ = {code.block.sections}.")
            )
    if len(sentences) > _MOST_EXPLAINED:
        return [plain(f"In {len(sentences)} of the blocks, the termination lowers the distance below the free one.")]
    return sentences


def _name(code: ShownCode) -> Rich:
    """Return a code's name, in quotation marks if a comma in it could be taken for one of the sentence."""
    if re.search(r", [A-Za-z]", as_text(code.name)):
        return plain("“") + code.name + plain("”")
    return code.name


def _equivalent_codes(codes: Sequence[ShownCode], listed: int) -> tuple[list[ShownCode], list[Rich]]:
    """Return the first row of each convolutional code, and sentences on the rows that repeat an earlier one's code.

    `listed` is the number of all compared rows, with any block codes.
    """
    groups: dict[ShownCode, list[tuple[ShownCode, str]]] = {}
    for code in codes:
        for first, repeats in groups.items():
            if (how := equivalence(code.code, first.code)) is not None:
                repeats.append((code, how))
                break
        else:
            groups[code] = []
    sentences = []
    for first, repeats in groups.items():
        if not repeats:
            continue
        rows = [first, *(code for code, _ in repeats)]
        text = plain("All") if len(rows) == listed > 2 else joined_with_and([_name(row) for row in rows])
        text += plain(" are the same convolutional code")
        if changes := [how for _, how in repeats if how]:
            text += plain(f" (the second {changes[0]})" if len(rows) == 2 else ", up to changes that keep all weights")
        if settings := _differing_settings([row.block for row in rows]):
            text += plain(". They differ only in ") + joined_with_and(settings)
        sentences.append(text + plain("."))
    return list(groups), sentences


def _differing_settings(blocks: Sequence[BlockCode]) -> list[Rich]:
    """Name the settings in which some blocks of one convolutional code differ."""
    values: dict[str, set[object]] = {
        "the termination": {block.termination for block in blocks},
        "$N$": {block.sections for block in blocks},
        "the CRC": {block.crc for block in blocks},
    }
    if any(block.as_entered or block.crc for block in blocks):  # only then do the block's words depend on the encoder
        values["the encoder"] = {block.code for block in blocks}
    return [rich(name) for name, distinct in values.items() if len(distinct) > 1]


def _best_convolutional_code(codes: Sequence[ShownCode], terms: int, work: Work) -> list[Rich]:
    """Rank different convolutional codes, unless a free distance is not quickly found."""
    distances = {code: distance for code in codes if (distance := free_distance_of(code, work))}
    if len(codes) < 2 or len(distances) < len(codes):
        return []
    lead = plain("Unterminated, ")
    rates = {code: Fraction(code.code.k, code.code.n) for code in codes}
    if len({(code.code.k, code.code.n) for code in codes}) > 1:
        return [lead + _by_gain(rates, distances, "free distance")]
    spectra = {code: spectrum_of(code, terms, work) for code in codes}
    weights = range(min(distances.values()) + terms)
    counts = {code: [spectrum.events_at(weight) or 0 for weight in weights] for code, spectrum in spectra.items()}
    text = lead + _by_counts(counts, distances, "free distance", "error events")
    best = min(codes, key=lambda code: counts[code])
    fewest_states = min(code.block.space.states for code in codes)
    if counts[best] != max(counts.values()) and best.block.space.states > fewest_states:
        text += plain(f" It needs {best.block.space.states} states, against {fewest_states}.")
    return [text]


def _best_block(
    shapes: Mapping[ShownCode, tuple[int, int]], distances: Mapping[ShownCode, int | None], counts: _Counts
) -> list[Rich]:
    """Rank the terminated codes, given the (length, dimension), minimum distance and counts of each."""
    known = {code: distance for code, distance in distances.items() if distance}
    if len(known) < len(distances):
        return [plain("The blocks are not ranked, since one has no nonzero word among the weights counted.")]
    if len(set(shapes.values())) == 1:
        length, dimension = next(iter(shapes.values()))
        shared = min(map(len, counts.values()))
        cut = {code: list(each[:shared]) for code, each in counts.items()}
        return [plain(f"As ({length}, {dimension}) block codes, ") + _by_counts(cut, known, "distance", "words")]
    rates = {code: Fraction(dimension, length) for code, (length, dimension) in shapes.items()}
    return [plain("As block codes of different sizes, ") + _by_gain(rates, known, "distance")]


def _by_counts(counts: _Counts, distances: Mapping[ShownCode, int], distance_name: str, noun: str) -> Rich:
    """Name the code with the fewest words at the first weight where the counts differ, and say by how much it wins."""
    ranked = sorted(counts, key=lambda code: list(counts[code]))
    best = ranked[0]
    winners = [code for code in ranked if counts[code] == counts[best]]
    if len(winners) == len(ranked):
        return plain(f"none is better: their {noun} agree at every weight counted.")
    second = ranked[len(winners)]
    text = joined_with_and([_name(code) for code in winners])
    text += plain(" is best: " if len(winners) == 1 else " are best: ")
    if distances[best] > distances[second]:
        text += plain(f"{distance_name} {distances[best]}, against {distances[second]}")
    else:
        weight = next(w for w, count in enumerate(counts[best]) if count != counts[second][w])
        ours, theirs = (brief_markup(counts[code][weight]) for code in (best, second))
        text += rich(f"the same {distance_name} {distances[best]}, but fewer {noun} of weight {weight}: ")
        text += rich(f"${ours}$ against ${theirs}$")
    return text + (plain(" for ") + _name(second) if len(ranked) > 2 else ()) + plain(".")


def _by_gain(rates: Mapping[ShownCode, Fraction], distances: Mapping[ShownCode, int], distance_name: str) -> Rich:
    """Name the code with the largest product of rate and distance."""
    products = {code: rate * distances[code] for code, rate in rates.items()}
    ranked = sorted(products, key=lambda code: -products[code])
    best = ranked[0]
    winners = [code for code in ranked if products[code] == products[best]]
    if len(winners) == len(ranked):
        return plain(f"all have the same rate × {distance_name}, and so the same gain at low noise.")
    second = ranked[len(winners)]
    text = joined_with_and([_name(code) for code in winners]) + plain(" has" if len(winners) == 1 else " have")
    text += plain(f" the largest rate × {distance_name}: {rates[best]} × {distances[best]}")
    text += plain(f" against {rates[second]} × {distances[second]}")
    if len(ranked) > 2:
        text += plain(" for ") + _name(second)
    if best.code.q == 2:
        text += plain(f", which is {10 * math.log10(products[best] / products[second]):.2f} dB more at very low noise")
    return text + plain(".")
