"""Draws the branches and states of a minimal trellis, with the entries of its legend.

Each *bundle*, a set of parallel branches, is one straight line, which is doubled if it holds several. A state's *place*
is its position from the top (see sections.py). A highlighted word has a *band*, a broad pale line under its path. A
*tag* tells the window what a shape stands for. A Scene says what is shown, and a Layout says where, in points.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from trellisgui.graphics.palette import Hue, Ink
from trellisgui.graphics.shapes.drawing import Drawing, Label, Line, Point, Shape, Tag
from trellisgui.graphics.shapes.legend_entries import sample
from trellisgui.graphics.shapes.small_shapes import dot
from trellisgui.graphics.text.rich import plain
from trellisgui.views.minimal.branch_labels import (
    MOST_DASHED_SYMBOLS,
    SectionLabels,
    bundle_texts,
    has_dashes,
    needs_labels,
    section_labels,
)
from trellisgui.views.minimal.dark_bundles import Flags, dark_bundles
from trellisgui.views.minimal.default_cuts import MOST_CLEAR_STATES
from trellisgui.views.minimal.layout import Layout
from trellisgui.views.minimal.scene import Scene
from trellisgui.views.minimal.sections import Section
from trellisgui.views.paths.labels_on_branches import broken_around

_SYMBOL_HUES: tuple[Hue, ...] = ("blue", "orange", "green", "pink", "grey")  # they help the dashes, past GF(2)
_WIDTHS = (0.12, 0.7)  # the least and the greatest of a line
_FULL_WIDTH_SPACING = 7.0  # lines get thinner when each has less of the trellis's height than this
_THINNING_POWER = 0.45  # a line's width shrinks more slowly than the room for it
_THIN_SHARE = 0.75  # of the usual width, for a faint line and for the strands of a doubled one
_STRAND_GAP = 1.2  # between the strands of a doubled line
_DASHED_STRAND_GAP = 1.8  # between parallel branches that each show their symbol
_LEAST_SPACING_TO_DOUBLE = 6.0
_CROWDED_SPACING = 2.5  # the height for each line of a section, under which the lines would hide a band
_STATE_DIAMETER = 3.4
_STATE_SHARE = 0.5  # a dot takes at most this share of the distance to the next
_MARKED_DIAMETER = 6.0  # of a clicked state


class DrawnTrellis(NamedTuple):
    """This holds the shapes of a trellis, and what its legend and caption must say about them."""

    shapes: list[Shape]
    styles: list[Drawing]  # the legend's entries for the lines
    has_silent_sections: bool  # in some section, neither dashes nor labels give the symbols
    has_shortened_labels: bool  # some label gives only one of several parallel branches
    has_full_profile: bool = False  # a line of numbers under it also covers the depths inside its sections


def _point(scene: Scene, layout: Layout, depth: int, place: int) -> Point:
    return layout.depth_x(depth), layout.state_y(place, scene.sectioned.states(depth))


def _bundle_tags(scene: Scene, section: Section) -> list[Tag]:
    """Return a tag for each bundle. Its word takes that bundle, and keeps the selected word's other coefficients."""
    coefficients = section.coefficients.copy()
    if scene.words:
        is_kept = np.ones(coefficients.shape[1], bool)
        is_kept[scene.trellis.rows_meeting(section.first, section.last)] = False
        coefficients[:, is_kept] = scene.words[-1].coefficients[is_kept]
    parallel = scene.sectioned.parallel(section.first, section.last)
    texts = bundle_texts(scene, section) or [f"such as {scene.spell(symbols)}" for symbols in section.symbols.tolist()]
    noun = "symbol" if section.last - section.first == 1 else "symbols"
    if parallel > 1:
        noun = f"{parallel:,} parallel branches,"
    rows = _rows_along(section)
    ends = zip(section.sources.tolist(), section.targets.tolist(), strict=True)
    return [
        Tag("bundle", f"{noun} {text}", scene.dual, source, target, word, section.first, rows=rows.get(index, ()))
        for index, ((source, target), text, word) in enumerate(
            zip(ends, texts, scene.tagged_words(coefficients), strict=True)
        )
    ]


def _rows_along(section: Section) -> dict[int, tuple[int, ...]]:
    """Return, by the index of a bundle, the rows whose own paths take it.

    A row that is active at either end takes the bundle whose only nonzero coefficient is its own 1. All other rows take
    the first bundle, which joins the zero states.
    """
    units = np.flatnonzero(section.coefficients.sum(axis=1) == 1)
    along: dict[int, tuple[int, ...]] = {int(index): (int(section.coefficients[index].argmax()),) for index in units}
    along[0] = tuple(np.flatnonzero(~section.coefficients.any(axis=0)).tolist())
    return along


