"""Adds to the screen's picture of a minimal trellis the areas by which the user rearranges it.

A symbol's column can be dragged, and a click on the boundary between two columns joins or splits sections. Each area is
an invisible node whose tag tells the window what it stands for, and which glows under the pointer. Where areas overlap,
the earliest shape gets the pointer. A Scene (scene.py) says what is shown, and a Layout says where, in points.
"""

from collections.abc import Sequence

from trellisgui.graphics.shapes.drawing import Label, Line, Node, Shape, Tag
from trellisgui.graphics.sheet import hint
from trellisgui.graphics.text.rich import as_text, rich
from trellisgui.views.minimal.layout import LINE_HEIGHT, Layout
from trellisgui.views.minimal.profile import states_markup
from trellisgui.views.minimal.scene import Scene

ARRANGING_HINT = hint("Drag a column to reorder the symbols. Click a count to join sections there, or a gap to split.")

_BOUNDARY_SHARE = 0.25  # of a column's width, that belongs to the boundary
_WIDEST_BOUNDARY = 6.0
_LEAST_TICKED_COLUMN = 12.0  # between narrower columns, a mark would touch their numbers
_TICKS = (1.5, 6.0)  # the length of the mark between two columns: inside a section, and between two sections


def _area(x: float, width: float, top: float, bottom: float, tag: Tag) -> Node:
    return Node(x, (top + bottom) / 2, width, bottom - top, outline=None, tag=tag, part="handles")


def _column_tag(scene: Scene, column: int) -> Tag:
    tip = f"Drag symbol {scene.arrangement.order[column] + 1} sideways to reorder, or press Ctrl+Left or Ctrl+Right"
    return Tag("column", tip, scene.dual, source=column)


def _boundary_shapes(scene: Scene, layout: Layout, depth: int) -> list[Shape]:
    """Draw the mark above the boundary at this depth, and cover it in the generator and under the trellis."""
    cuts = scene.sectioned.cuts
    is_cut = depth in cuts
    action = "join the two sections that meet here" if is_cut else "split the section here"
    states = as_text(rich(states_markup(scene.trellis, scene.trellis.state_dimensions[depth])))
    tip = f"Click to {action} (states at depth {depth}: {states})"
    tag = Tag("boundary", tip, scene.dual, source=depth, input=cuts)
    x = layout.depth_x(depth)
    width = min(_WIDEST_BOUNDARY, _BOUNDARY_SHARE * layout.column)
    shapes: list[Shape] = [
        _area(x, width, -LINE_HEIGHT, layout.generator_bottom, tag),
        _area(x, width, layout.trellis_bottom + 1, layout.trellis_bottom + LINE_HEIGHT + 1, tag),
    ]
    if layout.column >= _LEAST_TICKED_COLUMN:
        shapes.append(Line(((x, -1), (x, -1 - _TICKS[is_cut])), "faint", 0.5, part="handles"))
    return shapes


def with_handles(shapes: Sequence[Shape], scene: Scene, layout: Layout) -> list[Shape]:
    """Add the areas to a picture's shapes. Within the generator, a column leaves the pointer to the rows' spans."""
    if not scene.has_handles:
        return list(shapes)
    before: list[Shape] = []
    after: list[Shape] = []
    for column in range(layout.length):
        tag = _column_tag(scene, column)
        x = layout.symbol_x(column)
        before.append(Label(x, -LINE_HEIGHT / 2, (), tag=tag, part="handles"))  # gives the arrow keys their order
        if column + 1 < layout.length:
            before += _boundary_shapes(scene, layout, column + 1)
        after.append(_area(x, layout.column, -LINE_HEIGHT, layout.generator_bottom, tag))
    return [*before, *shapes, *after]
