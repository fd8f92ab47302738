"""Draws what stands around an unrolled trellis.

The states' names stand beside it. Above it are the times, the puncturing pattern, and for a tail-biting code an arrow
from the end back to the start. Under it are rows with the symbols of the highlighted paths. The trellis itself is a
`Strip` (see strip.py), whose first state at its first time lies at the origin.

A *step* is one column of branches: a section, or one time unit of a punctured code's section. A *break* stands where
steps are left out. The *pitch* is the distance between two rows of states. Each highlighted path has a coloured *band*;
it is either one that the user selected, or a *light* path, which is a word or event of lowest weight. Lengths are in
points, with y downwards.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from trellisgui.codes.paths import differences
from trellisgui.codes.trellis import Branch
from trellisgui.graphics.palette import Ink
from trellisgui.graphics.shapes.drawing import SMALL, TINY, Label, Line, Shape
from trellisgui.graphics.shapes.small_shapes import dot
from trellisgui.graphics.text.metrics import width_of
from trellisgui.graphics.text.rich import Rich, math_text, plain
from trellisgui.views.common.shown_trellis import DELETED
from trellisgui.views.paths.highlighted_paths import HighlightedPath
from trellisgui.views.paths.strip import BREAK, Strip, StripContent

_LEAST_NAME_SIZE = 6.6  # the smallest font for the states' names, and so the least distance between two
_SAMPLED_NAME_PITCH = 15  # the least distance between two names, where not every state has one
_MOST_LIGHT_ROWS = 6  # light paths whose labels can stand under the trellis
_NAME_GAP = 6  # between a name and the first or last column of states
_NUMBER_GAP = 4.5  # the least between the numbers of two times
_NUMBER_GAP_SHARE = 0.6  # of a long number's width, which must be free beside it
_WIDE_STEP = 1.5  # a step is wide if it has this many times the width of the narrowest
_TITLE_GAP = 3  # between a row's title and the first step
_FRAME = 3  # the blank border around a drawing adds this much to its width
_GUIDE_OVERHANG = 4  # by which a guide line reaches out towards its name
_ROW_HEIGHT = 8.8  # of a row of symbols
_FIRST_ROW = 14  # from the last state down to the first row of symbols
_TIMES_RISE = 13.0  # from the first state, or the puncturing pattern, up to the times
_PATTERN_PITCH = 4.5  # between the marks for two outputs
_TIMES_HEIGHT = 20  # the height that is reserved for the times
_ARROW_HEIGHT = 14  # the height that is reserved for the tail-biting arrow
_WIDTH_FOR_LONG_TEXT = 110  # of a strip whose arrow has room for the longer text
_WIDTH_FOR_TEXT = 60  # the arrow of a narrower strip has no text


class SymbolRow(NamedTuple):
    """This holds one row of text under the trellis."""

    title: Rich
    ink: Ink  # of the title
    cells: dict[int, tuple[Rich, bool]]  # for each step's time: its text, and whether that is greyed as a zero
    # The time that a running encoder has reached. Later cells are not drawn yet, but have their room already.
    now: int | None = None


def _output_cells(content: StripContent, branches: Mapping[int, Branch]) -> dict[int, tuple[Rich, bool]]:
    """Write each branch's output as a cell of a SymbolRow, greyed if it is zero."""
    return {time: (plain(content.at(time).output_text(b)), not b.weight) for time, b in branches.items()}


def _rows_of_one_path(content: StripContent, path: HighlightedPath) -> list[SymbolRow]:
    """Write a path's input, output and accumulated weight."""
    inputs = {}
    weights = {}
    total = 0
    for time, branch in path.branches.items():
        total += branch.weight
        inputs[time] = plain(content.side.trellis.spell(branch.input)), False
        weights[time] = plain(str(total)), False
    outputs = {time: (text, False) for time, (text, _) in _output_cells(content, path.branches).items()}
    return [
        SymbolRow(plain("input"), "muted", inputs, content.now),
        SymbolRow(plain("output"), "muted", outputs, content.now),
        SymbolRow(plain("Σ weight"), "muted", weights, content.now),
    ]


def _rows_of_light_paths(content: StripContent) -> list[SymbolRow]:
    """Write the labels of a few light paths, unless labels are off or the paths are too many."""
    if content.side.labels == "none" or len(content.bands) > _MOST_LIGHT_ROWS:
        return []
    rows = []
    for band in content.bands:
        cells = {time: (content.at(time).label([branch]), False) for time, branch in band.path.branches.items()}
        title = math_text(band.letter) if band.letter else plain("path")
        rows.append(SymbolRow(title, band.ink, cells))
    return rows


