"""Frames drawn over other widgets: round the one with the keyboard's focus, and round what the tour points at."""

from PySide6.QtCore import QObject, QRect, QRectF, Qt, QTimer
from PySide6.QtGui import QPainter, QPaintEvent, QPen, QRegion
from PySide6.QtWidgets import QApplication, QWidget

from trellisgui.gui.guard import guarded
from trellisgui.gui.theme import Theme

_FOLLOW = 120  # milliseconds between looks at where the widget is; it moves with every panel that it lies in


@guarded
class Ring(QWidget):
    def __init__(self, window: QWidget, theme: Theme, thickness: int) -> None:
        super().__init__(window)
        self._theme, self._thickness = theme, thickness
        self.target: QWidget | None = None
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._timer = QTimer(self, interval=_FOLLOW)
        self._timer.timeout.connect(self._follow)
        self.hide()

    def surround(self, target: QWidget | None) -> None:
        if self.target:
            self.target.destroyed.disconnect(self._forget)
        self.target = target
        if target:
            target.destroyed.connect(self._forget)
            self._timer.start()
        self._follow()

    def _forget(self) -> None:
        self.target = None

    def _follow(self) -> None:
        if self.target is None or not self.target.isVisible():
            self.hide()
            if self.target is None:
                self._timer.stop()
            return
        seen, window = self.target.rect(), self.target
        while not window.isWindow() and (parent := window.parentWidget()):
            seen, window = seen.translated(window.pos()) & parent.rect(), parent
        if seen != self.geometry() or self.isHidden():
            self.setGeometry(seen)
            inner = self._thickness + 2
            # Only the frame itself is part of this widget, so that nothing inside is painted twice.
            self.setMask(QRegion(self.rect()) - QRegion(QRect(self.rect()).adjusted(inner, inner, -inner, -inner)))
            self.raise_()
            self.setVisible(not seen.isEmpty())

    def paintEvent(self, _event: QPaintEvent) -> None:
        half = self._thickness / 2
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(self._theme.colour("accent"), self._thickness))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(half, half, -half, -half), 3, 3)


class FocusRing(QObject):
    """Shows the focus wherever the keyboard has moved it, in the window and in its dialogs."""

    def __init__(self, window: QWidget, theme: Theme) -> None:
        super().__init__(window)
        self._window, self._theme = window, theme
        if isinstance(application := QApplication.instance(), QApplication):
            application.focusChanged.connect(self._move)

    def _move(self, _old: QWidget | None, new: QWidget | None) -> None:
        for each in self._window.findChildren(Ring, "focus"):
            each.surround(None)
        owner = new
        while owner is not None and owner is not self._window:
            owner = owner.parentWidget()
        if (
            new is None
            or owner is None
            or QApplication.mouseButtons()
            or new.inherits("QMenu")
            or new.inherits("QMenuBar")
        ):
            return
        ring = new.window().findChild(Ring, "focus", Qt.FindChildOption.FindDirectChildrenOnly)
        if ring is None:
            ring = Ring(new.window(), self._theme, 2)
            ring.setObjectName("focus")
        ring.surround(new)
