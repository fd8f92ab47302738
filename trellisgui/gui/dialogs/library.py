"""Lets the user search the library of named codes, and open one or tick several to compare.

The codes themselves are in notation/library.py. Chosen ones go into the document, which holds the user's list of codes.
N is the number of trellis sections in a block. The codes of a list share either their N or, if the document's
`information` is set, that number of information symbols, unless a code has been given its own length.
"""

import html

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QTreeWidget, QTreeWidgetItem, QWidget

from trellisgui.document.comparing import information_notice, with_library_codes
from trellisgui.errors import CodeError
from trellisgui.gui.dialogs.sizing import resize_within
from trellisgui.gui.state.store import Store
from trellisgui.gui.widgets.basic import column, described, label
from trellisgui.gui.widgets.guard import guarded
from trellisgui.notation.library import LibraryCode, best_match, library_code, search_library
from trellisgui.notation.reader import read_code
from trellisgui.typography import with_superscripts
from trellisgui.views.common.block_summary import block_headline
from trellisgui.views.common.summary import TERMINATION_NAMES
from trellisgui.views.minimal.forms import MINIMAL_FORM

Check = Qt.CheckState

_TITLE = 0  # the column with a code's title and its tick
_NAME = 1  # the column with the name to type, which is empty in the row of a group
_SIZE = (540, 580)  # pixels, if the main window is large enough
_TITLE_WIDTH = 300  # pixels
_DESCRIPTION_LINES = 8
_MAX_GENERATORS = 150  # characters of a code's generators in its description


