"""This module paints what the canvas (see canvas.py) lays over a diagram: glows, enlargements and the lens.

A glow highlights a shape that is linked to the one under the pointer. An enlargement is one butterfly of a trellis
section of many states, drawn large beside it; the shapes of one enlargement have the same `group`. A butterfly is a
set of states that all lead to the same next states, together with the branches between them.

A card is a box with a shadow. The lens, a small drawing of the state under the pointer with its neighbours, stands on
one, as does the minimap (see minimap.py). Lengths are in pixels.
"""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from trellisgui.graphics.shapes.drawing import Drawing, Shape
from trellisgui.gui.rendering.painting import ShapePainter
from trellisgui.gui.widgets.theme import Theme

_PADDING = 7  # between the lens's drawing and the edge of its card
_LENS_GAP = 16  # between the lens and its state
_EDGE_GAP = 2  # between the lens and the edge of the canvas, and twice that on the sides that have a shadow
_CARD_RADIUS = 4  # of its corners
_SHADOW_RADIUS = 6
_SHADOW = QColor(0, 0, 0, 36)  # a nearly transparent black


def paint_glows_and_enlargements(
    painter: ShapePainter, lit: Sequence[Shape], own: Sequence[Shape], pointed_at: Sequence[Shape]
) -> None:
    """Paint a glow for each of the shapes `lit`, and then the drawing's `own` enlargements.

    `pointed_at` is the enlargement of the butterfly under the pointer. It is painted last, and any glow or own
    enlargement of the same group is left out.
    """
    replaced = {shape.group for shape in pointed_at}
    for shape in lit:
        if shape.group not in replaced:
            painter.light(shape)
    for shape in own:
        if shape.group not in replaced:
            painter.paint(shape)
    for shape in pointed_at:
        painter.paint(shape)


def paint_card(painter: QPainter, theme: Theme, box: QRectF) -> None:
    """Paint an empty card with rounded corners and a shadow."""
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(_SHADOW)
    painter.drawRoundedRect(box.adjusted(-1, 0, 2, 3), _SHADOW_RADIUS, _SHADOW_RADIUS)  # lower and to the right
    painter.setPen(theme.colour("muted"))
    painter.setBrush(QColor(theme.palette.paper))
    painter.drawRoundedRect(box, _CARD_RADIUS, _CARD_RADIUS)


def paint_lens(painter: QPainter, theme: Theme, lens: Drawing, state: QRectF, room: QRectF, zoom: float) -> None:
    """Paint the lens beside the rectangle `state`, on the side that faces the middle of the canvas's rectangle `room`.

    It is drawn at `zoom` pixels to a point, or smaller if it would not fit.
    """
    zoom = min(zoom, (room.width() - 4 * _PADDING) / lens.width, (room.height() - 3 * _PADDING) / lens.height)
    box = QRectF(0, 0, zoom * lens.width + 2 * _PADDING, zoom * lens.height + 2 * _PADDING)
    if state.center().x() < room.center().x():
        left = state.right() + _LENS_GAP
    else:
        left = state.left() - _LENS_GAP - box.width()
    top = state.center().y() - box.height() / 2
    left = max(_EDGE_GAP, min(left, room.right() - box.width() - 2 * _EDGE_GAP))
    top = max(_EDGE_GAP, min(top, room.bottom() - box.height() - 2 * _EDGE_GAP))
    box.moveTo(left, top)
    paint_card(painter, theme, box)
    painter.save()
    painter.translate(box.left() + _PADDING, box.top() + _PADDING)
    painter.scale(zoom, zoom)
    shapes = ShapePainter(painter, theme.palette, zoom)
    for shape in lens.shapes:
        shapes.paint(shape)
    painter.restore()
