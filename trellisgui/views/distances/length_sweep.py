"""Make the curves and columns of the views that follow a terminated code through N = 1, 2, 3 … sections.

Such a run through all N is called a sweep. The views are those of `convergence.py` and `distance_by_length.py`. A
single code gets one curve for each of the five terminations. Several codes, which are said to be compared, get one
curve each, with their own termination. A link says what a click on a point or a cell selects.

The Document holds the user's list of codes and all settings. A `ShownCode` is one of those codes, or its dual, with its
name and colour. A `Series` is one curve of a plot, and a `Rule` is a straight guide line across it.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from trellisgui.codes.termination import TERMINATIONS
from trellisgui.document.document import Document
from trellisgui.graphics.charts.chart import Rule, Series, log10
from trellisgui.graphics.link import Link
from trellisgui.graphics.page import Page
from trellisgui.graphics.palette import HUES, MARKERS
from trellisgui.graphics.sheet import Note, omission
from trellisgui.graphics.table import Column
from trellisgui.graphics.text.rich import as_text, joined, joined_with_and, plain, rich
from trellisgui.views.common.caveats import without_crcs
from trellisgui.views.common.inputs import Input
from trellisgui.views.common.legend_names import plotted_codes, termination_label
from trellisgui.views.common.links import DominantWords, OtherBlock
from trellisgui.views.common.options import ONE_SIDE
from trellisgui.views.common.shown_codes import ShownCode

_SHORTEST_SWEEP = 16  # sections
_LONGEST_SWEEP = 256
_MOST_MARKS = 48  # a longer sweep is drawn as lines alone
_SHORTEST_SHARED_END = 3  # points; curves that share fewer at their end are both drawn whole
_LONGEST_SHARED_NAME = 60  # characters; more would not fit across a column
_DASHES = (0, 1, 3, 4, 5, 7, 9, 10, 6, 11, 8, 2)  # indices into palette.DASHES; dots look like guides, so come last


class SweptCode(NamedTuple):
    """A SweptCode is one curve of a sweep: a code with one termination, and the look of its series."""

    shown_code: ShownCode
    style: Series  # without any points

    def link(self, weights: Sequence[int | None]) -> OtherBlock:
        """Return a link to the clicked N, and to its words of weight `weights[N − 1]`, or of the last one given."""
        termination = self.shown_code.block.termination
        if self.shown_code.dual:  # the document holds the code's termination, and not the dual's
            termination = termination.orthogonal
        by_length = tuple((sections, weight or 0) for sections, weight in enumerate(weights, 1))
        return OtherBlock(self.shown_code.index, termination, DominantWords(self.shown_code.words, by_length))

    def column(self, tip: str, link: Link | None = None) -> Column:
        """Return this curve's column of the table, headed by the name of its code or termination."""
        return Column(self.shown_code.name, tip, link, self.shown_code.owner(()))

    def series(self, values: Sequence[Fraction | int | None], link: Link, is_logarithmic: bool = False) -> Series:
        """Plot `values[N − 1]` against N. It leaves out None, and on a logarithmic axis 0."""
        points = {sections: value for sections, value in enumerate(values, 1) if value is not None}
        if is_logarithmic:
            points = {sections: value for sections, value in points.items() if value}
            heights = [log10(value) for value in points.values()]
        else:
            heights = [float(value) for value in points.values()]
        marker = self.style.marker
        has_lone_point = any(sections - 1 not in points and sections + 1 not in points for sections in points)
        if marker is None and has_lone_point:  # no line would show it
            marker = "circle"
        return replace(self.style, x=list(points), y=heights, exact=list(points.values()), marker=marker, link=link)


def codes_at_one_length(document: Document, page: Page) -> list[ShownCode]:
    """Return the shown codes, all at the document's N, so that codes which differ only in N become one."""
    codes = (replace(listed, block=replace(listed.block, sections=document.sections)) for listed in document.codes)
    return plotted_codes(replace(document, codes=tuple(codes)), page, side=ONE_SIDE.of(document))


def unstated_in_sweep(document: Document) -> Input:
    """Return what a caption must not state: N, and for a single code the termination, since all of them are drawn."""
    inner_codes, _ = without_crcs(document)
    if len(codes_at_one_length(inner_codes, Page())) > 1:
        return Input.SECTIONS
    return Input.SECTIONS | Input.TERMINATION


def sweep_length(document: Document, wanted: int) -> int:
    """Return the last N of a sweep: the greater of `wanted` and the document's N, kept within the limits above."""
    return min(_LONGEST_SWEEP, max(document.sections, _SHORTEST_SWEEP, wanted))


