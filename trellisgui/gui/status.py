"""The status bar: messages, what the pointer is on, and the progress of long work."""

import time

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QStatusBar

from trellisgui.computing.work import duration
from trellisgui.gui.context import Context
from trellisgui.gui.widgets import button, label, row, widget_of

_TICK = 200  # milliseconds; quicker work never shows a bar


class Status(QStatusBar):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._jobs, self._is_hint = context.jobs, False
        self.bar, self.left = QProgressBar(), label(tone="muted")
        self.bar.setAccessibleName("Progress")
        self.bar.setFixedSize(140, 12)
        self.bar.setTextVisible(False)
        self.cancel = button("Cancel", "Stop the computation (Esc)", context.jobs.cancel)
        self.progress = widget_of(row(None, self.left, self.bar, self.cancel, margins=(0, 0, 6, 0)))
        self.progress.setFixedWidth(self.fontMetrics().averageCharWidth() * 62)
        self.addPermanentWidget(self.progress)
        self.setFixedHeight(self.progress.sizeHint().height() + 4)
        self.setSizeGripEnabled(False)
        self.progress.hide()
        self._timer = QTimer(self, interval=_TICK)
        self._timer.timeout.connect(self._tick)
        context.jobs.activity.connect(self._watch)
        context.store.said.connect(self._say)
        context.store.hint.connect(self._hint)

    def _say(self, text: str) -> None:
        self._is_hint = False
        self.showMessage(text, 12_000)

    def _hint(self, text: str) -> None:
        if text or self._is_hint:
            self._is_hint = True
            self.showMessage(text)

    def _watch(self) -> None:
        if not self._jobs.running:
            self._timer.stop()
            self.progress.hide()
        elif not self._timer.isActive():
            self._timer.start()

    def _tick(self) -> None:
        if work := max(self._jobs.running, key=lambda work: work.seconds_left(), default=None):
            seconds, spent = work.seconds_left(), time.monotonic() - work.started
            self.bar.setRange(0, 100 if seconds > 0.2 else 0)
            self.bar.setValue(int(100 * spent / (spent + seconds)))
            self.left.setText(f"about {duration(seconds)} left" if seconds > 1 else "Working")
        self.progress.setVisible(work is not None)
