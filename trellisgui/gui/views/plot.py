"""A Chart on the screen, by pyqtgraph."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QPen
from PySide6.QtWidgets import QToolTip, QWidget

from trellisgui.figures.chart import STEM_TINT, Axis, Chart, Series, tick_markup, ticks
from trellisgui.figures.table import in_full
from trellisgui.figures.text import as_html, as_text, math
from trellisgui.gui.guard import guarded
from trellisgui.gui.theme import Theme, figure_family, figure_font
from trellisgui.gui.views.legend import SYMBOLS, Legend, look_of
from trellisgui.gui.views.painting import dashed
from trellisgui.gui.widgets import as_tip, column, described, row

_REACH = 14  # pixels
_MAX_TIP = 600  # digits


@guarded
class _Scale(pg.AxisItem):  # type: ignore[misc]
    """Ticks as in the exported figure."""

    axis = Axis(())

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        spacing = 70 if self.orientation == "bottom" else 22
        return [(1, ticks(self.axis, low, high, max(2, int(size / spacing))))] if high - low > 1e-9 else []

    def boundingRect(self) -> QRectF:
        """With a grid, pyqtgraph leaves no room for the labels at the two ends, and drops them."""
        return QRectF(super().boundingRect()).adjusted(-20, -12, 20, 12)

    def tickStrings(self, values: list[float], _scale: float, _spacing: float) -> list[str]:
        return [as_text(math(tick_markup(self.axis, value))) for value in values]


class Plot(QWidget):
    hovered = Signal(str)
    link_clicked = Signal(object)  # (link, the point's x)

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme = theme
        self.chart: Chart | None = None
        self.scales = {side: _Scale(side) for side in ("bottom", "left")}
        self.graph = described(
            pg.PlotWidget(axisItems=self.scales, enableMenu=False), "Plot", "The table beside it has the same numbers"
        )
        self.graph.setToolTip("")
        self.graph.hideButtons()
        self.graph.setAntialiasing(True)
        self.graph.setAcceptDrops(False)
        self.graph.getPlotItem().layout.setContentsMargins(2, 10, 12, 2)
        self.graph.scene().sigMouseMoved.connect(self._moved)
        self.graph.scene().sigMouseClicked.connect(self._clicked)
        self.legend = Legend(theme)
        self.setLayout(row(column(self.legend.above, self.graph, spacing=0), self.legend.beside, spacing=0))
        self.setMinimumWidth(200)
        theme.changed.connect(self._redraw)

    def _redraw(self) -> None:
        if self.chart:
            self.show_chart(self.chart)

    def show_chart(self, chart: Chart) -> None:
        self.chart, theme, graph = chart, self._theme, self.graph
        graph.clear()
        graph.setBackground(theme.palette.paper)
        for side, axis in (("bottom", chart.x), ("left", chart.y)):
            scale = self.scales[side]
            scale.axis, scale.picture = axis, None
            scale.enableAutoSIPrefix(False)
            scale.setLabel(
                as_html(axis.label),
                **{"color": theme.palette.colour("text"), "font-family": figure_family(), "font-size": "15px"},
            )
            scale.setStyle(tickFont=figure_font(14), hideOverlappingLabels=False)
            scale.setPen(theme.colour("muted"))
            scale.setTextPen(theme.colour("text"))
        graph.showGrid(True, True, 0.18)
        for series in chart.series:
            line, edge, fill, size = look_of(series, chart.marker_size(series), theme)
            for pen in filter(None, (line, edge)):
                pen.setCosmetic(True)
            x, y = np.array(series.x, float), np.array(series.y, float)
            if series.has_stems:
                stems = np.column_stack([np.full(len(y), chart.limits(True)[0] - 1), y]).ravel()
                pen = pg.mkPen(theme.colour(series.ink, STEM_TINT), width=1)
                graph.addItem(pg.PlotCurveItem(np.repeat(x, 2), stems, pen=pen, connect="pairs"), ignoreBounds=True)
            if line and len(x):
                graph.addItem(pg.PlotCurveItem(*np.array(series.line()).T, pen=line, connect="finite", antialias=True))
            if series.marker:
                symbol = SYMBOLS[series.marker]
                graph.addItem(pg.ScatterPlotItem(x, y, pen=edge, brush=fill, size=size, symbol=symbol, antialias=True))
        for number, rule in enumerate(chart.rules):
            pen = dashed(QPen(theme.colour(rule.ink), 1.2), 2, 2)
            pen.setCosmetic(True)
            line = pg.InfiniteLine(rule.position, 90 if rule.vertical else 0, pen)
            place = (
                {"position": 0.93 - 0.3 * number, "anchors": [(0, 0.5), (1, 0.5)]}
                if rule.vertical
                else {"position": 0.0, "anchors": [(0, 1), (0, 0)]}
            )
            line.setZValue(-1)
            graph.addItem(line, ignoreBounds=True)
            words = pg.InfLineLabel(line, color=theme.colour(rule.ink), **place)
            words.setFont(figure_font(14))
            words.setHtml(as_html(rule.label))
        self.fit()
        self.legend.show_entries(chart.drawn())

    def fit(self) -> None:
        if self.chart:
            self.graph.setRange(xRange=self.chart.limits(False), yRange=self.chart.limits(True), padding=0)

    def zoom(self, factor: float) -> None:
        self.graph.getViewBox().scaleBy((1 / factor, 1 / factor))

    def _nearest(self, position: QPointF) -> list[tuple[Series, int]]:
        """The points under the pointer; several, where they coincide."""
        box = self.graph.getViewBox()
        if not self.chart or not box.sceneBoundingRect().contains(position):
            return []
        at, (dx, dy), found = box.mapSceneToView(position), box.viewPixelSize(), []
        for series in (series for series in self.chart.series if len(series.x)):
            distances = np.hypot((np.array(series.x) - at.x()) / dx, (np.array(series.y) - at.y()) / dy)
            found.append((float(distances.min()), series, int(distances.argmin())))
        least = min((distance for distance, _, _ in found), default=_REACH)
        return [(series, index) for distance, series, index in found if distance < min(_REACH, least + 1.5)]

    def _moved(self, position: QPointF) -> None:
        lines = []
        for series, index in self._nearest(position):
            axis = self.chart.x if self.chart else Axis(())
            x = 10 ** series.x[index] if axis.logarithmic else series.x[index]
            value = in_full(series.exact[index] if series.exact else series.y[index])
            value = value if len(value) < _MAX_TIP else f"{value[:_MAX_TIP]}… ({len(value)} digits)"
            lines.append(f"{as_text(series.name)}, {as_text(axis.label)} = {x:.10g}: {value}")
        self.hovered.emit(";  ".join(lines))
        tip = "".join(as_tip(line).replace("qt>", "div>") for line in lines)
        QToolTip.showText(self.graph.mapToGlobal(self.graph.mapFromScene(position)), tip, self.graph)

    def _clicked(self, event: Any) -> None:
        chosen = [(series, index) for series, index in self._nearest(event.scenePos()) if series.link]
        if event.button() == Qt.MouseButton.LeftButton and chosen:
            series, index = chosen[0]
            self.link_clicked.emit((series.link, int(series.x[index])))
        elif event.double():
            self.fit()
