"""Holds the two controls of the Export dialog that choose the sort of file.

The list has every format that applies. The switch above the dialog has a word for each group of them, such as "Table"
or "Slides", and leads in one click to the format that was last chosen in that group. `views/export/offers.py` defines
the FORMATS, each under a key.
"""

from collections.abc import Collection

from PySide6.QtCore import QObject, QSignalBlocker, Signal
from PySide6.QtWidgets import QTabBar

from trellisgui.gui.widgets.basic import WheelWhenFocused, as_tip, combo, show_value, toned
from trellisgui.views.export.offers import FORMATS

_TIPS = {
    "Figure": "The picture as it is now, for a paper",
    "Table": "The numbers, as text",
    "Slides": "A PDF with a page for each step",
    "Animation": "A GIF that plays all the steps",
    "Exercise": "A word to decode on a blank trellis, with or without the solution",
}


class FormatChooser(QObject):
    """A FormatChooser makes the `switch` and the `list`, and keeps them in step. The dialog lays them out."""

    chosen = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._recent = list(FORMATS)  # the keys, with those last chosen first
        self.list = combo("Format", "The kind of file", {}, self._choose)
        self.switch = toned(QTabBar(), "switch")
        self.switch.setAccessibleName("What to export")
        self.switch.setDrawBase(False)
        self.switch.setExpanding(False)
        self.switch.setUsesScrollButtons(False)
        WheelWhenFocused(self.switch, never=True)
        self.switch.currentChanged.connect(lambda index: self._choose(self._last_in(self.switch.tabText(index))))

    @property
    def key(self) -> str:
        """Return the key of the chosen format."""
        return self._recent[0]

    def offer(self, keys: Collection[str], group: str) -> None:
        """Offer the formats with these keys, and begin with one of this group."""
        groups = [other for other in _TIPS if any(FORMATS[key].group == other for key in keys)]
        with QSignalBlocker(self.list), QSignalBlocker(self.switch):
            self.list.clear()
            for key in keys:
                self.list.addItem(FORMATS[key].title, key)
            while self.switch.count():
                self.switch.removeTab(0)
            for other in groups:
                self.switch.setTabToolTip(self.switch.addTab(other), as_tip(_TIPS[other]))
        self.switch.setVisible(len(groups) > 1)
        self._show(self._last_in(group))

    def _last_in(self, group: str) -> str:
        return next(key for key in self._recent if FORMATS[key].group == group)

    def _choose(self, key: str) -> None:
        self._show(key)
        self.chosen.emit()

    def _show(self, key: str) -> None:
        """Make a format the chosen one in both controls."""
        self._recent.remove(key)
        self._recent.insert(0, key)
        show_value(self.list, key)
        groups = [self.switch.tabText(index) for index in range(self.switch.count())]
        with QSignalBlocker(self.switch):
            self.switch.setCurrentIndex(groups.index(FORMATS[key].group))
