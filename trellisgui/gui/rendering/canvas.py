"""This module shows a Drawing in the window, where the user can zoom it, pan it, point at it and click it.

The canvas is given a Picture, which is a drawing (a list of shapes) with an index that finds the shape at a point. It
reports the tag of the shape under the pointer, which says what that shape stands for, such as a state or a branch.
The zoom is the number of pixels to one point of the drawing, which Qt's transform `view` holds as `m11()`.
A point, as a length, is the printer's point of 1/72 inch. The drawing is fitted when it is scaled to fill the canvas.

overlays.py paints three things on top. Glows highlight the shapes that are linked to the one under the pointer. The
lens is a small drawing of one state with its neighbours. An enlargement is one butterfly of a trellis section of many
states, drawn large beside that section. minimap.py adds a thumbnail of a drawing that is partly out of sight.
A butterfly is a set of states that all lead to the same next states, together with the branches between them.
"""

import time
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QColor,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QTransform,
    QWheelEvent,
)
from PySide6.QtWidgets import QWidget

from trellisgui.computing.arrays import Reals
from trellisgui.graphics.palette import Palette
from trellisgui.graphics.shapes.drawing import Drawing, Shape, Tag
from trellisgui.gui.panes.sheet_builder import Picture
from trellisgui.gui.rendering.minimap import minimap_box, overview_in, paint_minimap, to_minimap
from trellisgui.gui.rendering.overlays import paint_glows_and_enlargements, paint_lens
from trellisgui.gui.rendering.painting import ShapePainter
from trellisgui.gui.rendering.pinch import Pinch
from trellisgui.gui.rendering.zoom_keys import ZOOM_KEYS
from trellisgui.gui.widgets.basic import described
from trellisgui.gui.widgets.guard import guarded
from trellisgui.gui.widgets.theme import Theme
from trellisgui.views.common.gestures import is_highlighted_by
from trellisgui.views.trellises.section_texture import ENLARGED

EASY_ZOOM = 1.55  # the number of pixels to a point at which text is easy to read
DRAG_START = 4  # pixels; a press that moves further is a drag, and not a click

_MAX_FIT = 3.4  # a small drawing is enlarged no further than this zoom to fill the canvas
_LEAST_ZOOM = 0.01
_MOST_ZOOM = 12
_WHEEL_ZOOM = 1.0018  # the factor for an eighth of a degree; one notch of a wheel is 120 of these
_SLICE = 0.012  # seconds of painting between two turns of the event loop
_MOST_LIT = 400  # more glows than this would slow the pointer
_OVERHANG = 4  # points by which a shape's ink can pass its bounds
# These lengths are in pixels.
_MARGIN = 8
_REACH = 6  # the pointer is on a shape that is this near
_KEY_PAN = 40

# Each arrow key pans the drawing by these steps along x and y.
_ARROWS = {Qt.Key.Key_Left: (1, 0), Qt.Key.Key_Right: (-1, 0), Qt.Key.Key_Up: (0, 1), Qt.Key.Key_Down: (0, -1)}


class _Rendering(NamedTuple):
    """This holds an image of the drawing, which may be unfinished, and the transform that it is painted with."""

    image: QImage
    view: QTransform
    remaining: list[int]  # the indices of the shapes still to paint, last first


def _rectangle(bounds: Reals) -> QRectF:
    left, top, right, bottom = bounds.tolist()
    return QRectF(left, top, right - left, bottom - top)


