"""The main window: it puts the parts together and holds nothing of its own."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication, QIcon
from PySide6.QtWidgets import QApplication, QInputDialog, QMainWindow, QMessageBox, QSplitter, QWidget

from trellisgui.bundled import bundled
from trellisgui.computing.work import GIGABYTE
from trellisgui.document.document import Document
from trellisgui.figures.kinds import kinds_in
from trellisgui.figures.results.subjects import short_name
from trellisgui.gui.code_commands import CodeCommands
from trellisgui.gui.context import Context
from trellisgui.gui.controls import BlockBar
from trellisgui.gui.copying import Copier
from trellisgui.gui.dialogs.export import ExportDialog
from trellisgui.gui.dialogs.library import LibraryDialog
from trellisgui.gui.dialogs.manual import ManualDialog
from trellisgui.gui.dialogs.messages import message_box
from trellisgui.gui.editor.panel import Editor
from trellisgui.gui.files import Files
from trellisgui.gui.guard import guarded
from trellisgui.gui.jobs import Jobs
from trellisgui.gui.menus import Menus
from trellisgui.gui.pins import PinBar
from trellisgui.gui.preferences import Preferences
from trellisgui.gui.recovery import Recovery
from trellisgui.gui.status import Status
from trellisgui.gui.store import File, Store
from trellisgui.gui.theme import Theme
from trellisgui.gui.tour import TourBar
from trellisgui.gui.views.pane import Pane
from trellisgui.gui.widgets import column, set_flag, widget_of
from trellisgui.version import __version__

_ABOUT = f"""trellisgui {__version__}

