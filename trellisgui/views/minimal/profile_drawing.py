"""Draws a state profile under the generator of least spans, for a trellis that is too large to draw on the screen.

The profile is the dimension of the state space at each depth. It takes the trellis's place in the usual picture, so
that the user can still drag the generator's columns and watch it follow. Paper gets the plot of `profile.py`. A Scene
(scene.py) says what is shown, and a Layout says where, in points. The *cuts* are the depths that bound the sections.
"""

from dataclasses import replace

from trellisgui.graphics.charts.chart import Axis, ticks
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import TINY, Drawing, Label, Line, Shape, framed
from trellisgui.graphics.shapes.markers import mark
from trellisgui.graphics.text.rich import math_text, plain
from trellisgui.views.minimal.generator_shapes import HEADING_X, generator_shapes
from trellisgui.views.minimal.handles import with_handles
from trellisgui.views.minimal.layout import LINE_HEIGHT, Layout, laid_out
from trellisgui.views.minimal.margins import margin_shapes, section_rules
from trellisgui.views.minimal.scene import Scene

_SIDE_MARGINS = 95.0  # for the headings on the left, and the name of the Wolf bound on the right
_LINES_OF_NUMBERS = 3  # for which room is kept, above the generator and under the profile
_LEAST_HEIGHT = 110.0  # of the generator and the profile together
_GAP = 4.0  # between the generator and the top of the profile's scale, beside the usual one
_MOST_GRID_STEPS = 4
_MARK_SIZE = 2.8


def _profile_shapes(scene: Scene, layout: Layout) -> list[Shape]:
    """Draw the profile with a mark at each cut, on a scale that ends at the Wolf bound, which no order changes."""
    k = len(scene.trellis.rows)
    wolf_bound = min(k, layout.length - k)

    def y_of(dimension: float) -> float:
        return layout.trellis_bottom - layout.trellis_height * dimension / max(wolf_bound, 1)

    shapes: list[Shape] = []
    for dimension in ticks(Axis((), whole=True), 0, max(wolf_bound, 1), _MOST_GRID_STEPS):
        y = y_of(dimension)
        shapes.append(Line(((0, y), (layout.width, y)), "faint", 0.3, part="profile/grid"))
        power = math_text(f"{scene.trellis.field.order}^{{{dimension:.0f}}}")
        if dimension:  # a label at 0 would touch the heading under it
            shapes.append(Label(HEADING_X, y, power, "right", "muted", TINY, part="profile/scale"))
    top = y_of(wolf_bound)
    shapes.append(Line(((0, top), (layout.width, top)), "muted", 0.6, dash=2, part="profile/wolf"))
    shapes.append(Label(layout.width - HEADING_X, top, plain("Wolf bound"), "left", "muted", TINY))
    points = tuple((layout.depth_x(j), y_of(dimension)) for j, dimension in enumerate(scene.trellis.state_dimensions))
    shapes.append(Line(points, scene.ink, 0.8, part="profile/line"))
    return shapes + [
        mark("circle", points[cut], _MARK_SIZE, scene.ink, False, "profile") for cut in scene.sectioned.cuts
    ]


def profile_drawing(scene: Scene, page: Page) -> Drawing:
    """Draw one scene's generator and profile in the room of a pane."""
    width, height = page.room
    height = max(_LEAST_HEIGHT, height - _LINES_OF_NUMBERS * LINE_HEIGHT)
    layout = laid_out(scene, width - _SIDE_MARGINS, height)
    top = layout.trellis_top + _GAP
    layout = replace(layout, trellis_top=top, trellis_height=height - top)
    shapes = [*section_rules(scene, layout), *generator_shapes(scene, layout), *_profile_shapes(scene, layout)]
    return framed(with_handles(shapes + margin_shapes(scene, layout), scene, layout))
