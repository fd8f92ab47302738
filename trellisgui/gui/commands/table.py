"""Declares the window's commands: their places in the menus, their keys, and what they do.

The window asks the CommandTable for its menus, and `menus.py` turns them into Qt's. In a list of entries, None is a
separator. In a text, & marks the letter that picks the item, and && is an ampersand.

The document is the record of all that the user has entered, and the store holds it. A pane is one of the two halves of
the window, and the active one is the one touched last. A pane shows one view, such as the trellis, which its `kind`
declares. A kind's `figure` is None if the view has no figure, and `has_panels` marks the one view that sets several
others together as (a), (b), (c). Related views share a `tab`.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QWidget

from trellisgui.codes import edits
from trellisgui.codes.code import validated
from trellisgui.document import comparing
from trellisgui.document.document import Document
from trellisgui.gui.bars.tour import TourBar
from trellisgui.gui.commands.actions import Actions
from trellisgui.gui.commands.copying import Copier
from trellisgui.gui.commands.files import Files
from trellisgui.gui.commands.menus import Command, Menu
from trellisgui.gui.panes.pane import Pane
from trellisgui.gui.platforms import enlarge_key, result_modifier
from trellisgui.gui.rendering.zoom_keys import ZOOM_STEP
from trellisgui.gui.sidebar.rows import rename
from trellisgui.gui.state.context import Context
from trellisgui.gui.widgets.theme import THEMES
from trellisgui.gui.workspace import Workspace
from trellisgui.notation.writers import WRITERS
from trellisgui.views.catalogue import kinds_in
from trellisgui.views.common.declaration import Kind

Keys = QKeySequence.StandardKey

_TABLE_FORMATS = {"LaTeX": "tex", "CSV": "csv", "Markdown": "md", "JSON": "json"}  # with their files' endings
# These items of the menu Codes replace the current encoder. Each item's text maps to its tooltip and its change.
_OTHER_ENCODERS: dict[str, tuple[str, Callable[[Document], Document]]] = {
    "Switch to the &dual": ("The orthogonal code", Document.with_dual),
    "Switch to the &minimal encoder": ("A basic, row-reduced encoder of the same code", Document.with_minimal),
    "Switch to the &systematic form": (
        "The recursive encoder of the same code that sends its inputs",
        lambda document: document.with_code(validated(edits.systematic(document.code))),
    ),
    "Switch to the time &reverse": (
        "The code whose words run backwards",
        lambda document: document.with_code(validated(edits.time_reversed(document.code))),
    ),
}


def _title_of_work(path: Path, when: float) -> str:
    """Return the menu's text for unsaved work that was last changed at the time `when`.

    The file of replaced work is named by a title, a blank and a hash. That of another window's work has no blank in its
    name, and is called "Work".
    """
    title = path.stem.rpartition(" ")[0].replace("&", "&&") or "Work"
    return f"{title}, unsaved, of {time.strftime('%d %b, %H:%M', time.localtime(when))}"


@dataclass(frozen=True)
class CommandTable:
    """A CommandTable binds the commands to the parts of one window that carry them out."""

    window: QWidget
    context: Context
    workspace: Workspace
    files: Files
    copier: Copier
    actions: Actions
    tour: TourBar

    def menus(self) -> list[Menu]:
        """Return the menus of the menu bar, from left to right."""
        return [self._file_menu(), self._edit_menu(), self._codes_menu(), self._view_menu(), self._help_menu()]

    def copying(self, pane: Pane) -> list[Command | None]:
        """Return the ways to copy what a pane shows, for its Copy button."""
        commands: list[Command | None] = []
        if pane.kind.figure:
            commands.append(Command("Copy figure", partial(self.copier.figure, pane.kind)))
        if pane.kind.has_table:
            for name, ending in _TABLE_FORMATS.items():
                commands.append(Command(f"Copy table as {name}", partial(self.copier.table, pane.kind, ending)))
        if pane.body.table.isVisible():
            commands.append(Command("Copy selected cells", pane.body.table.copy))
        return commands

    def context_menu(self, pane: Pane) -> list[Command | None]:
        """Return the commands that a right click on a pane offers."""
        return [
            *self.copying(pane),
            None,
            Command("Edit the figure", pane.toggle_editing, is_possible=lambda: pane.kind.figure is not None),
            Command(
                "Add to a figure with panels",
                partial(self.actions.add_panel, pane.kind),
                is_possible=lambda: pane.kind.figure is not None and not pane.kind.has_panels,
            ),
            Command("Export…", partial(self.actions.export, pane.kind)),
            Command("Present", partial(self.actions.present, pane)),
            Command("Fit", partial(pane.zoom, factor=None)),
            Command("Enlarge", partial(self.workspace.toggle_enlarged, pane)),
        ]

    def _file_menu(self) -> Menu:
        """Declare the commands that open, save and export."""
        files = self.files
        workspace = self.workspace
        parts = {
            "&window": self.window,
            "&sidebar": workspace.sidebar,
            "&diagram": workspace.diagrams,
            "&results": workspace.results,
        }
        screenshots = [
            Command(f"the {name}…", partial(self.copier.save_screenshot, part)) for name, part in parts.items()
        ]
        entries = (
            Command("&New", files.new, Keys.New, "Start again from the paper's Example 1"),
            Command(
                "&Open…", files.choose_and_open, Keys.Open, "A document, an exported figure, or a file with a code"
            ),
            Command(
                "Open a cap&ture…",
                files.choose_and_open_capture,
                tip="Find the code of a file of received samples or symbols, and decode it",
            ),
            Menu("Open &recent", listed=self._recent),
            Command("&Save", files.save, Keys.Save, "Save the exploration as a .trellis file"),
            Command("Save &as…", files.save_as, "Ctrl+Shift+S"),
            None,
            Command(
                "&Export…",
                lambda: self.actions.export(workspace.active.kind),
                "Ctrl+E",
                "A figure or table for a paper",
            ),
            Command(
                "Make a figure with &panels",
                lambda: self.actions.add_panel(workspace.active.kind),
                tip="Several views as (a), (b), (c) of one figure",
            ),
            Menu("S&creenshot of", screenshots),
            None,
            Command("&Quit", self.window.close, "Ctrl+Q"),
        )
        return Menu("&File", entries)

    def _recent(self) -> list[Command | None]:
        """List the recent files, and below them the unsaved work that was replaced or left in other windows."""
        files = self.files
        opened = [
            Command(str(path).replace("&", "&&"), partial(files.open, path)) for path in self.context.preferences.recent
        ]
        unsaved = []
        if files.recovery:
            for path, when in files.recovery.earlier():
                unsaved.append(Command(_title_of_work(path, when), partial(files.open, path, is_copy=True)))
        if not opened and not unsaved:
            return [Command("Nothing yet", lambda: None, is_possible=lambda: False)]
        return [*opened, None, *unsaved]

    def _view_with_table(self) -> Kind:
        """Return the active pane's view if it has a table, and otherwise that of the results pane."""
        kind = self.workspace.active.kind
        return kind if kind.has_table else self.workspace.results.kind

    def _edit_menu(self) -> Menu:
        """Declare the commands that undo, copy and paste, those for a path through the trellis, and the budget."""
        store = self.context.store
        copier = self.copier
        actions = self.actions
        selection = self.workspace.diagrams.selection
        assert selection

        def has_path() -> bool:
            return store.document.selection.is_path

        def copy_table(ending: str) -> None:
            copier.table(self._view_with_table(), ending)

        tables = [Command(name, partial(copy_table, ending)) for name, ending in _TABLE_FORMATS.items()]
        codes = [
            Command(writer.title, partial(copier.code, name), own_name=f"Copy code as {writer.title}")
            for name, writer in WRITERS.items()
        ]
        entries = (
            Command("&Undo", store.undo, Keys.Undo, is_possible=lambda: store.can_undo),
            Command("&Redo", store.redo, "Ctrl+Shift+Z; Ctrl+Y", is_possible=lambda: store.can_redo),
            None,
            Command(
                "Copy &figure", lambda: copier.figure(self.workspace.active.kind), "Ctrl+Shift+C", "As PNG and SVG"
            ),
            Menu("Copy &table as", tables),
            Menu("Copy &code as", codes),
            Command("&Paste a code", actions.paste, Keys.Paste, "Read the clipboard, in any notation"),
            Command("T&ype a code", actions.focus_entry, "Ctrl+K"),
            None,
            Command("Type an &input", actions.focus_input, "Ctrl+I"),
            Command(
                "Pl&ay or pause",
                partial(self.workspace.diagrams.run, by=None),
                "F5",
                "Run the encoder along its path, or the decoder",
            ),
            Command("One step &on", partial(self.workspace.diagrams.run, by=1), "Ctrl+."),
            Command("One step &back", partial(self.workspace.diagrams.run, by=-1), "Ctrl+,"),
            Command("&Next path", partial(selection.step, 1), "Alt+Right"),
            Command("Pre&vious path", partial(selection.step, -1), "Alt+Left"),
            Command("&Keep this path", selection.keep_path, "Ctrl+Shift+K", is_possible=has_path),
            Command("Name t&his path…", selection.name_path, is_possible=has_path),
            Command("Find a &state…", actions.find_state, Keys.Find, "By its digits or its number"),
            Command("Cancel, or c&lear the selection", actions.escape, "Esc"),
            None,
            Command("&Memory budget…", actions.choose_budget, tip="The most that one computation may use"),
        )
        return Menu("&Edit", entries)

    def _codes_menu(self) -> Menu:
        """Declare the commands that change the list of codes, or switch to another encoder."""
        store = self.context.store

        def has_several() -> bool:
            return len(store.document.codes) > 1

        def remove(document: Document) -> Document:
            return comparing.without(document, document.current)

        def turn(by: int) -> None:
            document = store.document
            store.look(comparing.with_current(document, (document.current + by) % len(document.codes)))

        entries = (
            Command(
                "&Library…",
                self.actions.open_library,
                "Ctrl+L",
                "The paper's codes, standards, and the best known codes",
            ),
            Command("&Add a code", self.actions.add_code, "Ctrl+D", "A copy of this one, to change and compare"),
            Command(
                "&Improve this code", self.workspace.results.improve, tip="Try the codes that differ in a tap or two"
            ),
            Command("Compare all &five terminations", partial(store.edit, comparing.with_all_terminations), "Ctrl+T"),
            None,
            Command("Ne&xt code", partial(turn, 1), "Ctrl+PgDown", is_possible=has_several),
            Command("Pre&vious code", partial(turn, -1), "Ctrl+PgUp", is_possible=has_several),
            Command("&Name this code…", lambda: rename(self.window, store, store.document.current), "F2"),
            Command("R&emove this code", partial(store.edit, remove), is_possible=has_several),
            Command("Remove the &others", partial(store.edit, Document.alone), is_possible=has_several),
            None,
            *(
                Command(text, partial(self.actions.switch, change), tip=tip)
                for text, (tip, change) in _OTHER_ENCODERS.items()
            ),
        )
        return Menu("&Codes", entries)

    def _views_of(self, pane: Pane, pane_name: str, modifier: str) -> list[Command | Menu]:
        """Return an entry for each tab of a pane, which is a submenu if the tab has several views.

        The first view under a tab has a shortcut: the `modifier` key with the tab's number. A merged view has one item,
        which opens its first mode.
        """
        store = self.context.store
        tabs: dict[str, dict[str, Command]] = {}
        for kind in kinds_in(pane_name):
            applies = partial(lambda kind: kind.is_offered(store.document), kind)
            command = Command(kind.view_title, partial(pane.turn_to, kind.name), tip=kind.tip, is_offered=applies)
            tabs.setdefault(kind.tab, {}).setdefault(kind.view_title, command)
        entries: list[Command | Menu] = []
        for number, (tab, by_title) in enumerate(tabs.items(), 1):
            commands = list(by_title.values())
            commands[0] = replace(commands[0], keys=f"{modifier}+{number}")
            entries.append(Menu(tab, commands) if len(commands) > 1 else commands[0])
        return entries

    def _view_menu(self) -> Menu:
        """Declare the commands that choose views, zoom, and arrange the window."""
        workspace = self.workspace
        preferences = self.context.preferences
        switches = workspace.results.body.switches
        assert switches

        def zoom(factor: float | None) -> None:
            workspace.active.zoom(factor)

        def is_theme(name: str) -> bool:
            return preferences.text("theme", "system") == name

        themes = [
            Command(text, partial(self.actions.choose_theme, name), is_checked=partial(is_theme, name))
            for name, text in THEMES.items()
        ]
        entries = (
            *self._views_of(workspace.diagrams, "diagram", "Ctrl"),
            None,
            *self._views_of(workspace.results, "result", result_modifier()),
            None,
            Command("O&ptions of this view…", lambda: workspace.active.header.open_options(), "F4"),
            Command("Edit the fi&gure", lambda: workspace.active.toggle_editing(), "F3", "As it will be printed"),
            Command("All its &notes", lambda: workspace.active.notes.toggle()),
            Command("Zoom &in", partial(zoom, ZOOM_STEP), "Ctrl++; Ctrl+="),
            Command("Zoom &out", partial(zoom, 1 / ZOOM_STEP), "Ctrl+-"),
            Command("&Fit", partial(zoom, None), "Ctrl+0"),
            None,
            Command(
                "Pr&esent", lambda: self.actions.present(workspace.active), "Shift+F5", "Full screen, step by step"
            ),
            Command("En&large", workspace.toggle_enlarged, enlarge_key(), is_checked=lambda: workspace.is_enlarged),
            Command("&Sidebar", workspace.toggle_sidebar, "F9", is_checked=lambda: not workspace.is_folded),
            Command("Panes side &by side", workspace.toggle_side_by_side, is_checked=lambda: workspace.is_side_by_side),
            *(Command(box.text(), box.toggle, is_checked=box.isChecked) for box in (switches.table, switches.plot)),
            Command("Ne&xt part of the window", workspace.focus_next_part, "F6"),
            Menu("&Theme", themes),
        )
        return Menu("&View", entries)

    def _help_menu(self) -> Menu:
        entries = (
            Command("&Where to start", self.actions.show_welcome),
            Command("&Tour of the paper", self.tour.start, tip="The paper's argument, step by step in this window"),
            Command("&Manual", self.actions.open_manual, "F1"),
            Command("&About", self.actions.about),
        )
        return Menu("&Help", entries)
