"""This module shows a Table (see graphics/table.py) in the window.

Long numbers are shortened, while a tooltip and a copy give their digits. The user can sort by a column, so a row's
position on the screen can differ from its index in the Table.

A *marked* cell differs from the column that it is compared with, and the *chosen* rows are those of what is selected in
the diagram. A column may have a *link*, which says what a click on one of its cells selects, and an *owner*, such as
the code that it describes. Qt calls a column of the header a section. The table's *boundary* is the row above which
a dividing line is drawn.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelectionRange,
    QModelIndex,
    QPersistentModelIndex,
    QPointF,
    QRect,
    Qt,
    Signal,
)
from PySide6.QtGui import (
    QGuiApplication,
    QKeyEvent,
    QKeySequence,
    QPainter,
    QPainterPath,
    QPaintEvent,
    QPen,
    QTextDocument,
)
from PySide6.QtWidgets import QHeaderView, QTableView

from trellisgui.graphics.formats.text_tables import as_csv
from trellisgui.graphics.table import Cell, Column, PowerOfTen, Table, in_brief, in_full, sort_key
from trellisgui.graphics.text.rich import as_html, as_text
from trellisgui.gui.widgets.basic import as_tip, scaled_font
from trellisgui.gui.widgets.guard import guarded
from trellisgui.gui.widgets.theme import Theme, figure_font

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

_TOP = QModelIndex()  # the invalid index, which Qt uses as the parent of all the cells of a flat table
_MAX_TIP = 3000  # digits in a tooltip
_TIP_GROUP = 50  # digits between the blanks at which a tooltip can wrap
_ROWS_TO_JUDGE = 20  # a column counts as text if all of this many first rows hold text
_TITLE_PIXELS = 15  # the size of the font of a title
_OWNER_PIXELS = 13
_MAX_TITLE = 118  # pixels; a longer title wraps
_WIDEST_FULL_NUMBER = "0" * 13  # a little wider than any integer that is shown without shortening
_INDENT = 12  # pixels before a column of text that follows a column of numbers
_CELL_PADDING = 18  # pixels by which a column is wider than its longest cell
_TITLE_PADDING = 10  # pixels by which it is wider than its title
_LEFT = Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignLeft
_RIGHT = Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignRight


def _explanation(cell: Cell, is_marked: bool) -> str:
    """Return the tooltip of a cell: its full text if the screen shows another form, and the meaning of its mark.

    The text is cut off after _MAX_TIP characters.
    """
    sentences = []
    text = in_full(cell)
    if text != in_brief(cell):
        sentences += [text[i : i + _TIP_GROUP] for i in range(0, min(len(text), _MAX_TIP), _TIP_GROUP)]
    if is_marked:
        sentences.append("Differs from the column that it is compared with.")
    if len(text) > _MAX_TIP:
        sentences.append(f"… {len(text)} digits; copy the cell for all.")
    return " ".join(sentences)


@guarded
class _Model(QAbstractTableModel):
    """This presents a Table to Qt. It gives Qt only strings, since Qt would round a large integer."""

    def __init__(self, view: QTableView) -> None:
        super().__init__(view)
        self.table = Table((), [])
        self.order: list[int] = []  # for each position on the screen, the index of the row that is shown there
        self.is_text: list[bool] = []  # for each column; text stands at the left, and numbers at the right

    def show_table(self, table: Table) -> None:
        """Take a new table, with its rows in their own order."""
        self.beginResetModel()
        self.table = table
        self.order = list(range(len(table.rows)))
        self.is_text = [
            bool(table.rows) and all(isinstance(row[i], str) for row in table.rows[:_ROWS_TO_JUDGE])
            for i in range(len(table.columns))
        ]
        self.endResetModel()

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.table.columns)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        """Return a cell's text, its tooltip, or its description for a screen reader."""
        row = self.order[index.row()]
        cell = self.table.rows[row][index.column()]
        if role == Role.DisplayRole:
            return in_brief(cell)
        if role not in (Role.ToolTipRole, Role.AccessibleDescriptionRole):
            return None
        explanation = _explanation(cell, is_marked=(row, index.column()) in self.table.marked)
        if not explanation:
            return None
        return as_tip(explanation) if role == Role.ToolTipRole else explanation

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        """Return a column's tooltip, or its title for a screen reader. _Header paints the visible title."""
        if orientation == Qt.Orientation.Horizontal and section < len(self.table.columns):
            column = self.table.columns[section]
            if role == Role.AccessibleTextRole:
                return as_text(column.title)
            if role == Role.ToolTipRole and (column.tip or column.owner):
                return as_tip(f"{as_text(column.title)}. {column.tip}" if column.owner else column.tip)
        return None

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        """Order the rows by the exact values in a column. The column −1 restores the table's own order."""
        self.beginResetModel()
        self.order.sort()
        if 0 <= column < len(self.table.columns):
            self.order.sort(
                key=lambda row: sort_key(self.table.rows[row][column]), reverse=order == Qt.SortOrder.DescendingOrder
            )
        self.endResetModel()


