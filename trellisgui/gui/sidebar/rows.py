"""A row of the sidebar shows one code's marker and name, with buttons to hide, copy and remove that code.

The document, which is the record of all that the user has entered, holds each code as a ListedCode. That has the
terminated code (`block`), its name, and a `style`, which is the number of its colour and of its marker in plots. Its
`title` is its name, or else its typed text or its generator. The current code is the one that is being
edited.
"""

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QFont, QFontMetrics, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QInputDialog, QWidget

from trellisgui.codes.block import BlockCode
from trellisgui.document.comparing import with_copy, with_current, without
from trellisgui.document.document import Document
from trellisgui.document.listed import MAX_NAME, ListedCode
from trellisgui.graphics.palette import HUES, MARKERS
from trellisgui.gui.state.context import Context
from trellisgui.gui.state.store import Store
from trellisgui.gui.widgets.basic import as_tip, row
from trellisgui.gui.widgets.guard import guarded
from trellisgui.gui.widgets.icons import IconButton, paint_marker
from trellisgui.views.common.summary import TERMINATION_NAMES

# These lengths are in pixels.
_MARKER_CENTRE = 15  # from the left edge
_MARKER_SIZE = 10
_TEXT_LEFT = 28
_TEXT_TOP = 4
_BUTTON_SIZE = 20
_RIGHT_MARGIN = 4
_GAP_BEFORE_BUTTONS = 2
_CURRENT_ROW_PADDING = 9  # above and below the text together
_OTHER_ROW_PADDING = 6


def rename(parent: QWidget, store: Store, index: int) -> None:
    """Ask the user for a new name for the code at this index of the list."""
    listed = store.document.codes[index]
    prompt = "The code's name in legends and tables:"
    name, is_accepted = QInputDialog.getText(parent, "Name", prompt, text=listed.name or listed.title)
    if is_accepted and index < len(store.document.codes):
        store.set(store.document.with_row(index, name=name.strip()[:MAX_NAME]))


def _detail_of(block: BlockCode) -> str:
    """Return the line under a code's name: its termination, its number N of sections, and its CRC if it has one.

    Without a CRC, "as entered" marks a code that is counted on its encoder's own trellis and not on the minimal one.
    """
    if block.is_one_word:
        return f"block code · rate {block.code.k}/{block.code.n}"
    detail = f"{TERMINATION_NAMES[block.termination.name]} · N = {block.sections}"
    if block.crc:
        return f"{detail} · {block.crc.short_title.removeprefix('CRC ')}"
    if block.as_entered:
        return f"{detail} · as entered"
    return detail


