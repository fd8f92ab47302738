"""This is the field in which the user says which received value is a sure 0, and which a sure 1.

Those two values are the levels, written A:B (see `notation/words/levels.py`). A typed word and a capture both have
this field.
"""

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from trellisgui.errors import CodeError
from trellisgui.gui.widgets.basic import WindowKeys, button, described, label, row, set_flag, toned
from trellisgui.notation.words.levels import SIGNED, Levels, read_levels

_WIDTH = 64  # pixels
_TIP = "The value of a sure 0, and that of a sure 1. Unsigned bytes are often 0:255, and -1:1 is the opposite sign."


class LevelsField(QWidget):
    """The field applies its text at Enter, or when it loses the focus. A button beside it swaps the two levels.

    `apply` is given the new levels as text, which is empty if they are the usual ones.
    """

    refused = Signal(str)  # why the text is no pair of levels

    def __init__(self, apply: Callable[[str], object]) -> None:
        super().__init__()
        self._apply = apply
        self._usual = SIGNED
        self._levels = ""
        self.field = described(QLineEdit(), "Levels", _TIP)
        self.field.setFixedWidth(_WIDTH)
        self.field.setMaxLength(60)
        self.field.editingFinished.connect(self._read)
        WindowKeys(self.field)
        tip = "Change the polarity, which exchanges the meanings of 0 and 1"
        self.swap = toned(button("Invert", tip, self._swap, "Invert the levels"), "slim")
        self.setLayout(row(label("Levels", "muted"), self.field, self.swap, spacing=5))

    def show_levels(self, levels: str, usual: Levels = SIGNED) -> None:
        """Show the stored levels, or the `usual` ones if none are stored. Text that is being typed is left alone."""
        if (levels, usual) != (self._levels, self._usual) or not self.field.isModified():
            self._levels = levels
            self._usual = usual
            self.field.setText(levels or str(usual))
            set_flag(self.field, "faulty", False)

    def _typed_levels(self) -> Levels | None:
        """Return the levels in the field. If it holds none, mark it, say why and return None."""
        try:
            levels = read_levels(self.field.text()) if self.field.text().strip() else self._usual
        except CodeError as error:
            set_flag(self.field, "faulty", True)
            self.refused.emit(str(error))
            return None
        return levels

    def _choose(self, levels: Levels) -> None:
        text = "" if levels == self._usual else str(levels)
        self.field.setModified(False)
        self.show_levels(text, self._usual)
        self._apply(text)

    def _read(self) -> None:
        if self.field.isModified() and (levels := self._typed_levels()):
            self._choose(levels)

    def _swap(self) -> None:
        if levels := self._typed_levels():
            self._choose(levels.swapped)
