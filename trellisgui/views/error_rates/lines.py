"""Give the computed curves of the plot of error rates their styles and their names.

Each code has one main line, its union bound if that is drawn. That line is solid and carries the code's short name (see
`code_names.py`), or in a plot of one code the kind of curve. The code's other lines have a dash pattern for each kind.
If several codes' names have no room on the curves, dashes tell the codes apart instead, widths tell the kinds apart,
and a legend lists every line. A ShownCode is one of the codes in the plot, or its dual.

A Curve (`bounds.py`) holds the computed rates of one bound or estimate, and a Series is the line that draws it. A
line has two looks. Its `Naming` gives the name on the curve, the words in the legend, the dashes and the width for when
the names have room. Its own `name`, `dash` and `size` apply when they have none.
"""

from collections.abc import Sequence
from dataclasses import replace

from trellisgui.graphics.charts.chart import Naming, Series
from trellisgui.graphics.table import PowerOfTen
from trellisgui.graphics.text.rich import Rich, plain
from trellisgui.views.common.links import DominantWords
from trellisgui.views.common.shown_codes import ShownCode
from trellisgui.views.error_rates.bounds import Curve

# Dashes are the numbers of patterns in palette.DASHES, and widths are multiples of the usual one.
_DASHES = {"tangential": 1, "textbook": 3, "estimate": 2}
_MAIN_WIDTH = 1.25
_WIDTHS_WITHOUT_NAMES = {"tangential": 2.1, "textbook": 0.35, "estimate": 0.65}  # where dashes tell the codes apart


def _plain_line(curve: Curve, x: Sequence[float]) -> Series:
    """Return a curve's line. A click on it selects the words or error events of the weight that adds most there."""
    shown_code = curve.shown_code
    rates = curve.values.log10_rates
    paths = shown_code.events if curve.is_from_spectrum else shown_code.words
    link = DominantWords(paths, tuple(zip(x, curve.values.dominant_weights, strict=True)))
    line = shown_code.curve(x, rates, [PowerOfTen(rate) for rate in rates], link)
    # Saved edits refer to a line by its key. Lines of one family are not restyled where they overlap.
    key = line.key if curve.kind == "union" else f"{line.key}/{curve.kind}"
    return replace(line, key=key, family=shown_code.key, short_name=())


def _line_of_single_code(line: Series, curve: Curve, is_main: bool) -> Series:
    """Return a line of a plot of one code. It is named after its kind, such as "union bound"."""
    naming = Naming(curve.wording, size=_MAIN_WIDTH)
    if not is_main and curve.kind == "estimate":
        line = replace(line, ink="text")  # it mostly lies on the bound, and must show there
    if not is_main:
        naming = naming._replace(dash=_DASHES[curve.kind])
    return replace(line, name=curve.wording, dash=naming.dash, size=naming.size, naming=naming)


def _main_line(line: Series, curve: Curve, code_name: Rich, mains: Sequence[Curve], is_keyed: bool) -> Series:
    """Return the main line of one of several codes. `mains` holds the main curves of all the codes.

    `is_keyed` says that the plot has other kinds of line or mark too, so the legend must say what a solid line is.
    """
    full_name = code_name + plain(", ") + curve.wording
    if any(main.wording != curve.wording for main in mains):  # a bound must not be taken for an estimate
        return replace(line, name=full_name, naming=Naming(full_name, size=_MAIN_WIDTH))
    naming = Naming(code_name, curve.wording if is_keyed else (), size=_MAIN_WIDTH)
    return replace(line, name=full_name if is_keyed else code_name, naming=naming)


def _further_line(line: Series, curve: Curve, code_name: Rich) -> Series:
    """Return a line of one of several codes that is not its main one."""
    naming = Naming(in_legend=curve.wording, dash=_DASHES[curve.kind])
    if curve.kind == "textbook":  # it is at another code rate and runs apart from the main line, so it needs a name
        naming = naming._replace(on_curve=code_name)
    name = code_name + plain(", ") + curve.wording
    return replace(line, name=name, size=_WIDTHS_WITHOUT_NAMES[curve.kind], naming=naming)


def lines_of(
    curves: Sequence[Curve], x: Sequence[float], code_names: dict[ShownCode, Rich], has_points: bool
) -> list[Series]:
    """Return a line for each of the curves, which are computed at the values `x` of the horizontal axis.

    The first curve of each code gives its main line. `code_names` holds an empty name if there is only one code, and
    `has_points` says whether the plot also shows simulated or measured points.
    """
    mains: dict[ShownCode, Curve] = {}
    for curve in curves:
        mains.setdefault(curve.shown_code, curve)
    is_keyed = has_points or len(curves) > len(mains)
    lines = []
    for curve in curves:
        line = _plain_line(curve, x)
        is_main = mains[curve.shown_code] is curve
        code_name = code_names[curve.shown_code]
        if not code_name:
            lines.append(_line_of_single_code(line, curve, is_main))
        elif is_main:
            lines.append(_main_line(line, curve, code_name, list(mains.values()), is_keyed))
        else:
            lines.append(_further_line(line, curve, code_name))
    return lines
