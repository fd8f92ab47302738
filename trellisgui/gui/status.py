"""Shows messages and the progress of long work, on a card that floats in a corner of the window.

The card stands in for a status bar, which would take room from the figures even when it has nothing to say.

A job is a computation on a worker thread (`state/jobs.py`), and its Work tracks the time that it has left. Messages
arrive by the signal `said` of the store, through which all parts of the window communicate.
"""

import time

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QMainWindow, QProgressBar, QWidget

from trellisgui.computing.first_use import COMPILATIONS
from trellisgui.gui.state.context import Context
from trellisgui.gui.widgets.basic import button, label, row, toned, widget_of
from trellisgui.gui.widgets.guard import guarded

_TICK = 300  # milliseconds between updates of the progress; quicker work never shows a bar
_SECONDS_BEFORE_BAR = 0.8 * _TICK / 1000  # a little under one tick, since a timer may fire early
_LEAST_ESTIMATE = 0.2  # seconds; with less than this left, the bar only shows that work goes on
_MESSAGE_TIME = 3500  # milliseconds for which a message stays, unless it is replaced or clicked away
_SAME_ACTION_TIME = 1500  # milliseconds within which two messages are taken to come from one action
_READING_TIME = 60  # further milliseconds for each of its characters
_MENUS = 260  # pixels that the menus' titles take
_PADDING = 36  # pixels of the card's margins and spacing


@guarded  # reports exceptions in the methods that Qt calls, where raising them could crash Qt
class Status(QWidget):
    """The Status card shows the latest `message`, and a progress `bar` with the time that is `left`."""

    def __init__(self, window: QMainWindow, context: Context) -> None:
        super().__init__(window)
        self._window = window
        self._jobs = context.jobs
        self.message = label()
        self.bar = QProgressBar()
        self.left = label(tone="muted")
        self.message.setAccessibleName("Message")
        self.bar.setAccessibleName("Progress")
        self.bar.setFixedSize(110, 5)
        self.bar.setTextVisible(False)
        self.cancel = toned(button("Cancel", "Stop the computation (Esc)", context.jobs.cancel), "flat")
        self.cancel.setFixedHeight(self.fontMetrics().height() + 4)
        self.progress = widget_of(row(self.left, self.bar, self.cancel))
        self.setLayout(row(self.message, self.progress, margins=(10, 1, 8, 1), spacing=14))
        toned(self, "banner")
        self._ticking = QTimer(self, interval=_TICK)
        self._fading = QTimer(self, singleShot=True)
        self._ticking.timeout.connect(self._tick)
        self._fading.timeout.connect(lambda: self._say(""))
        context.jobs.activity.connect(self._watch)
        context.store.said.connect(self._say)
        context.store.replaced_work_kept.connect(self._say_where_work_is)
        window.installEventFilter(self)
        self.progress.hide()
        self._say("")

    def _say(self, text: str) -> None:
        """Show a message for long enough to read it. An empty text removes the present one."""
        self.message.setText(text)
        self.message.setVisible(bool(text))
        if text:
            self._fading.start(_MESSAGE_TIME + _READING_TIME * len(text))
        self._place()

    def _say_where_work_is(self) -> None:
        """Add to the present message that the unsaved work, which was just replaced, is under Open recent.

        A message that mentions Open recent already is left as it is. An older one is about something else, and goes.
        """
        age = self._fading.interval() - self._fading.remainingTime()
        message = self.message.text() if age < _SAME_ACTION_TIME else ""
        if "Open recent" not in message:
            self._say(f"{message} Your unsaved work is under File > Open recent.".strip())

    def _place(self) -> None:
        """Show the card in its corner if it has anything to show, and hide it otherwise."""
        is_needed = not (self.message.isHidden() and self.progress.isHidden())
        if is_needed:
            self._fit_into_corner()
            self.raise_()
        self.setVisible(is_needed)

    def _fit_into_corner(self) -> None:
        """Put the card at the top right, beside the menus, or else at the bottom right.

        It goes to the bottom if it needs several lines, or if the menus are outside the window, as on macOS.
        """
        menu_bar = self._window.menuBar()
        room = self._window.width() - _MENUS
        width = self.fontMetrics().horizontalAdvance(self.message.text()) + _PADDING
        if not self.progress.isHidden():
            width += self.progress.sizeHint().width()
        wraps = width > room
        self.message.setWordWrap(wraps)
        height = self.heightForWidth(room) if wraps else self.sizeHint().height()
        self.resize(min(width, room), max(height, menu_bar.height() - 1))
        top = 0
        if wraps or menu_bar.isNativeMenuBar():  # at the top it would cover the tabs
            top = self._window.height() - self.height()
        self.move(self._window.width() - self.width(), top)

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._place()
        return False

    def mousePressEvent(self, _event: QMouseEvent) -> None:
        self._say("")

    def _watch(self) -> None:
        """Start or stop updating the progress, when a job has begun or ended."""
        if self._jobs.running and not self._ticking.isActive():
            self._ticking.start()
        elif not self._jobs.running:
            self._ticking.stop()
            if not self.progress.isHidden():
                self.progress.hide()
                self._place()

    def _tick(self) -> None:
        """Show the progress of the job that is estimated to have the longest still to run.

        The numerical routines are compiled at their first use. No estimate is shown meanwhile, since that time is not
        known.
        """
        work = max(self._jobs.running, key=lambda work: work.seconds_left(), default=None)
        if work is None:
            return
        seconds_left = work.seconds_left()
        seconds_spent = time.monotonic() - work.started
        has_estimate = seconds_left > _LEAST_ESTIMATE and not COMPILATIONS.under_way
        self.bar.setRange(0, 100 if has_estimate else 0)  # Qt animates a bar whose range is empty
        self.bar.setValue(int(100 * seconds_spent / (seconds_spent + seconds_left)))
        if COMPILATIONS.under_way:
            self.left.setText("Compiling, at the first use only")
        else:
            self.left.setText(work.outlook() or "Working")
        self.progress.setVisible(seconds_spent > _SECONDS_BEFORE_BAR)
        self._place()
