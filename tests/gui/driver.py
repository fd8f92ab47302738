"""The Driver works the window with the mouse and keyboard, and reads it as a user would."""

import time

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox

from trellisgui.graphics.shapes.drawing import Label, Line
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.catalogue import KINDS

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier


def wait_until(condition, seconds=180):
    """Run Qt's events until a condition holds. It sleeps between turns, since Qt's own waiting blocks the workers."""
    deadline = time.monotonic() + seconds
    while True:
        QApplication.processEvents()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        if condition():
            return
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.002)


class Driver:
    """Each action waits until the window is at rest, and returns the driver so that actions can be chained."""

    def __init__(self, window):
        self.window = window
        self.store = window.context.store
        self.diagram = window.diagrams.body
        self.result = window.results.body

    @property
    def document(self):
        return self.store.document

    def rest(self):
        """Wait until nothing is computing. It waits twice, since one result can start further work."""
        for _ in range(2):
            wait_until(lambda: self.window.is_at_rest)
        return self

    def type(self, widget, text):
        """Type a text over whatever a field holds."""
        widget.setFocus()
        widget.selectAll()
        QTest.keyClicks(widget, text)
        return self.rest()

    def enter(self, text):
        """Type a code into the sidebar's box."""
        return self.type(self.window.editor.entry.box, text)

    def click(self, widget, point=None):
        """Click a widget, in its middle unless a point is given."""
        QTest.mouseClick(widget, LEFT, PLAIN, widget.rect().center() if point is None else point)
        return self.rest()

    def choose(self, box, value):
        """Choose the item with this value from a visible drop-down list."""
        assert box.isVisible() and box.findData(value) >= 0
        box.setCurrentIndex(box.findData(value))
        return self.rest()

    def command(self, name):
        """Run the menu's command with this title."""
        self.window.menus.actions[name].trigger()
        return self.rest()

    def tab(self, title):
        """Click the tab with this title, in whichever pane has it."""
        for pane in self.window.panes:
            for index in range(pane.header.tabs.count()):
                if pane.header.tabs.tabText(index) == title:
                    return self.click(pane.header.tabs, pane.header.tabs.tabRect(index).center())
        raise LookupError(title)

    def view(self, name):
        """Turn to a view by its tab, and then by the list of views and the switch of modes."""
        kind = KINDS[name]
        pane = self.window.results if kind.pane == "result" else self.window.diagrams
        if not kind.applies(self.document):  # it is hidden, but a saved document can open it
            pane.turn_to(name)
            return self.rest()
        self.tab(kind.tab)
        if pane.header.views.isVisible():
            self.choose(pane.header.views, kind.view_title)
        modes = pane.header.modes
        if modes.isVisible():
            index = [modes.tabData(index) for index in range(modes.count())].index(name)
            self.click(modes, modes.tabRect(index).center())
        return self

    def option(self, pane, key, value):
        """Set an option of a pane's view in its panel of options."""
        self.click(pane.header.options)
        control = pane.header.panel.controls[key]
        if isinstance(value, str):
            self.choose(control, value)
        else:
            control.setValue(value)
        pane.header.panel.close()
        return self.rest()

    def add(self, text):
        """Add a code to the list, and type it."""
        return self.click(self.window.sidebar.add).enter(text)

    def more(self):
        return self.click(self.window.editor.more)

    def plot_pixel(self, series, number):
        """Return the pixel of a point of the plot, given the index of its series and its index in that."""
        plot = self.result.plot
        points = plot.chart.series[series]
        return plot.box.mapViewToScene(QPointF(points.x[number], points.y[number])).toPoint()

    def rows(self):
        """Return the texts in the table of results, row by row."""
        model = self.result.table.model()
        return [[model.index(r, c).data() for c in range(model.columnCount())] for r in range(model.rowCount())]

    def click_cell(self, first, column):
        """Click a column of the table, in the row whose first cell reads `first`."""
        table = self.result.table
        index = table.model().index([row[0] for row in self.rows()].index(first), column)
        table.scrollTo(index)
        return self.click(table.viewport(), table.visualRect(index).center())

    def notes(self, pane=None):
        """Return the notes of a pane's sheet, without hints, as one text. The default is the pane of results."""
        return " ".join(as_text(note.text) for note in (pane or self.window.results).sheet.notes if note.tone != "hint")

    def shapes(self, canvas=None):
        return (canvas or self.diagram.canvas).picture.drawing.shapes

    def labels(self):
        return [as_text(shape.text) for shape in self.shapes() if isinstance(shape, Label)]

    def point_of(self, canvas, **wanted):
        """Return a pixel at which a click hits a shape whose tag has the `wanted` attributes."""
        for shape in reversed(self.shapes(canvas)):
            if shape.tag and all(getattr(shape.tag, name) == value for name, value in wanted.items()):
                if not isinstance(shape, Line):
                    return canvas.view.map(QPointF(shape.x, shape.y)).toPoint()
                first = QPointF(*shape.points[0])
                last = QPointF(*shape.points[-1])
                for fraction in (0.5, 0.35, 0.65, 0.25, 0.75):
                    pixel = canvas.view.map(first + fraction * (last - first)).toPoint()
                    back = canvas.view.inverted()[0].map(QPointF(pixel))
                    if canvas.picture.finder.tag_at(back.x(), back.y(), 2) == shape.tag:
                        return pixel
        raise LookupError(wanted)

    def move(self, widget, point, buttons=Qt.MouseButton.NoButton):
        """Move the pointer to a point of a widget, with these buttons held."""
        place = QPointF(point)
        QApplication.sendEvent(
            widget,
            QMouseEvent(
                QEvent.Type.MouseMove, place, widget.mapToGlobal(place), Qt.MouseButton.NoButton, buttons, PLAIN
            ),
        )

    def hover(self, canvas, **wanted):
        self.move(canvas, self.point_of(canvas, **wanted))

    def click_shape(self, **wanted):
        return self.click(self.diagram.canvas, self.point_of(self.diagram.canvas, **wanted))

    def lit(self, canvas):
        """Return the kind, side, source and target of each shape that the pointer has highlighted."""
        return {
            (tag.kind, tag.dual, tag.source, tag.target) for tag in (self.shapes(canvas)[i].tag for i in canvas.lit)
        }

    def path(self):
        """Return the branches of the path that the diagram shows, in order of time, as pairs of states."""
        chosen = [shape.tag for shape in self.shapes() if isinstance(shape, Line) and shape.ink == "accent"]
        return [(tag.source, tag.target) for tag in sorted(set(chosen), key=lambda tag: (tag.time or 0, tag.source))]

    def message(self):
        """Return the text of the one message box that is open, and close it."""
        (box,) = [box for box in self.window.findChildren(QMessageBox) if box.isVisible()]
        text = box.text()
        box.close()
        return text
