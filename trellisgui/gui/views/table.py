"""A Table on the screen. Long numbers are shortened; a tooltip and a copy have every digit."""

from dataclasses import replace
from itertools import accumulate
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QRect, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QPainter, QPen, QTextDocument
from PySide6.QtWidgets import QHeaderView, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from trellisgui.figures.export.tables import as_csv
from trellisgui.figures.table import Table, in_brief, in_full, sort_key
from trellisgui.figures.text import as_html, as_text
from trellisgui.gui.guard import guarded
from trellisgui.gui.theme import Theme, figure_font
from trellisgui.gui.widgets import as_tip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

_TOP = QModelIndex()
_MAX_TIP = 3000  # digits
_MAX_TITLE = 132  # pixels; a longer title wraps


@guarded
class _Model(QAbstractTableModel):
    """Hands Qt only strings, since it would round a large integer."""

    def __init__(self, view: QTableView, theme: Theme) -> None:
        super().__init__(view)
        self._theme = theme
        self.table, self.order = Table((), []), list[int]()

    def show_table(self, table: Table) -> None:
        self.beginResetModel()
        self.table, self.order = table, list(range(len(table.rows)))
        self.endResetModel()

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.table.columns)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, place = self.order[index.row()], index.column()
        cell, is_marked = self.table.rows[row][place], (row, place) in self.table.marked
        if role == Role.DisplayRole:
            return "≠ " * is_marked + in_brief(cell)
        if role == Role.ToolTipRole and (text := in_full(cell)) != in_brief(cell):
            lines = " ".join(text[i : i + 50] for i in range(0, min(len(text), _MAX_TIP), 50))
            return as_tip(lines + f"… {len(text)} digits; copy the cell for all" * (len(text) > _MAX_TIP))
        if role == Role.TextAlignmentRole:
            is_name = isinstance(cell, str) and not place
            return Qt.AlignmentFlag.AlignVCenter | (
                Qt.AlignmentFlag.AlignLeft if is_name else Qt.AlignmentFlag.AlignRight
            )
        return self._theme.colour("dual", 0.16) if role == Role.BackgroundRole and is_marked else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Horizontal and section < len(self.table.columns):
            title, tip, _ = self.table.columns[section]
            return {
                int(Role.AccessibleTextRole): as_text(title),
                int(Role.ToolTipRole): as_tip(tip) if tip else None,
            }.get(role)
        return None

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self.beginResetModel()
        self.order.sort()
        if 0 <= column < len(self.table.columns):
            self.order.sort(
                key=lambda row: sort_key(self.table.rows[row][column]), reverse=order == Qt.SortOrder.DescendingOrder
            )
        self.endResetModel()


@guarded
class _Header(QHeaderView):
    """Titles with real subscripts."""

    def __init__(self, theme: Theme) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._theme = theme
        self.titles: list[str] = []
        self.setSectionsClickable(True)
        self.setSortIndicatorClearable(True)

    def typeset(self, section: int, mark: str = "") -> QTextDocument:
        text = QTextDocument()
        text.setDefaultFont(figure_font(15))
        text.setDocumentMargin(3)
        text.setHtml(
            f"<div align=right style='color: {self._theme.palette.colour('text')}'>{mark}{self.titles[section]}</div>"
        )
        text.setTextWidth(_MAX_TITLE)
        return text

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        is_falling = self.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
        text = self.typeset(section, ("▾" if is_falling else "▴") * (section == self.sortIndicatorSection()))
        painter.save()
        painter.fillRect(rect, self._theme.palette.paper)
        painter.setPen(self._theme.colour("muted"))
        painter.drawLine(rect.bottomLeft(), rect.bottomRight())
        painter.translate(rect.right() - _MAX_TITLE, rect.bottom() - text.size().height())
        text.drawContents(painter)
        painter.restore()


