"""Add the user's own measured error rates to a document, and draw them on the plot of error rates.

A measured curve has a name, a channel, a kind of error, and pairs of a channel's point and an error rate (see
`channel_options.py`). `notation/measurements/` reads the files; this module tells it which plot they are meant for.

The document holds the user's codes and options, and `OPTION.of(document)` reads one option.
A channel's point is its Eb/N₀ in decibels, or its probability of an error or erasure. Each code in the document's list
has a style, which is the index of its colour in HUES and of its marker in MARKERS.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from trellisgui.document.document import Document
from trellisgui.document.listed import ListedCode
from trellisgui.document.points import MAX_MEASURED, Measured
from trellisgui.errors import CodeError, excerpt
from trellisgui.graphics.charts.chart import Series
from trellisgui.graphics.palette import HUES, MARKERS
from trellisgui.graphics.table import PowerOfTen
from trellisgui.graphics.text.rich import plain
from trellisgui.notation.measurements.rate_headings import Errors
from trellisgui.notation.measurements.rate_tables import read_rate_file
from trellisgui.notation.measurements.rate_units import RatePlot
from trellisgui.simulation.experiment import nonzero_dimension
from trellisgui.views.common.options import ONE_SIDE
from trellisgui.views.common.shown_codes import compared_codes
from trellisgui.views.error_rates.channel_options import ERROR, abscissa, channel_of, is_gaussian

_LONGEST_NAME = 80  # characters that a document keeps of a curve's name
_LONGEST_QUOTED_NAME = 40  # characters of the name that a message shows


def read_measured(document: Document, path: Path) -> tuple[list[Measured], list[str], list[str]]:
    """Read a file of points for the channel that is shown.

    Return its curves, sentences that say how it was read, and warnings about readings that may be wrong.
    """
    block = document.listed.block
    channel = channel_of(document)
    errors: Errors = "bit" if ERROR.of(document) == "bit" else "block"
    # The code's dimension and length are asked for only if the file needs its rate, as for Es/N₀.
    plot = RatePlot(channel, errors, lambda: (nonzero_dimension(block), block.length))
    file_curves, remarks = read_rate_file(path, plot)
    curves = []
    for curve in file_curves:
        name = path.stem if len(file_curves) == 1 else f"{path.stem}, {curve.title}"
        curves.append(Measured(name[-_LONGEST_NAME:], channel, curve.errors, curve.points))
    added = [f"{excerpt(curve.name, _LONGEST_QUOTED_NAME)} is added to the {curve.error} errors." for curve in curves]
    return curves, added + remarks.notes, remarks.doubts


def with_measured(document: Document, curves: Sequence[Measured]) -> Document:
    """Return the document with these curves added, each in place of any with the same name, channel and error.

    If none is for the kind of error that is shown, bit or block, the plot switches to the first curve's kind.
    """
    by_name = {(curve.name, curve.channel, curve.error): curve for curve in (*document.measured, *curves)}
    if len(by_name) > MAX_MEASURED:
        raise CodeError(f"A document holds up to {MAX_MEASURED} curves of your own. Remove some first.")
    if all(curve.error != ERROR.of(document) for curve in curves):
        document = ERROR.set(document, curves[0].error)
    return replace(document, measured=tuple(by_name.values()))


def _mentions_rate(name: str, listed: ListedCode) -> bool:
    """Tell whether a curve's name holds this code's rate, as in 3/4 or r3_4."""
    rate = Fraction(listed.code.k, listed.code.n)
    return bool(re.search(rf"(?<!\d){rate.numerator}[/_-]{rate.denominator}(?!\d)", name))


def _style_of_named_code(name: str, document: Document) -> int | None:
    """Return the style of the shown code that a curve's name points to, or None if it points to no single one.

    The name must hold the title of exactly one code, or failing that the rate of exactly one.
    """
    if ONE_SIDE.of(document) != "code":  # the plot shows the duals
        return None
    codes = [listed for _, listed in compared_codes(document)]
    by_title = [listed for listed in codes if listed.title.lower() in name.lower()]
    by_rate = [listed for listed in codes if _mentions_rate(name, listed)]
    for matches in (by_title, by_rate):
        if len(matches) == 1:
            return matches[0].style
    return None


def measured_series(document: Document) -> list[Series]:
    """Return hollow marks for each measured curve that belongs on this plot.

    The first curve that names a code takes that code's colour and marker. Other curves take the styles that follow
    those of the codes, starting over when the palette runs out. A point at which the channel's probability is 0 has no
    place on the logarithmic axis, and is left out.
    """
    first_free_style = max(listed.style for listed in document.codes) + 1
    taken_styles = set()
    series = []
    for number, curve in enumerate(document.measured):
        points = [(point, rate) for point, rate in curve.points if is_gaussian(document) or point > 0]
        if not points or curve.channel != channel_of(document) or curve.error != ERROR.of(document):
            continue
        style = _style_of_named_code(curve.name, document)
        if style is None or style in taken_styles:
            style = (first_free_style + number) % len(HUES)
        taken_styles.add(style)
        x = [abscissa(document, point) for point, _ in points]
        y = [math.log10(rate) for _, rate in points]
        line = Series(f"measured-{number}", plain(curve.name), x, y, HUES[style], exact=list(map(PowerOfTen, y)))
        series.append(replace(line, dash=None, marker=MARKERS[style], hollow=True))
    return series
