"""This module applies an author's edits to the series, the axes and the rules (titled straight lines) of a chart.

An Edit (see edit.py) rewords, restyles or hides one part of a figure, which it names by a path such as "series/KEY" or
"axis/x/label". `chart.edit_of(part)` returns an edit that changes nothing if the author has made none. Edits that move
a text or add one need the chart's layout, so they are kept in the chart and charts/as_shapes.py applies them later.

On a logarithmic axis a chart holds base-10 logarithms, whereas an edit gives the ends of a range as true values.
A parameter `name` is the name of an axis, "x" or "y", and `notes` is a list to which warnings for the user are added.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

from trellisgui.graphics.charts.chart import Axis, Chart, Naming, Rule, Series
from trellisgui.graphics.edits.edit import Edit
from trellisgui.graphics.sheet import Note, omission, warning
from trellisgui.graphics.text.author_markup import from_markup
from trellisgui.graphics.text.rich import Rich

_LARGEST_POWER = 300  # a linear axis holds floats, which end near 10^308
_LEAST_RANGE = 1e-9  # relative to its upper end; a narrower range cannot be divided into ticks


def _edited_text(edit: Edit, original: Rich) -> Rich:
    """Return the text as the edit leaves it: empty if it is hidden, and otherwise the author's wording if any."""
    if edit.hidden:
        return ()
    if edit.text is None:
        return original
    return from_markup(edit.text)


def _edited_naming(naming: Naming, edit: Edit, new_name: Rich | None) -> Naming:
    """Apply a series' edit to its Naming, which is the name and style that it has when curves carry their names.

    `new_name` is None unless the author has reworded or hidden the series' name.
    """
    if new_name is not None and naming.on_curve:
        naming = naming._replace(on_curve=new_name)
    elif new_name is not None:
        naming = naming._replace(in_legend=new_name)
    if edit.dash is not None:
        naming = naming._replace(dash=edit.dash)
    return naming._replace(size=naming.size * edit.size)


def _edited_series(series: Series, chart: Chart) -> Series:
    """Return a series with its edits made. An edit can restyle its line or its marks, but cannot add either."""
    edit = chart.edit_of(f"series/{series.key}")
    name = _edited_text(edit, series.name)
    if chart.edit_of(f"series/{series.key}/name").hidden:
        name = ()
    if series.naming:
        is_reworded = edit.text is not None or name != series.name
        series = replace(series, naming=_edited_naming(series.naming, edit, name if is_reworded else None))
    if name != series.name:
        series = replace(series, name=name, short_name=())
    if edit.dash is not None and series.dash is not None:
        series = replace(series, dash=edit.dash)
    if edit.marker and series.marker:
        series = replace(series, marker=edit.marker)
    return replace(series, ink=edit.colour or series.ink, size=series.size * edit.size)


def _edited_rule(rule: Rule, chart: Chart) -> Rule:
    """Return a rule with the edits of its line and of its title's wording made."""
    edit = chart.edit_of(f"rule/{rule.key}")
    label = _edited_text(chart.edit_of(f"rule/{rule.key}/label"), rule.label)
    if edit.dash is not None:
        rule = replace(rule, dash=edit.dash)
    return replace(rule, label=label, ink=edit.colour or rule.ink, size=edit.size)


def _converted(coordinate: float, axis: Axis) -> float | None:
    """Return a coordinate of this axis on the other kind of scale, or None if it has no logarithm."""
    if axis.logarithmic:
        return float(10**coordinate)
    if coordinate > 0:
        return math.log10(coordinate)
    return None


def _rescaled_series(series: Series, name: str, axis: Axis) -> Series:
    """Return a series with its coordinates along `axis` put on the other kind of scale, linear or logarithmic.

    A point that then has no logarithm is dropped, together with its entry in `exact`, the values shown on the screen.
    """
    kept = []
    coordinates = []
    for i, coordinate in enumerate(getattr(series, name)):
        if (converted := _converted(coordinate, axis)) is not None:
            kept.append(i)
            coordinates.append(converted)
    if len(series.exact):
        series = replace(series, exact=[series.exact[i] for i in kept])
    if name == "x":  # the link, which handles a click on a point, expects the original x, so it is removed
        return replace(series, x=coordinates, y=[series.y[i] for i in kept], link=None)
    return replace(series, x=[series.x[i] for i in kept], y=coordinates)


