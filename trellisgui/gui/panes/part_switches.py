"""Holds the checkboxes that show or hide the table and the plot, for the views that have both."""

from functools import partial

from PySide6.QtCore import QObject, QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox

from trellisgui.gui.state.preferences import Preferences
from trellisgui.gui.widgets.basic import described
from trellisgui.views.common.declaration import Kind

_TIP = "Where a view has both a table and a plot"


class PartSwitches(QObject):
    """This knows which part is hidden, if any. One of the two always stays, and the preferences keep the choice.

    Most views share one choice. A view whose table is folded at first has its own, and a further checkbox `unfold`
    for the pane's header, so that the user can see that there is a table.
    """

    changed = Signal()

    def __init__(self, parent: QObject, preferences: Preferences) -> None:
        super().__init__(parent)
        self._preferences = preferences
        self._key = "hidden"
        self._hidden_at_first = ""
        self.table = self._make_box("Show the table", "table")
        self.plot = self._make_box("Show the plot", "plot")
        self.unfold = self._make_box("Table", "table")
        self._show()

    def _make_box(self, text: str, part: str) -> QCheckBox:
        box = described(QCheckBox(text), text, _TIP)
        box.toggled.connect(partial(self._switch, part))
        return box

    @property
    def hidden_part(self) -> str:
        """Return "table" or "plot", or an empty text if both are shown."""
        return self._preferences.text(self._key, self._hidden_at_first)

    def turn_to(self, kind: Kind) -> None:
        """Take the choice that holds for this view."""
        self._key = f"hidden in {kind.name}" if kind.is_table_folded else "hidden"
        self._hidden_at_first = "table" if kind.is_table_folded else ""
        self._show()

    def _switch(self, part: str, is_shown: bool) -> None:
        self._preferences.set(self._key, "" if is_shown else part)
        self._show()
        self.changed.emit()

    def _show(self) -> None:
        for box, part in ((self.table, "table"), (self.unfold, "table"), (self.plot, "plot")):
            with QSignalBlocker(box):
                box.setChecked(self.hidden_part != part)