def _symbol_style(scene: Scene, symbol: int) -> tuple[int, Ink, str]:
    """Return the dash pattern and the colour of a line with this symbol, and the legend's words for them."""
    q = scene.trellis.field.order
    if q > MOST_DASHED_SYMBOLS and symbol:
        return 1, scene.ink, "nonzero symbol"
    return symbol, _SYMBOL_HUES[symbol] if 2 < q <= MOST_DASHED_SYMBOLS else scene.ink, f"symbol {symbol}"


def _section_lines(scene: Scene, layout: Layout, section: Section, is_dark: Flags, plain_ink: Ink) -> list[Line]:
    """Draw a line for each bundle. `plain_ink` is for the dark lines whose style does not show a symbol."""
    least, greatest = _WIDTHS
    is_dashed = has_dashes(scene, section)
    bundles = max(scene.sectioned.bundle_counts) if is_dashed else len(section.sources)
    room = min(1, layout.trellis_height / bundles / _FULL_WIDTH_SPACING)
    width = max(least, greatest * room**_THINNING_POWER)
    lines = []
    for index, tag in enumerate(_bundle_tags(scene, section)):
        points = _point(scene, layout, section.first, tag.source), _point(scene, layout, section.last, tag.target)
        part = f"{scene.owner}/branch/{tag.source}/{tag.target}/at-{section.first}"
        line = Line(points, plain_ink, round(width, 2), tag=tag, part=part)
        if is_dashed:
            dash, ink, _ = _symbol_style(scene, int(section.symbols[index, 0]))
            line = replace(line, ink=ink, dash=dash)
        if not is_dark[index]:
            line = replace(line, ink="faint", width=round(_THIN_SHARE * width, 2))
        lines.append(line)
    return lines


def _strands(line: Line, count: int, gap: float) -> list[Line]:
    """Return copies of a line that run side by side, `gap` apart, from the top one down."""
    (x0, y0), (x1, y1) = line.points
    scale = gap / math.hypot(x1 - x0, y1 - y0)
    strands = []
    for strand in range(count):
        shift = scale * (strand - (count - 1) / 2)
        dx, dy = shift * (y0 - y1), shift * (x1 - x0)
        strands.append(replace(line, points=((x0 + dx, y0 + dy), (x1 + dx, y1 + dy))))
    return strands


def _as_parallel(scene: Scene, layout: Layout, section: Section, lines: Sequence[Line]) -> list[Line]:
    """Show that these lines are bundles of several branches: by a strand for each symbol, or else by doubling them."""
    spacing = layout.trellis_height / len(section.sources)
    q = scene.trellis.field.order
    strands = []
    for line in lines:
        if has_dashes(scene, section):
            for symbol, strand in enumerate(_strands(line, q, min(_DASHED_STRAND_GAP, spacing / (q + 1)))):
                dash, ink, _ = _symbol_style(scene, symbol)
                strands.append(replace(strand, dash=dash, ink="faint" if line.ink == "faint" else ink))
        elif spacing >= _LEAST_SPACING_TO_DOUBLE:
            strands += _strands(replace(line, width=round(_THIN_SHARE * line.width, 2)), 2, _STRAND_GAP)
        else:
            strands.append(line)
    return strands


def _with_labels(lines: Sequence[Line], placed: SectionLabels) -> tuple[list[Line], list[Label]]:
    """Return the lines, broken where a label stands in them, and the labels with their lines' tags."""
    pieces = []
    texts = []
    for line, label, is_in_gap in zip(lines, placed.labels, placed.is_in_gap, strict=True):
        pieces += broken_around(line, label) if is_in_gap else [line]
        ink: Ink = "faint" if line.ink == "faint" else "text"
        texts.append(replace(label, ink=ink, tag=line.tag, part=f"{line.part}/label"))
    return pieces, texts


def _state_tag(scene: Scene, depth: int, place: int) -> Tag:
    """Return a state's tag, whose tooltip gives the coefficients that make up the state."""
    rows = scene.sectioned.state_rows(depth).tolist()
    digits = np.unravel_index(place, (scene.trellis.field.order,) * len(rows))
    terms = [f"{digit} × row {row + 1}" for row, digit in sorted(zip(rows, digits, strict=True))]
    return Tag("node", f"state at depth {depth}: {', '.join(terms) or 'the only one'}", scene.dual, place, time=depth)


