"""The limit of long codes: the growth rate, the Perron root, and the series of its logarithm."""

import math as numbers
from dataclasses import replace

import numpy as np

from trellisgui.analysis import perron
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.figures.chart import Axis, Chart, Series, log10
from trellisgui.figures.links import Behind, OtherBlock, TypicalWords
from trellisgui.figures.options import ONE_SIDE, TERMS
from trellisgui.figures.palette import DASHES, HUES, MARKERS
from trellisgui.figures.results.enumerator import enumerator_of, weights_series
from trellisgui.figures.results.subjects import compared, foremost, spectrum_of, subjects, twice_free_distance
from trellisgui.figures.sheet import Note, Page, Sheet, omission
from trellisgui.figures.table import Cell, Column, Table, differing
from trellisgui.figures.text import math, plain, rich

_POINTS = tuple(i / 20 for i in range(21))


def growth_sheet(document: Document, _page: Page, work: Work) -> Sheet:
    shown = subjects(document, terminated=False, side=ONE_SIDE.of(document))
    own, block = foremost(shown), foremost(subjects(document, side=ONE_SIDE.of(document))).block
    q, n = own.code.field.order, own.code.n
    curves = [cached(perron.growth_curve, s.code, s.dual, work=work) for s in shown]
    rates = [curve.growth_rate / numbers.log(s.code.field.order) for s, curve in zip(shown, curves, strict=True)]
    series = []
    for s, curve, heights in zip(shown, curves, rates, strict=True):
        x = [0, *curve.relative_weight.tolist()]
        line = s.curve(x, [0, *heights.tolist()], link=TypicalWords(s.words, tuple((d, d * s.code.n) for d in x)))
        series.append(line if s.is_compared else replace(line, name=math("r(δ)")))
    longest, hues = max(4, min(4 * block.sections, 256 // n)), [hue for hue in HUES[2:] if hue != own.ink]
    for i, sections in enumerate(() if own.is_compared else (longest // 4, longest // 2, longest)):
        counts, length = enumerator_of(replace(block, sections=sections), None, work).counts, sections * n
        weights = [w for w, count in enumerate(counts) if count]
        x, y = [w / length for w in weights], [numbers.log(counts[w], q) / length for w in weights]
        words = Behind(own.words, tuple(zip(x, weights, strict=True)))
        link = OtherBlock(own.index, document.codes[own.index].block.termination, words, sections)
        series.append(Series(f"length-{i + 1}", math(f"N = {sections}"), x, y, hues[i], None, MARKERS[i], link=link))
    rate = own.code.k / n
    grid = np.linspace(0.001, 0.999, 250)
    random = perron.random_growth_rate(grid, q, 1 - rate if own.dual else rate) / numbers.log(q)
    if len({(s.code.field.order, s.code.k / s.code.n) for s in shown}) == 1:
        series.append(Series("random", plain("random code"), grid.tolist(), random.tolist(), "muted", 8))

    columns = [Column(math("x"), "The point at which the minimum is attained")]
    for s in shown:
        columns += [
            Column(s.lead + math("δ"), "Weight for each symbol"),
            Column(s.lead + math("r(δ)"), "log_q A_w for each symbol"),
        ]
    points = [
        {x: (d, r) for x, d, r in zip(c.x.tolist(), c.relative_weight.tolist(), rate.tolist(), strict=True)}
        for c, rate in zip(curves, rates, strict=True)
    ]
    rows: list[tuple[Cell, ...]] = [
        (float(f"{x:.5g}"), *(round(value, 6) + 0.0 for found in points for value in found[x]))
        for x in points[0]
        if all(x in found for found in points) and points[0][x][0] > 1e-3
    ]
    base = q if len({s.code.field.order for s in shown}) == 1 else "q"
    top = max(max(s.y) for s in series)
    y_axis = Axis(rich(f"$(log_{{{base}}} A_w)/nN$"), low=-0.08 * top, high=1.08 * top)
    note = Note(
        rich(
            f"A long terminated code has about ${q}^{{nNr}}$ words of weight $δnN$, "
            f"where $r(δ)$ is the minimum over $x$ of $(log λ(x) - nδ log x)/n$."
        )
    )
    return Sheet(
        Chart(Axis(rich("relative weight $δ = w/nN$"), low=0, high=1), y_axis, tuple(series)),
        Table(tuple(columns), rows),
        (note,),
    )


def perron_sheet(document: Document, _page: Page, work: Work) -> Sheet:
    shown = subjects(document, terminated=False, side="both")
    series, columns, values, gap = [], [Column(math("x"))], [], 0.0
    for s in shown:
        direct = np.exp(cached(perron.log_perron_root, s.code, s.dual, _POINTS, work=work))
        title = s.name + rich(": $λ$") if s.is_compared else math("λ^⊥(x)" if s.dual else "λ(x)")
        # x·λ′/λ is the weight for each section of the words that make up most of Tr Λᴺ at x.
        typical = np.array(_POINTS) * np.gradient(np.log(direct), _POINTS)
        link = TypicalWords(s.words, tuple(zip(_POINTS, np.nan_to_num(typical).tolist(), strict=True)))
        dash = (2 * s.style + s.dual) % len(DASHES) if s.is_compared else int(s.dual)
        series.append(replace(s.curve(_POINTS, direct.tolist(), link=link), name=title, dash=dash))
        columns.append(Column(title, "The largest eigenvalue of the HWAM at x"))
        values.append(direct)
        if s.dual and s.index == foremost(shown).index:
            transform = np.exp(cached(perron.transformed_log_root, s.code, False, _POINTS, work=work))
            series.append(
                Series("transform", rich("transform of $λ$"), _POINTS, transform.tolist(), "text", 6, link=link)
            )
            columns.append(Column(rich("transform of $λ$"), "(1 + (q−1)x)ⁿ·λ(y)/qᵏ"))
            values.append(transform)
            gap = float(np.abs(transform / direct - 1).max())
    rows: list[tuple[Cell, ...]] = [(x, *(float(column[i]) for column in values)) for i, x in enumerate(_POINTS)]
    notes = [Note(rich("$λ(x)$ is the Perron root of $Λ(x)$, and $λ^⊥(x) = (1 + (q - 1)x)^n λ(y)/q^k$."))]
    if any(s.dual and s.index == foremost(shown).index for s in shown):
        holds = gap < 1e-8
        notes.append(
            Note(
                rich("Both sides agree to eight digits." if holds else "The iteration did not settle at every point."),
                "good" if holds else "warning",
            )
        )
    return Sheet(
        Chart(Axis(math("x"), low=0, high=1), Axis(plain("Perron root")), tuple(series)),
        Table(tuple(columns), rows),
        tuple(notes),
    )


def series_sheet(document: Document, _page: Page, work: Work) -> Sheet:
    shown = subjects(document, terminated=False, side=ONE_SIDE.of(document))
    distances = [spectrum_of(s, 1, work).free_distance for s in shown]
    weights = range(min(distances), max(2 * distances[0] + 3, distances[0] + TERMS.of(document)))
    columns, series, logs = [Column(math("d"))], [], []
    rows: list[tuple[Cell, ...]] = [(d,) for d in weights]
    omissions: tuple[Note, ...] = ()
    for s, distance in zip(shown, distances, strict=True):
        spectrum = spectrum_of(s, max(1, weights.stop - distance), work)
        log = cached(perron.log_root_series, s.code, s.dual, weights[-1], work=work)
        columns += [
            s.column("N_d", "Events of weight d", s.events),
            Column(s.lead + math("log λ"), "The coefficient of x^d in log λ(x)", s.events),
        ]
        rows = [(*row, spectrum.events_at(d), log[d]) for row, d in zip(rows, weights, strict=True)]
        logs.append(dict[int, Cell](enumerate(log)))
        series.append(
            replace(
                weights_series(s, spectrum.events, s.events, distance),
                name=s.lead + plain("free spectrum"),
                hollow=False,
            )
        )
        positive = [d for d in weights if log[d] > 0]
        marks = s.marks(positive, [log10(log[d]) for d in positive], [log[d] for d in positive], s.events)
        series.append(replace(marks, key=f"{s.key}/log", name=s.lead + math("log λ"), hollow=True))
        if any(log[d] < 0 for d in weights):
            omissions = (omission("Negative coefficients are in the table only."),)
    marked = differing(rows, [(column, column - 1) for column in range(2, len(columns), 2)])
    first = min((weights[r] for r, c in marked if c == 2), default=None)
    text = "The series of $log λ(x)$ and the free spectrum " + (
        f"agree below weight {first}" if first else "agree at every weight shown"
    )
    notes = (Note(rich(f"{text}; $2d_{{free}} = {2 * distances[0]}$.")), *compared(shown, logs, "series of $log λ$")[1])
    chart = Chart(
        Axis(rich("weight $d$"), whole=True),
        Axis(plain("coefficient"), logarithmic=True),
        tuple(series),
        (twice_free_distance(distances[0]),),
    )
    return Sheet(chart, Table(tuple(columns), rows, marked, weights.index(2 * distances[0])), notes + omissions)
