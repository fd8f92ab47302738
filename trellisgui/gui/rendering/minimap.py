"""This module places and paints the minimap, a thumbnail of a drawing that is partly out of sight on its canvas.

`drawing` is the rectangle of the whole drawing in its own points, and `canvas` is that of the canvas in pixels. The
transform `view` maps those points to those pixels. `box` is the minimap's rectangle on the canvas.
"""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QTransform

from trellisgui.gui.rendering.overlays import paint_card
from trellisgui.gui.widgets.theme import Theme

# These lengths are in pixels.
_MOST_WIDTH = 150
_MOST_HEIGHT = 110
_MARGIN = 8  # between the minimap and the canvas's edges
_PADDING = 3  # between the thumbnail and the edge of its card
_TOLERANCE = 4  # so little of the drawing may be hidden without calling for a minimap

_VISIBLE_AREA_ALPHA = 40  # out of 255


def minimap_box(drawing: QRectF, view: QTransform, canvas: QRectF) -> QRectF | None:
    """Return the minimap's rectangle in the lower right corner, or None if the whole drawing is in sight."""
    if canvas.adjusted(-_TOLERANCE, -_TOLERANCE, _TOLERANCE, _TOLERANCE).contains(view.mapRect(drawing)):
        return None
    most_width = min(_MOST_WIDTH, canvas.width() / 3)
    most_height = min(_MOST_HEIGHT, canvas.height() / 3)
    size = drawing.size().scaled(most_width, most_height, Qt.AspectRatioMode.KeepAspectRatio)
    return QRectF(canvas.bottomRight() - QPointF(size.width() + _MARGIN, size.height() + _MARGIN), size)


def to_minimap(drawing: QRectF, box: QRectF) -> QTransform:
    """Return the transform from the drawing's points to the pixels of the minimap."""
    scale = box.width() / drawing.width()
    return QTransform(scale, 0, 0, scale, box.left(), box.top())


def overview_in(image: QImage, drawing: QRectF, view: QTransform) -> QImage:
    """Cut the drawing out of an image of a canvas on which all of it is in sight."""
    ratio = image.devicePixelRatio()
    return image.copy((view * QTransform.fromScale(ratio, ratio)).mapRect(drawing).toRect())


def paint_minimap(painter: QPainter, theme: Theme, box: QRectF, overview: QImage, visible: QRectF) -> None:
    """Paint the image `overview` into `box`, and tint the rectangle `visible`, which is the part in sight."""
    paint_card(painter, theme, box.adjusted(-_PADDING, -_PADDING, _PADDING, _PADDING))
    size = (box.size() * overview.devicePixelRatio()).toSize()
    painter.drawImage(box, overview.scaled(size, mode=Qt.TransformationMode.SmoothTransformation))
    accent = theme.colour("accent")
    painter.setPen(accent)
    accent.setAlpha(_VISIBLE_AREA_ALPHA)
    painter.setBrush(accent)
    painter.drawRect(visible & box)
