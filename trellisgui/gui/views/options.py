"""The controls beside a figure: its options, and those of the selection."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QComboBox, QLineEdit, QSpinBox, QWidget

from trellisgui.algebra.integers import decimal, from_decimal
from trellisgui.document.document import Document, Selection
from trellisgui.errors import CodeError
from trellisgui.figures.kind import Kind
from trellisgui.figures.links import with_input_typed
from trellisgui.figures.options import Option
from trellisgui.gui.store import Store
from trellisgui.gui.widgets import (
    WindowKeys,
    button,
    combo,
    described,
    label,
    row,
    set_flag,
    show_value,
    spin,
    widget_of,
)


class OptionBar(QWidget):
    def __init__(self, store: Store, kinds: Sequence[Kind]) -> None:
        super().__init__()
        self._store = store
        self.controls: dict[str, QComboBox | QSpinBox] = {}
        self._holders: dict[Option[Any], QWidget] = {}
        options = dict.fromkeys(option for kind in kinds for option in kind.options)
        for option in sorted(options, key=lambda option: (isinstance(option.choices, range), option.flag != "--side")):
            choose = partial(self._choose, option)
            if isinstance(option.choices, range):
                control: QComboBox | QSpinBox = spin(option.title, option.tip, option.choices, choose, 64)
            else:
                control = combo(option.title, option.tip, option.choices, choose)
            self.controls[option.key] = control
            self._holders[option] = widget_of(row(label(option.title, "muted"), control, spacing=4))
        self.setLayout(row(*self._holders.values(), spacing=8))

    def _choose(self, option: Option[Any], value: str | int) -> None:
        self._store.set(option.set(self._store.document, value), option.key)

    def show_options(self, document: Document, kind: Kind) -> None:
        for option, holder in self._holders.items():
            holder.setVisible(option in kind.options and option.matters(document))
            show_value(self.controls[option.key], option.of(document))


class SelectionBar(QWidget):
    """Type an input, step through the selected paths, or clear the selection."""

    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store, self._steps = store, 0
        self.input = described(QLineEdit(), "Input", "Type input symbols, such as 1011, to see their path")
        self.input.setPlaceholderText("Type an input")
        self.input.setMaximumWidth(130)
        self.input.setMinimumWidth(60)
        self.input.textEdited.connect(self._typed)
        WindowKeys(self.input)
        self.number = described(
            QLineEdit(), "Number of the path", "Which of the paths to show; type a number and press Enter"
        )
        WindowKeys(self.number)
        self.number.setFixedWidth(54)
        self.number.returnPressed.connect(self._jump)
        self.previous = button("‹", "The previous path (Alt+Left)", partial(self.step, -1), "Previous path")
        self.next = button("›", "The next path (Alt+Right)", partial(self.step, 1), "Next path")
        self._stepper = widget_of(row(self.previous, self.number, self.next, spacing=1))
        self.clear = button("Clear", "Clear the selection (Esc)", self.clear_selection)
        self.setLayout(row(self._stepper, self.clear, self.input, spacing=4))

    def _typed(self, text: str) -> None:
        try:
            self._store.set(with_input_typed(self._store.document, text), "input")
        except CodeError as error:
            set_flag(self.input, "faulty", True)
            self._store.said.emit(str(error))
        else:
            set_flag(self.input, "faulty", False)

    def clear_selection(self) -> None:
        self._store.set(replace(self._store.document, selection=Selection()))

    def step(self, by: int) -> None:
        self._go_to(from_decimal(self._store.document.selection.index) + by)

    def _jump(self) -> None:
        if (text := self.number.text().strip()).isascii() and text.isdigit():
            self._go_to(from_decimal(text) - 1)

    def _go_to(self, index: int) -> None:
        if self._steps:
            document = self._store.document
            self._store.set(
                replace(document, selection=replace(document.selection, index=decimal(index % self._steps))), "step"
            )

    def show_selection(self, document: Document, kind: Kind, steps: int | None) -> None:
        selection, self._steps = document.selection, steps or 0
        self.input.setVisible(kind.takes_typed_input)
        if selection.kind != "input" or not self.input.hasFocus():
            typed = selection.inputs if selection.kind == "input" else ()
            self.input.setText(" ".join(str(symbol) for symbols in typed for symbol in symbols))
            set_flag(self.input, "faulty", False)
        self._stepper.setVisible(bool(steps))
        self.number.setText(decimal(from_decimal(selection.index) % (steps or 1) + 1))
        self.clear.setVisible(selection.kind != "none")
