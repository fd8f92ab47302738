"""Fits an unrolled trellis to its room: it chooses the distance between rows, the steps to draw and their widths.

The trellis is a `Strip` (see strip.py). A *step* is one column of its branches, and the *pitch* is the distance between
two rows of states. A step has a *least* width, under which it cannot be read, and a larger *easy* width, at which it is
comfortable to read. All steps are drawn if they fit at their least width. Otherwise the strip gets a *break*, where
steps are left out, and the rest get their easy width if they can. The *active* steps, in which a highlighted path is
off the all-zero branch, are the last to be left out. A strip `stresses_paths` if its other branches are faint or
absent.

Labels go on the branches of a small trellis if that needs no new break. Otherwise they go into a table in the margin,
or are left out if that does not fit either. The strip's background says which branches are drawn besides the
highlighted paths: "all", the "used" ones that lie on a codeword, "faint" ones, or "none". Lengths are in points.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from trellisgui.graphics.shapes.drawing import TINY
from trellisgui.graphics.text.metrics import WIDER_IN_TEX, width_of
from trellisgui.views.paths.labels_in_margin import MarginTable, margin_table
from trellisgui.views.paths.labels_on_branches import MOST_ROWS, LabelledSteps, fitting_width, labelled_steps
from trellisgui.views.paths.strip import BREAK, Strip, StripContent, visible_steps
from trellisgui.views.paths.unrolled_margins import SymbolRow, margin_widths

_PITCHES_ON_PAPER = ((2, 26), (4, 22), (9, 14), (16, 10), (34, 7.4))  # (the most rows, their pitch)
_PITCH_FOR_LABELS = 32  # of a trellis whose labels stand on its branches
_PITCH_ON_SCREEN = 60
_LEAST_HEIGHT = 60  # that the rows may take, however little the page has left
_DENSE_HEIGHT = 180  # on paper, of a trellis with more rows than can be named
_LEAST_STEP_WIDTHS = {"all": 10.5, "used": 10.5, "faint": 7.5, "none": 5}  # by the strip's background
_EASY_STEP_WIDTH = 19  # of a strip that needs a break in any case
_EASY_ON_SCREEN = 30  # the same for a faint trellis on the screen
_UNBROKEN_SHARE = 0.55  # of the easy width, under which a faint trellis gets a break
_STEEPEST = 22  # the greatest slope allowed for a dark branch that runs from the first row to the last
_EASY_SLOPE = 10  # the same in a strip that needs a break in any case
_WIDEST_STEP = 70  # to which steps stretch to fill the page; those of a tall trellis may stretch further
_WIDEST_ON_SCREEN = 110
_WIDEST_TO_HEIGHT = 1.4  # the steps of a tall trellis may stretch to this many times its height
_MOST_STEPS_AT_END = 5  # the most steps that are reserved to show the tail after a break
_MOST_UNCROWDED = 4  # a labelled step with more lines than this is crowded
_MOST_LINES_EVENLY_SPACED = 16  # if a step has more used lines, the fuller steps get more width
_EASY_LABELLED_WIDTH = 62  # of a crowded step
_FAIR_LABELLED_WIDTH = 42  # to give a crowded step this much, the others may shrink to their least width
_EASY_BESIDE_LABELS = 25  # the width that the other steps keep when such a step is widened
_NARROWEST_FOR_PATHS = 5  # to which the steps of a faint trellis shrink, so that its paths are whole
_MOST_STEPS_ZOOMED_OUT = 96  # the screen can zoom out, so it takes up to this many steps whatever its width
_LABEL_SHARE = 0.45  # of the width, which labels may take from a strip with a break, or as a table in the margin


class Layout(NamedTuple):
    """This holds a strip whose steps are placed, and its labels in one of their two forms, if it has any."""

    strip: Strip
    on_branches: LabelledSteps | None
    in_margin: MarginTable | None


def _row_pitch(content: StripContent, height: float, is_screen: bool) -> float:
    """Choose the distance between two rows of states, so that all the rows fit in this height if they can."""
    rows = len(content.rows)
    gaps = max(rows - 1, 1)
    filling = max(height, _LEAST_HEIGHT) / gaps
    is_labelled = content.side.labels != "none"
    if is_screen:
        if is_labelled and rows <= _PITCHES_ON_PAPER[-1][0]:  # the picture zooms out rather than lose its labels
            filling = max(filling, _PITCHES_ON_PAPER[-1][1])
        return min(_PITCH_ON_SCREEN, filling)
    if is_labelled and rows <= MOST_ROWS:
        return min(_PITCH_FOR_LABELS, filling)
    if content.background == "none":
        return min(_PITCHES_ON_PAPER[-2][1], filling)
    return min(next((pitch for most, pitch in _PITCHES_ON_PAPER if rows <= most), _DENSE_HEIGHT / gaps), filling)


def _least_step_width(strip: Strip, rows: Sequence[SymbolRow]) -> float:
    """Return the width that a step needs for the symbols under it, and so that its branches are not too steep."""
    texts = {text for row in rows for text, _ in row.cells.values()}
    widths = [WIDER_IN_TEX * width_of(text, TINY) + 2 for text in texts]
    if not strip.content.stresses_paths:
        widths.append(strip.bottom / _STEEPEST)
    return max([_LEAST_STEP_WIDTHS[strip.content.background], *widths])


def _steps_at_end(content: StripContent) -> int:
    """Return how many steps after a break show how the block ends: its tail and one more, or else two."""
    if content.side.block.termination.end != "zero":
        return 2
    trellis = content.at(0).trellis
    # A tail must clear all the delay cells, and each step clears at most k of them.
    return min(math.ceil(trellis.memory / max(1, trellis.k)) + 1, _MOST_STEPS_AT_END)


def _chosen_times(strip: Strip, first: Sequence[int], least: float, width: float, is_screen: bool) -> list[int]:
    """Choose the steps to draw in this width, where each needs `least`. The steps `first` have priority."""
    content = strip.content
    easy_width = max(least, _EASY_STEP_WIDTH, strip.bottom / _EASY_SLOPE)
    unbroken_width = least
    if content.stresses_paths:  # steps in which the paths rest should not squeeze those in which they are active
        if is_screen:
            easy_width = max(easy_width, _EASY_ON_SCREEN)
        unbroken_width = max(least, _UNBROKEN_SHARE * easy_width)
    if content.steps <= min(width // unbroken_width, strip.most_steps):
        return list(range(content.steps))
    active = list(dict.fromkeys([*first, *content.active_times()]))
    # These four count steps. The room is what fits at the easy width, or more if the wanted steps need it, up to the
    # most that fit at all. It is at least 3, for the first step, a break and the last step.
    wanted = len(active) + _steps_at_end(content) + 1
    easy = int(width // easy_width)
    most = _MOST_STEPS_ZOOMED_OUT if is_screen else int((width - BREAK) // least) + 1
    room = max(3, min(max(easy, min(wanted, most)), strip.most_steps))
    while True:  # each further break takes width too
        times = visible_steps(content.steps, room, active)
        breaks = sum(time + 1 not in times for time in times[:-1])
        if is_screen or room <= 3 or len(times) * least + breaks * BREAK <= width:
            return times
        room -= 1


def _eased(least: dict[int, float], crowded: Sequence[int], width: float) -> dict[int, float]:
    """Raise the `least` widths of the steps that are `crowded` with labels, as far as the others can spare the room."""
    if not crowded:
        return least
    others = sum(max(need, _EASY_BESIDE_LABELS) for time, need in least.items() if time not in crowded)
    eased = min(_EASY_LABELLED_WIDTH, (width - others) / len(crowded))
    others_at_least = sum(need for time, need in least.items() if time not in crowded)
    eased = max(eased, min(_FAIR_LABELLED_WIDTH, (width - others_at_least) / len(crowded)))
    if eased <= max(least[time] for time in crowded):
        return least
    return least | dict.fromkeys(crowded, eased)


def _widths_by_lines(lines: dict[int, int], least: float, width: float) -> dict[int, float]:
    """Give each step `least`, and share the rest of the width in proportion to its `lines`."""
    spare = max(0, width - least * len(lines))
    total = sum(lines.values())
    return {time: least + spare * count / total for time, count in lines.items()}


def _spread(strip: Strip, labelled: LabelledSteps | None, least: float, width: float, is_screen: bool) -> None:
    """Choose the strip's steps, and stretch them to fill the width as evenly as their labels and lines allow."""
    needs = labelled.widths if labelled else {}
    extra = sum(max(0, need - least) for need in needs.values())
    times = _chosen_times(strip, list(needs), least, width - extra, is_screen)
    left = width - BREAK * sum(time + 1 not in times for time in times[:-1])
    widest = max(_WIDEST_ON_SCREEN if is_screen else _WIDEST_STEP, _WIDEST_TO_HEIGHT * strip.bottom)
    if strip.content.background == "used" and not labelled:
        lines = {time: sum(each.is_used for each in strip.drawn(time)) for time in times}
        if max(lines.values()) > _MOST_LINES_EVENLY_SPACED:
            needs = {time: min(need, widest) for time, need in _widths_by_lines(lines, least, left).items()}
            strip.spread(needs)
            return
    crowded = [time for time in times if time in needs and len(strip.drawn(time)) > _MOST_UNCROWDED]
    needs = _eased({time: max(least, needs.get(time, 0)) for time in times}, crowded, left)
    widths: dict[int, float] = {}
    # The neediest step goes first. Each takes an equal share of the width that is left, or its need if that is more.
    for time in sorted(times, key=lambda time: -needs[time]):
        share = max(needs[time], min(widest, left / (len(times) - len(widths))))
        widths[time] = fitting_width(strip, labelled, time, share) if labelled else share
        left -= widths[time]
    strip.spread(widths)


