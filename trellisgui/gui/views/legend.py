"""The legend of a plot: above it while it is short, and beside it when it is long."""

import base64
from collections.abc import Sequence
from typing import NamedTuple

import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPalette, QPen, QTextDocument, QTransform
from PySide6.QtWidgets import QScrollArea

from trellisgui.figures.chart import Series
from trellisgui.figures.text import as_html, as_text
from trellisgui.gui.images import as_png
from trellisgui.gui.theme import Theme, figure_font
from trellisgui.gui.views.painting import dashed
from trellisgui.gui.widgets import label

SYMBOLS = {"circle": "o", "square": "s", "triangle": "t1", "diamond": "d", "wedge": "t", "plus": "+", "cross": "x"}

_SWATCH = 28  # pixels
_MOST_ABOVE = 640  # pixels of entries; more would take too many lines from the plot


class Look(NamedTuple):
    line: QPen | None
    edge: QPen  # of a marker
    fill: QColor
    size: float


def look_of(series: Series, marker_size: float, theme: Theme) -> Look:
    colour = theme.colour(series.ink)
    width = 1.6 if len(series.x) < 600 else 1  # Qt strokes a long wide line slowly
    line = None if series.dash is None else dashed(QPen(colour, width), series.dash, 1.8)
    return Look(line, QPen(colour, 1.1), QColor(0, 0, 0, 0) if series.hollow else colour, 2.1 * marker_size)


class Legend:
    """Each entry is one picture, so that no line break can part a name from its swatch."""

    def __init__(self, theme: Theme) -> None:
        self._theme = theme
        self._shown: object = None
        self.above, self._list, self.beside = label(wraps=True, is_html=True), label(is_html=True), QScrollArea()
        self.above.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.above.setTextInteractionFlags(Qt.TextInteractionFlag.NoTextInteraction)
        self.beside.setWidget(self._list)
        self.beside.setBackgroundRole(QPalette.ColorRole.Base)
        self._list.setBackgroundRole(QPalette.ColorRole.Base)

    def show_entries(self, entries: Sequence[Series]) -> None:
        shown = [(s.name, s.ink, s.dash, s.marker, s.hollow) for s in entries], self._theme.palette.paper
        if shown == self._shown:
            return
        self._shown = shown
        pictures = [self._picture(series) for series in entries]
        widths = [int(picture.deviceIndependentSize().width()) for picture in pictures]
        tags = [
            f"<img src='data:image/png;base64,{base64.b64encode(as_png(picture)).decode()}' width={width}>"
            for picture, width in zip(pictures, widths, strict=True)
        ]
        is_long = sum(widths) > _MOST_ABOVE
        self.above.setText("" if is_long else " ".join(tags))
        self._list.setText("".join(f"<div>{tag}</div>" for tag in tags if is_long))
        self._list.adjustSize()
        self.beside.setFixedWidth(min(max(widths, default=0), 260) + self.beside.verticalScrollBar().sizeHint().width())
        for widget, is_used in ((self.above, not is_long), (self.beside, is_long)):
            widget.setVisible(is_used)
            widget.setAccessibleName("Legend: " + "; ".join(as_text(series.name) for series in entries))

    def _picture(self, series: Series) -> QImage:
        text, scale = QTextDocument(), self.above.devicePixelRatioF()
        text.setDefaultFont(figure_font(15))
        text.setDocumentMargin(0)
        text.setHtml(f"<span style='color: {self._theme.palette.colour('text')}'>{as_html(series.name)}</span>")
        width, height = int(text.idealWidth()) + _SWATCH + 12, 18
        image = QImage(round(width * scale), round(height * scale), QImage.Format.Format_ARGB32_Premultiplied)
        image.setDevicePixelRatio(scale)
        image.fill(0)
        look = look_of(series, 4.6 if series.hollow else 2.6, self._theme)
        with QPainter(image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(_SWATCH / 2, height / 2)
            if look.line:
                painter.setPen(look.line)
                painter.drawLine(QPointF(-13, 0), QPointF(13, 0))
            if series.marker:
                symbol = pg.graphicsItems.ScatterPlotItem.Symbols[SYMBOLS[series.marker]]
                painter.setPen(look.edge)
                painter.setBrush(look.fill)
                painter.drawPath(QTransform.fromScale(look.size, look.size).map(symbol))
            painter.translate(_SWATCH / 2 + 2, -text.size().height() / 2)
            text.drawContents(painter)
        return image
