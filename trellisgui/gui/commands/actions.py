"""Carries out the commands that need a dialog, a worker thread or the keyboard's focus.

`table.py` binds these methods to menu items. Opening and saving are in `files.py`, and copying is in `copying.py`.

The document is the record of all that the user has entered, and its `listed` is the current row of the list of codes.
Each of the window's two panes shows one view, such as the trellis section, and a Kind is the declaration of a view (see
views/common/declaration.py).
"""

from collections.abc import Callable

from PySide6.QtCore import QObject
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QInputDialog, QMessageBox, QWidget

from trellisgui.computing.work import GIGABYTE
from trellisgui.document.document import Document
from trellisgui.gui.code_editor.inversions import report_lost_inversions
from trellisgui.gui.dialogs.export import ExportDialog
from trellisgui.gui.dialogs.library import LibraryDialog
from trellisgui.gui.dialogs.manual import ManualDialog
from trellisgui.gui.dialogs.messages import message_box
from trellisgui.gui.panes.pane import Pane
from trellisgui.gui.presentation.screen import Presentation
from trellisgui.gui.state.context import Context
from trellisgui.gui.status import Status
from trellisgui.gui.workspace import Workspace
from trellisgui.version import __version__
from trellisgui.views.catalogue import PANELS
from trellisgui.views.common.declaration import Kind
from trellisgui.views.common.gestures import with_state_found
from trellisgui.views.guide.tour import PAPER
from trellisgui.views.panels import with_panel

_BUDGET_RANGE = (0.1, 10_000)  # gigabytes
_BUDGET_DECIMALS = 1
_ABOUT = f"""trellisgui {__version__}

Trellises, exact weight enumerators and MacWilliams identities of convolutional codes, after {PAPER}."""


class Actions(QObject):
    """An Actions object carries out these commands for one window.

    It changes the document through the store (`state/store.py`), whose signal `said` shows a message.
    """

    def __init__(self, window: QWidget, context: Context, workspace: Workspace, status: Status) -> None:
        super().__init__(window)
        self._window = window
        self._context = context
        self._workspace = workspace
        self._status = status
        self._store = context.store
        self._request = context.jobs.latest_request()
        self._sidebar = workspace.sidebar
        self._export: ExportDialog | None = None
        self.presentation: Presentation | None = None  # made when it is first wanted

    @property
    def export_dialog(self) -> ExportDialog:
        """Return the export dialog. It is made at first use and then kept, so that it remembers its choices."""
        if self._export is None:
            self._export = ExportDialog(self._window, self._context, self.add_panel)
        return self._export

    def export(self, kind: Kind) -> None:
        """Open the export dialog on this view."""
        self.export_dialog.offer(kind)

    def present(self, pane: Pane) -> None:
        """Show a pane's view full screen."""
        if self.presentation is None or self.presentation.area != self._window.screen().geometry():
            self.presentation = Presentation(self._window, self._context)
        pane.body.setFocus()  # or a stray key of the clicker, after the presentation, would go into the code box
        self.presentation.begin(pane.kind)

    def add_panel(self, kind: Kind) -> None:
        """Add a view to the figure that sets several views together as panels (a), (b), and so on.

        If that figure is new, it also gets the view of the other pane. PANELS declares the figure, which the pane of
        results shows.
        """
        other = self._workspace.results.kind if kind.pane == "diagram" else self._workspace.diagrams.kind
        self._store.edit(lambda document: with_panel(document, PANELS, kind, other))
        self._workspace.activate(self._workspace.results)

    def open_library(self, query: str = "", is_for_comparing: bool = False) -> None:
        """Open the library of named codes, with `query` in its search field.

        With `is_for_comparing`, a click on a code ticks it, so that several can be chosen.
        """
        dialog = LibraryDialog(self._window, self._store, query, is_for_comparing)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def open_manual(self) -> None:
        manual = self._window.findChild(ManualDialog)
        if manual is None:
            manual = ManualDialog(self._window)
        manual.show()

    def about(self) -> None:
        message_box(self._window, _ABOUT, QMessageBox.Icon.Information).open()

    def show_welcome(self) -> None:
        self._workspace.show_sidebar()
        self._sidebar.welcome.show()
        self._sidebar.reveal(self._sidebar.welcome)

    def focus_entry(self) -> None:
        """Put the cursor into the field where a code is typed."""
        self._workspace.show_sidebar()
        self._sidebar.focus_entry()

    def focus_input(self) -> None:
        """Put the cursor into the field for the encoder's input sequence."""
        self._workspace.show_sidebar()
        self._sidebar.editor.input.field.setFocus()

    def find_state(self) -> None:
        """Ask for a state of the trellis, and select it."""
        name, is_given = QInputDialog.getText(self._window, "Find a state", "Its digits, or its number:")
        if is_given:
            self._store.edit(lambda document: with_state_found(document, name))

    def add_code(self) -> None:
        self._workspace.show_sidebar()
        self._sidebar.add_code()

    def enter(self, text: str) -> None:
        """Read a text as a code. The sidebar is unfolded, since it says how the text was understood."""
        self._workspace.show_sidebar()
        self._sidebar.editor.entry.enter(text)

    def paste(self) -> None:
        """Read the clipboard's text as a code."""
        if text := QGuiApplication.clipboard().text():
            self.enter(text)

    def escape(self) -> None:
        """Cancel the computation if its progress is showing, and otherwise clear the selection."""
        if self._status.progress.isVisible():
            self._context.jobs.cancel()
        elif selection := self._workspace.diagrams.selection:
            selection.clear_selection()

    def switch(self, change: Callable[[Document], Document]) -> None:
        """Replace the current encoder by one derived from it, such as the dual. `change` runs on a worker.

        The result is discarded if the user has changed the current code meanwhile. The user is warned if the old
        encoder inverted outputs, as some standards do, and the new one does not.
        """
        store = self._store
        before = self._store.document

        def accept(changed: Document) -> None:
            if changed.code == before.code:
                store.said.emit("That is the encoder already shown.")
            elif store.document.listed == before.listed:  # otherwise the user has changed the code meanwhile
                store.set(store.document.with_listed(changed.listed))
                report_lost_inversions(store, before.code)

        self._request.submit(lambda _: change(before), accept, lambda error: store.said.emit(str(error)))

    def choose_theme(self, name: str) -> None:
        """Apply a theme, and remember it for the next start."""
        self._context.preferences.set("theme", name)
        self._context.theme.choose(name)

    def choose_budget(self) -> None:
        """Ask how much memory one computation may use, and remember the answer."""
        present = self._context.jobs.budget / GIGABYTE
        gigabytes, is_chosen = QInputDialog.getDouble(
            self._window, "Memory budget", "Gigabytes for one computation:", present, *_BUDGET_RANGE, _BUDGET_DECIMALS
        )
        if is_chosen:
            self._context.preferences.set("memory", str(gigabytes))
            self.set_budget(gigabytes)

    def set_budget(self, gigabytes: float) -> None:
        """Set the memory budget for this run, and rebuild both panes, since the old budget may have refused them."""
        self._context.jobs.budget = gigabytes * GIGABYTE
        for pane in self._workspace.panes:
            pane.builder.retry()
