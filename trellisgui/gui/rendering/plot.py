"""This module shows a Chart (see graphics/charts/chart.py) in the window.

pyqtgraph draws the data, and zooms and pans them. Everything around the data follows the same layout as an exported
figure, and is painted by plot_frame.py. A crosshair follows the point nearest to the pointer, and shows the values of
the series at that point's x.

A chart has series of points. A series is drawn in up to three layers, each of which is one of pyqtgraph's items: stems
(pale lines from the x axis up to the points), a line, and marks. A series' link says what a click on one of its points
selects, such as the codewords of that weight. The frame is the box around the data, which pyqtgraph's ViewBox fills.
The layout is in typographic points, and EASY_ZOOM is the number of pixels to one of those.
"""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPen, QResizeEvent
from PySide6.QtWidgets import QGraphicsView

from trellisgui.graphics.charts.chart import STEM_TINT, Chart, Series, reading_at
from trellisgui.graphics.charts.layout import ChartLayout, lay_out
from trellisgui.graphics.text.metrics import FONT_SIZE
from trellisgui.graphics.text.rich import as_text
from trellisgui.gui.rendering.canvas import EASY_ZOOM
from trellisgui.gui.rendering.painting import dashed
from trellisgui.gui.rendering.pinch import Pinch
from trellisgui.gui.rendering.plot_frame import FramePainter
from trellisgui.gui.rendering.zoom_keys import ZOOM_KEYS
from trellisgui.gui.widgets.basic import button, described
from trellisgui.gui.widgets.guard import guarded
from trellisgui.gui.widgets.icons import marker_shape
from trellisgui.gui.widgets.theme import Theme

# These lengths are in pixels.
_REACH = 18  # a click this near to a point is a click on it
_DRAG_START = 5  # a press that moves this far is a drag, and not a click
_LEAST_WIDTH = 200
_LEAST_HEIGHT = 90
_CURVE_WIDTH = 1.6
_RESET_MARGIN = 6  # to the right of the button that resets the zoom
_RESET_DROP = 18  # from the frame down to that button, which clears the numbers of the x axis

_LONG_CURVE = 600  # from this many points on, a curve is drawn thinner, since Qt strokes long wide lines slowly
_FILLED_MARK_SCALE = 1.3 * EASY_ZOOM  # pixels on the screen for each point of a mark's size on paper
_HOLLOW_MARK_SCALE = EASY_ZOOM
_LEAST_RANGE = 1e-6  # a zoom that takes the range of an axis outside these limits resets the plot's ranges
_MOST_RANGE = 1e12
_LAYERS = ["stems", "line", "marks"]  # the items of a series, from back to front
# Each arrow key moves the crosshair by (a number of series, a number of points along the series).
_ARROWS = {Qt.Key.Key_Left: (0, -1), Qt.Key.Key_Right: (0, 1), Qt.Key.Key_Up: (-1, 0), Qt.Key.Key_Down: (1, 0)}
_KEYS = "The arrow keys move from point to point, and Enter shows a point's paths. + and − zoom, and 0 resets."


class _PointIndex(NamedTuple):
    """This names a point of a chart by the index of its series, and its own index in that series."""

    series: int
    number: int


