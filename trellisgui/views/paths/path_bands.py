"""Gives each named highlighted path a *band*: a broad pale line under its branches, whose dashes stay visible.

Each band is narrower and darker than the one before, so all can be seen where paths run together, in grey print too.
*Light* paths are the words or events of lowest weight, and the others are those that the user selected. Among two or
more bands a light path also carries a letter, and among three or more every path does. A *tint* is the strength of a
colour, from 0 for the paper to 1 for full ink. A *part* is the name that a path's shapes share. Lengths are in points.
"""

from collections.abc import Sequence
from dataclasses import replace
from string import ascii_lowercase
from typing import NamedTuple

import numpy as np

from trellisgui.graphics.palette import Hue, Ink
from trellisgui.graphics.shapes.drawing import TINY, Drawing, Line, Node, Point, Shape
from trellisgui.graphics.shapes.geometry import boxes_to_boxes, point_to_segments, segments
from trellisgui.graphics.shapes.legend_entries import sample
from trellisgui.graphics.text.rich import math_text, plain
from trellisgui.views.paths.highlighted_paths import HighlightedPath

_HUES: tuple[Hue, ...] = ("gold", "pink", "green", "orange", "sky", "indigo", "olive", "wine", "teal", "brown", "grey")
_LONE_WIDTH = 4.6  # of a band that is the only one
_LONE_TINT = 0.35
_WIDTHS = (6.4, 3.1)  # of the first and the last of several bands
_WIDTHS_OF_MANY = (4.2, 2.4)
_TINTS = (0.25, 0.43)  # of the first and the last of several bands
_MOST_WIDE = 4  # more bands than this take _WIDTHS_OF_MANY
_MOST_WITHOUT_LETTERS = 2  # among more bands than this, selected paths get letters too
_LETTER_DIAMETER = 8.6
_LETTER_SHARES = (0.5, 0.35, 0.65, 0.2, 0.8)  # of the way along a piece of a band, at which its letter may stand
_OVERLAP_COST = 20  # the clearance that is worth giving up to cover one point less of a state or another letter
_MID_BRANCH_GAIN = 0.7  # the clearance that is worth giving up to stand one point further from the states
_AMPLE_CLEARANCE = 16  # around a letter; more is no better


class Band(NamedTuple):
    """This holds a path and the look of its band."""

    path: HighlightedPath
    ink: Ink
    width: float
    tint: float
    letter: str  # a letter, or the number of a path that is called "path 2" or the like; empty if it needs no mark

    def along(self, points: Sequence[Point]) -> Line:
        """Draw the band through these points."""
        return Line(tuple(points), self.ink, self.width, part=self.path.part, tint=self.tint)

    def key_entry(self) -> Drawing:
        """Draw a sample of the band, with its letter and the path's description."""
        text = plain(self.path.description)
        if self.path.input_start is not None:
            text += plain(", from ") + math_text(f"t = {self.path.input_start}")
        if self.letter.isalpha():
            text = math_text(self.letter) + plain(": ") + text
        return sample(text, self.ink, dash=0, part=self.path.part, width=self.width, tint=self.tint)


def bands_for(paths: Sequence[HighlightedPath], branch_ink: Ink) -> list[Band]:
    """Choose a band for each path that has a name, in hues other than that of the branches."""
    named = [path for path in paths if path.name]
    hues = [hue for hue in _HUES if hue != branch_ink]
    count = len(named)
    if count == 1:
        return [Band(named[0], hues[0], _LONE_WIDTH, _LONE_TINT, letter="")]
    widths = np.linspace(*(_WIDTHS if count <= _MOST_WIDE else _WIDTHS_OF_MANY), count).round(2).tolist()
    tints = np.linspace(*_TINTS, count).round(2).tolist()
    bands = []
    for i, path in enumerate(named):
        letter = ""
        if path.is_light or count > _MOST_WITHOUT_LETTERS:
            letter = str(i + 1) if path.name == f"path {i + 1}" else ascii_lowercase[i]
        bands.append(Band(path, hues[i % len(hues)], widths[i], tints[i], letter))
    return bands


def _letter_place(own: Sequence[Line], others: Sequence[Line], marks: Sequence[Node]) -> Point:
    """Find the point for a letter's disc on the band whose lines are `own`.

    A point scores its distance from the `others`, and a share of that from the `marks`, which are states and earlier
    discs. The depth by which the disc would cover a mark costs heavily. The point with the best score is returned.
    """
    pieces, _ = segments(own)  # a row (x0, y0, x1, y1) for each straight piece
    places = np.concatenate([pieces[:, :2] + share * (pieces[:, 2:] - pieces[:, :2]) for share in _LETTER_SHARES])
    to_bands = point_to_segments(places[:, :1], places[:, 1:], segments(others)[0])
    to_marks = boxes_to_boxes(np.hstack([places, places]), np.array([mark.bounds for mark in marks]))
    to_nearest_mark = to_marks.min(axis=1, initial=_AMPLE_CLEARANCE)
    overlap = np.maximum(0, _LETTER_DIAMETER / 2 + 0.5 - to_nearest_mark)
    scores = to_bands.min(axis=1, initial=_AMPLE_CLEARANCE) + _MID_BRANCH_GAIN * to_nearest_mark
    x, y = places[(scores - _OVERLAP_COST * overlap).argmax()].tolist()
    return x, y


def band_letters(bands: Sequence[Band], shapes: Sequence[Shape]) -> list[Node]:
    """Draw each band's letter in a small disc, on the lines that the band has among these finished shapes."""
    parts = {band.path.part for band in bands}
    lines = [shape for shape in shapes if isinstance(shape, Line) and shape.part in parts]
    marks = [shape for shape in shapes if isinstance(shape, Node) and shape.fill == "text"]
    discs: list[Node] = []
    for band in bands:
        own = [line for line in lines if line.part == band.path.part]
        if band.letter and own:
            x, y = _letter_place(own, [line for line in lines if line.part != band.path.part], marks + discs)
            size = _LETTER_DIAMETER
            part = f"{band.path.part}/letter"
            text = math_text(band.letter)
            disc = Node(x, y, size, size, text, round=True, outline=band.ink, line_width=0.5, part=part, size=TINY)
            discs.append(replace(disc, fill="text", tint=0))  # the colour of the paper hides the lines beneath
    return discs