def _rescaled(chart: Chart, name: str, notes: list[Note]) -> Chart:
    """Return the chart with one axis made logarithmic if it was linear, and linear if it was logarithmic.

    The axis keeps only its title. If its values are too large for floats, the chart is unchanged and a warning is
    added. Points and rules that have no logarithm are dropped, and a note says so.
    """
    axis: Axis = getattr(chart, name)
    if axis.logarithmic and any(max(getattr(series, name), default=0) > _LARGEST_POWER for series in chart.series):
        notes.append(warning(f"The {name} axis stays logarithmic: its values pass $10^{{{_LARGEST_POWER}}}$."))
        return chart
    rescaled = tuple(_rescaled_series(series, name, axis) for series in chart.series)
    rules = []
    for rule in chart.rules:
        if rule.vertical != (name == "x"):
            rules.append(rule)
        elif (position := _converted(rule.position, axis)) is not None:
            rules.append(replace(rule, position=position))
    dropped = []
    if any(len(new.x) < len(old.x) for new, old in zip(rescaled, chart.series, strict=True)):
        dropped.append("points")
    if len(rules) < len(chart.rules):
        dropped.append("guide lines")
    if dropped:
        subject = " and ".join(dropped).capitalize()
        notes.append(omission(f"{subject} with ${name} ≤ 0$ have no place on a logarithmic axis."))
    chart = replace(chart, series=rescaled, rules=tuple(rules))
    return _with_axis(chart, name, Axis(axis.label, logarithmic=not axis.logarithmic))


def _with_axis(chart: Chart, name: str, axis: Axis) -> Chart:
    return replace(chart, x=axis) if name == "x" else replace(chart, y=axis)


def _is_possible_range(edit: Edit, axis: Axis) -> bool:
    """Tell whether the ends that an edit sets rise, and are positive if the axis is logarithmic."""
    ends = [end for end in (edit.low, edit.high) if end is not None]
    if axis.logarithmic and any(end <= 0 for end in ends):
        return False
    return len(ends) < 2 or ends[1] - ends[0] > _LEAST_RANGE * abs(ends[1])


def _edited_axis(chart: Chart, name: str, notes: list[Note]) -> Axis:
    """Return one axis of the chart with the edits of its title and its range made.

    An impossible range is ignored, and a warning is added.
    """
    axis: Axis = getattr(chart, name)
    axis = replace(axis, label=_edited_text(chart.edit_of(f"axis/{name}/label"), axis.label))
    edit = chart.edit_of(f"axis/{name}")
    if not _is_possible_range(edit, axis):
        notes.append(
            warning(f"The range of the {name} axis is ignored: it must rise, and on a logarithmic axis be positive.")
        )
        return axis
    coordinate_of = math.log10 if axis.logarithmic else float
    if edit.low is not None:
        axis = replace(axis, low=coordinate_of(edit.low))
    if edit.high is not None:
        axis = replace(axis, high=coordinate_of(edit.high))
    return axis


def edited_chart(chart: Chart, edits: Sequence[Edit]) -> tuple[Chart, list[Note]]:
    """Return the chart with the edits made, and notes about edits that were refused or that left out points."""
    chart = replace(chart, edits=tuple(edits))
    visible_series = [series for series in chart.series if not chart.edit_of(f"series/{series.key}").hidden]
    visible_rules = [rule for rule in chart.rules if not chart.edit_of(f"rule/{rule.key}").hidden]
    chart = replace(
        chart,
        series=tuple(_edited_series(series, chart) for series in visible_series),
        rules=tuple(_edited_rule(rule, chart) for rule in visible_rules),
    )
    notes: list[Note] = []
    for name in "xy":
        scale = chart.edit_of(f"axis/{name}").scale
        if scale and (scale == "logarithmic") != getattr(chart, name).logarithmic:
            chart = _rescaled(chart, name, notes)
        chart = _with_axis(chart, name, _edited_axis(chart, name, notes))
    return chart, notes
