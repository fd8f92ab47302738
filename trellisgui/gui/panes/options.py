"""This module makes the controls for a view's options, for the window's two panes and for the Export dialog.

A view is one way to show a code, such as its trellis, and a Kind is its declaration. An Option declares one choice that
the view offers, such as what the branches are labelled with. The chosen values are in the document, the record of all
that the user has entered, which the store holds (`state/store.py`).
"""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from typing import Any

from PySide6.QtCore import QPoint, QSignalBlocker, Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QSpinBox, QTabBar, QWidget

from trellisgui.document.document import Document
from trellisgui.gui.panes.view_chooser import tab_bar
from trellisgui.gui.state.store import Store
from trellisgui.gui.widgets.basic import as_tip, combo, described, show_value, spin, toned
from trellisgui.views.common.declaration import Kind
from trellisgui.views.common.options import ListOption, Option

Control = QCheckBox | QComboBox | QSpinBox | QLineEdit | QTabBar

_SPIN_WIDTH = 96  # pixels


def control_for(option: Option[Any], store: Store) -> Control:
    """Return a control that sets the option in the document: a spin box, a checkbox, a drop-down list or a field."""
    if isinstance(option, ListOption):
        return _list_field(option, store)
    choose = partial(_choose, option, store)
    if isinstance(option.choices, range):
        number = spin(option.title, option.tip, option.choices, choose, _SPIN_WIDTH)
        number.setSpecialValueText(option.zero_means)
        return number
    if option.is_switch:
        box = described(QCheckBox(option.title), option.title, option.tip)
        box.toggled.connect(lambda is_checked: choose("show" if is_checked else "hide"))
        return box
    return combo(option.title, option.tip, option.choices, choose)


def header_control_for(option: Option[Any], store: Store) -> Control:
    """Return the option's control for a pane's header. It is a switch that shows its choices, if it has `tabs`."""
    if not option.tabs:
        return toned(control_for(option, store), "flat")
    switch = toned(tab_bar(option.title), "switch")
    for _, name in option.tabs:
        switch.setTabToolTip(switch.addTab(name), as_tip(option.tip))
    switch.setUsesScrollButtons(False)
    switch.currentChanged.connect(lambda index: _choose(option, store, option.tabs[index][0]))
    return switch


def _list_field(option: ListOption, store: Store) -> QLineEdit:
    """Return a field for a list of numbers. A list that does not fit stays in it, and a message gives the reason."""
    field = described(QLineEdit(), option.title, option.tip)
    field.setPlaceholderText(option.empty_means)

    def apply() -> None:
        if field.isModified():
            store.edit(lambda document: option.set(document, field.text()))

    field.editingFinished.connect(apply)
    return field


def show_option(control: Control, option: Option[Any], document: Document) -> None:
    """Put an option's value into its control, without the signal that says that the user chose it."""
    if isinstance(control, QCheckBox):
        with QSignalBlocker(control):
            control.setChecked(option.of(document) == "show")
    elif isinstance(control, QTabBar):
        places = {value: place for place, (value, _) in enumerate(option.tabs)}
        with QSignalBlocker(control):
            control.setCurrentIndex(places.get(option.of(document), 0))
    elif isinstance(control, QLineEdit):
        control.setText(option.of(document))
    else:
        show_value(control, option.of(document))


def _choose(option: Option[Any], store: Store, value: str | int) -> None:
    store.set(option.set(store.document, value), run=option.key)  # quick changes of one option undo together


def offered(kind: Kind, document: Document) -> list[Option[Any]]:
    """Return those of a view's options that make a difference for this document."""
    return [option for option in kind.options if option.matters(document)]


class OptionRows:
    """This manages consecutive rows of a form, one for each option. They begin at the row number `first`."""

    def __init__(self, form: QFormLayout, store: Store, first: int = 0) -> None:
        self._form = form
        self._store = store
        self._first_row = first
        self._options: list[Option[Any]] = []
        self.controls: dict[str, Control] = {}

    def put(self, options: Sequence[Option[Any]]) -> None:
        """Replace the rows by those of these options, unless they are the same, and show the options' values."""
        if list(options) != self._options:
            for _ in self._options:
                self._form.removeRow(self._first_row)
            self._options = list(options)
            self.controls = {option.key: control_for(option, self._store) for option in options}
            for place, option in enumerate(options, self._first_row):
                title = "" if option.is_switch else option.title  # a checkbox has its title beside it
                self._form.insertRow(place, title, self.controls[option.key])
        self.show_values()

    def show_values(self) -> None:
        """Set each control to the value that its option has in the document."""
        for option in self._options:
            show_option(self.controls[option.key], option, self._store.document)


class OptionsPanel(QWidget):
    """This pop-up holds a view's `offered` options, followed by the `extras`, which are controls of the pane itself.

    It opens from the header's Options button, and the view behind it follows each change.
    """

    def __init__(self, parent: QWidget, store: Store, extras: Sequence[QWidget]) -> None:
        super().__init__(parent, Qt.WindowType.Popup)
        self._store = store
        self._extras = extras
        form = QFormLayout(toned(self, "card"))
        form.setContentsMargins(12, 10, 12, 10)
        form.setSizeConstraint(QFormLayout.SizeConstraint.SetFixedSize)
        for extra in extras:
            form.addRow("", extra)
        self._rows = OptionRows(form, store)
        self.setAccessibleName("Options")
        store.changed.connect(self._show)

    @property
    def controls(self) -> dict[str, Control]:
        return self._rows.controls

    def drop_from(self, anchor: QWidget, kind: Kind) -> None:
        """Open the panel with a view's options, under the widget `anchor` but within the screen."""
        self._rows.put(offered(kind, self._store.document))
        tab_order = [*self.controls.values(), *self._extras]
        for before, after in pairwise(tab_order):
            self.setTabOrder(before, after)
        self.adjustSize()
        size = self.sizeHint()
        screen = anchor.screen().availableGeometry()
        corner = anchor.mapToGlobal(QPoint(anchor.width() - size.width(), anchor.height() + 2))
        self.move(max(corner.x(), screen.left()), max(screen.top(), min(corner.y(), screen.bottom() - size.height())))
        self.show()
        if tab_order:
            tab_order[0].setFocus()

    def _show(self, _document: Document) -> None:
        self._rows.show_values()