def symbol_rows(content: StripContent) -> list[SymbolRow]:
    """Write the rows under the trellis.

    One selected path gets rows for its input, output and weight. Several get a row of outputs each, and exactly two
    also get a row of their Hamming distances. With no selected path, the rows hold the labels of the light paths.
    """
    bands = [band for band in content.bands if not band.path.is_light]
    if not bands:
        return _rows_of_light_paths(content)
    if len(bands) == 1:
        return _rows_of_one_path(content, bands[0].path)
    rows = [SymbolRow(plain(band.path.name), band.ink, _output_cells(content, band.path.branches)) for band in bands]
    if len(bands) == 2:
        differing = differences(bands[0].path.branches, bands[1].path.branches)
        cells = {time: (plain(str(count)), not count) for time, count in differing.items()}
        rows.append(SymbolRow(plain("distance"), "muted", cells))
    return rows


def symbol_shapes(strip: Strip, rows: Sequence[SymbolRow]) -> list[Shape]:
    """Draw the rows of symbols, each cell under the middle of its step."""
    shapes: list[Shape] = []
    for number, (title, ink, cells, now) in enumerate(rows):
        y = strip.bottom + _FIRST_ROW + _ROW_HEIGHT * number
        shapes.append(Label(-_TITLE_GAP, y, title, "right", ink, TINY, part=f"row/{number}"))
        for time in sorted(cells.keys() & set(strip.times)):
            if now is not None and time >= now:
                break
            text, is_zero = cells[time]
            part = f"row/{number}/at-{time}"
            shapes.append(Label(strip.middle(time), y, text, ink="muted" if is_zero else "text", size=TINY, part=part))
    return shapes


def _has_names_on_both_sides(strip: Strip) -> bool:
    """Tell whether the names alternate between the left and the right edge.

    They do if the rows are too close for one column of names and some states have no row. A reader could then not
    work out a missing name by counting rows.
    """
    return strip.pitch < _LEAST_NAME_SIZE and len(strip.y) < strip.content.side.trellis.states


def _name_size(strip: Strip) -> float:
    if strip.pitch < _LEAST_NAME_SIZE:
        return TINY
    return min(SMALL, max(_LEAST_NAME_SIZE, strip.pitch - 1.5))


def _named_rows(strip: Strip) -> list[int]:
    """Return the rows to name, which are all of them if there is room.

    Otherwise, if the names alternate between both edges, as many rows are named as fit. If they stand on one edge,
    every qⁱ-th row and the last are named, where q is the size of the field and i is just large enough to give room.
    """
    rows = len(strip.y)
    if strip.pitch >= _LEAST_NAME_SIZE:
        return list(range(rows))
    if _has_names_on_both_sides(strip):
        return list(range(0, rows, math.ceil(TINY / (2 * strip.pitch))))
    every = 1
    while every * strip.pitch < _SAMPLED_NAME_PITCH:
        every *= strip.content.side.trellis.field.order
    return [*(row for row in range(0, rows, every) if (rows - 1 - row) * strip.pitch > TINY), rows - 1]


def names_every_row(strip: Strip) -> bool:
    """Tell whether each row of states has its name beside it."""
    return len(_named_rows(strip)) == len(strip.y)


def name_shapes(strip: Strip) -> list[Shape]:
    """Draw the states' names. A tick or a guide line ties a name to its row where that would be in doubt."""
    side = strip.content.side
    right = max(strip.x.values())
    size = _name_size(strip)
    named = _named_rows(strip)
    shapes: list[Shape] = []
    for i, row in enumerate(named):
        state = strip.content.rows[row]
        y = strip.y[state]
        name = Label(-_NAME_GAP, y, plain(side.name(state)), "right", size=size, tag=side.state_tag(state))
        guide = (-_GUIDE_OVERHANG, y), (right, y)
        if _has_names_on_both_sides(strip) and i % 2:
            name = replace(name, x=right + _NAME_GAP, align="left")
            guide = (0, y), (right + _GUIDE_OVERHANG, y)
        shapes.append(name)
        if strip.content.background == "none":
            shapes.append(Line(guide, "muted", width=0.25, part="guides", tint=0.3))
        elif len(named) < len(strip.y):
            shapes.append(Line(((-_GUIDE_OVERHANG - 0.5, y), (-2, y)), "muted", width=0.4, part="guides"))
    return shapes


def _are_apart(one: Label, other: Label) -> bool:
    """Tell whether two numbers of the time axis have enough room between them to be read as two."""
    widths = width_of(one.text, SMALL), width_of(other.text, SMALL)
    return abs(one.x - other.x) - sum(widths) / 2 > max(_NUMBER_GAP, _NUMBER_GAP_SHARE * min(widths))


def _times_to_number(strip: Strip) -> list[int]:
    """Return the times that should have a number, the most important first.

    These are the last time, the ends of wide steps, and then times at a regular interval that leaves room.
    """
    period = len(strip.content.side.steps)
    needed = width_of(plain(str(min(strip.content.side.block.sections, 99))), SMALL) + _NUMBER_GAP
    section_width = period * min(strip.widths.values())
    every = next((every for every in (1, 2, 5) if every * section_width >= needed), 10)
    last = max(strip.x)
    regular = [time for time in strip.x if time % (period * every) == 0 and time != last]
    wide = [time for time, width in strip.widths.items() if width > _WIDE_STEP * min(strip.widths.values())]
    around_wide = [end for time in sorted(wide) for end in (time, time + 1) if end % period == 0]
    # The times after a break are taken backwards from the last, so that the numbers that remain are evenly spaced.
    after_breaks = [time for time in regular if time > len(strip.times)]
    return [last, *around_wide, *regular[: len(regular) - len(after_breaks)], *after_breaks[::-1]]


