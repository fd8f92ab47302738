"""Describes commands and menus as plain data, and builds Qt's menus from that. The data is in `table.py`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar


@dataclass(frozen=True)
class Command:
    """A Command is one item of a menu: its text, what it does, and its shortcut."""

    text: str  # with & before the letter that picks it
    run: Callable[[], object]
    keys: str | QKeySequence.StandardKey = ""  # several shortcuts are separated by "; "
    tip: str = ""
    is_possible: Callable[[], bool] | None = None  # the item is disabled while this is false
    is_offered: Callable[[], bool] | None = None  # the item is hidden while this is false
    is_checked: Callable[[], bool] | None = None  # only for an item with a tick
    own_name: str = ""  # if set, this is the `name`; needed where two items have the same text

    @property
    def name(self) -> str:
        """Return the key of this command in `Menus.actions`."""
        return self.own_name or self.text.replace("&", "").rstrip("…")


@dataclass(frozen=True)
class Menu:
    """A Menu declares a menu or submenu. It has either fixed `entries`, or a function that lists them."""

    text: str
    entries: Sequence["Command | Menu | None"] = ()  # None is a separator
    listed: Callable[[], Sequence[Command | None]] | None = None  # gives the entries anew each time the menu opens


class Menus:
    """This fills the menu bar. It keeps Qt's objects in `actions` and `menus`, under their names.

    The items of a `listed` menu are not kept there, and `refresh` does not reach them.
    """

    def __init__(self, bar: QMenuBar, table: Sequence[Menu]) -> None:
        self.actions: dict[str, QAction] = {}
        self.menus: dict[str, QMenu] = {}
        self._commands: dict[str, Command] = {}
        for menu in table:
            self._fill(bar.addMenu(menu.text), menu)

    def refresh(self) -> None:
        """Show, enable and tick each item according to the present state of the window."""
        for name, command in self._commands.items():
            if command.is_possible:
                self.actions[name].setEnabled(command.is_possible())
            if command.is_offered:
                self.actions[name].setVisible(command.is_offered())
            if command.is_checked:
                self.actions[name].setChecked(command.is_checked())

    def _fill(self, widget: QMenu, menu: Menu) -> None:
        """Add the declared entries to one of Qt's menus, with their submenus."""
        self.menus[menu.text.replace("&", "")] = widget
        widget.setToolTipsVisible(True)
        widget.aboutToShow.connect(self.refresh)
        if listed := menu.listed:
            widget.aboutToShow.connect(lambda: fill_anew(widget, listed()))
        for entry in menu.entries:
            if entry is None:
                widget.addSeparator()
            elif isinstance(entry, Menu):
                self._fill(widget.addMenu(entry.text), entry)
            else:
                self.actions[entry.name] = _add(widget, entry)
                self._commands[entry.name] = entry


def fill_anew(menu: QMenu, commands: Sequence[Command | None]) -> QMenu:
    """Replace the items of a menu with these commands, and return the menu. None stands for a separator."""
    menu.clear()
    for command in commands:
        if command is None:
            menu.addSeparator()
        else:
            _add(menu, command).setEnabled(command.is_possible is None or command.is_possible())
    return menu


def _add(menu: QMenu, command: Command) -> QAction:
    """Append a command to a menu, and return Qt's action for it."""
    action = menu.addAction(command.text)
    keys = command.keys
    action.triggered.connect(lambda: command.run())  # the lambda drops the argument that Qt passes
    if isinstance(keys, str):
        action.setShortcuts(QKeySequence.listFromString(keys))
    else:
        action.setShortcuts(QKeySequence.keyBindings(keys))
    action.setToolTip(command.tip)
    action.setCheckable(command.is_checked is not None)
    return action
