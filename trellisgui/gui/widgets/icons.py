"""This module draws the icons of buttons in the theme's colours, and the markers of codes.

A marker is the symbol, such as a circle or a square, that stands for one code in plots and in the sidebar.
"""

from collections.abc import Callable
from functools import cache

from PySide6.QtCore import QByteArray, QPointF, QSize, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPainterPath, QPen, QPixmap, QTransform
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QToolButton

from trellisgui.graphics.palette import Marker
from trellisgui.graphics.shapes.markers import corners
from trellisgui.gui.widgets.basic import set_up_button
from trellisgui.gui.widgets.theme import Theme

# Each icon is an SVG path, to be stroked on a square of 16 by 16 units.
_ICONS = {
    "copy": "M5.5 5.5h8v8h-8zM10.5 3.5v-1h-8v8h1",
    "export": "M8 2v8M5 7l3 3 3-3M2.5 10.5v3h11v-3",
    "enlarge": "M9.5 2.5h4v4M13.5 2.5l-4.5 4.5M6.5 13.5h-4v-4M2.5 13.5l4.5-4.5",
    "present": "M1.5 2.5h13v8.5h-13zM8 11v3M5 14h6M6.8 4.8l3 2-3 2z",
    "shrink": "M13.5 6.5h-4v-4M9.5 6.5l4.5-4.5M2.5 9.5h4v4M6.5 9.5l-4.5 4.5",
    "options": "M2 5h6M11 5h3M2 11h3M8 11h6M8 3.5h3v3h-3zM5 9.5h3v3h-3z",
    "edit": "M2.5 13.5l.8-3.2 7.7-7.7 2.4 2.4-7.7 7.7zM9.5 4.1l2.4 2.4",
    "remove": "M4.5 4.5l7 7M11.5 4.5l-7 7",
    "shown": "M1.5 8C4 3.5 12 3.5 14.5 8C12 12.5 4 12.5 1.5 8zM7 7h2v2h-2z",
    "hidden": "M1.5 8C4 3.5 12 3.5 14.5 8C12 12.5 4 12.5 1.5 8zM3 13l10-10",
    "fold": "M8 4l-4 4 4 4M12.5 4l-4 4 4 4",
    "unfold": "M8 4l4 4-4 4M3.5 4l4 4-4 4",
    "columns": "M2.5 3.5h11v9h-11zM8 3.5v9",
    "rows": "M2.5 3.5h11v9h-11zM2.5 8h11",
    "first": "M4.5 4v8M11.5 4l-5 4 5 4z",
    "back": "M10 4l-4 4 4 4",
    "forward": "M6 4l4 4-4 4",
    "play": "M5 3.5l7.5 4.5-7.5 4.5z",
    "pause": "M5.5 4v8M10.5 4v8",
}
_SIZE = 16  # pixels


@cache
def icon(name: str, colour: str) -> QIcon:
    """Return the named icon in a colour, rendered for screens of single, double and triple density."""
    path = f'<path d="{_ICONS[name]}" fill="none" stroke="{colour}" stroke-width="1.25" stroke-linejoin="round"/>'
    picture = QSvgRenderer(QByteArray(f'<svg viewBox="0 0 16 16">{path}</svg>'.encode()))
    result = QIcon()
    for scale in (1, 2, 3):
        pixmap = QPixmap(_SIZE * scale, _SIZE * scale)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            picture.render(painter)
        result.addPixmap(pixmap)
    return result


class IconButton(QToolButton):
    """An IconButton is a flat button that shows one of this module's icons, which `picture` names."""

    def __init__(self, theme: Theme, picture: str, name: str, tip: str, action: Callable[[], object]) -> None:
        super().__init__()
        self._theme = theme
        self._picture = picture
        set_up_button(self, "", tip, action, name).setProperty("tone", "flat")
        self.setIconSize(QSize(_SIZE, _SIZE))
        self._paint()
        theme.changed.connect(self._paint)

    def show_picture(self, picture: str) -> None:
        """Change to another icon, as from "play" to "pause"."""
        if picture != self._picture:
            self._picture = picture
            self._paint()

    def _paint(self) -> None:
        self.setIcon(icon(self._picture, self._theme.palette.colour("muted")))


@cache
def marker_shape(marker: Marker) -> QPainterPath:
    """Return a marker's outline at unit size, centred on the origin."""
    path = QPainterPath()
    path.addPolygon([QPointF(*corner) for corner in corners(marker)])
    path.closeSubpath()
    return path


def paint_marker(painter: QPainter, marker: Marker, at: QPointF, size: float, colour: QColor, hollow: bool) -> None:
    """Paint a marker of `size` pixels with its centre `at` a point, either filled or as an outline."""
    if hollow:
        painter.setPen(QPen(colour, size / 8))
        painter.setBrush(QColor(Qt.GlobalColor.transparent))
    else:
        painter.setPen(QPen(Qt.PenStyle.NoPen))
        painter.setBrush(colour)
    painter.drawPath(QTransform(size, 0, 0, size, at.x(), at.y()).map(marker_shape(marker)))
