"""This module lets the user move a column of a drawing sideways, by dragging it or with Ctrl and an arrow key.

A shape's tag says what it stands for. Each column that can be moved is covered by a node whose tag has the kind
"column", and holds the column's number as its `source`. Everywhere else, a drag pans as on any canvas (see canvas.py).
"""

from dataclasses import dataclass

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent

from trellisgui.graphics.shapes.drawing import Node, Tag
from trellisgui.gui.panes.sheet_builder import Picture
from trellisgui.gui.rendering.canvas import DRAG_START, Canvas
from trellisgui.gui.widgets.guard import guarded
from trellisgui.gui.widgets.theme import Theme
from trellisgui.views.common.gestures import ARRANGING_KINDS

_KEY_STEPS: dict[int, int] = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}


@dataclass
class _Drag:
    """A _Drag keeps the columns' places as they were at the press, since the drawing changes under the pointer."""

    press: QPointF
    centres: dict[int, float]  # the x of each column, in pixels
    tag: Tag  # of the dragged column, in the place where it now stands
    has_begun: bool = False  # until the pointer has moved a little, the press may still be a click


@guarded
class ArrangingCanvas(Canvas):
    """An ArrangingCanvas only reports each move of a column. The drawing with the new order comes back to it later."""

    column_moved = Signal(int, int)  # from this column to that one
    column_dropped = Signal()  # the moves since the last drop were one gesture

    def __init__(self, theme: Theme, name: str) -> None:
        super().__init__(theme, name)
        self._drag: _Drag | None = None
        self._last_click = QPointF()
        self._columns: list[tuple[Tag, QRectF]] = []  # each with its rectangle, in the drawing's points

    @property
    def _is_dragging(self) -> bool:
        return self._drag is not None and self._drag.has_begun

    def show_picture(self, picture: Picture | None) -> None:
        """Show a new picture. A column or a boundary of sections stays lit, so that the user can go on with it."""
        hovered = self._hover
        super().show_picture(picture)
        self._columns = [
            (node.tag, QRectF(QPointF(*node.bounds[:2]), QPointF(*node.bounds[2:])))
            for node in self._shapes
            if isinstance(node, Node) and node.tag and node.tag.kind == "column"
        ]
        if hovered and hovered.kind in ARRANGING_KINDS:
            self._hover_like(hovered)

    def _hover_like(self, wanted: Tag) -> None:
        """Hover on the tag that has this one's kind and number, and is on the same side: the code's or the dual's."""
        tags = (shape.tag for shape in self._shapes if shape.tag and shape.tag.kind == wanted.kind)
        self._set_hover(next((tag for tag in tags if (tag.source, tag.dual) == (wanted.source, wanted.dual)), None))

    def fit(self) -> None:
        """Fit the drawing to the canvas, but not during a drag, when the columns must stay under the pointer."""
        if self._is_dragging:
            self._repaint()
        else:
            super().fit()

    def _tag_at(self, position: QPointF) -> Tag | None:
        """Return the tag at this pixel. A second click in one spot undoes the first, even if the boundary has moved."""
        is_same_spot = (position - self._last_click).manhattanLength() <= DRAG_START
        if is_same_spot and self._hover and self._hover.kind == "boundary":
            return self._hover
        return super()._tag_at(position)

    def _cursor_for(self, tag: Tag | None) -> Qt.CursorShape:
        if self._is_dragging:
            return Qt.CursorShape.ClosedHandCursor
        if tag and tag.kind == "column":
            return Qt.CursorShape.OpenHandCursor
        return super()._cursor_for(tag)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Note a press on a column, whatever else is drawn there. It becomes a click or a drag of that column."""
        super().mousePressEvent(event)
        if event.button() != Qt.MouseButton.LeftButton or self._is_on_minimap:
            return
        boxes = [(tag, self.view.mapRect(box)) for tag, box in self._columns]
        if pressed := next((tag for tag, box in boxes if box.contains(event.position())), None):
            centres = {tag.source: box.center().x() for tag, box in boxes if tag.dual == pressed.dual}
            self._drag = _Drag(event.position(), centres, pressed)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        """Move a dragged column to the place that is nearest to the pointer."""
        if not event.buttons() & Qt.MouseButton.LeftButton:
            self._drop()
        drag = self._drag
        if drag is None:
            super().mouseMoveEvent(event)
        elif drag.has_begun or (event.position() - drag.press).manhattanLength() > DRAG_START:
            drag.has_begun = True
            self._has_dragged = True  # so that the release is no click
            self.setCursor(self._cursor_for(drag.tag))
            nearest = min(drag.centres, key=lambda column: abs(drag.centres[column] - event.position().x()))
            drag.tag = self._move_column(drag.tag, nearest)

    def _move_column(self, tag: Tag, destination: int) -> Tag:
        """Report a move of the column with this tag, light its new place, and return its tag there."""
        moved = tag._replace(source=destination)
        self._hover_like(moved)
        if destination != tag.source:
            self.column_moved.emit(tag.source, destination)
        return moved

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        self._last_click = event.position()
        self._drop()

    def hideEvent(self, _event: QEvent) -> None:
        """End a drag, since a hidden canvas is not told of the release."""
        self._drop()

    def _drop(self) -> None:
        was_dragging = self._is_dragging
        self._drag = None
        if was_dragging:
            self.setCursor(self._cursor_for(self._hover))
            self.column_dropped.emit()
            if self._is_fitted:
                self.fit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Move the column that the arrow keys or the pointer have chosen by one place, on Ctrl+Left or Ctrl+Right."""
        tag = self._hover
        has_control = event.modifiers() & Qt.KeyboardModifier.ControlModifier
        if not (tag and tag.kind == "column" and has_control and event.key() in _KEY_STEPS) or self._drag:
            super().keyPressEvent(event)
            return
        destination = tag.source + _KEY_STEPS[event.key()]
        if any(column.source == destination for column, _ in self._columns):
            self._move_column(tag, destination)
            self.column_dropped.emit()
