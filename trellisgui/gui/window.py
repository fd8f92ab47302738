"""Defines the main window, which creates its parts and connects them.

The window has a sidebar in which codes are entered, and two panes, one for a diagram and one for a result. Each pane
shows one view, such as the trellis, which its `kind` declares. `workspace.py` lays these out, and `commands/table.py`
declares the menus. The tour is a guided walk through Forney's paper.

All that the user has entered is in one Document, which the Store holds
(`state/store.py`). The document's `listed` is the current row of its list of codes.
"""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import QMainWindow, QMenu, QMessageBox

from trellisgui.bundled import bundled
from trellisgui.document.capture_files import is_numbers
from trellisgui.document.document import Document
from trellisgui.gui.bars.tour import TourBar
from trellisgui.gui.commands.actions import Actions
from trellisgui.gui.commands.copying import Copier
from trellisgui.gui.commands.files import Files
from trellisgui.gui.commands.menus import Command, Menus, fill_anew
from trellisgui.gui.commands.table import CommandTable
from trellisgui.gui.dialogs.messages import message_box
from trellisgui.gui.panes.pane import Pane
from trellisgui.gui.sidebar.panel import Sidebar
from trellisgui.gui.sidebar.welcome import Task
from trellisgui.gui.state.context import Context
from trellisgui.gui.state.jobs import Jobs
from trellisgui.gui.state.preferences import Preferences
from trellisgui.gui.state.recovery import Recovery
from trellisgui.gui.state.store import File, Store
from trellisgui.gui.status import Status
from trellisgui.gui.widgets.focus import FocusRing
from trellisgui.gui.widgets.guard import guarded
from trellisgui.gui.widgets.theme import Theme
from trellisgui.gui.workspace import Workspace
from trellisgui.notation.library import library_code
from trellisgui.views.decoding.capture_gestures import with_received_text

# Sizes in pixels. At the first start the window has the usual size, cut to fit the screen.
_USUAL_WIDTH = 1280
_USUAL_HEIGHT = 820
_TITLE_BAR = 40