@guarded  # reports exceptions in the methods that Qt calls, where raising them could crash Qt
class CodeRow(QWidget):
    """A CodeRow shows whichever code has its index in the list. A click makes that code the current one."""

    stepped = Signal(int)  # an arrow key asks for the row with this index

    def __init__(self, context: Context, index: int) -> None:
        super().__init__()
        self._store = context.store
        self._theme = context.theme
        self._index = index
        self._listed: ListedCode = context.store.document.listed
        self._is_current = False
        self._detail = ""
        self._held_lines: int | None = None  # the lines that the title keeps while the user types
        self.eye = IconButton(
            self._theme, "shown", "Show or hide", "Show or hide this code in plots and tables", self._toggle_shown
        )
        self.duplicate = IconButton(
            self._theme, "copy", "Duplicate", "Add a copy of this code, to change", self._duplicate
        )
        self.remove = IconButton(
            self._theme, "remove", "Remove", "Remove this code from the list (Delete)", self._remove
        )
        layout = row(None, self.eye, self.duplicate, self.remove, margins=(0, 2, _RIGHT_MARGIN, 0), spacing=0)
        layout.setAlignment(Qt.AlignmentFlag.AlignTop)
        for row_button in (self.eye, self.duplicate, self.remove):
            row_button.setFixedSize(_BUTTON_SIZE, _BUTTON_SIZE)
        self.setLayout(layout)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)

    def show_code(self, document: Document) -> None:
        """Bring the row up to date. A code that is alone in the list has no buttons to hide or remove it."""
        listed = document.codes[self._index]
        is_current = self._index == document.current
        is_alone = len(document.codes) == 1
        detail = _detail_of(listed.block)
        self.eye.setVisible(not is_alone)
        self.remove.setVisible(not is_alone)
        if (listed, is_current, detail) != (self._listed, self._is_current, self._detail):
            self._listed = listed
            self._is_current = is_current
            self._detail = detail
            self.eye.show_picture("shown" if listed.is_shown else "hidden")
            self.setAccessibleName(f"{listed.title}, {detail}")
            self.setToolTip(as_tip(f"{listed.name or listed.title}, {detail}. A double click renames it."))
            self.update()
        self._fit_height()

    def hold_height(self, is_held: bool) -> None:
        """Keep the present height, or let it follow the title again. A typed title must not push the editor about."""
        self._held_lines = len(self.title_lines()) if is_held else None
        self._fit_height()
        self.update()

    def _title_font(self) -> QFont:
        font = self.font()
        font.setBold(self._is_current)
        return font

    def title_lines(self) -> list[str]:
        """Return the title in one or two lines, each shortened in the middle if it is still too long.

        A long title is wrapped and not cut off, since its end is often what distinguishes it from the others.
        """
        button_count = sum(not button.isHidden() for button in (self.eye, self.duplicate, self.remove))
        first_width = self.width() - _TEXT_LEFT - _BUTTON_SIZE * button_count - _GAP_BEFORE_BUTTONS - _RIGHT_MARGIN
        second_width = self.width() - _TEXT_LEFT - _RIGHT_MARGIN  # the second line runs under the buttons
        metrics = QFontMetrics(self._title_font())
        words = self._listed.title.split(" ")
        count = len(words)
        while count > 1 and self._held_lines != 1 and metrics.horizontalAdvance(" ".join(words[:count])) > first_width:
            count -= 1
        lines = (" ".join(words[:count]), first_width), (" ".join(words[count:]), second_width)
        return [metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, width) for text, width in lines if text]

    def _fit_height(self) -> None:
        """Make room for the title and a line of detail. The current row has no detail, since its editor shows that."""
        line_height = self.fontMetrics().height()
        title_height = line_height * (self._held_lines or len(self.title_lines()))
        if self._is_current:
            self.setFixedHeight(title_height + _CURRENT_ROW_PADDING)
        else:
            self.setFixedHeight(title_height + line_height + _OTHER_ROW_PADDING)

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._fit_height()

    def _toggle_shown(self) -> None:
        self._store.set(self._store.document.with_row(self._index, is_shown=not self._listed.is_shown))

    def _duplicate(self) -> None:
        self._store.edit(lambda document: with_copy(document, self._index))

    def _remove(self) -> None:
        self._store.edit(lambda document: without(document, self._index))

    def _select(self) -> None:
        self._store.look(with_current(self._store.document, self._index))

    def paintEvent(self, _event: QPaintEvent) -> None:
        """Paint the marker that the code has in plots, its title and its detail. A hidden code is pale."""
        theme = self._theme
        listed = self._listed
        line_height = self.fontMetrics().height()
        with QPainter(self) as painter:
            if self.underMouse() and not self._is_current:
                painter.fillRect(self.rect(), theme.colour("accent", 0.11))
            if self._index > 0:  # a rule separates the row from the one above
                painter.fillRect(0, 0, self.width(), 1, theme.colour("text", 0.14))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            colour = theme.colour(HUES[listed.style], 1 if listed.is_shown else 0.3)
            centre = QPointF(_MARKER_CENTRE, _TEXT_TOP + (line_height + 1) / 2)
            paint_marker(painter, MARKERS[listed.style], centre, _MARKER_SIZE, colour, hollow=False)
            painter.setFont(self._title_font())
            painter.setPen(theme.colour("text" if listed.is_shown else "muted"))
            lines = self.title_lines()
            painter.drawText(
                self.rect().adjusted(_TEXT_LEFT, _TEXT_TOP, 0, 0), Qt.AlignmentFlag.AlignLeft, "\n".join(lines)
            )
            if not self._is_current:
                painter.setPen(theme.colour("muted"))
                below = self.rect().adjusted(_TEXT_LEFT, _TEXT_TOP - 1 + line_height * len(lines), 0, 0)
                painter.drawText(below, Qt.AlignmentFlag.AlignLeft, self._detail)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._select()

    def mouseDoubleClickEvent(self, _event: QMouseEvent) -> None:
        rename(self.window(), self._store, self._index)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Select the code on Enter or Space, remove it on Delete, and go to a neighbour on an arrow key."""
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Space):
            self._select()
        elif event.key() == Qt.Key.Key_Up:
            self.stepped.emit(self._index - 1)
        elif event.key() == Qt.Key.Key_Down:
            self.stepped.emit(self._index + 1)
        elif event.key() == Qt.Key.Key_Delete:
            self._remove()
        else:
            super().keyPressEvent(event)