def _every_termination(shown_code: ShownCode) -> list[SweptCode]:
    """Return a curve for the code under each termination, with the termination's name as its own."""
    hues = [shown_code.ink, *(hue for hue in HUES[2:] if hue != shown_code.ink)]  # HUES[1] would mean a dual
    curves = []
    for i, (name, termination) in enumerate(TERMINATIONS.items()):
        terminated = replace(shown_code, name=plain(name), block=replace(shown_code.block, termination=termination))
        style = Series(name, plain(termination_label(name)), [], [], hues[i], dash=_DASHES[i], marker=MARKERS[i])
        curves.append(SweptCode(terminated, style))
    return curves


def swept_codes(shown: Sequence[ShownCode], longest: int) -> list[SweptCode]:
    """Return the curves for a sweep of these codes up to N = `longest`."""
    if len(shown) > 1:
        curves = [
            SweptCode(each, replace(each.marks([], []), dash=_DASHES[each.style], hollow=False)) for each in shown
        ]
    else:
        curves = _every_termination(shown[0])
    styled = []
    for shown_code, style in curves:
        marker = style.marker if longest <= _MOST_MARKS else None
        styled.append(SweptCode(shown_code, replace(style, is_discrete=True, marker=marker)))
    return styled


def merged(series: Sequence[Series]) -> tuple[Series, ...]:
    """Draw curves with exactly the same points once, in the first one's style, under all their names if those fit."""
    groups: dict[object, list[Series]] = {}
    for curve in series:
        groups.setdefault((tuple(curve.x), tuple(curve.exact)), []).append(curve)
    drawn = []
    for group in groups.values():
        name = joined_with_and([curve.name for curve in group])
        if len(group) > 1 and len(as_text(name)) <= _LONGEST_SHARED_NAME:
            drawn.append(replace(group[0], name=name, short_name=()))
        else:
            drawn += group
    return tuple(drawn)


def _shared_end(curve: Series, other: Series) -> int:
    """Return how many of their last points two curves have in common."""
    count = 0
    while count < min(len(curve.x), len(other.x)):
        place = -1 - count
        if (curve.x[place], curve.exact[place]) != (other.x[place], other.exact[place]):
            break
        count += 1
    return count


def with_shared_ends_once(series: Sequence[Series]) -> tuple[tuple[Series, ...], list[Note]]:
    """End each termination's curve where it joins another for good, and return a sentence on that for the caption.

    Two dashed lines on top of each other would print as one solid line. Of two curves the later one is ended, except
    that the projection always gives way, since it is the one that rises to meet a truncated code.
    """
    by_precedence = sorted(series, key=lambda curve: curve.key == "projection")
    drawn = {curve.key: curve for curve in series}
    clauses = []
    for place, curve in enumerate(by_precedence[1:], 1):
        joined_curve = max(by_precedence[:place], key=partial(_shared_end, curve))
        shared = _shared_end(curve, joined_curve)
        if shared >= _SHORTEST_SHARED_END:
            kept = len(curve.x) - shared + 1
            drawn[curve.key] = replace(curve, x=curve.x[:kept], y=curve.y[:kept], exact=curve.exact[:kept])
            other = plain(termination_label(joined_curve.key))
            clauses.append(curve.name + plain(" joins ") + other + rich(f" at $N = {curve.x[kept - 1]}$"))
    if not clauses:
        return tuple(series), []
    text = plain("Where curves coincide to the end, one is drawn: ") + joined(clauses, plain("; ")) + plain(".")
    return tuple(drawn.values()), [Note(text, "remark")]


def level_rules(key: str, heights: Mapping[ShownCode, float]) -> list[Rule]:
    """Return a horizontal guide at each compared code's height, in its colour, or in grey where codes share one.

    The guides have no labels, which would collide. The legend states each code's value instead.
    """
    rules: dict[float, Rule] = {}
    for shown_code, height in heights.items():
        if height in rules:
            rules[height] = replace(rules[height], ink="muted")
        else:
            rules[height] = Rule(f"{key}/{shown_code.key}", height, (), vertical=False, ink=shown_code.ink)
    return list(rules.values())


def short_sweep_notes(document: Document, longest: int, opening: str) -> list[Note]:
    """Say so if the sweep ends before the document's N, in a sentence with this opening, such as "The plot stops"."""
    if document.sections <= longest:
        return []
    return [omission(f"{opening} at $N = {longest}$, short of $N = {document.sections}$.")]
