"""Draws the lines of numbers around a minimal trellis, and the rules that mark its sections.

Under the trellis stand the number of states at each *cut*, a depth that bounds a section, and the number of parallel
branches in each section. Where the cuts hide some depths, or the numbers of states are too long, a line gives the
dimension of the state space at every depth. A Scene says what is shown, and a Layout says where, in points.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from trellisgui.graphics.shapes.drawing import TINY, Label, Line, Shape
from trellisgui.graphics.text.metrics import width_of
from trellisgui.graphics.text.rich import Rich, math_text, plain
from trellisgui.views.minimal.generator_shapes import HEADING_X
from trellisgui.views.minimal.layout import LEAST_SIZE, LINE_HEIGHT, Layout
from trellisgui.views.minimal.scene import Scene

_NUMBER_GAP = 1.8  # the least between two numbers of a line
_LARGEST_IN_DIGITS = 99_999  # a larger count is written as a power


class NumberLine(NamedTuple):
    """This is a line of numbers with its heading. Each number stands at a depth, or halfway between two."""

    heading: Rich
    part: str  # the name by which an author's edits refer to it
    numbers: dict[float, Rich]

    def fits(self, column: float, size: float) -> bool:
        """Tell whether the numbers stay apart at this font size, if a symbol's column has this width."""
        return all(
            (width_of(self.numbers[a], size) + width_of(self.numbers[b], size)) / 2 + _NUMBER_GAP <= (b - a) * column
            for a, b in pairwise(self.numbers)
        )

    def thinned(self, column: float) -> "NumberLine":
        """Keep every second number, or every third, and so on, until they fit."""
        entries = list(self.numbers.items())
        stride = 1
        while not (line := self._replace(numbers=dict(entries[::stride]))).fits(column, LEAST_SIZE):
            stride += 1
        return line


def _power(scene: Scene, exponent: int) -> Rich:
    """Write the number of elements of a space of this dimension."""
    q = scene.trellis.field.order
    return plain(str(q**exponent)) if q**exponent <= _LARGEST_IN_DIGITS else math_text(f"{q}^{{{exponent}}}")


def profile_heading(scene: Scene) -> Rich:
    """Return the heading of the line of dimensions, which is the widest of all."""
    return plain("log") + math_text(f"_{{{scene.trellis.field.order}}}") + plain(" states")


def lines_below(scene: Scene, column: float) -> list[NumberLine]:
    """Return the lines of numbers that stand under the trellis, if a symbol's column has this width."""
    cuts = scene.sectioned.cuts
    starts, ends = (places[: scene.dark_rows] for places in scene.trellis.spans)
    dimensions = [int(np.sum((starts < depth) & (ends >= depth))) for depth in range(cuts[-1] + 1)]
    states = NumberLine(plain("states"), "states", {cut: _power(scene, dimensions[cut]) for cut in cuts})
    # While the trellis grows row by row, the lines must stay the same, so the finished trellis decides what fits.
    finished = states._replace(numbers={cut: _power(scene, scene.trellis.state_dimensions[cut]) for cut in cuts})
    lines = [states] if finished.fits(column, LEAST_SIZE) else []
    if any(scene.sectioned.parallel(*section) > 1 for section in pairwise(cuts)):
        inner = {(a + b) / 2: int(np.sum((starts >= a) & (ends < b))) for a, b in pairwise(cuts)}
        counts = {middle: plain("×") + _power(scene, rows) for middle, rows in inner.items()}
        parallel = NumberLine(plain("parallel"), "parallel", counts)
        lines.append(parallel.thinned(column))
    heading = profile_heading(scene)
    profile = NumberLine(heading, "dimensions", {depth: plain(str(d)) for depth, d in enumerate(dimensions)})
    if states not in lines and not profile.fits(column, LEAST_SIZE):
        profile = profile._replace(numbers={cut: profile.numbers[cut] for cut in cuts})
    hides_depths = len(cuts) < len(dimensions) and not scene.encoder_section
    if states not in lines or (hides_depths and profile.fits(column, LEAST_SIZE)):
        lines.append(profile.thinned(column))
    return lines


def lines_above(scene: Scene, column: float) -> list[NumberLine]:
    """Return the line above the generator: the symbols' own places if they may have moved, or an encoder's times."""
    if scene.arrangement.is_reordered or (scene.has_handles and not scene.encoder_section):
        places = {position + 0.5: plain(str(place + 1)) for position, place in enumerate(scene.arrangement.order)}
        return [NumberLine(plain("place"), "order", places).thinned(column)]
    if symbols := scene.encoder_section:
        times: dict[float, Rich] = {t * symbols: plain(str(t)) for t in range(scene.trellis.length // symbols + 1)}
        return [NumberLine(plain("time"), "times", times).thinned(column)]
    return []


def _number_shapes(scene: Scene, layout: Layout, line: NumberLine, y: float) -> list[Shape]:
    """Write a line of numbers at this height. Only the counts are dark."""
    part = f"{scene.owner}/{line.part}"
    size = TINY if line.fits(layout.column, TINY) else LEAST_SIZE
    shapes: list[Shape] = [Label(HEADING_X, y, line.heading, "right", "muted", TINY, part=f"{part}/heading")]
    for depth, text in line.numbers.items():
        shapes.append(Label(layout.depth_x(depth), y, text, ink="muted" if y < 0 else "text", size=size, part=part))
    return shapes


def section_rules(scene: Scene, layout: Layout) -> list[Shape]:
    """Draw an upright rule between the encoder's sections, or else at each cut unless every depth is one."""
    depths = scene.sectioned.cuts
    if scene.encoder_section:
        depths = tuple(range(0, layout.length + 1, scene.encoder_section))
    if len(depths) > layout.length:
        return []
    return [
        Line(((x, 0), (x, layout.trellis_bottom)), "faint", 0.4, part=f"{scene.owner}/rules")
        for x in map(layout.depth_x, depths)
    ]


def margin_shapes(scene: Scene, layout: Layout) -> list[Shape]:
    """Write the lines of numbers above the generator and under the trellis."""
    shapes = []
    for line in lines_above(scene, layout.column):
        shapes += _number_shapes(scene, layout, line, -LINE_HEIGHT / 2)
    for number, line in enumerate(lines_below(scene, layout.column)):
        shapes += _number_shapes(scene, layout, line, layout.trellis_bottom + (number + 0.7) * LINE_HEIGHT)
    return shapes