def laid_out(content: StripContent, rows: Sequence[SymbolRow], width: float, height: float, is_screen: bool) -> Layout:
    """Lay a strip out. `width` includes its margins, but `height` is for the rows of states alone.

    `rows` are the rows of symbols that stand under the trellis.
    """
    strip = Strip(content, _row_pitch(content, height, is_screen))
    least = _least_step_width(strip, rows)
    names, titles, right = margin_widths(strip, rows)
    inner = width - max(names, titles) - right
    # Narrow the steps if the active ones would not fit together with two breaks and the block's first and last step.
    if content.stresses_paths and not rows and (active := len(content.active_times())) * least > inner - 2 * BREAK:
        least = max(_NARROWEST_FOR_PATHS, (inner - 2 * BREAK) / (active + 2))
    on_branches = in_margin = None
    if content.side.labels != "none":
        spare = inner - content.steps * least  # negative if the strip needs a break even without labels
        on_branches = labelled_steps(strip, least, spare if spare >= 0 else _LABEL_SHARE * inner)
        if not on_branches:
            in_margin = margin_table(strip, _LABEL_SHARE * width)
        if in_margin:
            inner = width - max(names + in_margin.width, titles) - right
    _spread(strip, on_branches, least, inner, is_screen)
    return Layout(strip, on_branches, in_margin)
