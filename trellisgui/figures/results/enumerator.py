"""The weight enumerators of the terminated code and of its orthogonal code."""

import contextlib
import math as numbers
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from trellisgui.analysis.enumerator import TRANSFORMED, WeightEnumerator, count_codewords
from trellisgui.analysis.macwilliams import macwilliams_transform, transform_cost
from trellisgui.codes.block import BlockCode
from trellisgui.computing.cache import cached
from trellisgui.computing.work import LongWorkError, Work
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.figures.chart import Axis, Chart, Rule, Series
from trellisgui.figures.links import WordsOfWeight
from trellisgui.figures.results.subjects import Subject, compared, free_distance_of, subjects, twice_free_distance
from trellisgui.figures.sheet import Note, Page, Sheet, omission
from trellisgui.figures.table import Cell, Column, Table
from trellisgui.figures.text import Rich, joined, math, plain, rich

_LOW_WEIGHT_SECONDS = 2.0
_MAX_STEMS = 140  # more would merge into a solid area


def counted(block: BlockCode, max_weight: int | None, work: Work) -> WeightEnumerator:
    return count_codewords(block, max_weight, work, prefer_direct=True)


def enumerator_of(block: BlockCode, max_weight: int | None, work: Work) -> WeightEnumerator:
    return cached(counted, block, None if max_weight is None or max_weight >= block.length else max_weight, work=work)


def _transform(block: BlockCode, work: Work) -> tuple[int, ...]:
    counts, q = enumerator_of(block, None, work).counts, block.code.field.order
    work.admit(transform_cost(block.length, q), "The MacWilliams transform", "Choose a smaller N.")
    return macwilliams_transform(counts, q, work)


def transform_of(block: BlockCode, work: Work) -> tuple[int, ...]:
    return cached(_transform, block, work=work)


def macwilliams_note(block: BlockCode, work: Work) -> Note:
    """Whether the transform of this side's enumerator is what a separate count of the other side gives."""
    ours, theirs = enumerator_of(block, None, work), enumerator_of(block.orthogonal(), None, work)
    if ours.method.endswith(TRANSFORMED) or theirs.method.endswith(TRANSFORMED):
        return Note(rich("One side is the MacWilliams transform of the other here, so there is nothing to check."))
    if transform_of(block, work) == theirs.counts:
        return Note(rich("MacWilliams identity holds."), "good")
    return Note(rich("The MacWilliams identity FAILS. Do not use these numbers; please report this code."), "warning")


def parameters(found: WeightEnumerator) -> Rich:
    distance = found.minimum_distance
    third = (
        f", {distance}" if distance else "" if found.is_whole or not found.dimension else f", > {len(found.counts) - 1}"
    )
    return plain(f"({found.length}, {found.dimension}{third})")


def weights_series(subject: Subject, counts: Sequence[int], first: int = 0) -> Series:
    weights = [w for w, count in enumerate(counts, first) if count]
    exact = [counts[w - first] for w in weights]
    return subject.marks(weights, [numbers.log10(count) for count in exact], exact)


def _low_weights(subject: Subject, asked: int | None, work: Work) -> WeightEnumerator | None:
    """As many of the first terms as are quick."""
    distance = free_distance_of(subject, work) or 0
    with work.time_limit(_LOW_WEIGHT_SECONDS):
        for limit in (2 * distance + 2, distance + 6, distance + 2, distance):
            with contextlib.suppress(LongWorkError, CodeError):
                return enumerator_of(subject.block, limit if asked is None else min(limit, asked), work)
    return None


def _count_all(document: Document, page: Page, work: Work) -> tuple[dict[Subject, WeightEnumerator], float, list[Note]]:
    """On the screen, an enumerator that is slow or too large gives way to its low weights."""
    found, seconds, refusals = dict[Subject, WeightEnumerator](), 0.0, list[CodeError]()
    shown = subjects(document)
    for subject in shown:
        if found and work.publish:
            work.publish(_sheet(document, dict(found), [], work, work.seconds_left() or 1))
        try:
            found[subject] = enumerator_of(subject.block, document.max_weight, work)
            continue
        except LongWorkError as error:
            seconds += error.seconds
        except CodeError as error:
            if not page.is_screen:
                raise
            refusals.append(error)
        if low := _low_weights(subject, document.max_weight, work):
            found[subject] = low
    if not found:
        raise refusals[0] if refusals else LongWorkError(seconds)
    return found, seconds, [Note(plain(str(error)), "warning") for error in refusals[:1]]


