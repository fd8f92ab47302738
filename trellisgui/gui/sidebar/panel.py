"""The sidebar stands at the left of the window. It has a row for each code, and the editor under the current one.

The codes are those of the document, the record of all that the user has entered (see `state/store.py`). The current
code is the one that is edited and drawn. At the foot, the `welcome` offers a new user some first tasks.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QScrollArea, QWidget

from trellisgui.document.comparing import information_notice, with_copy, with_current
from trellisgui.document.document import Document
from trellisgui.gui.code_editor.panel import CodeEditor
from trellisgui.gui.sidebar.rows import CodeRow
from trellisgui.gui.sidebar.welcome import Task, Welcome
from trellisgui.gui.state.context import Context
from trellisgui.gui.widgets.basic import button, column, header_height, label, row, toned, widget_of

WIDTH = 250  # pixels, unless the user widens it or a large font needs more
_EDITOR_MARGINS = 26  # pixels that the margins and the scroll bar take from the editor's width
_SCROLL_MARGIN = 10  # pixels that stay in sight above and below a widget that is scrolled to
_MOST_ROWS_WITH_WELCOME = 2  # with more codes, the welcome is hidden to make room


class Sidebar(QWidget):
    """The Sidebar keeps one row for each of the document's codes, and moves the one editor to the current row."""

    def __init__(self, context: Context, tasks: Sequence[Task], open_library: Callable[[], object]) -> None:
        super().__init__()
        self._context = context
        self._store = context.store
        self.rows: list[CodeRow] = []
        self._arrangement = (0, 0)  # the number of rows and the current one, as last laid out
        self.editor = CodeEditor(context)
        self.welcome = Welcome(context, tasks)
        self.length_notice = toned(label(wraps=True), "banner")  # names the codes that miss the shared information
        self.length_notice.setContentsMargins(9, 4, 7, 4)
        self._list = column(self.editor, self.length_notice, None, self.welcome, spacing=0)
        self._scroll = QScrollArea()
        self._scroll.setWidget(toned(widget_of(self._list), "paper"))
        self._scroll.setWidgetResizable(True)
        self._scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.add = toned(
            button("+ Code", "Add a code to the list, to compare (Ctrl+D)", self.add_code, "Add a code"), "flat"
        )
        self.library = toned(button("Library", "Standards and the best known codes (Ctrl+L)", open_library), "flat")
        self.tools = row(self.add, self.library, None, margins=(5, 0, 4, 1), spacing=4)
        header = toned(widget_of(self.tools), "header")
        header.setFixedHeight(header_height(self))
        self.setLayout(column(header, self._scroll, spacing=0))
        self.setMinimumWidth(max(WIDTH, self.editor.grid.shape.minimumSizeHint().width() + _EDITOR_MARGINS))
        self._store.changed.connect(self._show)
        self.editor.room.typing_changed.connect(self._hold_rows)

    def add_code(self) -> None:
        """Add a copy of the current code, with its text selected so that the user can type over it."""
        self._store.edit(lambda document: with_copy(document, document.current))
        self.focus_entry()

    def focus_entry(self) -> None:
        """Put the cursor in the box where a code is typed, and select its text."""
        self.editor.entry.box.setFocus()
        self.editor.entry.box.selectAll()

    def reveal(self, widget: QWidget) -> None:
        """Scroll to a widget once the layout has made room for it."""
        QTimer.singleShot(0, self, lambda: self._scroll.ensureWidgetVisible(widget, 0, _SCROLL_MARGIN))

    def _hold_rows(self, is_typing: bool) -> None:
        for code_row in self.rows:
            code_row.hold_height(is_typing)

    def _step_to(self, index: int) -> None:
        """Make the code at this index the current one, if the list has such a code. This is no step to undo."""
        if 0 <= index < len(self.rows):
            self._store.look(with_current(self._store.document, index))
            self.rows[index].setFocus()

    def _show(self, document: Document) -> None:
        """Add or remove rows to match the document's codes, and bring each row up to date."""
        while len(self.rows) > len(document.codes):
            spare_row = self.rows.pop()
            self._list.removeWidget(spare_row)
            spare_row.hide()
            spare_row.deleteLater()
        while len(self.rows) < len(document.codes):
            self.rows.append(CodeRow(self._context, len(self.rows)))
            self.rows[-1].stepped.connect(self._step_to)
        arrangement = (len(self.rows), document.current)
        if arrangement != self._arrangement:
            self._arrangement = arrangement
            self._arrange(document.current)
        for code_row in self.rows:
            code_row.show_code(document)
        self.length_notice.setText(information_notice(document))
        self.length_notice.setVisible(bool(self.length_notice.text()))

    def _arrange(self, current: int) -> None:
        """Put the editor under the row with the index `current`, and make Tab visit the rows in order."""
        widgets: list[QWidget] = [*self.rows[: current + 1], self.editor, *self.rows[current + 1 :]]
        for place, widget in enumerate(widgets):
            if self._list.indexOf(widget) != place:
                self._list.removeWidget(widget)
                self._list.insertWidget(place, widget)
        tab_order: list[QWidget] = [self.library]
        for code_row in self.rows:
            tab_order += [code_row, code_row.eye, code_row.duplicate, code_row.remove]
        for before, after in pairwise(tab_order):
            self.setTabOrder(before, after)
        if len(self.rows) > _MOST_ROWS_WITH_WELCOME:
            self.welcome.hide()
        QTimer.singleShot(0, self, self._reveal_current)

    def _reveal_current(self) -> None:
        """Scroll to the current row, with as much of its editor as fits."""
        self._list.activate()
        self._scroll.ensureWidgetVisible(self.editor.block, 0, _SCROLL_MARGIN)
        self._scroll.ensureWidgetVisible(self.rows[self._store.document.current], 0, _SCROLL_MARGIN)