@guarded  # reports exceptions in the methods that Qt calls, where raising them could crash Qt
class LibraryDialog(QDialog):
    """This dialog has a search field, the matching codes in groups, and a description of the highlighted one.

    Once a code is ticked, a click anywhere in a row ticks or unticks that row. With `is_for_comparing`, that is so even
    before the first tick.
    """

    def __init__(self, parent: QWidget, store: Store, query: str = "", is_for_comparing: bool = False) -> None:
        super().__init__(parent)
        self._store = store
        self._ticked: list[str] = []  # in the order of ticking; a new search keeps them
        self._is_for_comparing = is_for_comparing
        self.setWindowTitle("Library")
        self.search = described(
            QLineEdit(query), "Search the library", "Words from a code's name, description or source"
        )
        self.search.setPlaceholderText("Search: wi-fi, 3/4, tail-biting, hamming …")
        self.search.selectAll()
        self.tree = QTreeWidget()
        self.tree.setAccessibleName("Codes")
        self.tree.setHeaderLabels(["Tick several to compare them", "Name to type"])
        self.tree.setColumnWidth(_TITLE, _TITLE_WIDTH)
        self.about = label(wraps=True, is_html=True)
        self.about.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.about.setFixedHeight(_DESCRIPTION_LINES * self.fontMetrics().lineSpacing())
        buttons = self._make_buttons()
        self.setLayout(column(self.search, self.tree, self.about, buttons, margins=(10, 10, 10, 10)))
        resize_within(self, parent, *_SIZE)
        self.search.textChanged.connect(self._list_matches)
        self.tree.currentItemChanged.connect(self._describe)
        self.tree.itemChanged.connect(self._tick)
        self.tree.itemPressed.connect(self._begin_click)
        self.tree.itemClicked.connect(self._clicked)
        self.tree.itemDoubleClicked.connect(self._double_clicked)
        self._was_toggled = False  # the click that is being handled has changed a tick already
        self._list_matches(query)

    def _make_buttons(self) -> QDialogButtonBox:
        """Return the row of buttons, connected to what they do."""
        buttons = QDialogButtonBox()
        roles = QDialogButtonBox.ButtonRole
        self.open_button = buttons.addButton("Open", roles.AcceptRole)
        self.add = buttons.addButton("Add to the list", roles.ActionRole)
        buttons.addButton("Cancel", roles.RejectRole)
        self.open_button.setToolTip("In place of the current code")
        self.add.setToolTip("Beside the codes that you have")
        self.open_button.setDefault(True)
        self.add.clicked.connect(lambda: self._finish(replaces_current=False))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        return buttons

    def _list_matches(self, query: str) -> None:
        """List the codes that match a query under their groups, and highlight the best match."""
        self.tree.clear()
        groups: dict[str, QTreeWidgetItem] = {}
        best = best_match(query)
        for entry in search_library(query):
            if entry.group not in groups:
                groups[entry.group] = QTreeWidgetItem(self.tree, [entry.group])
            item = QTreeWidgetItem([entry.title, entry.name])
            item.setCheckState(_TITLE, Check.Checked if entry.name in self._ticked else Check.Unchecked)
            groups[entry.group].addChild(item)
            if entry is best:
                self.tree.setCurrentItem(item)
        self.tree.expandAll()
        self.tree.scrollTo(self.tree.currentIndex())
        self._describe()

    def _tick(self, item: QTreeWidgetItem) -> None:
        """Record that a code was ticked or unticked."""
        self._ticked = [name for name in self._ticked if name != item.text(_NAME)]
        if item.checkState(_TITLE) == Check.Checked:
            self._ticked.append(item.text(_NAME))
        self._was_toggled = True
        self.tree.setCurrentItem(item)
        self._describe()

    def _begin_click(self) -> None:
        """Forget a tick that the keyboard made earlier, so that it is not taken for this click's."""
        self._was_toggled = False

    def _clicked(self, item: QTreeWidgetItem) -> None:
        """Tick or untick a code on a click anywhere in its row, if any is ticked or the dialog is for comparing."""
        if item.text(_NAME) and not self._was_toggled and (self._ticked or self._is_for_comparing):
            item.setCheckState(_TITLE, Check.Unchecked if item.checkState(_TITLE) == Check.Checked else Check.Checked)
        self._was_toggled = False

    def _double_clicked(self) -> None:
        """Open the highlighted code, even if one other is ticked. Do nothing if several are ticked."""
        if len(self._ticked) < 2:
            self._ticked = []
            self.accept()

    def _highlighted(self) -> LibraryCode | None:
        item = self.tree.currentItem()
        return library_code(item.text(_NAME)) if item else None

    def _chosen(self) -> list[str]:
        """Return the names of the ticked codes, or that of the highlighted one if none is ticked."""
        if self._ticked:
            return self._ticked
        entry = self._highlighted()
        return [entry.name] if entry else []

    def _describe(self) -> None:
        """Update the buttons, and the description of the highlighted code."""
        chosen = self._chosen()
        self.open_button.setText(f"Compare these {len(chosen)}" if len(chosen) > 1 else "Open")
        for button in (self.open_button, self.add):
            button.setEnabled(bool(chosen))
        if entry := self._highlighted():
            generators = with_superscripts(entry.text)
            if entry.is_block:
                generators = block_headline(read_code(entry.name).code, None)
            if len(generators) > _MAX_GENERATORS:
                generators = generators[:_MAX_GENERATORS] + "…"
            lines = (
                entry.about,
                generators,
                f"Source: {entry.source}.",
                self._how_it_opens(entry),
            )
            self.about.setText("<br>".join(map(html.escape, lines)))
        elif self.tree.topLevelItemCount():
            self.about.setText("")
        else:
            self.about.setText("No code has all these words.")

    def _how_it_opens(self, entry: LibraryCode) -> str:
        """Return a sentence that says with which termination and length a code will open."""
        document = self._store.document
        termination = TERMINATION_NAMES[entry.termination]
        if entry.is_block:
            return "Opens as a block code, which keeps its own length."
        if len(self._ticked) > 1:
            sharing = "The ticked codes share their N, or their information if their numbers of inputs differ."
            return f"Opens {termination}. {sharing}"
        if not document.may_set_length() and document.sharing_rows():
            shared = f"N = {document.sharing_rows()[0].block.sections}"
            information = document.with_others_kept(read_code(entry.name).code).information
            if information is not None:
                shared = f"{information} information symbols"
            return f"Opens {termination} with {shared}, which the codes in your list share."
        crc = f" and the CRC {entry.crc}" if entry.crc else ""
        remark = "as it is used" if entry.is_length_standard else "a length to start from"
        return f"Opens {termination} with N = {entry.sections}{crc}, {remark}."

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):  # from the search field
            self.tree.setFocus()
            self.tree.keyPressEvent(event)
        else:
            super().keyPressEvent(event)

    def accept(self) -> None:
        self._finish(replaces_current=True)

    def _finish(self, replaces_current: bool) -> None:
        """Put the chosen codes into the document and close. If they are refused, stay open and say why.

        With `replaces_current` the first takes the place of the current code. All others are added to the list.
        """
        if not (chosen := self._chosen()):
            return
        before = self._store.document
        try:
            document = with_library_codes(before, chosen, replaces_current)
            if replaces_current and len(chosen) > 1 and any(listed.block.is_one_word for listed in document.codes):
                # The trellis and the list of words would show only one of the codes.
                document = MINIMAL_FORM.set(document, "profile")
                document = document.with_view(diagram="minimal-trellis", result="comparison")
            self._store.set(document, replaces_work=replaces_current)
        except CodeError as error:
            self.about.setText(html.escape(str(error)))
            return
        after = self._store.document
        if notice := information_notice(after):
            self._store.said.emit(notice)
        elif before.information is None and after.information:
            self._store.said.emit(
                f"The numbers of inputs differ, so each code now carries {after.information} information symbols."
            )
        self.done(QDialog.DialogCode.Accepted)