@guarded
class _Boundary(QStyledItemDelegate):
    """The dashed line above the first weight that is not below 2·d_free."""

    def __init__(self, view: "TableView", theme: Theme) -> None:
        super().__init__(view)
        self._model, self._theme = view.rows, theme

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        if self._model.order[index.row()] == self._model.table.boundary == index.row():
            painter.setPen(QPen(self._theme.colour("muted"), 1, Qt.PenStyle.DashLine))
            painter.drawLine(option.rect.topLeft(), option.rect.topRight())


@guarded
class TableView(QTableView):
    link_clicked = Signal(object)  # (link, the row's first cell)

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self.setAccessibleName("Table")
        self.rows, self._header = _Model(self, theme), _Header(theme)
        self.setModel(self.rows)
        self.setHorizontalHeader(self._header)
        self.setItemDelegate(_Boundary(self, theme))
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(10)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self._header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        self.clicked.connect(self._pick)

    def show_table(self, table: Table) -> int:
        """Returns the width that it would like. The same table again keeps its selection and place."""
        if table != self.rows.table:
            is_alike, place = table.columns == self.rows.table.columns, self.verticalScrollBar().value()
            self._header.titles = [as_html(column.title) for column in table.columns]
            self.rows.show_table(table)
            if not is_alike:
                self._header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
            elif self._header.sortIndicatorSection() >= 0:
                self.rows.sort(self._header.sortIndicatorSection(), self._header.sortIndicatorOrder())
            self._fit_columns(table)
            self.verticalScrollBar().setValue(place if is_alike else 0)
        return self._header.length() + self.verticalScrollBar().sizeHint().width() + 4

    def width_of_whole_columns(self, most: int) -> int:
        bar = self.verticalScrollBar().sizeHint().width() * (self.verticalScrollBar().maximum() > 0)
        edges = accumulate(self.columnWidth(i) for i in range(self.rows.columnCount()))
        return max((edge + bar for edge in edges if edge + bar <= most), default=most)

    def _fit_columns(self, table: Table) -> None:
        sample, metrics = (
            [*table.rows[:40], *table.rows[:: len(table.rows) // 40 + 1], *table.rows[-40:]],
            self.fontMetrics(),
        )
        titles = [self._header.typeset(i) for i in range(len(table.columns))]
        for i, title in enumerate(titles):
            longest = max((in_brief(row[i]) for row in sample), key=len, default="") + "≠ " * bool(table.marked and i)
            self.setColumnWidth(i, int(max(metrics.horizontalAdvance(longest) + 16, title.idealWidth() + 14)))
        self._header.setFixedHeight(int(max((title.size().height() for title in titles), default=0)) + 1)
        self.updateGeometries()

    def _pick(self, index: QModelIndex) -> None:
        table = self.rows.table
        first_link = next((column.link for column in table.columns if column.link), None)
        link = table.columns[index.column()].link if index.column() else first_link
        if link and not QGuiApplication.keyboardModifiers():
            self.link_clicked.emit((link, table.rows[self.rows.order[index.row()]][0]))

    def selected(self) -> tuple[Table, bool]:
        """The rows and columns that have a selected cell, or else all; and whether that is all."""
        selection, table = self.selectionModel().selection(), self.rows.table
        ranges = [selection.at(i) for i in range(selection.count())]
        rows = sorted({r for part in ranges for r in range(part.top(), part.bottom() + 1)}) or range(len(table.rows))
        columns = sorted({c for part in ranges for c in range(part.left(), part.right() + 1)}) or range(
            len(table.columns)
        )
        cells = [tuple(table.rows[self.rows.order[r]][c] for c in columns) for r in rows]
        part = replace(table, columns=tuple(table.columns[c] for c in columns), rows=cells, boundary=None)
        return part, (len(rows), len(columns)) == (len(table.rows), len(table.columns))

    def copy(self) -> None:
        part, is_all = self.selected()
        text = as_csv(part, "\t")
        QGuiApplication.clipboard().setText(text if is_all else text.partition("\n")[2].rstrip("\n"))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Space) and self.currentIndex().isValid():
            self._pick(self.currentIndex())
        else:
            super().keyPressEvent(event)
