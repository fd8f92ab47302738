"""A PatternStrip shows a long puncturing pattern in little room, as a thin band for each output.

The steps of one period run from left to right. A band is coloured where its output is sent, and blank where it is
deleted. Where several steps share a pixel, its shade is the share of them that is sent. An ink is the name of a colour
in the theme.
"""

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QWidget

from trellisgui.graphics.palette import Ink
from trellisgui.gui.widgets.guard import guarded
from trellisgui.gui.widgets.theme import Theme

_BAND_HEIGHT = 9  # pixels
_BAND_PITCH = 12  # pixels from one band to the next
_NARROWEST_CELL = 3  # pixels; narrower steps can be neither told apart nor clicked


@guarded  # reports exceptions in the methods that Qt calls, where raising them could crash Qt
class PatternStrip(QWidget):
    """The strip reports a click on a symbol if the steps are wide enough to be hit. Its owner changes the pattern."""

    clicked = Signal(int, int)  # the output and the step

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme = theme
        self.mask_of_sent: NDArray[np.bool_] = np.ones((1, 1), bool)  # [step, output]
        self._ink: Ink = "blue"
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def show_pattern(self, mask_of_sent: NDArray[np.bool_], ink: Ink) -> None:
        """Show the mask [step, output] of the symbols that are sent, in the colour `ink`."""
        self.mask_of_sent = mask_of_sent
        self._ink = ink
        self.setFixedHeight(mask_of_sent.shape[1] * _BAND_PITCH)
        self.update()

    @property
    def _has_cells(self) -> bool:
        """Tell whether each step is wide enough to be drawn as a cell of its own."""
        return self.width() >= _NARROWEST_CELL * len(self.mask_of_sent)

    def paintEvent(self, _event: QPaintEvent) -> None:
        """Paint each band as columns, which are single steps if there is room and otherwise groups of steps."""
        columns = min(len(self.mask_of_sent), max(1, self.width()))
        shares = [group.mean(axis=0) for group in np.array_split(self.mask_of_sent, self._cuts(columns))]
        width = self.width() / columns
        gap = 1 if self._has_cells else 0
        colour = self._theme.colour(self._ink)
        with QPainter(self) as painter:
            painter.setPen(QPen(self._theme.colour("muted"), 0.8))
            for output in range(self.mask_of_sent.shape[1]):
                top = output * _BAND_PITCH + 1
                for column, share in enumerate(shares):
                    colour.setAlphaF(float(share[output]))
                    painter.fillRect(QRectF(column * width, top, width - gap, _BAND_HEIGHT), colour)
                if not self._has_cells:
                    painter.drawRect(QRectF(0, top, self.width() - 1, _BAND_HEIGHT))

    def _cuts(self, columns: int) -> list[int]:
        """Return the step at which each column but the first begins."""
        return [column * len(self.mask_of_sent) // columns for column in range(1, columns)]

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Report a left click on a cell."""
        steps, outputs = self.mask_of_sent.shape
        if event.button() == Qt.MouseButton.LeftButton and self._has_cells:
            output = min(int(event.position().y()) // _BAND_PITCH, outputs - 1)
            step = min(int(event.position().x() * steps / self.width()), steps - 1)
            self.clicked.emit(output, step)