@guarded
class _Header(QHeaderView):
    """This header typesets the titles of the columns, since Qt's own cannot show subscripts."""

    def __init__(self, theme: Theme, scale: float) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._scale = scale
        self._theme = theme
        self._columns: list[tuple[Column, bool]] = []  # each with whether it holds text
        self._typeset: dict[tuple[int, str], QTextDocument] = {}
        self.setSectionsClickable(True)
        self.setSortIndicatorClearable(True)
        theme.changed.connect(self._clear_cache)

    def _clear_cache(self) -> None:
        self._typeset.clear()

    def show_titles(self, columns: Sequence[Column], is_text: Sequence[bool]) -> None:
        """Take the columns of a new table. The typeset titles are kept if they would look the same."""
        titles = [
            (column._replace(link=None, tip=""), is_left) for column, is_left in zip(columns, is_text, strict=True)
        ]
        if titles != self._columns:
            self._columns = titles
            self._clear_cache()

    def typeset(self, section: int, mark: str = "") -> QTextDocument:
        """Return the typeset title of a column, after `mark`, which is the arrow of a sorted column."""
        if (section, mark) not in self._typeset:
            column, is_left = self._columns[section]
            palette = self._theme.palette
            title = as_html(column.title)
            if owner := column.owner:
                style = f"font-size: {round(self._scale * _OWNER_PIXELS)}px; color: {palette.colour(owner.ink)}"
                name = f"<span style='{style}'>{as_html(owner.name)}</span>"
                title = f"{name}<br>{as_html(owner.symbol)}" if owner.symbol else name
            text = self._typeset[section, mark] = QTextDocument()
            text.setDefaultFont(figure_font(round(self._scale * _TITLE_PIXELS)))
            text.setDocumentMargin(3)
            side = "left" if is_left else "right"
            text.setHtml(f"<div align={side} style='color: {palette.colour('text')}'>{mark}{title}</div>")
            text.setTextWidth(self._scale * _MAX_TITLE)
        return self._typeset[section, mark]

    def _is_text(self, section: int) -> bool:
        return self._columns[section][1]

    def indent(self, section: int) -> int:
        """Return the pixels that keep a column of text apart from a column of numbers on its left."""
        if section and self._is_text(section) and not self._is_text(section - 1):
            return _INDENT
        return 0

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        """Paint a title at the foot of its section, on the same side as the column's cells."""
        is_falling = self.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
        mark = "▾" if is_falling else "▴"
        text = self.typeset(section, mark if section == self.sortIndicatorSection() else "")
        painter.save()
        painter.fillRect(rect, self._theme.palette.paper)
        painter.setPen(self._theme.colour("muted"))
        painter.drawLine(rect.bottomLeft(), rect.bottomRight())
        painter.translate(
            rect.left() + self.indent(section) if self._is_text(section) else rect.right() - text.textWidth(),
            rect.bottom() - text.size().height(),
        )
        text.drawContents(painter)
        painter.restore()


