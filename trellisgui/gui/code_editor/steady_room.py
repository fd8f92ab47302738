"""Keeps the controls under the code box in their places while the user types.

From one keystroke to the next, the box may gain a line, and the messages under it may be a short verdict, a long fault,
or a button for each reading of an ambiguous text. If the controls below made way each time, they would jump about. So
the box and its messages, together called the entry, lie on a layer of their own, over a space that is kept free for
them. While the user types, that space grows only with the lines of the box, and messages that need more hang over the
controls like an open list. The space is fitted to the entry again when the typing is over.
"""

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QApplication, QGridLayout, QLayout, QWidget

from trellisgui.gui.code_editor.text_entry import CodeEntry
from trellisgui.gui.widgets.basic import column, set_flag, toned, widget_of
from trellisgui.gui.widgets.guard import guarded

_CLICK_POLL = 50  # milliseconds between looks at whether a click has ended
_BOTTOM_MARGIN = 3  # pixels of the entry under its last line, which leave room for a rule


@guarded  # reports exceptions in the methods that Qt calls, where raising them could crash Qt
class SteadyRoom(QWidget):
    """A SteadyRoom shows the `entry` with the `controls` under it."""

    typing_changed = Signal(bool)  # whether the user is now in the middle of typing

    def __init__(self, entry: CodeEntry, controls: QLayout) -> None:
        super().__init__()
        self._entry = entry
        self._usual_height = entry.usual_height + _BOTTOM_MARGIN
        self._least_height = self._usual_height
        self._is_typing = False
        self._space = QWidget()
        self._click_timer = QTimer(self, singleShot=True, interval=_CLICK_POLL)
        self._click_timer.timeout.connect(self._uncover)
        layers = QGridLayout(self)
        layers.setContentsMargins(0, 0, 0, 0)
        layers.addWidget(toned(entry, "paper"), 0, 0, Qt.AlignmentFlag.AlignTop)
        layers.addWidget(widget_of(column(self._space, controls, None, spacing=0)), 0, 0)
        entry.setContentsMargins(0, 0, 0, _BOTTOM_MARGIN)
        entry.raise_()
        entry.installEventFilter(self)
        entry.box.textChanged.connect(lambda: self._set_typing(True))
        entry.box.left.connect(self._uncover)
        entry.settled.connect(self._settle)
        self._fit()

    def _set_typing(self, is_typing: bool) -> None:
        if is_typing != self._is_typing:
            self._is_typing = is_typing
            self.typing_changed.emit(is_typing)

    def _settle(self) -> None:
        """Give the entry just the space that it needs."""
        self._set_typing(False)
        self._least_height = self._usual_height
        self._fit()

    def _uncover(self) -> None:
        """Bring out any controls that the entry covers, once the user has turned to one of them.

        None may move in the middle of a click. Nor does the space shrink, since another click may follow.
        """
        if QApplication.mouseButtons() != Qt.MouseButton.NoButton or QApplication.activePopupWidget():
            self._click_timer.start()
        elif self._is_typing and not self._entry.box.hasFocus():
            self._set_typing(False)
            self._least_height = self._space.height()
            self._fit()

    def _fit(self) -> None:
        """Fit the space to the entry, or during typing to its box, and draw a rule under an entry that hangs over."""
        if self._is_typing:
            box = self._entry.box
            further_lines = box.height() - box.height_for(lines=1)
            self._space.setFixedHeight(max(self._space.height(), self._usual_height + further_lines))
        else:
            needed = self._entry.height() if self._entry.isVisible() else 0
            self._space.setFixedHeight(max(self._least_height, needed))
        set_flag(self._entry, "overhangs", self._is_typing and self._entry.height() > self._space.height())

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.Show):
            self._fit()
        return False
