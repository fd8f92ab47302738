"""Whatever a Sheet holds, laid out: a table, a drawing or plot, formulas, and notes."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QSplitter, QTextBrowser, QWidget

from trellisgui.figures.chart import Chart
from trellisgui.figures.drawing import Tag
from trellisgui.figures.link import Link
from trellisgui.figures.links import clicked
from trellisgui.figures.sheet import Note
from trellisgui.figures.text import as_html
from trellisgui.gui.context import Context
from trellisgui.gui.guard import guarded
from trellisgui.gui.theme import Theme
from trellisgui.gui.views.building import Shown
from trellisgui.gui.views.canvas import Canvas
from trellisgui.gui.views.formulas import Formulas
from trellisgui.gui.views.plot import Plot
from trellisgui.gui.views.table import TableView


def notes_as_html(notes: Sequence[Note], theme: Theme, separator: str = " &nbsp;") -> str:
    marks = {
        "good": f"<span style='color: {theme.palette.colour('third')}'>✓</span>&nbsp;",
        "warning": f"<span style='color: {theme.fault}'>⚠</span>&nbsp;",
    }
    return separator.join(
        f"<b>{as_html(note.text)}</b>" if note.tone == "heading" else marks.get(note.tone, "") + as_html(note.text)
        for note in notes
    )


@guarded
class Body(QSplitter):
    def __init__(self, context: Context, has_results: bool) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._store, self._theme = context.store, context.theme
        self.is_current = False  # while it is out of date, clicks would act on the wrong code
        self._shown: Shown | None = None
        self._table_width, self._is_sized_by_user = 0, False
        self.table, self.formulas, self.prose = TableView(context.theme), Formulas(context), QTextBrowser()
        self.canvas, self.aside = Canvas(context.theme, "Diagram"), Canvas(context.theme, "Linked diagram")
        self.plot = Plot(context.theme) if has_results else None
        self.prose.setAccessibleName("Findings")
        self.prose.document().setDocumentMargin(10)
        for widget in filter(None, (self.table, self.canvas, self.aside, self.plot, self.formulas, self.prose)):
            self.addWidget(widget)
            widget.hide()
        self.setHandleWidth(1)
        self.setChildrenCollapsible(False)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self.splitterMoved.connect(self._keep_sizes)
        for canvas in (self.canvas, self.aside):
            canvas.hovered.connect(self._hover)
            canvas.clicked.connect(self._click)
        self.table.link_clicked.connect(self._follow)
        if self.plot:
            self.plot.link_clicked.connect(self._follow)
            self.plot.hovered.connect(self._store.hint)

    @property
    def has_prose(self) -> bool:
        return not self.prose.isHidden()

    def show_sheet(self, shown: Shown) -> None:
        sheet, before = shown.sheet, self._shown
        if shown is before:
            return
        self._shown = shown
        self.canvas.show_picture(shown.picture)
        self.aside.show_picture(shown.aside)
        if sheet.table:
            self._table_width = self.table.show_table(sheet.table)
        if self.plot and isinstance(sheet.figure, Chart):
            self.plot.show_chart(sheet.figure)
        self.formulas.show_formulas(sheet.formulas)
        self.prose.setHtml(
            notes_as_html(sheet.notes, self._theme, "<p>") if not (sheet.figure or sheet.formulas) else ""
        )
        visible: dict[QWidget | None, object] = {
            self.table: sheet.table,
            self.canvas: shown.picture,
            self.aside: shown.aside,
            self.plot: isinstance(sheet.figure, Chart),
            self.formulas: sheet.formulas,
            self.prose: not (sheet.figure or sheet.formulas),
        }
        for widget, is_needed in visible.items():
            if widget and widget.isHidden() == bool(is_needed):
                widget.setVisible(bool(is_needed))
                self._is_sized_by_user = False
        if before and before.sheet.table and sheet.table and before.sheet.table.columns != sheet.table.columns:
            self._is_sized_by_user = False
        self._share_width()

    def _keep_sizes(self) -> None:
        self._is_sized_by_user = True

    def _share_width(self) -> None:
        if self._is_sized_by_user or not (shown := self._shown):
            return
        # In steps, so that the plot does not twitch with every digit that the table gains.
        first = -(-self._table_width // 30) * 30 if shown.sheet.table else 0
        share = (
            0.7 if self.has_prose else 0.56 if not (self.plot and self.plot.legend.beside.isVisibleTo(self)) else 0.36
        )
        if first > share * self.width():  # then end at a whole column: a number cut short would read as another
            first = self.table.width_of_whole_columns(int((share - 0.03) * self.width()))
        aside = 0
        if shown.picture and shown.aside:
            own, other = (
                picture.drawing.width / max(picture.drawing.height, 150) for picture in (shown.picture, shown.aside)
            )
            aside = int(self.width() * min(max(other / (own + other), 0.28), 0.5))
        rest = self.width() - first - aside
        self.setSizes([first, rest, aside] + [rest] * (self.count() - 3))

    def event(self, event: QEvent) -> bool:
        handled = super().event(event)
        if event.type() == QEvent.Type.Resize:
            self._share_width()
        return handled

    def _hover(self, tag: Tag | None) -> None:
        self.canvas.light(tag)
        self.aside.light(tag)
        self._store.hint.emit(tag.tip if tag else "")

    def _click(self, tag: Tag) -> None:
        if self.is_current:
            self._store.edit(lambda document: clicked(document, tag))

    def _follow(self, chosen: tuple[Link, int]) -> None:
        link, value = chosen
        if self.is_current:
            self._store.edit(lambda document: link.follow(document, value))

    def zoom(self, factor: float | None) -> None:
        """None fits."""
        view = self.plot if self.plot and self.plot.isVisible() else self.canvas
        view.fit() if factor is None else view.zoom(factor)
