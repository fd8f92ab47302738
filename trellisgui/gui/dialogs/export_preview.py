"""Shows what the Export dialog will write: a picture at its true size, the text of a table, or pages to leaf through.

A page, such as a slide, is a Print, which is a figure at its final size (see `graphics/formats/printing.py`). It is
drawn on a worker thread when the user turns to it. A Work carries such a job's stop flag.
"""

import io
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QRect, QSignalBlocker, Qt
from PySide6.QtGui import QFontDatabase, QPainter, QPaintEvent, QPalette, QPixmap
from PySide6.QtWidgets import QPlainTextEdit, QScrollArea, QSizePolicy, QSlider, QStackedWidget, QWidget

from trellisgui.computing.work import Work
from trellisgui.graphics.formats.printing import Print
from trellisgui.gui.state.jobs import Jobs
from trellisgui.gui.widgets.basic import button, column, described, label, row, widget_of
from trellisgui.gui.widgets.guard import guarded

_PAGE_PIXELS = 1600  # the width at which a page is drawn, before it is fitted to the dialog
_AROUND_PAGE = 6  # pixels
_LEAST_HEIGHT = 100  # pixels


def _as_png(page: Print, work: Work) -> bytes:
    """Draw a page. This runs on a worker."""
    from trellisgui.graphics.formats.matplotlib_pages import as_image  # matplotlib is slow to import

    output = io.BytesIO()
    as_image(page, _PAGE_PIXELS, work).save(output, "PNG", compress_level=1)
    return output.getvalue()


def _pixmap_of(png: bytes) -> QPixmap:
    pixmap = QPixmap()
    pixmap.loadFromData(png)
    return pixmap


@guarded  # reports exceptions in the methods that Qt calls, where raising them could crash Qt
class _FittedPicture(QWidget):
    """This widget shows a picture whole, as large as there is room for."""

    def __init__(self) -> None:
        super().__init__()
        self.pixmap = QPixmap()
        self.setAccessibleName("Preview of a page")
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def show_pixmap(self, pixmap: QPixmap) -> None:
        self.pixmap = pixmap
        self.update()

    def paintEvent(self, _event: QPaintEvent) -> None:
        """Paint the picture in the middle of a grey ground."""
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self.palette().mid())
            if self.pixmap.isNull():
                return
            room = self.rect().adjusted(_AROUND_PAGE, _AROUND_PAGE, -_AROUND_PAGE, -_AROUND_PAGE)
            place = QRect(room.topLeft(), self.pixmap.size().scaled(room.size(), Qt.AspectRatioMode.KeepAspectRatio))
            place.moveCenter(room.center())
            # The painter's own scaling would lose thin lines.
            pixels = place.size() * self.devicePixelRatioF()
            painter.drawPixmap(place, self.pixmap.scaled(pixels, mode=Qt.TransformationMode.SmoothTransformation))


class Pager(QWidget):
    """A Pager shows one of several pages, with buttons and a slider to turn to the others."""

    def __init__(self, jobs: Jobs) -> None:
        super().__init__()
        self._drawing = jobs.latest_request()
        self._pages: Sequence[Print] = ()
        self.page = _FittedPicture()
        self.slider = described(QSlider(Qt.Orientation.Horizontal), "Page", "The page that is shown")
        self.slider.setPageStep(1)
        self.slider.valueChanged.connect(self._draw)
        self.back = button("‹", "The previous page", partial(self._turn, -1), "Previous page")
        self.forward = button("›", "The next page", partial(self._turn, 1), "Next page")
        self.number = label()
        self._controls = widget_of(row(self.back, self.forward, self.slider, self.number))
        self.setLayout(column(self.page, self._controls))

    def show_pages(self, pages: Sequence[Print]) -> None:
        """Show these pages from the first, or from the present one if they are as many as before."""
        with QSignalBlocker(self.slider):
            if len(pages) != len(self._pages):
                self.slider.setValue(0)
                self.page.show_pixmap(QPixmap())
            self.slider.setMaximum(len(pages) - 1)
        self._pages = pages
        self._controls.setVisible(len(pages) > 1)
        # The widest text sets the label's width, so that the slider keeps its length under the pointer.
        self.number.setText(f"Page {len(pages)} of {len(pages)}")
        self.number.setMinimumWidth(self.fontMetrics().horizontalAdvance(f"{self.number.text()} "))
        self._draw(self.slider.value())

    def stop(self) -> None:
        """Give up a page that is still being drawn."""
        self._drawing.drop()

    def _turn(self, by: int) -> None:
        self.slider.setValue(self.slider.value() + by)

    def _draw(self, index: int) -> None:
        """Ask for the picture of a page, counted from 0."""
        self.number.setText(f"Page {index + 1} of {len(self._pages)}")
        self.back.setEnabled(index > 0)
        self.forward.setEnabled(index + 1 < len(self._pages))
        self._drawing.submit(
            partial(_as_png, self._pages[index]),
            lambda png: self.page.show_pixmap(_pixmap_of(png)),
            lambda _: self.page.show_pixmap(QPixmap()),
        )


class Preview(QStackedWidget):
    """The Preview shows one of its three parts at a time: the `picture`, the `text` or the `pager`."""

    def __init__(self, jobs: Jobs) -> None:
        super().__init__()
        self.picture = label()
        self.picture.setAccessibleName("Preview")
        self.text = QPlainTextEdit()
        self.text.setAccessibleName("Preview of the text")
        self.text.setReadOnly(True)
        self.text.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.pager = Pager(jobs)
        self._picture_area = QScrollArea()
        self._picture_area.setBackgroundRole(QPalette.ColorRole.Mid)
        self._picture_area.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._picture_area.setWidget(self.picture)
        for part in (self._picture_area, self.text, self.pager):
            self.addWidget(part)
        self.setMinimumHeight(_LEAST_HEIGHT)

    def show_picture(self, png: bytes) -> int:
        """Show a picture, with one of its pixels to each of the screen's, and return its height in those pixels."""
        pixmap = _pixmap_of(png)
        pixmap.setDevicePixelRatio(self.devicePixelRatioF())
        self.picture.setPixmap(pixmap)
        self.picture.adjustSize()
        self._turn_to(self._picture_area)
        return pixmap.height()

    def show_text(self, text: str) -> None:
        self.text.setPlainText(text)
        self._turn_to(self.text)

    def show_pages(self, pages: Sequence[Print]) -> None:
        self._turn_to(self.pager)
        self.pager.show_pages(pages)

    def show_nothing(self) -> None:
        """Leave only the grey ground, since no preview could be made."""
        self.picture.clear()
        self.text.clear()
        self._turn_to(self._picture_area)

    def set_stale(self) -> None:
        """Disable what is shown, until the next preview takes its place."""
        self.pager.stop()
        self.setEnabled(False)

    def _turn_to(self, part: QWidget) -> None:
        self.setEnabled(True)
        self.setCurrentWidget(part)
