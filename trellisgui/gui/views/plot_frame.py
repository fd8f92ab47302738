"""All of a plot but its data: grid, axes, rules and legend, painted in points as in an export."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPen

from trellisgui.figures.chart import Chart, Series
from trellisgui.figures.chart_layout import LEGEND_ROW, ChartLayout, Legend
from trellisgui.figures.drawing import SMALL, Label, Line, Point
from trellisgui.figures.metrics import FONT_SIZE, width_of
from trellisgui.figures.text import Rich
from trellisgui.gui.icons import paint_marker
from trellisgui.gui.theme import Theme
from trellisgui.gui.views.painting import ShapePainter

_SWATCH = 17.0


class FramePainter:
    def __init__(self, painter: QPainter, theme: Theme, zoom: float, chart: Chart, layout: ChartLayout) -> None:
        self._painter, self._theme, self._zoom, self._chart, self._layout = painter, theme, zoom, chart, layout
        self._shapes = ShapePainter(painter, theme.palette, zoom)
        self._limits = chart.limits(False), chart.limits(True)

    def place(self, x: float, y: float) -> Point:
        (x_low, x_high), (y_low, y_high), (left, top, right, bottom) = *self._limits, self._layout.frame
        across, up = (x - x_low) / (x_high - x_low), (y - y_low) / (y_high - y_low)
        return left + across * (right - left), bottom - up * (bottom - top)

    def _hairline(self, start: Point, end: Point, colour: QColor) -> None:
        pen = QPen(colour, 1)
        pen.setCosmetic(True)
        self._painter.save()
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        self._painter.setPen(pen)
        self._painter.drawLine(QPointF(*start), QPointF(*end))
        self._painter.restore()

    def behind(self) -> None:
        layout, chart, paint = self._layout, self._chart, self._shapes.paint
        (left, top, right, bottom), grid = layout.frame, self._theme.colour("text", 0.08)
        for tick in layout.x_ticks:
            x = self.place(tick.value, 0)[0]
            self._hairline((x, top), (x, bottom), grid)
            paint(Label(x, bottom + 7.5, tick.label, size=SMALL))
        for tick in layout.y_ticks:
            y = self.place(0, tick.value)[1]
            self._hairline((left, y), (right, y), grid)
            paint(Label(left - 3.5, y, tick.label, "right", size=SMALL))
        for end in ((left, top), (right, bottom)):
            self._hairline((left, bottom), end, self._theme.colour("muted"))
        paint(Label((left + right) / 2, bottom + 19, chart.x.label))
        self._painter.save()
        self._painter.translate(0.9 * FONT_SIZE, (top + bottom) / 2)
        self._painter.rotate(-90)
        paint(Label(0, 0, chart.y.label))
        self._painter.restore()
        for rule, lift in layout.rules:
            x, y = self.place(rule.position, rule.position)
            paint(Line(((x, bottom), (x, top)) if rule.vertical else ((left, y), (right, y)), rule.ink, 0.7, 2))
            if rule.vertical:
                paint(Label(x, top - 6 - lift, rule.label, ink=rule.ink, size=SMALL))
            else:
                paint(Label(right + 2.5, y, rule.label, "left", rule.ink, SMALL))

    def _swatch(self, series: Series, x: float, y: float) -> None:
        if series.dash is not None:
            self._shapes.paint(Line(((x, y), (x + _SWATCH, y)), series.ink, 1.05, series.dash))
        if series.marker:
            at, colour = QPointF(x + _SWATCH / 2, y), self._theme.colour(series.ink)
            paint_marker(self._painter, series.marker, at, 5.4 if series.hollow else 4.2, colour, series.hollow)

    def _card(self, box: QRectF) -> None:
        self._painter.setPen(QPen(self._theme.colour("faint"), 1 / self._zoom))
        self._painter.setBrush(QColor(self._theme.palette.paper))
        self._painter.drawRoundedRect(box, 2, 2)

    def legend(self, legend: Legend) -> None:
        left, top, right, bottom = legend.box
        if legend.place != "below":
            self._card(QRectF(left, top, right - left, bottom - top))
        for series, (x, y) in legend.entries(SMALL):
            self._swatch(series, x, y)
            self._shapes.paint(Label(x + _SWATCH + 3, y, series.name, "left", size=SMALL))

    def crosshair(self, point: Point, title: Rich, readings: Sequence[tuple[Series, Rich]]) -> None:
        """Through a point of the data, with the value of each series at its x on a card."""
        (x, y), (left, top, right, bottom) = self.place(*point), self._layout.frame
        self._hairline((x, top), (x, bottom), self._theme.colour("accent", 0.55))
        self._hairline((left, y), (right, y), self._theme.colour("accent", 0.55))
        paint_marker(self._painter, "circle", QPointF(x, y), 8, self._theme.colour("accent"), True)
        width = max(width_of(title, SMALL), *(width_of(text, SMALL) + _SWATCH + 3 for _, text in readings)) + 10
        height = LEGEND_ROW * SMALL * (len(readings) + 1) + 4
        box = QRectF(x + 9 if x + 9 + width < right else max(0, x - 9 - width), 0, width, height)
        box.moveTop(max(0, y + 7 if y + 7 + height < bottom else y - 7 - height))
        self._card(box)
        rows = [box.top() + 2 + LEGEND_ROW * SMALL * (i + 0.5) for i in range(len(readings) + 1)]
        self._shapes.paint(Label(box.left() + 5, rows[0], title, "left", "muted", SMALL))
        for (series, text), at in zip(readings, rows[1:], strict=True):
            self._swatch(series, box.left() + 4, at)
            self._shapes.paint(Label(box.left() + _SWATCH + 7, at, text, "left", size=SMALL))
