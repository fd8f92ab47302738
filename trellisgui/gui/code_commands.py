"""The commands that change the code as a whole, or the pins."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QInputDialog, QWidget

from trellisgui.codes import edits
from trellisgui.codes.code import checked
from trellisgui.document.document import MAX_NAME, Document
from trellisgui.figures.results.subjects import short_name
from trellisgui.gui.context import Context

Change = Callable[[Document], Document]

CHANGES: dict[str, tuple[str, Change]] = {
    "Switch to the &dual": ("The orthogonal code", Document.with_dual),
    "Switch to the &minimal encoder": ("A basic, row-reduced encoder of the same code", Document.with_minimal),
    "Switch to the &systematic form": (
        "The recursive encoder of the same code that sends its inputs",
        lambda d: d.with_code(checked(edits.systematic(d.code))),
    ),
    "Switch to the time &reverse": (
        "The code whose words run backwards",
        lambda d: d.with_code(checked(edits.time_reversed(d.code))),
    ),
}


class CodeCommands(QObject):
    def __init__(self, window: QWidget, context: Context) -> None:
        super().__init__(window)
        self._window, self._store, self._asker = window, context.store, context.jobs.asker()

    def switch(self, change: Change) -> None:
        store, before = self._store, self._store.document

        def accept(changed: Document) -> None:
            if changed.code == before.code:
                store.said.emit("That is the encoder already shown.")
            elif store.document.code == before.code:
                store.set(store.document.with_code(changed.code))

        self._asker.submit(lambda _: change(before), accept, lambda error: store.said.emit(str(error)))

    def pin(self) -> None:
        self._store.edit(lambda document: document.pinned(short_name(document.code, document.name)))

    def unpin_all(self) -> None:
        self._store.set(replace(self._store.document, pins=()))

    def rename(self) -> None:
        document = self._store.document
        if (name := ask_name(self._window, document.name)) is not None:
            self._store.set(replace(self._store.document, name=name))


def ask_name(parent: QWidget, present: str) -> str | None:
    name, is_given = QInputDialog.getText(parent, "Name", "The code's name in legends and tables:", text=present)
    return name.strip()[:MAX_NAME] if is_given else None
