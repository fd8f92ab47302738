"""A row of tabs and the view that is chosen. Only that one computes."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QComboBox, QSizePolicy, QTabBar, QWidget

from trellisgui.document.document import Document
from trellisgui.figures.kind import Kind
from trellisgui.figures.sheet import Note, Sheet
from trellisgui.figures.text import plain
from trellisgui.gui.context import Context
from trellisgui.gui.guard import guarded
from trellisgui.gui.views.body import Body, notes_as_html
from trellisgui.gui.views.building import Builder
from trellisgui.gui.views.options import OptionBar, SelectionBar
from trellisgui.gui.widgets import WheelWhenFocused, as_tip, button, column, described, label, row, widget_of

_DIM_AFTER = 80  # milliseconds; dimming for less would only flicker


@guarded
class _Veil(QWidget):
    """Dims what is out of date."""

    def __init__(self, over: QWidget) -> None:
        super().__init__(over)
        self._over = over
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        over.installEventFilter(self)
        self.hide()

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self.resize(self._over.size())
        return False

    def paintEvent(self, _event: QPaintEvent) -> None:
        colour = QColor(self.palette().base().color())
        colour.setAlpha(175)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colour)


class Pane(QWidget):
    activated = Signal()  # the user turned to this pane

    def __init__(self, context: Context, kinds: Sequence[Kind], field: str) -> None:
        """`field` is the one of `View` that names the chosen kind."""
        super().__init__()
        self._store, self._theme, self.builder = context.store, context.theme, Builder(self, context)
        self._kinds, self._field, is_diagram = kinds, field, field == "diagram"
        self.kind = kinds[0]
        self.tabs = QTabBar()
        self.tabs.setAccessibleName("Diagrams" if is_diagram else "Results")
        self.tabs.setDrawBase(False)
        self.tabs.setExpanding(False)
        self._lasts = list({kind.tab: kind for kind in reversed(kinds)}.values())[
            ::-1
        ]  # the view last seen under each tab
        for index, kind in enumerate(self._lasts):
            self.tabs.addTab(kind.tab)
            self.tabs.setTabToolTip(index, as_tip(kind.tip))
        self.tabs.currentChanged.connect(lambda index: self.turn_to(self._lasts[index].name))
        self.tabs.tabBarClicked.connect(self.activated)
        self.variants = described(QComboBox(), "View", "The views under this tab")
        WheelWhenFocused(self.variants)
        WheelWhenFocused(self.tabs, never=True)
        self.variants.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.variants.currentIndexChanged.connect(lambda: self.turn_to(self.variants.currentData()))
        self.options, self.selection = OptionBar(self._store, kinds), SelectionBar(self._store)
        self.notes = label(wraps=True, is_html=True, tone="muted" if is_diagram else None)
        self.notes.setAccessibleName("Notes")
        self.notes.setMinimumHeight(self.fontMetrics().height() + 3)
        self.compute = button("Compute", "Start the long computation", self.builder.compute_all)
        self.body = Body(context, not is_diagram)
        self.body.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        remarks = row(self.notes, self.compute, margins=(10, 2, 8, 3))
        remarks.setStretch(0, 1)
        content = widget_of(
            column(self.body, remarks, spacing=0) if is_diagram else column(remarks, self.body, spacing=0)
        )
        content.setBackgroundRole(QPalette.ColorRole.Base)
        content.setAutoFillBackground(True)
        controls = widget_of(row(self.variants, self.options, None, self.selection, margins=(8, 3, 8, 3), spacing=4))
        controls.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.selection.setVisible(is_diagram)
        self._controls = controls
        self.setLayout(column(self.tabs, controls, content, spacing=0))
        self.veil, self._dimming = _Veil(content), QTimer(self, singleShot=True, interval=_DIM_AFTER)
        self._dimming.timeout.connect(self.veil.show)
        self._store.changed.connect(self._refresh)
        self.builder.changed.connect(self._show)
        self._theme.changed.connect(self._show_notes)

    def turn_to(self, name: str) -> None:
        self._store.turn_to(**{self._field: name})

    def _refresh(self, document: Document) -> None:
        name = getattr(document.view, self._field)
        before, self.kind = self.kind, next((kind for kind in self._kinds if kind.name == name), self._kinds[0])
        kind = self.kind
        siblings = [other for other in self._kinds if other.tab == kind.tab]
        if kind is not before or not self.variants.count():
            place = [last.tab for last in self._lasts].index(kind.tab)
            self._lasts[place] = kind
            with QSignalBlocker(self.tabs), QSignalBlocker(self.variants):
                self.tabs.setCurrentIndex(place)
                self.variants.clear()
                for sibling in siblings:
                    self.variants.addItem(sibling.title, sibling.name)
                self.variants.setCurrentIndex(siblings.index(kind))
            self.variants.setVisible(len(siblings) > 1)
            self._controls.setVisible(len(siblings) > 1 or bool(kind.options))
        self.options.show_options(document, kind)
        self.builder.want(kind, document)

    @property
    def sheet(self) -> Sheet:
        return self.builder.shown.sheet

    def _show(self) -> None:
        builder = self.builder
        self.body.is_current = builder.is_current
        self.body.show_sheet(builder.shown)
        self.compute.setText(builder.offer or "")
        self.compute.setVisible(builder.offer is not None)
        self._show_notes()
        if builder.is_current:
            self._dimming.stop()
            self.veil.hide()
            self.selection.show_selection(self._store.document, self.kind, self.sheet.steps)
        elif not self._dimming.isActive():
            self._dimming.start()

    def _show_notes(self) -> None:
        notes = list(self.sheet.notes)
        if self.sheet.pending:
            notes.append(
                Note(plain("Counting the rest…" if self.builder.is_counting else "This is only the quick part."))
            )
        self.notes.setText("" if self.body.has_prose else notes_as_html(notes, self._theme))