def _section_numbers(strip: Strip, y: float) -> list[Shape]:
    """Number all the times at which sections start, or if they lack room, those that matter most."""
    period = len(strip.content.side.steps)
    labels = {
        time: Label(x, y, plain(str(time // period)), ink="muted", size=SMALL, part="times")
        for time, x in strip.x.items()
        if time % period == 0
    }
    numbers = list(labels.values())
    if not all(_are_apart(*pair) for pair in pairwise(numbers)):
        numbers = []
        for time in _times_to_number(strip):
            if all(_are_apart(labels[time], other) for other in numbers):
                numbers.append(labels[time])
    return [
        Label(-9, y, math_text("t"), "right", "muted", SMALL, part="times"),
        *sorted(numbers, key=lambda label: label.x),
    ]


def _pattern_marks(strip: Strip, top: float) -> list[Shape]:
    """Draw the puncturing pattern over each step: a dot for an output that is sent, and a cross for a deleted one."""
    marks: list[Shape] = []
    for time in strip.times:
        x = strip.middle(time)
        for output, is_sent in enumerate(strip.content.at(time).mask):
            y = top + _PATTERN_PITCH * output
            if is_sent:
                marks.append(dot(x, y, 1.6, "muted", part="pattern"))
            else:
                marks.append(Label(x, y, plain(DELETED), size=TINY, part="pattern"))
    return marks


def _pattern_height(content: StripContent) -> float:
    if not content.side.is_in_steps:
        return 0
    return _PATTERN_PITCH * len(content.at(0).mask) + 4


def _is_tail_biting(content: StripContent) -> bool:
    return content.has_ends and content.side.block.termination.end == "same"


def _tail_biting_arrow(right: float, foot: float) -> list[Shape]:
    """Draw an arrow that rises at (right, foot), runs back over the trellis, and comes down at (0, foot)."""
    y = foot - 8
    line = Line((), "muted", width=0.6, part="closing")
    if right <= _WIDTH_FOR_TEXT:
        return [replace(line, points=((right, foot), (right, y), (0, y), (0, foot)), arrow=True)]
    text = plain("ends where it starts" if right > _WIDTH_FOR_LONG_TEXT else "same state")
    half = min(1.1 * width_of(text, SMALL) / 2 + 3, right / 2 - 2)  # of the gap that is left for the text
    return [
        replace(line, points=((right, foot), (right, y), (right / 2 + half, y))),
        replace(line, points=((right / 2 - half, y), (0, y), (0, foot)), arrow=True),
        Label(right / 2, y, text, ink="muted", size=SMALL, part="closing/label"),
    ]


def time_axis_shapes(strip: Strip) -> list[Shape]:
    """Draw the times, the puncturing pattern, the dots in each break, and the tail-biting arrow."""
    content = strip.content
    if len(content.side.steps) > 1:
        y = -_TIMES_RISE - _pattern_height(content)
        shapes = _section_numbers(strip, y) + _pattern_marks(strip, y + 8)
    else:
        y = -_TIMES_RISE
        shapes = _section_numbers(strip, y)
    breaks = strip.breaks
    if not content.has_ends:
        breaks.append(max(strip.x.values()) + BREAK / 2)
    for x in breaks:
        levels = sorted({0, strip.bottom / 2, strip.bottom})
        shapes += [Label(x, level, math_text("⋯"), size=SMALL, part="break") for level in levels]
    if _is_tail_biting(content):
        shapes += _tail_biting_arrow(max(strip.x.values()), y - 5)
    return shapes


def margins_height(content: StripContent, rows: Sequence[SymbolRow]) -> float:
    """Return the height to keep for everything above and below the rows of states."""
    height = _TIMES_HEIGHT + _pattern_height(content)
    if _is_tail_biting(content):
        height += _ARROW_HEIGHT
    if rows:
        height += _ROW_HEIGHT * len(rows) + 7
    return height


def margin_widths(strip: Strip, rows: Sequence[SymbolRow]) -> tuple[float, float, float]:
    """Return three widths: of the states' names and of the symbol rows' titles on the left, and the right margin."""
    side = strip.content.side
    names = max(14, width_of(side.longest_name, _name_size(strip)) + _NAME_GAP + 1)
    titles = max((width_of(row.title, TINY) + _TITLE_GAP for row in rows), default=0)
    right = width_of(plain(str(side.block.sections)), SMALL) / 2 + 2
    if not strip.content.has_ends:
        right = BREAK
    if _has_names_on_both_sides(strip):
        right = max(right, names)
    return names, titles, right + _FRAME
