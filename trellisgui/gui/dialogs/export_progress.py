"""Writes exported files on a worker thread, and shows the progress with a button that cancels the writing.

The window has such a display too, but it cannot be clicked while the Export dialog is open. A Work carries a job's
progress and its stop flag. A Setback is the exception with which a job ends if it fails or is cancelled.
"""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from trellisgui.computing.work import Work
from trellisgui.document.saving import check_writable, write_atomically
from trellisgui.gui.state.jobs import Jobs, Setback
from trellisgui.gui.widgets.basic import button, row

_TICK = 250  # milliseconds between updates; a quicker export never shows the bar
_BAR_SIZE = (110, 5)  # pixels


class FileWriter(QWidget):
    """A FileWriter is hidden, except while a file is being written."""

    def __init__(self, jobs: Jobs) -> None:
        super().__init__()
        self._jobs = jobs
        self._work = Work()  # of the file whose writing began last
        self.bar = QProgressBar()
        self.bar.setAccessibleName("Progress of the export")
        self.bar.setFixedSize(*_BAR_SIZE)
        self.bar.setTextVisible(False)
        self.cancel = button(
            "Cancel", "Stop writing. An earlier file of that name stays.", self._cancel, "Stop writing"
        )
        self.setLayout(row(self.bar, self.cancel))
        self._ticking = QTimer(self, interval=_TICK)
        self._ticking.timeout.connect(self._tick)
        self.hide()

    def write(
        self,
        path: Path,
        content: Callable[[Work], bytes],
        saved: Callable[[], object],
        failed: Callable[[Setback], object],
    ) -> None:
        """Queue the writing of a file. An existing file is replaced only once `content` has returned all of the new."""

        def write(work: Work) -> None:
            self._work = work
            check_writable(path)
            data = content(work)
            work.check()
            write_atomically(path, data)

        self._jobs.write(write, lambda _: saved(), failed)
        self._ticking.start()

    def _cancel(self) -> None:
        self._work.cancel()

    def _tick(self) -> None:
        self.bar.setValue(round(100 * self._work.fraction))
        self.setVisible(self._jobs.is_writing)
        if not self._jobs.is_writing:
            self._ticking.stop()
