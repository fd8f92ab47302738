"""The one document that all widgets show. They change it only through the store."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from trellisgui.document.document import Document
from trellisgui.document.history import History
from trellisgui.document.view import Selection, View
from trellisgui.errors import CodeError


@dataclass
class File:
    """Shared by every state that descends from one opening, so that undoing past an Open leaves that file too."""

    path: Path | None = None
    saved: Document | None = None
    interrupts: "tuple[Document, File] | None" = None  # for a step of the tour: the user's own work, and its file
    tour_step: int = 0


class _State(NamedTuple):
    document: Document
    file: File


def _substance(document: Document) -> Document:
    return replace(
        document, current=0, view=View(), selection=Selection(), transmission=replace(document.transmission, step=None)
    )


class Store(QObject):
    changed = Signal(object)  # the document
    drafts_dropped = Signal()  # editors forget half-typed entries
    said = Signal(str)  # a message for the user

    def __init__(self, parent: QObject, document: Document, file: File) -> None:
        super().__init__(parent)
        self._history = History(_State(document, file))
        self.drafts: set[QObject] = set()  # editors that hold a faulty entry

    @property
    def document(self) -> Document:
        return self._history.present.document

    @property
    def file(self) -> File:
        return self._history.present.file

    @property
    def own_work(self) -> tuple[Document, File]:
        """What must survive a crash: during the tour, what the user had before it."""
        file = self.file
        return file.interrupts if file.interrupts and not file.path else (self.document, file)

    @property
    def can_undo(self) -> bool:
        return bool(self._history.past or self.drafts)

    @property
    def can_redo(self) -> bool:
        return bool(self._history.future)

    @property
    def is_modified(self) -> bool:
        """Looking around is no reason to ask about saving."""
        saved, now = self.file.saved, self.document
        return saved is None or _substance(now) != _substance(saved)

    def set(self, document: Document, run: str | None = None) -> None:
        if document != self.document:
            self._history.push(_State(document, self.file), run)
            self.changed.emit(document)

    def edit(self, change: Callable[[Document], Document], run: str | None = None) -> None:
        """A change that may be refused."""
        try:
            self.set(change(self.document), run)
        except CodeError as error:
            self.said.emit(str(error))

    def look(self, document: Document) -> None:
        """A change that is no step to undo, such as another tab, or the next step of a running encoder."""
        if document != self.document:
            self._history.present = _State(document, self.file)
            self.changed.emit(document)

    def open(self, document: Document, file: File) -> None:
        self._history.push(_State(document, file))
        self._start_over()

    def undo(self) -> None:
        if not self.drafts:
            self._history.undo()
        self._start_over()

    def redo(self) -> None:
        self._history.redo()
        self._start_over()

    def set_draft(self, editor: QObject, is_faulty: bool) -> None:
        if is_faulty != (editor in self.drafts):
            self.drafts ^= {editor}
            self.changed.emit(self.document)

    def _start_over(self) -> None:
        self.drafts.clear()
        self.drafts_dropped.emit()
        self.changed.emit(self.document)
