"""Build the view "Perron root": the largest eigenvalue λ(x) of the weight adjacency matrix Λ(x), for 0 ≤ x ≤ 1.

The enumerator of a long terminated code grows like λ(x)ᴺ. The MacWilliams identity for those block codes therefore
gives one between the roots of a code of rate k/n over GF(q) and of its dual:

    λ⊥(x) = (1 + (q − 1)x)ⁿ · λ(y) / qᵏ,   with y = (1 − x)/(1 + (q − 1)x).

The view shows λ and λ⊥ for each listed code, and checks this identity for the main one.

A view is one way to look at a code. It is built from the document, which holds the user's codes and settings, and is
returned as a Sheet: a figure or a table with its notes. The listed codes are those that the user compares, and the main
code is the current one, or the first if that is hidden. A ShownCode is one of them or its dual, with its name and
style.
"""

from dataclasses import replace

import numpy as np

from trellisgui.analysis import perron
from trellisgui.analysis.weight_growth import typical_weights
from trellisgui.computing.arrays import Reals
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.graphics.charts.chart import Axis, Chart, Series
from trellisgui.graphics.page import Page
from trellisgui.graphics.palette import DASHES
from trellisgui.graphics.sheet import Note, Sheet, warning
from trellisgui.graphics.table import Column, Table
from trellisgui.graphics.text.rich import math_text, plain, rich
from trellisgui.views.common.links import TypicalWords
from trellisgui.views.common.shown_codes import ShownCode, main_code, shown_codes

_POINTS = tuple(i / 20 for i in range(21))  # the values of x
_TOLERANCE = 1e-8  # the relative difference below which the two sides agree
_SPARSE_DASHES = 6  # an index into DASHES; the transform lies on the dual's curve, which shows through the gaps


def perron_sheet(document: Document, _page: Page, work: Work) -> Sheet:
    """Plot and tabulate the roots, and the transform of the main code's root."""
    shown = shown_codes(document, terminated=False, side="both")
    series = []
    columns = [Column(math_text("x"))]
    notes = [Note(rich("$λ(x)$ is the Perron root of $Λ(x)$, and $λ^⊥(x) = (1 + (q - 1)x)^n λ(y)/q^k$."))]
    for shown_code in shown:
        roots = np.exp(cached(perron.log_perron_root, shown_code.code, shown_code.dual, _POINTS, work=work))
        curve = _root_series(shown_code, roots)
        series.append(curve)
        columns.append(Column(curve.name, "The largest eigenvalue of the HWAM at x"))
        if shown_code.dual and shown_code.index == main_code(shown).index:
            # False asks for the transform of the code's own root, which should equal the dual's `roots`.
            transform = np.exp(cached(perron.transformed_log_root, shown_code.code, False, _POINTS, work=work))
            name = rich("transform of $λ$")
            series.append(
                Series("transform", name, _POINTS, transform.tolist(), "text", _SPARSE_DASHES, link=curve.link)
            )
            columns.append(Column(name, "(1 + (q−1)x)ⁿ·λ(y)/qᵏ"))
            notes.append(_verdict(transform, roots))
    rows = list(zip(_POINTS, *(curve.y for curve in series), strict=True))
    chart = Chart(Axis(math_text("x"), low=0, high=1), Axis(plain("Perron root")), tuple(series))
    return Sheet(chart, Table(tuple(columns), rows), tuple(notes))


def _root_series(shown_code: ShownCode, roots: Reals) -> Series:
    """Return the curve of one root.

    The terms A_w·xʷ of Tr Λᴺ peak near w = N·x·λ′(x)/λ(x), so a click at x selects the words of about that weight.
    """
    weights = typical_weights(_POINTS, roots).tolist()
    link = TypicalWords(shown_code.words, tuple(zip(_POINTS, weights, strict=True)))
    curve = shown_code.curve(_POINTS, roots.tolist(), link=link)
    if shown_code.is_compared:  # a code and its dual then share a colour, and need different dashes
        dash = (2 * shown_code.style + int(shown_code.dual)) % len(DASHES)
        return replace(curve, name=shown_code.name + rich(": $λ$"), dash=dash)
    return replace(curve, name=math_text("λ^⊥(x)" if shown_code.dual else "λ(x)"))


def _verdict(transform: Reals, dual_roots: Reals) -> Note:
    """Say whether both sides of the identity agree.

    Each root is found by an iteration, and is NaN if that did not settle.
    """
    if np.abs(transform / dual_roots - 1).max() < _TOLERANCE:
        return Note(rich("Both sides agree to eight digits."), "good")
    if np.isnan(transform + dual_roots).any():
        return warning("The iteration did not settle at every point.")
    return warning("The two sides do not agree to eight digits.")
