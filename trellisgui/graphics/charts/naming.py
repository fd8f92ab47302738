"""This module lists the ways in which a chart could say which series is which, from the best to the plainest.

The best is a short name on each curve, with a legend only for what those names leave open. The plainest is a legend of
every series. `layout.py` takes the first way for which there is room. A series may have a `Naming` (chart.py),
which gives the short name for its curve, the words for the legend, and the dashes and width that go with those.
"""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from trellisgui.graphics.charts.chart import Chart, Series
from trellisgui.graphics.text.rich import Rich

# These limits apply where no series has a Naming.
_MOST_CURVES = 8  # more curves than this get a legend
_MOST_POINTS = 600  # a legend is also used if some curve has this many points or more


class Scheme(NamedTuple):
    """A Scheme is one way of naming the series of a chart."""

    chart: Chart  # with the series in the styles that go with this way
    on_curves: list[Series]
    in_legend: list[Series]  # an entry can stand for several series, and is then not itself drawn in the frame


def _is_plain_curve(series: Series) -> bool:
    """Tell whether a series is a line without marks, and short enough for a quick search for its name's place."""
    return series.dash is not None and not series.marker and 1 < len(series.x) < _MOST_POINTS


def _restyled(series: Series) -> Series:
    """Return the series in the style that it has when the curves carry their names."""
    if series.naming is None or series.dash is None:
        return series
    return replace(series, dash=series.naming.dash, size=series.naming.size)


def _shared_entries(drawn: list[Series]) -> list[Series]:
    """Return the legend's entries when the curves carry their names. Series with the same words share an entry."""
    groups: dict[Rich, list[Series]] = defaultdict(list)
    for series in drawn:
        if words := series.naming.in_legend if series.naming else series.name:
            groups[words].append(series)
    entries = []
    for words, (first, *others) in groups.items():
        entry = replace(first, name=words, short_name=()) if first.naming else first
        if any(other.ink != first.ink for other in others):
            entry = replace(entry, ink="text")  # it stands for several colours, so it takes none of them
        entries.append(entry)
    return entries


def legend_only(chart: Chart) -> Scheme:
    """Return the scheme in which a legend lists every series that has a name and shows inside the frame."""
    return Scheme(chart, [], [series for series in chart.drawn() if series.name])


def schemes_with_names(chart: Chart) -> list[Scheme]:
    """Return the schemes that put names on curves, the best first.

    If no series has a Naming, two to _MOST_CURVES plain curves can carry their full names, and other charts get no
    scheme. Otherwise the first scheme follows the Namings. If there are reference curves, such as "uncoded", a second
    scheme names only those on their curves, and lists the others in a legend.
    """
    named = legend_only(chart).in_legend
    if not any(series.naming for series in named):
        if 1 < len(named) <= _MOST_CURVES and all(map(_is_plain_curve, named)):
            return [Scheme(chart, named, [])]
        return []
    restyled = replace(chart, series=tuple(map(_restyled, chart.series)))
    drawn = restyled.drawn()
    on_curves = [series for series in drawn if series.naming and series.naming.on_curve]
    schemes = [Scheme(restyled, on_curves, _shared_entries(drawn))]
    references = [series for series in named if series.naming and series.naming.is_reference]
    if references:
        schemes.append(Scheme(chart, references, [series for series in named if series not in references]))
    return schemes
