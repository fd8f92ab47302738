"""The limit of long codes: the growth rate, the Perron root, and the series of its logarithm."""

import math as numbers
from dataclasses import replace

import numpy as np

from trellisgui.analysis import perron
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.figures.chart import MARKERS, Axis, Chart, Series, log10
from trellisgui.figures.options import ONE_SIDE, TERMS
from trellisgui.figures.palette import DASHES, SERIES
from trellisgui.figures.results.enumerator import enumerator_of, weights_series
from trellisgui.figures.results.subjects import compared, spectrum_of, subjects, twice_free_distance
from trellisgui.figures.sheet import Note, Page, Sheet, omission
from trellisgui.figures.table import Cell, Column, Table, differing
from trellisgui.figures.text import math, plain, rich

_POINTS = tuple(i / 20 for i in range(21))


def growth_sheet(document: Document, _page: Page, work: Work) -> Sheet:
    shown = subjects(document, terminated=False, side=ONE_SIDE.of(document))
    own, q = shown[0], document.code.field.order
    curves = [cached(perron.growth_curve, s.code, s.dual, work=work) for s in shown]
    rates = [curve.growth_rate / numbers.log(s.code.field.order) for s, curve in zip(shown, curves, strict=True)]
    series = [
        replace(
            s.curve([0, *curve.relative_weight.tolist()], [0, *rate.tolist()]),
            name=s.name if s.is_compared else math("r(δ)"),
        )
        for s, curve, rate in zip(shown, curves, rates, strict=True)
    ]
    block = document.block.orthogonal() if own.dual else document.block
    longest = max(4, min(4 * document.sections, 256 // document.code.n))
    for i, sections in enumerate(() if own.is_compared else (longest // 4, longest // 2, longest)):
        counts, length = enumerator_of(replace(block, sections=sections), None, work).counts, sections * block.code.n
        weights = [w for w, count in enumerate(counts) if count]
        y = [numbers.log(counts[w], q) / length for w in weights]
        x = [w / length for w in weights]
        series.append(Series(f"length-{i + 1}", math(f"N = {sections}"), x, y, SERIES[2 + i], None, MARKERS[i]))
    rate = document.code.k / document.code.n
    grid = np.linspace(0.001, 0.999, 250)
    random = perron.random_growth_rate(grid, q, 1 - rate if own.dual else rate) / numbers.log(q)
    series.append(Series("random", plain("random code"), grid.tolist(), random.tolist(), "muted", 2))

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
    top = max(max(s.y) for s in series)
    y_axis = Axis(rich(f"$(log_{{{q}}} A_w)/nN$"), low=-0.08 * top, high=1.08 * top)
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
        series.append(
            replace(s.curve(_POINTS, direct.tolist()), name=title, dash=(2 * s.number + s.dual) % len(DASHES))
        )
        columns.append(Column(title, "The largest eigenvalue of the HWAM at x"))
        values.append(direct)
        if s.dual and not s.number:
            transform = np.exp(cached(perron.transformed_log_root, s.code, False, _POINTS, work=work))
            series.append(Series("transform", rich("transform of $λ$"), _POINTS, transform.tolist(), "text", 6))
            columns.append(Column(rich("transform of $λ$"), "(1 + (q−1)x)ⁿ·λ(y)/qᵏ"))
            values.append(transform)
            gap = float(np.abs(transform / direct - 1).max())
    rows: list[tuple[Cell, ...]] = [(x, *(float(column[i]) for column in values)) for i, x in enumerate(_POINTS)]
    notes = [Note(rich("$λ(x)$ is the Perron root of $Λ(x)$, and $λ^⊥(x) = (1 + (q - 1)x)^n λ(y)/q^k$."))]
    if any(s.dual and not s.number for s in shown):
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
            Column(s.heading("N_d"), "Events of weight d"),
            Column(s.lead + math("log λ"), "The coefficient of x^d in log λ(x)"),
        ]
        rows = [(*row, spectrum.events_at(d), log[d]) for row, d in zip(rows, weights, strict=True)]
        logs.append(dict[int, Cell](enumerate(log)))
        series.append(
            replace(weights_series(s, spectrum.events, distance), name=s.lead + plain("free spectrum"), hollow=False)
        )
        positive = [d for d in weights if log[d] > 0]
        marks = s.marks(positive, [log10(log[d]) for d in positive], [log[d] for d in positive])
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