def _table(
    document: Document, found: dict[Subject, WeightEnumerator], distance: int | None
) -> tuple[Table, tuple[Note, ...]]:
    shown, counts = list(found), [dict[int, Cell](enumerate(e.counts)) for e in found.values()]
    longest = max(map(len, counts))
    for values, enumerator in zip(counts, found.values(), strict=True):
        values |= dict.fromkeys(range(len(values), longest * enumerator.is_whole), 0)
    weights = [w for w in range(longest) if any(values.get(w) for values in counts)]
    columns = [Column(math("w"), "The weight: how many symbols of a codeword are not zero")]
    rows: list[list[Cell]] = [[w] for w in weights]
    places = []
    for subject, values in zip(shown, counts, strict=True):
        link = None if subject.number else WordsOfWeight(subject.dual)
        places.append(len(columns))
        columns.append(
            Column(subject.heading("A_w"), "Codewords of this weight. Click a count to step through them.", link)
        )
        is_divided = not subject.is_compared and subject is shown[0]
        if is_divided:
            columns.append(
                Column(
                    subject.heading("A_w") + math("/N"),
                    "For each section. On a minimal trellis it tends to the free spectrum, below 2·d_free.",
                    link,
                )
            )
        for row, w in zip(rows, weights, strict=True):
            row.append(count := values.get(w))
            if is_divided:
                row.append(Fraction(count, document.sections) if isinstance(count, int) and w else None)
    differing, notes = compared(shown, counts, "counts")
    marked = frozenset(
        (row, places[i]) for row, w in enumerate(weights) for i in range(len(shown)) if (w, i) in differing
    )
    boundary = next((row for row, w in enumerate(weights) if distance and w >= 2 * distance), None)
    return Table(tuple(columns), [tuple(row) for row in rows], marked, boundary), notes


def _chart(document: Document, found: dict[Subject, WeightEnumerator], free_distance: int | None) -> Chart:
    first, counted = next(iter(found.items()))
    series = []
    for subject, enumerator in found.items():
        marks = weights_series(subject, enumerator.counts)
        has_stems = subject is first and not subject.is_compared and len(marks.x) <= _MAX_STEMS
        series.append(replace(marks, has_stems=has_stems, link=None if subject.number else WordsOfWeight(subject.dual)))
    rules, selection = [], document.selection
    if counted.minimum_distance and not first.is_compared:
        label = math(f"d_{{min}} = {counted.minimum_distance}")
        rules.append(Rule("minimum-distance", counted.minimum_distance, label, ink=first.ink))
    if free_distance and 2 * free_distance < len(counted.counts):
        rules.append(twice_free_distance(free_distance))
    if selection.kind == "weight" and selection.weight < len(counted.counts):
        rules.append(Rule("selection", selection.weight, math(f"w = {selection.weight}"), ink="accent"))
    x, y = Axis(rich("weight $w$"), whole=True), Axis(rich("codewords $A_w$"), logarithmic=True)
    return Chart(x, y, tuple(series), tuple(rules))


def enumerator_sheet(document: Document, page: Page, work: Work) -> Sheet:
    found, seconds, warnings = _count_all(document, page, work)
    return _sheet(document, found, warnings, work, seconds)


def _sheet(
    document: Document, found: dict[Subject, WeightEnumerator], warnings: list[Note], work: Work, seconds: float
) -> Sheet:
    """`seconds` is what the counts that are missing or cut short would take."""
    first = next(iter(found))
    distance = None if first.has_spare_states else free_distance_of(first, work)
    table, comparison = _table(document, found, distance)
    own = [subject for subject in found if subject.number == 0]
    named = [
        math("C^⊥" if s.dual else "C") + plain(f" {s.block.termination.name}: ") + parameters(found[s]) + plain(".")
        for s in own
    ]
    notes = [Note(joined(named, plain("  ")))]
    if len(own) == 2 and all(found[subject].is_whole for subject in own):
        try:
            notes.append(macwilliams_note(first.block, work))
        except LongWorkError as error:
            seconds += error.seconds
        except CodeError as error:
            warnings.append(Note(plain(str(error)), "warning"))
    elif len(own) == 2 and not seconds and not warnings:
        notes.append(Note(rich("The MacWilliams check needs all weights.")))
    cut = {len(enumerator.counts) - 1 for enumerator in found.values() if not enumerator.is_whole}
    if cut:
        warnings.insert(0, omission(f"Weights above {' or '.join(map(str, sorted(cut)))} are left out."))
    chart = _chart(document, found, distance)
    return Sheet(chart, table, (*notes, *comparison, *warnings), pending=seconds or None)
