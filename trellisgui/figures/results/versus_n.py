"""Terminated codes as N grows: how A_d/N nears the free spectrum, and what becomes of distance and rate."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from trellisgui.analysis import convergence
from trellisgui.codes.block import BlockCode
from trellisgui.codes.termination import TERMINATIONS
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.figures.chart import MARKERS, Axis, Chart, Rule, Series, log10
from trellisgui.figures.options import MEASURE, ONE_SIDE, WEIGHT_OFFSET
from trellisgui.figures.palette import SERIES
from trellisgui.figures.results.enumerator import enumerator_of
from trellisgui.figures.results.subjects import Subject, spectrum_of, subjects
from trellisgui.figures.sheet import Note, Page, Sheet, omission, warning
from trellisgui.figures.table import Cell, Column, Table, brief_markup, differing
from trellisgui.figures.text import math, plain, rich

MAX_SWEEP = 256

_MAX_MARKED = 48  # values of N that each get a mark


def _curves(document: Document, longest: int) -> list[tuple[BlockCode, Series]]:
    """The five terminations of the code; or, when codes are compared, each with its own. The series are empty."""
    shown = subjects(document, side=ONE_SIDE.of(document))
    if len(shown) > 1:
        curves = [(s.block, replace(s.marks([], []), dash=s.number)) for s in shown]
    else:
        inks = (shown[0].ink, *SERIES[2:])
        curves = [
            (replace(shown[0].block, termination=t), Series(name, plain(name), [], [], inks[i], i, MARKERS[i], i > 0))
            for i, (name, t) in enumerate(TERMINATIONS.items())
        ]
    return [
        (block, replace(series, is_discrete=True, marker=series.marker if longest <= _MAX_MARKED else None))
        for block, series in curves
    ]


def _filled(series: Series, values: Sequence[Fraction | int | None], is_logarithmic: bool = False) -> Series:
    """A point with no neighbour has no line, so it needs a mark."""
    known = {n: value for n, value in enumerate(values, 1) if value is not None and (value or not is_logarithmic)}
    has_lone_points = any(n - 1 not in known and n + 1 not in known for n in known)
    heights = [log10(value) if is_logarithmic else float(value) for value in known.values()]
    marker = series.marker or ("circle" if has_lone_points else None)
    return replace(series, x=list(known), y=heights, exact=list(known.values()), marker=marker)


def _own(document: Document) -> Subject:
    return subjects(replace(document, pins=()), side=ONE_SIDE.of(document))[0]


def _shortened(document: Document, longest: int, what: str) -> list[Note]:
    if document.sections <= longest:
        return []
    return [omission(f"{what} at $N = {longest}$, short of $N = {document.sections}$.")]


def _verdict(own: Subject, weight: int, events: int, distance: int, first: int | None) -> Note:
    if own.has_spare_states:
        return warning("$N_d$ belongs to a minimal trellis; counted as entered, $A_d/N$ need not approach it.")
    if first is None:
        return warning(
            f"$d = {weight}$ is not below $2d_{{free}} = {2 * distance}$: "
            f"a word can hold two events, so $A_d/N$ need not settle."
        )
    text = f"At $d = {weight}$ tail-biting has $A_d/N = N_d = {brief_markup(events)}$ exactly from $N = {first}$ on."
    return Note(own.lead + rich(text))


def convergence_sheet(document: Document, _page: Page, work: Work) -> Sheet:
    own, offset = _own(document), WEIGHT_OFFSET.of(document)
    distance = spectrum_of(own, 1, work).free_distance
    spectrum, weight = spectrum_of(own, max(distance + 2, offset + 1), work), distance + offset
    firsts = {} if own.has_spare_states else cached(convergence.exact_from, own.code, own.dual, spectrum, work=work)
    longest = min(MAX_SWEEP, max(document.sections, 16, firsts.get(weight, 0) + 6))
    weights = range(distance, distance + len(spectrum.events))
    columns = [
        Column(math("d")),
        Column(math("N_d"), "Events of this weight"),
        Column(rich("exact from $N$"), "From this N on, tail-biting has A_d = N·N_d"),
    ]
    rows: list[tuple[Cell, ...]] = [(d, spectrum.events_at(d), firsts.get(d)) for d in weights]
    curves = []
    for block, empty in _curves(document, longest):
        sweep = cached(convergence.codewords_by_length, replace(block, sections=longest), weights[-1], work=work)
        curves.append((empty, [Fraction(count, length) for length, count in enumerate(sweep[:, weight], 1)]))
        is_swept = block.sections <= longest
        counts = sweep[block.sections - 1] if is_swept else enumerator_of(block, weights[-1], work).counts
        columns.append(Column(empty.name, f"A_d/N at N = {block.sections}"))
        rows = [(*row, Fraction(counts[d], block.sections)) for row, d in zip(rows, weights, strict=True)]

    # A short projection can have far more light words than the limit, and would flatten the other curves.
    is_logarithmic = max(max(values) for _, values in curves) > 20
    series = tuple(_filled(empty, values, is_logarithmic) for empty, values in curves)
    events, rules = spectrum.events[offset], []
    if weight in firsts:
        rules.append(Rule("exact", firsts[weight], plain("exact")))
    if events or not is_logarithmic:
        height = log10(events) if is_logarithmic else events
        rules.append(Rule("events", height, math(f"N_{{{weight}}}"), vertical=False))
    x, y = Axis(rich("sections $N$"), whole=True), Axis(math(f"A_{{{weight}}}/N"), is_logarithmic)
    notes = (
        _verdict(own, weight, events, distance, firsts.get(weight)),
        Note(rich(f"The table has $A_d/N$ at $N = {document.sections}$.")),
        *_shortened(document, longest, "The plot stops"),
    )
    return Sheet(Chart(x, y, series, tuple(rules)), Table(tuple(columns), rows, boundary=distance), notes)


def distance_sheet(document: Document, _page: Page, work: Work) -> Sheet:
    own, is_rate = _own(document), MEASURE.of(document) == "rate"
    distance = spectrum_of(own, 1, work).free_distance
    first = 0
    if not own.has_spare_states:
        first = cached(convergence.keeps_distance_from, own.code, own.dual, distance, work=work)
    longest = min(MAX_SWEEP, max(document.sections, 16, first + 4))
    columns, series = [Column(math("N"))], []
    rows: list[tuple[Cell, ...]] = [(length,) for length in range(1, longest + 1)]
    for block, empty in _curves(document, longest):
        found = cached(convergence.parameters_by_length, replace(block, sections=longest), distance, work=work)
        values: list[Fraction | int | None] = [
            Fraction(dimension, block.code.n * length) if is_rate else least
            for length, (dimension, least) in enumerate(found, 1)
        ]
        series.append(_filled(empty, values))
        columns.append(Column(empty.name))
        rows = [(*row, value) for row, value in zip(rows, values, strict=True)]

    k, n = own.code.n - own.code.k if own.dual else own.code.k, own.code.n
    if is_rate:
        y, rules = Axis(plain("rate")), [Rule("rate", k / n, math("k/n"), vertical=False)]
    else:
        y = Axis(plain("minimum distance"), whole=True)
        rules = [Rule("free-distance", distance, math("d_{free}"), vertical=False)]
        if first:
            rules.append(Rule("keeps-distance", first, math(f"N = {first}")))
    if first:
        verdict = Note(
            rich(f"Tail-biting keeps the free distance {distance} from $N = {first}$ on, at the full rate {k}/{n}.")
        )
    else:
        verdict = warning(f"The free distance {distance} belongs to a minimal trellis; the curves are as entered.")
    marked = differing(rows, [(column, 1) for column in range(2, len(columns)) if document.pins])
    notes = (verdict, Note(rich(f"The table has the {'rate' if is_rate else 'minimum distance'} at each $N$.")))
    chart = Chart(Axis(rich("sections $N$"), whole=True), y, tuple(series), tuple(rules))
    return Sheet(
        chart, Table(tuple(columns), rows, marked), (*notes, *_shortened(document, longest, "The values stop"))
    )