def _state_dots(scene: Scene, layout: Layout, dark: Sequence[Flags]) -> list[Shape]:
    """Draw a dot for each state, which is faint if all its bundles are. A crowded depth gets none."""
    sectioned = scene.sectioned
    dark_places = {0: {0}}
    for section, is_dark in zip(sectioned.sections, dark, strict=True):
        dark_places[section.last] = set(section.targets[is_dark].tolist())
    narrowest = layout.depth_x(min(section.last - section.first for section in sectioned.sections))
    dots: list[Shape] = []
    for depth in sectioned.cuts:
        states = sectioned.states(depth)
        if states > MOST_CLEAR_STATES:
            continue
        diameter = min(_STATE_DIAMETER, _STATE_SHARE * layout.pitch(states), _STATE_SHARE * narrowest / 2)
        for place in range(states):
            x, y = _point(scene, layout, depth, place)
            ink: Ink = "text" if place in dark_places[depth] else "faint"
            mark = dot(x, y, diameter, ink, _state_tag(scene, depth, place), f"{scene.owner}/node/{place}/at-{depth}")
            if scene.state == (depth, place):
                mark = replace(mark, width=_MARKED_DIAMETER, height=_MARKED_DIAMETER, fill="accent")
            dots.append(mark)
    return dots


def _with_bands(scene: Scene, layout: Layout, lines: Sequence[Line]) -> list[Line]:
    """Add the band of each highlighted word to the lines, above the faint ones and under the dark ones.

    Crowded lines would hide a band. So there it lies above all lines but the words' own, which get the full width.
    """
    sectioned = scene.sectioned
    bands = []
    taken = set()  # (depth, source, target) of the words' bundles
    for word, band in scene.words:
        places = [int(sectioned.places(word, depth)) for depth in sectioned.cuts]
        bands.append(band.along([_point(scene, layout, *state) for state in zip(sectioned.cuts, places, strict=True)]))
        taken |= set(zip(sectioned.cuts, places, places[1:], strict=False))
    is_crowded = layout.trellis_height / max(sectioned.bundle_counts) < _CROWDED_SPACING
    under = [line for line in lines if line.ink == "faint"]
    above = []
    for line in lines:
        if line.ink == "faint":
            continue
        if not is_crowded:
            above.append(line)
        elif line.tag and (line.tag.time, line.tag.source, line.tag.target) in taken:
            above.append(replace(line, width=_WIDTHS[1]))
        else:
            under.append(line)
    return [*under, *bands, *above]


def _style_entries(scene: Scene, lines: Sequence[Line], faint_meaning: str) -> list[Drawing]:
    """Draw the legend's entry for each symbol that has a dash pattern, and for the faint lines."""
    dashed = [section.first for section in scene.sectioned.sections if has_dashes(scene, section)]
    # A column has every symbol on some branch, unless it is zero.
    symbols = np.unique(scene.trellis.field.products[:, scene.trellis.rows[:, dashed]])
    styles = {_symbol_style(scene, symbol) for symbol in symbols.tolist()}
    entries = [sample(plain(text), ink, dash, f"symbol-{dash}") for dash, ink, text in sorted(styles)]
    if faint_meaning and any(line.ink == "faint" for line in lines):
        entries.append(sample(plain(faint_meaning), "faint", dash=0, part="unused"))
    return entries


def drawn_trellis(scene: Scene, layout: Layout) -> DrawnTrellis:
    """Draw the trellis in the order of painting: lines and bands, labels, and states."""
    sections = scene.sectioned.sections
    dark, faint_meaning = dark_bundles(scene)
    # Beside dashed sections, a solid line of the same colour would be read as the symbol 0.
    plain_ink: Ink = "muted" if any(has_dashes(scene, section) for section in sections) else scene.ink
    lines: list[Line] = []
    texts: list[Label] = []
    is_silent = is_shortened = False
    for section, is_dark in zip(sections, dark, strict=True):
        pieces = _section_lines(scene, layout, section, is_dark, plain_ink)
        if placed := section_labels(scene, layout, section):
            pieces, labels = _with_labels(pieces, placed)
            texts += labels
            is_shortened |= placed.is_shortened
        elif needs_labels(scene, section):
            is_silent = True
        if len(section.inner_rows):
            pieces = _as_parallel(scene, layout, section, pieces)
        lines += pieces
    shapes = [*_with_bands(scene, layout, lines), *texts, *_state_dots(scene, layout, dark)]
    return DrawnTrellis(shapes, _style_entries(scene, lines, faint_meaning), is_silent, is_shortened)
