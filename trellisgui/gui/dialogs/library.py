"""The library of named codes, to search."""

import html

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QTreeWidget, QTreeWidgetItem, QWidget

from trellisgui.gui.guard import guarded
from trellisgui.gui.store import Store
from trellisgui.gui.widgets import column, described, label
from trellisgui.notation.library import LibraryCode, library_code, search_library
from trellisgui.notation.reader import read_code
from trellisgui.notation.writers import with_superscripts


@guarded
class LibraryDialog(QDialog):
    def __init__(self, parent: QWidget, store: Store) -> None:
        super().__init__(parent)
        self._store = store
        self.setWindowTitle("Library")
        self.search = described(QLineEdit(), "Search the library", "Words from a code's name, description or source")
        self.search.setPlaceholderText("Search: wi-fi, 3/4, tail-biting, memory 8 …")
        self.tree = QTreeWidget()
        self.tree.setAccessibleName("Codes")
        self.tree.setHeaderLabels(["Code", "Name to type"])
        self.tree.setColumnWidth(0, 300)
        self.about = label(wraps=True, is_html=True)
        self.about.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.about.setFixedHeight(7 * self.fontMetrics().lineSpacing())
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Open | QDialogButtonBox.StandardButton.Cancel)
        self.setLayout(column(self.search, self.tree, self.about, buttons, margins=(10, 10, 10, 10)))
        self.resize(540, 560)
        self.search.textChanged.connect(self._list)
        self.tree.currentItemChanged.connect(self._describe)
        self.tree.itemDoubleClicked.connect(self.accept)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._list("")

    def _list(self, query: str) -> None:
        self.tree.clear()
        groups: dict[str, QTreeWidgetItem] = {}
        for entry in search_library(query):
            if entry.group not in groups:
                groups[entry.group] = QTreeWidgetItem(self.tree, [entry.group])
            item = QTreeWidgetItem(groups[entry.group], [entry.title, entry.name])
            if not self.tree.currentItem():
                self.tree.setCurrentItem(item)
        self.tree.expandAll()
        self._describe()

    def _chosen(self) -> LibraryCode | None:
        item = self.tree.currentItem()
        return library_code(item.text(1)) if item else None

    def _describe(self) -> None:
        if entry := self._chosen():
            lines = (
                entry.about,
                with_superscripts(entry.text)[:200],
                f"{self._promise(entry)} Source: {entry.source}.",
            )
            self.about.setText("<br>".join(map(html.escape, lines)))
        else:
            self.about.setText("" if self.tree.topLevelItemCount() else "No code has all these words.")

    def _promise(self, entry: LibraryCode) -> str:
        """What opening the code will do."""
        document = self._store.document
        if document.pins:
            return f"Keeps the comparison's N = {document.sections} and {document.termination.name}."
        remark = "as it is used" if entry.is_length_standard else "a length to start from"
        return f"Opens {entry.termination} with N = {entry.sections}, {remark}."

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):  # from the search field
            self.tree.keyPressEvent(event)
        else:
            super().keyPressEvent(event)

    def accept(self) -> None:
        if entry := self._chosen():
            self._store.set(self._store.document.with_reading(read_code(entry.name), entry.name))
            super().accept()