@guarded
class TableView(QTableView):
    """A TableView shows one table, and reports a click in a column that has a link."""

    link_clicked = Signal(object)  # (link, the row's first cell), or the row's index if the table is linked by row

    def __init__(self, theme: Theme, scale: float = 1.0) -> None:
        super().__init__()
        self.setFont(scaled_font(self, scale))
        self.setAccessibleName("Table")
        self._theme = theme
        self.rows = _Model(self)
        self._header = _Header(theme, scale)
        self.setModel(self.rows)
        self.setHorizontalHeader(self._header)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(10)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self._header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        self.clicked.connect(self._follow_link)

    def show_table(self, table: Table) -> int:
        """Show a table, and return the width in pixels that it needs. The same table again keeps its selection."""
        if table != self.rows.table:
            self._replace_table(table)
        return self._header.length() + self.verticalScrollBar().sizeHint().width() + 4

    def _replace_table(self, table: Table) -> None:
        """Show a different table. If its columns have the same titles, the sorting and the scroll position stay."""
        is_alike = [column.title for column in table.columns] == [column.title for column in self.rows.table.columns]
        position = self.verticalScrollBar().value()
        self.rows.show_table(table)
        self._header.show_titles(table.columns, self.rows.is_text)
        if not is_alike:
            self._header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
            position = 0
        elif self._header.sortIndicatorSection() >= 0:
            self.rows.sort(self._header.sortIndicatorSection(), self._header.sortIndicatorOrder())
        self._fit_columns(table)
        self.verticalScrollBar().setValue(position)
        if table.chosen:
            self.scrollTo(self.rows.index(self.rows.order.index(min(table.chosen)), 0))

    def width_of_whole_columns(self, most: int) -> int:
        """Return the width of as many whole columns as fit in `most` pixels, or `most` if not even one fits.

        The width includes the scroll bar, if there is one.
        """
        bar = 0
        if self.verticalScrollBar().maximum() > 0:
            bar = self.verticalScrollBar().sizeHint().width()
        edges = accumulate(self.columnWidth(i) for i in range(self.rows.columnCount()))
        return max((edge + bar for edge in edges if edge + bar <= most), default=most)

    def _fit_columns(self, table: Table) -> None:
        """Set the width of each column from its title and a sample of rows, since all would be too slow."""
        # The sample has the first rows, about a dozen spread through the table, and the last few.
        sample = [*table.rows[:40], *table.rows[:: len(table.rows) // 12 + 1], *table.rows[-4:]]
        titles = [self._header.typeset(i) for i in range(len(table.columns))]
        for i, title in enumerate(titles):
            cells = [row[i] for row in sample]
            texts = sorted({in_brief(cell) for cell in cells}, key=len)[-3:]
            # A column with shortened counts, such as 1.2×10¹⁵, may have wider unshortened ones outside the sample.
            if any("×" in text for text in texts) and not isinstance(cells[0], PowerOfTen):
                texts.append(_WIDEST_FULL_NUMBER)
            longest = max(map(self.fontMetrics().horizontalAdvance, texts), default=0)
            self.setColumnWidth(
                i, int(max(longest + _CELL_PADDING, title.idealWidth() + _TITLE_PADDING)) + self._header.indent(i)
            )
        self._header.setFixedHeight(int(max((title.size().height() for title in titles), default=0)) + 1)
        self.updateGeometries()

    def paintEvent(self, _event: QPaintEvent) -> None:
        """Paint the visible rows. Qt's own painting asks the model too much for each cell to keep up with a slider."""
        first = max(self.rowAt(0), 0)
        rows_in_sight = self.viewport().height() // self.verticalHeader().defaultSectionSize() + 2
        spans = [(self.columnViewportPosition(i), self.columnWidth(i)) for i in range(self.rows.columnCount())]
        selected_boxes = [
            self.visualRect(block.topLeft()) | self.visualRect(block.bottomRight()) for block in self._selected_blocks()
        ]
        with QPainter(self.viewport()) as painter:
            for position in range(first, min(first + rows_in_sight, self.rows.rowCount())):
                self._paint_row(painter, position, spans, selected_boxes)
            if self.hasFocus() and self.currentIndex().isValid():
                painter.setPen(self._theme.colour("accent"))
                painter.drawRect(self.visualRect(self.currentIndex()).adjusted(0, 0, -1, -1))

    def _paint_row(
        self, painter: QPainter, position: int, spans: Sequence[tuple[int, int]], selected_boxes: Sequence[QRect]
    ) -> None:
        """Paint the row at this position on the screen. `spans` holds the left edge and the width of each column."""
        table = self.rows.table
        row = self.rows.order[position]
        height = self.verticalHeader().defaultSectionSize()
        band = QRect(0, self.rowViewportPosition(position), self.viewport().width(), height)
        if position % 2:
            painter.fillRect(band, self.palette().alternateBase())
        if row in table.chosen:
            painter.fillRect(band, self._theme.colour("accent", 0.2))
        if row == table.boundary == position:  # the dividing line means nothing once sorting has moved its row
            painter.setPen(QPen(self._theme.colour("muted"), 1, Qt.PenStyle.DashLine))
            painter.drawLine(band.topLeft(), band.topRight())
        for box in selected_boxes:
            painter.fillRect(box & band, self._theme.colour("accent", 0.2))
        painter.setPen(self._theme.colour("text"))
        for column, (left, width) in enumerate(spans):
            if -width < left < band.width():
                self._paint_cell(painter, QRect(left, band.top(), width, height), row, column)

    def _paint_cell(self, painter: QPainter, box: QRect, row: int, column: int) -> None:
        """Paint the text of a cell, on a tinted background if it is marked as differing from its reference."""
        table = self.rows.table
        inner = box.adjusted(4 + self._header.indent(column), 0, -4, 0)
        if (row, column) in table.marked:  # a triangle in the corner shows the mark without relying on colour
            corner = QPainterPath()
            corner.addPolygon([QPointF(box.left() + dx, box.top() + dy) for dx, dy in ((0, 0), (5, 0), (0, 5))])
            tint = self._theme.colour("orange")
            tint.setAlphaF(0.14)
            painter.fillRect(box, tint)
            painter.fillPath(corner, self._theme.colour("orange"))
        text = self.fontMetrics().elidedText(
            in_brief(table.rows[row][column]), Qt.TextElideMode.ElideRight, inner.width()
        )
        painter.drawText(inner, _LEFT if self.rows.is_text[column] else _RIGHT, text)

    def _follow_link(self, index: QModelIndex) -> None:
        """Report the link of a clicked cell, unless a modifier key other than Shift is held (Ctrl selects cells).

        A click in the first column, which names the row, follows the first link that any column has.
        """
        table = self.rows.table
        first_link = next((column.link for column in table.columns if column.link), None)
        link = table.columns[index.column()].link if index.column() else first_link
        if link and not QGuiApplication.keyboardModifiers() & ~Qt.KeyboardModifier.ShiftModifier:
            row = self.rows.order[index.row()]
            self.link_clicked.emit((link, row if table.is_linked_by_row else table.rows[row][0]))

    def _selected_blocks(self) -> list[QItemSelectionRange]:
        selection = self.selectionModel().selection()
        return [selection.at(i) for i in range(selection.count())]

    def selected(self) -> tuple[Table, bool]:
        """Return a table of the rows and columns that have a selected cell, and whether that is the whole table.

        If nothing is selected, everything counts as selected. The rows are in the order of the screen.
        """
        table = self.rows.table
        positions: set[int] = set()
        column_set: set[int] = set()
        for block in self._selected_blocks():
            positions.update(range(block.top(), block.bottom() + 1))
            column_set.update(range(block.left(), block.right() + 1))
        rows = [self.rows.order[position] for position in sorted(positions)] or self.rows.order
        columns = sorted(column_set) or range(len(table.columns))
        cells = [tuple(table.rows[row][column] for column in columns) for row in rows]
        part = replace(table, columns=tuple(table.columns[column] for column in columns), rows=cells, boundary=None)
        return part, (len(rows), len(columns)) == (len(table.rows), len(table.columns))

    def copy(self) -> None:
        """Copy the selected cells, separated by tabs. The titles are included only with the whole table."""
        part, is_all = self.selected()
        text = as_csv(part, "\t")
        QGuiApplication.clipboard().setText(text if is_all else text.partition("\n")[2].rstrip("\n"))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Copy with the usual shortcut, and follow the current cell's link with Return or Space."""
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Space) and self.currentIndex().isValid():
            self._follow_link(self.currentIndex())
        else:
            super().keyPressEvent(event)