@guarded  # reports exceptions in the methods that Qt calls, where raising them could crash Qt
class Window(QMainWindow):
    """A Window shows one document. Without a `recovery`, as for a screenshot, it keeps no unsaved work on disk."""

    def __init__(self, document: Document, file: File, preferences: Preferences, recovery: Recovery | None) -> None:
        super().__init__()
        store = Store(self, document, file)
        self._is_closed = False
        context = self.context = Context(store, Jobs(self, preferences.budget), Theme(self), preferences)
        context.theme.choose(preferences.text("theme", "system"))
        self.sidebar = Sidebar(context, self._first_tasks(), lambda: self.command_actions.open_library())
        self.tour = TourBar(self, context)
        self.status = Status(self, context)
        self.workspace = Workspace(context, self.sidebar, self.tour)
        self.editor = self.sidebar.editor
        self.panes = self.workspace.panes
        self.diagrams, self.results = self.panes
        self.files = Files(self, context, self.editor.entry, recovery)
        self.copier = Copier(self, context)
        self.command_actions = Actions(self, context, self.workspace, self.status)
        self._table = CommandTable(
            self, context, self.workspace, self.files, self.copier, self.command_actions, self.tour
        )
        self.menus = Menus(self.menuBar(), self._table.menus())
        self.setCentralWidget(self.workspace)
        self.setWindowIcon(QIcon(str(bundled("resources") / "icon.svg")))
        self.setAcceptDrops(True)
        self._restore_size(preferences)
        FocusRing(self, context.theme)
        self._connect_panes()
        self.files.capture_opened.connect(self.diagrams.builder.retry)
        self.tour.began.connect(self.workspace.show_all)
        self.tour.began.connect(self.sidebar.welcome.hide)
        store.changed.connect(self._update_title_and_menus)
        store.changed.connect(lambda _: self.workspace.point_at(self.tour.ring.target))
        store.doubted.connect(self._reveal_doubts)
        store.changed.emit(store.document)  # so that each part shows the document for the first time
        self.editor.entry.box.setFocus()
        if not file.path and library_code(document.listed.name):  # an example, which a paste should replace
            self.editor.entry.box.selectAll()

    def _restore_size(self, preferences: Preferences) -> None:
        """Give the window the size and place that it had last time, or else a size that suits the screen."""
        room = self.screen().availableSize()
        self.resize(min(_USUAL_WIDTH, room.width()), min(_USUAL_HEIGHT, room.height() - _TITLE_BAR))
        self.restoreGeometry(preferences.layout("geometry"))

    def _first_tasks(self) -> list[Task]:
        """Return the starting points that the sidebar's welcome offers to a new user."""
        return [
            Task("Follow the paper", "Forney's argument, step by step in this window", lambda: self.tour.start()),
            Task(
                "Look up a standard",
                "Wi-Fi, LTE, CCSDS, GSM and more",
                lambda: self.command_actions.open_library("standards"),
            ),
            Task(
                "Compare codes",
                "Several codes on one plot",
                lambda: self.command_actions.open_library(is_for_comparing=True),
            ),
            Task(
                "Decode a capture",
                "Find the code of a file of received samples",
                lambda: self.files.choose_and_open_capture(),
            ),
            Task(
                "Make a figure",
                "For a paper, at its true size",
                lambda: self.command_actions.export(self.diagrams.kind),
            ),
        ]

    def _connect_panes(self) -> None:
        """Tell the tour which widgets it may point at, and connect each pane's context menu and buttons."""
        diagram = self.diagrams.body
        result = self.results.body
        self.tour.targets = {
            "diagram": diagram,
            "result": result,
            "table": result.table,
            "findings": result.prose,
            "result-notes": self.results.notes,
            "plot": result.plot or result,
        }
        for pane in self.panes:
            pane.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            pane.customContextMenuRequested.connect(partial(self._context_menu, pane))
            for bar in pane.bars.values():
                bar.capture_asked.connect(self.files.choose_and_open_capture)
            pane.header.copy_asked.connect(partial(self._copy, pane))
            pane.header.present_asked.connect(partial(self.command_actions.present, pane))
            pane.header.export_asked.connect(lambda pane=pane: self.command_actions.export(pane.kind))

    @property
    def is_at_rest(self) -> bool:
        """Tell whether all computing and drawing is done, apart from background jobs whose progress is not shown."""
        return not self.context.jobs.running and not any(pane.is_busy for pane in self.panes)

    def _update_title_and_menus(self, document: Document) -> None:
        store = self.context.store
        title = document.listed.title
        if store.file.path:
            title = store.file.path.name
            if store.is_modified:
                title += " *"
        self.setWindowTitle(f"{title} – trellisgui")
        self.menus.refresh()

    def _reveal_doubts(self, doubts: Sequence[str]) -> None:
        """Bring doubts, which are warnings about a file or a copy, into sight.

        They stand in the sidebar, which may be folded or scrolled away.
        """
        if doubts:
            self.workspace.show_sidebar()
            self.sidebar.reveal(self.editor.entry.notice)

    def _pop_up(self, pane: Pane, commands: Sequence[Command | None], place: QPoint) -> None:
        """Open a menu of commands for a pane, at a position on the screen."""
        self.workspace.activate(pane)
        menu = fill_anew(QMenu(pane), commands)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(place)

    def _context_menu(self, pane: Pane, position: QPoint) -> None:
        self._pop_up(pane, self._table.context_menu(pane), pane.mapToGlobal(position))

    def _copy(self, pane: Pane) -> None:
        """Answer a pane's Copy button: copy at once if there is only one way, and otherwise offer a menu."""
        commands = self._table.copying(pane)
        button = pane.header.copy
        if len(commands) == 1 and commands[0]:
            commands[0].run()
        else:
            self._pop_up(pane, commands, button.mapToGlobal(button.rect().bottomLeft()))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if event.mimeData().hasText() or any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        """Open the first dropped file, or read dropped text as a code. On Decode, numbers are taken as received."""
        target = self.childAt(event.position().toPoint())
        is_on_decode = bool(target and self.diagrams.isAncestorOf(target)) and self.diagrams.kind.tab == "Decode"
        text = event.mimeData().text()
        if files := [url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()]:
            self.files.open(Path(files[0]), expects_capture=is_on_decode)
        elif is_on_decode and is_numbers(text):
            self.context.store.edit(lambda document: with_received_text(document, text))
        else:
            self.command_actions.enter(text)

    def _may_abandon_exports(self) -> bool:
        """Ask whether to quit although a file is still being written."""
        box = message_box(self, "A file is still being exported. Quit without it?", QMessageBox.Icon.Question)
        box.setStandardButtons(QMessageBox.StandardButton.Discard | QMessageBox.StandardButton.Cancel)
        return box.exec() == QMessageBox.StandardButton.Discard

    def closeEvent(self, event: QCloseEvent) -> None:
        """Close, unless the user chooses to stay for an unfinished export or for unsaved changes.

        A running tour is ended before the question about unsaved changes, so that it concerns the user's own work.
        """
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
        self.context.preferences.set("geometry", self.saveGeometry())
        self.hide()
        self.context.jobs.close()
