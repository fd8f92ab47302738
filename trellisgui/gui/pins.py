"""The row of pinned codes."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolButton, QWidget

from trellisgui.document.document import Document, Pin
from trellisgui.gui.code_commands import ask_name
from trellisgui.gui.context import Context
from trellisgui.gui.guard import guarded
from trellisgui.gui.widgets import button, clear, described, label, row, widget_of

_CHIP_EXTRA = 62  # pixels of a chip around its name


@guarded
class PinBar(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._store = context.store
        self._pins: tuple[Pin, ...] | None = None
        self.chips: list[QToolButton] = []
        self._row = row(spacing=6)
        self.setLayout(row(label("Pinned", "muted"), self._row, None, margins=(10, 3, 8, 0)))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._store.changed.connect(self._show)

    def _show(self, document: Document) -> None:
        if document.pins == self._pins:
            return
        self._pins = document.pins
        clear(self._row)
        self.chips = [self._chip(pin) for pin in document.pins]
        for pin, chip in zip(document.pins, self.chips, strict=True):
            remove = button("×", "Remove this pin", partial(self._remove, pin), f"Unpin {pin.name}")
            self._row.addWidget(widget_of(row(chip, remove, spacing=0)))
        self.setVisible(bool(document.pins))
        self._fit_names()

    def _chip(self, pin: Pin) -> QToolButton:
        chip = described(QToolButton(), f"Pin {pin.name}", f"{pin.name}, {pin.termination.name}")
        menu = QMenu(chip)
        menu.addAction("Rename…", partial(self._rename, pin))
        menu.addAction("Replace the current code by this one", partial(self._visit, pin))
        menu.addAction("Remove", partial(self._remove, pin))
        chip.setMenu(menu)
        chip.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        return chip

    def _fit_names(self) -> None:
        """The shortest names take what they need, and the others share the rest."""
        metrics, room = self.fontMetrics(), self.width() - 70 - _CHIP_EXTRA * len(self.chips)
        pairs = sorted(zip(self._pins or (), self.chips, strict=True), key=lambda pair: len(pair[0].name))
        for done, (pin, chip) in enumerate(pairs):
            name = metrics.elidedText(pin.name, Qt.TextElideMode.ElideMiddle, max(30, room // (len(pairs) - done)))
            chip.setText(name.replace("&", "&&"))
            room -= metrics.horizontalAdvance(name)

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._fit_names()

    def _rename(self, pin: Pin) -> None:
        if name := ask_name(self, pin.name):
            document = self._store.document
            self._store.set(document.with_pin_named(document.pins.index(pin), name))

    def _visit(self, pin: Pin) -> None:
        changed = self._store.document.with_code(pin.code, name=pin.name)
        self._store.set(changed.with_block(termination=pin.termination, as_entered=pin.as_entered))

    def _remove(self, pin: Pin) -> None:
        document = self._store.document
        self._store.set(replace(document, pins=tuple(other for other in document.pins if other != pin)))
