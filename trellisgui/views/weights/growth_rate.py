"""Build the view "Growth rate": the limit of the weight enumerators as the number of sections N grows.

A long terminated code over GF(q) has about q^(nN·r(δ)) words of weight δ·nN. The growth rate r(δ) is the minimum over
x > 0 of (log λ(x) − nδ log x)/n, with logarithms to base q, where λ(x) is the largest eigenvalue of the weight
adjacency matrix. The reason is that A_w·xʷ ≤ A(x) ≈ λ(x)ᴺ for every x. `analysis/perron.py` traces the curve with x as
its parameter. The plot adds the curve of a random code if all codes share a field and rate.
For a single code it also shows (log_q A_w)/(nN) at three block lengths, which approaches the curve.

The builder is given the user's codes and settings as a `Document`, and returns a `Sheet`: a plot, a table and notes. A
shown code is one of the user's codes, or its dual, with its name and colour (see `views/common/shown_codes.py`). Codes
are said to be compared when several are shown, and the main code is then the one being edited.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from trellisgui.analysis import perron
from trellisgui.analysis.weight_growth import growth_points
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.graphics.charts.chart import Axis, Chart, Series
from trellisgui.graphics.page import Page
from trellisgui.graphics.palette import HUES, MARKERS
from trellisgui.graphics.sheet import Note, Sheet
from trellisgui.graphics.table import Cell, Column, Table
from trellisgui.graphics.text.rich import math_text, plain, rich
from trellisgui.views.common.enumerators import enumerator_of
from trellisgui.views.common.inputs import Input
from trellisgui.views.common.legend_names import plotted_codes
from trellisgui.views.common.links import DominantWords, OtherBlock, TypicalWords
from trellisgui.views.common.options import ONE_SIDE
from trellisgui.views.common.shown_codes import ShownCode, compared_codes, main_code, shown_codes
from trellisgui.views.common.weight_charts import plot_title

_LONGEST_BLOCK = 256  # symbols; a longer block has too many marks to tell apart
_LEAST_TABULATED = 1e-3  # relative weight; many traced points crowd below it
_MARGIN = 0.08  # of the highest value, left free above and below the curves
_DOTTED = 8  # the number of a pattern in palette.DASHES


class _Point(NamedTuple):
    relative_weight: float
    growth_rate: float  # as a logarithm to base q


_Curve = dict[float, _Point]  # by the parameter x


def unstated_in_growth(document: Document) -> Input:
    """Return the settings that the caption must not state, since the limit does not depend on them.

    That is N. If codes are compared, no blocks are plotted, so it is also the termination and the choice of trellis.
    """
    if len(compared_codes(document)) > 1:
        return Input.BLOCK
    return Input.SECTIONS


def growth_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """Plot and tabulate r(δ) for each shown code."""
    shown = plotted_codes(document, page, terminated=False, side=ONE_SIDE.of(document))
    main = main_code(shown)
    curves = [_curve(shown_code, work) for shown_code in shown]
    series = [_limit_series(shown_code, curve) for shown_code, curve in zip(shown, curves, strict=True)]
    if not main.is_compared:
        series += _block_series(document, main, work)
    if len({(each.code.q, each.code.k / each.code.n) for each in shown}) == 1:
        series.append(_random_code_series(main))

    base = main.code.q if len({each.code.q for each in shown}) == 1 else "q"
    top = max(max(each.y) for each in series)
    x_axis = Axis(rich("relative weight $δ = w/(nN)$"), low=0, high=1)
    y_axis = Axis(rich(f"$(log_{{{base}}} A_w)/(nN)$"), low=-_MARGIN * top, high=(1 + _MARGIN) * top)
    meaning = (
        f"A long terminated code has about ${base}^{{nNr}}$ words of weight $δnN$, "
        f"where $r(δ)$ is the minimum over $x$ of $(log λ(x) - nδ log x)/n$."
    )
    title = plot_title("Asymptotic growth rate $r(δ)$ of the weight enumerator", shown)
    return Sheet(Chart(x_axis, y_axis, tuple(series)), _table(shown, curves), (Note(rich(meaning)),), title=title)


def _curve(shown_code: ShownCode, work: Work) -> _Curve:
    """Trace the code's growth rate, and change it from natural logarithms to those of base q."""
    traced = cached(perron.growth_curve, shown_code.code, shown_code.dual, work=work)
    growth_rates = traced.growth_rate / math.log(shown_code.code.q)
    points = map(_Point, traced.relative_weight.tolist(), growth_rates.tolist())
    return dict(zip(traced.x.tolist(), points, strict=True))