@guarded
class Canvas(QWidget):
    """A Canvas shows one drawing, which may have many thousands of shapes.

    To keep the window responsive, it paints into an image for a few milliseconds at a time. Until that image is
    finished, it shows the previous one, moved and scaled to match.
    """

    hovered = Signal(object)  # a Tag or None
    clicked = Signal(object)

    def __init__(self, theme: Theme, name: str) -> None:
        super().__init__()
        described(
            self,
            name,
            "Wheel or + and − zoom, dragging pans, 0 fits. The arrow keys step through the parts; Space clicks one.",
        )
        self.setToolTip("")
        self._theme = theme
        self.picture: Picture | None = None
        self.view = QTransform()  # from the drawing's points to pixels
        self._is_fitted = True  # the user has not zoomed or panned since the last fit
        self.largest_fit = _MAX_FIT
        self.lit: list[int] = []  # the indices of the shapes that glow
        self._hover: Tag | None = None
        self.lens: Drawing | None = None  # the state under the pointer with its neighbours
        self.enlargement: list[Shape] = []  # of the butterfly under the pointer
        self._own_enlargements: list[Shape] = []  # those that come with the drawing; `enlargement` can replace one
        self.pointer_x = 0.0  # in the drawing's points; it is set to 0 when the arrow keys choose a shape
        self._overview: QImage | None = None  # the whole picture, as it was last seen fitted
        self._is_on_minimap = False
        self._finished: _Rendering | None = None
        self._unfinished: _Rendering | None = None
        self._press: QPointF | None = None  # where the held button was pressed, or where the drag last was
        self._has_dragged = False
        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self._paint_slice)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(80, 60)
        Pinch(self, self.zoom)
        theme.changed.connect(self._repaint)

    @property
    def inks(self) -> Palette:
        return self._theme.palette

    @property
    def is_painting(self) -> bool:
        return self._timer.isActive()

    @property
    def _shapes(self) -> tuple[Shape, ...]:
        return self.picture.drawing.shapes if self.picture else ()

    def show_picture(self, picture: Picture | None) -> None:
        """Show a new picture. One of about the same width keeps the zoom, so that a clicked detail stays in sight."""
        old = self.picture
        self.picture = picture
        self.lit = []
        self.enlargement = []
        self._own_enlargements = [shape for shape in self._shapes if shape.group.startswith(ENLARGED)]
        # The widths count as about the same if they differ by less than a tenth.
        is_alike = old and picture and abs(old.drawing.width - picture.drawing.width) < 0.1 * old.drawing.width
        if not is_alike:
            self._finished = None
        if self._is_fitted or not is_alike:
            self.fit()
        else:
            self._repaint()
        self._set_hover(None)

    def fit(self) -> None:
        """Zoom and centre the drawing so that all of it is in sight."""
        self._is_fitted = True
        if self.picture:
            width, height = self.picture.drawing.width, self.picture.drawing.height
            zoom = max(
                1e-3, min(self.largest_fit, (self.width() - 2 * _MARGIN) / width, (self.height() - _MARGIN) / height)
            )
            self.view = QTransform(
                zoom, 0, 0, zoom, (self.width() - zoom * width) / 2, (self.height() - zoom * height) / 2
            )
        self._repaint()

    def zoom(self, factor: float, at: QPointF | None = None) -> None:
        """Enlarge the drawing by a factor, keeping the pixel `at` fixed, or else the centre."""
        if at is None:
            at = QRectF(self.rect()).center()
        factor = min(max(factor, _LEAST_ZOOM / self.view.m11()), _MOST_ZOOM / self.view.m11())
        self._move(QTransform(factor, 0, 0, factor, at.x() * (1 - factor), at.y() * (1 - factor)))

    def _move(self, change: QTransform) -> None:
        """Apply a further transform, in pixels, to the view."""
        self.view = self.view * change
        self._is_fitted = False
        self._repaint()

    def light(self, tag: Tag | None) -> None:
        """Make the shapes glow that are linked to this tag, which may come from another canvas. None clears them.

        Only the first _MOST_LIT of the glows are painted.
        """
        self.lit = []
        if tag:
            self.lit = [i for i, shape in enumerate(self._shapes) if shape.tag and is_highlighted_by(tag, shape.tag)]
        self.update()

    def _visible(self) -> list[int]:
        """Return the indices of the shapes that are at least partly in sight, apart from the enlargements."""
        if not self.picture:
            return []
        area = self.view.inverted()[0].mapRect(QRectF(self.rect()))
        area.adjust(-_OVERHANG, -_OVERHANG, _OVERHANG, _OVERHANG)
        left, top, right, bottom = self.picture.finder.bounds.T
        inside = (right > area.left()) & (left < area.right()) & (bottom > area.top()) & (top < area.bottom())
        return [int(i) for i in np.flatnonzero(inside) if not self._shapes[i].group.startswith(ENLARGED)]

    def _repaint(self) -> None:
        """Drop the unfinished image, and begin a new one at the next turn of the event loop."""
        self._unfinished = None
        self._timer.start()
        self.update()

    def _paint_slice(self) -> None:
        """Paint more shapes into the unfinished image for a short time, and show the image once it is done."""
        if not self.picture or not self.isVisible():
            self._finished = None
            return
        if self._unfinished is None:
            image = QImage(self.size() * self.devicePixelRatioF(), QImage.Format.Format_ARGB32_Premultiplied)
            image.setDevicePixelRatio(self.devicePixelRatioF())
            image.fill(QColor(self.inks.paper))
            self._unfinished = _Rendering(image, QTransform(self.view), self._visible()[::-1])
        rendering = self._unfinished
        deadline = time.perf_counter() + _SLICE
        with QPainter(rendering.image) as painter:
            painter.setWorldTransform(rendering.view)
            shapes = ShapePainter(painter, self.inks, rendering.view.m11())
            while rendering.remaining and time.perf_counter() < deadline:
                shapes.paint(self.picture.drawing.shapes[rendering.remaining.pop()])
        if rendering.remaining:
            self._timer.start()
        else:
            self._finished = rendering
            self._unfinished = None
            if self._is_fitted:
                self._overview = overview_in(rendering.image, self._area(), rendering.view)
            self.update()

    def paintEvent(self, _event: QPaintEvent) -> None:
        """Paint the last finished image, if any, then the glows and enlargements, and then the minimap and the lens."""
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(self.inks.paper))
            if not self.picture:
                return
            # A screenshot at another resolution would blur the image, so it gets the shapes themselves.
            is_screenshot = abs(painter.deviceTransform().m11() - self.devicePixelRatioF()) > 0.01
            if self._finished and not is_screenshot:
                painter.setWorldTransform(self._finished.view.inverted()[0] * self.view)
                painter.drawImage(0, 0, self._finished.image)
            painter.setWorldTransform(self.view)
            shape_painter = ShapePainter(painter, self.inks, self.view.m11())
            if is_screenshot:
                for i in self._visible():
                    shape_painter.paint(self._shapes[i])
            paint_glows_and_enlargements(
                shape_painter, [self._shapes[i] for i in self.lit[:_MOST_LIT]], self._own_enlargements, self.enlargement
            )
            painter.resetTransform()
            self._paint_overlays(painter, self.picture)

    def _paint_overlays(self, painter: QPainter, picture: Picture) -> None:
        """Paint the minimap and the lens, where they are called for."""
        if (minimap := self.minimap) and self._overview:
            visible = (self.view.inverted()[0] * to_minimap(self._area(), minimap)).mapRect(QRectF(self.rect()))
            paint_minimap(painter, self._theme, minimap, self._overview, visible)
        if self.lens and self.lit:
            hovered = next((i for i in self.lit if self._shapes[i].tag == self._hover), self.lit[0])
            state = self.view.mapRect(_rectangle(picture.finder.bounds[hovered]))
            paint_lens(painter, self._theme, self.lens, state, QRectF(self.rect()), EASY_ZOOM)

    def show_lens(self, lens: Drawing | None) -> None:
        self.lens = lens
        self.update()

    def show_enlargement(self, shapes: list[Shape]) -> None:
        self.enlargement = shapes
        self.update()

    def _area(self) -> QRectF:
        """Return the rectangle of the whole drawing, in its own points."""
        return QRectF(0, 0, self.picture.drawing.width, self.picture.drawing.height) if self.picture else QRectF()

    @property
    def minimap(self) -> QRectF | None:
        """Return the minimap's rectangle in the lower right corner, or None if the whole drawing is in sight."""
        return None if self._is_fitted else minimap_box(self._area(), self.view, QRectF(self.rect()))

    def _centre_on(self, point: QPointF) -> None:
        """Pan so that this point of the drawing is in the middle of the canvas."""
        shift = QRectF(self.rect()).center() - self.view.map(point)
        self._move(QTransform.fromTranslate(shift.x(), shift.y()))

    def reveal(self, state: int) -> None:
        """Pan to the first shape of a state, unless one of its shapes is already in sight.

        The tag of a state holds the state's number as its `source`.
        """
        tags = (shape.tag for shape in self._shapes)
        indices = [i for i, tag in enumerate(tags) if tag and tag.kind == "state" and tag.source == state]
        if self.picture and indices and set(self._visible()).isdisjoint(indices):
            self._centre_on(_rectangle(self.picture.finder.bounds[indices[0]]).center())

    def _follow_minimap(self, position: QPointF) -> None:
        """Pan to the point of the drawing that this pixel of the minimap shows."""
        if minimap := self.minimap:
            self._centre_on(to_minimap(self._area(), minimap).inverted()[0].map(position))

    def resizeEvent(self, _event: QResizeEvent) -> None:
        if self._is_fitted:
            self.fit()
        else:
            self._repaint()

    def showEvent(self, _event: QEvent) -> None:
        self._repaint()

    def _set_hover(self, tag: Tag | None) -> None:
        """Record the tag that the pointer or the keyboard is on, and announce it if it has changed."""
        if tag != self._hover:
            self._hover = tag
            self.lens = None
            self.setCursor(self._cursor_for(tag))
            self.hovered.emit(tag)

    def _cursor_for(self, tag: Tag | None) -> Qt.CursorShape:
        return Qt.CursorShape.PointingHandCursor if tag else Qt.CursorShape.ArrowCursor

    def _tag_at(self, position: QPointF) -> Tag | None:
        """Return the tag of the shape at or near this pixel, if there is one."""
        point = self.view.inverted()[0].map(position)
        return self.picture.finder.tag_at(point.x(), point.y(), _REACH / self.view.m11()) if self.picture else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Begin a click or a drag. A press on the minimap pans at once, and is never a click."""
        if event.button() == Qt.MouseButton.LeftButton:
            self._is_on_minimap = self._has_dragged = bool(self.minimap and self.minimap.contains(event.position()))
            self._press = event.position()
            if self._is_on_minimap:
                self._follow_minimap(event.position())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        """Follow the pointer, or pan while the left button is held."""
        if self._press is None or not event.buttons() & Qt.MouseButton.LeftButton:
            self.pointer_x = self.view.inverted()[0].map(event.position()).x()
            self._set_hover(self._tag_at(event.position()))
        elif self._is_on_minimap:
            self._follow_minimap(event.position())
        elif self._has_dragged or (event.position() - self._press).manhattanLength() > DRAG_START:
            shift = event.position() - self._press
            self._press = event.position()
            self._has_dragged = True
            self._move(QTransform.fromTranslate(shift.x(), shift.y()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """Report a click on a tagged shape, unless the press became a drag."""
        was_click = self._press is not None and not self._has_dragged
        self._press = None
        if was_click and (tag := self._tag_at(event.position())):
            self.clicked.emit(tag)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Count a double click on a shape as a second click, and elsewhere fit the drawing."""
        if self._tag_at(event.position()):
            self.mousePressEvent(event)
        else:
            self.fit()

    def leaveEvent(self, _event: QEvent) -> None:
        self._set_hover(None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(_WHEEL_ZOOM ** event.angleDelta().y(), event.position())

    def _step_hover(self, steps: int) -> bool:
        """Hover on the tag `steps` after the present one, or on the first if none is present.

        Return False if the drawing has no tags.
        """
        tags = list(dict.fromkeys(shape.tag for shape in self._shapes if shape.tag))
        if not tags:
            return False
        index = tags.index(self._hover) + steps if self._hover in tags else 0
        self.pointer_x = 0.0
        self._set_hover(tags[index % len(tags)])
        return True

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Zoom with + − and 0, step through the tags with the arrows, pan with Shift and an arrow, click with Space."""
        key = event.key()
        if key in ZOOM_KEYS:
            if factor := ZOOM_KEYS[key]:
                self.zoom(factor)
            else:
                self.fit()
        elif key in (Qt.Key.Key_Space, Qt.Key.Key_Return) and self._hover:
            self.clicked.emit(self._hover)
        elif key in _ARROWS:
            dx, dy = _ARROWS[Qt.Key(key)]
            if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
                self._move(QTransform.fromTranslate(_KEY_PAN * dx, _KEY_PAN * dy))
            elif not self._step_hover(-(dx + dy)):  # Right and Down step forward
                super().keyPressEvent(event)
        else:
            super().keyPressEvent(event)
