"""The editor, put together."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea

from trellisgui.gui.context import Context
from trellisgui.gui.editor.entry import Entry
from trellisgui.gui.editor.facts import Facts
from trellisgui.gui.editor.grid import MatrixEditor
from trellisgui.gui.editor.octal import OctalChoice
from trellisgui.gui.editor.puncturing import Puncturing
from trellisgui.gui.widgets import column, widget_of


class Editor(QScrollArea):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self.entry, self.grid, self.puncturing = Entry(context), MatrixEditor(context), Puncturing(context)
        self.octal, self.facts = OctalChoice(context), Facts(context)
        rule = QFrame()
        rule.setFrameStyle(QFrame.Shape.HLine | QFrame.Shadow.Sunken)
        parts = self.entry, self.grid, self.puncturing, rule, self.facts, self.octal
        self.setWidget(widget_of(column(*parts, None, margins=(10, 10, 10, 6), spacing=9)))
        self.setWidgetResizable(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(self.grid.minimumSizeHint().width() + 20 + self.verticalScrollBar().sizeHint().width())
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