def _limit_series(shown_code: ShownCode, curve: _Curve) -> Series:
    """Return r(δ) as a line from the origin. A click on it selects words of that relative weight."""
    # The link pairs each δ with nδ, the weight for each section.
    x = [0, *(point.relative_weight for point in curve.values())]
    y = [0, *(point.growth_rate for point in curve.values())]
    link = TypicalWords(shown_code.words, tuple((delta, delta * shown_code.code.n) for delta in x))
    line = shown_code.curve(x, y, link=link)
    if shown_code.is_compared:
        return line
    return replace(line, name=math_text("r(δ)"))


def _block_series(document: Document, main: ShownCode, work: Work) -> list[Series]:
    """Return (log_q A_w)/(nN) at N, 2N and 4N sections, or at three shorter lengths if those are too long."""
    block = main_code(shown_codes(document, side=ONE_SIDE.of(document))).block
    termination = document.codes[main.index].block.termination
    n = main.code.n
    longest = max(4, min(4 * block.sections, _LONGEST_BLOCK // n))  # at least 4, so that a quarter of it is a length
    hues = [hue for hue in HUES[2:] if hue != main.ink]  # the first two mean a code and its dual
    series = []
    for i, sections in enumerate((longest // 4, longest // 2, longest)):
        counts = enumerator_of(replace(block, sections=sections), None, work).counts
        weights, x, y = growth_points(counts, n * sections, main.code.q)
        words = DominantWords(main.words, tuple(zip(x, weights, strict=True)))
        link = OtherBlock(main.index, termination, words, sections)
        name = math_text(f"N = {sections}")
        series.append(Series(f"length-{i + 1}", name, x, y, hues[i], dash=None, marker=MARKERS[i], link=link))
    return series


def _random_code_series(shown_code: ShownCode) -> Series:
    """Return the growth rate H_q(δ) − (1 − R) of a random linear code of this rate R. H_q is the q-ary entropy."""
    q = shown_code.code.q
    relative_weights = np.linspace(0.001, 0.999, num=250)  # the formula takes logarithms of δ and of 1 − δ
    rate = shown_code.inputs_per_section / shown_code.code.n
    growth_rates = perron.random_growth_rate(relative_weights, q, rate) / math.log(q)
    return Series("random", plain("random code"), relative_weights.tolist(), growth_rates.tolist(), "muted", _DOTTED)


def _table(shown: Sequence[ShownCode], curves: Sequence[_Curve]) -> Table:
    """Tabulate δ and r(δ) at each x at which every curve has a point, unless the first curve's δ is nearly 0."""
    columns = [Column(math_text("x"), "The point at which the minimum is attained")]
    for shown_code in shown:
        columns.append(Column(shown_code.prefix + math_text("δ"), "Weight for each symbol"))
        columns.append(Column(shown_code.prefix + math_text("r(δ)"), "log_q A_w for each symbol"))
    rows: list[tuple[Cell, ...]] = []
    for x, point in curves[0].items():
        if point.relative_weight > _LEAST_TABULATED and all(x in curve for curve in curves):
            values = [round(value, 6) + 0.0 for curve in curves for value in curve[x]]  # adding 0.0 turns −0 into 0
            rows.append((float(f"{x:.5g}"), *values))
    return Table(tuple(columns), rows)