@guarded
class Plot(pg.GraphicsView):  # type: ignore[misc]
    """A Plot shows one chart, and reports a click on a point whose series has a link."""

    link_clicked = Signal(object)  # (link, the point's x)

    def __init__(self, theme: Theme, scale: float = 1.0) -> None:
        super().__init__(background=None)
        self._scale = scale  # enlarges all text, lines and marks
        self._zoom = scale * EASY_ZOOM
        self._theme = theme
        self.chart: Chart | None = None
        self.arrangement: ChartLayout | None = None
        self.point: _PointIndex | None = None  # under the crosshair
        self._visible_chart: Chart | None = None  # the chart, within the ranges in view
        self._is_zoomed = False
        self._press: QPointF | None = None
        self._items: dict[tuple[str, str], Any] = {}  # pyqtgraph's items, by the key of their series and their layer
        self._styled_series: tuple[Series, ...] = ()  # as the items now show them
        self.box = pg.ViewBox(enableMenu=False, defaultPadding=0)
        self.box.disableAutoRange()
        self.setCentralItem(None)
        self.addItem(self.box)
        self.box.sigRangeChangedManually.connect(self._moved_by_hand)
        self.reset = button("Reset zoom", "Show the whole plot (0, or a double click)", self.fit)
        self.reset.setParent(self)
        self.reset.hide()
        described(self, "Plot", _KEYS).setToolTip("")
        self.setAntialiasing(True)
        self.setAcceptDrops(False)
        self.setCacheMode(QGraphicsView.CacheModeFlag.CacheNone)  # pyqtgraph would keep the old axes as a background
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.FullViewportUpdate)
        self.setMinimumSize(_LEAST_WIDTH, _LEAST_HEIGHT)
        Pinch(self.viewport(), self.zoom)
        theme.changed.connect(self._recolour)

    def _recolour(self) -> None:
        """Make all the items anew, in the colours of the present theme."""
        for item in self._items.values():
            self.box.removeItem(item)
        self._items.clear()
        if self.chart:
            self.show_chart(self.chart)

    def show_chart(self, chart: Chart) -> None:
        """Show a new chart. The user's zoom is kept if any of the new data are in sight."""
        self.chart = chart
        self.point = None
        self._styled_series = ()
        if self._is_zoomed and chart.within(*map(tuple, self.box.viewRange())).drawn():
            self._lay_out()
        else:
            self.fit()

    def _show_data(self, chart: Chart, styled_series: tuple[Series, ...]) -> None:
        """Draw the chart's series in the styles that its layout gives them, unless they are already drawn so.

        Items are reused from one chart to the next, since making them costs more than moving their points.
        """
        if styled_series and styled_series == self._styled_series:
            return
        self._styled_series = styled_series
        unused = dict(self._items)
        for series in styled_series:
            if len(series.x):
                self._show_series(chart, series, unused)
        for key, item in unused.items():
            self.box.removeItem(item)
            del self._items[key]

    def _show_series(self, chart: Chart, series: Series, unused: dict[tuple[str, str], Any]) -> None:
        """Give the points of a series to the items that draw its stems, its line and its marks."""
        x, y = np.array(series.x, float), np.array(series.y, float)
        if series.has_stems:
            foot = chart.limits(vertical=True)[0] - 1  # below the frame
            ends = np.column_stack([np.full(len(y), foot), y]).ravel()
            pen = pg.mkPen(self._theme.colour(series.ink, STEM_TINT), width=self._scale)
            self._item(series, "stems", unused).setData(np.repeat(x, 2), ends, pen=pen, connect="pairs")
        if series.dash is not None:
            line = np.array(series.line()).T
            self._item(series, "line", unused).setData(*line, pen=self._pen(series), connect="finite", antialias=True)
        if series.marker:
            self._item(series, "marks", unused).setData(x, y, **self._marks(series))

    def _item(self, series: Series, layer: str, unused: dict[tuple[str, str], Any]) -> Any:
        """Return the item for one layer of a series. It is taken out of `unused` if it is there, or else made."""
        key = series.key, layer
        if unused.pop(key, None) is None:
            self._items[key] = pg.ScatterPlotItem() if layer == "marks" else pg.PlotCurveItem()
            self.box.addItem(self._items[key], ignoreBounds=True)
        self._items[key].setZValue(_LAYERS.index(layer) + series.tint / 2)  # a pale series lies under the others
        return self._items[key]

    def _pen(self, series: Series) -> QPen:
        """Return the pen for the line of a series, whose width in pixels does not change with the zoom."""
        width = self._scale * series.size
        if len(series.x) < _LONG_CURVE:
            width *= _CURVE_WIDTH
        pen = dashed(QPen(self._theme.colour(series.ink, series.tint), width), series.dash or 0, self._zoom)
        pen.setCosmetic(True)
        return pen

    def _marks(self, series: Series) -> dict[str, Any]:
        """Return the arguments that give pyqtgraph the shape, size and colour of a series' marks."""
        colour = self._theme.colour(series.ink, series.tint)
        size = self._scale * series.marker_size
        if series.hollow:
            size *= _HOLLOW_MARK_SCALE
            style = {"pen": pg.mkPen(colour, width=1.1 * self._scale), "brush": pg.mkBrush(None)}
        else:
            size *= _FILLED_MARK_SCALE
            style = {"pen": pg.mkPen(None), "brush": pg.mkBrush(colour)}
        return {"symbol": marker_shape(series.marker or "circle"), "size": round(size, 1), **style}

    def fit(self) -> None:
        """Undo any zoom, and show the chart's own ranges."""
        self._is_zoomed = False
        if self.chart:
            self.box.setRange(
                xRange=self.chart.limits(vertical=False), yRange=self.chart.limits(vertical=True), padding=0
            )
        self._lay_out()

    def zoom(self, factor: float, at: QPointF | None = None) -> None:
        """Enlarge the data by a factor, keeping the pixel `at` fixed, or else the centre."""
        self.box.scaleBy((1 / factor, 1 / factor), None if at is None else self.box.mapSceneToView(at))
        self._moved_by_hand()

    def _moved_by_hand(self) -> None:
        """Lay the chart out again after the user has zoomed or panned it."""
        (left, right), (bottom, top) = self.box.viewRange()
        ranges = (right - left, top - bottom)
        if not all(_LEAST_RANGE < length < _MOST_RANGE for length in ranges):
            self.fit()
            return
        self._is_zoomed = True
        self._lay_out()

    def _lay_out(self) -> None:
        """Lay out the chart for the ranges in sight, and fit pyqtgraph's box and the reset button to its frame."""
        self.reset.setVisible(self._is_zoomed)
        if self.chart is None:
            return
        self._visible_chart = self.chart.within(*map(tuple, self.box.viewRange()))
        previous_place = self.arrangement.legend.place if self.arrangement and self.arrangement.legend else ""
        width = max(self.width(), _LEAST_WIDTH) / self._zoom
        height = max(self.height(), _LEAST_HEIGHT) / self._zoom
        self.arrangement = lay_out(self._visible_chart, width, FONT_SIZE, "best", height, previous_place)
        self._show_data(self.chart, self.arrangement.series)
        left, top, right, bottom = (self._zoom * side for side in self.arrangement.frame)
        self.box.setGeometry(QRectF(left, top, right - left, max(bottom - top, 1)))
        self.reset.adjustSize()
        self.reset.move(self.width() - self.reset.width() - _RESET_MARGIN, int(bottom) + _RESET_DROP)
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Show the chart anew, since both its layout and the size of its marks depend on the room."""
        super().resizeEvent(event)
        if hasattr(self, "chart") and self.chart:  # pyqtgraph resizes once before __init__ has set `chart`
            self.show_chart(self.chart)

    def _frame_painter(self, painter: QPainter) -> FramePainter | None:
        """Scale the painter from points to pixels and return a FramePainter, or None if there is no chart."""
        if not (self._visible_chart and self.arrangement):
            return None
        painter.scale(self._zoom, self._zoom)
        return FramePainter(painter, self._theme, self._zoom, self._visible_chart, self.arrangement)

    def drawBackground(self, painter: QPainter, area: QRectF) -> None:
        """Paint the paper, the grid and the axes. Qt calls this before it draws the data."""
        painter.fillRect(area, QColor(self._theme.palette.paper))
        painter.save()
        if frame := self._frame_painter(painter):
            frame.behind()
        painter.restore()

    def drawForeground(self, painter: QPainter, _area: QRectF) -> None:
        """Paint the legend, the names, the notes and the crosshair. Qt calls this after it has drawn the data."""
        painter.save()
        if (frame := self._frame_painter(painter)) and self.chart and self.arrangement:
            frame.in_front()
            if self.point:
                series = self.chart.series[self.point.series]
                x, y = series.x[self.point.number], series.y[self.point.number]
                frame.crosshair((x, y), *reading_at(replace(self.chart, series=self.arrangement.series), x))
        painter.restore()

    def _nearest(self, position: QPointF) -> tuple[float, _PointIndex] | None:
        """Return the distance in pixels to the visible point nearest to a pixel, and that point.

        The result is None if the pixel is outside the frame, or no point is in sight.
        """
        if not self.chart or not self.box.geometry().contains(position):
            return None
        at = self.box.mapSceneToView(position)
        dx, dy = self.box.viewPixelSize()  # the size of a pixel in the units of the axes
        candidates = []
        (left, right), (bottom, top) = self.box.viewRange()
        for index, series in enumerate(self.chart.series):
            x, y = np.array(series.x, float), np.array(series.y, float)
            is_in_view = (left <= x) & (x <= right) & (bottom <= y) & (y <= top)
            if is_in_view.any():
                distances = np.where(is_in_view, np.hypot((x - at.x()) / dx, (y - at.y()) / dy), np.inf)
                candidates.append((round(float(distances.min())), _PointIndex(index, int(distances.argmin()))))
        return min(candidates, default=None)

    def _point_at(self, point: _PointIndex | None) -> None:
        """Put the crosshair on a point, or remove it, and give a screen reader the values there."""
        if point != self.point:
            self.point = point
            self.viewport().update()
            if point and self.chart:
                title, readings = reading_at(self.chart, self.chart.series[point.series].x[point.number])
                self.setAccessibleDescription("; ".join([as_text(title), *(as_text(text) for _, text in readings)]))

    def _follow_link(self) -> None:
        """Report the link of the point under the crosshair, if its series has one."""
        if self.chart and self.point and (series := self.chart.series[self.point.series]).link:
            self.link_clicked.emit((series.link, series.x[self.point.number]))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        """Move the crosshair to the nearest point, and show a hand if a click would follow a link."""
        super().mouseMoveEvent(event)
        nearest = None if event.buttons() else self._nearest(event.position())
        self._point_at(nearest[1] if nearest else None)
        is_link = nearest and nearest[0] < _REACH and self.chart and self.chart.series[nearest[1].series].link
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor if is_link else Qt.CursorShape.ArrowCursor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:  # the right one is for the pane's menu
            self._press = event.position()
            super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """End a drag, or follow the link of the point that was clicked."""
        if event.button() != Qt.MouseButton.LeftButton or self._press is None:
            return
        super().mouseReleaseEvent(event)
        is_click = (event.position() - self._press).manhattanLength() < _DRAG_START
        self._press = None
        if is_click and (nearest := self._nearest(event.position())) and nearest[0] < _REACH:
            self._point_at(nearest[1])
            self._follow_link()

    def mouseDoubleClickEvent(self, _event: QMouseEvent) -> None:
        self.fit()

    def contextMenuEvent(self, event: QEvent) -> None:
        event.ignore()

    def leaveEvent(self, _event: QEvent) -> None:
        self._point_at(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Zoom with + − and 0, move the crosshair with the arrows, and follow its link with Enter or Space."""
        key = event.key()
        if key in ZOOM_KEYS:
            if factor := ZOOM_KEYS[key]:
                self.zoom(factor)
            else:
                self.fit()
        elif key in (Qt.Key.Key_Space, Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._follow_link()
        elif key in _ARROWS and self.chart:
            self._move_point(self.chart, *_ARROWS[Qt.Key(key)])
        else:
            event.ignore()

    def _move_point(self, chart: Chart, series_steps: int, point_steps: int) -> None:
        """Move the crosshair `series_steps` series on, near the same x, and then `point_steps` points on.

        Both steps wrap around at the end. If there is no crosshair yet, it is put on the chart's first point.
        """
        nonempty = [index for index, series in enumerate(chart.series) if len(series.x)]
        if self.point is None:
            self._point_at(_PointIndex(nonempty[0], 0) if nonempty else None)
            return
        x = chart.series[self.point.series].x[self.point.number]
        index = nonempty[(nonempty.index(self.point.series) + series_steps) % len(nonempty)]
        xs = np.array(chart.series[index].x, float)
        self._point_at(_PointIndex(index, (int(np.abs(xs - x).argmin()) + point_steps) % len(xs)))
