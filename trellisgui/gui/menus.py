"""The menus, the toolbar and their shortcuts."""

import sys
import time
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QSizePolicy, QWidget

from trellisgui.figures.kinds import kinds_in
from trellisgui.gui.code_commands import CHANGES
from trellisgui.gui.theme import THEMES
from trellisgui.gui.views.pane import Pane
from trellisgui.notation.writers import WRITERS

if TYPE_CHECKING:
    from trellisgui.gui.window import Window

Keys = QKeySequence.StandardKey
_TABLE_FORMS = {"LaTeX": "tex", "CSV": "csv", "Markdown": "md", "JSON": "json"}


def result_modifier(platform: str = sys.platform) -> str:
    """On a Mac, Alt with a digit types a character, such as a German keyboard's brackets. Qt's Meta is its Control."""
    return "Meta" if platform == "darwin" else "Alt"


class Menus(QObject):
    def __init__(self, window: "Window") -> None:
        super().__init__(window)
        self._window = window
        self.actions: dict[str, QAction] = {}  # by their text, without marks
        bar = window.menuBar()
        for fill, title in (
            (self._file, "&File"),
            (self._edit, "&Edit"),
            (self._codes, "&Codes"),
            (self._view, "&View"),
            (self._help, "&Help"),
        ):
            fill(bar.addMenu(title))
        self._toolbar()
        for pane in window.panes:
            pane.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            pane.customContextMenuRequested.connect(partial(self._context_menu, pane))

    def _add(self, menu: QMenu, text: str, run: Callable[[], object], keys: str | Keys = "", tip: str = "") -> QAction:
        action = menu.addAction(text)
        action.triggered.connect(lambda: run())
        action.setShortcuts(
            QKeySequence.keyBindings(keys) if isinstance(keys, Keys) else QKeySequence.listFromString(keys)
        )
        shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setStatusTip(tip)
        action.setToolTip((tip or action.iconText()) + f" ({shortcut})" * bool(shortcut))
        self.actions[text.replace("&", "").rstrip("…")] = action
        return action

    def _file(self, menu: QMenu) -> None:
        window, files = self._window, self._window.files
        self._add(menu, "&New", files.new, Keys.New, "Start again from the paper's Example 1")
        self._add(
            menu, "&Open…", files.choose_and_open, Keys.Open, "A document, an exported figure, or a file with a code"
        )
        self.recent = menu.addMenu("Open &recent")
        self.recent.aboutToShow.connect(self._list_recent)
        self._add(menu, "&Save", files.save, Keys.Save, "Save the exploration as a .trellis file")
        self._add(menu, "Save &as…", files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self._add(
            menu, "&Export…", lambda: window.export.offer(window.active.kind), "Ctrl+E", "A figure or table for a paper"
        )
        shots = menu.addMenu("S&creenshot of")
        for text, widget in (
            ("the &window…", window),
            ("the &editor…", window.editor),
            ("the &diagram…", window.diagrams),
            ("the &results…", window.results),
        ):
            self._add(shots, text, partial(window.copier.save_screenshot, widget))
        menu.addSeparator()
        self._add(menu, "&Quit", window.close, "Ctrl+Q")

    def _list_recent(self) -> None:
        files, menu = self._window.files, self.recent
        menu.clear()
        for path in self._window.context.preferences.recent:
            menu.addAction(str(path).replace("&", "&&"), partial(files.open, path))
        menu.addSeparator()
        for path, kept in files.recovery.earlier() if files.recovery else ():
            menu.addAction(time.strftime("Work of %d %b, %H:%M", time.localtime(kept)), partial(files.open, path, True))
        if all(action.isSeparator() for action in menu.actions()):
            menu.addAction("Nothing yet").setEnabled(False)

    def _edit(self, menu: QMenu) -> None:
        window, store = self._window, self._window.context.store
        self._add(menu, "&Undo", store.undo, Keys.Undo)
        self._add(menu, "&Redo", store.redo, "Ctrl+Shift+Z; Ctrl+Y")
        menu.addSeparator()
        self._add(
            menu,
            "Copy &figure",
            lambda: window.copier.figure(window.active.kind),
            "Ctrl+Shift+C",
            "Copy the view with the coloured tab as PNG and SVG",
        )
        tables = menu.addMenu("Copy &table as")
        for name, ending in _TABLE_FORMS.items():
            self._add(tables, name, partial(self._copy_table, ending))
        codes = menu.addMenu("Copy &code as")
        for notation in WRITERS:
            self.actions[f"Copy code as {notation}"] = codes.addAction(notation, partial(window.copier.code, notation))
        self._add(menu, "&Paste a code", window.paste, Keys.Paste, "Read the clipboard, in any notation")
        self._add(menu, "T&ype a code", window.focus_entry, "Ctrl+K")
        menu.addSeparator()
        self._add(menu, "&Next path", partial(window.diagrams.selection.step, 1), "Alt+Right")
        self._add(menu, "Pre&vious path", partial(window.diagrams.selection.step, -1), "Alt+Left")
        self._add(menu, "Cancel, or c&lear the selection", window.escape, "Esc")
        menu.addSeparator()
        self._add(menu, "&Memory budget…", window.choose_budget, tip="The most that one computation may use")

    def _copy_table(self, ending: str) -> None:
        kind = self._window.active.kind
        self._window.copier.table(kind if kind.has_table else self._window.results.kind, ending)

    def _codes(self, menu: QMenu) -> None:
        commands = self._window.commands
        self._add(
            menu,
            "&Library…",
            self._window.open_library,
            "Ctrl+L",
            "The paper's codes, standards, and the best known codes",
        )
        menu.addSeparator()
        for text, (tip, change) in CHANGES.items():
            self._add(menu, text, partial(commands.switch, change), tip=tip)
        menu.addSeparator()
        self._add(menu, "&Name this code…", commands.rename, "F2")
        self._add(menu, "&Pin", commands.pin, "Ctrl+P", "Keep this code and termination, to compare with others")
        self._add(menu, "&Unpin all", commands.unpin_all)

    def _view(self, menu: QMenu) -> None:
        window = self._window
        for number, kind in enumerate(kinds_in("diagram"), 1):
            self._add(
                menu, kind.title, partial(window.turn_to, window.diagrams, number - 1), f"Ctrl+{number}", kind.tip
            )
        menu.addSeparator()
        for index in range(window.results.tabs.count()):
            self._add(
                menu,
                window.results.tabs.tabText(index),
                partial(window.turn_to, window.results, index),
                f"{result_modifier()}+{index + 1}",
            )
        menu.addSeparator()
        for text, factor, keys in (
            ("Zoom &in", 1.25, "Ctrl++; Ctrl+="),
            ("Zoom &out", 0.8, "Ctrl+-"),
            ("&Fit", None, "Ctrl+0"),
        ):
            self._add(menu, text, partial(self._zoom, factor), keys)
        self._add(
            menu, "En&large", window.toggle_enlarged, "F11", "Give the view with the coloured tab the whole height"
        ).setCheckable(True)
        themes, group = menu.addMenu("&Theme"), QActionGroup(self)
        for name, text in THEMES.items():
            action = group.addAction(self._add(themes, text, partial(window.choose_theme, name)))
            action.setCheckable(True)
            action.setChecked(name == window.context.preferences.text("theme", "system"))

    def _zoom(self, factor: float | None) -> None:
        self._window.active.body.zoom(factor)

    def _help(self, menu: QMenu) -> None:
        self._add(
            menu, "&Tour of the paper", self._window.tour.start, tip="The paper's argument, step by step in this window"
        )
        self._add(menu, "&Manual", self._window.open_manual, "F1")
        self._add(menu, "&About", self._window.about)

    def _toolbar(self) -> None:
        bar, gap = self._window.addToolBar("Tools"), QWidget()
        bar.setMovable(False)
        bar.toggleViewAction().setVisible(False)
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        for group in (("Open", "Save"), ("Undo", "Redo"), ("Library", "Pin")):
            bar.addActions([self.actions[name] for name in group])
            bar.addSeparator()
        bar.addAction(self.actions["Tour of the paper"])
        bar.addWidget(gap)
        bar.addActions([self.actions[name] for name in ("Enlarge", "Copy figure", "Export")])

    def _context_menu(self, pane: Pane, position: QPoint) -> None:
        self._window.activate(pane)
        menu = QMenu(pane)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction(self.actions["Copy figure"])
        if pane.sheet.table:
            menu.addAction("Copy selected cells", pane.body.table.copy)
        if pane.kind.has_table:  # a submenu of its own, since one that is shared would be deleted with this menu
            menu.addMenu("Copy table as").addActions([self.actions[name] for name in _TABLE_FORMS])
        menu.addActions([self.actions[name] for name in ("Export", "Fit", "Enlarge")])
        menu.popup(pane.mapToGlobal(position))