Trellises, exact weight enumerators and MacWilliams identities of convolutional codes, after G. D. Forney, Jr., \
“MacWilliams Identities for Terminated Convolutional Codes”."""


@guarded
class Window(QMainWindow):
    def __init__(self, document: Document, file: File, preferences: Preferences, recovery: Recovery | None) -> None:
        super().__init__()
        context = self.context = Context(
            Store(self, document, file), Jobs(self, preferences.budget), Theme(self), preferences
        )
        context.theme.choose(preferences.text("theme", "system"))
        self._is_closed = False
        self.editor, self.tour, self.status = Editor(context), TourBar(context), Status(context)
        self.diagrams, self.block, self.pins = (
            Pane(context, kinds_in("diagram"), "diagram"),
            BlockBar(context),
            PinBar(context),
        )
        self.results = Pane(context, kinds_in("result"), "result")
        self.panes, self.active = (self.diagrams, self.results), self.diagrams
        self.files = Files(self, context, self.editor.entry, recovery)
        self.copier, self.commands = Copier(self, context), CodeCommands(self, context)
        self._export: ExportDialog | None = None
        self._lower = widget_of(column(self.block, self.pins, self.results, spacing=0))
        self._splitters = {
            "rows": (rows := _splitter(Qt.Orientation.Vertical, self.diagrams, self._lower)),
            "columns": (columns := _splitter(Qt.Orientation.Horizontal, self.editor, rows)),
        }
        columns.setStretchFactor(1, 1)
        central = column(self.tour, columns, spacing=0)
        central.setStretchFactor(columns, 1)
        self.setCentralWidget(widget_of(central))
        self.setStatusBar(self.status)
        self.menus = Menus(self)
        self.setWindowIcon(QIcon(str(bundled("resources") / "icon.svg")))
        self.setAcceptDrops(True)
        self._restore_layout()
        for pane in self.panes:
            pane.activated.connect(partial(self.activate, pane))
        self.activate(self.diagrams)
        if isinstance(application := QApplication.instance(), QApplication):
            application.focusChanged.connect(self._follow_focus)
        context.store.changed.connect(self._show)
        context.store.changed.emit(document)
        self.editor.entry.box.setFocus()

    def _restore_layout(self) -> None:
        preferences, room = self.context.preferences, self.screen().availableSize()
        self.resize(min(1280, max(room.width(), 1100)), min(860, max(room.height(), 720)))
        self._splitters["columns"].setSizes([320, 960])
        self._splitters["rows"].setSizes([500, 520])
        self.restoreGeometry(preferences.layout("geometry"))
        for name, splitter in self._splitters.items():
            splitter.restoreState(preferences.layout(name))

    @property
    def is_at_rest(self) -> bool:
        canvases = [canvas for pane in self.panes for canvas in (pane.body.canvas, pane.body.aside)]
        return not self.context.jobs.running and not any(canvas.is_painting for canvas in canvases)

    @property
    def export(self) -> ExportDialog:
        self._export = self._export or ExportDialog(self, self.context)
        return self._export

    def _show(self, document: Document) -> None:
        store = self.context.store
        name = store.file.path.name if store.file.path else short_name(document.code, document.name)
        self.setWindowTitle(f"{name}{' *' * bool(store.file.path and store.is_modified)} – trellisgui")
        for action, is_possible in (
            ("Undo", store.can_undo),
            ("Redo", store.can_redo),
            ("Unpin all", bool(document.pins)),
        ):
            self.menus.actions[action].setEnabled(is_possible)

    def activate(self, pane: Pane) -> None:
        """The pane that Copy, Export, zooming and Enlarge act on; its tab is coloured."""
        self.active = pane
        for each in self.panes:
            set_flag(each.tabs, "active", each is pane)
        is_enlarged = self.menus.actions["Enlarge"].isChecked()
        self.diagrams.setVisible(not is_enlarged or pane is self.diagrams)
        self.results.setVisible(not is_enlarged or pane is self.results)
        self._lower.setMaximumHeight(self._lower.sizeHint().height() if self.results.isHidden() else 1 << 20)

    def toggle_enlarged(self) -> None:
        self.activate(self.active)
        if not self.menus.actions["Enlarge"].isChecked():
            self._splitters["rows"].setSizes([500, 520])

    def _follow_focus(self, _old: QWidget | None, new: QWidget | None) -> None:
        for pane in self.panes:
            if new and pane.isAncestorOf(new):
                self.activate(pane)

    def turn_to(self, pane: Pane, tab: int) -> None:
        pane.tabs.setCurrentIndex(tab)
        self.activate(pane)

    def escape(self) -> None:
        if self.status.progress.isVisible():
            self.context.jobs.cancel()
        else:
            self.diagrams.selection.clear_selection()

    def focus_entry(self) -> None:
        self.editor.entry.box.setFocus()
        self.editor.entry.box.selectAll()

    def paste(self) -> None:
        if text := QGuiApplication.clipboard().text():
            self.editor.entry.enter(text)

    def choose_theme(self, name: str) -> None:
        self.context.preferences.set("theme", name)
        self.context.theme.choose(name)

    def choose_budget(self) -> None:
        jobs = self.context.jobs
        gigabytes, is_chosen = QInputDialog.getDouble(
            self, "Memory budget", "Gigabytes for one computation:", jobs.budget / GIGABYTE, 0.1, 10_000, 1
        )
        if is_chosen:
            jobs.budget = gigabytes * GIGABYTE
            self.context.preferences.set("memory", str(gigabytes))
            for pane in self.panes:
                pane.builder.retry()

    def open_library(self) -> None:
        dialog = LibraryDialog(self, self.context.store)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def open_manual(self) -> None:
        (self.findChild(ManualDialog) or ManualDialog(self)).show()

    def about(self) -> None:
        message_box(self, _ABOUT, QMessageBox.Icon.Information).open()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if event.mimeData().hasText() or any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if files := [url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()]:
            self.files.open(Path(files[0]))
        else:
            self.editor.entry.enter(event.mimeData().text())

    def _may_abandon_exports(self) -> bool:
        box = message_box(self, "A file is still being exported. Quit without it?", QMessageBox.Icon.Question)
        box.setStandardButtons(QMessageBox.StandardButton.Discard | QMessageBox.StandardButton.Cancel)
        return box.exec() == QMessageBox.StandardButton.Discard

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._is_closed:
            return
        if self.context.jobs.is_writing and not self._may_abandon_exports():
            event.ignore()
            return
        self.tour.end()
        if not self.files.close():
            event.ignore()
            return
        self._is_closed = True
        if self.menus.actions["Enlarge"].isChecked():
            self.menus.actions["Enlarge"].trigger()
        self.context.preferences.set("geometry", self.saveGeometry())
        for name, splitter in self._splitters.items():
            self.context.preferences.set(name, splitter.saveState())
        self.hide()
        self.context.jobs.close()


def _splitter(orientation: Qt.Orientation, *widgets: QWidget) -> QSplitter:
    splitter = QSplitter(orientation)
    splitter.setHandleWidth(1)
    splitter.setChildrenCollapsible(False)
    for widget in widgets:
        splitter.addWidget(widget)
    return splitter
